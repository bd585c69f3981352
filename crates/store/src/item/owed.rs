//! The reports that this desk owes. Each is written with the change that it tells of, so neither is ever
//! on disk without the other.

use chrono::{DateTime, Utc};
use mcdata_wire::{ConversationId, MessageId, SipUri, UserId};
use rusqlite::params;
use serde_json::json;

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
    pub key: i64,
    pub kind: OwedKind,
    pub due_at: DateTime<Utc>,
    /// Set once a try has failed.
    pub retry_at: Option<DateTime<Utc>>,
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
    /// It is owed on each of a file's offers. Nothing is owed to an unknown sender.
    pub fn owe(&self, item: ItemKey, kind: OwedKind, due_at: DateTime<Utc>) -> Result<()> {
        let sql = "INSERT INTO owed_reports (item, kind, due_at, offer_id)
                   SELECT key, ?1, ?2, NULL FROM items WHERE key = ?3 AND sender IS NOT NULL
                   UNION ALL SELECT item, ?1, ?2, id FROM offers WHERE item = ?3";
        self.execute(sql, params![kind, Time(due_at), item]).map(drop)
    }

    /// For a later offer of a file that is saved. The earlier ones have had their reports.
    pub fn owe_completed(&self, item: ItemKey, offer: MessageId, due_at: DateTime<Utc>) -> Result<()> {
        let sql = "INSERT INTO owed_reports (item, kind, due_at, offer_id) VALUES (?, ?, ?, ?)";
        self.execute(sql, params![item, OwedKind::Completed, Time(due_at), Text(offer)]).map(drop)
    }

    /// Takes back a DELIVERED that is not yet due, and says whether there was one.
    pub fn withdraw_delivered(&self, item: ItemKey, now: DateTime<Utc>) -> Result<bool> {
        let sql = "DELETE FROM owed_reports WHERE item = ? AND kind = ? AND due_at > ?";
        self.execute(sql, params![item, OwedKind::Delivered, Time(now)])
    }

    /// With no time for another try, it is no longer owed.
    pub fn settle_report(&self, key: i64, retry_at: Option<DateTime<Utc>>) -> Result<()> {
        match retry_at {
            Some(at) => {
                self.execute("UPDATE owed_reports SET retry_at = ? WHERE key = ?", params![Time(at), key])
            }
            None => self.execute("DELETE FROM owed_reports WHERE key = ?", [key]),
        }
        .map(drop)
    }
}

impl Reader<'_> {
    /// The next few reports that an account owes, soonest first. Each goes back the way that its item came.
    /// Those with these keys, or to these senders, are passed over.
    pub fn owed_reports(
        &self,
        account: &UserId,
        off_network: bool,
        keys: &[i64],
        senders: &[UserId],
    ) -> Result<Vec<OwedReport>> {
        // The limit is written out, since SQLite prepares a statement anew whenever one is bound.
        let sql =
            "SELECT owed.key, kind, due_at, owed.retry_at, sender, party, conversation, ifnull(offer_id, id) AS id,
                    stated_at, controller, (SELECT via FROM files WHERE item = items.key) AS via
             FROM owed_reports AS owed CROSS JOIN items ON items.key = owed.item
             WHERE account = ? AND off_network = ?
               AND owed.key NOT IN (SELECT value FROM json_each(?)) AND sender NOT IN (SELECT value FROM json_each(?))
             ORDER BY ifnull(owed.retry_at, due_at), owed.key LIMIT 64";
        let values = params![Text(account), off_network, json!(keys).to_string(), json!(senders).to_string()];
        self.rows(sql, values, |row| {
            Ok(OwedReport {
                key: row.get("key")?,
                kind: row.get("kind")?,
                due_at: row.time("due_at")?,
                retry_at: row.optional_time("retry_at")?,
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
