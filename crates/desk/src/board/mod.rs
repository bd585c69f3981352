//! The emergency states of TS 24.282 4.10, as a state machine with no socket, clock or disk.
//!
//! Each input is a method of [`Turn`], which gives the time and gathers [`Effects`]. `notices` and `calls` have what
//! the network says, `hearing` when the desk could hear it, `acts` what the user does, and `own_alerts` and `requests`
//! what goes out, and `direct` all that needs no server. The [`Journal`] takes the changes to disk.

mod acts;
mod alarms;
mod calls;
mod direct;
mod hearing;
mod journal;
mod notices;
mod own_alerts;
mod requests;
#[cfg(test)]
mod tests;

use std::{cmp::Reverse, time::Instant};

use chrono::{DateTime, Utc};
use mcdata_client::Communication;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState, LogEntry};
use mcdata_wire::{AlarmId, GroupId, MessageId, Priority, UserId, binary::off_network::Alert};
use tokio::sync::oneshot;

use self::{alarms::Alarms, calls::Calls, direct::Direct, hearing::Hearing, own_alerts::OwnAlerts};
use crate::{Emergencies, Event, PriorityRequest, Sound};

pub(crate) use self::{
    calls::Missed,
    hearing::Deafness,
    journal::{Change, Journal},
    own_alerts::{AlertAnswer, AlertOrder},
};

/// Twice the largest group. Further calls share one row, and the log names each.
const MAX_ALARMS: usize = 20_000;

pub(crate) struct Board {
    me: UserId,
    alarms: Alarms,
    /// MED: the user's own emergency state.
    own_emergency: bool,
    hearing: Hearing,
    calls: Calls,
    direct: Direct,
    own_alerts: OwnAlerts,
    /// Oldest first, since a receipt need not say which one it answers.
    cancellations: Vec<Cancellation>,
    requests: Vec<(Communication, PriorityRequest)>,
}

/// The wall clock dates things. Rules go by the steady one, which nobody can set.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Moment {
    pub(crate) wall: DateTime<Utc>,
    pub(crate) steady: Instant,
}

impl Moment {
    pub(crate) fn now() -> Self {
        Self { wall: Utc::now(), steady: Instant::now() }
    }
}

/// What an earlier run left.
#[derive(Default, Clone)]
pub(crate) struct Saved {
    pub(crate) alarms: Vec<Alarm>,
    pub(crate) own_emergency: bool,
    /// The latest texts and files that came with a priority, oldest first.
    pub(crate) calls: Vec<(Option<UserId>, MessageId)>,
    /// The last [`Change::Hears`].
    pub(crate) hears: Option<bool>,
    /// The last time at which that run is known to have been alive.
    pub(crate) alive_at: Option<DateTime<Utc>>,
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

impl Cancellation {
    fn is_of(&self, group: &GroupId, subject: &Subject) -> bool {
        self.group == *group && self.subject == *subject
    }
}

/// What a turn leaves to be told, stored and sent.
#[derive(Default)]
pub(crate) struct Effects {
    pub(crate) events: Vec<Event>,
    pub(crate) changes: Vec<Change>,
    pub(crate) alerts: Vec<AlertOrder>,
    pub(crate) datagrams: Vec<Alert>,
}

/// One moment's changes to the board.
pub(crate) struct Turn<'a> {
    board: &'a mut Board,
    now: Moment,
    effects: Effects,
    log: Vec<LogEntry>,
}

impl Board {
    pub(crate) fn new(me: UserId) -> Self {
        Self {
            me,
            alarms: Alarms::default(),
            own_emergency: false,
            hearing: Hearing::default(),
            calls: Calls::default(),
            direct: Direct::default(),
            own_alerts: OwnAlerts::default(),
            cancellations: Vec::new(),
            requests: Vec::new(),
        }
    }

    pub(crate) fn turn<T>(&mut self, now: Moment, input: impl FnOnce(&mut Turn<'_>) -> T) -> (T, Effects) {
        self.hearing.note_time(now);
        let mut turn = Turn { board: self, now, effects: Effects::default(), log: Vec::new() };
        let value = input(&mut turn);
        turn.effects.changes.extend(turn.log.into_iter().map(|entry| Change::Logged(Box::new(entry))));
        (value, turn.effects)
    }

    pub(crate) fn view(&self) -> Emergencies {
        let mut alarms: Vec<_> = self.alarms.iter().cloned().collect();
        alarms.sort_by_key(|alarm| {
            let is_seen = !alarm.rings();
            // One that only waits to be closed must not push one that stands off the strip.
            // Nor may any push off the user's own call while that has not got through.
            let has_gone = !(alarm.own && (alarm.state == AlarmState::Raising || alarm.problem.is_some()));
            let is_over = is_seen && !alarm.stands();
            (is_seen, is_seen && has_gone, is_over, Reverse(alarm.priority), alarm.raised_at)
        });
        Emergencies {
            alarms,
            own_emergency: self.own_emergency,
            link_alarm: self.hearing.rings(),
            requests: self.requests.iter().map(|(_, request)| request.clone()).collect(),
            sound: self.sound(),
        }
    }

    pub(crate) fn sound(&self) -> Option<Sound> {
        match self.alarms.gravest(true) {
            Priority::Emergency => Some(Sound::Emergency),
            Priority::ImminentPeril => Some(Sound::ImminentPeril),
            Priority::Normal => self.hearing.rings().then_some(Sound::LostLink),
        }
    }

    pub(crate) fn gravest(&self) -> Priority {
        self.alarms.gravest(false)
    }

    /// The user's own alerts that stand, or are on their way.
    pub(crate) fn own_alerts(&self) -> impl Iterator<Item = &Alarm> {
        self.alarms.iter().filter(|alarm| alarm.own && alarm.kind == AlarmKind::Alert && alarm.stands())
    }

    pub(crate) fn alarm(&self, id: AlarmId) -> Result<Alarm, Problem> {
        let closed =
            || Problem::new(Code::UnknownAlarm, "That alarm is not open. It may have been closed already.");
        self.alarms.get(id).cloned().ok_or_else(closed)
    }

    pub(crate) fn alarm_of(&self, group: &GroupId, subject: &Subject) -> Option<Alarm> {
        match subject {
            Subject::Alert(user) => self.alarms.standing(AlarmKind::Alert, Some(group), Some(user)),
            Subject::State(state) => {
                self.alarms.standing(AlarmKind::Group, Some(group), None).filter(|it| it.priority == *state)
            }
        }
    }

    fn is_cancelling(&self, group: &GroupId, subject: &Subject) -> bool {
        self.cancellations.iter().any(|it| it.is_of(group, subject))
    }
}

impl Turn<'_> {
    /// What was stored counts as last known, until the server repeats it.
    pub(crate) fn restore(&mut self, saved: Saved) {
        saved.alarms.into_iter().for_each(|alarm| self.board.alarms.put(alarm));
        saved.calls.into_iter().for_each(|item| _ = self.board.calls.remember(item));
        self.board.own_emergency = saved.own_emergency;
        self.restore_hearing(saved.hears, saved.alive_at.unwrap_or(self.now.wall));
    }

    /// Is due about once a second.
    pub(crate) fn tick(&mut self) {
        self.send_due_alerts();
        self.repeat_direct_alerts();
        self.lose_silent_neighbours();
        if !self.board.hearing.is_catching_up(self.now) {
            self.board.calls.stop_doubting();
        }
    }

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
        Alarm { group, own: user == self.me(), user, ..Alarm::new(kind, priority, self.now.wall) }
    }

    fn save(&mut self, alarm: Alarm) {
        if self.board.alarms.get(alarm.id) != Some(&alarm) {
            self.effects.changes.push(Change::Saved(Box::new(alarm.clone())));
            self.board.alarms.put(alarm);
        }
    }

    /// Saves an alarm as one that needs acknowledging.
    fn sound(&mut self, mut alarm: Alarm) {
        let alarms = &self.board.alarms;
        if alarms.len() >= MAX_ALARMS && alarms.get(alarm.id).is_none() {
            let sentence =
                "More calls have come than the desk can show. The log names each. Close some alarms.";
            let new = || self.new_alarm(AlarmKind::Item, Priority::Emergency, None, None);
            alarm = alarms.standing(AlarmKind::Item, None, None).unwrap_or_else(new);
            alarm.problem = Some(Problem::new(Code::TooManyAlarms, sentence));
        }
        (alarm.acknowledged_at, alarm.acknowledged_by) = (None, None);
        self.effects.events.push(Event::Alarm { alarm: Box::new(alarm.clone()) });
        self.save(alarm);
    }

    /// Saves an alarm as one that the user knows of.
    fn save_acknowledged(&mut self, alarm: Alarm) {
        self.save(Alarm { acknowledged_at: Some(self.now.wall), acknowledged_by: self.me(), ..alarm });
    }

    fn remove(&mut self, id: AlarmId) {
        self.board.alarms.remove(id);
        self.effects.changes.push(Change::Closed(id));
    }

    fn log(&mut self, act: Act, by: Option<UserId>, about: Option<&Alarm>) -> &mut LogEntry {
        self.log.push_mut(LogEntry {
            alarm: about.map(|alarm| alarm.id),
            kind: about.map(|alarm| alarm.kind),
            priority: about.map(|alarm| alarm.priority),
            group: about.and_then(|alarm| alarm.group.clone()),
            user: about.and_then(|alarm| alarm.user.clone()),
            ..LogEntry::new(act, by, self.now.wall)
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
                ad_hoc: alarm.ad_hoc.clone(),
                unverified: alarm.unverified,
                off_network: alarm.off_network,
            }),
            (AlarmKind::Group, Some(group)) => {
                let state = if alarm.stands() { alarm.priority } else { Priority::Normal };
                Some(Event::GroupState { group, state })
            }
            _ => None,
        });
    }

    fn set_own_emergency(&mut self, is_set: bool) {
        if std::mem::replace(&mut self.board.own_emergency, is_set) != is_set {
            self.effects.changes.push(Change::OwnEmergency(is_set));
            self.log(if is_set { Act::OwnEmergencyBegan } else { Act::OwnEmergencyEnded }, self.me(), None);
        }
    }

    /// Gives the outcome to whoever waits on this cancellation.
    fn settle(&mut self, group: &GroupId, subject: &Subject, outcome: &Result<(), Problem>) {
        for waiting in self.board.cancellations.extract_if(.., |it| it.is_of(group, subject)) {
            _ = waiting.outcome.send(outcome.clone());
        }
    }
}
