//! The steps by which a file's transmission is ended or extended.

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;
use rusqlite::{Row, params};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Item, ItemKey, Page, Reader, Result, Writer,
    column::{Columns, Text, Time, worded_enum},
    trail::Entry,
};

worded_enum! {
    ReleaseStage {
        /// The sender has been told that it will be ended.
        Warned = "warned",
        ExtensionAsked = "extension-asked",
        Extended = "extended",
        ExtensionRefused = "extension-refused",
        Released = "released",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Release {
    pub stage: ReleaseStage,
    /// Who ends it. Absent for the network itself.
    pub by: Option<UserId>,
    pub reason: Option<String>,
    /// The octets that the sender had left, as told to whoever gave the warning.
    pub remaining: Option<u64>,
    pub at: DateTime<Utc>,
}

fn read(row: &Row<'_>) -> rusqlite::Result<Release> {
    Ok(Release {
        stage: row.get("stage")?,
        by: row.optional_id("actor")?,
        reason: row.get("reason")?,
        remaining: row.get("remaining")?,
        at: row.time("at")?,
    })
}

impl Writer<'_> {
    pub fn add_release(&self, item: ItemKey, step: &Release) -> Result<()> {
        let sql =
            "INSERT INTO releases (item, stage, actor, reason, remaining, at) VALUES (?, ?, ?, ?, ?, ?) ";
        let values =
            params![item, step.stage, step.by.as_ref().map(Text), step.reason, step.remaining, Time(step.at)];
        self.execute(sql, values)?;
        if step.stage == ReleaseStage::Released {
            let sql = "UPDATE items SET recalled_at = ? WHERE key = ? AND sender = ? AND recalled_at IS NULL";
            self.execute(sql, params![Time(step.at), item, step.by.as_ref().map(Text)])?;
        }
        self.append(|| Ok(Entry::Release { item, step: step.clone() })).map(drop)
    }

    /// For a step of this desk's that the server would not take.
    pub fn retract_release(&self, item: ItemKey, stage: ReleaseStage, at: DateTime<Utc>) -> Result<()> {
        let sql = "DELETE FROM releases WHERE item = ? AND stage = ? AND at = ?";
        self.execute(sql, params![item, stage, Time(at)])?;
        self.append(|| Ok(Entry::Retracted { item, stage, at })).map(drop)
    }

    /// Adds to the latest step.
    pub fn note_remaining(&self, item: ItemKey, octets: u64) -> Result<()> {
        let sql =
            "UPDATE releases SET remaining = ? WHERE key = (SELECT max(key) FROM releases WHERE item = ?)";
        self.execute(sql, params![i64::try_from(octets).unwrap_or(i64::MAX), item]).map(drop)
    }
}

impl Reader<'_> {
    /// Oldest first.
    pub fn releases(&self, item: ItemKey) -> Result<Vec<Release>> {
        self.rows("SELECT * FROM releases WHERE item = ? ORDER BY key", [item], read)
    }

    /// An account's files among those with the latest steps.
    pub fn lately_released(&self, account: &UserId) -> Result<Vec<Item>> {
        let filter = "WHERE key IN (SELECT item FROM releases ORDER BY key DESC LIMIT ?) AND +account = ? ORDER BY key";
        self.select(filter, params![Page::DEFAULT, Text(account)])
    }

    pub(crate) fn latest_release(&self, item: ItemKey) -> Result<Option<Release>> {
        self.row("SELECT * FROM releases WHERE item = ? ORDER BY key DESC LIMIT 1", [item], read)
    }
}
