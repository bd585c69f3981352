//! What travels on a broadcast bearer, and what describes one (clause 19; TS 24.582 7.4; TS 26.346).
//!
//! [`control::Control`] is a message on the general purpose subchannel. A file goes as [`alc::Packet`]s, or as MSRP
//! inside RTP: see [`media`]. [`crate::xml::Usage`] announces a bearer, and a [`ServiceAnnouncement`] a file's session.

pub mod alc;
pub mod control;
pub mod media;
mod service;
pub mod subchannels;

use std::str::FromStr;

pub use service::{FileRepair, ServiceAnnouncement};

use crate::DecodeError;
use derive_more::Display;

/// Names a bearer: a service ID of three octets, which three more for the network may follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Display)]
#[display("{}", hex::encode_upper(self.octets()))]
pub struct Tmgi {
    number: u64,
    length: usize,
}

impl Tmgi {
    pub fn new([a, b, c, d, e, f]: [u8; 6]) -> Self {
        Self { number: u64::from_be_bytes([0, 0, a, b, c, d, e, f]), length: 6 }
    }

    fn from_octets(octets: &[u8]) -> Option<Self> {
        let number = || octets.iter().fold(0, |sum, &octet| sum << 8 | u64::from(octet));
        matches!(octets.len(), 3 | 6).then(|| Self { number: number(), length: octets.len() })
    }

    fn octets(self) -> Vec<u8> {
        self.number.to_be_bytes().into_iter().skip(8 - self.length).collect()
    }
}

impl FromStr for Tmgi {
    type Err = DecodeError;

    fn from_str(text: &str) -> Result<Self, DecodeError> {
        let octets = hex::decode(text.trim()).unwrap_or_default();
        Self::from_octets(&octets).ok_or(DecodeError::Broadcast("names no valid TMGI"))
    }
}
