//! `steer`: makes a simulated unit do something.

use mcdata_desk::{Code, Problem};
use mcdata_steering::LabUnit;

use crate::{
    arguments::{Options, Steer},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Prints the unit as it is afterwards, or with no unit named, all of them.
pub(crate) async fn run(Steer { user, action }: Steer, options: &Options, output: &mut Output) -> Ended {
    if user.is_none() && action.is_some() {
        let sentence = "Name the unit first, as in `mcdata steer sip:engine4@lab.example go-offline`.";
        return Err(Problem::new(Code::Usage, sentence).into());
    }
    let order = user.clone().zip(action);
    let units = mcdata_steering::steer(&options.profile().await?, order).await.map_err(Failure::refused)?;
    for unit in units.iter().filter(|unit| user.as_ref().is_none_or(|user| *user == unit.id)) {
        let LabUnit { id, online, alerts, nearby, .. } = unit;
        let nearby = if *nearby { ", nearby" } else { "" };
        let alerts: String = alerts.iter().map(|group| format!(", alert on {group}")).collect();
        let state = if *online { "online" } else { "offline" };
        output.either(unit, &format!("{id}: {state}{nearby}{alerts}"))?;
    }
    Ok(Exit::Done)
}
