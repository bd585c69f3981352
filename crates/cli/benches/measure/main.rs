//! The benchmarks that need the product's own crates. `cargo xtask bench` runs each by its name.
#![allow(clippy::disallowed_methods, reason = "a benchmark may block")]

mod alert_latency;
mod bare_sip;
mod crowd;
mod flood;
mod history;
mod incoming;
mod keys;
mod link;
mod positions;
mod relay;
mod retention;
mod rows;
mod servers;
mod tracing_cost;
#[path = "../../../../tests/stories/outside/wolfssl.rs"]
mod wolfssl;

use std::{env, path::Path};

use anyhow::{Result, bail, ensure};
use tokio::runtime::{Builder, Runtime};

/// How many times as long ten times the work may take.
const MOST_FOR_TENFOLD: f64 = 12.0;

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    // A sender of bare SIP leaves the other core to the server.
    let one_thread = || Builder::new_current_thread().enable_all().build();
    let is_met = match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["alert-latency"] => alert_latency::run(),
        ["positions"] => positions::run(),
        ["flood"] => one_thread()?.block_on(flood::run()),
        ["standing-alerts"] => one_thread()?.block_on(flood::run_standing_alerts()),
        ["retention"] => one_thread()?.block_on(retention::run()),
        ["history"] => Runtime::new()?.block_on(history::run()),
        ["incoming"] => one_thread()?.block_on(incoming::run()),
        ["keys"] => keys::run(),
        ["relay"] => one_thread()?.block_on(relay::run()),
        ["tracing-cost"] => Runtime::new()?.block_on(tracing_cost::run()),
        ["full-desk", folder] => Runtime::new()?.block_on(rows::full_desk(Path::new(folder))).map(|()| true),
        _ => bail!("run this by `cargo xtask bench`"),
    }?;
    ensure!(is_met, "a target was missed");
    Ok(())
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}
