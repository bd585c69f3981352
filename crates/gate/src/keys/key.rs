//! A key with its ID, what is derived from it (annex F), and the containers that it seals (8.5.4).

use aes_gcm::{
    AeadInOut, AesGcm, KeyInit,
    aead::consts::U16,
    aes::{Aes128, Aes256},
};
use chrono::{DateTime, Utc};
use hmac::{Hmac, Mac};
use mcdata_wire::{
    binary::TooLong,
    protection::{Container, Head, KeyId, Purpose},
};
use serde::{Deserialize, Serialize};
use sha2::Sha256;
use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

/// The standard assigns the ciphertext no identifier. One peer insists on this one.
pub(crate) const CIPHERTEXT: u8 = 0x78;

/// What a derivation is for: its FC.
#[derive(Clone, Copy)]
pub(crate) enum Use {
    UserSalt = 0x50,
    XmlConfidentiality = 0x51,
    XmlIntegrity = 0x52,
    Payload = 0x53,
    /// Of this program's own secret, and never on the wire.
    Private = 0xF0,
}

/// Each parameter is followed by its length (TS 33.220 annex B).
pub(crate) fn joined(first: u8, parameters: &[&[u8]]) -> Vec<u8> {
    let sized = parameters.iter().flat_map(|it| [it, &(it.len() as u16).to_be_bytes()[..]].concat());
    [first].into_iter().chain(sized).collect()
}

pub(crate) fn mac(key: &[u8], message: &[u8]) -> Zeroizing<[u8; 32]> {
    // HMAC takes a key of any length.
    let mac =
        Hmac::<Sha256>::new_from_slice(key).map(|it| it.chain_update(message).finalize().into_bytes().into());
    Zeroizing::new(mac.unwrap_or_else(|_| rand::random()))
}

pub(crate) fn derive(key: &[u8], purpose: Use, parameters: &[&[u8]]) -> Zeroizing<[u8; 32]> {
    mac(key, &joined(purpose as u8, parameters))
}

pub(crate) fn last<const N: usize>(derived: &[u8; 32]) -> [u8; N] {
    derived.last_chunk().copied().unwrap_or([0; N])
}

/// A GMK, a PCK or a CSK. It has no `Debug`, so that no log can have it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Key {
    pub id: KeyId,
    pub(crate) octets: Zeroizing<[u8; 16]>,
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.octets.ct_eq(&*other.octets).into()
    }
}

impl Key {
    pub fn new(id: KeyId, octets: [u8; 16]) -> Self {
        Self { id, octets: octets.into() }
    }

    pub fn random(purpose: Purpose) -> Self {
        Self::new(KeyId::new(purpose, rand::random()), rand::random())
    }

    /// Turns a group key's ID into the form that one member is sent, and back (5.2.3).
    pub(crate) fn salted(&self, member: &str) -> Self {
        let salt = u32::from_be_bytes(last(&derive(&*self.octets, Use::UserSalt, &[member.as_bytes()])));
        Self { id: KeyId(self.id.0 ^ (salt & 0x0FFF_FFFF)), ..self.clone() }
    }

    fn payload_key(&self) -> Zeroizing<[u8; 32]> {
        derive(&*self.octets, Use::Payload, &[&self.id.0.to_be_bytes()])
    }

    pub(crate) fn cipher(&self) -> Cipher {
        Cipher::new(&last(&self.payload_key()))
    }

    /// For a container that stands alone.
    pub(crate) fn head(&self, kind: u8, now: DateTime<Utc>) -> Head {
        Head {
            kind,
            time: now.into(),
            payload_id: 0,
            sequence: 0,
            algorithm: Head::AES_128_GCM,
            iv: rand::random(),
            key: self.id,
        }
    }

    pub(crate) fn seal(&self, kind: u8, plaintext: &[u8], now: DateTime<Utc>) -> Result<Vec<u8>, TooLong> {
        let mut container = Vec::new();
        self.cipher().seal(&self.head(kind, now), CIPHERTEXT, plaintext, &mut container).map(|()| container)
    }

    pub(crate) fn open(&self, container: &Container<'_>) -> Option<Vec<u8>> {
        let mut octets = container.sealed.to_vec();
        let length = match container.head.algorithm {
            Head::AES_128_GCM => {
                self.cipher().open(&container.head, container.associated, &mut octets)?.len()
            }
            Head::AES_256_GCM if self.id.purpose() == Some(Purpose::Signalling) => {
                let cipher = AesGcm::<Aes256, U16>::new(&(*self.payload_key()).into());
                open_with(&cipher, &container.head.iv.into(), container.associated, &mut octets)?.len()
            }
            _ => return None,
        };
        octets.truncate(length);
        Some(octets)
    }
}

/// Gives the plaintext, which takes the place of the ciphertext before its tag.
pub(crate) fn open_with<'a, C: AeadInOut<TagSize = U16>>(
    cipher: &C,
    nonce: &aes_gcm::aead::Nonce<C>,
    associated: &[u8],
    sealed: &'a mut [u8],
) -> Option<&'a [u8]> {
    let (text, tag) = sealed.split_last_chunk_mut::<{ Container::TAG }>()?;
    cipher.decrypt_inout_detached(nonce, associated, text.into(), &(*tag).into()).ok()?;
    Some(text)
}

/// AES-128-GCM, whose nonce is all 16 octets of a container's IV.
#[derive(Clone)]
pub(crate) struct Cipher(AesGcm<Aes128, U16>);

impl Cipher {
    pub(crate) fn new(key: &[u8; 16]) -> Self {
        Self(AesGcm::new(key.into()))
    }

    /// Adds a container to `out`.
    pub(crate) fn seal(
        &self,
        head: &Head,
        identifier: u8,
        plaintext: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), TooLong> {
        let length = u16::try_from(plaintext.len() + Container::TAG).map_err(|_| TooLong)?;
        let associated = head.encode();
        out.extend(associated.iter().chain(&[identifier]).chain(&length.to_be_bytes()));
        let start = out.len();
        out.extend_from_slice(plaintext);
        let tag =
            self.0.encrypt_inout_detached(&head.iv.into(), &associated, out.split_at_mut(start).1.into());
        out.extend(tag.map_err(|_| TooLong)?);
        Ok(())
    }

    pub(crate) fn open<'a>(&self, head: &Head, associated: &[u8], sealed: &'a mut [u8]) -> Option<&'a [u8]> {
        open_with(&self.0, &head.iv.into(), associated, sealed)
    }

    /// GMAC, which is several times as fast as a hash. With its one nonce, it must never be shown.
    pub(crate) fn fingerprint(&self, octets: &[u8]) -> Result<[u8; 16], TooLong> {
        let tag = self.0.encrypt_inout_detached(&[0; 16].into(), octets, (&mut [][..]).into());
        tag.map(Into::into).map_err(|_| TooLong)
    }
}
