//! What a close leaves, what a start notices, and how practice is kept from real history.

use std::{fs, path::Path};

use mcdata_desk::{Code, Desk, Events, History, Profile, Secrets, Settings, restore};
use mcdata_store::Store;

use crate::rig::{
    operator::Operator,
    scene::{Scene, group},
};

async fn shift(scene: &Scene, profile: Profile, text: &str) -> Vec<Code> {
    let mut desk = scene.console_with(profile).await;
    let notices = desk.desk.notices().iter().map(|it| it.code).collect();
    desk.say(group("north"), text).await;
    desk.desk.close().await;
    notices
}

fn texts_in(folder: &Path) -> Vec<String> {
    Store::peek(folder, |db| db.texts_after(None)).unwrap().into_iter().filter_map(|it| it.text).collect()
}

fn names_in(folder: &Path, start: &str) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.starts_with(start)).collect()
}

#[tokio::test]
async fn a_close_leaves_one_whole_file_and_a_start_notices_that_it_has_vanished_or_gone_back() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let (folder, earlier) = (scene.data_dir("desk"), scene.data_dir("earlier"));
    let database = folder.join("mcdata.db");
    shift(&scene, scene.profile("desk"), "Monday").await;
    assert_eq!(names_in(&folder, "mcdata.db"), ["mcdata.db"]);
    fs::create_dir(&earlier).unwrap();
    fs::copy(&database, earlier.join("mcdata.db")).unwrap();
    assert_eq!(texts_in(&earlier), ["Monday"]);
    assert_eq!(shift(&scene, scene.profile("desk"), "Tuesday").await, []);

    fs::copy(earlier.join("mcdata.db"), &database).unwrap();
    let findings = History::open(&folder).unwrap().unwrap().verify(None).await.unwrap().findings;
    assert!(findings[0].what.contains("gone back"), "{findings:?}");
    assert_eq!(shift(&scene, scene.profile("desk"), "Wednesday").await, [Code::HistoryLost]);
    assert_eq!(shift(&scene, scene.profile("desk"), "Thursday").await, []);

    fs::write(&database, "").unwrap();
    fs::write(folder.join("mcdata.db-wal"), "What a kill left").unwrap();
    let mut desk = scene.console("desk").await;
    assert!(desk.until_notice("history-lost").await.contains("vanished"));
    let [log] = names_in(&folder, "mcdata.db-wal.").try_into().unwrap();
    assert_eq!(fs::read_to_string(folder.join(log)).unwrap(), "What a kill left");
}

#[tokio::test]
async fn practice_gives_way_to_real_history_and_never_joins_it() {
    let scene = Scene::with_units(&[("e1", "accept")]).await;
    let folder = scene.data_dir("desk");
    let mut real = scene.profile("desk");
    real.simulation = false;
    shift(&scene, scene.profile("desk"), "Practice").await;
    let backup =
        History::open(&folder).unwrap().unwrap().back_up(Some(scene.data_dir("backup"))).await.unwrap();

    assert_eq!(shift(&scene, real.clone(), "Real").await, [Code::PracticeSetAside]);

    let practice = Desk::open(
        &folder,
        scene.profile("desk"),
        Settings::default(),
        Events::default(),
        &Secrets::default(),
    )
    .await;
    assert_eq!(practice.err().unwrap().code, Code::RealHistory);
    assert!(restore(&backup.path, &folder).await.unwrap_err().message.contains("practice"));
    assert_eq!(texts_in(&folder), ["Real"]);
    assert_eq!(texts_in(&folder.join(&names_in(&folder, "practice ")[0])), ["Practice"]);
    assert_eq!(Operator::open(&folder, real).await.desk.notices(), []);
}
