//! Sends all of an item's requests that the server has yet to take, so that no party waits for another.

use std::{collections::HashMap, time::Duration};

use futures_util::{FutureExt, future::join_all};
use mcdata_client::{Target, file_http::Source};
use mcdata_problem::Problem;
use mcdata_store::{Item, ItemKey, OutboxRequest, Party, Recipient, Status};
use mcdata_wire::MessageId;
use tokio::{
    sync::Semaphore,
    time::{Instant, sleep},
};
use tokio_util::sync::CancellationToken;

use super::{
    delivery::{Delivery, SendFailure},
    requests::{Attempt, Prepared, request_target, upload_group},
};
use crate::desk::{ledger::Effect, places::Turns};

const REQUESTS_AT_ONCE: usize = 32;
/// Of one file, for the groups of its audience.
const UPLOADS_AT_ONCE: usize = 4;
const TIME_TO_REPORT: Duration = Duration::from_secs(2);
const LOOK_EVERY: Duration = Duration::from_millis(50);

type Answers = Vec<(OutboxRequest, Result<(), SendFailure>)>;

pub(crate) struct Round<'a> {
    attempt: Attempt<'a>,
    turns: &'a Turns,
    requests: Semaphore,
    uploads: Semaphore,
}

impl<'a> Round<'a> {
    pub(crate) fn new(
        delivery: &'a Delivery,
        item: &'a Item,
        turns: &'a Turns,
        stop: &'a CancellationToken,
    ) -> Self {
        let Delivery { ledger, client, board, .. } = delivery;
        let attempt = Attempt { ledger, client, board, item, stop, shown: Semaphore::new(1) };
        Self {
            attempt,
            turns,
            requests: Semaphore::new(REQUESTS_AT_ONCE),
            uploads: Semaphore::new(UPLOADS_AT_ONCE),
        }
    }

    /// Gives the IDs of all that were untaken, and the answer to each that was needed. A unit that is named beside its group may
    /// not be affiliated to that. So it is spared a request of its own only if it reports on the group's at once.
    pub(crate) async fn send_untaken(&self) -> Result<(Vec<MessageId>, Answers), Problem> {
        let attempt = &self.attempt;
        let key = attempt.item.key;
        let is_several = attempt.item.party == Party::Several;
        let reading = self.attempt.ledger.store.read(move |db| {
            Ok((db.untaken_requests(key)?, if is_several { db.recipients(key)? } else { Vec::new() }))
        });
        let (requests, recipients) = reading.await?;
        let is_for = |request: &OutboxRequest, it: &Recipient| {
            request.whole_party().and_then(Party::user) == Some(&it.user)
        };
        let tried = requests.iter().map(|it| it.id).collect();
        let (mut spare, requests): (Vec<_>, _) = requests.into_iter().partition(|request| {
            request.offer == 1 && recipients.iter().any(|it| is_for(request, it) && !it.groups.is_empty())
        });
        let mut answers = self.send_all(requests).await?;
        let may_report = attempt.item.wanted.is_some() && answers.iter().any(|it| it.1.is_ok());
        let give_up_at = Instant::now() + if may_report { TIME_TO_REPORT } else { Duration::ZERO };
        while !spare.is_empty() && !attempt.stop.is_cancelled() {
            let mut silent = self.attempt.ledger.store.read(move |db| db.recipients(key)).await?;
            silent.retain(|it| matches!(it.status, Status::NoReport | Status::Failed));
            spare.retain(|request| silent.iter().any(|it| is_for(request, it)));
            if Instant::now() >= give_up_at {
                answers.extend(self.send_all(std::mem::take(&mut spare)).await?);
            } else if !spare.is_empty() {
                sleep(LOOK_EVERY).await;
            }
        }
        if is_several {
            self.note_refusals(key, &answers).await?;
        }
        Ok((tried, answers))
    }

    async fn note_refusals(&self, key: ItemKey, answers: &Answers) -> Result<(), Problem> {
        let verdict = |(request, answer): &(OutboxRequest, Result<(), SendFailure>)| match (
            request.whole_party()?,
            answer,
        ) {
            (party, Ok(())) => Some((party.clone(), None)),
            (party, Err(SendFailure::Final(problem) | SendFailure::Passing(problem))) => {
                Some((party.clone(), Some(problem.clone())))
            }
            (_, Err(SendFailure::Stopped)) => None,
        };
        let verdicts: Vec<_> = answers.iter().filter_map(verdict).collect();
        let noting = self.attempt.ledger.commit(move |db| {
            verdicts.iter().try_for_each(|(party, problem)| db.set_refusal(key, party, problem.as_ref()))?;
            Ok(vec![Effect::Changed(key, None)])
        });
        noting.await
    }

    /// The answers are in the order of the requests.
    async fn send_all(&self, requests: Vec<OutboxRequest>) -> Result<Answers, Problem> {
        let mut by_upload: HashMap<_, Vec<_>> = HashMap::new();
        for (place, request) in requests.into_iter().enumerate() {
            let target = request_target(self.attempt.ledger, self.attempt.item, &request).await?;
            by_upload
                .entry(upload_group(self.attempt.item, &request))
                .or_default()
                .push((place, request, target));
        }
        self.attempt.note_protection(by_upload.values().flatten().map(|it| &it.2).collect()).await?;
        let answers =
            join_all(by_upload.values().map(|requests| self.send_with_one_upload(requests).boxed())).await;
        let mut answers: Vec<_> =
            by_upload.into_values().flatten().zip(answers.into_iter().flatten()).collect();
        answers.sort_by_key(|((place, ..), _)| *place);
        Ok(answers.into_iter().map(|((_, request, _), answer)| (request, answer)).collect())
    }

    async fn send_with_one_upload(
        &self,
        requests: &[(usize, OutboxRequest, Target)],
    ) -> Vec<Result<(), SendFailure>> {
        let sending = async {
            let mut prepared = None;
            if let Some((info, (_, request, target))) = self.attempt.item.file.as_ref().zip(requests.first())
            {
                let preparing = async {
                    let _place = self.uploads.acquire().await;
                    self.attempt.prepare(info, upload_group(self.attempt.item, request), target).boxed().await
                };
                prepared = Some(
                    self.attempt.stop.run_until_cancelled(preparing).await.ok_or(SendFailure::Stopped)??,
                );
            }
            let prepared = prepared.as_ref();
            let sending = join_all(
                requests
                    .iter()
                    .map(|(_, request, target)| self.send_in_turn(prepared, request, target).boxed()),
            );
            match prepared.filter(|it| it.file.source == Source::Media) {
                Some(it) => self
                    .attempt
                    .stop
                    .run_until_cancelled(self.attempt.show(&it.meter, sending))
                    .await
                    .ok_or(SendFailure::Stopped),
                // A MESSAGE cannot be called back, so there is no stopping: the server may have it. An INVITE can be.
                None => Ok(sending.await),
            }
        };
        sending.await.unwrap_or_else(|failure| vec![Err(failure); requests.len()])
    }

    async fn send_in_turn(
        &self,
        prepared: Option<&Prepared>,
        request: &OutboxRequest,
        target: &Target,
    ) -> Result<(), SendFailure> {
        let party = request.party(self.attempt.item);
        let waiting = async {
            self.turns.wait_for(party).await;
            self.requests.acquire().await
        };
        let _place = self.attempt.stop.run_until_cancelled(waiting).await.ok_or(SendFailure::Stopped)?;
        let answer = self.attempt.send(prepared, request, target).await;
        if request.whole_party().is_some() && !matches!(answer, Err(SendFailure::Passing(_))) {
            self.turns.end(party);
        }
        answer
    }
}
