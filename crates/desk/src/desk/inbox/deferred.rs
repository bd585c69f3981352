//! Asks the server which files can still be fetched.

use std::time::Duration;

use mcdata_client::SendError;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Item, ItemKey};
use tokio::time::{sleep, timeout};

use crate::{desk::Desk, problems};

const LIST_WAIT: Duration = Duration::from_secs(5);
const PAUSE_AFTER_LOST_LINK: Duration = Duration::from_millis(500);

pub(in crate::desk) fn no_list() -> Problem {
    Problem::new(Code::NoAnswer, "The server took the request, but sent no list. Try again.")
}

impl Desk {
    /// The files that the server keeps for this user. One that this desk had missed becomes an offer.
    pub async fn deferred_list(&self) -> Result<Vec<Item>, Problem> {
        self.ask_for_list().await?.map_err(|error| problems::sending(&error, &self.0.client))
    }

    /// The inner error is the server's answer to the request.
    async fn ask_for_list(&self) -> Result<Result<Vec<Item>, SendError>, Problem> {
        let mut listed = self.0.listed.subscribe();
        if let Err(error) = self.0.client.files.ask_for_deferred_list().await {
            return Ok(Err(error));
        }
        _ = timeout(LIST_WAIT, listed.changed()).await.map_err(|_| no_list())?;
        let keys = listed.borrow().clone();
        Ok(Ok(self.0.store.read(|db| keys.into_iter().map(|key| db.item(key)).collect()).await?))
    }

    /// The URL of a file that was offered on the media plane. `None` is the server's word that it has not kept the file,
    /// or keeps none. Silence, a busy server or a lost link is an error.
    pub(in crate::desk) async fn look_for(&self, key: ItemKey) -> Result<Option<String>, Problem> {
        self.0.client.until_up().await;
        let mut asked = self.ask_for_list().await;
        // The link may have been lost only a moment before.
        if matches!(asked, Ok(Err(SendError::Link(_)))) {
            sleep(PAUSE_AFTER_LOST_LINK).await;
            self.0.client.until_up().await;
            asked = self.ask_for_list().await;
        }
        if let Some(url) = self.0.store.read(move |db| db.file_source(key)).await?.url {
            return Ok(Some(url));
        }
        match asked? {
            Err(SendError::Refused(refusal)) if !refusal.may_pass() => Ok(None),
            answer => answer.map(|_| None).map_err(|error| problems::sending(&error, &self.0.client)),
        }
    }
}
