//! The items that a filter lets through, a page at a time.

use std::ops::RangeInclusive;

use chrono::{DateTime, Utc};
use mcdata_wire::{GroupId, Priority, UserId};
use rusqlite::{ToSql, params};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::words::{fold, matching};
use crate::{
    Item, ItemKey, Page, Party, Reader, Recipient, Result, Status, Via,
    column::{Text, Time, worded_enum},
};

worded_enum! {
    Kind { File = "file", Text = "text" }
}

worded_enum! {
    Direction { Sent = "sent", Received = "received" }
}

/// Everything that it states must hold.
#[derive(Debug, Clone, Default)]
pub struct Query {
    pub from: Option<DateTime<Utc>>,
    /// Not included.
    pub until: Option<DateTime<Utc>>,
    pub group: Option<GroupId>,
    pub sender: Option<UserId>,
    pub recipient: Option<UserId>,
    /// Of some recipient, or of `recipient`.
    pub status: Option<Status>,
    /// Some recipient, or `recipient`, was asked to report and does not have it.
    pub lacking: bool,
    pub priority: Option<Priority>,
    /// The way that this desk sent or got it, or the broadcast by which some recipient got it.
    pub via: Option<Via>,
    /// Any part of the name.
    pub file_name: Option<String>,
    pub search: Option<String>,
    pub kind: Option<Kind>,
    pub direction: Option<Direction>,
}

/// A place in the list, and the way on from it.
#[derive(Debug, Clone)]
pub struct Cursor {
    keys: RangeInclusive<i64>,
    is_newest_first: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Found {
    pub item: Item,
    /// The one that the query names.
    pub recipient: Option<Recipient>,
}

const LACKS: &str = "status NOT IN ('delivered', 'read', 'downloaded')";

/// The server chooses these for each recipient, so a sender learns of them only from reports.
fn is_broadcast(via: &Via) -> bool {
    matches!(via, Via::Flute | Via::Mb2)
}

impl Query {
    /// Whether one of a found item's recipients is among those asked about.
    pub fn concerns(&self, recipient: &Recipient) -> bool {
        self.recipient.as_ref().is_none_or(|user| *user == recipient.user)
            && self.via.is_none_or(|via| recipient.via.filter(is_broadcast) == Some(via).filter(is_broadcast))
            && self.status.is_none_or(|status| status == recipient.status)
            && (!self.lacking || (recipient.expected && !recipient.status.has_it()))
    }

    /// The table to walk in the order of its keys, and that key. It is the one with an index for the condition
    /// that is likely to be rarest, so that a page never costs a walk through everything.
    fn driver(&self) -> (&'static str, &'static str) {
        match self {
            Self { search: Some(_), .. } => {
                ("search CROSS JOIN items ON items.key = search.rowid", "search.rowid")
            }
            Self { recipient: Some(_), .. } => (
                "recipients AS d INDEXED BY recipients_by_user CROSS JOIN items ON d.user = :recipient AND items.key = d.item",
                "d.item",
            ),
            Self { file_name: Some(_), .. } => (
                "files AS d INDEXED BY files_by_name CROSS JOIN items ON instr(d.folded_name, :name) AND items.key = d.item",
                "d.item",
            ),
            Self { group: Some(_), .. } => ("items INDEXED BY items_of_party", "items.key"),
            Self { status: Some(_), .. } => (
                "tallies AS d INDEXED BY tallies_by_status CROSS JOIN items ON d.status = :status AND items.key = d.item",
                "d.item",
            ),
            Self { via: Some(via), .. } if is_broadcast(via) => (
                "(SELECT item FROM files WHERE via = :via
                  UNION SELECT item FROM recipients WHERE via = :via AND via IN ('flute', 'mb2')) AS d
                 CROSS JOIN items ON items.key = d.item",
                "d.item",
            ),
            Self { via: Some(_), .. } => (
                "files AS d INDEXED BY files_by_way CROSS JOIN items ON d.via = :via AND items.key = d.item",
                "d.item",
            ),
            Self { priority: Some(_), .. } => ("items INDEXED BY items_by_priority", "items.key"),
            Self { sender: Some(_), .. } => ("items INDEXED BY items_by_sender", "items.key"),
            Self { kind: Some(Kind::File), direction: Some(Direction::Sent), .. } => {
                ("items INDEXED BY items_distributed", "items.key")
            }
            Self { kind: Some(Kind::File), .. } => {
                ("files AS d CROSS JOIN items ON items.key = d.item", "d.item")
            }
            Self { kind: Some(Kind::Text), direction: Some(Direction::Sent), .. } => {
                ("items INDEXED BY items_written", "items.key")
            }
            _ => ("items NOT INDEXED", "items.key"),
        }
    }

    fn conditions(&self) -> String {
        let of_recipients = |condition: &str| match self.recipient {
            Some(_) => format!(
                "EXISTS (SELECT 1 FROM recipients WHERE item = items.key AND user = :recipient AND {condition})"
            ),
            None => format!("EXISTS (SELECT 1 FROM tallies WHERE item = items.key AND {condition})"),
        };
        let plain = [
            (self.from.is_some(), "at >= :from"),
            (self.until.is_some(), "at < :until"),
            (self.group.is_some(), "party = :party"),
            (self.sender.is_some(), "sender = :sender"),
            (self.priority.is_some(), "priority = :priority"),
            (
                self.via.is_some(),
                "(EXISTS (SELECT 1 FROM files WHERE item = items.key AND via = :via)
                  OR EXISTS (SELECT 1 FROM recipients WHERE item = items.key AND via = :via AND via IN ('flute', 'mb2')))",
            ),
            (
                self.file_name.is_some(),
                "EXISTS (SELECT 1 FROM files WHERE item = items.key AND instr(folded_name, :name))",
            ),
            (self.search.is_some(), "search MATCH :search"),
            (self.kind == Some(Kind::File), "text IS NULL"),
            (self.kind == Some(Kind::Text), "text IS NOT NULL"),
            (self.direction == Some(Direction::Sent), "sent_at IS NOT NULL"),
            (self.direction == Some(Direction::Received), "NOT outgoing"),
            (self.direction.is_none(), "(sent_at IS NOT NULL OR NOT outgoing)"),
            (self.lacking, "wanted IS NOT NULL"),
        ];
        let on_recipients = [
            self.recipient.as_ref().map(|_| of_recipients("1")),
            self.status.map(|_| of_recipients("status = :status")),
            self.lacking.then(|| of_recipients(&format!("expected > 0 AND {LACKS}"))),
        ];
        let stated =
            plain.into_iter().filter(|(is_stated, _)| *is_stated).map(|(_, condition)| condition.to_owned());
        stated.chain(on_recipients.into_iter().flatten()).collect::<Vec<_>>().join(" AND ")
    }
}

impl Reader<'_> {
    pub fn newest_first(&self, query: &Query, before: Option<ItemKey>) -> Result<Cursor> {
        let (first, last) = self.keys_in_time(query)?.into_inner();
        Ok(Cursor { keys: first..=before.map_or(last, |key| last.min(key.0 - 1)), is_newest_first: true })
    }

    /// What is added from now on is left out, so that a long walk comes to an end.
    pub fn oldest_first(&self, query: &Query) -> Result<Cursor> {
        Ok(Cursor { keys: self.keys_in_time(query)?, is_newest_first: false })
    }

    /// Keys follow the time only while nobody sets the clock, so each item's time is still checked.
    fn keys_in_time(&self, query: &Query) -> Result<RangeInclusive<i64>> {
        let read = |row: &rusqlite::Row<'_>| {
            Ok(row.get::<_, Option<i64>>(0)?.unwrap_or(1)..=row.get::<_, Option<i64>>(1)?.unwrap_or(0))
        };
        let keys = match (query.from, query.until) {
            (None, None) => self.row("SELECT 0, max(key) FROM items", [], read)?,
            (from, until) => {
                let values = params![
                    Time(from.unwrap_or(DateTime::<Utc>::MIN_UTC)),
                    Time(until.unwrap_or(DateTime::<Utc>::MAX_UTC))
                ];
                self.row(
                    "SELECT min(key), max(key) FROM items INDEXED BY items_by_time WHERE at >= ? AND at < ?",
                    values,
                    read,
                )?
            }
        };
        Ok(keys.unwrap_or(0..=0))
    }

    /// The next page, past which the cursor moves.
    pub fn find(&self, query: &Query, cursor: &mut Cursor, limit: Option<u32>) -> Result<Vec<Found>> {
        let ((tables, key), order) = (query.driver(), if cursor.is_newest_first { "DESC" } else { "ASC" });
        let sql = format!(
            "SELECT {key} FROM {tables} WHERE {key} BETWEEN :first AND :last AND {} ORDER BY {key} {order} LIMIT :limit",
            query.conditions()
        );
        let (from, until, party) =
            (query.from.map(Time), query.until.map(Time), query.group.clone().map(Party::Group));
        let (sender, recipient, priority) =
            (query.sender.as_ref().map(Text), query.recipient.as_ref().map(Text), query.priority.map(Text));
        // A name of nothing but punctuation is in no folded one.
        let name = query
            .file_name
            .as_deref()
            .map(fold)
            .map(|name| if name.is_empty() { "?".to_owned() } else { name });
        let (search, limit) = (query.search.as_deref().map(matching), Page::size(limit));
        let values: [(&str, &dyn ToSql); 13] = [
            (":first", cursor.keys.start()),
            (":last", cursor.keys.end()),
            (":limit", &limit),
            (":from", &from),
            (":until", &until),
            (":party", &party),
            (":sender", &sender),
            (":recipient", &recipient),
            (":status", &query.status),
            (":priority", &priority),
            (":via", &query.via),
            (":name", &name),
            (":search", &search),
        ];
        let used: Vec<_> = values.into_iter().filter(|(name, _)| sql.contains(name)).collect();
        let keys: Vec<ItemKey> = self.rows(&sql, used.as_slice(), |row| row.get(0))?;
        if let Some(ItemKey(last)) = keys.last() {
            cursor.keys = if cursor.is_newest_first {
                *cursor.keys.start()..=last - 1
            } else {
                last + 1..=*cursor.keys.end()
            };
        }
        let found = |key| {
            let recipient =
                query.recipient.as_ref().map(|user| self.recipient(key, user)).transpose()?.flatten();
            Ok(Found { item: self.item(key)?, recipient })
        };
        keys.into_iter().map(found).collect()
    }
}
