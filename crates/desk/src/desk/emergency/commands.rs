//! What the user can do about an emergency.

use std::{sync::Arc, time::Duration};

use mcdata_client::{Client, SendError};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Alarm, AlarmKind, ItemKey, ItemState, Party, Verdict};
use mcdata_wire::{AlarmId, GroupId, Priority, UserId, binary::off_network::Alert};
use tokio::{
    sync::watch,
    time::{sleep, timeout},
};

use super::runner::BoardRunner;
use crate::{
    Settings,
    board::Subject,
    desk::{ledger::Ledger, outbox::compose::Outbox},
    problems,
    protocol::TextOrder,
};

const RECEIPT_WAIT: Duration = Duration::from_secs(10);
const LOOK_EVERY: Duration = Duration::from_millis(200);

pub(crate) struct AlarmCommands {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) board: Arc<BoardRunner>,
    pub(crate) outbox: Arc<Outbox>,
    pub(crate) settings: watch::Receiver<Settings>,
}

impl AlarmCommands {
    /// Silences an alarm. Nothing goes to the network, unless the settings have a text for the unit.
    pub(crate) async fn acknowledge(self: &Arc<Self>, id: AlarmId) -> Result<(), Problem> {
        let (alarm, changes) = self.board.turn(|turn| turn.acknowledge(id));
        let is_calling = |alarm: &Alarm| alarm.kind == AlarmKind::Alert && alarm.stands() && !alarm.own;
        let caller = alarm?.filter(is_calling).and_then(|alarm| alarm.user);
        // It is silenced whatever the disk says. A failure is told as an event, and the saving is tried again.
        _ = self.board.recorder.save(changes).await;
        let text = self.settings.borrow().acknowledge_text.clone().filter(|text| !text.trim().is_empty());
        if let Some((user, text)) = caller.zip(text) {
            let text = self.outbox.send_text(TextOrder::new(Party::User(user), text)).await?;
            self.ledger.spawner.spawn(self.clone().withdraw_if_cancelled(text.key, id));
        }
        Ok(())
    }

    /// The text may have to wait, and the unit may cancel meanwhile.
    async fn withdraw_if_cancelled(self: Arc<Self>, text: ItemKey, id: AlarmId) {
        use ItemState::{Sending, Waiting};
        while self.ledger.item(text).await.is_ok_and(|it| matches!(it.state, Waiting | Sending)) {
            if self.board.lock().alarm(id).is_ok_and(|alarm| !alarm.stands()) {
                // It fails only if the text has just gone.
                _ = self.outbox.tasks.cancel(text).await;
                return;
            }
            sleep(LOOK_EVERY).await;
        }
    }

    pub(crate) async fn close(&self, id: AlarmId, verdict: Verdict, note: &str) -> Result<(), Problem> {
        let (closed, changes) = self.board.turn(|turn| turn.close(id, verdict, note));
        closed?;
        self.board.recorder.save(changes).await
    }

    /// Resolves once the server has confirmed. A group's row keeps its ID when imminent peril becomes an emergency.
    pub(crate) async fn cancel(&self, id: AlarmId, seen: Option<Priority>) -> Result<(), Problem> {
        let alarm = self.board.lock().alarm(id)?;
        match &alarm {
            _ if seen.is_some_and(|seen| seen != alarm.priority) => Err(Problem::new(
                Code::WrongState,
                "This alarm has just changed, so it was not cancelled. Look at it again.",
            )),
            _ if !alarm.stands() => Ok(()),
            Alarm { kind: AlarmKind::Alert, group: Some(group), user: Some(user), .. } => {
                self.cancel_alert(group, user).await
            }
            Alarm { kind: AlarmKind::Group, group: Some(group), priority, .. } => {
                self.end_group_state(group, *priority).await
            }
            _ => Err(Problem::new(
                Code::CannotCancel,
                "There is nothing on the network that this desk can name and cancel. Close it instead.",
            )),
        }
    }

    /// Resolves once the server has confirmed. This desk need not know of the alert.
    pub(crate) async fn cancel_alert(&self, group: &GroupId, whose: &UserId) -> Result<(), Problem> {
        let subject = Subject::Alert(whose.clone());
        let is_direct = self.board.lock().alarm_of(group, &subject).is_some_and(|it| it.off_network);
        if whose != self.ledger.user() && (is_direct || self.ledger.is_off_network) {
            return Err(Problem::new(
                Code::CannotCancel,
                "An alert that is heard off-network can be cancelled only by whoever raised it. Close it instead.",
            ));
        } else if self.ledger.is_off_network {
            let cancellation = Alert::of(whose.clone(), group.clone(), false);
            // First, so that no repeat follows it.
            let (outcome, changes) = self.board.turn(|turn| turn.direct_alert_cancelled(group));
            self.client
                .alerts
                .send_direct(cancellation)
                .await
                .map_err(|error| problems::sending(&error, &self.client))?;
            return self.board.recorder.save(changes).await.and(outcome);
        }
        let is_ad_hoc = self.board.lock().alarm_of(group, &subject).is_some_and(|it| it.ad_hoc.is_some());
        self.see_cancelled(group, subject, self.client.alerts.cancel(group, whose, is_ad_hoc)).await
    }

    /// Resolves once the server has confirmed.
    pub(crate) async fn end_group_state(&self, group: &GroupId, state: Priority) -> Result<(), Problem> {
        self.see_cancelled(group, Subject::State(state), self.client.alerts.cancel_group_state(group, state))
            .await
    }

    /// Cancels the user's alerts first. A group's state is left for whoever runs the group to end.
    pub(crate) async fn end_own_emergency(&self) -> Result<(), Problem> {
        let groups: Vec<_> = self.board.lock().own_alerts().filter_map(|alarm| alarm.group.clone()).collect();
        for group in groups {
            self.cancel_alert(&group, self.ledger.user()).await?;
        }
        self.board.recorder.save(self.board.turn(|turn| turn.leave_emergency_unless_alerting()).1).await
    }

    async fn see_cancelled(
        &self,
        group: &GroupId,
        subject: Subject,
        request: impl Future<Output = Result<(), SendError>>,
    ) -> Result<(), Problem> {
        let (Some(outcome), _) = self.board.turn(|turn| turn.begin_cancellation(group, subject.clone()))
        else {
            return Ok(());
        };
        if let Err(error) = request.await {
            let problem = problems::cancelling(&error, &self.client);
            self.board.turn(|turn| turn.cancellation_failed(group, &subject, problem));
        }
        let outcome = timeout(RECEIPT_WAIT, outcome).await.ok().and_then(Result::ok);
        // It is settled during a turn, whose events are out only once the board is free.
        drop(self.board.lock());
        outcome
            .unwrap_or_else(|| Err(self.board.turn(|turn| turn.cancellation_is_overdue(group, &subject)).0))
    }
}
