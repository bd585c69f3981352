//! The task that renews the token before it runs out, and notes why it cannot.

use std::{sync::Arc, time::Duration};

use parking_lot::Mutex;
use tokio::time::timeout;

use super::{LoginError, Tokens};
use crate::{Event, Secrets, context::Context};

const FIRST_PAUSE: Duration = Duration::from_secs(1);
/// Also how soon a token is found stale after the computer has slept, since timers stop meanwhile.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

pub(crate) struct TokenKeeper {
    context: Arc<Context>,
    pub(crate) tokens: Arc<Tokens>,
    /// Why the latest renewal failed.
    pub(crate) error: Mutex<Option<LoginError>>,
}

impl TokenKeeper {
    pub(crate) fn new(context: Arc<Context>, secrets: Secrets) -> Self {
        Self { tokens: Tokens::new(context.written.clone(), secrets), context, error: Mutex::default() }
    }

    pub(crate) async fn keep_fresh(self: Arc<Self>) {
        let mut pause = FIRST_PAUSE;
        loop {
            let retry_now = self.context.retry_now.notified();
            let wait = match self.renew(None).await {
                Ok(()) => {
                    pause = FIRST_PAUSE;
                    self.tokens.fresh_for()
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
    pub(crate) async fn replace(&self, refused: String) -> bool {
        !self.tokens.is_fixed() && self.renew(Some(refused)).await.is_ok()
    }

    async fn renew(&self, refused: Option<String>) -> Result<(), LoginError> {
        let outcome = self.tokens.renew(refused).await;
        let error = outcome.clone().err();
        if std::mem::replace(&mut *self.error.lock(), error.clone()) != error {
            self.context.tell(Event::Changed).await;
        }
        outcome
    }
}
