//! Readers that stop and paths that never answer. Alerts must still be heard, and signals obeyed.

use std::{
    cell::RefCell,
    fs,
    io::{PipeReader, PipeWriter, Write, pipe},
    process::{Child, Command},
    sync::mpsc,
    thread,
};

use serde_json::json;

use crate::{
    api::{ask, serve, try_to_ask},
    bench::{Bench, Running, until},
};

const RAISE: &str = "steer e1@mc.example raise-alert --group crew@mc.example";

/// The next write to it blocks, for as long as its reader is kept.
fn full_pipe() -> (PipeReader, PipeWriter) {
    let (reader, mut writer) = pipe().unwrap();
    writer.write_all(&vec![0; 64 << 10]).unwrap();
    (reader, writer)
}

/// Opening it blocks, as on a share that does not answer.
fn make_dead_file(bench: &Bench, name: &str) {
    let path = bench.folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
}

fn end_with(signal: &str, child: &mut Child) -> Option<i32> {
    assert!(
        Command::new("sh")
            .arg("-c")
            .arg(format!("kill -{signal} {}", child.id()))
            .status()
            .unwrap()
            .success()
    );
    let child = RefCell::new(child);
    until("the command ends", || child.borrow_mut().try_wait().unwrap().is_some());
    child.into_inner().wait().unwrap().code()
}

#[test]
fn one_signal_signs_out_and_ends_a_listener_whose_output_is_not_read() {
    let bench = Bench::start();
    let (_reader, full) = full_pipe();
    let mut listen = bench.as_user("desk", &["listen", "--json"]).stdout(full).spawn().unwrap();
    until("it is signed in", || bench.run_as("field", "send --to desk@mc.example Hello --wait 1").0 == 0);

    assert_eq!(end_with("TERM", &mut listen), Some(1));

    assert!(bench.stdout(&["audit", "--data-dir", "desk", "--json"]).contains("desk-closed"));
}

#[test]
fn a_listener_whose_standard_error_is_not_read_prints_alerts_and_ends_on_a_signal() {
    let bench = Bench::start();
    let (_reader, full) = full_pipe();
    let mut command = bench.as_user("desk", &["listen", "--json", "--verbose"]);
    command.stderr(full);
    let mut listen = Running::start(command);
    listen.event("ready");

    assert_eq!(bench.run_as("field", RAISE).0, 0);

    assert_eq!(listen.event("alert")["user"], "sip:e1@mc.example");
    end_with("INT", &mut listen.0);
}

#[test]
fn listen_prints_an_alert_while_a_text_is_still_being_marked_as_read() {
    let bench = Bench::start();
    let listen = Running::start(bench.as_user("desk", &["listen", "--json", "--read"]));
    listen.event("ready");
    let endless = "CREATE TRIGGER endless AFTER UPDATE OF unread ON items BEGIN
        SELECT (WITH n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n); END";
    let database = rusqlite::Connection::open(bench.folder.path().join("desk/mcdata.db")).unwrap();
    database.execute_batch(endless).unwrap();
    assert_eq!(bench.run_as("field", "send --to desk@mc.example Hello").0, 0);
    listen.event("message");

    assert_eq!(bench.run_as("field", RAISE).0, 0);

    assert_eq!(listen.event("alert")["user"], "sip:e1@mc.example");
}

#[test]
fn listen_prints_the_alarm_of_an_emergency_text() {
    let bench = Bench::start();
    let listen = Running::start(bench.as_user("desk", &["listen", "--json"]));
    listen.event("ready");

    assert_eq!(bench.run_as("field", "send --to desk@mc.example Trapped --emergency").0, 0);

    let alarm = &listen.event("alarm")["alarm"];
    assert_eq!((&alarm["kind"], &alarm["user"]), (&json!("item"), &json!("sip:field@mc.example")));
}

#[test]
fn commands_that_pile_up_on_a_dead_path_are_refused_while_alerts_come_and_go() {
    let bench = Bench::start();
    make_dead_file(&bench, "share/head.txt");
    let (mut server, access) = serve(&bench, "desk");
    let execute = |command: serde_json::Value| ask(&access, "POST /api/command", &command.to_string());
    until("the link is up", || {
        execute(json!({ "command": "session" }))["value"]["desk"]["link"]["state"] == "up"
    });
    let field = Running::start(bench.as_user("field", &["listen", "--json"]));
    field.event("ready");

    let (answered, answers) = mpsc::channel();
    for _ in 0..300 {
        let (access, answered) = (access.clone(), answered.clone());
        let restore = json!({ "command": "restore", "path": "share" }).to_string();
        thread::spawn(move || answered.send(try_to_ask(&access, "POST /api/command", &restore)));
    }
    assert_eq!(answers.recv().unwrap().unwrap()["code"], "busy");

    assert_eq!(execute(json!({ "command": "raise-alert", "group": "sip:crew@mc.example" }))["reply"], "done");
    assert_eq!(field.event("alert")["user"], "sip:desk@mc.example");
    assert_eq!(bench.run_as("field", RAISE).0, 0);
    until("the unit's alert shows", || {
        execute(json!({ "command": "emergencies" })).to_string().contains("sip:e1@mc.example")
    });
    assert_eq!(end_with("TERM", &mut server.0), Some(0));
}
