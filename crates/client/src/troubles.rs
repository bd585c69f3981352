//! What is amiss though the link may be up.

use chrono::TimeDelta;

use crate::{Client, documents::Fault, login::LoginError};

/// A server's Date header is good to a second, and a slow answer adds a few.
const CLOCK_TOLERANCE: TimeDelta = TimeDelta::seconds(60);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Trouble {
    /// The token cannot be renewed. The link lasts for as long as the server takes the old one.
    Renewal(LoginError),
    Document(Fault),
    /// By how much this computer's clock is ahead of the network's.
    Clock(TimeDelta),
    NoKeyring,
    /// With the system's reason. Unicast is used instead.
    NoMulticast(String),
    /// More has arrived of late than the owner could store, and some was refused.
    Overrun,
}

impl Client {
    pub fn troubles(&self) -> Vec<Trouble> {
        let round = self.shared.round.lock();
        let clock = round.clock_error.filter(|error| error.abs() > CLOCK_TOLERANCE);
        (self.shared.renewal_error.lock().clone().filter(|_| self.is_up()).map(Trouble::Renewal).into_iter())
            .chain(round.faults.iter().cloned().map(Trouble::Document))
            .chain(clock.map(Trouble::Clock))
            .chain(self.shared.reception.fault.lock().clone().map(Trouble::NoMulticast))
            .chain(self.shared.secrets.are_in_memory().then_some(Trouble::NoKeyring))
            .chain(self.shared.lanes.is_overrun().then_some(Trouble::Overrun))
            .collect()
    }
}
