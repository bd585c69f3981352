//! Benchmarks of the release build, on loopback. `docs/performance.md` gives the method.

mod broadcast;
mod large_file;
mod large_group;
mod rig;
mod stalled_recipient;

use std::process::Command;

use anyhow::{Result, ensure};

use self::rig::Rig;
use crate::{servers, shell::Shell};

/// Prints its figures, and says whether they meet its target.
type Benchmark = fn(&Shell) -> Result<bool>;

const ALL: [(&str, Benchmark); 8] = [
    ("large-file", |shell| large_file::run(&Rig::new(&shell.target())?)),
    ("large-group", |shell| large_group::run(&Rig::new(&shell.target())?)),
    ("stalled-recipient", |shell| stalled_recipient::run(&Rig::new(&shell.target())?)),
    ("broadcast", |shell| broadcast::run(&Rig::new(&shell.target())?)),
    // It needs the clock of the sender and that of the desk in one process.
    ("alert-latency", |shell| in_process(shell, "alert_latency")),
    ("history", |shell| in_process(shell, "history")),
    ("tracing-cost", |shell| in_process(shell, "tracing_cost")),
    ("relay", |shell| {
        Ok(cargo_bench(shell, "relay")?.env("MCDATA_KAMAILIO", servers::kamailio(shell)?).status()?.success())
    }),
];

fn in_process(shell: &Shell, name: &str) -> Result<bool> {
    Ok(cargo_bench(shell, name)?.status()?.success())
}

fn cargo_bench(shell: &Shell, name: &str) -> Result<Command> {
    shell.command(&format!("cargo bench --quiet --package mcdata --bench {name}"))
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

pub(crate) fn run(shell: &Shell, only: Option<&str>) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the benchmarks read /proc, so they run on Linux only");
    let chosen: Vec<_> = ALL.into_iter().filter(|(name, _)| only.is_none_or(|only| only == *name)).collect();
    ensure!(!chosen.is_empty(), "the benchmarks are: {}", ALL.map(|(name, _)| name).join(", "));
    shell.run("cargo build --release --package mcdata --bins --benches")?;

    let mut missed = Vec::new();
    for (name, benchmark) in chosen {
        println!("\n{name}");
        if !benchmark(shell)? {
            missed.push(name);
        }
    }
    ensure!(missed.is_empty(), "these missed their target: {}", missed.join(", "));
    println!("\nEvery target is met.");
    Ok(())
}
