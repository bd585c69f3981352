//! What the release answered, replayed. `fixtures/released` has a data folder, a profile and a suite that it wrote, and its answers to the
//! calls below. An answer may gain fields, and nothing else.
//!
//! To record a new release, run this test with `MCDATA_RECORD` set to the full path of its `mcdata`.

use std::{env, fs, path::Path};

use serde_json::{Value, json};

use crate::{
    api::{ask, serve},
    bench::Bench,
};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released");

/// Run in this order against a new lab. Only the exit status and the shapes of these events are the same each time.
const SHIFT: [(&str, &str, &[&str]); 13] = [
    (
        "desk",
        "send --group north@mc.example Evacuate --report both --wait 60",
        &["sent", "report", "summary"],
    ),
    (
        "desk",
        "send-file --group north@mc.example plan.txt --wait 60",
        &["ready", "sent", "report", "summary"],
    ),
    (
        "desk",
        "send-file --group crew@mc.example --only e1@mc.example plan.txt --via media --wait 60",
        &["summary"],
    ),
    ("desk", "send-status --group north@mc.example 3", &["sent"]),
    ("desk", "send-payload --to e1@mc.example --application 1 data", &["sent"]),
    ("desk", "send --group nowhere@mc.example Hello", &["error"]),
    ("desk", "send-file --to e1@mc.example missing.txt", &["error"]),
    ("desk", "send --no-such-flag", &["error"]),
    ("field", "send-file --to desk@mc.example plan.txt", &["sent"]),
    ("field", "alert raise --group crew@mc.example", &["alert"]),
    ("desk", "deferred", &["ready"]),
    ("desk", "fill-in", &["filled-in"]),
    ("field", "alert cancel --group crew@mc.example", &["alert"]),
];

/// Run on the folder that the release wrote, where each value must be as it was.
const READINGS: [&str; 5] =
    ["history --format json", "history --format json --status rejected", "messages", "alert list", "verify"];

fn commands() -> Vec<Value> {
    let north = json!({ "kind": "group", "id": "sip:north@mc.example" });
    vec![
        json!({ "command": "parties" }),
        json!({ "command": "conversations", "party": north }),
        json!({ "command": "items", "party": north }),
        json!({ "command": "history" }),
        json!({ "command": "recipients", "item": 2 }),
        json!({ "command": "reports", "item": 2, "user": "sip:e1@mc.example" }),
        json!({ "command": "spread", "item": 2 }),
        json!({ "command": "release-log", "item": 2 }),
        json!({ "command": "find", "filter": {} }),
        json!({ "command": "overview", "filter": {} }),
        json!({ "command": "units" }),
        json!({ "command": "names" }),
        json!({ "command": "item", "item": 999 }),
        json!({ "command": "retry", "item": 1 }),
    ]
}

/// Each value gives way to the name of its type, and each list to its first element.
fn shape(value: &Value) -> Value {
    match value {
        Value::Object(fields) => fields.iter().map(|(name, value)| (name.clone(), shape(value))).collect(),
        Value::Array(elements) => elements.iter().take(1).map(shape).collect(),
        Value::String(_) => json!("string"),
        Value::Number(_) => json!("number"),
        Value::Bool(_) | Value::Null => value.clone(),
    }
}

fn assert_kept(then: &Value, now: &Value, place: &str) {
    match (then, now) {
        // A sentence is for people, and may be reworded.
        (Value::Object(fields), _) => {
            (fields.iter().filter(|it| it.0 != "message")).for_each(|(name, value)| {
                assert_kept(value, now.get(name).unwrap_or(&json!("gone")), &format!("{place} {name}"))
            })
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            then.iter().zip(now).for_each(|(then, now)| assert_kept(then, now, place));
        }
        _ => assert_eq!(now, then, "{place}"),
    }
}

fn copy_folder(from: &Path, to: &Path) {
    _ = fs::remove_dir_all(to);
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match (entry.path(), to.join(entry.file_name())) {
            (from, to) if from.is_dir() => copy_folder(&from, &to),
            (from, to) => _ = fs::copy(from, to).unwrap(),
        }
    }
}

#[test]
fn the_releases_folder_profile_scenarios_commands_and_api_calls_give_what_they_gave() {
    let (bench, fixtures, is_recording) =
        (Bench::start(), Path::new(FIXTURES), env::var_os("MCDATA_RECORD").is_some());
    let here = bench.folder.path().canonicalize().unwrap();
    bench.write("plan.txt", "plan");
    let mut answers = json!({});
    for (user, arguments, names) in SHIFT {
        let (status, events) = bench.run_as(user, arguments);
        let first = |name: &&str| {
            events.iter().find(|it| it["event"] == *name).map(|it| (shape(it), it["code"].clone()))
        };
        answers[arguments] = json!([
            status,
            names
                .iter()
                .map(|name| first(name).unwrap_or_else(|| panic!("{arguments}: {events:?}")))
                .collect::<Vec<_>>()
        ]);
    }
    if is_recording {
        rusqlite::Connection::open(here.join("desk/mcdata.db")).unwrap().execute_batch("VACUUM").unwrap();
        ["logs", "configuration"]
            .into_iter()
            .for_each(|it| _ = fs::remove_dir_all(here.join("desk").join(it)));
        copy_folder(&here.join("desk"), &fixtures.join("desk"));
        // Its lab will be gone, and another program may then have that port.
        let profile = fs::read_to_string(here.join("lab/profiles/desk.toml")).unwrap();
        let proxy = profile.lines().find(|line| line.starts_with("proxy")).unwrap();
        fs::write(fixtures.join("profile.toml"), profile.replace(proxy, "proxy = 'tcp://127.0.0.1:9'"))
            .unwrap();
        bench.stdout(&["test", "--export", fixtures.join("suite").to_str().unwrap()]);
    }

    copy_folder(&fixtures.join("desk"), &here.join("desk"));
    copy_folder(&fixtures.join("suite"), &here.join("suite"));
    fs::copy(fixtures.join("profile.toml"), here.join("lab/profiles/desk.toml")).unwrap();
    let scenarios =
        fs::read_dir(here.join("suite")).unwrap().map(|it| it.unwrap().path().display().to_string());
    let scenarios: Vec<_> = scenarios.filter(|path| path.ends_with(".scenario")).collect();
    bench.stdout(&[vec!["test", "--list"], scenarios.iter().map(String::as_str).collect()].concat());
    bench.stdout(&["test", "--network", "suite/network.toml", "suite/texts.scenario"]);
    for arguments in READINGS {
        answers[arguments] = json!(bench.run(arguments));
    }
    let (_server, access) = serve(&bench, "desk");
    for command in commands().iter().map(Value::to_string) {
        answers[&command] = ask(&access, "POST /api/command", &command);
    }

    let folder = json!(here).to_string();
    let answers = serde_json::to_string_pretty(&answers)
        .unwrap()
        .replace(folder.trim_matches('"'), "HERE")
        .replace("\\\\", "/");
    if is_recording {
        fs::write(fixtures.join("answers.json"), &answers).unwrap();
    }
    let recorded = fs::read_to_string(fixtures.join("answers.json")).unwrap();
    assert_kept(&recorded.parse().unwrap(), &answers.parse().unwrap(), "");
}
