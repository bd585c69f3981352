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
        status: row.get("status")?,
        expected: row.get("expected")?,
        reported_at: row.optional_time("reported_at")?,
        stated_at: row.optional_time("stated_at")?,
        aggregated: row.get("aggregated")?,
        had_at: row.optional_time("had_at")?,
        via: row.get("via")?,
        groups: row.ids("through")?,
        added_at: row.optional_time("added_at")?,
        ..Recipient::unexpected(row.id("user")?)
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
            ":aggregated": report.aggregated,
            ":via": report.via,
        };
        self.execute(
            "INSERT INTO reports (item, user, status, arrived_at, stated_at, aggregated, via)
             VALUES (:item, :user, :status, :arrived_at, :stated_at, :aggregated, :via)",
            values,
        )?;
        self.append(|| Ok(Entry::Report { item, user: user.clone(), report }))?;
        self.execute(
            "UPDATE items SET holdup = iif(retry_at IS NULL, NULL, holdup), last_report_at = max(ifnull(last_report_at, ?1), ?1)
             WHERE key = ?2",
            params![Time(report.arrived_at), item],
        )?;
        let sql = "SELECT status FROM recipients WHERE item = ? AND user = ?";
        let before = self.row(sql, params![item, Text(user)], |row| row.get("status"))?;
        let before: Status = before.unwrap_or(Status::NoReport);
        if !report.moves(before) {
            return Ok(false);
        }
        self.execute(
            "INSERT INTO recipients (item, user, expected, status, reported_at, stated_at, aggregated, via)
             VALUES (:item, :user, 0, :status, :arrived_at, :stated_at, :aggregated, :via)
             ON CONFLICT DO UPDATE
             SET status = :status, reported_at = :arrived_at, stated_at = :stated_at, aggregated = :aggregated, via = :via",
            values,
        )?;
        if report.status.has_it() && !before.has_it() {
            let sql = "UPDATE recipients SET had_at = ? WHERE item = ? AND user = ?";
            self.execute(sql, params![Time(report.arrived_at), item, Text(user)])?;
        }
        Ok(true)
    }

    /// In a copy of the shared archive, a report that came to one desk may be replayed after a later one at another.
    pub(crate) fn add_copied_report(&self, item: ItemKey, user: &UserId, report: Report) -> Result<()> {
        let mut reports = self.reports(item, user)?;
        self.add_report(item, user, report)?;
        if report.is_new_offer() {
            let sql = "INSERT INTO offers (item, number, made_at) SELECT ?1, 2 + count(*), ?2 FROM offers WHERE item = ?1
                       HAVING count(*) FILTER (WHERE made_at = ?2) = 0";
            self.execute(sql, params![item, Time(report.arrived_at)])?;
        }
        let is_overtaken = reports.iter().any(|it| it.arrived_at > report.arrived_at);
        if is_overtaken && let Some(recipient) = self.recipient(item, user)? {
            reports.push(report);
            let it = recipient.by_reports(reports);
            let [reported_at, stated_at, had_at] =
                [it.reported_at, it.stated_at, it.had_at].map(|it| it.map(Time));
            self.execute(
                "UPDATE recipients SET status = ?, reported_at = ?, stated_at = ?, had_at = ?, aggregated = ?, via = ?
                 WHERE item = ? AND user = ?",
                params![it.status, reported_at, stated_at, had_at, it.aggregated, it.via, item, Text(user)],
            )?;
        }
        Ok(())
    }
}

impl Recipient {
    /// As only these reports would have left them.
    pub(crate) fn by_reports(self, mut reports: Vec<Report>) -> Self {
        reports.sort_by_key(|it| it.arrived_at);
        let mut last: Option<&Report> = None;
        for report in &reports {
            if report.moves(last.map_or(Status::NoReport, |it| it.status)) {
                last = Some(report);
            }
        }
        Self {
            status: last.map_or(Status::NoReport, |it| it.status),
            reported_at: last.map(|it| it.arrived_at),
            stated_at: last.and_then(|it| it.stated_at),
            aggregated: last.is_some_and(|it| it.aggregated),
            via: last.and_then(|it| it.via),
            had_at: reports.iter().find(|it| it.status.has_it()).map(|it| it.arrived_at),
            ..self
        }
    }
}

impl Reader<'_> {
    /// Worst first, then in the order of their reports.
    pub fn recipients(&self, item: ItemKey) -> Result<Vec<Recipient>> {
        let sql = "SELECT * FROM recipients WHERE item = ? ORDER BY reported_at, user";
        let mut recipients = self.rows(sql, [item], read_recipient)?;
        recipients.sort_by_key(|recipient| recipient.status);
        Ok(recipients)
    }

    pub fn recipient(&self, item: ItemKey, user: &UserId) -> Result<Option<Recipient>> {
        let sql = "SELECT * FROM recipients WHERE item = ? AND user = ?";
        self.row(sql, params![item, Text(user)], read_recipient)
    }

    /// One user's reports, in the order of arrival.
    pub fn reports(&self, item: ItemKey, user: &UserId) -> Result<Vec<Report>> {
        let sql = "SELECT * FROM reports WHERE item = ? AND user = ? ORDER BY key";
        self.rows(sql, params![item, Text(user)], read_report)
    }

    /// Each time that it was offered again, and to whom, oldest first.
    pub(crate) fn later_offers(&self, item: ItemKey) -> Result<Vec<(DateTime<Utc>, Vec<UserId>)>> {
        let sql = "SELECT arrived_at, group_concat(user, ' ' ORDER BY user) AS users FROM reports
                   WHERE item = ? AND status = 'no-report' AND stated_at IS NULL GROUP BY arrived_at";
        self.rows(sql, [item], |row| Ok((row.time("arrived_at")?, row.ids("users")?)))
    }

    pub(crate) fn tally(&self, item: ItemKey, wanted: Option<Wanted>) -> Result<Tally> {
        let mut tally = Tally::default();
        self.rows("SELECT * FROM tallies WHERE item = ?", [item], |row| {
            tally.add(row.get("status")?, wanted, row.get("expected")?, row.get("others")?);
            Ok(())
        })?;
        Ok(tally)
    }
}
