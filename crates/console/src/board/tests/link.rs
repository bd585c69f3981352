//! When a link that is down is an alarm.

use super::*;

fn starting() -> Rig {
    Rig { board: Board::restore(user("me"), Vec::new(), false), ..Rig::new() }
}

#[test]
fn a_link_that_fails_at_an_ordinary_start_sounds() {
    let mut rig = starting();

    rig.turn(|turn| turn.link_changed(false));

    assert_eq!(rig.sound(), Some(Sound::LostLink));
}

#[test]
fn a_join_that_fails_is_silent_until_its_link_has_been_up() {
    let mut rig = starting();

    rig.turn(|turn| (turn.checkup_began(), turn.link_changed(false)));
    assert_eq!((rig.sound(), rig.log.len()), (None, 0));

    rig.turn(|turn| (turn.link_changed(true), turn.link_changed(false), turn.checkup_began()));
    assert_eq!(rig.sound(), Some(Sound::LostLink));
}

#[test]
fn a_join_is_silent_too_if_its_failure_overtakes_the_checkup() {
    let mut rig = starting();

    rig.turn(|turn| (turn.link_changed(false), turn.checkup_began()));

    assert_eq!(rig.sound(), None);
}

#[test]
fn only_an_alert_that_is_heard_as_the_link_returns_is_logged_as_perhaps_older() {
    let note = |mut rig: Rig, seconds| {
        let ((), effects) = rig
            .board
            .turn(rig.now + TimeDelta::seconds(seconds), |turn| turn.hear(&notice("e1", alert(true))));
        effects.log[0].note.clone()
    };

    assert!(note(starting(), 60).unwrap().contains("may be older"));
    assert!(note(Rig::new(), 0).unwrap().contains("may be older"));
    assert_eq!(note(Rig::new(), 1), None);
}
