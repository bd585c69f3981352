//! Copies the database while it is in use.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{fs, path::Path};

use rusqlite::OpenFlags;

use crate::{
    FILE_NAME, Result, Store, Writer,
    database::{connect, create_private},
};

/// Writes one snapshot of a folder's database, synced. The file has its name only once it is whole.
pub(crate) fn snapshot(folder: &Path, to: &Path) -> Result<()> {
    let unfinished = to.with_added_extension("new");
    _ = fs::remove_file(&unfinished);
    let write = || {
        let file = create_private(&unfinished)?;
        connect(folder, OpenFlags::SQLITE_OPEN_READ_ONLY)?
            .execute("VACUUM INTO ?", [unfinished.to_string_lossy()])?;
        file.sync_all()?;
        drop(file);
        Ok(fs::rename(&unfinished, to)?)
    };
    write().inspect_err(|_| _ = fs::remove_file(&unfinished))
}

impl Store {
    /// Writes one snapshot of the database into another folder, while the desk goes on. It blocks.
    pub fn copy_to(&self, folder: &Path) -> Result<()> {
        snapshot(self.folder(), &folder.join(FILE_NAME))
    }
}

impl Writer<'_> {
    /// A restored trail goes on differently from the one that the shared archive has, so it takes a new name there.
    pub fn note_restored(&self) -> Result<()> {
        self.execute("UPDATE desk SET value = lower(hex(randomblob(16))) WHERE name = 'trail_id'", [])?;
        self.note_act("restored", None, None)
    }
}
