//! Checks a text (9.2.2.4.2) or an offer (10.2.4.4.2), in the standard's order, and passes it on.

use std::sync::Arc;

use chrono::Utc;
use mcdata_wire::{
    Body, ClientId, GroupId, Metadata, Priority, Service, UserId,
    binary::{Message, Signalling},
    xml::{Indicators, Info, RequestType, Topic},
};

use super::{
    Delivery, Server,
    peer::Peer,
    refusal::{self, Refused},
    transmissions::{Key, Transmission},
};
use crate::directory::Directory;

/// What differs between the checks of a text and those of a file.
struct Rules {
    service: Service,
    one_to_one: RequestType,
    to_group: RequestType,
    no_single_target: Refused,
    too_large: Refused,
    too_large_for_group: Refused,
}

const TEXT: Rules = Rules {
    service: Service::ShortData,
    one_to_one: RequestType::OneToOneSds,
    to_group: RequestType::GroupSds,
    no_single_target: refusal::NO_SINGLE_TEXT_TARGET,
    too_large: refusal::TEXT_TOO_LARGE,
    too_large_for_group: refusal::GROUP_TEXT_TOO_LARGE,
};

const FILE: Rules = Rules {
    service: Service::FileDistribution,
    one_to_one: RequestType::OneToOneFd,
    to_group: RequestType::GroupFd,
    no_single_target: refusal::NO_SINGLE_FILE_TARGET,
    too_large: refusal::FILE_TOO_LARGE,
    too_large_for_group: refusal::GROUP_FILE_TOO_LARGE,
};

/// The client that a MESSAGE came from.
pub(super) struct Caller<'a> {
    pub(super) peer: &'a Arc<Peer>,
    pub(super) user: UserId,
    pub(super) client: ClientId,
    /// What it asked for, by indicator or by Resource-Priority.
    pub(super) priority: Priority,
}

struct Audience {
    group: Option<GroupId>,
    users: Vec<UserId>,
}

impl Directory {
    /// Whether a user may send this kind of thing, to a group or one-to-one. An upload is checked the same way.
    pub(crate) fn check_sending(
        &self,
        user: &UserId,
        group: Option<&GroupId>,
        service: Service,
    ) -> Result<(), Refused> {
        let may_send = self.user(user).is_some_and(|user| user.may_send);
        let Some(id) = group else { return may_send.then_some(()).ok_or(refusal::MAY_NOT_SEND) };
        let group = self.group(id).ok_or(refusal::NO_SUCH_GROUP)?;
        let checks = [
            (!group.disabled, refusal::GROUP_DISABLED),
            (self.is_member(user, id), refusal::NOT_A_MEMBER),
            (group.allow_texts || service != Service::ShortData, refusal::TEXTS_NOT_ALLOWED),
            (group.allow_files || service != Service::FileDistribution, refusal::FILES_NOT_ALLOWED),
            (may_send, refusal::MAY_NOT_SEND_TO_GROUP),
        ];
        checks.into_iter().try_for_each(|(holds, otherwise)| holds.then_some(()).ok_or(otherwise))
    }
}

impl Server {
    pub(super) fn relay_text(
        &self,
        sender: &Caller<'_>,
        text: &Signalling,
        body: Body,
    ) -> Result<Vec<Delivery>, Refused> {
        let payload = body.payload.as_deref().ok_or(refusal::BODY_MISSING)?;
        let size = match Message::decode(payload) {
            Ok(Message::Data(data)) => data.payloads.iter().map(|payload| payload.data.len()).sum(),
            // Protected content is relayed untouched.
            Err(mcdata_wire::DecodeError::Protected) => payload.len(),
            _ => return Err(Refused::plain(400)),
        };
        let is_too_large = self.directory.network.limits.text_size.is_some_and(|limit| size as u64 > limit);
        let audience = self.audience(sender, &body, &TEXT, is_too_large)?;
        let (deliveries, transmission) = self.pass_on(sender, audience, &TEXT, body);
        if text.elements.disposition_request.is_some() {
            self.transmissions.lock().remember(Key::new(&sender.user, text), transmission);
        }
        Ok(deliveries)
    }

    pub(super) fn relay_offer(
        self: &Arc<Self>,
        sender: &Caller<'_>,
        mut offer: Signalling,
        mut body: Body,
    ) -> Result<Vec<Delivery>, Refused> {
        let [payload] = offer.elements.payloads.as_slice() else { return Err(refusal::NOT_ONE_URL) };
        let url = payload.as_file_url().ok_or(refusal::NOT_A_URL)?;
        let (file, stored_size) = self.content.find(&url, &sender.user).ok_or(refusal::NO_SUCH_FILE)?;
        let metadata = offer.elements.metadata.as_deref().map(Metadata::parse).unwrap_or_default();
        let (limits, size) = (&self.directory.network.limits, metadata.size.unwrap_or(stored_size));
        let audience =
            self.audience(sender, &body, &FILE, limits.file_size.is_some_and(|limit| size > limit))?;

        if !offer.elements.mandatory_download && limits.auto_receive_size.is_some_and(|limit| size <= limit) {
            offer.elements.mandatory_download = true;
            body.signalling =
                vec![Message::FdSignalling(offer.clone()).encode().map_err(|_| Refused::plain(400))?];
        }
        let key = Key::new(&sender.user, &offer);
        let readers = match &audience.group {
            Some(group) => vec![group.clone().into()],
            None => audience.users.iter().cloned().map(Into::into).collect(),
        };
        let (deliveries, transmission) = self.pass_on(sender, audience, &FILE, body);
        if self.transmissions.lock().remember(key.clone(), Transmission { file: Some(file), ..transmission })
        {
            self.content.hold(file, readers);
            let stated =
                metadata.available_until.map(|until| (until - Utc::now()).to_std().unwrap_or_default());
            let tdc2 = stated.map_or(limits.file_lifetime(), |stated| stated.min(limits.file_lifetime()));
            self.after(tdc2, move |server| server.expire(&key));
        }
        Ok(deliveries)
    }

    fn audience(
        &self,
        sender: &Caller<'_>,
        body: &Body,
        rules: &Rules,
        is_too_large: bool,
    ) -> Result<Audience, Refused> {
        let info = body.info.as_ref().ok_or(refusal::BODY_MISSING)?;
        let group: Option<GroupId> = match info.request_type {
            Some(kind) if kind == rules.one_to_one => None,
            Some(kind) if kind == rules.to_group => {
                Some(info.request_uri.clone().ok_or(refusal::NO_TARGET)?.into())
            }
            _ => return Err(Refused::plain(403)),
        };
        self.directory.check_sending(&sender.user, group.as_ref(), rules.service)?;
        self.check_indicators(sender, body, group.is_some())?;
        // The standard drops such an alias silently. Refusing shows the sender that it was not used.
        if info.alias.as_ref().is_some_and(|alias| !sender.peer.has(Topic::Aliases, alias)) {
            return Err(Refused::plain(403));
        }
        if is_too_large {
            return Err(if group.is_some() { rules.too_large_for_group } else { rules.too_large });
        }
        let Some(group) = group else {
            let Some([user]) = body.resource_list.as_deref() else { return Err(rules.no_single_target) };
            self.directory.user(user).ok_or(Refused::plain(404))?;
            return Ok(Audience { group: None, users: vec![user.clone()] });
        };
        if sender.priority > Priority::Normal {
            self.affiliate_implicitly(sender.peer, &group);
        }
        // Affiliation is per client (6.3.5).
        if !sender.peer.has(Topic::Affiliation, &group) || info.client_id.as_ref() != Some(&sender.client) {
            return Err(refusal::NOT_AFFILIATED);
        }
        // A resource list on a group request is the extension that chooses members.
        let mut users =
            body.resource_list.clone().unwrap_or_else(|| self.directory.members(&group).cloned().collect());
        users.sort();
        users.dedup();
        users.retain(|user| *user != sender.user && !self.clients(user, Some(&group)).is_empty());
        if users.is_empty() {
            Err(refusal::NOBODY_AFFILIATED)
        } else {
            Ok(Audience { group: Some(group), users })
        }
    }

    /// The server, not the sender, says who is calling. The binary parts go on unchanged.
    fn pass_on(
        &self,
        sender: &Caller<'_>,
        audience: Audience,
        rules: &Rules,
        body: Body,
    ) -> (Vec<Delivery>, Transmission) {
        let Audience { group, users } = audience;
        let asked = body.info.as_ref().map_or(Priority::Normal, |info| info.indicators.priority());
        if let Some(group) = &group {
            self.note_priority_request(sender, group, &body);
        }
        let priority = sender.priority.max(self.state_of(group.as_ref()));
        let info = Info {
            request_type: Some(if group.is_some() { rules.to_group } else { rules.one_to_one }),
            calling_user: Some(sender.user.clone()),
            alias: body.info.as_ref().and_then(|info| info.alias.clone()),
            indicators: Indicators::of_state(if asked == priority { asked } else { Priority::Normal }, true),
            calling_group: group.clone(),
            ..Info::default()
        };
        let body = Body { info: Some(info), resource_list: None, location: None, ..body };
        let deliveries = users
            .iter()
            .flat_map(|user| self.deliveries(user, group.as_ref(), rules.service, priority, &body))
            .collect();
        (deliveries, Transmission::new(rules.service, group, users, body))
    }
}
