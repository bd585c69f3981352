//! The seeds of a test that draws by chance.

use std::ops::Range;

/// The first few, unless `MCDATA_SEEDS` gives others, such as `0..200`. Each is printed, and a failure shows the last.
pub(crate) fn seeds(few: u64) -> impl Iterator<Item = u64> {
    let given = std::env::var("MCDATA_SEEDS").ok().map(|text| -> Range<u64> {
        let (first, end) = text.split_once("..").expect("MCDATA_SEEDS is FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    given.unwrap_or(0..few).inspect(|seed| println!("seed {seed}"))
}
