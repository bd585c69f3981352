//! Checks the chain, builds the history again from it, and compares that with the history as it is.

use std::path::Path;

use rusqlite::Connection;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{CHECKPOINT, Entry, Head, Origin, Record};
use crate::{Result, Store, Writer, disk::Reading, migrations, writer::Role};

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
    /// The trail's own record of each time that the history had vanished or gone back.
    pub losses: Vec<String>,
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
        scratch.execute("ATTACH ? AS live", [Reading::open(self.folder())?.name.to_string_lossy()])?;
        let snapshot = scratch.transaction()?;
        let db = Writer::over(&snapshot, Path::new(""), Role::Copy);

        if db.row("PRAGMA live.integrity_check(1)", [], |row| row.get(0))? != Some("ok".to_owned()) {
            let what = "The database's file is damaged. Restore a backup.".to_owned();
            return Ok(Verification {
                entries: 0,
                head: None,
                removed: 0,
                findings: vec![Finding { entry: None, what }],
                losses: Vec::new(),
            });
        }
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
        let sql = "SELECT body ->> 'detail' FROM live.trail
                   WHERE entry <= ? AND body LIKE '{%history-lost%' AND body ->> 'act' = 'history-lost'";
        Ok(Verification {
            losses: db.rows(sql, [head.entry], |row| row.get(0))?,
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
            &format!(
                "is missing, or the given head is another desk's: the trail ends before it, and that head is of entry {}.",
                known.entry
            ),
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
                    "is not the one that the given head stands for. That head is another desk's, or from before a restore. If it is neither, this trail was written anew."
                }
                Err(_) => {
                    "is intact, but comes from a newer version of this program. Verify it with that one."
                }
                Ok(entry) => {
                    if let Entry::Checkpoint { through } = entry {
                        checkpoint = through;
                    }
                    self.replay(Origin::Own, &record, entry)?;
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
}
