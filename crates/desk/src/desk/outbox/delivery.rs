//! Takes an item from the outbox to the server.

use std::{sync::Arc, time::Duration};

use chrono::{DateTime, TimeDelta, Utc};
use futures_util::FutureExt;
use mcdata_client::{Client, Profile};
use mcdata_problem::Problem;
use mcdata_store::{Item, ItemKey, ItemState, OutboxRequest, Via, Writer};
use mcdata_wire::{MessageId, Priority};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::{requests::hold_up, round::Round};
use crate::{
    desk::{
        emergency::runner::BoardRunner,
        ledger::{Effect, Ledger, advance, give_up_on},
        places::{Places, Turns},
    },
    problems,
    rules::Input,
};

/// Orders go stale: one that has waited this long is sent only after asking.
pub(crate) const STALE_AFTER: TimeDelta = TimeDelta::minutes(5);
const PAUSE: Duration = Duration::from_secs(1);

/// Why an attempt did not end with the item sent.
#[derive(Clone)]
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
        turns: &Turns,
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
                turns.wait_for(&item.party).await;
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
            let input = match self.attempt(&begun, turns, stop).boxed().await {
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

    async fn attempt(&self, item: &Item, turns: &Turns, stop: &CancellationToken) -> Result<(), SendFailure> {
        let round = Round::new(self, item, turns, stop);
        if item.holdup.is_some_and(|it| it.retry_at.is_some()) {
            hold_up(&self.ledger, item, None).await?;
        }
        // An incident's newcomers can bring more requests meanwhile.
        loop {
            let (tried, answers) = round.send_untaken().await?;
            let count = answers.len();
            let mut refused = Vec::new();
            for (request, answer) in answers {
                let is_one_of_many = request.recipient.is_some() || request.route.is_some();
                match answer {
                    Ok(()) => {}
                    Err(SendFailure::Final(problem)) if is_one_of_many && !problem.awaits_database => {
                        refused.push((request, problem))
                    }
                    Err(failure) => return Err(failure),
                }
            }
            if let Some((_, problem)) = refused.first().filter(|_| refused.len() == count)
                && (item.repeating || self.ledger.item(item.key).await?.sent_at.is_none())
            {
                return Err(SendFailure::Final(problem.clone()));
            } else if self.finish(item, tried, refused).await? {
                return Ok(());
            }
        }
    }

    /// See [`end_attempt`].
    async fn finish(
        &self,
        item: &Item,
        tried: Vec<MessageId>,
        refused: Vec<(OutboxRequest, Problem)>,
    ) -> Result<bool, Problem> {
        let key = item.key;
        let profile = self.client.profile();
        // On the media plane it is the INVITE's answer that sets the state.
        if profile.extensions
            && !item.off_network
            && item.via() != Some(Via::Media)
            && !item.repeating
            && item.priority > Priority::Normal
        {
            let begun = self.ledger.store.read(move |db| db.begun_requests(key)).await?;
            for group in begun.iter().filter_map(|it| it.party(item).group()) {
                self.board.turn(|turn| turn.priority_granted(group, item.priority));
            }
        }
        self.ledger.commit_with(move |db| end_attempt(db, key, &tried, refused, &profile, Utc::now())).await
    }
}

/// Marks the item as sent, and as failed for each chosen member whose own request was refused. A later offer that is refused
/// leaves its recipient as they were. Gives false, and leaves it in the outbox, if it has more requests than were tried.
pub(crate) fn end_attempt(
    db: &Writer<'_>,
    key: ItemKey,
    tried: &[MessageId],
    refused: Vec<(OutboxRequest, Problem)>,
    profile: &Profile,
    now: DateTime<Utc>,
) -> mcdata_store::Result<(bool, Vec<Effect>)> {
    if db.untaken_requests(key)?.iter().any(|it| !tried.contains(&it.id)) {
        return tried.iter().try_for_each(|&id| db.close_request(id)).map(|()| (false, Vec::new()));
    }
    let item = db.item(key)?;
    let problem =
        problems::partly_sent(&item, profile).or(refused.first().map(|(_, problem)| problem.clone()));
    let mut effects = advance(db, &item, Input::Taken(problem), now)?;
    let chosen = refused.into_iter().filter_map(|it| it.0.recipient).filter(|_| !item.repeating);
    effects.extend(give_up_on(db, &item, chosen, now)?);
    Ok((true, effects))
}

/// Gives `None` if the time comes first. The wall clock has the last word, since timers stop while a
/// computer sleeps.
async fn unless_stale<T>(stale_at: DateTime<Utc>, waiting: impl Future<Output = T>) -> Option<T> {
    let left = (stale_at - Utc::now()).to_std().ok()?;
    timeout(left, waiting).await.ok().filter(|_| Utc::now() < stale_at)
}
