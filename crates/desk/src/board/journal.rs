//! The board's changes on their way to disk. They are numbered, and the database keeps the last number that it
//! has, so any transaction can take along whatever is missing and nothing is written twice.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use chrono::{DateTime, Utc};
use mcdata_store::{Alarm, Error, LogEntry};
use mcdata_wire::{AlarmId, Position, UserId};

/// Changes that are kept while nothing can be stored. Beyond these, the oldest are lost.
const MAX_PENDING: usize = 1 << 16;
/// Within one savepoint, each of SQLite's statements costs more than the last. Batches share a transaction all the same.
const SMALL_BATCH: u64 = 8;

#[derive(Debug, Clone)]
pub(crate) enum Change {
    Saved(Box<Alarm>),
    Closed(AlarmId),
    Logged(Box<LogEntry>),
    Located(UserId, Position, DateTime<Utc>),
    OwnEmergency(bool),
    /// Whether the log's last word is that the desk hears.
    Hears(bool),
}

#[derive(Default)]
pub(crate) struct Journal {
    pending: VecDeque<Change>,
    /// The number of the first that is pending.
    first: u64,
    /// The latest of those that will never be stored.
    lost: BTreeSet<u64>,
}

impl Journal {
    /// Gives their numbers.
    pub(crate) fn push(&mut self, changes: Vec<Change>) -> Range<u64> {
        let start = self.end();
        self.pending.extend(changes);
        while self.pending.len() > MAX_PENDING {
            self.lose(self.first);
            self.confirm(self.first + 1);
        }
        start..self.end()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    /// What a database lacks that has all before number `next`: at least all before `needed`.
    pub(crate) fn since(&self, next: u64, needed: u64) -> Batch {
        let first = next.clamp(self.first, self.end());
        let count = needed.saturating_sub(first).clamp(SMALL_BATCH, MAX_PENDING as u64) as usize;
        let changes = self.pending.range((first - self.first) as usize..).take(count).cloned().collect();
        Batch { first, changes }
    }

    /// All before this number have been committed.
    pub(crate) fn confirm(&mut self, next: u64) {
        while self.first < next && self.pending.pop_front().is_some() {
            self.first += 1;
        }
    }

    pub(crate) fn lose(&mut self, number: u64) {
        self.lost.insert(number);
        if self.lost.len() > MAX_PENDING {
            self.lost.pop_first();
        }
    }

    pub(crate) fn has_lost(&self, numbers: Range<u64>) -> bool {
        self.lost.range(numbers).next().is_some()
    }

    pub(crate) fn end(&self) -> u64 {
        self.first + self.pending.len() as u64
    }
}

pub(crate) struct Batch {
    first: u64,
    pub(crate) changes: Vec<Change>,
}

impl Batch {
    /// Gives the number that follows its last. A change that can never be stored goes to `lose`, and holds back no
    /// other. Any other failure leaves the whole batch for later, so that the log keeps its order.
    pub(crate) fn write(
        &self,
        mut store: impl FnMut(&Change) -> Result<(), Error>,
        mut lose: impl FnMut(u64, Error),
    ) -> Result<u64, Error> {
        for (number, change) in (self.first..).zip(&self.changes) {
            match store(change) {
                Err(error) if error.may_pass() => return Err(error),
                Err(error) => lose(number, error),
                Ok(()) => {}
            }
        }
        Ok(self.first + self.changes.len() as u64)
    }
}
