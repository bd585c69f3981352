//! Totals of the sent files for which reports were asked. They go by whole days, and by group.

use std::cmp::Reverse;

use chrono::{DateTime, Local, TimeDelta, Utc};
use mcdata_wire::{GroupId, UserId};
use rusqlite::{Row, params};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::Query;
use crate::{
    Party, Reader, Result,
    column::{Columns, Text},
};

/// How many of a unit's latest downloads make its usual delay.
const USUAL_OF: u32 = 200;
const IN_SCOPE: &str = "day BETWEEN ?1 AND ?2 AND (?3 IS NULL OR party = ?3)";
const SUMS: &str = "sum(files) AS files, sum(expected) AS expected, sum(downloaded) AS downloaded, sum(rejected) AS rejected";

/// Whole months, less their days that are outside the span. A row for each unit and day would be too many to add up.
const UNITS: &str = "
    WITH months AS MATERIALIZED (
        SELECT user, sum(sent) AS sent, sum(lacks) AS lacks FROM unit_months
        WHERE month BETWEEN substr(?1, 1, 7) AND substr(?2, 1, 7) AND (?3 IS NULL OR party = ?3) GROUP BY user),
    edges (later_than, earlier_than) AS (VALUES (substr(?1, 1, 7), ?1), (?2, substr(?2, 1, 7) || '-32'))
    SELECT months.user AS user, months.sent - ifnull(sum(outside.sent), 0) AS all_sent,
           months.lacks - ifnull(sum(outside.lacks), 0) AS all_lacks
    FROM months CROSS JOIN edges LEFT JOIN unit_totals AS outside
        ON outside.user = months.user AND day > later_than AND day < earlier_than AND (?3 IS NULL OR party = ?3)
    GROUP BY months.user HAVING iif(?4 IS NULL, all_sent, all_lacks) > 0
    ORDER BY all_lacks DESC, months.user LIMIT ifnull(?4, -1)";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Overview {
    /// Those with any file, oldest first.
    pub days: Vec<DayTotals>,
    /// Most files first.
    pub groups: Vec<GroupTotals>,
    /// Those that lack most first.
    pub units: Vec<UnitTotals>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Totals {
    pub files: u64,
    pub expected: u64,
    pub downloaded: u64,
    pub rejected: u64,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct DayTotals {
    /// Such as 2026-12-21.
    pub day: String,
    pub totals: Totals,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct GroupTotals {
    /// Absent for all the one-to-one files.
    pub group: Option<GroupId>,
    pub totals: Totals,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct UnitTotals {
    pub user: UserId,
    pub sent: u64,
    pub lacks: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct UnitRecord {
    pub sent: u64,
    pub has: u64,
    pub lacks: u64,
    /// The median over its latest downloads.
    pub usual_delay_ms: Option<u64>,
}

fn read_totals(row: &Row<'_>) -> rusqlite::Result<Totals> {
    Ok(Totals {
        files: row.get("files")?,
        expected: row.get("expected")?,
        downloaded: row.get("downloaded")?,
        rejected: row.get("rejected")?,
    })
}

/// The first and last day that a query touches, and its group.
fn scope(query: &Query) -> (String, String, Option<Party>) {
    let day = |time: DateTime<Utc>| time.with_timezone(&Local).format("%Y-%m-%d").to_string();
    let last = query.until.map_or("9999".to_owned(), |until| day(until - TimeDelta::milliseconds(1)));
    (query.from.map(day).unwrap_or_default(), last, query.group.clone().map(Party::Group))
}

impl Reader<'_> {
    /// With the `units` that lack most, or with `None` every unit.
    pub fn overview(&self, query: &Query, units: Option<u32>) -> Result<Overview> {
        let (first, last, party) = scope(query);
        let values = params![first, last, party];
        let sql = format!(
            "SELECT day, {SUMS} FROM day_totals WHERE {IN_SCOPE} AND files > 0 GROUP BY day ORDER BY day"
        );
        let days =
            self.rows(&sql, values, |row| Ok(DayTotals { day: row.get("day")?, totals: read_totals(row)? }))?;
        let sql = format!(
            "SELECT iif(party LIKE 'group %', substr(party, 7), NULL) AS id, {SUMS} FROM day_totals WHERE {IN_SCOPE} AND files > 0 GROUP BY id"
        );
        let mut groups = self.rows(&sql, values, |row| {
            Ok(GroupTotals { group: row.optional_id("id")?, totals: read_totals(row)? })
        })?;
        groups.sort_by_key(|it| Reverse(it.totals.files));
        let units = self.rows(UNITS, params![first, last, party, units], |row| {
            Ok(UnitTotals { user: row.id("user")?, sent: row.get("all_sent")?, lacks: row.get("all_lacks")? })
        })?;
        Ok(Overview { days, groups, units })
    }

    pub fn unit_record(&self, user: &UserId, query: &Query) -> Result<UnitRecord> {
        let (first, last, party) = scope(query);
        let values = params![first, last, party, Text(user)];
        let sql = format!(
            "SELECT ifnull(sum(sent), 0), ifnull(sum(lacks), 0) FROM unit_totals WHERE user = ?4 AND {IN_SCOPE}"
        );
        let (sent, lacks): (u64, u64) =
            self.row(&sql, values, |row| Ok((row.get(0)?, row.get(1)?)))?.unwrap_or_default();
        let sql = format!(
            "SELECT max(had_at - sent_at, 0) FROM recipients INDEXED BY recipients_by_user CROSS JOIN items ON key = item
             WHERE user = ?4 AND recipients.status = 'downloaded' AND sent_at IS NOT NULL AND {IN_SCOPE} ORDER BY item DESC LIMIT {USUAL_OF}"
        );
        let mut delays: Vec<u64> = self.rows(&sql, values, |row| row.get(0))?;
        delays.sort_unstable();
        let middle = delays.get(delays.len().saturating_sub(1) / 2).zip(delays.get(delays.len() / 2));
        Ok(UnitRecord {
            sent,
            has: sent - lacks,
            lacks,
            usual_delay_ms: middle.map(|(low, high)| low.midpoint(*high)),
        })
    }
}
