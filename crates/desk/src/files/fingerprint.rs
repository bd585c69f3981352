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
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    pub(crate) size: u64,
    pub(crate) sha1: FileHash,
    pub(crate) sha256: FileHash,
}

impl Fingerprint {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        Self::copying(&File::open(path)?, io::sink())
    }

    pub(crate) fn copying(from: impl Read, mut to: impl Write) -> io::Result<Self> {
        Self::reading(from, |error| error, |chunk, _| to.write_all(chunk))
    }

    /// `take` is given each chunk, and the size so far.
    pub(crate) fn reading<E>(
        mut from: impl Read,
        unreadable: impl Fn(io::Error) -> E,
        mut take: impl FnMut(&[u8], u64) -> Result<(), E>,
    ) -> Result<Self, E> {
        let (mut sha1, mut sha256) = (Hasher::default(), Hasher::sha256());
        let mut buffer = vec![0; BUFFER];
        let mut size = 0;
        while let count @ 1.. = from.read(&mut buffer).map_err(&unreadable)? {
            let chunk = buffer.split_at(count).0;
            sha1.update(chunk);
            sha256.update(chunk);
            size += count as u64;
            take(chunk, size)?;
        }
        Ok(Self { size, sha1: sha1.finish(), sha256: sha256.finish() })
    }

    /// As `sha256sum` prints it.
    pub(crate) fn sha256_hex(&self) -> String {
        hex::encode(self.sha256.digest())
    }

    pub(crate) fn is_of(&self, file: &KeptFile) -> bool {
        self.is_as_offered(file.size, file.hash.as_deref())
    }

    /// A file that was offered with no hash is known by its size alone.
    pub(crate) fn is_as_offered(&self, size: Option<u64>, hash: Option<&str>) -> bool {
        size == Some(self.size)
            && hash.and_then(FileHash::parse).is_none_or(|it| [self.sha1, self.sha256].contains(&it))
    }
}
