//! The data folder: what goes where, who may write there, and how a file is put in place for good.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use mcdata_client::private::private_file;
use mcdata_problem::{Code, Problem};
use mcdata_store::{ItemKey, sync};

use crate::{
    history::{last_head::holds_real_history, swap},
    logging, problems,
};

pub(crate) use mcdata_client::private::create_private;

/// Received files.
pub(crate) const RECEIVED: &str = "files";
/// A copy of each file sent, in a folder named by its Message ID.
pub(crate) const SENT: &str = "sent";
/// Downloads that can be resumed.
pub(crate) const PARTIAL: &str = "partial";
/// Copies of the network's documents.
pub(crate) const CONFIGURATION: &str = "configuration";
/// The rotating log.
pub(crate) const LOGS: &str = "logs";
/// Files on their way into the outbox. Each start removes those that no draft names.
pub(crate) const STAGING: &str = "staging";

/// Where an item's download is until it is whole.
pub(crate) fn partial_path(root: &Path, key: ItemKey) -> PathBuf {
    root.join(PARTIAL).join(key.to_string())
}

/// Where data goes unless the user says otherwise.
pub fn default_data_dir() -> Result<PathBuf, Problem> {
    let sentence = "This account has no folder for program data. Give one with --data-dir.";
    let missing = || Problem::new(Code::NoDataFolder, sentence);
    Ok(dirs::data_local_dir().ok_or_else(missing)?.join("mcdata-console"))
}

/// A data folder that this process alone may sign in from.
pub(crate) struct Folder {
    path: PathBuf,
    /// Absent if the folder cannot be written, and then nothing may be.
    lock: Option<File>,
    /// The last sign of life of the desk that had it before.
    pub(crate) was_alive_at: Option<SystemTime>,
}

/// Why a folder was not claimed.
#[derive(derive_more::From)]
pub(crate) enum Unclaimed {
    /// It is not this console's to use.
    Refused(Problem),
    #[from]
    Unwritable(io::Error),
}

impl Unclaimed {
    pub(crate) fn of(self, path: &Path) -> Problem {
        match self {
            Self::Refused(problem) => problem,
            Self::Unwritable(error) => problems::disk(path, &error),
        }
    }
}

impl Folder {
    /// It finishes a restore that was cut short.
    pub(crate) fn claim(path: &Path) -> Result<Self, Unclaimed> {
        let refused = |code, sentence: String| Unclaimed::Refused(Problem::new(code, sentence));
        let shown = path.display();
        if path.is_file() {
            let sentence = format!("{shown} is a file, not a folder. Choose another data folder.");
            return Err(refused(Code::Storage, sentence));
        }
        create_private(path)?;
        let was_alive_at = path.join("lock").metadata().and_then(|it| it.modified()).ok();
        let lock = private_file().truncate(false).open(path.join("lock"))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::Error(error) => error.into(),
            TryLockError::WouldBlock => refused(
                Code::FolderInUse,
                format!("Another console is signed in from {shown}. Close it, or use another data folder."),
            ),
        })?;
        swap::finish(path)?;
        Ok(Self { path: std::path::absolute(path)?, lock: Some(lock), was_alive_at })
    }

    /// Readies it for a desk, once it is known not to be a newer version's.
    pub(crate) fn furnish(&self) -> io::Result<()> {
        logging::keep_in(&self.path);
        [RECEIVED, SENT, PARTIAL, STAGING].iter().try_for_each(|name| create_private(&self.path.join(name)))
    }

    pub(crate) fn unwritable(path: &Path) -> Self {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Self { path, lock: None, was_alive_at: None }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// After a crash, this tells since when nothing was heard. It needs neither room nor a sync.
    pub(crate) fn show_life(&self) {
        _ = self.lock.as_ref().map(|lock| lock.set_modified(SystemTime::now()));
    }

    pub(crate) fn release(&self) {
        logging::leave(&self.path);
        // If this fails, the lock still goes when the file is closed.
        _ = self.lock.as_ref().map(File::unlock);
    }
}

/// Whether data can be kept in a folder, which need not exist yet. It leaves nothing there.
pub fn check_writable(path: &Path) -> Result<(), Problem> {
    let nearest = path.ancestors().find(|it| it.exists()).unwrap_or(Path::new("."));
    tempfile::tempfile_in(nearest).map(drop).map_err(|error| problems::disk(path, &error))
}

pub(crate) fn check_fit_for_practice(path: &Path) -> Result<(), Problem> {
    let sentence = format!(
        "{} holds real history, and this profile is a lab's. Practise in another data folder, or under another profile's name.",
        path.display()
    );
    if holds_real_history(path) { Err(Problem::new(Code::RealHistory, sentence)) } else { Ok(()) }
}

/// Renames, and makes the new name outlast a power cut.
pub(crate) fn put_in_place(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)?;
    to.parent().map_or(Ok(()), sync_folder)
}

/// Windows cannot sync a folder, and journals its changes itself.
pub(crate) fn sync_folder(path: &Path) -> io::Result<()> {
    if cfg!(unix) { sync(&File::open(path)?) } else { Ok(()) }
}

/// Replaces a small file whole or not at all, readable by the owner alone.
pub(crate) fn replace(path: &Path, text: &str) -> Result<(), Problem> {
    let folder = path.parent().unwrap_or(path);
    let write = || {
        create_private(folder)?;
        let new = path.with_added_extension("new");
        let mut file = private_file().truncate(true).open(&new)?;
        file.write_all(text.as_bytes())?;
        sync(&file)?;
        drop(file);
        put_in_place(&new, path)
    };
    write().map_err(|error| problems::disk(folder, &error))
}
