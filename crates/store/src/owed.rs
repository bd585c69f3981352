//! The reports that this desk owes. Each is written with the change that it tells of, so neither is ever
//! on disk without the other.

use chrono::{DateTime, Utc};
use mcdata_wire::{ConversationId, MessageId, SipUri, UserId};
use rusqlite::params;

use crate::{
    ItemKey, Party, Reader, Result, Via, Writer,
    column::{Columns, Text, Time, worded_enum},
};

worded_enum! {
    OwedKind {
        Delivered = "delivered",
        Read = "read",
        DeliveredAndRead = "delivered-and-read",
        Accepted = "accepted",
        Rejected = "rejected",
        Deferred = "deferred",
        Completed = "completed",
    }
}

/// A report to send, and what is needed to address it.
#[derive(Debug, Clone)]
pub struct OwedReport {
    key: i64,
    pub kind: OwedKind,
    pub due_at: DateTime<Utc>,
    pub sender: UserId,
    pub party: Party,
    pub conversation: ConversationId,
    pub id: MessageId,
    pub stated_at: DateTime<Utc>,
    pub controller: Option<SipUri>,
    /// How its file travelled.
    pub via: Option<Via>,
}

impl Writer<'_> {
    /// Nothing is owed to an unknown sender.
    pub fn owe(&self, item: ItemKey, kind: OwedKind, due_at: DateTime<Utc>) -> Result<()> {
        let sql = "INSERT INTO owed_reports (item, kind, due_at) SELECT key, ?, ? FROM items WHERE key = ? AND sender IS NOT NULL";
        self.execute(sql, params![kind, Time(due_at), item]).map(drop)
    }

    /// Takes back a DELIVERED that is not yet due, and says whether there was one.
    pub fn withdraw_delivered(&self, item: ItemKey, now: DateTime<Utc>) -> Result<bool> {
        let sql = "DELETE FROM owed_reports WHERE item = ? AND kind = ? AND due_at > ?";
        self.execute(sql, params![item, OwedKind::Delivered, Time(now)])
    }

    pub fn settle(&self, report: &OwedReport) -> Result<()> {
        self.execute("DELETE FROM owed_reports WHERE key = ?", [report.key]).map(drop)
    }
}

impl Reader<'_> {
    /// The next few reports that an account owes, soonest first. Each goes back the way that its item came.
    pub fn owed_reports(&self, account: &UserId, off_network: bool) -> Result<Vec<OwedReport>> {
        // The limit is written out, since SQLite prepares a statement anew whenever one is bound.
        let sql =
            "SELECT owed_reports.key, kind, due_at, sender, party, conversation, id, stated_at, controller,
                          (SELECT via FROM files WHERE item = items.key) AS via
                   FROM owed_reports CROSS JOIN items ON items.key = owed_reports.item
                   WHERE account = ? AND off_network = ? ORDER BY due_at, owed_reports.key LIMIT 64";
        self.rows(sql, params![Text(account), off_network], |row| {
            Ok(OwedReport {
                key: row.get("key")?,
                kind: row.get("kind")?,
                due_at: row.time("due_at")?,
                sender: row.id("sender")?,
                party: row.get("party")?,
                conversation: row.id("conversation")?,
                id: row.id("id")?,
                stated_at: row.time("stated_at")?,
                controller: row.optional_id("controller")?,
                via: row.get("via")?,
            })
        })
    }
}
