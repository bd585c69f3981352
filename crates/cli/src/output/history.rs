//! History rows as a table, CSV or JSON, written as they come.

use std::io::{self, BufWriter, Stdout, Write};

use chrono::{DateTime, SecondsFormat, Utc};
use mcdata_desk::{HistoryRow, Status, as_spreadsheet_text, plain_line};
use unicode_width::UnicodeWidthStr;

use super::words::{local_time, protection_in_words};
use crate::arguments::review::Format;

const COLUMNS: [&str; 9] =
    ["sent_at", "id", "sender", "group", "file", "size", "recipient", "status", "reported_at"];
/// A table's columns are as wide as this many rows need. Later rows may widen them.
const ROWS_MEASURED: usize = 1000;
/// A longer cell pushes out only its own row.
const WIDEST_COLUMN: usize = 48;

/// The table has two more columns, for a release and for protection, which stay empty if there was none.
type TableRow = Vec<String>;

pub(crate) enum HistoryWriter {
    Table(Table),
    Csv(Box<csv::Writer<Stdout>>),
    Json(BufWriter<Stdout>),
}

#[derive(Default)]
pub(crate) struct Table {
    waiting: Vec<TableRow>,
    widths: [usize; 11],
}

fn cells(row: &HistoryRow, time: fn(DateTime<Utc>) -> String) -> [String; 9] {
    let or_empty = |text: Option<String>| text.unwrap_or_default();
    [
        time(row.sent_at),
        row.id.to_string(),
        row.sender.to_string(),
        or_empty(row.group.as_ref().map(ToString::to_string)),
        plain_line(&row.file),
        or_empty(row.size.map(|size| size.to_string())),
        or_empty(row.recipient.as_ref().map(ToString::to_string)),
        row.status.as_str().to_owned(),
        or_empty(row.reported_at.map(time)),
    ]
}

fn release(row: &HistoryRow) -> String {
    let Some(at) = row.released_at else { return String::new() };
    let by = row.released_by.as_ref().map_or("the network", |user| user.as_str());
    let reason = row.release_reason.as_deref().map(|reason| format!(": {}", plain_line(reason)));
    format!("{} by {by}{}", local_time(at), reason.unwrap_or_default())
}

/// Keeps the kind of an error, by which a closed pipe is known.
fn csv_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

impl HistoryWriter {
    pub(crate) fn start(format: Format) -> io::Result<Self> {
        Ok(match format {
            Format::Table => Self::Table(Table {
                waiting: vec![
                    COLUMNS
                        .iter()
                        .chain(&["released", "protection"])
                        .map(|name| name.to_uppercase())
                        .collect(),
                ],
                ..Table::default()
            }),
            Format::Json => Self::Json(BufWriter::new(io::stdout())),
            Format::Csv => {
                let mut writer = csv::Writer::from_writer(io::stdout());
                writer.write_record(COLUMNS).map_err(csv_error)?;
                Self::Csv(Box::new(writer))
            }
        })
    }

    pub(crate) fn row(&mut self, row: &HistoryRow) -> io::Result<()> {
        match self {
            Self::Json(out) => writeln!(out, "{}", serde_json::to_string(row)?),
            Self::Csv(out) => {
                let cells = cells(row, |time| time.to_rfc3339_opts(SecondsFormat::Millis, true));
                out.write_record(cells.map(as_spreadsheet_text)).map_err(csv_error)
            }
            Self::Table(table) => {
                let mut cells = cells(row, local_time);
                if let ([.., status, _], Status::NoReport, false) =
                    (&mut cells, row.status, row.reports_asked)
                {
                    *status = "not asked".to_owned();
                }
                if let ([.., status, _], Status::Expired, true) =
                    (&mut cells, row.status, row.released_by.as_ref() == Some(&row.sender))
                {
                    *status = "recalled".to_owned();
                }
                table.waiting.push(
                    cells
                        .into_iter()
                        .chain([release(row), protection_in_words(row.protection).to_owned()])
                        .collect(),
                );
                if table.waiting.len() < ROWS_MEASURED { Ok(()) } else { table.flush() }
            }
        }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        match self {
            Self::Table(mut table) => table.flush(),
            Self::Csv(mut out) => out.flush(),
            Self::Json(mut out) => out.flush(),
        }
    }
}

impl Table {
    fn flush(&mut self) -> io::Result<()> {
        for row in &self.waiting {
            self.widths
                .iter_mut()
                .zip(row)
                .for_each(|(width, cell)| *width = cell.width().min(WIDEST_COLUMN).max(*width));
        }
        let mut out = BufWriter::new(io::stdout().lock());
        for row in self.waiting.drain(..) {
            let padded = row
                .iter()
                .zip(self.widths)
                .map(|(cell, width)| cell.clone() + &" ".repeat(width.saturating_sub(cell.width())));
            writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        out.flush()
    }
}
