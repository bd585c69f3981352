//! A supervisor's commands, chasing, and the settings that bear on them.

use std::fs;

use rusqlite::Connection;
use serde_json::json;

use crate::bench::{Bench, Running};

#[test]
fn a_supervisor_reviews_exports_and_verifies_while_the_desk_runs() {
    let bench = Bench::start();
    bench.write("plan.txt", "plan");
    let (_, events) = bench.run("send-file --group north@mc.example plan.txt --wait 600");
    let id = events.last().unwrap()["id"].as_str().unwrap();
    assert_eq!(bench.run(&format!("send-again {id}")).1.last().unwrap()["code"], "nobody-lacks");
    assert_eq!(bench.run(&format!("send-again {id} --include-rejected --wait 600")).0, 3);
    assert_eq!(bench.run("fill-in").1.last().unwrap()["reports"], 0);
    let desk = Running::start(bench.as_user("desk", &["listen", "--json"]));
    desk.event("ready");
    let answer = |arguments: &str| {
        let (status, mut lines) = bench.run(arguments);
        assert_eq!(status, 0, "{arguments}: {lines:?}");
        lines.pop().unwrap()
    };

    assert_eq!(answer(&format!("show {id}"))["spread"]["have"], 1);
    assert_eq!(answer("unit e2@mc.example")["record"]["lacks"], 1);
    assert_eq!(
        answer("overview")["groups"][0]["totals"],
        json!({ "files": 1, "expected": 2, "downloaded": 1, "rejected": 1 })
    );
    assert_eq!(answer("export lacking.xlsx --lacking --search PLAN --from yesterday")["rows"], 1);
    answer("report incident.html --group north@mc.example --from yesterday --to today");
    assert!(fs::read_to_string(bench.folder.path().join("incident.html")).unwrap().contains("1 of 2 had it"));
    let head = answer("backup safe")["head"].as_str().unwrap().to_owned();
    assert_eq!(answer(&format!("verify --head {head}"))["findings"], json!([]));
    for bad in [
        "export out.pdf",
        "report r.PDF --group north@mc.example --from yesterday --to today",
        "export out.csv --from 01/02/2026",
        "verify --head 7",
        "restore safe",
        "archive",
    ] {
        assert_eq!(bench.run(bad).0, 2, "{bad}");
    }

    drop(desk);
    let database = Connection::open(bench.folder.path().join("desk/mcdata.db")).unwrap();
    database.execute("DELETE FROM trail WHERE entry = 2", []).unwrap();
    drop(database);
    let (status, found) = bench.run("verify");
    assert_eq!((status, &found[0]["findings"][0]["entry"]), (1, &json!(2)));
    answer("restore safe");
    answer(&format!("verify --head {head}"));
}

/// Windows does not read `TZ`.
#[cfg(unix)]
#[test]
fn an_old_database_is_adopted_and_the_day_on_which_the_clocks_go_back_has_25_hours() {
    let bench = Bench::start();
    fs::create_dir(bench.folder.path().join("desk")).unwrap();
    // A file at each half past, from 23:30 before 25 October in Berlin to 00:30 after it.
    let first_version = format!(
        "{}
         PRAGMA application_id = 0x4D434443; PRAGMA user_version = 1; PRAGMA foreign_keys = OFF;
         WITH RECURSIVE hours (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM hours WHERE n < 26)
         INSERT INTO items (account, sender, party, conversation, id, outgoing, at, wanted, state)
         SELECT 'sip:desk@x', 'sip:desk@x', 'group sip:north@x', '00000000-0000-4000-8000-000000000000',
                printf('00000000-0000-4000-8000-%012d', n), 1, (unixepoch('2026-10-24 21:30') + n * 3600) * 1000, 'download', 'sent'
         FROM hours;
         UPDATE items SET sent_at = at;
         INSERT INTO conversations SELECT party, conversation, 'Plan', at FROM items LIMIT 1;
         INSERT INTO files (item, name, mandatory) SELECT key, 'plan', 0 FROM items;
         INSERT INTO recipients SELECT key, 'sip:e1@x', 1, 'downloaded', at + 2000, NULL, 0 FROM items;
         INSERT INTO reports SELECT key, key, 'sip:e1@x', 'downloaded', at + 2000, NULL, 0 FROM items;",
        include_str!("../../../store/src/migrations/001_first.sql")
    );
    Connection::open(bench.folder.path().join("desk/mcdata.db"))
        .unwrap()
        .execute_batch(&first_version)
        .unwrap();
    let in_berlin = |arguments: &str| -> serde_json::Value {
        let mut command = bench.as_user("desk", &arguments.split(' ').collect::<Vec<_>>());
        serde_json::from_slice(
            &command.arg("--json").env("TZ", "CET-1CEST,M3.5.0,M10.5.0/3").output().unwrap().stdout,
        )
        .unwrap()
    };

    let days = in_berlin("overview");
    let days: Vec<_> = days["days"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["day"], it["totals"]["downloaded"]]))
        .collect();
    assert_eq!(days, [json!(["2026-10-24", 1]), json!(["2026-10-25", 25]), json!(["2026-10-26", 1])]);
    assert_eq!(in_berlin("export day.csv --from 25.10.2026 --to 25.10.2026")["rows"], 25);
    assert_eq!(in_berlin("unit e1@x")["record"]["usual_delay_ms"], 2000);
    assert_eq!(in_berlin("verify")["findings"], json!([]));
    for (time, reason) in [("2026-10-25T02:30", "put back"), ("2026-03-29T02:30", "put forward")] {
        assert!(in_berlin(&format!("overview --from {time}"))["message"].as_str().unwrap().contains(reason));
    }
}

#[test]
fn the_report_says_what_was_protected_and_a_clear_group_has_no_key_to_revoke() {
    let bench = Bench::with_rules("[access]\nprotected = true");
    for (to, file, is_protected) in [("--to e1", "guarded.txt", true), ("--group north", "open.txt", false)] {
        bench.write(file, file);
        assert_eq!(bench.run(&format!("send-file {to}@mc.example {file}")).0, 0);
        let terms =
            format!("report {file}.html --document {file} --from yesterday --until today --data-dir desk");
        assert_eq!(bench.run_bare(&Vec::from_iter(terms.split(' '))).0, 0);
        let report = fs::read_to_string(bench.folder.path().join(format!("{file}.html"))).unwrap();
        assert_eq!(report.contains("protected from end to end"), is_protected);
        let table = bench.stdout(&["history", "--data-dir", "desk", "--file-name", file]);
        let shown = bench.stdout(&[
            "show",
            table.lines().nth(1).unwrap().split_whitespace().nth(2).unwrap(),
            "--data-dir",
            "desk",
        ]);
        assert_eq!([table, shown].map(|it| it.contains(" protected")), [is_protected; 2]);
    }
    let (status, events) = bench.run("keys revoke north");
    assert!(
        status != 0 && events[0]["message"].as_str().unwrap().contains("no protected group north"),
        "{events:?}"
    );
}
