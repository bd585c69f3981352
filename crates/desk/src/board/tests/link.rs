//! When a link that is down is an alarm, and what the log says of the time unheard.

use mcdata_client::Affiliation;
use mcdata_problem::Code;

use super::*;

#[test]
fn a_link_that_fails_at_an_ordinary_start_sounds() {
    let mut rig = Rig::starting();

    rig.turn(|turn| turn.link_changed(false));

    assert_eq!(rig.sound(), Some(Sound::LostLink));
}

#[test]
fn a_join_that_fails_is_silent_until_its_link_has_been_up() {
    let mut rig = Rig::starting();

    rig.turn(|turn| (turn.checkup_began(), turn.link_changed(false)));
    assert_eq!((rig.sound(), rig.log.len()), (None, 0));

    rig.turn(|turn| (turn.link_changed(true), turn.link_changed(false), turn.checkup_began()));
    assert_eq!(rig.sound(), Some(Sound::LostLink));
}

#[test]
fn a_join_is_silent_too_if_its_failure_overtakes_the_checkup() {
    let mut rig = Rig::starting();

    rig.turn(|turn| (turn.link_changed(false), turn.checkup_began()));

    assert_eq!(rig.sound(), None);
}

#[test]
fn only_an_alert_that_is_heard_as_the_link_returns_is_logged_as_perhaps_older() {
    let note = |mut rig: Rig, seconds| {
        rig.wait(seconds);
        rig.hear(notice("e1", alert(true)));
        rig.log[0].note.clone()
    };

    assert!(note(Rig::starting(), 60).unwrap().contains("may be older"));
    assert!(note(Rig::new(), 0).unwrap().contains("may be older"));
    assert_eq!(note(Rig::new(), 1), None);
}

#[test]
fn a_link_that_died_while_the_computer_slept_is_lost_from_when_it_fell_asleep() {
    let mut rig = Rig::new();
    rig.hear(notice("e1", alert(true)));
    let asleep_at = rig.now.wall;

    rig.now.wall += Duration::from_secs(3600);
    rig.wait(9);
    rig.turn(|turn| turn.link_changed(false));

    assert_eq!((rig.log[1].act, rig.log[1].at), (Act::LinkLost, asleep_at));
    assert_eq!(rig.alarm(0).unconfirmed_since, Some(asleep_at));
}

#[test]
fn a_cancellation_that_failed_for_the_link_does_not_blame_it_once_it_is_back() {
    let (mut rig, e1) = (Rig::new(), Subject::Alert(user("e1")));
    rig.hear(notice("e1", alert(true)));
    rig.turn(|turn| turn.link_changed(false));
    rig.cancel(e1.clone());
    rig.turn(|turn| {
        turn.cancellation_failed(&north(), &e1, Problem::new(Code::Unreachable, "The link is down."))
    });

    rig.turn(|turn| turn.link_changed(true));
    assert_eq!(rig.alarm(0).problem.as_ref().unwrap().code, Code::Unconfirmed);

    rig.hear(notice("e1", alert(true)));
    assert_eq!(rig.alarm(0).problem, None);
}

#[test]
fn a_group_that_the_server_refuses_from_the_start_is_logged_once_and_one_that_was_left_before_is_not() {
    for (affiliation, log) in [(Affiliation::Refused, vec![Act::LinkLost]), (Affiliation::Left, vec![])] {
        let mut rig = Rig::new();
        (0..2).for_each(|_| rig.turn(|turn| turn.groups_changed([(north(), affiliation)].into())));
        assert_eq!(rig.acts(), log);
    }
}
