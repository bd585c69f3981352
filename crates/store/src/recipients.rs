//! Who has what, and every report that says so.

use mcdata_wire::UserId;
use rusqlite::{named_params, params};

use crate::{
    ItemKey, Reader, Recipient, Report, Result, Status, Tally, Writer,
    column::{Columns, Text, Time},
};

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
            ":aggregated": report.aggregated,
        };
        self.execute(
            "INSERT INTO reports (item, user, status, arrived_at, stated_at, aggregated)
             VALUES (:item, :user, :status, :arrived_at, :stated_at, :aggregated)",
            values,
        )?;
        self.execute(
            "UPDATE items SET holdup = NULL WHERE key = ? AND holdup IS NOT NULL AND retry_at IS NULL",
            [item],
        )?;
        let sql = "SELECT status FROM recipients WHERE item = ? AND user = ?";
        let before = self.row(sql, params![item, Text(user)], |row| row.get("status"))?;
        if !report.status.is_past(before.unwrap_or(Status::NoReport)) {
            return Ok(false);
        }
        self.execute(
            "INSERT INTO recipients (item, user, expected, status, reported_at, stated_at, aggregated)
             VALUES (:item, :user, 0, :status, :arrived_at, :stated_at, :aggregated)
             ON CONFLICT DO UPDATE
             SET status = :status, reported_at = :arrived_at, stated_at = :stated_at, aggregated = :aggregated",
            values,
        )
    }
}

impl Reader<'_> {
    /// Worst first, then in the order of their reports.
    pub fn recipients(&self, item: ItemKey) -> Result<Vec<Recipient>> {
        let mut recipients =
            self.rows("SELECT * FROM recipients WHERE item = ? ORDER BY reported_at, user", [item], |row| {
                Ok(Recipient {
                    user: row.id("user")?,
                    status: row.get("status")?,
                    expected: row.get("expected")?,
                    reported_at: row.optional_time("reported_at")?,
                    stated_at: row.optional_time("stated_at")?,
                    aggregated: row.get("aggregated")?,
                })
            })?;
        recipients.sort_by_key(|recipient| recipient.status);
        Ok(recipients)
    }

    /// One user's reports, in the order of arrival.
    pub fn reports(&self, item: ItemKey, user: &UserId) -> Result<Vec<Report>> {
        self.rows(
            "SELECT * FROM reports WHERE item = ? AND user = ? ORDER BY key",
            params![item, Text(user)],
            |row| {
                Ok(Report {
                    status: row.get("status")?,
                    arrived_at: row.time("arrived_at")?,
                    stated_at: row.optional_time("stated_at")?,
                    aggregated: row.get("aggregated")?,
                })
            },
        )
    }

    pub(crate) fn tally(&self, item: ItemKey) -> Result<Tally> {
        let mut tally = Tally::default();
        let sql = "SELECT expected, status, count(*) AS users FROM recipients WHERE item = ? GROUP BY expected, status";
        self.rows(sql, [item], |row| {
            let users: u32 = row.get("users")?;
            if row.get("expected")? {
                tally.expected += users;
                tally.counts.insert(row.get("status")?, users);
            } else {
                tally.others += users;
            }
            Ok(())
        })?;
        Ok(tally)
    }
}
