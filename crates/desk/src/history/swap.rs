//! Puts another history in a data folder, all or nothing.
//!
//! That takes many renames, so the new history first moves into `incoming` by one. From then on it is decided: whoever
//! next claims the folder finishes it. The new database moves last, so while it is in `incoming` there is more to do.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use chrono::Local;
use mcdata_problem::{Code, Problem};
use mcdata_store::{FILE_NAME, INDEX_NAME, LOG_NAME};

use super::last_head::LAST_HEAD;
use crate::{
    folder::{self, Folder, PARTIAL, RECEIVED, SENT},
    problems,
};

/// It is cleared away, so its name must be one that no user would give to a folder.
const INCOMING: &str = "mcdata.incoming";
/// In there, it names the folder for the old history.
const ASIDE: &str = "aside.txt";

/// Gives the folder that has the old history, if there was one. Its name starts with `label`.
pub(crate) fn swap(folder: &Folder, staged: &Path, label: &str) -> Result<Option<PathBuf>, Problem> {
    let (root, incoming) = (folder.path(), folder.path().join(INCOMING));
    let name = format!("{label} {}", Local::now().format("%Y-%m-%d %H%M%S%.3f"));
    let aside = root.join(&name);
    let prepare = || {
        // The log would stay behind, with a part of the history.
        if fs::exists(staged.join(LOG_NAME))? {
            return Err(io::Error::other("the new database could not be closed"));
        }
        [RECEIVED, SENT, PARTIAL].iter().try_for_each(|name| folder::create_private(&staged.join(name)))?;
        folder::create_private(&aside)
    };
    folder::replace(&staged.join(ASIDE), &name)?;
    match prepare().and_then(|()| folder::put_in_place(staged, &incoming)).and_then(|()| finish(root)) {
        Ok(()) => Ok(Some(aside).filter(|aside| !remove_if_empty(aside))),
        Err(error) => {
            // Only if every move has been undone can it be called off.
            if fs::remove_dir(&aside).is_ok() && fs::remove_file(incoming.join(FILE_NAME)).is_ok() {
                _ = fs::remove_dir_all(&incoming);
            }
            let is_unchanged = !is_unfinished(root) && !aside.join(FILE_NAME).exists();
            let outcome = if is_unchanged { "Nothing was changed." } else { "The next start finishes it." };
            let sentence = format!(
                "The history in {} cannot be replaced: {}. {outcome} Check that the folder can be written, and close any program that has one of its files open.",
                root.display(),
                problems::cause(&error)
            );
            Err(Problem::new(Code::Storage, sentence))
        }
    }
}

pub(crate) fn is_unfinished(root: &Path) -> bool {
    root.join(INCOMING).join(FILE_NAME).exists()
}

/// Makes the moves that are left, or none. Windows refuses to move an open database, or a folder with an open file.
pub(crate) fn finish(root: &Path) -> io::Result<()> {
    let incoming = root.join(INCOMING);
    if fs::exists(incoming.join(FILE_NAME))? {
        let aside = root.join(fs::read_to_string(incoming.join(ASIDE))?);
        let step = |name, from: &Path, to: &Path| (from.join(name), to.join(name));
        let mut moves =
            Vec::from([FILE_NAME, LOG_NAME, INDEX_NAME, LAST_HEAD].map(|name| step(name, root, &aside)));
        for name in [RECEIVED, SENT, PARTIAL] {
            // Otherwise the one in the root is the new one.
            if fs::exists(incoming.join(name))? {
                moves.extend([step(name, root, &aside), step(name, &incoming, root)]);
            }
        }
        moves.push(step(FILE_NAME, &incoming, root));
        folder::create_private(&aside)?;
        move_all(&moves)?;
    }
    _ = fs::remove_dir_all(incoming);
    Ok(())
}

/// What is not there is passed over. After a failure the moves are undone, from the last and as far as they can be.
fn move_all(moves: &[(PathBuf, PathBuf)]) -> io::Result<()> {
    let mut made = Vec::new();
    let moved = moves.iter().try_for_each(|(from, to)| {
        if fs::exists(from)? {
            fs::rename(from, to)?;
            made.push((from, to));
            to.parent().map_or(Ok(()), folder::sync_folder)?;
        }
        Ok(())
    });
    moved.inspect_err(|_| _ = made.iter().rev().try_for_each(|(from, to)| folder::put_in_place(to, from)))
}

/// A folder that never had a history leaves only empty folders.
fn remove_if_empty(aside: &Path) -> bool {
    if !aside.join(FILE_NAME).exists() {
        [RECEIVED, SENT, PARTIAL].iter().for_each(|name| _ = fs::remove_dir(aside.join(name)));
    }
    fs::remove_dir(aside).is_ok()
}
