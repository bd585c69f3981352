//! Every procedure passes the gate, by every route. Only the gate knows that a group demands protection, and only it
//! can tell ciphertext, so each refusal here is its own. No desk stands before the client that sends.

use std::sync::Arc;

use bytes::Bytes;
use chrono::{DateTime, Utc};
use futures_util::stream;
use mcdata_client::{
    Client, Expected, MessageHeader, Meter, PriorityAndAlias, RawRequest, SavedState, SealError, SendError,
    Target, TransferError,
    file_http::{File, Source},
    rights::{Right, Towards},
};
use mcdata_desk::{Code, ConversationId, FileOrder, ItemState, MessageId, Profile, Status, Via};
use mcdata_gate::hop;
use mcdata_steering::BroadcastOrder;
use mcdata_wire::{
    Metadata, Service,
    binary::{DispositionRequest, Elements, Payload, off_network::Datagram},
    sdp::{Direction, Terms},
    xml::{Indicators, RequestType},
};
use tokio::net::UdpSocket;

use crate::{
    off_network::{address_of, off_network},
    rig::{
        bodies::{seal, signalling, text_with},
        scene::{Scene, eventually, group, group_id, user},
    },
    strict_invites::Raw,
};

async fn client(scene: &Scene, profile: Profile, last_known: Option<Profile>) -> Arc<Client> {
    let secrets = scene.secrets.for_folder(&scene.data_dir("desk"));
    let (client, mut inbox) =
        Client::start(profile, SavedState { secrets, last_known, ..SavedState::default() });
    tokio::spawn(async move { while inbox.events.recv().await.is_some() {} });
    client.until_up().await;
    client
}

fn header() -> MessageHeader {
    MessageHeader::new(ConversationId::random(), None)
}

fn file(source: Source) -> File {
    let metadata = Metadata { name: Some("plan".into()), size: Some(6), ..Metadata::default() };
    File { source, metadata, mandatory: true, report_completion: false }
}

#[track_caller]
fn assert_denied<T>(sent: Result<T, SendError>) {
    let error = sent.err();
    assert!(matches!(error, Some(SendError::Denied((Code::ProtectionDemanded, _)))), "{error:?}");
}

async fn assert_no_text_leaves(desk: &Client, to: &Target) {
    for payload in [Payload::text("Secret"), Payload::text(&"Secret".repeat(5000)), Payload::status(1)] {
        assert_denied(
            desk.texts.send(to, &header(), payload, Elements::default(), &Default::default()).await,
        );
    }
}

#[tokio::test]
async fn no_procedure_sends_in_clear_by_any_route_once_a_group_demands_protection() {
    let scene = Scene::with_rules(&[("e1", "accept")], "[access]\nsign_in = true\n").await;
    scene.sign_in(&scene.profile("desk")).await;
    let desk = client(&scene, scene.profile("desk"), None).await;
    let north = group_id("north");
    let all = Target::Group(north.clone());
    let path = scene.file("plan", 6);
    let meter = Meter::default();

    // These are made, or open, when the demand comes.
    let (mut clear, to_one) = (seal(&desk, &all, 6).await, seal(&desk, &Target::User(user("e1")), 6).await);
    desk.sessions.start(&all, &PriorityAndAlias::default()).await.unwrap();
    let live = desk.live_files.invite(&all, &header(), (&file(Source::Media), &clear), || {}).await.unwrap();
    scene.edit("groups/north.xml", "protect-media>false", "protect-media>true");
    eventually("the demand is known", || {
        desk.profile().denial(Right::Text, Towards::Group(&north)).is_some()
    })
    .await;
    assert_eq!(desk.communications.sessions().len(), 1);
    assert_no_text_leaves(&desk, &all).await;
    assert_denied(live.send(stream::iter([Ok(Bytes::from("Secret"))]), &meter).await);
    desk.sessions.end(&all).await;

    let one = Target::Member(north.clone(), user("e1"));
    for to in [all.clone(), Target::Members(north.clone(), vec![user("e1")]), one.clone()] {
        assert_no_text_leaves(&desk, &to).await;
        assert_denied(desk.sessions.start(&to, &PriorityAndAlias::default()).await);
        assert_denied(desk.live_files.invite(&to, &header(), (&file(Source::Media), &clear), || {}).await);
        for source in [Source::Url("http://mc.example/plan".into()), Source::Inline(b"Secret".into())] {
            assert_denied(desk.files.offer(&to, &header(), &file(source), &clear).await);
        }
        let payload = Some(b"Secret".into());
        let raw = RawRequest { service: Service::ShortData, target: Some(to), signalling: None, payload };
        assert_denied(raw.send(&desk).await);
    }
    let uploaded = desk.files.upload(&mut clear, &path, &meter).await;
    assert!(matches!(
        uploaded,
        Err(TransferError::Unsealable(SealError::Denied(Code::ProtectionDemanded, _)))
    ));
    desk.alerts.raise(&north, None, None).await.expect("an alert has no content");

    let mut known = Profile::clone(&desk.profile());
    known.is_off_network = true;
    let desk = client(&scene, known.clone(), Some(known)).await;
    for to in [&all, &one] {
        assert_no_text_leaves(&desk, to).await;
        assert_denied(desk.files.offer(to, &header(), &file(Source::Direct), &clear).await);
    }
    let mut profile = scene.profile("e1");
    profile.is_off_network = true;
    let e1 = client(&scene, profile, None).await;
    eventually("the desk is nearby", || !e1.direct.nearby().is_empty()).await;
    for seal in [to_one, clear] {
        let group = seal.group().cloned();
        let id = MessageId::random();
        desk.files.share(id, seal, path.clone(), DateTime::<Utc>::MAX_UTC);
        let expected = Expected { size: Some(6), hash: None, limit: 6 };
        let pulled = e1.files.pull((&user("desk"), id), &scene.data_dir("pulled"), expected, &meter).await;
        assert_eq!(pulled.is_ok(), group.is_none(), "{pulled:?}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn an_encrypted_file_is_neither_saved_nor_reported_as_downloaded_by_any_route() {
    let container = [&[0x42][..], &[0; 10], &[1], &[7; 20], &[0x78, 0, 200], &[9; 200]].concat();
    let routes = [
        (Via::Signalling, "off"),
        (Via::Http, "off"),
        (Via::Media, "off"),
        (Via::Http, "flute"),
        (Via::Media, "mb2"),
        (Via::Direct, "off"),
    ];
    for (via, method) in routes {
        let rules = format!("[broadcast]\nmethod = '{method}'\nmin_listeners = 1");
        let scene = Scene::with_rules(&[("e1", "real")], &rules).await;
        let (mut desk, mut e1) = match via {
            Via::Direct => (off_network(&scene, "desk", "").await, off_network(&scene, "e1", "").await),
            _ => (scene.console("desk").await, scene.console("e1").await),
        };
        if method != "off" {
            scene.until_listeners(2).await;
        }
        let order = FileOrder { mandatory: true, ..scene.order(group("north"), 1, via) };
        std::fs::write(&order.path, container.repeat(3)).unwrap();
        let sent = desk.desk.send_file(order).await.unwrap();

        let offer = e1.next_arrival().await;
        let failed = e1.until_state(offer.key, ItemState::Failed).await;
        assert_eq!(failed.problem.unwrap().code, Code::FileEncrypted, "{via:?} {method}");
        desk.until_report(&sent, "e1", Status::Accepted).await;
        assert_eq!(failed.file.unwrap().path, None);
        assert_eq!(scene.broadcast(BroadcastOrder::Show).await.broadcast_octets > 0, method != "off");
        e1.desk.close().await;
        assert_eq!(desk.desk.recipients(sent.key).await.unwrap()[0].status, Status::Accepted);
    }
}

#[tokio::test]
async fn an_encrypted_text_is_shown_as_such_and_asks_for_no_report_by_any_route() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nsignalling_size = 1000").await;
    let mut desk = scene.console("desk").await;
    let e1 = Raw::signed_in(&scene, "e1").await;
    let asking = Elements {
        sender: Some(user("e1")),
        disposition_request: Some(DispositionRequest::Delivery),
        ..Elements::default()
    };
    let mut shown = Vec::new();
    // The lab passes these on by MESSAGE, by an INVITE of their own, and in the session.
    for (kind, direction, size) in [
        (RequestType::GroupSds, Direction::SendOnly, 10),
        (RequestType::GroupSds, Direction::SendOnly, 5000),
        (RequestType::GroupSession, Direction::Both, 10),
    ] {
        let invite = e1.to_north(kind, Indicators::default());
        let (call, _) =
            e1.invite(Service::ShortData, invite, Terms::new(Service::ShortData, direction)).await.unwrap();
        let mut text = text_with(None, asking.clone(), &vec![7; size]);
        text.payload.as_mut().unwrap()[0] |= 0x40;
        call.sender.message(hop::seal(text)).await.unwrap();
        shown.push(desk.next_arrival().await);
    }
    desk.desk.close().await;

    let mut desk = off_network(&scene, "desk", "").await;
    let hidden = Elements { recipient: Some(user("desk")), protected_payload: Some(vec![7; 60]), ..asking };
    let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
    socket.send_to(&Datagram::Text(signalling(hidden)).encode().unwrap(), address_of(&desk)).await.unwrap();
    shown.push(desk.next_arrival().await);
    for item in shown {
        assert!(
            item.text.as_ref().unwrap().starts_with("[Encrypted content") && item.wanted.is_none(),
            "{item:?}"
        );
    }
}
