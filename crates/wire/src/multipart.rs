//! `multipart/mixed` (RFC 2046 5.1) with parts that are binary.

use std::ops::Range;

use base64::{
    Engine,
    engine::general_purpose::{STANDARD, STANDARD_NO_PAD},
};
use memchr::memmem;
use quoted_printable::ParseMode;

use crate::{
    DecodeError,
    header::{self, Fields},
    media_type,
};

const MAX_PARTS: usize = 20_000;
const MAX_DEPTH: usize = 4;
const TOO_MANY_PARTS: DecodeError = DecodeError::Multipart("has more than 20,000 parts");

/// A body, or one part of one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Part {
    pub content_type: String,
    pub octets: Vec<u8>,
    /// Its Content-ID without the angle brackets, by which a signature names it.
    pub id: Option<String>,
}

impl Part {
    pub fn new(content_type: &str, octets: impl Into<Vec<u8>>) -> Self {
        Self { content_type: content_type.to_owned(), octets: octets.into(), id: None }
    }

    /// The media type in lower case, without parameters.
    pub fn media_type(&self) -> String {
        header::media_type(&self.content_type)
    }
}

/// Joins parts into one body. A single part goes bare (TS 24.282 6.4).
pub fn join(mut parts: Vec<Part>) -> Part {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let parts = parts.into_iter().map(|Part { content_type, octets, id }| {
        let id = id.map(|id| format!("\r\nContent-ID: <{id}>")).unwrap_or_default();
        let coding =
            if content_type == media_type::MIKEY { "\r\nContent-Transfer-Encoding: base64" } else { "" };
        (format!("Content-Type: {content_type}{id}{coding}"), octets)
    });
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
    Part { content_type: format!("{essence};boundary={boundary}"), octets, id: None }
}

/// A boundary that no content holds, short of guessing 122 random bits.
pub fn new_boundary() -> String {
    uuid::Uuid::new_v4().simple().to_string()
}

pub fn is_multipart(content_type: &str) -> bool {
    header::media_type(content_type).starts_with("multipart/")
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

/// As [`split`], with the parts of a part that only groups others in its place (RFC 5621 3).
pub fn flatten(content_type: &str, body: &[u8]) -> Result<Vec<Part>, DecodeError> {
    if body.is_empty() {
        return Ok(Vec::new());
    }
    let is_group = |part: &Part| is_multipart(&part.content_type) && part.media_type() != media_type::RELATED;
    let mut parts = split(content_type, body)?;
    for _ in 0..MAX_DEPTH {
        if !parts.iter().any(is_group) {
            return Ok(parts);
        }
        for part in std::mem::take(&mut parts) {
            if is_group(&part) {
                parts.extend(split(&part.content_type, &part.octets)?)
            } else {
                parts.push(part)
            }
            if parts.len() > MAX_PARTS {
                return Err(TOO_MANY_PARTS);
            }
        }
    }
    Err(DecodeError::Multipart("is over 4 levels deep"))
}

/// Adds where each part lies, with its headers. If the body is cut off, the last is what there is of that part.
pub fn locate(content_type: &str, body: &[u8], places: &mut Vec<Range<usize>>) -> Result<(), DecodeError> {
    let boundary = header::mime_parameter(content_type, "boundary").filter(|boundary| !boundary.is_empty());
    let marker = format!("--{}", boundary.ok_or(DecodeError::Multipart("names no boundary"))?);
    let mut delimiters =
        memmem::find_iter(body, &marker).filter_map(|at| Delimiter::at(body, at, marker.len()));

    let mut previous = delimiters.next().ok_or(DecodeError::Multipart("does not hold its boundary"))?;
    while !previous.closes {
        if places.len() == MAX_PARTS {
            return Err(TOO_MANY_PARTS);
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
    let digits: Vec<_> = text.iter().copied().filter(|octet| !octet.is_ascii_whitespace()).collect();
    STANDARD.decode(digits).ok()
}

fn read_part(raw: &[u8]) -> Result<Part, DecodeError> {
    // A part with no content may end with its last header.
    let (head, length) =
        Fields::read(raw).or_else(|| Fields::read(&[raw, b"\r\n\r\n"].concat())).unwrap_or_default();
    let (content, field) =
        (raw.get(length..).unwrap_or_default(), |name| head.get(name).map(header::without_comments));
    let octets = match field("Content-Transfer-Encoding").unwrap_or_default().to_ascii_lowercase().as_str() {
        "base64" => {
            // What is outside the alphabet is to be ignored (RFC 2045 6.8).
            let mut digits = content.to_vec();
            digits.retain(|it| it.is_ascii_alphanumeric() || b"+/".contains(it));
            let broken = |_| DecodeError::Multipart("has a part with broken base64");
            STANDARD_NO_PAD.decode(digits).map_err(broken)?
        }
        "quoted-printable" => quoted_printable::decode(content, ParseMode::Robust)
            .map_err(|_| DecodeError::Multipart("has a part with broken quoted-printable"))?,
        _ => content.to_vec(),
    };
    let id = head.get("Content-ID").map(|it| it.trim_matches(['<', '>', ' ']).to_owned());
    Ok(Part { id, ..Part::new(field("Content-Type").as_deref().unwrap_or("text/plain"), octets) })
}
