//! What a simulated unit can be made to do.

use clap::{
    ArgAction::SetTrue,
    Args, Subcommand, ValueEnum,
    builder::{BoolValueParser, PossibleValuesParser, TypedValueParser},
};
use mcdata_wire::{GroupId, Priority, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// What a simulated unit is made to do. With no group, a text or a session is for whoever steers.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS, JsonSchema, Subcommand)]
#[serde(tag = "action", rename_all = "kebab-case")]
pub enum Action {
    /// Press the emergency button
    RaiseAlert {
        #[arg(long)]
        group: GroupId,
    },
    /// Alert the dispatchers, in a group that the lab makes for it
    RaiseAdHocAlert {
        /// What has happened
        information: Option<String>,
    },
    /// Cancel its own alert
    CancelAlert {
        #[arg(long)]
        group: GroupId,
    },
    /// Press the emergency button off-network. The unit must be `nearby`
    RaiseDirectAlert {
        #[arg(long)]
        group: GroupId,
    },
    /// Cancel that alert
    CancelDirectAlert {
        #[arg(long)]
        group: GroupId,
    },
    /// Send a text to you and two others of its first group, in a group that the lab makes for it
    SendAdHoc { text: String },
    /// Go to a place, and stay there
    #[command(allow_negative_numbers = true)]
    MoveTo { latitude: f64, longitude: f64 },
    /// Send a text to a group, or to you
    SendText {
        #[arg(long)]
        group: Option<GroupId>,
        text: String,
        #[command(flatten)]
        #[ts(as = "Priority")]
        #[schemars(with = "Priority")]
        priority: Urgency,
    },
    /// Answer the latest text that it has had from a dispatcher
    Reply { text: String },
    /// Send a simulated photo
    SendPhoto {
        #[arg(long)]
        group: GroupId,
        #[command(flatten)]
        #[ts(as = "Priority")]
        #[schemars(with = "Priority")]
        priority: Urgency,
    },
    /// Send a text off-network, or with none a photo, to a group or to you. The unit must be `nearby`
    SendDirect {
        #[arg(long)]
        group: Option<GroupId>,
        text: Option<String>,
    },
    /// Send an enhanced status, by its number
    SendStatus {
        #[arg(long)]
        group: GroupId,
        status: u16,
    },
    /// Send its position
    SendPosition {
        #[arg(long)]
        group: GroupId,
    },
    /// Send a simulated recording, and ask for more time if warned of its release
    SendRecording {
        #[arg(long)]
        group: GroupId,
        /// Send it over the media plane, which takes 40 seconds, rather than by HTTP
        #[arg(long = "media", action = SetTrue, value_parser = BoolValueParser::new().map(|it| if it { LabPath::Media } else { LabPath::Http }))]
        via: LabPath,
    },
    /// Open a live session with a group, or with you
    StartSession {
        #[arg(long)]
        group: Option<GroupId>,
    },
    /// Have the server treat its requests as under congestion, or end that. This works on a real user too
    Congest {
        #[arg(value_parser = PossibleValuesParser::new(["reject", "queue", "withhold", "off"]).map(|it| Congestion::from_str(&it, false).ok()))]
        #[ts(as = "Option<Congestion>")]
        answer: UnlessOff,
    },
    /// Have the server release its running files, for lack of capacity. This works on a real user too
    Release {
        /// Warn it first
        #[arg(long)]
        warn: bool,
    },
    /// Sign out
    GoOffline,
    /// Sign in
    ComeOnline,
    /// Have the server cut the connection. This works on a real user too
    DropLink,
    /// End a real user's browser sign-in, as an administrator would
    RevokeSignIn,
}

/// Under another name, or clap would make the word optional.
type UnlessOff = Option<Congestion>;

/// A priority, as it is typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Args)]
#[serde(from = "Priority", into = "Priority")]
#[group(multiple = false)]
pub struct Urgency {
    /// Send it as an emergency
    #[arg(long)]
    emergency: bool,
    /// Send it to a group as imminent peril
    #[arg(long)]
    imminent_peril: bool,
}

impl From<Urgency> for Priority {
    fn from(it: Urgency) -> Self {
        match it {
            Urgency { emergency: true, .. } => Self::Emergency,
            Urgency { imminent_peril: true, .. } => Self::ImminentPeril,
            _ => Self::Normal,
        }
    }
}

impl From<Priority> for Urgency {
    fn from(it: Priority) -> Self {
        Self { emergency: it == Priority::Emergency, imminent_peril: it == Priority::ImminentPeril }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LabPath {
    Http,
    Media,
}

/// What a congested server does with a request that has no priority.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, ValueEnum)]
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
