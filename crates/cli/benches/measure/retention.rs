//! What retention of a million recipient rows costs in memory, and how long it makes an alert wait for its 200.

use std::{
    fs,
    process::Stdio,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use rusqlite::Connection;
use tokio::{io::AsyncWriteExt, time::sleep};

use crate::{
    bare_sip::{EACH_UNIT, Text},
    link::Link,
    median, rows,
};

const ALERT_EVERY: Duration = Duration::from_millis(100);
const IDLE_ALERTS: u32 = 50;
const MOST_ALERTS: u32 = 6000;
const MOST_DELAY: Duration = Duration::from_millis(200);
const MOST_MIB: usize = 128;

pub(crate) async fn run() -> Result<bool> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    rows::due_for_retention(folder.path()).await?;
    fs::write(folder.path().join("settings.toml"), "retention_days = 30")?;
    let start = Instant::now();
    let (desk, mut link) = Link::to_desk(folder.path(), "listen", Stdio::null()).await?;
    let alert = Text::alert(&link.profile(EACH_UNIT)?, &link.profile("desk")?, &link.socket)?;
    let database = Connection::open(folder.path().join(mcdata_store::FILE_NAME))?;
    let mut numbers = 0..MOST_ALERTS;
    let mut time_alert = async || {
        sleep(ALERT_EVERY).await;
        let sent = Instant::now();
        link.socket.write_all(&alert.numbered(numbers.next().context("retention does not end")?)).await?;
        while link.read().await?.1 == 0 {}
        anyhow::Ok(sent.elapsed())
    };

    let (mut busy, mut idle) = (Vec::new(), Vec::new());
    while database.query_one("SELECT EXISTS (SELECT 1 FROM recipients)", [], |row| row.get(0))? {
        busy.push(time_alert().await?);
    }
    let took = start.elapsed();
    for _ in 0..IDLE_ALERTS {
        idle.push(time_alert().await?);
    }

    ensure!(busy.len() > 10, "retention was over too soon to be measured");
    let middle =
        |times: &[Duration]| Duration::from_secs_f64(median(times.iter().map(Duration::as_secs_f64)));
    let delay = busy.iter().max().copied().unwrap_or_default().saturating_sub(middle(&idle));
    let mib = desk.peak_mib()?;
    println!("  it took {took:.0?}, and the desk's peak was {mib} MiB (target: under {MOST_MIB})");
    println!(
        "  the median alert waited {:.1?} for its 200 meanwhile, and {:.1?} afterwards",
        middle(&busy),
        middle(&idle)
    );
    println!("  the slowest of {} was delayed by {delay:.0?} (target: under {MOST_DELAY:?})", busy.len());
    Ok(delay < MOST_DELAY && mib < MOST_MIB)
}
