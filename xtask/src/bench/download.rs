//! A download of 512 MiB that is checked and synced, beside curl and sync on the same file from the same server.

use std::{fs, process::Command, time::Instant};

use anyhow::{Context, Result, ensure};

use super::{
    median,
    rig::{MIB, Rig},
};

const FILE_MIB: usize = 512;
const ROUNDS: usize = 7;
const LEAST_RATE: f64 = 0.8;

pub(super) fn run(rig: &Rig) -> Result<bool> {
    rig.write_file(FILE_MIB)?;
    let _lab = rig.lab(0, ROUNDS)?;
    let fields: Vec<_> = (0..ROUNDS).map(|round| format!("field{round}")).collect();
    // Each stores the offer now, and accepts it in its own round.
    let mut listeners =
        fields.iter().map(|it| rig.start_as(it, "listen --files ignore")).collect::<Result<Vec<_>>>()?;
    listeners.iter_mut().try_for_each(|it| it.wait_for("ready").map(drop))?;
    rig.start_as("desk", "send-file --group all@bench.example file.bin --via http")?.wait_for("summary")?;
    listeners.into_iter().try_for_each(|mut it| it.wait_for("file-offer").map(drop))?;

    let (mut ours, mut curls) = (Vec::new(), Vec::new());
    for field in &fields {
        ours.push(by_console(rig, field)?);
        curls.push(by_curl(rig, field)?);
    }
    let (ours, curls) = (median(ours), median(curls));
    println!("  the console takes {ours:.2} s, and curl and sync {curls:.2} s");
    println!("  that is {:.2} times their rate (target: at least {LEAST_RATE})", curls / ours);
    Ok(curls / ours >= LEAST_RATE)
}

fn by_console(rig: &Rig, user: &str) -> Result<f64> {
    rig.settle()?;
    let mut console = rig.start_as(user, "listen --files accept")?;
    console.wait_for("ready")?;
    let start = Instant::now();
    console.wait_for("file-saved")?;
    check(rig, &format!("{user}/files/file.bin"), start)
}

fn by_curl(rig: &Rig, user: &str) -> Result<f64> {
    let profile = fs::read_to_string(rig.path(&format!("lab/profiles/{user}.toml")))?;
    let value = |key| {
        let value = profile.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));
        value.map(|it| it.trim_matches('"')).with_context(|| format!("the profile has no {key}"))
    };
    let mut stored = fs::read_dir(rig.path("lab/content"))?.flatten();
    let stored = stored.find(|it| it.path().extension().is_none()).context("the lab has no file")?;
    let url = format!("{}/{}", value("content_url")?, stored.file_name().display());
    let mut curl = Command::new("curl");
    curl.args(["--silent", "--fail", "--noproxy", "*", "--oauth2-bearer", value("token")?, &url, "--output"]);

    rig.settle()?;
    let (start, path) = (Instant::now(), rig.path("by-curl.bin"));
    ensure!(curl.arg(&path).status()?.success(), "curl failed");
    ensure!(Command::new("sync").arg(&path).status()?.success(), "sync failed");
    check(rig, "by-curl.bin", start)
}

/// Gives the seconds since the start, and removes the file.
fn check(rig: &Rig, name: &str, start: Instant) -> Result<f64> {
    let seconds = start.elapsed().as_secs_f64();
    ensure!(rig.path(name).metadata()?.len() == (FILE_MIB * MIB) as u64, "{name} has the wrong size");
    fs::remove_file(rig.path(name))?;
    Ok(seconds)
}
