//! Feeds the roster with what the client hears. What it decides is told at once, and stored afterwards.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::Arc,
    time::Duration,
};

use chrono::{DateTime, Utc};
use mcdata_client::{
    Client,
    presence::{Watched, Word},
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Heard, PresenceChange, Writer};
use mcdata_wire::{
    UserId,
    xml::{Fix, PositionReport},
};
use parking_lot::Mutex;
use tokio::{
    sync::{Notify, watch},
    time::{Instant, sleep, timeout},
};

use crate::{
    Event,
    desk::{ledger::Ledger, outbox::chase::chase_returned},
    roster::{News, Positions, Presence},
};

/// Changes that come closer together are told of, and stored, as one.
const REST: Duration = Duration::from_millis(250);
const TICK: Duration = Duration::from_secs(1);
/// The screens do not wait for this, and a position that is lost in a crash is soon asked for again.
const SAVE_POSITIONS_EVERY: Duration = Duration::from_secs(5);
/// While the database takes nothing.
const MAX_UNSAVED: usize = 10_000;
/// A unit that is back is first given what the server has kept for it.
const TIME_TO_REPORT: Duration = Duration::from_secs(3);
/// In one commit, since an alarm's may be next.
const POSITIONS_AT_ONCE: usize = 500;
const MOST_NAMED: usize = 5;

type Change = (PresenceChange, Vec<UserId>, DateTime<Utc>);

pub(crate) struct Units {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) presence: Mutex<Presence>,
    pub(crate) positions: Mutex<Positions>,
    unsaved: Mutex<VecDeque<Change>>,
    /// Held while changes are stored, so that they keep their order.
    saving: tokio::sync::Mutex<()>,
    changed: Notify,
    is_settled: watch::Sender<bool>,
}

impl Units {
    pub(crate) fn new(ledger: Arc<Ledger>, client: Arc<Client>, presence: Presence) -> Self {
        let (positions, unsaved, saving, changed, is_settled) = Default::default();
        Self {
            ledger,
            client,
            presence: Mutex::new(presence),
            positions,
            unsaved,
            saving,
            changed,
            is_settled,
        }
    }

    pub(crate) fn watch(&self, all: Vec<Watched>) {
        self.turn(|presence, now| presence.watch(all, &self.client.profile().groups, now));
    }

    pub(crate) fn hear(&self, watched: &Watched, word: Word) {
        self.turn(|presence, now| presence.hear(watched, word, now));
    }

    fn turn(&self, input: impl FnOnce(&mut Presence, DateTime<Utc>) -> News) {
        let (mut presence, now) = (self.presence.lock(), Utc::now());
        let News { events, changes } = input(&mut presence, now);
        events.into_iter().for_each(|event| self.ledger.emit(event));
        if let Some(users) = changes.get(&PresenceChange::SignedIn).cloned() {
            let (ledger, client) = (self.ledger.clone(), self.client.clone());
            self.ledger.spawner.spawn(async move {
                sleep(TIME_TO_REPORT).await;
                if let Err(problem) = chase_returned(&ledger, &client, users, now).await {
                    ledger.complain(problem, None);
                }
            });
        }
        let mut unsaved = self.unsaved.lock();
        unsaved.extend(changes.into_iter().map(|(change, users)| (change, users, now)));
        let surplus = unsaved.len().saturating_sub(MAX_UNSAVED);
        unsaved.drain(..surplus);
        self.is_settled.send_replace(presence.is_settled() && self.client.is_up());
        self.note_change();
    }

    pub(crate) fn hear_position(&self, PositionReport { user, fix, measured_at, .. }: PositionReport) {
        let Some(user) = user else { return };
        let absence = self.presence.lock().absence(&user);
        let (mut positions, now) = (self.positions.lock(), Utc::now());
        self.ledger.emit(match (fix, measured_at.filter(|at| absence.is_some_and(|it| *at < it.since))) {
            (Fix::At(position), Some(at)) => positions.hear_last_known(user, position, at, now),
            _ => positions.hear(user, fix, measured_at, now),
        });
    }

    pub(crate) fn note_change(&self) {
        self.changed.notify_one();
    }

    /// Waits for the server's word on all that is watched.
    pub(crate) async fn until_settled(&self) {
        if !self.client.is_off_network() && !self.client.profile().trial.keeps_to_itself {
            _ = self.is_settled.subscribe().wait_for(|it| *it).await;
        }
    }

    pub(crate) async fn keep_time(self: Arc<Self>) {
        loop {
            if timeout(TICK, self.changed.notified()).await.is_ok() {
                self.ledger.emit(Event::UnitsChanged);
                sleep(REST).await;
            }
            let given_up = self.positions.lock().tick(Instant::now().into_std());
            given_up.into_iter().for_each(|event| self.ledger.emit(event));
        }
    }

    pub(crate) async fn keep_saving(self: Arc<Self>) {
        let mut positions_due_at = Instant::now();
        loop {
            sleep(REST).await;
            self.save_presence().await;
            if Instant::now() >= positions_due_at {
                self.save_positions().await;
                positions_due_at = Instant::now() + SAVE_POSITIONS_EVERY;
            }
        }
    }

    /// What the database does not take is tried again. The desk has a warning of its own for that.
    pub(crate) async fn save_presence(&self) {
        let _in_turn = self.saving.lock().await;
        let batch = std::mem::take(&mut *self.unsaved.lock());
        let changes = batch.clone();
        let noting = |db: &Writer<'_>| {
            changes.into_iter().try_for_each(|(change, users, at)| db.note_presence(change, users, at))
        };
        if !batch.is_empty() && self.ledger.store.write(noting).await.is_err() {
            batch.into_iter().rev().for_each(|it| self.unsaved.lock().push_front(it));
        }
    }

    pub(crate) async fn save_positions(&self) {
        let (all, at) = (self.positions.lock().take_unsaved(), Utc::now());

        for some in all.chunks(POSITIONS_AT_ONCE).map(<[_]>::to_vec) {
            let noting = self.ledger.store.write(move |db| {
                some.into_iter().try_for_each(|(user, (position, measured_at))| {
                    db.note_position(
                        &user,
                        position,
                        Heard { at, stated_at: Some(measured_at), off_network: false },
                    )
                })
            });
            _ = noting.await;
        }
    }

    pub(crate) fn notice(&self) -> Option<Problem> {
        let profile = self.client.profile();
        let sentence = |(group, users): (_, &BTreeSet<UserId>)| {
            let named =
                Vec::from_iter(users.iter().take(MOST_NAMED).map(|it| profile.name_of(it))).join(", ");
            let more =
                users.len().checked_sub(MOST_NAMED).filter(|it| *it > 0).map(|it| format!(" and {it} more"));
            Some(format!(
                "In {}, the network has {named}{}, whom the profile omits.",
                profile.group(group)?.name(),
                more.unwrap_or_default()
            ))
        };
        let mut sentences: Vec<_> =
            profile.learnt.unlisted.iter().filter_map(sentence).take(MOST_NAMED).collect();
        let advice = "They count as members until this desk is closed. Ask your administrator to bring the profile up to date.";
        sentences.extend((!sentences.is_empty()).then(|| advice.to_owned()));
        (!sentences.is_empty()).then(|| Problem::new(Code::MembersDiffer, sentences.join(" ")))
    }
}
