//! Checks a text, a file or a session in the standard's order (9.2.2.4.2, 10.2.4.4.2), and works out who gets it.

use std::sync::Arc;

use derive_new::new;
use mcdata_transport::sip::{Request, Response};
use mcdata_wire::{
    Body, GroupId, Metadata, Priority, Service, SipUri, UserId, media_type,
    xml::{Indicators, Info, RequestType, Topic},
};

use crate::{
    ad_hoc,
    directory::Directory,
    policy::Act,
    server::{
        Bindings, Caller, Emergencies, Peer, StoredMessage,
        refusal::{self, Refused, Remark},
    },
};

/// What differs between the checks of a text, a file and a session.
pub(crate) struct Rules {
    service: Service,
    one_to_one: RequestType,
    to_group: RequestType,
    to_ad_hoc: &'static [RequestType],
    no_single_target: Refused,
    too_large: Refused,
    too_large_for_group: Refused,
}

pub(crate) const TEXT: Rules = Rules {
    service: Service::ShortData,
    one_to_one: RequestType::OneToOneSds,
    to_group: RequestType::GroupSds,
    to_ad_hoc: &[RequestType::AdHocSds, RequestType::AdHocSession],
    no_single_target: refusal::NO_SINGLE_TEXT_TARGET,
    too_large: refusal::TEXT_TOO_LARGE,
    too_large_for_group: refusal::GROUP_TEXT_TOO_LARGE,
};

pub(crate) const SESSION: Rules = Rules {
    one_to_one: RequestType::OneToOneSession,
    to_group: RequestType::GroupSession,
    to_ad_hoc: &[RequestType::AdHocSession],
    ..TEXT
};

pub(crate) const FILE: Rules = Rules {
    service: Service::FileDistribution,
    one_to_one: RequestType::OneToOneFd,
    to_group: RequestType::GroupFd,
    to_ad_hoc: &[],
    no_single_target: refusal::NO_SINGLE_FILE_TARGET,
    too_large: refusal::FILE_TOO_LARGE,
    too_large_for_group: refusal::GROUP_FILE_TOO_LARGE,
};

pub(crate) const MEDIA_FILE: Rules =
    Rules { too_large: refusal::MEDIA_FILE_TOO_LARGE, to_ad_hoc: &[RequestType::AdHocFd], ..FILE };

#[derive(Clone)]
pub(crate) struct Audience {
    pub(crate) group: Option<GroupId>,
    pub(crate) present: Vec<UserId>,
    /// Not signed in or, for a group, not affiliated.
    pub(crate) absent: Vec<UserId>,
    /// The sender's, or the group's state if that is higher.
    pub(crate) priority: Priority,
}

impl Audience {
    pub(crate) fn all(&self) -> impl Iterator<Item = &UserId> {
        self.present.iter().chain(&self.absent)
    }

    /// What the sender is told, if it can go to nobody now.
    pub(crate) fn remark(&self) -> Option<Remark> {
        self.present.is_empty().then_some(refusal::STORED)
    }

    /// The clients of those who were present.
    pub(crate) fn clients(&self, bindings: &Bindings) -> Vec<Arc<Peer>> {
        self.present.iter().flat_map(|user| bindings.of(user, self.group.as_ref())).collect()
    }
}

/// A text, as a policy sees it.
pub(crate) fn text_of_size(size: u64) -> Metadata {
    Metadata { size: Some(size), media_type: Some("text/plain".to_owned()), ..Metadata::default() }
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

#[derive(new)]
pub(crate) struct Admission {
    directory: Arc<Directory>,
    bindings: Arc<Bindings>,
    emergencies: Arc<Emergencies>,
}

impl Admission {
    pub(crate) fn audience(
        &self,
        sender: &Caller,
        body: &Body,
        rules: &Rules,
        content: &Metadata,
    ) -> Result<Audience, Refused> {
        let info = body.info.as_ref().ok_or(refusal::BODY_MISSING)?;
        let group: Option<GroupId> = match info.request_type {
            Some(kind) if kind == rules.one_to_one => None,
            Some(kind) if rules.to_ad_hoc.contains(&kind) => Some(self.ad_hoc_group(sender, body)?),
            Some(kind) if kind == rules.to_group => {
                Some(info.request_uri.clone().ok_or(refusal::NO_TARGET)?.into())
            }
            _ => return Err(Refused::plain(403)),
        };
        let standing = group.as_ref().filter(|_| !info.request_type.is_some_and(RequestType::is_ad_hoc));
        self.directory.check_sending(&sender.user, standing, rules.service)?;
        self.emergencies.check_indicators(sender, body, group.is_some())?;
        // The standard drops such an alias silently. Refusing shows the sender that it was not used.
        if info.alias.as_ref().is_some_and(|alias| !sender.peer.has(Topic::Aliases, alias)) {
            return Err(Refused::plain(403));
        }
        let limits = &self.directory.network.limits;
        let is_text = rules.service == Service::ShortData;
        let limit = if is_text { limits.text_size } else { Some(self.directory.largest_transfer()) };
        if limit.is_some_and(|limit| content.size > Some(limit)) {
            return Err(if group.is_some() { rules.too_large_for_group } else { rules.too_large });
        }
        if !self.directory.allows(&sender.user, Act::Send, content) {
            return Err(refusal::DENIED_BY_POLICY);
        }
        let mut users = match (&group, body.resource_list.as_deref()) {
            (Some(group), _) => self.other_members(sender, group, body)?,
            (None, Some([user])) => {
                let Some(known) = self.directory.user(user) else {
                    self.directory.decisions.note(format!("{user} has no [[user]] entry."));
                    return Err(Refused::plain(404));
                };
                vec![known.id.clone()]
            }
            (None, _) => return Err(rules.no_single_target),
        };
        let had_any = !users.is_empty();
        users.retain(|user| self.directory.allows(user, Act::Receive, content));
        if had_any && users.is_empty() {
            return Err(refusal::NOT_RECEIVED);
        }
        let (present, absent): (Vec<_>, _) =
            users.into_iter().partition(|user| !self.bindings.of(user, group.as_ref()).is_empty());
        if !absent.is_empty() {
            let (named, others) = absent.split_at(absent.len().min(5));
            let named = Vec::from_iter(named.iter().map(UserId::as_str)).join(", ");
            let more = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
            let why = group.as_ref().map_or("signed in".to_owned(), |group| format!("affiliated to {group}"));
            self.directory
                .decisions
                .note(format!("What {} sends cannot go now to {named}{more}: not {why}.", sender.user));
        }
        if group.is_some() && present.is_empty() {
            return Err(refusal::NOBODY_AFFILIATED);
        }
        let priority = sender.priority.max(self.emergencies.state_of(group.as_ref()));
        Ok(Audience { group, present, absent, priority })
    }

    /// The answer to a request for whoever holds an alias (9.2.2.4.2). Of several holders, it names the first in the network file.
    pub(crate) fn redirect(&self, sender: &Caller, body: &Body, request: &Request) -> Option<Response> {
        let holder = || {
            self.directory.check_sending(&sender.user, None, Service::General)?;
            let Some([alias]) = body.resource_list.as_deref() else { return Err(refusal::NO_TARGET) };
            let holders = self.bindings.holding(&SipUri::from(alias.clone()).into(), &self.directory);
            holders
                .iter()
                .filter_map(|it| Some(it.binding()?.user))
                .find(|it| *it != sender.user)
                .ok_or(refusal::NO_TARGET)
        };
        Some(match body.info().is_to_alias.then(holder)? {
            Ok(user) => Response::new(300).with_body(
                sender.peer.seal(Info { request_uri: Some(user.into()), ..Info::default() }.into()),
            ),
            Err(refused) => refused.to(request, &sender.peer),
        })
    }

    /// The one that a request names or, failing that, a new one of those whom it lists (24.4.2.2).
    fn ad_hoc_group(&self, sender: &Caller, body: &Body) -> Result<GroupId, Refused> {
        let (directory, info) = (&self.directory, body.info());
        let named = info
            .request_uri
            .clone()
            .map(GroupId::from)
            .filter(|it| directory.ad_hoc.has_member(it, &sender.user));
        match (named, body.resource_list.clone()) {
            (Some(group), _) => Ok(group),
            (None, Some(members)) if members.len() > ad_hoc::MAX_MEMBERS => Err(refusal::AD_HOC_TOO_LARGE),
            (None, Some(mut members)) if info.request_uri.is_none() => {
                members.retain(|it| directory.user(it).is_some());
                members.push(sender.user.clone());
                directory
                    .ad_hoc
                    .make(directory.psi.host(), members, info.preconfigured_group.clone())
                    .ok_or(Refused::plain(500))
            }
            (None, _) => Err(refusal::AD_HOC_UNCLEAR),
        }
    }

    fn other_members(&self, sender: &Caller, group: &GroupId, body: &Body) -> Result<Vec<UserId>, Refused> {
        if sender.priority > Priority::Normal {
            self.emergencies.affiliate_implicitly(&sender.peer, group);
        }
        // Affiliation is per client (6.3.5).
        let client = body.info().client_id.as_ref();
        if !sender.peer.has(Topic::Affiliation, group) || client != Some(&sender.client) {
            return Err(refusal::NOT_AFFILIATED);
        }
        // A resource list on a group request is the extension that chooses members.
        let ad_hoc = self.directory.ad_hoc.get(group).map(|it| it.members);
        let mut users = body
            .resource_list
            .clone()
            .or(ad_hoc)
            .unwrap_or_else(|| self.directory.members(group).cloned().collect());
        users.sort();
        users.dedup();
        users.retain(|user| *user != sender.user && self.directory.is_member(user, group));
        Ok(users)
    }

    /// Takes a request that has passed, with the group's state that it sets. The server, not the sender, says
    /// who is calling. The binary parts go on unchanged.
    pub(crate) fn pass_on(
        &self,
        sender: &Caller,
        audience: &Audience,
        rules: &Rules,
        mut body: Body,
    ) -> StoredMessage {
        let (group, priority) = (audience.group.clone(), audience.priority);
        let asked = body.info().indicators.priority();
        if let Some(group) = &group {
            self.emergencies.note_priority_request(sender, group, &body);
        }
        let ad_hoc = group.as_ref().and_then(|it| self.directory.ad_hoc.get(it));
        let to_group = if ad_hoc.is_some() { rules.to_group.for_ad_hoc() } else { rules.to_group };
        let info = Info {
            request_type: Some(if group.is_some() { to_group } else { rules.one_to_one }),
            preconfigured_group: ad_hoc.and_then(|it| it.preconfigured),
            called_alias: body.info().called_alias.clone(),
            calling_user: Some(sender.user.clone()),
            alias: body.info().alias.clone(),
            indicators: Indicators::of_state(if asked == priority { asked } else { Priority::Normal }, true),
            calling_group: group.clone(),
            // Whoever may release the file must name this.
            controller_psi: (rules.service == Service::FileDistribution).then(|| self.directory.psi.clone()),
            ..Info::default()
        };
        // Only the server announces a broadcast.
        body.other.retain(|part| part.media_type() != media_type::RELATED);
        let body = Body {
            info: Some(info),
            resource_list: None,
            location: None,
            sdp: None,
            usage: None,
            affiliation_command: None,
            ..body
        };
        let own_priority = sender.priority;
        StoredMessage {
            group,
            priority,
            own_priority,
            is_for_store: true,
            ..StoredMessage::new(rules.service, body)
        }
    }
}
