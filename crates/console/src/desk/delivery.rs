//! Takes an item from the outbox to the server.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{StreamExt, stream};
use mcdata_store::{Item, ItemKey, ItemState, Problem, Report, Status, Via};
use mcdata_wire::{Priority, UserId};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::{Desk, too_late};
use crate::{Event, Phase, Progress};

/// Orders go stale: one that has waited this long is sent only after asking.
pub(super) const STALE_AFTER: TimeDelta = TimeDelta::minutes(5);
const MAX_ATTEMPTS: u32 = 4;
const PAUSE: Duration = Duration::from_secs(1);
const REQUESTS_AT_ONCE: usize = 32;

/// Why an attempt did not end with the item sent.
pub(super) enum Setback {
    /// Another attempt may succeed. It reuses the Message ID, so no recipient sees the item twice.
    Passing(Problem),
    Final(Problem),
    Stopped,
}

impl<E: Into<Problem>> From<E> for Setback {
    fn from(error: E) -> Self {
        Self::Final(error.into())
    }
}

impl Desk {
    /// Sends an item that was held, refused or cancelled.
    pub async fn retry(&self, key: ItemKey) -> Result<(), Problem> {
        let item = self.own_item(key, &[ItemState::Held, ItemState::NotSent, ItemState::Cancelled]).await?;
        let (before, off_network) = (item.state, self.is_off_network());
        // It may go the other way than it was written for, unless a part of it has gone or it would lose its priority.
        if item.sent_at.is_some() || item.priority > Priority::Normal {
            self.check_mode(&item)?;
        }
        let queue = self.0.store.write(move |db| {
            // Looked at again in the transaction, so that two clicks do not start two deliveries.
            if db.item(key)?.state == before {
                db.set_off_network(key, off_network)?;
            }
            let item = db.item(key)?;
            if item.state == before {
                db.queue_again(key, Utc::now())?;
                db.set_upload(key, None, None)?;
            }
            Ok(item)
        });
        match queue.await? {
            item if item.state == before => self.start_delivery(item),
            item => return Err(too_late(item.state)),
        }
        self.0.changes.note(key);
        Ok(())
    }

    pub(super) fn start_delivery(&self, item: Item) {
        let done = CancellationToken::new();
        let takes_turns = item.text.is_some() && item.priority == Priority::Normal;
        let previous = takes_turns.then(|| self.0.last_text.lock().replace(done.clone())).flatten();
        self.start_job(item, |desk, item, stop| async move {
            let _done = done.drop_guard();
            let delivered = desk.deliver(&item, previous.as_ref(), &stop).await;
            // A text that leaves the queue early must not let the next overtake the one before it.
            if let Some(previous) = previous.filter(|previous| !previous.is_cancelled()) {
                desk.spawn(async move {
                    let _done = _done;
                    previous.cancelled().await;
                });
            }
            delivered
        });
    }

    async fn deliver(
        &self,
        item: &Item,
        previous: Option<&CancellationToken>,
        stop: &CancellationToken,
    ) -> Result<(), Problem> {
        let key = item.key;
        let stale_at = self.0.store.read(move |db| db.queued_at(key)).await? + STALE_AFTER;
        let mut attempts = 0;
        let problem = loop {
            if attempts > 0 || item.state == ItemState::Sending {
                self.set_state(key, ItemState::Waiting, None).await?;
            }
            let retry_at = self.0.store.read(move |db| db.retry_at(key)).await?;
            let pause =
                retry_at.map_or(PAUSE * attempts, |at| (at - Utc::now()).to_std().unwrap_or_default());
            let turn = async {
                if let Some(previous) = previous {
                    previous.cancelled().await;
                }
                sleep(pause).await;
                let place = self.place_to_transfer(item).await;
                self.0.client.until_up().await;
                place
            };
            let _place = match stop.run_until_cancelled(unless_stale(stale_at, turn)).await {
                None => return Ok(()),
                Some(None) => return self.set_state(key, ItemState::Held, None).await,
                Some(Some(place)) => place,
            };
            attempts += 1;
            if retry_at.is_some() {
                self.hold_up(item, None).await?;
            }
            match self.attempt(item, stop).await {
                Ok(()) | Err(Setback::Stopped) => return Ok(()),
                Err(Setback::Passing(_)) if attempts < MAX_ATTEMPTS => {}
                Err(Setback::Passing(problem) | Setback::Final(problem)) => break problem,
            }
        };
        match item.offers {
            1 => self.set_state(key, ItemState::NotSent, Some(problem.clone())).await?,
            _ => self.give_up_offer(key, Some(problem.clone())).await?,
        }
        Err(problem)
    }

    async fn attempt(&self, item: &Item, stop: &CancellationToken) -> Result<(), Setback> {
        // The group's document may have changed while this waited, and chosen members are sent to one by one.
        if let Some((code, sentence)) =
            item.party.group().and_then(|group| self.profile().protection_of(group))
        {
            return Err(Problem::new(code, sentence).into());
        }
        let key = item.key;
        self.set_state(key, ItemState::Sending, None).await?;
        let prepared = match &item.file {
            Some(info) => {
                Some(stop.run_until_cancelled(self.prepare(item, info)).await.ok_or(Setback::Stopped)??)
            }
            None => None,
        };
        let (requests, prepared) =
            (self.0.store.read(move |db| db.untaken_requests(key)).await?, prepared.as_ref());
        let sending = stream::iter(requests).map(|request| async move {
            self.send_request(item, prepared, &request)
                .await
                .err()
                .map(|setback| (request.recipient, setback))
        });
        let sending = sending.buffer_unordered(REQUESTS_AT_ONCE).collect::<Vec<_>>();
        let setbacks = match prepared.filter(|_| item.via() == Some(Via::Media)) {
            Some(prepared) => {
                let progress =
                    Progress::start(item.id, Some(key), Phase::Upload, prepared.file.metadata.size);
                stop.run_until_cancelled(self.with_progress(progress, &prepared.meter, sending))
                    .await
                    .ok_or(Setback::Stopped)?
            }
            // A MESSAGE cannot be called back, so there is no stopping: the server may have it.
            None => sending.await,
        };
        let mut refused = Vec::new();
        for (recipient, setback) in setbacks.into_iter().flatten() {
            match (recipient, setback) {
                (Some(user), Setback::Final(problem)) => refused.push((user, problem)),
                (_, setback) => return Err(setback),
            }
        }
        if let Some((_, problem)) = refused.first()
            && self.item(key).await?.sent_at.is_none()
        {
            return Err(Setback::Final(problem.clone()));
        }
        Ok(self.finish(item, refused).await?)
    }

    /// Marks the item as sent, and as failed for each chosen member whose own request was refused.
    async fn finish(&self, item: &Item, refused: Vec<(UserId, Problem)>) -> Result<(), Problem> {
        let (key, id) = (item.key, item.id);
        let failure = Report::by_desk(Status::Failed, Utc::now());
        let refused = self.0.store.write(move |db| {
            db.set_state(key, ItemState::Sent, refused.first().map(|(_, problem)| problem))?;
            db.start_deadline(key, failure.arrived_at)?;
            refused.iter().try_for_each(|(user, _)| db.add_report(key, user, failure).map(drop))?;
            Ok(refused)
        });
        let refused = refused.await?;
        self.0.changes.note(key);
        // On the media plane it is the INVITE's answer that sets the state.
        let sets_state = self.profile().extensions
            && !item.off_network
            && item.via() != Some(Via::Media)
            && item.offers == 1;
        if sets_state && let Some(group) = item.party.group() {
            self.turn(|turn| turn.priority_granted(group, item.priority));
        }
        self.emit(Event::Sent { id });
        refused
            .into_iter()
            .for_each(|(from, _)| self.emit(Event::Report { id, from, status: Status::Failed }));
        Ok(())
    }
}

/// Gives `None` if the time comes first. The wall clock has the last word, since timers stop while a
/// computer sleeps.
async fn unless_stale<T>(stale_at: DateTime<Utc>, waiting: impl Future<Output = T>) -> Option<T> {
    let left = (stale_at - Utc::now()).to_std().ok()?;
    timeout(left, waiting).await.ok().filter(|_| Utc::now() < stale_at)
}
