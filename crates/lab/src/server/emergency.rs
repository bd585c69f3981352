//! The controlling function's part in alerts (16.2.3) and in a group's state (6.3.7).
//!
//! Notifications are queued while the lock is held, so that every client hears of changes in one order.

use std::{collections::BTreeMap, sync::Arc};

use mcdata_wire::{
    Body, GroupId, Priority, Service, UserId,
    xml::{Indicators, Info, Topic},
};

use crate::server::{
    Caller, Delivery, Server,
    clients::peer::Peer,
    refusal::{self, Refused},
};

/// Alerts and the state are cancelled independently.
#[derive(Default)]
pub(super) struct GroupEmergency {
    /// With who set it.
    state: Option<(Priority, UserId)>,
    /// Each as it is told to the members.
    alerts: BTreeMap<UserId, Body>,
}

fn notice(group: &GroupId, from: &UserId, indicators: Indicators) -> Body {
    let info = Info {
        calling_user: Some(from.clone()),
        calling_group: Some(group.clone()),
        indicators,
        ..Info::default()
    };
    Body { info: Some(info), ..Body::default() }
}

impl Server {
    pub(crate) fn alerts_of(&self, user: &UserId) -> Vec<GroupId> {
        let emergencies = self.emergencies.lock();
        emergencies.iter().filter(|(_, it)| it.alerts.contains_key(user)).map(|it| it.0.clone()).collect()
    }

    pub(super) fn state_of(&self, group: Option<&GroupId>) -> Priority {
        let emergencies = self.emergencies.lock();
        group
            .and_then(|group| emergencies.get(group)?.state.as_ref())
            .map_or(Priority::Normal, |(state, _)| *state)
    }

    /// Raises an alert, or cancels an alert, the group's state or both. Gives the receipt.
    pub(super) fn emergency_request(&self, sender: &Caller, body: Body) -> Result<Vec<Delivery>, Refused> {
        let info = body.info.as_ref().ok_or(refusal::BODY_MISSING)?;
        let asked = &info.indicators;
        if !asked.is_notification() {
            return Err(Refused::plain(403));
        }
        let group = self.group_in_question(info)?;
        let ends =
            [Priority::Emergency, Priority::ImminentPeril].into_iter().find(|&state| asked.cancels(state));
        if asked.priority() > Priority::Normal || (asked.alert == Some(true) && ends.is_some()) {
            return Err(refusal::CONTRADICTORY);
        }
        if asked.alert == Some(true) {
            self.check_alert(sender, &body)?;
            if asked.ad_hoc.is_none() {
                if !self.directory.is_member(&sender.user, &group) {
                    return Err(refusal::NOT_AFFILIATED);
                }
                self.affiliate_implicitly(&sender.peer, &group);
            }
            self.raise_alert(sender, &group, &body);
        } else {
            self.cancel(sender, &group, asked, ends)?;
        }
        let indicators = Indicators {
            alert_received: asked.alert.is_some(),
            emergency_received: ends.is_some(),
            ..asked.clone()
        };
        let info = Info {
            calling_group: Some(group),
            client_id: Some(sender.client.clone()),
            indicators,
            ..Info::default()
        };
        let receipt = Body { info: Some(info), ..Body::default() };
        Ok(self
            .delivery(sender.peer.clone(), Service::General, Priority::Normal, &receipt)
            .into_iter()
            .collect())
    }

    /// An ad hoc alert gets a group of its own, which is in no directory (16.2A).
    fn group_in_question(&self, Info { request_uri, indicators, .. }: &Info) -> Result<GroupId, Refused> {
        if indicators.ad_hoc.is_some() && indicators.alert == Some(true) {
            let id = format!("sip:ad-hoc-{}@{}", uuid::Uuid::new_v4().simple(), self.directory.psi.host());
            return id.parse().map_err(|_| Refused::plain(500));
        }
        let group: GroupId = request_uri.clone().ok_or(refusal::NO_TARGET)?.into();
        match self.directory.group(&group) {
            Some(known) if known.disabled => Err(refusal::GROUP_DISABLED),
            known if known.is_some() != indicators.ad_hoc.is_some() => Ok(group),
            _ => Err(refusal::NO_SUCH_GROUP),
        }
    }

    fn check_alert(&self, sender: &Caller, body: &Body) -> Result<(), Refused> {
        body.location.ok_or(refusal::BODY_MISSING)?;
        self.directory
            .user(&sender.user)
            .filter(|user| user.may_alert)
            .map(drop)
            .ok_or(refusal::MAY_NOT_ALERT)
    }

    /// On a text or file: the two priorities exclude each other, and an alert goes only with a group emergency.
    pub(super) fn check_indicators(
        &self,
        sender: &Caller,
        body: &Body,
        is_for_group: bool,
    ) -> Result<(), Refused> {
        let Some(Info { indicators, .. }) = &body.info else { return Ok(()) };
        match (indicators.emergency == Some(true), indicators.imminent_peril == Some(true), indicators.alert)
        {
            (true, false, Some(true)) if is_for_group => self.check_alert(sender, body),
            (true, false, None | Some(false)) | (false, false, None) => Ok(()),
            (false, true, None) if is_for_group => Ok(()),
            _ => Err(refusal::CONTRADICTORY),
        }
    }

    /// Sets the state that a text or file asks for, and raises the alert that goes with it.
    pub(super) fn note_priority_request(&self, sender: &Caller, group: &GroupId, body: &Body) {
        let Some(Info { indicators, .. }) = &body.info else { return };
        if indicators.alert == Some(true) {
            self.raise_alert(sender, group, body);
        }
        let (asked, mut emergencies) = (indicators.priority(), self.emergencies.lock());
        let state = &mut emergencies.entry(group.clone()).or_default().state;
        if asked > state.as_ref().map_or(Priority::Normal, |(current, _)| *current) {
            *state = Some((asked, sender.user.clone()));
            self.tell_members(
                sender,
                group,
                asked,
                &notice(group, &sender.user, Indicators::of_state(asked, true)),
            );
        }
    }

    /// An alias that is not active is dropped, since no alert is refused for that.
    fn raise_alert(&self, sender: &Caller, group: &GroupId, request: &Body) {
        let alias = request
            .info
            .as_ref()
            .and_then(|info| info.alias.clone())
            .filter(|it| sender.peer.has(Topic::Aliases, it));
        let ad_hoc = request.info.as_ref().and_then(|info| info.indicators.ad_hoc.clone());
        let mut alert =
            notice(group, &sender.user, Indicators { alert: Some(true), ad_hoc, ..Indicators::default() });
        (alert.location, alert.info.get_or_insert_default().alias) = (request.location, alias);
        let mut emergencies = self.emergencies.lock();
        self.tell_members(sender, group, Priority::Emergency, &alert);
        emergencies.entry(group.clone()).or_default().alerts.insert(sender.user.clone(), alert);
    }

    /// A user may cancel their own alert, and a state that they set. A dispatcher may cancel any.
    pub(super) fn cancel(
        &self,
        sender: &Caller,
        group: &GroupId,
        asked: &Indicators,
        ends: Option<Priority>,
    ) -> Result<(), Refused> {
        let is_dispatcher = self.directory.is_dispatcher(&sender.user);
        let may_cancel = |whose: &UserId| is_dispatcher || *whose == sender.user;
        let whose_alert = asked.alert.map(|_| asked.originated_by.as_ref().unwrap_or(&sender.user));
        let mut emergencies = self.emergencies.lock();
        let GroupEmergency { state, alerts } = emergencies.entry(group.clone()).or_default();
        if whose_alert.is_some_and(|whose| !may_cancel(whose)) {
            return Err(refusal::ALERT_STANDS);
        }
        if let Some((current, _)) =
            state.as_ref().filter(|(current, by)| Some(*current) == ends && !may_cancel(by))
        {
            return Err(if *current == Priority::Emergency {
                refusal::EMERGENCY_STANDS
            } else {
                refusal::PERIL_STANDS
            });
        }
        if whose_alert.and_then(|whose| alerts.remove(whose)).is_some() {
            let indicators = Indicators {
                alert: Some(false),
                originated_by: asked.originated_by.clone(),
                ad_hoc: asked.ad_hoc.clone(),
                ..Indicators::default()
            };
            self.tell_members(sender, group, Priority::Normal, &notice(group, &sender.user, indicators));
        }
        if let Some((ended, _)) = state.take_if(|(current, _)| Some(*current) == ends) {
            self.tell_members(
                sender,
                group,
                Priority::Normal,
                &notice(group, &sender.user, Indicators::of_state(ended, false)),
            );
        }
        Ok(())
    }

    /// Tells a client that has just affiliated of all that stands (16.2.3.3).
    pub(super) fn repeat_emergencies(&self, peer: &Arc<Peer>, group: &GroupId) {
        let emergencies = self.emergencies.lock();
        let Some(GroupEmergency { state, alerts }) = emergencies.get(group) else { return };
        let state =
            state.as_ref().map(|(state, by)| (*state, notice(group, by, Indicators::of_state(*state, true))));
        for (priority, body) in alerts.values().map(|alert| (Priority::Emergency, alert.clone())).chain(state)
        {
            self.delivery(peer.clone(), Service::General, priority, &body)
                .into_iter()
                .for_each(Delivery::queue);
        }
    }

    /// Whatever its criteria say, the dispatchers are those who meet them.
    pub(super) fn repeat_ad_hoc_alerts(&self, peer: &Arc<Peer>, user: &UserId) {
        let groups: Vec<_> = self.emergencies.lock().keys().cloned().collect();
        let is_theirs =
            |group: &&GroupId| self.directory.group(group).is_none() && self.directory.is_dispatcher(user);
        groups.iter().filter(is_theirs).for_each(|group| self.repeat_emergencies(peer, group));
    }

    fn tell_members(&self, sender: &Caller, group: &GroupId, priority: Priority, body: &Body) {
        let clients: Vec<_> = match self.directory.group(group) {
            Some(_) => {
                self.directory.members(group).flat_map(|member| self.clients(member, Some(group))).collect()
            }
            None => self.directory.dispatchers().flat_map(|user| self.clients(&user.id, None)).collect(),
        };
        let others = clients.into_iter().filter(|peer| !Arc::ptr_eq(peer, &sender.peer));
        others
            .filter_map(|peer| self.delivery(peer, Service::General, priority, body))
            .for_each(Delivery::queue);
    }
}
