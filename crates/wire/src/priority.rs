//! The three priorities, and their Resource-Priority values.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString};
use ts_rs::TS;

/// How urgent a communication is, or the state that a group is in (6.2.8), lowest first.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    TS,
    JsonSchema,
    Display,
    EnumString,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Priority {
    #[default]
    Normal,
    ImminentPeril,
    Emergency,
}

impl Priority {
    pub const ALL: [Self; 3] = [Self::Normal, Self::ImminentPeril, Self::Emergency];

    /// The standard fixes no Resource-Priority values. These are the usual ones, in the namespace of RFC 8101.
    pub fn usual_resource_priority(self) -> &'static str {
        match self {
            Self::Normal => "mcpttp.0",
            Self::ImminentPeril => "mcpttp.10",
            Self::Emergency => "mcpttp.15",
        }
    }

    /// Reads one Resource-Priority value by the usual levels.
    pub fn from_resource_priority(value: &str) -> Self {
        let value = value.trim().to_ascii_lowercase();
        match value.split_once('.').map(|(namespace, level)| (namespace, level.parse::<u8>())) {
            Some(("mcpttp" | "mcpttq" | "mcdata", Ok(15..))) => Self::Emergency,
            Some(("mcpttp" | "mcpttq" | "mcdata", Ok(10..))) => Self::ImminentPeril,
            _ => Self::Normal,
        }
    }
}
