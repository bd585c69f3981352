//! Copies the database while it is in use.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{fs, path::Path};

use crate::{
    FILE_NAME, KeptFile, Reader, Result, Store, Writer,
    disk::{Reading, create_private, sync},
};

/// Writes one snapshot of a folder's database, synced. The file has its name only once it is whole.
pub(crate) fn snapshot(folder: &Path, to: &Path) -> Result<()> {
    let unfinished = to.with_added_extension("new");
    _ = fs::remove_file(&unfinished);
    let write = || {
        let file = create_private(&unfinished)?;
        Reading::open(folder)?.connection.execute("VACUUM INTO ?", [unfinished.to_string_lossy()])?;
        sync(&file)?;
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

impl Reader<'_> {
    /// Every file that the history expects in its folder. The copy of one that never went may have been dropped.
    pub fn kept_files(&self) -> Result<Vec<KeptFile>> {
        let sql = "SELECT item, path, size, hash FROM files CROSS JOIN items ON key = item
                   WHERE path IS NOT NULL AND state NOT IN ('not-sent', 'cancelled', 'released')";
        self.rows(sql, [], KeptFile::read)
    }
}

impl Writer<'_> {
    /// Drops what was owed or planned when the backup was made: reports, recalls, chases and the user's own emergency. A desk
    /// that was running then did not die then. The trail takes a new name, since it goes on differently from the one in
    /// the shared archive.
    pub fn note_restored(&self) -> Result<()> {
        self.connection.execute_batch(
            "DELETE FROM owed_reports;
             DELETE FROM owed_recalls;
             DELETE FROM desk WHERE name = 'hears' AND value = 'true';
             UPDATE deadlines SET chases_left = 0;
             UPDATE accounts SET in_emergency = 0;
             UPDATE alarms SET state = 'refused', problem_code = 'stale',
                               problem_message = 'This alert is from a backup, and is not being sent. Raise it again if need be.'
             WHERE state = 'raising';
             UPDATE desk SET value = substr(value, 1, 32) || '-' || lower(hex(randomblob(4))) WHERE name = 'trail_id'",
        )?;
        self.note_act("restored", None, None)
    }
}
