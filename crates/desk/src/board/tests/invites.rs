//! The rows of the state table that need an INVITE.

use mcdata_client::{Communication, Granted, Target};
use mcdata_store::Party;

use super::*;

fn session() -> Communication {
    Communication::Session(Target::Group(north()))
}

impl Rig {
    fn request(&mut self, priority: Priority) {
        self.turn(|turn| turn.priority_requested(&session(), &Party::Group(north()), priority));
    }

    fn answer(&mut self, priority: Priority, answer: Option<Granted>) {
        self.turn(|turn| turn.priority_answered(&session(), priority, answer));
    }

    fn granted(priority: Priority) -> Self {
        let mut rig = Self::new();
        rig.request(priority);
        rig.answer(priority, Some(Granted::AsAsked));
        rig
    }

    /// MED, the group's state, and whether each own communication is granted.
    fn row(&self) -> (bool, Priority, Vec<(Priority, bool)>) {
        let requests = self.board.view().requests.iter().map(|it| (it.priority, it.granted)).collect();
        (self.board.own_emergency, self.group_state(), requests)
    }
}

#[test]
fn emergency_request_sent_sets_the_users_emergency_and_leaves_the_group_unconfirmed() {
    let mut rig = Rig::new();
    rig.request(Emergency);
    assert_eq!(rig.row(), (true, Normal, vec![(Emergency, false)]));
}

#[test]
fn emergency_request_2xx_puts_the_group_in_emergency_and_ends_imminent_peril() {
    let mut rig = Rig::granted(ImminentPeril);
    rig.request(Emergency);
    rig.answer(Emergency, Some(Granted::AsAsked));
    assert_eq!((rig.row(), rig.sound()), ((true, Emergency, vec![(Emergency, true)]), None));
}

#[test]
fn emergency_request_error_leaves_the_user_in_emergency_and_the_group_as_it_was() {
    let mut rig = Rig::granted(ImminentPeril);
    rig.request(Emergency);
    rig.answer(Emergency, None);
    assert_eq!(rig.row(), (true, ImminentPeril, vec![(ImminentPeril, true)]));
}

#[test]
fn emergency_cancellation_2xx_clears_the_user_and_the_group() {
    let mut rig = Rig::granted(Emergency);
    rig.cancel(Subject::State(Emergency));
    assert_eq!((rig.row(), rig.states().1), ((true, Emergency, vec![(Emergency, true)]), vec![Cancelling]));
    rig.hear(receipt(Indicators::of_state(Emergency, false)));
    assert_eq!(rig.row(), (false, Normal, vec![]));
}

#[test]
fn emergency_cancellation_error_leaves_the_user_and_the_group_in_emergency() {
    let mut rig = Rig::granted(Emergency);
    rig.cancel(Subject::State(Emergency));
    rig.turn(|turn| turn.cancellation_failed(&north(), &Subject::State(Emergency), refusal()));
    assert_eq!((rig.row(), rig.states().1), ((true, Emergency, vec![(Emergency, true)]), vec![Active]));
}

#[test]
fn imminent_peril_is_requested_then_granted_or_refused() {
    let mut rig = Rig::new();
    rig.request(ImminentPeril);
    assert_eq!(rig.row(), (false, Normal, vec![(ImminentPeril, false)]));
    rig.answer(ImminentPeril, None);
    assert_eq!(rig.row(), (false, Normal, vec![]));
    assert_eq!(Rig::granted(ImminentPeril).row(), (false, ImminentPeril, vec![(ImminentPeril, true)]));
}

#[test]
fn warning_149_on_imminent_peril_sets_nothing_until_the_info_says_emergency() {
    let mut rig = Rig::new();
    rig.request(ImminentPeril);
    rig.answer(ImminentPeril, Some(Granted::InPart));
    assert_eq!(rig.row(), (false, Normal, vec![]));
    rig.hear(notice("e1", Indicators::of_state(Emergency, true)));
    assert_eq!((rig.row(), rig.sound()), ((false, Emergency, vec![]), Some(Sound::Emergency)));
}

#[test]
fn an_indicator_that_is_received_ends_the_users_own_grant() {
    for (own, heard, state) in [
        (ImminentPeril, Indicators::of_state(Emergency, true), Emergency),
        (ImminentPeril, Indicators::of_state(ImminentPeril, false), Normal),
        (Emergency, Indicators::of_state(Emergency, false), Normal),
    ] {
        let mut rig = Rig::granted(own);
        rig.hear(notice("e1", heard));
        assert_eq!(rig.row(), (own == Emergency, state, vec![]));
    }
}

#[test]
fn a_groups_state_outlives_the_communication() {
    for priority in [ImminentPeril, Emergency] {
        let mut rig = Rig::granted(priority);
        rig.turn(|turn| turn.communication_ended(&session()));
        assert_eq!(rig.row(), (priority == Emergency, priority, vec![]));
    }
}

#[test]
fn a_one_to_one_emergency_changes_no_group_and_ends_with_its_cancellation() {
    let mut rig = Rig::new();
    rig.turn(|turn| turn.priority_requested(&session(), &Party::User(user("e1")), Emergency));
    rig.answer(Emergency, Some(Granted::AsAsked));
    assert_eq!(rig.row(), (true, Normal, vec![(Emergency, true)]));
    rig.turn(|turn| turn.private_emergency_cancelled(&session()));
    assert_eq!(rig.row(), (false, Normal, vec![]));
}
