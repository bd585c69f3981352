//! Functional aliases, enhanced statuses, payloads for applications, and steering the lab.

use mcdata_desk::{AliasId, Code, Status, TextOrder, Wanted};
use mcdata_steering::{Action, steer};

use crate::{
    local_api::http_client,
    rig::scene::{Scene, group, group_id, unit, user},
};

const CHIEF: &str = "[[user]]\nid = 'chief@mc.example'\naliases = ['commander@mc.example']";

#[tokio::test]
async fn a_role_is_shown_while_it_is_active_and_refused_when_it_is_not() {
    let scene = Scene::with_rules(&[], CHIEF).await;
    let (mut desk, mut chief) = (scene.console("desk").await, scene.console("chief").await);
    let commander: AliasId = "commander@mc.example".parse().unwrap();
    let order = TextOrder { alias: Some(commander.clone()), ..TextOrder::new(unit("desk"), "Evacuate") };

    assert_eq!(chief.send(order.clone()).await.unwrap_err().code, Code::AliasNotActive);
    assert_eq!(desk.desk.set_alias(&commander, true).await.unwrap_err().code, Code::AliasRefused);
    assert_eq!(desk.desk.view().aliases, []);
    chief.desk.set_alias(&commander, true).await.unwrap();
    chief.desk.close().await;
    let mut chief = scene.console("chief").await;
    chief.send(order.clone()).await.unwrap();
    assert_eq!(desk.next_arrival().await.alias.as_ref(), Some(&commander));

    chief.desk.set_alias(&commander, false).await.unwrap();
    assert_eq!(
        chief.desk.view().aliases.iter().map(|it| (it.name.as_str(), it.active)).collect::<Vec<_>>(),
        [("Commander", false)]
    );
    assert_eq!(chief.send(order).await.unwrap_err().code, Code::AliasNotActive);
}

#[tokio::test]
async fn each_units_latest_status_and_position_are_kept_and_an_unknown_status_goes_by_its_number() {
    let scene = Scene::with_units(&[("e1", "accept"), ("e2", "real")]).await;
    let (mut desk, mut e2) = (scene.console("desk").await, scene.console("e2").await);
    let status = |to, status| TextOrder { status: Some(status), ..TextOrder::new(to, "") };

    scene.steer("e1", Action::SendStatus { group: group_id("north"), status: 2 }).await;
    scene.steer("e1", Action::SendStatus { group: group_id("north"), status: 3 }).await;
    e2.send(status(group("north"), 77)).await.unwrap();
    scene.steer("e1", Action::SendPosition { group: group_id("north") }).await;

    for words in ["En route", "On scene", "Status 77"] {
        let item = desk.next_arrival().await;
        assert_eq!((item.text.as_deref(), item.unread), (Some(words), false));
    }
    assert!(desk.next_arrival().await.text.unwrap().starts_with("Position 48.8"));
    let units = desk.stored(|db| db.units()).await;
    assert_eq!(
        units.iter().map(|it| (it.status, it.position.is_some())).collect::<Vec<_>>(),
        [(Some(3), true), (Some(77), false)]
    );
    assert_eq!(e2.send(status(unit("desk"), 1)).await.unwrap_err().code, Code::BadRecipient);
}

#[cfg(unix)]
#[tokio::test]
async fn a_payload_goes_to_its_program_on_standard_input_and_is_never_a_message() {
    use mcdata_desk::Event;

    let scene = Scene::with_units(&[("e1", "real")]).await;
    // A shell would expand this name, and take what follows it for another command.
    let output = scene.folder.path().join("$HOME; out");
    scene.set("desk", &format!("applications = [{{ id = 'avl', program = 'tee', arguments = [{output:?}] }}, {{ id = 7, program = '/no/such/program' }}]"));
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let data = b"\0\xff$(false)".to_vec();

    for application in ["7", "other", "avl"] {
        let order = mcdata_desk::PayloadOrder {
            to: unit("desk"),
            application: application.into(),
            data: data.clone(),
            metadata: Some("v=1".into()),
        };
        e1.desk.send_payload(order).await.unwrap();
    }

    let failure = desk.wait_for(|event| {
        if let Event::Error { problem, .. } = event { Some(problem.code.as_str()) } else { None }
    });
    assert_eq!(failure.await, "application-failed");
    for expected in [("other", false), ("avl", true)] {
        let told = desk.wait_for(|event| match event {
            Event::Payload { application, handled, metadata, .. } => {
                Some((application.clone(), *handled, metadata.clone()))
            }
            _ => None,
        });
        assert_eq!(told.await, (expected.0.to_owned(), expected.1, Some("v=1".to_owned())));
    }
    assert_eq!(std::fs::read(output).unwrap(), data);
    e1.say(unit("desk"), "For a person").await;
    assert_eq!(desk.next_arrival().await.text.as_deref(), Some("For a person"));
}

#[tokio::test]
async fn a_unit_can_be_brought_online_and_taken_off_again() {
    let scene = Scene::with_units(&[("e1", "offline")]).await;
    let (mut desk, profile) = (scene.console("desk").await, scene.profile("desk"));
    let refusal = async |name, action| steer(&profile, Some((user(name), action))).await.unwrap_err().message;
    let raise = || Action::RaiseAlert { group: group_id("north") };

    assert!(refusal("e1", raise()).await.contains("is offline"));
    assert!(refusal("desk", raise()).await.contains("is a real user"));
    assert!(refusal("nobody", raise()).await.contains("has no user"));
    scene.steer("e1", Action::ComeOnline).await;
    let text = desk
        .send(TextOrder { wanted: Some(Wanted::Read), ..TextOrder::new(group("north"), "Back?") })
        .await
        .unwrap();
    desk.until_report(&text, "e1", Status::Read).await;
    scene.steer("e1", raise()).await;
    scene.steer("e1", Action::GoOffline).await;

    let [e1] = steer(&profile, None).await.unwrap().try_into().unwrap();
    assert_eq!((e1.online, e1.alerts), (false, vec![group_id("north")]));
    assert_eq!(desk.send(TextOrder::new(group("north"), "Hello?")).await.unwrap_err().warning, Some(198));
}

#[tokio::test]
async fn the_lab_is_steered_only_with_its_token_and_never_by_a_web_page() {
    let scene = Scene::with_units(&[]).await;
    let (endpoint, users_token) = (scene.profile("desk").lab.unwrap(), scene.profile("desk").token.unwrap());
    let request = |token: &str| {
        let request = http_client()
            .post(endpoint.url.clone())
            .bearer_auth(token)
            .header("Content-Type", "application/json");
        request.body(r#"{"from": "desk@mc.example"}"#)
    };

    for (request, status) in [
        (request(&endpoint.token), 200),
        (request(&users_token), 401),
        (request(&endpoint.token).header("Origin", "http://page.example"), 403),
        (request(&endpoint.token).header("Host", "page.example"), 403),
    ] {
        assert_eq!(request.send().await.unwrap().status(), status);
    }
}
