//! Texts, URLs, positions and statuses, as payloads carry them.

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::Position;

/// The value of a Payload IE (15.2.13): a content type, and data that is kept as it came.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Payload {
    pub content_type: u8,
    pub data: Vec<u8>,
}

impl Payload {
    pub const TEXT: u8 = 1;
    pub const BINARY: u8 = 2;
    pub const HYPERLINKS: u8 = 3;
    pub const FILE_URL: u8 = 4;
    pub const LOCATION: u8 = 5;
    pub const ENHANCED_STATUS: u8 = 6;
    pub const CODED_TEXT: u8 = 10;

    /// The most data that fits, since the IE's length also counts the content type.
    pub const MAX_DATA: usize = 65_534;

    pub fn text(text: &str) -> Self {
        Self { content_type: Self::TEXT, data: text.into() }
    }

    pub fn file_url(url: &str) -> Self {
        Self { content_type: Self::FILE_URL, data: url.into() }
    }

    pub fn location(position: Position) -> Self {
        let [[_, a, b, c], [_, d, e, f]] = position.to_coded().map(u32::to_be_bytes);
        Self { content_type: Self::LOCATION, data: vec![a, b, c, d, e, f] }
    }

    pub fn status(id: u16) -> Self {
        Self { content_type: Self::ENHANCED_STATUS, data: id.to_be_bytes().into() }
    }

    /// The words of a textual payload, with U+FFFD for octets that are not valid.
    pub fn as_text(&self) -> Option<Cow<'_, str>> {
        match (self.content_type, self.data.as_slice()) {
            (Self::TEXT | Self::HYPERLINKS | Self::FILE_URL, data) => Some(String::from_utf8_lossy(data)),
            (Self::CODED_TEXT, [high, low, data @ ..]) => {
                Some(charset(u16::from_be_bytes([*high, *low])).decode(data).0)
            }
            _ => None,
        }
    }

    pub fn as_file_url(&self) -> Option<Cow<'_, str>> {
        self.as_text().filter(|_| self.content_type == Self::FILE_URL)
    }

    pub fn as_location(&self) -> Option<Position> {
        let (Self::LOCATION, &[a, b, c, d, e, f]) = (self.content_type, self.data.as_slice()) else {
            return None;
        };
        Position::from_coded([[0, a, b, c], [0, d, e, f]].map(u32::from_be_bytes))
    }

    /// Some senders write the number in digits and others as an integer. The two collide only from 12336 up.
    pub fn as_status(&self) -> Option<u16> {
        if self.content_type != Self::ENHANCED_STATUS || self.data.is_empty() {
            return None;
        }
        if self.data.iter().all(u8::is_ascii_digit) {
            return str::from_utf8(&self.data).ok()?.parse().ok();
        }
        self.data.iter().try_fold(0_u16, |sum, &octet| sum.checked_mul(256)?.checked_add(octet.into()))
    }
}

/// The encoding of an IANA MIBenum. An unknown one is tried as UTF-8.
fn charset(mib_enum: u16) -> &'static Encoding {
    match mib_enum {
        4 | 2252 => encoding_rs::WINDOWS_1252,
        5 => encoding_rs::ISO_8859_2,
        8 => encoding_rs::ISO_8859_5,
        9 => encoding_rs::ISO_8859_6,
        17 => encoding_rs::SHIFT_JIS,
        38 => encoding_rs::EUC_KR,
        111 => encoding_rs::ISO_8859_15,
        113 | 114 | 2025 => encoding_rs::GB18030,
        1000 | 1013 | 1015 => encoding_rs::UTF_16BE,
        1014 => encoding_rs::UTF_16LE,
        2251 => encoding_rs::WINDOWS_1251,
        _ => encoding_rs::UTF_8,
    }
}
