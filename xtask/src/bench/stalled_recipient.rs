//! Of 20 recipients on the media plane, one stops reading. The other 19 should hardly notice.

use std::time::Instant;

use anyhow::{Result, bail};

use super::{median, rig::Rig};

const RECIPIENTS: usize = 20;
const FILE_MIB: usize = 64;
const ROUNDS: usize = 5;
const MOST: f64 = 1.2;

pub(super) fn run(rig: &Rig) -> Result<bool> {
    rig.write_file(FILE_MIB)?;
    let (mut flowing, mut stalled) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        flowing.push(distribute(rig, false)?);
        stalled.push(distribute(rig, true)?);
    }
    let (flowing, stalled) = (median(flowing), median(stalled));
    println!(
        "  19 recipients take {flowing:.2} s beside a 20th that reads, and {stalled:.2} s beside one that has stalled"
    );
    println!("  that is {:.2} times as long", stalled / flowing);
    Ok(stalled / flowing <= MOST)
}

/// The seconds from the offer until the 19 have saved the file.
fn distribute(rig: &Rig, stall: bool) -> Result<f64> {
    let _lab = rig.lab(0, RECIPIENTS)?;
    let listen = |index| rig.start_as(&format!("field{index}"), "listen --files accept");
    let (mut last, mut others) = (listen(0)?, (1..RECIPIENTS).map(listen).collect::<Result<Vec<_>>>()?);
    others.iter_mut().chain([&mut last]).try_for_each(|it| it.wait_for("ready").map(drop))?;

    let _sender =
        rig.start_as("desk", "send-file --group all@bench.example file.bin --via media --wait 280")?;
    last.wait_for("file-offer")?;
    let start = Instant::now();
    if stall {
        // Only once octets are coming, or it would merely be one that never accepted.
        if rig.until_any("field0/partial", |file| file.metadata().is_ok_and(|it| it.len() > 0)).is_none() {
            bail!("the recipient to be stalled got nothing");
        }
        last.freeze()?;
    }
    others.iter_mut().try_for_each(|it| it.wait_for("file-saved").map(drop))?;
    let seconds = start.elapsed().as_secs_f64();
    if stall && rig.path("field0/files/file.bin").exists() {
        bail!("the recipient finished before it was stalled");
    }
    Ok(seconds)
}
