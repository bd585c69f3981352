//! One message, and where it travelled.

use std::{
    fmt,
    net::SocketAddr,
    sync::{Arc, OnceLock},
};

use chrono::{DateTime, Utc};
use mcdata_wire::{
    binary::off_network::{CARRIER, EXTENSION_CARRIER},
    header::Fields,
    multipart::Part,
};
use memchr::memmem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Explanation,
    explain::{Ties, is_off_network_type},
    mask::mask,
};

/// No more of one message is kept. The longest text fits, with its headers.
pub(crate) const MAX_OCTETS: usize = 128 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "UPPERCASE")]
pub enum Protocol {
    Sip,
    Msrp,
    Http,
    /// The off-network protocol of TS 24.379 15.
    Monp,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Carrier {
    Udp,
    Tcp,
    Tls,
    /// Only in a capture.
    Sctp,
}

impl Protocol {
    /// By the first line or, off-network, the first two octets.
    pub fn of(octets: &[u8]) -> Option<Self> {
        if let [CARRIER | EXTENSION_CARRIER, kind, ..] = *octets
            && is_off_network_type(kind)
        {
            return Some(Self::Monp);
        }
        let line = octets.split(|&octet| octet == b'\n').next()?.trim_ascii_end();
        let mut words = line.split(|&octet| octet == b' ');
        let first = words.next()?;
        // Any token may be a method (RFC 3261 25.1), but only the usual kind makes a request of a broken line.
        let is_token = first.iter().all(|it| it.is_ascii_alphanumeric() || b"-.!%*_+`'~".contains(it));
        let is_method = !first.is_empty()
            && (first.iter().all(u8::is_ascii_uppercase) || (is_token && words.clone().count() == 2));
        match if is_method && first != b"MSRP" { words.next_back()? } else { first } {
            b"MSRP" => Some(Self::Msrp),
            b"SIP/2.0" => Some(Self::Sip),
            b"HTTP/1.0" | b"HTTP/1.1" => Some(Self::Http),
            _ => None,
        }
    }

    /// Wireshark's, which has none for the off-network protocol.
    pub(crate) fn dissector(self) -> String {
        if self == Self::Monp { "data".to_owned() } else { self.to_string().to_lowercase() }
    }
}

#[derive(Debug)]
pub(crate) struct End {
    /// Ends with one name share a lifeline.
    pub(crate) name: String,
    pub(crate) address: SocketAddr,
}

#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) protocol: Protocol,
    pub(crate) carrier: Carrier,
    pub(crate) near: End,
    pub(crate) far: End,
}

/// Its secrets are masked before it is kept.
#[derive(Debug)]
pub struct Packet {
    pub(crate) number: u64,
    pub(crate) at: DateTime<Utc>,
    pub(crate) link: Arc<Link>,
    pub(crate) is_outgoing: bool,
    /// Empty if it only says that something failed.
    pub(crate) octets: Vec<u8>,
    pub(crate) remark: Option<String>,
    gist: OnceLock<Box<Gist>>,
}

/// What lists and filters need of an explanation. It is worked out when first asked for, never while recording.
#[derive(Debug)]
pub(crate) struct Gist {
    pub(crate) title: String,
    pub(crate) summary: String,
    is_trouble: bool,
    pub(crate) ties: Ties,
}

/// A message as a ladder diagram shows it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Arrow {
    pub number: u64,
    pub at: DateTime<Utc>,
    pub protocol: Protocol,
    pub carrier: Carrier,
    /// The names of two lifelines.
    pub from: String,
    pub to: String,
    pub from_address: String,
    pub to_address: String,
    /// The method, or the status.
    pub title: String,
    /// What it carries.
    pub summary: String,
    /// It is a refusal, is broken, or never came.
    pub trouble: bool,
    pub length: usize,
    /// What was left out of it.
    pub remark: Option<String>,
}

impl Packet {
    pub(crate) fn new(
        link: Arc<Link>,
        is_outgoing: bool,
        at: DateTime<Utc>,
        parts: &[&[u8]],
        mut remark: Option<String>,
    ) -> Self {
        let length = parts.iter().map(|part| part.len()).sum::<usize>();
        let mut octets = Vec::with_capacity(length.min(MAX_OCTETS));
        for part in parts {
            octets.extend_from_slice(part.get(..MAX_OCTETS - octets.len()).unwrap_or(part));
        }
        if length > MAX_OCTETS {
            remark = Some(format!("The last {} octets are left out.", length - MAX_OCTETS));
        }
        mask(link.protocol, &mut octets);
        Self { number: 0, at, link, is_outgoing, octets, remark, gist: OnceLock::new() }
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    /// Whether this party sent it or, with `false`, received it.
    pub fn is_of(&self, party: &str, is_outgoing: bool) -> bool {
        self.link.near.name == party && self.is_outgoing == is_outgoing
    }

    pub(crate) fn ends(&self) -> [&End; 2] {
        let Link { near, far, .. } = &*self.link;
        if self.is_outgoing { [near, far] } else { [far, near] }
    }

    /// Such as `127.0.0.1:40000 → 127.0.0.1:5061 by TLS`.
    pub fn heading(&self) -> String {
        let [from, to] = self.ends();
        format!("{} → {} by {}", from.address, to.address, format!("{:?}", self.link.carrier).to_uppercase())
    }

    pub fn headers(&self) -> Fields {
        let after_first_line = self.octets.splitn(2, |&octet| octet == b'\n').nth(1).unwrap_or_default();
        // MSRP with no content has an end-line where the others have an empty one.
        let head =
            memmem::find(after_first_line, b"\n-------").filter(|_| self.link.protocol == Protocol::Msrp);
        let head = head.and_then(|end| after_first_line.get(..=end)).unwrap_or(after_first_line);
        Fields::read(&[head, b"\r\n"].concat()).map(|it| it.0).unwrap_or_default()
    }

    pub fn explain(&self) -> Explanation {
        let mut explanation = Explanation::of(Some(self.link.protocol), &self.octets);
        // What is missing was left out here, and is no fault of the sender's.
        if self.remark.is_some() {
            explanation.flaws.clear();
        }
        explanation
    }

    /// Explains its body as `open` gives it back, which is how one who has the keys reads what is protected.
    pub fn explain_opened(&self, open: impl FnOnce(&Part) -> Option<Part>) -> Option<Explanation> {
        let body = self.octets.get(memmem::find(&self.octets, b"\r\n\r\n")? + 4..)?;
        let end = memmem::rfind(body, b"\r\n-------").filter(|_| self.link.protocol == Protocol::Msrp);
        let body = Part::new(self.headers().get("Content-Type")?, body.get(..end.unwrap_or(body.len()))?);
        Some(Explanation::of_body(self.link.protocol, &open(&body)?))
    }

    pub(crate) fn gist(&self) -> &Gist {
        self.gist.get_or_init(|| {
            let Explanation { title, summary, flaws, is_refusal, ties, .. } = self.explain();
            if self.octets.is_empty() {
                let summary = self.remark.clone().unwrap_or_default();
                return Box::new(Gist { title: "No answer".to_owned(), summary, is_trouble: true, ties });
            }
            Box::new(Gist { title, summary, is_trouble: is_refusal || !flaws.is_empty(), ties })
        })
    }

    pub fn arrow(&self) -> Arrow {
        let ([from, to], gist) = (self.ends(), self.gist());
        Arrow {
            number: self.number,
            at: self.at,
            protocol: self.link.protocol,
            carrier: self.link.carrier,
            from: from.name.clone(),
            to: to.name.clone(),
            from_address: from.address.to_string(),
            to_address: to.address.to_string(),
            title: gist.title.clone(),
            summary: gist.summary.clone(),
            trouble: gist.is_trouble,
            length: self.octets.len(),
            remark: self.remark.clone(),
        }
    }
}

impl fmt::Display for Arrow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { number, at, protocol, from, to, title, summary, .. } = self;
        write!(f, "{number:>4}  {}  {from} → {to}  {protocol}  {title}", at.format("%H:%M:%S%.3fZ"))?;
        if summary.is_empty() { Ok(()) } else { write!(f, "  {summary}") }
    }
}
