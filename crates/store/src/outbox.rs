//! Outgoing items, from the moment that they are written until the server has taken them.

use chrono::{DateTime, Utc};
use mcdata_wire::{MessageId, UserId};
use rusqlite::{Row, params};

use crate::{
    Error, Holdup, ItemKey, ItemState, NewItem, Reader, Result, Via, Writer,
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
            self.mark_begun(request, now)?;
        }
        Ok(())
    }

    /// Records that a request's file is on its way over the media plane. From then on it is in the history.
    pub fn mark_begun(&self, request: MessageId, now: DateTime<Utc>) -> Result<()> {
        let sql = "UPDATE items SET sent_at = ifnull(sent_at, ?) WHERE key = (SELECT item FROM requests WHERE id = ?)";
        self.execute(sql, params![Time(now), Text(request)]).map(drop)
    }

    /// Says whether anything changed. A report may overtake the server's answer, and then has the last word.
    pub fn set_holdup(&self, key: ItemKey, holdup: Option<Holdup>) -> Result<bool> {
        let sql = "UPDATE items SET holdup = ?1, retry_at = ?2
                   WHERE key = ?3 AND (holdup IS NOT ?1 OR retry_at IS NOT ?2)
                     AND (?1 IS NULL OR ?2 IS NOT NULL OR NOT EXISTS (SELECT 1 FROM reports WHERE item = ?3))";
        self.execute(sql, params![holdup.map(|it| it.kind), holdup.and_then(|it| it.retry_at).map(Time), key])
    }
}

impl Reader<'_> {
    pub fn queued_at(&self, key: ItemKey) -> Result<DateTime<Utc>> {
        self.row("SELECT queued_at FROM items WHERE key = ?", [key], |row| row.time("queued_at"))?
            .ok_or(Error::NoSuchItem)
    }

    /// The time before which the server does not want to hear of an item again.
    pub fn retry_at(&self, key: ItemKey) -> Result<Option<DateTime<Utc>>> {
        Ok(self
            .row("SELECT retry_at FROM items WHERE key = ?", [key], |row| row.optional_time("retry_at"))?
            .flatten())
    }

    pub fn requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows("SELECT id, recipient FROM requests WHERE item = ? ORDER BY rowid", [key], read_request)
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

    /// The ID by which an item goes and, if it is a file, the way. Far cheaper than the whole item.
    pub fn id_and_via(&self, key: ItemKey) -> Result<(MessageId, Option<Via>)> {
        let sql = "SELECT id, via FROM items LEFT JOIN files ON files.item = items.key WHERE key = ?";
        self.row(sql, [key], |row| Ok((row.id("id")?, row.get("via")?)))?.ok_or(Error::NoSuchItem)
    }
}
