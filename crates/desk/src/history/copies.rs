//! The received and sent files, as a backup or a restore has copied them.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{self, ErrorKind},
    path::Path,
};

use mcdata_client::private::private_file;
use mcdata_problem::{Code, Problem};
use mcdata_store::{KeptFile, Store, sync};

use crate::{
    files::fingerprint::Fingerprint,
    folder::{self, RECEIVED, SENT},
    plain_line, problems,
};

const MOST_NAMED: usize = 3;

/// Each file's SHA-256, by its path.
pub(super) type Manifest = BTreeMap<String, String>;

/// By their paths in the folder, with `/` between the parts.
#[derive(Default)]
pub(super) struct Copies(BTreeMap<String, Fingerprint>);

/// Copies, syncs, and reads the copy back. Not `fs::copy`, whose copy of a read-only file could be neither synced nor used
/// as a database.
pub(super) fn copy_file(from: &Path, to: &Path) -> io::Result<Fingerprint> {
    let (original, copy) = (File::open(from)?, private_file().truncate(true).open(to)?);
    let written = Fingerprint::copying(&original, &copy)?;
    sync(&copy)?;
    if Fingerprint::of(to)? == written {
        Ok(written)
    } else {
        Err(io::Error::other("the copy differs from its original"))
    }
}

pub(super) fn cannot_copy(from: &Path, to: &Path, error: &io::Error) -> Problem {
    let sentence = format!(
        "{} cannot be copied to {}: {}. Check that the one can be read, and that the other can be written and has space.",
        from.display(),
        to.display(),
        problems::cause(error)
    );
    Problem::new(Code::Storage, sentence)
}

/// The first few, and how many more.
fn list(paths: &[&String]) -> Option<String> {
    let named: Vec<_> = paths.iter().take(MOST_NAMED).map(|path| plain_line(path)).collect();
    let more = paths.len().saturating_sub(MOST_NAMED);
    let more = if more > 0 { format!(", and {more} more") } else { String::new() };
    (!paths.is_empty()).then(|| named.join(", ") + &more)
}

impl Copies {
    pub(super) fn make(from: &Path, to: &Path) -> Result<Self, Problem> {
        let mut copies = Self::default();
        for name in [RECEIVED, SENT] {
            copies.add(name.to_owned(), &from.join(name), &to.join(name))?;
        }
        Ok(copies)
    }

    /// What is deleted meanwhile is left out. Any other failure is one of the whole copy.
    fn add(&mut self, path: String, from: &Path, to: &Path) -> Result<(), Problem> {
        let failed = |error| cannot_copy(from, to, &error);
        let is_gone =
            |error: &io::Error| error.kind() == ErrorKind::NotFound && matches!(fs::exists(from), Ok(false));
        let mut copy = || {
            let kind = fs::metadata(from)?;
            if kind.is_file() {
                self.0.insert(path.clone(), copy_file(from, to)?);
            } else if kind.is_dir() {
                folder::create_private(to)?;
                return fs::read_dir(from)?
                    .map(|entry| Ok(entry?.file_name()))
                    .collect::<io::Result<Vec<_>>>()
                    .map(Some);
            }
            Ok(None)
        };
        let Some(names) =
            copy().or_else(|error| if is_gone(&error) { Ok(None) } else { Err(failed(error)) })?
        else {
            return Ok(());
        };
        for name in names {
            self.add(format!("{path}/{}", name.to_string_lossy()), &from.join(&name), &to.join(&name))?;
        }
        folder::sync_folder(to).map_err(failed)
    }

    pub(super) fn manifest(&self) -> Manifest {
        self.0.iter().map(|(path, it)| (path.clone(), it.sha256.to_string())).collect()
    }

    /// Names the files of a manifest that are missing or changed.
    pub(super) fn departures_from(&self, manifest: &Manifest) -> Option<String> {
        let own = self.manifest();
        list(&manifest.keys().filter(|&path| own.get(path) != manifest.get(path)).collect::<Vec<_>>())
    }

    /// A warning of the files that a history names, and that are missing or changed.
    pub(super) fn lacking_from(&self, history: &Store) -> Result<Option<Problem>, Problem> {
        let files = history.read_blocking(|db| db.kept_files())?;
        let is_there =
            |file: &KeptFile, path| self.0.get(path).is_some_and(|it: &Fingerprint| it.is_of(file));
        let paths: Vec<_> = files
            .iter()
            .filter_map(|file| file.path.as_ref().filter(|&path| !is_there(file, path)))
            .collect();
        Ok(list(&paths).map(|names| {
            let sentence = format!("Some files that the history names are missing from the backup, or have changed since they were stored: {names}.");
            Problem::new(Code::FilesLacking, sentence)
        }))
    }
}
