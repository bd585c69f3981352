//! Asks the server which files can still be fetched.

use std::time::Duration;

use mcdata_store::{Item, ItemKey, Problem};
use tokio::time::timeout;

use super::Desk;
use crate::problems;

const LIST_WAIT: Duration = Duration::from_secs(5);

impl Desk {
    /// The files that the server keeps for this user. One that this desk had missed becomes an offer.
    pub async fn deferred_list(&self) -> Result<Vec<Item>, Problem> {
        let mut listed = self.0.listed.subscribe();
        self.0
            .client
            .ask_for_deferred_list()
            .await
            .map_err(|error| problems::sending(&error, &self.0.client))?;
        let silence =
            |_| Problem::new("no-answer", "The server took the request, but sent no list. Try again.");
        _ = timeout(LIST_WAIT, listed.changed()).await.map_err(silence)?;
        let keys = listed.borrow().clone();
        Ok(self.0.store.read(|db| keys.into_iter().map(|key| db.item(key)).collect()).await?)
    }

    /// The URL of a file that was offered on the media plane, if the server has kept it.
    pub(super) async fn look_for(&self, key: ItemKey) -> Result<Option<String>, Problem> {
        self.0.client.until_up().await;
        if let Err(problem) = self.deferred_list().await {
            tracing::debug!("there is no deferred list: {problem}");
        }
        Ok(self.0.store.read(move |db| db.file_source(key)).await?.url)
    }
}
