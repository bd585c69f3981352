//! The part of a download that is on disk, and beside it a note of the version that it came from.

use std::{
    io::{self, SeekFrom, Write},
    mem::take,
    path::{Path, PathBuf},
};

use flate2::write::MultiGzDecoder;
use tokio::{
    fs::{self, File},
    io::{AsyncReadExt, AsyncSeekExt, AsyncWriteExt},
};

use super::version::{Coding, Version};
use crate::transfer::{BUFFER, Expected, Hasher, TransferError};

/// So little is unpacked at a time, since it can grow a thousandfold.
const PACKED_PIECE: usize = 4 << 10;
const DAMAGED: TransferError = TransferError::BadAnswer("the server sent it compressed, and damaged");

fn packed_path(path: &Path) -> PathBuf {
    path.with_added_extension("packed")
}

fn etag_path(path: &Path) -> PathBuf {
    path.with_added_extension("etag")
}

/// Where a protected file is while it is decrypted in its own place, so that nothing takes it for a download to resume.
pub fn opening_path(path: &Path) -> PathBuf {
    path.with_added_extension("opening")
}

async fn remove_if_there(path: &Path) -> io::Result<()> {
    match fs::remove_file(path).await {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    }
}

/// Removes whatever an unfinished download left at `path`.
pub async fn discard_partial(path: &Path) -> io::Result<()> {
    remove_if_there(&etag_path(path)).await?;
    remove_if_there(&packed_path(path)).await?;
    remove_if_there(&opening_path(path)).await?;
    remove_if_there(path).await
}

pub(super) struct Partial {
    path: PathBuf,
    file: File,
    length: u64,
    /// Absent if the octets are not known to be the start of any.
    version: Option<Version>,
    expected: Expected,
    /// Has seen exactly the first `length` octets.
    hasher: Option<Hasher>,
}

impl Partial {
    pub(super) async fn open(path: &Path, expected: Expected) -> io::Result<Self> {
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path).await?;
        let version = fs::read_to_string(etag_path(path)).await.ok().and_then(|it| Version::read(&it));
        let length = file.metadata().await?.len();
        let mut partial = Self { path: path.to_owned(), file, length, version, expected, hasher: None };
        let usable = if partial.resumable().is_some() { length } else { 0 };
        partial.keep_first(usable).await?;
        Ok(partial)
    }

    pub(super) fn length(&self) -> u64 {
        self.length
    }

    /// More octets might come from another version of the file, so it takes a validator, or a hash that would show that.
    pub(super) fn resumable(&self) -> Option<&Version> {
        let is_safe = |it: &&Version| it.validator.is_some() || self.expected.hash.is_some();
        self.version.as_ref().filter(is_safe).filter(|_| self.length > 0)
    }

    pub(super) fn coding(&self) -> Coding {
        self.version.as_ref().map_or(Coding::Identity, |it| it.coding)
    }

    /// Checks a length that the octets are known to reach. What does not compress grows when it is packed, by up to a
    /// bit for each octet with the quickest packers.
    pub(super) fn admit(&self, length: u64) -> Result<(), TransferError> {
        let growth = if self.coding() == Coding::Identity { 0 } else { length / 8 + 1024 };
        self.expected.admit(length.saturating_sub(growth))
    }

    /// Starts again from nothing. The old octets are gone before the new version can vouch for them.
    pub(super) async fn restart(&mut self, version: Option<Version>) -> io::Result<()> {
        if self.length > 0 {
            self.keep_first(0).await?;
            self.file.sync_data().await?;
        }
        self.version = version;
        match &self.version {
            Some(version) => fs::write(etag_path(&self.path), version.to_string()).await,
            None => remove_if_there(&etag_path(&self.path)).await,
        }
    }

    pub(super) async fn keep_first(&mut self, length: u64) -> io::Result<()> {
        self.file.flush().await?;
        self.file.set_len(length).await?;
        self.hasher = self.expected.hasher();
        if let Some(hasher) = self.hasher.as_mut().filter(|_| length > 0) {
            self.file.rewind().await?;
            let mut buffer = Vec::with_capacity(BUFFER);
            while self.file.read_buf(&mut buffer).await? > 0 {
                hasher.update(&buffer);
                buffer.clear();
            }
        }
        self.length = self.file.seek(SeekFrom::Start(length)).await?;
        Ok(())
    }

    pub(super) async fn append(&mut self, octets: &[u8]) -> Result<(), TransferError> {
        self.admit(self.length + octets.len() as u64)?;
        self.file.write_all(octets).await?;
        if let Some(hasher) = &mut self.hasher {
            hasher.update(octets);
        }
        self.length += octets.len() as u64;
        Ok(())
    }

    /// Undoes the coding of what has all come, and checks it. An archive that is only labelled as packed stays as it is.
    pub(super) async fn verify(&mut self) -> Result<(), TransferError> {
        let verdict = |it: &Self| it.expected.verify(it.length, it.hasher.clone());
        let is_described = self.expected.size.is_some() || self.expected.hash.is_some();
        match self.coding() {
            Coding::Identity => verdict(self),
            _ if is_described && verdict(self).is_ok() => self.expected.admit(self.length),
            Coding::Gzip => self.unpack().await.and_then(|()| verdict(self)),
            Coding::Unreadable => {
                Err(TransferError::BadAnswer("the server sent it compressed, and not by gzip"))
            }
        }
    }

    async fn unpack(&mut self) -> Result<(), TransferError> {
        let aside = packed_path(&self.path);
        remove_if_there(&etag_path(&self.path)).await?;
        fs::rename(&self.path, &aside).await?;
        *self = Self::open(&self.path, self.expected).await?;
        let (mut packed, mut buffer) = (File::open(&aside).await?, Vec::with_capacity(BUFFER));
        let mut decoder = MultiGzDecoder::new(Vec::new());
        while packed.read_buf(&mut buffer).await? > 0 {
            for piece in buffer.chunks(PACKED_PIECE) {
                decoder.write_all(piece).map_err(|_| DAMAGED)?;
                self.append(&take(decoder.get_mut())).await?;
            }
            buffer.clear();
        }
        self.append(&decoder.finish().map_err(|_| DAMAGED)?).await
    }

    /// Waits for writes that are still under way, and reports one that failed.
    pub(super) async fn flush(&mut self) -> io::Result<()> {
        self.file.flush().await
    }

    pub(super) async fn finish(mut self) -> io::Result<u64> {
        self.flush().await?;
        self.file.sync_all().await?;
        remove_if_there(&etag_path(&self.path)).await?;
        remove_if_there(&packed_path(&self.path)).await?;
        Ok(self.length)
    }
}
