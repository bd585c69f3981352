//! Losing the link, and signing in again.

use std::time::Duration;

use mcdata_desk::{Code, Desk, Events, FileOrder, ItemState, Settings, Status, TextOrder};

use crate::rig::{
    clock::skip,
    operator::Operator,
    scene::{Scene, group, group_id, unit},
    scripted_server::ScriptedServer,
};

#[tokio::test]
async fn after_the_server_restarts_the_console_signs_in_again_and_sends_what_waited() {
    let mut scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut desk = scene.console("desk").await;

    scene.stop_lab().await;
    assert!(desk.until_down().await.starts_with("Cannot reach the server at 127.0.0.1:"));
    let path = scene.file("plan.pdf", 1000);
    let plan = desk.desk.send_file(FileOrder::new(group("north"), &path)).await.unwrap();
    std::fs::remove_file(path).unwrap();
    scene.start_lab().await;

    desk.until_ready().await;
    // The desk may have been back before the unit was, and been told that nobody is there.
    if desk.outcome(plan.clone()).await.is_err_and(|problem| problem.warning == Some(198)) {
        desk.desk.retry(plan.key).await.unwrap();
    }
    desk.until_report(&plan, "e1", Status::Downloaded).await;
}

#[tokio::test]
async fn a_link_that_goes_silent_is_probed_given_up_and_made_anew() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;

    skip(9).await;
    assert!(desk.until_down().await.contains("no answer for 9 seconds"));

    assert_eq!((server.next().await.method(), server.pings), (Some("OPTIONS"), 1));
    server.accept_sign_in().await;
    desk.until_ready().await;
}

#[tokio::test]
async fn a_server_that_hangs_up_at_a_ping_is_probed_by_options_from_then_on() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    server.hang_up_at_a_ping().await;
    desk.until_down().await;
    server.accept_sign_in().await;
    desk.until_ready().await;

    skip(4).await;

    assert_eq!((server.next().await.method(), server.pings), (Some("OPTIONS"), 0));
}

#[tokio::test]
async fn a_registration_is_refreshed_before_it_lapses() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nregistration_seconds = 4").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);

    skip(5).await;
    desk.say(group("north"), "Still there?").await;

    assert_eq!(e1.next_arrival().await.text.as_deref(), Some("Still there?"));
    assert!(!e1.has_been_down());
}

#[tokio::test]
async fn a_server_that_has_forgotten_the_user_gets_a_new_sign_in_and_the_same_message() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let text = desk.desk.send_text(TextOrder::new(unit("e1"), "Hello")).await.unwrap();

    let first = server.next_message().await;
    server.answer(&first, "404 Not Found\r\nWarning: 399 mc.example \"141 user unknown\"").await;
    server.accept_sign_in().await;
    let second = server.next_message().await;
    server.answer(&second, "202 Accepted").await;

    assert_eq!(first.body().signalling, second.body().signalling);
    desk.until_state(text.key, ItemState::Sent).await;
}

#[tokio::test]
async fn a_wrong_token_is_named_as_the_reason() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    for token in ["wrong".to_owned(), scene.profile("e1").token.unwrap()] {
        let mut profile = scene.profile("desk");
        profile.token = Some(token);
        let mut desk = Operator::open(&scene.data_dir("desk"), profile).await;

        desk.until_down().await;

        let reason = desk.desk.link().reason.unwrap();
        assert_eq!(
            (reason.code.as_str(), reason.sip_status, reason.warning),
            ("not-authorised", Some(403), Some(101))
        );
        desk.desk.close().await;
    }
}

#[tokio::test]
async fn a_group_that_the_server_refuses_is_shown_as_not_affiliated() {
    let scene = Scene::with_rules(&[], "[[group]]\nid = 'south@mc.example'").await;
    let mut profile = scene.profile("desk");
    profile.groups.push(mcdata_client::Group {
        id: group_id("south"),
        name: None,
        members: Vec::new(),
        protected: false,
    });

    let desk = scene.console_with(profile).await;

    assert_eq!(
        desk.desk.view().groups.iter().map(|it| it.affiliated).collect::<Vec<_>>(),
        [Some(true), Some(false)]
    );
}

#[tokio::test]
async fn one_process_at_a_time_signs_in_from_a_data_folder() {
    let scene = Scene::with_units(&[]).await;
    let _first = scene.console("desk").await;

    let second = Desk::open(
        &scene.data_dir("desk"),
        scene.profile("desk"),
        Settings::default(),
        Events::default(),
        &Default::default(),
    )
    .await;

    assert_eq!(second.err().unwrap().code, Code::FolderInUse);
}

#[tokio::test]
async fn a_refusal_just_after_the_server_forgot_the_desk_is_tried_again_soon() {
    let (mut server, mut desk) = ScriptedServer::with_console().await;
    let controls = desk.desk.clone();
    // A change of role renews the sign-in.
    tokio::spawn(async move { controls.set_alias(&"chief@mc.example".parse().unwrap(), false).await });
    for status in ["200 OK\r\nExpires: 0", "403 Forbidden"] {
        let register = server.next_request("REGISTER").await;
        server.answer(&register, status).await;
    }
    desk.until_down().await;

    // A desk that has never been in waits half a minute at least.
    tokio::time::timeout(Duration::from_secs(25), server.accept_sign_in()).await.unwrap();
}

#[tokio::test]
async fn a_file_whose_copy_has_gone_from_the_outbox_fails_rather_than_waits() {
    let mut scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut desk = scene.console("desk").await;
    scene.stop_lab().await;
    desk.until_down().await;
    let plan =
        desk.desk.send_file(scene.order(group("north"), 100_000, mcdata_desk::Via::Http)).await.unwrap();
    std::fs::remove_file(plan.file.unwrap().path.unwrap()).unwrap();
    scene.start_lab().await;

    let failed = desk.until_state(plan.key, ItemState::NotSent).await;
    assert!(failed.problem.unwrap().message.contains("Send the original file again"));
}
