//! Runs the emergency board. What it decides is shown and sent at once, and stored afterwards.

use std::{ops::Range, sync::Arc, time::Duration};

use mcdata_client::{Client, Communication, Granted, MessageHeader, SendError, Target};
use mcdata_store::Party;
use mcdata_wire::{
    AlarmId, AliasId, ConversationId, GroupId, Priority,
    binary::{Elements, Payload},
};
use parking_lot::{Mutex, MutexGuard};
use tokio::{sync::watch, time::sleep};

use super::recorder::Recorder;
use crate::{
    Event, Events, Settings,
    board::{AlertAnswer, AlertOrder, Board, Effects, Moment, Turn},
    desk::tasks::Spawner,
    problems,
};

const TICK: Duration = Duration::from_millis(500);

pub(crate) struct BoardRunner {
    pub(crate) board: Mutex<Board>,
    pub(crate) recorder: Recorder,
    pub(crate) client: Arc<Client>,
    pub(crate) events: Events,
    pub(crate) spawner: Spawner,
    pub(crate) settings: watch::Receiver<Settings>,
}

impl BoardRunner {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock()
    }

    /// Waits for neither the disk nor the link. The alarm's state tells the rest.
    pub(crate) fn raise_alert(self: &Arc<Self>, group: &GroupId, alias: Option<AliasId>) -> AlarmId {
        let position = self.client.profile().position();
        let (id, _) = self.turn(|turn| turn.raise_alert(group, alias, position));
        // Off-network an alert has no place for it.
        if let Some(position) = position.filter(|_| self.client.is_off_network()) {
            let (client, to) = (self.client.clone(), Target::Group(group.clone()));
            self.spawner.spawn(async move {
                let header = MessageHeader::new(ConversationId::random(), None);
                _ = client
                    .texts
                    .send(&to, &header, Payload::location(position), Elements::default(), &Default::default())
                    .await;
            });
        }
        id
    }

    /// Gives the priority to send at. The alert goes as a request of its own, so that it waits for no copy or
    /// upload, and any server understands it.
    pub(crate) fn apply_emergency(
        self: &Arc<Self>,
        to: &Party,
        asked: Priority,
        alias: Option<&AliasId>,
    ) -> Priority {
        if self.client.is_off_network() {
            return Priority::Normal;
        }
        let (priority, _) = self.turn(|turn| turn.send_at(asked));
        let wants_alert = priority == Priority::Emergency && self.settings.borrow().alert_with_emergency;
        let is_alerting = |group| self.lock().own_alerts().any(|alarm| alarm.group.as_ref() == Some(group));
        if let Some(group) = to.group().filter(|group| wants_alert && !is_alerting(group)) {
            self.raise_alert(group, alias.cloned());
        }
        priority
    }

    /// Runs an INVITE or re-INVITE, with the board following it.
    pub(crate) async fn asking_at<T>(
        self: &Arc<Self>,
        name: &Communication,
        party: &Party,
        priority: Priority,
        request: impl Future<Output = Result<T, SendError>>,
        granted: impl Fn(&T) -> Granted,
    ) -> Result<T, SendError> {
        self.turn(|turn| turn.priority_requested(name, party, priority));
        let answer = request.await;
        self.turn(|turn| turn.priority_answered(name, priority, answer.as_ref().ok().map(granted)));
        answer
    }

    /// Events go out, and changes join the journal, under the board's lock, so that both keep its order. Gives the
    /// changes' numbers too.
    pub(crate) fn turn<T>(self: &Arc<Self>, input: impl FnOnce(&mut Turn<'_>) -> T) -> (T, Range<u64>) {
        let mut board = self.lock();
        let (value, effects) = board.turn(Moment::now(), input);
        (value, self.carry_out(effects))
    }

    fn carry_out(self: &Arc<Self>, Effects { events, changes, alerts, datagrams }: Effects) -> Range<u64> {
        events.into_iter().for_each(|event| self.events.emit(event));
        if !changes.is_empty() {
            self.events.emit(Event::EmergenciesChanged);
        }
        alerts.into_iter().for_each(|order| self.spawner.spawn(self.clone().send_alert(order)));
        for alert in datagrams {
            let client = self.client.clone();
            // An alert that cannot leave is repeated, and rings for want of an acknowledgement.
            self.spawner.spawn(async move { _ = client.alerts.send_direct(alert).await });
        }
        self.recorder.note(changes)
    }

    pub(crate) async fn keep_time(self: Arc<Self>) {
        loop {
            sleep(TICK).await;
            self.turn(|turn| turn.tick());
        }
    }

    async fn send_alert(self: Arc<Self>, order: AlertOrder) {
        let client = &self.client;
        let answer = match client.alerts.raise(&order.group, order.position, order.alias.clone()).await {
            Ok(()) => AlertAnswer::Taken,
            Err(SendError::Link(_)) => AlertAnswer::Lost,
            Err(ref error @ SendError::Refused(ref refusal)) if refusal.may_pass() => {
                AlertAnswer::NotNow(problems::alerting_again(error, client), refusal.retry_after)
            }
            Err(error @ (SendError::NoKey(_) | SendError::Broken(_))) => {
                AlertAnswer::NotNow(problems::alerting_again(&error, client), None)
            }
            Err(error) => AlertAnswer::Refused(problems::alerting(&error, client)),
        };
        self.turn(|turn| turn.alert_answered(&order, answer));
    }
}
