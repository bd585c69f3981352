//! Retention deletes what is due and nothing else, and says when it cannot.

use std::{fs, path::PathBuf};

use chrono::{TimeDelta, Utc};
use mcdata_desk::{Code, Event, FileOrder, Filter, Settings, TextOrder};
use mcdata_store::{OutboxRequest, Store};
use rusqlite::Connection;

use crate::{
    incident::text,
    rig::{
        clock::skip,
        operator::Operator,
        scene::{Scene, eventually, group, group_id, unit, user},
    },
};

async fn receive_plan(scene: &Scene, from: &mut Operator, to: &mut Operator) -> PathBuf {
    let order = FileOrder { mandatory: true, ..FileOrder::new(unit("desk"), scene.file("plan.bin", 100)) };
    from.send_file(order).await.unwrap();
    to.next_download().await.unwrap()
}

/// Changes the times by which retention goes. The trail no longer verifies until they are changed back.
fn redate(folder: &std::path::Path, days: i64, entries: &str) {
    let sql = format!("UPDATE trail SET at = at + {days} * 86400000 WHERE {entries}");
    Connection::open(folder.join("mcdata.db")).unwrap().execute_batch(&sql).unwrap();
}

async fn desk_that_keeps_30_days() -> (Scene, PathBuf, Store) {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    scene.set("desk", "retention_days = 30");
    let folder = scene.data_dir("desk");
    let store = Store::open(&folder).unwrap();
    (scene, folder, store)
}

#[tokio::test]
async fn a_file_is_deleted_only_while_it_is_the_items_own() {
    let scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    let moved = receive_plan(&scene, &mut e1, &mut desk).await;
    fs::remove_file(&moved).unwrap();
    let edited = receive_plan(&scene, &mut e1, &mut desk).await;
    fs::write(&edited, [7; 100]).unwrap();
    let untouched = receive_plan(&scene, &mut e1, &mut desk).await;
    assert_ne!(moved, edited, "a name stays its item's");

    desk.desk.remove_before(Utc::now() + TimeDelta::milliseconds(1)).await.unwrap();

    assert_eq!([edited.exists(), untouched.exists()], [true, false]);
    desk.wait_for(|it| {
        matches!(it, Event::Error { problem, .. } if problem.code == Code::FileNotDeleted).then_some(())
    })
    .await;
}

#[tokio::test]
async fn half_a_download_and_the_copy_of_a_file_go_with_their_items() {
    let scene = Scene::with_rules(&[("e1", "real")], "[limits]\ndownload_rate = 200000").await;
    let (mut desk, mut e1) = (scene.console("desk").await, scene.console("e1").await);
    desk.send_file(scene.order(unit("e1"), 3_000_000, mcdata_desk::Via::Http)).await.unwrap();
    let offer = e1.accept_next().await;
    let left = |folder: PathBuf| folder.read_dir().unwrap().count();
    eventually("a part has come", || left(e1.folder.join("partial")) > 0).await;
    e1.desk.cancel(offer.key).await.unwrap();
    e1.until_state(offer.key, mcdata_desk::ItemState::Deferred).await;
    assert_eq!(left(desk.folder.join("sent")), 1);

    for operator in [&desk, &e1] {
        operator.desk.remove_before(Utc::now() + TimeDelta::seconds(5)).await.unwrap();
    }

    assert_eq!([left(desk.folder.join("sent")), left(e1.folder.join("partial"))], [0, 0]);
}

#[tokio::test]
async fn a_hold_keeps_what_its_report_rests_on_until_it_is_removed() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut first = scene.console("desk").await;
    let older = first.say(unit("e1"), "Of no concern").await;
    first.desk.close().await;
    let mut desk = scene.console("desk").await;
    let plan = desk.send_file(FileOrder::new(group("north"), scene.file("plan.bin", 100))).await.unwrap();
    desk.until_report(&plan, "e1", mcdata_desk::Status::Downloaded).await;
    // Only its recall is in the span.
    tokio::time::sleep(std::time::Duration::from_millis(2)).await;
    let from = Utc::now();
    desk.desk.release(plan.key, false, None).await.unwrap();
    let end = Utc::now() + TimeDelta::seconds(1);
    let [from, to] = [from, end].map(|it| Some(it.to_rfc3339()));
    let terms = Filter { from, to, group: Some(group_id("north")), ..Filter::default() };
    let (history, copy) = (desk.desk.history(), plan.file.unwrap().path.unwrap());
    let kept = async || {
        [desk.desk.item(older.key).await.is_ok(), desk.desk.item(plan.key).await.is_ok(), copy.exists()]
    };
    assert_eq!(history.add_hold("Inquiry", &terms).await.unwrap(), None);

    let damaged = desk.folder.join("holds/damaged.json");
    fs::write(&damaged, "{").unwrap();
    assert_eq!(desk.desk.remove_before(end).await.unwrap_err().code, Code::RetentionHeld);
    assert_eq!(kept().await, [true, true, true]);
    fs::remove_file(damaged).unwrap();
    desk.desk.remove_before(end).await.unwrap();
    assert_eq!(kept().await, [false, true, true]);
    history.remove_hold("inquiry").await.unwrap();
    desk.desk.remove_before(end).await.unwrap();
    assert_eq!(kept().await, [false, false, false]);
    history.add_hold("Inquiry", &terms).await.unwrap();
    for change in [true, false] {
        let before = history.verify(None).await.unwrap().head;
        desk.desk.remove_before(Default::default()).await.unwrap();
        assert_eq!(history.verify(None).await.unwrap().head != before, change, "it is recorded once");
    }

    assert!(history.add_hold("Too late", &terms).await.unwrap().unwrap().message.contains("already deleted"));
    let report = history.incident_report(&terms, Some(scene.data_dir("r.html")), None).await.unwrap();
    assert!(fs::read_to_string(report.path).unwrap().contains("retention has deleted"));
}

#[tokio::test]
async fn another_users_unsent_text_holds_it_up_with_a_warning_until_it_is_cancelled() {
    let (scene, folder, store) = desk_that_keeps_30_days().await;
    let unsent =
        mcdata_store::NewItem { account: user("dana"), ..text(group("north"), "dana", 0, "Never sent") };
    let key = store
        .write(move |db| db.set_simulation(true).and(db.add_outgoing(&unsent, &[], false, &[])))
        .await
        .unwrap();
    redate(&folder, -400, "entry = 1");

    let mut desk = scene.console("desk").await;

    assert!(desk.until_notice("retention-held").await.contains("in the outbox of sip:dana@mc.example"));
    store.write(move |db| db.set_state(key, mcdata_desk::ItemState::Cancelled, None)).await.unwrap();
    skip(60).await;
    desk.until_it(|desk| desk.notices().is_empty().then_some(())).await;
    assert_eq!(desk.desk.item(key).await.unwrap_err().code, Code::UnknownItem);
}

#[tokio::test]
async fn a_clock_that_has_leapt_is_not_believed_until_the_network_bears_it_out() {
    let (scene, folder, store) = desk_that_keeps_30_days().await;
    let old = store.write(|db| {
        db.set_simulation(true)?;
        db.set_believed_time(Utc::now() - TimeDelta::days(3650))?;
        db.add_incoming(&text(group("north"), "e1", 0, "Keep this"), Utc::now(), None)
    });
    let old = old.await.unwrap().unwrap();
    redate(&folder, -400, "entry = 1");

    let mut desk = scene.console("desk").await;

    assert!(desk.until_notice("retention-held").await.contains("Check the clock"));
    assert!(desk.desk.item(old).await.is_ok());
    let order =
        TextOrder { wanted: Some(mcdata_desk::Wanted::Delivery), ..TextOrder::new(unit("e1"), "Hello") };
    let hello = desk.send(order).await.unwrap();
    desk.until_report(&hello, "e1", mcdata_desk::Status::Delivered).await;
    desk.desk.close().await;
    let rows = || Store::peek(&folder, |db| db.item(old)).is_err();
    eventually("the old text has gone", rows).await;
}

#[tokio::test]
async fn an_entry_from_a_wrong_clock_neither_goes_early_nor_holds_up_the_rest() {
    // The age of each entry in days, and the last one that goes when 30 are kept.
    for (ages, last) in [
        ([50, -3650, 40, 10], Some(3)),
        ([50, 2000, 10, 5], Some(1)),
        ([50, 2000, 40, 10], Some(3)),
        ([9000, 9000, 10, 5], None),
        ([10, 50, 5, 0], None),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(folder.path()).unwrap();
        store
            .write(move |db| ages.iter().try_for_each(|_| db.note_act("exported", None, None)))
            .await
            .unwrap();
        (1..).zip(ages).for_each(|(entry, age)| redate(folder.path(), -age, &format!("entry = {entry}")));

        let (now, time) = (Utc::now(), Utc::now() - TimeDelta::days(30));
        let due = move || {
            store
                .read_blocking(|db| db.last_entry_before(time, now, None))
                .map(|it| (it, store.clone()))
                .unwrap()
        };
        let (found, store) = due();

        assert_eq!(found, last, "{ages:?}");
        store.write(move |db| db.remove_through(last.unwrap_or_default(), time)).await.unwrap();
        assert_eq!(due().0, None, "{ages:?}");
    }
}

#[tokio::test]
async fn one_step_takes_only_as_many_items_as_their_recipients_allow() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(folder.path()).unwrap();
    let members: Vec<_> = (0..700).map(|number| user(&format!("u{number}"))).collect();
    let left = store.write(move |db| {
        for _ in 0..5 {
            let item = text(group("north"), "desk", 0, "Order");
            let key = db.add_outgoing(&item, &members, false, &[OutboxRequest::first(item.id, None)])?;
            db.mark_taken(item.id, item.at)?;
            db.set_state(key, mcdata_desk::ItemState::Sent, None)?;
        }
        db.remove_through(db.head()?.entry, Utc::now())?;
        db.texts_after(None)
    });

    assert_eq!(left.await.unwrap().len(), 3);
    assert_eq!(store.verify(None).unwrap().findings, []);
}

#[test]
fn settings_with_any_mistake_turn_it_off_and_say_so() {
    let folder = tempfile::tempdir().unwrap();
    for line in [
        "archive_url = postgres://desk@127.0.0.1/history",
        "archive_ulr = 'postgres://desk@127.0.0.1/history'",
    ] {
        fs::write(folder.path().join("settings.toml"), format!("retention_days = 30\n{line}")).unwrap();

        let (settings, mistake) = Settings::salvage(folder.path());

        assert_eq!(settings.retention_days, None);
        assert!(mistake.unwrap().message.contains("retention is off"));
    }
}
