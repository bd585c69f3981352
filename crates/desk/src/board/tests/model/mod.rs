//! Shifts drawn by chance, with every way in and out, and all that can go wrong around them. There is no socket and
//! no real clock, so a seed replays exactly: `MCDATA_SEEDS=7..8` runs one, and a failure prints its steps.

mod desk;
mod network;
mod oracle;

use std::collections::BTreeSet;

use chrono::TimeDelta;
use mcdata_client::{Affiliation, Communication, Granted, Target};
use mcdata_store::Party;
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use self::{
    desk::{Desk, Disk, POISON},
    network::{Network, Word},
    oracle::{Oracle, log_says_heard},
};
use super::*;
use crate::seeds::seeds;

const STEPS: usize = 50;

#[derive(Debug, Clone, Copy)]
enum Step {
    Alert,
    AdHocAlert,
    AlteredAlert,
    ForgedEnd,
    AlertEnds,
    Declaration,
    StateEnds,
    Item,
    ItemAgain,
    Recovered,
    Neighbour,
    Acknowledge,
    Close,
    OwnAlert,
    OwnSession,
    Cancel,
    ServerAnswers,
    Link,
    ServerRestarts,
    Affiliation,
    Crash,
    Reopen,
    Time,
    Clock,
    Disk,
    Retention,
}

const STEP_ODDS: [(Step, u32); 26] = {
    use Step::*;
    [
        (Alert, 8),
        (AdHocAlert, 1),
        (AlteredAlert, 2),
        (ForgedEnd, 2),
        (AlertEnds, 4),
        (Declaration, 4),
        (StateEnds, 3),
        (Item, 10),
        (ItemAgain, 2),
        (Recovered, 3),
        (Neighbour, 7),
        (Acknowledge, 14),
        (Close, 3),
        (OwnAlert, 4),
        (OwnSession, 1),
        (Cancel, 5),
        (ServerAnswers, 6),
        (Link, 6),
        (ServerRestarts, 1),
        (Affiliation, 3),
        (Crash, 1),
        (Reopen, 1),
        (Time, 6),
        (Clock, 2),
        (Disk, 2),
        (Retention, 1),
    ]
};

struct Shift {
    chance: StdRng,
    desk: Desk,
    network: Network,
    oracle: Oracle,
    me: UserId,
    groups: [GroupId; 2],
    units: [UserId; 3],
    is_up: bool,
    left: BTreeSet<GroupId>,
    /// Where the user has called for help, and nobody has ended that.
    calling: BTreeSet<GroupId>,
    last_item: Option<Word>,
    can_set_clock: bool,
    /// Each step, and what rang and was sent after it.
    story: Vec<String>,
}

impl Drop for Shift {
    fn drop(&mut self) {
        if std::thread::panicking() {
            println!("{}", self.story.join("\n"));
        }
    }
}

impl Shift {
    fn work(seed: u64, can_set_clock: bool) -> Vec<String> {
        let now = Moment { wall: DateTime::UNIX_EPOCH + TimeDelta::days(20_000), steady: Instant::now() };
        let mut shift = Self {
            chance: StdRng::seed_from_u64(seed),
            desk: Desk::open(Board::new(user("me")), now, Disk::default()),
            network: Network::default(),
            oracle: Oracle::default(),
            me: user("me"),
            groups: [north(), "south@x.example".parse().unwrap()],
            units: ["e1", "e2", "e3"].map(user),
            is_up: false,
            left: BTreeSet::new(),
            calling: BTreeSet::new(),
            last_item: None,
            can_set_clock,
            story: Vec::new(),
        };
        shift.connect();
        shift.desk.commit(true);
        for _ in 0..STEPS {
            let step = STEP_ODDS.choose_weighted(&mut shift.chance, |it| it.1).unwrap().0;
            shift.story.push(format!("{step:?}"));
            shift.take(step);
            shift.check();
        }
        shift.settle();
        std::mem::take(&mut shift.story)
    }

    fn pick<T: Clone>(&mut self, among: &[T]) -> Option<T> {
        among.choose(&mut self.chance).cloned()
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.chance.random_ratio(1, count)
    }

    fn take(&mut self, step: Step) {
        let (group, unit) =
            (self.pick(&self.groups.clone()).unwrap(), self.pick(&self.units.clone()).unwrap());
        let (priority, row) = (self.pick(&[ImminentPeril, Emergency]).unwrap(), self.pick(&self.desk.rows()));
        match (step, row) {
            (Step::Alert, _) => self.raise(group, unit),
            (Step::AdHocAlert, _) => {
                self.raise(format!("ad-hoc-{}@x.example", unit.user_part()).parse().unwrap(), unit)
            }
            (Step::AlteredAlert, _) => {
                self.network.alerts.insert((group.clone(), unit.clone()));
                self.say(Word::AlteredAlert(group, unit));
            }
            (Step::ForgedEnd, _) => self.say(Word::ForgedEnd(group, unit)),
            (Step::AlertEnds, _) => {
                let standing: Vec<_> = self.network.alerts.iter().cloned().collect();
                if let Some((group, user)) = self.pick(&standing) {
                    self.network.alerts.remove(&(group.clone(), user.clone()));
                    let row = self.desk.board.alarm_of(&group, &Subject::Alert(user.clone()));
                    row.iter().filter(|it| it.state != Raising).for_each(|row| self.stop_calling(row));
                    self.say(Word::AlertEnded(group, user));
                }
            }
            (Step::Declaration, _) if priority >= self.network.state_of(&group) => {
                self.network.declare(&group, priority, &unit);
                self.say(Word::State(group, priority, unit));
            }
            (Step::StateEnds, _) => {
                if let Some((state, _)) = self.network.states.remove(&group) {
                    self.say(Word::StateEnded(group, state));
                }
            }
            (Step::Item, _) => self.send_item(group, unit, priority),
            (Step::ItemAgain, _) => self.last_item.clone().into_iter().for_each(|word| self.say(word)),
            (Step::Recovered, _) if self.is_up => self.recover(group, unit, priority),
            (Step::Neighbour, _) => {
                let stands = !self.one_in(3);
                self.overhear(group, unit, stands);
            }
            (Step::Acknowledge, Some(row)) if row.rings() => {
                self.desk.turn(|turn| turn.acknowledge(row.id)).unwrap();
                self.oracle.acknowledge(&row);
            }
            (Step::Close, Some(row)) => {
                let note = if self.one_in(2) { POISON } else { "" };
                if self.desk.turn(|turn| turn.close(row.id, Verdict::Real, note)).is_ok() {
                    self.oracle.close(&row);
                    self.stop_calling(&row);
                }
            }
            (Step::OwnAlert, _) => {
                self.desk.turn(|turn| turn.raise_alert(&group, None, None));
                self.calling.insert(group);
            }
            (Step::OwnSession, _) if self.hears(Some(&group)) => self.start_session(&group, priority),
            (Step::Cancel, Some(row)) if row.stands() && row.kind != AlarmKind::Item && !row.off_network => {
                self.cancel(&row)
            }
            (Step::ServerAnswers, _) => self.answer_alerts(false),
            (Step::Link, _) if !self.is_up => self.connect(),
            (Step::Link, _) if self.one_in(2) => self.disconnect(),
            (Step::ServerRestarts, _) => {
                self.disconnect();
                self.network = Network::default();
            }
            (Step::Affiliation, _) if self.is_up => self.join_or_leave(group),
            (Step::Crash, _) => self.restart(),
            (Step::Reopen, _) => {
                let why = self.pick(&[Deafness::Closed, Deafness::OffNetwork]).unwrap();
                self.desk.turn(|turn| turn.sign_off(why));
                self.commit();
                self.restart();
            }
            (Step::Time, _) => (0..self.pick(&[1, 4, 12]).unwrap()).for_each(|_| self.tick(1)),
            (Step::Clock, _) => {
                let jump = TimeDelta::hours(self.chance.random_range(-2..=2));
                self.desk.now.wall += if self.can_set_clock { jump } else { TimeDelta::zero() };
            }
            (Step::Disk, _) => self.desk.room = self.pick(&[0, 1, usize::MAX, usize::MAX]).unwrap(),
            (Step::Retention, _) => self.desk.disk.saved.calls.clear(),
            _ => {}
        }
    }

    fn hears(&self, group: Option<&GroupId>) -> bool {
        self.is_up && group.is_none_or(|group| !self.left.contains(group))
    }

    /// The server tells the desk, if it can.
    fn say(&mut self, word: Word) {
        if !self.hears(word.group()) {
            self.network.kept.extend(matches!(word, Word::Item { id: Some(_), .. }).then_some(word));
            return;
        }
        // As a server does with an item that it has kept, whose state may have ended.
        let word = match word {
            Word::Item { id, group: Some(group), user, marked, stated }
                if stated > self.network.state_of(&group) =>
            {
                Word::Item { id, group: Some(group), user, marked, stated: Normal }
            }
            word => word,
        };
        self.story.push(format!("  {word:?}"));
        let (may_ring, before) = (self.oracle.hear(&word, &self.me), self.desk.rings);
        self.desk.turn(|turn| turn.hear(&word.to_notice()));
        assert!(may_ring || self.desk.rings == before, "that was no new call");
        if let Word::Item { id: Some(id), user, .. } = word
            && self.commit()
        {
            self.desk.disk.saved.calls.push((Some(user), id));
        }
    }

    /// From the message store comes what the server had kept, what the desk has had already, or something else.
    fn recover(&mut self, group: GroupId, user: UserId, priority: Priority) {
        let new = Word::Item {
            id: Some(MessageId::from_octets(self.chance.random())),
            group: Some(group),
            user,
            marked: priority,
            stated: priority,
        };
        let all =
            Vec::from_iter(self.network.kept.iter().cloned().chain(self.last_item.clone()).chain([new]));
        let Some(Word::Item { id: Some(id), group, user, marked, .. }) = self.pick(&all) else { return };
        let states =
            |desk: &Desk| Vec::from_iter(desk.rows().into_iter().filter(|it| it.kind == AlarmKind::Group));
        let (before, rings, at) =
            (states(&self.desk), self.desk.rings, self.desk.now.wall - TimeDelta::hours(3));
        let may_ring = self.oracle.recover(id, group.clone(), user.clone(), marked);
        self.desk.turn(|turn| {
            turn.recovered(Missed { from: Some(user.clone()), group, alias: None, id, priority: marked, at })
        });
        assert!(may_ring || self.desk.rings == rings, "it had rung already");
        assert_eq!(states(&self.desk), before);
        if self.commit() {
            self.desk.disk.saved.calls.push((Some(user), id));
        }
    }

    /// It arrives whatever the link does, and may be forged.
    fn overhear(&mut self, group: GroupId, user: UserId, stands: bool) {
        let (may_ring, before) = (self.oracle.overhear(&group, &user, stands), self.desk.rings);
        self.desk.turn(|turn| {
            turn.hear_direct(Alert { group, user, stands, acknowledged_by: None, organisation: None })
        });
        assert_eq!(self.desk.rings > before, may_ring);
    }

    fn raise(&mut self, group: GroupId, unit: UserId) {
        self.network.alerts.insert((group.clone(), unit.clone()));
        self.say(Word::Alert(group, unit));
    }

    fn send_item(&mut self, group: GroupId, user: UserId, priority: Priority) {
        let group = (!self.one_in(5)).then_some(group);
        let (own, has_indicator) = (if self.one_in(2) { priority } else { Normal }, self.one_in(2));
        let id = (!self.one_in(6)).then(|| MessageId::from_octets(self.chance.random()));
        let state = group.as_ref().map_or(Normal, |group| self.network.state_of(group));
        let stated = if has_indicator && own >= state { own } else { Normal };
        group.iter().for_each(|group| self.network.declare(group, stated, &user));
        if own.max(state) > Normal {
            let word = Word::Item { id, group, user, marked: own.max(state), stated };
            self.last_item = id.map(|_| word.clone());
            self.say(word);
        }
    }

    fn start_session(&mut self, group: &GroupId, priority: Priority) {
        let (name, me) = (Communication::Session(Target::Group(group.clone())), self.me.clone());
        let is_granted = priority >= self.network.state_of(group) && !self.one_in(3);
        self.desk.turn(|turn| turn.priority_requested(&name, &Party::Group(group.clone()), priority));
        self.desk
            .turn(|turn| turn.priority_answered(&name, priority, is_granted.then_some(Granted::AsAsked)));
        if is_granted {
            self.network.declare(group, priority, &me);
            self.oracle.hear(&Word::State(group.clone(), priority, me.clone()), &me);
        }
    }

    fn stop_calling(&mut self, row: &Alarm) {
        self.calling.retain(|group| {
            !(row.own && row.kind == AlarmKind::Alert && row.stands() && row.group.as_ref() == Some(group))
        });
    }

    fn cancel(&mut self, row: &Alarm) {
        let (group, user) = (row.group.clone().unwrap(), row.user.clone().unwrap());
        let subject = if row.kind == AlarmKind::Alert {
            Subject::Alert(user.clone())
        } else {
            Subject::State(row.priority)
        };
        self.stop_calling(row);
        let was_in_emergency = self.desk.board.own_emergency;
        if self.desk.turn(|turn| turn.begin_cancellation(&group, subject.clone())).is_none() {
            return;
        }
        // The server takes requests in order.
        self.answer_alerts(false);
        if !self.is_up || self.one_in(3) {
            let is_untaken = self.desk.board.alarm_of(&group, &subject).is_some_and(|it| it.state == Raising);
            self.desk.turn(|turn| turn.cancellation_failed(&group, &subject, refusal()));
            assert!(
                is_untaken || self.desk.board.own_emergency >= was_in_emergency,
                "a refusal ended the emergency"
            );
            return;
        }
        let word = if row.kind == AlarmKind::Alert {
            self.network.alerts.remove(&(group.clone(), user.clone()));
            Word::AlertEnded(group, user)
        } else if self.network.state_of(&group) == row.priority {
            self.network.states.remove(&group);
            Word::StateEnded(group, row.priority)
        } else {
            return self.desk.turn(|turn| turn.cancellation_failed(&group, &subject, refusal()));
        };
        self.oracle.hear(&word, &self.me);
        let mut notice = word.to_notice();
        (notice.indicators.alert_received, notice.indicators.emergency_received) =
            (row.kind == AlarmKind::Alert, row.kind == AlarmKind::Group);
        self.desk.turn(|turn| turn.hear(&notice));
    }

    fn answer_alerts(&mut self, is_sound: bool) {
        for order in std::mem::take(&mut self.desk.orders) {
            let (group, fate) =
                (order.group.clone(), if is_sound { 0 } else { self.chance.random_range(0..7) });
            self.story.push(format!("  the alert on {group} meets fate {fate}"));
            let answer = match fate {
                0..=3 => AlertAnswer::Taken,
                4 => AlertAnswer::NotNow(refusal(), None),
                5 => AlertAnswer::Refused(refusal()),
                _ => continue,
            };
            self.oracle.taken.extend((fate <= 3).then(|| group.clone()));
            self.calling.retain(|other| fate != 5 || *other != group);
            self.desk.turn(|turn| turn.alert_answered(&order, answer));
            // The fourth fate is a 200 from a server that then drops it.
            if fate < 3 {
                self.network.alerts.insert((group.clone(), self.me.clone()));
                if self.left.contains(&group) {
                    self.join_or_leave(group.clone());
                }
                self.desk.turn(|turn| turn.hear(&Notice { group: Some(group), ..receipt(alert(true)) }));
            }
        }
    }

    /// What stands may come before or after what was kept, and before or after the word that the link is up.
    fn connect(&mut self) {
        self.is_up = true;
        let is_told_first = self.one_in(2);
        self.tell_of_groups();
        if !is_told_first {
            self.catch_up(None);
        }
        self.desk.turn(|turn| turn.link_changed(true));
        if is_told_first {
            self.catch_up(None);
        }
    }

    fn catch_up(&mut self, only: Option<&GroupId>) {
        let mut parts = [self.network.all_that_stands(), std::mem::take(&mut self.network.kept)];
        parts[0].retain(|word| only.is_none() || word.group() == only);
        if self.one_in(2) {
            parts.reverse();
        }
        parts.concat().into_iter().for_each(|word| self.say(word));
    }

    fn disconnect(&mut self) {
        self.is_up = false;
        self.desk.orders.clear();
        self.desk.turn(|turn| turn.link_changed(false));
        self.oracle.go_deaf(None);
    }

    fn join_or_leave(&mut self, group: GroupId) {
        let joins = self.left.remove(&group);
        if !joins {
            self.left.insert(group.clone());
            self.oracle.go_deaf(Some(&group));
        }
        self.tell_of_groups();
        assert_eq!(log_says_heard(&self.desk.log, Some(&group)), joins);
        if joins {
            self.catch_up(Some(&group));
        }
    }

    fn tell_of_groups(&mut self) {
        let of = |group| if self.left.contains(group) { Affiliation::Left } else { Affiliation::Affiliated };
        let all = self.groups.iter().map(|group| (group.clone(), of(group))).collect();
        self.desk.turn(|turn| turn.groups_changed(all));
    }

    fn restart(&mut self) {
        let (mut disk, stopped_at) = (self.desk.disk.clone(), self.desk.now.wall);
        let was_hearing = log_says_heard(&disk.log, None);
        disk.saved.alive_at = Some(stopped_at);
        self.oracle.restart(disk.saved.calls.iter().map(|it| it.1).collect());
        self.calling.retain(|_| disk.saved.alarms == self.desk.rows());
        self.is_up = false;
        self.desk.now.wall += TimeDelta::minutes(1);
        self.desk = Desk::open(Board::new(self.me.clone()), self.desk.now, disk);
        assert!(
            !was_hearing
                || self.desk.log.last().is_some_and(|it| (it.act, it.at) == (Act::LinkLost, stopped_at))
        );
    }

    fn tick(&mut self, seconds: u64) {
        let time = Duration::from_secs(seconds);
        self.desk.now = Moment { wall: self.desk.now.wall + time, steady: self.desk.now.steady + time };
        self.desk.turn(|turn| turn.tick());
        self.oracle.pass(seconds);
    }

    fn commit(&mut self) -> bool {
        let is_told = !self.one_in(4);
        let is_stored = self.desk.commit(is_told);
        if is_stored {
            self.oracle.all_is_stored();
        }
        is_stored
    }

    fn check(&mut self) {
        let rows = self.desk.rows();
        self.oracle.check_rows(&rows, &self.network, &self.me);
        let gravest = rows.iter().filter(|row| row.acknowledged_at.is_none()).map(|row| row.priority).max();
        let sound = gravest.map(|it| if it == Emergency { Sound::Emergency } else { Sound::ImminentPeril });
        assert_eq!(self.desk.board.sound().filter(|&it| it != Sound::LostLink), sound);
        assert_eq!(log_says_heard(&self.desk.log, None), self.is_up, "the log is wrong about the link");
        if !self.one_in(3) && self.commit() {
            assert!(self.desk.disk.saved.alarms == rows && self.desk.disk.log.len() == self.desk.log.len());
        }
        self.story.push(format!(
            "  rung {}, {} rows, sending {}",
            self.desk.rings,
            rows.len(),
            self.desk.orders.len()
        ));
    }

    /// Once all is mended, each of the user's calls is out, and the log is whole.
    fn settle(&mut self) {
        self.story.push("Settle".to_owned());
        self.desk.room = usize::MAX;
        if !self.is_up {
            self.connect();
        }
        for _ in 0..2 {
            self.tick(60);
            self.answer_alerts(true);
        }
        for group in &self.calling {
            assert!(
                self.network.alerts.contains(&(group.clone(), self.me.clone())),
                "the alert on {group} never went"
            );
        }
        self.check();
        assert!(self.commit() && self.desk.disk.log == self.desk.log);
    }
}

#[test]
fn every_call_rings_every_own_alert_goes_and_nothing_is_shown_that_the_network_did_not_say() {
    seeds(2000).for_each(|seed| _ = Shift::work(seed, true));
}

#[test]
fn a_seed_replays_exactly_however_the_clock_is_set() {
    seeds(500).for_each(|seed| assert_eq!(Shift::work(seed, true), Shift::work(seed, false)));
}
