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
            (Self::TEXT | Self::HYPERLINKS | Self::FILE_URL, data) => {
                Some(encoding_rs::UTF_8.decode_without_bom_handling(data).0)
            }
            (Self::CODED_TEXT, [high, low, data @ ..]) => {
                Some(charset(u16::from_be_bytes([*high, *low]))?.decode(data).0)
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

/// The encoding of an IANA MIBenum, by a name that the Encoding Standard has for it.
fn charset(mib_enum: u16) -> Option<&'static Encoding> {
    let label = match mib_enum {
        // Senders call UTF-8 by the name of its subset.
        3 | 106 => "utf-8".to_owned(),
        4..=12 => format!("iso-8859-{}", mib_enum - 3),
        109..=112 => format!("iso-8859-{}", mib_enum - 96),
        2250..=2258 => format!("windows-{}", mib_enum - 1000),
        _ => OTHER_CHARSETS.iter().find(|it| it.0 == mib_enum)?.1.to_owned(),
    };
    Encoding::for_label(label.as_bytes())
}

#[rustfmt::skip]
const OTHER_CHARSETS: [(u16, &str); 15] = [
    (13, "iso-8859-10"), (17, "shift_jis"), (18, "euc-jp"), (38, "euc-kr"), (39, "iso-2022-jp"), (113, "gbk"),
    (114, "gb18030"), (1000, "utf-16be"), (1013, "utf-16be"), (1014, "utf-16le"), (1015, "utf-16be"),
    (2025, "gb2312"), (2026, "big5"), (2084, "koi8-r"), (2088, "koi8-u"),
];
