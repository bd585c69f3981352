//! What the network says: alerts and states (16.2.1.3), and receipts (6.3.7.1.5).
//!
//! News of an alarm that stands is a repeat only if the desk has heard its group all the time since.

use mcdata_client::emergency::{Call, Notice};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState};
use mcdata_wire::{GroupId, Priority, UserId, xml::AdHoc};

use super::{Change, Subject, Turn};

const MAY_BE_OLDER: &str = "heard as the link came up, so it may be older";
pub(super) const UNVERIFIED: &str = "unverified";
const STATES: [Priority; 2] = [Priority::Emergency, Priority::ImminentPeril];

fn not_allowed(what: &str) -> Problem {
    let advice = "Use the radio, and ask your administrator about your rights.";
    Problem::new(Code::Forbidden, format!("The server did not allow {what}. {advice}"))
}

impl Turn<'_> {
    pub(crate) fn hear(&mut self, notice: &Notice) {
        let Notice { group, from, indicators, call, .. } = notice;
        if call.and_then(|call| call.item).is_some_and(|id| !self.board.calls.remember((from.clone(), id))) {
            return;
        }
        match indicators.alert {
            Some(stands) if indicators.alert_received => self.alert_receipt(notice, stands),
            Some(true) => self.alert_raised(notice),
            Some(false) if notice.is_unverified => {}
            Some(false) => {
                self.alert_cancelled(group.as_ref(), self.whose_alert(notice).as_ref(), from.clone())
            }
            None => {}
        }
        let (priority, by) =
            (indicators.priority(), if notice.is_receipt() { self.me() } else { from.clone() });
        let mut is_a_call = !notice.is_receipt();
        match group {
            Some(group) if priority > Priority::Normal && notice.is_receipt() => {
                let problem = not_allowed("the group's state to be ended");
                self.cancellation_failed(group, &Subject::State(priority), problem);
            }
            Some(group) if priority > Priority::Normal => {
                self.state_set(group, priority, by, false);
                // The state's row speaks for whoever set it. Another unit's word is a call of its own.
                let state = self.board.alarms.standing(AlarmKind::Group, Some(group), None);
                is_a_call = from.is_some() && *from != self.me() && state.is_some_and(|it| it.user != *from);
            }
            Some(group) => STATES
                .into_iter()
                .filter(|&it| indicators.cancels(it))
                .for_each(|it| self.state_ended(group, it, by.clone())),
            None => {}
        }
        if let Some(call) = call.or(is_a_call.then_some(Call { priority, stated: priority, item: None })) {
            self.call(notice, call);
        }
    }

    /// An ad hoc alert has a group to itself, and its end need not name who raised it.
    fn whose_alert(&self, Notice { group, from, indicators, .. }: &Notice) -> Option<UserId> {
        let is_it = |it: &&Alarm| it.ad_hoc.is_some() && it.stands() && it.group == *group;
        let is_ad_hoc = indicators.ad_hoc.is_some() && group.is_some();
        match is_ad_hoc.then(|| self.board.alarms.iter().find(is_it)).flatten() {
            Some(alarm) => alarm.user.clone(),
            None => indicators.originated_by.clone().or(from.clone()),
        }
    }

    /// Nothing is confirmed on a group that the desk is not in, since it would not hear of its end.
    fn as_heard_now(&self, alarm: Alarm) -> Alarm {
        let unconfirmed_since = (!self.board.hearing.hears(alarm.group.as_ref())).then_some(self.now.wall);
        let problem = alarm.problem.filter(|_| alarm.unconfirmed_since.is_none());
        Alarm { unconfirmed_since, problem, ..alarm }
    }

    fn alert_raised(&mut self, notice: &Notice) {
        let Notice { group, from, indicators, .. } = notice;
        let known = self.board.alarms.standing(AlarmKind::Alert, group.as_ref(), from.as_ref());
        // What may be forged can ring, and changes nothing that is known.
        if notice.is_unverified
            && known.as_ref().is_some_and(|it| !it.unverified && it.unconfirmed_since.is_none() || it.own)
        {
            return;
        } else if let (Some(group), Some(Alarm { own: true, .. }), true) =
            (group, &known, self.board.own_emergency)
        {
            return self.alert_taken(group, true);
        }
        let is_new = known.as_ref().is_none_or(|it| {
            // Two alerts that name no user may well be from two.
            let may_be_another = from.is_none() && !it.rings();
            let says_more = |new: &AdHoc| {
                new.information.is_some()
                    && it.ad_hoc.as_ref().is_none_or(|old| old.information != new.information)
            };
            it.unconfirmed_since.is_some()
                || it.off_network
                || (it.unverified && !notice.is_unverified)
                || may_be_another
                || indicators.ad_hoc.as_ref().is_some_and(says_more)
        });
        let new = || self.new_alarm(AlarmKind::Alert, Priority::Emergency, group.clone(), from.clone());
        let was_ringing = known.as_ref().is_some_and(Alarm::rings);
        let mut alarm = self.as_heard_now(known.unwrap_or_else(new));
        let has_moved = notice.position.is_some_and(|position| alarm.position != Some(position));
        alarm.unverified = notice.is_unverified;
        alarm.off_network = false;
        self.board.direct.forget(alarm.id);
        alarm.position = notice.position.or(alarm.position);
        alarm.alias = notice.alias.clone().or(alarm.alias);
        alarm.organisation = indicators.organisation.clone().or(alarm.organisation);
        alarm.ad_hoc = indicators.ad_hoc.clone().or(alarm.ad_hoc);
        if is_new || has_moved {
            self.announce(&alarm);
            // An alert carries no time, and the server repeats those that stand while the desk signs in.
            let may_be_older = is_new && !self.board.hearing.is_settled(self.now);
            let notes = [
                indicators.ad_hoc.as_ref().map(ToString::to_string),
                notice.position.map(|it| it.to_string()),
                alarm.unverified.then(|| UNVERIFIED.to_owned()),
                may_be_older.then(|| MAY_BE_OLDER.to_owned()),
            ];
            self.log(if is_new { Act::Raised } else { Act::Moved }, from.clone(), Some(&alarm)).note =
                notes.into_iter().flatten().reduce(|all, note| format!("{all}; {note}"));
            let located = from.clone().zip(notice.position).filter(|_| !alarm.own && !alarm.unverified);
            self.effects.changes.extend(located.map(|(user, at)| Change::Located(user, at, self.now.wall)));
        }
        if is_new {
            // One that nobody has answered keeps its age.
            let raised_at = if was_ringing { alarm.raised_at } else { self.now.wall };
            self.sound(Alarm { raised_at, ..alarm })
        } else {
            self.save(alarm)
        }
    }

    /// The row stays until it is closed, and still sounds if nobody had seen it.
    fn alert_cancelled(&mut self, group: Option<&GroupId>, user: Option<&UserId>, by: Option<UserId>) {
        let is_own = user == Some(&self.board.me);
        match self.board.alarms.standing(AlarmKind::Alert, group, user) {
            // What the server has not yet taken is a later alert than the one that it has cancelled.
            Some(Alarm { state: AlarmState::Raising, group: Some(group), .. })
                if !self.board.hearing.is_up() || self.board.own_alerts.is_sending(&group) => {}
            Some(alarm) => {
                group.filter(|_| is_own).into_iter().for_each(|group| self.board.own_alerts.finish(group));
                self.end(alarm, by)
            }
            None => {
                let entry = self.log(Act::UnknownCancelled, by, None);
                (entry.kind, entry.group, entry.user) =
                    (Some(AlarmKind::Alert), group.cloned(), user.cloned());
            }
        }
        let (Some(group), Some(user)) = (group, user) else { return };
        let subject = Subject::Alert(user.clone());
        // When someone else cancels the user's alert, only the user can say that the emergency is over.
        if is_own && self.board.is_cancelling(group, &subject) {
            self.leave_emergency_unless_alerting();
        }
        self.settle(group, &subject, &Ok(()));
    }

    /// A receipt says only whether "the" alert stands, so it is matched to the oldest request on its group.
    fn alert_receipt(&mut self, notice: &Notice, stands: bool) {
        let Some(group) = &notice.group else { return };
        let named = notice.indicators.originated_by.as_ref();
        let asked = self.board.cancellations.iter().find_map(|it| match &it.subject {
            Subject::Alert(user) if it.group == *group && named.is_none_or(|named| named == user) => {
                Some(user.clone())
            }
            _ => None,
        });
        let is_for_raising =
            named.is_none() && (stands || asked.is_none()) && self.board.own_alerts.take_receipt(group);
        match (asked, stands) {
            (_, true) if is_for_raising => self.alert_taken(group, true),
            (_, false) if is_for_raising => self.alert_refused(group, not_allowed("your alert")),
            (Some(user), true) => {
                let problem = not_allowed("the alert to be cancelled");
                self.cancellation_failed(group, &Subject::Alert(user), problem)
            }
            (Some(user), false) => self.alert_cancelled(Some(group), Some(&user), self.me()),
            (None, _) => {}
        }
    }

    /// Emergency replaces imminent peril, and never the other way.
    pub(super) fn state_set(
        &mut self,
        group: &GroupId,
        priority: Priority,
        by: Option<UserId>,
        is_own_act: bool,
    ) {
        if priority == Priority::Emergency {
            self.end_grants(group, Priority::ImminentPeril);
        }
        let known = self.board.alarms.standing(AlarmKind::Group, Some(group), None);
        match &known {
            Some(alarm) if alarm.priority >= priority && alarm.unconfirmed_since.is_none() => return,
            Some(alarm) if alarm.priority == priority && alarm.own && by == self.me() => {
                return self.save(self.as_heard_now(alarm.clone()));
            }
            _ => {}
        }
        // Neither the user's own act nor a lower state silences a call that nobody has seen.
        let unseen = known.as_ref().filter(|alarm| alarm.rings());
        let mut alarm =
            self.as_heard_now(self.new_alarm(AlarmKind::Group, priority, Some(group.clone()), by));
        alarm.id = known.as_ref().map_or(alarm.id, |known| known.id);
        if let Some(unseen) = unseen.filter(|it| it.priority > priority) {
            self.keep_ringing_for(unseen);
        }
        self.announce(&alarm);
        self.log(Act::Raised, alarm.user.clone(), Some(&alarm));
        if is_own_act && unseen.is_none() {
            self.save_acknowledged(alarm)
        } else {
            self.sound(alarm);
            self.fold_into_state(group, priority);
        }
    }

    /// Gives the call behind a state a row of its own, since the state's row is about to show a lower one.
    fn keep_ringing_for(&mut self, state: &Alarm) {
        let known = self.board.alarms.standing(AlarmKind::Item, state.group.as_ref(), state.user.as_ref());
        if known.as_ref().is_none_or(|it| !it.rings() || it.priority < state.priority) {
            let new =
                self.new_alarm(AlarmKind::Item, state.priority, state.group.clone(), state.user.clone());
            self.sound(Alarm { id: known.map_or(new.id, |it| it.id), raised_at: state.raised_at, ..new });
        }
    }

    fn state_ended(&mut self, group: &GroupId, state: Priority, by: Option<UserId>) {
        self.end_grants(group, state);
        let subject = Subject::State(state);
        if let Some(alarm) = self.board.alarm_of(group, &subject) {
            self.end(alarm, by);
        }
        if state == Priority::Emergency && self.board.is_cancelling(group, &subject) {
            self.leave_emergency_unless_alerting();
        }
        self.settle(group, &subject, &Ok(()));
    }

    /// A group's state needs no verdict, so it leaves the board once it has ended and been seen.
    pub(super) fn end(&mut self, alarm: Alarm, by: Option<UserId>) {
        let was_told = alarm.state != AlarmState::Raising;
        let (state, cancelled_at, cancelled_by) = (AlarmState::Cancelled, Some(self.now.wall), by.clone());
        let alarm =
            Alarm { state, cancelled_at, cancelled_by, unconfirmed_since: None, problem: None, ..alarm };
        self.announce(&alarm);
        self.log(Act::Cancelled, by, Some(&alarm)).note =
            (!was_told).then(|| "withdrawn with no word that the server had it".to_owned());
        if alarm.kind == AlarmKind::Group && !alarm.rings() {
            self.remove(alarm.id)
        } else {
            self.save(alarm)
        }
    }
}
