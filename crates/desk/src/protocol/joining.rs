//! Joining a network: the form, the checkup and the saved profiles.

use mcdata_problem::Problem;
use mcdata_wire::UserId;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// A step-by-step attempt to connect.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Checkup {
    pub network: String,
    pub running: bool,
    /// Set while it waits for the browser.
    pub sign_in_url: Option<String>,
    /// Every step, in order.
    pub steps: Vec<StepReport>,
    /// The server delivers only with this, which the profile lacks.
    pub habit: Option<ProfileHabit>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct StepReport {
    pub step: Step,
    pub state: StepState,
    /// What was found.
    pub detail: Option<String>,
    /// What is wrong, and what to try.
    pub problem: Option<Problem>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, TS, JsonSchema, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[ts(rename = "CheckStep")]
#[schemars(rename = "CheckStep")]
pub enum Step {
    Name,
    Connection,
    Certificate,
    SignIn,
    Configuration,
    /// It is listed only on a network that has a key server.
    Keys,
    Registration,
    Authorisation,
    Affiliation,
    Upload,
    Delivery,
}

/// A key of the profile's `[habits]` that a checkup tries.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ProfileHabit {
    McpttTag,
    UdpOnly,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum StepState {
    Waiting,
    Running,
    Passed,
    Warning,
    Failed,
    /// It is not needed, or an earlier step failed.
    Skipped,
}

impl Checkup {
    pub fn failure(&self) -> Option<&Problem> {
        self.steps.iter().find(|report| report.state == StepState::Failed)?.problem.as_ref()
    }
}

/// A network as typed. Only the address is needed, and an empty field is not given.
#[derive(Clone, Default, Deserialize, TS, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct JoinForm {
    pub address: String,
    pub proxy: String,
    pub ca_file: String,
    pub client_certificate: String,
    pub client_key: String,
    pub http_proxy: String,
    pub client_id: String,
    pub sip_password: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct SavedProfile {
    /// The first has none.
    pub name: Option<String>,
    pub network: String,
    pub user: Option<UserId>,
    pub current: bool,
    /// Why it cannot be read, or opened.
    pub problem: Option<Problem>,
    /// Its file has a token or a password, which a log off leaves there, since the console did not write it.
    pub keeps_secrets: bool,
}
