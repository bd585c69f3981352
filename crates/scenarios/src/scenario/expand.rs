//! Works `set`, `repeat` and `include` out, which leaves plain lines.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use mcdata_client::config_text::{self, ConfigError};

use super::read::{first_word, is_plain, split};

const MAX_LINES: usize = 100_000;
const MAX_LINE: usize = 1 << 20;
const MAX_DEPTH: usize = 8;

/// Where a line stands in the scenario's own file and, if it is included, in which other.
#[derive(Clone, Default)]
pub(super) struct Place {
    pub(super) line: usize,
    /// Tells apart the rounds of each `repeat` inside a case.
    pub(super) round: Option<usize>,
    within: String,
}

impl Place {
    pub(super) fn mistake(&self, what: impl AsRef<str>) -> ConfigError {
        ConfigError { line: Some(self.line), what: format!("{}{}", self.within, what.as_ref()) }
    }
}

type Line = (Place, String);

#[derive(Default)]
struct Expansion {
    lines: Vec<Line>,
    given: BTreeMap<String, String>,
    variables: BTreeMap<String, String>,
    /// One may be called `set`, or as any of these words is.
    users: Vec<String>,
    /// Until there has been a variable, `${…}` is only text.
    has_variables: bool,
    set: BTreeSet<String>,
    used: BTreeSet<String>,
    work: usize,
    round: Option<usize>,
}

/// Gives the names of the variables that were used too.
pub(super) fn expand(
    octets: &[u8],
    folder: &Path,
    given: &[(String, String)],
) -> Result<(Vec<Line>, BTreeSet<String>), ConfigError> {
    let mut expansion = Expansion {
        has_variables: !given.is_empty(),
        given: given.iter().cloned().collect(),
        ..Expansion::default()
    };
    expansion.take(&lines_of(octets, |line| Place { line, ..Place::default() })?, folder, 0)?;
    Ok((expansion.lines, expansion.used))
}

fn lines_of(octets: &[u8], place: impl Fn(usize) -> Place) -> Result<Vec<Line>, ConfigError> {
    let text = config_text::read_pasted(octets)?;
    let lines =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, it)| !it.is_empty() && !it.starts_with('#'));
    Ok(lines.map(|(line, text)| (place(line), text.to_owned())).collect())
}

impl Expansion {
    fn keyword(&self, text: &str) -> String {
        Some(first_word(text).0).filter(|word| !self.users.contains(word)).unwrap_or_default()
    }

    fn take(&mut self, mut lines: &[Line], folder: &Path, depth: usize) -> Result<(), ConfigError> {
        while let Some(((place, text), rest)) = lines.split_first() {
            self.work += 1;
            if self.work > MAX_LINES || depth > MAX_DEPTH {
                return Err(place.mistake(
                    "this comes to over 100,000 lines, or nests over 8 deep; does a file include itself?",
                ));
            }
            lines = rest;
            let text = self.fill(text).map_err(|what| place.mistake(what))?;
            let after = first_word(&text).1;
            match self.keyword(&text).as_str() {
                "set" => self.set(after).map_err(|what| place.mistake(what))?,
                "repeat" => {
                    let (body, rest) =
                        self.block(lines).ok_or_else(|| place.mistake("this `repeat` has no `end`"))?;
                    let (times, name) = count(after)
                        .ok_or_else(|| place.mistake("write it as `repeat 3`, or `repeat 3 as NAME`"))?;
                    if self.set.contains(&name) || self.given.contains_key(&name) {
                        return Err(place.mistake(format!(
                            "`{name}` has been set; count by another, as in `repeat 3 as round`"
                        )));
                    }
                    self.has_variables = true;
                    let (outer, outer_round) = (self.variables.remove(&name), self.round);
                    for round in 1..=times.min(MAX_LINES + 1) {
                        self.variables.insert(name.clone(), round.to_string());
                        self.round = Some(self.work);
                        self.take(body, folder, depth + 1)?;
                    }
                    self.round = self.round.and(outer_round);
                    self.variables.remove(&name);
                    self.variables.extend(outer.map(|value| (name, value)));
                    lines = rest;
                }
                "end" => return Err(place.mistake("this `end` has no `repeat`")),
                "include" => {
                    let name = after.trim_matches(['"', '\'', '“', '”']);
                    let path = folder.join(name);
                    let unread =
                        |why: String| place.mistake(format!("{} cannot be read: {why}", path.display()));
                    let octets = config_text::read_file(&path).map_err(|error| unread(error.to_string()))?;
                    let inner = |line| Place { within: format!("in {name}, line {line}: "), ..place.clone() };
                    let included = lines_of(&octets, inner).map_err(|mistake| unread(mistake.to_string()))?;
                    self.take(&included, path.parent().unwrap_or(folder), depth + 1)?;
                }
                keyword => {
                    if keyword == "users" {
                        self.users.extend(after.split([' ', '\t', ',']).map(str::to_lowercase));
                    }
                    self.round.take_if(|_| keyword == "case");
                    self.lines.push((Place { round: self.round, ..place.clone() }, text));
                }
            }
        }
        Ok(())
    }

    /// The lines up to the `end` that matches, and those after it.
    fn block<'a>(&self, lines: &'a [Line]) -> Option<(&'a [Line], &'a [Line])> {
        let mut open = 1;
        let end = lines.iter().position(|(_, text)| {
            let keyword = self.keyword(text);
            open += i32::from(keyword == "repeat") - i32::from(keyword == "end");
            open == 0
        })?;
        Some((lines.get(..end)?, lines.get(end + 1..)?))
    }

    fn set(&mut self, words: &str) -> Result<(), String> {
        let (name, value) = words
            .split_once(['=', ' ', '\t'])
            .filter(|it| is_plain(it.0))
            .ok_or("write it as `set NAME = VALUE`")?;
        let value = split(value.trim_start().trim_start_matches('='))?.join(" ");
        self.has_variables = true;
        self.set.insert(name.to_lowercase());
        self.variables.insert(name.to_lowercase(), value);
        Ok(())
    }

    fn fill(&mut self, text: &str) -> Result<String, String> {
        if !self.has_variables {
            return Ok(text.to_owned());
        }
        let is_raw =
            ["case", "clause", "extension", "lab", "profile", "include"].contains(&&*self.keyword(text));
        let value_of = |name: &str| self.given.get(name).or(self.variables.get(name));
        let mut pieces = text.split('$');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let Some(named) = piece.strip_prefix('{') else {
                let name = piece.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
                if value_of(&name.to_lowercase()).is_some() {
                    return Err(format!("write `${name}` as `${{{name}}}`"));
                }
                filled.extend(["$", piece]);
                continue;
            };
            let (name, rest) = named.split_once('}').ok_or("a `${` is not closed")?;
            let key = name.trim().to_lowercase();
            let value = value_of(&key).ok_or(format!("the variable `{name}` has not been set"))?;
            filled += &if is_raw { value.clone() } else { as_one_word(value, &filled) };
            filled += rest;
            self.used.insert(key);
            if filled.len() > MAX_LINE {
                return Err("its variables make this line over 1 MiB".to_owned());
            }
        }
        Ok(filled)
    }
}

/// Quoted so that no space, quotation mark or `#` in it means anything, inside whichever quotes `before` leaves open.
fn as_one_word(value: &str, before: &str) -> String {
    let open = ["", "\"", "'"]
        .into_iter()
        .find(|quote| split(&format!("{before}{quote}")).is_ok())
        .unwrap_or_default();
    match shell_words::quote(value) {
        plain if plain == value => plain.into(),
        quoted => format!("{open}{quoted}{open}"),
    }
}

/// How often, and the variable that counts.
fn count(words: &str) -> Option<(usize, String)> {
    let (times, name) = match split(&words.to_lowercase()).ok()?.as_slice() {
        [times] => (times.parse().ok()?, "n".to_owned()),
        [times, word, name] if word == "as" && is_plain(name) => (times.parse().ok()?, name.clone()),
        _ => return None,
    };
    (times > 0).then_some((times, name))
}
