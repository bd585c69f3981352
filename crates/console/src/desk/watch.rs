//! Runs the emergency board. What it decides is shown at once, and stored afterwards.

use std::{collections::VecDeque, sync::Arc, time::Duration};

use chrono::Utc;
use futures_util::{StreamExt, stream};
use mcdata_client::{self as client, Answer, SendError};
use mcdata_store::{Act, AlarmKind, AlarmState, Heard, Problem, Result, Writer};
use mcdata_wire::UserId;
use tokio::{
    sync::{mpsc, oneshot},
    time::{sleep, timeout},
};

use super::Desk;
use crate::{
    Event,
    board::{Effects, Turn},
    problems,
};

/// Commits that may be under way before the next alert has to wait.
const IN_FLIGHT: usize = 4096;
/// Turns that are kept while nothing can be stored. Beyond these, the oldest are lost.
const MAX_PENDING: usize = 16_384;
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(1);

/// A turn's changes on their way to disk, and whom to tell how that went.
pub(super) type Unsaved = (Effects, oneshot::Sender<std::result::Result<(), Problem>>);

/// Resolves once a turn's changes are stored. Dropping it does not stop that.
pub(super) struct Saving(oneshot::Receiver<std::result::Result<(), Problem>>);

impl Saving {
    pub(super) async fn done(self) -> std::result::Result<(), Problem> {
        self.0.await.unwrap_or_else(|_| Err(mcdata_store::Error::Closed.into()))
    }
}

impl Desk {
    /// Events go out, and changes join the queue, under the board's lock, so that both keep its order.
    pub(super) fn turn<T>(&self, input: impl FnOnce(&mut Turn<'_>) -> T) -> (T, Saving) {
        let mut board = self.0.board.lock();
        let (value, mut effects) = board.turn(Utc::now(), input);
        effects.events.drain(..).for_each(|event| self.emit(event));
        if effects.has_changes() {
            self.emit(Event::EmergenciesChanged);
        }
        let (tell, saved) = oneshot::channel();
        _ = self.0.unsaved.send((effects, tell));
        (value, Saving(saved))
    }

    /// What a full disk would not take is kept and tried again, so that the log has no gap once there is room.
    pub(super) async fn store_turns(self, mut queue: mpsc::UnboundedReceiver<Unsaved>) {
        let (mut pending, mut turns) = (VecDeque::new(), Vec::new());
        loop {
            let receiving = queue.recv_many(&mut turns, IN_FLIGHT);
            if pending.is_empty() {
                _ = receiving.await
            } else {
                _ = timeout(PAUSE_AFTER_FAILURE, receiving).await
            }
            let (effects, waiting): (Vec<_>, Vec<_>) = turns.drain(..).unzip();
            pending.extend(effects.into_iter().filter(Effects::has_changes).map(Arc::new));
            pending.drain(..pending.len().saturating_sub(MAX_PENDING));

            if pending.is_empty() {
                waiting.into_iter().for_each(|tell| _ = tell.send(Ok(())));
                continue;
            }

            let (batch, account) = (pending.clone(), self.user().clone());
            let storing = self
                .0
                .store
                .write(move |db| batch.iter().try_fold(false, |any, it| Ok(store(db, &account, it)? || any)));
            let stored = storing.await.map_err(Problem::from);
            match &stored {
                Ok(has_positions) => {
                    let has_entries =
                        std::mem::take(&mut pending).iter().any(|effects| !effects.log.is_empty());
                    if has_entries {
                        self.emit(Event::EmergenciesChanged);
                    }
                    if *has_positions {
                        self.emit(Event::UnitsChanged);
                    }
                }
                Err(problem) if !waiting.is_empty() => self.complain(problem.clone(), None),
                Err(_) => {}
            }
            waiting.into_iter().for_each(|tell| _ = tell.send(stored.clone().map(drop)));
        }
    }

    /// The client's urgent lane.
    pub(super) async fn watch(self, mut events: mpsc::Receiver<client::Event>) {
        let events = stream::poll_fn(|context| events.poll_recv(context));
        let to_answer = events.filter_map(|event| std::future::ready(self.note(event)));
        let answer = async |(saving, answer): (Saving, Answer)| match saving.done().await {
            Ok(()) => _ = answer.taken().await,
            Err(_) => answer.cannot_take().await,
        };
        to_answer.for_each_concurrent(IN_FLIGHT, answer).await;
    }

    fn note(&self, event: client::Event) -> Option<(Saving, Answer)> {
        match event {
            client::Event::Up => self.note_link(Ok(())),
            client::Event::Down(failure) => self.note_link(Err(failure)),
            client::Event::Configured => self.note_configuration(),
            client::Event::Changed => self.emit(Event::SessionChanged),
            client::Event::Session(change) => self.note_session(*change),
            client::Event::Nearby { user, is_present } => self.note_nearby(user, is_present),
            client::Event::Emergency(notice, answer) => {
                let ((), saving) = self.turn(|turn| turn.hear(&notice));
                return answer.map(|answer| (saving, answer));
            }
        }
        None
    }

    /// Sends the user's alerts. One never goes stale, and is tried until the server has said yes or no.
    pub(super) async fn send_alerts(self) {
        loop {
            self.0.client.until_up().await;
            let waiting =
                self.0.board.lock().own_alerts().find(|alarm| alarm.state == AlarmState::Raising).cloned();
            let Some((alarm, group)) = waiting.and_then(|alarm| Some((alarm.clone(), alarm.group?))) else {
                self.0.alert_raised.notified().await;
                continue;
            };
            self.turn(|turn| turn.alert_sent(&group));
            let answer = match self.0.client.raise_alert(&group, alarm.position, alarm.alias).await {
                Err(SendError::Refused(refusal)) if refusal.is_passing() => None,
                Err(SendError::Link(_)) => None,
                answer => Some(answer.map_err(|error| problems::alerting(&error, &self.0.client))),
            };
            match answer {
                Some(answer) => _ = self.turn(|turn| turn.alert_answered(&group, answer)),
                None => sleep(PAUSE_AFTER_FAILURE).await,
            }
        }
    }
}

/// Says whether a unit's position was among the changes.
fn store(db: &Writer<'_>, account: &UserId, effects: &Effects) -> Result<bool> {
    effects.saved.iter().try_for_each(|alarm| db.save_alarm(alarm))?;
    effects.closed.iter().try_for_each(|&id| db.remove_alarm(id))?;
    if let Some(is_set) = effects.own_emergency {
        db.set_in_emergency(account, is_set)?;
    }
    let mut has_positions = false;
    for entry in &effects.log {
        db.log(entry)?;
        let is_located =
            matches!(entry.act, Act::Raised | Act::Moved) && entry.kind == Some(AlarmKind::Alert);
        let alarm =
            effects.saved.iter().find(|alarm| is_located && !alarm.own && Some(alarm.id) == entry.alarm);
        if let Some((user, position)) = alarm.and_then(|alarm| alarm.user.as_ref().zip(alarm.position)) {
            db.note_position(user, position, Heard { at: entry.at, off_network: false })?;
            has_positions = true;
        }
    }
    Ok(has_positions)
}
