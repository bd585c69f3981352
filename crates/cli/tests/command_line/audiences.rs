//! Audiences, replies, versions and incidents, as a script sees them.

use serde_json::{Value, json};

use crate::bench::{Bench, Running};

fn named<'a>(events: &'a [Value], name: &str) -> Vec<&'a Value> {
    events.iter().filter(|it| it["event"] == name).collect()
}

/// Each as "e1 downloaded", by name.
fn listed(summary: &Value) -> Vec<String> {
    let line =
        |it: &Value| format!("{} {}", &it["user"].as_str().unwrap()[4..6], it["status"].as_str().unwrap());
    let mut all: Vec<_> = summary["recipients"].as_array().unwrap().iter().map(line).collect();
    all.sort();
    all
}

#[test]
fn targets_mix_and_a_refusal_among_them_is_exit_status_1() {
    let bench = Bench::start();
    let (status, events) = bench
        .run("send --group north --to e1 --to sip:e9@mc.example --group sip:typo@mc.example Go --wait 30");
    assert_eq!((status, named(&events, "sent").len(), named(&events, "error").len()), (1, 1, 2));
    assert_eq!(listed(events.last().unwrap()), ["e1 delivered", "e2 delivered", "e9 failed"]);

    let (status, events) = bench.run("send --to sip:e8@mc.example --to sip:e9@mc.example Go");
    assert_eq!(
        (status, listed(events.last().unwrap())),
        (1, vec!["e8 failed".to_owned(), "e9 failed".to_owned()])
    );

    assert_eq!(bench.run("audience save Crews --group north --to e1").0, 0);
    ["a.txt", "b.txt"].into_iter().for_each(|name| bench.write(name, name));
    assert_eq!(bench.run("send-file --audience crews a.txt gone.txt").0, 2);
    let (status, events) = bench.run("send-file --audience crews a.txt b.txt ./a.txt --wait 30");
    assert_eq!((status, named(&events, "summary").len()), (3, 2));
    assert_eq!(listed(events.last().unwrap()), ["e1 downloaded", "e2 rejected"]);
    assert_eq!(bench.run("history").1.len(), 4, "nothing went with the file that had gone");
    assert_eq!(bench.run("audience list").1[0]["name"], "Crews");
    for bad in [
        "send Go",
        "send --audience nobody Go",
        "send --incident none Go",
        "send-file --replaces 1 a.txt",
        "incident add none --to e1",
    ] {
        assert_eq!(bench.run(bad).0, 2, "{bad}");
    }
}

#[test]
fn a_wait_for_replies_ends_only_with_them() {
    let bench = Bench::start();
    let (status, events) = bench.run("send --to e1 Confirm --needs-reply --wait 1");
    assert_eq!((status, &events.last().unwrap()["recipients"][0]["reply"]), (3, &Value::Null));

    let asking = Running::start(
        bench.as_user("desk", &["send", "--to", "e1", "Confirm", "--needs-reply", "--wait", "60", "--json"]),
    );
    asking.event("report");
    assert_eq!(bench.run_as("field", "steer e1 reply Confirmed").0, 0);

    let expected =
        json!([{ "user": "sip:e1@mc.example", "status": "read", "reply": "Confirmed", "signed_in": true }]);
    assert_eq!(asking.event("summary")["recipients"], expected);
    drop(asking);
    let unread = bench.run("inbox").1;
    let (status, events) =
        bench.run(&format!("forward {} --group north --wait 30", unread[0]["id"].as_str().unwrap()));
    assert_eq!((status, listed(events.last().unwrap()).len()), (0, 2));
    assert_eq!(bench.run("messages").1.last().unwrap()["text"], "Confirmed");
}

#[test]
fn an_incidents_newcomer_gets_the_current_version_and_the_report_has_both() {
    let mut bench = Bench::start();
    ["plan.txt", "better.txt"].into_iter().for_each(|name| bench.write(name, name));
    assert_eq!(bench.run("incident new Fire --to e2 --reference F-1").0, 0);
    assert_eq!(bench.run("incident new fire").0, 2);
    let first =
        bench.run("send-file --incident Fire plan.txt --mandatory --wait 30").1.pop().unwrap()["id"].clone();
    let replace = format!("send-file --replaces {} better.txt --wait 30", first.as_str().unwrap());

    let (status, events) = bench.run(&replace);
    assert_eq!(
        (status, &named(&events, "released")[0]["id"], listed(events.last().unwrap())),
        (0, &first, vec!["e2 downloaded".to_owned()])
    );
    assert_eq!(bench.run(&replace).0, 2, "it is not sent twice");

    let (status, added) = bench.run("incident add Fire --group north --wait 30");
    let summaries = named(&added, "summary");
    assert_eq!((status, summaries.len(), &summaries[0]["id"]), (0, 1, &events.last().unwrap()["id"]));
    assert_eq!(listed(summaries[0]), ["e1 downloaded"]);
    assert_eq!(
        named(&bench.run("incident add Fire --to e1").1, "sent").len(),
        0,
        "its group has brought it the plan"
    );
    assert_eq!(bench.run("incident add Fire --to sip:e9@mc.example").0, 1);
    bench.lab = None;
    assert_eq!(bench.run("incident note Fire Offline").0, 0, "the desk's own record needs no server");
    assert_eq!(bench.run("incident list").1[0]["reference"], "F-1");
    assert_eq!(bench.run("report fire.html --incident Fire").0, 0);
    let report = std::fs::read_to_string(bench.folder.path().join("fire.html")).unwrap();
    assert!(["F-1", "Offline", "plan.txt", "better.txt", "version 2"].iter().all(|it| report.contains(it)));
}

#[test]
fn each_line_about_one_of_several_files_names_it() {
    let bench = Bench::start();
    ["a.txt", "b.txt"].into_iter().for_each(|name| bench.write(name, name));

    let output = bench
        .as_user("desk", &["send-file", "--to", "e1", "a.txt", "b.txt", "--wait", "30"])
        .output()
        .unwrap();

    let text = String::from_utf8(output.stdout).unwrap();
    for name in ["a.txt: ", "b.txt: "] {
        for words in ["Sent as", "downloaded", "1 of 1 have it"] {
            assert!(text.lines().any(|it| it.starts_with(name) && it.contains(words)), "{text}");
        }
    }
}
