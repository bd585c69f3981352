//! The items that a query finds, and their rows, a page at a time.

use std::{ops::RangeInclusive, sync::Arc};

use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::Query;
use crate::{Item, ItemKey, Page, Party, Reader, Recipient, Result, column::Time};

/// A large group has thousands of rows for each.
const ITEMS_IN_PAGE_OF_ROWS: u32 = 10;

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

/// How far one recipient has got with one item. An item with no known recipient has one row without.
#[derive(Debug, Clone)]
pub struct Delivery {
    pub item: Arc<Item>,
    pub recipient: Option<Recipient>,
}

impl Cursor {
    fn pass(&mut self, ItemKey(key): ItemKey) {
        let (first, last) = (*self.keys.start(), *self.keys.end());
        self.keys = if self.is_newest_first { first..=key - 1 } else { key + 1..=last };
    }
}

impl Reader<'_> {
    pub fn newest_first(&self, query: &Query, before: Option<ItemKey>) -> Result<Cursor> {
        let (first, last) = self.keys_of(query)?.into_inner();
        Ok(Cursor { keys: first..=before.map_or(last, |key| last.min(key.0 - 1)), is_newest_first: true })
    }

    /// What is added from now on is left out, so that a long walk comes to an end.
    pub fn oldest_first(&self, query: &Query) -> Result<Cursor> {
        Ok(Cursor { keys: self.keys_of(query)?, is_newest_first: false })
    }

    /// Keys follow the time only roughly, so each item's time is still checked.
    fn keys_of(&self, query: &Query) -> Result<RangeInclusive<i64>> {
        let read = |row: &rusqlite::Row<'_>| {
            Ok(row.get::<_, Option<i64>>(0)?.unwrap_or(1)..=row.get::<_, Option<i64>>(1)?.unwrap_or(0))
        };
        let is_few = query.document.is_some() || matches!(query.party, Some(Party::User(_)));
        let keys = match query.item {
            Some(ItemKey(key)) => Some(key..=key),
            None if query.has_span() && !is_few => self.row(
                "SELECT min(key), max(key) FROM items INDEXED BY items_by_time
                 WHERE ifnull(sent_at, at) >= ? AND ifnull(sent_at, at) < ?",
                [Time(query.span().start), Time(query.span().end)],
                read,
            )?,
            None => self.row("SELECT 0, max(key) FROM items", [], read)?,
        };
        Ok(keys.unwrap_or(0..=0))
    }

    /// The next page of the items that have a row, past which the cursor moves.
    pub fn find(&self, query: &Query, cursor: &mut Cursor, limit: Option<u32>) -> Result<Vec<Found>> {
        let limit = Page::size(limit) as usize;
        let mut found = Vec::new();
        loop {
            let wanted = limit - found.len();
            let keys = self.candidates(query, &cursor.keys, cursor.is_newest_first, wanted)?;
            for &key in &keys {
                cursor.pass(key);
                let item = self.item_as_of(key, query.as_of)?;
                let is_shared =
                    item.party == Party::Several && (query.party.is_some() || query.as_of.is_some());
                let is_settled = !is_shared && item.last_report_at.is_none_or(|it| query.knows_of(it));
                if is_settled || !self.concerned(query, &item)?.is_empty() {
                    let named = query.recipient.as_ref().map(|_| self.concerned(query, &item)).transpose()?;
                    found.push(Found { item, recipient: named.and_then(|mut it| it.pop()?) });
                }
            }
            if keys.len() < wanted || found.len() == limit {
                return Ok(found);
            }
        }
    }

    /// Visits all that a query finds, oldest first.
    pub(super) fn each_found(&self, query: &Query, mut visit: impl FnMut(Item) -> Result<()>) -> Result<()> {
        let mut cursor = self.oldest_first(query)?;
        loop {
            let page = self.find(query, &mut cursor, None)?;
            if page.is_empty() {
                return Ok(());
            }
            page.into_iter().try_for_each(|found| visit(found.item))?;
        }
    }

    /// The rows of an item that a query wants, worst first.
    pub(super) fn concerned(&self, query: &Query, item: &Item) -> Result<Vec<Option<Recipient>>> {
        let mut recipients = self.recipients_as_of(item, query.recipient.as_ref(), query.as_of)?;
        if let Some(party) = query.party.as_ref().filter(|_| item.party == Party::Several) {
            recipients.retain(|it| it.is_in(party));
            recipients.iter_mut().for_each(|it| it.groups.retain(|group| party.group() == Some(group)));
        }
        let unknown = recipients.is_empty().then_some(None);
        let rows = recipients.into_iter().map(Some).chain(unknown);
        Ok(rows.filter(|it| query.concerns(item, it.as_ref())).collect())
    }

    /// The next few rows, or none at the end. A document has one for each unit, and they come all at once.
    pub fn deliveries(&self, query: &Query, cursor: &mut Cursor) -> Result<Vec<Delivery>> {
        if query.document.is_some() {
            let is_first = !std::mem::replace(&mut cursor.keys, RangeInclusive::new(1, 0)).is_empty();
            return if is_first { self.rows_of_document(query) } else { Ok(Vec::new()) };
        }
        let mut rows = Vec::new();
        for Found { item, .. } in self.find(query, cursor, Some(ITEMS_IN_PAGE_OF_ROWS))? {
            let item = Arc::new(item);
            let recipients = self.concerned(query, &item)?.into_iter();
            rows.extend(recipients.map(|recipient| Delivery { item: item.clone(), recipient }));
        }
        Ok(rows)
    }

    /// Visits all of a query's rows, oldest first.
    pub fn each_delivery(&self, query: &Query, mut visit: impl FnMut(Delivery)) -> Result<()> {
        let mut cursor = self.oldest_first(query)?;
        loop {
            let page = self.deliveries(query, &mut cursor)?;
            if page.is_empty() {
                return Ok(());
            }
            page.into_iter().for_each(&mut visit);
        }
    }
}
