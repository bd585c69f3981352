//! The text of the Metadata IE (15.2.17), which borrows the file attributes of RFC 5547.

use std::fmt;

use chrono::{DateTime, Utc};
use percent_encoding::percent_decode_str;

use crate::{header, media_type};

const SELECTOR: &str = "file-selector:";
const DATE: &str = "file-date:";
const AVAILABILITY: &str = "file-availability:";
const DESCRIPTION: &str = "file-description:";

/// What an offer says of its file. A sender may leave out any of it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Metadata {
    pub name: Option<String>,
    pub size: Option<u64>,
    pub media_type: Option<String>,
    pub hash: Option<FileHash>,
    pub available_until: Option<DateTime<Utc>>,
    pub description: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileHash {
    Sha1([u8; 20]),
    Sha256([u8; 32]),
}

impl FileHash {
    /// Reads `sha-1:AB:CD:…`, in either letter case, with or without colons in the digest.
    pub fn parse(text: &str) -> Option<Self> {
        let (algorithm, digest) = text.split_once(':')?;
        let digest = hex::decode(digest.replace(':', "")).ok()?;
        match algorithm.to_ascii_lowercase().replace('-', "").as_str() {
            "sha1" => digest.try_into().ok().map(Self::Sha1),
            "sha256" => digest.try_into().ok().map(Self::Sha256),
            _ => None,
        }
    }

    pub fn digest(&self) -> &[u8] {
        match self {
            Self::Sha1(digest) => digest,
            Self::Sha256(digest) => digest,
        }
    }
}

impl fmt::Display for FileHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if matches!(self, Self::Sha1(_)) { "sha-1" } else { "sha-256" })?;
        self.digest().iter().try_for_each(|octet| write!(f, ":{octet:02X}"))
    }
}

impl Metadata {
    /// Whether the file is of a kind: a media type, all of one such as `video/*` or `video`, or a name's ending such as `.exe`.
    /// People write several in one, with commas, semicolons or spaces between.
    pub fn is_of_type(&self, patterns: &str) -> bool {
        let has_endings = patterns.trim_start_matches([' ', '*']).starts_with('.');
        patterns
            .split(|c| ",; |".contains(c) || (c == '/' && has_endings && patterns.contains("/.")))
            .filter(|it| !it.is_empty())
            .any(|it| self.is_of_one_type(it))
    }

    fn is_of_one_type(&self, pattern: &str) -> bool {
        let pattern = pattern.trim().to_lowercase();
        let media_type =
            self.media_type.as_deref().map_or(media_type::OCTET_STREAM, header::essence).to_lowercase();
        if pattern.contains('/') {
            let Some(start) = pattern.strip_suffix('*') else { return media_type == pattern };
            return start == "*/" || media_type.starts_with(start);
        }
        let name = self.name.as_deref().unwrap_or_default().to_lowercase();
        media_type.starts_with(&format!("{pattern}/"))
            || name
                .trim_end_matches(['.', ' '])
                .ends_with(&format!(".{}", pattern.trim_start_matches(['*', '.'])))
    }

    /// The separator between attributes is not settled, so they are found by keyword, in any order.
    /// What cannot be read is left out.
    pub fn parse(text: &str) -> Self {
        let mut metadata = Self::default();
        for (keyword, value) in attributes(text) {
            match keyword {
                SELECTOR => metadata.read_selector(value),
                AVAILABILITY => {
                    let time = DateTime::parse_from_rfc2822(value.trim_matches([' ', '"', ';', ',']));
                    metadata.available_until = time.ok().map(Into::into);
                }
                DESCRIPTION => metadata.description = Some(value.to_owned()),
                _ => {}
            }
        }
        metadata
    }

    fn read_selector(&mut self, selector: &str) {
        let mut quoted = false;
        let words = selector.split(|c: char| {
            quoted ^= c == '"';
            !quoted && c.is_ascii_whitespace()
        });
        for (key, value) in words.filter_map(|word| word.trim_end_matches([';', ',']).split_once(':')) {
            match key.to_ascii_lowercase().as_str() {
                "name" => {
                    self.name = Some(percent_decode_str(value.trim_matches('"')).decode_utf8_lossy().into())
                }
                "size" => self.size = value.parse().ok(),
                "type" => self.media_type = Some(value.to_owned()),
                "hash" => self.hash = FileHash::parse(value).or(self.hash),
                _ => {}
            }
        }
    }
}

/// Cuts the text at each keyword outside quotes. Text before the first is a selector without its prefix.
fn attributes(text: &str) -> Vec<(&'static str, &str)> {
    let mut found = Vec::new();
    let (mut keyword, mut start, mut quoted) = (SELECTOR, 0, false);
    for (at, c) in text.char_indices() {
        quoted = c != '\n' && (quoted ^ (c == '"'));
        let starts_here =
            |word: &&str| text.get(at..at + word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        if !quoted
            && let Some(next) = [SELECTOR, DATE, AVAILABILITY, DESCRIPTION].into_iter().find(starts_here)
        {
            found.push((keyword, text.get(start..at).unwrap_or_default().trim()));
            (keyword, start) = (next, at + next.len());
        }
    }
    found.push((keyword, text.get(start..).unwrap_or_default().trim()));
    found
}

fn escape_name(name: &str) -> String {
    let escape = |c| match c {
        '"' | '%' | '\r' | '\n' | '\0' => format!("%{:02X}", u32::from(c)),
        _ => c.to_string(),
    };
    name.chars().map(escape).collect()
}

impl fmt::Display for Metadata {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let selector = [
            self.name.as_ref().map(|name| format!("name:\"{}\"", escape_name(name))),
            self.size.map(|size| format!("size:{size}")),
            self.media_type.as_ref().map(|media_type| format!("type:{media_type}")),
            self.hash.map(|hash| format!("hash:{hash}")),
        ];
        let selector: Vec<_> = selector.into_iter().flatten().collect();
        let lines = [
            (!selector.is_empty()).then(|| format!("{SELECTOR}{}", selector.join(" "))),
            self.available_until.map(|time| format!("{AVAILABILITY}{}", time.to_rfc2822())),
            self.description.as_ref().map(|text| format!("{DESCRIPTION}{text}")),
        ];
        f.write_str(&lines.into_iter().flatten().collect::<Vec<_>>().join("\r\n"))
    }
}
