//! Transmission and reception control: congestion, storage for the absent, and policy at both ends.

use chrono::Utc;
use mcdata_desk::{
    Decision, Event, FileOrder, HoldupKind, ItemState, Priority, Status::*, TextOrder, Via, Wanted,
};
use mcdata_steering::{Action, Congestion};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt, copy_bidirectional},
    net::{TcpListener, TcpStream},
};

use crate::rig::{
    operator::Operator,
    scene::{Scene, group, group_id, unit, user},
};

#[tokio::test]
async fn an_upload_waits_for_a_file_server_that_is_busy() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let (mut profile, front) = (scene.profile("desk"), TcpListener::bind("127.0.0.1:0").await.unwrap());
    let url = profile.content_url.as_mut().unwrap();
    let lab = url.authority().to_owned();
    url.set_port(Some(front.local_addr().unwrap().port())).unwrap();
    tokio::spawn(async move {
        for refusal in ["503 Busy\r\nRetry-After: 1", "502 Bad Gateway"] {
            let (mut stream, mut request) = (front.accept().await.unwrap().0, Vec::new());
            while !request.ends_with(b"--\r\n") {
                request.push(stream.read_u8().await.unwrap());
            }
            stream
                .write_all(format!("HTTP/1.1 {refusal}\r\nContent-Length: 0\r\n\r\n").as_bytes())
                .await
                .unwrap();
        }
        let mut stream = front.accept().await.unwrap().0;
        copy_bidirectional(&mut stream, &mut TcpStream::connect(lab).await.unwrap()).await
    });
    let mut desk = scene.console_with(profile).await;

    let file = desk.desk.send_file(scene.order(unit("e1"), 500, Via::Http)).await.unwrap();

    assert_eq!(desk.until_holdup(&file).await, HoldupKind::Busy);
    desk.until_report(&file, "e1", Downloaded).await;
}

#[tokio::test]
async fn a_rejected_or_withheld_request_says_which_and_is_sent_again_no_sooner_than_asked() {
    let scene = Scene::with_rules(&[("e1", "accept")], "[congestion]\nretry_seconds = 3").await;
    let mut desk = scene.console("desk").await;
    for (answer, kind, via) in [
        (Congestion::Reject, HoldupKind::Busy, Via::Media),
        (Congestion::Withhold, HoldupKind::Withheld, Via::Http),
    ] {
        scene.steer("desk", Action::Congest { answer: Some(answer) }).await;
        let start = Utc::now();
        let plan = desk.desk.send_file(scene.order(unit("e1"), 100, via)).await.unwrap();
        assert_eq!(desk.until_holdup(&plan).await, kind);

        scene.steer("desk", Action::Congest { answer: None }).await;

        desk.outcome(plan.clone()).await.unwrap();
        let sent = desk.desk.item(plan.key).await.unwrap();
        assert!((sent.sent_at.unwrap() - start).num_milliseconds() >= 2990);
        assert_eq!(sent.holdup, None);
    }
}

#[tokio::test]
async fn a_wait_that_would_make_an_order_stale_is_a_refusal_but_an_emergency_meets_no_congestion() {
    let scene = Scene::with_rules(&[("e1", "accept")], "[congestion]\nretry_seconds = 600").await;
    let mut desk = scene.console("desk").await;
    scene.steer("desk", Action::Congest { answer: Some(Congestion::Withhold) }).await;

    assert_eq!(
        desk.send(TextOrder::new(unit("e1"), "Status?")).await.unwrap_err().code.as_str(),
        "permission-withheld"
    );
    desk.send(TextOrder { priority: Priority::Emergency, ..TextOrder::new(unit("e1"), "Get out") })
        .await
        .unwrap();
}

#[tokio::test]
async fn queued_files_start_by_requested_priority_once_there_is_room() {
    let scene = Scene::with_rules(&[("e1", "real")], "[congestion]\ntransmissions = 1").await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    let mut expected = vec![desk.send_file(scene.order(unit("e1"), 1, Via::Http)).await.unwrap()];
    for (requested, via) in [(1, Via::Http), (2, Via::Media), (3, Via::Signalling)] {
        let order = FileOrder { requested_priority: Some(requested), ..scene.order(unit("e1"), 100, via) };
        expected.insert(1, desk.desk.send_file(order).await.unwrap());
        assert_eq!(desk.until_holdup(&expected[1]).await, HoldupKind::Queued);
    }

    for plan in expected {
        assert_eq!(field.accept_next().await.id, plan.id);
        desk.until_report(&plan, "e1", Downloaded).await;
        assert_eq!(desk.desk.item(plan.key).await.unwrap().holdup, None);
    }
}

#[tokio::test]
async fn a_queued_file_that_is_cancelled_or_recalled_reaches_nobody() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    scene.steer("desk", Action::Congest { answer: Some(Congestion::Queue) }).await;
    let (by_http, by_media) =
        (scene.order(unit("e1"), 100, Via::Http), scene.order(unit("e1"), 100, Via::Media));
    let (by_http, by_media) =
        (desk.send_file(by_http).await.unwrap(), desk.desk.send_file(by_media).await.unwrap());
    desk.until_holdup(&by_media).await;

    desk.desk.cancel(by_media.key).await.unwrap();
    desk.desk.release(by_http.key, false, None).await.unwrap();
    let text = desk.say(unit("e1"), "Never mind.").await;
    assert_eq!(desk.until_holdup(&text).await, HoldupKind::Queued);
    scene.steer("desk", Action::Congest { answer: None }).await;

    assert_eq!(field.next_arrival().await.id, text.id);
    assert_eq!(field.desk.deferred_list().await.unwrap(), []);
}

#[tokio::test]
async fn an_emergency_file_takes_the_place_of_an_ordinary_one() {
    let scene =
        Scene::with_rules(&[("e1", "ignore"), ("e2", "accept")], "[congestion]\ntransmissions = 1").await;
    let mut desk = scene.console("desk").await;
    let ordinary = desk.send_file(scene.order(unit("e1"), 100, Via::Http)).await.unwrap();

    let urgent = FileOrder { priority: Priority::Emergency, ..scene.order(unit("e2"), 100, Via::Media) };
    let urgent = desk.send_file(urgent).await.unwrap();

    desk.until(Event::Released { id: ordinary.id, reason: Some("lack of capacity".into()), by: None }).await;
    desk.until_report(&urgent, "e2", Downloaded).await;
}

#[tokio::test]
async fn what_an_absent_unit_was_sent_comes_on_its_return_and_so_do_its_reports_to_an_absent_sender() {
    let scene =
        Scene::with_rules(&[("e1", "real"), ("e2", "accept")], "[limits]\nsignalling_size = 50").await;
    let mut desk = scene.console("desk").await;
    let text = desk
        .send(TextOrder { wanted: Some(Wanted::Delivery), ..TextOrder::new(unit("e1"), "Long. ".repeat(20)) })
        .await
        .unwrap();
    assert_eq!(desk.until_holdup(&text).await, HoldupKind::Stored);
    let plan = desk
        .send_file(FileOrder { mandatory: true, ..scene.order(group("north"), 100_000, Via::Media) })
        .await
        .unwrap();
    desk.desk.close().await;

    let mut field = scene.console("e1").await;
    assert_eq!([field.next_arrival().await.id, field.next_arrival().await.id], [text.id, plan.id]);
    field.next_download().await.unwrap();
    field.desk.close().await;

    let mut desk = scene.console("desk").await;
    desk.until_report(&text, "e1", Delivered).await;
    desk.until_report(&plan, "e1", Downloaded).await;
}

#[tokio::test]
async fn a_stored_emergency_does_not_set_a_state_that_has_ended() {
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "accept")]).await;
    let mut desk = scene.console("desk").await;
    desk.send(TextOrder { priority: Priority::Emergency, ..TextOrder::new(group("north"), "Evacuate") })
        .await
        .unwrap();
    desk.desk.end_group_state(&group_id("north"), Priority::Emergency).await.unwrap();

    let mut field = scene.console("e1").await;

    assert_eq!(field.next_arrival().await.priority, Priority::Emergency);
    assert_eq!(field.desk.emergencies().state_of(&group_id("north")), Priority::Normal);
}

#[tokio::test]
async fn past_the_time_limit_nothing_is_delivered_but_a_file_is_still_in_the_deferred_list() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nstore_seconds = 0").await;
    let mut desk = scene.console("desk").await;
    desk.say(unit("e1"), "Too late").await;
    let plan = desk.send_file(scene.order(unit("e1"), 100, Via::Signalling)).await.unwrap();

    let mut field = scene.console("e1").await;
    let listed = field.desk.deferred_list().await.unwrap();

    assert_eq!(
        listed.iter().map(|it| (it.id, it.sender.clone())).collect::<Vec<_>>(),
        [(plan.id, Some(user("desk")))]
    );
    assert_eq!(field.accept_next().await.id, plan.id);
    desk.until_report(&plan, "e1", Downloaded).await;
    assert_eq!(field.desk.deferred_list().await.unwrap(), []);
}

#[tokio::test]
async fn a_desk_that_has_lost_an_offer_hears_of_it_in_the_periodic_announcement() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nannounce_seconds = 1").await;
    let (mut desk, mut first) = (scene.console("desk").await, scene.console("e1").await);
    let plan = desk.send_file(scene.order(group("north"), 100, Via::Http)).await.unwrap();
    first.next_arrival().await;

    let mut second = Operator::open(&scene.data_dir("spare"), scene.profile("e1")).await;

    let offer = second.next_arrival().await;
    assert_eq!((offer.id, offer.party), (plan.id, group("north")));
}

#[tokio::test]
async fn the_labs_policy_goes_by_type_role_and_area() {
    let rules = "
        [[user]]
        id = 'near@mc.example'
        position = [48.86, 2.29]
        [[user]]
        id = 'far@mc.example'
        position = [48.96, 2.29]
        [[deny]]
        action = 'send'
        role = 'unit'
        types = ['video/*']
        [[deny]]
        action = 'receive'
        role = 'unit'
        types = ['.pdf']
        outside = { centre = [48.86, 2.29], kilometres = 11 }";
    let scene = Scene::with_rules(&[], rules).await;
    let (mut desk, mut near) = (scene.console("desk").await, scene.console("near").await);
    let order = |to, name, via| FileOrder { via: Some(via), ..FileOrder::new(unit(to), scene.file(name, 9)) };

    for via in [Via::Http, Via::Media, Via::Signalling] {
        assert_eq!(near.send_file(order("desk", "a.mp4", via)).await.unwrap_err().warning, Some(200));
        assert_eq!(desk.send_file(order("far", "a.pdf", via)).await.unwrap_err().warning, Some(230));
    }
    near.send_file(order("desk", "a.pdf", Via::Http)).await.unwrap();
    desk.send_file(order("far", "a.mp4", Via::Http)).await.unwrap();
    desk.send_file(order("near", "a.pdf", Via::Http)).await.unwrap();
}

#[tokio::test]
async fn the_receiving_policy_rejects_even_a_mandatory_file_and_fetches_a_small_one_unasked() {
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "real")]).await;
    scene.set("desk", "[receiving]\nmax_size = 1000\nblocked_types = ['video/*', '.EXE']\nblocked_senders = ['e2@mc.example']\nauto_accept_size = 10");
    let (mut desk, mut field, mut blocked) =
        (scene.console("desk").await, scene.console("e1").await, scene.console("e2").await);
    let order = |name, size, via| FileOrder {
        via: Some(via),
        mandatory: true,
        ..FileOrder::new(unit("desk"), scene.file(name, size))
    };

    for (name, size, via, why) in [
        ("a.txt", 1001, Via::Media, "over 1000"),
        ("a.mp4", 5, Via::Http, "video/*"),
        ("a.exe", 5, Via::Signalling, ".EXE"),
    ] {
        let sent = field.send_file(order(name, size, via)).await.unwrap();
        field.until_report(&sent, "desk", Rejected).await;
        assert_eq!(desk.next_arrival().await.state, ItemState::Rejected);
        assert!(desk.next_download().await.unwrap_err().contains(why));
    }
    blocked.send_file(order("a.txt", 5, Via::Http)).await.unwrap();
    assert!(desk.next_download().await.unwrap_err().contains("sip:e2@mc.example"));
    desk.next_arrival().await;

    field.send_file(FileOrder { mandatory: false, ..order("a.txt", 10, Via::Http) }).await.unwrap();
    desk.next_download().await.unwrap();
    desk.next_arrival().await;

    // An emergency's file is left to the dispatcher.
    blocked
        .send_file(FileOrder { priority: Priority::Emergency, ..order("a.txt", 5, Via::Http) })
        .await
        .unwrap();
    let offer = desk.next_arrival().await;
    assert_eq!((offer.state, offer.problem.unwrap().code.as_str()), (ItemState::Offered, "policy"));
    desk.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
    desk.next_download().await.unwrap();
}

#[tokio::test]
async fn the_lab_holds_the_media_plane_to_its_size_limits() {
    let rules = "[limits]\nfile_size = 100\ntext_size = 60\nsignalling_size = 50\nauto_receive_size = 10";
    let scene = Scene::with_rules(&[("e1", "ignore")], rules).await;
    let mut profile = scene.profile("desk");
    profile.limits = Default::default();
    let mut desk = scene.console_with(profile).await;

    for (to, via, size, warning) in [
        (unit("e1"), Via::Media, 101, 220),
        (group("north"), Via::Media, 101, 208),
        (unit("e1"), Via::Signalling, 51, 203),
    ] {
        assert_eq!(desk.send_file(scene.order(to, size, via)).await.unwrap_err().warning, Some(warning));
    }
    assert_eq!(desk.send(TextOrder::new(unit("e1"), "x".repeat(61))).await.unwrap_err().warning, Some(218));
    let small = desk.send_file(scene.order(unit("e1"), 10, Via::Media)).await.unwrap();
    desk.until_report(&small, "e1", Downloaded).await;

    desk.desk.close().await;
    let mut profile = scene.profile("desk");
    profile.limits.text_size = None;
    let by_media = scene.console_with(profile).await.send(TextOrder::new(unit("e1"), "x".repeat(61))).await;
    assert!(by_media.unwrap_err().message.contains("MSRP status 403"));
}
