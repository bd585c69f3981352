//! What a user must, or must not, see. Events and their keys are checked against the events' own schema.

use std::{collections::BTreeMap, fmt, num::NonZero, sync::LazyLock, time::Duration};

use clap::Parser;
use mcdata_desk::Event;
use schemars::generate::SchemaSettings;
use serde_json::Value;

use super::{headers::HeaderCheck, seconds};

/// These only keep screens up to date, or are the command line's own.
const NOT_FOR_SCRIPTS: [&str; 9] = [
    "session-changed",
    "item",
    "progress",
    "alarm",
    "emergencies-changed",
    "units-changed",
    "suite-changed",
    "missed",
    "summary",
];

const USER_KEYS: [&str; 4] = ["from", "to", "user", "by"];
/// How the title of a message in a trace can start.
#[rustfmt::skip]
const STARTS: [&str; 27] = [
    "any", "REGISTER", "PUBLISH", "SUBSCRIBE", "NOTIFY", "MESSAGE", "INVITE", "ACK", "CANCEL", "BYE", "INFO", "UPDATE", "OPTIONS",
    "PRACK", "REFER", "SEND", "REPORT", "GET", "HEAD", "POST", "PUT", "DELETE", "SDS", "FD", "PRESENCE", "GROUP", "No answer",
];

/// By event and key, the values that it can have, unless it can have any.
static EVENTS: LazyLock<BTreeMap<String, BTreeMap<String, Vec<String>>>> = LazyLock::new(|| {
    let settings = SchemaSettings::default().with(|it| it.inline_subschemas = true);
    let schema = settings.into_generator().into_root_schema_for::<Event>();
    let events = schema.get("oneOf").and_then(Value::as_array).into_iter().flatten().filter_map(|event| {
        let properties = event.get("properties")?.as_object()?;
        let mut keys: BTreeMap<_, _> =
            properties.iter().map(|(key, it)| (key.clone(), choices(it))).collect();
        Some((keys.remove("event")?.pop()?, keys))
    });
    events.filter(|(name, _)| !NOT_FOR_SCRIPTS.contains(&name.as_str())).collect()
});

fn choices(schema: &Value) -> Vec<String> {
    if schema.get("type").is_some_and(|it| it == "boolean") {
        return vec!["true".to_owned(), "false".to_owned()];
    }
    let listed = |key| schema.get(key).and_then(Value::as_array).into_iter().flatten();
    let own = listed("enum").chain(schema.get("const")).filter_map(Value::as_str).map(str::to_owned);
    own.chain(listed("oneOf").chain(listed("anyOf")).flat_map(choices)).collect()
}

#[derive(Debug)]
pub(crate) struct Expectation {
    pub(crate) manner: Manner,
    pub(crate) subject: Subject,
    pub(crate) within: Option<Duration>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Manner {
    AtLeast(usize),
    /// Before any other event of its kind that is about something sent in this case.
    Next,
    /// So many times, and no more.
    Exactly(usize),
    /// If it does not come, the case does not apply to this server.
    Given,
}

#[derive(Debug)]
pub(crate) enum Subject {
    Event {
        name: String,
        conditions: Vec<Condition>,
    },
    /// A message whose method or status starts with the first word, and whose explanation has all the others.
    Wire {
        is_outgoing: bool,
        words: Vec<String>,
        headers: Vec<HeaderCheck>,
    },
}

#[derive(Debug)]
pub(crate) struct Condition {
    pub(crate) key: String,
    pub(crate) value: String,
    /// It is enough that the value is somewhere in it.
    pub(crate) is_part: bool,
}

#[derive(Parser)]
pub(super) struct Words {
    #[arg(required = true, value_name = "EVENT")]
    words: Vec<String>,
    #[arg(long)]
    times: Option<usize>,
    #[arg(long, conflicts_with = "times")]
    at_least: Option<NonZero<usize>>,
    #[arg(long, value_parser = seconds)]
    within: Option<Duration>,
    #[arg(long, value_name = "NAME: VALUE", value_parser = HeaderCheck::exact)]
    header: Vec<HeaderCheck>,
    #[arg(long, value_name = "NAME: REGEX", value_parser = HeaderCheck::matching)]
    header_like: Vec<HeaderCheck>,
}

impl Expectation {
    /// `labels` name what has been sent so far, the latest last.
    pub(super) fn read(
        Words { words, times, at_least, within, header, header_like }: Words,
        is_given: bool,
        labels: &[String],
    ) -> Result<Self, String> {
        let mut words = words.into_iter().peekable();
        let qualifier = words.next_if(|it| ["no", "next"].contains(&it.to_lowercase().as_str()));
        let manner = match (qualifier, times, is_given) {
            (None, None, false) => Manner::AtLeast(at_least.map_or(1, NonZero::get)),
            _ if at_least.is_some() => {
                return Err("`--at-least` cannot go with `given`, `no` or `next`".to_owned());
            }
            (None, None, true) => Manner::Given,
            (None, Some(times), false) => Manner::Exactly(times),
            (Some(word), None, false) if word.eq_ignore_ascii_case("no") => Manner::Exactly(0),
            (Some(_), None, false) => Manner::Next,
            _ => return Err("`given`, `no`, `next` and `--times` cannot go together".to_owned()),
        };
        let headers = [header, header_like].concat();
        let subject = match words.next().unwrap_or_default().to_lowercase().as_str() {
            way @ ("outgoing" | "incoming") if manner != Manner::Next && words.peek().is_some() => {
                let could_come = |start: &&String| {
                    is_status(start)
                        || STARTS
                            .iter()
                            .any(|it| it.starts_with(*start) || start.starts_with(&format!("{it} ")))
                };
                if let Some(start) = words.peek().filter(|it| manner == Manner::Exactly(0) && !could_come(it))
                {
                    return Err(format!(
                        "no message starts with `{start}`; there are statuses, and {}",
                        STARTS.join(", ")
                    ));
                }
                if let Some(name) =
                    headers.iter().find_map(HeaderCheck::masked).filter(|_| manner == Manner::Exactly(0))
                {
                    return Err(format!(
                        "the trace masks the secret in {name}, so no value of it can be ruled out"
                    ));
                }
                let class = |word: String| {
                    if is_status(&word) { word.trim_end_matches(['x', 'X']).to_owned() } else { word }
                };
                let words = words.next().map(class).into_iter().chain(words);
                Subject::Wire { is_outgoing: way == "outgoing", words: words.collect(), headers }
            }
            way @ ("outgoing" | "incoming") => {
                return Err(format!("write it as `expect {way} METHOD-OR-STATUS WORDS...`"));
            }
            _ if !headers.is_empty() => return Err("only `outgoing` and `incoming` have headers".to_owned()),
            name => Subject::event(name, words, labels)?,
        };
        Ok(Self { manner, subject, within })
    }

    /// Whether it looks for a sign that an item was refused with this status. `is_it` knows that item's labels.
    pub(crate) fn expects_refusal(&self, status: u16, is_it: impl Fn(&str) -> bool) -> bool {
        let is_wanted = self.manner != Manner::Exactly(0);
        match &self.subject {
            Subject::Wire { is_outgoing, words, .. } => {
                let start = words.first().and_then(|it| it.split(' ').next()).unwrap_or_default();
                is_wanted && !is_outgoing && (start == "any" || status.to_string().starts_with(start))
            }
            Subject::Event { name, conditions } => {
                let value = |key| conditions.iter().find(|it| it.key == key).map(|it| it.value.as_str());
                let is_sign = match name.as_str() {
                    "sent" => !is_wanted,
                    "error" | "holdup" => is_wanted,
                    "report" => is_wanted && value("status") == Some("failed"),
                    _ => false,
                };
                is_sign && value("id").is_none_or(is_it)
            }
        }
    }

    /// The users and groups that must not be heard of. Only here would a mistyped name let a step pass.
    pub(crate) fn ruled_out(&self) -> impl Iterator<Item = &Condition> {
        let conditions = match &self.subject {
            Subject::Event { conditions, .. } if self.manner == Manner::Exactly(0) => conditions.as_slice(),
            _ => &[],
        };
        conditions
            .iter()
            .filter(|it| (it.key == "group" || USER_KEYS.contains(&it.key.as_str())) && it.value != "null")
    }
}

/// A status, the start of one, or a class such as `4xx`. Its phrase may follow.
fn is_status(word: &str) -> bool {
    let code = word.split(' ').next().unwrap_or_default();
    code.len() <= 3
        && code.starts_with(['1', '2', '3', '4', '5', '6'])
        && code.trim_end_matches(['x', 'X']).parse::<u16>().is_ok()
}

impl Subject {
    fn event(name: &str, words: impl Iterator<Item = String>, labels: &[String]) -> Result<Self, String> {
        let list = |names: Vec<&String>| names.into_iter().cloned().collect::<Vec<_>>().join(", ");
        let unknown = || {
            format!("`{name}` is no event; there are outgoing, incoming, {}", list(EVENTS.keys().collect()))
        };
        let (keys, mut conditions) = (EVENTS.get(name).ok_or_else(unknown)?, Vec::new());
        for word in words {
            let (key, value) =
                word.split_once(['=', '~']).ok_or(format!("write `{word}` as KEY=VALUE, or KEY~PART"))?;
            let is_part = word.get(key.len()..).is_some_and(|it| it.starts_with('~'));
            let key = key.to_lowercase().replace('-', "_");
            let no_key =
                || format!("the event `{name}` has no key `{key}`; it has {}", list(keys.keys().collect()));
            let is_label = ["id", "reply_to"].contains(&key.as_str());
            let allowed =
                keys.get(&key).map(|values| if is_label { labels } else { values }).ok_or_else(no_key)?;
            let is_free = ["any", "null"].contains(&value) || (allowed.is_empty() && !is_label);
            if !is_free && !allowed.iter().any(|it| it == value) {
                let named = allowed.iter().map(String::as_str).filter(|it| !it.starts_with('#'));
                let named: Vec<_> = named.chain(["any"]).collect();
                return Err(format!("`{key}` cannot be `{value}`; it can be {}", named.join(", ")));
            }
            conditions.push(Condition { key, value: value.to_owned(), is_part });
        }
        // An event about something that was sent is about the latest, unless the line says otherwise.
        let is_about_latest = keys.contains_key("id") && conditions.iter().all(|it| it.key != "id");
        if is_about_latest && let Some(latest) = labels.last() {
            conditions.push(Condition { key: "id".to_owned(), value: latest.clone(), is_part: false });
        }
        conditions.retain(|it| it.value != "any");
        Ok(Self::Event { name: name.to_owned(), conditions })
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Wire { is_outgoing, words, headers } => {
                let way = if *is_outgoing { "outgoing" } else { "incoming" };
                write!(f, "{way} {}", shell_words::join(words))?;
                headers.iter().try_for_each(|header| write!(f, ", {header}"))
            }
            Self::Event { name, conditions } => {
                write!(f, "{name}")?;
                conditions.iter().try_for_each(|Condition { key, value, is_part }| {
                    write!(f, " {key}{}{}", if *is_part { '~' } else { '=' }, quoted(value))
                })
            }
        }
    }
}

pub(crate) fn quoted(value: &str) -> String {
    if value.is_empty() || value.contains(char::is_whitespace) {
        format!("{value:?}")
    } else {
        value.to_owned()
    }
}
