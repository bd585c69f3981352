//! Steers a lab through the endpoint that its profiles name. This is no part of MCData.

use mcdata_transport::http::Web;
use mcdata_wire::{GroupId, Priority, UserId};
use oauth2::http;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use ts_rs::TS;
use url::Url;

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Endpoint {
    pub url: Url,
    pub token: String,
}

/// What a simulated unit is made to do.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(tag = "action", rename_all = "kebab-case")]
pub enum Action {
    RaiseAlert {
        group: GroupId,
    },
    /// The lab makes a group for it, of its dispatchers.
    RaiseAdHocAlert {
        information: Option<String>,
    },
    CancelAlert {
        group: GroupId,
    },
    /// With no group, it goes to whoever steers.
    SendText {
        group: Option<GroupId>,
        text: String,
        priority: Priority,
    },
    SendPhoto {
        group: GroupId,
        priority: Priority,
    },
    /// Off-network, by a unit that is `nearby`. With no text it is a photo, and with no group it goes to whoever steers.
    SendDirect {
        group: Option<GroupId>,
        text: Option<String>,
    },
    SendStatus {
        group: GroupId,
        status: u16,
    },
    SendPosition {
        group: GroupId,
    },
    /// A file that takes a while to send. The unit asks for more time if it is warned of release.
    SendRecording {
        group: GroupId,
        via: LabPath,
    },
    /// With no group, it is with whoever steers.
    StartSession {
        group: Option<GroupId>,
    },
    /// Sets how the server answers this user's requests, or with none ends the congestion. Works on a real user too.
    Congest {
        answer: Option<Congestion>,
    },
    /// Has the server release this user's running files, for lack of capacity. Works on a real user too.
    Release {
        warn: bool,
    },
    GoOffline,
    ComeOnline,
    /// Works on a real user too.
    DropLink,
    /// Ends a real user's browser sign-ins: neither their tokens nor a refresh will be taken.
    RevokeSignIn,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LabPath {
    Http,
    Media,
}

/// What a congested server does with a request that has no priority.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub enum Congestion {
    Reject,
    #[default]
    Queue,
    /// It withholds the permission to transmit.
    Withhold,
}

/// The body of a request. With no order, it only asks for the units.
#[derive(Debug, Serialize, Deserialize)]
pub struct Request {
    pub from: UserId,
    pub order: Option<(UserId, Action)>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct LabUnit {
    pub id: UserId,
    pub groups: Vec<GroupId>,
    pub online: bool,
    /// It can be reached off-network too.
    #[serde(default)]
    pub nearby: bool,
    /// The groups on which its alert stands.
    pub alerts: Vec<GroupId>,
}

impl Endpoint {
    /// Gives the simulated units as they are afterwards, or a sentence that says why not.
    pub async fn send(&self, request: &Request) -> Result<Vec<LabUnit>, String> {
        self.ask(self.url.as_str(), request).await
    }

    /// Asks at an address beside the endpoint's own.
    pub(crate) async fn ask_at<T: DeserializeOwned>(
        &self,
        path: &str,
        request: &impl Serialize,
    ) -> Result<T, String> {
        self.ask(self.url.join(path).map_err(|error| error.to_string())?.as_str(), request).await
    }

    async fn ask<T: DeserializeOwned>(&self, url: &str, request: &impl Serialize) -> Result<T, String> {
        let json = serde_json::to_vec(request).map_err(|error| error.to_string())?;
        let question = http::Request::post(url)
            .header("Authorization", format!("Bearer {}", self.token))
            .header("Content-Type", "application/json");
        let answer = Web::default().ask(question.body(json).map_err(|error| error.to_string())?).await;
        match answer.map(|answer| (answer.status().as_u16(), answer.into_body())) {
            Ok((200, body)) => serde_json::from_slice(&body)
                .map_err(|error| format!("The lab's answer cannot be read: {error}.")),
            Ok((422, sentence)) => Err(String::from_utf8_lossy(&sentence).into_owned()),
            Ok((status, _)) => {
                Err(format!("The lab refused with status {status}. Use a profile that this lab wrote."))
            }
            Err(error) => Err(format!("Cannot reach the lab: {error}. Check that it is running.")),
        }
    }
}
