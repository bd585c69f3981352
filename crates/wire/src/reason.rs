//! The Reason header, and the reasons that MCData gives in it.

use std::fmt;

use crate::header;

const SUCCEEDED: &str = "transmission succeeded";

/// A Reason header (RFC 3326): why a communication ends, or is about to.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reason {
    pub cause: Option<u16>,
    pub text: String,
}

impl Reason {
    /// The most characters of a text that are kept.
    pub const MAX_TEXT: usize = 200;

    pub fn succeeded() -> Self {
        Self::release(SUCCEEDED)
    }

    pub fn failed() -> Self {
        Self { cause: Some(480), text: "transmission failed".to_owned() }
    }

    /// The standard fixes no cause for a release.
    pub fn release(text: &str) -> Self {
        Self { cause: Some(200), text: text.trim().chars().take(Self::MAX_TEXT).collect() }
    }

    pub fn parse(value: &str) -> Self {
        let quoted = header::split(value, ';').find_map(|piece| {
            let (name, text) = piece.split_once('=')?;
            name.trim().eq_ignore_ascii_case("text").then_some(text.trim())
        });
        let text = header::unquote(quoted.unwrap_or_default());
        let cause = header::parameter(value, "cause").and_then(|it| it.parse().ok());
        Self { cause, ..Self::release(&text) }
    }

    /// Whether someone chose to end it, rather than it coming to its end or breaking (9.2.3.2.3).
    pub fn is_release(&self) -> bool {
        self.cause != Self::failed().cause && !self.text.eq_ignore_ascii_case(SUCCEEDED)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SIP")?;
        if let Some(cause) = self.cause {
            write!(f, ";cause={cause}")?;
        }
        let text = self.text.replace(char::is_control, " ").replace('\\', r"\\").replace('"', "\\\"");
        write!(f, ";text=\"{text}\"")
    }
}
