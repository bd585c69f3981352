//! Asks the server which files can still be fetched.

use std::{sync::Arc, time::Duration};

use mcdata_client::{Client, SendError};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Item, ItemKey};
use tokio::time::{sleep, timeout};

use crate::{desk::ledger::Ledger, problems};

const LIST_WAIT: Duration = Duration::from_secs(5);
const PAUSE_AFTER_LOST_LINK: Duration = Duration::from_millis(500);

pub(crate) fn no_list() -> Problem {
    Problem::new(Code::NoAnswer, "The server took the request, but sent no list. Try again.")
}

/// The files that the server keeps for this user. One that this desk had missed becomes an offer.
pub(crate) async fn deferred_list(ledger: &Arc<Ledger>, client: &Client) -> Result<Vec<Item>, Problem> {
    ask_for_list(ledger, client).await?.map_err(|error| problems::sending(&error, client))
}

/// The inner error is the server's answer to the request.
async fn ask_for_list(
    ledger: &Arc<Ledger>,
    client: &Client,
) -> Result<Result<Vec<Item>, SendError>, Problem> {
    let mut listed = ledger.listed.subscribe();
    if let Err(error) = client.files.ask_for_deferred_list().await {
        return Ok(Err(error));
    }
    _ = timeout(LIST_WAIT, listed.changed()).await.map_err(|_| no_list())?;
    let keys = listed.borrow().clone();
    Ok(Ok(ledger.store.read(|db| keys.into_iter().map(|key| db.item(key)).collect()).await?))
}

/// The URL of a file that was offered on the media plane. `None` is the server's word that it has not kept the file,
/// or keeps none. Silence, a busy server or a lost link is an error.
pub(crate) async fn look_for(
    ledger: &Arc<Ledger>,
    client: &Client,
    key: ItemKey,
) -> Result<Option<String>, Problem> {
    client.until_up().await;
    let mut asked = ask_for_list(ledger, client).await;
    // The link may have been lost only a moment before.
    if matches!(asked, Ok(Err(SendError::Link(_)))) {
        sleep(PAUSE_AFTER_LOST_LINK).await;
        client.until_up().await;
        asked = ask_for_list(ledger, client).await;
    }
    if let Some(url) = ledger.store.read(move |db| db.file_source(key)).await?.url {
        return Ok(Some(url));
    }
    match asked? {
        Err(SendError::Refused(refusal)) if !refusal.may_pass() => Ok(None),
        answer => answer.map(|_| None).map_err(|error| problems::sending(&error, client)),
    }
}
