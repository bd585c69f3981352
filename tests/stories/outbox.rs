//! The outbox, the downloads and the owed reports where they meet a busy party, a stuck disk or a second user.

use std::collections::HashSet;

use mcdata_desk::{Decision, Event, ItemState, Status, TextOrder, Via, Wanted};
use mcdata_store::{KeptDraft, Page};
use mcdata_wire::{
    Body, MessageId,
    binary::{DispositionRequest, Elements, FileDisposition, Message, Signalling},
};
use rusqlite::Connection;

use crate::rig::{
    bodies::{from, signalling, text_with},
    operator::Operator,
    scene::{Scene, group, group_id, unit, user},
    scripted_server::{ScriptedServer, Sip, message},
};

const BUSY: &str = "503 Service Unavailable\r\nRetry-After: 120";

fn is_for(request: &Sip, name: &str) -> bool {
    request.body().resource_list == Some(vec![user(name)])
}

#[tokio::test]
async fn a_text_waits_only_behind_those_to_its_own_party() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    for to in [group("north"), group("north"), unit("e2")] {
        desk.desk.send_text(TextOrder::new(to, "Report")).await.unwrap();
    }

    for _ in 0..2 {
        let request = server.next_message().await;
        server.answer(&request, if is_for(&request, "e2") { "202 Accepted" } else { BUSY }).await;
    }

    desk.wait_for(|event| matches!(event, Event::Sent { .. }).then_some(())).await;
    let outbox = desk.desk.outbox().await.unwrap();
    assert_eq!(outbox.iter().map(|it| it.party.group()).collect::<Vec<_>>(), [Some(&group_id("north")); 2]);
    assert_eq!(outbox.iter().map(|it| it.tries).collect::<Vec<_>>(), [1, 0]);
}

#[tokio::test]
async fn a_long_text_that_rings_can_be_cancelled() {
    let (mut server, desk) =
        ScriptedServer::with_console_whose(|it| it.limits.signalling_size = Some(10)).await;
    let text = desk.desk.send_text(TextOrder::new(unit("e1"), "x".repeat(500))).await.unwrap();
    let invite = server.until_request("INVITE").await;
    server.answer(&invite, "180 Ringing").await;

    desk.desk.cancel(text.key).await.unwrap();

    server.until_request("CANCEL").await;
    assert_eq!(desk.desk.item(text.key).await.unwrap().state, ItemState::Cancelled);
}

#[tokio::test]
async fn reports_that_are_refused_or_unanswered_hold_up_none_to_another_sender() {
    for answer in [Some(BUSY), None] {
        let (mut server, _desk) = ScriptedServer::with_console().await;
        let wanting =
            || Elements { disposition_request: Some(DispositionRequest::Delivery), ..Elements::default() };
        for sender in ["e1"; 150].into_iter().chain(["e2"]) {
            server.write(&message(text_with(from(sender), wanting(), b"Here"))).await;
        }

        let mut tried = HashSet::new();
        loop {
            let report = server.next().await;
            if report.method() != Some("MESSAGE") {
                continue;
            } else if is_for(&report, "e2") {
                break;
            }
            assert!(tried.insert(report.body().signalling), "one was tried twice first");
            if let Some(answer) = answer {
                server.answer(&report, answer).await;
            }
        }
    }
}

#[tokio::test]
async fn one_partys_stalled_files_hold_up_no_other_partys_and_none_that_needs_no_transfer() {
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "accept")]).await;
    let (mut desk, _e1) = (scene.console("desk").await, scene.console("e1").await);
    // Each rings until e1 answers, which it never does.
    for _ in 0..9 {
        desk.desk.send_file(scene.order(unit("e1"), 5000, Via::Media)).await.unwrap();
    }

    desk.send_file(scene.order(unit("e2"), 5000, Via::Http)).await.unwrap();
    desk.send_file(scene.order(unit("e1"), 100, Via::Signalling)).await.unwrap();

    let outbox = desk.desk.outbox().await.unwrap();
    assert_eq!((outbox.len(), outbox.iter().filter(|it| it.state == ItemState::Waiting).count()), (9, 1));
}

#[tokio::test]
async fn what_a_locked_database_holds_up_goes_on_by_itself_and_is_sent_once() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let mut texts = Vec::new();
    for words in ["One", "Two"] {
        texts.push(desk.desk.send_text(TextOrder::new(group("north"), words)).await.unwrap());
    }
    let first = server.next_message().await;
    let other_program = Connection::open(desk.folder.join("mcdata.db")).unwrap();
    other_program.execute_batch("BEGIN IMMEDIATE").unwrap();

    server.answer(&first, "202 Accepted").await;
    server.during(desk.until_notice("alerts-only")).await;
    drop(other_program);

    let second = server.next_message().await;
    assert!(second.body().payload.unwrap().ends_with(b"Two"));
    server.answer(&second, "202 Accepted").await;
    for text in texts {
        desk.until(Event::Sent { id: text.id }).await;
    }
}

#[tokio::test]
async fn each_later_offer_of_a_file_that_is_saved_gets_one_report_and_no_second_copy() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let hash = "hash:sha-1:9A:DD:BF:54:41:19:EF:A4:A6:42:23:B6:49:75:0A:51:0F:0D:46:3F";
    let first = signalling(Elements {
        mandatory_download: true,
        report_completion: true,
        metadata: Some(format!("file-selector:name:\"plan.txt\" size:5 {hash}")),
        ..Elements::default()
    });

    for id in [(); 4].map(|()| MessageId::random()) {
        let signalling = vec![Message::FdSignalling(Signalling { id, ..first.clone() }).encode().unwrap()];
        let offer = Body { info: from("e1"), signalling, file: Some(b"xxxxx".into()), ..Body::default() };
        server.write(&message(offer)).await;
        loop {
            let report = server.until_request("MESSAGE").await;
            server.answer(&report, "200 OK").await;
            let Ok(Message::FdNotification(it)) = Message::decode(&report.body().signalling[0]) else {
                continue;
            };
            assert_eq!(it.about.id, id);
            if it.kind == FileDisposition::Completed {
                break;
            }
        }
    }

    desk.next_download().await.unwrap();
    assert_eq!(std::fs::read_dir(desk.folder.join("files")).unwrap().count(), 1);
}

#[tokio::test]
async fn a_protected_payload_for_a_program_is_refused_and_never_reported() {
    let (mut server, _desk) = ScriptedServer::with_console().await;
    let application = mcdata_client::application::named("avl");
    let data = Elements { protected_payload: Some(vec![7; 200]), ..Elements::default() };
    let body = Body {
        info: from("e1"),
        signalling: vec![
            Message::SdsSignalling(signalling(Elements { application, ..Elements::default() }))
                .encode()
                .unwrap(),
        ],
        payload: Some(Message::Data(data).encode().unwrap()),
        ..Body::default()
    };

    assert_eq!(server.deliver(body).await, 488);
}

#[tokio::test]
async fn users_who_share_a_folder_each_get_read_and_report_their_own_copy_and_keep_their_own_drafts() {
    let scene = Scene::with_units(&[("e1", "real"), ("relief", "real")]).await;
    let (mut e1, folder) = (scene.console("e1").await, scene.data_dir("shared"));
    scene.sign_in(&scene.profile("relief")).await;
    let mut desk = Operator::open(&folder, scene.profile("desk")).await;
    desk.until_ready().await;
    let text = e1.write(group("north"), "Evacuate", Wanted::Read).await;
    let file = e1.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    let (theirs, _) = (desk.next_arrival().await, desk.next_arrival().await);
    desk.say(unit("relief"), "The bridge is closed").await;
    desk.desk.close().await;
    let store = mcdata_store::Store::open(&folder).unwrap();
    let draft = KeptDraft { text: "Half a thought".into(), ..KeptDraft::default() };
    store.write(move |db| db.keep_draft(&user("desk"), &draft)).await.unwrap();

    let mut relief = Operator::open(&folder, scene.profile("relief")).await;
    let mut keys = vec![theirs.key];
    for _ in 0..3 {
        let item = relief.next_arrival().await;
        keys.push(item.key);
        if item.file.is_some() {
            relief.desk.answer_offer(item.key, Decision::Accept).await.unwrap();
        }
    }
    relief.desk.mark_read(keys).await.unwrap();

    e1.until_report(&text, "relief", Status::Read).await;
    e1.until_report(&file, "relief", Status::Downloaded).await;
    assert!(relief.desk.item(theirs.key).await.unwrap().unread);
    let seen = relief.stored(|db| {
        let [desk, relief] = ["desk", "relief"].map(user);
        let shown = db.items(Some(&relief), &group("north"), None, Page::new(None, None))?.len();
        let unread: u32 = db.parties(Some(&relief))?.iter().map(|it| it.unread).sum();
        Ok((shown, unread, [desk, relief].map(|it| db.drafts(Some(&it)).unwrap().len())))
    });
    assert_eq!(seen.await, (2, 0, [1, 0]));
}
