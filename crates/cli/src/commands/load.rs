//! `load`: runs the load generator against a server or a built-in lab.

use std::{path::Path, pin::pin};

use mcdata_desk::{Code, Problem, Profile, read_profile};
use mcdata_scenarios::load::{self, LoadLab, Plan, chart};
use mcdata_steering::{FaultOrder, order_faults};
use serde_json::json;
use tokio_util::sync::CancellationToken;

use super::named_files::{profiles_in, refuse_single_profile, write};
use crate::{
    arguments::{Options, testing::Load},
    exit::{Ended, Exit, Failure},
    interrupt::Interrupt,
    output::{Output, load_words},
};

const USUAL_UNITS: usize = 100;

pub(crate) async fn run(arguments: Load, options: &Options, output: &mut Output) -> Ended {
    let Load { units, rate, seconds, mix, text_size, file_size, drain, profiles, fault, chart } = arguments;
    refuse_single_profile(options)?;
    if seconds.is_zero() {
        return Err(Problem::new(Code::Usage, "Give --seconds a time above 0.").into());
    }
    chart.iter().try_for_each(|path| write(path, ""))?;
    let plan = Plan {
        rate,
        duration: seconds,
        mix,
        text_size: text_size.into(),
        file_size: file_size as usize,
        drain,
    };
    let units = units.map(|units| units as usize);
    let mut interrupt = Interrupt::catch()?;
    let (profiles, lab) = match profiles {
        Some(folder) => (read(&folder, units)?, None),
        None => {
            LoadLab::start(units.unwrap_or(USUAL_UNITS)).await.map(|it| (it.profiles.clone(), Some(it)))?
        }
    };
    let (count, first) = (profiles.len(), profiles.first().cloned());
    let server = match (&first, &lab) {
        (Some(profile), None) => profile.proxy.to_string(),
        _ => "a built-in lab".to_owned(),
    };
    let switch = async |order: fn(_) -> FaultOrder| match first.as_ref().zip(fault.clone()) {
        Some((profile, fault)) => order_faults(profile, &order(fault)).await.map(drop),
        None => Ok(()),
    };
    switch(FaultOrder::Set).await?;

    output.note(&format!("Signing {count} units in to {server}."));
    let stop = CancellationToken::new();
    let sending =
        || output.note(&format!("Sending {rate} requests a second for {} s.", seconds.as_secs_f64()));
    let mut running = pin!(load::run(&plan, profiles, &stop, sending));
    let report = tokio::select! {
        report = &mut running => report,
        () = interrupt.received() => {
            stop.cancel();
            running.await
        }
    };
    switch(FaultOrder::Remove).await?;
    let report = report.map_err(|problem| Failure::refused_unless(&[Code::Usage], problem))?;

    chart.iter().try_for_each(|path| write(path, &chart::svg(&report)))?;
    let mut event = json!(report);
    if let Some(keys) = event.as_object_mut() {
        keys.insert("event".into(), json!("load"));
    }
    output.either(&event, &load_words::report(&report))?;
    Ok(match &report.total {
        total if total.accepted < total.sent => Exit::Refused,
        total if total.lost > 0 => Exit::Incomplete,
        _ => Exit::Done,
    })
}

fn read(folder: &Path, units: Option<usize>) -> Result<Vec<Profile>, Problem> {
    let paths = profiles_in(folder)?;
    let wanted = units.unwrap_or(paths.len()).max(2);
    if paths.len() < wanted {
        let sentence =
            format!("{wanted} units need a profile each, and {} has {}.", folder.display(), paths.len());
        return Err(Problem::new(Code::Usage, sentence));
    }
    let whole = |path: &Path| {
        let profile = read_profile(path)?.complete().ok().filter(|it| it.token.is_some());
        let needs = "needs `user`, `server`, `proxy` and a fixed `token`: no unit signs in by browser.";
        profile.ok_or_else(|| Problem::new(Code::BadProfile, format!("{} {needs}", path.display())))
    };
    paths.values().take(wanted).map(|path| whole(path)).collect()
}
