//! The requests that carry an item from the outbox, and what the server's answers mean.

use std::{sync::Arc, time::Duration};

use chrono::{DateTime, Utc};
use futures_util::TryFutureExt;
use mcdata_client::{
    Client, FileSeal, MessageHeader, Meter, PriorityAndAlias, SendError, Taken, Target, TransferError,
    file_http::{File, Source},
};
use mcdata_problem::Problem;
use mcdata_store::{
    FileInfo, Holdup, HoldupKind, Item, OutboxRequest, Party, Protection, Upload, Via, Wanted,
};
use mcdata_wire::{
    FileHash, Metadata, Priority,
    binary::{DispositionRequest, Elements, Payload},
    protection::KeyId,
};
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

use super::media::send_by_media;
use crate::{
    Event, Progress,
    desk::{
        connection::{aliases::vacant, off_network::share},
        emergency::runner::BoardRunner,
        ledger::{Effect, Ledger},
        outbox::{
            delivery::{STALE_AFTER, SendFailure},
            orders::target_of,
        },
        progress::with_progress,
        release::incoming::record_release,
    },
    problems,
    protocol::Phase,
};

const NOBODY_AFFILIATED: u16 = 198;
const NO_HOLDER: u16 = 145;
const AD_HOC_UNKNOWN: u16 = 240;
pub(crate) const FILE_MISSING: u16 = 212;

/// What the requests that offer one upload share.
pub(crate) struct Prepared {
    pub(crate) file: File,
    pub(crate) seal: FileSeal,
    requested_priority: Option<u8>,
    /// Follows the file on the media plane.
    pub(crate) meter: Meter,
}

/// One try at sending an item.
pub(crate) struct Attempt<'a> {
    pub(crate) ledger: &'a Arc<Ledger>,
    pub(crate) client: &'a Client,
    pub(crate) board: &'a Arc<BoardRunner>,
    pub(crate) item: &'a Item,
    pub(crate) stop: &'a CancellationToken,
    /// An item shows the progress of one transfer at a time.
    pub(crate) shown: Semaphore,
}

/// The group of an audience whose own upload a request offers. All other requests share one.
pub(crate) fn upload_group(item: &Item, request: &OutboxRequest) -> Option<Party> {
    Some(request.party(item)).filter(|it| item.party == Party::Several && it.group().is_some()).cloned()
}

impl Attempt<'_> {
    pub(crate) async fn show<T>(&self, meter: &Meter, transfer: impl Future<Output = T>) -> T {
        let Ok(_shown) = self.shown.try_acquire() else { return transfer.await };
        let size = self.item.file.as_ref().and_then(|it| it.size);
        let progress = Progress::start(self.item.id, Some(self.item.key), Phase::Upload, size);
        with_progress(&self.ledger.events, progress, meter, transfer).await
    }

    /// Uploads the file if it goes by HTTP and no earlier attempt did under the same key, and gives what the offer is to say.
    pub(crate) async fn prepare(
        &self,
        info: &FileInfo,
        group: Option<Party>,
        target: &Target,
    ) -> Result<Prepared, SendFailure> {
        let Self { item, client, .. } = *self;
        let key = item.key;
        let path = info.path.clone().unwrap_or_default();
        let whose = group.clone();
        let reading = self.ledger.store.read(move |db| {
            Ok((db.file_source(key)?, db.upload(key, whose.as_ref())?, db.bare_item(key)?.file))
        });
        let (terms, kept, current) = reading.await?;
        let unreadable = |error| problems::uploading(&error);
        let sealing =
            client.file_protection.seal_again(target, (item.id, item.at), kept.key_id.map(KeyId), &path);
        let mut seal = sealing.await.map_err(unreadable)?;
        let key_id = seal.key_id().map(|it| it.0);
        let url = kept.url.filter(|_| kept.key_id == key_id);
        if info.via != Via::Http {
            client.file_protection.measure(&mut seal, &path).await.map_err(unreadable)?;
        }
        let source = match (info.via, url.clone()) {
            (Via::Media, _) => Source::Media,
            (Via::Signalling, _) => Source::Inline(
                tokio::fs::read(&path).await.map_err(|error| problems::uploading(&error.into()))?,
            ),
            (Via::Direct, _) => Source::Direct,
            (_, Some(url)) => {
                seal.hash = kept.sealed_hash.as_deref().and_then(FileHash::parse);
                Source::Url(url)
            }
            (_, None) => {
                let meter = Meter::default();
                match self.show(&meter, client.files.upload(&mut seal, &path, &meter)).await {
                    Ok(url) => Source::Url(url),
                    Err(error) => return Err(self.upload_failure(&error).await?),
                }
            }
        };
        let mut available_until = current.and_then(|file| file.available_until);
        if url.is_none() {
            // Rounded up to the whole second that the offer can state.
            let until =
                |seconds| DateTime::from_timestamp(Utc::now().timestamp() + 1 + i64::from(seconds), 0);
            available_until = terms.available_for.and_then(until);
            let url = if let Source::Url(url) = &source { Some(url.clone()) } else { None };
            let upload = Upload { url, key_id, sealed_hash: seal.hash.map(|it| it.to_string()) };
            self.ledger
                .store
                .write(move |db| db.set_upload(key, group.as_ref(), &upload, available_until))
                .await?;
        }
        let metadata = Metadata {
            name: Some(info.name.clone()),
            size: info.size,
            media_type: info.media_type.clone(),
            hash: info.hash.as_deref().and_then(FileHash::parse),
            available_until,
            description: None,
        };
        let file =
            File { source, metadata, mandatory: info.mandatory, report_completion: item.wanted.is_some() };
        Ok(Prepared { file, seal, requested_priority: terms.requested_priority, meter: Meter::default() })
    }

    /// Before anything leaves. What has once gone in clear never counts as protected.
    pub(crate) async fn note_protection(&self, targets: Vec<&Target>) -> Result<(), Problem> {
        let key = self.item.key;
        let demands = targets.into_iter().filter_map(|it| self.client.texts.protects(it));
        let Some(is_protected) = demands.reduce(|all, next| all && next) else { return Ok(()) };
        let Item { protection, sent_at, .. } = self.ledger.store.read(move |db| db.bare_item(key)).await?;
        let now = if is_protected { Protection::Protected } else { Protection::Clear };
        if now != protection && (sent_at.is_none() || !is_protected) {
            self.ledger.store.write(move |db| db.set_protection(key, now, None)).await?;
        }
        Ok(())
    }

    pub(crate) async fn send(
        &self,
        prepared: Option<&Prepared>,
        request: &OutboxRequest,
        target: &Target,
    ) -> Result<(), SendFailure> {
        let Self { item, stop, .. } = *self;
        let id = request.id;
        let requested_priority = prepared.and_then(|it| it.requested_priority);
        // A later offer must not set the group's state again, nor fail for a role that has been given up.
        let is_first = request.offer == 1;
        let priority = if is_first { item.priority } else { Priority::Normal };
        let alias = item.alias.clone().filter(|alias| is_first || self.client.affiliations.has_alias(alias));
        let header = MessageHeader {
            id,
            conversation: request.conversation(item),
            reply_to: item.reply_to.as_ref().map(|quote| quote.id),
            time: item.at,
            marks: PriorityAndAlias { priority, alias, requested_priority, is_recovered: false },
        };
        if let Some(prepared) = prepared.filter(|_| item.off_network) {
            share(self.client, &self.ledger.item(item.key).await?, id, prepared.seal.clone());
        }
        let mut sent = self.transmit(prepared, &header, target).await?;
        let profile = self.client.profile();
        match (&sent, target) {
            (Err(SendError::Redirected(holder)), Target::Role(alias)) if *holder == profile.user => {
                return Err(vacant(alias).into());
            }
            (Err(SendError::Redirected(holder)), Target::Role(alias)) => {
                let (named, request, user) = (item.clone(), request.clone(), holder.clone());
                let naming = self.ledger.commit_with(move |db| {
                    Ok((db.name_holder(&named, &request, &user)?, vec![Effect::Changed(named.key, None)]))
                });
                if !naming.await? {
                    return Ok(());
                }
                sent =
                    self.transmit(prepared, &header, &Target::Holder(alias.clone(), holder.clone())).await?;
            }
            // One server forgets an ad hoc group, and another always wants its members.
            (Err(SendError::Refused(refusal)), Target::Group(group))
                if let (Some(AD_HOC_UNKNOWN), Some(known)) =
                    (refusal.warning_code(), profile.ad_hoc_group(group)) =>
            {
                sent = self
                    .transmit(prepared, &header, &Target::Members(group.clone(), known.members.clone()))
                    .await?;
            }
            _ => {}
        }
        let kind = match sent {
            Ok(Taken::PassedOn) => None,
            Ok(Taken::Queued) => Some(HoldupKind::Queued),
            Ok(Taken::Stored) => Some(HoldupKind::Stored),
            Err(error) => return Err(self.failure(request, target, error).await?),
        };
        let now = Utc::now();
        self.ledger
            .persist(item.id, stop, || self.ledger.store.write(move |db| db.mark_taken(id, now)).err_into())
            .await?;
        if let Some(kind) = kind {
            hold_up(self.ledger, item, Some(Holdup { kind, retry_at: None })).await?;
        }
        Ok(())
    }

    async fn transmit(
        &self,
        prepared: Option<&Prepared>,
        header: &MessageHeader,
        target: &Target,
    ) -> Result<Result<Taken, SendError>, SendFailure> {
        let Self { item, stop, .. } = *self;
        Ok(match prepared {
            Some(prepared) if prepared.file.source == Source::Media => {
                send_by_media(self, target, header, prepared).await?
            }
            Some(prepared) => self.client.files.offer(target, header, &prepared.file, &prepared.seal).await,
            None => {
                let payload = item
                    .status
                    .map_or_else(|| Payload::text(item.text.as_deref().unwrap_or_default()), Payload::status);
                let elements =
                    Elements { disposition_request: requested(item.wanted), ..Elements::default() };
                match self.client.texts.send(target, header, payload, elements, stop).await {
                    Err(SendError::Released(_)) if stop.is_cancelled() => return Err(SendFailure::Stopped),
                    sent => sent,
                }
            }
        })
    }

    async fn failure(
        &self,
        request: &OutboxRequest,
        target: &Target,
        error: SendError,
    ) -> Result<SendFailure, Problem> {
        let item = self.item;
        let inactive_alias = item.alias.as_ref().filter(|alias| !self.client.affiliations.has_alias(alias));
        let key = item.key;
        let problem = problems::sending_as(inactive_alias, &error, self.client);
        Ok(match error {
            SendError::Link(_) | SendError::Broken(_) => SendFailure::Passing(problem),
            SendError::Released(cause) if item.file.is_some() => {
                record_release(self.ledger, key, Some(request.clone()), cause).await?;
                if item.party == Party::Several { SendFailure::Final(problem) } else { SendFailure::Stopped }
            }
            SendError::Refused(refusal) if refusal.is_unbound() => SendFailure::Passing(problem),
            SendError::Refused(refusal) if refusal.warning_code() == Some(FILE_MISSING) => {
                self.ledger.store.write(move |db| db.forget_uploads(key)).await?;
                SendFailure::Passing(problem)
            }
            SendError::Refused(refusal)
                if let (Some(NOBODY_AFFILIATED), Target::Members(_, members)) =
                    (refusal.warning_code(), target) =>
            {
                SendFailure::Final(problems::all_away(members, &self.client.profile(), problem))
            }
            SendError::Refused(refusal)
                if let (Some(NO_HOLDER), Target::Role(alias)) = (refusal.warning_code(), target) =>
            {
                SendFailure::Final(Problem {
                    sip_status: problem.sip_status,
                    warning: problem.warning,
                    ..vacant(alias)
                })
            }
            SendError::Refused(refusal) if let Some(pause) = refusal.retry_after => {
                let kind = if refusal.status == 403 { HoldupKind::Withheld } else { HoldupKind::Busy };
                self.wait_for(kind, pause, problem).await?
            }
            _ => SendFailure::Final(problem),
        })
    }

    async fn upload_failure(&self, error: &TransferError) -> Result<SendFailure, Problem> {
        let problem = problems::uploading(error);
        Ok(match *error {
            TransferError::Busy(pause) => self.wait_for(HoldupKind::Busy, pause, problem).await?,
            TransferError::Interrupted(_) | TransferError::Refused { status: 408 | 429 | 502..=504, .. } => {
                SendFailure::Passing(problem)
            }
            _ => SendFailure::Final(problem),
        })
    }

    /// For a refusal that names a time after which to try again.
    async fn wait_for(
        &self,
        kind: HoldupKind,
        pause: Duration,
        refusal: Problem,
    ) -> Result<SendFailure, Problem> {
        let retry_at = Utc::now() + pause;
        hold_up(self.ledger, self.item, Some(Holdup { kind, retry_at: Some(retry_at) })).await?;
        let problem = problems::held_up(kind, pause, refusal);
        let is_soon = retry_at < Utc::now() + STALE_AFTER;
        Ok(if is_soon { SendFailure::Passing(problem) } else { SendFailure::Final(problem) })
    }
}

pub(crate) async fn hold_up(
    ledger: &Arc<Ledger>,
    item: &Item,
    holdup: Option<Holdup>,
) -> Result<(), Problem> {
    let key = item.key;
    if ledger.store.write(move |db| db.set_holdup(key, holdup)).await? {
        ledger.changes.note(key);
        if let Some(Holdup { kind, retry_at }) = holdup {
            ledger.emit(Event::Holdup { id: item.id, kind, retry_at });
        }
    }
    Ok(())
}

pub(crate) async fn request_target(
    ledger: &Arc<Ledger>,
    item: &Item,
    request: &OutboxRequest,
) -> Result<Target, Problem> {
    Ok(match (&request.recipient, request.party(item)) {
        (Some(user), Party::Group(group)) => Target::Member(group.clone(), user.clone()),
        (Some(user), Party::Role(alias)) => Target::Holder(alias.clone(), user.clone()),
        (Some(user), _) => Target::User(user.clone()),
        (None, Party::Group(group)) if !request.members.is_empty() => {
            Target::Members(group.clone(), request.members.clone())
        }
        (None, Party::Group(group)) if item.chosen => {
            let expected =
                ledger.recipients(item.key).await?.into_iter().filter(|recipient| recipient.expected);
            Target::Members(group.clone(), expected.map(|recipient| recipient.user).collect())
        }
        (None, party) => target_of(party)?,
    })
}

pub(crate) fn requested(wanted: Option<Wanted>) -> Option<DispositionRequest> {
    match wanted? {
        Wanted::Delivery => Some(DispositionRequest::Delivery),
        Wanted::Read => Some(DispositionRequest::Read),
        Wanted::Both => Some(DispositionRequest::DeliveryAndRead),
        Wanted::Download => None,
    }
}
