//! The machine's profile, the log, the diagnostics, and data that must be left alone.

use std::{
    collections::BTreeMap,
    fs,
    io::read_to_string,
    path::{Path, PathBuf},
};

use serde_json::{Value, json};

use crate::bench::{Bench, Running};

const MACHINE: &str = "MCDATA_MACHINE_PROFILE";

fn files_under(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(
            |it| if it.is_dir() { files_under(&it) } else { [(it.clone(), fs::read(it).unwrap())].into() },
        )
        .collect()
}

fn unzip(path: &Path) -> BTreeMap<String, String> {
    let mut zip = zip::ZipArchive::new(fs::File::open(path).unwrap()).unwrap();
    let indexes = 0..zip.len();
    let read = |index| {
        let file = zip.by_index(index).unwrap();
        (file.enclosed_name().unwrap().display().to_string(), read_to_string(file).unwrap())
    };
    indexes.map(read).collect()
}

#[test]
fn the_machines_profile_serves_an_account_until_it_has_its_own() {
    let bench = Bench::start();
    let (folder, profiles) = (bench.folder.path().join("home"), bench.folder.path().join("lab/profiles"));
    let send = |text| {
        let mut command = bench.command(&["--data-dir", "home", "send", "--to", "e1@mc.example", text]);
        assert!(command.env(MACHINE, profiles.join("desk.toml")).output().unwrap().status.success());
    };
    send("First");
    assert!(!folder.join("profile.toml").exists());
    fs::copy(profiles.join("field.toml"), folder.join("profile.toml")).unwrap();
    send("Second");

    let messages = bench.run_bare(&["messages", "--data-dir", "home"]).1;
    assert_eq!([&messages[0]["from"], &messages[1]["from"]], ["sip:desk@mc.example", "sip:field@mc.example"]);
}

#[test]
fn a_broken_machine_profile_is_named_with_its_line_and_nothing_is_written() {
    let bench = Bench::without_lab();
    bench.write("machine.toml", "\nadress = 'https://mc.example'");
    let output =
        bench.command(&["--data-dir", "home", "listen"]).env(MACHINE, "machine.toml").output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        ["machine.toml", "line 2", "`adress`", "administrator"].iter().all(|it| said.contains(it)),
        "{said}"
    );
    let listed =
        bench.command(&["--data-dir", "home", "profiles"]).env(MACHINE, "machine.toml").output().unwrap();
    assert!(String::from_utf8_lossy(&listed.stderr).contains("`adress`"));
    assert!(!bench.folder.path().join("home").exists());
}

#[test]
fn a_newer_versions_folder_is_left_exactly_as_it_is() {
    let bench = Bench::start();
    let folder = bench.folder.path().join("desk");
    assert_eq!(bench.run("send --to e1@mc.example Hello").0, 0);
    rusqlite::Connection::open(folder.join("mcdata.db"))
        .unwrap()
        .pragma_update(None, "user_version", 999)
        .unwrap();
    bench.write("desk/staging/half-sent", "still wanted");

    let before = files_under(&folder);
    let (status, events) = bench.run("listen");
    assert_eq!((status, &events[0]["code"]), (2, &json!("newer-database")));
    assert!(files_under(&folder) == before);
}

#[test]
fn the_diagnostics_tell_of_the_link_and_hold_no_secret_or_message() {
    let mut bench = Bench::start();
    let path = bench.folder.path().join("lab/profiles/desk.toml");
    let profile = fs::read_to_string(&path).unwrap();
    let token = profile.lines().find_map(|line| line.strip_prefix("token = ")).unwrap().trim_matches('"');
    let secrets =
        "sip_password = 'hush-sip'\ndownload_origins = ['https://u:hush-web@files.example/?hush-query']";
    fs::write(&path, format!("{secrets}\n{profile}")).unwrap();
    fs::create_dir(bench.folder.path().join("desk")).unwrap();
    bench.write(
        "desk/settings.toml",
        "quick_texts = ['hush-quick']\narchive_url = 'postgres://u:hush-db@127.0.0.1:9/x'",
    );
    bench.write("hush-name.txt", "hush-content");

    let desk = Running::start(bench.as_user("desk", &["listen", "--files", "accept", "--json"]));
    desk.event("ready");
    for sending in ["send hush-text", "send-file hush-name.txt"] {
        assert_eq!(bench.run_as("field", &format!("{sending} --to desk@mc.example --wait 60")).0, 0);
    }
    bench.lab = None;
    let has_lost_link = |_| {
        std::thread::sleep(std::time::Duration::from_millis(100));
        fs::read_to_string(bench.folder.path().join("desk/logs/console.log"))
            .is_ok_and(|it| it.contains("Down"))
    };
    assert!((0..600).any(has_lost_link));

    assert_eq!(bench.run("diagnostics help.zip").0, 0);
    let files = unzip(&bench.folder.path().join("help.zip"));
    let summary: Value = serde_json::from_str(&files["summary.json"]).unwrap();
    assert_eq!(summary["profile"]["download_origins"], json!(["https://files.example"]));
    assert_eq!(summary["folder"]["files_received"], 1);
    assert!(files["console.log"].contains("the link has changed"));
    assert!(files.values().all(|text| !text.contains("hush") && !text.contains(token)), "{files:#?}");
    assert_eq!(bench.run("diagnostics nowhere/help.zip").0, 2);
}
