//! The open alarms, indexed so that no input costs more when many stand.

use std::collections::{BTreeMap, HashMap};

use mcdata_store::{Alarm, AlarmKind};
use mcdata_wire::{AlarmId, GroupId, Priority, UserId};

/// A group has one state, whoever set it. The other kinds are kept for each user.
type Key = (&'static str, Option<GroupId>, Option<UserId>);

fn key(kind: AlarmKind, group: Option<&GroupId>, user: Option<&UserId>) -> Key {
    (kind.as_str(), group.cloned(), user.filter(|_| kind != AlarmKind::Group).cloned())
}

#[derive(Default)]
pub(super) struct Alarms {
    oldest_first: BTreeMap<u64, Alarm>,
    places: HashMap<AlarmId, u64>,
    standing: HashMap<Key, u64>,
    /// How many there are of each priority that stand or ring, and whether they ring.
    counts: BTreeMap<(Priority, bool), isize>,
}

impl Alarms {
    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    /// Oldest first.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Alarm> {
        self.oldest_first.values()
    }

    pub(super) fn get(&self, id: AlarmId) -> Option<&Alarm> {
        self.oldest_first.get(self.places.get(&id)?)
    }

    pub(super) fn standing(
        &self,
        kind: AlarmKind,
        group: Option<&GroupId>,
        user: Option<&UserId>,
    ) -> Option<Alarm> {
        self.oldest_first.get(self.standing.get(&key(kind, group, user))?).cloned()
    }

    /// The highest priority among those that ring or, unless `must_ring`, stand.
    pub(super) fn gravest(&self, must_ring: bool) -> Priority {
        let mut present =
            self.counts.iter().filter(|&(&(_, rings), &count)| count > 0 && (rings || !must_ring));
        present.next_back().map_or(Priority::Normal, |(&(priority, _), _)| priority)
    }

    /// Adds an alarm, or replaces the one with its ID.
    pub(super) fn put(&mut self, alarm: Alarm) {
        let last = self.oldest_first.last_key_value().map_or(0, |(&place, _)| place);
        let place = self.remove(alarm.id).unwrap_or(last + 1);
        self.count(&alarm, 1);
        if alarm.stands() {
            self.standing.insert(key(alarm.kind, alarm.group.as_ref(), alarm.user.as_ref()), place);
        }
        self.places.insert(alarm.id, place);
        self.oldest_first.insert(place, alarm);
    }

    /// Gives the place that it had.
    pub(super) fn remove(&mut self, id: AlarmId) -> Option<u64> {
        let place = self.places.remove(&id)?;
        let alarm = self.oldest_first.remove(&place)?;
        self.count(&alarm, -1);
        let key = key(alarm.kind, alarm.group.as_ref(), alarm.user.as_ref());
        if self.standing.get(&key) == Some(&place) {
            self.standing.remove(&key);
        }
        Some(place)
    }

    fn count(&mut self, alarm: &Alarm, change: isize) {
        if alarm.rings() || alarm.stands() {
            *self.counts.entry((alarm.priority, alarm.rings())).or_default() += change;
        }
    }
}
