//! Asking for some ranges of a file, and sending them (RFC 9110 14). A broadcast is repaired so, by HTTP or by MSRP.

use std::ops::Range;

use crate::{
    DecodeError,
    header::{self, Fields},
    media_type,
    multipart::{self, Part},
};

/// The type of an MSRP message that holds a [`request`]. With no ranges, it says that nothing more is wanted.
pub const REQUEST_TYPE: &str = "text/vnd.mcdata-console.missing-ranges";
/// Even in the largest file, so many keep a Range header under the 8 KiB that servers take.
pub const MAX_RANGES: usize = 360;
/// With their headers, so many octets fit one MSRP message.
pub const MAX_OCTETS: u64 = 960 << 10;
const BYTE_RANGES: &str = "multipart/byteranges";
/// Short, since it is sent with each range.
const BOUNDARY_LENGTH: usize = 12;

/// Where some octets lie in their file.
pub type Piece = (u64, Vec<u8>);

/// The value of a Range header.
pub fn request(ranges: &[Range<u64>]) -> String {
    let ranges: Vec<_> = ranges.iter().map(|range| format!("{}-{}", range.start, range.end - 1)).collect();
    format!("bytes={}", ranges.join(","))
}

fn read_range(text: &str) -> Option<Range<u64>> {
    let (first, last) = text.trim().split_once('-')?;
    Some(first.parse().ok()?..last.parse::<u64>().ok()?.checked_add(1)?).filter(|range| !range.is_empty())
}

/// Gives `None` unless each range has both its ends inside the file, and together they keep to the limits.
pub fn read_request(value: &str, size: u64) -> Option<Vec<Range<u64>>> {
    let value = value.trim().to_ascii_lowercase();
    let ranges = header::split(value.strip_prefix("bytes=")?, ',').take(MAX_RANGES + 1);
    let ranges =
        ranges.map(|text| read_range(text).filter(|range| range.end <= size)).collect::<Option<Vec<_>>>()?;
    (ranges.len() <= MAX_RANGES && ranges.iter().map(|it| it.end - it.start).sum::<u64>() <= MAX_OCTETS)
        .then_some(ranges)
}

pub fn answer(pieces: Vec<Piece>, size: u64) -> Part {
    let parts = pieces.into_iter().map(|(start, octets)| {
        let last = (start + octets.len() as u64).saturating_sub(1);
        let range = format!("bytes {start}-{last}/{size}");
        (format!("Content-Type: {}\r\nContent-Range: {range}", media_type::OCTET_STREAM), octets)
    });
    let mut boundary = multipart::new_boundary();
    boundary.truncate(BOUNDARY_LENGTH);
    multipart::frame(BYTE_RANGES, &boundary, parts)
}

/// A single range comes bare, and then has its Content-Range outside.
pub fn read_answer(answer: &Part, content_range: Option<&str>) -> Result<Vec<Piece>, DecodeError> {
    let piece = |stated: Option<&str>, octets: &[u8]| {
        let range = stated
            .and_then(|it| read_range(it.to_ascii_lowercase().strip_prefix("bytes ")?.split('/').next()?));
        let range = range.filter(|range| range.end - range.start == octets.len() as u64);
        let range = range.ok_or(DecodeError::Multipart("has a part that does not fit its range"))?;
        Ok((range.start, octets.to_vec()))
    };
    if answer.media_type() != BYTE_RANGES {
        return Ok(vec![piece(content_range, &answer.octets)?]);
    }
    let mut places = Vec::new();
    multipart::locate(&answer.content_type, &answer.octets, &mut places)?;
    let read = |place| {
        let raw: &[u8] = answer.octets.get(place).unwrap_or_default();
        let (head, length) = Fields::read(raw).unwrap_or_default();
        piece(head.get("Content-Range"), raw.get(length..).unwrap_or_default())
    };
    places.into_iter().map(read).collect()
}
