//! A ZIP file that ends with a signed list of its files' hashes.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, Read, Seek, Write},
    path::Path,
};

use mcdata_problem::{Code, Problem};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::key::SigningKey;
use crate::{files::fingerprint::Fingerprint, problems};

/// As `sha256sum` writes and checks it.
pub(super) const LIST: &str = "SHA256SUMS";
pub(super) const SIGNATURE: &str = "SHA256SUMS.sig";
pub(super) const PUBLIC_KEY: &str = "key.pem";

/// Near enough to 4 GiB to need the format's extension, which older programs do not read.
const LARGE: u64 = 0xF000_0000;

pub(super) struct Package<'a> {
    zip: ZipWriter<File>,
    /// Where it is being written.
    folder: &'a Path,
    hashes: BTreeMap<String, String>,
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
impl<'a> Package<'a> {
    pub(super) fn new(file: File, folder: &'a Path) -> Self {
        Self { zip: ZipWriter::new(file), folder, hashes: BTreeMap::new() }
    }

    fn disk(&self) -> impl Fn(io::Error) -> Problem + use<'a> {
        let folder = self.folder;
        move |error| problems::disk(folder, &error)
    }

    fn put(
        &mut self,
        name: &str,
        content: impl Read,
        size: u64,
        method: CompressionMethod,
    ) -> io::Result<Fingerprint> {
        self.zip.start_file(
            name,
            SimpleFileOptions::default().compression_method(method).large_file(size >= LARGE),
        )?;
        let fingerprint = Fingerprint::copying(content, &mut self.zip)?;
        self.hashes.insert(name.to_owned(), fingerprint.sha256_hex());
        Ok(fingerprint)
    }

    pub(super) fn add(&mut self, name: &str, content: &[u8]) -> Result<(), Problem> {
        self.put(name, content, 0, CompressionMethod::Deflated).map(drop).map_err(self.disk())
    }

    /// `write` is given a temporary file, and the folder that it is in.
    pub(super) fn add_written<T>(
        &mut self,
        name: &str,
        write: impl FnOnce(File, &Path) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let disk = self.disk();
        let mut file = tempfile::tempfile_in(self.folder).map_err(&disk)?;
        let value = write(file.try_clone().map_err(&disk)?, self.folder)?;
        let size = file.stream_position().and_then(|size| file.rewind().map(|()| size)).map_err(&disk)?;
        self.put(name, file, size, CompressionMethod::Deflated).map(|_| value).map_err(disk)
    }

    /// Once for each name. Most files are compressed already.
    pub(super) fn add_copy(&mut self, name: &str, path: &Path, known: &Fingerprint) -> Result<(), Problem> {
        if self.hashes.contains_key(name) {
            return Ok(());
        }
        let copied =
            File::open(path).and_then(|file| self.put(name, file, known.size, CompressionMethod::Stored));
        let changed = || {
            Problem::new(
                Code::FileChanged,
                format!("{} changed while it was being read. Try again.", path.display()),
            )
        };
        (copied.map_err(self.disk())? == *known).then_some(()).ok_or_else(changed)
    }

    pub(super) fn sign(mut self, key: &SigningKey) -> Result<(), Problem> {
        self.add(PUBLIC_KEY, key.public_pem().as_bytes())?;
        let list: String = self.hashes.iter().map(|(name, hash)| format!("{hash}  {name}\n")).collect();
        self.add(LIST, list.as_bytes())?;
        self.add(SIGNATURE, key.sign(list.as_bytes()).as_ref())?;
        let disk = self.disk();
        let mut file = self.zip.finish().map_err(|error| disk(error.into()))?;
        file.flush().and_then(|()| mcdata_store::sync(&file)).map_err(disk)
    }
}
