//! Files by HTTP, and who has them.

use std::{fs, path::PathBuf};

use mcdata_desk::{Code, Decision, Event, FileOrder, ItemState, Party, Status::*, TextOrder, Via};

use crate::rig::scene::{Scene, group, unit, user};

fn by_http(to: Party, path: impl Into<PathBuf>) -> FileOrder {
    FileOrder { via: Some(Via::Http), ..FileOrder::new(to, path) }
}

#[tokio::test]
async fn the_dispatcher_sees_who_has_a_file_and_finds_the_same_after_a_restart() {
    let scene =
        Scene::with_units(&[("e1", "real"), ("e2", "accept"), ("e3", "reject"), ("e4", "ignore")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let path = scene.file("site plan é.pdf", 700_001);

    let plan = desk.send_file(by_http(group("north"), &path)).await.unwrap();
    desk.until_report(&plan, "e2", Downloaded).await;
    desk.until_report(&plan, "e3", Rejected).await;
    let offer = e1.next_arrival().await;
    e1.desk.answer_offer(offer.key, Decision::Defer).await.unwrap();
    desk.until_report(&plan, "e1", Deferred).await;
    e1.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
    let saved = e1.next_download().await.unwrap();
    desk.until_report(&plan, "e1", Downloaded).await;

    assert_eq!(saved, scene.data_dir("e1").join("files").join("site plan é.pdf"));
    assert_eq!(fs::read(saved).unwrap(), fs::read(path).unwrap());
    assert_eq!(desk.reports(&plan, "e1").await, [Deferred, Accepted, Downloaded]);
    let history = desk.history().await;
    assert_eq!(
        history.iter().map(|row| row.status).collect::<Vec<_>>(),
        [Rejected, NoReport, Downloaded, Downloaded]
    );
    assert_eq!(
        history.iter().map(|row| row.reported_at.is_some()).collect::<Vec<_>>(),
        [true, false, true, true]
    );

    desk.desk.close().await;
    assert_eq!(scene.console("desk").await.history().await, history);
}

#[tokio::test]
async fn a_console_that_restarts_mid_download_resumes_it_and_reports_to_a_sender_that_restarted_too() {
    const SIZE: u64 = 2_000_000;
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\ndownload_rate = 400000").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let path = scene.file("video.bin", SIZE as usize);

    let video = desk.send_file(FileOrder { mandatory: true, ..by_http(unit("e1"), &path) }).await.unwrap();
    e1.wait_for(|event| matches!(event, Event::Progress(it) if it.done > SIZE / 4).then_some(())).await;
    e1.desk.close().await;
    desk.desk.close().await;
    assert_eq!(fs::read_dir(scene.data_dir("e1").join("files")).unwrap().count(), 0);

    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    assert_eq!(fs::read(e1.next_download().await.unwrap()).unwrap(), fs::read(path).unwrap());
    desk.until_report(&video, "e1", Downloaded).await;
    assert!(scene.lab().octets_served() < SIZE + SIZE / 4, "it started again from the beginning");
}

#[tokio::test]
async fn a_cancelled_download_can_be_accepted_again() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\ndownload_rate = 100000").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let path = scene.file("map.bin", 300_000);
    desk.send_file(by_http(unit("e1"), &path)).await.unwrap();
    let offer = e1.next_arrival().await;

    e1.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
    assert_eq!(e1.desk.answer_offer(offer.key, Decision::Accept).await.unwrap_err().code, Code::WrongState);
    e1.wait_for(|event| matches!(event, Event::Progress(it) if it.done > 0).then_some(())).await;
    e1.desk.cancel(offer.key).await.unwrap();
    e1.until_state(offer.key, ItemState::Deferred).await;
    e1.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();

    assert_eq!(fs::read(e1.next_download().await.unwrap()).unwrap(), fs::read(path).unwrap());
}

#[tokio::test]
async fn chosen_members_alone_get_the_file_with_or_without_the_extension() {
    for extensions in [true, false] {
        let scene = Scene::with_units(&[("e1", "reject"), ("e2", "real"), ("e3", "real")]).await;
        let mut profile = scene.profile("desk");
        profile.extensions = extensions;
        let (mut desk, mut e2, mut e3) =
            (scene.console_with(profile).await, scene.console("e2").await, scene.console("e3").await);

        let order = FileOrder {
            only: vec![user("e2"), user("e1"), user("e2")],
            ..by_http(group("north"), scene.file("a.txt", 9))
        };
        let file = desk.send_file(order).await.unwrap();
        let offer = e2.next_arrival().await;
        e2.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
        desk.until_report(&file, "e1", Rejected).await;
        desk.until_report(&file, "e2", Downloaded).await;

        assert_eq!((offer.party == group("north"), offer.id == file.id), (extensions, extensions));
        desk.assert_statuses(&file, &[("e1", Rejected), ("e2", Downloaded)]).await;
        assert_eq!(scene.uploads().len(), 1);
        desk.say(group("north"), "Next").await;
        assert_eq!(e3.next_arrival().await.text.as_deref(), Some("Next"));
    }
}

#[tokio::test]
async fn a_chosen_member_whom_the_server_refuses_is_marked_failed_and_the_rest_get_the_file() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut profile = scene.profile("desk");
    profile.extensions = false;
    profile.groups[0].members.push(user("retired"));
    let mut desk = scene.console_with(profile).await;

    let order = FileOrder {
        only: vec![user("e1"), user("retired")],
        ..by_http(group("north"), scene.file("a.txt", 9))
    };
    let file = desk.send_file(order).await.unwrap();
    desk.until_report(&file, "e1", Downloaded).await;

    desk.assert_statuses(&file, &[("retired", Failed), ("e1", Downloaded)]).await;
}

#[tokio::test]
async fn a_mandatory_empty_file_is_saved_unasked_and_its_completion_told_only_if_wanted() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let order = FileOrder { mandatory: true, ..by_http(unit("e1"), scene.file("empty.txt", 0)) };

    let quiet = desk.send_file(FileOrder { no_report: true, ..order.clone() }).await.unwrap();
    assert_eq!(fs::read(e1.next_download().await.unwrap()).unwrap(), b"");
    let reported = desk.send_file(order).await.unwrap();
    assert!(e1.next_download().await.unwrap().ends_with("empty (2).txt"));
    desk.until_report(&reported, "e1", Downloaded).await;

    assert_eq!(desk.reports(&quiet, "e1").await, [Accepted]);
}

#[tokio::test]
async fn the_server_makes_a_small_file_mandatory_and_a_file_can_answer_a_text() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nauto_receive_size = 10").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let request = e1.send(TextOrder::new(unit("desk"), "Send the plan")).await.unwrap();
    desk.next_arrival().await;

    for (size, mandatory) in [(10, true), (11, false)] {
        desk.send_file(FileOrder {
            reply_to: Some(request.id),
            ..by_http(unit("e1"), scene.file("a", size))
        })
        .await
        .unwrap();
        let offer = e1.next_arrival().await;
        assert_eq!((offer.conversation, offer.file.unwrap().mandatory), (request.conversation, mandatory));
    }
}

#[tokio::test]
async fn aggregated_reports_count_for_each_unit_and_are_marked() {
    let scene =
        Scene::with_rules(&[("e1", "accept"), ("e2", "reject")], "[reports]\naggregate_seconds = 3600").await;
    let mut desk = scene.console("desk").await;

    let file = desk.send_file(by_http(group("north"), scene.file("a.txt", 9))).await.unwrap();
    desk.until_report(&file, "e1", Downloaded).await;

    desk.assert_statuses(&file, &[("e2", Rejected), ("e1", Downloaded)]).await;
    assert!(desk.desk.recipients(file.key).await.unwrap().iter().all(|recipient| recipient.aggregated));
}

#[tokio::test]
async fn a_report_after_the_aggregate_comes_singly() {
    let scene =
        Scene::with_rules(&[("e1", "reject"), ("e2", "real")], "[reports]\naggregate_seconds = 1").await;
    let (mut desk, mut e2) = (scene.console("desk").await, scene.console("e2").await);

    let file = desk.send_file(by_http(group("north"), scene.file("a.txt", 9))).await.unwrap();
    desk.until_report(&file, "e1", Rejected).await;
    let offer = e2.next_arrival().await;
    e2.desk.answer_offer(offer.key, Decision::Reject).await.unwrap();
    desk.until_report(&file, "e2", Rejected).await;

    assert_eq!(
        desk.desk.recipients(file.key).await.unwrap().iter().map(|it| it.aggregated).collect::<Vec<_>>(),
        [true, false]
    );
}

#[tokio::test]
async fn a_file_that_nobody_fetches_expires_at_both_ends() {
    for (rules, available_for) in [("[limits]\nfile_seconds = 1", None), ("", Some(1))] {
        let scene = Scene::with_rules(&[("e1", "real")], rules).await;
        let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

        let file = desk
            .send_file(FileOrder { available_for, ..by_http(group("north"), scene.file("a.txt", 9)) })
            .await
            .unwrap();
        let offer = e1.next_arrival().await;

        assert!(e1.next_download().await.unwrap_err().contains("no longer has this file"));
        assert_eq!(
            e1.desk.answer_offer(offer.key, Decision::Accept).await.unwrap_err().code,
            Code::WrongState
        );
        desk.until_report(&file, "e1", Expired).await;
    }
}

#[tokio::test]
async fn a_file_that_the_server_has_damaged_is_discarded_and_never_reported_as_downloaded() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let file = desk.send_file(by_http(unit("e1"), scene.file("a.txt", 9))).await.unwrap();
    fs::write(&scene.uploads()[0], "123456789").unwrap();

    let offer = e1.next_arrival().await;
    e1.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();

    assert!(e1.next_download().await.unwrap_err().contains("its hash is not the one offered"));
    e1.desk.answer_offer(offer.key, Decision::Reject).await.unwrap();
    desk.until_report(&file, "e1", Rejected).await;
    assert_eq!(desk.reports(&file, "e1").await, [Accepted, Rejected]);
    assert_eq!(fs::read_dir(scene.data_dir("e1").join("files")).unwrap().count(), 0);
}

#[tokio::test]
async fn a_file_that_cannot_go_gets_a_clear_error_and_no_place_in_history() {
    let scene = Scene::with_rules(&[("e1", "accept")], "[limits]\nfile_size = 100000").await;
    let mut profile = scene.profile("desk");
    profile.limits.file_size = Some(20_000_000);
    let mut desk = scene.console_with(profile).await;
    let north = |path| by_http(group("north"), path);

    for (order, code) in [
        (north(scene.folder.path().join("missing.pdf")), "file-not-found"),
        (north(scene.folder.path().to_owned()), "not-a-file"),
        (north(scene.file("over-the-profiles-limit", 20_000_001)), "too-large"),
        (north(scene.file("over-the-servers-limit", 20_000_000)), "too-large"),
        (by_http(group("nowhere"), scene.file("a", 1)), "unknown-group"),
        (FileOrder { only: vec![user("stranger")], ..north(scene.file("a", 1)) }, "bad-recipient"),
    ] {
        assert_eq!(desk.send_file(order).await.unwrap_err().code.as_str(), code);
    }
    assert_eq!(desk.history().await, []);
    desk.send_file(north(scene.file("at-the-limit", 100_000))).await.unwrap();
}
