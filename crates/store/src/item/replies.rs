//! Who has answered an item, and in what words. A reply is an item of its own, so nothing is stored here.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use mcdata_wire::{MessageId, UserId};
use rusqlite::{Row, ToSql, params};

use crate::{
    Item, ItemKey, Reader, Recipient, Result,
    column::{Columns, Text, Time},
};

/// It may name any of the item's requests. What comes off-network proves nothing of what went through a server.
const REPLIES: &str = "items INDEXED BY items_by_reply LEFT JOIN files ON files.item = key
    WHERE reply_to IN (SELECT id FROM requests WHERE item = ?1 UNION SELECT ?2)
      AND sender != ?3 AND off_network = ?4 AND at <= ifnull(?5, at)";

impl Reader<'_> {
    /// The item that a reply names: by its own ID, or by that of the request which carried it.
    pub fn answered(&self, id: MessageId) -> Result<Option<ItemKey>> {
        let sql = "SELECT item FROM requests WHERE id = ?1 UNION ALL SELECT key FROM items WHERE id = ?1";
        self.row(sql, [Text(id)], |row| row.get(0))
    }

    /// Gives each recipient their latest. If the item needs a reply, one who was not expected to joins the list.
    pub(crate) fn fill_replies(
        &self,
        item: &Item,
        recipients: &mut Vec<Recipient>,
        only: Option<&UserId>,
        moment: Option<DateTime<Utc>>,
    ) -> Result<()> {
        let sql = format!(
            "SELECT sender, at, ifnull(text, '[' || name || ']') AS words FROM {REPLIES} AND sender = ifnull(?6, sender) ORDER BY key"
        );
        let replies = self.ask_of_replies(&sql, item, moment, only.map(Text), |row| {
            Ok((row.id("sender")?, (row.get("words")?, row.time("at")?)))
        })?;
        let mut latest: BTreeMap<UserId, (String, DateTime<Utc>)> = replies.into_iter().collect();
        for it in recipients.iter_mut() {
            (it.reply, it.replied_at) = latest.remove(&it.user).unzip();
        }
        let stranger = |(user, (words, at))| Recipient {
            reply: Some(words),
            replied_at: Some(at),
            ..Recipient::unexpected(user)
        };
        recipients.extend(latest.into_iter().filter(|_| item.needs_reply).map(stranger));
        Ok(())
    }

    /// Of the expected recipients or, if none is known, of anyone.
    pub(crate) fn count_replies(&self, item: &Item, moment: Option<DateTime<Utc>>) -> Result<u32> {
        let sql = format!(
            "SELECT count(DISTINCT sender) FROM {REPLIES}
               AND (?6 = 0 OR EXISTS (SELECT 1 FROM recipients WHERE item = ?1 AND user = sender AND expected))"
        );
        Ok(self
            .ask_of_replies(&sql, item, moment, item.tally.expected, |row| row.get(0))?
            .pop()
            .unwrap_or_default())
    }

    /// `sixth` is the statement's own value, after those of [`REPLIES`].
    fn ask_of_replies<T>(
        &self,
        sql: &str,
        item: &Item,
        moment: Option<DateTime<Utc>>,
        sixth: impl ToSql,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        self.rows(
            sql,
            params![item.key, Text(item.id), Text(&item.account), item.off_network, moment.map(Time), sixth],
            read,
        )
    }
}
