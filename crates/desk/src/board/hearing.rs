//! When the desk can hear the network and each of its groups. What stands is only last known after any time in which
//! it could not, and the log has that time.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::Affiliation;
use mcdata_problem::Code;
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState};
use mcdata_wire::GroupId;

use super::{Change, Moment, Turn, acts::unconfirmed};
use crate::Event;

/// For this long after the desk hears again, the server is still telling it what it missed.
const CATCHING_UP: Duration = Duration::from_secs(10);
/// Its repeats of what stands can come just after the word that the sign-in is whole.
const SETTLING: Duration = Duration::from_secs(1);
/// With no turn for this long, the computer was asleep or the program stopped.
const STALL: TimeDelta = TimeDelta::seconds(10);
/// A link that died during a stall is found dead within this.
const AFTER_STALL: Duration = Duration::from_secs(15);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Deafness {
    Closed,
    OffNetwork,
}

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum LinkPhase {
    #[default]
    Starting,
    /// A checkup is making the first link, and shows a failure itself.
    Joining,
    Up,
    Down {
        is_acknowledged: bool,
    },
    /// The desk has left the network, at the user's word.
    Away,
}

#[derive(Default)]
pub(super) struct Hearing {
    link: LinkPhase,
    /// When the link or a group last came back.
    regained_at: Option<Instant>,
    /// Whether each of the user's groups is heard.
    groups: BTreeMap<GroupId, bool>,
    /// The log's last word is that the desk cannot hear.
    is_gap_open: bool,
    /// The same, of the last run that kept watch.
    was_gap_open: bool,
    keeps_watch: bool,
    last_turn: Option<DateTime<Utc>>,
    /// When the latest stall began, and ended.
    stall: Option<(DateTime<Utc>, Instant)>,
}

impl Hearing {
    pub(super) fn note_time(&mut self, now: Moment) {
        if let Some(last) = self.last_turn.replace(now.wall).filter(|&last| now.wall - last > STALL) {
            self.stall = Some((last, now.steady));
        }
    }

    pub(super) fn is_up(&self) -> bool {
        self.link == LinkPhase::Up
    }

    pub(super) fn rings(&self) -> bool {
        self.link == LinkPhase::Down { is_acknowledged: false }
    }

    /// A group that is not the user's own, such as an ad hoc one, is heard whenever the link is.
    pub(super) fn hears(&self, group: Option<&GroupId>) -> bool {
        group.is_none_or(|group| self.groups.get(group) != Some(&false))
    }

    pub(super) fn is_catching_up(&self, now: Moment) -> bool {
        !self.has_heard_for(CATCHING_UP, now)
    }

    pub(super) fn is_settled(&self, now: Moment) -> bool {
        self.has_heard_for(SETTLING, now)
    }

    fn has_heard_for(&self, time: Duration, now: Moment) -> bool {
        self.is_up() && self.regained_at.is_some_and(|at| now.steady >= at + time)
    }
}

impl Turn<'_> {
    pub(super) fn restore_hearing(&mut self, heard: Option<bool>, alive_at: DateTime<Utc>) {
        self.board.hearing.was_gap_open = heard.is_some();
        if heard == Some(true) {
            self.log_deafness(alive_at, None, Some("the console stopped without being closed"));
            self.effects.changes.push(Change::Hears(false));
        }
        self.lose_touch(alive_at, None);
    }

    /// Has the log show the time between runs too. A command that does one thing and ends keeps no watch.
    pub(crate) fn keep_watch(&mut self) {
        let hearing = &mut self.board.hearing;
        hearing.keeps_watch = true;
        hearing.is_gap_open |= hearing.was_gap_open;
        if hearing.is_up() || hearing.is_gap_open {
            self.set_hears(self.board.hearing.is_up());
        }
    }

    pub(crate) fn link_changed(&mut self, is_up: bool) {
        let hearing = &mut self.board.hearing;
        let stall = hearing.stall.take().filter(|&(_, end)| self.now.steady < end + AFTER_STALL);
        if is_up {
            (hearing.link, hearing.regained_at) = (LinkPhase::Up, Some(self.now.steady));
            self.set_hears(true);
            self.forget_link_problems();
            return self.resume_own_alerts();
        }
        let since = stall.filter(|_| hearing.is_up()).map(|(start, _)| start);
        if !matches!(hearing.link, LinkPhase::Down { .. } | LinkPhase::Joining) {
            hearing.link = LinkPhase::Down { is_acknowledged: false };
            let note = since.map(|_| "the computer was asleep, or the console stood still");
            self.log_deafness(since.unwrap_or(self.now.wall), None, note);
            self.set_hears(false);
        }
        // Each time, since the server may have said something during an attempt that then failed.
        self.hang_up(since.unwrap_or(self.now.wall));
    }

    /// The desk leaves the network by choice, which is no alarm.
    pub(crate) fn sign_off(&mut self, why: Deafness) {
        let hearing = &mut self.board.hearing;
        if hearing.is_up() && hearing.keeps_watch {
            let note = match why {
                Deafness::Closed => "the desk was closed",
                Deafness::OffNetwork => "the desk went off-network",
            };
            self.log_deafness(self.now.wall, None, Some(note));
            self.set_hears(false);
        }
        self.board.hearing.link = LinkPhase::Away;
        self.effects.events.push(Event::EmergenciesChanged);
        self.hang_up(self.now.wall);
    }

    /// A group that is no longer listed is not heard.
    pub(crate) fn groups_changed(&mut self, mut all: BTreeMap<GroupId, Affiliation>) {
        for group in self.board.hearing.groups.keys() {
            all.entry(group.clone()).or_insert(Affiliation::Refused);
        }
        for (group, affiliation) in all {
            let why_not = match affiliation {
                Affiliation::Left => Some("the desk has left the group"),
                Affiliation::Refused => Some("the server does not have the desk in the group"),
                _ => None,
            };
            match (self.board.hearing.groups.insert(group.clone(), why_not.is_none()), why_not) {
                (Some(false), None) => {
                    self.board.hearing.regained_at = self.board.hearing.regained_at.map(|_| self.now.steady);
                    self.log(Act::LinkRestored, None, None).group = Some(group);
                    self.resume_own_alerts();
                }
                (was_heard @ (Some(true) | None), Some(_)) => {
                    self.lose_touch(self.now.wall, Some(&group));
                    // One that was left in an earlier run is in the log already.
                    if was_heard.is_some() || affiliation == Affiliation::Refused {
                        self.log_deafness(self.now.wall, Some(group), why_not);
                    }
                }
                _ => {}
            }
        }
    }

    /// The user is watching a checkup, so a link that was never up is no alarm. One that fails at a start
    /// with no checkup is, since nobody may be looking.
    pub(crate) fn checkup_began(&mut self) {
        let hearing = &mut self.board.hearing;
        if hearing.link == LinkPhase::Starting {
            hearing.link = LinkPhase::Joining;
        } else if hearing.rings() && hearing.regained_at.is_none() {
            hearing.link = LinkPhase::Down { is_acknowledged: true };
            self.effects.events.push(Event::EmergenciesChanged);
        }
    }

    pub(crate) fn acknowledge_link(&mut self) {
        if self.board.hearing.rings() {
            self.board.hearing.link = LinkPhase::Down { is_acknowledged: true };
            self.log(Act::LinkAcknowledged, self.me(), None);
        }
    }

    fn log_deafness(&mut self, since: DateTime<Utc>, group: Option<GroupId>, note: Option<&str>) {
        let entry = self.log(Act::LinkLost, None, None);
        (entry.at, entry.group, entry.note) = (since, group, note.map(str::to_owned));
    }

    fn set_hears(&mut self, hears: bool) {
        if std::mem::replace(&mut self.board.hearing.is_gap_open, !hears) && hears {
            self.log(Act::LinkRestored, None, None);
        }
        if self.board.hearing.keeps_watch {
            self.effects.changes.push(Change::Hears(hears));
        }
    }

    /// No answer and no receipt will come now.
    fn hang_up(&mut self, since: DateTime<Utc>) {
        for waiting in std::mem::take(&mut self.board.cancellations) {
            if self.withdraw_if_untaken(&waiting.group, &waiting.subject) {
                _ = waiting.outcome.send(Ok(()));
            }
        }
        self.pause_own_alerts();
        self.lose_touch(since, None);
    }

    /// Marks what the server holds, on one group or on all, as last known.
    fn lose_touch(&mut self, since: DateTime<Utc>, group: Option<&GroupId>) {
        let is_held = |alarm: &&Alarm| {
            alarm.kind != AlarmKind::Item
                && !self.board.direct.hears(alarm.id)
                && matches!(alarm.state, AlarmState::Active | AlarmState::Cancelling)
                && (group.is_none() || alarm.group.as_ref() == group)
        };
        for mut alarm in self.board.alarms.iter().filter(is_held).cloned().collect::<Vec<_>>() {
            if alarm.state == AlarmState::Cancelling && group.is_none() {
                (alarm.state, alarm.problem) = (AlarmState::Active, Some(unconfirmed()));
            }
            alarm.unconfirmed_since.get_or_insert(since.max(alarm.raised_at));
            self.save(alarm);
        }
    }

    /// A cancellation that failed for want of the link is still not made, but that is no longer the reason.
    fn forget_link_problems(&mut self) {
        let is_stale = |alarm: &&Alarm| alarm.problem.as_ref().is_some_and(|it| it.code == Code::Unreachable);
        for alarm in self.board.alarms.iter().filter(is_stale).cloned().collect::<Vec<_>>() {
            self.save(Alarm { problem: alarm.unconfirmed_since.map(|_| unconfirmed()), ..alarm });
        }
    }
}
