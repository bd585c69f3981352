//! The client's state table (TS 24.282 annex G.4), a test for each row that needs no INVITE, and then the
//! desk's own rules.

mod direct;
mod invites;
mod link;
mod model;
mod own_alerts;

use std::time::Duration;

use mcdata_client::emergency::{Call, Notice};
use mcdata_problem::Code;
use mcdata_store::Verdict;
use mcdata_wire::{
    Position,
    Priority::{Emergency, ImminentPeril, Normal},
    xml::Indicators,
};

use super::{AlarmState::*, *};
use crate::Sound;

fn user(name: &str) -> UserId {
    format!("{name}@x.example").parse().unwrap()
}

fn north() -> GroupId {
    "north@x.example".parse().unwrap()
}

fn own_alert() -> Subject {
    Subject::Alert(user("me"))
}

fn refusal() -> Problem {
    Problem::new(Code::Forbidden, "No.")
}

fn notice(from: &str, indicators: Indicators) -> Notice {
    Notice { group: Some(north()), from: Some(user(from)), indicators, ..Notice::default() }
}

fn alert(stands: bool) -> Indicators {
    Indicators { alert: Some(stands), ..Indicators::default() }
}

fn receipt(indicators: Indicators) -> Notice {
    let (alert_received, emergency_received) = (indicators.alert.is_some(), indicators.alert.is_none());
    Notice {
        group: Some(north()),
        indicators: Indicators { alert_received, emergency_received, ..indicators },
        ..Notice::default()
    }
}

/// An emergency text, whose own indicator says `stated`.
fn text(from: &str, stated: Priority) -> Notice {
    let call = Call { priority: Emergency, stated, item: Some(MessageId::random()) };
    Notice { call: Some(call), ..notice(from, Indicators::of_state(stated, true)) }
}

struct Rig {
    board: Board,
    now: Moment,
    events: Vec<Event>,
    log: Vec<LogEntry>,
    sent: Vec<AlertOrder>,
    datagrams: Vec<Alert>,
}

impl Rig {
    fn starting() -> Self {
        let now = Moment { wall: DateTime::UNIX_EPOCH, steady: Instant::now() };
        Self {
            board: Board::new(user("me")),
            now,
            events: Vec::new(),
            log: Vec::new(),
            sent: Vec::new(),
            datagrams: Vec::new(),
        }
    }

    fn new() -> Self {
        let mut rig = Self::starting();
        rig.turn(|turn| turn.link_changed(true));
        rig
    }

    /// With the user's own alert in MDEA 3.
    fn alerting() -> Self {
        let mut rig = Self::new();
        rig.send_alert();
        rig.answer_alert(AlertAnswer::Taken);
        rig.hear(receipt(alert(true)));
        rig
    }

    fn in_state(state: Priority) -> Self {
        let mut rig = Self::new();
        rig.hear(notice("e1", Indicators::of_state(state, true)));
        rig
    }

    fn turn<T>(&mut self, input: impl FnOnce(&mut Turn<'_>) -> T) -> T {
        self.pass(Duration::from_millis(100));
        let (value, effects) = self.board.turn(self.now, input);
        self.events.extend(effects.events.into_iter().filter(|event| !event.is_for_screens()));
        let entry = |change| if let Change::Logged(entry) = change { Some(*entry) } else { None };
        self.log.extend(effects.changes.into_iter().filter_map(entry));
        self.sent.extend(effects.alerts);
        self.datagrams.extend(effects.datagrams);
        value
    }

    fn pass(&mut self, time: Duration) {
        self.now = Moment { wall: self.now.wall + time, steady: self.now.steady + time };
    }

    fn wait(&mut self, seconds: u32) {
        (0..seconds * 10).for_each(|_| self.turn(|turn| turn.tick()));
    }

    fn acts(&self) -> Vec<Act> {
        self.log.iter().map(|entry| entry.act).collect()
    }

    fn alarm(&self, index: usize) -> &Alarm {
        self.board.alarms.iter().nth(index).unwrap()
    }

    fn answer_alert(&mut self, answer: AlertAnswer) {
        let order = self.sent.last().unwrap().clone();
        self.turn(|turn| turn.alert_answered(&order, answer));
    }

    fn hear(&mut self, notice: Notice) {
        self.turn(|turn| turn.hear(&notice));
    }

    fn send_alert(&mut self) {
        self.turn(|turn| turn.raise_alert(&north(), None, None));
    }

    fn cancel(&mut self, subject: Subject) -> oneshot::Receiver<Result<(), Problem>> {
        self.turn(|turn| turn.begin_cancellation(&north(), subject)).unwrap()
    }

    fn acknowledge_all(&mut self) {
        self.board
            .view()
            .alarms
            .iter()
            .for_each(|alarm| _ = self.turn(|turn| turn.acknowledge(alarm.id)).unwrap());
    }

    /// MED, and the state of each alarm.
    fn states(&self) -> (bool, Vec<AlarmState>) {
        (self.board.own_emergency, self.board.alarms.iter().map(|alarm| alarm.state).collect())
    }

    fn group_state(&self) -> Priority {
        self.board.view().state_of(&north())
    }

    fn sound(&self) -> Option<Sound> {
        self.board.sound()
    }
}

#[test]
fn alert_sent_sets_the_users_emergency_and_awaits_confirmation() {
    let mut rig = Rig::new();
    rig.send_alert();
    assert_eq!((rig.states(), rig.sound(), rig.events.len()), ((true, vec![Raising]), None, 0));
}

#[test]
fn alert_answered_2xx_stands() {
    let rig = Rig::alerting();
    assert_eq!((rig.states(), rig.events.len()), ((true, vec![Active]), 1));
}

#[test]
fn alert_answered_with_an_error_is_over_and_sounds_but_the_users_emergency_stays() {
    let mut rig = Rig::new();
    rig.send_alert();
    rig.answer_alert(AlertAnswer::Refused(refusal()));
    assert_eq!((rig.states(), rig.sound()), ((true, vec![Refused]), Some(Sound::Emergency)));
}

#[test]
fn alert_unanswered_keeps_the_users_emergency_and_is_still_to_be_sent() {
    let mut rig = Rig::new();
    rig.send_alert();
    rig.turn(|turn| turn.link_changed(false));
    assert_eq!(rig.states(), (true, vec![Raising]));
}

#[test]
fn own_cancellation_sent_is_pending_until_a_receipt() {
    let mut rig = Rig::alerting();
    let mut outcome = rig.cancel(own_alert());
    assert_eq!(rig.states(), (true, vec![Cancelling]));
    assert_eq!(outcome.try_recv(), Err(oneshot::error::TryRecvError::Empty));
}

#[test]
fn own_cancellation_with_a_false_receipt_ends_the_alert_and_the_users_emergency() {
    let mut rig = Rig::alerting();
    let mut outcome = rig.cancel(own_alert());
    rig.hear(receipt(alert(false)));
    assert_eq!((rig.states(), outcome.try_recv()), ((false, vec![Cancelled]), Ok(Ok(()))));
}

#[test]
fn own_cancellation_with_a_true_receipt_leaves_the_alert_standing() {
    let mut rig = Rig::alerting();
    let mut outcome = rig.cancel(own_alert());
    rig.hear(receipt(alert(true)));
    assert_eq!(rig.states(), (true, vec![Active]));
    assert!(outcome.try_recv().unwrap().is_err());
}

#[test]
fn own_cancellation_answered_with_an_error_leaves_the_alert_standing_and_says_why() {
    let mut rig = Rig::alerting();
    rig.cancel(own_alert());
    rig.turn(|turn| turn.cancellation_failed(&north(), &own_alert(), refusal()));
    assert_eq!((rig.states(), &rig.alarm(0).problem), ((true, vec![Active]), &Some(refusal())));
}

#[test]
fn own_alert_cancelled_by_another_ends_but_the_users_emergency_does_not() {
    let mut rig = Rig::alerting();
    rig.hear(notice("chief", Indicators { originated_by: Some(user("me")), ..alert(false) }));
    assert_eq!((rig.states(), &rig.alarm(0).cancelled_by), ((true, vec![Cancelled]), &Some(user("chief"))));
}

#[test]
fn emergency_request_sent_sets_the_users_emergency_and_only_its_2xx_the_groups() {
    let mut rig = Rig::in_state(ImminentPeril);
    assert_eq!(
        rig.turn(|turn| [Emergency, Normal, ImminentPeril].map(|it| turn.send_at(it))),
        [Emergency; 3]
    );
    assert_eq!((rig.states().0, rig.group_state()), (true, ImminentPeril));
    rig.turn(|turn| turn.priority_granted(&north(), Emergency));
    assert_eq!((rig.states(), rig.group_state()), ((true, vec![Active]), Emergency));
    assert_eq!(rig.sound(), Some(Sound::Emergency), "nobody has acknowledged the peril");
}

#[test]
fn only_a_confirmed_end_of_the_groups_emergency_clears_the_users_and_not_if_an_alert_stays() {
    for (mut rig, stays) in [(Rig::new(), false), (Rig::alerting(), true)] {
        rig.turn(|turn| (turn.send_at(Emergency), turn.priority_granted(&north(), Emergency)));
        rig.cancel(Subject::State(Emergency));
        assert_eq!(
            (rig.states().0, rig.states().1.pop(), rig.group_state()),
            (true, Some(Cancelling), Emergency)
        );
        rig.hear(receipt(Indicators::of_state(Emergency, false)));
        assert_eq!((rig.states().0, rig.group_state()), (stays, Normal));
    }
}

#[test]
fn a_groups_state_ends_on_its_receipt_and_stays_on_an_error() {
    for state in [Emergency, ImminentPeril] {
        let mut rig = Rig::in_state(state);
        rig.cancel(Subject::State(state));
        rig.turn(|turn| turn.cancellation_failed(&north(), &Subject::State(state), refusal()));
        assert_eq!((rig.states().1, rig.group_state()), (vec![Active], state));
        let mut outcome = rig.cancel(Subject::State(state));
        rig.hear(receipt(Indicators::of_state(state, false)));
        assert_eq!((rig.group_state(), outcome.try_recv()), (Normal, Ok(Ok(()))));
    }
}

#[test]
fn imminent_peril_granted_sets_the_group_but_not_the_user() {
    let mut rig = Rig::new();
    rig.turn(|turn| (turn.send_at(ImminentPeril), turn.priority_granted(&north(), ImminentPeril)));
    assert_eq!((rig.states().0, rig.group_state(), rig.sound()), (false, ImminentPeril, None));
}

#[test]
fn emergency_ind_received_replaces_imminent_peril_and_false_ends_it() {
    let mut rig = Rig::in_state(ImminentPeril);
    rig.acknowledge_all();
    rig.hear(notice("e2", Indicators::of_state(Emergency, true)));
    assert_eq!(
        (rig.states(), rig.group_state(), rig.sound()),
        ((false, vec![Active]), Emergency, Some(Sound::Emergency))
    );
    assert_eq!(rig.turn(|turn| turn.send_at(Normal)), Normal);
    rig.hear(notice("e2", Indicators::of_state(Emergency, false)));
    assert_eq!(
        rig.events,
        [ImminentPeril, Emergency, Normal].map(|state| Event::GroupState { group: north(), state })
    );
}

#[test]
fn imminentperil_ind_received_sets_and_ends_that_state_and_never_an_emergency() {
    for (before, set, after) in [(Normal, ImminentPeril, Normal), (Emergency, Emergency, Emergency)] {
        let mut rig = Rig::in_state(before);
        rig.hear(notice("e2", Indicators::of_state(ImminentPeril, true)));
        assert_eq!(rig.group_state(), set);
        rig.hear(notice("e2", Indicators::of_state(ImminentPeril, false)));
        assert_eq!(rig.group_state(), after);
    }
}

#[test]
fn the_receipt_for_raising_is_not_taken_for_a_refused_cancellation() {
    let mut rig = Rig::new();
    rig.send_alert();
    let mut outcome = rig.cancel(own_alert());
    rig.hear(receipt(alert(true)));
    rig.hear(receipt(alert(false)));
    assert_eq!((rig.states(), outcome.try_recv()), ((false, vec![Cancelled]), Ok(Ok(()))));
}

#[test]
fn a_receipt_that_names_nobody_settles_the_cancellation_of_anothers_alert_and_not_ones_own() {
    let mut rig = Rig::alerting();
    rig.hear(notice("e1", alert(true)));
    rig.cancel(Subject::Alert(user("e1")));
    rig.hear(receipt(alert(false)));
    assert_eq!(rig.states(), (true, vec![Active, Cancelled]));
}

#[test]
fn a_repeat_is_the_same_row_and_news_only_if_the_unit_has_moved() {
    let mut rig = Rig::new();
    let at = |latitude| Notice { position: Position::new([latitude, 2.0]), ..notice("e1", alert(true)) };
    rig.hear(at(48.0));
    rig.acknowledge_all();
    [at(48.0), notice("e1", alert(true)), at(49.0)].into_iter().for_each(|repeat| rig.hear(repeat));
    assert_eq!((rig.states().1, rig.events.len(), rig.sound()), (vec![Active], 2, None));
    assert_eq!(rig.acts(), [Act::Raised, Act::Acknowledged, Act::Moved]);
}

#[test]
fn what_is_unverified_rings_but_neither_moves_nor_ends_what_is_known() {
    let mut rig = Rig::new();
    let at = |latitude, is_unverified, stands| Notice {
        position: Position::new([latitude, 2.0]),
        is_unverified,
        ..notice("e1", alert(stands))
    };
    for is_unverified in [true, false] {
        rig.hear(at(48.0, is_unverified, true));
        assert_eq!((rig.alarm(0).unverified, rig.sound()), (is_unverified, Some(Sound::Emergency)));
        rig.acknowledge_all();
    }
    let known = rig.alarm(0).clone();
    [at(49.0, true, true), at(49.0, true, false)].into_iter().for_each(|forged| rig.hear(forged));
    assert_eq!((rig.alarm(0), rig.states().1), (&known, vec![Active]));
}

#[test]
fn an_alert_cancelled_before_anyone_saw_it_still_needs_acknowledging() {
    let mut rig = Rig::new();
    rig.hear(notice("e1", alert(true)));
    rig.hear(notice("e1", alert(false)));
    rig.hear(notice("e9", alert(false)));
    assert_eq!((rig.states().1, rig.sound()), (vec![Cancelled], Some(Sound::Emergency)));
    assert_eq!(rig.acts(), [Act::Raised, Act::Cancelled, Act::UnknownCancelled]);
}

#[test]
fn after_a_lost_link_an_alert_is_a_new_call_however_soon_it_comes() {
    let mut rig = Rig::new();
    ["e1", "e2"].into_iter().for_each(|unit| rig.hear(notice(unit, alert(true))));
    rig.acknowledge_all();
    rig.turn(|turn| (turn.link_changed(false), turn.link_changed(true)));
    assert_eq!(rig.sound(), None);

    rig.hear(notice("e1", alert(true)));

    let rows: Vec<_> =
        rig.board.alarms.iter().map(|it| (it.rings(), it.unconfirmed_since.is_some())).collect();
    assert_eq!(rows, [(true, false), (false, true)]);
}

#[test]
fn what_was_heard_during_a_sign_in_that_then_failed_is_not_confirmed() {
    let mut rig = Rig::new();
    rig.turn(|turn| turn.link_changed(false));
    rig.hear(notice("e1", alert(true)));

    rig.turn(|turn| turn.link_changed(false));

    assert!(rig.alarm(0).unconfirmed_since.is_some());
}

#[test]
fn the_unacknowledged_come_first_then_the_gravest_then_the_oldest() {
    let mut rig = Rig::new();
    [true, false].into_iter().for_each(|stands| rig.hear(notice("over", alert(stands))));
    rig.hear(notice("seen", alert(true)));
    rig.acknowledge_all();
    rig.hear(notice("peril", Indicators::of_state(ImminentPeril, true)));
    ["older", "newer"].into_iter().for_each(|unit| rig.hear(notice(unit, alert(true))));
    let order: Vec<_> = rig.board.view().alarms.into_iter().filter_map(|alarm| alarm.user).collect();
    assert_eq!(order, ["older", "newer", "peril", "seen", "over"].map(user));
}

#[test]
fn what_the_user_could_still_cancel_cannot_be_closed() {
    for mut rig in [Rig::alerting(), Rig::in_state(Emergency)] {
        let id = rig.alarm(0).id;
        assert_eq!(rig.turn(|turn| turn.close(id, Verdict::Test, "")).unwrap_err().code, Code::StillStanding);
    }
}

#[test]
fn a_priority_text_sounds_unless_a_confirmed_state_accounts_for_it() {
    let mut rig = Rig::in_state(Emergency);
    rig.acknowledge_all();
    rig.hear(text("e2", Normal));
    assert_eq!(rig.sound(), None);

    rig.turn(|turn| (turn.link_changed(false), turn.link_changed(true)));
    rig.hear(text("e2", Normal));
    assert_eq!(rig.sound(), Some(Sound::Emergency));
}

#[test]
fn what_was_said_in_an_emergency_that_the_desk_learns_of_on_reconnecting_is_one_alarm_but_for_own_calls() {
    let mut rig = Rig::starting();
    ["e2", "e3", "e4"].into_iter().for_each(|unit| rig.hear(text(unit, Normal)));
    assert_eq!(rig.states().1.len(), 3);

    rig.hear(notice("e1", Indicators::of_state(Emergency, true)));
    rig.hear(text("e5", Emergency));

    let rows: Vec<_> = rig.board.alarms.iter().map(|it| (it.kind, it.user.clone().unwrap())).collect();
    assert_eq!(rows, [(AlarmKind::Group, user("e1")), (AlarmKind::Item, user("e5"))]);
}

#[test]
fn an_ad_hoc_alert_ends_with_its_group_whoever_is_named() {
    let mut rig = Rig::new();
    let ad_hoc = |stands| Indicators { ad_hoc: Some(Default::default()), ..alert(stands) };
    rig.hear(notice("e1", ad_hoc(true)));
    rig.hear(notice("chief", ad_hoc(false)));
    assert_eq!(rig.states().1, [Cancelled]);
}

#[test]
fn an_ad_hoc_alert_that_says_something_new_rings_again() {
    let mut rig = Rig::new();
    for (words, rings) in [("Tree on the line", true), ("Tree on the line", false), ("Train derailed", true)]
    {
        let ad_hoc = Some(crate::AdHoc { criteria: None, information: Some(words.to_owned()) });
        rig.hear(notice("e1", Indicators { ad_hoc, ..alert(true) }));
        assert_eq!(rig.sound().is_some(), rings);
        rig.acknowledge_all();
    }
}

#[test]
fn calls_beyond_the_limit_share_a_row_that_rings_and_each_is_logged() {
    let mut rig = Rig::new();
    (0..MAX_ALARMS + 2).for_each(|unit| rig.hear(notice(&format!("e{unit}"), alert(true))));
    let last = rig.alarm(MAX_ALARMS);
    assert_eq!((last.rings(), last.problem.as_ref().unwrap().code.as_str()), (true, "too-many-alarms"));
    assert_eq!((rig.board.alarms.len(), rig.log.len()), (MAX_ALARMS + 1, MAX_ALARMS + 2));
}
