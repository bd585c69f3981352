use std::{borrow::Cow, fmt};

use encoding_rs::Encoding;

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
        Self { content_type: Self::LOCATION, data: position.encode().into() }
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
        let octets = self.data.as_slice().try_into().ok().filter(|_| self.content_type == Self::LOCATION)?;
        Some(Position::decode(octets))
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

/// A point in degrees north and east, coded as in TS 23.032 6.1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

impl Position {
    const SIGN: u32 = 1 << 23;
    const STEPS: f64 = Self::SIGN as f64;

    /// Latitude is sign and magnitude, but longitude is two's complement.
    fn encode(self) -> [u8; 6] {
        let magnitude = ((self.latitude.abs() * Self::STEPS / 90.0) as u32).min(Self::SIGN - 1);
        let [_, a, b, c] = (magnitude | if self.latitude < 0.0 { Self::SIGN } else { 0 }).to_be_bytes();
        let [_, d, e, f] = ((self.longitude * Self::STEPS / 180.0).floor() as i32).to_be_bytes();
        [a, b, c, d, e, f]
    }

    fn decode([a, b, c, d, e, f]: [u8; 6]) -> Self {
        let latitude = u32::from_be_bytes([0, a, b, c]);
        let magnitude = f64::from(latitude & !Self::SIGN) * 90.0 / Self::STEPS;
        Self {
            latitude: if latitude & Self::SIGN == 0 { magnitude } else { -magnitude },
            longitude: f64::from(i32::from_be_bytes([d, e, f, 0]) >> 8) * 180.0 / Self::STEPS,
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let north_south = if self.latitude < 0.0 { 'S' } else { 'N' };
        let east_west = if self.longitude < 0.0 { 'W' } else { 'E' };
        write!(f, "{:.4} {north_south} {:.4} {east_west}", self.latitude.abs(), self.longitude.abs())
    }
}
