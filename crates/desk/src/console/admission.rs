//! The limits on commands: how many run at once, and for how long a query may.

use std::{sync::Arc, time::Duration};

use futures_util::future::BoxFuture;
use mcdata_problem::{Code, Problem};
use tokio::time::timeout;

use super::Console;
use crate::{Command, Priority, Reply, busy};

pub(super) const MAX_COMMANDS: usize = 256;
const QUERY_TIME: Duration = Duration::from_secs(30);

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
    fn is_urgent(&self) -> bool {
        match self {
            Self::Session
            | Self::Reconnect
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

impl Console {
    /// An urgent command is never refused or made to wait because of others.
    pub fn execute(self: &Arc<Self>, command: Command) -> BoxFuture<'_, Result<Reply, Problem>> {
        Box::pin(async move {
            // All that a user in emergency sends is an emergency.
            let inherits = matches!(command, Command::SendText(_) | Command::SendFile(_));
            let place = self.commands.try_acquire();
            if place.is_err() && !command.is_urgent() && !(inherits && self.is_in_emergency()) {
                return Err(busy(MAX_COMMANDS, "commands at once"));
            }
            let is_query = command.is_query();
            let running = Box::pin(self.route(command));
            if is_query { timeout(QUERY_TIME, running).await.map_err(|_| too_slow())? } else { running.await }
        })
    }

    fn is_in_emergency(&self) -> bool {
        self.desk().is_ok_and(|desk| desk.emergencies().own_emergency)
    }
}

fn too_slow() -> Problem {
    let limit = QUERY_TIME.as_secs();
    Problem::new(
        Code::TooSlow,
        format!("The query was stopped at its limit of {limit} s. Narrow it, or export the history."),
    )
}
