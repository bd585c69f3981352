//! Restores a backup. A copy of it is checked and upgraded first, so that a refusal leaves all as it was.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use chrono::Utc;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Error, FILE_NAME, Store, trail::Head};
use tempfile::TempDir;

use super::{
    backup::{HEAD, MANIFEST},
    copies::{Copies, Manifest, cannot_copy, copy_file},
    last_head::holds_real_history,
    swap::swap,
};
use crate::{
    desk::bring_to_rest,
    files::{blocking, lane::CHOSEN_PATHS},
    folder::{self, Folder, STAGING},
    problems,
};

#[derive(Debug)]
pub struct Restored {
    /// The folder that has the history from before, if there was one.
    pub set_aside: Option<PathBuf>,
    /// Of files that the backup lacks.
    pub warning: Option<Problem>,
}

/// A checked copy of a backup, in the data folder. It goes when it is dropped.
pub(crate) struct Staged {
    folder: TempDir,
    warning: Option<Problem>,
}

/// Puts a backup in a data folder that nobody is signed in from.
pub async fn restore(backup: &Path, data_dir: &Path) -> Result<Restored, Problem> {
    let (source, root) = (backup.to_owned(), data_dir.to_owned());
    let (folder, is_real) = CHOSEN_PATHS
        .run(move || {
            head_of(&source)?;
            let folder = Folder::claim(&root).map_err(|it| it.of(&root))?;
            Ok((folder, holds_real_history(&root)))
        })
        .await?;
    Staged::new(backup, folder.path(), is_real.then_some(false)).await?.put_in(folder).await
}

fn head_of(backup: &Path) -> Result<Head, Problem> {
    let text = fs::read_to_string(backup.join(HEAD)).ok().filter(|_| backup.join(FILE_NAME).is_file());
    text.and_then(|text| text.parse().ok()).ok_or_else(|| {
        let sentence = format!(
            "{} is not a whole backup. Choose a folder that has {FILE_NAME} and {HEAD}, which only a backup that ended well has.",
            backup.display()
        );
        Problem::new(Code::BadBackup, sentence)
    })
}

fn refusal(why: &str) -> Problem {
    Problem::new(Code::BadBackup, format!("The backup cannot be used, so nothing was restored. {why}"))
}

/// An error of the copy is not one of the desk's own database.
fn unusable(error: Error) -> Problem {
    match error {
        Error::Newer => error.into(),
        _ if error.may_pass() => error.into(),
        _ => refusal(&format!("Its database cannot be read: {error}.")),
    }
}

/// Backups of the first release have none.
fn manifest_of(backup: &Path) -> Result<Manifest, Problem> {
    match fs::read(backup.join(MANIFEST)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Manifest::new()),
        read => read.and_then(|it| Ok(serde_json::from_slice(&it)?)).map_err(|error| {
            refusal(&format!("Its {MANIFEST} cannot be read: {}.", problems::cause(&error)))
        }),
    }
}

impl Staged {
    /// A desk may be running in `root` meanwhile. `is_practice` is the kind of history that belongs there, if only one does.
    pub(crate) async fn new(backup: &Path, root: &Path, is_practice: Option<bool>) -> Result<Self, Problem> {
        let (backup, staging) = (backup.to_owned(), root.join(STAGING));
        let (staged, copy) = CHOSEN_PATHS.run(move || Self::check(&backup, &staging, is_practice)).await?;
        let adopted = copy.write(|db| bring_to_rest(db, Utc::now()).and_then(|()| db.note_restored())).await;
        copy.close().await;
        adopted.map(|()| staged).map_err(unusable)
    }

    fn check(backup: &Path, staging: &Path, is_practice: Option<bool>) -> Result<(Self, Store), Problem> {
        let (head, manifest) = (head_of(backup)?, manifest_of(backup)?);
        let folder = folder::create_private(staging).and_then(|()| TempDir::new_in(staging));
        let folder = folder.map_err(|error| problems::disk(staging, &error))?;
        let (from, to) = (backup.join(FILE_NAME), folder.path().join(FILE_NAME));
        copy_file(&from, &to).map_err(|error| cannot_copy(&from, staging, &error))?;
        let copy = Store::open(folder.path()).map_err(unusable)?;
        if let Some(finding) = copy.verify(Some(head)).map_err(unusable)?.findings.first() {
            return Err(refusal(&finding.what));
        }
        match (copy.read_blocking(|db| db.is_simulation())?, is_practice) {
            (Some(true), Some(false)) => {
                return Err(refusal("It is of practice on a lab, and this desk's history is real."));
            }
            (Some(false), Some(true)) => {
                return Err(refusal("It is real history, and this desk works on a lab."));
            }
            _ => {}
        }
        let copies = Copies::make(backup, folder.path())?;
        if let Some(names) = copies.departures_from(&manifest) {
            return Err(refusal(&format!(
                "These files are missing or damaged: {names}. Copy the backup again or, to restore them as they are, delete its {MANIFEST}."
            )));
        }
        Ok((Self { warning: copies.lacking_from(&copy)?, folder }, copy))
    }

    pub(crate) async fn put_in(self, folder: Folder) -> Result<Restored, Problem> {
        blocking(move || {
            Ok(Restored {
                set_aside: swap(&folder, self.folder.path(), "before-restore")?,
                warning: self.warning,
            })
        })
        .await
    }
}
