//! Reports on what another desk sent. They follow their user, who may have moved to this one.

use mcdata_wire::{MessageId, UserId};
use rusqlite::params;
use serde::{Deserialize, Serialize};

use super::{Entry, to_json};
use crate::{ItemKey, Reader, Report, Result, Writer, column::Text};

/// It is kept in the trail alone, and joins its item in a copy of the shared archive.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StrayReport {
    /// Who was signed in, and so sent what it is on.
    pub account: UserId,
    pub id: MessageId,
    pub is_on_file: bool,
    pub user: UserId,
    pub report: Report,
}

impl Reader<'_> {
    /// The item that went under this ID, at first or later.
    pub(super) fn sent_as(&self, id: MessageId) -> Result<Option<ItemKey>> {
        let sql = "SELECT key FROM items WHERE id = ?1 AND outgoing UNION ALL SELECT item FROM requests WHERE id = ?1";
        self.row(sql, [Text(id)], |row| row.get(0))
    }
}

impl Writer<'_> {
    pub fn add_stray_report(&self, stray: StrayReport) -> Result<()> {
        self.append(|| Ok(Entry::StrayReport(stray))).map(drop)
    }

    pub(super) fn replay_stray_report(&self, stray: &StrayReport) -> Result<()> {
        self.execute("INSERT INTO stray_reports VALUES (?, ?)", params![Text(stray.id), to_json(stray)?])?;
        self.join_stray_reports(stray.id)
    }

    /// Either desk's trail may be replayed first, so this follows both a report and a request.
    pub(super) fn join_stray_reports(&self, id: MessageId) -> Result<()> {
        let Some(key) = self.sent_as(id)? else { return Ok(()) };
        let bodies: Vec<String> =
            self.rows("DELETE FROM stray_reports WHERE id = ? RETURNING body", [Text(id)], |row| row.get(0))?;
        for stray in bodies.iter().flat_map(|body| serde_json::from_str::<StrayReport>(body)) {
            let item = self.bare_item(key)?;
            if (&item.account, item.file.is_some(), item.off_network)
                == (&stray.account, stray.is_on_file, false)
            {
                self.add_copied_report(key, &stray.user, stray.report)?;
            }
        }
        Ok(())
    }
}
