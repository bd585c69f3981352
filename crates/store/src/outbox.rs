//! Outgoing items, from the moment that they are written until the server has taken them.

use chrono::{DateTime, Utc};
use mcdata_wire::{MessageId, UserId};
use rusqlite::{Row, params};

use crate::{
    Error, ItemKey, ItemState, NewItem, Reader, Result, Writer,
    column::{Columns, Text, Time},
};

/// One SIP request that carries an outgoing item.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutboxRequest {
    pub id: MessageId,
    /// Set if the item goes to each chosen member apart.
    pub recipient: Option<UserId>,
}

fn read_request(row: &Row<'_>) -> rusqlite::Result<OutboxRequest> {
    Ok(OutboxRequest { id: row.id("id")?, recipient: row.optional_id("recipient")? })
}

impl Writer<'_> {
    /// Puts an item in the outbox, with the users who are expected to get it.
    pub fn add_outgoing(
        &self,
        item: &NewItem,
        expected: &[UserId],
        chosen: bool,
        requests: &[OutboxRequest],
    ) -> Result<ItemKey> {
        let key = self.add_item(item, ItemState::Waiting)?.ok_or(Error::NoSuchItem)?;
        self.execute("UPDATE items SET chosen = ?, queued_at = at WHERE key = ?", params![chosen, key])?;
        for user in expected {
            self.expect_recipient(key, user)?;
        }
        for request in requests {
            let values = params![Text(request.id), key, request.recipient.as_ref().map(Text)];
            self.execute("INSERT INTO requests (id, item, recipient) VALUES (?, ?, ?)", values)?;
        }
        Ok(key)
    }

    /// Puts an item back in the outbox, as if it had been written at `now`.
    pub fn queue_again(&self, key: ItemKey, now: DateTime<Utc>) -> Result<()> {
        self.execute("UPDATE items SET queued_at = ? WHERE key = ?", params![Time(now), key])?;
        self.set_state(key, ItemState::Waiting, None)
    }

    /// Records that the server has a request. The first such moment is when its item was sent.
    pub fn mark_taken(&self, request: MessageId, now: DateTime<Utc>) -> Result<()> {
        if self.execute("UPDATE requests SET taken = 1 WHERE id = ? AND NOT taken", [Text(request)])? {
            let sql = "UPDATE items SET sent_at = ifnull(sent_at, ?) WHERE key = (SELECT item FROM requests WHERE id = ?)";
            self.execute(sql, params![Time(now), Text(request)])?;
        }
        Ok(())
    }
}

impl Reader<'_> {
    pub fn queued_at(&self, key: ItemKey) -> Result<DateTime<Utc>> {
        self.row("SELECT queued_at FROM items WHERE key = ?", [key], |row| row.time("queued_at"))?
            .ok_or(Error::NoSuchItem)
    }

    pub fn untaken_requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows(
            "SELECT id, recipient FROM requests WHERE item = ? AND NOT taken ORDER BY rowid",
            [key],
            read_request,
        )
    }

    /// The request that a report names, and its item.
    pub fn request(&self, id: MessageId) -> Result<Option<(OutboxRequest, ItemKey)>> {
        let sql = "SELECT id, recipient, item FROM requests WHERE id = ?";
        self.row(sql, [Text(id)], |row| Ok((read_request(row)?, row.get("item")?)))
    }

    /// The ID by which an item goes, and whether it is a file. Far cheaper than the whole item.
    pub fn id_and_is_file(&self, key: ItemKey) -> Result<(MessageId, bool)> {
        let sql = "SELECT id, text IS NULL AS is_file FROM items WHERE key = ?";
        self.row(sql, [key], |row| Ok((row.id("id")?, row.get("is_file")?)))?.ok_or(Error::NoSuchItem)
    }
}
