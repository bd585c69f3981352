//! The transport key, which is installed by hand and guards the exchange with the KMS beyond TLS (5.3.2, D.2.2, D.3.3).

use aes_kw::{KeyInit, KwAes256, KwpAes256};
use mcdata_wire::{
    protection::KeyId,
    xml::kms::{self, KeySet},
};
use zeroize::Zeroizing;

use super::{Use, derive};
use crate::signature::{self, Signer};

/// Of the RSK, the SSK and the PVT.
const LENGTHS: [usize; 3] = [257, 32, 65];
const BLOCK: usize = 8;

pub struct TransportKey {
    id: KeyId,
    wrapping: Zeroizing<[u8; 32]>,
    signer: Signer,
}

impl TransportKey {
    /// An integrity key, if there is one, signs in its place.
    pub fn new(user: &str, (id, key): (KeyId, &[u8]), integrity: Option<(KeyId, &[u8])>) -> Self {
        let derived = |purpose, (id, key): (KeyId, &[u8])| {
            derive(key, purpose, &[user.as_bytes(), &id.0.to_be_bytes()])
        };
        let signing = integrity.unwrap_or((id, key));
        // From a key of 16 octets, only the last 16 are taken.
        let octets = derived(Use::XmlIntegrity, signing).split_at(32 - signing.1.len().min(32)).1.to_vec();
        Self {
            id,
            wrapping: derived(Use::XmlConfidentiality, (id, key)),
            signer: Signer { id: signing.0, key: octets.into() },
        }
    }

    /// The standard gives no padding. This is the conformance tests': zeros, and then their number.
    pub fn wrap(&self, mut set: KeySet) -> Option<KeySet> {
        for secret in &mut set.secrets {
            let padding = BLOCK - secret.len() % BLOCK;
            let padded = Zeroizing::new([&secret[..], &vec![0; padding - 1], &[padding as u8]].concat());
            secret.resize(padded.len() + BLOCK, 0);
            KwAes256::new(&(*self.wrapping).into()).wrap_key(&padded, secret).ok()?;
        }
        Some(KeySet { wrapped_in: Some(self.id), ..set })
    }

    pub fn unwrap(&self, mut set: KeySet) -> Option<KeySet> {
        if set.wrapped_in.take().is_some() {
            for (secret, length) in set.secrets.iter_mut().zip(LENGTHS) {
                *secret = self.unwrap_one(secret, length)?;
            }
        }
        Some(set)
    }

    pub(crate) fn unwrap_one(&self, wrapped: &[u8], length: usize) -> Option<Zeroizing<Vec<u8>>> {
        let (key, mut clear) = (&(*self.wrapping).into(), Zeroizing::new(vec![0; wrapped.len()]));
        let is_whole = KwAes256::new(key).unwrap_key(wrapped, &mut clear).is_ok()
            || KwpAes256::new(key).unwrap_key(wrapped, &mut clear).is_ok();
        clear.truncate(length);
        is_whole.then_some(clear)
    }

    /// `name` is that of the document's root.
    pub fn sign(&self, name: &str, document: &str) -> Option<String> {
        let signature = self.signer.sign(&format!("#{}", kms::ID), &signature::canonical(document)?);
        Some(kms::signed(name, document, &signature))
    }

    /// Gives the one element that the signature covers, and nothing that stood beside it.
    pub fn verified(&self, document: &[u8]) -> Option<Vec<u8>> {
        signature::signed_element(str::from_utf8(document).ok()?, &self.signer)
    }
}
