//! Files and long texts over the media plane, and the choice of a file's way.

use std::fs;

use mcdata_desk::{
    Code, Decision, Event, FileOrder, HoldupKind, ItemState, Priority, Status::*, TextOrder, Via, Wanted,
};
use mcdata_steering::Action;

use crate::{
    rig::scene::{Scene, eventually, group, group_id, tasks, unit, user},
    strict_invites::Raw,
};

/// At this rate a file of `ENDLESS` octets outlasts any story.
pub(crate) const SLOW_UPLOAD: &str = "[limits]\nupload_rate = 50000\n";
pub(crate) const ENDLESS: usize = 6_000_000;

#[tokio::test]
async fn a_group_file_gets_the_same_reports_and_history_whichever_way_it_goes() {
    let scene =
        Scene::with_units(&[("e1", "accept"), ("e2", "reject"), ("e3", "ignore"), ("e4", "real")]).await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e4").await);
    for (via, size) in
        [(Via::Media, 3_000_000), (Via::Media, 0), (Via::Signalling, 32 << 10), (Via::Http, 1000)]
    {
        let order = scene.order(group("north"), size, via);
        let plan = desk.send_file(order.clone()).await.unwrap();
        // By now the sender has said BYE, and the file comes from the server's copy.
        let offer = field.accept_next().await;
        assert_eq!(fs::read(field.next_download().await.unwrap()).unwrap(), fs::read(order.path).unwrap());
        assert_eq!(field.desk.item(offer.key).await.unwrap().via(), Some(via));
        for (name, status) in [("e1", Accepted), ("e1", Downloaded), ("e2", Rejected), ("e4", Downloaded)] {
            desk.until_report(&plan, name, status).await;
        }
        let rows = desk.history().await.into_iter().filter(|row| row.id == plan.id);
        assert_eq!(
            rows.map(|row| (row.status, row.via)).collect::<Vec<_>>(),
            [Rejected, NoReport, Downloaded, Downloaded].map(|status| (status, Some(via)))
        );
    }
}

#[tokio::test]
async fn one_to_one_a_no_is_a_report_and_silence_is_kept_for_later() {
    let scene = Scene::with_units(&[("e1", "reject"), ("e2", "ignore")]).await;
    let mut desk = scene.console("desk").await;

    let rejected = desk.send_file(scene.order(unit("e1"), 100, Via::Media)).await.unwrap();
    desk.assert_statuses(&rejected, &[("e1", Rejected)]).await;
    eventually("the rejected file is gone", || scene.uploads().is_empty()).await;

    let ignored = desk.send_file(scene.order(unit("e2"), 100, Via::Media)).await.unwrap();
    assert_eq!(desk.until_holdup(&ignored).await, HoldupKind::Stored);
    desk.assert_statuses(&ignored, &[("e2", NoReport)]).await;

    let mandatory = desk
        .send_file(FileOrder { mandatory: true, ..scene.order(unit("e2"), 100, Via::Media) })
        .await
        .unwrap();
    desk.until_report(&mandatory, "e2", Downloaded).await;
}

#[tokio::test]
async fn chosen_members_alone_get_it_with_or_without_the_extension() {
    for extensions in [true, false] {
        let scene =
            Scene::with_units(&[("e1", "accept"), ("e2", "accept"), ("e3", "reject"), ("e4", "real")]).await;
        let (mut profile, bystander) = (scene.profile("desk"), scene.console("e4").await);
        profile.extensions = extensions;
        let mut desk = scene.console_with(profile).await;

        let only = ["e1", "e2", "e3"].map(user).into();
        let plan = desk
            .send_file(FileOrder { only, ..scene.order(group("north"), 200_000, Via::Media) })
            .await
            .unwrap();

        for (name, status) in [("e1", Downloaded), ("e2", Downloaded), ("e3", Rejected)] {
            desk.until_report(&plan, name, status).await;
        }
        assert_eq!(bystander.desk.deferred_list().await.unwrap(), []);
    }
}

#[tokio::test]
async fn a_file_that_was_put_off_is_fetched_later_through_the_deferred_list() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    let plan = desk.desk.send_file(scene.order(unit("e1"), 100_000, Via::Media)).await.unwrap();
    let offer = field.next_arrival().await;
    field.desk.answer_offer(offer.key, Decision::Defer).await.unwrap();
    desk.until_report(&plan, "e1", Deferred).await;

    field.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();

    assert_eq!(fs::metadata(field.next_download().await.unwrap()).unwrap().len(), 100_000);
    desk.until_report(&plan, "e1", Downloaded).await;
}

#[tokio::test]
async fn the_lab_relays_a_file_while_it_is_still_arriving() {
    let scene = Scene::with_rules(&[("e1", "real")], SLOW_UPLOAD).await;
    let (desk, mut field) = (scene.console("desk").await, scene.console("e1").await);

    let plan = desk.desk.send_file(scene.order(unit("e1"), ENDLESS, Via::Media)).await.unwrap();
    let offer = field.accept_next().await;

    field.until_under_way(&offer).await;
    assert_eq!(desk.desk.item(plan.key).await.unwrap().state, ItemState::Sending);
}

#[tokio::test]
async fn a_stalled_recipient_holds_up_neither_the_sender_nor_the_others() {
    let scene = Scene::with_units(&[("e1", "accept"), ("e2", "real")]).await;
    let (mut desk, mut stalled) = (scene.console("desk").await, Raw::signed_in(&scene, "e2").await);

    let plan = desk.desk.send_file(scene.order(group("north"), 20_000_000, Via::Media)).await.unwrap();
    let never_read = stalled.accept_next_invite().await;

    desk.outcome(plan.clone()).await.unwrap();
    desk.until_report(&plan, "e1", Downloaded).await;
    assert!(!never_read.dialog.has_ended());
}

#[tokio::test]
async fn a_senders_cut_link_leaves_nothing_and_its_next_try_arrives_as_the_same_file() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nupload_rate = 200000").await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    let idle = tasks();
    let plan = desk
        .desk
        .send_file(FileOrder { mandatory: true, ..scene.order(unit("e1"), 900_000, Via::Media) })
        .await
        .unwrap();
    let offer = field.next_arrival().await;
    field.until_under_way(&offer).await;

    scene.steer("desk", Action::DropLink).await;

    desk.until_report(&plan, "e1", Downloaded).await;
    assert_eq!(field.until_state(offer.key, ItemState::Saved).await.file.unwrap().size, Some(900_000));
    assert_eq!(scene.data_dir("e1").join("files").read_dir().unwrap().count(), 1);
    eventually("the lab keeps only the whole file", || scene.uploads().len() == 1).await;
    // Each of the two tries leaves the lab two timers for the end of its availability.
    eventually("the transfers' tasks have ended", || tasks() <= idle + 4).await;
}

#[tokio::test]
async fn a_recipient_whose_link_is_cut_fetches_the_file_by_http() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\ndownload_rate = 200000").await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    let plan = desk.desk.send_file(scene.order(unit("e1"), 900_000, Via::Media)).await.unwrap();
    let offer = field.accept_next().await;
    field.until_under_way(&offer).await;

    scene.steer("e1", Action::DropLink).await;

    assert_eq!(field.until_state(offer.key, ItemState::Saved).await.via(), Some(Via::Http));
    desk.until_report(&plan, "e1", Downloaded).await;
}

#[tokio::test]
async fn a_recipient_whose_link_is_cut_while_it_rings_is_offered_the_file_on_its_return() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut field) = (scene.console("desk").await, scene.console("e1").await);
    desk.send_file(scene.order(unit("e1"), 90_000, Via::Media)).await.unwrap();
    let key = field.next_arrival().await.key;

    scene.steer("e1", Action::DropLink).await;

    let store = mcdata_store::Store::open_to_read(&scene.data_dir("e1")).unwrap().unwrap();
    eventually("the offer has a URL", || {
        store.read_blocking(|db| db.file_source(key)).unwrap().url.is_some()
    })
    .await;
}

#[tokio::test]
async fn the_desk_chooses_a_files_way_and_refuses_one_that_cannot_be() {
    use Priority::{ImminentPeril, Normal};
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    for (extensions, cases) in [
        (
            true,
            [
                (32 << 10, Normal, Via::Signalling),
                (1 + (32 << 10), Normal, Via::Http),
                (50_000, ImminentPeril, Via::Http),
            ],
        ),
        (false, [(1, Normal, Via::Http), (50_000, Normal, Via::Http), (1, ImminentPeril, Via::Media)]),
    ] {
        let mut profile = scene.profile("desk");
        profile.extensions = extensions;
        let mut desk = scene.console_with(profile).await;
        for (size, priority, via) in cases {
            let order = FileOrder { priority, ..FileOrder::new(group("north"), scene.file("a.bin", size)) };
            let sent = desk.send_file(order).await.unwrap();
            assert_eq!(sent.via(), Some(via));
            desk.until_report(&sent, "e1", Downloaded).await;
        }
        let too_large =
            desk.desk.send_file(scene.order(group("north"), 40_000, Via::Signalling)).await.unwrap_err();
        assert_eq!(too_large.code.as_str(), if extensions { "over-limit" } else { "bad-command" });
        let timed = FileOrder { available_for: Some(60), ..scene.order(group("north"), 1, Via::Media) };
        assert_eq!(desk.desk.send_file(timed).await.unwrap_err().code, Code::BadCommand);
        desk.desk.close().await;
    }
}

#[tokio::test]
async fn a_text_over_the_signalling_limit_arrives_in_order_whether_or_not_the_profile_knows_the_limit() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\nsignalling_size = 100").await;
    let mut field = scene.console("e1").await;
    for known_limit in [Some(100), None] {
        let mut profile = scene.profile("desk");
        profile.limits.signalling_size = known_limit;
        let (mut desk, long) = (scene.console_with(profile).await, "é".repeat(32_767));

        let sent = desk
            .send(TextOrder { wanted: Some(Wanted::Delivery), ..TextOrder::new(group("north"), &long) })
            .await
            .unwrap();
        desk.say(group("north"), "Over.").await;

        assert_eq!(field.next_arrival().await.text, Some(long));
        assert_eq!(field.next_arrival().await.text.unwrap(), "Over.");
        desk.until_report(&sent, "e1", Delivered).await;
        desk.desk.close().await;
    }
}

#[tokio::test]
async fn a_priority_invite_sets_the_groups_state_with_no_extension_and_a_re_invite_raises_and_cancels_it() {
    let scene =
        Scene::with_rules(&[("e1", "real")], "[limits]\nupload_rate = 50000\ntransfer_size = 10000000").await;
    let mut profile = scene.profile("desk");
    profile.extensions = false;
    let (mut desk, mut field) = (scene.console_with(profile).await, scene.console("e1").await);
    let state = |state| Event::GroupState { group: group_id("north"), state };

    let order =
        FileOrder { priority: Priority::ImminentPeril, ..scene.order(group("north"), ENDLESS, Via::Media) };
    let plan = desk.desk.send_file(order).await.unwrap();
    assert_eq!(field.accept_next().await.priority, Priority::ImminentPeril);
    desk.until_under_way(&plan).await;
    assert_eq!(desk.desk.emergencies().state_of(&group_id("north")), Priority::ImminentPeril);

    desk.desk.set_transfer_priority(plan.key, Priority::Normal).await.unwrap();
    field.until(state(Priority::Normal)).await;
    assert_eq!(desk.desk.emergencies().requests, []);

    // An emergency is held to no rate, so the file now finishes.
    desk.desk.set_transfer_priority(plan.key, Priority::Emergency).await.unwrap();
    field.until(state(Priority::Emergency)).await;
    desk.until_report(&plan, "e1", Downloaded).await;
    let board = desk.until_board(|board| board.requests.is_empty()).await;
    assert_eq!((board.state_of(&group_id("north")), board.own_emergency), (Priority::Emergency, true));
}
