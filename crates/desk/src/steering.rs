//! Gives orders to the lab that a profile names.

use mcdata_client::{
    Profile,
    faults::{FaultOrder, StandingFault},
    lab_broadcast::{BroadcastOrder, LabBroadcast},
    steering::{Action, Endpoint, LabUnit, Request},
};
use mcdata_store::Problem;
use mcdata_wire::UserId;

fn lab_of(profile: &Profile) -> Result<&Endpoint, Problem> {
    let no_lab =
        || Problem::new("not-a-lab", "This profile names no lab to steer. Use one that `mcdata lab` wrote.");
    profile.lab.as_ref().ok_or_else(no_lab)
}

fn refused(sentence: String) -> Problem {
    Problem::new("lab-refused", sentence)
}

/// Has the lab that a profile names carry out an order, if there is one, and gives its simulated units.
pub async fn steer(profile: &Profile, order: Option<(UserId, Action)>) -> Result<Vec<LabUnit>, Problem> {
    lab_of(profile)?.send(&Request { from: profile.user.clone(), order }).await.map_err(refused)
}

/// Gives the faults that stand afterwards.
pub async fn order_faults(profile: &Profile, order: &FaultOrder) -> Result<Vec<StandingFault>, Problem> {
    lab_of(profile)?.order_faults(order).await.map_err(refused)
}

/// Gives how the lab's broadcast stands afterwards.
pub async fn order_broadcast(profile: &Profile, order: &BroadcastOrder) -> Result<LabBroadcast, Problem> {
    order.check().map_err(|sentence| Problem::new("bad-command", sentence))?;
    lab_of(profile)?.order_broadcast(order).await.map_err(refused)
}
