//! The entries of the trail that bear one inquiry out, and no others.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use chrono::{DateTime, Utc};
use rusqlite::Row;

use super::{Entry, EntryId, Head, Origin, Record};
use crate::{ItemKey, Reader, Result};

/// What something that was said of the history rests on.
#[derive(Debug, Default)]
pub struct Sources {
    pub items: BTreeSet<ItemKey>,
    /// Those of the items that are files of the span itself, and not only mentioned.
    pub files: Vec<ItemKey>,
    /// Those of the items that went to or from one unit, and may be on any subject.
    pub direct: BTreeSet<ItemKey>,
    pub(crate) entries: BTreeSet<EntryId>,
}

/// An entry, with what it takes to work its hash out.
pub struct Extract {
    /// The desk's label.
    pub desk: String,
    /// Absent for the first that the shared archive has of a trail.
    pub previous: Option<Head>,
    pub record: Record,
}

impl Reader<'_> {
    /// The oldest of the desk's own entries among them.
    pub fn first_entry(&self, sources: &Sources) -> Result<Option<u64>> {
        let mut entries: Vec<_> = sources.entries.iter().map(|it| it.number).collect();
        for item in &sources.items {
            entries.extend(
                self.row("SELECT entry FROM items WHERE key = ?", [item], |row| row.get::<_, u64>(0))?,
            );
        }
        Ok(entries.into_iter().min())
    }

    /// Visits the named entries, those in which the items began, and those on the items within the span. It reads the
    /// whole trail, or each desk's.
    pub fn extract<E>(
        &self,
        sources: &Sources,
        span: &Range<DateTime<Utc>>,
        mut visit: impl FnMut(Extract) -> std::result::Result<(), E>,
    ) -> Result<std::result::Result<(), E>> {
        let labels: BTreeMap<_, _> = self.desks()?.into_iter().map(|it| (it.id, it.label)).collect();
        let mut statement = self.connection.prepare(
            "SELECT '' AS desk, entry, at, body, hash, NULL AS previous FROM trail UNION ALL
             SELECT desk, entry, at, body, hash, previous FROM copied_entries",
        )?;
        let read = |row: &Row<'_>| Ok((EntryId::read(row)?, Record::read(row)?, row.get("previous")?));
        let mut last_own = self.checkpoint()?;
        for row in statement.query_map([], read)? {
            let (id, record, copied): (_, _, Option<Vec<u8>>) = row?;
            let (origin, previous) = match id.desk.as_str() {
                "" => (Origin::Own, Some(std::mem::replace(&mut last_own, record.head))),
                desk => (Origin::Shared(desk), copied.map(|hash| Head::of(id.number - 1, &hash))),
            };
            let is_wanted = sources.entries.contains(&id)
                || self.item_in(origin, &record, span)?.is_some_and(|it| sources.items.contains(&it));
            let desk = || labels.get(&id.desk).cloned().unwrap_or_default();
            if is_wanted && let Err(error) = visit(Extract { desk: desk(), previous, record }) {
                return Ok(Err(error));
            }
        }
        Ok(Ok(()))
    }

    /// The item that an entry begins, or tells of within the span.
    fn item_in(
        &self,
        origin: Origin<'_>,
        record: &Record,
        span: &Range<DateTime<Utc>>,
    ) -> Result<Option<ItemKey>> {
        let (item, at) = match serde_json::from_str(&record.body) {
            Ok(Entry::Item(facts)) => return self.key_here(origin, facts.item),
            Ok(Entry::Opened { item, .. }) => return self.key_here(origin, item),
            Ok(Entry::StrayReport(it)) if span.contains(&it.report.arrived_at) => return self.sent_as(it.id),
            Ok(Entry::Report { item, report, .. }) => (item, report.arrived_at),
            Ok(Entry::Release { item, step }) => (item, step.at),
            Ok(Entry::Retracted { item, at, .. }) => (item, at),
            Ok(
                Entry::Standing { item, .. }
                | Entry::Addressed { item, .. }
                | Entry::Requests { item, .. }
                | Entry::Act { item: Some(item), .. },
            ) => (item, record.at),
            _ => return Ok(None),
        };
        if span.contains(&at) { self.key_here(origin, item) } else { Ok(None) }
    }
}
