//! The lab with 3,000 units: whether it holds them, and how fast it relays their texts beside Kamailio.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
    time::Duration,
};

use anyhow::{Context, Result};
use mcdata_client::Profile;
use mcdata_scenarios::load::{self, LoadLab, Plan};
use tokio_util::sync::CancellationToken;

use crate::{
    crowd::Crowd,
    median,
    servers::{Server, start_kamailio},
};

const UNITS: usize = 3000;
const TEXTS: u32 = 60_000;
/// Sent, and not yet delivered.
const IN_FLIGHT: u32 = 256;
const ROUNDS: u32 = 5;
const LEAST_RATIO: f64 = 0.5;

fn start_lab(folder: &Path) -> Result<(Server, Vec<Profile>)> {
    fs::write(folder.join("network.toml"), LoadLab::network(UNITS))?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_mcdata"));
    command.current_dir(folder).args(["lab", "--dir", "lab", "--network", "network.toml"]);
    let mut lab = Server(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
    BufReader::new(lab.0.stdout.as_mut().context("the lab has no output")?).read_line(&mut String::new())?;
    let read = |unit| Ok(Profile::parse(&fs::read(folder.join(format!("lab/profiles/unit{unit}.toml")))?)?);
    Ok((lab, (0..UNITS).map(read).collect::<Result<_>>()?))
}

/// The median round.
async fn texts_a_second(server: &str, profiles: &[Profile]) -> Result<f64> {
    let (mut crowd, mut rates) =
        (Crowd::sign_in(server, profiles, TEXTS * ROUNDS, IN_FLIGHT).await?, Vec::new());
    for _ in 0..ROUNDS {
        rates.push(crowd.exchange(TEXTS).await?);
    }
    Ok(median(rates))
}

/// With real clients, for long enough that each link is probed many times.
async fn holds(profiles: Vec<Profile>) -> Result<bool> {
    let (duration, drain, mix) =
        (Duration::from_secs(30), Duration::from_secs(10), "text".parse().map_err(anyhow::Error::msg)?);
    let plan = Plan { rate: 1000.0, duration, mix, text_size: 100, file_size: 1, drain };
    let load::Report { total, links_lost, sign_in_seconds, .. } =
        load::run(&plan, profiles, &CancellationToken::new(), || {}).await?;
    let slowest = total.delivery_ms.context("nothing was delivered")?.p99;
    println!("  {UNITS} real clients signed in within {sign_in_seconds:.1} s, and lost {links_lost} links");
    println!(
        "  of their {} texts, {} were delivered: 99% within {slowest:.1} ms",
        total.sent, total.delivered
    );
    Ok(links_lost == 0 && total.delivered == total.sent)
}

pub(crate) async fn run() -> Result<bool> {
    rlimit::increase_nofile_limit(65_536)?;
    let folder = tempfile::tempdir()?;
    let (lab, profiles) = start_lab(folder.path())?;
    let is_held = Box::pin(holds(profiles.clone())).await?;
    let of_lab =
        texts_a_second(&profiles.first().context("there is no unit")?.proxy.address(), &profiles).await?;
    drop(lab);
    let (_kamailio, address) = start_kamailio(folder.path())?;
    let of_kamailio = texts_a_second(&address, &profiles).await?;

    let ratio = of_lab / of_kamailio;
    println!("  texts a second, with none lost: the lab {of_lab:.0}, Kamailio {of_kamailio:.0}");
    println!("  the lab runs at {ratio:.2} times Kamailio's rate (target: at least {LEAST_RATIO})");
    Ok(is_held && ratio >= LEAST_RATIO)
}
