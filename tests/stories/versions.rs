//! A file that is replaced, and the documents that a newcomer to an incident is sent.

use mcdata_desk::{Code, FileOrder, Filter, IncidentAct, IncidentOrder};
use mcdata_steering::{Action, Congestion, FaultOrder, order_faults};
use mcdata_store::{Item, ItemState, Status, Via};
use mcdata_wire::Priority;

use crate::{
    audiences::{city, file_to, refuse_all, statuses, until_recalled},
    rig::{
        meddler::{Meddler, Way},
        scene::{group, unit, user},
    },
};

#[tokio::test(flavor = "multi_thread")]
async fn a_new_version_recalls_the_old_in_every_group_and_the_list_shows_who_has_only_that() {
    for is_protected in [false, true] {
        let scene = city(is_protected).await;
        let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
        let first = desk
            .send_file(file_to(&scene, &[group("south"), group("north"), unit("e5")], 100, Via::Http))
            .await
            .unwrap();
        e1.accept_next().await;
        desk.until_report(&first, "e1", Status::Downloaded).await;
        let next =
            |old: &Item, size| FileOrder { replaces: Some(old.key), ..file_to(&scene, &[], size, Via::Http) };

        refuse_all(&scene).await;
        desk.send_file(next(&first, 150)).await.unwrap_err();
        order_faults(&scene.profile("desk"), &FaultOrder::Clear).await.unwrap();
        let standing = desk.desk.item(first.key).await.unwrap();
        assert_eq!(
            (standing.recalled_at, standing.replaced_by),
            (None, None),
            "what was refused replaces nothing"
        );

        let second = desk.send_file(next(&first, 200)).await.unwrap();
        assert_eq!(second.version, 2);
        until_recalled(&mut desk, &first).await;
        desk.until_report(&first, "e4", Status::Expired).await;
        let offer = e1.next_arrival().await;
        let list = desk.desk.recipients(second.key).await.unwrap();
        let older = |name| list.iter().find(|it| it.user == user(name)).unwrap().older_version;
        assert_eq!((list.len(), older("e1"), older("e4")), (5, Some(1), None));
        assert_eq!(desk.desk.send_file(next(&first, 250)).await.unwrap_err().code, Code::CannotReplace);

        desk.send_file(next(&second, 300)).await.unwrap();
        e1.until_state(offer.key, ItemState::Released).await;
    }
}

#[tokio::test]
async fn a_recall_that_is_cut_short_is_finished_after_a_restart() {
    let scene = city(false).await;
    let (mut profile, mut e1) = (scene.profile("desk"), scene.console("e1").await);
    let meddler = Meddler::before(&profile.proxy.address()).await;
    profile.proxy = format!("tcp://{}", meddler.address).parse().unwrap();
    let mut desk = scene.console_with(profile).await;
    let first =
        desk.send_file(file_to(&scene, &[group("south"), group("north")], 100, Via::Http)).await.unwrap();
    let offer = e1.next_arrival().await;
    // The server never sees a recall for what it is.
    meddler.up.send_replace(Way::changing(|it| {
        if it.windows(11).any(|it| it == b"new version") {
            it.fill(b'\n');
        }
    }));

    desk.send_file(FileOrder { replaces: Some(first.key), ..file_to(&scene, &[], 200, Via::Http) })
        .await
        .unwrap();
    desk.desk.close().await;
    assert_eq!(e1.desk.item(offer.key).await.unwrap().state, ItemState::Offered);

    until_recalled(&mut scene.console("desk").await, &first).await;
    e1.until_state(offer.key, ItemState::Released).await;
}

#[tokio::test]
async fn a_newcomer_gets_whichever_version_turns_out_to_be_current() {
    let scene = city(false).await;
    let mut desk = scene.console("desk").await;
    let add = |name| IncidentAct::Add { parties: vec![unit(name)] };
    let parties = vec![unit("e2"), unit("typo")];
    desk.desk
        .open_incident(IncidentOrder { name: "Fire".into(), parties, ..IncidentOrder::default() })
        .await
        .unwrap();
    let first = FileOrder { incident: Some("Fire".into()), ..file_to(&scene, &[], 100, Via::Http) };
    let first = desk.send_file(first).await.unwrap();
    desk.desk.change_incident("Fire", IncidentAct::Remove { parties: vec![unit("typo")] }).await.unwrap();

    // One comes while the new version waits, which is then cancelled.
    scene.steer("desk", Action::Congest { answer: Some(Congestion::Withhold) }).await;
    let second = FileOrder { replaces: Some(first.key), ..file_to(&scene, &[], 200, Via::Http) };
    let second = desk.desk.send_file(second).await.unwrap();
    desk.until_holdup(&second).await;
    desk.desk.change_incident("Fire", add("e3")).await.unwrap();
    scene.steer("desk", Action::Congest { answer: None }).await;
    desk.desk.cancel(second.key).await.unwrap();
    desk.until_report(&first, "e3", Status::Downloaded).await;

    // Another comes before it is tried again.
    desk.desk.change_incident("Fire", add("e5")).await.unwrap();
    desk.desk.retry(second.key).await.unwrap();
    for name in ["e2", "e3", "e5"] {
        desk.until_report(&second, name, Status::Downloaded).await;
    }
    assert_eq!(statuses(&desk, &second).await.len(), 3, "the mistyped one has been taken out");
}

#[tokio::test]
async fn adding_a_member_again_sends_only_what_failed_and_the_report_names_a_refusal() {
    let scene = city(false).await;
    let mut desk = scene.console("desk").await;
    let order = IncidentOrder {
        name: "Fire".into(),
        parties: vec![unit("e4"), group("shut")],
        ..IncidentOrder::default()
    };
    desk.desk.open_incident(order).await.unwrap();
    let plan = FileOrder { incident: Some("Fire".into()), ..file_to(&scene, &[], 100, Via::Http) };
    let plan = desk.send_file(plan).await.unwrap();
    let add = || IncidentAct::Add { parties: vec![unit("e3"), unit("e4")] };
    refuse_all(&scene).await;
    desk.desk.change_incident("Fire", add()).await.unwrap();
    desk.until_report(&plan, "e3", Status::Failed).await;
    order_faults(&scene.profile("desk"), &FaultOrder::Clear).await.unwrap();

    let again = desk.desk.change_incident("Fire", add()).await.unwrap();

    assert_eq!((again.act, &again.offered[0].users[..]), (None, &[user("e3")][..]));
    desk.until_report(&plan, "e3", Status::Downloaded).await;
    scene
        .steer(
            "e5",
            Action::SendText {
                group: None,
                text: "From a crew of its group".into(),
                priority: Priority::Normal.into(),
            },
        )
        .await;
    assert_eq!(desk.next_arrival().await.incidents, [again.incident.id]);
    let (path, filter) =
        (desk.folder.join("report.html"), Filter { incident: Some("Fire".into()), ..Filter::default() });
    desk.desk.history().incident_report(&filter, Some(path.clone()), None).await.unwrap();
    let report = std::fs::read_to_string(path).unwrap();
    assert!(report.split("Timeline").nth(1).unwrap().contains("It did not go to shut."));
}
