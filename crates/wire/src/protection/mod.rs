//! The binary forms of TS 33.180, without their cryptography. A clause number here is that document's.

mod container;
mod mikey;
mod parameters;
mod signed;

use base64::{Engine, prelude::BASE64_STANDARD};
use derive_more::Display;
use serde::{Deserialize, Serialize};

pub use self::{
    container::{Container, Head},
    mikey::{IMessage, Role},
    parameters::KeyParameters,
    signed::Signed,
};

/// The bits of a message's type that say that it is encrypted, and signed.
pub const PROTECTED: u8 = 0x40;
pub const SIGNED: u8 = 0x80;
/// From 1900 to 1970.
pub const NTP_OFFSET: i64 = 2_208_988_800;

/// Four bits of purpose, and 28 random ones (annex G).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, Display)]
#[display("{_0:08x}")]
pub struct KeyId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::FromRepr, strum::Display)]
#[repr(u8)]
pub enum Purpose {
    #[strum(serialize = "group key (GMK)")]
    Group,
    #[strum(serialize = "one-to-one key (PCK)")]
    OneToOne,
    #[strum(serialize = "signalling key (CSK)")]
    Signalling,
}

impl KeyId {
    pub fn new(purpose: Purpose, random: u32) -> Self {
        Self((purpose as u32) << 28 | random & 0x0FFF_FFFF)
    }

    pub fn purpose(self) -> Option<Purpose> {
        Purpose::from_repr((self.0 >> 28) as u8)
    }

    /// As XML names it.
    pub fn name(self) -> String {
        BASE64_STANDARD.encode(self.0.to_be_bytes())
    }

    pub fn named(name: &str) -> Option<Self> {
        Some(Self(u32::from_be_bytes(crate::multipart::from_base64(name.as_bytes())?.try_into().ok()?)))
    }
}

/// A value behind its two-octet length.
fn sized(value: &[u8]) -> Vec<u8> {
    [&(value.len() as u16).to_be_bytes(), value].concat()
}
