//! Checks the chain, builds the history again from it, and compares that with the history as it is.

use std::path::Path;

use rusqlite::Connection;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{CHECKPOINT, Entry, Head, Origin, Record};
use crate::{FILE_NAME, Result, Store, Writer, migrations, writer::Role};

/// For each table and direction.
const MAX_FINDINGS: u32 = 10;

/// What a kind of row is called, the item or entry that it belongs to, its columns, and where it is.
const ROWS: [(&str, &str, &str, &str); 6] = [
    (
        "item",
        "key",
        "entry account party conversation id outgoing sender at sent_at stated_at reply_to text status wanted alias chosen priority state off_network",
        "items",
    ),
    ("file", "item", "name folded_name size media_type hash mandatory via", "files"),
    ("recipient", "item", "user expected status reported_at stated_at aggregated had_at via", "recipients"),
    ("report", "item", "user status arrived_at stated_at aggregated via", "reports"),
    ("release step", "item", "stage actor reason at", "releases"),
    (
        "emergency log line",
        "NULL",
        "entry at act actor alarm kind priority group_id user verdict note",
        "emergency_log",
    ),
];

/// Totals are not in the trail, but must agree with the rows that are.
const TOTALS: [(&str, &str); 4] = [
    (
        "SELECT user, month, party, sent, lacks FROM live.unit_months",
        "SELECT user, substr(day, 1, 7), party, sum(sent), sum(lacks) FROM live.unit_totals GROUP BY 1, 2, 3",
    ),
    (
        "SELECT item, status, expected, others FROM live.tallies",
        "SELECT item, status, sum(expected), sum(NOT expected) FROM live.recipients GROUP BY 1, 2",
    ),
    (
        "SELECT day, party, expected, downloaded, rejected FROM live.day_totals WHERE expected != 0 OR downloaded != 0",
        "SELECT day, party, count(*), sum(status = 'downloaded'), sum(status = 'rejected')
         FROM live.counted_items JOIN live.recipients ON item = key WHERE expected GROUP BY 1, 2",
    ),
    (
        "SELECT user, day, party, sent, lacks FROM live.unit_totals WHERE sent != 0 OR lacks != 0",
        "SELECT user, day, party, count(*), sum(status != 'downloaded')
         FROM live.counted_items JOIN live.recipients ON item = key WHERE expected GROUP BY 1, 2, 3",
    ),
];

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Verification {
    /// Those that were found sound.
    pub entries: u64,
    /// Of the last of those.
    #[ts(type = "string | null")]
    #[schemars(with = "Option<String>")]
    pub head: Option<Head>,
    /// The entries that retention has removed.
    pub removed: u64,
    /// Empty if all is intact.
    pub findings: Vec<Finding>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Finding {
    pub entry: Option<u64>,
    pub what: String,
}

fn finding(entry: u64, what: &str) -> Finding {
    Finding { entry: Some(entry), what: format!("Entry {entry} {what}") }
}

impl Store {
    /// Blocks for as long as it takes to read everything, and changes nothing. `known` is a head that was noted
    /// earlier, somewhere safe.
    pub fn verify(&self, known: Option<Head>) -> Result<Verification> {
        // With no name, it is a temporary file.
        let mut scratch = Connection::open("")?;
        scratch.set_prepared_statement_cache_capacity(64);
        migrations::apply(&mut scratch, None)?;
        scratch.execute("ATTACH ? AS live", [self.folder().join(FILE_NAME).to_string_lossy()])?;
        let snapshot = scratch.transaction()?;
        let db = Writer::over(&snapshot, Path::new(""), Role::Copy);

        let start = db
            .row("SELECT value FROM live.desk WHERE name = ?", [CHECKPOINT], |row| row.get::<_, String>(0))?;
        let start: Head = start.and_then(|text| text.parse().ok()).unwrap_or_default();
        let (head, broken) = db.replay_live(start, known)?;
        let findings = match broken {
            Some(finding) => vec![finding],
            None => known
                .and_then(|known| unreached(known, start, head))
                .into_iter()
                .chain(db.disagreements()?)
                .collect(),
        };
        Ok(Verification {
            entries: head.entry - start.entry,
            head: (head.entry > 0).then_some(head),
            removed: start.entry,
            findings,
        })
    }
}

fn unreached(known: Head, start: Head, last: Head) -> Option<Finding> {
    if known.entry > last.entry {
        Some(finding(
            last.entry + 1,
            &format!("is missing: the trail ends before it, and the given head is of entry {}.", known.entry),
        ))
    } else if known.entry <= start.entry && known != start {
        Some(finding(
            known.entry,
            "has been removed, by retention if the checkpoint is true, so the given head cannot be checked. Try a later one.",
        ))
    } else {
        None
    }
}

impl Writer<'_> {
    /// Gives the last sound entry, and what is wrong with the next.
    fn replay_live(&self, start: Head, known: Option<Head>) -> Result<(Head, Option<Finding>)> {
        let mut statement = self.connection.prepare("SELECT * FROM live.trail ORDER BY entry")?;
        let (mut head, mut checkpoint) = (start, Head::default());
        for record in statement.query_map([], Record::read)? {
            let Ok(record) = record else {
                return Ok((head, Some(finding(head.entry + 1, "has been altered."))));
            };
            let fault = match serde_json::from_str(&record.body) {
                _ if record.head.entry > head.entry + 1 => "is missing.",
                _ if record.head != head.then(record.at, &record.body) => "has been altered.",
                _ if known.is_some_and(|known| known.entry == record.head.entry && known != record.head) => {
                    "is not the one that the given head stands for: it, or one before it, has been rewritten."
                }
                Err(_) => {
                    "is intact, but comes from a newer version of this program. Verify it with that one."
                }
                Ok(entry) => {
                    if let Entry::Checkpoint { through } = entry {
                        checkpoint = through;
                    }
                    self.replay(Origin::Own, record.head.entry, entry)?;
                    head = record.head;
                    continue;
                }
            };
            return Ok((head, Some(finding(head.entry + 1, fault))));
        }
        Ok((
            head,
            (checkpoint != start).then(|| {
                finding(checkpoint.entry + 1, "is missing, and no checkpoint in the trail accounts for that.")
            }),
        ))
    }

    fn disagreements(&self) -> Result<Vec<Finding>> {
        let mut findings = Vec::new();
        for (kind, item, columns, table) in ROWS {
            let (list, pairs) = (
                columns.replace(' ', ", "),
                columns.split(' ').map(|it| format!("'{it}', {it}")).collect::<Vec<_>>().join(", "),
            );
            let rows = |db: &str| {
                format!("SELECT {item} AS owner, {list}, count(*) FROM {db}.{table} GROUP BY 1, {list}")
            };
            for (first, second, words) in [
                ("live", "main", "has a row that the trail does not bear out"),
                ("main", "live", "lacks a row that the trail has"),
            ] {
                let entry =
                    if item == "NULL" { "entry" } else { "(SELECT entry FROM main.items WHERE key = owner)" };
                let sql = format!(
                    "SELECT {entry}, (SELECT id FROM {first}.items WHERE key = owner), substr(json_object({pairs}), 1, 700)
                     FROM ({} EXCEPT {}) LIMIT {MAX_FINDINGS}",
                    rows(first), rows(second)
                );
                findings.extend(self.rows(&sql, [], |row| {
                    let of =
                        row.get::<_, Option<String>>(1)?.map(|id| format!(" of {id}")).unwrap_or_default();
                    Ok(Finding {
                        entry: row.get(0)?,
                        what: format!("The history {words}: {kind}{of}, {}", row.get::<_, String>(2)?),
                    })
                })?);
            }
        }
        let differs = |(kept, counted): (&str, &str)| {
            let sql = format!(
                "SELECT 1 WHERE EXISTS ({kept} EXCEPT {counted}) OR EXISTS ({counted} EXCEPT {kept})"
            );
            self.row(&sql, [], |_| Ok(()))
        };
        if TOTALS.into_iter().map(differs).collect::<Result<Vec<_>>>()?.contains(&Some(())) {
            findings.push(Finding {
                entry: None,
                what: "The totals that the screens show do not agree with the recipients' rows.".to_owned(),
            });
        }
        Ok(findings)
    }
}
