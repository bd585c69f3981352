use mcdata_client::{
    Profile,
    steering::{Action, LabUnit, Request},
};
use mcdata_store::Problem;
use mcdata_wire::UserId;

/// Has the lab that a profile names carry out an order, if there is one, and gives its simulated units.
pub async fn steer(profile: &Profile, order: Option<(UserId, Action)>) -> Result<Vec<LabUnit>, Problem> {
    let no_lab =
        || Problem::new("not-a-lab", "This profile names no lab to steer. Use one that `mcdata lab` wrote.");
    let request = Request { from: profile.user.clone(), order };
    profile
        .lab
        .as_ref()
        .ok_or_else(no_lab)?
        .send(&request)
        .await
        .map_err(|sentence| Problem::new("lab-refused", sentence))
}
