//! A full disk, a read-only one and a damaged database. The disks are the test's own, in a mount namespace.

use std::{fs, os::unix::fs::PermissionsExt, path::Path, process::Command};

use serde_json::{Value, json};

use crate::{
    api::{ask, serve},
    bench::{Bench, Running, until},
};

/// The desk's folder on a disk of 8 MiB, for as long as this process lasts.
struct Disk<'a>(Running, &'a Bench);

impl<'a> Disk<'a> {
    fn mount(bench: &'a Bench) -> Self {
        let mut unshare = Command::new("unshare");
        let script = "mkdir desk && mount -t tmpfs -o size=8m tmpfs desk && echo mounted && exec sleep 300";
        unshare
            .args(["--user", "--map-root-user", "--mount", "sh", "-c", script])
            .current_dir(bench.folder.path());
        let holder = Running::start(unshare);
        holder.line_with("mounted");
        Self(holder, bench)
    }

    fn enter(&self, command: &Command) -> Command {
        let id = self.0.0.id().to_string();
        self.1.under(
            &["nsenter", "--target", &id, "--user", "--mount", "--wd", "--preserve-credentials"],
            command,
        )
    }

    fn shell(&self, script: &str) {
        assert!(self.enter(Command::new("sh").args(["-c", script])).status().unwrap().success(), "{script}");
    }

    fn listen(&self) -> Running {
        listen(self.1, self.enter(&self.1.as_user("desk", &["listen", "--json"])))
    }
}

const FILL: &str = "! cat /dev/zero 2>/dev/null >desk/filler";

fn listen(bench: &Bench, mut command: Command) -> Running {
    command.stderr(fs::File::create(bench.folder.path().join("warnings.txt")).unwrap());
    let desk = Running::start(command);
    desk.event("ready");
    desk
}

/// Checks that a text is not acknowledged, that an alert is heard, and that the user is told this advice.
fn assert_only_alerts_work(bench: &Bench, desk: &Running, advice: &str) {
    let (_, events) = bench.run_as("field", "send --to desk@mc.example Unsaved --wait 1");
    assert!(
        events.iter().any(|it| it["event"] == "sent") && !events.iter().any(|it| it["event"] == "report"),
        "{events:?}"
    );
    let error = desk.event("error");
    assert!(error["message"].as_str().unwrap().contains(advice), "{error}");

    assert_eq!(bench.run_as("field", "alert raise --group crew@mc.example").0, 0);
    let alert = desk.event("alert");
    assert_eq!(
        (&alert["user"], &alert["active"]),
        (&Value::from("sip:field@mc.example"), &Value::Bool(true))
    );
    let warnings = fs::read_to_string(bench.folder.path().join("warnings.txt")).unwrap();
    assert!(warnings.contains("Only alerts work") && warnings.contains(advice), "{warnings}");
}

#[test]
fn an_export_a_report_or_evidence_that_meets_a_full_disk_says_so_and_leaves_nothing() {
    let bench = Bench::start();
    bench.run_as("field", "send --group crew@mc.example Before");
    let disk = Disk::mount(&bench);
    disk.shell(FILL);
    let terms = ["--group", "crew", "--from", "yesterday", "--to", "today", "--json"];

    for [command, path] in [
        ["export", "desk/a.xlsx"],
        ["export", "desk/a.csv"],
        ["report", "desk/a.html"],
        ["evidence", "desk/a.zip"],
    ] {
        let output = disk.enter(bench.as_user("field", &[command, path]).args(terms)).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("has space"), "{output:?}");
    }

    disk.shell(r#"test "$(ls desk)" = filler"#);
}

#[test]
fn a_disk_that_fills_during_a_shift_still_sounds_alerts_and_is_used_again_once_it_has_room() {
    let bench = Bench::start();
    let disk = Disk::mount(&bench);
    let desk = disk.listen();
    disk.shell(FILL);

    assert_only_alerts_work(&bench, &desk, "has space");

    disk.shell("rm desk/filler");
    bench.run_as("field", "send --to desk@mc.example Saved");
    desk.line_with(r#""text":"Saved""#);
    drop(desk);
    disk.listen().line_with(r#""text":"Unsaved""#);
    assert!(disk.enter(&bench.command(&["verify", "--data-dir", "desk"])).status().unwrap().success());
}

#[test]
fn a_desk_that_starts_on_a_full_or_read_only_disk_still_sounds_alerts() {
    for (has_history, harm) in
        [(false, FILL), (true, FILL), (false, "mount -o remount,ro desk"), (true, "mount -o remount,ro desk")]
    {
        let bench = Bench::start();
        let disk = Disk::mount(&bench);
        if has_history {
            assert!(
                disk.enter(&bench.as_user("desk", &["send", "--to", "e1@mc.example", "Before"]))
                    .status()
                    .unwrap()
                    .success()
            );
        }
        disk.shell(harm);

        assert_only_alerts_work(&bench, &disk.listen(), "can be written");
        let read = |command| disk.enter(&bench.command(&[command, "--data-dir", "desk"])).output().unwrap();
        assert!(
            !has_history || (read("verify").status.success() && !read("messages").stdout.is_empty()),
            "{harm}"
        );
    }
}

#[test]
fn a_damaged_database_still_sounds_alerts_and_is_left_as_it_is() {
    for first_damaged in [0, 200] {
        let bench = Bench::start();
        bench.run("send --to e1@mc.example Before");
        let path = bench.folder.path().join("desk/mcdata.db");
        rusqlite::Connection::open(&path).unwrap().execute_batch("PRAGMA wal_checkpoint(TRUNCATE)").unwrap();
        let mut octets = fs::read(&path).unwrap();
        octets[first_damaged..].fill(0xAA);
        fs::write(&path, &octets).unwrap();

        assert_only_alerts_work(
            &bench,
            &listen(&bench, bench.as_user("desk", &["listen", "--json"])),
            "mcdata restore",
        );

        assert!(fs::read(path).unwrap() == octets);
    }
}

#[test]
fn a_desk_that_can_store_nothing_still_takes_an_acknowledgement() {
    let bench = Bench::start();
    fs::create_dir(bench.folder.path().join("desk")).unwrap();
    bench.write("desk/mcdata.db", &"damaged ".repeat(1000));
    let (_desk, access) = serve(&bench, "desk");
    let command = |command: Value| ask(&access, "POST /api/command", &command.to_string());
    let alarm = || command(json!({ "command": "emergencies" }))["value"]["alarms"][0].clone();
    assert_eq!(bench.run_as("field", "alert raise --group crew@mc.example").0, 0);
    until("the alert is heard", || alarm().is_object());

    let reply = command(json!({ "command": "acknowledge", "alarm": alarm()["id"] }));

    assert_eq!(reply["reply"], "done", "{reply}");
    assert!(alarm()["acknowledged_at"].is_string());
}

#[test]
fn nothing_that_the_console_or_the_lab_stores_is_open_to_other_accounts() {
    let bench = Bench::start();
    bench.write("plan.txt", "plan");
    // A folder that the user made keeps its mode, so what is put in it must be closed by itself.
    fs::create_dir(bench.folder.path().join("desk")).unwrap();
    let desk = listen(&bench, bench.as_user("desk", &["listen", "--files", "accept", "--json"]));
    bench.run_as("field", "send-file --to desk@mc.example plan.txt");
    desk.event("file-saved");
    assert_eq!(bench.run_bare(&["backup", "copy", "--data-dir", "desk"]).0, 0);

    let is_open = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o077 != 0;
    let in_desk = fs::read_dir(bench.folder.path().join("desk")).unwrap().map(|entry| entry.unwrap().path());
    let all: Vec<_> =
        in_desk.chain(["field", "lab", "copy"].map(|name| bench.folder.path().join(name))).collect();
    assert!(all.iter().any(|path| path.ends_with("mcdata.db-wal")));
    assert_eq!(all.iter().find(|path| is_open(path)), None);
}
