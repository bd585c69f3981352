//! The checks that take too long for the test command.

use std::fs;

use anyhow::{Result, ensure};

use crate::shell::{self, Shell};

const SECONDS_EACH: u32 = 600;

/// Runs libFuzzer on each target, or one. Each target is a folder of seeds.
pub(crate) fn fuzz(shell: &Shell, only: Option<&str>) -> Result<()> {
    if !shell.has("cargo-fuzz") {
        shell.run("cargo install --locked cargo-fuzz")?;
    }
    let (home, work) = (shell.root().join("fuzz"), shell.target().join("fuzz"));
    let mut names: Vec<_> =
        fs::read_dir(home.join("seeds"))?.flatten().map(|entry| entry.file_name()).collect();
    names.retain(|name| only.is_none_or(|only| name == only));
    ensure!(!names.is_empty(), "there is no such target; each is a folder in fuzz/seeds");
    for name in names {
        let corpus = work.join("corpus").join(&name);
        fs::create_dir_all(&corpus)?;
        // With no unsafe code there is nothing for a sanitizer to find, and without one stable Rust will do.
        let mut command = shell
            .command("cargo fuzz run parsers --dev --sanitizer none --features libfuzzer --fuzz-dir .")?;
        command.current_dir(&home).env("MCDATA_FUZZ", &name).arg("--target-dir").arg(&work);
        command.args([corpus, home.join("seeds").join(&name)]);
        command.args(["--", "-timeout=10", "-rss_limit_mb=512", "-max_len=16384", "-print_final_stats=1"]);
        shell::run(command.arg(format!("-max_total_time={SECONDS_EACH}")))?;
    }
    Ok(())
}

/// Runs the tests that draw by chance with more seeds than the test command gives them.
pub(crate) fn seeds(shell: &Shell, range: &str) -> Result<()> {
    let mut command = shell
        .command("cargo test --workspace --exclude xtask --lib --test command_line --test stories --")?;
    shell::run(
        command.args(["kills::", "upgrades::a_kill", "simulation::", "::model::"]).env("MCDATA_SEEDS", range),
    )
}
