//! Cuts a stream into frames. Content is given as it comes, since one chunk may be a whole file.

use memchr::memmem;

use super::{Flag, Head, Kind};
use crate::{DecodeError, header::Fields};

const MAX_HEAD: usize = 16 << 10;
const LINE_END: &[u8] = b"\r\n";
/// A flag and a line end.
const AFTER_ID: usize = 3;

/// What some octets at the front of the stream are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    Head(Head),
    Content,
    End(Flag),
}

#[derive(Debug, Default)]
pub struct Decoder {
    /// Inside a frame: the line end, dashes and transaction ID that close it.
    marker: Option<Vec<u8>>,
    has_content: bool,
}

fn flag_at(octets: &[u8]) -> Option<Flag> {
    let [octet, b'\r', b'\n', ..] = octets else { return None };
    [Flag::More, Flag::Last, Flag::Aborted].into_iter().find(|&flag| flag as u8 == *octet)
}

impl Decoder {
    /// The next step and how many octets it takes, which the caller drops. `None` until there are enough.
    pub fn decode(&mut self, octets: &[u8]) -> Result<Option<(Step, usize)>, DecodeError> {
        let Some(marker) = &self.marker else {
            let Some((head, length)) = read_head(octets.get(..MAX_HEAD).unwrap_or(octets))? else {
                let too_long = DecodeError::Msrp("has over 16 KiB of headers");
                return if octets.len() >= MAX_HEAD { Err(too_long) } else { Ok(None) };
            };
            *self =
                Self { marker: Some([LINE_END, head.end_line().as_bytes()].concat()), has_content: false };
            return Ok(Some((Step::Head(head), length)));
        };
        // With no content, the end-line follows the head at once.
        let bare = marker.strip_prefix(LINE_END).filter(|bare| !self.has_content && octets.starts_with(bare));
        let ends = memmem::find_iter(octets, marker).map(|at| (at, at + marker.len()));
        let end =
            bare.map(|bare| (0, bare.len())).into_iter().chain(ends).find_map(|(start, id_end)| {
                Some((start, flag_at(octets.get(id_end..)?)?, id_end + AFTER_ID))
            });
        let content = match end {
            Some((0, flag, length)) => {
                self.marker = None;
                return Ok(Some((Step::End(flag), length)));
            }
            Some((start, ..)) => start,
            // What might be the start of the end-line is held back.
            None => octets.len().saturating_sub(marker.len() + AFTER_ID - 1),
        };
        self.has_content |= content > 0;
        Ok((content > 0).then_some((Step::Content, content)))
    }
}

fn read_head(octets: &[u8]) -> Result<Option<(Head, usize)>, DecodeError> {
    let mut lines = octets.split_inclusive(|&octet| octet == b'\n').take_while(|line| line.ends_with(b"\n"));
    let Some(first) = lines.next() else { return Ok(None) };
    let mut head = read_first_line(&String::from_utf8_lossy(first))
        .ok_or(DecodeError::Msrp("has no MSRP first line"))?;
    let (end_line, mut length) = (head.end_line(), first.len());
    for line in lines {
        let text = String::from_utf8_lossy(line);
        if text.starts_with(&end_line) {
            return Ok(Some((head, length)));
        }
        length += line.len();
        match text.split_once(':') {
            Some((name, value)) => head.fields.push(name.trim(), value.trim()),
            None if text.trim().is_empty() => return Ok(Some((head, length))),
            None => return Err(DecodeError::Msrp("has a line that is no header")),
        }
    }
    Ok(None)
}

fn read_first_line(line: &str) -> Option<Head> {
    let mut words = line.strip_prefix("MSRP ")?.split_whitespace();
    let transaction = words.next().filter(|id| id.is_ascii())?.to_owned();
    let kind = match words.next()? {
        "SEND" => Kind::Send,
        "REPORT" => Kind::Report,
        word => word.parse().map_or_else(|_| Kind::OtherRequest(word.to_owned()), Kind::Response),
    };
    Some(Head { transaction, kind, fields: Fields::default() })
}
