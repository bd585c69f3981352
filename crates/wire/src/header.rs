//! The syntax that SIP, MIME and HTTP headers share.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use crate::SipUri;

const COMPACT_NAMES: [(&str, &str); 19] = [
    ("a", "Accept-Contact"),
    ("b", "Referred-By"),
    ("c", "Content-Type"),
    ("d", "Request-Disposition"),
    ("e", "Content-Encoding"),
    ("f", "From"),
    ("i", "Call-ID"),
    ("j", "Reject-Contact"),
    ("k", "Supported"),
    ("l", "Content-Length"),
    ("m", "Contact"),
    ("o", "Event"),
    ("r", "Refer-To"),
    ("s", "Subject"),
    ("t", "To"),
    ("u", "Allow-Events"),
    ("v", "Via"),
    ("x", "Session-Expires"),
    ("y", "Identity"),
];

/// Header fields in order. Names are compared without case.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Fields(Vec<(String, String)>);

impl Fields {
    /// Reads up to the empty line, joining folded lines, and says how many octets that took.
    /// Gives `None` if the octets end first.
    pub fn read(octets: &[u8]) -> Option<(Self, usize)> {
        let (mut fields, mut length) = (Self::default(), 0);
        for line in octets.split_inclusive(|&octet| octet == b'\n') {
            length += line.len();
            let line = line.strip_suffix(b"\n")?;
            // The strict reading is several times quicker.
            let line = str::from_utf8(line).map_or_else(|_| String::from_utf8_lossy(line), Cow::Borrowed);
            if matches!(&*line, "" | "\r") {
                return Some((fields, length));
            } else if let (true, Some((_, value))) = (line.starts_with([' ', '\t']), fields.0.last_mut()) {
                value.push(' ');
                value.push_str(&one_line(line.trim()));
            } else if let Some((name, value)) = line.split_once(':') {
                fields.push(name.trim(), value.trim());
            }
        }
        None
    }

    /// Line ends become spaces, so that no value can start a header of its own.
    pub fn push(&mut self, name: &str, value: &str) {
        self.0.push((one_line(name), one_line(value)));
    }

    pub fn remove(&mut self, is_unwanted: impl Fn(&str, &str) -> bool) {
        self.0.retain(|(name, value)| !is_unwanted(name, value));
    }

    /// Replaces every field of this name by one.
    pub fn set(&mut self, name: &str, value: &str) {
        self.remove(|other, _| other.eq_ignore_ascii_case(name));
        self.push(name, value);
    }

    /// Spells out the compact SIP names.
    pub fn with_full_names(mut self) -> Self {
        self.0
            .iter_mut()
            .filter(|(name, _)| name.len() == 1)
            .for_each(|(name, _)| *name = full_name(name).to_owned());
        self
    }

    /// The whole value of each field of this name, for one whose commas do not separate values.
    pub fn lines<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.iter().filter(move |(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.trim()))
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// Each value of a field that holds a list, whether they share a line or not.
    pub fn values<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.lines(name).flat_map(|value| split(value, ','))
    }
}

impl<'a> FromIterator<(&'a str, &'a str)> for Fields {
    fn from_iter<T: IntoIterator<Item = (&'a str, &'a str)>>(pairs: T) -> Self {
        let mut fields = Self::default();
        pairs.into_iter().for_each(|(name, value)| fields.push(name, value));
        fields
    }
}

/// Spells out a compact SIP name (RFC 3261 7.3.3).
pub fn full_name(name: &str) -> &str {
    COMPACT_NAMES
        .iter()
        .find(|(compact, _)| compact.eq_ignore_ascii_case(name))
        .map_or(name, |(_, full)| full)
}

fn one_line(text: &str) -> String {
    match memchr::memchr2(b'\r', b'\n', text.as_bytes()) {
        Some(_) => text.replace(['\r', '\n'], " "),
        None => text.to_owned(),
    }
}

/// Splits at each `separator` that stands outside double quotes and angle brackets.
pub fn split(value: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped, mut bracketed) = (false, false, false);
    let is_boundary = move |c: char| {
        match c {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            '<' if !quoted => bracketed = true,
            '>' if !quoted => bracketed = false,
            _ => return c == separator && !quoted && !bracketed,
        }
        false
    };
    value.split(is_boundary).map(str::trim).filter(|piece| !piece.is_empty())
}

/// The value without its parameters: `text/plain` of `text/plain; charset=utf-8`.
pub fn essence(value: &str) -> &str {
    split(value, ';').next().unwrap_or_default()
}

/// The type and subtype of a Content-Type, in lower case. SIP allows white space around the slash (RFC 3261 25.1).
pub fn media_type(value: &str) -> String {
    let mut media_type = essence(value).to_ascii_lowercase();
    media_type.retain(|c| !c.is_ascii_whitespace());
    media_type
}

/// A parameter's value without its quotes. One that has no value gives the empty string.
pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    split(value, ';').skip(1).find_map(|piece| {
        let (key, value) = piece.split_once('=').unwrap_or((piece, ""));
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().trim_matches('"'))
    })
}

/// A MIME header's value without its comments, which may nest (RFC 5322 3.2.2).
pub(crate) fn without_comments(value: &str) -> String {
    let (mut depth, mut is_quoted, mut is_escaped) = (0_usize, false, false);
    let is_kept = |&c: &char| {
        let was_outside = depth == 0;
        match c {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = is_quoted || depth > 0,
            '"' if depth == 0 => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        was_outside && depth == 0
    };
    value.chars().filter(is_kept).collect::<String>().trim().to_owned()
}

/// A MIME parameter, which may also come in numbered pieces, or percent-encoded (RFC 2231 3, 4).
pub(crate) fn mime_parameter(value: &str, name: &str) -> Option<String> {
    const MAX_PIECES: usize = 70;
    let named = |name: &str| {
        let mut pairs = split(value, ';').skip(1).filter_map(|piece| piece.split_once('='));
        pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|(_, value)| unquote(value.trim()))
    };
    let piece = |name: &str| {
        let decode = |text: String| {
            percent_decode_str(text.splitn(3, '\'').last().unwrap_or_default())
                .decode_utf8_lossy()
                .into_owned()
        };
        named(name).or_else(|| named(&format!("{name}*")).map(decode))
    };
    let joined = || {
        (0..MAX_PIECES).map_while(|number| piece(&format!("{name}*{number}"))).reduce(|all, next| all + &next)
    };
    piece(name).or_else(joined)
}

/// The URI in a From, To, Contact or identity header, without the display name.
pub fn uri(value: &str) -> Option<&str> {
    let name_and_uri = split(value, ';').next()?;
    Some(name_and_uri.rsplit_once('<').map_or(name_and_uri, |(_, uri)| uri.trim_end_matches('>')))
}

/// Whom such a header names: its URI without parameters.
pub fn address(value: &str) -> Option<SipUri> {
    essence(uri(value)?).parse().ok()
}

/// The content of a quoted string. Text without quotes is its own content.
pub(crate) fn unquote(text: &str) -> String {
    let Some(inner) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return text.to_owned();
    };
    let mut is_escaped = false;
    let is_content = |&c: &char| {
        is_escaped = c == '\\' && !is_escaped;
        !is_escaped
    };
    inner.chars().filter(is_content).collect()
}
