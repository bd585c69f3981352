//! What the user does, and how the server answers it.

use mcdata_problem::{Code, Problem};
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState, Verdict};
use mcdata_wire::{AlarmId, GroupId, Priority};
use tokio::sync::oneshot;

use super::{Cancellation, Subject, Turn};

pub(super) fn unconfirmed() -> Problem {
    let sentence = "The server has not confirmed the cancellation, so take it as standing. Try again.";
    Problem::new(Code::Unconfirmed, sentence)
}

/// The user has asked to cancel it, and no server has confirmed that.
pub(super) fn is_being_given_up(alarm: &Alarm) -> bool {
    alarm.problem.as_ref().is_some_and(|it| it.code == Code::Unconfirmed)
}

impl Turn<'_> {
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

    /// Notes a cancellation that is about to be sent, and gives what will hold the server's word on it. `None` means
    /// that it was the user's own alert, which had not gone and now never will.
    pub(crate) fn begin_cancellation(
        &mut self,
        group: &GroupId,
        subject: Subject,
    ) -> Option<oneshot::Receiver<Result<(), Problem>>> {
        if subject == self.own_subject() {
            self.tell_neighbours_of_cancellation(group);
        }
        let may_have_gone = subject == self.own_subject() && self.board.own_alerts.halt(group);
        if !may_have_gone && self.withdraw_if_untaken(group, &subject) {
            return None;
        }
        let alarm = self.board.alarm_of(group, &subject);
        let entry = self.log(Act::CancelRequested, self.me(), alarm.as_ref());
        entry.group = Some(group.clone());
        if let Subject::Alert(user) = &subject {
            entry.user = Some(user.clone());
        }
        if let Some(alarm) = alarm.filter(|alarm| alarm.state != AlarmState::Raising) {
            self.save(Alarm { state: AlarmState::Cancelling, problem: None, ..alarm });
        }
        let (outcome, receiver) = oneshot::channel();
        let cancellations = &mut self.board.cancellations;
        cancellations.retain(|it| !(it.is_of(group, &subject) && it.outcome.is_closed()));
        cancellations.push(Cancellation { group: group.clone(), subject, outcome });
        Some(receiver)
    }

    pub(crate) fn cancellation_failed(&mut self, group: &GroupId, subject: &Subject, problem: Problem) {
        if self.withdraw_if_untaken(group, subject) {
            return self.settle(group, subject, &Ok(()));
        }
        let alarm = self.board.alarm_of(group, subject);
        let entry = self.log(Act::CancelRefused, None, alarm.as_ref());
        (entry.group, entry.note) = (Some(group.clone()), Some(problem.message.clone()));
        if let Some(alarm) = alarm.filter(|alarm| alarm.state != AlarmState::Raising) {
            self.save(Alarm { state: AlarmState::Active, problem: Some(problem.clone()), ..alarm });
        }
        self.settle(group, subject, &Err(problem));
    }

    /// The row stays `cancelling`, since the receipt may yet come.
    pub(crate) fn cancellation_is_overdue(&mut self, group: &GroupId, subject: &Subject) -> Problem {
        self.withdraw_if_untaken(group, subject);
        let alarm = self.board.alarm_of(group, subject);
        if let Some(alarm) = alarm.filter(|it| it.state == AlarmState::Cancelling) {
            self.log(Act::CancelRefused, None, Some(&alarm)).note = Some(unconfirmed().message);
            self.save(Alarm { problem: Some(unconfirmed()), ..alarm });
        }
        unconfirmed()
    }

    pub(crate) fn leave_emergency_unless_alerting(&mut self) {
        if self.board.own_alerts().next().is_none() {
            self.set_own_emergency(false);
        }
    }

    /// Gives the alarm, unless it had been acknowledged already.
    pub(crate) fn acknowledge(&mut self, id: AlarmId) -> Result<Option<Alarm>, Problem> {
        let alarm = self.board.alarm(id)?;
        if !alarm.rings() {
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

    /// Another's alert can be closed while it stands, since it may be one that this desk cannot cancel.
    pub(crate) fn close(&mut self, id: AlarmId, verdict: Verdict, note: &str) -> Result<(), Problem> {
        let alarm = self.board.alarm(id)?;
        let must_be_cancelled =
            alarm.kind == AlarmKind::Group || (alarm.kind == AlarmKind::Alert && alarm.own);
        let is_being_sent =
            alarm.own && alarm.group.as_ref().is_some_and(|it| self.board.own_alerts.is_sending(it));
        let is_live = alarm.unconfirmed_since.is_none() || (alarm.kind == AlarmKind::Alert && is_being_sent);
        if must_be_cancelled && alarm.stands() && is_live {
            let sentence = "This still stands on the network. Cancel it first, then close it.";
            return Err(Problem::new(Code::StillStanding, sentence));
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
