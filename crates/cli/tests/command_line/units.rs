//! Presence, positions, roles and the message store, as a script sees them.

use serde_json::{Value, json};

use crate::bench::{Bench, Running};

fn pick(events: &[Value], name: &str, keys: &[&str]) -> Value {
    events
        .iter()
        .filter(|it| it["event"] == name)
        .map(|it| keys.iter().map(|key| it[key].clone()).collect::<Value>())
        .collect()
}

#[test]
fn units_are_listed_located_moved_and_written_to_by_role() {
    let bench = Bench::start();
    assert_eq!(bench.run_as("field", "alias activate scout@mc.example").0, 0);
    let field = Running::start(bench.as_user("field", &["--json", "listen"]));
    field.event("ready");

    let (status, events) = bench.run("locate --group crew");
    assert_eq!(
        (status, pick(&events, "position", &["fault"]).as_array().unwrap().len()),
        (3, 2),
        "{events:?}"
    );
    assert_eq!((bench.run("locate --to e1").0, bench.run("locate --to e3 --wait 1").0), (0, 3));
    let (status, events) = bench.run("units");
    let expected = json!([
        ["sip:e1@mc.example", true, []],
        ["sip:e2@mc.example", true, []],
        ["sip:e3@mc.example", false, []],
        ["sip:field@mc.example", true, ["sip:scout@mc.example"]],
    ]);
    assert_eq!((status, pick(&events, "unit", &["user", "signed_in", "aliases"])), (0, expected));
    assert!(
        pick(&events, "unit", &["latitude", "longitude", "measured_at"])[0]
            .as_array()
            .unwrap()
            .iter()
            .all(|it| !it.is_null())
    );

    let (status, events) = bench.run("send --to-alias Scout --to e3 Go --wait 2");
    let summary = &events.last().unwrap()["recipients"];
    let listed = [0, 1].map(|it| (summary[it]["user"].as_str().unwrap(), summary[it]["signed_in"].as_bool()));
    assert_eq!(
        (status, listed),
        (3, [("sip:e3@mc.example", Some(false)), ("sip:field@mc.example", Some(true))])
    );

    let away = bench.stdout(&["show", events.last().unwrap()["id"].as_str().unwrap(), "--data-dir", "desk"]);
    assert!(away.contains("e3, signed out since"), "{away}");
    bench.run("locate --to e2");
    bench.run("steer e2 go-offline");
    for locate in ["locate --to e2", "locate --to e3 --wait 0"] {
        let (status, events) = bench.run(locate);
        assert_eq!((status, pick(&events, "position", &["fault"])), (3, json!([["no-answer"]])), "{locate}");
    }

    assert_eq!(bench.run("group leave crew --user e1").0, 0);
    field.line_with(r#""group":"sip:crew@mc.example","user":"sip:e1@mc.example","signed_in":false"#);
    for (bad, status) in [
        ("units --group sip:typo@mc.example", 2),
        ("locate", 2),
        ("locate --to desk", 2),
        ("locate --to e1 --every 0", 2),
        ("group join crew --ask", 2),
        ("group join quiet --user e3", 1),
        ("send --to-alias nobody@mc.example Go", 1),
        ("send --to-alias nobody Go", 2),
        ("send --to-alias scout@mc.example Go --off-network", 2),
        ("incident new Fire --to-alias scout@mc.example", 2),
    ] {
        assert_eq!(bench.run(bad).0, status, "{bad}");
    }
}

#[test]
fn a_short_command_tells_of_a_recovered_emergency_and_history_says_when_it_was_sent() {
    let bench = Bench::start();
    bench.run("group list");
    let sent = bench.run_as("field", "send --to desk Mayday --emergency").1;

    let said = bench.as_user("desk", &["group", "list"]).output().unwrap().stderr;

    let said = String::from_utf8(said).unwrap();
    assert!(said.contains("EMERGENCY") && said.contains("recovered"), "{said}");
    let shown = bench.stdout(&["show", sent.last().unwrap()["id"].as_str().unwrap(), "--data-dir", "desk"]);
    assert!(shown.contains("Recovered from the message store. It was sent at"), "{shown}");
}

#[test]
fn a_listener_is_told_once_what_it_missed() {
    let bench = Bench::start();
    bench.run("group list");
    bench.run_as("field", "send --to desk Missed");
    let desk = Running::start(bench.as_user("desk", &["--json", "listen"]));
    assert_eq!(pick(&[desk.event("message")], "message", &["text", "recovered"]), json!([["Missed", true]]));
    drop(desk);

    bench.run("group list");
    assert_eq!(pick(&bench.run("messages").1, "message", &["recovered"]), json!([[true]]));
}

#[test]
fn a_neighbour_with_no_server_hears_of_a_cancellation_on_the_network() {
    let bench = Bench::start();
    let field = Running::start(bench.as_user("field", &["--json", "listen", "--off-network"]));
    field.event("ready");

    assert_eq!(bench.run("alert raise --off-network --group crew").0, 0);
    assert_eq!(bench.run("alert cancel --group crew").0, 0);

    assert_eq!([0, 1].map(|_| field.event("alert")["active"].clone()), [true, false]);
}
