//! The real binary, driven as a tester's script drives it.
#![allow(clippy::disallowed_methods, reason = "a test may block")]
#![cfg(test)]

mod administration;
mod api;
mod audiences;
mod bench;
mod broadcast;
mod decode;
#[cfg(target_os = "linux")]
mod disks;
mod history;
mod inquiries;
mod joining;
#[cfg(target_os = "linux")]
mod keyring;
mod kills;
#[cfg(target_os = "linux")]
mod limits;
mod load;
#[cfg(target_os = "linux")]
mod manual;
#[cfg(target_os = "linux")]
mod namespaces;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/stories/rig/ports.rs"]
mod ports;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/stories/outside/postgresql.rs"]
#[allow(dead_code, reason = "the stories use the rest")]
mod postgresql;
mod release;
mod released;
mod scenarios;
#[path = "../../../../tests/stories/rig/seeds.rs"]
mod seeds;
#[cfg(target_os = "linux")]
mod starving;
#[cfg(target_os = "linux")]
mod syncs;
mod unheard;
mod units;
mod upgrades;
#[cfg(target_os = "linux")]
mod upkeep;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/stories/rig/upload_start.rs"]
mod upload_start;

use std::fs;

use serde_json::{Value, json};

use crate::bench::{Bench, Running};

#[test]
fn send_file_waits_for_every_last_word_and_history_agrees() {
    let bench = Bench::start();
    bench.write("=plan,é.txt", "plan");

    let (status, events) = bench.run("send-file --group sip:north@mc.example =plan,é.txt --wait 600");

    let sent = events.iter().position(|event| event["event"] == "sent").unwrap();
    let id = events[sent]["id"].as_str().unwrap();
    assert_eq!((status, &events[0]), (3, &json!({ "event": "ready" })));
    assert_eq!(events[sent..].iter().filter(|event| event["event"] == "report").count(), 3);
    let recipients = [("sip:e2@mc.example", "rejected"), ("sip:e1@mc.example", "downloaded")]
        .map(|(user, status)| json!({ "user": user, "status": status, "reply": null, "signed_in": true }));
    assert_eq!(events.last(), Some(&json!({ "event": "summary", "id": id, "recipients": recipients })));

    let row: Value = serde_json::from_str(
        bench.stdout(&["history", "--data-dir", "desk", "--format", "json"]).lines().nth(1).unwrap(),
    )
    .unwrap();
    let expected = json!({
        "sent_at": row["sent_at"], "id": id, "sender": "sip:desk@mc.example", "group": "sip:north@mc.example", "file": "=plan,é.txt",
        "size": 4, "recipient": "sip:e1@mc.example", "status": "downloaded", "reported_at": row["reported_at"],
        "via": "signalling", "released_at": null, "released_by": null, "release_reason": null, "reports_asked": true,
        "protection": "clear",
    });
    assert_eq!(row, expected);
    assert!(
        ["sent_at", "reported_at"].iter().all(|key| row[key]
            .as_str()
            .unwrap()
            .parse::<chrono::DateTime<chrono::Utc>>()
            .is_ok())
    );
    let csv = bench.stdout(&["history", "--data-dir", "desk", "--format", "csv"]);
    assert!(csv.starts_with("sent_at,id,sender,group,file,size,recipient,status,reported_at\n"));
    assert!(csv.contains(",\"'=plan,é.txt\",4,sip:e2@mc.example,rejected,"), "{csv}");
    assert_eq!(bench.stdout(&["history", "--data-dir", "desk"]).lines().count(), 3);

    assert_eq!(
        bench.run("send-file --group north@mc.example =plan,é.txt --only e1@mc.example --wait 600").0,
        0
    );
    assert_eq!(bench.run("send-file --group north@mc.example =plan,é.txt --mandatory --wait 600").0, 0);
    assert_eq!(bench.run("send --to e3@mc.example Hello --wait 0.2").0, 3);
    assert_eq!(bench.run("send --to e3@mc.example Hello").0, 0);
}

#[test]
fn listen_prints_saves_and_reports_while_messages_reads_beside_it() {
    let bench = Bench::start();
    let field = Running::start(bench.as_user("field", &["listen", "--files", "accept", "--read", "--json"]));
    field.event("ready");
    bench.write("plan.txt", "plan");

    assert_eq!(bench.run("send --to field@mc.example \x1b[2J現場 --report read --wait 600").0, 0);
    let message = field.event("message");
    assert_eq!(
        (&message["from"], &message["group"], &message["text"]),
        (&json!("sip:desk@mc.example"), &Value::Null, &json!("\x1b[2J現場"))
    );
    assert_eq!((&message["priority"], message.get("alias")), (&json!("normal"), Some(&Value::Null)));

    assert_eq!(
        bench
            .run(&format!(
                "send-file --to field@mc.example plan.txt --via http --wait 600 --reply-to {}",
                message["id"].as_str().unwrap()
            ))
            .0,
        0
    );
    let (offer, saved) = (field.event("file-offer"), field.event("file-saved"));
    assert_eq!(
        (&offer["name"], &offer["size"], &offer["conversation"]),
        (&json!("plan.txt"), &json!(4), &message["conversation"])
    );
    assert_eq!((&saved["id"], &saved["via"]), (&offer["id"], &json!("http")));
    assert_eq!(fs::read_to_string(saved["path"].as_str().unwrap()).unwrap(), "plan");

    assert_eq!(
        serde_json::from_str::<Value>(&bench.stdout(&["messages", "--data-dir", "field", "--json"])).unwrap(),
        message
    );
    assert!(bench.stdout(&["messages", "--data-dir", "field"]).ends_with("    \\u{1b}[2J現場\n"));
    assert_eq!(bench.as_user("field", &["listen"]).output().unwrap().status.code(), Some(2));
}

#[test]
fn each_failure_has_its_exit_status_and_an_error_event() {
    let mut bench = Bench::start();
    bench.write("large.txt", &"x".repeat(1001));
    let failure = |bench: &Bench, arguments| {
        let (status, events) = bench.run(arguments);
        let error = events.last().unwrap();
        assert_eq!(error["event"], "error");
        (
            status,
            error["code"].as_str().unwrap().to_owned(),
            error["sip_status"].as_u64(),
            error["warning"].as_u64(),
        )
    };

    for (arguments, status, code, sip_status, warning) in [
        ("send --group nowhere@mc.example Hello", 1, "unknown-group", Some(404), Some(113)),
        ("send --group quiet@mc.example Hello", 1, "nobody-affiliated", Some(403), Some(198)),
        ("send-file --group north@mc.example large.txt", 1, "too-large", None, None),
        ("send-file --group north@mc.example missing.txt", 2, "file-not-found", None, None),
        ("send Hello", 2, "usage", None, None),
        ("send --to nobody Hello", 2, "usage", None, None),
        ("send --to e1@mc.example Hello --wait -1", 2, "usage", None, None),
    ] {
        assert_eq!(failure(&bench, arguments), (status, code.to_owned(), sip_status, warning), "{arguments}");
    }
    bench.lab = None;
    assert_eq!(failure(&bench, "send --to e1@mc.example Hello"), (1, "unreachable".to_owned(), None, None));
    assert_eq!(bench.stdout(&["messages", "--data-dir", "desk"]), "");
    bench.write("lab/profiles/desk.toml", "\nusr = 'desk@mc.example'");
    let (status, events) = bench.run("listen");
    assert!(
        status == 2 && events[0]["message"].as_str().unwrap().contains("line 2: unknown key `usr`"),
        "{events:?}"
    );
}

#[test]
fn a_send_goes_ahead_when_nobody_reads_its_output_and_listen_fetches_what_was_offered_earlier() {
    let bench = Bench::start();
    let ignoring = Running::start(bench.as_user("field", &["listen", "--json"]));
    ignoring.event("ready");
    bench.write("plan.txt", "plan");

    let mut unread =
        bench.as_user("desk", &["send-file", "--to", "field@mc.example", "plan.txt", "--wait", "0.2"]);
    assert_eq!(unread.stdout(std::io::pipe().unwrap().1).status().unwrap().code(), Some(3));

    let offer = ignoring.event("file-offer");
    drop(ignoring);
    let accepting = Running::start(bench.as_user("field", &["listen", "--json", "--files", "accept"]));
    assert_eq!(accepting.event("file-saved")["id"], offer["id"]);
    assert_eq!(bench.run("send-file --group quiet@mc.example plan.txt").0, 1);
    assert_eq!(
        fs::read_dir(bench.folder.path().join("desk/sent")).unwrap().count(),
        1,
        "no copy of the refused one is kept"
    );
}

#[test]
fn alerts_priorities_roles_and_statuses_reach_a_listener() {
    let bench = Bench::start();
    let desk = Running::start(bench.as_user("desk", &["listen", "--json"]));
    desk.event("ready");
    let field = |arguments| bench.run_as("field", arguments).0;

    assert_eq!(field("alert raise --group crew@mc.example"), 0);
    let raised = json!({
        "event": "alert", "group": "sip:crew@mc.example", "user": "sip:field@mc.example", "active": true,
        "latitude": null, "longitude": null, "alias": null,
    });
    assert_eq!(desk.event("alert"), raised);
    assert_eq!(field("send --group crew@mc.example Trapped --alias scout@mc.example"), 0);
    assert_eq!(desk.event("group-state")["state"], "emergency");
    let message = desk.event("message");
    assert_eq!(
        (&message["priority"], &message["alias"]),
        (&json!("emergency"), &json!("sip:scout@mc.example"))
    );
    assert_eq!(field("alert cancel --group crew@mc.example"), 0);
    assert_eq!(desk.event("alert")["active"], false);
    assert_eq!(field("alert end --group crew@mc.example"), 0);
    assert_eq!(desk.event("group-state")["state"], "normal");
    assert_eq!(field("send-status --group crew@mc.example returning"), 0);
    let message = desk.event("message");
    assert_eq!((&message["priority"], &message["text"]), (&json!("normal"), &json!("Returning")));
    assert_eq!(field("send-payload --to desk@mc.example --application 7 --metadata v=1 data"), 0);
    assert_eq!(desk.event("payload")["metadata"], "v=1");

    assert_eq!(field("steer e1@mc.example raise-alert --group crew@mc.example"), 0);
    assert!(desk.event("alert")["latitude"].is_f64());
    for (arguments, status) in [
        ("alert cancel --group crew@mc.example --user e1@mc.example", 1),
        ("alias activate chief@mc.example", 1),
        ("send --to desk@mc.example Hello --alias chief@mc.example", 1),
        ("steer e3@mc.example raise-alert --group crew@mc.example", 1),
        ("send --to desk@mc.example Hello --emergency --imminent-peril", 2),
        ("send --to desk@mc.example Hello --imminent-peril", 2),
        ("send-status --group crew@mc.example asleep", 2),
    ] {
        assert_eq!(field(arguments), status, "{arguments}");
    }
    let open = bench.run_as("field", "alert list").1;
    let alarm =
        open.iter().find(|alarm| alarm["user"] == "sip:e1@mc.example").unwrap()["id"].as_str().unwrap();
    assert_eq!(bench.run_as("field", &format!("alert close {alarm} test --note drill")).0, 0);
    assert_eq!(bench.run_as("field", "alert log").1.last().unwrap()["note"], "drill");
}
