//! Conversations, the parties that they are with, and their drafts.

use chrono::{DateTime, Utc};
use mcdata_wire::{ConversationId, UserId};
use rusqlite::params;

use crate::{
    Conversation, Party, PartySummary, Reader, Result, Writer,
    column::{Columns, Text, Time},
};

const MAX_CONVERSATIONS: u32 = 200;

fn draft_key(conversation: Option<ConversationId>) -> String {
    conversation.map(|id| id.to_string()).unwrap_or_default()
}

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

    pub fn save_draft(
        &self,
        account: &UserId,
        party: &Party,
        conversation: Option<ConversationId>,
        text: &str,
    ) -> Result<()> {
        let conversation = draft_key(conversation);
        let sql = "DELETE FROM drafts WHERE party = ? AND conversation = ? AND account IN (?, '')";
        self.execute(sql, params![party, conversation, Text(account)])?;
        if !text.is_empty() {
            let sql = "INSERT INTO drafts (party, conversation, account, text) VALUES (?, ?, ?, ?)";
            self.execute(sql, params![party, conversation, Text(account), text])?;
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// Every party that has an item, with what is unread by `account`, or by anyone.
    pub fn parties(&self, account: Option<&UserId>) -> Result<Vec<PartySummary>> {
        // It hops from party to party in the index, and so reads a few rows for each however many they have.
        let sql = "WITH RECURSIVE each (party) AS (
                       SELECT min(party) FROM items UNION ALL
                       SELECT (SELECT min(party) FROM items WHERE party > each.party) FROM each WHERE party NOT NULL)
                   SELECT party, (SELECT at FROM items WHERE party = each.party ORDER BY key DESC LIMIT 1) AS last_at,
                          (SELECT count(*) FROM items INDEXED BY items_unread
                           WHERE party = each.party AND unread AND ifnull(account = ?, 1)) AS unread
                   FROM each WHERE party NOT NULL";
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

    pub fn draft(
        &self,
        account: Option<&UserId>,
        party: &Party,
        conversation: Option<ConversationId>,
    ) -> Result<String> {
        let sql = "SELECT text FROM drafts WHERE party = ? AND conversation = ? AND account IN (?, '')";
        let values = params![party, draft_key(conversation), account.map(Text)];
        Ok(self.row(sql, values, |row| row.get("text"))?.unwrap_or_default())
    }
}
