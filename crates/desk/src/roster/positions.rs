//! The positions that units have reported on request, and the requests that are still open.

use std::{
    collections::{HashMap, HashSet},
    time::{Duration, Instant},
};

use chrono::{DateTime, Utc};
use mcdata_store::Heard;
use mcdata_wire::{Position, UserId, xml::Fix};

use crate::{Event, PositionFault};

/// Silence has no stated reason, and nothing marks the last answer.
const PATIENCE: Duration = Duration::from_secs(10);
/// Twice the largest group. Reports of further users are told of, and not kept.
const MAX_USERS: usize = 20_000;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Whereabouts {
    /// With when it was measured.
    pub(crate) latest: Option<(Position, DateTime<Utc>)>,
    pub(crate) fault: Option<PositionFault>,
}

#[derive(Default)]
pub(crate) struct Positions {
    known: HashMap<UserId, Whereabouts>,
    /// Since when.
    awaited: HashMap<UserId, Instant>,
    unsaved: HashSet<UserId>,
}

fn event(user: UserId, outcome: Result<(Position, DateTime<Utc>), PositionFault>) -> Event {
    let (position, measured_at) = outcome.ok().unzip();
    let (latitude, longitude) = position.map(|it| (it.latitude, it.longitude)).unzip();
    Event::Position { user, latitude, longitude, measured_at, fault: outcome.err() }
}

impl Positions {
    pub(crate) fn of(&self, user: &UserId) -> Whereabouts {
        self.known.get(user).copied().unwrap_or_default()
    }

    pub(crate) fn users(&self) -> impl Iterator<Item = &UserId> {
        self.known.keys()
    }

    pub(crate) fn expect(&mut self, users: &[UserId], now: Instant) {
        users.iter().for_each(|user| _ = self.awaited.entry(user.clone()).or_insert(now));
    }

    /// For a request that the server did not take.
    pub(crate) fn withdraw(&mut self, users: &[UserId]) {
        users.iter().for_each(|user| _ = self.awaited.remove(user));
    }

    /// A report that has been overtaken by a later one is told of as that one.
    pub(crate) fn hear(
        &mut self,
        user: UserId,
        fix: Fix,
        stated_at: Option<DateTime<Utc>>,
        now: DateTime<Utc>,
    ) -> Event {
        self.awaited.remove(&user);
        let measured_at = Heard { at: now, stated_at, off_network: false }.true_at();
        let later = self.of(&user).latest.filter(|it| measured_at < it.1 && it.1 <= now);
        let outcome = match fix {
            Fix::At(position) => Ok(later.unwrap_or((position, measured_at))),
            Fix::None => Err(PositionFault::NoFix),
            Fix::Impossible => Err(PositionFault::Impossible),
        };
        self.note(user, outcome)
    }

    /// For a unit that is away, a server gives the last position that it has.
    pub(crate) fn hear_last_known(
        &mut self,
        user: UserId,
        position: Position,
        measured_at: DateTime<Utc>,
        now: DateTime<Utc>,
    ) -> Event {
        self.hear(user.clone(), Fix::At(position), Some(measured_at), now);
        self.note(user, Err(PositionFault::NoAnswer))
    }

    /// Gives up on those who have not answered in time.
    pub(crate) fn tick(&mut self, now: Instant) -> Vec<Event> {
        let silent: Vec<_> = self.awaited.extract_if(|_, since| now >= *since + PATIENCE).collect();
        silent.into_iter().map(|(user, _)| self.note(user, Err(PositionFault::NoAnswer))).collect()
    }

    fn note(&mut self, user: UserId, outcome: Result<(Position, DateTime<Utc>), PositionFault>) -> Event {
        if self.known.len() < MAX_USERS || self.known.contains_key(&user) {
            let known = self.known.entry(user.clone()).or_default();
            *known = Whereabouts { latest: outcome.ok().or(known.latest), fault: outcome.err() };
            self.unsaved.extend(outcome.is_ok().then(|| user.clone()));
        }
        event(user, outcome)
    }

    pub(crate) fn take_unsaved(&mut self) -> Vec<(UserId, (Position, DateTime<Utc>))> {
        let users = std::mem::take(&mut self.unsaved);
        users.into_iter().filter_map(|user| self.of(&user).latest.map(|it| (user, it))).collect()
    }
}
