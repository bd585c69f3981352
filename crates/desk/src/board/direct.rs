//! Alerts with no server (16.3). Anyone nearby can send anything, so none of this overrules what a server has said.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    time::{Duration, Instant},
};

use mcdata_client::emergency::TFE2;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState};
use mcdata_wire::{AlarmId, GroupId, Priority, binary::off_network::Alert};

use super::{Turn, acts::is_being_given_up, own_alerts::RING_AFTER};

/// Contact is lost with a neighbour whose alert is not repeated for this long.
const TFE1: Duration = Duration::from_secs(30);
const NOTE: &str = "off-network";
const MAX_WORDS: usize = 500;

#[derive(Default)]
pub(super) struct Direct {
    is_off_network: bool,
    /// When each neighbour's alert was last heard.
    heard: HashMap<AlarmId, Instant>,
    /// When each of the user's own is next due, and when it rings for want of an acknowledgement.
    own: BTreeMap<GroupId, (Instant, Option<Instant>)>,
    /// The groups on which neighbours heard the user's alert before the server took it.
    pub(super) handed_over: BTreeSet<GroupId>,
}

impl Direct {
    pub(super) fn hears(&self, alarm: AlarmId) -> bool {
        self.heard.contains_key(&alarm)
    }

    /// A server now vouches for it.
    pub(super) fn forget(&mut self, alarm: AlarmId) {
        self.heard.remove(&alarm);
    }
}

impl Turn<'_> {
    /// The desk works with no server, and its port is open.
    pub(crate) fn go_direct(&mut self) {
        self.board.direct.is_off_network = true;
        self.repeat_direct_alerts();
    }

    pub(crate) fn hear_direct(&mut self, alert: Alert) {
        let known = self.board.alarms.standing(AlarmKind::Alert, Some(&alert.group), Some(&alert.user));
        let is_news = match (&alert.acknowledged_by, alert.stands) {
            (Some(_), true) => return known.into_iter().for_each(|it| self.direct_alert_acknowledged(it)),
            (Some(_), false) => false,
            _ if alert.user == self.board.me => false,
            (None, true) => self.direct_alert_raised(&alert, known),
            (None, false) => {
                known.filter(|it| it.off_network).map(|it| self.end(it, Some(alert.user.clone()))).is_some()
            }
        };
        if is_news {
            self.effects.datagrams.push(Alert { acknowledged_by: self.me(), organisation: None, ..alert });
        }
    }

    /// Says whether it is new, or back after contact was lost.
    fn direct_alert_raised(&mut self, alert: &Alert, known: Option<Alarm>) -> bool {
        if let Some(alarm) = known.as_ref().filter(|it| it.unconfirmed_since.is_none() && !it.unverified) {
            self.board.direct.heard.entry(alarm.id).and_modify(|at| *at = self.now.steady);
            return !alarm.off_network;
        }
        let raised_at = known.as_ref().filter(|it| it.rings()).map_or(self.now.wall, |it| it.raised_at);
        let new = || {
            self.new_alarm(
                AlarmKind::Alert,
                Priority::Emergency,
                Some(alert.group.clone()),
                Some(alert.user.clone()),
            )
        };
        let mut alarm = Alarm {
            raised_at,
            off_network: true,
            unverified: false,
            unconfirmed_since: None,
            problem: None,
            ..known.unwrap_or_else(new)
        };
        alarm.organisation =
            alert.organisation.as_ref().map(|it| it.chars().take(MAX_WORDS).collect()).or(alarm.organisation);
        self.announce(&alarm);
        self.log(Act::Raised, alarm.user.clone(), Some(&alarm)).note = Some(NOTE.to_owned());
        let id = alarm.id;
        self.sound(alarm);
        // Beyond the board's limit it has no row of its own.
        self.board.direct.heard.extend(self.board.alarms.get(id).map(|_| (id, self.now.steady)));
        true
    }

    fn direct_alert_acknowledged(&mut self, alarm: Alarm) {
        let sending =
            alarm.group.as_ref().filter(|_| alarm.own).and_then(|it| self.board.direct.own.get_mut(it));
        let Some((_, ring_at)) =
            sending.filter(|_| alarm.state == AlarmState::Raising || alarm.unconfirmed_since.is_some())
        else {
            return;
        };
        *ring_at = None;
        let rang_for_want_of_this = alarm.rings() && alarm.problem.is_some();
        let alarm = Alarm { state: AlarmState::Active, unconfirmed_since: None, problem: None, ..alarm };
        self.announce(&alarm);
        if rang_for_want_of_this { self.save_acknowledged(alarm) } else { self.save(alarm) }
    }

    /// The cancellation is being sent to the neighbours, and nothing confirms it. An alert that the server has taken stands on.
    pub(crate) fn direct_alert_cancelled(&mut self, group: &GroupId) -> Result<(), Problem> {
        self.board.direct.own.remove(group);
        match self.own_alert(group) {
            Some(alarm) if !alarm.off_network && alarm.state != AlarmState::Raising => {
                let sentence = "Those nearby are told, but the server has this alert too. It stands until you cancel it on the network.";
                let problem = Problem::new(Code::Unconfirmed, sentence);
                self.log(Act::CancelRefused, None, Some(&alarm)).note = Some(sentence.to_owned());
                self.save(Alarm { problem: Some(problem.clone()), ..alarm });
                return Err(problem);
            }
            Some(alarm) => self.end(Alarm { state: AlarmState::Active, ..alarm }, self.me()),
            None => {}
        }
        self.leave_emergency_unless_alerting();
        Ok(())
    }

    /// The user cancels on the network an alert that neighbours may have heard without it.
    pub(super) fn tell_neighbours_of_cancellation(&mut self, group: &GroupId) {
        if self.board.direct.handed_over.remove(group)
            || self.own_alert(group).is_some_and(|it| it.off_network)
        {
            self.effects.datagrams.push(Alert::of(self.board.me.clone(), group.clone(), false));
        }
    }

    /// An acknowledgement does not stop them, since more neighbours may come within reach.
    pub(super) fn repeat_direct_alerts(&mut self) {
        if !self.board.direct.is_off_network || !self.board.own_emergency {
            return;
        }
        let now = self.now.steady;

        for alarm in self.board.own_alerts().filter(|it| !is_being_given_up(it)).cloned().collect::<Vec<_>>()
        {
            let Some(group) = alarm.group.clone() else { continue };
            let first_ring = (alarm.state == AlarmState::Raising).then_some(now + RING_AFTER);
            let (next_at, ring_at) = self.board.direct.own.entry(group.clone()).or_insert((now, first_ring));
            if *next_at <= now {
                *next_at = now + TFE2;
                self.effects.datagrams.push(Alert::of(self.board.me.clone(), group, true));
            }
            // One that a server has taken remains that server's.
            let mut alarm =
                Alarm { off_network: alarm.off_network || alarm.state == AlarmState::Raising, ..alarm };
            if ring_at.take_if(|at| *at <= now).is_some() {
                let sentence = "Nobody nearby has acknowledged your alert. It is being sent again. Call for help by radio too.";
                alarm.problem = Some(Problem::new(Code::NotNearby, sentence));
                self.log(Act::Refused, None, Some(&alarm)).note = Some(sentence.to_owned());
                self.sound(alarm);
            } else {
                self.save(alarm);
            }
        }
    }

    /// An alert that has lapsed is not cancelled: its unit may have gone out of reach, or under.
    pub(super) fn lose_silent_neighbours(&mut self) {
        let now = self.now;
        for (id, heard_at) in
            self.board.direct.heard.extract_if(|_, at| now.steady >= *at + TFE1).collect::<Vec<_>>()
        {
            if let Some(alarm) = self.board.alarms.get(id).filter(|it| it.stands()).cloned() {
                self.save(Alarm { unconfirmed_since: Some(now.wall - (now.steady - heard_at)), ..alarm });
            }
        }
    }
}
