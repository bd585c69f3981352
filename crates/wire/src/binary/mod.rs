//! The binary messages of clause 15.
//!
//! Each is a type octet, mandatory fields in a fixed order, then optional information elements (IEs).

mod codes;
mod elements;
mod message;
pub mod off_network;
mod payload;
mod reader;

use chrono::{DateTime, Utc};
pub use codes::{
    DispositionRequest, ExtensionResponse, FileDisposition, FileFate, ReleaseKind, ReleaseResponse,
    ShortDataDisposition, TerminationKind,
};
pub use elements::{Application, Deferred, Elements};
pub use message::{Message, Notification, Signalling};
pub use payload::Payload;
pub(crate) use reader::Reader;

/// An information element too long for its two-octet length, or more than 255 payloads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a field is longer than the 65,535 octets that a message can hold")]
pub struct TooLong;

/// Seconds since 1970 on the sender's clock, in 40 bits (15.2.8).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Timestamp(pub(crate) [u8; 5]);

impl Timestamp {
    const MAX_SECONDS: i64 = (1 << 40) - 1;
}

impl From<DateTime<Utc>> for Timestamp {
    fn from(time: DateTime<Utc>) -> Self {
        let [_, _, _, octets @ ..] = time.timestamp().clamp(0, Self::MAX_SECONDS).to_be_bytes();
        Self(octets)
    }
}

impl From<Timestamp> for DateTime<Utc> {
    fn from(time: Timestamp) -> Self {
        let seconds = time.0.iter().fold(0, |sum, &octet| sum << 8 | i64::from(octet));
        Self::from_timestamp(seconds, 0).unwrap_or_default()
    }
}
