//! The media plane, release, sessions and the deferred list.

use std::{io::Write, process::Stdio};

use serde_json::{Value, json};

use crate::bench::{Bench, Running};

/// The events of these kinds, by name and in order.
fn named<'a>(events: &'a [Value], kinds: &str) -> Vec<&'a str> {
    events
        .iter()
        .filter_map(|event| event["event"].as_str())
        .filter(|name| kinds.split(' ').any(|kind| kind == *name))
        .collect()
}

fn start(bench: &Bench, name: &str, arguments: &str) -> Running {
    let mut command = bench.as_user(name, &format!("{arguments} --json").split(' ').collect::<Vec<_>>());
    command.stdin(Stdio::piped());
    let running = Running::start(command);
    running.event("ready");
    running
}

#[test]
fn send_file_with_extend_outlasts_a_limit_and_without_it_is_released() {
    for (option, seconds) in [(" --extend", 50), ("", 1)] {
        let bench = Bench::with_limits(&format!(
            "transfer_size = 60000\nwarn_of_release = true\nwarning_seconds = {seconds}"
        ));
        bench.write("plan.txt", &"x".repeat(100_000));

        let (status, events) =
            bench.run(&format!("send-file --to e1@mc.example plan.txt --via media --wait 600{option}"));

        let expected = if option.is_empty() { (3, "released") } else { (0, "extension") };
        assert_eq!(
            (status, named(&events, "release-intent extension released summary")),
            (expected.0, vec!["release-intent", expected.1, "summary"])
        );
        assert_eq!(
            bench.stdout(&["history", "--data-dir", "desk"]).contains("by the network: data limit reached"),
            option.is_empty()
        );
    }
}

#[test]
fn a_file_that_is_released_before_the_server_has_it_is_not_called_sent() {
    let bench = Bench::with_limits("transfer_seconds = 1\nupload_rate = 20000");
    bench.write("plan.txt", &"x".repeat(5_000_000));

    let (status, events) = bench.run("send-file --to e1@mc.example plan.txt --via media");

    assert_eq!((status, named(&events, "sent released summary")), (1, vec!["released", "summary"]));
}

#[test]
fn release_recalls_a_file_that_deferred_lists() {
    let bench = Bench::start();
    bench.write("plan.txt", "plan");
    let (_, events) = bench.run("send-file --to field@mc.example plan.txt --via media");
    let id = events.last().unwrap()["id"].as_str().unwrap();
    assert_eq!(named(&events, "holdup"), ["holdup"]);
    assert_eq!(bench.run_as("field", "deferred").1.last().unwrap()["id"], id);

    let (status, events) = bench.run(&format!("release {id} --reason outdated"));

    let released =
        json!({ "event": "released", "id": id, "reason": "outdated", "by": "sip:desk@mc.example" });
    assert_eq!((status, events.last()), (0, Some(&released)));
    assert_eq!(start(&bench, "field", "listen").event("released"), released);
    assert_eq!(named(&bench.run_as("field", "deferred").1, "file-offer"), [""; 0]);
    assert_eq!(bench.run(&format!("release {id}")).0, 1);
    assert_eq!(bench.run("release 11111111-2222-4333-8444-555555555555").0, 2);
    assert_eq!(bench.run("release plan.txt").0, 2);
}

#[test]
fn a_dispatcher_who_warns_decides_on_the_extension() {
    let bench = Bench::with_limits("warning_seconds = 50");
    bench.write("plan.txt", "plan");
    let field =
        start(&bench, "field", "send-file --group crew@mc.example plan.txt --via http --extend --wait 600");
    let id = field.event("sent")["id"].as_str().unwrap().to_owned();

    for (option, granted) in [(" --extension grant", true), ("", false)] {
        let (status, events) = bench.run(&format!("release {id} --warn{option}"));

        assert_eq!((status, named(&events, "released").is_empty()), (0, granted));
        assert_eq!(field.event("release-intent")["by"], "sip:desk@mc.example");
        assert_eq!(field.event("extension")["granted"], granted);
    }
    assert_eq!(field.event("released")["reason"], "ended by a dispatcher");
}

#[test]
fn session_sends_each_line_changes_priority_and_ends_with_its_input() {
    let bench = Bench::start();
    let field = start(&bench, "field", "listen");
    let mut desk = start(&bench, "desk", "session --group crew@mc.example");

    desk.0.stdin.take().unwrap().write_all(b"One\n\n/imminent-peril\n/two\n/normal\n").unwrap();

    assert_eq!(desk.0.wait().unwrap().code(), Some(0));
    let heard =
        [field.event("message"), field.event("message")].map(|it| json!([it["text"], it["priority"]]));
    assert_eq!(heard, [json!(["One", "normal"]), json!(["/two", "imminent-peril"])]);
    field.line_with(r#""open":false"#);
    assert_eq!(bench.run("session --to e3@mc.example").0, 1);
}

#[test]
fn a_slip_in_the_settings_leaves_the_rest_of_the_receiving_policy_in_force() {
    let bench = Bench::start();
    std::fs::create_dir(bench.folder.path().join("field")).unwrap();
    bench.write("field/settings.toml", "[receiving]\nmax_size = 'big'\nblocked_types = ['.exe']\nnonsense\n");
    bench.write("x.exe", "MZ");
    let _field = start(&bench, "field", "listen --files accept");

    let (status, events) = bench.run("send-file --to field@mc.example x.exe --wait 600");

    assert_eq!((status, &events.last().unwrap()["recipients"][0]["status"]), (3, &json!("rejected")));
}

#[test]
fn session_fails_if_it_ends_before_its_input() {
    let mut bench = Bench::start();
    let mut desk = start(&bench, "desk", "session --to e1@mc.example");
    let _open = (desk.0.stdin.take(), desk.event("session"));

    bench.lab = None;

    assert_eq!(desk.event("error")["code"], "session-ended");
    assert_eq!(desk.0.wait().unwrap().code(), Some(1));
}
