//! What a careless or hostile party cannot do to the others.

use futures_util::future::join_all;
use mcdata_desk::{Event, TextOrder};
use mcdata_steering::Action;
use mcdata_wire::{
    Body,
    xml::{Indicators, Info},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::timeout,
};

use crate::rig::{
    bodies::text,
    clock::skip,
    operator::PATIENCE,
    scene::{Scene, eventually, group, group_id, user},
    scripted_server::{ScriptedServer, message},
    upload_start::upload_start,
};

#[tokio::test]
async fn a_connection_that_says_nothing_or_stops_half_way_is_dropped_on_every_port() {
    let scene = Scene::with_units(&[]).await;
    let profile = scene.profile("desk");
    let [sip, msrp] = scene.lab().signalling_and_media_ports();
    let web = scene.lab().web_origin().rsplit(':').next().unwrap().parse().unwrap();
    let control = profile.lab.as_ref().unwrap().url.port().unwrap();
    let upload = upload_start(&profile, 9) + "half";
    let cases = [
        (sip, ""),
        (sip, "REGISTER sip:mc.example SIP/2.0\r\nl: 9\r\n\r\nhalf"),
        (msrp, ""),
        (msrp, "MSRP abcd SEND\r\nTo-"),
        (web, ""),
        (web, "GET / HTTP/1.1\r\nHo"),
        (web, "GET / HTTP/1.1\r\nHost: x\r\n\r\n"),
        (web, &upload),
        (control, ""),
    ];

    let sockets = join_all(cases.map(async |(port, start)| {
        let mut socket = TcpStream::connect(("127.0.0.1", port)).await.unwrap();
        socket.write_all(start.as_bytes()).await.unwrap();
        socket
    }))
    .await;
    eventually("the upload has begun", || !scene.uploads().is_empty()).await;

    skip(40).await;

    for (mut socket, (port, start)) in sockets.into_iter().zip(cases) {
        let ended = timeout(PATIENCE, socket.read_to_end(&mut Vec::new())).await;
        assert!(ended.is_ok(), "port {port} is still open after {start:?}");
    }
    eventually("its part is removed", || scene.uploads().is_empty()).await;
}

#[tokio::test]
async fn an_alert_is_heard_while_the_desk_can_store_none_of_anothers_flood() {
    const FLOOD: usize = 600;
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "accept")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    // While another program holds the database, no text is answered, and the flood piles up.
    let database = rusqlite::Connection::open(scene.data_dir("desk").join("mcdata.db")).unwrap();
    let orders = (0..FLOOD).map(|_| e1.desk.send_text(TextOrder::new(group("north"), "Flood")));
    database.execute_batch("BEGIN IMMEDIATE").unwrap();
    let last = join_all(orders).await.pop().unwrap().unwrap();
    e1.outcome(last).await.unwrap();

    scene.steer("e2", Action::RaiseAlert { group: group_id("north") }).await;

    assert_eq!(desk.next_alarm().await.user, Some(user("e2")));
}

#[tokio::test]
async fn an_alert_behind_texts_that_cannot_be_stored_yet_sounds_before_any_of_them_is_answered() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let database = rusqlite::Connection::open(server.folder.path().join("mcdata.db")).unwrap();
    database.execute_batch("BEGIN IMMEDIATE").unwrap();
    let info = Info {
        calling_user: Some(user("e2")),
        calling_group: Some(group_id("north")),
        indicators: Indicators { alert: Some(true), ..Indicators::default() },
        ..Info::default()
    };

    let flood: Vec<_> = (0..500).flat_map(|_| message(text("Flood"))).collect();
    server.write(&[flood, message(Body { info: Some(info), ..Body::default() })].concat()).await;

    assert_eq!(desk.next_alarm().await.user, Some(user("e2")));
    assert!(!desk.unclaimed.iter().any(|event| matches!(event, Event::Message { .. } | Event::Error { .. })));
}
