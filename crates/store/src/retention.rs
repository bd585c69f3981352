//! Removes old history, and leaves a checkpoint from which the trail still verifies.

use chrono::{DateTime, Utc};

use crate::{
    ItemKey, KeptFile, Reader, Result, Writer,
    column::Time,
    trail::{CHECKPOINT, Entry},
};

/// The most entries, and the most rows, that one change removes, so that what arrives meanwhile does not wait long.
/// An item goes whole, however many rows it has.
const AT_ONCE: u64 = 2000;
/// The desk's value that holds the latest time which retention has reason to believe.
const BELIEVED_TIME: &str = "believed_time";
/// The desk's value that holds how late the removed entries went.
const CHECKPOINT_TIME: &str = "checkpoint_time";
/// 2020. An entry that is dated earlier was written on a clock that had lost its time.
pub(crate) const EARLIEST: DateTime<Utc> = DateTime::from_timestamp_nanos(1_577_836_800_000_000_000);

impl Reader<'_> {
    pub fn believed_time(&self) -> Result<Option<DateTime<Utc>>> {
        self.time_value(BELIEVED_TIME)
    }

    /// The latest arrival, among the last few, at which its sender's clock agreed with this one to within an hour.
    pub fn vouched_time(&self) -> Result<Option<DateTime<Utc>>> {
        let sql = "SELECT max(at) FROM (
                       SELECT * FROM (SELECT at, stated_at FROM items ORDER BY key DESC LIMIT 100) UNION ALL
                       SELECT * FROM (SELECT arrived_at, stated_at FROM reports ORDER BY key DESC LIMIT 100))
                   WHERE abs(at - stated_at) < 3600000";
        Ok(self.row(sql, [], |row| row.get(0))?.flatten().map(|Time(at)| at))
    }

    /// The last of the next few entries that are known to be from before a time, and come before any that is held.
    ///
    /// One that is dated after `now`, or before an earlier entry, was written on a wrong clock. Its age is unknown, so
    /// it holds nothing up, and goes only with a later one.
    pub fn last_entry_before(
        &self,
        time: DateTime<Utc>,
        now: DateTime<Utc>,
        first_held: Option<u64>,
    ) -> Result<Option<u64>> {
        let enough = self.checkpoint()?.entry + AT_ONCE;
        let mut latest = self.checkpoint_time()?;
        let mut last = None;
        let mut entries =
            self.connection.prepare_cached("SELECT entry, at FROM trail WHERE entry < ? ORDER BY entry")?;
        for row in entries.query_map([first_held.map_or(i64::MAX, u64::cast_signed)], |row| row.try_into())? {
            let (entry, Time(at)) = row?;
            if (latest..=now).contains(&at) {
                if at >= time || last >= Some(enough) {
                    break;
                }
                (latest, last) = (at, Some(entry));
            }
        }
        Ok(last)
    }

    /// The next few.
    pub fn files_to_delete(&self, after: Option<ItemKey>) -> Result<Vec<KeptFile>> {
        let sql = "SELECT * FROM files_to_delete WHERE item > ifnull(?, 0) ORDER BY item LIMIT 100";
        self.rows(sql, [after], KeptFile::read)
    }

    /// How late the history went that has been removed.
    pub fn removed_until(&self) -> Result<Option<DateTime<Utc>>> {
        self.time_value(CHECKPOINT_TIME)
    }

    fn checkpoint_time(&self) -> Result<DateTime<Utc>> {
        Ok(self.removed_until()?.unwrap_or(EARLIEST))
    }

    fn time_value(&self, name: &str) -> Result<Option<DateTime<Utc>>> {
        Ok(self.value(name)?.and_then(|it| DateTime::from_timestamp_millis(it.parse().ok()?)))
    }

    /// How far one change goes towards an entry.
    fn step_towards(&self, last: u64) -> Result<u64> {
        let last = last.min(self.checkpoint()?.entry + AT_ONCE);
        let sql = "SELECT entry, 10 + ifnull(octet_length(text), 0) / 500
                          + (SELECT count(*) FROM recipients WHERE item = items.key)
                          + (SELECT count(*) FROM reports WHERE item = items.key)
                   FROM items WHERE entry <= ? ORDER BY entry";
        let mut rows = 0;
        for item in self.connection.prepare_cached(sql)?.query_map([last], |row| row.try_into())? {
            let (entry, more): (u64, u64) = item?;
            if rows > 0 && rows + more > AT_ONCE {
                return Ok(entry - 1);
            }
            rows += more;
        }
        Ok(last)
    }
}

impl Writer<'_> {
    pub fn set_believed_time(&self, time: DateTime<Utc>) -> Result<()> {
        self.set_time_value(BELIEVED_TIME, time)
    }

    fn set_time_value(&self, name: &str, time: DateTime<Utc>) -> Result<()> {
        self.set_value(name, &time.timestamp_millis().to_string())
    }

    /// Removes the oldest few entries up to `last`, which is from before `time`, and all that began in them. It stops at
    /// an item that is unfinished. Their files are then among those to delete. Says whether it removed any.
    pub fn remove_through(&self, last: u64, time: DateTime<Utc>) -> Result<bool> {
        let last =
            self.all_unfinished()?.first().map_or(last, |(entry, _)| last.min(entry.saturating_sub(1)));
        let Some(through) = self.head_at(self.step_towards(last)?)? else { return Ok(false) };

        for key in self
            .rows("SELECT key FROM items WHERE entry <= ?", [through.entry], |row| row.get::<_, ItemKey>(0))?
        {
            // Earlier versions gave a name again once its file had been moved away.
            let sql = "INSERT INTO files_to_delete SELECT item, path, size, hash FROM files WHERE item = ?1 AND NOT EXISTS (
                           SELECT 1 FROM files AS other
                           WHERE other.path = files.path COLLATE NOCASE AND other.path = +files.path AND other.item != ?1)";
            self.execute(sql, [key])?;
            self.remove_item(key)?;
        }
        self.execute("DELETE FROM emergency_log WHERE entry <= ?", [through.entry])?;
        self.execute("DELETE FROM acts WHERE desk = '' AND entry <= ?", [through.entry])?;
        self.execute("DELETE FROM presence WHERE entry <= ?", [through.entry])?;
        self.remove_incidents_through(through.entry)?;
        // First, since it follows on from the last entry, which may be among those that go.
        self.append(|| Ok(Entry::Checkpoint { through }))?;
        let at = self.row("SELECT at FROM trail WHERE entry = ?", [through.entry], |row| row.get(0))?;
        let reached = at.map_or(EARLIEST, |Time(at)| at.min(time));
        self.set_time_value(CHECKPOINT_TIME, reached.max(self.checkpoint_time()?))?;
        self.execute("DELETE FROM trail WHERE entry <= ?", [through.entry])?;
        self.set_value(CHECKPOINT, &through.to_string())?;
        Ok(true)
    }

    pub fn note_deleted(&self, item: ItemKey) -> Result<()> {
        self.execute("DELETE FROM files_to_delete WHERE item = ?", [item]).map(drop)
    }

    pub(crate) fn remove_item(&self, key: ItemKey) -> Result<()> {
        let item = self.bare_item(key)?;
        let addressees = self.addressees(key)?;
        for table in [
            "acts",
            "addressees",
            "incident_items",
            "owed_recalls",
            "deadlines",
            "offers",
            "owed_reports",
            "releases",
            "reports",
            "recipients",
            "requests",
            "files",
        ] {
            self.execute(&format!("DELETE FROM {table} WHERE item = ?"), [key])?;
        }
        self.execute("UPDATE alarms SET item = NULL WHERE item = ?", [key])?;
        self.execute("DELETE FROM search WHERE rowid = ?", [key])?;
        self.execute("DELETE FROM items WHERE key = ?", [key])?;
        addressees.iter().try_for_each(|it| self.retitle_conversation(&it.party, it.conversation))?;
        self.retitle_conversation(&item.party, item.conversation)
    }
}
