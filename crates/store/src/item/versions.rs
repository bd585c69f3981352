//! Files that replace each other. All but the first name the first by its Message ID.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use mcdata_wire::{MessageId, UserId};
use rusqlite::params;

use crate::{
    Item, ItemKey, Reader, Recipient, Result, Writer,
    column::{Columns, Text, Time},
};

impl Item {
    /// For [`Particulars::version`](crate::Particulars::version). A try that came to nothing may have had the same number.
    pub fn next_version(&self) -> (MessageId, u32) {
        (self.first_id(), self.version + 1)
    }

    fn first_id(&self) -> MessageId {
        self.first_version.unwrap_or(self.id)
    }
}

impl Writer<'_> {
    pub fn owe_recall(&self, key: ItemKey) -> Result<()> {
        self.execute("INSERT OR IGNORE INTO owed_recalls VALUES (?)", [key]).map(drop)
    }

    pub fn settle_recall(&self, key: ItemKey) -> Result<()> {
        self.execute("DELETE FROM owed_recalls WHERE item = ?", [key]).map(drop)
    }
}

impl Reader<'_> {
    pub fn earlier_versions(&self, item: &Item) -> Result<Vec<ItemKey>> {
        let Some(first) = item.first_version else { return Ok(Vec::new()) };
        let sql = "SELECT key FROM items WHERE (id = ?1 OR first_version = ?1) AND outgoing AND version < ?2 ORDER BY version";
        self.rows(sql, params![Text(first), item.version], |row| row.get(0))
    }

    pub(crate) fn later_version(&self, item: &Item) -> Result<Option<ItemKey>> {
        let sql = "SELECT key FROM items WHERE first_version = ? AND version >= ? AND key != ?
                     AND (sent_at NOT NULL OR state IN ('waiting', 'held', 'sending')) ORDER BY version DESC LIMIT 1";
        self.row(sql, params![Text(item.first_id()), item.version, item.key], |row| row.get(0))
    }

    pub(crate) fn fill_older_versions(
        &self,
        item: &Item,
        recipients: &mut [Recipient],
        moment: Option<DateTime<Utc>>,
    ) -> Result<()> {
        let mut held: HashMap<UserId, u32> = HashMap::new();
        for key in self.earlier_versions(item)? {
            let sql = "SELECT user, version FROM recipients CROSS JOIN items ON key = item
                       WHERE item = ? AND had_at <= ifnull(?, had_at)";
            held.extend(self.rows(sql, params![key, moment.map(Time)], |row| {
                Ok((row.id("user")?, row.get("version")?))
            })?);
        }
        for it in recipients.iter_mut().filter(|it| !it.status.has_it()) {
            it.older_version = held.get(&it.user).copied();
        }
        Ok(())
    }

    pub fn owed_recalls(&self, account: &UserId) -> Result<Vec<ItemKey>> {
        let sql = "SELECT item FROM owed_recalls CROSS JOIN items ON key = item WHERE account = ?";
        self.rows(sql, [Text(account)], |row| row.get(0))
    }
}
