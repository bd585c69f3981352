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
        ("desk expect no outgoing message", "no message starts with `message`"),
        ("desk expect ready --header Via", "only `outgoing` and `incoming`"),
        ("desk expect outgoing any --header-like 'Via: ('", "unclosed group"),
        ("desk send --to field Hi --header 'Via: x'", "has its one Via already"),
        ("steer e1 explode", "`explode` is not understood"),
        ("desk expect no incoming 4O4", "no message starts with `4O4`"),
        ("desk expect no outgoing MESSAGE --header Max-Forwards: 70", "put the header in quotes"),
        ("desk expect no outgoing MESSAGE –header Via", "two hyphens"),
        ("desk expect no outgoing any --header-like 'Authorization: x'", "masks the secret"),
        ("desk expect no outgoing MESSAGE --header 'Max-Forwards:'", "leave the colon out"),
        (r"desk expect no outgoing MESSAGE --header-like Expires:\d+", "in single quotes"),
        (r"desk send-file --to field maps\north.pdf", "backslashes needs single quotes"),
        ("repeat 2", "has no `end`"),
        ("repeat 0\nend", "write it as `repeat 3`"),
        ("repeat 999999\nwait 0\nend", "over 100,000 lines"),
        ("end", "has no `repeat`"),
        ("include nothing.steps", "cannot be read"),
        ("include a.scenario", "include itself"),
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
                && sentence.starts_with(if line.contains("999") {
                    "a.scenario: line 6: "
                } else {
                    "a.scenario: line 5: "
                })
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

/// Each case's state, and what it got.
fn outcomes(bench: &Bench, scenario: &str, more: &[&str]) -> Vec<String> {
    bench.write("a.scenario", scenario);
    let events = bench.run_bare(&[&["test", "a.scenario"], more].concat()).1;
    let cases = events.iter().filter(|it| it["event"] != "tested");
    cases
        .map(|it| {
            format!(
                "{} {} {} {}",
                it["state"], it["message"], it["failure"]["got"], it["failure"]["decisions"]
            )
        })
        .collect()
}

#[track_caller]
fn assert_each_has(outcomes: &[String], words: &[&str]) {
    assert!(
        outcomes.len() == words.len() && outcomes.iter().zip(words).all(|(it, words)| it.contains(words)),
        "{outcomes:#?}"
    );
}

#[test]
fn headers_are_added_and_are_checked_exactly_or_by_pattern() {
    let scenario = r#"users desk field
        case Added, for one act
          desk send --to field One --header "X-Trial: a, b"
          desk send --to field Two
          desk expect outgoing MESSAGE --header "x-trial: b" --header "Max-Forwards: 70" --header-like 'i: ^\S+$' --times 1
          desk expect no outgoing MESSAGE Two --header X-Trial
        case Only a part
          desk expect outgoing REGISTER --header "Max-Forwards: 7" --within 0
        case Unlike
          desk expect outgoing REGISTER --header-like "Expires: ^1" --within 0"#;

    assert_each_has(
        &outcomes(&Bench::without_lab(), scenario, &[]),
        &["passed", "[Max-Forwards: 70]", "[Expires: 3600]"],
    );
}

#[test]
fn lines_are_repeated_included_and_filled_in() {
    let bench = Bench::without_lab();
    fs::create_dir_all(bench.folder.path().join("all/more")).unwrap();
    bench.write("all/more/say.steps", "desk send --to field \"${word} ${round}.${n}\"\nfield expect next message text=\"${word} ${round}.${n}\"");
    let scenario = "users desk field\nset word = Hello\nrepeat 2 as round\ncase Round ${round}\nrepeat 3\ninclude more/say.steps\nend\n\
                    field expect incoming MESSAGE \"Good day ${round}.\" --times 3\nend";
    bench.write("all/a.scenario", scenario);
    // As before these words meant anything.
    bench.write(
        "all/more/b.SCENARIO",
        "users set end\ncase Old\nset send --to end \"${x}\"\nend expect message text=${x}",
    );

    for (lines, words) in [
        ("set n = 3\nrepeat 2\nend", "`n` has been set"),
        ("repeat 1\nend\ncase ${n}", "has not been set"),
        ("set w = x\ncase $w", "write `$w` as `${w}`"),
        (
            "set w = \"It's #1\"\ncase A\ndesk send --to field \"It's #2\"\nfield expect message text~${w} --within 1",
            "failed",
        ),
        (
            "set w = \"It's #1\"\ncase A\ndesk send --to field \"a ${w}\"\nfield expect message text='a ${w}'",
            "passed",
        ),
    ] {
        assert_each_has(&outcomes(&bench, &format!("users desk field\n{lines}"), &[]), &[words]);
    }
    assert_eq!(bench.run_bare(&["test", "all", "--set", "wrod=x"]).0, 2);
    let (status, events) = bench.run_bare(&["test", "all", "--traces", "traces"]);
    assert_eq!(
        (status, json!([&events[0]["state"], &events[1]["name"], &events[2]["state"]])),
        (1, json!(["failed", "Round 2", "passed"]))
    );
    assert_eq!(fs::read_dir(bench.folder.path().join("traces")).unwrap().count(), 3);
    assert_eq!(bench.run_bare(&["test", "all/a.scenario", "--set", "word=Good day"]).0, 0);
    assert_eq!(bench.run_bare(&["test", "traces"]).0, 2);
    assert_each_has(
        &outcomes(&bench, "users desk\nset n 1\ncase A\ninclude all/more/say.steps", &[]),
        &["line 4: in all/more/say.steps, line 1: the variable `word`"],
    );
}

#[test]
fn each_round_is_judged_by_its_own_messages() {
    let scenario = "users desk field\ncase Own ID\nrepeat 2\ndesk send --to field Hi\nfield expect incoming MESSAGE {id}\n\
        desk expect outgoing MESSAGE --times 1\nend\n\
        case Dropped\nrepeat 2\ndesk send --to field Early\nfield expect message\nend\nfault drop\n\
        repeat 2\ndesk send --to field Lost\nfield expect incoming MESSAGE --within 1\nend\n\
        case Sent before\nrepeat 2\ndesk send --to field Hi\nend\nrepeat 2\nfield expect incoming MESSAGE\nend\n\
        case One for two\ndesk send --to field Hi\nrepeat 2\ndesk expect outgoing MESSAGE --times 1 --within 0\nend";

    assert_each_has(
        &outcomes(&Bench::without_lab(), scenario, &[]),
        &["passed", "failed", "passed", "failed"],
    );
}

#[test]
fn a_refusal_that_was_not_awaited_is_excused_only_by_a_line_that_expects_it() {
    let (lines, states): (Vec<_>, Vec<_>) = [
        ("desk send --to field Two --report delivery\ndesk expect report status=delivered", "404"),
        ("desk expect no report", "404"),
        ("desk expect incoming 2xx", "404"),
        ("field given message", "404"),
        ("desk expect incoming 4xx", "passed"),
        ("desk expect error", "passed"),
        ("desk expect no sent", "passed"),
    ]
    .into_iter()
    .map(|(later, state)| (format!("case A\ndesk send --group nowhere Hi --no-wait\n{later}\n"), state))
    .unzip();

    let scenario = format!("users desk field\n{}", lines.concat());
    assert_each_has(&outcomes(&Bench::without_lab(), &scenario, &[]), &states);
}

#[test]
fn a_unit_is_steered_and_a_file_is_sent_again() {
    let scenario = "users desk e1\ngroup crew desk e1\ncase Chased\n\
        desk send-file --group crew --size 5000\ne1 reject\ndesk expect report status=rejected\n\
        desk send-again --refused nobody-lacks\ndesk send-again --include-rejected\ne1 accept\ne1 expect file-saved\ndesk expect report status=downloaded\n\
        case Steered\nlab user = [{ id = 'e9@suite.example', simulate = 'accept' }]\n\
        lab group = [{ id = 'nine@suite.example', members = ['e9@suite.example', 'desk@suite.example'] }]\n\
        steer e9 send-text Mayday --group nine --emergency\ndesk expect message from=e9 group=nine priority=emergency";

    assert_each_has(&outcomes(&Bench::without_lab(), scenario, &[]), &["passed", "passed"]);
}

#[test]
fn a_failure_says_what_the_lab_decided_and_by_which_line() {
    let bench = Bench::with_rules("[[deny]]\naction = 'receive'\ntypes = ['.exe, .bin']\nrole = 'unit'");
    let case = "case Left out\ntimeout 5\ndesk send-file --to field --size 5000\n";
    let ruled = "sip:field@mc.example may not receive simulated.bin, by the [[deny]] rule at line 15 of the network file.";

    for target in [["--network", "network.toml"], ["--profiles", "lab/profiles"]] {
        assert_each_has(&outcomes(&bench, &format!("users desk field\n{case}"), &target), &[ruled]);
    }
    let own = format!(
        "users desk field muted\n{case}lab deny = [{{ action = 'send', types = ['application'] }}]\ncase Mute\nmuted send --to desk Hi"
    );
    assert_each_has(
        &outcomes(&bench, &own, &[]),
        &["rule at line 5 of the scenario", "403/200: the user may not send data, by the user's `may_send`"],
    );
}

#[test]
fn nothing_is_green_that_was_not_shown() {
    let bench = Bench::without_lab();
    let scenario = "users desk field\ncase ID\ndesk expect no message from=feild@suite.example\ncase Part\ndesk expect no message from~feild\n\
        case Group\ndesk expect no message group=nroth\ncase Right\ndesk expect no message from=second@suite.example group=north\n\
        case The documents state the limit\nlab access.sign_in = true\nlab limits.text_size = 9\ndesk send --to field Long --size 10 --refused 403/218\n\
        case And the rights\nlab access.sign_in = true\ndesk send --group no-texts No --refused 403/206";
    let unknown = "whom no profile of this case knows";
    assert_each_has(
        &outcomes(&bench, scenario, &[]),
        &[unknown, unknown, unknown, "passed", "passed", "passed"],
    );

    let scenario = "users desk field\ncase Class\ndesk send --group nowhere Hi --refused 404\ndesk expect no incoming 4xx\n\
        case Unawaited\ndesk send-file --group no-files --size 5000 --via media\n\
        case Once\ndesk send --to field Hi\nrepeat 2\nfield expect incoming MESSAGE --within 2\nend";
    assert_each_has(
        &outcomes(&bench, scenario, &["--junit", "a.xml"]),
        &["404 Not Found", "403/213", "failed"],
    );
    outcomes(&bench, "slip", &["--junit", "a.xml"]);
    assert_eq!(fs::read(bench.folder.path().join("a.xml")).unwrap(), b"");

    bench.write("slow.scenario", "users desk\nrepeat 40\ncase ${n}\ndesk expect no message\nend");
    let mut running = crate::bench::Running::start(bench.command(&[
        "test",
        "slow.scenario",
        "--junit",
        "a.xml",
        "--fault",
        "delay 1",
    ]));
    running.line_with("ok");
    let junit = || fs::read_to_string(bench.folder.path().join("a.xml")).unwrap();
    assert_eq!(junit().matches("<error").count(), 40, "were it killed now");
    if cfg!(unix) {
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -INT {}", running.0.id())])
            .status()
            .unwrap();
        running.line_with("The fault `delay 1` was on");
        assert_eq!(running.0.wait().unwrap().code(), Some(1));
        assert!(
            (1..40).contains(&junit().matches("<error").count())
                && junit().contains("standard, with the fault delay 1")
        );
    }
}
