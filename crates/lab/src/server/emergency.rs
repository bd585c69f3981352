//! The controlling function's part in alerts (16.2.3) and in a group's state (6.3.7).
//!
//! Notifications are queued while the lock is held, so that every client hears of changes in one order.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    sync::Arc,
};

use derive_new::new;
use mcdata_wire::{
    Body, GroupId, Priority, Service, SipUri, UserId,
    xml::{Indicators, Info, Topic},
};
use parking_lot::Mutex;

use crate::{
    directory::Directory,
    server::{
        Bindings, Caller, Delivery, Peer, StoredMessage, dispatch,
        refusal::{self, Refused},
    },
};

#[derive(new)]
pub(crate) struct Emergencies {
    directory: Arc<Directory>,
    bindings: Arc<Bindings>,
    #[new(default)]
    groups: Mutex<HashMap<GroupId, GroupEmergency>>,
}

/// Alerts and the state are cancelled independently.
#[derive(Default)]
struct GroupEmergency {
    /// With who set it.
    state: Option<(Priority, UserId)>,
    /// Each as it is told to the members.
    alerts: BTreeMap<UserId, StoredMessage>,
}

fn notice(group: &GroupId, from: &UserId, indicators: Indicators) -> StoredMessage {
    let priority = if indicators.alert == Some(true) { Priority::Emergency } else { indicators.priority() };
    let calling_user = Some(from.clone());
    let info = Info { calling_user, calling_group: Some(group.clone()), indicators, ..Info::default() };
    StoredMessage { priority, ..StoredMessage::new(Service::General, info.into()) }
}

/// The state that a request would end.
pub(super) fn ended_by(asked: &Indicators) -> Option<Priority> {
    [Priority::Emergency, Priority::ImminentPeril].into_iter().find(|&state| asked.cancels(state))
}

impl Emergencies {
    pub(super) fn clear(&self) {
        self.groups.lock().clear();
    }

    pub(crate) fn alerts_of(&self, user: &UserId) -> Vec<GroupId> {
        let emergencies = self.groups.lock();
        emergencies.iter().filter(|(_, it)| it.alerts.contains_key(user)).map(|it| it.0.clone()).collect()
    }

    pub(super) fn state_of(&self, group: Option<&GroupId>) -> Priority {
        let state = group.and_then(|group| Some(self.groups.lock().get(group)?.state.as_ref()?.0));
        state.unwrap_or_default()
    }

    /// Raises an alert, or cancels an alert, the group's state or both. Gives the receipt.
    pub(super) fn request(&self, sender: &Caller, body: Body) -> Result<Option<Delivery>, Refused> {
        let info = body.info.as_ref().ok_or(refusal::BODY_MISSING)?;
        let asked = &info.indicators;
        if !asked.is_notification() {
            return Err(Refused::plain(403));
        }
        let group = self.group_in_question(sender, info)?;
        let ends = ended_by(asked);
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
            self.cancel(sender, &group, asked)?;
        }
        let indicators = Indicators {
            alert_received: asked.alert.is_some(),
            emergency_received: ends.is_some(),
            ..asked.clone()
        };
        let client_id = Some(sender.client.clone());
        let receipt = Info { calling_group: Some(group), client_id, indicators, ..Info::default() };
        Ok(sender.peer.message(&StoredMessage::new(Service::General, receipt.into())))
    }

    /// An ad hoc alert gets a group of its own, which is in no directory (16.2A). Whatever its criteria say, the dispatchers are those who meet them.
    fn group_in_question(
        &self,
        sender: &Caller,
        Info { request_uri, indicators, .. }: &Info,
    ) -> Result<GroupId, Refused> {
        if indicators.ad_hoc.is_some() && indicators.alert == Some(true) {
            let directory = &self.directory;
            let members =
                directory.dispatchers().map(|it| it.id.clone()).chain([sender.user.clone()]).collect();
            let preconfigured = directory.groups_of(&sender.user).next().map(|it| it.id.clone());
            return directory
                .ad_hoc
                .make(directory.psi.host(), members, preconfigured)
                .ok_or(Refused::plain(500));
        }
        let group: GroupId = request_uri.clone().ok_or(refusal::NO_TARGET)?.into();
        match self.directory.group(&group) {
            Some(known) if known.disabled => Err(refusal::GROUP_DISABLED),
            known if known.is_some() != indicators.ad_hoc.is_some() => Ok(group),
            None if indicators.alert.is_none() && self.directory.ad_hoc.has_member(&group, &sender.user) => {
                Ok(group)
            }
            _ => Err(refusal::NO_SUCH_GROUP),
        }
    }

    fn check_alert(&self, sender: &Caller, body: &Body) -> Result<(), Refused> {
        body.location.as_ref().ok_or(refusal::BODY_MISSING)?;
        let may_alert = self.directory.user(&sender.user).is_some_and(|user| user.may_alert);
        if may_alert { Ok(()) } else { Err(refusal::MAY_NOT_ALERT) }
    }

    /// Affiliates a member who has sent an alert or a priority request (16.2.3.1).
    pub(super) fn affiliate_implicitly(&self, peer: &Arc<Peer>, group: &GroupId) {
        let uri = SipUri::from(group.clone());
        if self.directory.group(group).is_some()
            && peer
                .with_topic(Topic::Affiliation, |it| it.active.insert(uri.clone()) && it.implicit.insert(uri))
        {
            self.bindings.note_change();
            self.repeat(peer, group);
            dispatch(peer.presence(Topic::Affiliation, None, true));
        }
    }

    /// On a text or file: the two priorities exclude each other, and an alert goes only with a group emergency.
    pub(super) fn check_indicators(
        &self,
        sender: &Caller,
        body: &Body,
        is_for_group: bool,
    ) -> Result<(), Refused> {
        let Indicators { emergency, imminent_peril, alert, .. } = body.info().indicators;
        match (emergency == Some(true), imminent_peril == Some(true), alert) {
            (true, false, Some(true)) if is_for_group => self.check_alert(sender, body),
            (true, false, None | Some(false)) | (false, false, None) => Ok(()),
            (false, true, None) if is_for_group => Ok(()),
            _ => Err(refusal::CONTRADICTORY),
        }
    }

    /// Sets the state that a text or file asks for, and raises the alert that goes with it.
    pub(super) fn note_priority_request(&self, sender: &Caller, group: &GroupId, body: &Body) {
        let indicators = &body.info().indicators;
        if indicators.alert == Some(true) {
            self.raise_alert(sender, group, body);
        }
        let (asked, mut emergencies) = (indicators.priority(), self.groups.lock());
        let state = &mut emergencies.entry(group.clone()).or_default().state;
        if asked > state.as_ref().map_or(Priority::Normal, |(current, _)| *current) {
            *state = Some((asked, sender.user.clone()));
            self.tell_members(sender, group, &notice(group, &sender.user, Indicators::of_state(asked, true)));
        }
    }

    /// An alias that is not active is dropped, since no alert is refused for that.
    fn raise_alert(&self, sender: &Caller, group: &GroupId, request: &Body) {
        let alias = request.info().alias.clone().filter(|it| sender.peer.has(Topic::Aliases, it));
        let ad_hoc = request.info().indicators.ad_hoc.clone();
        let mut alert =
            notice(group, &sender.user, Indicators { alert: Some(true), ad_hoc, ..Indicators::default() });
        alert.body.location.clone_from(&request.location);
        let info = alert.body.info.get_or_insert_default();
        info.alias = alias;
        info.preconfigured_group = self.directory.ad_hoc.get(group).and_then(|it| it.preconfigured);
        let mut emergencies = self.groups.lock();
        self.tell_members(sender, group, &alert);
        emergencies.entry(group.clone()).or_default().alerts.insert(sender.user.clone(), alert);
    }

    /// A user may cancel their own alert, and a state that they set. A dispatcher may cancel any.
    pub(super) fn cancel(&self, sender: &Caller, group: &GroupId, asked: &Indicators) -> Result<(), Refused> {
        let ends = ended_by(asked);
        let is_dispatcher = self.directory.is_dispatcher(&sender.user);
        let may_cancel = |whose: &UserId| is_dispatcher || *whose == sender.user;
        let whose_alert = asked.alert.map(|_| asked.originated_by.as_ref().unwrap_or(&sender.user));
        let mut emergencies = self.groups.lock();
        let GroupEmergency { state, alerts } = emergencies.entry(group.clone()).or_default();
        if whose_alert.is_some_and(|whose| !may_cancel(whose)) {
            return Err(refusal::ALERT_STANDS);
        }
        match state.as_ref().filter(|(current, by)| Some(*current) == ends && !may_cancel(by)) {
            Some((Priority::Emergency, _)) => return Err(refusal::EMERGENCY_STANDS),
            Some(_) => return Err(refusal::PERIL_STANDS),
            None => {}
        }
        if whose_alert.and_then(|whose| alerts.remove(whose)).is_some() {
            let indicators = Indicators {
                alert: Some(false),
                originated_by: asked.originated_by.clone(),
                ad_hoc: asked.ad_hoc.clone(),
                ..Indicators::default()
            };
            self.tell_members(sender, group, &notice(group, &sender.user, indicators));
        }
        if let Some((ended, _)) = state.take_if(|(current, _)| Some(*current) == ends) {
            let indicators = Indicators::of_state(ended, false);
            self.tell_members(sender, group, &notice(group, &sender.user, indicators));
        }
        Ok(())
    }

    /// Tells a client that has just affiliated of all that stands (16.2.3.3).
    pub(super) fn repeat(&self, peer: &Arc<Peer>, group: &GroupId) {
        let emergencies = self.groups.lock();
        let Some(GroupEmergency { state, alerts }) = emergencies.get(group) else { return };
        let state = state.as_ref().map(|(state, by)| notice(group, by, Indicators::of_state(*state, true)));
        dispatch(alerts.values().chain(&state).filter_map(|notice| peer.message(notice)));
    }

    pub(super) fn repeat_ad_hoc(&self, peer: &Arc<Peer>, user: &UserId) {
        let groups: Vec<_> = self.groups.lock().keys().cloned().collect();
        let is_theirs = |group: &&GroupId| {
            self.directory.group(group).is_none()
                && self.directory.is_dispatcher(user)
                && self.directory.is_member(user, group)
        };
        groups.iter().filter(is_theirs).for_each(|group| self.repeat(peer, group));
    }

    fn tell_members(&self, sender: &Caller, group: &GroupId, notice: &StoredMessage) {
        let Self { directory, bindings, .. } = self;
        let ad_hoc =
            directory.ad_hoc.get(group).map(|it| BTreeSet::from_iter(it.members)).unwrap_or_default();
        let clients: Vec<_> = directory
            .members(group)
            .chain(&ad_hoc)
            .flat_map(|member| bindings.of(member, Some(group)))
            .collect();
        let others = clients.iter().filter(|peer| !Arc::ptr_eq(peer, &sender.peer));
        dispatch(others.filter_map(|peer| peer.message(notice)));
    }
}
