//! An error as a person meets it: a [`Problem`], which has a stable [`Code`] and a sentence that says what to do.

mod code;

pub use code::Code;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

/// An error as a person meets it: a stable code, and a sentence that says what to do.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema, thiserror::Error)]
#[error("{message}")]
pub struct Problem {
    #[ts(as = "String")]
    #[schemars(with = "String")]
    pub code: Code,
    pub message: String,
    pub sip_status: Option<u16>,
    pub warning: Option<u16>,
    // The database took no change, and may take the same one later.
    #[serde(skip)]
    pub awaits_database: bool,
}

impl Problem {
    /// The number after the system's words for an error is left out, since it tells a user nothing more.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let mut message = message.into();
        if let Some((before, rest)) = message.split_once(" (os error ")
            && let Some((_, after)) = rest.split_once(')')
        {
            message = [before, after].concat();
        }
        Self { code, message, sip_status: None, warning: None, awaits_database: false }
    }
}
