//! The user's own alerts, against servers that are busy, silent or forgetful.

use super::*;

impl Rig {
    fn problem(&self) -> Option<&str> {
        self.alarm(0).problem.as_ref().map(|it| it.code.as_str())
    }
}

#[test]
fn one_with_no_receipt_is_sent_again_ever_more_seldom_with_a_warning_and_rings_once() {
    let mut rig = Rig::new();
    rig.send_alert();
    rig.answer_alert(AlertAnswer::Taken);
    assert!(rig.alarm(0).unconfirmed_since.is_some());

    rig.wait(3);
    assert_eq!((rig.sent.len(), rig.problem(), rig.sound()), (2, Some("no-receipt"), None));
    rig.wait(7);
    assert_eq!((rig.sent.len(), rig.sound()), (3, Some(Sound::Emergency)));
    rig.acknowledge_all();
    rig.wait(100);
    assert_eq!((rig.sent.len(), rig.sound()), (6, None));

    rig.hear(receipt(alert(true)));
    rig.wait(100);
    assert_eq!((rig.sent.len(), rig.problem(), rig.alarm(0).unconfirmed_since), (6, None, None));
}

#[test]
fn a_busy_server_is_left_alone_for_the_time_that_it_names_but_not_for_long() {
    for (named, pause) in [(None, 1), (Some(4), 4), (Some(600), 10)] {
        let mut rig = Rig::new();
        rig.send_alert();
        rig.answer_alert(AlertAnswer::NotNow(refusal(), named.map(Duration::from_secs)));
        rig.wait(pause - 1);
        assert_eq!((rig.sent.len(), rig.alarm(0).state, rig.problem()), (1, Raising, Some("forbidden")));
        rig.wait(1);
        assert_eq!(rig.sent.len(), 2);
        rig.turn(|turn| turn.link_changed(false));
        assert_eq!(rig.problem(), None);
    }
}

#[test]
fn after_a_lost_link_it_is_sent_again_unless_the_server_repeats_it_or_it_was_being_cancelled() {
    for (is_repeated, was_cancelling, tries) in [(false, false, 2), (true, false, 1), (false, true, 1)] {
        let mut rig = Rig::alerting();
        if was_cancelling {
            rig.cancel(own_alert());
        }
        rig.turn(|turn| (turn.link_changed(false), turn.link_changed(true)));
        if is_repeated {
            rig.hear(notice("me", alert(true)));
        }
        rig.wait(4);
        assert_eq!((rig.sent.len(), rig.sound()), (tries, None));
    }
}

#[test]
fn one_that_the_server_has_not_taken_is_withdrawn_though_no_cancellation_gets_through() {
    let mut rig = Rig::new();
    rig.send_alert();
    let mut outcome = rig.cancel(own_alert());

    rig.turn(|turn| turn.cancellation_failed(&north(), &own_alert(), refusal()));
    rig.wait(60);
    assert_eq!((rig.states(), rig.sent.len(), outcome.try_recv()), ((false, vec![Cancelled]), 1, Ok(Ok(()))));

    rig.answer_alert(AlertAnswer::Taken);
    assert_eq!((rig.states(), rig.sound()), ((true, vec![Cancelled, Active]), Some(Sound::Emergency)));
}

#[test]
fn raising_one_that_stands_with_the_link_down_does_not_make_it_one_that_can_be_withdrawn() {
    let mut rig = Rig::alerting();
    rig.turn(|turn| turn.link_changed(false));
    rig.send_alert();

    rig.cancel(own_alert());

    assert_eq!(rig.states(), (true, vec![Cancelling]));
}

#[test]
fn one_that_the_user_raised_at_another_desk_is_that_desks_to_send() {
    let mut rig = Rig::new();
    rig.hear(notice("me", alert(true)));
    rig.acknowledge_all();
    rig.turn(|turn| (turn.link_changed(false), turn.link_changed(true)));

    rig.wait(10);
    rig.hear(notice("me", alert(true)));

    assert_eq!((rig.sent.len(), rig.sound()), (0, Some(Sound::Emergency)));
}

#[test]
fn one_that_has_not_got_through_leads_the_acknowledged_rows_and_stops_ringing_once_it_has() {
    let mut rig = Rig::new();
    rig.hear(notice("e1", alert(true)));
    rig.acknowledge_all();
    rig.send_alert();
    assert!(rig.board.view().alarms[0].own);
    rig.wait(10);
    assert_eq!(rig.sound(), Some(Sound::Emergency));

    rig.hear(receipt(alert(true)));

    assert_eq!((rig.sound(), rig.board.view().alarms[0].own), (None, false));
    assert_eq!(rig.log.iter().filter(|it| it.act == Act::Raised && it.user == Some(user("me"))).count(), 1);
}

#[test]
fn raising_it_again_takes_the_place_of_a_refusal() {
    let mut rig = Rig::new();
    rig.send_alert();
    rig.answer_alert(AlertAnswer::Refused(refusal()));

    rig.send_alert();

    assert_eq!((rig.states().1, rig.problem(), rig.sound()), (vec![Raising], None, None));
}
