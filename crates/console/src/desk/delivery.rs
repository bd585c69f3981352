//! Takes an item from the outbox to the server.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{StreamExt, stream};
use mcdata_client::{Heading, Marks, Meter, SendError, Target, TransferError, file_http::File};
use mcdata_store::{
    FileInfo, Item, ItemKey, ItemState, OutboxRequest, Party, Problem, Report, Status, Wanted,
};
use mcdata_wire::{
    FileHash, Metadata, Priority, UserId,
    binary::{DispositionRequest, Elements, Payload},
};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::{Desk, orders::target_of, too_late};
use crate::{Event, Phase, Progress, problems};

/// Orders go stale: one that has waited this long is sent only after asking.
const STALE_AFTER: TimeDelta = TimeDelta::minutes(5);
const MAX_ATTEMPTS: u32 = 4;
const PAUSE: Duration = Duration::from_secs(1);
const REQUESTS_AT_ONCE: usize = 32;
const FILE_MISSING: u16 = 212;

/// Why an attempt did not end with the item sent.
enum Setback {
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
        let before =
            self.own_item(key, &[ItemState::Held, ItemState::NotSent, ItemState::Cancelled]).await?.state;
        let queue = self.0.store.write(move |db| {
            // Looked at again in the transaction, so that two clicks do not start two deliveries.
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
            let turn = async {
                if let Some(previous) = previous {
                    previous.cancelled().await;
                }
                sleep(PAUSE * attempts).await;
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
            match self.attempt(item, stop).await {
                Ok(()) | Err(Setback::Stopped) => return Ok(()),
                Err(Setback::Passing(_)) if attempts < MAX_ATTEMPTS => {}
                Err(Setback::Passing(problem) | Setback::Final(problem)) => break problem,
            }
        };
        self.set_state(key, ItemState::NotSent, Some(problem.clone())).await?;
        Err(problem)
    }

    async fn attempt(&self, item: &Item, stop: &CancellationToken) -> Result<(), Setback> {
        let key = item.key;
        self.set_state(key, ItemState::Sending, None).await?;
        let file = match &item.file {
            Some(info) => {
                Some(stop.run_until_cancelled(self.upload(item, info)).await.ok_or(Setback::Stopped)??)
            }
            None => None,
        };
        // From here on there is no stopping: the server may have the request.
        let requests = self.0.store.read(move |db| db.untaken_requests(key)).await?;
        let sending = stream::iter(requests).map(|request| self.send_request(item, file.as_ref(), request));
        let mut refused = Vec::new();
        for (recipient, setback) in
            sending.buffered(REQUESTS_AT_ONCE).collect::<Vec<_>>().await.into_iter().flatten()
        {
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

    /// Uploads the file unless an earlier attempt did, and gives what the offer is to say.
    async fn upload(&self, item: &Item, info: &FileInfo) -> Result<File, Setback> {
        let key = item.key;
        let (source, current) =
            self.0.store.read(move |db| Ok((db.file_source(key)?, db.item(key)?.file))).await?;
        let (url, available_until) = match source.url {
            Some(url) => (url, current.and_then(|file| file.available_until)),
            None => {
                let (meter, path) = (Meter::default(), info.path.clone().unwrap_or_default());
                let uploading = self.0.client.upload(item.party.group(), &path, &meter);
                let progress = Progress::start(item.id, Some(key), Phase::Upload, info.size);
                let url =
                    self.with_progress(progress, &meter, uploading).await.map_err(|error| match error {
                        TransferError::Interrupted(_) => Setback::Passing(problems::uploading(&error)),
                        _ => Setback::Final(problems::uploading(&error)),
                    })?;
                // Rounded up to the whole second that the offer can state.
                let until =
                    |seconds| DateTime::from_timestamp(Utc::now().timestamp() + 1 + i64::from(seconds), 0);
                let (until, kept_url) = (source.available_for.and_then(until), url.clone());
                self.0.store.write(move |db| db.set_upload(key, Some(&kept_url), until)).await?;
                (url, until)
            }
        };
        let metadata = Metadata {
            name: Some(info.name.clone()),
            size: info.size,
            media_type: info.media_type.clone(),
            hash: info.hash.as_deref().and_then(FileHash::parse),
            available_until,
            description: None,
        };
        Ok(File { url, metadata, mandatory: info.mandatory, report_completion: item.wanted.is_some() })
    }

    /// Gives the request's setback, if it has one, with the chosen member whom it concerns.
    async fn send_request(
        &self,
        item: &Item,
        file: Option<&File>,
        request: OutboxRequest,
    ) -> Option<(Option<UserId>, Setback)> {
        let (key, id) = (item.key, request.id);
        let sending = async {
            let target = self.target(item, &request).await?;
            let reply_to = item.reply_to.as_ref().map(|quote| quote.id);
            let heading = Heading {
                id,
                conversation: item.conversation,
                reply_to,
                time: item.at,
                marks: Marks { priority: item.priority, alias: item.alias.clone() },
            };
            let sent = match file {
                Some(file) => self.0.client.offer(&target, &heading, file).await,
                None => {
                    let payload = item.status.map_or_else(
                        || Payload::text(item.text.as_deref().unwrap_or_default()),
                        Payload::status,
                    );
                    let elements =
                        Elements { disposition_request: requested(item.wanted), ..Elements::default() };
                    self.0.client.send_short_data(&target, &heading, payload, elements).await
                }
            };
            let Err(error) = sent else {
                return Ok(self.0.store.write(move |db| db.mark_taken(id, Utc::now())).await?);
            };
            let problem = problems::sending_as(
                item.alias.as_ref().filter(|alias| !self.0.client.has_alias(alias)),
                &error,
                self.profile(),
            );
            Err(match error {
                SendError::Link(_) => Setback::Passing(problem),
                SendError::Refused(refusal) if refusal.is_unbound() => Setback::Passing(problem),
                SendError::Refused(refusal) if refusal.warning_code() == Some(FILE_MISSING) => {
                    self.0.store.write(move |db| db.set_upload(key, None, None)).await?;
                    Setback::Passing(problem)
                }
                SendError::Refused(_) | SendError::Invalid(_) => Setback::Final(problem),
            })
        };
        let setback = sending.await.err()?;
        Some((request.recipient, setback))
    }

    async fn target(&self, item: &Item, request: &OutboxRequest) -> Result<Target, Problem> {
        Ok(match (&request.recipient, &item.party) {
            (Some(user), _) => Target::User(user.clone()),
            (None, Party::Group(group)) if item.chosen => {
                let expected =
                    self.recipients(item.key).await?.into_iter().filter(|recipient| recipient.expected);
                Target::Members(group.clone(), expected.map(|recipient| recipient.user).collect())
            }
            (None, party) => target_of(party)?,
        })
    }

    /// Marks the item as sent, and as failed for each chosen member whose own request was refused.
    async fn finish(&self, item: &Item, refused: Vec<(UserId, Problem)>) -> Result<(), Problem> {
        let (key, id) = (item.key, item.id);
        let failure =
            Report { status: Status::Failed, arrived_at: Utc::now(), stated_at: None, aggregated: false };
        let refused = self.0.store.write(move |db| {
            db.set_state(key, ItemState::Sent, refused.first().map(|(_, problem)| problem))?;
            refused.iter().try_for_each(|(user, _)| db.add_report(key, user, failure).map(drop))?;
            Ok(refused)
        });
        let refused = refused.await?;
        self.0.changes.note(key);
        if let Some(group) = item.party.group().filter(|_| self.profile().extensions) {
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

pub(super) fn requested(wanted: Option<Wanted>) -> Option<DispositionRequest> {
    match wanted? {
        Wanted::Delivery => Some(DispositionRequest::Delivery),
        Wanted::Read => Some(DispositionRequest::Read),
        Wanted::Both => Some(DispositionRequest::DeliveryAndRead),
        Wanted::Download => None,
    }
}
