//! Calls for help where they meet floods, outages, left groups and a failing disk.

use mcdata_client::{Arrival, ClientWarning};
use mcdata_desk::{
    Act, AlarmKind, AlarmState, FileOrder, ItemState,
    Priority::{self, Emergency, Normal},
    Via,
};
use mcdata_steering::{Action, Fault, FaultOrder, StandingFault};
use mcdata_wire::{
    Body,
    binary::Elements,
    media_type,
    multipart::Part,
    xml::{Indicators, Info},
};
use rusqlite::Connection;

use crate::rig::{
    bodies::{from, text, text_with},
    operator::Operator,
    scene::{Scene, eventually, group, group_id, unit, user},
    scripted_media::Leg,
    scripted_server::{ScriptedServer, message, message_with},
};

const URGENT: &str = "Resource-Priority: mcpttp.15\r\n";

fn raise() -> Action {
    Action::RaiseAlert { group: group_id("north") }
}

fn alert_of(name: &str) -> Body {
    let indicators = Indicators { alert: Some(true), ..Indicators::default() };
    let info = from(name).map(|info| Info { calling_group: Some(group_id("north")), indicators, ..info });
    Body { info, ..Body::default() }
}

fn database(desk: &Operator) -> Connection {
    Connection::open(desk.folder.join(mcdata_store::FILE_NAME)).unwrap()
}

async fn set_fault(scene: &Scene, fault: Fault) {
    let times = (fault == Fault::Drop).then_some(1);
    let order = FaultOrder::Set(StandingFault { fault, user: None, times });
    mcdata_steering::order_faults(&scene.profile("desk"), &order).await.unwrap();
}

#[tokio::test]
async fn whatever_has_a_priority_in_its_header_alone_rings_while_the_database_is_locked() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let lock = database(&desk);
    lock.execute_batch("BEGIN IMMEDIATE").unwrap();
    let invite = async |body: Body| {
        let mut leg = Leg::new().await;
        let body = Body { sdp: Some(leg.sdp("a=setup:passive").into()), ..body }.encode();
        leg.request("INVITE", &format!("{URGENT}Content-Type: {}\r\n", body.content_type), &body.octets)
    };
    let broken = |name| Body { info: from(name), signalling: vec![vec![1, 2]], ..Body::default() };

    for (request, caller) in [
        (message_with(URGENT, text("Man down").encode()), Some("e1")),
        (message_with(URGENT, broken("e2").encode()), Some("e2")),
        (message_with(URGENT, Part::new(media_type::INFO, "<broken")), None),
        (invite(Body { info: from("e3"), ..Body::default() }).await, Some("e3")),
        (invite(broken("e4")).await, Some("e4")),
    ] {
        server.write(&request).await;
        let alarm = desk.next_alarm().await;
        assert_eq!((alarm.kind, alarm.priority, alarm.user), (AlarmKind::Item, Emergency, caller.map(user)));
    }
}

#[tokio::test]
async fn an_alert_whose_xml_is_broken_rings_with_no_header_to_say_so() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let mut alert = alert_of("e1").encode();
    alert.octets.truncate(alert.octets.len() - 30);

    server.write(&message_with("", alert)).await;

    assert_eq!((server.next_status().await, desk.next_alarm().await.priority), (400, Emergency));
}

#[tokio::test]
async fn a_running_transfer_that_is_raised_by_its_header_alone_rings_once() {
    let ((mut server, mut desk), mut leg) = (ScriptedServer::with_console().await, Leg::new().await);
    let sdp = leg.sdp(&format!("{}\r\na=setup:passive", crate::foreign_media::SELECTOR));
    server.write(&leg.invite(sdp.clone(), true)).await;
    leg.answered(&mut server).await;
    let _msrp = leg.connected().await;

    for _refresh in 0..2 {
        server
            .write(&leg.request(
                "INVITE",
                &format!("{URGENT}Content-Type: application/sdp\r\n"),
                sdp.as_bytes(),
            ))
            .await;
        assert_eq!(server.until(|sip| sip.status() >= Some(200)).await.status(), Some(200));
        server.write(&leg.request("ACK", "", b"")).await;
    }

    assert_eq!(desk.next_alarm().await.user, Some(user("e1")));
    assert_eq!(desk.desk.emergencies().alarms.len(), 1);
}

#[tokio::test]
async fn an_emergency_text_is_never_stored_without_its_alarm_and_does_not_ring_twice() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let guard = "CREATE TRIGGER guard BEFORE INSERT ON items WHEN NOT EXISTS (SELECT * FROM emergency_log WHERE user = new.sender)
                 BEGIN SELECT raise(ABORT, 'no alarm'); END";
    database(&desk).execute_batch(guard).unwrap();
    let body = text("Man down").encode();

    server.write(&message_with(URGENT, body.clone())).await;
    assert_eq!(server.next_status().await, 200);
    let (key, alarm) = (desk.next_arrival().await.key, desk.stored(|db| db.alarms(None)).await.remove(0));
    assert_eq!(alarm.item, Some(key));

    desk.desk.acknowledge(alarm.id).await.unwrap();
    let (profile, folder) = (desk.desk.profile().as_ref().clone(), desk.folder.clone());
    desk.desk.close().await;
    let desk = Operator::open(&folder, profile).await;
    server.accept_sign_in().await;
    server.write(&message_with(URGENT, body)).await;
    assert_eq!((server.next_status().await, desk.desk.sound()), (200, None));
}

#[tokio::test]
async fn a_flood_of_long_texts_is_refused_past_its_room_and_an_emergency_text_overtakes_it() {
    let (mut server, client, mut arrivals) = ScriptedServer::with_client().await;

    for _ in 0..132 {
        server.write(&message(text_with(from("e2"), Elements::default(), &[b'x'; 60_000]))).await;
    }
    server.write(&[message_with(URGENT, text("Man down").encode()), message(Body::default())].concat()).await;
    let mut refused = 0;
    while server.next_status().await == 480 {
        refused += 1;
    }

    let (first, _) = arrivals.recv().await.unwrap();
    assert!(matches!(*first, Arrival::Text(text) if text.text == "Man down"));
    assert!((20..40).contains(&refused) && client.warnings().contains(&ClientWarning::Overrun), "{refused}");
}

#[tokio::test]
async fn only_so_many_answers_are_kept_for_requests_that_may_be_repeated() {
    let (mut server, _client, mut arrivals) = ScriptedServer::with_client().await;
    let (first, last) = (message(text("First")), message(text("Last")));

    server.write(&first).await;
    arrivals.recv().await.unwrap().1.taken().await;
    assert_eq!(server.next_status().await, 200);
    server.write(&first).await;
    assert_eq!(server.next_status().await, 200);

    for _ in 0..32 {
        server.write(&[(); 64].map(|()| message(Body::default())).concat()).await;
        for _ in 0..64 {
            server.next_status().await;
        }
    }
    // A kept answer would say 200 again.
    tokio::spawn(async move {
        arrivals.recv().await.unwrap().1.taken().await;
        arrivals.recv().await.unwrap().1.cannot_take().await;
    });
    for status in [200, 480] {
        server.write(&last).await;
        assert_eq!(server.next_status().await, status);
    }
    // A kept refusal would come with no 100 before it.
    let invite = String::from_utf8(message(Body::default())).unwrap().replace("MESSAGE", "INVITE");
    for _ in 0..2 {
        server.write(invite.as_bytes()).await;
        assert_eq!(server.next_status().await, 100);
        assert!(server.next_status().await >= 400);
    }
}

#[tokio::test]
async fn an_entry_that_cannot_be_stored_holds_back_no_other_and_the_desk_says_so() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let poison = "CREATE TRIGGER poison BEFORE INSERT ON emergency_log WHEN new.user LIKE '%e1%' BEGIN SELECT raise(ABORT, 'no'); END";
    database(&desk).execute_batch(poison).unwrap();

    assert_eq!([server.deliver(alert_of("e1")).await, server.deliver(alert_of("e2")).await], [480, 200]);

    desk.until_notice("log-incomplete").await;
    assert_eq!((desk.acts().await, desk.stored(|db| db.alarms(None)).await.len()), (vec![Act::Raised], 2));
}

#[tokio::test]
async fn an_alarm_whose_text_retention_has_removed_is_still_stored() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    server.write(&message_with(URGENT, text("Man down").encode())).await;
    desk.next_arrival().await;
    let store = mcdata_store::Store::open(&desk.folder).unwrap();
    let tomorrow = chrono::Utc::now() + chrono::TimeDelta::days(1);
    store.write(move |db| db.remove_through(db.head()?.entry, tomorrow)).await.unwrap();

    let id = desk.next_alarm().await.id;
    desk.desk.acknowledge(id).await.unwrap();

    let [alarm] = desk.stored(|db| db.alarms(None)).await.try_into().unwrap();
    assert_eq!((alarm.rings(), alarm.item), (false, None));
}

#[tokio::test]
async fn a_desk_starts_and_hears_alerts_whatever_is_wrong_with_its_database() {
    for (harm, notice, rows) in [
        ("UPDATE alarms SET kind = 'alart'", None, 2),
        ("ALTER TABLE alarms RENAME COLUMN unconfirmed_since TO damaged", Some("log-incomplete"), 2),
        ("ALTER TABLE accounts RENAME COLUMN aliases TO damaged", Some("damaged-database"), 2),
        ("BEGIN IMMEDIATE", Some("alerts-only"), 2),
    ] {
        let (mut server, desk) = ScriptedServer::with_console().await;
        server.deliver(alert_of("e1")).await;
        desk.desk.close().await;
        let other_program = database(&desk);
        other_program.execute_batch(harm).unwrap();

        let mut desk = Operator::open(&desk.folder, desk.desk.profile().as_ref().clone()).await;
        server.accept_sign_in().await;
        server.write(&message(alert_of("e2"))).await;

        assert_eq!(desk.next_alarm().await.user, Some(user("e2")), "{harm}");
        assert_eq!(desk.desk.emergencies().alarms.iter().filter(|it| it.rings()).count(), rows, "{harm}");
        if let Some(code) = notice {
            server.during(desk.until_notice(code)).await;
        }
    }
}

#[tokio::test]
async fn an_alert_on_a_group_that_was_left_meanwhile_rings_and_the_log_has_the_time_away() {
    let (scene, north) = (Scene::with_units(&[("e1", "accept")]).await, group_id("north"));
    let mut desk = scene.console("desk").await;
    scene.steer("e1", raise()).await;
    let id = desk.next_alarm().await.id;
    desk.desk.acknowledge(id).await.unwrap();

    desk.desk.set_affiliation(&north, false).await.unwrap();
    desk.until_board(|board| board.alarms[0].unconfirmed_since.is_some()).await;
    scene.steer("e1", Action::CancelAlert { group: north.clone() }).await;
    desk.desk.set_affiliation(&north, true).await.unwrap();
    scene.steer("e1", raise()).await;

    assert_eq!(desk.next_alarm().await.unconfirmed_since, None);
    desk.desk.acknowledge(id).await.unwrap();
    let (raised, seen) = (Act::Raised, Act::Acknowledged);
    assert_eq!(desk.acts().await, [raised, seen, Act::LinkLost, Act::LinkRestored, raised, seen]);
}

#[tokio::test]
async fn what_units_said_in_an_emergency_that_the_desk_missed_is_one_alarm_whether_or_not_that_has_ended() {
    for has_ended in [false, true] {
        let units = [("e1", "real"), ("e2", "accept"), ("e3", "accept")];
        let (scene, north) = (Scene::with_units(&units).await, group_id("north"));
        let mut e1 = scene.console("e1").await;
        let at = |priority: Priority| mcdata_desk::TextOrder {
            priority,
            ..mcdata_desk::TextOrder::new(group("north"), "Fire")
        };
        e1.send(at(Emergency)).await.unwrap();
        for name in ["e2", "e3"] {
            scene
                .steer(
                    name,
                    Action::SendText {
                        group: Some(north.clone()),
                        text: "Roger".into(),
                        priority: Normal.into(),
                    },
                )
                .await;
        }
        if has_ended {
            e1.desk.end_group_state(&north, Emergency).await.unwrap();
        }

        let mut desk = scene.console("desk").await;
        for _ in 0..3 {
            desk.next_arrival().await;
        }

        let [alarm] = desk.desk.emergencies().alarms.try_into().unwrap();
        assert_eq!((alarm.rings(), alarm.user), (true, Some(user("e1"))));
    }
}

#[tokio::test]
async fn an_ad_hoc_alert_rings_outlasts_a_restart_and_is_cancelled_in_its_own_form() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut desk = scene.console("desk").await;
    scene.steer("e1", Action::RaiseAdHocAlert { information: Some("Tree on the line".into()) }).await;
    let alarm = desk.next_alarm().await;
    assert_eq!(alarm.ad_hoc.unwrap().information.as_deref(), Some("Tree on the line"));
    desk.desk.close().await;
    assert!(desk.stored(|db| db.alarms(None)).await[0].ad_hoc.is_some());
    assert!(desk.stored(|db| db.names()).await.iter().any(|it| it.name == "Ad hoc: Tree on the line"));

    let mut desk = scene.console("desk").await;
    assert_eq!(desk.next_alarm().await.id, alarm.id);
    desk.desk.cancel_alarm(alarm.id).await.unwrap();

    assert_eq!(mcdata_steering::steer(&scene.profile("desk"), None).await.unwrap()[0].alerts, []);
}

#[tokio::test]
async fn ending_a_peril_that_has_just_become_an_emergency_ends_nothing() {
    let (scene, north) = (Scene::with_units(&[("e1", "accept")]).await, group_id("north"));
    let mut desk = scene.console("desk").await;
    for priority in [Priority::ImminentPeril, Emergency] {
        scene
            .steer(
                "e1",
                Action::SendText {
                    group: Some(north.clone()),
                    text: "Fire".into(),
                    priority: priority.into(),
                },
            )
            .await;
        desk.next_arrival().await;
    }

    let id = desk.next_alarm().await.id;
    let refusal = desk.desk.cancel_alarm_as_seen(id, Some(Priority::ImminentPeril)).await.unwrap_err();

    assert_eq!((refusal.code.as_str(), desk.desk.emergencies().state_of(&north)), ("wrong-state", Emergency));
}

#[tokio::test]
async fn a_unit_that_has_cancelled_is_not_told_that_help_is_coming() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    scene.set("desk", "acknowledge_text = 'Help is coming.'");
    let mut desk = scene.console("desk").await;
    scene.steer("e1", raise()).await;
    scene.steer("e1", Action::CancelAlert { group: group_id("north") }).await;
    desk.until_alert("e1", false).await;

    let id = desk.next_alarm().await.id;
    desk.desk.acknowledge(id).await.unwrap();

    assert_eq!(desk.stored(|db| db.texts_after(None)).await, []);
}

#[tokio::test]
async fn nor_is_one_that_cancels_while_that_text_waits_for_a_busy_server() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    scene.set("desk", "acknowledge_text = 'Help is coming.'");
    let mut desk = scene.console("desk").await;
    scene.steer("e1", raise()).await;
    scene.steer("desk", Action::Congest { answer: Some(mcdata_steering::Congestion::Reject) }).await;
    let id = desk.next_alarm().await.id;
    desk.desk.acknowledge(id).await.unwrap();
    let text = desk.desk.outbox().await.unwrap()[0].key;

    scene.steer("e1", Action::CancelAlert { group: group_id("north") }).await;

    desk.until_state(text, ItemState::Cancelled).await;
}

#[tokio::test]
async fn the_desks_alert_is_sent_again_if_the_server_drops_it_or_forgets_it() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    set_fault(&scene, Fault::Drop).await;

    desk.desk.raise_alert(&group_id("north"), None);
    let heard = e1.next_alarm().await.id;
    desk.until_board(|board| {
        board.alarms[0].state == AlarmState::Active && board.alarms[0].unconfirmed_since.is_none()
    })
    .await;

    set_fault(&scene, Fault::Restart { later: false }).await;
    assert_eq!(e1.next_alarm().await.id, heard);
}

#[tokio::test]
async fn each_alert_goes_by_itself_and_without_its_location_if_that_is_refused() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    ["north", "south"].into_iter().for_each(|name| _ = desk.desk.raise_alert(&group_id(name), None));

    loop {
        let request = server.next_message().await;
        let Body { info, location, .. } = request.body();
        let answer = match (info.unwrap().request_uri == Some(group_id("north").into()), location) {
            (true, _) => "503 Service Unavailable",
            (false, Some(_)) => "400 Bad Request",
            (false, None) => break server.answer(&request, "200 OK").await,
        };
        assert!(String::from_utf8_lossy(&request.content).contains("<CurrentLocation"));
        server.answer(&request, answer).await;
    }

    let board = desk
        .until_board(|board| board.alarms[1].state == AlarmState::Active && board.alarms[0].problem.is_some())
        .await;
    assert_eq!(board.alarms[0].state, AlarmState::Raising);
}

#[tokio::test]
async fn emergency_files_have_a_limit_of_their_own_and_the_rest_of_them_wait() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let e1 = scene.console("e1").await;
    set_fault(&scene, Fault::Delay { milliseconds: 600_000 }).await;
    let order = FileOrder { priority: Emergency, ..scene.order(unit("desk"), 10, Via::Http) };

    for _ in 0..66 {
        e1.desk.send_file(order.clone()).await.unwrap();
    }

    eventually("the first 64 are uploaded", || scene.uploads().len() >= 64).await;
    let outbox = e1.desk.outbox().await.unwrap();
    assert_eq!(outbox.iter().filter(|it| it.state == ItemState::Waiting).count(), 2);
}
