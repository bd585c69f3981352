//! A 1 GiB file goes up and down, with each process under 64 MiB.

use std::{
    fs::{self, File},
    io::{Read, Write},
    time::Instant,
};

use anyhow::{Result, ensure};

use super::rig::{Rig, downloaded};

const MIB: usize = 1 << 20;
const LARGE_MIB: usize = 1024;
const LIMIT_MIB: f64 = 64.0;

struct Figures {
    /// Of the sender, the lab and the receiver.
    peaks_mib: [f64; 3],
    seconds_up: f64,
    seconds_down: f64,
}

pub(super) fn run(rig: &Rig) -> Result<bool> {
    let (small, large) = (transfer(rig, 1)?, transfer(rig, LARGE_MIB)?);
    let copy = seconds_to_copy(rig)?;
    for ((name, peak), base) in
        ["sender", "lab", "receiver"].into_iter().zip(large.peaks_mib).zip(small.peaks_mib)
    {
        println!(
            "  {name:<8} peaks at {peak:.1} MiB: {:.2} of the limit, {:.2} times its peak with 1 MiB",
            peak / LIMIT_MIB,
            peak / base
        );
    }
    println!("  a plain copy and sync takes {copy:.2} s");
    println!("  start, copy, hash and upload take {:.2} times that", large.seconds_up / copy);
    println!("  download, check, sync and report take {:.2} times that", large.seconds_down / copy);
    Ok(large.peaks_mib.iter().all(|&peak| 0.0 < peak && peak < LIMIT_MIB))
}

fn transfer(rig: &Rig, mib: usize) -> Result<Figures> {
    let mut file = File::create(rig.path("file.bin"))?;
    let mut block: Vec<_> = (0..MIB).map(|at| (at % 251) as u8).collect();
    for _ in 0..mib {
        block.rotate_left(1);
        file.write_all(&block)?;
    }
    file.sync_all()?;
    let mut lab = rig.lab(0)?;
    let mut receiver = rig.start_as("field", "listen --files accept")?;
    receiver.wait_for("ready")?;

    let start = Instant::now();
    let mut sender = rig.start_as("desk", "send-file --to field@bench.example file.bin --wait 280")?;
    sender.wait_for("sent")?;
    let seconds_up = start.elapsed().as_secs_f64();
    ensure!(downloaded(&sender.wait_for("summary")?) == 1, "the file did not arrive");
    let seconds_down = start.elapsed().as_secs_f64() - seconds_up;

    let saved = receiver.wait_for("file-saved")?;
    let path = saved.get("path").and_then(|path| path.as_str()).unwrap_or_default();
    ensure!(fs::metadata(path)?.len() == (mib * MIB) as u64, "the saved file has the wrong size");
    Ok(Figures {
        peaks_mib: [sender.peak_mib(), lab.peak_mib(), receiver.peak_mib()],
        seconds_up,
        seconds_down,
    })
}

/// By reading and writing, since some file systems make a copy without moving any octets.
fn seconds_to_copy(rig: &Rig) -> Result<f64> {
    let start = Instant::now();
    let (mut from, mut to, mut block) =
        (File::open(rig.path("file.bin"))?, File::create(rig.path("copy.bin"))?, vec![0; MIB]);
    for _ in 0..LARGE_MIB {
        from.read_exact(&mut block)?;
        to.write_all(&block)?;
    }
    to.sync_all()?;
    Ok(start.elapsed().as_secs_f64())
}
