//! Recalls each file whose new version has gone. That is owed from the same commit, so a restart or a lost link only puts it off.
//! It also sees that whichever version is current has all the members of its incident.

use std::{sync::Arc, time::Duration};

use chrono::Utc;
use mcdata_client::release::Cause;
use mcdata_problem::{Code, Problem};
use mcdata_store::ItemKey;
use tokio::{sync::Mutex, time::timeout};

use super::{
    incoming::record_release,
    outgoing::{Releases, is_ended, is_not_on_offer},
};

use crate::desk::incidents::catch_up;

const REASON: &str = "replaced by a new version";
const TRY_AGAIN_AFTER: Duration = Duration::from_secs(5);

pub(crate) struct Recalls {
    releases: Arc<Releases>,
    turn: Mutex<()>,
}

impl Recalls {
    pub(crate) fn new(releases: Arc<Releases>) -> Self {
        Self { releases, turn: Mutex::default() }
    }

    pub(crate) async fn run(self: Arc<Self>) {
        let Releases { ledger, client, .. } = &*self.releases;
        loop {
            client.until_up().await;
            match self.make_owed().await {
                Ok(()) => ledger.version_moved.notified().await,
                Err(_) => _ = timeout(TRY_AGAIN_AFTER, ledger.version_moved.notified()).await,
            }
        }
    }

    /// Fails only if one is still owed. One that the server refuses is told of, and left to the user.
    pub(crate) async fn make_owed(&self) -> Result<(), Problem> {
        let Releases { ledger, client, .. } = &*self.releases;
        let _turn = self.turn.lock().await;
        if !ledger.store.read(|db| db.open_incidents()).await?.is_empty() {
            let profile = client.profile();
            ledger.commit(move |db| catch_up(db, &profile, Utc::now())).await?;
        }
        let account = ledger.user().clone();
        for key in ledger.store.read(move |db| db.owed_recalls(&account)).await? {
            match self.recall(key).await {
                Ok(()) => {}
                Err(problem)
                    if problem.awaits_database || problem.code == Code::Unreachable || !client.is_up() =>
                {
                    return Err(problem);
                }
                Err(mut problem) => {
                    problem
                        .message
                        .insert_str(0, "The new version has gone, but the old one was not recalled. ");
                    ledger.complain(problem, Some(ledger.item(key).await?.id));
                }
            }
            ledger.store.write(move |db| db.settle_recall(key)).await?;
        }
        Ok(())
    }

    async fn recall(&self, key: ItemKey) -> Result<(), Problem> {
        let Releases { ledger, tasks, .. } = &*self.releases;
        if ledger.item(key).await?.state.is_in_outbox() {
            _ = tasks.cancel(key).await;
        }
        let item = ledger.item(key).await?;
        if item.sent_at.is_none() || is_ended(&item) {
            return Ok(());
        }
        match self.releases.release(key, false, Some(REASON.to_owned())).await {
            Err(problem) if is_not_on_offer(&problem) => {
                record_release(ledger, key, None, Cause { by: item.sender, reason: Some(REASON.to_owned()) })
                    .await
            }
            outcome => outcome,
        }
    }
}
