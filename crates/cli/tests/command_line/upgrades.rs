//! Data folders that earlier versions wrote. Each fixture is the database of a short simulated shift, and beside
//! it is what that version's `history --format json` printed.

use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
    thread,
    time::Instant,
};

use rand::{RngExt, SeedableRng, rngs::StdRng};
use rusqlite::{Connection, OpenFlags, types::Value as Cell};
use serde_json::Value;

use crate::{
    bench::{Bench, Running},
    seeds::seeds,
};

fn fixture(version: u32, extension: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/version-{version}.{extension}"))
}

fn read(path: &Path) -> Connection {
    Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).unwrap()
}

fn version_of(database: &Connection) -> u32 {
    database.pragma_query_value(None, "user_version", |row| row.get(0)).unwrap()
}

fn rows(database: &Connection, sql: &str) -> Vec<Vec<Cell>> {
    let mut statement = database.prepare(sql).unwrap();
    let columns = statement.column_count();
    statement
        .query_map([], |row| (0..columns).map(|at| row.get(at)).collect())
        .unwrap()
        .map(Result::unwrap)
        .collect()
}

/// Totals are worked out anew, and `verify` checks them.
fn assert_has_every_row(new: &Connection, old: &Connection) {
    let sql = "SELECT 'SELECT ' || group_concat('\"' || c.name || '\"') || ' FROM ' || t.name
               FROM pragma_table_list AS t, pragma_table_info(t.name) AS c
               WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%' AND t.name NOT IN ('day_totals', 'unit_totals', 'unit_months')
               GROUP BY t.name";
    let queries = rows(old, sql);
    assert!(queries.len() > 5);
    for query in queries.concat() {
        let Cell::Text(query) = query else { panic!("{query:?}") };
        let kept: HashSet<_> = rows(new, &query).iter().map(|row| format!("{row:?}")).collect();
        assert_eq!(rows(old, &query).iter().find(|row| !kept.contains(&format!("{row:?}"))), None, "{query}");
    }
}

fn desk_from(bench: &Bench, database: &Path) -> PathBuf {
    let folder = bench.folder.path().join("desk");
    _ = fs::remove_dir_all(&folder);
    fs::create_dir(&folder).unwrap();
    fs::copy(database, folder.join("mcdata.db")).unwrap();
    folder
}

const VERIFY: [&str; 3] = ["verify", "--data-dir", "desk"];

#[test]
fn a_database_of_each_version_opens_whole_and_is_backed_up_first() {
    let bench = Bench::start();
    bench.run("send --to e1@mc.example New");
    let latest = version_of(&read(&bench.folder.path().join("desk/mcdata.db")));
    for version in 1..=latest {
        let (old, folder) = (read(&fixture(version, "db")), desk_from(&bench, &fixture(version, "db")));
        assert_eq!(version_of(&old), version);

        let history = bench.stdout(&["history", "--format", "json", "--data-dir", "desk"]);

        let [now, then] = [history, fs::read_to_string(fixture(version, "json")).unwrap()]
            .map(|text| text.lines().map(|line| line.parse().unwrap()).collect::<Vec<Value>>());
        assert!(now.len() == then.len() && !then.is_empty());
        for row in then.iter().map(|row| row.as_object().unwrap()) {
            assert!(
                now.iter().any(|it| row.iter().all(|(key, value)| it[key] == *value)),
                "{row:?} is not in {now:?}"
            );
        }
        assert_has_every_row(&read(&folder.join("mcdata.db")), &old);
        let backup = folder.join(format!("mcdata.db.version-{version}"));
        assert_eq!(backup.exists(), version < latest);
        if backup.exists() {
            assert_eq!(version_of(&read(&backup)), version);
            assert_has_every_row(&read(&backup), &old);
        }
        assert_eq!(bench.run("send --to e1@mc.example Upgraded").0, 0);
        assert_eq!(bench.run_bare(&VERIFY).0, 0);
    }
}

#[test]
fn a_kill_during_an_upgrade_leaves_the_old_version_or_the_new_and_either_is_whole() {
    let bench = Bench::without_lab();
    let path = bench.folder.path().join("long-shift.db");
    fs::copy(fixture(1, "db"), &path).unwrap();
    let old = Connection::open(&path).unwrap();
    old.execute_batch(
        "WITH RECURSIVE count (number) AS (SELECT 1 UNION ALL SELECT number + 1 FROM count WHERE number < 300)
         INSERT INTO items (account, party, conversation, id, outgoing, at, text, state)
         SELECT account, party, conversation, printf('00000000-0000-4000-8000-%012d', number), 0, at, 'Simulated', 'received'
         FROM count, (SELECT * FROM items LIMIT 1)",
    )
    .unwrap();
    let upgrade = ["messages", "--data-dir", "desk"];
    desk_from(&bench, &path);
    let start = Instant::now();
    assert_eq!(bench.run_bare(&upgrade).0, 0);
    let takes = start.elapsed();

    for seed in seeds(10) {
        let folder = desk_from(&bench, &path);
        let upgrading = Running::start(bench.command(&upgrade));
        thread::sleep(takes.mul_f64(StdRng::seed_from_u64(seed).random()));
        drop(upgrading);

        assert_eq!(bench.run_bare(&VERIFY).0, 0);
        for name in ["mcdata.db", "mcdata.db.version-1"] {
            assert_has_every_row(&read(&folder.join(name)), &old);
        }
    }
}

#[test]
fn a_status_that_an_earlier_version_took_off_network_is_marked_and_no_other() {
    let bench = Bench::without_lab();
    let path = desk_from(&bench, &fixture(6, "db")).join("mcdata.db");
    let scene = "UPDATE items SET off_network = 1 WHERE NOT outgoing AND at IN (SELECT status_at FROM units);
                 INSERT INTO units (user, status, status_at) SELECT 'sip:other@mc.example', status, status_at FROM units";
    Connection::open(&path).unwrap().execute_batch(scene).unwrap();

    assert_eq!(bench.run_bare(&["messages", "--data-dir", "desk"]).0, 0);

    let marks =
        rows(&read(&path), "SELECT status_off_network, position_off_network FROM units ORDER BY user");
    assert_eq!(marks, [[1, 0], [0, 0]].map(|unit| unit.map(Cell::Integer)));
}
