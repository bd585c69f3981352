//! The emergency states of TS 24.282 4.10, as a state machine with no socket, clock or disk.
//!
//! Each input is a method of [`Turn`], which gives the time and gathers [`Effects`]. `notices` has what the
//! network says, `acts` what the user does, and `requests` the user's priority INVITEs.

mod acts;
mod notices;
mod requests;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use chrono::{DateTime, Utc};
use mcdata_client::Communication;
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState, LogEntry, Problem};
use mcdata_wire::{AlarmId, GroupId, Priority, UserId};
use tokio::sync::oneshot;

use crate::{Emergencies, Event, PriorityRequest};

pub(crate) struct Board {
    me: UserId,
    /// Oldest first.
    alarms: Vec<Alarm>,
    /// MED: the user's own emergency state.
    own_emergency: bool,
    link: LinkPhase,
    has_been_up: bool,
    /// Oldest first, since a receipt need not say which one it answers.
    cancellations: Vec<Cancellation>,
    /// The groups on which a receipt for raising our alert is still to come.
    unreceipted: Vec<GroupId>,
    requests: Vec<(Communication, PriorityRequest)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LinkPhase {
    Starting,
    /// A checkup is making the first link, and shows a failure itself.
    Joining,
    Up {
        since: DateTime<Utc>,
    },
    Down {
        is_acknowledged: bool,
    },
}

/// What can be cancelled on a group.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Subject {
    Alert(UserId),
    State(Priority),
}

/// A cancellation that waits for the server's word.
struct Cancellation {
    group: GroupId,
    subject: Subject,
    outcome: oneshot::Sender<Result<(), Problem>>,
}

/// What a turn leaves to be told and stored.
#[derive(Default)]
pub(crate) struct Effects {
    pub(crate) events: Vec<Event>,
    pub(crate) saved: Vec<Alarm>,
    pub(crate) closed: Vec<AlarmId>,
    pub(crate) log: Vec<LogEntry>,
    pub(crate) own_emergency: Option<bool>,
}

impl Effects {
    /// Most turns have none: one is taken for everything that the user sends.
    pub(crate) fn has_changes(&self) -> bool {
        !(self.saved.is_empty()
            && self.closed.is_empty()
            && self.log.is_empty()
            && self.own_emergency.is_none())
    }
}

/// One moment's changes to the board.
pub(crate) struct Turn<'a> {
    board: &'a mut Board,
    now: DateTime<Utc>,
    effects: Effects,
}

impl Board {
    /// What was stored counts as last known, until the server repeats it.
    pub(crate) fn restore(me: UserId, mut alarms: Vec<Alarm>, own_emergency: bool) -> Self {
        alarms.iter_mut().for_each(|alarm| _ = lose_touch(alarm, alarm.raised_at));
        Self {
            me,
            alarms,
            own_emergency,
            link: LinkPhase::Starting,
            has_been_up: false,
            cancellations: Vec::new(),
            unreceipted: Vec::new(),
            requests: Vec::new(),
        }
    }

    pub(crate) fn turn<T>(
        &mut self,
        now: DateTime<Utc>,
        input: impl FnOnce(&mut Turn<'_>) -> T,
    ) -> (T, Effects) {
        let mut turn = Turn { board: self, now, effects: Effects::default() };
        (input(&mut turn), turn.effects)
    }

    pub(crate) fn view(&self) -> Emergencies {
        let mut alarms = self.alarms.clone();
        alarms.sort_by_key(|alarm| {
            let is_seen = alarm.acknowledged_at.is_some();
            // One that only waits to be closed must not push one that stands off the strip.
            (is_seen, is_seen && !alarm.stands(), Reverse(alarm.priority), alarm.raised_at)
        });
        let link_alarm = self.link == LinkPhase::Down { is_acknowledged: false };
        let requests = self.requests.iter().map(|(_, request)| request.clone()).collect();
        Emergencies { alarms, own_emergency: self.own_emergency, link_alarm, requests }
    }

    /// The user's own alerts that stand.
    pub(crate) fn own_alerts(&self) -> impl Iterator<Item = &Alarm> {
        self.alarms.iter().filter(|alarm| alarm.own && alarm.kind == AlarmKind::Alert && alarm.stands())
    }

    pub(crate) fn alarm(&self, id: AlarmId) -> Result<Alarm, Problem> {
        let closed =
            || Problem::new("unknown-alarm", "That alarm is not open. It may have been closed already.");
        self.alarms.iter().find(|alarm| alarm.id == id).cloned().ok_or_else(closed)
    }

    /// A group has one state, whoever set it. The other kinds are kept for each user.
    fn standing(&self, kind: AlarmKind, group: Option<&GroupId>, user: Option<&UserId>) -> Option<Alarm> {
        let is_it = |alarm: &&Alarm| {
            alarm.kind == kind
                && alarm.stands()
                && alarm.group.as_ref() == group
                && (kind == AlarmKind::Group || alarm.user.as_ref() == user)
        };
        self.alarms.iter().find(is_it).cloned()
    }

    fn alarm_of(&self, group: &GroupId, subject: &Subject) -> Option<Alarm> {
        match subject {
            Subject::Alert(user) => self.standing(AlarmKind::Alert, Some(group), Some(user)),
            Subject::State(state) => {
                self.standing(AlarmKind::Group, Some(group), None).filter(|it| it.priority == *state)
            }
        }
    }
}

/// Marks what the server holds as last known, and says whether it is such a thing.
fn lose_touch(alarm: &mut Alarm, since: DateTime<Utc>) -> bool {
    let is_held =
        alarm.kind != AlarmKind::Item && matches!(alarm.state, AlarmState::Active | AlarmState::Cancelling);
    if is_held {
        alarm.state = AlarmState::Active;
        alarm.unconfirmed_since.get_or_insert(since);
    }
    is_held
}

impl Turn<'_> {
    fn me(&self) -> Option<UserId> {
        Some(self.board.me.clone())
    }

    fn new_alarm(
        &self,
        kind: AlarmKind,
        priority: Priority,
        group: Option<GroupId>,
        user: Option<UserId>,
    ) -> Alarm {
        Alarm {
            id: AlarmId::random(),
            kind,
            priority,
            state: AlarmState::Active,
            group,
            own: user == self.me(),
            user,
            alias: None,
            organisation: None,
            position: None,
            item: None,
            raised_at: self.now,
            acknowledged_at: None,
            acknowledged_by: None,
            cancelled_at: None,
            cancelled_by: None,
            unconfirmed_since: None,
            problem: None,
        }
    }

    fn save(&mut self, alarm: Alarm) {
        match self.board.alarms.iter_mut().find(|other| other.id == alarm.id) {
            Some(place) => place.clone_from(&alarm),
            None => self.board.alarms.push(alarm.clone()),
        }
        self.effects.saved.push(alarm);
    }

    /// Saves an alarm as one that needs acknowledging.
    fn sound(&mut self, mut alarm: Alarm) {
        (alarm.acknowledged_at, alarm.acknowledged_by) = (None, None);
        self.effects.events.push(Event::Alarm { alarm: Box::new(alarm.clone()) });
        self.save(alarm);
    }

    /// Saves an alarm as one that the user knows of.
    fn save_acknowledged(&mut self, alarm: Alarm) {
        self.save(Alarm { acknowledged_at: Some(self.now), acknowledged_by: self.me(), ..alarm });
    }

    fn remove(&mut self, id: AlarmId) {
        self.board.alarms.retain(|alarm| alarm.id != id);
        self.effects.closed.push(id);
    }

    fn log(&mut self, act: Act, by: Option<UserId>, about: Option<&Alarm>) -> &mut LogEntry {
        self.effects.log.push_mut(LogEntry {
            alarm: about.map(|alarm| alarm.id),
            kind: about.map(|alarm| alarm.kind),
            priority: about.map(|alarm| alarm.priority),
            group: about.and_then(|alarm| alarm.group.clone()),
            user: about.and_then(|alarm| alarm.user.clone()),
            ..LogEntry::new(act, by, self.now)
        })
    }

    /// The event that tells a script how an alert or a group stands now.
    fn announce(&mut self, alarm: &Alarm) {
        self.effects.events.extend(match (alarm.kind, alarm.group.clone()) {
            (AlarmKind::Alert, group) => Some(Event::Alert {
                group,
                user: alarm.user.clone(),
                active: alarm.stands(),
                latitude: alarm.position.map(|it| it.latitude),
                longitude: alarm.position.map(|it| it.longitude),
                alias: alarm.alias.clone(),
            }),
            (AlarmKind::Group, Some(group)) => Some(Event::GroupState {
                group,
                state: if alarm.stands() { alarm.priority } else { Priority::Normal },
            }),
            _ => None,
        });
    }

    fn set_own_emergency(&mut self, is_set: bool) {
        if self.board.own_emergency != is_set {
            (self.board.own_emergency, self.effects.own_emergency) = (is_set, Some(is_set));
            self.log(if is_set { Act::OwnEmergencyBegan } else { Act::OwnEmergencyEnded }, self.me(), None);
        }
    }

    /// Gives the outcome to whoever waits on this cancellation.
    fn settle(&mut self, group: &GroupId, subject: &Subject, outcome: &Result<(), Problem>) {
        for waiting in
            self.board.cancellations.extract_if(.., |it| it.group == *group && it.subject == *subject)
        {
            _ = waiting.outcome.send(outcome.clone());
        }
    }
}
