//! Broadcast, and working off-network.

use serde_json::json;

use crate::bench::{Bench, Running, until};

#[test]
fn a_broadcast_file_is_saved_unasked_and_the_lab_counts_its_repair() {
    let bench = Bench::with_rules("[broadcast]\nmethod = 'flute'");
    bench.write("plan.txt", &"plan ".repeat(60_000));
    assert_eq!(bench.run("broadcast loss 30").0, 2);
    let (status, events) = bench.run("broadcast bearer lose --area SAI-9");
    assert_eq!((status, &events[0]["message"]), (2, &json!("The lab has no such area. It has SAI-101.")));
    assert_eq!(bench.run("broadcast loss 0.5").1[0]["loss"], 0.5);
    let field = Running::start(bench.as_user("field", &["listen", "--json"]));
    field.event("ready");
    assert!((0..600).any(|_| bench.run("broadcast").1[0]["bearers"][0]["listeners"][2].is_string()));

    assert_eq!(bench.run("fault refuse 403 200 --user desk@mc.example --times 1").0, 0);
    assert_eq!(bench.run("send --to e1@mc.example Refused").0, 1, "a listening report used the fault up");
    assert_eq!(bench.run("send-file --group crew@mc.example plan.txt --wait 60").0, 0);
    let saved = field.event("file-saved");
    assert!(saved["via"] == "flute" && saved["repaired"].as_u64() > Some(0), "{saved}");
    let rows = bench.run("history").1;
    assert!(rows.len() == 2 && rows.iter().all(|row| row["via"] == "flute"));
    assert_eq!(
        ["flute", "mb2", "http"].map(|via| bench.run(&format!("history --via {via}")).1.len()),
        [2, 0, 0]
    );
    assert!(bench.run("broadcast").1[0]["repair_octets"].as_u64() > saved["repaired"].as_u64());
}

#[test]
fn texts_and_files_go_off_network_with_the_lab_stopped() {
    let mut bench = Bench::start();
    bench.lab = None;
    bench.write("plan.txt", "plan");
    let unheard = bench.run("send-file --off-network --group crew@mc.example plan.txt --wait 0").1;
    let id = unheard.iter().find(|it| it["event"] == "sent").unwrap()["id"].as_str().unwrap();
    let field =
        Running::start(bench.as_user("field", &["listen", "--off-network", "--files", "accept", "--json"]));
    field.event("ready");
    until("field is nearby", || bench.run("nearby").1.last().unwrap()["user"] == "sip:field@mc.example");

    assert_eq!(bench.run("send --off-network --to field@mc.example Hello --wait 60").0, 0);
    assert_eq!(field.event("message")["off_network"], true);
    let (status, events) = bench.run("send-file --off-network --to field@mc.example plan.txt");
    assert_eq!((status, &events.last().unwrap()["recipients"][0]["status"]), (0, &json!("downloaded")));
    assert_eq!(field.event("file-saved")["via"], "direct");

    assert_eq!(bench.run("send-status --off-network --group crew@mc.example 7").0, 0);
    assert_eq!(field.event("message")["off_network"], true);
    assert_eq!(bench.run("send-payload --off-network --to field@mc.example --application 1 data").0, 0);
    // Its recipient fetches the file from it, so it must stay until then.
    let again = Running::start(
        bench.as_user("desk", &["send-again", "--off-network", id, "--wait", "600", "--json"]),
    );
    again.event("sent");
    field.event("file-saved");
    drop(again);
    assert_eq!(bench.run(&format!("release --off-network {id} --reason Wrong")).0, 0);
    assert!(bench.stdout(&["show", id, "--data-dir", "desk"]).contains(": Wrong"));

    for (arguments, status, code) in [
        ("send --to e1@mc.example Hello", 1, "not-nearby"),
        ("send --group nowhere@mc.example Hello", 2, "bad-recipient"),
        ("send-file --group nowhere@mc.example plan.txt", 2, "bad-recipient"),
        ("send --to field@mc.example Help --emergency", 2, "off-network"),
        ("send --to field@mc.example Hello --alias scout@mc.example", 2, "off-network"),
        ("send-file --to field@mc.example plan.txt --via http", 2, "bad-command"),
    ] {
        let (got, events) = bench.run(&format!("{arguments} --off-network"));
        assert_eq!((got, &events.last().unwrap()["code"]), (status, &json!(code)), "{arguments}");
    }
}
