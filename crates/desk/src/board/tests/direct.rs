//! Alerts with no server (TS 24.282 16.3), and calls from the message store.

use chrono::TimeDelta;

use super::*;

fn of(name: &str, stands: bool, by: Option<&str>) -> Alert {
    Alert { group: north(), user: user(name), stands, acknowledged_by: by.map(user), organisation: None }
}

fn off_network() -> Rig {
    let mut rig = Rig::starting();
    rig.turn(|turn| (turn.sign_off(Deafness::OffNetwork), turn.go_direct()));
    rig
}

#[test]
fn a_neighbours_alert_is_acknowledged_once_and_silence_is_lost_contact_and_no_cancellation() {
    let mut rig = off_network();
    for _ in 0..10 {
        rig.turn(|turn| turn.hear_direct(of("e1", true, None)));
        rig.wait(5);
    }
    assert_eq!((rig.acts(), rig.alarm(0).unconfirmed_since), (vec![Act::Raised], None));
    assert_eq!(rig.datagrams, [of("e1", true, Some("me"))]);
    rig.acknowledge_all();

    rig.wait(26);
    assert!(rig.alarm(0).stands() && rig.alarm(0).unconfirmed_since.is_some());
    rig.turn(|turn| turn.hear_direct(of("e1", true, None)));
    assert!(rig.alarm(0).rings());

    rig.turn(|turn| turn.hear_direct(of("e1", false, None)));
    assert_eq!((rig.alarm(0).state, rig.datagrams.last()), (Cancelled, Some(&of("e1", false, Some("me")))));
}

#[test]
fn the_users_alert_rings_until_a_neighbour_acknowledges_and_is_repeated_until_it_is_cancelled() {
    let mut rig = off_network();
    rig.turn(|turn| turn.raise_alert(&north(), None, None));
    rig.wait(9);
    assert_eq!((rig.alarm(0).state, rig.alarm(0).rings(), rig.datagrams.len()), (Raising, true, 2));

    rig.turn(|turn| turn.hear_direct(of("me", true, Some("e1"))));
    rig.turn(|turn| turn.hear_direct(of("me", false, None)));
    rig.wait(5);
    assert_eq!((rig.alarm(0).state, rig.alarm(0).rings(), rig.datagrams.len()), (Active, false, 3));

    rig.turn(|turn| turn.direct_alert_cancelled(&north()).unwrap());
    rig.wait(20);
    assert_eq!((rig.states(), rig.datagrams.len(), rig.sent.len()), ((false, vec![Cancelled]), 3, 0));
}

#[test]
fn an_alert_that_was_raised_off_network_goes_to_the_server_when_the_desk_is_back() {
    let mut rig = off_network();
    rig.turn(|turn| turn.raise_alert(&north(), None, None));
    rig.turn(|turn| turn.hear_direct(of("me", true, Some("e1"))));
    let saved = Saved { alarms: vec![rig.alarm(0).clone()], own_emergency: true, ..Saved::default() };

    let mut rig = Rig::starting();
    rig.turn(|turn| (turn.restore(saved), turn.link_changed(true)));
    rig.answer_alert(AlertAnswer::Taken);
    assert!(!rig.alarm(0).off_network && rig.datagrams.is_empty());

    rig.turn(|turn| turn.begin_cancellation(&north(), Subject::Alert(user("me"))));
    assert_eq!(rig.datagrams, [of("me", false, None)], "the neighbours are not told");
}

#[test]
fn an_alert_that_the_server_has_is_not_ended_by_a_cancellation_off_network() {
    let mut rig = Rig::starting();
    rig.turn(|turn| (turn.link_changed(true), turn.raise_alert(&north(), None, None)));
    rig.answer_alert(AlertAnswer::Taken);
    rig.turn(|turn| (turn.sign_off(Deafness::OffNetwork), turn.go_direct()));

    let outcome = rig.turn(|turn| turn.direct_alert_cancelled(&north()));
    rig.wait(20);

    assert_eq!(outcome.unwrap_err().code, Code::Unconfirmed);
    assert_eq!((rig.states(), rig.datagrams.len()), ((true, vec![Active]), 1));
}

#[test]
fn a_recovered_call_has_its_true_age_until_its_unit_calls_again() {
    let mut rig = Rig::new();
    let at = rig.now.wall - TimeDelta::hours(2);
    let missed = Missed {
        from: Some(user("e1")),
        group: Some(north()),
        alias: None,
        id: MessageId::random(),
        priority: Emergency,
        at,
    };
    rig.turn(|turn| turn.recovered(missed));
    assert_eq!(
        (rig.alarm(0).raised_at, rig.alarm(0).recovered, rig.board.view().state_of(&north())),
        (at, true, Normal)
    );

    rig.hear(text("e1", Normal));
    assert_eq!((rig.alarm(0).raised_at, rig.alarm(0).recovered), (rig.now.wall, false));
}
