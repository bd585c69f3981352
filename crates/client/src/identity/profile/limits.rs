//! The profile's `[limits]` table, and the console's own limits.

use mcdata_wire::binary::Payload;
use serde::{Deserialize, Serialize};

/// The network's size limits, in octets.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    pub file_size: Option<u64>,
    pub text_size: Option<u64>,
    /// The most that a request may carry. A longer text takes the media plane.
    pub signalling_size: Option<u64>,
    /// The network makes a file no larger than this mandatory.
    pub auto_receive_size: Option<u64>,
}

impl Limits {
    pub const MAX_FILE: u64 = 4 << 30;
    /// The same once it is protected, which adds under a thousandth.
    pub const MAX_PROTECTED_FILE: u64 = Self::MAX_FILE + Self::MAX_FILE / 1000;
    pub const MAX_TEXT: u64 = Payload::MAX_DATA as u64;

    pub const MAX_INLINE_FILE: u64 = 32 << 10;

    pub fn signalling(&self) -> u64 {
        self.signalling_size.unwrap_or(u64::MAX).min(Self::MAX_TEXT)
    }

    pub fn file(&self) -> u64 {
        self.file_size.unwrap_or(u64::MAX).min(Self::MAX_FILE)
    }

    /// For what travels, which may be protected.
    pub fn transfer(&self) -> u64 {
        self.file_size.unwrap_or(u64::MAX).min(Self::MAX_PROTECTED_FILE)
    }

    pub fn text(&self) -> u64 {
        self.text_size.unwrap_or(u64::MAX).min(Self::MAX_TEXT)
    }
}
