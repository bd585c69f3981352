//! The one place where an item takes a step: it is loaded, stepped and written in one transaction, and only then is
//! anything announced or started.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, OnceLock, Weak},
    time::Duration,
};

use chrono::{DateTime, Utc};
use mcdata_client::rights::NEEDS_NETWORK;
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Error, Item, ItemKey, ItemState, Party, Protection, Recipient, Report, Result, Status, Store, Writer,
};
use mcdata_wire::{MessageId, UserId};
use tokio::{
    sync::{Notify, oneshot, watch},
    time::sleep,
};
use tokio_util::sync::CancellationToken;

use super::{
    changes::Changes,
    inbox::arrivals::ArrivalContext,
    reports::Reports,
    tasks::{Spawner, Tasks},
};
use crate::{
    Event, Events,
    rules::{self, Input, Step},
};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(4);

/// What a commit leaves to be done.
pub(crate) enum Effect {
    Arrived(Box<Item>),
    Changed(ItemKey, Option<Event>),
    /// The item's task, if it has one, gives way to the one that its state now calls for.
    Restart(Box<Item>),
    /// A file that is known has been invited to again.
    Reinvited(Box<Item>),
    ReportOwed,
    VersionMoved,
    UnitsChanged,
    /// The files in a deferred list.
    Listed(Vec<ItemKey>),
}

/// Gives no effects if the input does not apply.
pub(crate) fn advance(db: &Writer<'_>, item: &Item, input: Input, now: DateTime<Utc>) -> Result<Vec<Effect>> {
    use ItemState::{Expired, Rejected, Released, Sending, Sent, Waiting};
    let key = item.key;
    let keeps_task = input.is_followed_by_its_task();
    let cancels_chase = item.repeating && matches!(input, Input::Cancel);
    let Some(Step { state, problem, report, event }) = rules::step(item, input, now) else {
        return Ok(Vec::new());
    };
    db.set_state(key, state, problem.as_ref())?;
    if cancels_chase {
        db.note_cancelled_chase(item)?;
    }
    match state {
        Waiting if item.state != Sending => db.queue_again(key, now)?,
        Sending => db.count_try(key)?,
        // What has come of it is discarded, so no key will open it.
        Rejected | Expired | Released if item.protection == Protection::Locked => {
            db.set_protection(key, Protection::Unknown, None)?
        }
        Sent => {
            db.close_requests(key)?;
            db.start_deadline(key, now)?;
            // The time of a next try, which a later offer that is given up would leave.
            if item.holdup.is_some_and(|it| it.retry_at.is_some()) {
                db.set_holdup(key, None)?;
            }
        }
        _ => {}
    }
    if !matches!(state, Waiting | Sending | ItemState::Downloading) {
        let code = problem.as_ref().map(|it| it.code.as_str());
        tracing::info!(id = %item.id, state = state.as_str(), code, "an item has come to rest");
    }
    let mut effects = vec![Effect::Changed(key, event)];
    if state == Sent && item.party == Party::Several {
        effects.extend(give_up_on(db, item, db.unreached(key)?.into_iter().map(|it| it.user), now)?);
    }
    // Whether they have been replaced depends on how this one fares.
    for earlier in db.earlier_versions(item)? {
        effects.push(Effect::Changed(earlier, None));
        if state == Sent && !item.repeating {
            db.owe_recall(earlier)?;
        }
    }
    let may_be_document = item.party == Party::Several && item.file.is_some();
    effects.extend((item.version > 1 || may_be_document).then_some(Effect::VersionMoved));
    if let Some(kind) = report {
        db.owe(key, kind, now)?;
        effects.push(Effect::ReportOwed);
    }
    effects.extend((!keeps_task).then(|| Effect::Restart(Box::new(item.clone()))));
    Ok(effects)
}

/// Marks as failed those for whom the server has taken no request, unless they have been heard from.
pub(crate) fn give_up_on(
    db: &Writer<'_>,
    item: &Item,
    users: impl Iterator<Item = UserId>,
    now: DateTime<Utc>,
) -> Result<Vec<Effect>> {
    let mut effects = Vec::new();
    for from in users {
        if db.recipient(item.key, &from)?.is_some_and(|it| it.status == Status::NoReport) {
            db.add_report(item.key, &from, Report::by_desk(Status::Failed, now))?;
            effects.push(Effect::Changed(
                item.key,
                Some(Event::Report { id: item.id, from, status: Status::Failed }),
            ));
        }
    }
    Ok(effects)
}

/// For what the user asks, which is refused if it comes too late.
pub(crate) fn obey(db: &Writer<'_>, item: &Item, input: Input, now: DateTime<Utc>) -> Result<Vec<Effect>> {
    Some(advance(db, item, input, now)?).filter(|it| !it.is_empty()).ok_or(Error::WrongState(item.state))
}

/// For a backup that is being restored. What was under way then may be long done, so it waits for the user's word.
pub(crate) fn bring_to_rest(db: &Writer<'_>, now: DateTime<Utc>) -> Result<()> {
    db.all_unfinished()?.into_iter().try_for_each(|(_, key)| {
        let item = db.item(key)?;
        advance(db, &item, if item.outgoing { Input::Hold } else { Input::Cancel }, now).map(drop)
    })
}

type Change<T> = Box<dyn FnOnce(&Writer<'_>) -> Result<(T, Vec<Effect>)> + Send>;

/// One user's items in the store.
pub(crate) struct Ledger {
    pub(crate) store: Store,
    pub(crate) user: UserId,
    pub(crate) folder: PathBuf,
    pub(crate) is_off_network: bool,
    pub(crate) events: Events,
    pub(crate) changes: Arc<Changes>,
    pub(crate) spawner: Spawner,
    pub(crate) reports: Reports,
    /// The files in the latest deferred list.
    pub(crate) listed: watch::Sender<Vec<ItemKey>>,
    /// Has what is locked tried again.
    pub(crate) try_keys: Arc<Notify>,
    pub(crate) version_moved: Notify,
    /// Weak, since the tasks commit in turn.
    pub(crate) tasks: OnceLock<Weak<Tasks>>,
}

impl Ledger {
    pub(crate) fn user(&self) -> &UserId {
        &self.user
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn emit(&self, event: Event) {
        self.events.emit(event);
    }

    pub(crate) fn complain(&self, problem: Problem, id: Option<MessageId>) {
        self.events.complain(problem, id);
    }

    pub(crate) async fn item(&self, key: ItemKey) -> Result<Item, Problem> {
        Ok(self.store.read(move |db| db.item(key)).await?)
    }

    pub(crate) async fn recipients(&self, key: ItemKey) -> Result<Vec<Recipient>, Problem> {
        Ok(self.store.read(move |db| db.recipients_as_of(&db.bare_item(key)?, None, None)).await?)
    }

    /// Puts something that the user has done in the audit trail.
    pub(crate) async fn note_act(&self, act: &'static str, detail: Option<String>) -> Result<(), Problem> {
        let by = Some(self.user().clone());
        Ok(self.store.write(move |db| db.note_act(act, by, detail)).await?)
    }

    /// Refuses an item that another user of this folder left.
    pub(crate) async fn own_item(&self, key: ItemKey) -> Result<Item, Problem> {
        let item = self.item(key).await?;
        if item.account != *self.user() {
            let sentence = format!("This belongs to {}. Sign in as that user.", item.account);
            return Err(Problem::new(Code::OtherAccount, sentence));
        }
        Ok(item)
    }

    /// Tries for as long as the database takes nothing, so that a full disk leaves no item without its task.
    pub(crate) async fn persist<T, Work: Future<Output = Result<T, Problem>>>(
        &self,
        id: MessageId,
        stop: &CancellationToken,
        work: impl Fn() -> Work,
    ) -> Result<T, Problem> {
        let mut pause = FIRST_PAUSE;
        loop {
            let problem = match work().await {
                Err(problem) if problem.awaits_database => problem,
                outcome => return outcome,
            };
            if pause == FIRST_PAUSE {
                self.complain(problem.clone(), Some(id));
            }
            stop.run_until_cancelled(sleep(pause)).await.ok_or(problem)?;
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    pub(crate) fn check_mode(&self, item: &Item) -> Result<(), Problem> {
        match (item.off_network, self.is_off_network) {
            (false, true) => Err(Problem::new(NEEDS_NETWORK.0, NEEDS_NETWORK.1)),
            (true, false) => {
                Err(Problem::new(Code::OnNetwork, "This file travels off-network. Go off-network first."))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn arrival_context(&self) -> ArrivalContext {
        let has_key_server = self.reports.client.profile().has_key_server();
        ArrivalContext {
            account: self.user().clone(),
            off_network: self.is_off_network,
            has_key_server,
            now: Utc::now(),
        }
    }

    /// Makes a change, and then its effects, even if the caller has stopped waiting.
    pub(crate) fn commit_with<T: Send + 'static>(
        self: &Arc<Self>,
        change: impl FnOnce(&Writer<'_>) -> Result<(T, Vec<Effect>)> + Send + 'static,
    ) -> impl Future<Output = Result<T, Problem>> + Send {
        self.commit_boxed(Box::new(change))
    }

    pub(crate) fn commit(
        self: &Arc<Self>,
        change: impl FnOnce(&Writer<'_>) -> Result<Vec<Effect>> + Send + 'static,
    ) -> impl Future<Output = Result<(), Problem>> + Send {
        self.commit_with(|db| Ok(((), change(db)?)))
    }

    async fn commit_boxed<T: Send + 'static>(self: &Arc<Self>, change: Change<T>) -> Result<T, Problem> {
        let (tell, outcome) = oneshot::channel();
        let ledger = self.clone();
        self.spawner.spawn(async move {
            let committed = ledger.store.write(change).await;
            _ = tell.send(committed.map(|(value, effects)| {
                ledger.take_effect(effects);
                value
            }));
        });
        Ok(outcome.await.map_err(|_| Error::Closed)??)
    }

    /// Gives the item as it is afterwards, or `None` if the input did not apply.
    pub(crate) async fn apply(self: &Arc<Self>, key: ItemKey, input: Input) -> Result<Option<Item>, Problem> {
        self.commit_with(move |db| {
            let effects = advance(db, &db.item(key)?, input, Utc::now())?;
            Ok(((!effects.is_empty()).then(|| db.item(key)).transpose()?, effects))
        })
        .await
    }

    pub(crate) fn take_effect(&self, effects: Vec<Effect>) {
        let tasks = || self.tasks.get().and_then(Weak::upgrade).into_iter();
        for effect in effects {
            match effect {
                Effect::Arrived(item) => {
                    self.changes.note(item.key);
                    self.emit(Event::announcing(&item));
                }
                Effect::Changed(key, event) => {
                    self.changes.note(key);
                    if matches!(event, Some(Event::Unreadable { .. })) {
                        self.try_keys.notify_one();
                    }
                    event.into_iter().for_each(|event| self.emit(event));
                }
                Effect::Restart(item) => tasks().for_each(|it| it.restart(&item)),
                Effect::Reinvited(item) => tasks().for_each(|it| it.take_invitation_anew(&item)),
                Effect::ReportOwed => self.reports.wake(),
                Effect::VersionMoved => self.version_moved.notify_one(),
                Effect::UnitsChanged => self.emit(Event::UnitsChanged),
                Effect::Listed(keys) => _ = self.listed.send_replace(keys),
            }
        }
    }
}
