//! Benchmarks of the release build of the command line, on loopback. `docs/performance.md` gives the method.

mod large_file;
mod large_group;
mod rig;

use anyhow::{Result, ensure};

use self::rig::Rig;
use crate::shell::Shell;

/// Prints its figures, and says whether they meet its target.
type Benchmark = fn(&Rig) -> Result<bool>;

const ALL: [(&str, Benchmark); 2] = [("large-file", large_file::run), ("large-group", large_group::run)];

pub(crate) fn run(shell: &Shell, only: Option<&str>) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the benchmarks read /proc, so they run on Linux only");
    let chosen: Vec<_> = ALL.into_iter().filter(|(name, _)| only.is_none_or(|only| only == *name)).collect();
    ensure!(!chosen.is_empty(), "the benchmarks are: {}", ALL.map(|(name, _)| name).join(", "));
    shell.run("cargo build --release --package mcdata")?;

    let mut missed = Vec::new();
    for (name, benchmark) in chosen {
        println!("\n{name}");
        if !benchmark(&Rig::new(&shell.target())?)? {
            missed.push(name);
        }
    }
    ensure!(missed.is_empty(), "these missed their target: {}", missed.join(", "));
    println!("\nEvery target is met.");
    Ok(())
}
