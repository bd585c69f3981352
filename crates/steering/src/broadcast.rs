//! What a tester sees of a lab's bearers, and can do to them. The command line and scenarios spell the orders alike.

use clap::{Subcommand, ValueEnum};
use mcdata_wire::{GroupId, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Which group files are broadcast.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum BroadcastMethod {
    /// None
    Off,
    /// Those sent by HTTP
    Flute,
    /// Those sent over the media plane
    Mb2,
    /// All of them
    Both,
}

/// When a bearer goes on the air.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum BearerStart {
    #[default]
    PreEstablished,
    /// Once enough units report that they cannot find it.
    NotFound,
    /// Once enough units in its area are signed in.
    Located,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum BearerChange {
    /// The radio loses it, and the server learns so only from the listeners
    Lose,
    /// The radio says that it is about to suspend it
    Suspend,
    /// The radio has it again
    Restore,
    /// It gets new addresses, and its announcement is updated
    Move,
    /// Its announcement is cancelled
    Cancel,
    /// It is announced, and goes on the air
    Announce,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS, JsonSchema, Subcommand)]
#[serde(tag = "order", rename_all = "kebab-case")]
pub enum BroadcastOrder {
    /// Change nothing
    Show,
    /// Choose which group files are broadcast
    Method { method: BroadcastMethod },
    /// Set the share of a file's packets that each receiver misses, from 0 to 1
    Loss { loss: f32 },
    /// Have something happen to the bearers
    Bearer {
        change: BearerChange,
        /// Only to the one in this area, such as SAI-101
        #[arg(long)]
        #[ts(optional = nullable)]
        area: Option<String>,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
pub struct LabBroadcast {
    pub method: BroadcastMethod,
    pub loss: f32,
    /// A file goes on a bearer if so many of its recipients listen to that.
    pub min_listeners: usize,
    pub bearers: Vec<LabBearer>,
    /// What unicast would have taken for the recipients who were served by broadcast.
    pub unicast_octets: u64,
    /// All that went on the bearers for files, headers and error correction included.
    pub broadcast_octets: u64,
    pub repair_octets: u64,
    /// The first, less the other two. With few listeners or much loss it is negative.
    pub saved_octets: i64,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct LabBearer {
    pub area: String,
    pub tmgi: String,
    /// Of the separate bearer for control messages, if there is one.
    pub control_tmgi: Option<String>,
    pub start: BearerStart,
    pub state: BearerState,
    /// The multicast group and port that stand in for it.
    pub address: Option<String>,
    pub listeners: Vec<UserId>,
    /// Those to whom it is announced, and who are served by unicast.
    pub not_listening: Vec<UserId>,
    /// Those whose files it has carried.
    pub groups: Vec<GroupId>,
    /// The files that are on it now.
    pub transmissions: usize,
    /// Why it could not be set up.
    pub problem: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum BearerState {
    Unannounced,
    /// Announced, but not started.
    Waiting,
    OnAir,
    Suspending,
    Lost,
}

impl BroadcastOrder {
    /// The error is a sentence for the tester.
    pub fn check(&self) -> Result<(), String> {
        match self {
            Self::Loss { loss } if !(0.0..=1.0).contains(loss) => {
                Err("The loss is a share from 0 to 1, such as 0.3 for 30%.".to_owned())
            }
            _ => Ok(()),
        }
    }
}
