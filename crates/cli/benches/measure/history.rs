//! How long a supervisor waits for a first page, and what a long export costs in memory.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use futures_util::{StreamExt, TryStreamExt};
use mcdata_desk::{Filter, History};

use serde_json::{Value, json};

use crate::{median, rows};

/// Recipient rows, and the milliseconds allowed there. The first is only the base of the ratios.
const SIZES: [(u64, f64); 3] = [(100_000, 100.0), (1_000_000, 100.0), (10_000_000, 200.0)];
const EXPORTED: u64 = 1_000_000;
const EXPORT_MIB: f64 = 64.0;

const RUNS: usize = 5;
const PAGE: usize = 100;

/// Each is a name, and a filter that finds something.
fn filters() -> [(&'static str, Value); 14] {
    [
        ("no filter", json!({})),
        ("one week", json!({ "from": "2026-03-01", "to": "2026-03-07" })),
        ("all the year", json!({ "from": "2026-01-01", "to": "2026-12-31" })),
        ("group", json!({ "group": "sip:g7@x" })),
        ("sender", json!({ "sender": "sip:desk1@x" })),
        ("recipient", json!({ "recipient": "sip:u351@x" })),
        ("recipient, lacking", json!({ "recipient": "sip:u351@x", "lacking": true })),
        ("status", json!({ "status": "rejected" })),
        ("priority", json!({ "priority": "emergency" })),
        ("path", json!({ "via": "media" })),
        ("file name, common", json!({ "file_name": "plan" })),
        ("file name, only the oldest", json!({ "file_name": "hâteau" })),
        ("search, common", json!({ "search": "site plan" })),
        ("search, only the oldest", json!({ "search": "CHÂTEAU" })),
    ]
}

/// Each is a name, a filter, and whether it finds anything. The slower counts of the window's first page and the
/// command line's first rows.
fn inquiries() -> [(&'static str, Value, bool); 10] {
    let (as_of, document) = ("2026-11-01 12:00", "0".repeat(64));
    [
        ("as of", json!({ "as_of": as_of }), true),
        ("as of, lacking", json!({ "as_of": as_of, "lacking": true }), true),
        ("as of, a status nobody had", json!({ "as_of": as_of, "status": "deferred" }), false),
        ("document", json!({ "document": document }), true),
        ("document, as of", json!({ "document": document, "as_of": as_of }), true),
        (
            "group, status, name, span",
            json!({ "group": "sip:g7@x", "status": "rejected", "file_name": "plan", "to": as_of }),
            true,
        ),
        (
            "search, priority, lacking",
            json!({ "search": "plan", "priority": "emergency", "lacking": true }),
            true,
        ),
        (
            "recipient, path, sender: none",
            json!({ "recipient": "sip:u351@x", "via": "media", "sender": "sip:desk1@x" }),
            false,
        ),
        ("search, status: none", json!({ "search": "site plan", "status": "deferred" }), false),
        ("search, no match", json!({ "search": "site zebra" }), false),
    ]
}

/// The median in milliseconds, each run on a new connection.
async fn time(folder: &Path, query: impl AsyncFn(&History) -> Result<usize>) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..RUNS {
        let archive = History::open(folder)?.context("no history")?;
        let start = Instant::now();
        ensure!(query(&archive).await? > 0, "a query found nothing");
        times.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    Ok(median(times))
}

async fn time_all(folder: &Path) -> Result<Vec<(&'static str, f64)>> {
    let mut times = Vec::new();
    for (name, fields) in filters() {
        let filter: Filter = serde_json::from_value(fields)?;
        times.push((name, time(folder, async |it| Ok(it.find(&filter, None, None).await?.len())).await?));
    }
    for (name, fields, has_rows) in inquiries() {
        let filter: Filter = serde_json::from_value(fields)?;
        let first_page = async |it: &History| {
            let items = it.find(&filter, None, None).await?.len();
            ensure!((items > 0) == has_rows, "{name} found {items} items");
            Ok(1)
        };
        let first_rows = async |it: &History| {
            let rows: Vec<_> = it.history(&filter)?.take(PAGE).try_collect().await?;
            ensure!(rows.is_empty() != has_rows, "{name} found {} rows", rows.len());
            Ok(1)
        };
        times.push((name, time(folder, first_page).await?.max(time(folder, first_rows).await?)));
    }
    let mid_month = json!({ "from": "2026-01-16", "to": "2026-12-15" });
    for (name, fields) in [("overview", json!({})), ("overview, from mid-month", mid_month)] {
        let filter: Filter = serde_json::from_value(fields)?;
        times
            .push((name, time(folder, async |it| Ok(it.overview(&filter, false).await?.units.len())).await?));
    }
    Ok(times)
}

/// The most memory that `mcdata export` has resident, in MiB.
fn export(folder: &Path) -> Result<f64> {
    let (start, mut peak_kib) = (Instant::now(), 0);
    let mut command = Command::new(env!("CARGO_BIN_EXE_mcdata"));
    command.current_dir(folder).args(["--json", "--data-dir", ".", "export", "all.csv"]);
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    while child.try_wait()?.is_none() {
        peak_kib = peak_kib.max(crate::servers::peak_kib(&child).unwrap_or(0));
        std::thread::sleep(Duration::from_millis(5));
    }
    let answer: Value = serde_json::from_slice(&child.wait_with_output()?.stdout)?;
    ensure!(answer.get("rows") == Some(&json!(EXPORTED)) && peak_kib > 0, "the export failed: {answer}");
    let (mib, written) = (f64::from(peak_kib) / 1024.0, fs::metadata(folder.join("all.csv"))?.len() >> 20);
    println!(
        "  a CSV of {EXPORTED} rows and {written} MiB takes {:.1} s and {mib:.1} MiB of memory",
        start.elapsed().as_secs_f64()
    );
    Ok(mib)
}

pub(crate) async fn run() -> Result<bool> {
    let (mut is_met, mut base) = (true, None);
    for (rows, allowed) in SIZES {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
        rows::year_of_files(folder.path(), rows).await?;
        let times = time_all(folder.path()).await?;
        println!("  {rows} recipient rows");
        for ((name, ms), (_, base)) in times.iter().zip(base.get_or_insert_with(|| times.clone()).iter()) {
            println!("    {name:<32}{ms:>7.1} ms, {:>5.1} times that of the fewest rows", ms / base);
            is_met &= *ms < allowed;
        }
        if rows == EXPORTED {
            is_met &= export(folder.path())? < EXPORT_MIB;
        }
    }
    Ok(is_met)
}
