//! Conversations, and the parties that they are with.

use chrono::{DateTime, Utc};
use mcdata_wire::{ConversationId, UserId};
use rusqlite::params;

use super::items::excerpt;
use crate::{
    Conversation, Party, PartySummary, Reader, Result, Writer,
    column::{Columns, Text, Time},
};

const MAX_CONVERSATIONS: u32 = 200;

impl Writer<'_> {
    /// The title counts only for a conversation that is new.
    pub(crate) fn touch_conversation(
        &self,
        party: &Party,
        id: ConversationId,
        title: &str,
        at: DateTime<Utc>,
    ) -> Result<()> {
        let sql = "INSERT INTO conversations (party, id, title, last_at) VALUES (?, ?, ?, ?)
                   ON CONFLICT DO UPDATE SET last_at = excluded.last_at";
        self.execute(sql, params![party, Text(id), title, Time(at)]).map(drop)
    }

    /// After one of its items has gone. Its title quotes the first that is left.
    pub(crate) fn retitle_conversation(&self, party: &Party, id: ConversationId) -> Result<()> {
        let sql = "SELECT ifnull(text, name) FROM items LEFT JOIN files ON item = key WHERE key IN (
                       (SELECT min(key) FROM items WHERE party = ?1 AND conversation = ?2),
                       (SELECT min(item) FROM addressees WHERE party = ?1 AND conversation = ?2)) ORDER BY key LIMIT 1";
        match self.row(sql, params![party, Text(id)], |row| row.get::<_, String>(0))? {
            Some(words) => {
                let values = params![excerpt(&words), party, Text(id)];
                self.execute("UPDATE conversations SET title = ? WHERE party = ? AND id = ?", values)
            }
            None => {
                self.execute("DELETE FROM conversations WHERE party = ? AND id = ?", params![party, Text(id)])
            }
        }
        .map(drop)
    }
}

impl Reader<'_> {
    /// Every party that has an item, with what is unread by `account`, or by anyone.
    pub fn parties(&self, account: Option<&UserId>) -> Result<Vec<PartySummary>> {
        // It hops from party to party in the index, and so reads a few rows for each however many they have.
        let sql = "WITH RECURSIVE each (party) AS (
                       SELECT min(party) FROM conversations UNION ALL
                       SELECT (SELECT min(party) FROM conversations WHERE party > each.party) FROM each WHERE party NOT NULL)
                   SELECT party, (SELECT at FROM items WHERE key = max(ifnull((SELECT max(key) FROM items WHERE party = each.party), 0),
                              ifnull((SELECT max(item) FROM addressees WHERE party = each.party), 0))) AS last_at,
                          (SELECT count(*) FROM items INDEXED BY items_unread
                           WHERE party = each.party AND unread AND ifnull(account = ?, 1)) AS unread
                   FROM each WHERE party != 'several' AND last_at NOT NULL";
        self.rows(sql, [account.map(Text)], |row| {
            Ok(PartySummary {
                party: row.get("party")?,
                unread: row.get("unread")?,
                last_at: row.time("last_at")?,
            })
        })
    }

    /// A party's latest conversations, latest first.
    pub fn conversations(&self, account: Option<&UserId>, party: &Party) -> Result<Vec<Conversation>> {
        let sql = "SELECT id, title, last_at,
                          (SELECT count(*) FROM items INDEXED BY items_unread
                           WHERE items.party = c.party AND conversation = c.id AND unread AND ifnull(account = ?, 1)) AS unread
                   FROM (SELECT * FROM conversations WHERE party = ? ORDER BY last_at DESC LIMIT ?) AS c ORDER BY last_at DESC";
        self.rows(sql, params![account.map(Text), party, MAX_CONVERSATIONS], |row| {
            Ok(Conversation {
                id: row.id("id")?,
                title: row.get("title")?,
                last_at: row.time("last_at")?,
                unread: row.get("unread")?,
            })
        })
    }
}
