//! A frame's first line and headers (RFC 4975 7).

use std::fmt::{self, Write};

use memchr::memmem;

use super::Uri;
use crate::header::Fields;

const DASHES: &str = "-------";

/// An ID for a session, a message or a transaction.
pub fn new_id() -> String {
    let (high, low) = uuid::Uuid::new_v4().as_u64_pair();
    format!("{low:016x}{:08x}", high >> 32)
}

#[derive(Debug, Clone, PartialEq, Eq, derive_more::Display)]
#[display(rename_all = "UPPERCASE")]
pub enum Kind {
    Send,
    Report,
    OtherRequest(String),
    #[display("{_0}{}", if *_0 == 200 { " OK" } else { "" })]
    Response(u16),
}

/// What a frame's end-line says of its message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    More = b'+' as isize,
    Last = b'$' as isize,
    Aborted = b'#' as isize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Head {
    pub transaction: String,
    pub kind: Kind,
    pub fields: Fields,
}

/// Where a chunk lies in its message. Only the end-line says for certain where it stops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ByteRange {
    /// Counted from 0, where the header counts from 1.
    pub offset: u64,
    pub length: Option<u64>,
    pub total: Option<u64>,
}

impl ByteRange {
    fn parse(text: &str) -> Option<Self> {
        let (first, rest) = text.split_once('-')?;
        let (last, total) = rest.split_once('/')?;
        let number = |text: &str| {
            if text.trim() == "*" { Some(None) } else { text.trim().parse::<u64>().ok().map(Some) }
        };
        let offset = number(first)??.checked_sub(1)?;
        let length = number(last)?.map(|last| last.saturating_sub(offset));
        Some(Self { offset, length, total: number(total)? })
    }
}

impl fmt::Display for ByteRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let or_star = |number: Option<u64>| number.map_or("*".to_owned(), |it| it.to_string());
        let last = self.length.map(|length| self.offset + length);
        write!(f, "{}-{}/{}", self.offset + 1, or_star(last), or_star(self.total))
    }
}

impl Head {
    pub fn request(kind: Kind, to_path: &str, from: &Uri, message: &str, range: ByteRange) -> Self {
        let (from, range) = (from.to_string(), range.to_string());
        let fields =
            [("To-Path", to_path), ("From-Path", &from), ("Message-ID", message), ("Byte-Range", &range)];
        Self { transaction: new_id(), kind, fields: fields.into_iter().collect() }
    }

    /// The response to this request, unless its sender wants none with this status (7.1.4). A REPORT never gets one.
    pub fn response(&self, status: u16) -> Option<Self> {
        let wish = self.fields.get("Failure-Report").unwrap_or("yes").to_ascii_lowercase();
        let is_unwanted = wish == "no" || (wish == "partial" && status == 200);
        if is_unwanted || matches!(self.kind, Kind::Report | Kind::Response(_)) {
            return None;
        }
        let first_of = |path| self.fields.get(path)?.split_whitespace().next();
        let fields = [("To-Path", first_of("From-Path")?), ("From-Path", first_of("To-Path")?)];
        let transaction = self.transaction.clone();
        Some(Self { transaction, kind: Kind::Response(status), fields: fields.into_iter().collect() })
    }

    /// The REPORT that says that this chunk's whole message has come, if its sender asked for one.
    pub fn success_report(&self, from: &Uri, size: u64) -> Option<Self> {
        self.fields.get("Success-Report").filter(|wish| wish.eq_ignore_ascii_case("yes"))?;
        let range = ByteRange { offset: 0, length: Some(size), total: Some(size) };
        let mut report =
            Self::request(Kind::Report, self.fields.get("From-Path")?, from, self.message_id(), range);
        report.fields.push("Status", "000 200 OK");
        Some(report)
    }

    /// The status in a REPORT.
    pub fn reported_status(&self) -> Option<u16> {
        self.fields.get("Status")?.split_whitespace().nth(1)?.parse().ok()
    }

    /// The session that this is for.
    pub fn session(&self) -> Option<String> {
        Some(Uri::parse(self.fields.get("To-Path")?.split_whitespace().last()?)?.session)
    }

    pub fn message_id(&self) -> &str {
        self.fields.get("Message-ID").unwrap_or_default()
    }

    /// Gives `None` if the header cannot be read. With no header, the chunk starts its message.
    pub fn byte_range(&self) -> Option<ByteRange> {
        ByteRange::parse(self.fields.get("Byte-Range").unwrap_or("1-*/*"))
    }

    /// What goes before and after the content. The transaction's ID is changed if the content holds its end-line.
    pub fn around(&mut self, content: Option<(&str, &[u8])>, flag: Flag) -> [String; 2] {
        while content.is_some_and(|(_, octets)| memmem::find(octets, self.end_line().as_bytes()).is_some()) {
            self.transaction = new_id();
        }
        let mut before = format!("MSRP {} {}\r\n", self.transaction, self.kind);
        self.fields.iter().for_each(|(name, value)| _ = write!(before, "{name}: {value}\r\n"));
        let end = format!("{}{}\r\n", self.end_line(), char::from(flag as u8));
        match content {
            Some((content_type, _)) => {
                [format!("{before}Content-Type: {content_type}\r\n\r\n"), format!("\r\n{end}")]
            }
            None => [before, end],
        }
    }

    pub(super) fn end_line(&self) -> String {
        format!("{DASHES}{}", self.transaction)
    }
}
