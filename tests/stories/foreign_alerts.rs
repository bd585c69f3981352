//! Alerts as another vendor's server may send and answer them.

use std::sync::mpsc;

use mcdata_client::{Client, Event};
use mcdata_desk::{Act, AlarmState, Priority, Sound, TextOrder};
use mcdata_store::Store;
use mcdata_wire::{
    Body,
    binary::Elements,
    media_type,
    multipart::Part,
    xml::{Indicators, Info, Location},
};

use tokio::{net::TcpListener, sync::oneshot, time::timeout};

use crate::rig::{
    bodies::text_with,
    operator::PATIENCE,
    scene::{group, group_id, user},
    scripted_server::{ScriptedServer, message},
};

fn about(name: &str, indicators: Indicators) -> Option<Info> {
    Some(Info {
        calling_user: Some(user(name)),
        calling_group: Some(group_id("north")),
        indicators,
        ..Info::default()
    })
}

fn alert(stands: bool) -> Indicators {
    Indicators { alert: Some(stands), ..Indicators::default() }
}

/// Keeps the desk from writing, until what is returned is dropped.
async fn hold_database(server: &ScriptedServer) -> mpsc::Sender<()> {
    let (store, (locked, is_locked), (release, released)) =
        (Store::open(server.folder.path()).unwrap(), oneshot::channel(), mpsc::channel());
    tokio::spawn(async move { store.write(move |_| Ok((locked.send(()), released.recv()))).await });
    is_locked.await.unwrap();
    release
}

#[tokio::test]
async fn an_alert_sounds_whatever_is_missing_or_broken_in_it() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let broken_location = vec![Part::new(media_type::LOCATION, "<location-info><Rep")];

    for (body, status, from) in [
        (Body { info: about("e1", alert(true)), other: broken_location, ..Body::default() }, 200, Some("e1")),
        (
            Body { info: Some(Info { indicators: alert(true), ..Info::default() }), ..Body::default() },
            200,
            None,
        ),
        (
            Body { info: about("e2", alert(true)), signalling: vec![vec![1, 2]], ..Body::default() },
            400,
            Some("e2"),
        ),
    ] {
        assert_eq!(server.deliver(body).await, status);
        let alarm = desk.next_alarm().await;
        assert_eq!((alarm.user, alarm.position), (from.map(user), None));
    }
    assert_eq!(server.deliver(Body { info: about("e9", alert(false)), ..Body::default() }).await, 200);
    assert_eq!(desk.acts().await, [Act::Raised, Act::Raised, Act::Raised, Act::UnknownCancelled]);
    assert_eq!(desk.desk.emergencies().sound, Some(Sound::Emergency));
}

#[tokio::test]
async fn a_message_with_an_indicator_and_content_is_both_and_its_false_alert_cancels_nothing() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    server.deliver(Body { info: about("e1", alert(true)), ..Body::default() }).await;

    let indicators = Indicators { emergency: Some(true), ..alert(false) };
    assert_eq!(
        server.deliver(text_with(about("e1", indicators), Elements::default(), b"Trapped")).await,
        200
    );

    let text = desk.next_arrival().await;
    assert_eq!((text.text.as_deref(), text.priority), (Some("Trapped"), Priority::Emergency));
    let board = desk.until_board(|board| board.alarms.len() == 2).await;
    assert!(board.alarms.iter().all(|alarm| alarm.state == AlarmState::Active));
}

#[tokio::test]
async fn an_alert_sounds_while_the_database_is_stuck_and_is_answered_only_once_it_is_stored() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let release = hold_database(&server).await;

    for _ in 0..400 {
        server
            .write(&message(text_with(about("e2", Indicators::default()), Elements::default(), b"Flood")))
            .await;
    }
    server.write(&message(Body { info: about("e1", alert(true)), ..Body::default() })).await;

    assert_eq!(desk.next_alarm().await.user, Some(user("e1")));
    assert_eq!(desk.stored(|db| db.alarms(None)).await, []);
    drop(release);

    for _ in 0..401 {
        server.next_status().await;
    }
    assert_eq!(desk.stored(|db| db.alarms(None)).await.len(), 1);
}

#[tokio::test]
async fn a_standard_server_gets_priority_in_a_header_alone_and_an_alert_as_a_message_of_its_own() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;

    desk.desk
        .send_text(TextOrder { priority: Priority::Emergency, ..TextOrder::new(group("north"), "Fire") })
        .await
        .unwrap();
    let text = server.next_message().await;
    server.answer(&text, "202 Accepted").await;
    assert_eq!(
        (text.fields.get("Resource-Priority"), text.body().info.unwrap().indicators),
        (Some("mcpttp.15"), Indicators::default())
    );

    let id = desk.desk.raise_alert(&group_id("north"), None);
    let busy = server.next_message().await;
    server.answer(&busy, "503 Service Unavailable").await;
    let raised = server.next_message().await;
    server.answer(&raised, "200 OK").await;
    let Body { info, location, .. } = raised.body();
    assert_eq!(raised.fields.get("P-Preferred-Service"), Some("urn:urn-7:3gpp-service.ims.icsi.mcdata"));
    assert_eq!(
        (&info.as_ref().unwrap().indicators, location),
        (&alert(true), Some(Location::of_alert(None)))
    );
    desk.until_alert("desk", true).await;

    let handle = desk.desk.clone();
    let cancelling = tokio::spawn(async move { handle.cancel_alarm(id).await });
    let cancellation = server.next_message().await;
    server.answer(&cancellation, "200 OK").await;
    let receipt = |client_id| Body {
        info: Some(Info {
            client_id,
            ..about("desk", Indicators { alert_received: true, ..alert(false) }).unwrap()
        }),
        ..Body::default()
    };
    assert_eq!(server.deliver(receipt(Some("urn:uuid:another-device".into()))).await, 200);
    assert_eq!(desk.desk.emergencies().alarms[0].state, AlarmState::Cancelling, "a 200 changes nothing");
    server.deliver(receipt(info.unwrap().client_id)).await;
    cancelling.await.unwrap().unwrap();
    assert!(!desk.desk.emergencies().own_emergency);
}

#[tokio::test]
async fn an_alert_is_heard_behind_more_texts_than_a_stuck_owner_has_room_for() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let (_client, mut inbox) = Client::start(ScriptedServer::profile(&listener), Default::default());
    let mut server = ScriptedServer::sign_in(listener, tempfile::tempdir().unwrap()).await;

    let flood = (0..4500)
        .flat_map(|_| message(text_with(about("e2", Indicators::default()), Elements::default(), b"Flood")));
    server
        .write(
            &flood
                .chain(message(Body { info: about("e1", alert(true)), ..Body::default() }))
                .collect::<Vec<_>>(),
        )
        .await;

    while !matches!(timeout(PATIENCE, inbox.events.recv()).await.unwrap().unwrap(), Event::Emergency(..)) {}
    assert_eq!(server.next_status().await, 480);
}

#[tokio::test]
async fn an_alert_that_cannot_be_stored_sounds_is_not_acknowledged_and_is_logged_once_it_can_be() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let release = hold_database(&server).await;

    assert_eq!(server.deliver(Body { info: about("e1", alert(true)), ..Body::default() }).await, 480);
    let alarm = desk.next_alarm().await;
    drop(release);
    desk.desk.acknowledge(alarm.id).await.unwrap();

    assert_eq!(desk.acts().await, [Act::Raised, Act::Acknowledged]);
}
