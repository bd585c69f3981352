//! Conversations, the parties that they are with, and their drafts.

use chrono::{DateTime, Utc};
use mcdata_wire::ConversationId;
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

    pub fn save_draft(&self, party: &Party, conversation: Option<ConversationId>, text: &str) -> Result<()> {
        let conversation = draft_key(conversation);
        if text.is_empty() {
            self.execute(
                "DELETE FROM drafts WHERE party = ? AND conversation = ?",
                params![party, conversation],
            )
        } else {
            self.execute(
                "REPLACE INTO drafts (party, conversation, text) VALUES (?, ?, ?)",
                params![party, conversation, text],
            )
        }
        .map(drop)
    }
}

impl Reader<'_> {
    /// Every party that has an item.
    pub fn parties(&self) -> Result<Vec<PartySummary>> {
        // It hops from party to party in the index, and so reads a few rows for each however many they have.
        let sql = "WITH RECURSIVE each (party) AS (
                       SELECT min(party) FROM items UNION ALL
                       SELECT (SELECT min(party) FROM items WHERE party > each.party) FROM each WHERE party NOT NULL)
                   SELECT party, (SELECT at FROM items WHERE party = each.party ORDER BY key DESC LIMIT 1) AS last_at,
                          (SELECT count(*) FROM items INDEXED BY items_unread WHERE party = each.party AND unread) AS unread
                   FROM each WHERE party NOT NULL";
        self.rows(sql, [], |row| {
            Ok(PartySummary {
                party: row.get("party")?,
                unread: row.get("unread")?,
                last_at: row.time("last_at")?,
            })
        })
    }

    /// A party's latest conversations, latest first.
    pub fn conversations(&self, party: &Party) -> Result<Vec<Conversation>> {
        let sql = "SELECT id, title, last_at,
                          (SELECT count(*) FROM items INDEXED BY items_unread
                           WHERE items.party = c.party AND conversation = c.id AND unread) AS unread
                   FROM (SELECT * FROM conversations WHERE party = ? ORDER BY last_at DESC LIMIT ?) AS c ORDER BY last_at DESC";
        self.rows(sql, params![party, MAX_CONVERSATIONS], |row| {
            Ok(Conversation {
                id: row.id("id")?,
                title: row.get("title")?,
                last_at: row.time("last_at")?,
                unread: row.get("unread")?,
            })
        })
    }

    pub fn draft(&self, party: &Party, conversation: Option<ConversationId>) -> Result<String> {
        let sql = "SELECT text FROM drafts WHERE party = ? AND conversation = ?";
        Ok(self.row(sql, params![party, draft_key(conversation)], |row| row.get("text"))?.unwrap_or_default())
    }
}
