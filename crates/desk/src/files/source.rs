//! A file that the user wants to send.
//!
//! It is copied into the data folder before anything else, so that what was hashed is what goes out, even
//! after a restart or a change to the original.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::Path,
    time::SystemTime,
};

use mcdata_client::Meter;
use mcdata_problem::{Code, Problem};

use super::fingerprint::Fingerprint;
use crate::{LocalFile, problems};

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Problem {
    let path = path.display();
    if error.kind() == io::ErrorKind::NotFound {
        return Problem::new(Code::FileNotFound, format!("There is no file {path}. Check its name."));
    }
    let sentence =
        format!("The file {path} cannot be read: {}. Check that you may open it.", problems::cause(error));
    Problem::new(Code::FileUnreadable, sentence)
}

impl LocalFile {
    /// Checks that a path is an ordinary file that can be read.
    pub fn inspect(path: &Path) -> Result<Self, Problem> {
        let metadata = fs::metadata(path).map_err(|error| unreadable(path, &error))?;
        if !metadata.is_file() {
            let advice = "Choose a single file; to send a folder, zip it first.";
            return Err(Problem::new(Code::NotAFile, format!("{} is not a file. {advice}", path.display())));
        }
        File::open(path).map_err(|error| unreadable(path, &error))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { path: path.to_owned(), name, size: metadata.len() })
    }
}

/// Copies and syncs the file, and gives its hashes. The caller removes `to` after a failure.
pub(crate) fn copy(source: &LocalFile, to: &Path, meter: &Meter) -> Result<Fingerprint, Problem> {
    let reading = |error| unreadable(&source.path, &error);
    let writing = |error| problems::disk(to.parent().unwrap_or(to), &error);
    let modified = |file: &File| -> Option<SystemTime> { file.metadata().ok()?.modified().ok() };

    let original = File::open(&source.path).map_err(reading)?;
    let modified_before = modified(&original);
    let mut copy = File::create(to).map_err(writing)?;
    // One octet more than expected is enough to show that the file has grown.
    let limited = (&original).take(source.size + 1);
    let copied = Fingerprint::reading(limited, reading, |chunk, size| {
        copy.write_all(chunk).map(|()| meter.set(size)).map_err(writing)
    })?;
    if copied.size != source.size || modified(&original) != modified_before {
        let advice = "Nothing was sent. Wait until it has been written, then send it again.";
        let sentence = format!("{} changed while it was being read. {advice}", source.name);
        return Err(Problem::new(Code::FileChanged, sentence));
    }
    copy.sync_all().map_err(writing)?;
    Ok(copied)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_that_grows_or_shrinks_is_not_sent() {
        let folder = tempfile::tempdir().unwrap();
        let (path, to) = (folder.path().join("log.txt"), folder.path().join("copy"));
        fs::write(&path, "abc").unwrap();
        let source = LocalFile::inspect(&path).unwrap();
        let copied = copy(&source, &to, &Meter::default()).unwrap();
        assert_eq!(
            Some(copied.sha1),
            mcdata_wire::FileHash::parse("sha-1:a9993e364706816aba3e25717850c26c9cd0d89d")
        );
        assert_eq!(copied.sha256_hex(), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");

        for content in ["abcd", "ab"] {
            fs::write(&path, content).unwrap();
            assert_eq!(copy(&source, &to, &Meter::default()).unwrap_err().code, Code::FileChanged);
        }
    }
}
