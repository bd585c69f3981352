//! Tells whether a file is still the one that was stored.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs::File,
    io::{self, Read, Write},
    path::Path,
};

use mcdata_client::Hasher;
use mcdata_store::KeptFile;
use mcdata_wire::FileHash;

const BUFFER: usize = 256 << 10;

/// A file's size, and both of the hashes that an offer can state.
#[derive(PartialEq, Eq)]
pub(crate) struct Fingerprint {
    size: u64,
    sha1: FileHash,
    pub(crate) sha256: FileHash,
}

impl Fingerprint {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        Self::copying(&File::open(path)?, io::sink())
    }

    pub(crate) fn copying(mut from: &File, mut to: impl Write) -> io::Result<Self> {
        let (mut sha1, mut sha256) = (Hasher::default(), Hasher::sha256());
        let mut buffer = vec![0; BUFFER];
        let mut size = 0;
        while let count @ 1.. = from.read(&mut buffer)? {
            let chunk = buffer.split_at(count).0;
            sha1.update(chunk);
            sha256.update(chunk);
            to.write_all(chunk)?;
            size += count as u64;
        }
        Ok(Self { size, sha1: sha1.finish(), sha256: sha256.finish() })
    }

    /// A file that was offered with no hash is known by its size alone.
    pub(crate) fn is_of(&self, file: &KeptFile) -> bool {
        let hash = file.hash.as_deref().and_then(FileHash::parse);
        file.size == Some(self.size) && hash.is_none_or(|hash| [self.sha1, self.sha256].contains(&hash))
    }
}
