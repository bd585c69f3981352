//! What a close leaves, what a start notices, and how practice is kept from real history.

use std::{fs, path::Path};

use mcdata_desk::{Code, Command, Console, History, Profile, Secrets, Settings, restore};
use mcdata_lab::Lab;
use mcdata_store::Store;

use crate::rig::{
    operator::Operator,
    scene::{Scene, group, unit},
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
    fs::create_dir_all(folder.join("incoming")).unwrap();
    shift(&scene, scene.profile("desk"), "Monday").await;
    assert!(folder.join("incoming").exists(), "a folder of the user's own is left alone");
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
    let history = History::open(&folder).unwrap().unwrap();
    assert_eq!(history.verify(None).await.unwrap().losses.len(), 1);
    history.close().await;

    fs::write(&database, "").unwrap();
    fs::write(folder.join("mcdata.db-wal"), "What a kill left").unwrap();
    assert_eq!(History::open(&folder).err().unwrap().code, Code::HistoryLost);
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

    assert_eq!(shift(&scene, real, "Real").await, [Code::PracticeSetAside]);

    assert_eq!(texts_in(&folder), ["Real"]);
    assert_eq!(texts_in(&folder.join(&names_in(&folder, "practice ")[0])), ["Practice"]);
    let console = Console::new(&folder, Secrets::default(), Lab::built_in);
    for is_damaged in [false, true] {
        if is_damaged {
            fs::write(folder.join("mcdata.db"), "damaged").unwrap();
        }
        let octets = fs::read(scene.lab_file("profiles/desk.toml")).unwrap();
        let imported = console.execute(Command::ImportProfile { octets, name: None }).await;
        let opened = console.networks.open_fixed(scene.profile("desk").to_draft().unwrap()).await;
        assert_eq!([imported.unwrap_err().code, opened.unwrap_err().code], [Code::RealHistory; 2]);
        assert!(restore(&backup.path, &folder).await.unwrap_err().message.contains("practice"));
        assert!(!folder.join("profile.toml").exists());
    }
}

#[tokio::test]
async fn what_an_earlier_version_left_from_a_lab_gives_way_unless_the_real_user_has_work_in_it() {
    for (name, notices) in [("e1", vec![Code::PracticeSetAside]), ("desk", vec![])] {
        let scene = Scene::with_units(&[("e1", "real")]).await;
        let folder = scene.data_dir("desk");
        let mut desk = scene.console("desk").await;
        desk.say(unit("e1"), "Practice").await;
        desk.desk.close().await;
        let database = rusqlite::Connection::open(folder.join("mcdata.db")).unwrap();
        database.execute_batch("DELETE FROM desk WHERE name = 'only_practice'").unwrap();
        drop(database);
        let mut real = scene.profile(name);
        real.simulation = false;

        let desk = Operator::open(&folder, real).await;

        assert_eq!(desk.desk.notices().iter().map(|it| it.code).collect::<Vec<_>>(), notices);
    }
}

#[tokio::test]
async fn a_change_of_one_setting_keeps_the_rest_and_the_file_that_had_a_mistake() {
    let folder = tempfile::tempdir().unwrap();
    let mistaken =
        "retention_days = 30\narchive_ur = 'postgres://desk@127.0.0.1/history'\n[receiving]\nmax_size = 5";
    fs::write(folder.path().join("settings.toml"), mistaken).unwrap();
    let console = Console::new(folder.path(), Secrets::default(), Lab::built_in);
    let change = async |text| {
        console.execute(Command::ChangeSettings { changes: serde_json::from_str(text).unwrap() }).await
    };

    for wrong in
        [r#"{"colour": "red"}"#, r#"{"receiving": {"max_size": "large"}}"#, r#"{"retention_days": 0}"#]
    {
        assert_eq!(change(wrong).await.unwrap_err().code, Code::BadSettings);
    }
    change(r#"{"receiving": {"blocked_types": [".zip"]}}"#).await.unwrap();

    let Settings { retention_days, receiving, .. } = Settings::read(folder.path()).unwrap();
    assert_eq!((retention_days, receiving.max_size, receiving.blocked_types.len()), (None, Some(5), 1));
    assert!(console.session().notices[0].message.contains("settings.toml.old"));
    assert_eq!(fs::read_to_string(folder.path().join("settings.toml.old")).unwrap(), mistaken);
}
