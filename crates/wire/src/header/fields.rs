//! The header fields of a message, and the compact names that SIP has for some.

use std::borrow::Cow;

use super::split;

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
        for (name, _) in self.0.iter_mut().filter(|(name, _)| name.len() == 1) {
            *name = full_name(name).to_owned();
        }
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
    COMPACT_NAMES.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map_or(name, |(_, full)| full)
}

fn one_line(text: &str) -> String {
    match memchr::memchr2(b'\r', b'\n', text.as_bytes()) {
        Some(_) => text.replace(['\r', '\n'], " "),
        None => text.to_owned(),
    }
}
