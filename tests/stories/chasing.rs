//! Sending again, deadlines, and filling in from the server's history.

use mcdata_desk::{
    Code, Decision, Event, FileOrder, Filter, Item, ItemAction, ItemState, Status, TextOrder, Via, Wanted,
};
use mcdata_steering::{Action, Fault, FaultOrder, StandingFault, order_faults};

use crate::{
    media::SLOW_UPLOAD,
    rig::{
        operator::{Operator, PATIENCE},
        scene::{Scene, eventually, group, group_id, unit, user},
    },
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
        assert_eq!(desk.desk.send_again(file.key, false).await.unwrap_err().code, Code::NobodyLacks);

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

/// A file that e1 has rejected and e2 has not answered, with the server gone.
async fn in_an_outage() -> (Scene, Operator, Item) {
    let mut scene = Scene::with_units(&[("e1", "reject"), ("e2", "ignore")]).await;
    let mut desk = scene.console("desk").await;
    let file = desk.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    desk.until_report(&file, "e1", Status::Rejected).await;
    scene.stop_lab().await;
    desk.until_down().await;
    (scene, desk, file)
}

#[tokio::test]
async fn a_later_offer_that_is_cancelled_before_it_goes_changes_nothing() {
    let (_scene, desk, file) = in_an_outage().await;
    let before = desk.desk.item(file.key).await.unwrap();

    desk.desk.send_again(file.key, true).await.unwrap();
    let waiting = desk.desk.item(file.key).await.unwrap();
    assert_eq!(desk.desk.release(file.key, false, None).await.unwrap_err().code, Code::Unreachable);
    desk.desk.cancel(file.key).await.unwrap();

    assert_eq!((waiting.repeating, waiting.offers, &waiting.tally), (true, 1, &before.tally));
    assert!(waiting.actions.contains(&ItemAction::Release));
    let after = desk.desk.item(file.key).await.unwrap();
    assert_eq!(Item { queued_at: before.queued_at, tries: before.tries, ..after }, before);
}

#[tokio::test]
async fn the_report_tells_of_a_refused_text_a_missed_deadline_and_each_chase_with_who_ordered_it() {
    let mut scene = Scene::with_units(&[("e1", "ignore")]).await;
    let mut desk = scene.console("desk").await;
    let order = FileOrder { deadline: Some(1), chases: 1, ..scene.order(group("north"), 5000, Via::Http) };
    let file = desk.send_file(order).await.unwrap();
    until_deadline(&mut desk, &file, "e1", true).await;
    desk.outcome(file.clone()).await.unwrap();
    desk.desk.set_deadline(file.key, None, 0).await.unwrap();
    let refusal = Fault::Refuse { status: 403, warning: None, method: None };
    let fault = StandingFault { fault: refusal, user: None, times: Some(2) };
    order_faults(&scene.profile("desk"), &FaultOrder::Set(fault)).await.unwrap();
    let refused = desk.send(TextOrder::new(group("north"), "Hold the bridge")).await.unwrap_err();
    desk.desk.send_again(file.key, false).await.unwrap();
    let not_again = desk.outcome(file.clone()).await.unwrap_err();
    scene.stop_lab().await;
    desk.until_down().await;
    desk.desk.send_again(file.key, false).await.unwrap();

    let [from, to] = ["yesterday", "today"].map(|it| Some(it.to_owned()));
    let filter = Filter { from, to, group: Some(group_id("north")), ..Filter::default() };
    let report =
        desk.desk.history().incident_report(&filter, Some(scene.data_dir("r.html")), None).await.unwrap();

    let html = std::fs::read_to_string(report.path).unwrap().replace("<bdi>", "").replace("</bdi>", "");
    let (summary, timeline) = html.split_once("<h2>Timeline").unwrap();
    let lines = [
        "desk's desk</td><td><b>deadline missed</b> by e1".to_owned(),
        "desk's desk</td><td><b>sent again</b> to e1".to_owned(),
        format!("<b>refused, and not sent</b> ({}): <q>Hold the bridge", refused.message),
        format!("<b>tried to send again</b> to e1 ({})", not_again.message),
        "<b>link lost".to_owned(),
        "desk</td><td><b>tried to send again</b> to e1 (it had not got through)".to_owned(),
    ];
    assert!(lines.map(|it| timeline.find(&it).expect(&it)).is_sorted());
    assert!(summary.contains("0 of 1 had it") && summary.contains("Meanwhile at"));
}

#[tokio::test]
async fn an_outage_uses_up_none_of_a_deadlines_repeats() {
    let (_scene, mut desk, file) = in_an_outage().await;
    desk.desk.set_deadline(file.key, Some(1), 3).await.unwrap();

    desk.until(Event::Deadline { id: file.id, missing: vec![user("e1"), user("e2")], sends_again: true })
        .await;

    let deadline = desk.desk.item(file.key).await.unwrap().deadline.unwrap();
    assert_eq!((deadline.at, deadline.chases_left), (None, 2));
}

#[tokio::test]
async fn cancelling_a_later_offer_on_the_media_plane_stops_only_that() {
    let scene = Scene::with_rules(&[("e1", "real")], SLOW_UPLOAD).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let file = desk.desk.send_file(scene.order(unit("e1"), 5_000_000, Via::Media)).await.unwrap();
    let first = e1.next_arrival().await;
    e1.desk.answer_offer(first.key, Decision::Reject).await.unwrap();
    desk.outcome(file.clone()).await.unwrap();
    desk.desk.send_again(file.key, true).await.unwrap();
    e1.accept_next().await;
    desk.until_under_way(&file).await;

    desk.desk.cancel(file.key).await.unwrap();

    let after = desk.desk.item(file.key).await.unwrap();
    assert_eq!(
        (after.state, after.release, after.tally.counts.get(&Status::Expired)),
        (ItemState::Sent, None, None)
    );
}

#[tokio::test]
async fn a_later_offer_to_a_unit_that_is_away_names_it_until_it_is_back() {
    let scene = Scene::with_units(&[("e1", "accept"), ("e2", "accept")]).await;
    scene.steer("e2", Action::GoOffline).await;
    let mut desk = scene.console("desk").await;
    let file = desk.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    desk.until_report(&file, "e1", Status::Downloaded).await;

    desk.desk.send_again(file.key, false).await.unwrap();

    assert!(
        desk.outcome(file.clone())
            .await
            .unwrap_err()
            .message
            .starts_with("It was not sent again. e2 is away")
    );
    scene.steer("e2", Action::ComeOnline).await;
    desk.until_report(&file, "e2", Status::Downloaded).await;
    let after = desk.desk.item(file.key).await.unwrap();
    assert_eq!((after.problem, after.offers), (None, 1));
}

#[tokio::test]
async fn a_desk_that_was_away_finds_one_offer_however_often_the_file_was_sent() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let mut desk = scene.console("desk").await;
    let file = desk.send_file(scene.order(unit("e1"), 5000, Via::Http)).await.unwrap();
    for _ in 0..3 {
        desk.desk.send_again(file.key, false).await.unwrap();
        desk.outcome(file.clone()).await.unwrap();
    }

    let mut e1 = scene.console("e1").await;

    assert_eq!(e1.desk.deferred_list().await.unwrap().len(), 1);
    e1.accept_next().await;
    desk.until_report(&file, "e1", Status::Downloaded).await;
    assert_eq!(e1.desk.open_offers().await.unwrap(), []);
}

#[tokio::test]
async fn live_offers_of_one_file_are_one_to_its_recipient_and_the_first_outlasts_one_that_is_cancelled() {
    let scene = Scene::with_rules(&[("e1", "real"), ("e2", "ignore")], SLOW_UPLOAD).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let order = scene.order(group("north"), 150_000, Via::Media);
    let file = desk.desk.send_file(order).await.unwrap();
    let offer = e1.next_arrival().await;
    e1.desk.answer_offer(offer.key, Decision::Defer).await.unwrap();
    desk.outcome(file.clone()).await.unwrap();

    desk.desk.send_again(file.key, false).await.unwrap();
    let deadline = std::time::Instant::now() + PATIENCE;
    while e1.stored(move |db| db.later_ids(offer.key)).await.is_empty() {
        assert!(std::time::Instant::now() < deadline, "the later offer never joined the first");
    }
    // It fails only on a machine so busy that the offer has gone by now.
    _ = desk.desk.cancel(file.key).await;

    assert_eq!(e1.desk.open_offers().await.unwrap().len(), 1);
    e1.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
    desk.until_report(&file, "e1", Status::Downloaded).await;
}

#[tokio::test]
async fn ending_a_file_ends_each_of_its_offers() {
    let scene = Scene::with_units(&[("e1", "real"), ("e2", "real")]).await;
    let (mut desk, mut e1, mut e2) =
        (scene.console("desk").await, scene.console("e1").await, scene.console("e2").await);
    let file = e1.send_file(scene.order(group("north"), 5000, Via::Http)).await.unwrap();
    let seen = desk.accept_next().await;
    e1.until_report(&file, "desk", Status::Downloaded).await;
    let first = e2.next_arrival().await;
    e2.desk.answer_offer(first.key, Decision::Reject).await.unwrap();
    e1.until_report(&file, "e2", Status::Rejected).await;
    e1.desk.send_again(file.key, true).await.unwrap();
    let second = e2.next_arrival().await;

    desk.desk.release(seen.key, false, None).await.unwrap();

    e2.until_state(second.key, ItemState::Released).await;
    e1.until_report(&file, "e2", Status::Expired).await;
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
        assert_eq!(desk.send_file(bad).await.unwrap_err().code, Code::BadCommand);
    }
    let text = desk.say(group("north"), "Hello").await;
    let (unreported, recalled) = (
        desk.send_file(FileOrder { no_report: true, ..order() }).await.unwrap(),
        desk.send_file(order()).await.unwrap(),
    );
    desk.until_state(recalled.key, ItemState::Sent).await;
    desk.desk.release(recalled.key, false, None).await.unwrap();
    for item in [text, unreported, recalled] {
        assert_eq!(desk.desk.send_again(item.key, true).await.unwrap_err().code, Code::CannotChase);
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
    let backup = desk.desk.history().back_up(Some(scene.data_dir("backup"))).await.unwrap().path;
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
