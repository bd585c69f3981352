//! What the user does, and how the server answers it.

use mcdata_store::{Act, Alarm, AlarmKind, AlarmState, Problem, Verdict};
use mcdata_wire::{AlarmId, AliasId, GroupId, Position, Priority};
use tokio::sync::oneshot;

use super::{Cancellation, LinkPhase, Subject, Turn};
use crate::Event;

impl Turn<'_> {
    /// The alert stays `raising` until the server has answered it. Raising one that stands sends it again.
    pub(crate) fn raise_alert(
        &mut self,
        group: &GroupId,
        alias: Option<AliasId>,
        position: Option<Position>,
    ) -> AlarmId {
        self.set_own_emergency(true);
        let known = self.board.alarm_of(group, &Subject::Alert(self.board.me.clone()));
        let alarm = known.unwrap_or_else(|| {
            self.new_alarm(AlarmKind::Alert, Priority::Emergency, Some(group.clone()), self.me())
        });
        let (id, state) = (alarm.id, AlarmState::Raising);
        self.log(Act::Raised, self.me(), Some(&alarm)).note = position.map(|it| it.to_string());
        self.save_acknowledged(Alarm {
            state,
            alias,
            position,
            unconfirmed_since: None,
            problem: None,
            ..alarm
        });
        id
    }

    pub(crate) fn alert_sent(&mut self, group: &GroupId) {
        if !self.board.unreceipted.contains(group) {
            self.board.unreceipted.push(group.clone());
        }
    }

    /// After a refusal the user's own emergency stays set, and the row sounds, so that nobody waits for help
    /// that was never called.
    pub(crate) fn alert_answered(&mut self, group: &GroupId, answer: Result<(), Problem>) {
        let Some(alarm) = self.board.alarm_of(group, &Subject::Alert(self.board.me.clone())) else { return };
        match answer {
            Ok(()) if alarm.state == AlarmState::Raising => {
                self.announce(&alarm);
                self.save(Alarm { state: AlarmState::Active, ..alarm });
            }
            Ok(()) => {}
            Err(problem) => {
                self.board.unreceipted.retain(|other| other != group);
                self.log(Act::Refused, None, Some(&alarm)).note = Some(problem.message.clone());
                self.sound(Alarm { state: AlarmState::Refused, problem: Some(problem), ..alarm });
            }
        }
    }

    /// Gives the priority at which something that the user sends goes out.
    pub(crate) fn send_at(&mut self, priority: Priority) -> Priority {
        if priority == Priority::Emergency {
            self.set_own_emergency(true);
        }
        if self.board.own_emergency { Priority::Emergency } else { priority }
    }

    /// The server has taken a request of the user's that sets a group's state.
    pub(crate) fn priority_granted(&mut self, group: &GroupId, priority: Priority) {
        if priority > Priority::Normal {
            self.state_set(group, priority, self.me(), true);
        }
    }

    /// Notes a cancellation that is about to be sent, and gives what will hold the server's word on it.
    pub(crate) fn begin_cancellation(
        &mut self,
        group: &GroupId,
        subject: Subject,
    ) -> oneshot::Receiver<Result<(), Problem>> {
        let alarm = self.board.alarm_of(group, &subject);
        let entry = self.log(Act::CancelRequested, self.me(), alarm.as_ref());
        entry.group = Some(group.clone());
        if let Subject::Alert(user) = &subject {
            entry.user = Some(user.clone());
        }
        if let Some(alarm) = alarm {
            self.save(Alarm { state: AlarmState::Cancelling, problem: None, ..alarm });
        }
        if subject == Subject::State(Priority::Emergency) {
            self.leave_emergency_unless_alerting();
        }
        let (outcome, receiver) = oneshot::channel();
        self.board.cancellations.push(Cancellation { group: group.clone(), subject, outcome });
        receiver
    }

    pub(crate) fn cancellation_failed(&mut self, group: &GroupId, subject: &Subject, problem: Problem) {
        let alarm = self.board.alarm_of(group, subject);
        let entry = self.log(Act::CancelRefused, None, alarm.as_ref());
        (entry.group, entry.note) = (Some(group.clone()), Some(problem.message.clone()));
        if let Some(alarm) = alarm {
            self.save(Alarm { state: AlarmState::Active, problem: Some(problem.clone()), ..alarm });
        }
        self.settle(group, subject, &Err(problem));
    }

    /// The row stays `cancelling`, since the receipt may yet come.
    pub(crate) fn cancellation_is_overdue(&mut self, group: &GroupId, subject: &Subject, problem: Problem) {
        if let Some(alarm) = self.board.alarm_of(group, subject) {
            self.save(Alarm { problem: Some(problem), ..alarm });
        }
    }

    /// Takes back the user's alert if it is still waiting for the link, and says whether it was.
    pub(crate) fn withdraw_alert(&mut self, group: &GroupId) -> bool {
        let me = self.board.me.clone();
        let is_waiting = self
            .board
            .alarm_of(group, &Subject::Alert(me.clone()))
            .is_some_and(|it| it.state == AlarmState::Raising);
        if is_waiting {
            self.alert_cancelled(Some(group), Some(&me), self.me());
            self.leave_emergency_unless_alerting();
        }
        is_waiting
    }

    pub(crate) fn leave_emergency_unless_alerting(&mut self) {
        if self.board.own_alerts().next().is_none() {
            self.set_own_emergency(false);
        }
    }

    /// Gives the alarm, unless it had been acknowledged already.
    pub(crate) fn acknowledge(&mut self, id: AlarmId) -> Result<Option<Alarm>, Problem> {
        let alarm = self.board.alarm(id)?;
        if alarm.acknowledged_at.is_some() {
            return Ok(None);
        }
        self.log(Act::Acknowledged, self.me(), Some(&alarm));
        if alarm.kind == AlarmKind::Group && !alarm.stands() {
            self.remove(id)
        } else {
            self.save_acknowledged(alarm.clone())
        }
        Ok(Some(alarm))
    }

    /// The user is watching a checkup, so a link that was never up is no alarm. One that fails at a start
    /// with no checkup is, since nobody may be looking.
    pub(crate) fn checkup_began(&mut self) {
        match self.board.link {
            LinkPhase::Starting => self.board.link = LinkPhase::Joining,
            LinkPhase::Down { is_acknowledged: false } if !self.board.has_been_up => {
                self.board.link = LinkPhase::Down { is_acknowledged: true };
                self.effects.events.push(Event::EmergenciesChanged);
            }
            _ => {}
        }
    }

    pub(crate) fn acknowledge_link(&mut self) {
        if self.board.link == (LinkPhase::Down { is_acknowledged: false }) {
            self.board.link = LinkPhase::Down { is_acknowledged: true };
            self.log(Act::LinkAcknowledged, self.me(), None);
        }
    }

    /// Another's alert can be closed while it stands, since it may be one that this desk cannot cancel.
    pub(crate) fn close(&mut self, id: AlarmId, verdict: Verdict, note: &str) -> Result<(), Problem> {
        let alarm = self.board.alarm(id)?;
        let must_be_cancelled =
            alarm.kind == AlarmKind::Group || (alarm.kind == AlarmKind::Alert && alarm.own);
        if must_be_cancelled && alarm.stands() && alarm.unconfirmed_since.is_none() {
            return Err(Problem::new(
                "still-standing",
                "This still stands on the network. Cancel it first, then close it.",
            ));
        }
        self.acknowledge(id)?;
        let entry = self.log(Act::Closed, self.me(), Some(&alarm));
        (entry.verdict, entry.note) =
            (Some(verdict), Some(note.trim().to_owned()).filter(|note| !note.is_empty()));
        if alarm.kind == AlarmKind::Group && alarm.stands() {
            self.announce(&Alarm { state: AlarmState::Cancelled, ..alarm });
        }
        self.remove(id);
        Ok(())
    }
}
