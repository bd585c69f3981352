//! `decode`, `--trace` and `fault`.

use std::fs;

use serde_json::json;

use crate::bench::Bench;

#[test]
fn decode_gives_one_object_and_status_2_for_what_is_broken() {
    let bench = Bench::without_lab();
    let hex = "06 03 006968d6c1 11111111222243338444555555555555 aaaaaaaabbbb4ccc8dddeeeeeeeeeeee";

    let (status, objects) = bench.run_bare(&["decode", "--hex", hex]);

    let facts = ["type", "time", "conversation", "id", "status", "text"].map(|key| objects[0][key].clone());
    let expected = json!([
        "fd-notification",
        "2026-01-15T12:00:01Z",
        "11111111-2222-4333-8444-555555555555",
        "aaaaaaaa-bbbb-4ccc-8ddd-eeeeeeeeeeee",
        "downloaded",
        null
    ]);
    assert_eq!((status, objects.len(), json!(facts)), (0, 1, expected));
    let (status, objects) = bench.run_bare(&["decode", "--hex", "06", "03", "00"]);
    assert_eq!(
        (status, &objects[0]["flaws"]),
        (2, &json!([{ "offset": 2, "expected": "5 octets for Date and time", "found": "only 1" }]))
    );
    bench.write("text.bin", "\x03\x01\x78\x00\x03\x01Hi");
    assert!(bench.stdout(&["decode", "text.bin"]).contains("Data: Hi"));
    for arguments in
        [&["decode", "--hex", "xyz"][..], &["decode", "missing.bin"], &["decode", "."], &["decode"]]
    {
        let (status, events) = bench.run_bare(arguments);
        assert_eq!((status, &events[0]["event"]), (2, &json!("error")), "{arguments:?}");
        assert!(!events[0].to_string().contains("os error"), "{events:?}");
    }
}

#[test]
fn a_refusal_on_demand_is_in_the_commands_trace_which_decode_reads_even_when_cut_off() {
    let bench = Bench::start();
    let refuse = json!({ "fault": "refuse", "status": 403, "warning": 229, "method": null, "user": "sip:desk@mc.example", "times": 1 });
    assert_eq!(bench.run("fault refuse 403 229 --user desk@mc.example --times 1"), (0, vec![refuse]));
    assert_eq!(bench.run_as("field", "send --to e1@mc.example Hello").0, 0);

    let (status, events) = bench.run("send --to e1@mc.example Hello --trace refused.pcapng");

    assert_eq!((status, &events.last().unwrap()["warning"], bench.run("fault").1), (1, &json!(229), vec![]));
    let (status, mut objects) = bench.run_bare(&["decode", "refused.pcapng"]);
    assert_eq!((status, objects.pop().unwrap()["messages"].as_u64()), (0, Some(objects.len() as u64)));
    assert!(objects.iter().any(|it| it["summary"] == "to MESSAGE, 229 refused on demand"));
    let path = bench.folder.path().join("refused.pcapng");
    let capture = fs::read(&path).unwrap();
    fs::write(path, &capture[..capture.len() - 10]).unwrap();
    let (status, cut) = bench.run_bare(&["decode", "refused.pcapng"]);
    assert_eq!((status, cut.len(), &cut.last().unwrap()["cut_off"]), (2, objects.len(), &json!(true)));
}

#[test]
fn a_fault_or_a_trace_that_cannot_be_is_refused_and_off_ends_them_all() {
    let bench = Bench::start();
    for (arguments, status) in [
        ("fault refuse 200", 2),
        ("fault refuse 403 --method BYE", 2),
        ("fault congest queue --times 2", 2),
        ("fault drop --user nobody@mc.example", 2),
        ("send --to e1@mc.example Hello --trace missing/trace.txt", 2),
    ] {
        assert_eq!(bench.run(arguments).0, status, "{arguments}");
    }
    assert_eq!(bench.stdout(&["messages", "--data-dir", "desk"]), "", "nothing was sent");

    let counts =
        ["drop", "drop --user e1@mc.example", "delay 5", "delay 6", "off --user e1@mc.example", "off"];
    assert_eq!(counts.map(|it| bench.run(&format!("fault {it}")).1.len()), [1, 2, 3, 3, 2, 0]);
}
