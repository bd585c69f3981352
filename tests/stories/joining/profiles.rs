//! Joining by one address, taking turns at a desk, and keeping several networks.

use mcdata_desk::{Step, StepState, TextOrder};
use serde_json::json;

use super::{
    SIGN_IN,
    seat::{Seat, failure},
};
use crate::rig::{
    controls::Controls,
    scene::{Scene, eventually, group, group_id},
};

#[tokio::test]
async fn one_address_and_a_sign_in_bring_the_groups_and_the_next_start_needs_neither() {
    let scene = Scene::with_rules(&[("e1", "accept")], &format!("{SIGN_IN}transport = 'tls'")).await;
    let seat = Seat::start(&scene).await;

    let checkup = seat.join(&scene, json!({ "ca_file": scene.lab_file("ca.pem") })).await;

    let unpassed: Vec<_> = checkup.steps.iter().filter(|it| it.state != StepState::Passed).collect();
    assert_eq!(
        unpassed.iter().map(|it| it.problem.as_ref().unwrap().code.as_str()).collect::<Vec<_>>(),
        ["no-keyring"]
    );
    let view = seat.console.session().desk.unwrap();
    assert_eq!((&view.groups[0].id, view.groups[0].members.len()), (&group_id("north"), 2));
    assert!(view.simulation && view.signs_in);

    seat.console.close().await;
    let again = Seat::start(&scene).await;
    eventually("it is affiliated", || {
        again.console.desk().unwrap().view().groups[0].affiliated == Some(true)
    })
    .await;
}

#[tokio::test]
async fn the_checkup_stops_at_the_step_that_fails() {
    let scene = Scene::with_rules(&[], &format!("{SIGN_IN}digest = 'md5'")).await;
    let (seat, address) = (Seat::start(&scene).await, scene.lab().address().unwrap());
    for (form, step, code) in [
        (json!({ "address": "http://127.0.0.1:1" }), Step::Connection, "unreachable"),
        (json!({ "address": format!("{address}/elsewhere") }), Step::Configuration, "bad-document"),
        (json!({ "address": address, "proxy": "tcp://127.0.0.1:1" }), Step::Connection, "unreachable"),
        (json!({ "address": address }), Step::Registration, "password-needed"),
        (json!({ "address": address, "sip_password": "wrong" }), Step::Registration, "wrong-password"),
    ] {
        let checkup = seat.check(json!({ "command": "join", "network": form }), "desk").await;

        assert_eq!(failure(&checkup).map(|(step, code, _)| (step, code)), Some((step, code)), "{form}");
        assert_eq!(checkup.steps.last().unwrap().state, StepState::Skipped);
    }
    seat.order(json!({ "command": "set-sip-password", "password": "simulation" })).await.unwrap();
    assert_eq!(failure(&seat.check(json!({ "command": "check" }), "desk").await), None);

    let nonsense = seat.order(json!({ "command": "join", "network": { "address": "ftp://x" } })).await;
    assert_eq!((nonsense.unwrap_err().code.as_str(), seat.user().as_deref()), ("bad-profile", Some("desk")));
}

#[tokio::test]
async fn a_clock_that_is_hours_ahead_fails_the_sign_in_and_is_named() {
    let scene = Scene::with_rules(&[], &format!("{SIGN_IN}clock_offset_seconds = -10800")).await;

    let checkup = Seat::start(&scene).await.join(&scene, json!({})).await;

    let (step, code, sentence) = failure(&checkup).unwrap();
    assert_eq!((step, code), (Step::SignIn, "wrong-clock"));
    assert!(sentence.contains("about 3 hours ahead"), "{sentence}");
}

#[tokio::test]
async fn after_a_log_off_nobody_is_signed_in_until_the_next_user_is() {
    let scene = Scene::with_rules(&[("e1", "real")], SIGN_IN).await;
    let seat = Seat::start(&scene).await;
    seat.join(&scene, json!({})).await;
    assert!(scene.secrets.for_folder(&scene.data_dir("seat")).are_in_memory());

    seat.order(json!({ "command": "log-off" })).await.unwrap();

    assert!(!scene.secrets.for_folder(&scene.data_dir("seat")).are_in_memory(), "no secret is left");
    seat.console.close().await;
    let next = Seat::start(&scene).await;
    assert_eq!((next.user(), next.console.session().awaits_sign_in.as_deref()), (None, Some("127.0.0.1")));
    assert_eq!(failure(&next.check(json!({ "command": "sign-in" }), "e1").await), None);
    assert_eq!(next.user().as_deref(), Some("e1"));
}

#[tokio::test]
async fn each_profile_has_its_own_user_and_its_own_data() {
    let (city, county) = (
        Scene::with_rules(&[("e1", "accept")], SIGN_IN).await,
        Scene::with_rules(&[("e2", "real")], SIGN_IN).await,
    );
    let seat = Seat::start(&city).await;
    seat.join(&city, json!({})).await;
    let text = Controls(seat.console.desk().unwrap())
        .send_text(TextOrder::new(group("north"), "City"))
        .await
        .unwrap();

    let join =
        json!({ "command": "join", "name": "County", "network": { "address": county.lab().address() } });
    assert_eq!(failure(&seat.check(join, "e2").await), None);

    assert_eq!(seat.user().as_deref(), Some("e2"));
    assert!(seat.console.desk().unwrap().item(text.key).await.is_err());
    let profiles = seat.console.session().profiles;
    assert_eq!(
        profiles.iter().map(|it| (it.name.as_deref(), it.current)).collect::<Vec<_>>(),
        [(None, false), (Some("County"), true)]
    );
    for name in ["Nowhere", "../County"] {
        assert!(seat.order(json!({ "command": "use-profile", "name": name })).await.is_err());
        assert_eq!(seat.user().as_deref(), Some("e2"));
    }
    seat.order(json!({ "command": "use-profile" })).await.unwrap();
    assert_eq!(seat.console.desk().unwrap().item(text.key).await.unwrap().text.as_deref(), Some("City"));
}
