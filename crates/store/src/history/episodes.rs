//! The emergency log, gathered into one row for each time that an alarm was raised.

use chrono::{DateTime, Utc};
use mcdata_wire::{GroupId, Priority, UserId};
use rusqlite::params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::Query;
use crate::{
    Act, AlarmKind, LogEntry, Page, Reader, Result, Verdict,
    column::{Text, Time},
};

const IN_SCOPE: &str = "(?1 IS NULL OR at >= ?1) AND (?2 IS NULL OR at < ?2) AND (?4 IS NULL OR user = ?4) AND (?5 IS NULL OR priority = ?5)";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Episode {
    pub key: i64,
    pub kind: Option<AlarmKind>,
    pub priority: Option<Priority>,
    pub group: Option<GroupId>,
    /// Who raised it.
    pub user: Option<UserId>,
    pub raised_at: DateTime<Utc>,
    pub acknowledged: Option<Step>,
    pub cancelled: Option<Step>,
    pub closed: Option<Step>,
    pub verdict: Option<Verdict>,
    /// Given on closing.
    pub note: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Step {
    pub at: DateTime<Utc>,
    pub by: Option<UserId>,
    /// Since it was raised.
    pub after_ms: i64,
}

impl Reader<'_> {
    /// Newest first. It follows the query's times, group, sender and priority.
    pub fn episodes(&self, query: &Query, before: Option<i64>, limit: Option<u32>) -> Result<Vec<Episode>> {
        let raised = self.log_in(
            query,
            "act = 'raised' AND (?3 IS NULL OR group_id = ?3) AND key < ?6 ORDER BY key DESC",
            before.unwrap_or(i64::MAX),
            limit,
        )?;
        raised.into_iter().map(|raised| self.episode(raised)).collect()
    }

    /// The next few lines of the log, oldest first. Those about the link concern every group.
    pub fn log_lines(&self, query: &Query, after: i64) -> Result<Vec<LogEntry>> {
        let rest = "key > ?6 AND (?3 IS NULL OR group_id = ?3 OR (group_id IS NULL AND act IN ('link-lost', 'link-restored'))) ORDER BY key";
        self.log_in(query, rest, after, None)
    }

    fn log_in(&self, query: &Query, rest: &str, key: i64, limit: Option<u32>) -> Result<Vec<LogEntry>> {
        let values = params![
            query.from.map(Time),
            query.until.map(Time),
            query.group.as_ref().map(Text),
            query.sender.as_ref().map(Text),
            query.priority.map(Text),
            key,
            Page::size(limit),
        ];
        self.rows(
            &format!("SELECT * FROM emergency_log WHERE {IN_SCOPE} AND {rest} LIMIT ?7"),
            values,
            LogEntry::read,
        )
    }

    /// An alarm that is raised again before it is closed has two episodes, which the same later acts end.
    fn episode(&self, raised: LogEntry) -> Result<Episode> {
        let first = |act: Act| {
            let sql =
                "SELECT * FROM emergency_log WHERE alarm = ? AND key > ? AND act = ? ORDER BY key LIMIT 1";
            self.row(sql, params![raised.alarm.map(Text), raised.key, act], LogEntry::read)
        };
        let step = |line: &LogEntry| Step {
            at: line.at,
            by: line.by.clone(),
            after_ms: (line.at - raised.at).num_milliseconds(),
        };
        let closing = first(Act::Closed)?;
        Ok(Episode {
            key: raised.key,
            kind: raised.kind,
            priority: raised.priority,
            raised_at: raised.at,
            acknowledged: first(Act::Acknowledged)?.as_ref().map(step),
            cancelled: first(Act::Cancelled)?.as_ref().map(step),
            closed: closing.as_ref().map(step),
            verdict: closing.as_ref().and_then(|line| line.verdict),
            note: closing.and_then(|line| line.note),
            group: raised.group,
            user: raised.user,
        })
    }
}
