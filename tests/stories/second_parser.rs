//! rsip shares no code with the stack that writes our SIP, so what it reads is likely to be what others do.

use std::{
    collections::BTreeSet,
    sync::{Arc, Mutex},
};

use mcdata_desk::{FileOrder, Status, TextOrder, Via, Wanted};
use rsip::{SipMessage, message::HeadersExt, prelude::ToTypedHeader};
use tokio::{
    io::{AsyncWriteExt, BufReader},
    net::{
        TcpListener, TcpStream,
        tcp::{OwnedReadHalf, OwnedWriteHalf},
    },
};

use crate::rig::{
    scene::{Scene, group, group_id},
    scripted_server::Sip,
};

async fn relay(from: OwnedReadHalf, mut to: OwnedWriteHalf, seen: Arc<Mutex<Vec<Sip>>>) {
    let mut from = BufReader::new(from);
    while let Some(sip) = Sip::read(&mut from, &mut 0).await {
        let octets = sip.octets.clone();
        seen.lock().unwrap().push(sip);
        _ = to.write_all(&octets).await;
    }
}

#[tokio::test]
async fn rsip_reads_all_that_the_client_and_the_lab_send() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let (tap, seen) = (TcpListener::bind("127.0.0.1:0").await.unwrap(), Arc::default());
    let mut profile = scene.profile("desk");
    let lab = std::mem::replace(&mut profile.proxy, tap.local_addr().unwrap().to_string().parse().unwrap());
    let record = Arc::clone(&seen);
    tokio::spawn(async move {
        let (client, server) = (
            tap.accept().await.unwrap().0.into_split(),
            TcpStream::connect(lab.address()).await.unwrap().into_split(),
        );
        tokio::join!(relay(client.0, server.1, Arc::clone(&record)), relay(server.0, client.1, record));
    });

    let mut desk = scene.console_with(profile).await;
    let text = desk
        .send(TextOrder { wanted: Some(Wanted::Read), ..TextOrder::new(group("north"), "Hello") })
        .await
        .unwrap();
    let file = desk.send_file(FileOrder::new(group("north"), scene.file("a.txt", 5))).await.unwrap();
    desk.until_report(&text, "e1", Status::Read).await;
    desk.until_report(&file, "e1", Status::Downloaded).await;
    let by_media = desk.send_file(scene.order(group("north"), 5, Via::Media)).await.unwrap();
    desk.until_report(&by_media, "e1", Status::Downloaded).await;
    desk.send(TextOrder::new(group("nowhere"), "Refused")).await.unwrap_err();
    let alert = desk.desk.raise_alert(&group_id("north"), None);
    desk.until_alert("desk", true).await;
    desk.desk.cancel_alarm(alert).await.unwrap();
    desk.desk.close().await;

    let mut kinds = BTreeSet::new();
    for sip in seen.lock().unwrap().iter() {
        let read = SipMessage::try_from(sip.octets.as_slice())
            .unwrap_or_else(|error| panic!("{error}: {}", sip.start_line));
        assert_eq!(read.body(), &sip.content);
        assert!(
            read.via_header().unwrap().typed().unwrap().branch().unwrap().to_string().starts_with("z9hG4bK")
        );
        assert!(read.from_header().unwrap().typed().unwrap().tag().is_some());
        assert_eq!(
            read.to_header().unwrap().typed().unwrap().tag().is_some(),
            !matches!(sip.method(), Some(it) if !["NOTIFY", "ACK", "BYE"].contains(&it))
        );
        kinds.insert(format!(
            "{} {}",
            read.cseq_header().unwrap().typed().unwrap().method,
            sip.status().unwrap_or_default()
        ));
    }
    kinds.retain(|kind| !kind.starts_with("OPTIONS"));
    let expected = "ACK 0, BYE 0, BYE 200, INVITE 0, INVITE 100, INVITE 200, \
                    MESSAGE 0, MESSAGE 200, MESSAGE 202, MESSAGE 404, NOTIFY 0, NOTIFY 200, PUBLISH 0, PUBLISH 200, \
                    REGISTER 0, REGISTER 200, SUBSCRIBE 0, SUBSCRIBE 200";
    assert_eq!(Vec::from_iter(kinds).join(", "), expected);
}
