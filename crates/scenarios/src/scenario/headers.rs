//! Headers that an act adds, and those that a message must have.

use std::fmt;

use mcdata_wire::header::{Fields, full_name, split};
use regex::Regex;

#[derive(Debug, Clone)]
pub(crate) struct HeaderCheck {
    name: String,
    value: Value,
}

#[derive(Debug, Clone)]
enum Value {
    Any,
    Exactly(String),
    Matching(Regex),
}

fn name_and_value(text: &str) -> Result<(String, Option<String>), String> {
    let (name, value) = text.split_once(':').map_or((text, None), |(name, value)| (name, Some(value.trim())));
    let is_token = |it: &&str| {
        !it.is_empty() && it.chars().all(|c| c.is_ascii_alphanumeric() || "-.!%*_+`'~".contains(c))
    };
    let name = Some(name.trim()).filter(is_token).ok_or("write it as \"Name: value\"")?;
    Ok((name.to_owned(), value.map(str::to_owned)))
}

pub(super) fn added(text: &str) -> Result<(String, String), String> {
    const OWN: [&str; 9] = [
        "Via",
        "From",
        "To",
        "Call-ID",
        "CSeq",
        "Max-Forwards",
        "Content-Type",
        "Content-Length",
        "User-Agent",
    ];
    match name_and_value(text)? {
        (name, _) if OWN.iter().any(|it| it.eq_ignore_ascii_case(full_name(&name))) => {
            Err(format!("each request has its one {name} already"))
        }
        (name, value) => Ok((name, value.ok_or("write it as \"Name: value\"")?)),
    }
}

impl HeaderCheck {
    pub(super) fn exact(text: &str) -> Result<Self, String> {
        match name_and_value(text)? {
            (_, Some(value)) if value.is_empty() => {
                Err("leave the colon out for any value, or use --header-like with ^$ for an empty one"
                    .to_owned())
            }
            (name, value) => Ok(Self { name, value: value.map_or(Value::Any, Value::Exactly) }),
        }
    }

    pub(super) fn matching(text: &str) -> Result<Self, String> {
        let (name, pattern) = name_and_value(text)?;
        let pattern = Regex::new(&pattern.ok_or("write it as \"Name: REGEX\"")?);
        let why = |error: regex::Error| error.to_string().lines().last().unwrap_or_default().to_owned();
        Ok(Self { name, value: Value::Matching(pattern.map_err(why)?) })
    }

    /// Its name, if it asks for a value that a trace does not keep.
    pub(super) fn masked(&self) -> Option<&str> {
        let is_secret = ["authorization", "cookie"].iter().any(|it| self.name.to_lowercase().ends_with(it));
        (is_secret && !matches!(self.value, Value::Any)).then_some(&self.name)
    }

    fn lines<'a>(&'a self, fields: &'a Fields) -> impl Iterator<Item = &'a str> {
        let is_named = |name| full_name(name).eq_ignore_ascii_case(full_name(&self.name));
        fields.iter().filter(move |it| is_named(it.0)).map(|it| it.1)
    }

    /// Of a whole line, or of one of the values on it.
    pub(crate) fn holds(&self, fields: &Fields) -> bool {
        self.lines(fields).flat_map(|line| [line].into_iter().chain(split(line, ','))).any(|it| {
            match &self.value {
                Value::Any => true,
                Value::Exactly(value) => it == value,
                Value::Matching(pattern) => pattern.is_match(it),
            }
        })
    }

    /// What a message has of this header.
    pub(crate) fn seen_in(&self, fields: &Fields) -> String {
        match self.lines(fields).collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => format!("  [no {}]", self.name),
            values => {
                format!("  [{}: {}]", self.name, values.escape_debug().to_string().replace("\\\"", "\""))
            }
        }
    }
}

impl fmt::Display for HeaderCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Value::Any => write!(f, "with {}", self.name),
            Value::Exactly(value) => write!(f, "with {}: {value}", self.name),
            Value::Matching(pattern) => write!(f, "with {} like {pattern}", self.name),
        }
    }
}
