//! What an mcdata-info document says of alerts and priority.

use std::fmt;

use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{Priority, UserId};

/// The elements of alerts and priority. Absent, false and true are three different things.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Indicators {
    pub alert: Option<bool>,
    /// Whose alert a third party cancels.
    pub originated_by: Option<UserId>,
    pub emergency: Option<bool>,
    pub imminent_peril: Option<bool>,
    /// Marks the server's receipt for an alert or its cancellation.
    pub alert_received: bool,
    /// Marks the server's receipt for the cancellation of a group's state.
    pub emergency_received: bool,
    pub organisation: Option<String>,
    /// Set if the alert is an ad hoc one, which has elements of its own.
    pub ad_hoc: Option<AdHoc>,
}

/// An alert to whoever meets some criteria, in a group that the network makes for it (16.2A).
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct AdHoc {
    pub criteria: Option<String>,
    /// What has happened, in the caller's words.
    pub information: Option<String>,
}

impl fmt::Display for AdHoc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ad hoc")?;
        self.criteria.iter().try_for_each(|criteria| write!(f, " to {criteria}"))?;
        self.information.iter().try_for_each(|information| write!(f, ": {information}"))
    }
}

impl Indicators {
    /// Sets or cancels one state. Normal is no state, and has no indicator.
    pub fn of_state(state: Priority, is_set: bool) -> Self {
        Self {
            emergency: (state == Priority::Emergency).then_some(is_set),
            imminent_peril: (state == Priority::ImminentPeril).then_some(is_set),
            ..Self::default()
        }
    }

    /// The highest state that is set here.
    pub fn priority(&self) -> Priority {
        match (self.emergency, self.imminent_peril) {
            (Some(true), _) => Priority::Emergency,
            (_, Some(true)) => Priority::ImminentPeril,
            _ => Priority::Normal,
        }
    }

    /// Whether this state is cancelled here.
    pub fn cancels(&self, state: Priority) -> bool {
        match state {
            Priority::Emergency => self.emergency == Some(false),
            Priority::ImminentPeril => self.imminent_peril == Some(false),
            Priority::Normal => false,
        }
    }

    /// Whether these make a MESSAGE an emergency notification (6.2.1.1).
    pub fn is_notification(&self) -> bool {
        self.alert.or(self.emergency).or(self.imminent_peril).is_some()
    }
}
