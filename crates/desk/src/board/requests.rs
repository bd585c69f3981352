//! The user's own priority sessions and files: MDEGC, MDIGC and MDEPC, and what they do to a group's state.
//!
//! With no entry a machine is "capable". A group whose state is only requested is "confirm-pending".

use mcdata_client::{Communication, Granted};
use mcdata_store::Party;
use mcdata_wire::{GroupId, Priority};

use super::Turn;
use crate::{Event, PriorityRequest};

impl Turn<'_> {
    /// An INVITE or re-INVITE with this priority is about to be sent.
    pub(crate) fn priority_requested(&mut self, name: &Communication, party: &Party, priority: Priority) {
        if priority > Priority::Normal {
            self.send_at(priority);
            let request = PriorityRequest { party: party.clone(), priority, granted: false };
            self.board.requests.push((name.clone(), request));
            self.effects.events.push(Event::EmergenciesChanged);
        }
    }

    /// `None` is a refusal, after which the user's own emergency stays set.
    pub(crate) fn priority_answered(
        &mut self,
        name: &Communication,
        priority: Priority,
        answer: Option<Granted>,
    ) {
        let is_it = |other: &Communication, it: &PriorityRequest| {
            other == name && it.priority == priority && !it.granted
        };
        // Warning 149 on imminent peril means that the group is in emergency, which the INFO will say.
        if answer.is_none_or(|granted| granted == Granted::InPart && priority == Priority::ImminentPeril) {
            return self.drop_requests(is_it);
        }
        let Some((_, request)) = self.board.requests.iter_mut().find(|(other, it)| is_it(other, it)) else {
            return;
        };
        request.granted = true;
        let group = request.party.group().cloned();
        self.effects.events.push(Event::EmergenciesChanged);
        if let Some(group) = group {
            self.priority_granted(&group, priority);
        }
    }

    /// The server has confirmed the end of a one-to-one emergency.
    pub(crate) fn private_emergency_cancelled(&mut self, name: &Communication) {
        self.communication_ended(name);
        self.leave_emergency_unless_alerting();
    }

    /// A group's state outlives the communication that set it (6.2.8.1.17).
    pub(crate) fn communication_ended(&mut self, name: &Communication) {
        self.drop_requests(|other, _| other == name);
    }

    /// A state has ended, or been replaced.
    pub(super) fn end_grants(&mut self, group: &GroupId, state: Priority) {
        self.drop_requests(|_, it| it.granted && it.priority == state && it.party.group() == Some(group));
    }

    fn drop_requests(&mut self, is_over: impl Fn(&Communication, &PriorityRequest) -> bool) {
        if self.board.requests.extract_if(.., |(name, it)| is_over(name, it)).count() > 0 {
            self.effects.events.push(Event::EmergenciesChanged);
        }
    }
}
