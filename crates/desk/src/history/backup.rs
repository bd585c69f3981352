//! A backup is a folder: the database, the files that it names, and the head of its trail.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use chrono::Local;
use mcdata_client::private::private_file;
use mcdata_problem::{Code, Problem};
use mcdata_store::{FILE_NAME, Store, trail::Head};

use super::History;
use crate::{
    files::{blocking, destination::in_downloads, lane::CHOSEN_PATHS},
    folder::{self, Folder, PARTIAL, RECEIVED, SENT, Unclaimed},
    problems,
};

/// Written last, so that a folder without it is no backup.
const HEAD: &str = "head.txt";

/// Not `fs::copy`, whose copy of a read-only file could be neither synced nor used as a database.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    let mut original = fs::File::open(from)?;
    let mut copy = private_file().truncate(true).open(to)?;
    io::copy(&mut original, &mut copy)?;
    copy.sync_all()
}

/// What is deleted meanwhile is left out.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    folder::create_private(to)?;
    for entry in fs::read_dir(from).into_iter().flatten().flatten() {
        let copy = if entry.file_type()?.is_dir() { copy_tree } else { copy_file };
        copy(&entry.path(), &to.join(entry.file_name()))
            .or_else(|error| if entry.path().exists() { Err(error) } else { Ok(()) })?;
    }
    Ok(())
}

fn copy_files(from: &Path, to: &Path) -> Result<(), Problem> {
    [RECEIVED, SENT]
        .iter()
        .try_for_each(|name| copy_tree(&from.join(name), &to.join(name)))
        .map_err(|error| problems::disk(to, &error))
}

fn not_a_backup(path: &Path) -> Problem {
    Problem::new(
        Code::BadBackup,
        format!("{} is not a whole backup. Choose a folder that has {FILE_NAME} and {HEAD}.", path.display()),
    )
}

impl History {
    /// Copies the history into a new or empty folder while the desk goes on. With no path, that is made in the
    /// user's downloads.
    pub async fn back_up(&self, path: Option<PathBuf>) -> Result<(PathBuf, Head), Problem> {
        let store = self.0.clone();
        CHOSEN_PATHS
            .run(may_block!(move || {
                let path = path.map_or_else(|| in_downloads("mcdata backup", ""), Ok)?;
                let disk = |error| problems::disk(&path, &error);
                folder::create_private(&path).map_err(disk)?;
                let (to, from) =
                    (path.canonicalize().map_err(disk)?, store.folder().canonicalize().map_err(disk)?);
                if fs::read_dir(&path).map_err(disk)?.next().is_some()
                    || [RECEIVED, SENT].iter().any(|name| to.starts_with(from.join(name)))
                {
                    return Err(Problem::new(
                        Code::BadBackup,
                        format!("{} is in use. Choose a new or empty folder for the backup.", path.display()),
                    ));
                }
                store.copy_to(&path)?;

                copy_files(store.folder(), &path)?;
                let head = Store::open_to_read(&path)?
                    .ok_or_else(|| not_a_backup(&path))?
                    .read_blocking(|db| db.head())?;
                folder::replace(&path.join(HEAD), &format!("{head}\n"))?;
                Ok((std::path::absolute(&path).map_err(disk)?, head))
            }))
            .await
    }
}

/// Refuses a folder that is no backup, or does not answer, before the desk is closed for it.
pub(crate) async fn check_backup(backup: &Path) -> Result<(), Problem> {
    let backup = backup.to_owned();
    CHOSEN_PATHS.run(may_block!(move || head_of(&backup).map(drop))).await
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn head_of(backup: &Path) -> Result<Head, Problem> {
    let text = fs::read_to_string(backup.join(HEAD)).ok().filter(|_| backup.join(FILE_NAME).is_file());
    text.ok_or_else(|| not_a_backup(backup))?.parse()
}

/// Puts a backup in a data folder that nobody is signed in from, once it has verified. The history that was
/// there is set aside, and the folder that has it is returned.
pub async fn restore(backup: &Path, data_dir: &Path) -> Result<Option<PathBuf>, Problem> {
    let (backup, data_dir) = (backup.to_owned(), data_dir.to_owned());
    let (folder, copy, head) = CHOSEN_PATHS.run(may_block!(move || stage(&backup, &data_dir))).await?;
    let adopted = adopt(&copy, head).await;
    copy.close().await;
    adopted?;
    blocking(may_block!(
        move || swap(copy.0.folder(), folder.path()).map_err(|error| cannot_swap(folder.path(), &error))
    ))
    .await
}

/// A copy is checked and upgraded, so that the backup stays as it is, and a failure leaves the desk as it was.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn stage(backup: &Path, data_dir: &Path) -> Result<(Folder, History, Head), Problem> {
    let head = head_of(backup)?;
    let folder = Folder::claim(data_dir).map_err(|unclaimed| match unclaimed {
        Unclaimed::Refused(problem) => problem,
        Unclaimed::Unwritable(error) => problems::disk(data_dir, &error),
    })?;
    let staged = folder.path().join(folder::STAGING).join("restored");
    copy_files(backup, &staged)?;
    copy_file(&backup.join(FILE_NAME), &staged.join(FILE_NAME))
        .map_err(|error| problems::disk(&staged, &error))?;
    Ok((folder, History(Store::open(&staged)?), head))
}

async fn adopt(copy: &History, head: Head) -> Result<(), Problem> {
    if let Some(finding) = copy.verify(Some(head)).await?.findings.first() {
        return Err(Problem::new(
            Code::BadBackup,
            format!("The backup does not verify, so nothing was restored. {}", finding.what),
        ));
    }
    Ok(copy.0.write(|db| db.note_restored()).await?)
}

fn cannot_swap(root: &Path, error: &io::Error) -> Problem {
    let advice =
        "Check that the folder can be written, and close any program that has one of its files open.";
    Problem::new(
        Code::Storage,
        format!("The backup cannot be put in {}: {}. {advice}", root.display(), problems::cause(error)),
    )
}

/// Makes all of the moves or none. Windows refuses to move an open database, or a folder with an open file.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn move_all(moves: &[(PathBuf, PathBuf)]) -> io::Result<()> {
    for (count, (from, to)) in moves.iter().enumerate() {
        if let Err(error) = folder::put_in_place(from, to) {
            // This one too may have been made, with only its sync failing.
            let made = moves.iter().take(count + usize::from(!from.exists()));
            made.rev().for_each(|(from, to)| _ = folder::put_in_place(to, from));
            return Err(error);
        }
    }
    Ok(())
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn swap(staged: &Path, root: &Path) -> io::Result<Option<PathBuf>> {
    let aside = root.join(format!("before-restore {}", Local::now().format("%Y-%m-%d %H%M%S%.3f")));
    let (log, index) = (format!("{FILE_NAME}-wal"), format!("{FILE_NAME}-shm"));
    let (names, had_history) =
        ([FILE_NAME, &log, &index, RECEIVED, SENT, PARTIAL], root.join(FILE_NAME).exists());
    folder::create_private(&aside)?;
    let mut moves = Vec::new();
    for (from, to) in [(root, aside.as_path()), (staged, root)] {
        let present = names.iter().filter(|name| from.join(name).exists());
        moves.extend(present.map(|name| (from.join(name), to.join(name))));
    }
    move_all(&moves).inspect_err(|_| _ = fs::remove_dir(&aside))?;
    // Without a history, only what holds nothing is removed.
    let is_kept = had_history
        || [RECEIVED, SENT, PARTIAL, ""].iter().any(|name| fs::remove_dir(aside.join(name)).is_err());
    Ok(is_kept.then_some(aside))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        ["database", "files"].iter().for_each(|name| fs::write(path(name), name).unwrap());

        let moved = move_all(&[(path("database"), path("aside")), (path("files"), path("missing/files"))]);

        assert!(moved.is_err());
        assert_eq!(["database", "files", "aside"].map(|name| path(name).exists()), [true, true, false]);
    }
}
