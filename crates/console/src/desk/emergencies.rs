//! What the user can do about an emergency.

use std::time::Duration;

use mcdata_client::SendError;
use mcdata_store::{Alarm, AlarmKind, Party, Problem, Verdict};
use mcdata_wire::{AlarmId, AliasId, GroupId, Priority, UserId};
use tokio::time::timeout;

use super::Desk;
use crate::{Emergencies, TextOrder, board::Subject, problems};

const RECEIPT_WAIT: Duration = Duration::from_secs(10);

impl Desk {
    pub fn emergencies(&self) -> Emergencies {
        self.0.board.lock().view()
    }

    /// Waits for neither the disk nor the link. The alarm's state tells the rest.
    pub fn raise_alert(&self, group: &GroupId, alias: Option<AliasId>) -> AlarmId {
        let (id, _) = self.turn(|turn| turn.raise_alert(group, alias, self.profile().position()));
        self.0.alert_raised.notify_one();
        id
    }

    /// Silences an alarm. Nothing goes to the network, unless the settings have a text for the unit.
    pub async fn acknowledge(&self, id: AlarmId) -> Result<(), Problem> {
        let (alarm, saving) = self.turn(|turn| turn.acknowledge(id));
        let caller =
            alarm?.filter(|alarm| alarm.kind == AlarmKind::Alert && !alarm.own).and_then(|alarm| alarm.user);
        // It is silenced whatever the disk says. A failure is told as an event, and the saving is tried again.
        _ = saving.done().await;
        let text = self.0.settings.lock().acknowledge_text.clone().filter(|text| !text.trim().is_empty());
        if let Some((user, text)) = caller.zip(text) {
            self.send_text(TextOrder::new(Party::User(user), text)).await?;
        }
        Ok(())
    }

    pub fn acknowledge_link(&self) {
        self.turn(|turn| turn.acknowledge_link());
    }

    pub async fn close_alarm(&self, id: AlarmId, verdict: Verdict, note: &str) -> Result<(), Problem> {
        let (closed, saving) = self.turn(|turn| turn.close(id, verdict, note));
        closed?;
        saving.done().await
    }

    /// Resolves once the server has confirmed.
    pub async fn cancel_alarm(&self, id: AlarmId) -> Result<(), Problem> {
        let alarm = self.0.board.lock().alarm(id)?;
        match &alarm {
            _ if !alarm.stands() => Ok(()),
            Alarm { kind: AlarmKind::Alert, group: Some(group), user: Some(user), .. } => {
                self.cancel_alert(group, user).await
            }
            Alarm { kind: AlarmKind::Group, group: Some(group), priority, .. } => {
                self.end_group_state(group, *priority).await
            }
            _ => Err(Problem::new(
                "cannot-cancel",
                "There is nothing on the network that this desk can name and cancel. Close it instead.",
            )),
        }
    }

    /// Resolves once the server has confirmed. This desk need not know of the alert.
    pub async fn cancel_alert(&self, group: &GroupId, whose: &UserId) -> Result<(), Problem> {
        if whose == self.user() && !self.0.client.is_up() && self.turn(|turn| turn.withdraw_alert(group)).0 {
            return Ok(());
        }
        self.see_cancelled(group, Subject::Alert(whose.clone()), self.0.client.cancel_alert(group, whose))
            .await
    }

    /// Resolves once the server has confirmed.
    pub async fn end_group_state(&self, group: &GroupId, state: Priority) -> Result<(), Problem> {
        self.see_cancelled(group, Subject::State(state), self.0.client.cancel_group_state(group, state)).await
    }

    /// Cancels the user's alerts first. A group's state is left for whoever runs the group to end.
    pub async fn end_own_emergency(&self) -> Result<(), Problem> {
        let groups: Vec<_> =
            self.0.board.lock().own_alerts().filter_map(|alarm| alarm.group.clone()).collect();
        for group in groups {
            self.cancel_alert(&group, self.user()).await?;
        }
        self.turn(|turn| turn.leave_emergency_unless_alerting()).1.done().await
    }

    async fn see_cancelled(
        &self,
        group: &GroupId,
        subject: Subject,
        request: impl Future<Output = Result<(), SendError>>,
    ) -> Result<(), Problem> {
        let (outcome, _) = self.turn(|turn| turn.begin_cancellation(group, subject.clone()));
        if let Err(error) = request.await {
            let problem = problems::cancelling(&error, &self.0.client);
            self.turn(|turn| turn.cancellation_failed(group, &subject, problem.clone()));
            return Err(problem);
        }
        timeout(RECEIPT_WAIT, outcome).await.ok().and_then(Result::ok).unwrap_or_else(|| {
            let problem = Problem::new(
                "unconfirmed",
                "The server has not confirmed the cancellation, so take it as standing. Try again.",
            );
            self.turn(|turn| turn.cancellation_is_overdue(group, &subject, problem.clone()));
            Err(problem)
        })
    }
}
