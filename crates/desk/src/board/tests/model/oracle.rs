//! What must hold, worked out from what the network did and what the user saw. It shares no code with the board.

use std::collections::{BTreeMap, BTreeSet};

use mcdata_store::{Act, Alarm, AlarmKind, AlarmState, LogEntry};
use mcdata_wire::{GroupId, MessageId, Priority, UserId};

use super::network::{Network, Word};

/// A call that must ring until the user acknowledges it.
#[derive(Debug)]
struct Owed {
    group: Option<GroupId>,
    /// Its caller, and whoever has since set the state that speaks for it.
    users: Vec<UserId>,
    priority: Priority,
    /// It set its group's state, or only a header marked it, so the state's row may speak for it.
    is_of_state: bool,
    is_stored: bool,
}

impl Owed {
    fn is_shown_by(&self, row: &Alarm) -> bool {
        let is_whose = self.users.iter().any(|user| row.user.as_ref() == Some(user))
            || (self.is_of_state && row.kind == AlarmKind::Group);
        is_whose && row.group == self.group
    }
}

#[derive(Default)]
pub(super) struct Oracle {
    /// What has been heard to stand, with no deaf moment since.
    alerts: BTreeSet<(GroupId, UserId)>,
    states: BTreeMap<GroupId, (Priority, UserId)>,
    /// Those of the alerts that have come only in altered form.
    unverified: BTreeSet<(GroupId, UserId)>,
    /// The neighbours whose alerts are being heard, each with the seconds since the last.
    neighbours: BTreeMap<(GroupId, UserId), u64>,
    items: Vec<MessageId>,
    callers: BTreeSet<(Option<GroupId>, UserId)>,
    owed: Vec<Owed>,
    /// The groups on which the server has ever answered 2xx to the user's alert.
    pub(super) taken: BTreeSet<GroupId>,
}

impl Oracle {
    /// Says whether the word may ring. One that may not is a repeat, an end, or has only its group's priority.
    pub(super) fn hear(&mut self, word: &Word, me: &UserId) -> bool {
        let (group, user, priority, may_be_inherited) = match word.clone() {
            Word::AlteredAlert(group, user)
                if !self.neighbours.contains_key(&(group.clone(), user.clone()))
                    && self.alerts.insert((group.clone(), user.clone())) =>
            {
                self.unverified.insert((group.clone(), user.clone()));
                (Some(group), user, Priority::Emergency, false)
            }
            Word::Alert(group, user)
                if self.unverified.remove(&(group.clone(), user.clone()))
                    | self.alerts.insert((group.clone(), user.clone())) =>
            {
                self.neighbours.remove(&(group.clone(), user.clone()));
                (Some(group), user, Priority::Emergency, false)
            }
            Word::AlertEnded(group, user) => {
                self.neighbours.remove(&(group.clone(), user.clone()));
                self.alerts.remove(&(group, user));
                return false;
            }
            Word::State(group, priority, user) => {
                let (known, by) =
                    self.states.entry(group.clone()).or_insert((Priority::Normal, user.clone()));
                if priority > *known {
                    (*known, *by) = (priority, user.clone());
                    let spoken_for =
                        self.owed.iter_mut().filter(|it| it.is_of_state && it.group.as_ref() == Some(&group));
                    spoken_for.for_each(|call| call.users.push(user.clone()));
                } else if *by == user {
                    return false;
                }
                (Some(group), user, priority, false)
            }
            Word::StateEnded(group, _) => {
                self.states.remove(&group);
                return false;
            }
            Word::Item { id: Some(id), .. } if self.items.contains(&id) => return false,
            Word::Item { id, group, user, marked, stated } => {
                self.items.extend(id);
                if let Some(group) = group.clone().filter(|_| stated > Priority::Normal) {
                    self.hear(&Word::State(group, stated, user.clone()), me);
                }
                let state = group.as_ref().and_then(|group| self.states.get(group)).map(|it| it.0);
                let priority = if state >= Some(marked) { stated } else { marked };
                (group, user, priority, stated < priority)
            }
            Word::Alert(..) | Word::AlteredAlert(..) | Word::ForgedEnd(..) => return false,
        };
        self.callers.insert((group.clone(), user.clone()));
        if priority > Priority::Normal && user != *me {
            let state = group.as_ref().and_then(|group| self.states.get(group));
            let is_of_state = may_be_inherited
                || (!matches!(word, Word::Alert(..) | Word::AlteredAlert(..))
                    && state.is_some_and(|it| it.1 == user));
            self.owed.push(Owed { group, users: vec![user], priority, is_of_state, is_stored: false });
        }
        priority > Priority::Normal
    }

    /// Says whether it must ring. It is no news of an alert that the server vouches for, and cannot end that.
    pub(super) fn overhear(&mut self, group: &GroupId, user: &UserId, stands: bool) -> bool {
        let key = (group.clone(), user.clone());
        if !stands {
            self.neighbours.remove(&key);
            return false;
        } else if (self.alerts.contains(&key) && !self.unverified.contains(&key))
            || self.neighbours.insert(key.clone(), 0).is_some()
        {
            return false;
        }
        self.alerts.remove(&key);
        self.unverified.remove(&key);
        self.owe(Some(key.0), key.1, Priority::Emergency);
        true
    }

    /// Says whether it may ring.
    pub(super) fn recover(
        &mut self,
        id: MessageId,
        group: Option<GroupId>,
        user: UserId,
        priority: Priority,
    ) -> bool {
        let is_new = !self.items.contains(&id);
        if is_new {
            self.items.push(id);
            self.owe(group, user, priority);
        }
        is_new
    }

    fn owe(&mut self, group: Option<GroupId>, user: UserId, priority: Priority) {
        self.callers.insert((group.clone(), user.clone()));
        self.owed.push(Owed { group, users: vec![user], priority, is_of_state: false, is_stored: false });
    }

    pub(super) fn pass(&mut self, seconds: u64) {
        self.neighbours.values_mut().for_each(|it| *it += seconds);
        self.neighbours.retain(|_, it| *it < 30);
    }

    /// With no group, it is all of them.
    pub(super) fn go_deaf(&mut self, group: Option<&GroupId>) {
        self.alerts.retain(|(other, _)| group.is_some_and(|group| group != other));
        self.states.retain(|other, _| group.is_some_and(|group| group != other));
    }

    pub(super) fn acknowledge(&mut self, row: &Alarm) {
        self.owed.retain(|call| !call.is_shown_by(row));
    }

    pub(super) fn close(&mut self, row: &Alarm) {
        self.acknowledge(row);
        if let (AlarmKind::Alert, true, Some(key)) =
            (row.kind, row.stands(), row.group.clone().zip(row.user.clone()))
        {
            self.alerts.remove(&key);
            self.neighbours.remove(&key);
        }
    }

    pub(super) fn all_is_stored(&mut self) {
        self.owed.iter_mut().for_each(|call| call.is_stored = true);
    }

    /// A call that was not stored was not answered 200, so it is the server's to repeat.
    pub(super) fn restart(&mut self, stored_items: Vec<MessageId>) {
        self.owed.retain(|call| call.is_stored);
        self.items = stored_items;
        self.neighbours.clear();
        self.go_deaf(None);
    }

    pub(super) fn check_rows(&self, rows: &[Alarm], network: &Network, me: &UserId) {
        for call in &self.owed {
            let rings = |row: &Alarm| {
                call.is_shown_by(row) && row.acknowledged_at.is_none() && row.priority >= call.priority
            };
            assert!(rows.iter().any(rings), "this is not ringing: {call:?}");
        }
        for (group, user) in self.alerts.iter().filter(|it| it.1 != *me) {
            let is_it = |row: &&Alarm| {
                row.kind == AlarmKind::Alert
                    && (row.group.as_ref(), row.user.as_ref()) == (Some(group), Some(user))
            };
            let marks: Vec<_> =
                rows.iter().filter(is_it).filter(|it| it.stands()).map(|it| it.unverified).collect();
            assert_eq!(
                marks,
                [self.unverified.contains(&(group.clone(), user.clone()))],
                "{user} on {group}"
            );
        }
        for row in rows {
            let (group, user) = (row.group.clone(), row.user.clone().unwrap());
            assert!(
                user == *me || self.callers.contains(&(group.clone(), user.clone())),
                "nobody said {row:?}"
            );
            let (Some(group), AlarmState::Active | AlarmState::Cancelling) = (group, row.state) else {
                continue;
            };
            let is_true = match row.kind {
                AlarmKind::Alert if user == *me && !self.taken.contains(&group) => false,
                _ if row.unconfirmed_since.is_some() => true,
                AlarmKind::Alert if row.off_network => self.neighbours.contains_key(&(group, user)),
                AlarmKind::Alert => network.alerts.contains(&(group, user)),
                AlarmKind::Group => network.state_of(&group) == row.priority,
                AlarmKind::Item => true,
            };
            assert!(is_true, "the network does not hold {row:?}");
        }
    }
}

/// Whether the log's last word on the link, or on a group, is that the desk hears it.
pub(super) fn log_says_heard(log: &[LogEntry], group: Option<&GroupId>) -> bool {
    let is_about_it =
        |it: &&LogEntry| matches!(it.act, Act::LinkLost | Act::LinkRestored) && it.group.as_ref() == group;
    log.iter().rfind(is_about_it).is_none_or(|entry| entry.act == Act::LinkRestored)
}
