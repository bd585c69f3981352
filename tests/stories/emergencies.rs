//! Alerts, a group's state and priority, between desks and the lab.

use mcdata_desk::{
    Act, AlarmKind, AlarmState, Code, Decision, Event, FileOrder, Party,
    Priority::{self, Emergency, ImminentPeril, Normal},
    Sound, TextOrder, Verdict,
};
use mcdata_steering::Action;

use crate::rig::{
    operator::Operator,
    scene::{Scene, group, group_id, unit, user},
};

fn raise() -> Action {
    Action::RaiseAlert { group: group_id("north") }
}

fn at(priority: Priority, to: Party, text: &str) -> TextOrder {
    TextOrder { priority, ..TextOrder::new(to, text) }
}

fn north_is(state: Priority) -> Event {
    Event::GroupState { group: group_id("north"), state }
}

#[tokio::test]
async fn a_dispatcher_hears_an_alert_acknowledges_cancels_and_closes_it_and_all_of_that_is_logged() {
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "real")]).await;
    scene.set("desk", "acknowledge_text = 'Seen. Help is coming.'");
    let mut placed = scene.profile("e1");
    placed.position = Some([-33.45, -70.66]);
    let (mut desk, mut e1, mut e2) =
        (scene.console("desk").await, scene.console_with(placed).await, scene.console("e2").await);

    e1.desk.raise_alert(&group_id("north"), None);
    let alarm = desk.next_alarm().await;
    assert_eq!(
        (&alarm.user, alarm.position.unwrap().to_string().as_str()),
        (&Some(user("e1")), "33.4500 S 70.6600 W")
    );
    assert_eq!(desk.desk.emergencies().sound, Some(Sound::Emergency));
    desk.desk.acknowledge(alarm.id).await.unwrap();
    assert_eq!(desk.desk.emergencies().sound, None);
    assert_eq!(e1.next_arrival().await.text.as_deref(), Some("Seen. Help is coming."));

    let seen_by_e2 = e2.next_alarm().await.id;
    let refusal = e2.desk.cancel_alarm(seen_by_e2).await.unwrap_err();
    let standing = &e2.desk.emergencies().alarms[0];
    assert_eq!(
        (refusal.sip_status, standing.state, standing.problem.as_ref()),
        (Some(403), AlarmState::Active, Some(&refusal))
    );

    desk.desk.cancel_alarm(alarm.id).await.unwrap();
    e2.until_alert("e1", false).await;
    e1.until_alert("e1", false).await;
    assert!(e1.desk.emergencies().own_emergency, "only the user can say that it is over");
    desk.desk.close_alarm(alarm.id, Verdict::FalseAlarm, " Sat on the button ").await.unwrap();

    assert_eq!(desk.desk.emergencies().alarms, []);
    assert_eq!(
        desk.acts().await,
        [Act::Raised, Act::Acknowledged, Act::CancelRequested, Act::Cancelled, Act::Closed]
    );
    let closing = desk.stored(|db| db.emergency_log(None, Some(1))).await.remove(0);
    assert_eq!(
        (closing.by, closing.verdict, closing.note.as_deref()),
        (Some(user("desk")), Some(Verdict::FalseAlarm), Some("Sat on the button"))
    );
    assert_eq!(desk.stored(|db| db.units()).await[0].position, alarm.position);
}

#[tokio::test]
async fn an_alert_that_is_heard_after_a_restart_or_a_lost_link_rings_again_and_one_that_is_not_stays_in_doubt()
 {
    let mut scene = Scene::with_units(&[("e1", "accept")]).await;
    scene.steer("e1", raise()).await;
    let mut desk = scene.console("desk").await;
    let id = desk.next_alarm().await.id;
    desk.desk.acknowledge(id).await.unwrap();

    desk.desk.close().await;
    let mut desk = scene.console("desk").await;
    assert_eq!(desk.next_alarm().await.id, id);
    desk.desk.acknowledge(id).await.unwrap();

    scene.steer("desk", Action::DropLink).await;
    desk.until_down().await;
    desk.until_ready().await;
    assert_eq!(desk.next_alarm().await.id, id);
    desk.desk.acknowledge(id).await.unwrap();

    scene.stop_lab().await;
    desk.until_down().await;
    assert!(desk.desk.emergencies().link_alarm);
    desk.desk.acknowledge_link();
    assert!(!desk.desk.emergencies().link_alarm);
    scene.start_lab().await;
    desk.until_ready().await;
    let [forgotten] = desk.desk.emergencies().alarms.try_into().unwrap();
    assert!(forgotten.stands() && !forgotten.rings() && forgotten.unconfirmed_since.is_some());
}

#[tokio::test]
async fn an_alert_raised_with_the_link_down_goes_out_after_a_restart_unless_it_was_cancelled() {
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "real")]).await;
    let mut desk = scene.console("desk").await;
    for (name, is_cancelled) in [("e1", true), ("e2", false)] {
        let mut cut_off = scene.profile(name);
        cut_off.token = Some("expired".into());
        let offline = Operator::open(&scene.data_dir(name), cut_off).await;
        let id = offline.desk.raise_alert(&group_id("north"), None);
        if is_cancelled {
            offline.desk.cancel_alarm(id).await.unwrap();
        }
        offline.desk.close().await;
        assert_eq!(scene.console(name).await.desk.emergencies().own_emergency, !is_cancelled);
    }

    let alarm = desk.next_alarm().await;
    assert_eq!((alarm.user, alarm.position), (Some(user("e2")), None));
}

#[tokio::test]
async fn all_that_a_user_in_emergency_sends_is_one_across_a_restart_until_they_cancel() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    scene.set("e1", "alert_with_emergency = true");
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

    e1.send(at(Emergency, group("north"), "Roof is coming down")).await.unwrap();
    desk.until_alert("e1", true).await;
    desk.until(north_is(Emergency)).await;
    e1.until_alert("e1", true).await;
    e1.desk.close().await;
    let mut e1 = scene.console("e1").await;
    e1.say(unit("desk"), "Still here").await;
    e1.desk.end_own_emergency().await.unwrap();
    desk.until_alert("e1", false).await;
    e1.say(unit("desk"), "Out and safe").await;

    let mut priorities = Vec::new();
    for _ in 0..3 {
        priorities.push(desk.next_arrival().await.priority);
    }
    assert_eq!(priorities, [Emergency, Emergency, Normal]);
    assert_eq!(
        desk.desk.emergencies().state_of(&group_id("north")),
        Emergency,
        "the group's state is ended apart"
    );
}

#[tokio::test]
async fn a_groups_state_lifts_all_its_traffic_until_a_dispatcher_ends_it() {
    let scene = Scene::with_units(&[("e1", "accept"), ("e2", "real")]).await;
    let mut desk = scene.console("desk").await;
    let text = |priority: Priority| Action::SendText {
        group: Some(group_id("north")),
        text: "Look out".into(),
        priority: priority.into(),
    };

    scene.steer("e1", text(ImminentPeril)).await;
    desk.until(north_is(ImminentPeril)).await;
    assert_eq!(desk.desk.emergencies().sound, Some(Sound::ImminentPeril));
    scene.steer("e1", text(Emergency)).await;
    scene.steer("e1", text(ImminentPeril)).await;
    let mut e2 = scene.console("e2").await;
    e2.until(north_is(Emergency)).await;
    assert_eq!(e2.say(group("north"), "On my way").await.priority, Normal);
    let mut priorities = Vec::new();
    for _ in 0..4 {
        priorities.push(desk.next_arrival().await.priority);
    }
    assert_eq!(priorities, [ImminentPeril, Emergency, Emergency, Emergency]);

    assert_eq!(
        e2.desk.end_group_state(&group_id("north"), Emergency).await.unwrap_err().sip_status,
        Some(403)
    );
    let [state] = desk.desk.emergencies().alarms.try_into().unwrap();
    desk.desk.acknowledge(state.id).await.unwrap();
    desk.desk.cancel_alarm(state.id).await.unwrap();
    e2.until(north_is(Normal)).await;
    e2.say(group("north"), "Standing down").await;
    assert_eq!((desk.next_arrival().await.priority, desk.desk.emergencies().alarms), (Normal, Vec::new()));
}

#[tokio::test]
async fn without_the_extension_a_priority_text_sounds_but_changes_no_groups_state() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let mut standard = scene.profile("e1");
    (standard.extensions, standard.groups) = (false, Vec::new());
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console_with(standard).await);

    assert_eq!(e1.send(at(Normal, group("north"), "Unaffiliated")).await.unwrap_err().warning, Some(120));
    assert_eq!(
        e1.send(at(ImminentPeril, unit("desk"), "One to one")).await.unwrap_err().code.as_str(),
        "bad-priority"
    );
    e1.send(at(ImminentPeril, group("north"), "Wall is leaning")).await.unwrap();

    let text = desk.next_arrival().await;
    let [alarm] = desk.desk.emergencies().alarms.try_into().unwrap();
    assert_eq!((alarm.kind, alarm.priority, alarm.item), (AlarmKind::Item, ImminentPeril, Some(text.key)));
    assert_eq!([&desk, &e1].map(|it| it.desk.emergencies().state_of(&group_id("north"))), [Normal; 2]);
    desk.say(group("north"), "Seen").await;
    assert_eq!(
        e1.next_arrival().await.text.as_deref(),
        Some("Seen"),
        "the priority request affiliated its sender"
    );
}

#[tokio::test]
async fn a_refused_alert_sounds_at_the_desk_that_raised_it() {
    let scene = Scene::with_rules(
        &[],
        "[[user]]\nid = 'barred@mc.example'\nmay_alert = false\n[[user]]\nid = 'stranger@mc.example'",
    )
    .await;
    for (name, group, sip_status, warning) in [
        ("barred", "north", 403, None),
        ("stranger", "north", 403, Some(120)),
        ("desk", "nowhere", 404, Some(113)),
    ] {
        let mut operator = scene.console(name).await;

        operator.desk.raise_alert(&group_id(group), None);

        let alarm = operator.next_alarm().await;
        let problem = alarm.problem.unwrap();
        assert_eq!(
            (alarm.state, problem.sip_status, problem.warning),
            (AlarmState::Refused, Some(sip_status), warning)
        );
    }
}

#[tokio::test]
async fn an_emergency_file_is_fetched_at_once_while_every_place_is_taken() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\ndownload_rate = 100").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    for _ in 0..9 {
        e1.send_file(FileOrder {
            mandatory: true,
            ..FileOrder::new(unit("desk"), scene.file("slow.bin", 100_000))
        })
        .await
        .unwrap();
        desk.next_arrival().await;
    }

    e1.send_file(FileOrder {
        priority: Emergency,
        ..FileOrder::new(unit("desk"), scene.file("urgent.bin", 100_000))
    })
    .await
    .unwrap();
    let offer = desk.next_arrival().await;
    desk.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();

    // At the lab's rate it would take a quarter of an hour, so the request carried the indicator too.
    assert!(desk.next_download().await.unwrap().ends_with("urgent.bin"));
    assert_eq!(
        desk.desk.emergencies().alarms.iter().map(|alarm| alarm.item).collect::<Vec<_>>(),
        [Some(offer.key)]
    );
}

#[tokio::test]
async fn the_alert_that_goes_with_an_emergency_file_does_not_depend_on_copying_that_file() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    scene.set("e1", "alert_with_emergency = true");
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    std::fs::remove_dir(scene.data_dir("e1").join("staging")).unwrap();

    let order =
        FileOrder { priority: Emergency, ..FileOrder::new(group("north"), scene.file("photo.jpg", 9)) };

    assert_eq!(e1.send_file(order).await.unwrap_err().code, Code::Storage);
    desk.until_alert("e1", true).await;
}
