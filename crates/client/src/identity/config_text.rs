//! Reads TOML files as people save them: in UTF-8 or with a byte-order mark, with any line ends, any letter case in keys,
//! and stray spaces.

use std::{
    borrow::Cow,
    fs::File,
    io::{self, Read},
    ops::Range,
    path::Path,
};

use encoding_rs::UTF_8;
use serde::{Deserialize, de::DeserializeOwned};
use toml::{
    Spanned,
    de::{DeTable, DeValue, Deserializer},
};

/// What serde calls each kind of number, and what a person does.
const NUMBERS: [(&str, &str); 7] = [
    ("u8", "a whole number from 0 to 255"),
    ("u16", "a whole number from 0 to 65535"),
    ("u32", "a whole number from 0 to 4294967295"),
    ("u64", "a whole number from 0 up"),
    ("usize", "a whole number from 0 up"),
    ("f32", "a number"),
    ("f64", "a number"),
];

const CURLY: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];

/// A mistake in a file.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}{what}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct ConfigError {
    pub line: Option<usize>,
    pub what: String,
}

impl ConfigError {
    pub fn new(what: impl Into<String>) -> Self {
        Self { line: None, what: what.into() }
    }

    fn at(text: &str, offset: usize, what: impl Into<String>) -> Self {
        let line = text.bytes().take(offset).filter(|&octet| octet == b'\n').count() + 1;
        Self { line: Some(line), what: what.into() }
    }
}

pub fn demand(holds: bool, otherwise: &str) -> Result<(), ConfigError> {
    if holds { Ok(()) } else { Err(ConfigError::new(otherwise)) }
}

/// Reads a file that a person has written, and not a disk image that was named by mistake.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    const MAX_OCTETS: u64 = 16 << 20;
    let mut octets = Vec::new();
    let is_too_large = File::open(path)?.take(MAX_OCTETS + 1).read_to_end(&mut octets)? as u64 > MAX_OCTETS;
    if is_too_large { Err(io::Error::other("it is over the limit of 16 MiB")) } else { Ok(octets) }
}

pub fn parse<T: DeserializeOwned>(octets: &[u8]) -> Result<T, ConfigError> {
    let mut text = read_pasted(octets)?;
    loop {
        let error = match T::deserialize(Deserializer::from(tidied(&text)?)) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        match as_meant(&error, &text) {
            Some((span, meant)) => text.replace_range(span, &meant),
            None => return Err(located(&error, &text, in_words(error.message()))),
        }
    }
}

/// What a text in quotes stands for where text is not wanted: a list of one, a number or a truth.
fn as_meant(error: &toml::de::Error, text: &str) -> Option<(Range<usize>, String)> {
    let span = error.span().filter(|_| error.message().starts_with("invalid type: string"))?;
    let (before, quoted) = (text.get(..span.start)?, text.get(span.clone())?);
    if error.message().ends_with("a sequence") && before.trim_end().ends_with('=') {
        return Some((span, format!("[{quoted}]")));
    }
    let bare = quoted.strip_prefix(['"', '\''])?.trim_matches(['"', '\'', ' ']).to_lowercase();
    let is_plain = bare.parse::<f64>().is_ok_and(f64::is_finite) || bare.parse::<bool>().is_ok();
    is_plain.then_some((span, bare))
}

fn tidied(text: &str) -> Result<Spanned<DeTable<'_>>, ConfigError> {
    let mut root = DeTable::parse(text).map_err(|error| {
        let ConfigError { line, what } = located(&error, text, error.message().to_owned());
        let cause = line.and_then(|number| cause_in(text.lines().nth(number - 1)?));
        ConfigError { line, what: cause.unwrap_or(what) }
    })?;
    tidy_table(root.get_mut(), text).map(|()| root)
}

fn located(error: &toml::de::Error, text: &str, what: String) -> ConfigError {
    let Some(span) = error.span().filter(|span| span.end > 0) else { return ConfigError::new(what) };
    let mistake = ConfigError::at(text, span.start, what);
    let line = mistake.line.and_then(|number| text.lines().nth(number - 1)).unwrap_or_default();
    let heading = line.split('#').next().unwrap_or_default().trim();
    let what = match heading.trim_matches(['[', ']']) {
        name if heading == format!("[{name}]") && mistake.what.ends_with("expected a sequence") => {
            format!("write `[[{name}]]`, with two brackets, since there can be several")
        }
        name if heading == format!("[[{name}]]") && mistake.what.starts_with("invalid type") => {
            format!("write `[{name}]`, with one bracket, since there is only one")
        }
        _ => return mistake,
    };
    ConfigError { what, ..mistake }
}

fn in_words(message: &str) -> String {
    let what = message.replace("unknown field", "unknown key").replace("missing field", "missing key");
    let what = what.replace("unknown variant", "unknown value");
    NUMBERS.iter().fold(what, |what, (name, words)| {
        what.replace(&format!("expected {name}"), &format!("expected {words}"))
    })
}

/// The slip in a line that is not TOML, if it is one of the usual ones.
fn cause_in(line: &str) -> Option<String> {
    if DeTable::parse(line).is_ok() {
        let heading = line.trim().strip_prefix('[')?.split(']').next().filter(|it| !it.starts_with('['))?;
        return Some(format!(
            "`[{heading}]` is given twice; put its keys together or, if it is an entry of a list, give it two brackets, as in `[[{heading}]]`"
        ));
    }
    if line.trim_start().starts_with([';', '/']) {
        return Some("a comment starts with #".to_owned());
    }
    let value = line.split_once('=').map_or(line, |(_, value)| value).trim();
    Some(
        if value.trim_start_matches(['[', ' ']).starts_with(CURLY)
            || value.trim_end_matches([']', ',']).ends_with(CURLY)
        {
            "these are curly quotation marks, as a word processor makes them; type straight ones, as in \"text\"".to_owned()
        } else if value.contains('"') && value.contains('\\') {
            "a backslash is special between double quotes; put a Windows path in single ones, as in 'C:\\Users\\ca.pem'".to_owned()
        } else if line.contains('=')
            && value.contains(char::is_alphabetic)
            && !value.starts_with(|c: char| "\"'[{".contains(c) || c.is_ascii_digit())
        {
            let word = value.split(" #").next()?.trim();
            match word.to_lowercase().as_str() {
                "true" | "false" | "yes" | "no" | "on" | "off" => {
                    "write `true` or `false`, in lower case; or, for text, add quotes".to_owned()
                }
                _ => "text needs quotes around it, as in `name = \"North\"`".to_owned(),
            }
        } else if value.starts_with(|c: char| c.is_ascii_digit()) {
            "a number has no unit, comma or zero in front, and a size is in octets; text needs quotes around it".to_owned()
        } else {
            return None;
        },
    )
}

/// The line on which each entry of a list of tables starts.
pub fn lines_of(list: &str, octets: &[u8]) -> Vec<usize> {
    let text = read_pasted(octets).unwrap_or_default();
    let Ok(root) = tidied(&text) else { return Vec::new() };
    let entries = root.get_ref().get(list).and_then(|it| it.get_ref().as_array()).into_iter().flatten();
    entries.filter_map(|it| ConfigError::at(&text, it.span().start, "").line).collect()
}

/// Reads a file without the lines that have a mistake, and gives the mistakes.
pub fn salvage<T: DeserializeOwned + Default>(octets: &[u8]) -> (T, Vec<ConfigError>) {
    let text = decode(octets).unwrap_or_else(|_| String::from_utf8_lossy(octets).into_owned());
    let (mut lines, mut mistakes): (Vec<_>, _) = (text.split('\n').collect(), Vec::new());
    let mut result = parse(octets);
    loop {
        let mistake = match result {
            Ok(value) => return (value, mistakes),
            Err(mistake) => mistake,
        };
        let line = mistake.line.and_then(|number| lines.get_mut(number - 1)).filter(|it| !it.is_empty());
        mistakes.push(mistake);
        match line {
            Some(line) => *line = "",
            None => {
                mistakes.push(ConfigError::new("none of the file can be used"));
                return (T::default(), mistakes);
            }
        }
        result = parse(lines.join("\n").as_bytes());
    }
}

/// The text of a file, with plain line ends.
pub fn decode(octets: &[u8]) -> Result<String, ConfigError> {
    let (text, _, has_errors) = UTF_8.decode(octets);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.find(|c| c == '\0' || (has_errors && c == char::REPLACEMENT_CHARACTER)) {
        // Which encoding it is can only be guessed, and a wrong guess would garble names.
        Some(offset) => Err(ConfigError::at(&text, offset, "this is not UTF-8 text; save the file as UTF-8")),
        None => Ok(text),
    }
}

/// As [`decode`], without what comes along from a web page or a chat: code fences and no-break spaces.
pub fn read_pasted(octets: &[u8]) -> Result<String, ConfigError> {
    let text = decode(octets)?;
    let lines = text.split('\n').map(|line| if line.trim_start().starts_with("```") { "" } else { line });
    Ok(lines.collect::<Vec<_>>().join("\n").replace(['\u{a0}', '\u{202f}', '\u{3000}'], " "))
}

/// For `deserialize_with`: reads one of an enum's lower-case words, in any letter case.
pub fn any_case<'de, D: serde::Deserializer<'de>, T: DeserializeOwned>(
    deserializer: D,
) -> Result<T, D::Error> {
    let word = toml::Value::String(String::deserialize(deserializer)?.to_lowercase());
    word.try_into().map_err(|error: toml::de::Error| serde::de::Error::custom(error.message()))
}

/// For `deserialize_with`: a latitude and a longitude. With decimal commas they are more numbers than two, and are read as
/// 0, 0, which counts as no position.
pub fn degrees<'de, D: serde::Deserializer<'de>, T: From<[f64; 2]>>(deserializer: D) -> Result<T, D::Error> {
    match *Vec::<f64>::deserialize(deserializer)? {
        [north, _, _, ..] if north.fract() == 0.0 => Ok([0.0; 2].into()),
        [north, east, ..] => Ok([north, east].into()),
        _ => Err(serde::de::Error::custom("a position is [latitude, longitude]")),
    }
}

pub const NO_POSITION: &str =
    "has a position that is not used: write two numbers with decimal points, as in [48.85, 2.35]";

/// For `deserialize_with`: reads text that may also be written as a bare number.
pub fn text_or_number<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    match toml::Value::deserialize(deserializer)? {
        toml::Value::String(text) => Ok(text),
        toml::Value::Integer(number) => Ok(number.to_string()),
        other => Err(serde::de::Error::custom(format!("{other} is neither text nor a whole number"))),
    }
}

pub(crate) fn some_text_or_number<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<String>, D::Error> {
    text_or_number(deserializer).map(Some)
}

/// What a key is called, however it is written.
pub fn key_name(written: &str) -> String {
    written.trim().to_lowercase().replace('-', "_")
}

fn tidy_table(table: &mut DeTable<'_>, text: &str) -> Result<(), ConfigError> {
    for (key, mut value) in std::mem::take(table) {
        tidy_value(value.get_mut(), text)?;
        let (span, name) = (key.span(), key_name(key.get_ref()));
        let key = Spanned::new(span.clone(), Cow::Owned(name.clone()));
        // `[[Group]]` and `[[group]]` are two keys to TOML, and one list to the writer.
        match (table.get_mut(&key).map(Spanned::get_mut), value.get_mut()) {
            (None, _) => _ = table.insert(key, value),
            (Some(DeValue::Array(list)), DeValue::Array(more))
                if more.iter().all(|it| it.get_ref().is_table()) =>
            {
                more.iter().for_each(|entry| list.push(entry.clone()));
                list.sort_by_key(|entry| entry.span().start);
            }
            _ => return Err(ConfigError::at(text, span.start, format!("the key `{name}` is given twice"))),
        }
    }
    Ok(())
}

fn tidy_value(value: &mut DeValue<'_>, text: &str) -> Result<(), ConfigError> {
    match value {
        DeValue::String(string) => *string = string.trim().to_owned().into(),
        DeValue::Array(list) => list.iter_mut().try_for_each(|entry| tidy_value(entry.get_mut(), text))?,
        DeValue::Table(table) => tidy_table(table, text)?,
        _ => {}
    }
    Ok(())
}
