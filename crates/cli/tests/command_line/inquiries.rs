//! A supervisor's inquiry on the command line: moments, documents, names, compliance, evidence and holds.

use std::{
    fs::{self, File},
    io::{Read, Write},
    path::Path,
};

use chrono::{SecondsFormat, Utc};
use serde_json::{Value, json};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::bench::{Bench, Running};

const NORTH: &str = "--group north --from yesterday --to today";
/// Of "plan".
const SHA256: &str = "64879f7d6b960a01909762d911a32d4582c20010c5641ee90278b644a9e3b525";

/// `e1` has downloaded the plan, and `e2` has rejected it. Gives its ID.
fn send_plan(bench: &Bench) -> String {
    bench.write("plan.txt", "plan");
    bench.run("send-file --group North plan.txt --wait 600").1.last().unwrap()["id"]
        .as_str()
        .unwrap()
        .to_owned()
}

fn column(rows: &[Value], name: &str) -> Value {
    rows.iter().map(|row| row[name].clone()).collect()
}

fn exported(bench: &Bench, options: &str) -> Vec<Value> {
    let (status, events) = bench.run(&format!("export out.json {options}"));
    assert_eq!(status, 0, "{events:?}");
    serde_json::from_slice(&fs::read(bench.folder.path().join("out.json")).unwrap()).unwrap()
}

#[test]
fn a_moment_a_document_and_a_target_give_who_had_it() {
    let bench = Bench::start();
    let id = send_plan(&bench);
    let rows = bench.run("history").1;
    let (sent_at, had_at) = (rows[1]["sent_at"].as_str().unwrap(), rows[1]["reported_at"].as_str().unwrap());
    let before = had_at.parse::<chrono::DateTime<Utc>>().unwrap() - chrono::TimeDelta::milliseconds(1);
    let before = before.to_rfc3339_opts(SecondsFormat::Millis, true);
    bench.write("renamed.txt", "plan");
    assert_eq!(bench.run("send-file --to e2 renamed.txt --mandatory --wait 600").0, 0);
    assert_eq!(bench.run("send-file --group crew renamed.txt --no-report").0, 0);
    let users = |options: &str| column(&bench.run(&format!("history {options}")).1, "recipient");

    assert_eq!(users(&format!("--as-of {had_at} --status downloaded")), json!(["sip:e1@mc.example"]));
    assert_eq!(users(&format!("--as-of {before} --status downloaded")), json!([]));
    assert_eq!(bench.run(&format!("show {id} --as-of {before}")).1[0]["spread"]["have"], 0);
    assert_eq!(users("--lacking"), json!(["sip:e2@mc.example"]));
    for document in ["plan.txt", SHA256, &format!("SHA256:{}", SHA256.to_uppercase())] {
        let rows = exported(&bench, &format!("--document {document}"));
        assert_eq!(column(&rows, "status"), json!(["no-report", "downloaded", "downloaded"]), "{document}");
        assert_eq!(column(&rows, "reports_asked"), json!([false, true, true]));
    }
    assert_eq!(users("--document plan.txt --lacking"), json!([]));
    let answer = &bench.run(&format!("inquire --document plan.txt --by {had_at}")).1[0];
    assert_eq!(["in_time", "late", "never"].map(|it| &answer["inquiry"][it]), [1, 1, 0]);
    assert_eq!(answer["stories"][0]["user"], "sip:e2@mc.example");
    let rows = exported(&bench, &format!("--view inquiry --document plan.txt --by {had_at}"));
    assert_eq!(column(&rows, "outcome"), json!(["late", "in-time", "not-asked"]));
    assert_eq!(exported(&bench, "--view units --search sip:e2").len(), 1);
    let answer = &bench.run("inquire --document plan.txt --by 2999-01-01").1[0];
    assert!(
        answer["inquiry"]["by"].as_str().unwrap().parse::<chrono::DateTime<Utc>>().unwrap() <= Utc::now()
    );
    assert!(answer["watch"]["shifts"].as_array().unwrap().iter().all(|it| it["until"].is_string()));
    assert_eq!(bench.run("fault --user e1 delay 1").0, 0);
    assert!(bench.stdout(&["inquire", &id, "--data-dir", "desk"]).contains("e2 · rejected"));
    assert!(bench.stdout(&["history", "--data-dir", "desk", "--from", sent_at]).contains("not asked"));

    let rows = exported(&bench, "--view compliance --within 600 --from yesterday");
    let figures =
        |row: &Value| json!(["unit", "group", "sent", "in_time", "late", "never"].map(|it| &row[it]));
    assert_eq!(
        rows.iter().map(figures).collect::<Value>(),
        json!([
            ["sip:e1@mc.example", "sip:crew@mc.example", 1, 1, 0, 0],
            ["sip:e1@mc.example", "sip:north@mc.example", 1, 1, 0, 0],
            ["sip:e2@mc.example", "sip:north@mc.example", 2, 1, 0, 1],
        ])
    );
    assert_eq!(column(&exported(&bench, "--view units --search e2"), "sent"), json!([2]));
    for (bad, code) in [
        ("history --document missing.txt", "bad-document-hash"),
        ("history --document desk", "not-a-file"),
        ("history --as-of soon", "bad-time"),
        ("history --recipient nobody", "usage"),
        ("export out.csv --view compliance --within 0", "bad-time"),
        ("export out.csv --within 60", "usage"),
        ("export out.csv --by now", "usage"),
        ("export out.csv --view inquiry", "bad-command"),
        ("inquire --document network.toml", "unknown-item"),
        ("report r.html --from yesterday --to today", "bad-command"),
        ("report r.html --group north --during today --by 2020-01-01", "bad-time"),
        ("inquire --document plan.txt --to now --by 2999-01-01", "bad-time"),
        ("export out.csv --view emergencies --document plan.txt", "bad-command"),
        ("history --archive nowhere", "bad-archive"),
    ] {
        let (status, events) = bench.run(bad);
        assert_eq!((status, &events.last().unwrap()["code"]), (2, &json!(code)), "{bad}");
    }
}

#[test]
fn a_name_that_two_users_have_is_refused_with_both_ids() {
    let bench = Bench::start();
    let path = bench.folder.path().join("lab/profiles/desk.toml");
    let profile = fs::read_to_string(&path).unwrap();
    let named = [("e1", "Échelle 1"), ("e2", "Pump"), ("e3", "pump")];
    let profile = named.iter().fold(profile, |text, (old, new)| {
        text.replace(&format!("name = \"{old}\""), &format!("name = '{new}'"))
    });
    fs::write(path, profile).unwrap();

    let (status, events) = bench.run("send --to echelle-1 Hello --report delivery --wait 600");
    assert_eq!((status, &events.last().unwrap()["recipients"][0]["user"]), (0, &json!("sip:e1@mc.example")));
    let (status, events) = bench.run("send --to Pump Hello");
    assert!(
        status == 2
            && events[0]["message"].as_str().unwrap().contains("sip:e2@mc.example, sip:e3@mc.example")
    );
}

type Parts = Vec<(String, Vec<u8>)>;

fn unpack(path: &Path) -> Parts {
    let mut zip = ZipArchive::new(File::open(path).unwrap()).unwrap();
    let part = |index| {
        let (mut file, mut content) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        (file.name().unwrap().into_owned(), content)
    };
    (0..ZipArchive::new(File::open(path).unwrap()).unwrap().len()).map(part).collect()
}

fn pack(parts: &Parts) -> Vec<u8> {
    let mut zip = ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.add_directory("files", SimpleFileOptions::default()).unwrap();
    for (name, content) in parts {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn evidence_fails_once_anything_in_it_is_changed_added_or_removed() {
    let bench = Bench::start();
    send_plan(&bench);
    let here = bench.folder.path();
    let write = |name: &str| bench.run(&format!("evidence {name} {NORTH}")).1.pop().unwrap();
    let key = write("e.zip")["key"].as_str().unwrap().to_owned();
    let parts = unpack(&here.join("e.zip"));
    let verify = |octets: &[u8]| {
        fs::write(here.join("t.zip"), octets).unwrap();
        bench.run_bare(&["verify", "--evidence", "t.zip", "--key", &key, "--data-dir", "none"]).0
    };
    assert_eq!(verify(&pack(&parts)), 0, "packing it anew changes nothing");
    assert!(parts.iter().any(|it| *it == (format!("files/{}-plan.txt", &SHA256[..16]), b"plan".to_vec())));

    for index in 0..parts.len() {
        let (mut changed, mut fewer) = (parts.clone(), parts.clone());
        changed[index].1[1] ^= 1;
        fewer.remove(index);
        assert_eq!([verify(&pack(&changed)), verify(&pack(&fewer))], [1, 1], "{}", parts[index].0);
    }
    let more = pack(&[vec![("rows.cs_".to_owned(), b"forged".to_vec())], parts.clone()].concat());
    let mut twice = more.clone();
    memchr::memmem::find_iter(&more, "rows.cs_").for_each(|at| twice[at + 7] = b'v');
    let whole = pack(&parts);
    let cases = [
        more,
        twice,
        [b"junk".as_slice(), &whole].concat(),
        [&whole, b"junk".as_slice()].concat(),
        whole[..whole.len() / 2].to_vec(),
    ];
    assert_eq!(cases.map(|it| verify(&it)), [1; 5]);
    assert_eq!(verify(b"no ZIP file"), 2);
    assert!(!here.join("none").exists());

    assert_eq!(write("again.zip")["key"], key);
    let unsent = bench.run("evidence unsent.zip --document network.toml --during today").1.pop().unwrap();
    assert_eq!(column(unsent["warnings"].as_array().unwrap(), "code"), json!(["unknown-item"]));
    fs::remove_file(here.join("desk/evidence-key.pem")).unwrap();
    fs::remove_dir_all(here.join("desk/sent")).unwrap();
    rusqlite::Connection::open(here.join("desk/mcdata.db"))
        .unwrap()
        .execute_batch("UPDATE recipients SET status = 'downloaded'")
        .unwrap();
    assert_eq!(
        column(write("other.zip")["warnings"].as_array().unwrap(), "code"),
        json!(["unverified", "files-lacking"])
    );
    assert_eq!(verify(&fs::read(here.join("other.zip")).unwrap()), 1, "it has another key");
    bench.write("desk/evidence-key.pem", "no key");
    assert_eq!([write("e.zip")["code"].clone(), write("e.pdf")["code"].clone()], ["bad-evidence", "usage"]);
    assert_eq!(unpack(&here.join("e.zip")), parts);
}

#[test]
fn a_hold_is_added_beside_a_running_desk_outlasts_a_restore_and_is_removed() {
    let bench = Bench::start();
    send_plan(&bench);
    assert_eq!(bench.run("backup safe").0, 0);
    let desk = Running::start(bench.as_user("desk", &["listen", "--json"]));
    desk.event("ready");
    let add = |name: &str, options: &str| bench.run(&format!("hold add {name} {options}")).0;

    assert_eq!(
        [add("12/2026", NORTH), add("13/2026", NORTH), add("Plan", "--document plan.txt --during 2026")],
        [0, 0, 2]
    );
    assert_eq!(
        [
            add("Plan", "--document plan.txt --during today"),
            add("PLAN", NORTH),
            add("Other", "--group north")
        ],
        [0, 2, 2]
    );
    assert_eq!(add("12/2026", NORTH), 0, "the same again changes nothing");
    assert_eq!(bench.run("hold add Idle --group quiet --during today").1[0]["warning"]["code"], "bad-hold");
    assert_eq!(bench.run("hold remove Idle").0, 0);
    drop(desk);
    assert_eq!(bench.run("restore safe").0, 0);

    assert_eq!(column(&bench.run("hold list").1, "name"), json!(["12/2026", "13/2026", "Plan"]));
    assert_eq!([bench.run("hold remove plan").0, bench.run("hold remove plan").0], [0, 2]);
    assert_eq!(column(&bench.run("hold list").1, "name"), json!(["12/2026", "13/2026"]));
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_supervisors_own_computer_needs_only_the_archives_address_and_the_right_to_read() {
    let (bench, server) = (Bench::start(), crate::postgresql::Postgresql::new(false));
    server.start();
    send_plan(&bench);
    bench.write("desk/settings.toml", &format!("archive_url = '{}'", server.url()));
    assert_eq!(bench.run("archive").0, 0);
    server
        .ask("CREATE ROLE reader LOGIN PASSWORD 'read'; GRANT SELECT ON mcdata_trail, mcdata_heads TO reader")
        .await;
    let url = format!("postgres://reader:read@{}", server.url().split_once('@').unwrap().1);
    let ask = |line: &str| {
        bench.run_bare(&format!("{line} --archive {url} --data-dir own").split(' ').collect::<Vec<_>>())
    };

    assert_eq!(
        column(&ask("history --document plan.txt --lacking --group North").1, "recipient"),
        json!(["sip:e2@mc.example"])
    );
    let written = ask(&format!("evidence e.zip {NORTH}")).1.pop().unwrap();
    assert_eq!(column(written["warnings"].as_array().unwrap(), "code"), json!(["files-lacking"]));
    assert_eq!(bench.run_bare(&["verify", "--evidence", "e.zip"]).0, 0);

    // The archive is out of reach while the desk goes on.
    server.stop();
    assert_eq!(bench.run("send --to e1 Meanwhile").0, 0);
    server.start();
    let lags = || {
        bench.run(&format!("evidence e.zip {NORTH} --all-desks")).1[0]["warnings"][0]["code"]
            == "archive-behind"
    };
    crate::bench::until("the lag is told", lags);
    assert!(bench.run("archive").0 == 0 && !lags());

    // A copy that an earlier version made is begun anew.
    let copy = fs::read_dir(bench.folder.path().join("own/archive")).unwrap().next().unwrap().unwrap().path();
    ["mcdata.db-wal", "mcdata.db-shm"].iter().for_each(|name| _ = fs::remove_file(copy.join(name)));
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-10.db"), copy.join("mcdata.db"))
        .unwrap();
    assert_eq!(ask("history").1.len(), 2);
    server.stop();
    assert_eq!(ask("history").0, 1);
}
