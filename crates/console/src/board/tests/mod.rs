//! The client's state table (TS 24.282 annex G.4), a test for each row that needs no INVITE, and then the
//! desk's own rules.

mod invites;
mod link;

use chrono::TimeDelta;
use mcdata_client::emergency::Notice;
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
    Problem::new("forbidden", "No.")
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

struct Rig {
    board: Board,
    now: DateTime<Utc>,
    events: Vec<Event>,
    log: Vec<Act>,
}

impl Rig {
    fn new() -> Self {
        let mut rig = Self {
            board: Board::restore(user("me"), Vec::new(), false),
            now: DateTime::UNIX_EPOCH,
            events: Vec::new(),
            log: Vec::new(),
        };
        rig.turn(|turn| turn.link_changed(true));
        rig
    }

    /// With the user's own alert in MDEA 3.
    fn alerting() -> Self {
        let mut rig = Self::new();
        rig.send_alert();
        rig.turn(|turn| turn.alert_answered(&north(), Ok(())));
        rig.hear(receipt(alert(true)));
        rig
    }

    fn in_state(state: Priority) -> Self {
        let mut rig = Self::new();
        rig.hear(notice("e1", Indicators::of_state(state, true)));
        rig
    }

    fn turn<T>(&mut self, input: impl FnOnce(&mut Turn<'_>) -> T) -> T {
        self.now += TimeDelta::seconds(1);
        let (value, effects) = self.board.turn(self.now, input);
        self.events.extend(effects.events.into_iter().filter(|event| !event.is_for_screens()));
        self.log.extend(effects.log.iter().map(|entry| entry.act));
        value
    }

    fn hear(&mut self, notice: Notice) {
        self.turn(|turn| turn.hear(&notice));
    }

    fn send_alert(&mut self) {
        self.turn(|turn| turn.raise_alert(&north(), None, None));
        self.turn(|turn| turn.alert_sent(&north()));
    }

    fn cancel(&mut self, subject: Subject) -> oneshot::Receiver<Result<(), Problem>> {
        self.turn(|turn| turn.begin_cancellation(&north(), subject))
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
        self.board.view().sound()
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
    rig.turn(|turn| turn.alert_answered(&north(), Err(refusal())));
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
    assert_eq!((rig.states(), &rig.board.alarms[0].problem), ((true, vec![Active]), &Some(refusal())));
}

#[test]
fn own_alert_cancelled_by_another_ends_but_the_users_emergency_does_not() {
    let mut rig = Rig::alerting();
    rig.hear(notice("chief", Indicators { originated_by: Some(user("me")), ..alert(false) }));
    assert_eq!(
        (rig.states(), &rig.board.alarms[0].cancelled_by),
        ((true, vec![Cancelled]), &Some(user("chief")))
    );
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
fn emergency_cancellation_sent_clears_the_users_emergency_unless_an_alert_stays() {
    for (mut rig, stays) in [(Rig::new(), false), (Rig::alerting(), true)] {
        rig.turn(|turn| (turn.send_at(Emergency), turn.priority_granted(&north(), Emergency)));
        rig.cancel(Subject::State(Emergency));
        assert_eq!(
            (rig.states().0, rig.states().1.pop(), rig.group_state()),
            (stays, Some(Cancelling), Emergency)
        );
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
    assert_eq!(rig.log, [Act::Raised, Act::Acknowledged, Act::Moved]);
}

#[test]
fn an_alert_cancelled_before_anyone_saw_it_still_needs_acknowledging() {
    let mut rig = Rig::new();
    rig.hear(notice("e1", alert(true)));
    rig.hear(notice("e1", alert(false)));
    rig.hear(notice("e9", alert(false)));
    assert_eq!((rig.states().1, rig.sound()), (vec![Cancelled], Some(Sound::Emergency)));
    assert_eq!(rig.log, [Act::Raised, Act::Cancelled, Act::UnknownCancelled]);
}

#[test]
fn an_alert_that_the_server_did_not_repeat_does_not_silence_the_units_next() {
    let mut rig = Rig::new();
    ["e1", "e2"].into_iter().for_each(|unit| rig.hear(notice(unit, alert(true))));
    rig.acknowledge_all();
    rig.turn(|turn| turn.link_changed(false));
    assert_eq!(rig.sound(), Some(Sound::LostLink));
    rig.turn(|turn| turn.link_changed(true));
    rig.hear(notice("e1", alert(true)));
    assert_eq!(
        rig.board.alarms.iter().map(|it| it.unconfirmed_since.is_some()).collect::<Vec<_>>(),
        [false, true]
    );
    assert_eq!(rig.sound(), None);

    rig.now += TimeDelta::minutes(5);
    rig.hear(notice("e2", alert(true)));
    assert_eq!((rig.states().1.len(), rig.sound()), (2, Some(Sound::Emergency)));
}

#[test]
fn what_was_heard_during_a_sign_in_that_then_failed_is_not_confirmed() {
    let mut rig = Rig::new();
    rig.turn(|turn| turn.link_changed(false));
    rig.hear(notice("e1", alert(true)));

    rig.turn(|turn| turn.link_changed(false));

    assert!(rig.board.alarms[0].unconfirmed_since.is_some());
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
        let id = rig.board.alarms[0].id;
        assert_eq!(rig.turn(|turn| turn.close(id, Verdict::Test, "")).unwrap_err().code, "still-standing");
    }
}

#[test]
fn a_priority_text_sounds_unless_a_confirmed_state_accounts_for_it() {
    let mut rig = Rig::in_state(Emergency);
    let text_arrives =
        |turn: &mut Turn<'_>| turn.priority_item(Some(north()), Some(user("e2")), Emergency, None, None);
    rig.acknowledge_all();
    rig.turn(text_arrives);
    assert_eq!(rig.sound(), None);

    rig.turn(|turn| (turn.link_changed(false), turn.link_changed(true)));
    rig.turn(text_arrives);
    assert_eq!(rig.sound(), Some(Sound::Emergency));
}
