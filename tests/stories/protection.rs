//! Desks on a protected network, where protection meets the rest: each route, the history, a restart, and a meddler.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use base64::{Engine, prelude::BASE64_STANDARD};
use mcdata_client::keys::KeyStanding;
use mcdata_desk::{Code, Decision, Event, FileOrder, KeyKind, Profile, TextOrder};
use mcdata_steering::{BroadcastOrder, KeyOrder, order_keys};
use mcdata_store::{Item, ItemState, Protection, Status, Via, Wanted};
use mcdata_trace::Trace;
use mcdata_wire::Priority;

use crate::rig::{
    meddler::{Meddler, Way, overwrite},
    operator::Operator,
    scene::{Scene, eventually, group, group_id, unit, user},
};

const PROTECTED: &str = "protected = true\n[access]\nprotected = true\n";

async fn scene(rules: &str) -> Scene {
    Scene::with_rules(&[("e1", "real"), ("e2", "accept")], &format!("{PROTECTED}{rules}")).await
}

fn group_key(desk: &Operator) -> mcdata_desk::KeyView {
    desk.desk.view().keys.into_iter().find(|it| it.kind == KeyKind::Group).unwrap()
}

/// Gives the group a new key, and waits until `holder` has it.
async fn change_key(scene: &Scene, holder: &Operator, withhold_from: Option<&str>, lasting: Option<u32>) {
    let order = KeyOrder::Change {
        group: "north".into(),
        after: None,
        lasting,
        withhold_from: withhold_from.map(Into::into),
    };
    let id = order_keys(&scene.profile("desk"), &order).await.unwrap().groups[0].keys[0].id.clone();
    eventually("the key has come", || group_key(holder).id == Some(id.clone())).await;
}

async fn next_unreadable(desk: &mut Operator) -> Item {
    let key =
        desk.wait_for(|it| if let Event::Unreadable { item, .. } = it { Some(*item) } else { None }).await;
    desk.desk.item(key).await.unwrap()
}

async fn behind_meddler(scene: &Scene, change: impl FnOnce(&mut Profile)) -> (Operator, Meddler) {
    let mut profile = scene.profile("desk");
    let meddler = Meddler::before(&profile.proxy.address()).await;
    profile.proxy = format!("tcp://{}", meddler.address).parse().unwrap();
    change(&mut profile);
    (scene.console_with(profile).await, meddler)
}

#[tokio::test(flavor = "multi_thread")]
async fn a_file_is_protected_by_every_route_and_keeps_its_identity() {
    use Via::{Direct, Flute, Http, Mb2, Media, Signalling};
    for (method, routes) in
        [("off", &[Signalling, Http, Media, Direct][..]), ("flute", &[Flute]), ("mb2", &[Mb2])]
    {
        let scene = Scene::with_rules(
            &[("e1", "real")],
            &format!("{PROTECTED}[broadcast]\nmethod = '{method}'\nmin_listeners = 1"),
        )
        .await;
        let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
        let mut parties = vec![group("north")];
        if method == "off" {
            parties.push(unit("e1"))
        } else {
            _ = scene.until_listeners(2).await
        }
        for &route in routes {
            if route == Direct {
                desk.desk.close().await;
                e1.desk.close().await;
                (desk, e1) = (
                    crate::off_network::off_network(&scene, "desk", "").await,
                    crate::off_network::off_network(&scene, "e1", "").await,
                );
                eventually("e1 is nearby", || !desk.desk.view().off_network.unwrap().nearby.is_empty()).await;
            }
            for to in &parties {
                let via = match route {
                    Flute => Http,
                    Mb2 => Media,
                    own => own,
                };
                let order = FileOrder {
                    mandatory: true,
                    ..scene.order(to.clone(), if via == Signalling { 300 } else { 300_000 }, via)
                };
                let (path, sent) = (order.path.clone(), desk.desk.send_file(order).await.unwrap());
                let offer = e1.next_arrival().await;
                assert_eq!(e1.next_copy_of(&path).await.0, route);
                desk.until_report(&sent, "e1", Status::Downloaded).await;

                let [sent, saved] = [
                    desk.until_state(sent.key, ItemState::Sent).await,
                    e1.desk.item(offer.key).await.unwrap(),
                ];
                let identity = |item: Item| item.file.map(|it| (item.protection, it.hash, it.size)).unwrap();
                assert_eq!(saved.protection, Protection::Protected, "{route:?}");
                assert_eq!(identity(saved), identity(sent), "{route:?}");
            }
        }
        let start: Vec<u8> = (0..64).collect();
        assert!(
            scene.uploads().iter().all(|it| !std::fs::read(it).unwrap().windows(64).any(|it| it == start))
        );
        assert_eq!(scene.broadcast(BroadcastOrder::Show).await.broadcast_octets > 0, method != "off");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn what_awaits_its_key_rings_outlasts_a_restart_and_is_reported_only_once_it_opens() {
    let scene = scene("").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    change_key(&scene, &e1, Some("desk"), None).await;
    let order = FileOrder { mandatory: true, ..scene.order(group("north"), 200_000, Via::Http) };
    let (path, file) = (order.path.clone(), e1.send_file(order).await.unwrap());
    let locked_file = next_unreadable(&mut desk).await;
    let urgent = TextOrder {
        priority: Priority::Emergency,
        wanted: Some(Wanted::Delivery),
        ..TextOrder::new(group("north"), "Trapped upstairs")
    };
    let text = e1.send(urgent).await.unwrap();

    let locked = next_unreadable(&mut desk).await;
    desk.next_alarm().await;
    assert_eq!(
        (locked.protection, locked.sender.clone(), locked.wanted),
        (Protection::Locked, Some(user("e1")), None)
    );
    assert_eq!((locked_file.protection, locked_file.state), (Protection::Locked, ItemState::Failed));
    e1.until_report(&text, "e2", Status::Delivered).await;
    desk.desk.close().await;
    assert_eq!(e1.reports(&text, "desk").await, []);
    assert!(!e1.reports(&file, "desk").await.contains(&Status::Downloaded));
    let served = scene.lab().octets_served();

    order_keys(&scene.profile("desk"), &KeyOrder::Deliver).await.unwrap();
    let mut desk = scene.console("desk").await;
    let opened = desk
        .wait_for(|it| {
            matches!(it, Event::Message { id, protected: true, .. } if *id == text.id).then(|| it.clone())
        })
        .await;
    assert!(
        matches!(opened, Event::Message { item, text, priority: Priority::Emergency, .. } if item == locked.key && text == "Trapped upstairs")
    );
    desk.next_copy_of(&path).await;
    e1.until_report(&text, "desk", Status::Delivered).await;
    e1.until_report(&file, "desk", Status::Downloaded).await;
    assert!(
        scene.lab().octets_served() - served < 400_000 && served >= 200_000,
        "only e2 may still have been fetching it"
    );
    assert_eq!(desk.desk.item(locked.key).await.unwrap().problem, None);
}

#[tokio::test]
async fn with_no_usable_key_nothing_is_sent_and_an_alert_still_goes() {
    let scene = scene("").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    change_key(&scene, &desk, None, Some(3600)).await;
    assert!(
        desk.until_notice("key-running-out")
            .await
            .starts_with("The group key (GMK) of north is usable until")
    );

    order_keys(&scene.profile("desk"), &KeyOrder::Revoke { group: "north".into() }).await.unwrap();
    desk.until_notice("no-key").await;
    let text = desk.desk.send_text(TextOrder::new(group("north"), "Later")).await.unwrap();
    let refusals =
        [desk.outcome(text.clone()).await, desk.send_file(scene.order(group("north"), 10, Via::Http)).await];
    for problem in refusals.map(Result::unwrap_err) {
        assert!(
            problem.code == Code::NoKey
                && problem.message.starts_with("The group key (GMK) of north has been revoked"),
            "{problem:?}"
        );
    }
    assert_eq!((scene.uploads().len(), group_key(&desk).state), (0, KeyStanding::Revoked));
    desk.desk.raise_alert(&group_id("north"), None);
    e1.until_alert("desk", true).await;

    change_key(&scene, &desk, None, None).await;
    desk.desk.retry(text.key).await.unwrap();
    assert_eq!(e1.next_arrival().await.text.unwrap(), "Later");
}

#[tokio::test]
async fn what_comes_in_clear_to_a_protected_group_is_shown_with_a_warning() {
    let scene = scene("").await;
    let (mut desk, mut careless) = (scene.console("desk").await, scene.profile("e1"));
    (careless.groups[0].protected, careless.protection.one_to_one) = (false, Some(false));
    let mut e1 = scene.console_with(careless).await;

    for to in [group("north"), unit("desk")] {
        let sent = e1.say(to, "In the open").await;
        assert_eq!(
            (desk.next_arrival().await.protection, e1.desk.item(sent.key).await.unwrap().protection),
            (Protection::Exposed, Protection::Clear)
        );
    }
    e1.send_file(FileOrder { mandatory: true, ..scene.order(group("north"), 10, Via::Http) }).await.unwrap();
    let offer = desk.next_arrival().await;
    assert_eq!(desk.until_state(offer.key, ItemState::Saved).await.protection, Protection::Exposed);
}

#[tokio::test]
async fn a_file_that_was_changed_on_the_server_is_never_saved() {
    let scene = scene("").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    e1.send_file(scene.order(unit("desk"), 200_000, Via::Http)).await.unwrap();
    let mut stored = std::fs::read(&scene.uploads()[0]).unwrap();
    stored[100_000] ^= 1;
    std::fs::write(&scene.uploads()[0], stored).unwrap();

    desk.accept_next().await;

    assert!(desk.next_download().await.unwrap_err().contains("discarded"));
    desk.until_no_partial_file().await;
}

#[tokio::test]
async fn an_alert_whose_xml_was_altered_rings_as_unverified_and_nothing_else_of_the_kind_is_shown() {
    let scene = scene("").await;
    let ((mut desk, meddler), mut e1) = (behind_meddler(&scene, |_| {}).await, scene.console("e1").await);
    meddler.down.send_replace(Way::changing(|it| overwrite(it, "\"UTF-8\"", "\"utf-8\"")));

    e1.say(unit("desk"), "Altered").await;
    desk.until_notice("unverified-request").await;
    e1.desk.raise_alert(&group_id("north"), None);

    let alarm = desk.next_alarm().await;
    assert_eq!((alarm.unverified, alarm.user), (true, Some(user("e1"))));
    assert!(!desk.unclaimed.iter().any(|it| matches!(it, Event::Message { .. })));
    meddler.down.send_replace(Way::default());
    desk.desk.close().await;
    let mut desk = scene.console("desk").await;
    desk.until_board(|it| it.alarms.iter().any(|it| it.id == alarm.id && !it.unverified)).await;
}

#[tokio::test]
async fn a_request_that_the_server_finds_altered_goes_again_under_a_new_csk() {
    let scene = scene("").await;
    let ((mut desk, meddler), mut e1) = (behind_meddler(&scene, |_| {}).await, scene.console("e1").await);
    let csk = |desk: &Operator| {
        desk.desk.view().keys.into_iter().find(|it| it.kind == KeyKind::Signalling).unwrap().id.unwrap()
    };
    let (before, is_done) = (csk(&desk), AtomicBool::new(false));
    meddler.up.send_replace(Way::changing(move |it| {
        if it.starts_with(b"MESSAGE") && !is_done.swap(true, Ordering::Relaxed) {
            overwrite(it, "\"UTF-8\"", "\"utf-8\"");
        }
    }));

    desk.say(unit("e1"), "Second time lucky").await;

    assert_eq!(e1.next_arrival().await.text.unwrap(), "Second time lucky");
    assert_ne!(csk(&desk), before);
}

#[tokio::test(flavor = "multi_thread")]
async fn an_alert_overtakes_a_flood_of_bad_keys() {
    let scene = scene("").await;
    let kms = Meddler::before(scene.lab().web_origin().trim_start_matches("http://")).await;
    let (mut desk, meddler) =
        behind_meddler(&scene, |it| it.protection.kms = format!("http://{}", kms.address).parse().ok()).await;
    let mut e1 = scene.console("e1").await;
    // Each names a KMS of which the desk must ask its own, and that is silent.
    kms.down.send_replace(Way::HELD);
    meddler.down.send_replace(Way::HELD);
    for _ in 0..20 {
        e1.say(unit("desk"), "Noise").await;
    }
    e1.desk.raise_alert(&group_id("north"), None);
    e1.until_board(|it| it.alarms.iter().any(|it| it.state == mcdata_store::AlarmState::Active)).await;
    let in_base64 = |shift, name| BASE64_STANDARD.encode(" ".repeat(shift) + name)[4..16].to_owned();
    let rename = move |it: &mut [u8], shift| {
        overwrite(it, &in_base64(shift, "kms.mc.example"), &in_base64(shift, "kms.mz.example"))
    };
    meddler.down.send_replace(Way::changing(move |it| (0..3).for_each(|shift| rename(it, shift))));

    desk.next_alarm().await;

    assert!(!desk.unclaimed.iter().any(|it| matches!(it, Event::Unreadable { .. })));
    assert_eq!(next_unreadable(&mut desk).await.protection, Protection::Locked);
}

#[tokio::test]
async fn a_desk_that_signs_in_by_browser_is_told_all_by_the_documents_and_outlasts_the_labs_restart() {
    let mut scene = scene("sign_in = true\ntransport = 'tls'\n").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    assert!(scene.profile("desk").protection.kms.is_none());
    let key = group_key(&desk).id.unwrap();

    scene.stop_lab().await;
    desk.until_down().await;
    let waiting = desk.write(group("north"), "After the restart", Wanted::Delivery).await;
    scene.start_lab().await;

    desk.until_report(&waiting, "e1", Status::Delivered).await;
    assert_eq!((e1.next_arrival().await.protection, group_key(&desk).id), (Protection::Protected, Some(key)));
}

#[tokio::test]
async fn a_text_with_a_flipped_bit_is_refused_and_kept_as_unreadable() {
    let scene = scene("").await;
    let ((mut desk, meddler), mut e1) = (behind_meddler(&scene, |_| {}).await, scene.console("e1").await);
    let is_refused = Arc::new(AtomicBool::new(false));
    let seen = is_refused.clone();
    meddler.up.send_replace(Way::changing(move |it| {
        _ = seen.fetch_or(it.windows(11).any(|it| it == b"SIP/2.0 606"), Ordering::Relaxed)
    }));
    meddler.down.send_replace(Way::changing(|it| {
        let head = b"mcdata-payload\r\n\r\n";
        it.windows(head.len())
            .position(|it| it == head)
            .into_iter()
            .for_each(|at| it[at + head.len() + 40] ^= 1);
    }));

    e1.say(group("north"), "Turn left").await;

    let item = next_unreadable(&mut desk).await;
    assert!(item.protection == Protection::Unreadable && item.problem.unwrap().message.contains("damaged"));
    assert!(item.text.unwrap().starts_with("[Encrypted content"));
    eventually("it is answered with 606", || is_refused.load(Ordering::Relaxed)).await;
}

#[tokio::test]
async fn the_trace_has_no_private_key_and_the_history_says_what_was_protected() {
    let (scene, trace) = (scene("").await, Trace::recording());
    let mut profile = scene.profile("desk");
    profile.trace = trace.clone();
    let mut desk = scene.console_with(profile).await;
    desk.send_file(scene.order(group("north"), 10, Via::Http)).await.unwrap();

    let explained: String = trace.packets().iter().map(|it| it.explain().to_string()).collect();
    let secrets: Vec<_> = explained
        .lines()
        .filter(|it| it.contains("UserDecryptKey") || it.contains("UserSigningKeySSK"))
        .collect();
    assert!(!secrets.is_empty() && secrets.iter().all(|it| it.contains("****")), "{secrets:?}");
    assert!(explained.contains("Initiator: sip:desk@mc.example") && explained.contains("AES-128-GCM"));
    assert_eq!(desk.history().await[0].protection, Protection::Protected);
}

#[tokio::test]
async fn a_groups_file_that_is_sent_again_to_a_member_is_the_same_offer_and_the_same_upload() {
    let scene = scene("").await;
    let mut profile = scene.profile("desk");
    profile.extensions = false;
    let (mut desk, mut e1) = (scene.console_with(profile).await, scene.console("e1").await);
    let order = scene.order(group("north"), 100_000, Via::Http);
    let (path, sent) = (order.path.clone(), desk.send_file(order).await.unwrap());
    let offer = e1.next_arrival().await;
    desk.until_report(&sent, "e2", Status::Downloaded).await;

    desk.desk.send_again(sent.key, false).await.unwrap();
    desk.outcome(sent.clone()).await.unwrap();
    desk.say(unit("e1"), "After it").await;
    assert!(e1.next_arrival().await.text.is_some() && scene.uploads().len() == 1);

    // One who has rejected it is offered it anew, and one-to-one.
    e1.desk.answer_offer(offer.key, Decision::Reject).await.unwrap();
    desk.until_report(&sent, "e1", Status::Rejected).await;
    desk.desk.send_again(sent.key, true).await.unwrap();
    assert_eq!(e1.accept_next().await.party, unit("desk"));
    e1.next_copy_of(&path).await;
}

#[tokio::test]
async fn a_file_is_one_offer_whatever_happens_between_its_sendings_and_a_recall_ends_every_upload() {
    let mut scene = scene("").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let mut sent = Vec::new();
    for to in [unit("e1"), group("north")] {
        sent.push((
            desk.send_file(scene.order(to, 100_000, Via::Http)).await.unwrap(),
            e1.next_arrival().await,
        ));
    }
    // With no keyring, as here, a desk that starts anew has nothing of its old keys.
    desk.desk.close().await;
    scene.secrets = Default::default();
    let mut desk = scene.console("desk").await;
    change_key(&scene, &desk, None, None).await;
    for (file, _) in &sent {
        desk.desk.send_again(file.key, false).await.unwrap();
        desk.outcome(file.clone()).await.unwrap();
    }
    desk.say(unit("e1"), "After them").await;
    assert!(e1.next_arrival().await.text.is_some() && scene.uploads().len() == 2);

    order_keys(&scene.profile("desk"), &KeyOrder::Revoke { group: "north".into() }).await.unwrap();
    change_key(&scene, &desk, None, None).await;
    let (file, first) = &sent[1];
    desk.desk.send_again(file.key, false).await.unwrap();
    desk.outcome(file.clone()).await.unwrap();
    let second = e1.next_arrival().await;
    desk.desk.release(file.key, false, None).await.unwrap();
    for offer in [first, &second] {
        e1.until_state(offer.key, ItemState::Released).await;
    }
}

#[tokio::test]
async fn a_file_that_awaits_its_key_is_not_offered_twice_and_one_that_has_no_key_server_stays_a_file() {
    let scene = scene("").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    change_key(&scene, &desk, Some("e1"), None).await;
    let sent = desk
        .send_file(FileOrder { mandatory: true, ..scene.order(group("north"), 100_000, Via::Http) })
        .await
        .unwrap();
    let locked = e1.next_arrival().await;
    next_unreadable(&mut e1).await;
    desk.desk.send_again(sent.key, false).await.unwrap();
    desk.outcome(sent).await.unwrap();
    desk.say(unit("e1"), "After it").await;
    assert!(e1.next_arrival().await.text.is_some());
    e1.desk.answer_offer(locked.key, Decision::Reject).await.unwrap();
    assert_eq!(e1.until_state(locked.key, ItemState::Rejected).await.protection, Protection::Unknown);

    let scene = Scene::with_rules(&[("e1", "real")], "protected = true").await;
    let (mut desk, mut keyless) = (scene.console("desk").await, scene.profile("e1"));
    keyless.protection.kms = None;
    let mut e1 = scene.console_with(keyless).await;
    desk.send_file(scene.order(unit("e1"), 100_000, Via::Http)).await.unwrap();
    let offer = e1.accept_next().await;
    let failed = e1.until_state(offer.key, ItemState::Failed).await;
    assert_eq!((failed.problem.unwrap().code, failed.protection), (Code::FileEncrypted, Protection::Locked));

    e1.desk.close().await;
    let mut e1 = scene.console("e1").await;
    assert_eq!(e1.until_state(offer.key, ItemState::Saved).await.protection, Protection::Protected);
}

#[tokio::test]
async fn a_live_file_that_awaits_its_key_opens_once_though_it_was_sent_again() {
    let scene = scene("").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    change_key(&scene, &desk, Some("e1"), None).await;
    let order = FileOrder { mandatory: true, ..scene.order(group("north"), 100_000, Via::Media) };
    let (path, sent) = (order.path.clone(), desk.send_file(order).await.unwrap());
    let locked = next_unreadable(&mut e1).await;
    desk.desk.send_again(sent.key, false).await.unwrap();
    _ = desk.outcome(sent.clone()).await;

    order_keys(&scene.profile("desk"), &KeyOrder::Deliver).await.unwrap();

    let saved = e1.until_state(locked.key, ItemState::Saved).await.file.unwrap().path.unwrap();
    assert_eq!(std::fs::read(saved).unwrap(), std::fs::read(path).unwrap());
    desk.until_report(&sent, "e1", Status::Downloaded).await;
    assert_eq!(e1.desk.open_offers().await.unwrap(), []);
}
