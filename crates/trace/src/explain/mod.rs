//! Names every part of a message, with its clause and its place.
//!
//! This is a reading of its own, apart from the one that the client acts on: it goes on past a flaw as far as it can.

mod binary;
mod body;
mod head;
mod layouts;
mod protection;
mod second_opinion;
mod span;
mod ties;
mod xml;

use std::{fmt, ops::Range};

use chrono::{DateTime, Utc};
use mcdata_wire::{ConversationId, MessageId, multipart::Part};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use self::span::Span;
pub(crate) use self::{
    layouts::{is_message_type, is_off_network_type},
    ties::{Tie, Ties},
};
use crate::Protocol;

const MAX_VALUE: usize = 2000;
const MAX_SUMMARY: usize = 120;

/// Of a SIP or MSRP message, `type` to `text` are those of the binary messages inside it.
#[derive(Debug, Clone, Default, Serialize, TS, JsonSchema)]
pub struct Explanation {
    /// Such as `sds-notification`, or with no binary message `sip-request`.
    #[serde(rename = "type")]
    pub kind: String,
    pub time: Option<DateTime<Utc>>,
    pub conversation: Option<ConversationId>,
    pub id: Option<MessageId>,
    /// What a notification says, in the words of a recipient's status.
    pub status: Option<&'static str>,
    pub text: Option<String>,
    /// A bare binary message has none.
    pub protocol: Option<Protocol>,
    pub title: String,
    pub summary: String,
    pub fields: Vec<Field>,
    pub flaws: Vec<Flaw>,
    /// Where rsip reads a SIP message differently, as other stacks may.
    pub differences: Vec<String>,
    pub hex: String,
    #[serde(skip)]
    pub(crate) is_refusal: bool,
    #[serde(skip)]
    is_in_list: bool,
    #[serde(skip)]
    pub(crate) ties: Ties,
}

/// A header, a part, an XML element or an information element.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Field {
    pub name: String,
    pub value: String,
    /// One that names no document is of TS 24.282.
    pub clause: Option<&'static str>,
    /// Its octets are those from `start` up to `end`, counted from 0.
    pub start: usize,
    pub end: usize,
    pub children: Vec<Field>,
}

/// A place at which a message is broken.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Flaw {
    pub offset: usize,
    pub expected: String,
    pub found: String,
}

/// On one line, with nothing that a terminal would act on.
fn printable(text: &str, most: usize) -> String {
    let show = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    let more = text.chars().nth(most).map(|_| "…".to_owned());
    text.chars().take(most).map(show).chain(more).collect()
}

fn count_of(octets: usize) -> String {
    if octets == 1 { "1 octet".to_owned() } else { format!("{octets} octets") }
}

impl Field {
    fn new(name: &str, value: &str, clause: Option<&'static str>, place: Range<usize>) -> Self {
        let (name, value) = (printable(name, MAX_SUMMARY), printable(value, MAX_VALUE));
        Self { name, value, clause, start: place.start, end: place.end, children: Vec::new() }
    }

    fn with(self, children: Vec<Self>) -> Self {
        Self { children, ..self }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        write!(f, "{:>6}  {:indent$}{}", self.start, "", self.name, indent = depth * 2)?;
        if !self.value.is_empty() {
            write!(f, ": {}", self.value)?;
        }
        if let Some(clause) = self.clause {
            write!(f, "  [{clause}]")?;
        }
        writeln!(f)?;
        self.children.iter().try_for_each(|child| child.write(f, depth + 1))
    }
}

impl Explanation {
    /// With no protocol, it is a bare binary message.
    pub(crate) fn of(protocol: Option<Protocol>, octets: &[u8]) -> Self {
        let mut this = Self { protocol, hex: hex::encode(octets), ..Self::default() };
        this.fields = match protocol {
            Some(Protocol::Monp) => this.read_carrier(Span::new(octets)),
            Some(protocol) => this.read_message(protocol, Span::new(octets)),
            None => {
                let Field { name, children, .. } = this.read_binary(Span::new(octets));
                this.title = name;
                children
            }
        };
        if let Some(text) = this.text.clone() {
            this.mention(&format!("“{text}”"));
        }
        (this.title, this.summary) =
            (printable(&this.title, MAX_SUMMARY), printable(&this.summary, MAX_SUMMARY));
        this
    }

    pub(crate) fn of_body(protocol: Protocol, body: &Part) -> Self {
        let mut this = Self { protocol: Some(protocol), ..Self::default() };
        this.fields = vec![this.read_body(&body.content_type, Span::new(&body.octets))];
        this
    }

    /// Adds rsip's reading, which takes too long to do for every line of a list.
    pub fn with_second_opinion(mut self) -> Self {
        if let (Some(Protocol::Sip), Ok(octets)) = (self.protocol, hex::decode(&self.hex)) {
            self.differences = second_opinion::differences(&octets, &self.fields);
        }
        self
    }

    fn mention(&mut self, words: &str) {
        if !self.summary.split(", ").any(|said| said == words) {
            self.summary += if self.summary.is_empty() { "" } else { ", " };
            self.summary += words;
        }
    }

    fn flaw(&mut self, offset: usize, expected: impl Into<String>, found: impl AsRef<str>) {
        let found = printable(found.as_ref(), MAX_SUMMARY);
        self.flaws.push(Flaw { offset, expected: expected.into(), found });
    }
}

/// A line for each field, after its offset.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fields.iter().try_for_each(|field| field.write(f, 0))?;
        for Flaw { offset, expected, found } in &self.flaws {
            writeln!(f, "Broken at offset {offset}: expected {expected}, but found {found}.")?;
        }
        self.differences.iter().try_for_each(|difference| writeln!(f, "{difference}"))
    }
}
