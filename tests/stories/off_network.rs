//! Desks with no server, on loopback.

use std::{net::SocketAddr, sync::Arc, time::Duration};

use mcdata_desk::{
    Code, Console, Decision, Event, FileOrder, ItemState, Priority, Profile, Secrets, Status, TextOrder, Via,
    Wanted,
};
use mcdata_lab::Lab;
use mcdata_steering::Action;
use mcdata_wire::{
    MessageId,
    binary::{
        DispositionRequest, Elements, Notification, Payload, ShortDataDisposition,
        off_network::{Datagram, Transfer},
    },
};
use serde_json::json;
use tokio::{net::UdpSocket, time::timeout};

use crate::rig::{
    bodies::signalling,
    operator::{Operator, PATIENCE},
    scene::{Scene, group, group_id, unit, user},
};

const REAL: [(&str, &str); 3] = [("e1", "real"), ("e2", "real"), ("e3", "real")];

/// `keys` are those of the profile's `[off_network]`.
pub(crate) async fn off_network(scene: &Scene, name: &str, keys: &str) -> Operator {
    let text = format!("{}\n[off_network]\n{keys}", scene.profile(name).to_toml().unwrap());
    let mut profile = Profile::parse(text.as_bytes()).unwrap();
    profile.is_off_network = true;
    scene.console_with(profile).await
}

pub(crate) fn address_of(operator: &Operator) -> SocketAddr {
    operator.desk.view().off_network.unwrap().address.unwrap()
}

/// Another vendor's client, or a stranger.
struct Stranger(UdpSocket);

impl Stranger {
    async fn near(operator: &Operator) -> Self {
        let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
        socket.connect(address_of(operator)).await.unwrap();
        Self(socket)
    }

    async fn say(&self, datagram: &Datagram) {
        self.0.send(&datagram.encode().unwrap()).await.unwrap();
    }

    async fn next(&self) -> Datagram {
        let mut buffer = [0; 2048];
        let length = timeout(PATIENCE, self.0.recv(&mut buffer)).await.unwrap().unwrap();
        Datagram::decode(&buffer[..length]).unwrap()
    }
}

fn text_to(recipient: &str, words: &str) -> Elements {
    Elements {
        sender: Some(user("e1")),
        recipient: Some(user(recipient)),
        payloads: vec![Payload::text(words)],
        ..Elements::default()
    }
}

#[tokio::test]
async fn a_text_is_kept_once_and_each_notification_is_sent_five_times() {
    let scene = Scene::with_units(&REAL).await;
    let mut desk = off_network(&scene, "desk", "").await;
    let e1 = Stranger::near(&desk).await;
    let text = Datagram::Text(signalling(Elements {
        disposition_request: Some(DispositionRequest::DeliveryAndRead),
        ..text_to("desk", "Hello")
    }));
    let whole = text.encode().unwrap();
    for stray in [&[][..], &[0x15], &[0x01, 0x07], &whole[1..], &whole[..whole.len() - 1], &[0xF0; 300]] {
        e1.0.send(stray).await.unwrap();
    }
    e1.say(&Datagram::Text(signalling(text_to("e2", "For another")))).await;
    e1.say(&Datagram::Text(signalling(Elements {
        group: Some(group_id("south")),
        ..text_to("desk", "For another group")
    })))
    .await;
    for _ in 0..5 {
        e1.say(&text).await;
    }
    let item = desk.next_arrival().await;
    assert!(item.off_network && item.text.as_deref() == Some("Hello"));

    for kind in [ShortDataDisposition::Delivered, ShortDataDisposition::Read] {
        for _ in 0..5 {
            assert!(
                matches!(e1.next().await, Datagram::TextReport(it) if (it.kind, it.about.id) == (kind, item.id))
            );
        }
        desk.desk.mark_read(vec![item.key]).await.unwrap();
    }
    assert_eq!(desk.stored(|db| db.texts_after(None)).await.len(), 1);

    let answer = desk.say(unit("e1"), "Go ahead").await;
    for _ in 0..5 {
        assert!(
            matches!(e1.next().await, Datagram::Text(it) if it.id == answer.id && it.elements.recipient == Some(user("e1")))
        );
    }
    assert!(timeout(Duration::from_millis(200), e1.next()).await.is_err());
}

#[tokio::test(flavor = "multi_thread")]
async fn a_group_gets_a_text_and_a_file_though_a_third_of_all_datagrams_are_lost() {
    let mut scene = Scene::with_units(&REAL).await;
    scene.set("e3", "[receiving]\nblocked_types = ['.bin']");
    let lossy = "simulated_loss = 0.33\ncfs1 = 20\ncfs2 = 20\ntfs1 = 5\ntfs2 = 5";
    let (mut desk, mut e1) =
        (off_network(&scene, "desk", lossy).await, off_network(&scene, "e1", lossy).await);
    let (mut e2, _e3) = (off_network(&scene, "e2", lossy).await, off_network(&scene, "e3", lossy).await);
    scene.stop_lab().await;

    let text = desk.write(group("north"), "The network is down", Wanted::Delivery).await;
    for name in ["e1", "e2", "e3"] {
        desk.until_report(&text, name, Status::Delivered).await;
    }
    assert_eq!([e1.next_arrival().await.id, e2.next_arrival().await.id], [text.id; 2]);

    let order = FileOrder::new(group("north"), scene.file("plan.bin", 300_001));
    let plan = desk.send_file(order.clone()).await.unwrap();
    e1.accept_next().await;
    assert_eq!(e1.next_copy_of(&order.path).await, (Via::Direct, None));
    let ignored = e2.next_arrival().await;
    desk.until_report(&plan, "e1", Status::Downloaded).await;
    desk.until_report(&plan, "e3", Status::Rejected).await;
    desk.assert_statuses(
        &plan,
        &[("e3", Status::Rejected), ("e2", Status::NoReport), ("e1", Status::Downloaded)],
    )
    .await;
    e2.desk.answer_offer(ignored.key, Decision::Reject).await.unwrap();
    desk.until_report(&plan, "e2", Status::Rejected).await;
    assert!(desk.history().await.iter().all(|row| row.via == Some(Via::Direct)));
}

#[tokio::test(flavor = "multi_thread")]
async fn users_are_listed_while_they_are_nearby_and_only_then_can_be_written_to() {
    let scene = Scene::with_units(&REAL).await;
    let (mut desk, mut e1) = (off_network(&scene, "desk", "").await, off_network(&scene, "e1", "").await);
    let nearby = desk.until_it(|desk| desk.view().off_network?.nearby.pop()).await;
    assert_eq!((nearby.user, nearby.address), (user("e1"), address_of(&e1)));
    let order = FileOrder { mandatory: true, ..FileOrder::new(unit("e1"), scene.file("empty.bin", 0)) };
    desk.send_file(order.clone()).await.unwrap();
    e1.next_copy_of(&order.path).await;

    e1.desk.close().await;
    desk.until(Event::Nearby { user: user("e1"), name: None, present: false }).await;
    assert_eq!(
        desk.send(TextOrder::new(unit("e1"), "Still there?")).await.unwrap_err().code,
        Code::NotNearby
    );
}

#[tokio::test]
async fn texts_for_a_user_who_is_out_of_reach_hold_up_none_for_one_who_is_near() {
    let scene = Scene::with_units(&REAL).await;
    let (mut desk, mut e1) = (off_network(&scene, "desk", "").await, off_network(&scene, "e1", "").await);
    desk.until_it(|desk| desk.view().off_network?.nearby.pop()).await;
    // Each of these waits in its turn for the user to be found.
    let mut last = desk.write(unit("e2"), "Anyone?", Wanted::Delivery).await;
    for _ in 0..20 {
        last = desk.write(unit("e2"), "Anyone?", Wanted::Delivery).await;
    }

    let near = desk.write(unit("e1"), "Report", Wanted::Delivery).await;

    assert_eq!(e1.next_arrival().await.id, near.id);
    desk.until_report(&near, "e1", Status::Delivered).await;
    assert_eq!(desk.desk.item(last.key).await.unwrap().state, ItemState::Waiting);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_file_can_be_pulled_after_its_sender_restarts_and_not_after_a_recall() {
    let scene = Scene::with_units(&REAL).await;
    let (mut desk, mut e1, mut e2) = (
        off_network(&scene, "desk", "").await,
        off_network(&scene, "e1", "").await,
        off_network(&scene, "e2", "").await,
    );
    let order = FileOrder::new(group("north"), scene.file("plan.bin", 5000));
    let plan = desk.send_file(order.clone()).await.unwrap();
    desk.desk.close().await;
    let desk = off_network(&scene, "desk", "").await;
    e1.accept_next().await;
    e1.next_copy_of(&order.path).await;

    desk.desk.release(plan.key, false, None).await.unwrap();
    e2.accept_next().await;
    assert!(e2.next_download().await.unwrap_err().contains("no longer offers"));
    e2.until_no_partial_file().await;
}

#[tokio::test]
async fn a_file_is_sent_only_to_an_address_that_has_shown_that_it_asked() {
    let scene = Scene::with_units(&REAL).await;
    let mut desk = off_network(&scene, "desk", "").await;
    let plan = desk.send_file(FileOrder::new(group("north"), scene.file("plan.bin", 5000))).await.unwrap();
    let (first, second) = (Stranger::near(&desk).await, Stranger::near(&desk).await);
    let ask = async |who: &Stranger, id, ticket| {
        who.say(&Datagram::Transfer(
            id,
            Transfer::Want { ticket, ranges: vec![3..5, std::ops::Range { start: 9, end: 7 }] },
        ))
        .await;
        let Datagram::Transfer(_, answer) = who.next().await else { panic!("no answer") };
        answer
    };
    let Transfer::Ticket(ticket) = ask(&first, plan.id, 0).await else { panic!("no ticket") };
    assert!(matches!(ask(&second, plan.id, ticket).await, Transfer::Ticket(other) if other != ticket));
    assert_eq!(ask(&first, plan.id, ticket).await, Transfer::Piece { offset: 3, octets: vec![3, 4] });
    assert_eq!(ask(&first, MessageId::random(), ticket).await, Transfer::Gone);
}

#[tokio::test]
async fn nothing_crosses_from_one_mode_to_the_other_unasked() {
    let mut scene = Scene::with_units(&[("e1", "real"), ("e2", "offline")]).await;
    let mut desk = scene.console("desk").await;
    let vouched = desk
        .send(TextOrder { wanted: Some(Wanted::Delivery), ..TextOrder::new(unit("e2"), "By the server") })
        .await
        .unwrap();
    scene.stop_lab().await;
    desk.until_down().await;
    let waiting = desk.write(unit("e1"), "For the server", Wanted::Delivery).await;
    desk.desk.close().await;
    scene.start_lab().await;

    let (mut desk, mut e1) = (off_network(&scene, "desk", "").await, off_network(&scene, "e1", "").await);
    assert_eq!(desk.desk.item(waiting.key).await.unwrap().state, ItemState::Held);
    let mut about = signalling(Elements { sender: Some(user("e2")), ..Elements::default() });
    about.id = vouched.id;
    Stranger::near(&desk)
        .await
        .say(&Datagram::TextReport(Notification { kind: ShortDataDisposition::Read, about }))
        .await;
    desk.desk.retry(waiting.key).await.unwrap();
    assert!(e1.next_arrival().await.off_network);
    desk.until_report(&waiting, "e1", Status::Delivered).await;
    desk.assert_statuses(&vouched, &[("e2", Status::NoReport)]).await;
}

#[tokio::test]
async fn without_multicast_a_group_is_reached_by_unicast() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let mut e1 = off_network(&scene, "e1", "address = '::1'").await;
    let peer = format!(
        "address = '::1'\npeer = [{{ id = 'e1@mc.example', address = '::1', port = {} }}]",
        address_of(&e1).port()
    );
    let mut desk = off_network(&scene, "desk", &peer).await;
    assert!(desk.until_notice("no-multicast").await.contains("unicast"));
    let text = desk.write(group("north"), "By unicast", Wanted::Delivery).await;
    assert_eq!(e1.next_arrival().await.party, group("north"));
    desk.until_report(&text, "e1", Status::Delivered).await;
}

#[tokio::test]
async fn a_port_that_is_taken_is_named_and_used_once_it_is_free() {
    let (scene, taken) = (Scene::with_units(&[]).await, UdpSocket::bind("127.0.0.1:0").await.unwrap());
    let mut profile = scene.profile("desk");
    (profile.is_off_network, profile.off_network.port) = (true, Some(taken.local_addr().unwrap().port()));
    let mut desk = scene.open(profile).await;
    assert!(desk.until_down_with("cannot-listen").await.contains(&taken.local_addr().unwrap().to_string()));
    drop(taken);
    desk.until_ready().await;
}

#[tokio::test(flavor = "multi_thread")]
async fn the_console_changes_its_mode_and_refuses_what_needs_a_server() {
    let folder = tempfile::tempdir().unwrap();
    let console = Arc::new(Console::new(folder.path(), Secrets::default(), Lab::built_in));
    let order = async |command| {
        console.execute(serde_json::from_value(command).unwrap()).await.map(drop).map_err(|it| it.code)
    };
    let mut events = console.subscribe();
    console.networks.open_lab(false).await.unwrap();
    order(json!({ "command": "set-off-network", "on": true })).await.unwrap();
    let north = json!({ "kind": "group", "id": "sip:north@lab.example" });
    for command in [
        json!({ "command": "locate", "parties": [north] }),
        json!({ "command": "send-text", "to": north, "text": "Help", "priority": Priority::Emergency }),
        json!({ "command": "start-session", "party": north }),
    ] {
        assert_eq!(order(command).await, Err(Code::OffNetwork));
    }
    let photo = Action::SendDirect { group: None, text: None };
    order(json!({ "command": "steer", "user": "sip:engine4@lab.example", "action": photo })).await.unwrap();
    let offered =
        async { while !matches!(events.next().await, Some(Event::FileOffer { off_network: true, .. })) {} };
    timeout(PATIENCE, offered).await.unwrap();

    order(json!({ "command": "set-off-network", "on": false })).await.unwrap();
    assert!(console.session().desk.unwrap().off_network.is_none());
    order(json!({ "command": "raise-alert", "group": north["id"] })).await.unwrap();
    console.close().await;
}
