//! What FLUTE saves, what its repair costs, and the memory that it takes. Octets are counted by the kernel.

use std::fs;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::rig::{Rig, downloaded};

const UNITS: usize = 100;
const FILE_OCTETS: u64 = 10_000_000;
const MAX_SHARE: f64 = 0.03;
const MAX_REPAIR: f64 = 1.1;
const MAX_MIB: f64 = 128.0;
const SEND: &str = "send-file --group all@bench.example file.bin --mandatory --wait 280";

pub(super) fn run(rig: &Rig) -> Result<bool> {
    fs::write(rig.path("file.bin"), (0..FILE_OCTETS).map(|at| (at % 251) as u8).collect::<Vec<_>>())?;
    let (unicast, broadcast) = (to_many(rig, "")?, to_many(rig, &flute(0.05, 1_000_000))?);
    let share = broadcast / unicast;
    let [used, against, percent] = [broadcast / 1e6, unicast / 1e6, share * 100.0];
    println!("  {UNITS} units at 5% loss: {used:.1} MB, against {against:.1} MB by unicast: {percent:.2}%");

    let (clean, lossy) = (to_one(rig, &flute(0.0, 4_000_000))?, to_one(rig, &flute(0.3, 4_000_000))?);
    let repair = (lossy.octets - clean.octets) / lossy.lacked;
    let lacked = lossy.lacked / FILE_OCTETS as f64 * 100.0;
    println!(
        "  one unit at 30% loss lacked {lacked:.1}% of the file; its repair took {repair:.3} times that"
    );

    rig.write_file(1024)?;
    let mut peak: f64 = 0.0;
    for loss in [0.05, 0.3] {
        let large = to_one(rig, &flute(loss, 40_000_000))?;
        println!(
            "  1 GiB at {:.0}% loss: {:.1} MiB at the receiver, with {:.1} MB repaired",
            loss * 100.0,
            large.peak_mib,
            large.lacked / 1e6
        );
        peak = peak.max(large.peak_mib);
    }
    Ok(share <= MAX_SHARE && repair <= MAX_REPAIR && peak < MAX_MIB)
}

fn flute(loss: f64, rate: u32) -> String {
    format!("[broadcast]\nmethod = 'flute'\nloss = {loss:?}\nrate = {rate}")
}

/// Of every packet on loopback, with its headers.
fn octets_sent() -> Result<f64> {
    let devices = fs::read_to_string("/proc/net/dev")?;
    let counts = devices.lines().find_map(|line| line.trim().strip_prefix("lo:"));
    counts.and_then(|it| it.split_whitespace().nth(8)?.parse().ok()).context("loopback has no counter")
}

/// From before the units sign in until the last report, with the upload and all signalling.
fn to_many(rig: &Rig, rules: &str) -> Result<f64> {
    let before = octets_sent()?;
    let _lab = rig.lab_with(UNITS, 0, rules)?;
    let summary = rig.start_as("desk", SEND)?.wait_for("summary")?;
    ensure!(downloaded(&summary) == UNITS, "not every unit got the file");
    Ok(octets_sent()? - before)
}

struct Reception {
    octets: f64,
    lacked: f64,
    peak_mib: f64,
}

fn to_one(rig: &Rig, rules: &str) -> Result<Reception> {
    let _lab = rig.lab_with(0, 1, rules)?;
    let mut field = rig.start_as("field0", "listen")?;
    field.wait_for("ready")?;
    let before = octets_sent()?;
    let mut desk = rig.start_as("desk", SEND)?;
    let saved = field.wait_for("file-saved")?;
    let lacked = saved.get("repaired").and_then(Value::as_f64).context("it was not broadcast")?;
    desk.wait_for("summary")?;
    Ok(Reception { octets: octets_sent()? - before, lacked, peak_mib: field.peak_mib() })
}
