//! The board, as the screens and the speaker need it.

use mcdata_store::{Alarm, AlarmKind, AlarmState, Party};
use mcdata_wire::{GroupId, Priority};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Everything that needs the dispatcher now.
#[derive(Debug, Clone, Default, PartialEq, Serialize, TS, JsonSchema)]
pub struct Emergencies {
    /// All that are not closed: unacknowledged first, then by priority, then oldest.
    pub alarms: Vec<Alarm>,
    /// Everything that the user sends is an emergency.
    pub own_emergency: bool,
    /// The link is lost, and nobody has acknowledged that.
    pub link_alarm: bool,
    pub requests: Vec<PriorityRequest>,
    /// What should be sounding.
    pub sound: Option<Sound>,
}

/// A session or a file of the user's that runs, or is to run, with a priority (MDEGC, MDIGC and MDEPC).
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct PriorityRequest {
    pub party: Party,
    pub priority: Priority,
    /// The server has agreed.
    pub granted: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Sound {
    Emergency,
    ImminentPeril,
    LostLink,
}

impl Emergencies {
    pub fn state_of(&self, group: &GroupId) -> Priority {
        let is_its_state = |alarm: &&Alarm| {
            alarm.kind == AlarmKind::Group
                && alarm.state != AlarmState::Cancelled
                && alarm.group.as_ref() == Some(group)
        };
        self.alarms.iter().find(is_its_state).map_or(Priority::Normal, |alarm| alarm.priority)
    }
}
