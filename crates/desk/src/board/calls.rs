//! Texts, files and sessions that come with a priority.

use std::collections::{HashMap, HashSet, VecDeque};

use chrono::{DateTime, Utc};
use mcdata_client::emergency::{Call, Notice};
use mcdata_store::{Act, Alarm, AlarmKind, ItemKey};
use mcdata_wire::{AlarmId, AliasId, GroupId, MessageId, Priority, UserId};

use super::{Board, Turn, notices::UNVERIFIED};

/// Its sender and its Message ID.
type Item = (Option<UserId>, MessageId);

/// A text or a file with a priority, which the message store has kept.
#[derive(Debug, Clone)]
pub(crate) struct Missed {
    pub(crate) from: Option<UserId>,
    pub(crate) group: Option<GroupId>,
    pub(crate) alias: Option<AliasId>,
    pub(crate) id: MessageId,
    pub(crate) priority: Priority,
    /// When it was sent.
    pub(crate) at: DateTime<Utc>,
}

#[derive(Default)]
pub(super) struct Calls {
    /// The latest items, each with the alarm that rang for it.
    known: HashMap<Item, Option<AlarmId>>,
    oldest_first: VecDeque<Item>,
    /// Alarms whose priority may yet turn out to be only that of their group's state.
    doubtful: HashSet<AlarmId>,
}

impl Calls {
    /// More than can wait for their commit.
    const REMEMBERED: usize = 8192;

    /// Says whether it is new.
    pub(super) fn remember(&mut self, item: Item) -> bool {
        if self.known.contains_key(&item) {
            return false;
        }
        if self.oldest_first.len() == Self::REMEMBERED {
            self.oldest_first.pop_front().map(|oldest| self.known.remove(&oldest));
        }
        self.oldest_first.push_back(item.clone());
        self.known.insert(item, None).is_none()
    }

    pub(super) fn stop_doubting(&mut self) {
        self.doubtful.clear();
    }
}

impl Board {
    /// The alarm that rang for a text or file.
    pub(crate) fn alarm_for(&self, sender: Option<UserId>, id: MessageId) -> Option<AlarmId> {
        *self.calls.known.get(&(sender, id))?
    }
}

impl Turn<'_> {
    /// It rings, unless its priority is only its group's, or its sender's row there is ringing already. A state
    /// that is only last known accounts for nothing.
    pub(super) fn call(&mut self, Notice { group, from, alias, is_unverified, .. }: &Notice, call: Call) {
        let row = |kind| self.board.alarms.standing(kind, group.as_ref(), from.as_ref());
        let is_inherited = row(AlarmKind::Group)
            .is_some_and(|state| state.priority >= call.priority && state.unconfirmed_since.is_none());
        let priority = if is_inherited { call.stated } else { call.priority };
        if priority == Priority::Normal {
            return;
        }
        let is_ringing = |it: &Alarm| {
            it.rings()
                && !it.recovered
                && it.priority >= priority
                && it.user == *from
                && (*is_unverified || !it.unverified)
        };
        let kinds = [AlarmKind::Item, AlarmKind::Alert, AlarmKind::Group];
        let ringing = kinds.into_iter().filter_map(row).find(is_ringing);
        let (id, is_new_row) = match (ringing, row(AlarmKind::Item)) {
            (Some(alarm), _) => (alarm.id, false),
            (None, known) => {
                let is_new_row = known.is_none();
                // A row that still rings for an older call keeps its gravity.
                let priority = known
                    .as_ref()
                    .filter(|it| it.rings() && it.recovered)
                    .map_or(priority, |it| it.priority.max(priority));
                let new = self.new_alarm(AlarmKind::Item, priority, group.clone(), from.clone());
                let alarm = Alarm {
                    id: known.map_or(new.id, |it| it.id),
                    alias: alias.clone(),
                    unverified: *is_unverified,
                    ..new
                };
                let id = alarm.id;
                self.log(Act::Raised, from.clone(), Some(&alarm)).note =
                    is_unverified.then(|| UNVERIFIED.to_owned());
                self.sound(alarm);
                (id, is_new_row)
            }
        };
        let calls = &mut self.board.calls;
        if call.stated > Priority::Normal {
            calls.doubtful.remove(&id);
        } else if is_new_row && self.board.hearing.is_catching_up(self.now) {
            calls.doubtful.insert(id);
        }
        if let Some(alarm) = call.item.and_then(|item| calls.known.get_mut(&(from.clone(), item))) {
            *alarm = Some(id);
        }
    }

    /// It rings once, with its true age. It says nothing of how its group stands now.
    pub(crate) fn recovered(&mut self, Missed { from, group, alias, id, priority, at }: Missed) {
        if !self.board.calls.remember((from.clone(), id)) {
            return;
        }
        let known = self.board.alarms.standing(AlarmKind::Item, group.as_ref(), from.as_ref());
        let new = self.new_alarm(AlarmKind::Item, priority, group, from.clone());
        let alarm = Alarm {
            id: known.as_ref().map_or(new.id, |it| it.id),
            alias,
            raised_at: at,
            recovered: true,
            ..new
        };
        self.board.calls.known.insert((from.clone(), id), Some(alarm.id));
        self.board.calls.doubtful.remove(&alarm.id);
        self.log(Act::Raised, from, Some(&alarm)).note =
            Some(format!("recovered; sent at {}", at.format("%Y-%m-%d %H:%M:%S UTC")));
        match known.filter(Alarm::rings) {
            Some(ringing) if ringing.priority >= priority => {}
            // A call that has just come must not seem old.
            Some(ringing) if !ringing.recovered => self.sound(Alarm { priority, ..ringing }),
            _ => self.sound(alarm),
        }
    }

    /// The item for which an alarm rang has been stored.
    pub(crate) fn item_stored(&mut self, alarm: AlarmId, key: ItemKey) {
        if let Some(alarm) = self.board.alarms.get(alarm).filter(|it| it.kind == AlarmKind::Item) {
            self.save(Alarm { item: Some(key), ..alarm.clone() });
        }
    }

    /// What the desk missed may reach it before the word of the group's state. That state's alarm then rings for all
    /// of it.
    pub(super) fn fold_into_state(&mut self, group: &GroupId, state: Priority) {
        if self.board.calls.doubtful.is_empty() || !self.board.hearing.is_catching_up(self.now) {
            return;
        }
        let is_inherited = |it: &&Alarm| {
            self.board.calls.doubtful.contains(&it.id)
                && it.rings()
                && it.group.as_ref() == Some(group)
                && it.priority <= state
        };
        for alarm in self.board.alarms.iter().filter(is_inherited).cloned().collect::<Vec<_>>() {
            self.log(Act::Closed, None, Some(&alarm)).note =
                Some("it had only its group's priority".to_owned());
            self.remove(alarm.id);
        }
    }
}
