//! Sending again, deadlines, and filling in from the server's history.

use mcdata_desk::{Action, Decision, Event, FileOrder, Item, ItemState, Status, TextOrder, Via, Wanted};

use crate::{
    operator::Operator,
    scene::{Scene, eventually, group, user},
};

async fn until_deadline(desk: &mut Operator, item: &Item, missing: &str, sends_again: bool) {
    desk.until(Event::Deadline { id: item.id, missing: vec![user(missing)], sends_again }).await;
}

#[tokio::test]
async fn a_file_is_sent_again_only_to_those_who_lack_it_within_the_same_distribution() {
    for (via, extensions) in [(Via::Http, true), (Via::Http, false), (Via::Media, true)] {
        let scene = Scene::with_units(&[("e1", "accept"), ("e2", "real")]).await;
        let mut profile = scene.profile("desk");
        profile.extensions = extensions;
        let (mut desk, mut e2) = (scene.console_with(profile).await, scene.console("e2").await);
        let file = desk.send_file(scene.order(group("north"), 5000, via)).await.unwrap();
        let offer = e2.next_arrival().await;
        e2.desk.answer_offer(offer.key, Decision::Reject).await.unwrap();
        desk.until_report(&file, "e1", Status::Downloaded).await;
        desk.until_report(&file, "e2", Status::Rejected).await;
        assert_eq!(desk.desk.send_again(file.key, false).await.unwrap_err().code, "nobody-lacks");

        assert_eq!(desk.desk.send_again(file.key, true).await.unwrap(), [user("e2")]);
        e2.accept_next().await;
        desk.until_report(&file, "e2", Status::Downloaded).await;

        assert_eq!(std::fs::read(e2.next_download().await.unwrap()).unwrap().len(), 5000);
        assert_eq!(desk.reports(&file, "e1").await, [Status::Accepted, Status::Downloaded]);
        let rows = desk.history().await;
        assert_eq!(
            rows.iter().map(|row| (row.id, row.status)).collect::<Vec<_>>(),
            [(file.id, Status::Downloaded); 2]
        );
    }
}

#[tokio::test]
async fn a_deadline_names_who_is_missing_and_chases_a_bounded_number_of_times() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let order = FileOrder { deadline: Some(1), chases: 1, ..scene.order(group("north"), 5000, Via::Http) };

    let file = desk.send_file(order).await.unwrap();
    until_deadline(&mut desk, &file, "e1", true).await;
    until_deadline(&mut desk, &file, "e1", false).await;

    let overdue = desk.desk.overdue().await.unwrap();
    assert_eq!(overdue.iter().map(|it| (it.key, it.offers)).collect::<Vec<_>>(), [(file.key, 2)]);
    e1.next_arrival().await;
    e1.accept_next().await;
    desk.until_report(&file, "e1", Status::Downloaded).await;
    assert_eq!(desk.desk.overdue().await.unwrap(), []);
}

#[tokio::test]
async fn a_file_that_the_server_no_longer_has_is_uploaded_again() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nfile_seconds = 5").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let file = desk.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    e1.next_arrival().await;
    desk.until_report(&file, "e1", Status::Expired).await;
    eventually("the upload is gone", || scene.uploads().is_empty()).await;

    desk.desk.send_again(file.key, false).await.unwrap();

    e1.accept_next().await;
    desk.until_report(&file, "e1", Status::Downloaded).await;
}

#[tokio::test]
async fn what_cannot_be_chased_is_refused() {
    let scene = Scene::with_units(&[("e1", "ignore")]).await;
    let mut desk = scene.console("desk").await;
    let order = || scene.order(group("north"), 5000, Via::Http);
    for bad in [
        FileOrder { deadline: Some(0), ..order() },
        FileOrder { chases: 1, ..order() },
        FileOrder { deadline: Some(9), chases: 6, ..order() },
        FileOrder { deadline: Some(9), no_report: true, ..order() },
    ] {
        assert_eq!(desk.send_file(bad).await.unwrap_err().code, "bad-command");
    }
    let text = desk.say(group("north"), "Hello").await;
    let (unreported, recalled) = (
        desk.send_file(FileOrder { no_report: true, ..order() }).await.unwrap(),
        desk.send_file(order()).await.unwrap(),
    );
    desk.until_state(recalled.key, ItemState::Sent).await;
    desk.desk.release(recalled.key, false, None).await.unwrap();
    for item in [text, unreported, recalled] {
        assert_eq!(desk.desk.send_again(item.key, true).await.unwrap_err().code, "cannot-chase");
    }
}

#[tokio::test]
async fn a_dispatcher_fills_in_the_reports_that_a_restored_backup_lacks_and_a_unit_is_refused() {
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "accept")]).await;
    scene.steer("e2", Action::GoOffline).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let file = desk.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    let text = desk
        .send(TextOrder { wanted: Some(Wanted::Delivery), ..TextOrder::new(group("north"), "Hello") })
        .await
        .unwrap();
    desk.until_report(&text, "e1", Status::Delivered).await;
    let (backup, _) = desk.desk.archive().back_up(Some(scene.data_dir("backup"))).await.unwrap();
    scene.steer("e2", Action::ComeOnline).await;
    desk.until_report(&file, "e2", Status::Downloaded).await;
    desk.until_report(&text, "e2", Status::Delivered).await;
    desk.desk.close().await;

    mcdata_desk::restore(&backup, &scene.data_dir("restored")).await.unwrap();
    let mut desk = Operator::open(&scene.data_dir("restored"), scene.profile("desk")).await;
    desk.until_ready().await;
    assert_eq!(desk.desk.fill_in(None).await.unwrap(), 3);

    desk.assert_statuses(&file, &[("e1", Status::NoReport), ("e2", Status::Downloaded)]).await;
    desk.assert_statuses(&text, &[("e1", Status::Delivered), ("e2", Status::Delivered)]).await;
    assert_eq!(desk.desk.fill_in(None).await.unwrap(), 0);
    let own = e1.say(group("north"), "Mine").await;
    assert_eq!(e1.desk.fill_in(Some(own.key)).await.unwrap_err().sip_status, Some(403));
}
