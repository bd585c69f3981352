//! Requests and responses, as the rest of the program sees them.

use std::time::Duration;

use mcdata_gate::{Raw, Sealed};
use mcdata_wire::{
    Reason, SipUri, Warning,
    header::{self, Fields},
};
use strum::{AsRefStr, EnumString, VariantNames};

use super::leg::Sequence;

/// The methods that MCData uses. ACK and CANCEL belong to the transaction of their INVITE.
#[derive(Debug, Clone, Copy, PartialEq, Eq, AsRefStr, EnumString, VariantNames)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Method {
    Register,
    Publish,
    Subscribe,
    Notify,
    Message,
    Options,
    Invite,
    Bye,
    Info,
    Update,
}

impl Method {
    /// Whether a request belongs to the dialog of an INVITE.
    pub(super) fn is_inside_dialog(self, has_to_tag: bool) -> bool {
        matches!(self, Self::Bye | Self::Info | Self::Update) || (self == Self::Invite && has_to_tag)
    }
}

/// A request. Start one with a [`super::Leg`]; the connection adds Via and Content-Length.
#[derive(Debug, Clone)]
pub struct Request {
    pub method: Method,
    pub uri: String,
    /// Compact names are already spelt out.
    pub headers: Fields,
    pub body: Vec<u8>,
    pub(super) sequence: Sequence,
}

impl Request {
    /// The same request, for a new transaction.
    pub(super) fn renumbered(mut self) -> Self {
        self.headers.set("CSeq", &self.sequence.next(self.method));
        self
    }

    pub(super) fn is_in_dialog(&self) -> bool {
        self.headers.get("To").is_some_and(|to| header::parameter(to, "tag").is_some())
    }

    /// About as many octets as it takes on the wire.
    pub fn size(&self) -> usize {
        const VIA_AND_THE_LIKE: usize = 200;
        let headers: usize =
            self.headers.iter().map(|(name, value)| name.len() + value.len() + ": \r\n".len()).sum();
        VIA_AND_THE_LIKE + self.uri.len() + headers + self.body.len()
    }

    pub fn with_header(mut self, name: &str, value: impl ToString) -> Self {
        self.headers.push(name, &value.to_string());
        self
    }

    pub fn with_body(self, body: Sealed) -> Self {
        let body = body.into_part();
        Self { body: body.octets, ..self }.with_header("Content-Type", body.content_type)
    }

    /// The first address in a header such as From or P-Asserted-Identity.
    pub fn address(&self, name: &str) -> Option<SipUri> {
        self.headers.values(name).find_map(header::address)
    }

    pub fn with_reason(self, reason: Option<&Reason>) -> Self {
        match reason {
            Some(reason) => self.with_header("Reason", reason),
            None => self,
        }
    }

    /// Of several, the first that has a text.
    pub fn reason(&self) -> Option<Reason> {
        self.headers.values("Reason").map(Reason::parse).min_by_key(|reason| reason.text.is_empty())
    }

    pub fn raw(&self) -> Raw<'_> {
        Raw { content_type: self.headers.get("Content-Type").unwrap_or_default(), octets: &self.body }
    }
}

#[derive(Debug, Clone)]
pub struct Response {
    pub status: u16,
    pub headers: Fields,
    pub body: Vec<u8>,
}

impl Response {
    pub fn new(status: u16) -> Self {
        Self { status, headers: Fields::default(), body: Vec::new() }
    }

    pub fn with_body(self, body: Sealed) -> Self {
        let body = body.into_part();
        Self { body: body.octets, ..self }.with_header("Content-Type", body.content_type)
    }

    pub fn with_header(mut self, name: &str, value: impl ToString) -> Self {
        self.headers.push(name, &value.to_string());
        self
    }

    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    pub fn raw(&self) -> Raw<'_> {
        Raw { content_type: self.headers.get("Content-Type").unwrap_or_default(), octets: &self.body }
    }

    /// The seconds come first, before any comment or parameter (RFC 3261 20.33).
    pub fn retry_after(&self) -> Option<Duration> {
        let seconds = self.headers.get("Retry-After")?.split(|c: char| !c.is_ascii_digit()).next()?;
        Some(Duration::from_secs(seconds.parse::<u32>().ok()?.into()))
    }

    pub fn warning(&self) -> Option<Warning> {
        self.headers.values("Warning").find_map(Warning::parse)
    }
}
