//! A group of 1,000 simulated units all report, with none lost.

use std::{fs, time::Instant};

use anyhow::Result;

use super::{
    MOST_FOR_TENFOLD, median,
    rig::{Rig, downloaded},
};

const UNITS: usize = 1000;
const ROUNDS: usize = 3;
const FILE_OCTETS: usize = 100_000;

pub(super) fn run(rig: &Rig) -> Result<bool> {
    fs::write(rig.path("plan.bin"), vec![7; FILE_OCTETS])?;
    let (mut is_whole, mut times) = (true, [Vec::new(), Vec::new()]);
    for _ in 0..ROUNDS {
        for (units, times) in [UNITS / 10, UNITS].into_iter().zip(&mut times) {
            let (have_all_come, seconds) = distribute(rig, units)?;
            is_whole &= have_all_come;
            times.push(seconds);
        }
    }
    let [tenth, all] = times.map(median);
    let ratio = all / tenth;
    println!("  ten times the units take {ratio:.1} times as long (target: at most {MOST_FOR_TENFOLD})");
    Ok(is_whole && ratio <= MOST_FOR_TENFOLD)
}

/// Whether every unit's two reports came, and how long that took from the server's answer.
fn distribute(rig: &Rig, units: usize) -> Result<(bool, f64)> {
    let _lab = rig.lab(units, 0)?;
    let mut sender = rig.start_as("desk", "send-file --group all@bench.example plan.bin --wait 120")?;
    sender.wait_for("sent")?;
    let (start, mut reports) = (Instant::now(), 0);
    let summary = loop {
        let event = sender.next()?;
        match event.get("event").and_then(|name| name.as_str()) {
            Some("report") => reports += 1,
            Some("summary") => break event,
            _ => {}
        }
    };
    let (seconds, have_it) = (start.elapsed().as_secs_f64(), downloaded(&summary));
    let due = 2 * units;
    println!("  {have_it} of {units} units downloaded; {reports} of {due} reports came, in {seconds:.2} s");
    Ok((have_it == units && reports == due, seconds))
}
