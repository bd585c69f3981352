//! Has SQLite plan each statement that is written out whole in this crate, and fails on one that would go through
//! a table that grows with the history. Those that `history` puts together have benchmarks instead.

use std::{fs, path::Path};

use rusqlite::Connection;

use crate::migrations;

const GROWING: [&str; 17] = [
    "acts",
    "addressees",
    "incident_items",
    "incident_log",
    "copied_entries",
    "items",
    "files",
    "requests",
    "offers",
    "recipients",
    "reports",
    "owed_reports",
    "releases",
    "tallies",
    "deadlines",
    "trail",
    "emergency_log",
];

/// They read everything on purpose: at an upgrade, for a backup, for `verify` or for evidence. So does an inquiry with the
/// emergency log.
const WHOLE_HISTORY: [&str; 6] = [
    "backup.rs",
    "history/log.rs",
    "trail/extract.rs",
    "trail/compare.rs",
    "trail/entry.rs",
    "trail/verify.rs",
];

fn statements(folder: &Path) -> Vec<String> {
    let of_file = |path: &Path| {
        let source = fs::read_to_string(path).unwrap();
        // A page of items is put together in these two forms.
        let source =
            ["conversation = ?2", "?2 IS NULL"].map(|form| source.replace("{within}", form)).concat();
        let literals = source.split('"').filter(|text| !text.contains('{'));
        let complete = |text: &str| match text.split_whitespace().next()? {
            "SELECT" | "INSERT" | "REPLACE" | "UPDATE" | "DELETE" | "WITH" => Some(text.to_owned()),
            "WHERE" => Some(format!("SELECT * FROM items LEFT JOIN files ON files.item = items.key {text}")),
            _ => None,
        };
        literals.filter_map(complete).collect()
    };
    let of_entry = |path: &Path| match path.extension() {
        None => statements(path),
        Some(kind) if kind != "rs" => Vec::new(),
        _ if WHOLE_HISTORY.iter().chain(&["tests.rs", "query_plans.rs"]).any(|it| path.ends_with(it)) => {
            Vec::new()
        }
        _ => of_file(path),
    };
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    // The shared archive's are PostgreSQL's.
    entries.filter(|path| !path.ends_with("shared")).flat_map(|path| of_entry(&path)).collect()
}

/// A scan is bounded if it is of a partial index, or stops at a limit without sorting first.
fn unbounded_scan(database: &Connection, sql: &str) -> Option<String> {
    let mut statement = database.prepare(&format!("EXPLAIN QUERY PLAN {sql}")).expect(sql);
    let plan: Vec<String> =
        statement.raw_query().mapped(|row| row.get("detail")).map(Result::unwrap).collect();
    let is_partial = |index: &str| {
        let sql = "SELECT count(*) FROM sqlite_schema WHERE name = ? AND sql LIKE '% WHERE %'";
        database.query_one(sql, [index], |row| row.get(0)).unwrap()
    };
    let stops_early = sql.contains("LIMIT") && !plan.iter().any(|line| line.contains("TEMP B-TREE"));
    let is_unbounded = |line: &&String| match line.split(' ').collect::<Vec<_>>()[..] {
        ["SCAN", table, ref rest @ ..] => {
            GROWING.contains(&table) && !rest.last().is_some_and(|it| is_partial(it))
        }
        _ => line.contains("AUTOMATIC"),
    };
    plan.iter().find(is_unbounded).filter(|_| !stops_early).map(|line| format!("{line}: {sql}"))
}

#[test]
fn no_statement_costs_more_as_the_history_grows() {
    let mut database = Connection::open_in_memory().unwrap();
    migrations::apply(&mut database, None).unwrap();
    let all = statements(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));

    let scans: Vec<_> = all.iter().filter_map(|sql| unbounded_scan(&database, sql)).collect();

    assert!(all.len() > 200 && scans.is_empty(), "{} statements: {scans:#?}", all.len());
    assert!(unbounded_scan(&database, "SELECT * FROM items WHERE alias = ?").is_some());
}
