//! Reads a scenario line by line, and finds every mistake that can be found before anything is sent.

use clap::{Parser, Subcommand};
use mcdata_client::config_text::ConfigError;
use mcdata_desk::{GroupId, UserId};
use mcdata_steering::{BroadcastOrder, Fault, Reach, StandingFault};

use super::{
    Act, Action, Case, Expectation, Scenario, Setting, Step, StepKind,
    expand::{Place, expand},
    seconds,
};

/// Before a step, which is then taken only on a network that has no key server, or only on one that has.
const CONDITIONS: [&str; 2] = ["if-clear", "if-protected"];
/// Those from `wait` on begin steps.
const KEYWORDS: [&str; 13] = [
    "users",
    "group",
    "case",
    "clause",
    "extension",
    "timeout",
    "lab",
    "profile",
    "wait",
    "fault",
    "broadcast",
    "listeners",
    "edit",
];

#[derive(Parser)]
struct FaultWords {
    #[command(subcommand)]
    fault: Fault,
    #[command(flatten)]
    reach: Reach,
}

pub(super) fn split(text: &str) -> Result<Vec<String>, String> {
    shell_words::split(&text.replace(['“', '”', '„'], "\""))
        .map_err(|_| "a quotation mark is not closed".to_owned())
}

#[derive(Parser)]
struct OrderWords<Order: Subcommand> {
    #[command(subcommand)]
    order: Order,
}

#[derive(Parser)]
struct SteeringWords {
    #[command(subcommand)]
    action: mcdata_steering::Action,
}

/// The error is clap's first sentence, and its suggestion.
fn parse<T: Parser>(words: &[String]) -> Result<T, String> {
    let command = T::command().no_binary_name(true).disable_help_flag(true).disable_help_subcommand(true);
    let verbs: Vec<_> = command.get_subcommands().map(|it| it.get_name().to_owned()).collect();
    let mut words = words.to_vec();
    if !verbs.is_empty()
        && let Some(verb) = words.first_mut()
    {
        verb.make_ascii_lowercase();
    }
    if !verbs.is_empty() && words.first().is_none_or(|verb| !verbs.contains(verb)) {
        let said = words
            .first()
            .map_or("something must follow".to_owned(), |verb| format!("`{verb}` is not understood here"));
        return Err(format!("{said}; there are {}", verbs.join(", ")));
    }
    command.try_get_matches_from(&words).and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        if error.kind() == clap::error::ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
            return format!("something must follow `{}`", words.join(" "));
        }
        let text = error.to_string().replace("error: ", "").replace("subcommand", "word");
        let told = text.split("\n\n").filter(|it| !it.starts_with("Usage") && !it.starts_with("For more"));
        told.map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join("; ")
    })
}

fn fault(words: &[String]) -> Result<(Fault, Reach), String> {
    let FaultWords { fault, reach } = parse(words)?;
    let standing = StandingFault { fault, user: None, times: reach.times };
    standing.check().map_err(|sentence| sentence.trim_end_matches('.').to_owned())?;
    Ok((standing.fault, reach))
}

/// Such as `refuse 403 200`.
pub fn parse_fault(text: &str) -> Result<StandingFault, String> {
    let (fault, Reach { user, times }) = fault(&split(text)?)?;
    let user = user.map(|it| it.parse::<UserId>()).transpose().map_err(|it| it.to_string())?;
    Ok(StandingFault { fault, times, user })
}

/// `id` gives the whole ID for a group's name.
pub(crate) fn steering(
    words: &[String],
    id: impl Fn(&str) -> String,
) -> Result<mcdata_steering::Action, String> {
    let before = [""].into_iter().chain(words.iter().map(String::as_str));
    let whole = |(before, word): (&str, &String)| match word.strip_prefix("--group=") {
        Some(name) => format!("--group={}", id(name)),
        None if before == "--group" => id(word),
        None => word.clone(),
    };
    parse(&before.zip(words).map(whole).collect::<Vec<_>>()).map(|SteeringWords { action }| action)
}

pub(super) fn scenario(
    scenario: Scenario,
    octets: &[u8],
    variables: &[(String, String)],
) -> Result<Scenario, Vec<ConfigError>> {
    let (lines, variables) = expand(octets, &scenario.folder, variables).map_err(|mistake| vec![mistake])?;
    let (mut reading, mut mistakes) =
        (Reading { scenario: Scenario { variables, ..scenario }, labels: Vec::new() }, Vec::new());
    for (place, text) in lines {
        // A line that is repeated has its mistake once.
        let mistake = reading.line(&place, &text).err().map(|what| place.mistake(what));
        mistakes.extend(mistake.filter(|it| !mistakes.contains(it)));
    }
    let Reading { scenario, .. } = reading;
    if mistakes.is_empty() {
        let idle = scenario.cases.iter().filter(|case| case.actors().is_empty());
        let what = "no user does anything in this case";
        mistakes.extend(idle.map(|case| ConfigError { line: Some(case.line), what: what.to_owned() }));
        mistakes.extend(scenario.cases.is_empty().then(|| ConfigError::new("it has no `case` line")));
    }
    if mistakes.is_empty() { Ok(scenario) } else { Err(mistakes) }
}

struct Reading {
    scenario: Scenario,
    /// Of what the case has sent so far. What has none goes by its line, as `#12`.
    labels: Vec<String>,
}

impl Reading {
    fn line(&mut self, &Place { line, round, .. }: &Place, text: &str) -> Result<(), String> {
        let (first, rest) = first_word(text);
        let if_protected =
            CONDITIONS.iter().position(|it| *it == first && self.user(it).is_err()).map(|it| it == 1);
        let (first, rest) = if if_protected.is_some() { first_word(rest) } else { (first, rest) };
        if if_protected.is_some() && KEYWORDS.iter().take_while(|it| **it != "wait").any(|it| *it == first) {
            return Err(format!("only a step can have a condition, and `{first}` is none"));
        } else if rest.is_empty() && KEYWORDS.contains(&first.as_str()) {
            return Err(format!("something must follow `{first}`"));
        }
        let setting = |text: &str| match toml::from_str::<toml::Table>(text) {
            Ok(_) => Ok(Setting { line, text: text.to_owned() }),
            Err(error) => Err(format!("write it as KEY = VALUE, in TOML: {}", error.message())),
        };
        let kind = match first.as_str() {
            "users" => return self.declare_users(split(&rest.replace(',', " "))?),
            "group" => return self.declare_group(split(&rest.replace(',', " "))?),
            "case" => {
                self.labels.clear();
                self.scenario.cases.push(Case { name: rest.to_owned(), line, ..Case::default() });
                return Ok(());
            }
            "clause" => return self.case().map(|case| case.clause = Some(rest.to_owned())),
            "extension" => return self.case().map(|case| case.extension = Some(rest.to_owned())),
            "timeout" => {
                let timeout = seconds(&split(rest)?.concat())?;
                return self.case().map(|case| case.timeout = Some(timeout));
            }
            "lab" => return setting(rest).and_then(|it| self.case().map(|case| case.lab.push(it))),
            "profile" => {
                let (user, rest) = first_word(rest);
                let entry = (self.user(&user)?, setting(rest)?);
                return self.case().map(|case| case.profiles.push(entry));
            }
            "wait" => StepKind::Wait(seconds(&split(rest)?.concat())?),
            "fault" if split(rest)?.concat().eq_ignore_ascii_case("off") => StepKind::Fault(None),
            "fault" => StepKind::Fault(Some(fault(&split(rest)?)?)),
            "broadcast" => {
                let OrderWords::<BroadcastOrder> { order } = parse(&split(rest)?)?;
                order.check().map_err(|sentence| sentence.trim_end_matches('.').to_owned())?;
                StepKind::Broadcast(order)
            }
            "keys" if self.user("keys").is_err() => {
                StepKind::Keys(parse::<OrderWords<_>>(&split(rest)?)?.order)
            }
            "listeners" => {
                StepKind::Listeners(split(rest)?.concat().parse().map_err(|_| "write it as `listeners 2`")?)
            }
            "edit" => {
                StepKind::Edit(split(rest)?.try_into().map_err(|_| "write it as `edit DOCUMENT OLD NEW`")?)
            }
            "steer" if self.user("steer").is_err() => {
                let words = split(rest)?;
                let (user, words) = words.split_first().ok_or("write it as `steer USER ACTION`")?;
                steering(words, |_| "group@lab.example".to_owned())?;
                StepKind::Steer(user.clone(), words.to_vec())
            }
            user => {
                // Of two steps with opposite conditions only one is taken, so later steps must know both by one label.
                let is_twin =
                    |it: &&Step| it.if_protected.is_some() && it.if_protected == if_protected.map(|it| !it);
                let twin = self.case()?.steps.last().filter(is_twin).map(|it| it.line);
                self.step_of(self.user(user)?, twin.unwrap_or(line), rest)?
            }
        };
        self.case()
            .map(|case| case.steps.push(Step { line, round, if_protected, text: text.to_owned(), kind }))
    }

    fn case(&mut self) -> Result<&mut Case, String> {
        self.scenario.cases.last_mut().ok_or("this must come after a `case` line".to_owned())
    }

    fn user(&self, name: &str) -> Result<String, String> {
        let users = &self.scenario.users;
        users.iter().find(|it| *it == name).cloned().ok_or_else(|| match users.join(", ") {
            none if none.is_empty() => {
                format!("`{name}` is not understood; name the users first, as in `users desk field`")
            }
            users => format!(
                "`{name}` is none of the users ({users}), and none of {}, keys, steer, set, repeat, include",
                KEYWORDS.join(", ")
            ),
        })
    }

    fn check_is_known(&self, name: &str) -> Result<(), String> {
        let users = &self.scenario.users;
        if users.contains(&name.to_lowercase()) || name.parse::<UserId>().is_ok() {
            return Ok(());
        }
        Err(format!("`{name}` is none of the users ({}); write anyone else as a whole ID", users.join(", ")))
    }

    fn declare_users(&mut self, names: Vec<String>) -> Result<(), String> {
        for name in names.iter().map(|name| name.to_lowercase()) {
            if KEYWORDS.contains(&name.as_str()) || !is_plain(&name) {
                return Err(format!(
                    "`{name}` cannot name a user; use letters, digits and hyphens, and no keyword"
                ));
            }
            self.scenario.users.push(name);
        }
        Ok(())
    }

    fn declare_group(&mut self, words: Vec<String>) -> Result<(), String> {
        let named = words.split_first().filter(|(name, _)| is_plain(name));
        let (name, members) = named.ok_or("write it as `group NAME MEMBER...`")?;
        let members = members.iter().map(|it| self.user(&it.to_lowercase())).collect::<Result<_, _>>()?;
        self.scenario.groups.push((name.to_lowercase(), members));
        Ok(())
    }

    fn step_of(&mut self, user: String, line: usize, text: &str) -> Result<StepKind, String> {
        let words = &split(text)?;
        if let Some((verb, rest)) = words.split_first().map(|(verb, rest)| (verb.to_lowercase(), rest))
            && ["expect", "given"].contains(&verb.as_str())
        {
            check_options(text, rest)?;
            let expectation = Expectation::read(parse(rest)?, verb == "given", &self.labels)?;
            for user in expectation.ruled_out().filter(|it| !it.is_part && it.key != "group") {
                self.check_is_known(&user.value)?;
            }
            return Ok(StepKind::Expect(user, expectation));
        }
        let mut action: Action = parse(words)
            .map_err(|what| what.replace("there are sign-in", "there are expect, given, sign-in"))?;
        for name in action.names() {
            if name.parse::<GroupId>().is_err() && !is_plain(name) {
                return Err(format!("`{name}` is neither a name nor an ID"));
            }
            let addressed = self.user(&name.to_lowercase());
            self.case()?.addressed.extend(addressed);
        }
        match &action.item {
            Some(label) if !self.labels.contains(label) => {
                return Err(format!("nothing has been sent `--as {label}`"));
            }
            None if action.act.needs_an_item() => {
                action.item =
                    Some(self.labels.last().ok_or("nothing has been sent yet in this case")?.clone())
            }
            _ => {}
        }
        if let Act::SendFile { file: Some(file), .. } = &action.act
            && let path = self.scenario.folder.join(file)
            && !path.is_file()
        {
            let advice = if text.contains('\\') {
                "a path with backslashes needs single quotes"
            } else {
                "use --size OCTETS to have one made"
            };
            return Err(format!("there is no file {}; {advice}", path.display()));
        }
        if action.act.sends_an_item() {
            self.labels.push(action.label.get_or_insert(format!("#{line}")).clone());
        }
        Ok(StepKind::Act(user, Box::new(action)))
    }
}

/// What would otherwise become something else to look for, and so let `expect no` hold.
fn check_options(text: &str, words: &[String]) -> Result<(), String> {
    let mut patterns = text.split("--header-like").skip(1).map(|it| it.trim_start_matches([' ', '\t', '=']));
    if patterns.any(|it| it.split([' ', '\'', '"', '“', '„']).next().is_some_and(|bare| bare.contains('\\')))
    {
        return Err("put the pattern in single quotes, or its backslashes are lost".to_owned());
    }
    if let Some(word) = words
        .iter()
        .find(|it| it.strip_prefix(['–', '—']).is_some_and(|it| it.starts_with(char::is_alphabetic)))
    {
        return Err(format!("`{word}` starts with a dash; type two hyphens"));
    }
    match words.array_windows().find(|[option, _, next]| {
        option.starts_with("--header") && !option.contains('=') && !next.starts_with("--")
    }) {
        Some([option, ..]) => Err(format!(
            "put the header in quotes, as in {option} \"Name: value\", and any other words before it"
        )),
        None => Ok(()),
    }
}

/// In lower case, without a colon after it.
pub(super) fn first_word(text: &str) -> (String, &str) {
    let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (first.trim_end_matches(':').to_lowercase(), rest.trim())
}

pub(super) fn is_plain(name: &str) -> bool {
    name.starts_with(char::is_alphanumeric) && name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
}
