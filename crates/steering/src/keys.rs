//! What a tester sees of a protected lab's keys, and can do to them. The command line and scenarios spell the orders alike.

use chrono::{DateTime, Utc};
use clap::Subcommand;
use mcdata_client::keys::KeyStanding;
use mcdata_wire::{GroupId, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// A group or a user is named by its ID, or by the part of that before the `@`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema, Subcommand)]
#[serde(tag = "order", rename_all = "kebab-case")]
#[ts(optional_fields = nullable)]
pub enum KeyOrder {
    /// Change nothing
    Show,
    /// Give a group a new key (GMK)
    Change {
        group: String,
        /// It becomes active only after so long
        #[arg(long, value_name = "SECONDS")]
        after: Option<u32>,
        /// It runs out so long after that, and the group's other keys with it
        #[arg(long, value_name = "SECONDS")]
        lasting: Option<u32>,
        /// Keep it from this member until `deliver`
        #[arg(long, value_name = "USER")]
        withhold_from: Option<String>,
    },
    /// Revoke all the keys of a group, so that nothing can be sent to it until it has a new one
    Revoke { group: String },
    /// Send the keys that were withheld
    Deliver,
    /// Have the server give a user's clients a new signalling key (CSK)
    NewSignallingKey { user: String },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct LabKeys {
    pub groups: Vec<LabGroupKeys>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct LabGroupKeys {
    pub group: GroupId,
    pub name: String,
    /// Latest first.
    pub keys: Vec<LabKey>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct LabKey {
    pub id: String,
    pub state: KeyStanding,
    /// Members send under this one. Any other that is not revoked still opens what was sent under it.
    pub current: bool,
    pub active_from: DateTime<Utc>,
    pub active_until: Option<DateTime<Utc>>,
    pub withheld_from: Option<UserId>,
}
