//! Who has what, and every report that says so.

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;
use rusqlite::{Row, named_params, params};

use crate::{
    ItemKey, Reader, Recipient, Report, Result, Status, Tally, Wanted, Writer,
    column::{Columns, Text, Time},
    trail::Entry,
};

pub(crate) fn read_recipient(row: &Row<'_>) -> rusqlite::Result<Recipient> {
    Ok(Recipient {
        user: row.id("user")?,
        status: row.get("status")?,
        expected: row.get("expected")?,
        reported_at: row.optional_time("reported_at")?,
        stated_at: row.optional_time("stated_at")?,
        aggregated: row.get("aggregated")?,
        had_at: row.optional_time("had_at")?,
        via: row.get("via")?,
    })
}

pub(crate) fn read_report(row: &Row<'_>) -> rusqlite::Result<Report> {
    Ok(Report {
        status: row.get("status")?,
        arrived_at: row.time("arrived_at")?,
        stated_at: row.optional_time("stated_at")?,
        aggregated: row.get("aggregated")?,
        via: row.get("via")?,
    })
}

impl Writer<'_> {
    pub(crate) fn expect_recipient(&self, item: ItemKey, user: &UserId) -> Result<()> {
        let sql = "INSERT OR IGNORE INTO recipients (item, user, expected, status) VALUES (?, ?, 1, ?)";
        self.execute(sql, params![item, Text(user), Status::NoReport]).map(drop)
    }

    /// Keeps a report, and says whether it moved the user's status forward.
    pub fn add_report(&self, item: ItemKey, user: &UserId, report: Report) -> Result<bool> {
        let values = named_params! {
            ":item": item,
            ":user": Text(user),
            ":status": report.status,
            ":arrived_at": Time(report.arrived_at),
            ":stated_at": report.stated_at.map(Time),
            ":aggregated": report.aggregated, ":via": report.via,
        };
        self.execute(
            "INSERT INTO reports (item, user, status, arrived_at, stated_at, aggregated, via)
             VALUES (:item, :user, :status, :arrived_at, :stated_at, :aggregated, :via)",
            values,
        )?;
        self.append(|| Ok(Entry::Report { item, user: user.clone(), report }))?;
        self.execute(
            "UPDATE items SET holdup = NULL WHERE key = ? AND holdup IS NOT NULL AND retry_at IS NULL",
            [item],
        )?;
        let sql = "SELECT status FROM recipients WHERE item = ? AND user = ?";
        let before = self.row(sql, params![item, Text(user)], |row| row.get("status"))?;
        let before: Status = before.unwrap_or(Status::NoReport);
        let is_reopened = report.status == Status::NoReport && report.stated_at.is_none() && !before.has_it();
        if !report.status.is_past(before) && !is_reopened {
            return Ok(false);
        }
        self.execute(
            "INSERT INTO recipients (item, user, expected, status, reported_at, stated_at, aggregated, via)
             VALUES (:item, :user, 0, :status, :arrived_at, :stated_at, :aggregated, :via)
             ON CONFLICT DO UPDATE
             SET status = :status, reported_at = :arrived_at, stated_at = :stated_at, aggregated = :aggregated, via = :via", values)?;
        if report.status.has_it() && !before.has_it() {
            self.execute(
                "UPDATE recipients SET had_at = ? WHERE item = ? AND user = ?",
                params![Time(report.arrived_at), item, Text(user)],
            )?;
        }
        Ok(true)
    }
}

impl Reader<'_> {
    /// Worst first, then in the order of their reports.
    pub fn recipients(&self, item: ItemKey) -> Result<Vec<Recipient>> {
        let mut recipients = self.rows(
            "SELECT * FROM recipients WHERE item = ? ORDER BY reported_at, user",
            [item],
            read_recipient,
        )?;
        recipients.sort_by_key(|recipient| recipient.status);
        Ok(recipients)
    }

    pub fn recipient(&self, item: ItemKey, user: &UserId) -> Result<Option<Recipient>> {
        self.row(
            "SELECT * FROM recipients WHERE item = ? AND user = ?",
            params![item, Text(user)],
            read_recipient,
        )
    }

    /// One user's reports, in the order of arrival.
    pub fn reports(&self, item: ItemKey, user: &UserId) -> Result<Vec<Report>> {
        self.rows(
            "SELECT * FROM reports WHERE item = ? AND user = ? ORDER BY key",
            params![item, Text(user)],
            read_report,
        )
    }

    /// Each time that it was offered again, and to how many.
    pub fn later_offers(&self, item: ItemKey) -> Result<Vec<(DateTime<Utc>, u32)>> {
        let sql = "SELECT arrived_at, count(*) AS users FROM reports
                   WHERE item = ? AND status = 'no-report' AND stated_at IS NULL GROUP BY arrived_at";
        self.rows(sql, [item], |row| Ok((row.time("arrived_at")?, row.get("users")?)))
    }

    pub(crate) fn tally(&self, item: ItemKey, wanted: Option<Wanted>) -> Result<Tally> {
        let mut tally = Tally::default();
        self.rows("SELECT * FROM tallies WHERE item = ?", [item], |row| {
            let expected: u32 = row.get("expected")?;
            tally.expected += expected;
            tally.others += row.get::<_, u32>("others")?;
            let status: Status = row.get("status")?;
            if expected > 0 {
                tally.counts.insert(status, expected);
            }
            if status.has_it() && status.is_last_word(wanted) {
                tally.reached += expected;
            }
            Ok(())
        })?;
        Ok(tally)
    }
}
