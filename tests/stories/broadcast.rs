//! Files on a bearer, by FLUTE and by MB2, with loss.

use mcdata_desk::{Event, FileOrder, Status, Via};
use mcdata_steering::{BearerChange, BroadcastOrder};
use mcdata_trace::{Protocol, Trace};

use crate::rig::scene::{Scene, group};

const UNITS: [(&str, &str); 4] = [("e1", "real"), ("e2", "real"), ("e3", "accept"), ("e4", "accept")];
const SIZE: usize = 1_000_000;

pub(crate) fn plan(scene: &Scene, size: usize, via: Via) -> FileOrder {
    FileOrder { mandatory: via == Via::Media, ..scene.order(group("north"), size, via) }
}

/// Every unit must end with the right file, by broadcast. Gives what the two real ones had repaired.
async fn repairs(sent: Via, way: Via, loss: f64) -> [u64; 2] {
    let rules =
        format!("[broadcast]\nmethod = '{}'\nloss = {loss:?}\nseed = 7\nrate = 1000000", way.as_str());
    let scene = Scene::with_rules(&UNITS, &rules).await;
    let (mut desk, mut e1, mut e2) =
        (scene.console("desk").await, scene.console("e1").await, scene.console("e2").await);
    scene.until_listeners(5).await;
    let order = plan(&scene, SIZE, sent);
    let item = desk.send_file(order.clone()).await.unwrap();
    let saved = [e1.next_copy_of(&order.path).await, e2.next_copy_of(&order.path).await];
    for (name, _) in UNITS {
        desk.until_report(&item, name, Status::Downloaded).await;
    }
    assert_eq!(desk.history().await.iter().map(|row| row.via).collect::<Vec<_>>(), [Some(way); 4]);

    let (lab, repaired) = (scene.broadcast(BroadcastOrder::Show).await, saved.map(|it| it.1.unwrap()));
    assert_eq!((saved.map(|it| it.0), lab.unicast_octets), ([way; 2], 4 * SIZE as u64));
    assert!(lab.broadcast_octets < SIZE as u64 * 5 / 4, "it is sent once: {lab:?}");
    assert!(
        (lab.repair_octets as f64) <= 4.0 * 1.25 * loss * SIZE as f64,
        "only what was lost is repaired: {lab:?}"
    );
    repaired
}

/// With the same seed, each unit loses the same packets again, and others than its neighbour.
async fn assert_lost_about(sent: Via, way: Via, loss: f64) {
    let (first, second) =
        tokio::join!(Box::pin(repairs(sent, way, loss)), Box::pin(repairs(sent, way, loss)));
    assert!(first.iter().all(|&it| (it as f64 / SIZE as f64 - loss).abs() < loss / 2.0), "{first:?}");
    assert!(first == second && first[0] != first[1], "{first:?} {second:?}");
}

#[tokio::test(flavor = "multi_thread")]
async fn flute_needs_no_repair_up_to_five_per_cent_of_loss() {
    for loss in [0.0, 0.05] {
        assert_eq!(repairs(Via::Http, Via::Flute, loss).await, [0, 0]);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn flute_is_repaired_at_thirty_per_cent_of_loss() {
    assert_lost_about(Via::Http, Via::Flute, 0.3).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn mb2_makes_up_what_each_unit_lost() {
    assert_eq!(repairs(Via::Media, Via::Mb2, 0.0).await, [0, 0]);
    for loss in [0.05, 0.3] {
        assert_lost_about(Via::Media, Via::Mb2, loss).await;
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_file_of_which_nothing_arrives_is_repaired_whole() {
    for (sent, way) in [(Via::Http, Via::Flute), (Via::Media, Via::Mb2)] {
        assert_eq!(repairs(sent, way, 1.0).await, [SIZE as u64; 2]);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_repair_asks_for_the_missing_ranges_alone_in_headers_under_8_kib() {
    let scene = Scene::with_rules(&[("e1", "real")], "[broadcast]\nloss = 0.3").await;
    let mut profile = scene.profile("e1");
    profile.trace = Trace::recording();
    let (trace, mut desk, mut e1) =
        (profile.trace.clone(), scene.console("desk").await, scene.console_with(profile).await);
    scene.until_listeners(2).await;
    let order = plan(&scene, 5_000_000, Via::Http);
    desk.send_file(order.clone()).await.unwrap();
    let (_, repaired) = e1.next_copy_of(&order.path).await;

    let requests = trace
        .packets()
        .into_iter()
        .filter(|it| it.arrow().protocol == Protocol::Http && it.arrow().title == "GET");
    let heads: Vec<_> = requests
        .map(|it| String::from_utf8(hex::decode(it.explain().hex).unwrap()).unwrap().to_lowercase())
        .collect();
    let headers: Vec<_> =
        heads.iter().map(|head| head.lines().find_map(|it| it.strip_prefix("range: ")).unwrap()).collect();
    assert!(headers.len() > 1 && headers.iter().all(|it| it.len() < 8000));
    let asked = headers.iter().flat_map(|it| mcdata_wire::ranges::read_request(it, 5_000_000).unwrap());
    assert_eq!(Some(asked.map(|it| it.end - it.start).sum()), repaired);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_broadcast_is_mandatory_and_a_unit_that_is_idle_skips_its_acceptance() {
    let scene = Scene::with_rules(&[("e1", "reject"), ("e2", "offline")], "[broadcast]").await;
    let mut desk = scene.console("desk").await;
    scene.until_listeners(2).await;
    let item = desk.send_file(plan(&scene, 3000, Via::Http)).await.unwrap();
    desk.until_report(&item, "e1", Status::Downloaded).await;
    assert_eq!(desk.reports(&item, "e1").await, [Status::Downloaded]);

    scene.steer("e2", mcdata_steering::Action::ComeOnline).await;
    desk.until_report(&item, "e2", Status::Downloaded).await;
    assert_eq!(
        desk.history().await.iter().map(|row| row.via.unwrap()).collect::<Vec<_>>(),
        [Via::Flute, Via::Http]
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_file_whose_bearer_is_lost_half_way_is_finished_by_unicast() {
    for (sent, way) in [(Via::Http, Via::Flute), (Via::Media, Via::Mb2)] {
        let scene = Scene::with_rules(&[("e1", "real")], "[broadcast]\nrate = 20000").await;
        let (desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
        scene.until_listeners(2).await;
        let order = plan(&scene, SIZE, sent);
        desk.desk.send_file(order.clone()).await.unwrap();
        let offer = e1.next_arrival().await;
        e1.until_under_way(&offer).await;
        scene.broadcast(BroadcastOrder::Bearer { change: BearerChange::Lose, area: None }).await;
        let (via, repaired) = e1.next_copy_of(&order.path).await;
        assert!(via == way && (1..SIZE as u64).contains(&repaired.unwrap()), "{via:?} {repaired:?}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_release_takes_the_file_off_its_bearer_which_is_then_unannounced() {
    for sent in [Via::Http, Via::Media] {
        let scene = Scene::with_rules(
            &[("e1", "real")],
            "[broadcast]\nrate = 10000\narea = [{ id = 'SAI-1', idle_seconds = 4 }]",
        )
        .await;
        let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
        let item = desk.send_file(plan(&scene, SIZE, sent)).await.unwrap();
        let offer = e1.next_arrival().await;
        e1.until_under_way(&offer).await;
        scene.until_bearers(|it| it[0].transmissions == 1).await;
        desk.desk.release(item.key, false, None).await.unwrap();
        e1.wait_for(|event| matches!(event, Event::Released { .. }).then_some(())).await;
        e1.until_no_partial_file().await;
        scene.until_bearers(|it| it[0].transmissions == 0 && it[0].address.is_none()).await;
        e1.until_it(|desk| (!desk.view().hears_broadcast).then_some(())).await;
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_listener_who_accepts_after_the_broadcast_gets_the_file_in_its_own_session() {
    let scene = Scene::with_rules(&[("e1", "real"), ("e2", "accept")], "[broadcast]").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    scene.until_listeners(3).await;
    let order = scene.order(group("north"), 100_000, Via::Media);
    let item = desk.send_file(order.clone()).await.unwrap();
    desk.until_report(&item, "e2", Status::Downloaded).await;
    e1.accept_next().await;
    assert_eq!(e1.next_copy_of(&order.path).await, (Via::Media, None));
}
