//! What protection costs a large file, and a small one that needs a key for each of its recipients.

use std::{fs, time::Instant};

use anyhow::{Result, ensure};

use super::{
    median,
    rig::Rig,
    transfer::{WAYS, transfer_under},
};

const PROTECTED: &str = "access.protected = true";
const FILE_MIB: usize = 1024;
const ROUNDS: usize = 3;
/// Of the rate in clear.
const LEAST_RATE: f64 = 0.8;
const MOST_MIB: f64 = 64.0;
const MEMBERS: usize = 100;
const MOST_SECONDS: f64 = 2.0;

pub(super) fn run(rig: &Rig) -> Result<bool> {
    rig.write_file(FILE_MIB)?;
    let mut is_met = true;
    for via in WAYS {
        let pair =
            |_| Ok((transfer_under(rig, "", via, FILE_MIB)?, transfer_under(rig, PROTECTED, via, FILE_MIB)?));
        let pairs = (0..ROUNDS).map(pair).collect::<Result<Vec<_>>>()?;
        let (clear, protected) =
            (median(pairs.iter().map(|it| it.0.seconds)), median(pairs.iter().map(|it| it.1.seconds)));
        let (rate, peak) =
            (clear / protected, pairs.iter().flat_map(|it| it.1.peaks_mib).fold(0.0, f64::max));
        println!(
            "  by {via}: {clear:.2} s in clear and {protected:.2} s protected, {rate:.2} of the rate (target: at least {LEAST_RATE})"
        );
        println!("  by {via}: no process had over {peak:.0} MiB (target: under {MOST_MIB})");
        is_met &= rate >= LEAST_RATE && peak < MOST_MIB;
    }
    fs::write(rig.path("order.txt"), "A simulated order")?;
    let [clear, protected] = ["", PROTECTED]
        .map(|rules| (0..ROUNDS).map(|_| to_members(rig, rules)).collect::<Result<Vec<_>>>().map(median));
    let (clear, protected) = (clear?, protected?);
    println!(
        "  to {MEMBERS} chosen members: {clear:.2} s in clear and {protected:.2} s protected (target: at most {MOST_SECONDS} s)"
    );
    Ok(is_met && protected <= MOST_SECONDS)
}

/// From the start of the sender's program until the server has the last request. With no extensions, each member has one of their own.
fn to_members(rig: &Rig, rules: &str) -> Result<f64> {
    let _lab = rig.lab_with(0, MEMBERS, rules)?;
    let path = rig.path("lab/profiles/desk.toml");
    let profile = fs::read_to_string(&path)?;
    ensure!(profile.contains("extensions = true"), "the profile has changed its form");
    fs::write(path, profile.replace("extensions = true", ""))?;
    let only: String = (0..MEMBERS).map(|it| format!(" --only field{it}@bench.example")).collect();
    let start = Instant::now();
    rig.start_as("desk", &format!("send-file --group all@bench.example order.txt{only}"))?
        .wait_for("sent")?;
    Ok(start.elapsed().as_secs_f64())
}
