//! The part of a download that is on disk, and beside it the ETag of the version that it came from.

use std::{
    io::{self, SeekFrom},
    path::{Path, PathBuf},
};

use tokio::{
    fs::{self, File},
    io::{AsyncReadExt, AsyncSeekExt, AsyncWriteExt},
};

use crate::transfer::{BUFFER, Expected, Hasher, TransferError};

fn etag_path(path: &Path) -> PathBuf {
    path.with_added_extension("etag")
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
    remove_if_there(path).await
}

pub(super) struct Partial {
    path: PathBuf,
    file: File,
    length: u64,
    etag: Option<String>,
    expected: Expected,
    /// Has seen exactly the first `length` octets.
    hasher: Option<Hasher>,
}

impl Partial {
    pub(super) async fn open(path: &Path, expected: Expected) -> io::Result<Self> {
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path).await?;
        let kept = fs::read_to_string(etag_path(path)).await.ok();
        let etag = kept.filter(|etag| etag.parse::<headers::ETag>().is_ok());
        let usable = if etag.is_some() { file.metadata().await?.len() } else { 0 };
        let mut partial = Self { path: path.to_owned(), file, length: 0, etag, expected, hasher: None };
        partial.keep_first(usable).await?;
        Ok(partial)
    }

    pub(super) fn length(&self) -> u64 {
        self.length
    }

    /// The validator to resume with. Without one, more octets might come from another version of the file.
    pub(super) fn resumable(&self) -> Option<&str> {
        self.etag.as_deref().filter(|_| self.length > 0)
    }

    /// Starts again from nothing. The old octets are gone before the new ETag can vouch for them.
    pub(super) async fn restart(&mut self, etag: Option<&str>) -> io::Result<()> {
        if self.length > 0 {
            self.keep_first(0).await?;
            self.file.sync_data().await?;
        }
        self.etag = etag.map(str::to_owned);
        match etag {
            Some(etag) => fs::write(etag_path(&self.path), etag).await,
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

    pub(super) async fn append(&mut self, octets: &[u8]) -> io::Result<()> {
        self.file.write_all(octets).await?;
        if let Some(hasher) = &mut self.hasher {
            hasher.update(octets);
        }
        self.length += octets.len() as u64;
        Ok(())
    }

    pub(super) fn verify(&self) -> Result<(), TransferError> {
        self.expected.verify(self.length, self.hasher.clone())
    }

    /// Waits for writes that are still under way, and reports one that failed.
    pub(super) async fn flush(&mut self) -> io::Result<()> {
        self.file.flush().await
    }

    pub(super) async fn finish(mut self) -> io::Result<u64> {
        self.flush().await?;
        self.file.sync_all().await?;
        remove_if_there(&etag_path(&self.path)).await?;
        Ok(self.length)
    }
}
