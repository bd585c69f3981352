//! Outgoing items, from the moment that they are written until the server has taken them.

use chrono::{DateTime, Utc};
use mcdata_wire::{ConversationId, MessageId, UserId};
use rusqlite::{Row, params};

use crate::{
    Error, Holdup, Item, ItemKey, ItemState, NewItem, Party, Reader, Result, Via, Writer,
    column::{Columns, Ids, Text, Time},
    trail::Entry,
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
    /// Its party and its conversation, unless they are its item's.
    pub route: Option<(Party, ConversationId)>,
}

impl OutboxRequest {
    pub fn first(id: MessageId, recipient: Option<UserId>) -> Self {
        Self { id, recipient, offer: 1, members: Vec::new(), route: None }
    }

    /// The users whom it names, if it is not for all of its item's.
    pub fn named(&self) -> impl Iterator<Item = &UserId> {
        self.recipient.iter().chain(&self.members)
    }

    /// The group or the unit of an audience, if it is for all of that.
    pub fn whole_party(&self) -> Option<&Party> {
        self.route.as_ref().map(|it| &it.0).filter(|it| it.user().is_some() || self.named().next().is_none())
    }

    pub fn party<'a>(&'a self, item: &'a Item) -> &'a Party {
        self.route.as_ref().map_or(&item.party, |it| &it.0)
    }

    pub fn conversation(&self, item: &Item) -> ConversationId {
        self.route.as_ref().map_or(item.conversation, |it| it.1)
    }
}

fn read_request(row: &Row<'_>) -> rusqlite::Result<OutboxRequest> {
    Ok(OutboxRequest {
        id: row.id("id")?,
        recipient: row.optional_id("recipient")?,
        offer: row.get("offer")?,
        members: row.ids("members")?,
        route: Option::zip(row.get("party")?, row.optional_id("conversation")?),
    })
}

fn read_with_item(row: &Row<'_>) -> rusqlite::Result<(OutboxRequest, ItemKey)> {
    Ok((read_request(row)?, row.get("item")?))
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
        self.file_by_itself(key, item, true)?;
        self.note_item(key)?;
        self.add_requests(key, requests)?;
        Ok(key)
    }

    pub fn add_requests(&self, key: ItemKey, requests: &[OutboxRequest]) -> Result<()> {
        for OutboxRequest { id, recipient, offer, members, route } in requests {
            let (party, conversation) = route.as_ref().map(|it| (&it.0, Text(it.1))).unzip();
            self.execute(
                "INSERT INTO requests (id, item, recipient, offer, members, party, conversation) VALUES (?, ?, ?, ?, ?, ?, ?)",
                params![Text(id), key, recipient.as_ref().map(Text), offer, Ids(members), party, conversation],
            )?;
        }
        if requests.len() > 1 || requests.iter().any(|it| it.offer > 1 || it.route.is_some()) {
            self.append(|| {
                Ok(Entry::Requests { item: key, ids: requests.iter().map(|it| it.id).collect() })
            })?;
        }
        Ok(())
    }

    /// Gives an item the place in the outbox of one that was written at `now`.
    pub fn queue_again(&self, key: ItemKey, now: DateTime<Utc>) -> Result<()> {
        self.execute("UPDATE items SET queued_at = ?, tries = 0 WHERE key = ?", params![Time(now), key])
            .map(drop)
    }

    pub fn count_try(&self, key: ItemKey) -> Result<()> {
        self.execute("UPDATE items SET tries = tries + 1 WHERE key = ?", [key]).map(drop)
    }

    /// None of an item's requests is to be sent any more. They are kept, since the server may have one whose
    /// answer was lost.
    pub fn close_requests(&self, key: ItemKey) -> Result<()> {
        self.execute("UPDATE requests SET taken = 1 WHERE item = ? AND NOT taken", [key]).map(drop)
    }

    /// The same for one that was refused, or is not needed.
    pub fn close_request(&self, request: MessageId) -> Result<()> {
        self.execute("UPDATE requests SET taken = 1 WHERE id = ?", [Text(request)]).map(drop)
    }

    /// Records that the server has stopped offering what a request offered.
    pub fn set_ended(&self, request: MessageId) -> Result<()> {
        self.execute("UPDATE requests SET is_ended = 1 WHERE id = ?", [Text(request)]).map(drop)
    }

    /// Records that the server has all of a request.
    pub fn mark_taken(&self, request: MessageId, now: DateTime<Utc>) -> Result<()> {
        let sql = "UPDATE requests SET taken = 1 WHERE id = ? AND NOT (taken AND begun)";
        if self.execute(sql, [Text(request)])? {
            self.mark_begun(request, now)?;
        }
        Ok(())
    }

    /// Records that the server has a request, though its file may still be on its way over the media plane. The
    /// first such moment is when its item was sent, and from then on that is in the history.
    pub fn mark_begun(&self, request: MessageId, now: DateTime<Utc>) -> Result<()> {
        let sql = "UPDATE requests SET begun = 1 WHERE id = ? AND NOT begun RETURNING *";
        let Some((request, key)) = self.row(sql, [Text(request)], read_with_item)? else { return Ok(()) };
        if request.offer > 1 {
            self.make_offer(key, &request, now)?;
        }
        let sql = "UPDATE items SET sent_at = ?1, day = date(?1 / 1000, 'unixepoch', 'localtime') WHERE key = ?2 AND sent_at IS NULL";
        if self.execute(sql, params![Time(now), key])? {
            self.note_standing(key)?;
        }
        Ok(())
    }

    /// Why a later offer did not go is no longer the news once a recipient has been heard from.
    pub fn forget_refused_offer(&self, key: ItemKey) -> Result<()> {
        let sql = "UPDATE items SET problem_code = NULL, problem_message = NULL, problem_sip_status = NULL, problem_warning = NULL
                   WHERE key = ?1 AND problem_code IS NOT NULL AND state = 'sent' AND EXISTS (SELECT 1 FROM offers WHERE item = ?1)";
        self.execute(sql, [key]).map(drop)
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
    pub fn requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows("SELECT * FROM requests WHERE item = ? ORDER BY rowid", [key], read_request)
    }

    pub fn untaken_requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows("SELECT * FROM requests WHERE item = ? AND NOT taken ORDER BY rowid", [key], read_request)
    }

    /// Those that the server is known to have.
    pub fn begun_requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows("SELECT * FROM requests WHERE item = ? AND begun ORDER BY rowid", [key], read_request)
    }

    pub fn unended_requests(&self, key: ItemKey) -> Result<Vec<OutboxRequest>> {
        self.rows(
            "SELECT * FROM requests WHERE item = ? AND NOT is_ended ORDER BY rowid",
            [key],
            read_request,
        )
    }

    pub fn has_standing_request(&self, key: ItemKey) -> Result<bool> {
        Ok(self
            .row("SELECT 1 FROM requests WHERE item = ? AND begun AND NOT is_ended", [key], |_| Ok(()))?
            .is_some())
    }

    /// The request that a report names, and its item.
    pub fn request(&self, id: MessageId) -> Result<Option<(OutboxRequest, ItemKey)>> {
        let sql = "SELECT * FROM requests WHERE id = ?";
        self.row(sql, [Text(id)], read_with_item)
    }

    /// The ID by which an item goes, whether that is off-network and, if it is a file, the way. Far cheaper than the whole item.
    pub fn id_and_way(&self, key: ItemKey) -> Result<(MessageId, bool, Option<Via>)> {
        let sql =
            "SELECT id, off_network, via FROM items LEFT JOIN files ON files.item = items.key WHERE key = ?";
        self.row(sql, [key], |row| Ok((row.id("id")?, row.get("off_network")?, row.get("via")?)))?
            .ok_or(Error::NoSuchItem)
    }
}
