//! Rows to a file, one at a time, in each format.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use chrono::{DateTime, SecondsFormat, Utc};
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use serde_json::Value;

use crate::{ExportFormat, plain_text};

/// With its header.
pub(super) const XLSX_ROWS: u32 = 1 << 20;
/// In UTF-16 code units.
const XLSX_CELL: usize = 32_767;
const ROWS_BETWEEN_CHECKS: u64 = 32;
/// In octets, for so many of the longest.
const ROOM_FOR_ROWS: u64 = 8 << 20;

pub(super) enum Cell {
    Empty,
    Text(String),
    Count(u64),
    Decimal(f64),
    Flag(bool),
    Time(DateTime<Utc>),
}

/// Keeps a spreadsheet from taking a CSV cell for a formula.
pub fn as_spreadsheet_text(cell: String) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}

fn in_utc(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Millis, true)
}

impl Cell {
    fn into_csv(self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => as_spreadsheet_text(plain_text(&text)),
            Self::Count(count) => count.to_string(),
            Self::Decimal(number) => number.to_string(),
            Self::Flag(flag) => flag.to_string(),
            Self::Time(time) => in_utc(time),
        }
    }

    fn into_json(self) -> Value {
        match self {
            Self::Empty => Value::Null,
            Self::Text(text) => text.into(),
            Self::Count(count) => count.into(),
            Self::Decimal(number) => number.into(),
            Self::Flag(flag) => flag.into(),
            Self::Time(time) => in_utc(time).into(),
        }
    }
}

pub(super) struct Table {
    columns: &'static [&'static str],
    rows: u64,
    out: Out,
}

enum Out {
    Csv(Box<csv::Writer<File>>),
    Json(BufWriter<File>),
    Xlsx(Box<Sheets>),
}

struct Sheets {
    book: Workbook,
    file: File,
    time: Format,
    rows_in_each: u32,
    scratch: PathBuf,
}

impl Table {
    /// A workbook keeps its rows in `scratch` until it is finished.
    pub(super) fn start(
        mut file: File,
        format: ExportFormat,
        columns: &'static [&'static str],
        scratch: &Path,
        sheet_rows: u32,
    ) -> io::Result<Self> {
        let out = match format {
            ExportFormat::Csv => {
                // Without the mark, Excel reads the file in a legacy code page.
                file.write_all("\u{feff}".as_bytes())?;
                let mut writer =
                    csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(file);
                writer.write_record(columns)?;
                Out::Csv(Box::new(writer))
            }
            ExportFormat::Json => {
                file.write_all(b"[")?;
                Out::Json(BufWriter::new(file))
            }
            ExportFormat::Xlsx => {
                let time = Format::new().set_num_format("yyyy-mm-dd hh:mm:ss \"UTC\"");
                let mut sheets = Sheets {
                    book: Workbook::new(),
                    file,
                    time,
                    rows_in_each: sheet_rows - 1,
                    scratch: scratch.to_owned(),
                };
                sheets.check_room()?;
                sheets.book.set_tempdir(scratch).map_err(io::Error::other)?;
                sheets.add_sheet(columns).map_err(io::Error::other)?;
                Out::Xlsx(Box::new(sheets))
            }
        };
        Ok(Self { columns, rows: 0, out })
    }

    pub(super) fn row(&mut self, cells: Vec<Cell>) -> io::Result<()> {
        match &mut self.out {
            Out::Csv(out) => out.write_record(cells.into_iter().map(Cell::into_csv))?,
            Out::Json(out) => {
                let pairs: Vec<_> = self
                    .columns
                    .iter()
                    .zip(cells)
                    .map(|(name, cell)| format!("\"{name}\":{}", cell.into_json()))
                    .collect();
                write!(out, "{}\n{{{}}}", if self.rows == 0 { "" } else { "," }, pairs.join(","))?;
            }
            Out::Xlsx(sheets) => {
                if self.rows.is_multiple_of(ROWS_BETWEEN_CHECKS) {
                    sheets.check_room()?;
                }
                sheets.row(self.columns, self.rows, cells).map_err(io::Error::other)?
            }
        }
        self.rows += 1;
        Ok(())
    }

    /// A last sheet, which only a workbook has a place for.
    pub(super) fn add_summary(
        &mut self,
        name: &str,
        columns: &[&str],
        rows: impl Iterator<Item = Vec<Cell>>,
    ) -> io::Result<()> {
        let Out::Xlsx(sheets) = &mut self.out else { return Ok(()) };
        let time = sheets.time.clone();
        let sheet = sheets.add_sheet(columns).and_then(|it| it.set_name(name)).map_err(io::Error::other)?;
        (1..)
            .zip(rows)
            .try_for_each(|(row, cells)| write_row(sheet, row, cells, &time))
            .map_err(io::Error::other)
    }

    /// Gives the number of rows.
    pub(super) fn finish(self) -> io::Result<u64> {
        match self.out {
            Out::Csv(mut out) => out.flush()?,
            Out::Json(mut out) => out.write_all(b"\n]\n").and_then(|()| out.flush())?,
            Out::Xlsx(mut sheets) => sheets.book.save_to_writer(&sheets.file).map_err(io::Error::other)?,
        }
        Ok(self.rows)
    }
}

impl Sheets {
    /// The library panics if it cannot write to its temporary files.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    fn check_room(&self) -> io::Result<()> {
        let is_full = fs4::available_space(&self.scratch).is_ok_and(|it| it < ROOM_FOR_ROWS);
        if is_full { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
    }

    fn add_sheet(&mut self, columns: &[&str]) -> Result<&mut Worksheet, XlsxError> {
        let sheet = self.book.add_worksheet_with_constant_memory()?.set_freeze_panes(1, 0)?;
        for (column, name) in (0..).zip(columns) {
            sheet.set_column_width(
                column,
                if name.ends_with("_at") || ["unit", "group"].contains(name) { 28 } else { 18 },
            )?;
            sheet.write_string_with_format(0, column, *name, &Format::new().set_bold())?;
        }
        Ok(sheet)
    }

    /// Past the last row of a sheet, the next one goes on.
    fn row(&mut self, columns: &[&str], index: u64, cells: Vec<Cell>) -> Result<(), XlsxError> {
        let (sheet, row) =
            (index / u64::from(self.rows_in_each), 1 + (index % u64::from(self.rows_in_each)) as u32);
        if sheet > 0 && row == 1 {
            self.add_sheet(columns)?;
        }
        let sheet = self.book.worksheet_from_index(sheet as usize)?;
        write_row(sheet, row, cells, &self.time)
    }
}

fn write_row(
    sheet: &mut Worksheet,
    row: u32,
    cells: Vec<Cell>,
    time_format: &Format,
) -> Result<(), XlsxError> {
    (0..).zip(cells).try_for_each(|(column, cell)| write_cell(sheet, row, column, cell, time_format))
}

/// A string is never a formula in this format, whatever it starts with.
fn write_cell(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    cell: Cell,
    time_format: &Format,
) -> Result<(), XlsxError> {
    match cell {
        Cell::Empty => Ok(sheet),
        Cell::Text(text) => sheet.write_string(row, column, fitted(plain_text(&text))),
        Cell::Count(count) => sheet.write_number(row, column, count as f64),
        Cell::Decimal(number) => sheet.write_number(row, column, number),
        // LibreOffice would take a boolean for a formula.
        Cell::Flag(flag) => sheet.write_string(row, column, flag.to_string()),
        Cell::Time(time) => sheet.write_datetime_with_format(row, column, time.naive_utc(), time_format),
    }
    .map(drop)
}

fn fitted(text: String) -> String {
    if text.len() <= XLSX_CELL || text.encode_utf16().count() <= XLSX_CELL {
        return text;
    }
    let mut units = 0;
    let fits = |c: &char| {
        units += c.len_utf16();
        units < XLSX_CELL
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_workbook_goes_on_in_further_sheets() {
        let folder = tempfile::tempdir().unwrap();
        let sheets_for = |rows| {
            let path = folder.path().join("a.xlsx");
            let mut table =
                Table::start(File::create(&path).unwrap(), ExportFormat::Xlsx, &["n"], folder.path(), 3)
                    .unwrap();
            (0..rows).for_each(|_| table.row(vec![Cell::Text("😀".repeat(20_000))]).unwrap());
            table.finish().unwrap();
            // A ZIP file holds its entries' names in clear.
            let names = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
            (1..9).filter(|number| names.contains(&format!("worksheets/sheet{number}.xml"))).count()
        };
        assert_eq!([0, 2, 3, 4, 5].map(sheets_for), [1, 1, 2, 2, 3]);
    }
}
