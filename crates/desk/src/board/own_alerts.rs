//! The user's own alerts (16.2.1.1). Each is sent by itself, again and again, until the server confirms or refuses it.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use mcdata_problem::{Code, Problem};
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState};
use mcdata_wire::{AlarmId, AliasId, GroupId, Position, Priority};

use super::{Subject, Turn, acts::is_being_given_up};

/// How long the first try waits for its receipt. The wait doubles, so that a server that sends none is not pestered.
const FIRST_WAIT: Duration = Duration::from_secs(3);
const LONGEST_WAIT: Duration = Duration::from_secs(60);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(1);
/// A life does not wait for whatever time a busy server names.
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// One that is still not confirmed by then rings, once.
pub(super) const RING_AFTER: Duration = Duration::from_secs(8);

/// One try, to be sent now.
#[derive(Debug, Clone)]
pub(crate) struct AlertOrder {
    pub(crate) group: GroupId,
    pub(crate) position: Option<Position>,
    pub(crate) alias: Option<AliasId>,
    round: u64,
}

#[derive(Debug, Clone)]
pub(crate) enum AlertAnswer {
    Taken,
    /// With the pause that the server asked for.
    NotNow(Problem, Option<Duration>),
    /// The link failed first, which says so itself.
    Lost,
    Refused(Problem),
}

#[derive(Default)]
pub(super) struct OwnAlerts {
    rounds: BTreeMap<GroupId, Round>,
    rounds_begun: u64,
    /// How many receipts for raising are still to come on each group.
    unreceipted: BTreeMap<GroupId, u32>,
}

/// The tries for one alert on one link.
struct Round {
    number: u64,
    next_at: Instant,
    /// The user has asked to cancel it, so there is no next try.
    is_halted: bool,
    ring_at: Option<Instant>,
    /// How often a wait for the server's word has run out. `None` if the next try follows no such wait.
    waits: Option<u32>,
    unanswered: u32,
    is_taken: bool,
}

impl OwnAlerts {
    /// Says whether a receipt for raising was to come.
    pub(super) fn take_receipt(&mut self, group: &GroupId) -> bool {
        self.unreceipted.get_mut(group).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    }

    pub(super) fn is_sending(&self, group: &GroupId) -> bool {
        self.rounds.get(group).is_some_and(|round| !round.is_halted)
    }

    /// Makes no more tries on this link, and says whether one is still unanswered.
    pub(super) fn halt(&mut self, group: &GroupId) -> bool {
        self.rounds.get_mut(group).is_some_and(|round| {
            round.is_halted = true;
            round.unanswered > 0
        })
    }

    pub(super) fn finish(&mut self, group: &GroupId) {
        self.rounds.remove(group);
    }

    fn begin(&mut self, group: &GroupId, at: Instant, waits: Option<u32>) {
        self.rounds_begun += 1;
        let round = Round {
            number: self.rounds_begun,
            next_at: at,
            is_halted: false,
            ring_at: Some(at + RING_AFTER),
            waits,
            unanswered: 0,
            is_taken: false,
        };
        self.rounds.insert(group.clone(), round);
    }
}

fn overdue(is_taken: bool) -> Problem {
    let (code, what) = if is_taken { (Code::NoReceipt, "confirmed") } else { (Code::NoAnswer, "answered") };
    let advice = "It is being sent again. Call for help by radio too.";
    Problem::new(code, format!("The server has not {what} your alert. {advice}"))
}

impl Turn<'_> {
    /// The alert is `raising` until the server has taken it, and unconfirmed until its receipt. Raising one that
    /// stands sends it again.
    pub(crate) fn raise_alert(
        &mut self,
        group: &GroupId,
        alias: Option<AliasId>,
        position: Option<Position>,
    ) -> AlarmId {
        self.set_own_emergency(true);
        // An earlier refusal is no longer the news.
        let is_refused =
            |it: &&Alarm| it.own && it.state == AlarmState::Refused && it.group.as_ref() == Some(group);
        let mut alarm =
            match self.own_alert(group).or_else(|| self.board.alarms.iter().find(is_refused).cloned()) {
                Some(alarm) if alarm.state == AlarmState::Active => {
                    Alarm { unconfirmed_since: alarm.unconfirmed_since.or(Some(self.now.wall)), ..alarm }
                }
                known => {
                    Alarm { state: AlarmState::Raising, ..known.unwrap_or_else(|| self.new_own_alert(group)) }
                }
            };
        (alarm.alias, alarm.position, alarm.problem) = (alias, position, None);
        let id = alarm.id;
        self.log(Act::Raised, self.me(), Some(&alarm)).note = position.map(|it| it.to_string());
        self.save_acknowledged(alarm);
        if self.board.hearing.is_up() {
            self.board.own_alerts.begin(group, self.now.steady, None);
            self.send_due_alerts();
        }
        self.repeat_direct_alerts();
        id
    }

    /// Nothing is being sent again while the link is down, so no row may say so.
    pub(super) fn pause_own_alerts(&mut self) {
        self.board.own_alerts.unreceipted.clear();
        for (group, round) in std::mem::take(&mut self.board.own_alerts.rounds) {
            if let Some(alarm) = self.own_alert(&group).filter(|_| !round.is_halted) {
                self.save(Alarm { problem: None, ..alarm });
            }
        }
    }

    /// The link or a group is back. One that the server does not now repeat may have been forgotten, unless the user had asked
    /// to cancel it.
    pub(super) fn resume_own_alerts(&mut self) {
        // With the user in no emergency here, an alert in their name is another device's.
        if !self.board.hearing.is_up() || !self.board.own_emergency {
            return;
        }
        for alarm in self.board.own_alerts().cloned().collect::<Vec<_>>() {
            let is_idle = |group: &&GroupId| !self.board.own_alerts.rounds.contains_key(group);
            let Some(group) = alarm.group.as_ref().filter(is_idle) else { continue };
            let is_wanted = alarm.state == AlarmState::Active && !is_being_given_up(&alarm);
            if alarm.state == AlarmState::Raising || (is_wanted && alarm.off_network) {
                self.board.own_alerts.begin(group, self.now.steady, None);
            } else if is_wanted && alarm.unconfirmed_since.is_some() {
                self.board.own_alerts.begin(group, self.now.steady + FIRST_WAIT, Some(0));
            }
        }
        self.send_due_alerts();
    }

    pub(super) fn send_due_alerts(&mut self) {
        let now = self.now.steady;
        for group in self.board.own_alerts.rounds.keys().cloned().collect::<Vec<_>>() {
            let (alarm, own) = (self.own_alert(&group), &mut self.board.own_alerts);
            let round = own.rounds.get_mut(&group).filter(|it| !it.is_halted && it.next_at <= now);
            let (Some(mut alarm), Some(round)) = (alarm, round) else { continue };
            if round.waits.is_some() {
                alarm.problem = Some(overdue(round.is_taken));
            }
            let waits = *round.waits.insert(round.waits.map_or(0, |waits| waits + 1));
            round.next_at = now + LONGEST_WAIT.min(FIRST_WAIT * (1 << waits.min(8)));
            round.unanswered += 1;
            *own.unreceipted.entry(group.clone()).or_default() += 1;
            let (position, alias) = (alarm.position, alarm.alias.clone());
            self.effects.alerts.push(AlertOrder { group, position, alias, round: round.number });
            if round.ring_at.is_some_and(|at| at <= now) && alarm.problem.is_some() {
                round.ring_at = None;
                self.log(Act::Refused, None, Some(&alarm)).note = alarm.problem.clone().map(|it| it.message);
                self.sound(alarm);
            } else {
                self.save(alarm);
            }
        }
    }

    pub(crate) fn alert_answered(&mut self, order: &AlertOrder, answer: AlertAnswer) {
        let AlertOrder { group, round, .. } = order;
        let (alarm, own) = (self.own_alert(group), &mut self.board.own_alerts);
        if !matches!(answer, AlertAnswer::Taken) {
            own.take_receipt(group);
        }
        let Some(round) = own.rounds.get_mut(group).filter(|it| it.number == *round) else { return };
        round.unanswered -= 1;
        let (problem, pause) = match answer {
            AlertAnswer::Taken => return self.alert_taken(group, false),
            AlertAnswer::Refused(problem) => return self.alert_refused(group, problem),
            AlertAnswer::NotNow(problem, pause) => (Some(problem), pause.unwrap_or_default()),
            AlertAnswer::Lost => (None, Duration::ZERO),
        };
        if let Some(alarm) = alarm.filter(|_| !round.is_halted) {
            round.next_at = self.now.steady + pause.clamp(PAUSE_AFTER_FAILURE, LONGEST_PAUSE);
            round.waits = None;
            self.save(Alarm { problem: problem.or(alarm.problem.clone()), ..alarm });
        }
    }

    /// The server has answered 2xx or, with `is_confirmed`, says that the alert stands.
    pub(super) fn alert_taken(&mut self, group: &GroupId, is_confirmed: bool) {
        let own = &mut self.board.own_alerts;
        let is_halted = own.rounds.get(group).is_some_and(|it| it.is_halted);
        let is_news = own.rounds.get_mut(group).is_some_and(|it| !std::mem::replace(&mut it.is_taken, true));
        if is_confirmed {
            own.finish(group);
        }
        let Some(mut alarm) = self.own_alert(group) else {
            // It was withdrawn too late, so others are ringing for it.
            let alarm = self.new_own_alert(group);
            self.set_own_emergency(true);
            self.announce(&alarm);
            self.log(Act::Raised, self.me(), Some(&alarm)).note = Some("it had gone out already".to_owned());
            return self.sound(alarm);
        };
        if std::mem::take(&mut alarm.off_network) {
            self.board.direct.handed_over.insert(group.clone());
        }
        let was_raising = alarm.state == AlarmState::Raising;
        if was_raising {
            alarm.state = if is_halted { AlarmState::Cancelling } else { AlarmState::Active };
            alarm.unconfirmed_since = Some(self.now.wall);
        }
        let rang_for_want_of_this = alarm.rings() && alarm.problem.is_some();
        if is_confirmed || is_news {
            alarm.problem = None;
        }
        alarm.unconfirmed_since.take_if(|_| is_confirmed);
        if is_news || was_raising {
            self.announce(&alarm);
        }
        if rang_for_want_of_this && (is_confirmed || is_news) {
            self.save_acknowledged(alarm)
        } else {
            self.save(alarm)
        }
    }

    /// The user's own emergency stays set, and the row rings, so that nobody waits for help that was never called.
    pub(super) fn alert_refused(&mut self, group: &GroupId, problem: Problem) {
        let own = &mut self.board.own_alerts;
        // A server may well refuse to take twice what it has.
        let was_taken =
            own.rounds.remove(group).is_some_and(|round| round.is_taken && round.waits != Some(0));
        let Some(alarm) = self.own_alert(group).filter(|_| !was_taken) else { return };
        self.log(Act::Refused, None, Some(&alarm)).note = Some(problem.message.clone());
        let problem = Some(problem);
        self.sound(Alarm { state: AlarmState::Refused, problem, unconfirmed_since: None, ..alarm });
    }

    /// Takes back the user's alert if the server has not taken it, and says whether it was such a one.
    pub(super) fn withdraw_if_untaken(&mut self, group: &GroupId, subject: &Subject) -> bool {
        let is_untaken = |alarm: &Alarm| alarm.own && alarm.state == AlarmState::Raising;
        let alarm = self.board.alarm_of(group, subject).filter(is_untaken);
        let Some(alarm) = alarm.filter(|_| !self.board.own_alerts.is_sending(group)) else { return false };
        self.end(alarm, self.me());
        self.leave_emergency_unless_alerting();
        true
    }

    pub(super) fn own_subject(&self) -> Subject {
        Subject::Alert(self.board.me.clone())
    }

    pub(super) fn own_alert(&self, group: &GroupId) -> Option<Alarm> {
        self.board.alarm_of(group, &self.own_subject())
    }

    fn new_own_alert(&self, group: &GroupId) -> Alarm {
        self.new_alarm(AlarmKind::Alert, Priority::Emergency, Some(group.clone()), self.me())
    }
}
