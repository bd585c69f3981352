//! What is amiss though the link may be up, and the task that renews the token before that matters.

use std::time::Duration;

use chrono::TimeDelta;
use tokio::time::timeout;

use crate::{Client, Event, documents::Fault, login::LoginError};

/// A server's Date header is good to a second, and a slow answer adds a few.
const CLOCK_TOLERANCE: TimeDelta = TimeDelta::seconds(60);
const FIRST_PAUSE: Duration = Duration::from_secs(1);
/// Also how soon a token is found stale after the computer has slept, since timers stop meanwhile.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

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
            .collect()
    }

    pub(crate) async fn keep_token_fresh(self) {
        let mut pause = FIRST_PAUSE;
        loop {
            let retry_now = self.shared.retry_now.notified();
            let wait = match self.renew_token(None).await {
                Ok(()) => {
                    pause = FIRST_PAUSE;
                    self.shared.tokens.fresh_for()
                }
                Err(error) if error.needs_user() => LONGEST_PAUSE,
                Err(_) => {
                    pause = (pause * 2).min(LONGEST_PAUSE);
                    pause / 2
                }
            };
            _ = timeout(wait.min(LONGEST_PAUSE), retry_now).await;
        }
    }

    /// Says whether there is now another token than the one that a server has refused.
    pub(crate) async fn replace_token(&self, refused: String) -> bool {
        !self.shared.tokens.is_fixed() && self.renew_token(Some(refused)).await.is_ok()
    }

    async fn renew_token(&self, refused: Option<String>) -> Result<(), LoginError> {
        let outcome = self.shared.tokens.renew(refused).await;
        let error = outcome.clone().err();
        if std::mem::replace(&mut *self.shared.renewal_error.lock(), error.clone()) != error {
            self.tell(Event::Changed).await;
        }
        outcome
    }
}
