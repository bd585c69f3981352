//! Stores the board's changes. Any transaction can take them along, and what fails is tried again until it succeeds.

use std::{ops::Range, sync::Arc, time::Duration};

use futures_util::TryFutureExt;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Alarm, Heard, Named, Result, Store, Writer};
use mcdata_wire::{MessageId, UserId};
use parking_lot::Mutex;
use tokio::{sync::Notify, time::timeout};

use crate::{
    Event, Events,
    board::{Change, Journal},
};

const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub(crate) struct Recorder(Arc<Inner>);

struct Inner {
    store: Store,
    events: Events,
    account: UserId,
    /// Tells this run's numbers from an earlier one's.
    run: MessageId,
    journal: Mutex<Journal>,
    noted: Notify,
}

/// What a transaction took along, to be confirmed once it is committed.
pub(crate) struct Recorded {
    next: u64,
    events: Vec<Event>,
}

fn incomplete() -> Problem {
    let sentence = "Some of the emergency log could not be stored. Alarms still ring. Keep a note of them by hand, and run “mcdata verify”.";
    Problem::new(Code::LogIncomplete, sentence)
}

/// In the history, a group that the network made up goes by what its alert said.
fn ad_hoc_name(Alarm { group, ad_hoc, .. }: &Alarm) -> Option<Named> {
    let about = ad_hoc.as_ref().map(|it| it.information.as_ref().or(it.criteria.as_ref()))?;
    let name = about.map_or("Ad hoc".to_owned(), |about| format!("Ad hoc: {about:.60}"));
    Some(Named::group(group.clone()?, name, Vec::new()))
}

impl Recorder {
    pub(crate) fn new(store: Store, events: Events, account: UserId) -> Self {
        let (journal, noted) = Default::default();
        Self(Arc::new(Inner { store, events, account, run: MessageId::random(), journal, noted }))
    }

    /// Gives their numbers.
    pub(crate) fn note(&self, changes: Vec<Change>) -> Range<u64> {
        let numbers = self.0.journal.lock().push(changes);
        if !numbers.is_empty() {
            self.0.noted.notify_one();
        }
        numbers
    }

    /// Resolves once these changes, and all before them, are on disk.
    pub(crate) async fn save(&self, numbers: Range<u64>) -> Result<(), Problem> {
        if !self.0.journal.lock().is_empty() {
            let recorder = self.clone();
            self.confirm(self.0.store.write(move |db| recorder.record(db, numbers.end)).await?);
        }
        if self.0.journal.lock().has_lost(numbers) { Err(incomplete()) } else { Ok(()) }
    }

    /// Adds to a transaction what the database lacks, up to number `needed` at least.
    pub(crate) fn record(&self, db: &Writer<'_>, needed: u64) -> Result<Recorded> {
        let mark = db.journal_mark(self.0.run)?;
        let mut events = Vec::new();
        let batch = self.0.journal.lock().since(mark, needed);
        let lose = |number, error| {
            tracing::warn!(%error, "a change to the alarms could not be stored");
            self.0.journal.lock().lose(number);
            events = vec![Event::SessionChanged];
        };
        let next = batch.write(|change| db.all_or_nothing(|db| self.store(db, change)), lose)?;
        if next > mark {
            db.set_journal_mark(self.0.run, next)?;
        }
        let has = |is_it: fn(&Change) -> bool| batch.changes.iter().any(is_it);
        events.extend(has(|it| matches!(it, Change::Logged(_))).then_some(Event::EmergenciesChanged));
        events.extend(has(|it| matches!(it, Change::Located(..))).then_some(Event::UnitsChanged));
        Ok(Recorded { next, events })
    }

    pub(crate) fn confirm(&self, Recorded { next, events }: Recorded) {
        self.0.journal.lock().confirm(next);
        events.into_iter().for_each(|event| self.0.events.emit(event));
    }

    pub(crate) fn notice(&self) -> Option<Problem> {
        self.0.journal.lock().has_lost(0..u64::MAX).then(incomplete)
    }

    /// Stores what nobody waits for. A failure is told once for each new change.
    pub(crate) async fn keep_up(self) {
        let mut has_failed = false;
        loop {
            let patience = if has_failed { PAUSE_AFTER_FAILURE } else { Duration::MAX };
            let is_news = timeout(patience, self.0.noted.notified()).await.is_ok();
            let end = self.0.journal.lock().end();
            // A small batch first, by when those who wait for the rest have stored it.
            let failure = self.save(0..0).and_then(|()| self.save(end..end)).await.err();
            has_failed = failure.is_some();
            if let Some(problem) = failure.filter(|_| is_news) {
                self.0.events.emit(Event::Error { problem, id: None });
            }
        }
    }

    fn store(&self, db: &Writer<'_>, change: &Change) -> Result<()> {
        match change {
            Change::Saved(alarm) => {
                db.save_alarm(alarm).and_then(|()| db.set_names(ad_hoc_name(alarm).into_iter().collect()))
            }
            Change::Closed(id) => db.remove_alarm(*id),
            Change::Logged(entry) => db.log(entry),
            Change::Located(user, position, at) => {
                db.note_position(user, *position, Heard { at: *at, stated_at: None, off_network: false })
            }
            Change::OwnEmergency(is_set) => db.set_in_emergency(&self.0.account, *is_set),
            Change::Hears(hears) => db.set_hears(*hears),
        }
    }
}
