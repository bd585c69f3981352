//! Takes an item from the outbox to the server.

use std::{sync::Arc, time::Duration};

use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{FutureExt, StreamExt, stream};
use mcdata_client::Client;
use mcdata_problem::Problem;
use mcdata_store::{Item, ItemState, Report, Status, Via};
use mcdata_wire::UserId;
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::requests::{Attempt, hold_up, request_target};
use crate::{
    Event, Progress,
    desk::{
        emergency::runner::BoardRunner,
        ledger::{Effect, Ledger, advance},
        places::{Places, Turn},
        progress::with_progress,
    },
    protocol::Phase,
    rules::Input,
};

/// Orders go stale: one that has waited this long is sent only after asking.
pub(crate) const STALE_AFTER: TimeDelta = TimeDelta::minutes(5);
const PAUSE: Duration = Duration::from_secs(1);
const REQUESTS_AT_ONCE: usize = 32;

/// Why an attempt did not end with the item sent.
pub(crate) enum SendFailure {
    Passing(Problem),
    Final(Problem),
    Stopped,
}

impl<E: Into<Problem>> From<E> for SendFailure {
    fn from(error: E) -> Self {
        Self::Final(error.into())
    }
}

pub(crate) struct Delivery {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) board: Arc<BoardRunner>,
    pub(crate) places: Arc<Places>,
}

impl Delivery {
    /// What was written for the other mode goes only if the user says so.
    pub(crate) async fn deliver(
        &self,
        mut item: Item,
        turn: &Turn,
        stop: &CancellationToken,
    ) -> Result<(), Problem> {
        let key = item.key;
        if self.ledger.check_mode(&item).is_err() {
            return self.ledger.apply(key, Input::Hold).await.map(drop);
        } else if item.state == ItemState::Sending {
            self.ledger.apply(key, Input::Interrupted).await?;
        }
        loop {
            // A long outbox must not keep its texts in memory.
            item.text = None;
            let waiting = async {
                turn.clone().await;
                let until = |at: DateTime<Utc>| (at - Utc::now()).to_std().unwrap_or_default();
                sleep(item.holdup.and_then(|it| it.retry_at).map_or(PAUSE * item.tries, until)).await;
                let place = self.places.for_transfer(&item).await;
                self.client.until_up().await;
                place
            };
            let stale_at = item.queued_at.unwrap_or(item.at) + STALE_AFTER;
            let place = match stop.run_until_cancelled(unless_stale(stale_at, waiting)).await {
                None => return Ok(()),
                Some(None) => return self.ledger.apply(key, Input::Hold).await.map(drop),
                Some(Some(place)) => place,
            };
            let Some(begun) =
                self.ledger.apply(key, Input::Begin).await?.filter(|it| it.state == ItemState::Sending)
            else {
                return Ok(());
            };
            let input = match self.attempt(&begun, stop).boxed().await {
                Ok(()) | Err(SendFailure::Stopped) => return Ok(()),
                Err(SendFailure::Final(problem)) if problem.awaits_database => return Err(problem),
                Err(SendFailure::Final(problem)) => Input::Refused(problem),
                Err(SendFailure::Passing(problem)) => Input::FailedForNow(problem),
            };
            drop(place);
            match self.ledger.apply(key, input).await? {
                Some(next) if next.state == ItemState::Waiting => item = next,
                _ => return Ok(()),
            }
        }
    }

    async fn attempt(&self, item: &Item, stop: &CancellationToken) -> Result<(), SendFailure> {
        let key = item.key;
        let attempt = &Attempt { ledger: &self.ledger, client: &self.client, board: &self.board, item, stop };
        if item.holdup.is_some_and(|it| it.retry_at.is_some()) {
            hold_up(&self.ledger, item, None).await?;
        }
        let requests = self.ledger.store.read(move |db| db.untaken_requests(key)).await?;
        let Some(first) = requests.first() else { return Ok(self.finish(item, Vec::new()).await?) };
        let target = request_target(&self.ledger, item, first).await?;
        let prepared = match &item.file {
            Some(info) => Some(
                stop.run_until_cancelled(attempt.prepare(info, &target))
                    .await
                    .ok_or(SendFailure::Stopped)??,
            ),
            None => None,
        };
        let prepared = prepared.as_ref();
        attempt.note_protection(&target, prepared).await?;
        let count = requests.len();
        let sending = stream::iter(requests).map(|request| async move {
            attempt.send(prepared, &request).await.err().map(|failure| (request.recipient, failure))
        });
        let sending = sending.buffer_unordered(REQUESTS_AT_ONCE).collect::<Vec<_>>();
        let failures = match prepared.filter(|_| item.via() == Some(Via::Media)) {
            Some(prepared) => {
                let progress =
                    Progress::start(item.id, Some(key), Phase::Upload, prepared.file.metadata.size);
                let sending = with_progress(&self.ledger.events, progress, &prepared.meter, sending);
                stop.run_until_cancelled(sending).await.ok_or(SendFailure::Stopped)?
            }
            // A MESSAGE cannot be called back, so there is no stopping: the server may have it. An INVITE can be.
            None => sending.await,
        };
        let mut refused = Vec::new();
        for (recipient, failure) in failures.into_iter().flatten() {
            match (recipient, failure) {
                (Some(user), SendFailure::Final(problem)) if !problem.awaits_database => {
                    refused.push((user, problem))
                }
                (_, failure) => return Err(failure),
            }
        }
        if let Some((_, problem)) = refused.first().filter(|_| refused.len() == count)
            && (item.repeating || self.ledger.item(key).await?.sent_at.is_none())
        {
            return Err(SendFailure::Final(problem.clone()));
        }
        Ok(self.finish(item, refused).await?)
    }

    /// Marks the item as sent, and as failed for each chosen member whose own request was refused. A later offer
    /// that is refused leaves its recipient as they were.
    async fn finish(&self, item: &Item, refused: Vec<(UserId, Problem)>) -> Result<(), Problem> {
        // On the media plane it is the INVITE's answer that sets the state.
        let sets_state = self.client.profile().extensions
            && !item.off_network
            && item.via() != Some(Via::Media)
            && !item.repeating;
        if sets_state && let Some(group) = item.party.group() {
            self.board.turn(|turn| turn.priority_granted(group, item.priority));
        }
        let key = item.key;
        self.ledger
            .commit(move |db| {
                let item = db.item(key)?;
                let now = Utc::now();
                let problem = refused.first().map(|(_, problem)| problem.clone());
                let mut effects = advance(db, &item, Input::Taken(problem), now)?;
                for (from, _) in refused.into_iter().filter(|_| !item.repeating) {
                    db.add_report(key, &from, Report::by_desk(Status::Failed, now))?;
                    let event = Event::Report { id: item.id, from, status: Status::Failed };
                    effects.push(Effect::Changed(key, Some(event)));
                }
                Ok(effects)
            })
            .await
    }
}

/// Gives `None` if the time comes first. The wall clock has the last word, since timers stop while a
/// computer sleeps.
async fn unless_stale<T>(stale_at: DateTime<Utc>, waiting: impl Future<Output = T>) -> Option<T> {
    let left = (stale_at - Utc::now()).to_std().ok()?;
    timeout(left, waiting).await.ok().filter(|_| Utc::now() < stale_at)
}
