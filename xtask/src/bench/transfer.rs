//! `file.bin` goes from one console, through a lab, to another.

use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use super::rig::{MIB, Rig, downloaded};

pub(super) const WAYS: [&str; 2] = ["http", "media"];

pub(super) struct Figures {
    /// Of the sender, the lab and the receiver.
    pub(super) peaks_mib: [f64; 3],
    /// From the moment that the outbox has its copy until the report of the download.
    pub(super) seconds: f64,
}

pub(super) fn transfer(rig: &Rig, via: &str, mib: usize) -> Result<Figures> {
    transfer_under(rig, "", via, mib)
}

/// `rules` is more of the network file.
pub(super) fn transfer_under(rig: &Rig, rules: &str, via: &str, mib: usize) -> Result<Figures> {
    let mut lab = rig.lab_with(0, 1, rules)?;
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
    ensure!(
        saved.get("protected").is_some_and(|it| *it == rules.contains("protected")),
        "its protection is not the one asked for"
    );
    ensure!(fs::metadata(path)?.len() == (mib * MIB) as u64, "the saved file has the wrong size");
    Ok(Figures { peaks_mib: [sender.peak_mib(), lab.peak_mib(), receiver.peak_mib()], seconds })
}
