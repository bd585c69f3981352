//! The time by which everyone should have an item, or have replied to it.

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;
use rusqlite::params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{
    Item, ItemKey, Page, Reader, Result, Writer,
    column::{Columns, Text, Time},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Deadline {
    /// Absent until it is sent.
    pub at: Option<DateTime<Utc>>,
    pub seconds: u32,
    /// How many more times the desk sends it again by itself.
    pub chases_left: u32,
    /// It has passed with someone still awaited, and no chase left.
    pub is_missed: bool,
}

impl Writer<'_> {
    /// It runs from `now` or, with none, from when the file is sent.
    pub fn set_deadline(
        &self,
        item: ItemKey,
        seconds: u32,
        chases: u32,
        now: Option<DateTime<Utc>>,
    ) -> Result<()> {
        let sql =
            "REPLACE INTO deadlines (item, seconds, due_at, chases_left) VALUES (?1, ?2, ?3 + ?2 * 1000, ?4)";
        self.execute(sql, params![item, seconds, now.map(Time), chases]).map(drop)
    }

    pub fn start_deadline(&self, item: ItemKey, now: DateTime<Utc>) -> Result<()> {
        let sql = "UPDATE deadlines SET due_at = ? + seconds * 1000 WHERE item = ? AND due_at IS NULL";
        self.execute(sql, params![Time(now), item]).map(drop)
    }

    pub fn end_deadline(&self, item: ItemKey, is_missed: bool) -> Result<()> {
        let state = if is_missed { "missed" } else { "met" };
        self.execute("UPDATE deadlines SET state = ?, chases_left = 0 WHERE item = ?", params![state, item])
            .map(drop)
    }

    pub fn remove_deadline(&self, item: ItemKey) -> Result<()> {
        self.execute("DELETE FROM deadlines WHERE item = ?", [item]).map(drop)
    }
}

impl Reader<'_> {
    pub(crate) fn deadline(&self, item: ItemKey) -> Result<Option<Deadline>> {
        self.row("SELECT * FROM deadlines WHERE item = ?", [item], |row| {
            let is_missed = row.get::<_, String>("state")? == "missed";
            Ok(Deadline {
                at: row.optional_time("due_at")?,
                seconds: row.get("seconds")?,
                chases_left: row.get("chases_left")?,
                is_missed,
            })
        })
    }

    pub fn deadlines_due(&self, account: &UserId, now: DateTime<Utc>) -> Result<Vec<ItemKey>> {
        let sql = "SELECT item FROM deadlines CROSS JOIN items ON key = item
                   WHERE deadlines.state = 'pending' AND due_at <= ? AND account = ? ORDER BY due_at";
        self.rows(sql, params![Time(now), Text(account)], |row| row.get(0))
    }

    /// The items that still await someone after their deadline, latest first.
    pub fn overdue(&self, account: &UserId) -> Result<Vec<Item>> {
        let sql = "SELECT item FROM deadlines CROSS JOIN items ON key = item
                   WHERE deadlines.state = 'missed' AND account = ?
                     AND EXISTS (SELECT 1 FROM tallies WHERE item = key AND expected > 0 AND status != 'downloaded')
                     AND NOT EXISTS (SELECT 1 FROM releases WHERE item = items.key AND stage = 'released')
                   ORDER BY due_at DESC";
        let is_settled = |Item { needs_reply, tally, replaced_by, .. }: &Item| {
            replaced_by.is_some()
                || tally.expected == if *needs_reply { tally.replied } else { tally.reached }
        };
        let items = self.rows(sql, [Text(account)], |row| row.get(0))?.into_iter().map(|key| self.item(key));
        items.filter(|it| !it.as_ref().is_ok_and(is_settled)).take(Page::DEFAULT as usize).collect()
    }
}
