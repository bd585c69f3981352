//! What the user can do about a release: make one, ask for more time, and decide on that.

use std::{sync::Arc, time::Duration};

use chrono::Utc;
use futures_util::future::join_all;
use mcdata_client::{
    Client,
    release::{Cause, ReleaseRequest, Transmission},
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Error, Item, ItemKey, ItemState, OutboxRequest, Party, Release, ReleaseStage};
use mcdata_wire::{MessageId, Reason};
use tokio::time::timeout;

use super::incoming::{first_step, next_step, record_release};
use crate::{
    Event,
    desk::{
        connection::off_network::recall_shared,
        ledger::{Effect, Ledger},
        outbox::requests::{FILE_MISSING, request_target},
        tasks::Tasks,
    },
    problems,
};

const RESULT_WAIT: Duration = Duration::from_secs(10);

fn wrong_stage(item: &Item, otherwise: &str) -> Problem {
    match item.release_stage() {
        Some(ReleaseStage::Released) => problems::already_released(),
        _ => Problem::new(Code::WrongState, otherwise),
    }
}

/// Everywhere that it went.
pub(super) fn is_ended(item: &Item) -> bool {
    item.release_stage() == Some(ReleaseStage::Released) && !item.partly_recalled
}

/// Whether a refusal to end a file says that the server does not offer it anyway.
pub(super) fn is_not_on_offer(problem: &Problem) -> bool {
    matches!(problem.sip_status, Some(404 | 481)) || problem.warning == Some(FILE_MISSING)
}

pub(crate) struct Releases {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) tasks: Arc<Tasks>,
}

impl Releases {
    /// Recalls the user's own file, or ends another's. It resolves once the server has confirmed that or, with
    /// `warn`, once the server has agreed to warn the sender.
    pub(crate) async fn release(
        &self,
        key: ItemKey,
        warn: bool,
        reason: Option<String>,
    ) -> Result<(), Problem> {
        let item = self.ledger.own_item(key).await?;
        if item.file.is_none() || is_ended(&item) {
            let sentence = "Only a file can be recalled or ended. Send a correction instead.";
            return Err(wrong_stage(&item, sentence));
        }
        let reason = reason.map(|text| Reason::release(&text).text).filter(|text| !text.is_empty());
        let is_several = item.party == Party::Several;
        if item.repeating || (is_several && item.sent_at.is_some()) {
            // With no link the recall will fail, and must change nothing. An offer that has just gone is recalled too.
            if self.client.is_up() && item.state.is_in_outbox() {
                _ = self.tasks.cancel(key).await;
                if is_ended(&self.ledger.item(key).await?) {
                    return Ok(());
                }
            }
        } else if item.outgoing && break_off(&self.ledger, &self.client, key, reason.as_deref()).await? {
            return Ok(());
        } else if item.outgoing && item.state != ItemState::Sent {
            return Err(Error::WrongState(item.state).into());
        }
        let usual = if item.outgoing { "recalled by the sender" } else { "ended by a dispatcher" };
        let reason = reason.unwrap_or_else(|| usual.to_owned());
        if item.off_network && item.outgoing {
            return recall_shared(&self.ledger, &self.client, &item, reason).await;
        } else if item.off_network {
            let sentence = "Off-network, only its sender can end a file. Tell them.";
            return Err(Problem::new(Code::CannotRelease, sentence));
        }
        if warn && !item.outgoing {
            let cause = Cause { by: Some(self.ledger.user().clone()), reason: Some(reason) };
            let step = first_step(ReleaseStage::Warned, cause, Utc::now());
            return self.take_step(&item, step, ReleaseRequest::Warn).await;
        }
        let mut events = self.ledger.events.subscribe();
        let word = if item.outgoing { ReleaseRequest::Recall } else { ReleaseRequest::Release };
        self.say(&item, word, Some(&reason)).await?;
        let result = async {
            loop {
                match events.next().await? {
                    Event::Released { id, .. } if id == item.id && !is_several => return Some(Ok(())),
                    Event::Item { item } if item.key == key && is_ended(&item) => return Some(Ok(())),
                    Event::Error { problem, id }
                        if id == Some(item.id) && problem.code == Code::ReleaseFailed =>
                    {
                        return Some(Err(problem));
                    }
                    _ => {}
                }
            }
        };
        let sentence = "The server has not confirmed it, so take the file as still available. Try again.";
        let told = timeout(RESULT_WAIT, result).await.ok().flatten();
        told.unwrap_or_else(|| Err(Problem::new(Code::Unconfirmed, sentence)))
    }

    /// Asks for more time for the user's file, after a warning. Events tell the answer.
    pub(crate) async fn extend(&self, key: ItemKey) -> Result<(), Problem> {
        let item = self.ledger.own_item(key).await?;
        if !item.outgoing || item.release_stage() != Some(ReleaseStage::Warned) {
            return Err(wrong_stage(&item, "More time can be asked for only after a warning. Wait for one."));
        }
        let step = next_step(&item, ReleaseStage::ExtensionAsked, Utc::now());
        self.take_step(&item, step, ReleaseRequest::AskForExtension).await
    }

    /// Answers the sender whom the user has warned.
    pub(crate) async fn decide_extension(&self, key: ItemKey, granted: bool) -> Result<(), Problem> {
        let item = self.ledger.own_item(key).await?;
        if item.outgoing || item.release_stage() != Some(ReleaseStage::ExtensionAsked) {
            let sentence = "The sender has not asked for more time. There is nothing to decide.";
            return Err(wrong_stage(&item, sentence));
        }
        let stage = if granted { ReleaseStage::Extended } else { ReleaseStage::ExtensionRefused };
        self.take_step(&item, next_step(&item, stage, Utc::now()), ReleaseRequest::Decide { granted }).await
    }

    /// The step is stored first, because the next may come before the server's answer to this one.
    async fn take_step(&self, item: &Item, step: Release, word: ReleaseRequest) -> Result<(), Problem> {
        let (key, reason) = (item.key, step.reason.clone().filter(|_| word == ReleaseRequest::Warn));
        let Release { stage, at, .. } = step;
        self.ledger.store.write(move |db| db.add_release(key, &step)).await?;
        self.ledger.changes.note(key);
        let said = self.say(item, word, reason.as_deref()).await;
        if said.is_err() {
            self.ledger.store.write(move |db| db.retract_release(key, stage, at)).await?;
            self.ledger.changes.note(key);
        }
        said
    }

    /// A file for chosen members may have a request for each. It is enough that the server knows one of them, but an audience's
    /// recall must reach each that it has.
    async fn say(&self, item: &Item, word: ReleaseRequest, reason: Option<&str>) -> Result<(), Problem> {
        let key = item.key;
        let known = self.ledger.store.read(move |db| {
            Ok((db.unended_requests(key)?, db.later_ids(key)?, db.file_source(key)?.url, db.controller(key)?))
        });
        let (mut requests, later, url, controller) = known.await?;
        let offered = later.into_iter().chain((!item.outgoing).then_some(item.id));
        requests.extend(offered.map(|id| OutboxRequest::first(id, None)));
        let mut outcome = Err(Error::WrongState(item.state).into());
        let mut failure = None;
        for request in requests {
            let id = request.id;
            let url = if item.outgoing {
                self.ledger.store.read(move |db| db.offered_url(id)).await?
            } else {
                url.clone()
            };
            let target = request_target(&self.ledger, item, &request).await?;
            let about = Transmission {
                conversation: request.conversation(item),
                id,
                url,
                target,
                controller: controller.clone(),
            };
            let said = self.client.releases.say(word, &about, reason).await;
            let said = said.map_err(|error| problems::releasing(&error, &self.client));
            match &said {
                _ if item.party != Party::Several || word != ReleaseRequest::Recall => {}
                Err(problem) if is_not_on_offer(problem) => {
                    self.ledger
                        .commit(move |db| db.set_ended(id).map(|()| vec![Effect::Changed(key, None)]))
                        .await?
                }
                Err(problem) if self.has_begun(key, id).await? => _ = failure.get_or_insert(problem.clone()),
                _ => {}
            }
            outcome = outcome.or(said);
            // Its sender is warned once, however often it was offered.
            if outcome.is_ok() && !item.outgoing && word != ReleaseRequest::Release {
                break;
            }
        }
        failure.map_or(if item.partly_recalled { Ok(()) } else { outcome }, Err)
    }

    async fn has_begun(&self, key: ItemKey, request: MessageId) -> Result<bool, Problem> {
        Ok(self.ledger.store.read(move |db| db.begun_requests(key)).await?.iter().any(|it| it.id == request))
    }
}

/// Ends the user's file by BYE, and says whether it was travelling on the media plane.
pub(crate) async fn break_off(
    ledger: &Arc<Ledger>,
    client: &Client,
    key: ItemKey,
    reason: Option<&str>,
) -> Result<bool, Problem> {
    let reason = reason.unwrap_or("cancelled by the sender");
    let requests = ledger.store.read(move |db| db.requests(key)).await?;
    let outcomes = join_all(requests.iter().map(|it| client.releases.break_off(it.id, reason))).await;
    let was_running = outcomes.contains(&true);
    for (request, _) in requests.into_iter().zip(outcomes).filter(|it| it.1) {
        ledger.store.write(move |db| db.set_ended(request.id)).await?;
    }
    if was_running {
        let cause = Cause { by: Some(ledger.user().clone()), reason: Some(reason.to_owned()) };
        record_release(ledger, key, None, cause).await?;
    }
    Ok(was_running)
}
