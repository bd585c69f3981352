//! The one place where an item takes a step: it is loaded, stepped and written in one transaction, and only then is
//! anything announced or started.

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_store::{Error, Item, ItemKey, ItemState, Result, Writer};
use tokio::sync::oneshot;

use super::Desk;
use crate::{
    Event,
    rules::{self, Input, Step},
};

/// What a commit leaves to be done.
pub(crate) enum Effect {
    Arrived(Box<Item>),
    Changed(ItemKey, Option<Event>),
    /// The item's task, if it has one, gives way to the one that its state now calls for.
    Restart(Box<Item>),
    /// A file that is known has been invited to again.
    Reinvited(Box<Item>),
    ReportOwed,
    UnitsChanged,
    /// The files in a deferred list.
    Listed(Vec<ItemKey>),
}

/// Gives no effects if the input does not apply.
pub(crate) fn advance(db: &Writer<'_>, item: &Item, input: Input, now: DateTime<Utc>) -> Result<Vec<Effect>> {
    use ItemState::{Sending, Sent, Waiting};
    let key = item.key;
    let keeps_task = input.is_followed_by_its_task();
    let Some(Step { state, problem, report, event }) = rules::step(item, input, now) else {
        return Ok(Vec::new());
    };
    db.set_state(key, state, problem.as_ref())?;
    match state {
        Waiting if item.state != Sending => db.queue_again(key, now)?,
        Sending => db.count_try(key)?,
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
    if let Some(kind) = report {
        db.owe(key, kind, now)?;
        effects.push(Effect::ReportOwed);
    }
    effects.extend((!keeps_task).then(|| Effect::Restart(Box::new(item.clone()))));
    Ok(effects)
}

/// For what the user asks, which is refused if it comes too late.
pub(crate) fn obey(db: &Writer<'_>, item: &Item, input: Input, now: DateTime<Utc>) -> Result<Vec<Effect>> {
    Some(advance(db, item, input, now)?).filter(|it| !it.is_empty()).ok_or(Error::WrongState(item.state))
}

type Change<T> = Box<dyn FnOnce(&Writer<'_>) -> Result<(T, Vec<Effect>)> + Send>;

impl Desk {
    /// Makes a change, and then its effects, even if the caller has stopped waiting.
    pub(super) fn commit_with<T: Send + 'static>(
        &self,
        change: impl FnOnce(&Writer<'_>) -> Result<(T, Vec<Effect>)> + Send + 'static,
    ) -> impl Future<Output = std::result::Result<T, Problem>> + Send {
        self.commit_boxed(Box::new(change))
    }

    pub(super) fn commit(
        &self,
        change: impl FnOnce(&Writer<'_>) -> Result<Vec<Effect>> + Send + 'static,
    ) -> impl Future<Output = std::result::Result<(), Problem>> + Send {
        self.commit_with(|db| Ok(((), change(db)?)))
    }

    async fn commit_boxed<T: Send + 'static>(&self, change: Change<T>) -> std::result::Result<T, Problem> {
        let (tell, outcome) = oneshot::channel();
        let desk = self.clone();
        self.spawn(async move {
            let committed = desk.0.store.write(change).await;
            _ = tell.send(committed.map(|(value, effects)| {
                desk.take_effect(effects);
                value
            }));
        });
        Ok(outcome.await.map_err(|_| Error::Closed)??)
    }

    /// Gives the item as it is afterwards, or `None` if the input did not apply.
    pub(super) async fn apply(
        &self,
        key: ItemKey,
        input: Input,
    ) -> std::result::Result<Option<Item>, Problem> {
        self.commit_with(move |db| {
            let effects = advance(db, &db.item(key)?, input, Utc::now())?;
            Ok(((!effects.is_empty()).then(|| db.item(key)).transpose()?, effects))
        })
        .await
    }

    pub(super) fn take_effect(&self, effects: Vec<Effect>) {
        for effect in effects {
            match effect {
                Effect::Arrived(item) => {
                    self.0.changes.note(item.key);
                    self.emit(Event::announcing(&item));
                }
                Effect::Changed(key, event) => {
                    self.0.changes.note(key);
                    event.into_iter().for_each(|event| self.emit(event));
                }
                Effect::Restart(item) => self.restart(&item),
                Effect::Reinvited(item) => self.take_invitation_anew(&item),
                Effect::ReportOwed => self.0.reports.wake(),
                Effect::UnitsChanged => self.emit(Event::UnitsChanged),
                Effect::Listed(keys) => _ = self.0.listed.send_replace(keys),
            }
        }
    }
}
