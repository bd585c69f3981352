//! A 1 GiB file goes from one console to another, by HTTP and by MSRP, with each process under 64 MiB.

use std::{
    fs::{self, File},
    io::{Read, Write},
    thread,
    time::Instant,
};

use anyhow::{Context, Result, ensure};

use super::{
    median,
    rig::{MIB, Rig, downloaded},
};

const LARGE_MIB: usize = 1024;
const LIMIT_MIB: f64 = 64.0;
/// Of the rate by HTTP.
const LEAST_MEDIA_RATE: f64 = 0.7;
const ROUNDS: usize = 3;
const WAYS: [&str; 2] = ["http", "media"];

struct Figures {
    /// Of the sender, the lab and the receiver.
    peaks_mib: [f64; 3],
    /// From the moment that the outbox has its copy until the report of the download.
    seconds: f64,
}

pub(super) fn run(rig: &Rig) -> Result<bool> {
    rig.write_file(1)?;
    let small = WAYS.into_iter().map(|via| transfer(rig, via, 1)).collect::<Result<Vec<_>>>()?;
    rig.write_file(LARGE_MIB)?;
    let mut large = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (via, runs) in WAYS.into_iter().zip(&mut large) {
            runs.push(transfer(rig, via, LARGE_MIB)?);
        }
    }
    let (copy, mut is_small) = (seconds_to_copy(rig)?, true);
    let seconds = large.each_ref().map(|runs| median(runs.iter().map(|run| run.seconds)));
    println!("  a plain copy and sync takes {copy:.2} s");
    for (((via, runs), base), seconds) in WAYS.into_iter().zip(&large).zip(small).zip(seconds) {
        println!("  by {via}: {seconds:.2} s, {:.2} times that", seconds / copy);
        for (index, (name, base)) in ["sender", "lab", "receiver"].into_iter().zip(base.peaks_mib).enumerate()
        {
            let peak = runs.iter().filter_map(|run| run.peaks_mib.get(index).copied()).fold(0.0, f64::max);
            println!(
                "    {name:<8} peaks at {peak:.1} MiB: {:.2} of the limit, {:.2} times its peak with 1 MiB",
                peak / LIMIT_MIB,
                peak / base
            );
            is_small &= 0.0 < peak && peak < LIMIT_MIB;
        }
    }
    let [http, media] = seconds;
    println!("  the media plane runs at {:.2} times the rate of HTTP", http / media);
    Ok(is_small && http / media >= LEAST_MEDIA_RATE)
}

fn transfer(rig: &Rig, via: &str, mib: usize) -> Result<Figures> {
    let mut lab = rig.lab(0, 1)?;
    let mut receiver = rig.start_as("field0", "listen --files accept")?;
    receiver.wait_for("ready")?;

    let mut sender = rig
        .start_as("desk", &format!("send-file --to field0@bench.example file.bin --via {via} --wait 280"))?;
    let (start, summary) = thread::scope(|scope| {
        let copied = scope.spawn(|| rig.until_copied());
        let summary = sender.wait_for("summary");
        (copied.join().ok().flatten(), summary)
    });
    let seconds = start.context("the outbox never had its copy")?.elapsed().as_secs_f64();
    ensure!(downloaded(&summary?) == 1, "the file did not arrive");

    let saved = receiver.wait_for("file-saved")?;
    let path = saved.get("path").and_then(|path| path.as_str()).unwrap_or_default();
    ensure!(saved.get("via").is_some_and(|way| way == via), "the file came another way");
    ensure!(fs::metadata(path)?.len() == (mib * MIB) as u64, "the saved file has the wrong size");
    Ok(Figures { peaks_mib: [sender.peak_mib(), lab.peak_mib(), receiver.peak_mib()], seconds })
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
