//! What a backup vouches for, what a restore refuses, and what it leaves at rest.

use std::{fs, path::Path};

use mcdata_desk::{AlarmState, Code, Command, FileOrder, Filter, History, ItemState, TextOrder, restore};

use crate::{
    incident::Incident,
    rig::{
        operator::Operator,
        scene::{Scene, group, group_id, unit},
    },
};

async fn names_in(history: &History) -> Vec<String> {
    let found = history.find(&Filter::default(), None, None).await.unwrap();
    found.into_iter().filter_map(|it| it.item.text.or(it.item.file.map(|file| file.name))).collect()
}

#[tokio::test]
async fn a_backup_whose_files_are_damaged_is_refused_and_one_that_cannot_show_that_gives_a_warning() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let mut desk = scene.console("desk").await;
    let sent = desk.send_file(FileOrder::new(group("north"), scene.file("plan.bin", 100))).await.unwrap();
    let backup = desk.desk.history().back_up(Some(scene.data_dir("backup"))).await.unwrap();
    assert_eq!(backup.warning, None);
    let (copy, fresh) = (backup.path.join(format!("sent/{}/plan.bin", sent.id)), scene.data_dir("fresh"));

    for harm in [|it: &Path| fs::write(it, [0; 100]), |it: &Path| fs::remove_file(it)] {
        harm(&copy).unwrap();
        let refusal = restore(&backup.path, &fresh).await.unwrap_err();
        assert!(refusal.code == Code::BadBackup && refusal.message.contains("plan.bin"), "{refusal}");
        assert!(History::open(&fresh).unwrap().is_none());
    }

    // As the first release wrote it.
    fs::remove_file(backup.path.join("files.json")).unwrap();
    let restored = restore(&backup.path, &fresh).await.unwrap();
    assert!(restored.set_aside.is_none() && restored.warning.unwrap().message.contains("plan.bin"));

    fs::remove_file(sent.file.unwrap().path.unwrap()).unwrap();
    let lacking = desk.desk.history().back_up(Some(scene.data_dir("later"))).await.unwrap();
    assert_eq!(lacking.warning.unwrap().code, Code::FilesLacking);
}

#[tokio::test]
async fn a_history_that_does_not_verify_gives_no_backup() {
    let folder = tempfile::tempdir().unwrap();
    let (desk, backup) = (folder.path().join("desk"), folder.path().join("backup"));
    let Incident { archive, .. } = Incident::stored_in(&desk).await;
    let database = rusqlite::Connection::open(desk.join("mcdata.db")).unwrap();
    database.execute_batch("UPDATE trail SET body = replace(body, 'u', 'v') WHERE entry = 7").unwrap();

    let refusal = archive.back_up(Some(backup.clone())).await.unwrap_err();

    assert!(refusal.message.contains("Entry 7 has been altered"), "{refusal}");
    assert_eq!(["mcdata.db", "head.txt"].map(|name| backup.join(name).exists()), [true, false]);
}

#[tokio::test]
async fn a_restored_desk_sends_nothing_unasked_and_a_review_beside_it_reads_the_new_history() {
    let mut scene = Scene::with_units(&[("e1", "real")]).await;
    let (mut desk, folder) = (scene.console("desk").await, scene.data_dir("desk"));
    let chased = FileOrder {
        deadline: Some(600),
        chases: 3,
        ..FileOrder::new(unit("e1"), scene.file("plan.bin", 10))
    };
    let e1 = scene.console("e1").await;
    let chased = desk.send_file(chased).await.unwrap();
    e1.desk.close().await;
    scene.stop_lab().await;
    desk.until_down().await;
    let unsent = desk.desk.send_text(TextOrder::new(unit("e1"), "Stale order")).await.unwrap();
    let raise = serde_json::json!({ "command": "raise-alert", "group": group_id("north") });
    _ = desk.desk.execute(serde_json::from_value::<Command>(raise).unwrap()).await;
    desk.until_board(|it| it.alarms.len() == 1).await;
    desk.desk.close().await;
    let review = History::open(&folder).unwrap().unwrap();
    let backup = review.back_up(Some(scene.data_dir("backup"))).await.unwrap();
    let later = crate::incident::text(unit("e1"), "e1", 0, "Later");
    let store = mcdata_store::Store::open(&folder).unwrap();
    store.write(move |db| db.add_incoming(&later, later.at, None)).await.unwrap();
    store.close().await;
    assert_eq!(names_in(&review).await, ["Later", "plan.bin"]);
    if cfg!(windows) {
        review.close().await;
    }

    restore(&backup.path, &folder).await.unwrap();

    assert_eq!(names_in(&review).await, ["plan.bin"]);
    scene.start_lab().await;
    let mut e1 = scene.console("e1").await;
    let mut desk = Operator::open(&folder, scene.profile("desk")).await;
    desk.until_ready().await;
    desk.say(unit("e1"), "First").await;
    assert_eq!(e1.next_arrival().await.text.unwrap(), "First");
    assert_eq!(desk.desk.item(unsent.key).await.unwrap().state, ItemState::Held);
    assert_eq!(desk.desk.item(chased.key).await.unwrap().deadline.unwrap().chases_left, 0);
    let own = desk.desk.emergencies();
    assert_eq!((own.own_emergency, own.alarms[0].state), (false, AlarmState::Refused));
    assert_eq!(e1.desk.emergencies().alarms, []);
}
