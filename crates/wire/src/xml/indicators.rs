//! What an mcdata-info document says of alerts and priority.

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
