//! `broadcast`: shows and changes a lab's bearers.

use indicatif::DecimalBytes;
use mcdata_desk::{Code, Problem, Profile};
use mcdata_steering::{
    BearerState, BroadcastMethod, BroadcastOrder, LabBearer, LabBroadcast, order_broadcast,
};

use crate::{
    arguments::Options,
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// Prints how things stand afterwards.
pub(crate) async fn run(order: Option<BroadcastOrder>, options: &Options, output: &mut Output) -> Ended {
    let order = order.unwrap_or(BroadcastOrder::Show);
    order.check().map_err(|sentence| Problem::new(Code::Usage, sentence))?;
    let profile = options.profile().await?;
    let state = match order_broadcast(&profile, &order).await {
        Ok(state) => state,
        Err(problem) if names_unknown_area(&order, &profile).await => {
            return Err(Failure::Problem(Exit::BadInput, problem));
        }
        Err(problem) => return Err(Failure::refused(problem)),
    };
    output.either(&state, &in_words(&state))?;
    Ok(Exit::Done)
}

async fn names_unknown_area(order: &BroadcastOrder, profile: &Profile) -> bool {
    let BroadcastOrder::Bearer { area: Some(area), .. } = order else { return false };
    let state = order_broadcast(profile, &BroadcastOrder::Show).await;
    state.is_ok_and(|state| !state.bearers.iter().any(|it| it.area.eq_ignore_ascii_case(area.trim())))
}

fn in_words(it: &LabBroadcast) -> String {
    let method = match it.method {
        BroadcastMethod::Off => "Broadcast is off",
        BroadcastMethod::Flute => "HTTP files go by FLUTE",
        BroadcastMethod::Mb2 => "Media-plane files go by MB2",
        BroadcastMethod::Both => "Group files go by FLUTE and MB2",
    };
    let heading = format!("{method}. Loss: {:.0}%. Listeners needed: {}.", it.loss * 100.0, it.min_listeners);
    let [unicast, broadcast, repair, saved] =
        [it.unicast_octets, it.broadcast_octets, it.repair_octets, it.saved_octets.unsigned_abs()]
            .map(DecimalBytes);
    let verb = if it.saved_octets < 0 { "Cost an extra" } else { "Saved" };
    let totals =
        format!("{verb} {saved}: {broadcast} by broadcast and {repair} of repair, in place of {unicast}.");
    [heading].into_iter().chain(it.bearers.iter().map(bearer)).chain([totals]).collect::<Vec<_>>().join("\n")
}

fn bearer(it: &LabBearer) -> String {
    let state = match it.state {
        BearerState::Unannounced => "not announced",
        BearerState::Waiting => "not started",
        BearerState::OnAir => "on the air",
        BearerState::Suspending => "suspending",
        BearerState::Lost => "lost",
    };
    let counts = format!("{} listening, {} not", it.listeners.len(), it.not_listening.len());
    let detail = it.problem.clone().or(it.address.is_some().then_some(counts)).unwrap_or_default();
    format!("  {:<9} TMGI {}  {state:<13}  {detail}", it.area, it.tmgi).trim_end().to_owned()
}
