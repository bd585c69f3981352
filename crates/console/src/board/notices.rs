//! What the network says: alerts and states (16.2.1.3), receipts (6.3.7.1.5), and the link itself.

use chrono::TimeDelta;
use mcdata_client::emergency::Notice;
use mcdata_store::{Act, Alarm, AlarmKind, AlarmState, ItemKey, Problem};
use mcdata_wire::{AliasId, GroupId, Priority, UserId};

use super::{LinkPhase, Subject, Turn, lose_touch};

/// The server repeats what stands as soon as a client affiliates.
const REPEAT_WINDOW: TimeDelta = TimeDelta::seconds(10);
/// Such a repeat can come just after the word that the sign-in is whole.
const SETTLING: TimeDelta = TimeDelta::seconds(1);
const MAY_BE_OLDER: &str = "heard as the link came up, so it may be older";
const STATES: [Priority; 2] = [Priority::Emergency, Priority::ImminentPeril];

fn not_allowed(what: &str) -> Problem {
    Problem::new(
        "forbidden",
        format!(
            "The server did not allow {what}. Use the radio, and ask your administrator about your rights."
        ),
    )
}

impl Turn<'_> {
    pub(crate) fn hear(&mut self, notice: &Notice) {
        let Notice { group, from, indicators, .. } = notice;
        match indicators.alert {
            Some(stands) if indicators.alert_received => self.alert_receipt(notice, stands),
            Some(true) => self.alert_raised(notice),
            Some(false) => self.alert_cancelled(
                group.as_ref(),
                indicators.originated_by.as_ref().or(from.as_ref()),
                from.clone(),
            ),
            None => {}
        }
        let (priority, by) =
            (indicators.priority(), if notice.is_receipt() { self.me() } else { from.clone() });
        match group {
            Some(group) if priority > Priority::Normal && notice.is_receipt() => {
                self.cancellation_failed(
                    group,
                    &Subject::State(priority),
                    not_allowed("the group's state to be ended"),
                );
            }
            Some(group) if priority > Priority::Normal => self.state_set(group, priority, by, false),
            Some(group) => STATES
                .into_iter()
                .filter(|&it| indicators.cancels(it))
                .for_each(|it| self.state_ended(group, it, by.clone())),
            None => self.priority_item(None, from.clone(), priority, notice.alias.clone(), None),
        }
    }

    /// Whether news of an alarm that stands is a new call. One that the server did not repeat when the link
    /// came back may have ended meanwhile, so it must not silence the next.
    fn is_raised_anew(&self, alarm: &Alarm) -> bool {
        let is_late = matches!(self.board.link, LinkPhase::Up { since } if self.now - since > REPEAT_WINDOW);
        // Two alerts that name no user may well be from two.
        let may_be_another =
            alarm.kind == AlarmKind::Alert && alarm.user.is_none() && alarm.acknowledged_at.is_some();
        (alarm.unconfirmed_since.is_some() && is_late) || may_be_another
    }

    fn alert_raised(&mut self, notice: &Notice) {
        let known = self.board.standing(AlarmKind::Alert, notice.group.as_ref(), notice.from.as_ref());
        let is_new = known.as_ref().is_none_or(|alarm| self.is_raised_anew(alarm));
        let new = || {
            self.new_alarm(AlarmKind::Alert, Priority::Emergency, notice.group.clone(), notice.from.clone())
        };
        let mut alarm = known.unwrap_or_else(new);
        let has_moved = notice.position.is_some_and(|position| alarm.position != Some(position));
        alarm.position = notice.position.or(alarm.position);
        alarm.alias = notice.alias.clone().or(alarm.alias);
        alarm.organisation = notice.indicators.organisation.clone().or(alarm.organisation);
        alarm.unconfirmed_since = None;
        // Our own alert comes back with its position rounded by the coding, which is no move.
        if is_new || (has_moved && !alarm.own) {
            self.announce(&alarm);
            let act = if is_new { Act::Raised } else { Act::Moved };
            // An alert carries no time, and the server repeats those that stand while the desk signs in.
            let is_settled =
                matches!(self.board.link, LinkPhase::Up { since } if self.now - since >= SETTLING);
            let may_be_older = is_new && !is_settled;
            let position = notice.position.map(|it| it.to_string());
            self.log(act, alarm.user.clone(), Some(&alarm)).note = match position {
                Some(position) if may_be_older => Some(format!("{position}; {MAY_BE_OLDER}")),
                None if may_be_older => Some(MAY_BE_OLDER.to_owned()),
                position => position,
            };
        }
        if is_new { self.sound(Alarm { raised_at: self.now, ..alarm }) } else { self.save(alarm) }
    }

    /// The row stays until it is closed, and still sounds if nobody had seen it.
    pub(super) fn alert_cancelled(
        &mut self,
        group: Option<&GroupId>,
        user: Option<&UserId>,
        by: Option<UserId>,
    ) {
        match self.board.standing(AlarmKind::Alert, group, user) {
            Some(alarm) => self.end(alarm, by),
            None => {
                let entry = self.log(Act::UnknownCancelled, by, None);
                (entry.kind, entry.group, entry.user) =
                    (Some(AlarmKind::Alert), group.cloned(), user.cloned());
            }
        }
        let (Some(group), Some(user)) = (group, user) else { return };
        let subject = Subject::Alert(user.clone());
        // When someone else cancels the user's alert, only the user can say that the emergency is over.
        let was_asked_for =
            self.board.cancellations.iter().any(|it| it.group == *group && it.subject == subject);
        if was_asked_for && *user == self.board.me {
            self.leave_emergency_unless_alerting();
        }
        self.settle(group, &subject, &Ok(()));
    }

    /// A receipt says only whether "the" alert stands, so it is matched to the oldest request on its group.
    fn alert_receipt(&mut self, notice: &Notice, stands: bool) {
        let Some(group) = &notice.group else { return };
        let named = notice.indicators.originated_by.as_ref();
        if let (None, Some(index)) = (named, self.board.unreceipted.iter().position(|other| other == group)) {
            self.board.unreceipted.remove(index);
            if stands {
                return self.alert_answered(group, Ok(()));
            }
        }
        let asked = self.board.cancellations.iter().find_map(|it| match &it.subject {
            Subject::Alert(user) if it.group == *group && named.is_none_or(|named| named == user) => {
                Some(user.clone())
            }
            _ => None,
        });
        match (asked, stands) {
            (Some(user), true) => self.cancellation_failed(
                group,
                &Subject::Alert(user),
                not_allowed("the alert to be cancelled"),
            ),
            (Some(user), false) => self.alert_cancelled(Some(group), Some(&user), self.me()),
            (None, false) if named.is_none() => self.alert_answered(group, Err(not_allowed("your alert"))),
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
        let known = self.board.standing(AlarmKind::Group, Some(group), None);
        match &known {
            Some(alarm) if alarm.priority > priority && alarm.unconfirmed_since.is_none() => return,
            Some(alarm) if alarm.priority == priority && !self.is_raised_anew(alarm) => {
                return self.save(Alarm { unconfirmed_since: None, ..alarm.clone() });
            }
            _ => {}
        }
        // The user's own act does not silence a call that they have not seen.
        let is_seen = is_own_act && known.as_ref().is_none_or(|alarm| alarm.acknowledged_at.is_some());
        let new = self.new_alarm(AlarmKind::Group, priority, Some(group.clone()), by.clone());
        let alarm = Alarm { id: known.map_or(new.id, |known| known.id), ..new };
        self.announce(&alarm);
        self.log(Act::Raised, by, Some(&alarm));
        if is_seen { self.save_acknowledged(alarm) } else { self.sound(alarm) }
    }

    fn state_ended(&mut self, group: &GroupId, state: Priority, by: Option<UserId>) {
        self.end_grants(group, state);
        let subject = Subject::State(state);
        if let Some(alarm) = self.board.alarm_of(group, &subject) {
            self.end(alarm, by);
        }
        self.settle(group, &subject, &Ok(()));
    }

    /// A group's state needs no verdict, so it leaves the board once it has ended and been seen.
    fn end(&mut self, alarm: Alarm, by: Option<UserId>) {
        let (state, cancelled_at, cancelled_by) = (AlarmState::Cancelled, Some(self.now), by.clone());
        let alarm =
            Alarm { state, cancelled_at, cancelled_by, unconfirmed_since: None, problem: None, ..alarm };
        self.announce(&alarm);
        self.log(Act::Cancelled, by, Some(&alarm));
        if alarm.kind == AlarmKind::Group && alarm.acknowledged_at.is_some() {
            self.remove(alarm.id)
        } else {
            self.save(alarm)
        }
    }

    /// A text or file has arrived. It sounds if it has a priority that neither its group's state nor its
    /// sender's alert accounts for. What is only last known accounts for nothing.
    pub(crate) fn priority_item(
        &mut self,
        group: Option<GroupId>,
        user: Option<UserId>,
        priority: Priority,
        alias: Option<AliasId>,
        item: Option<ItemKey>,
    ) {
        let accounts_for_it = |alarm: &Alarm| match alarm.kind {
            _ if !alarm.stands() || alarm.unconfirmed_since.is_some() => false,
            AlarmKind::Alert => user.is_some() && alarm.user == user,
            AlarmKind::Group => alarm.group == group && alarm.priority >= priority,
            AlarmKind::Item => false,
        };
        if priority == Priority::Normal || self.board.alarms.iter().any(accounts_for_it) {
            return;
        }
        let known = self.board.standing(AlarmKind::Item, group.as_ref(), user.as_ref());
        let is_sounding =
            known.as_ref().is_some_and(|alarm| alarm.acknowledged_at.is_none() && alarm.priority >= priority);
        let alarm = known.unwrap_or_else(|| self.new_alarm(AlarmKind::Item, priority, group, user.clone()));
        let alarm = Alarm { alias, item: item.or(alarm.item), ..alarm };
        if is_sounding {
            return self.save(alarm);
        }
        let alarm = Alarm { priority, raised_at: self.now, ..alarm };
        self.log(Act::Raised, user, Some(&alarm));
        self.sound(alarm);
    }

    pub(crate) fn link_changed(&mut self, is_up: bool) {
        let was_down = matches!(self.board.link, LinkPhase::Down { .. });
        if is_up {
            self.board.link = LinkPhase::Up { since: self.now };
            self.board.has_been_up = true;
            if was_down {
                self.log(Act::LinkRestored, None, None);
            }
        } else {
            if !was_down && self.board.link != LinkPhase::Joining {
                self.board.link = LinkPhase::Down { is_acknowledged: false };
                self.log(Act::LinkLost, None, None);
            }
            // Each time, since the server may have said something during an attempt that then failed.
            self.sign_off();
        }
    }

    /// From now on, what stands is only last known, and no receipt will come.
    pub(crate) fn sign_off(&mut self) {
        self.board.cancellations.clear();
        self.board.unreceipted.clear();
        for alarm in &mut self.board.alarms {
            if lose_touch(alarm, self.now) {
                self.effects.saved.push(alarm.clone());
            }
        }
    }
}
