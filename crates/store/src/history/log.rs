//! The emergency log, with the desk at which each line was written.

use super::Query;
use crate::{Act, LogEntry, Party, Reader, Result, column::Text, trail::EntryId};

#[derive(Debug, Clone)]
pub struct LogLine {
    pub entry: LogEntry,
    pub(super) source: EntryId,
}

impl LogLine {
    /// See [`DeskHead::id`](super::DeskHead::id).
    pub fn desk(&self) -> &str {
        &self.source.desk
    }

    pub fn is_of_link(&self) -> bool {
        matches!(self.entry.act, Act::LinkLost | Act::LinkRestored)
    }
}

impl Reader<'_> {
    /// All that a query knows of its group, its incident or of the link, oldest first. An alarm or an outage may have begun at any time,
    /// so it does not go by the span.
    pub(super) fn log_lines(&self, query: &Query) -> Result<Vec<LogLine>> {
        let sql = "SELECT * FROM emergency_log
                   WHERE ?1 IS NULL OR group_id = ?1 OR (group_id IS NULL AND act IN ('link-lost', 'link-restored')) ORDER BY key";
        let mut lines = self.rows(sql, [query.party.as_ref().and_then(Party::group).map(Text)], |row| {
            Ok(LogLine { entry: LogEntry::read(row)?, source: EntryId::read(row)? })
        })?;
        lines.retain(|it| query.knows_of(it.entry.at));
        if let Some(incident) = self.incident_of(query)? {
            lines.retain(|it| {
                let LogEntry { group, user, alarm, .. } = &it.entry;
                (it.is_of_link() && group.is_none())
                    || (alarm.is_some() && *alarm == incident.alarm)
                    || incident.concerns(group.as_ref(), user.as_ref())
            });
        }
        Ok(lines)
    }
}
