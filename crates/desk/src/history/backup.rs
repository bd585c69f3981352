//! A backup is a folder: the database, its files, a list of their hashes, and the head of its trail.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs,
    path::{Path, PathBuf},
};

use mcdata_problem::{Code, Problem};
use mcdata_store::{FILE_NAME, Store, trail::Head};

use super::{History, copies::Copies};
use crate::{
    files::{destination::in_downloads, lane::CHOSEN_PATHS},
    folder::{self, RECEIVED, SENT},
    problems,
};

/// Written last, so that a folder without it is no backup.
pub(super) const HEAD: &str = "head.txt";
pub(super) const MANIFEST: &str = "files.json";

/// One that has been read back, and that a restore would take.
#[derive(Debug)]
pub struct Backup {
    pub path: PathBuf,
    pub head: Head,
    /// Of files that had been moved or changed in the data folder.
    pub warning: Option<Problem>,
}

impl History {
    /// Copies the history into a new or empty folder while the desk goes on. With no path, that is made in the
    /// user's downloads.
    pub async fn back_up(&self, path: Option<PathBuf>) -> Result<Backup, Problem> {
        let store = self.0.clone();
        CHOSEN_PATHS
            .run(move || {
                let path =
                    claim(&path.map_or_else(|| in_downloads("mcdata backup", ""), Ok)?, store.folder())?;
                write(&store, &path).inspect_err(|problem| {
                    // What could be copied of a damaged history may be all that is saved of it.
                    if problem.code != Code::DamagedDatabase {
                        clear(&path);
                    }
                })
            })
            .await
    }
}

/// Gives the whole path of a folder that is now this backup's alone.
fn claim(path: &Path, data_dir: &Path) -> Result<PathBuf, Problem> {
    let disk = |error| problems::disk(path, &error);
    folder::create_private(path).map_err(disk)?;
    let (to, from) = (path.canonicalize().map_err(disk)?, data_dir.canonicalize().map_err(disk)?);
    let refuse =
        |why| Err(Problem::new(Code::BadBackup, format!("{} {why} for the backup.", path.display())));
    if fs::read_dir(path).map_err(disk)?.next().transpose().map_err(disk)?.is_some() {
        return refuse("is in use. Choose a new or empty folder");
    } else if [RECEIVED, SENT].iter().any(|name| to.starts_with(from.join(name))) {
        return refuse("is among the files to be copied. Choose a folder elsewhere");
    }
    to.parent().map_or(Ok(()), folder::sync_folder).map_err(disk)?;
    fs::File::create_new(path.join(MANIFEST)).map_err(disk)?;
    std::path::absolute(path).map_err(disk)
}

fn write(store: &Store, path: &Path) -> Result<Backup, Problem> {
    let failed = |error: mcdata_store::Error| match error.is_damage() {
        true => error.into(),
        false => Problem::new(
            Code::Storage,
            format!(
                "The database cannot be copied to {}: {error}. Check that the disk has space and can be written.",
                path.display()
            ),
        ),
    };
    store.copy_to(path).map_err(failed)?;
    let copies = Copies::make(store.folder(), path)?;
    let copy =
        Store::open_to_read(path).and_then(|it| it.ok_or(mcdata_store::Error::Closed)).map_err(failed)?;
    let found = copy.verify(None).map_err(failed)?;
    if let Some(finding) = found.findings.first() {
        let sentence = format!(
            "The history does not verify, so no backup was made that can be restored. {} What was copied is in {}, where it can be reviewed. Keep your earlier backups.",
            finding.what,
            path.display()
        );
        return Err(Problem::new(Code::DamagedDatabase, sentence));
    }
    let (head, warning) = (found.head.unwrap_or_default(), copies.lacking_from(&copy)?);
    folder::replace(&path.join(MANIFEST), &format!("{:#}\n", serde_json::json!(copies.manifest())))?;
    folder::replace(&path.join(HEAD), &format!("{head}\n"))?;
    Ok(Backup { path: path.to_owned(), head, warning })
}

/// So that the same folder can be tried again.
fn clear(path: &Path) {
    for name in [HEAD, MANIFEST, FILE_NAME] {
        _ = fs::remove_file(path.join(name));
        _ = fs::remove_file(path.join(name).with_added_extension("new"));
    }
    [RECEIVED, SENT].iter().for_each(|name| _ = fs::remove_dir_all(path.join(name)));
}
