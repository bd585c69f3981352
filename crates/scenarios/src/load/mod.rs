//! Sends a stated mix at a stated rate from many units, and counts what arrives.
//!
//! It is an open loop. Each request is due at a fixed time and is timed from then, so a slow server neither lowers the
//! rate nor hides its own delay.

pub mod chart;
mod plan;
mod tally;
mod unit;

use std::{fs, sync::Arc, time::Duration};

use futures_util::{StreamExt, TryStreamExt, future::join_all, stream};
use mcdata_desk::{Code, Problem, Profile};
use mcdata_lab::{Lab, Network};
use tempfile::TempDir;
use tokio::time::{Instant, sleep, sleep_until};
use tokio_util::sync::CancellationToken;

use self::unit::{Crowd, Unit};
use crate::scratch;

pub use self::{
    plan::{Kind, Mix, Plan},
    tally::{Counts, Percentiles, Report, Second},
};

const SIGN_INS_AT_ONCE: usize = 32;
const GROUP_SIZE: usize = 10;
const OPEN_FILES: u64 = 65_536;
const POLL: Duration = Duration::from_millis(20);

/// A built-in lab for so many units, in groups of ten. It stops when dropped.
pub struct LoadLab {
    pub profiles: Vec<Profile>,
    _lab: Lab,
    _folder: TempDir,
}

impl LoadLab {
    pub async fn start(units: usize) -> Result<Self, Problem> {
        let failed = |error: mcdata_lab::Error| Problem::new(Code::LabFailed, error.to_string());
        let network = Network::parse(Self::network(units).as_bytes()).map_err(|it| failed(it.into()))?;
        let folder = scratch::folder()?;
        let lab = Lab::start(folder.path(), network).await.map_err(failed)?;
        let profiles = (0..units).filter_map(|unit| lab.profile(&format!("unit{unit}"))).collect();
        Ok(Self { profiles, _lab: lab, _folder: folder })
    }

    /// Its network file. The last group takes in any units that are left over.
    pub fn network(units: usize) -> String {
        let (id, groups) = (|unit| format!("unit{unit}@load.example"), (units / GROUP_SIZE).max(1));
        let users = (0..units).map(|unit| format!("[[user]]\nid = {:?}\n", id(unit)));
        let groups = (0..groups).map(|group| {
            let end = if group + 1 == groups { units } else { (group + 1) * GROUP_SIZE };
            let members: Vec<_> = (group * GROUP_SIZE..end).map(id).collect();
            format!("[[group]]\nid = 'group{group}@load.example'\nmembers = {members:?}\n")
        });
        let limits = "[limits]\nannounce_seconds = 0\nfile_seconds = 120\n";
        users.chain(groups).collect::<String>() + limits
    }
}

/// Signs a unit in with each profile. Once `stop` is cancelled no more is sent, and the report is of what was.
pub async fn run(
    plan: &Plan,
    profiles: Vec<Profile>,
    stop: &CancellationToken,
    signed_in: impl FnOnce(),
) -> Result<Report, Problem> {
    _ = rlimit::increase_nofile_limit(OPEN_FILES);
    let folder = scratch::folder()?;
    let crowd = Arc::new(Crowd::new(plan, folder.path()));
    fs::write(&crowd.path, &crowd.content).map_err(scratch::unusable)?;
    let began = Instant::now();
    let signing_in = stream::iter(profiles.into_iter().enumerate())
        .map(|(place, it)| Unit::sign_in(place, it, crowd.clone()));
    let units = stop.run_until_cancelled(signing_in.buffered(SIGN_INS_AT_ONCE).try_collect::<Vec<_>>()).await;
    let units = units
        .ok_or_else(|| Problem::new(Code::Interrupted, "Interrupted before the units had signed in."))??;
    let (audiences, sign_in) =
        (plan.audiences(&units.iter().map(Unit::profile).collect::<Vec<_>>())?, began.elapsed());
    signed_in();

    let (start, work) = (crowd.tally.lock().begin(), CancellationToken::new());
    for number in 0..plan.requests() {
        let due = start + plan.due(number);
        if stop.run_until_cancelled(sleep_until(due)).await.is_none() {
            break;
        }
        let Some(request) = plan.request(number, &audiences) else { break };
        let id = crowd.tally.lock().offer(&request, due);
        if let Some((unit, id)) = units.get(request.sender).zip(id) {
            tokio::spawn(work.clone().run_until_cancelled_owned(unit.clone().send(request, id)));
        }
    }
    let deadline = Instant::now() + plan.drain;
    while Instant::now() < deadline && !crowd.tally.lock().is_settled() {
        sleep(POLL).await;
    }
    let report = crowd.tally.lock().report(plan, units.len(), sign_in);
    work.cancel();
    join_all(units.iter().map(Unit::sign_out)).await;
    Ok(report)
}
