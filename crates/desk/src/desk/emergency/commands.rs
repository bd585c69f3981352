//! What the user can do about an emergency.

use std::time::Duration;

use mcdata_client::SendError;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Alarm, AlarmKind, ItemKey, ItemState, Party, Verdict};
use mcdata_wire::{AlarmId, AliasId, GroupId, Priority, UserId};
use tokio::time::{sleep, timeout};

use crate::{Emergencies, Sound, TextOrder, board::Subject, desk::Desk, problems};

const RECEIPT_WAIT: Duration = Duration::from_secs(10);
const LOOK_EVERY: Duration = Duration::from_millis(200);

impl Desk {
    pub fn emergencies(&self) -> Emergencies {
        self.0.board.lock().view()
    }

    pub fn sound(&self) -> Option<Sound> {
        self.0.board.lock().sound()
    }

    /// The highest priority among the alarms that stand or ring.
    pub fn gravest(&self) -> Priority {
        self.0.board.lock().gravest()
    }

    /// Waits for neither the disk nor the link. The alarm's state tells the rest.
    pub fn raise_alert(&self, group: &GroupId, alias: Option<AliasId>) -> AlarmId {
        self.turn(|turn| turn.raise_alert(group, alias, self.profile().position())).0
    }

    /// Silences an alarm. Nothing goes to the network, unless the settings have a text for the unit.
    pub async fn acknowledge(&self, id: AlarmId) -> Result<(), Problem> {
        let (alarm, changes) = self.turn(|turn| turn.acknowledge(id));
        let is_calling = |alarm: &Alarm| alarm.kind == AlarmKind::Alert && alarm.stands() && !alarm.own;
        let caller = alarm?.filter(is_calling).and_then(|alarm| alarm.user);
        // It is silenced whatever the disk says. A failure is told as an event, and the saving is tried again.
        _ = self.0.recorder.save(changes).await;
        let text = self.0.settings.borrow().acknowledge_text.clone().filter(|text| !text.trim().is_empty());
        if let Some((user, text)) = caller.zip(text) {
            let text = self.send_text(TextOrder::new(Party::User(user), text)).await?;
            self.spawn(self.clone().withdraw_if_cancelled(text.key, id));
        }
        Ok(())
    }

    /// The text may have to wait, and the unit may cancel meanwhile.
    async fn withdraw_if_cancelled(self, text: ItemKey, id: AlarmId) {
        use ItemState::{Sending, Waiting};
        while self.item(text).await.is_ok_and(|it| matches!(it.state, Waiting | Sending)) {
            if self.0.board.lock().alarm(id).is_ok_and(|alarm| !alarm.stands()) {
                // It fails only if the text has just gone.
                _ = self.cancel(text).await;
                return;
            }
            sleep(LOOK_EVERY).await;
        }
    }

    pub fn acknowledge_link(&self) {
        self.turn(|turn| turn.acknowledge_link());
    }

    pub async fn close_alarm(&self, id: AlarmId, verdict: Verdict, note: &str) -> Result<(), Problem> {
        let (closed, changes) = self.turn(|turn| turn.close(id, verdict, note));
        closed?;
        self.0.recorder.save(changes).await
    }

    /// Resolves once the server has confirmed.
    pub async fn cancel_alarm(&self, id: AlarmId) -> Result<(), Problem> {
        self.cancel_alarm_as_seen(id, None).await
    }

    /// A group's row keeps its ID when imminent peril becomes an emergency.
    pub async fn cancel_alarm_as_seen(&self, id: AlarmId, seen: Option<Priority>) -> Result<(), Problem> {
        let alarm = self.0.board.lock().alarm(id)?;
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
    pub async fn cancel_alert(&self, group: &GroupId, whose: &UserId) -> Result<(), Problem> {
        let subject = Subject::Alert(whose.clone());
        let is_ad_hoc = self.0.board.lock().alarm_of(group, &subject).is_some_and(|it| it.ad_hoc.is_some());
        self.see_cancelled(group, subject, self.0.client.alerts.cancel(group, whose, is_ad_hoc)).await
    }

    /// Resolves once the server has confirmed.
    pub async fn end_group_state(&self, group: &GroupId, state: Priority) -> Result<(), Problem> {
        self.see_cancelled(
            group,
            Subject::State(state),
            self.0.client.alerts.cancel_group_state(group, state),
        )
        .await
    }

    /// Cancels the user's alerts first. A group's state is left for whoever runs the group to end.
    pub async fn end_own_emergency(&self) -> Result<(), Problem> {
        let groups: Vec<_> =
            self.0.board.lock().own_alerts().filter_map(|alarm| alarm.group.clone()).collect();
        for group in groups {
            self.cancel_alert(&group, self.user()).await?;
        }
        self.0.recorder.save(self.turn(|turn| turn.leave_emergency_unless_alerting()).1).await
    }

    async fn see_cancelled(
        &self,
        group: &GroupId,
        subject: Subject,
        request: impl Future<Output = Result<(), SendError>>,
    ) -> Result<(), Problem> {
        let (Some(outcome), _) = self.turn(|turn| turn.begin_cancellation(group, subject.clone())) else {
            return Ok(());
        };
        if let Err(error) = request.await {
            let problem = problems::cancelling(&error, &self.0.client);
            self.turn(|turn| turn.cancellation_failed(group, &subject, problem));
        }
        let outcome = timeout(RECEIPT_WAIT, outcome).await.ok().and_then(Result::ok);
        outcome.unwrap_or_else(|| Err(self.turn(|turn| turn.cancellation_is_overdue(group, &subject)).0))
    }
}
