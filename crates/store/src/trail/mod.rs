//! The audit trail: an append-only, hash-chained record of all that the history says.
//!
//! Every change to the history appends an [`Entry`] in the same transaction. So the history can be built again
//! from the trail alone, which is how it is verified, and how a shared archive is read.

pub(crate) mod acts;
mod compare;
mod entry;
mod extract;
mod replay;
mod stray_reports;
mod verify;

use std::str::FromStr;

use chrono::{DateTime, Utc};
use derive_more::Display;
use mcdata_problem::{Code, Problem};
use rusqlite::{Row, params};
use serde_with::{DeserializeFromStr, SerializeDisplay};
use sha2::{Digest, Sha256};

use crate::{
    Reader, Result, Writer,
    column::{Columns, Time, to_json},
    writer::Role,
};

pub(crate) use entry::Entry;
pub use extract::{Extract, Sources};
pub(crate) use replay::Origin;
pub use stray_reports::StrayReport;
pub use verify::{Finding, Verification};

const PAGE: u32 = 500;
/// A page ends with the entry that passes so many octets, so that it crosses even a slow link.
pub(crate) const PAGE_OCTETS: usize = 64 << 10;
/// The desk's value that holds the last entry that retention removed.
pub(crate) const CHECKPOINT: &str = "checkpoint";

/// An entry's number and hash, which stand for the whole trail up to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, SerializeDisplay, DeserializeFromStr)]
#[display("{entry}:{}", hex::encode(hash))]
pub struct Head {
    pub entry: u64,
    pub(crate) hash: [u8; 32],
}

/// An entry as it is stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    pub head: Head,
    pub at: DateTime<Utc>,
    /// JSON.
    pub body: String,
}

/// Names an entry among those of many desks.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct EntryId {
    /// Empty for the desk's own.
    pub(crate) desk: String,
    pub(crate) number: u64,
}

impl EntryId {
    pub(crate) fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self { desk: row.get("desk")?, number: row.get("entry")? })
    }
}

impl Head {
    /// The head once this entry has been added.
    pub(crate) fn then(self, at: DateTime<Utc>, body: &str) -> Self {
        let entry = self.entry + 1;
        let hash = Sha256::new().chain_update(self.hash).chain_update(entry.to_be_bytes());
        Self {
            entry,
            hash: hash.chain_update(at.timestamp_millis().to_be_bytes()).chain_update(body).finalize().into(),
        }
    }

    /// A hash of the wrong length matches nothing.
    pub(crate) fn of(entry: u64, hash: &[u8]) -> Self {
        Self { entry, hash: hash.try_into().unwrap_or_default() }
    }

    pub(crate) fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self::of(row.get("entry")?, &row.get::<_, Vec<u8>>("hash")?))
    }
}

impl FromStr for Head {
    type Err = Problem;

    /// Spaces and line ends may have crept in on its way through paper or mail.
    fn from_str(text: &str) -> std::result::Result<Self, Problem> {
        let joined: String = text.split_whitespace().collect();
        let read = |(entry, hash): (&str, &str)| {
            Some(Self { entry: entry.parse().ok()?, hash: hex::decode(hash).ok()?.try_into().ok()? })
        };
        joined.trim_start_matches('\u{feff}').split_once(':').and_then(read).ok_or_else(|| {
            Problem::new(Code::BadHead, "That is not a head of the audit trail. Give all of it: a number, a colon, and 64 digits and letters.")
        })
    }
}

impl Record {
    fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self { head: Head::read(row)?, at: row.time("at")?, body: row.get("body")? })
    }
}

impl Writer<'_> {
    /// Gives the entry's number.
    pub(crate) fn append(&self, entry: impl FnOnce() -> Result<Entry>) -> Result<u64> {
        if self.role == Role::Copy {
            return Ok(0);
        }
        let entry = entry()?;
        let body = to_json(&entry)?;
        let at = self.time.unwrap_or_else(Utc::now);
        let head = self.head()?.then(at, &body);
        self.execute(
            "INSERT INTO trail (entry, at, body, hash) VALUES (?, ?, ?, ?)",
            params![head.entry, Time(at), body, head.hash],
        )?;
        self.index_act(Origin::Own, &Record { head, at, body }, &entry)?;
        Ok(head.entry)
    }
}

impl Reader<'_> {
    /// Entry 0 while the trail is empty.
    pub fn head(&self) -> Result<Head> {
        Ok(self
            .row("SELECT entry, hash FROM trail ORDER BY entry DESC LIMIT 1", [], Head::read)?
            .unwrap_or_default())
    }

    /// The latest that is dated before a time.
    pub fn head_before(&self, time: DateTime<Utc>) -> Result<Option<Head>> {
        self.row(
            "SELECT entry, hash FROM trail WHERE at < ? ORDER BY entry DESC LIMIT 1",
            [Time(time)],
            Head::read,
        )
    }

    /// Whether a copy of the shared archive has that entry.
    pub fn has_copied(&self, head: Head) -> Result<bool> {
        Ok(self.row("SELECT 1 FROM copied_entries WHERE hash = ?", [head.hash], |_| Ok(()))?.is_some())
    }

    pub(crate) fn head_at(&self, entry: u64) -> Result<Option<Head>> {
        self.row("SELECT entry, hash FROM trail WHERE entry = ?", [entry], Head::read)
    }

    /// The last entry that retention has removed.
    pub(crate) fn checkpoint(&self) -> Result<Head> {
        Ok(self.value(CHECKPOINT)?.and_then(|text| text.parse().ok()).unwrap_or_default())
    }

    /// Whether this trail goes on from that head.
    pub(crate) fn follows(&self, head: Head) -> Result<bool> {
        Ok(self.head_at(head.entry)? == Some(head) || self.checkpoint()? == head)
    }

    /// The same, but a head that retention has passed is taken on trust.
    pub fn has_reached(&self, head: Head) -> Result<bool> {
        Ok(self.follows(head)? || head.entry < self.checkpoint()?.entry)
    }

    /// The next few entries.
    pub fn trail_after(&self, entry: u64) -> Result<Vec<Record>> {
        let mut entries =
            self.connection.prepare_cached("SELECT * FROM trail WHERE entry > ? ORDER BY entry LIMIT ?")?;
        let mut octets = 0;
        let fits = |record: &rusqlite::Result<Record>| {
            let before = octets;
            octets += record.as_ref().map_or(0, |it| it.body.len());
            before < PAGE_OCTETS
        };
        Ok(entries
            .query_map(params![entry, PAGE], Record::read)?
            .take_while(fits)
            .collect::<rusqlite::Result<_>>()?)
    }

    /// What the shared archive knows this trail by. A restore changes all but its first 32 characters.
    pub fn trail_id(&self) -> Result<String> {
        Ok(self.value("trail_id")?.unwrap_or_default())
    }
}
