//! The limits on commands: how many run at once, and for how long a query may.

use std::time::Duration;

use mcdata_problem::{Code, Problem};

use crate::{Command, Priority};

pub(super) const MAX_COMMANDS: usize = 256;
pub(super) const QUERY_TIME: Duration = Duration::from_secs(30);

impl Command {
    /// Whether it only reads the history, and so may be dropped at any moment.
    pub fn is_query(&self) -> bool {
        matches!(
            self,
            Self::Parties
                | Self::Conversations { .. }
                | Self::Items { .. }
                | Self::Item { .. }
                | Self::History { .. }
                | Self::Recipients { .. }
                | Self::Reports { .. }
                | Self::ReleaseLog { .. }
                | Self::Find(_)
                | Self::Spread { .. }
                | Self::UnitRecord { .. }
                | Self::Overview { .. }
                | Self::Episodes(_)
                | Self::Names { .. }
                | Self::EmergencyLog { .. }
                | Self::Units
                | Self::Draft { .. }
        )
    }

    /// Whether hearing, answering or making a call for help may depend on it.
    pub(super) fn is_urgent(&self) -> bool {
        match self {
            Self::Session
            | Self::Reconnect
            | Self::FileRoute(_)
            | Self::Emergencies
            | Self::RaiseAlert { .. }
            | Self::Acknowledge { .. }
            | Self::AcknowledgeLink
            | Self::CancelAlarm { .. }
            | Self::CloseAlarm { .. }
            | Self::EndOwnEmergency => true,
            Self::SendText(order) => order.priority > Priority::Normal,
            Self::SendFile(order) => order.priority > Priority::Normal,
            Self::StartSession { priority, .. }
            | Self::SetSessionPriority { priority, .. }
            | Self::SetTransferPriority { priority, .. } => *priority > Priority::Normal,
            _ => false,
        }
    }
}

pub(super) fn too_slow() -> Problem {
    let limit = QUERY_TIME.as_secs();
    let sentence =
        format!("The query was stopped at its limit of {limit} s. Narrow it, or export the history.");
    Problem::new(Code::TooSlow, sentence)
}
