//! A file of 4 GiB takes little more memory, and ten times the time, of one that is a tenth of its size.

use anyhow::Result;

use super::{
    MOST_FOR_TENFOLD, median,
    rig::Rig,
    transfer::{WAYS, transfer},
};

const LARGEST_MIB: usize = 4096;
const TENTH_MIB: usize = LARGEST_MIB / 10;
const LIMIT_MIB: f64 = 64.0;
const ROUNDS: usize = 3;

/// The median time, and the highest peak of the sender, of the lab and of the receiver.
fn measure(rig: &Rig, via: &str, mib: usize) -> Result<(f64, [f64; 3])> {
    rig.write_file(mib)?;
    let (mut times, mut peaks) = (Vec::new(), [0.0; 3]);
    for _ in 0..ROUNDS {
        let figures = transfer(rig, via, mib)?;
        times.push(figures.seconds);
        peaks.iter_mut().zip(figures.peaks_mib).for_each(|(peak, mib)| *peak = mib.max(*peak));
    }
    Ok((median(times), peaks))
}

pub(super) fn run(rig: &Rig) -> Result<bool> {
    let mut is_met = true;
    for via in WAYS {
        let ((tenth, bases), (seconds, peaks)) =
            (measure(rig, via, TENTH_MIB)?, measure(rig, via, LARGEST_MIB)?);
        println!(
            "  by {via}: {seconds:.1} s, {:.1} times as long as a tenth (target: at most {MOST_FOR_TENFOLD})",
            seconds / tenth
        );
        is_met &= seconds / tenth <= MOST_FOR_TENFOLD;
        for ((name, peak), base) in ["sender", "lab", "receiver"].into_iter().zip(peaks).zip(bases) {
            println!(
                "    {name:<8} peaks at {peak:.1} MiB (target: under {LIMIT_MIB}), {:.2} times its peak with a tenth",
                peak / base
            );
            is_met &= 0.0 < peak && peak < LIMIT_MIB;
        }
    }
    Ok(is_met)
}
