//! The hashes that an offer can state for its file.

use mcdata_wire::FileHash;
use sha1::{Digest, Sha1};
use sha2::Sha256;

/// Works out a file's hash as its octets go by.
#[derive(Clone)]
pub enum Hasher {
    Sha1(Sha1),
    Sha256(Sha256),
}

impl Default for Hasher {
    /// SHA-1 is the one algorithm that RFC 5547 has every receiver know.
    fn default() -> Self {
        Self::Sha1(Sha1::new())
    }
}

impl Hasher {
    pub fn sha256() -> Self {
        Self::Sha256(Sha256::new())
    }

    pub(super) fn to_check(hash: FileHash) -> Self {
        match hash {
            FileHash::Sha1(_) => Self::default(),
            FileHash::Sha256(_) => Self::sha256(),
        }
    }

    pub fn update(&mut self, octets: &[u8]) {
        match self {
            Self::Sha1(hasher) => hasher.update(octets),
            Self::Sha256(hasher) => hasher.update(octets),
        }
    }

    pub fn finish(self) -> FileHash {
        match self {
            Self::Sha1(hasher) => FileHash::Sha1(hasher.finalize().into()),
            Self::Sha256(hasher) => FileHash::Sha256(hasher.finalize().into()),
        }
    }
}
