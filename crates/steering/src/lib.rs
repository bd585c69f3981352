//! Steers a lab through the endpoint that its profiles name: its units, its faults, its keys and its bearers. This is no part
//! of MCData.

mod broadcast;
mod city;
mod faults;
mod keys;
mod units;

use mcdata_client::Profile;
use mcdata_problem::{Code, Problem};
use mcdata_transport::http::Web;
use mcdata_wire::UserId;
use serde::{Serialize, de::DeserializeOwned};

pub use self::{broadcast::*, city::*, faults::*, keys::*, units::*};

/// Has the lab that a profile names carry out an order, if there is one, and gives its simulated units.
pub async fn steer(profile: &Profile, order: Option<(UserId, Action)>) -> Result<Vec<LabUnit>, Problem> {
    ask(profile, "", &UnitOrder { from: profile.user.clone(), order }).await
}

/// Gives the faults that stand afterwards.
pub async fn order_faults(profile: &Profile, order: &FaultOrder) -> Result<Vec<StandingFault>, Problem> {
    ask(profile, "faults", order).await
}

/// The latest of a lab's decisions, each after its number.
pub async fn decisions(profile: &Profile) -> Result<Vec<(u64, String)>, Problem> {
    ask(profile, "decisions", &()).await
}

/// Gives how the lab's broadcast stands afterwards.
pub async fn order_broadcast(profile: &Profile, order: &BroadcastOrder) -> Result<LabBroadcast, Problem> {
    order.check().map_err(|sentence| Problem::new(Code::BadCommand, sentence))?;
    ask(profile, "broadcast", order).await
}

pub async fn city(profile: &Profile) -> Result<City, Problem> {
    ask(profile, "city", &()).await
}

/// Gives how the lab's keys stand afterwards.
pub async fn order_keys(profile: &Profile, order: &KeyOrder) -> Result<LabKeys, Problem> {
    ask(profile, "keys", order).await
}

fn refused(sentence: impl ToString) -> Problem {
    Problem::new(Code::LabRefused, sentence.to_string())
}

/// `path` is relative to the endpoint's own.
async fn ask<T: DeserializeOwned>(
    profile: &Profile,
    path: &str,
    order: &impl Serialize,
) -> Result<T, Problem> {
    let no_lab = || {
        Problem::new(Code::NotALab, "This profile names no lab to steer. Use one that `mcdata lab` wrote.")
    };
    let lab = profile.lab.as_ref().ok_or_else(no_lab)?;
    let question = http::Request::post(lab.url.join(path).map_err(refused)?.as_str())
        .header("Authorization", format!("Bearer {}", lab.token))
        .header("Content-Type", "application/json")
        .body(serde_json::to_vec(order).map_err(refused)?);
    let answer = Web::default().ask(question.map_err(refused)?).await;
    match answer.map(|answer| (answer.status().as_u16(), answer.into_body())) {
        Ok((200, body)) => serde_json::from_slice(&body)
            .map_err(|error| format!("The lab's answer cannot be read: {error}.")),
        Ok((422, sentence)) => Err(String::from_utf8_lossy(&sentence).into_owned()),
        Ok((status, _)) => {
            Err(format!("The lab refused with status {status}. Use a profile that this lab wrote."))
        }
        Err(error) => Err(format!("Cannot reach the lab: {error}. Check that it is running.")),
    }
    .map_err(refused)
}
