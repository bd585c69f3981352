//! Removes old history, and leaves a checkpoint from which the trail still verifies.

use chrono::{DateTime, Utc};
use rusqlite::params;

use crate::{
    ItemKey, Result, Writer,
    column::Time,
    item::items::excerpt,
    trail::{CHECKPOINT, Entry},
};

/// The most that one change removes, so that what arrives meanwhile does not wait long.
const ENTRIES_AT_ONCE: u64 = 2000;

type RemovedItem = (ItemKey, Option<String>);

impl Writer<'_> {
    /// Removes the oldest entries from before a time, up to entry `most`, and all that began in them. It stops at
    /// an item that is unfinished. Gives the removed items with their files' paths, or `None` if nothing was due.
    pub fn remove_before(&self, time: DateTime<Utc>, most: u64) -> Result<Option<Vec<RemovedItem>>> {
        let sql = "SELECT min(
                       (SELECT min(entry) + ?2 FROM trail), (SELECT max(entry) FROM trail), ?3,
                       ifnull((SELECT entry - 1 FROM (SELECT * FROM trail ORDER BY entry LIMIT ?2 + 1) WHERE at >= ?1 ORDER BY entry LIMIT 1), ?3),
                       ifnull((SELECT min(entry) - 1 FROM items INDEXED BY items_unfinished
                               WHERE state IN ('waiting', 'held', 'sending', 'downloading')), ?3))";
        let last: Option<u64> = self
            .row(sql, params![Time(time), ENTRIES_AT_ONCE, most.min(i64::MAX as u64)], |row| row.get(0))?
            .flatten();
        let Some(through) = self.head_at(last.unwrap_or_default())? else { return Ok(None) };

        let items = self.rows(
            "SELECT key, path FROM items LEFT JOIN files ON item = key WHERE entry <= ?",
            [through.entry],
            |row| Ok((row.get::<_, ItemKey>("key")?, row.get::<_, Option<String>>("path")?)),
        )?;
        items.iter().try_for_each(|(key, _)| self.remove_item(*key))?;
        self.execute("DELETE FROM emergency_log WHERE entry <= ?", [through.entry])?;
        // First, since it follows on from the last entry, which may be among those that go.
        self.append(|| Ok(Entry::Checkpoint { through }))?;
        self.execute("DELETE FROM trail WHERE entry <= ?", [through.entry])?;
        self.set_value(CHECKPOINT, &through.to_string())?;
        Ok(Some(items))
    }

    pub(crate) fn remove_item(&self, key: ItemKey) -> Result<()> {
        let item = self.bare_item(key)?;
        for table in
            ["deadlines", "offers", "owed_reports", "releases", "reports", "recipients", "requests", "files"]
        {
            self.execute(&format!("DELETE FROM {table} WHERE item = ?"), [key])?;
        }
        self.execute("UPDATE alarms SET item = NULL WHERE item = ?", [key])?;
        self.execute("DELETE FROM search WHERE rowid = ?", [key])?;
        self.execute("DELETE FROM items WHERE key = ?", [key])?;
        // A conversation's title quotes its first item.
        let conversation = params![item.party, item.conversation.to_string()];
        let sql = "SELECT ifnull(text, name) FROM items LEFT JOIN files ON item = key WHERE party = ? AND conversation = ? ORDER BY key LIMIT 1";
        match self.row(sql, conversation, |row| row.get::<_, String>(0))? {
            Some(words) => {
                let values = params![excerpt(&words), item.party, item.conversation.to_string()];
                self.execute("UPDATE conversations SET title = ? WHERE party = ? AND id = ?", values)
            }
            None => self.execute("DELETE FROM conversations WHERE party = ? AND id = ?", conversation),
        }
        .map(drop)
    }
}
