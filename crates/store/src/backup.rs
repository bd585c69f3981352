use std::path::Path;

use rusqlite::OpenFlags;

use crate::{FILE_NAME, Result, Store, Writer, database::connect};

impl Store {
    /// Writes one snapshot of the database into another folder, while the desk goes on. It blocks.
    pub fn copy_to(&self, folder: &Path) -> Result<()> {
        let connection = connect(self.folder(), OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        Ok(connection.execute("VACUUM INTO ?", [folder.join(FILE_NAME).to_string_lossy()]).map(drop)?)
    }
}

impl Writer<'_> {
    /// A restored trail goes on differently from the one that the shared archive has, so it takes a new name there.
    pub fn note_restored(&self) -> Result<()> {
        self.execute("UPDATE desk SET value = lower(hex(randomblob(16))) WHERE name = 'trail_id'", [])?;
        self.note_act("restored", None, None)
    }
}
