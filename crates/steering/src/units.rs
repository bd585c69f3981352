//! What a simulated unit can be made to do.

use mcdata_wire::{GroupId, Priority, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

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
pub struct UnitOrder {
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
