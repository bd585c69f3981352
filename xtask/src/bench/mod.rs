//! Benchmarks of the release build, on loopback. `docs/performance.md` gives the method.

mod audience;
mod broadcast;
mod download;
mod large_file;
mod large_group;
mod largest_file;
mod protection;
mod rig;
mod stalled_recipient;
mod transfer;

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use self::{
    Benchmark::{Crates, Processes, Window},
    rig::Rig,
};
use crate::{
    needs::{self, Purpose},
    servers,
    shell::Shell,
};

/// How many times as long ten times the work may take.
const MOST_FOR_TENFOLD: f64 = 12.0;

/// Each prints its figures, and says whether they meet its target.
#[derive(Clone, Copy)]
enum Benchmark {
    /// It drives `mcdata` processes from here.
    Processes(fn(&Rig) -> Result<bool>),
    /// It is in `crates/cli/benches`.
    Crates,
    /// It is in `ui/tests/bench`.
    Window,
}

const ALL: [(&str, Benchmark); 24] = [
    ("download", Processes(download::run)),
    ("large-file", Processes(large_file::run)),
    ("largest-file", Processes(largest_file::run)),
    ("large-group", Processes(large_group::run)),
    ("audience", Processes(audience::run)),
    ("stalled-recipient", Processes(stalled_recipient::run)),
    ("broadcast", Processes(broadcast::run)),
    ("protection", Processes(protection::run)),
    ("keys", Crates),
    ("incoming", Crates),
    ("alert-latency", Crates),
    ("positions", Crates),
    ("flood", Crates),
    ("standing-alerts", Crates),
    ("history", Crates),
    ("retention", Crates),
    ("tracing-cost", Crates),
    ("relay", Crates),
    ("start", Window),
    ("memory", Window),
    ("conversation", Window),
    ("reports", Window),
    ("units", Window),
    ("soak", Window),
];

fn measure(shell: &Shell, name: &str, benchmark: Benchmark, measurer: &Path) -> Result<bool> {
    let mut command = match benchmark {
        Processes(run) => return run(&Rig::new(&shell.target())?),
        Crates => {
            let mut command = Command::new(measurer);
            command.arg(name).env("MCDATA_KAMAILIO", servers::kamailio(shell)?);
            command
        }
        Window => {
            let mut command = shell.command(&format!("npm --prefix ui run --silent bench -- {name}.spec"))?;
            command.env("MCDATA_BIN_DIR", shell.target().join("release")).env("MCDATA_MEASURE", measurer);
            command
        }
    };
    Ok(command.env("MCDATA_KEYRING", "off").status()?.success())
}

/// Builds all in one go, so that what the programs share is built once. Gives the program of `crates/cli/benches`.
fn build(shell: &Shell) -> Result<PathBuf> {
    let mut command = shell.command(
        "cargo build --release --package mcdata --package mcdata-console --bins --bench measure --example empty_window \
         --message-format json-render-diagnostics",
    )?;
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "the benchmarks did not build");
    let mut artifacts = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
    let measurer = artifacts.find(|it| it.pointer("/target/name").is_some_and(|name| name == "measure"));
    measurer
        .and_then(|it| Some(it.get("executable")?.as_str()?.into()))
        .context("cargo named no benchmark program")
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

pub(crate) fn run(shell: &mut Shell, only: &[&str]) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the benchmarks read /proc, so they run on Linux only");
    let names = ALL.map(|(name, _)| name);
    ensure!(only.iter().all(|name| names.contains(name)), "the benchmarks are: {}", names.join(", "));
    needs::provide(shell, Purpose::Testing)?;
    let measurer = build(shell)?;

    let mut missed = Vec::new();
    for (name, benchmark) in ALL.into_iter().filter(|(name, _)| only.is_empty() || only.contains(name)) {
        println!("\n{name}");
        if !measure(shell, name, benchmark, &measurer)? {
            missed.push(name);
        }
    }
    ensure!(missed.is_empty(), "these missed their target: {}", missed.join(", "));
    println!("\nEvery target is met.");
    Ok(())
}
