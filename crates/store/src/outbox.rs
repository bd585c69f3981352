//! Outgoing items, from the moment that they are written until the server has taken them.

use chrono::{DateTime, Utc};
use mcdata_wire::{MessageId, UserId};
use rusqlite::{Row, params};

use crate::{
    Error, Holdup, ItemKey, ItemState, NewItem, Problem, Reader, Report, Result, Status, Via, Writer,
    column::{Columns, Text, Time},
};

/// One SIP request that carries an outgoing item.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutboxRequest {
    pub id: MessageId,
    /// Set if the item goes to each chosen member apart.
    pub recipient: Option<UserId>,
    /// 1, or more for a file that is sent again.
    pub offer: u32,
    /// Whom it is for, if it is a later offer to a group.
    pub members: Vec<UserId>,
}

impl OutboxRequest {
    pub fn first(id: MessageId, recipient: Option<UserId>) -> Self {
        Self { id, recipient, offer: 1, members: Vec::new() }
    }

    /// The users whom it names, if it is not for all of its item's.
    pub fn named(&self) -> impl Iterator<Item = &UserId> {
        self.recipient.iter().chain(&self.members)
    }
}

fn read_request(row: &Row<'_>) -> rusqlite::Result<OutboxRequest> {
    let members = row.get::<_, String>("members")?.split(' ').filter_map(|user| user.parse().ok()).collect();
    Ok(OutboxRequest {
        id: row.id("id")?,
        recipient: row.optional_id("recipient")?,
        offer: row.get("offer")?,
        members,
    })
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
        let key = self.add_item(None, item, ItemState::Waiting, (None, None))?.ok_or(Error::NoSuchItem)?;
        self.execute("UPDATE items SET chosen = ?, queued_at = at WHERE key = ?", params![chosen, key])?;
        for user in expected {
            self.expect_recipient(key, user)?;
        }
        self.note_item(key)?;
        self.add_requests(key, requests)?;
        Ok(key)
    }

    fn add_requests(&self, key: ItemKey, requests: &[OutboxRequest]) -> Result<()> {
        for request in requests {
            let members = request.members.iter().map(UserId::as_str).collect::<Vec<_>>().join(" ");
            let values =
                params![Text(request.id), key, request.recipient.as_ref().map(Text), request.offer, members];
            self.execute(
                "INSERT INTO requests (id, item, recipient, offer, members) VALUES (?, ?, ?, ?, ?)",
                values,
            )?;
        }
        Ok(())
    }

    /// Puts a file that was sent back in the outbox, as new requests. Those whom they name start over.
    pub fn offer_again(&self, key: ItemKey, requests: &[OutboxRequest], now: DateTime<Utc>) -> Result<()> {
        self.add_requests(key, requests)?;
        let reopening = Report::by_desk(Status::NoReport, now);
        for user in requests.iter().flat_map(OutboxRequest::named) {
            self.add_report(key, user, reopening)?;
        }
        self.queue_again(key, now)
    }

    /// Gives up a later offer, after which its file counts as sent again.
    pub fn give_up_offer(&self, key: ItemKey, problem: Option<&Problem>) -> Result<()> {
        self.execute("UPDATE requests SET taken = 1 WHERE item = ?", [key])?;
        self.set_state(key, ItemState::Sent, problem)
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
        let sql = "UPDATE items SET sent_at = ? WHERE sent_at IS NULL AND key = (SELECT item FROM requests WHERE id = ?) RETURNING key";
        self.row(sql, params![Time(now), Text(request)], |row| row.get("key"))?
            .map_or(Ok(()), |key| self.note_standing(key))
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

    pub(crate) fn offers(&self, key: ItemKey) -> Result<u32> {
        Ok(self
            .row("SELECT ifnull(max(offer), 1) FROM requests WHERE item = ?", [key], |row| row.get(0))?
            .unwrap_or(1))
    }

    pub fn requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows("SELECT * FROM requests WHERE item = ? ORDER BY rowid", [key], read_request)
    }

    pub fn untaken_requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows("SELECT * FROM requests WHERE item = ? AND NOT taken ORDER BY rowid", [key], read_request)
    }

    /// The request that a report names, and its item.
    pub fn request(&self, id: MessageId) -> Result<Option<(OutboxRequest, ItemKey)>> {
        let sql = "SELECT * FROM requests WHERE id = ?";
        self.row(sql, [Text(id)], |row| Ok((read_request(row)?, row.get("item")?)))
    }

    /// The ID by which an item goes, whether that is off-network and, if it is a file, the way. Far cheaper than the whole item.
    pub fn id_and_way(&self, key: ItemKey) -> Result<(MessageId, bool, Option<Via>)> {
        let sql =
            "SELECT id, off_network, via FROM items LEFT JOIN files ON files.item = items.key WHERE key = ?";
        self.row(sql, [key], |row| Ok((row.id("id")?, row.get("off_network")?, row.get("via")?)))?
            .ok_or(Error::NoSuchItem)
    }
}
