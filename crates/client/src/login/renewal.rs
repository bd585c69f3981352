//! The task that renews the token before it runs out, and notes why it cannot.

use std::time::Duration;

use tokio::time::timeout;

use super::LoginError;
use crate::{Client, Event};

const FIRST_PAUSE: Duration = Duration::from_secs(1);
/// Also how soon a token is found stale after the computer has slept, since timers stop meanwhile.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

impl Client {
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
