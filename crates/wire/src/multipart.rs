//! `multipart/mixed` (RFC 2046 5.1) with parts that are binary.

use std::ops::Range;

use base64::{Engine, engine::general_purpose::STANDARD};
use memchr::memmem;

use crate::{
    DecodeError,
    header::{self, Fields},
};

const MAX_PARTS: usize = 20_000;

/// A body, or one part of one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Part {
    pub content_type: String,
    pub octets: Vec<u8>,
}

impl Part {
    pub fn new(content_type: &str, octets: impl Into<Vec<u8>>) -> Self {
        Self { content_type: content_type.to_owned(), octets: octets.into() }
    }

    /// The media type in lower case, without parameters.
    pub fn media_type(&self) -> String {
        header::essence(&self.content_type).to_ascii_lowercase()
    }
}

/// Joins parts into one body. A single part goes bare (TS 24.282 6.4).
pub fn join(mut parts: Vec<Part>) -> Part {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let parts = parts.into_iter().map(|part| (format!("Content-Type: {}", part.content_type), part.octets));
    frame("multipart/mixed", &new_boundary(), parts)
}

/// Puts boundaries around parts, each of which is its header lines and its content.
pub(crate) fn frame(essence: &str, boundary: &str, parts: impl Iterator<Item = (String, Vec<u8>)>) -> Part {
    let mut octets = Vec::new();
    for (head, content) in parts {
        octets.extend(format!("--{boundary}\r\n{head}\r\n\r\n").bytes());
        octets.extend(content);
        octets.extend(b"\r\n");
    }
    octets.extend(format!("--{boundary}--\r\n").bytes());
    Part { content_type: format!("{essence};boundary={boundary}"), octets }
}

/// A boundary that no content holds, short of guessing 122 random bits.
pub fn new_boundary() -> String {
    uuid::Uuid::new_v4().simple().to_string()
}

pub fn is_multipart(content_type: &str) -> bool {
    header::essence(content_type).to_ascii_lowercase().starts_with("multipart/")
}

/// The parts of a body. One that is not multipart is its own only part.
pub fn split(content_type: &str, body: &[u8]) -> Result<Vec<Part>, DecodeError> {
    if !is_multipart(content_type) {
        return Ok(vec![Part::new(content_type, body)]);
    }
    let mut places = Vec::new();
    locate(content_type, body, &mut places)?;
    places.into_iter().map(|place| read_part(body.get(place).unwrap_or_default())).collect()
}

/// Adds where each part lies, with its headers. If the body is cut off, the last is what there is of that part.
pub fn locate(content_type: &str, body: &[u8], places: &mut Vec<Range<usize>>) -> Result<(), DecodeError> {
    let boundary = header::parameter(content_type, "boundary").filter(|boundary| !boundary.is_empty());
    let marker = format!("--{}", boundary.ok_or(DecodeError::Multipart("names no boundary"))?);
    let mut delimiters =
        memmem::find_iter(body, &marker).filter_map(|at| Delimiter::at(body, at, marker.len()));

    let mut previous = delimiters.next().ok_or(DecodeError::Multipart("does not hold its boundary"))?;
    while !previous.closes {
        if places.len() == MAX_PARTS {
            return Err(DecodeError::Multipart("has more than 20,000 parts"));
        }
        let Some(next) = delimiters.next() else {
            places.push(previous.end..body.len());
            return Err(DecodeError::Multipart("is cut off before its closing boundary"));
        };
        // The line end belongs to the delimiter. Only a sender that writes CR LF there has put a CR in it.
        let has_cr = previous.uses_cr && body.get(..next.start).is_some_and(|raw| raw.ends_with(b"\r"));
        places.push(previous.end..(next.start - usize::from(has_cr)).max(previous.end));
        previous = next;
    }
    Ok(())
}

/// A boundary on a line of its own.
struct Delimiter {
    start: usize,
    end: usize,
    closes: bool,
    uses_cr: bool,
}

impl Delimiter {
    fn at(body: &[u8], at: usize, length: usize) -> Option<Self> {
        let start = at.saturating_sub(1);
        if at > 0 && body.get(start) != Some(&b'\n') {
            return None;
        }
        let rest = body.get(at + length..)?;
        let (closes, rest) = rest.strip_prefix(b"--").map_or((false, rest), |rest| (true, rest));
        let padding = rest.iter().take_while(|octet| b" \t".contains(octet)).count();
        let (uses_cr, rest) = match rest.get(padding..)? {
            [b'\r', b'\n', rest @ ..] => (true, rest),
            [b'\n', rest @ ..] => (false, rest),
            rest @ [] if closes => (false, rest),
            _ => return None,
        };
        Some(Self { start, end: body.len() - rest.len(), closes, uses_cr })
    }
}

pub fn from_base64(text: &[u8]) -> Option<Vec<u8>> {
    STANDARD
        .decode(text.iter().copied().filter(|octet| !octet.is_ascii_whitespace()).collect::<Vec<_>>())
        .ok()
}

fn read_part(raw: &[u8]) -> Result<Part, DecodeError> {
    // A part with no content may end with its last header.
    let (head, length) =
        Fields::read(raw).or_else(|| Fields::read(&[raw, b"\r\n\r\n"].concat())).unwrap_or_default();
    let mut octets = raw.get(length..).unwrap_or_default().to_vec();
    if head.get("Content-Transfer-Encoding").is_some_and(|coding| coding.eq_ignore_ascii_case("base64")) {
        octets = from_base64(&octets).ok_or(DecodeError::Multipart("has a part with broken base64"))?;
    }
    Ok(Part::new(head.get("Content-Type").unwrap_or("text/plain"), octets))
}
