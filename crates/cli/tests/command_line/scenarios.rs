//! `test`.

use std::fs;

use serde_json::json;

use crate::bench::Bench;

const GOOD: &str = "\
users alpha bravo
group crew alpha bravo

case A text arrives
  clause 9.2.2
  alpha send --group crew \"Grüße, 現場\" --report delivery   # a comment
  bravo expect message from=alpha group=crew text=\"Grüße, 現場\"
  alpha expect report status=delivered
";

#[test]
fn a_scenario_passes_in_any_encoding_and_with_any_line_ends() {
    let bench = Bench::without_lab();
    let utf_16: Vec<_> =
        format!("\u{feff}{}", GOOD.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    bench.write("plain.scenario", GOOD);
    bench.write("old.scenario", &GOOD.replace('\n', " \r").replace("  ", "\t"));
    fs::write(bench.folder.path().join("windows.scenario"), utf_16).unwrap();

    let (status, events) =
        bench.run_bare(&["test", "plain.scenario", "old.scenario", "windows.scenario", "--timeout", "60"]);

    assert_eq!(
        (status, &events[3]["standard"]),
        (0, &json!({ "passed": 3, "failed": 0, "skipped": 0 })),
        "{events:?}"
    );
    assert!(events[..3].iter().all(|it| it["line"] == 4 && it["clause"] == "9.2.2"));
}

#[test]
fn a_failure_shows_expected_got_and_the_trace_on_the_screen_and_in_junit() {
    let bench = Bench::without_lab();
    let wrong =
        "case <Wrong> & so on\n alpha send --to bravo Hello\n bravo expect next message text=Goodbye\n";
    bench.write(
        "a.scenario",
        &format!("{GOOD}{wrong}case Apart\n extension Mine\n alpha given incoming 599\n"),
    );

    let output =
        bench.command(&["test", "a.scenario", "--junit", "a.xml", "--traces", "traces"]).output().unwrap();

    let (screen, junit) = (
        String::from_utf8(output.stdout).unwrap(),
        fs::read_to_string(bench.folder.path().join("a.xml")).unwrap(),
    );
    assert_eq!(output.status.code(), Some(1));
    for words in
        ["a.scenario:11: bravo expect", "expected  message text=Goodbye", "text=Hello", "SIP  202 Accepted"]
    {
        assert!(screen.contains(words) && junit.contains(words), "{words}\n{screen}\n{junit}");
    }
    assert!(
        screen
            .contains("Standard: 1 passed, 1 failed, 0 skipped. Extensions: 0 passed, 0 failed, 1 skipped.")
    );
    let counts = [
        r#"name="standard" tests="2""#,
        r#"failures="1""#,
        r#"name="extensions" tests="1""#,
        "&lt;Wrong&gt; &amp; so on",
    ];
    assert!(counts.iter().all(|it| junit.contains(it)), "{junit}");
    assert!(bench.stdout(&["decode", "traces/a-9.pcapng"]).contains("Data: Hello"));
}

#[test]
fn each_mistake_is_named_with_its_line_before_anything_is_sent() {
    let bench = Bench::start();
    let good = "users desk field\ncase Fine\n desk send --to field Hello\ncase Faulty\n";
    for (line, words) in [
        ("dsk send --to field Hi", "`dsk` is none of the users"),
        ("desk sned --to field Hi", "`sned` is not understood"),
        ("desk send Hi", "--to"),
        ("desk send --to field \"Hi", "quotation mark"),
        ("desk send --to field Hi --reprot read", "--report"),
        ("desk send --to field Hi --refused 40", "403/116"),
        ("desk send-file --to field missing.pdf", "there is no file"),
        ("desk accept", "nothing has been sent yet"),
        ("desk expect mesage", "`mesage` is no event"),
        ("desk expect report state=read", "has no key `state`"),
        ("desk expect report status=red", "`status` cannot be `red`"),
        ("desk expect message id=first", "`id` cannot be `first`"),
        ("desk expect no message from=feild", "`feild` is none of the users"),
        ("wait soon", "a number of seconds"),
        ("fault refuse 200", "from 400 to 699"),
        ("profile desk proxi = 'x'\n desk sign-in", "unknown key `proxi`"),
    ] {
        bench.write("a.scenario", &format!("{good}{line}"));

        let (status, events) = bench.run_bare(&["test", "a.scenario", "--profiles", "lab/profiles"]);

        let sentence = events[0]["message"].as_str().unwrap();
        assert!(
            status == 2
                && events.len() == 1
                && sentence.starts_with("a.scenario: line 5: ")
                && sentence.contains(words),
            "{events:?}"
        );
    }
    assert!(
        bench.run_as("field", "deferred").0 == 0
            && bench.stdout(&["messages", "--data-dir", "field"]).is_empty()
    );
}

#[test]
fn against_a_server_names_are_mapped_and_what_cannot_run_there_is_skipped() {
    let bench = Bench::start();
    let mapped = GOOD.replace("crew", "team");
    bench.write("a.scenario", &format!("{mapped}users charlie\ncase No profile\n charlie sign-in\ncase Own lab\n lab shift = true\n alpha sign-in"));
    let users = ["--user", "alpha=lab/profiles/desk.toml", "--user", "bravo=lab/profiles/field.toml"];
    let run = |more: &[&str]| {
        bench.run_bare(
            &[&["test", "a.scenario", "--group", "team=crew@mc.example"], &users[..], more].concat(),
        )
    };

    let (status, events) = run(&[]);

    assert_eq!(
        (status, json!(events[..3].iter().map(|it| &it["state"]).collect::<Vec<_>>())),
        (0, json!(["passed", "skipped", "skipped"]))
    );
    assert_eq!(
        [run(&["--only", "own lab"]).0, run(&["--only", "absent"]).0],
        [1, 2],
        "nothing passed; nothing is chosen"
    );
    assert_eq!((run(&["--fault", "refuse 403"]).0, bench.run("fault").1), (1, vec![]));
    assert_eq!(bench.run("test").0, 2, "one profile would not be used");
}

#[test]
fn the_exported_suite_is_the_built_in_one() {
    let bench = Bench::without_lab();
    bench.stdout(&["test", "--export", "suite"]);

    let from_file =
        bench.stdout(&["test", "--list", "suite/media.scenario", "--network", "suite/network.toml"]);

    assert!(
        from_file.lines().count() > 3
            && from_file == bench.stdout(&["test", "--list", "--only", "media.scenario"])
    );
}
