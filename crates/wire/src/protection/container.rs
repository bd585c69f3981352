//! The container that holds whatever is encrypted (8.5.4).

use super::KeyId;
use crate::{
    DecodeError,
    binary::{Reader, Timestamp},
};

/// All that comes before the ciphertext's identifier, and is authenticated with it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Head {
    pub kind: u8,
    pub time: Timestamp,
    /// With the next, it orders containers that belong together.
    pub payload_id: u32,
    pub sequence: u8,
    pub algorithm: u8,
    pub iv: [u8; 16],
    pub key: KeyId,
}

pub struct Container<'a> {
    pub head: Head,
    /// The head as it came.
    pub associated: &'a [u8],
    /// The ciphertext and its tag.
    pub sealed: &'a [u8],
}

impl Head {
    /// With the identifier and the length that follow it.
    pub const LENGTH: usize = 35;
    pub const AES_128_GCM: u8 = 1;
    pub const AES_256_GCM: u8 = 2;

    pub fn encode(&self) -> Vec<u8> {
        let Self { kind, time, payload_id, sequence, algorithm, iv, key } = *self;
        [&[kind][..], &time.0, &payload_id.to_be_bytes(), &[sequence, algorithm], &iv, &key.0.to_be_bytes()]
            .concat()
    }

    /// With the length of its ciphertext and tag.
    pub fn decode(octets: &[u8]) -> Result<(Self, usize), DecodeError> {
        Self::read(&mut Reader::new(octets), 0)
    }

    fn read(reader: &mut Reader<'_>, skipped: usize) -> Result<(Self, usize), DecodeError> {
        let head = Self {
            kind: reader.octet("message type")?,
            time: Timestamp(reader.array("date and time")?),
            payload_id: u32::from_be_bytes(reader.array("payload ID")?),
            sequence: reader.octet("sequence number")?,
            algorithm: reader.octet("algorithm")?,
            iv: reader.take(skipped, "signalling algorithm").and_then(|_| reader.array("IV"))?,
            key: KeyId(u32::from_be_bytes(reader.array("key ID")?)),
        };
        let [_identifier, high, low] = reader.array("length")?;
        Ok((head, u16::from_be_bytes([high, low]).into()))
    }
}

impl<'a> Container<'a> {
    pub const TAG: usize = 16;
    pub const OVERHEAD: usize = Head::LENGTH + Self::TAG;
    pub const MAX_PLAINTEXT: usize = u16::MAX as usize - Self::TAG;

    /// Gives what follows it too.
    pub fn read(octets: &'a [u8]) -> Result<(Self, &'a [u8]), DecodeError> {
        Self::read_skipping(octets, 0)
    }

    /// For one that is all of `octets`. Nothing marks the optional signalling algorithm but a length that does not fit.
    pub fn whole(octets: &'a [u8]) -> Option<Self> {
        let read = |skipped| Self::read_skipping(octets, skipped).ok().filter(|(_, rest)| rest.is_empty());
        Some(read(0).or_else(|| read(1))?.0)
    }

    fn read_skipping(octets: &'a [u8], skipped: usize) -> Result<(Self, &'a [u8]), DecodeError> {
        let reader = &mut Reader::new(octets);
        let (head, length) = Head::read(reader, skipped)?;
        let sealed = reader.take(length, "ciphertext")?;
        Ok((Self { head, associated: octets.split_at(Head::LENGTH - 3 + skipped).0, sealed }, reader.rest()))
    }
}
