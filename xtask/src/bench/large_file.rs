//! A 1 GiB file goes about as fast by MSRP as by HTTP.

use std::{
    fs::File,
    io::{Read, Write},
    time::Instant,
};

use anyhow::Result;

use super::{
    median,
    rig::{MIB, Rig},
    transfer::{WAYS, transfer},
};

const LARGE_MIB: usize = 1024;

/// Of the rate by HTTP.
const LEAST_MEDIA_RATE: f64 = 0.7;
const ROUNDS: usize = 5;

pub(super) fn run(rig: &Rig) -> Result<bool> {
    rig.write_file(LARGE_MIB)?;
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (via, times) in WAYS.into_iter().zip(&mut times) {
            times.push(transfer(rig, via, LARGE_MIB)?.seconds);
        }
    }
    let (copy, [http, media]) = (seconds_to_copy(rig)?, times.map(median));
    println!(
        "  a plain copy and sync takes {copy:.2} s; HTTP {:.2} times that, and MSRP {:.2}",
        http / copy,
        media / copy
    );
    let rate = http / media;
    println!("  MSRP runs at {rate:.2} times the rate of HTTP (target: at least {LEAST_MEDIA_RATE})");
    Ok(rate >= LEAST_MEDIA_RATE)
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
