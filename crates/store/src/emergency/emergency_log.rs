//! Every act in an emergency, with who did it and when. Entries are only ever added.

use chrono::{DateTime, Utc};
use mcdata_wire::{AlarmId, GroupId, Priority, UserId};
use rusqlite::{Row, named_params, params};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    AlarmKind, Page, Reader, Result, Writer,
    column::{Columns, Text, Time, worded_enum},
    trail::Entry,
};

worded_enum! {
    Act {
        Raised = "raised",
        /// An alert was repeated from a new position.
        Moved = "moved",
        Refused = "refused",
        Acknowledged = "acknowledged",
        CancelRequested = "cancel-requested",
        CancelRefused = "cancel-refused",
        Cancelled = "cancelled",
        /// The cancellation of something that this desk did not know of.
        UnknownCancelled = "unknown-cancelled",
        Closed = "closed",
        OwnEmergencyBegan = "own-emergency-began",
        OwnEmergencyEnded = "own-emergency-ended",
        LinkLost = "link-lost",
        LinkAcknowledged = "link-acknowledged",
        LinkRestored = "link-restored",
    }
}

worded_enum! {
    /// What an alarm turned out to be.
    Verdict { Real = "real", FalseAlarm = "false-alarm", Test = "test" }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct LogEntry {
    /// Given when the entry is stored. Later entries have higher keys.
    pub key: i64,
    pub at: DateTime<Utc>,
    pub act: Act,
    pub by: Option<UserId>,
    pub alarm: Option<AlarmId>,
    pub kind: Option<AlarmKind>,
    pub priority: Option<Priority>,
    pub group: Option<GroupId>,
    /// Whom it concerns.
    pub user: Option<UserId>,
    pub verdict: Option<Verdict>,
    /// The closing note, a refusal's sentence or a position.
    pub note: Option<String>,
}

impl LogEntry {
    pub fn new(act: Act, by: Option<UserId>, at: DateTime<Utc>) -> Self {
        Self {
            key: 0,
            at,
            act,
            by,
            alarm: None,
            kind: None,
            priority: None,
            group: None,
            user: None,
            verdict: None,
            note: None,
        }
    }

    pub(crate) fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            key: row.get("key")?,
            at: row.time("at")?,
            act: row.get("act")?,
            by: row.optional_id("actor")?,
            alarm: row.optional_id("alarm")?,
            kind: row.get("kind")?,
            priority: row.optional_id("priority")?,
            group: row.optional_id("group_id")?,
            user: row.optional_id("user")?,
            verdict: row.get("verdict")?,
            note: row.get("note")?,
        })
    }
}

impl Writer<'_> {
    pub fn log(&self, entry: &LogEntry) -> Result<()> {
        self.insert_log(None, entry, "", self.append(|| Ok(Entry::Emergency(entry.clone())))?)
    }

    pub(crate) fn insert_log(
        &self,
        key: Option<i64>,
        entry: &LogEntry,
        desk: &str,
        in_trail: u64,
    ) -> Result<()> {
        self.execute(
            "INSERT INTO emergency_log (key, desk, entry, at, act, actor, alarm, kind, priority, group_id, user, verdict, note)
             VALUES (:key, :desk, :entry, :at, :act, :actor, :alarm, :kind, :priority, :group, :user, :verdict, :note)",
            named_params! {
                ":key": key,
                ":desk": desk,
                ":entry": in_trail,
                ":at": Time(entry.at),
                ":act": entry.act,
                ":actor": entry.by.as_ref().map(Text),
                ":alarm": entry.alarm.map(Text),
                ":kind": entry.kind,
                ":priority": entry.priority.map(Text),
                ":group": entry.group.as_ref().map(Text),
                ":user": entry.user.as_ref().map(Text),
                ":verdict": entry.verdict,
                ":note": entry.note,
            },
        )
        .map(drop)
    }
}

impl Reader<'_> {
    /// A page of the log, newest first.
    pub fn emergency_log(&self, before: Option<i64>, limit: Option<u32>) -> Result<Vec<LogEntry>> {
        let values = params![before.unwrap_or(i64::MAX), Page::size(limit)];
        let sql = "SELECT * FROM emergency_log WHERE key < ? ORDER BY key DESC LIMIT ?";
        self.rows(sql, values, LogEntry::read)
    }

    /// The next few entries, oldest first.
    pub fn emergency_log_after(&self, after: Option<i64>) -> Result<Vec<LogEntry>> {
        let sql = "SELECT * FROM emergency_log WHERE key > ifnull(?, 0) ORDER BY key LIMIT ?";
        self.rows(sql, params![after, Page::DEFAULT], LogEntry::read)
    }
}
