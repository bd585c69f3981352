//! An item's offers after the first, going out or coming in. One that was only queued has not been made: it is not
//! counted, and changes nobody's status.

use chrono::{DateTime, Utc};
use mcdata_wire::{MessageId, UserId};
use rusqlite::params;

use super::recipients::read_recipient;
use crate::{
    Item, ItemKey, OutboxRequest, Reader, Recipient, Report, Result, Status, Writer,
    column::{Columns, Text, Time},
};

impl Writer<'_> {
    /// Queues an offer of these requests.
    pub fn add_offer(&self, key: ItemKey, mut requests: Vec<OutboxRequest>) -> Result<()> {
        let offer = self.insert_offer(key, None, None)?;
        requests.iter_mut().for_each(|it| it.offer = offer);
        self.add_requests(key, &requests)
    }

    /// Records that a file which is here already has been offered under another Message ID. Its sender is chasing
    /// it, so one that awaits an answer is unread again.
    pub fn add_incoming_offer(&self, key: ItemKey, id: MessageId, now: DateTime<Utc>) -> Result<()> {
        let sql = "UPDATE items SET unread = 1 WHERE key = ? AND state IN ('offered', 'deferred')";
        self.execute(sql, [key])?;
        self.insert_offer(key, Some(id), Some(now)).map(drop)
    }

    /// Gives its number.
    fn insert_offer(
        &self,
        key: ItemKey,
        id: Option<MessageId>,
        made_at: Option<DateTime<Utc>>,
    ) -> Result<u32> {
        let sql = "INSERT INTO offers (item, number, id, made_at)
                   SELECT ?1, ifnull(max(number), 1) + 1, ?2, ?3 FROM offers WHERE item = ?1 RETURNING number";
        let values = params![key, id.map(Text), made_at.map(Time)];
        Ok(self.row(sql, values, |row| row.get(0))?.unwrap_or_default())
    }

    /// The server has a request of a later offer, so those whom it names start over, unless they have had a still later one.
    pub(crate) fn make_offer(&self, key: ItemKey, request: &OutboxRequest, now: DateTime<Utc>) -> Result<()> {
        let sql =
            "UPDATE offers SET made_at = ifnull(made_at, ?) WHERE item = ? AND number = ? RETURNING made_at";
        let made_at = self.row(sql, params![Time(now), key, request.offer], |row| row.time("made_at"))?;
        let of_party = request.whole_party().map(|_| self.recipients_of(key, request)).transpose()?;
        for user in request.named().chain(of_party.iter().flatten().map(|it| &it.user)) {
            let sql = "UPDATE recipients SET offer = ?1 WHERE item = ?2 AND user = ?3 AND offer < ?1";
            if self.execute(sql, params![request.offer, key, Text(user)])? {
                self.add_report(key, user, Report::by_desk(Status::NoReport, made_at.unwrap_or(now)))?;
            }
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// How many offers have been made, and whether any after the first was ever queued.
    pub(crate) fn offers(&self, key: ItemKey) -> Result<(u32, bool)> {
        let sql = "SELECT 1 + count(made_at), count(*) > 0 FROM offers WHERE item = ?";
        Ok(self.row(sql, [key], |row| Ok((row.get(0)?, row.get(1)?)))?.unwrap_or((1, false)))
    }

    /// Those to whom no offer has been made since this request.
    pub fn recipients_of(&self, key: ItemKey, request: &OutboxRequest) -> Result<Vec<Recipient>> {
        if request.named().next().is_none() {
            let sql = "SELECT * FROM recipients WHERE item = ? AND offer <= ?";
            let mut all = self.rows(sql, params![key, request.offer], read_recipient)?;
            all.retain(|it| request.whole_party().is_none_or(|party| it.is_in(party)));
            return Ok(all);
        }
        let sql = "SELECT * FROM recipients WHERE item = ? AND user = ? AND offer = ?";
        let read = |user| self.row(sql, params![key, Text(user), request.offer], read_recipient).transpose();
        request.named().filter_map(read).collect()
    }

    /// The files that were offered to an account under this ID, at first or later.
    pub fn offered_as(&self, account: &UserId, id: MessageId) -> Result<Vec<Item>> {
        let filter =
            "WHERE key IN (SELECT key FROM items WHERE id = ?1 UNION SELECT item FROM offers WHERE id = ?1)
                        AND +account = ?2 AND NOT outgoing AND text IS NULL";
        self.select(filter, params![Text(id), Text(account)])
    }

    /// The IDs under which a file that came in was offered after the first, latest first.
    pub fn later_ids(&self, key: ItemKey) -> Result<Vec<MessageId>> {
        let sql = "SELECT id FROM offers WHERE item = ? AND id IS NOT NULL ORDER BY number DESC";
        self.rows(sql, [key], |row| row.id("id"))
    }

    /// A file that is sent again still states the time at which it was first sent.
    pub fn same_file(&self, sender: &UserId, stated_at: DateTime<Utc>, hash: &str) -> Result<Vec<Item>> {
        let filter = "WHERE sender = ? AND stated_at = ? AND text IS NULL AND NOT outgoing AND ifnull(sealed_hash, +hash) = ?";
        self.select(filter, params![Text(sender), Time(stated_at), hash])
    }
}
