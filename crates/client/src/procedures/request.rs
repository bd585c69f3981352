//! What the requests of every procedure have in common (6.2.4.1).

use chrono::{DateTime, Utc};
use mcdata_gate::Parties;
use mcdata_transport::sip::Request;
use mcdata_wire::{
    AliasId, Body, ConversationId, GroupId, MessageId, Priority, SipUri, UserId,
    binary::{Elements, Signalling},
    xml::{Indicators, Info, RequestType},
};

use crate::{Profile, context::Context};

/// Whom one request is for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Target {
    User(UserId),
    Group(GroupId),
    /// Chosen members. This is an extension, for a profile that has `extensions`.
    Members(GroupId, Vec<UserId>),
    /// One member, by a request of their own, which does not name the group.
    Member(GroupId, UserId),
    /// Whoever holds a functional alias. The server answers by naming one.
    Role(AliasId),
    /// The user whom it has named.
    Holder(AliasId, UserId),
}

impl Target {
    /// The one that the request names.
    pub fn group(&self) -> Option<&GroupId> {
        self.content_group().filter(|_| self.user().is_none())
    }

    /// The one whose demands the content must meet.
    pub(crate) fn content_group(&self) -> Option<&GroupId> {
        match self {
            Self::User(_) | Self::Role(_) | Self::Holder(..) => None,
            Self::Group(group) | Self::Members(group, _) | Self::Member(group, _) => Some(group),
        }
    }

    pub(crate) fn parties(&self) -> Parties {
        Parties { group: self.content_group().cloned(), user: self.addressee() }
    }

    /// The one entry of a one-to-one request's resource list.
    fn addressee(&self) -> Option<UserId> {
        if let Self::Role(alias) = self {
            Some(SipUri::from(alias.clone()).into())
        } else {
            self.user().cloned()
        }
    }

    pub fn user(&self) -> Option<&UserId> {
        if let Self::User(user) | Self::Member(_, user) | Self::Holder(_, user) = self {
            Some(user)
        } else {
            None
        }
    }

    /// The documents that name it, with the first request type for a user and the second for a group.
    pub(crate) fn documents(
        &self,
        context: &Context,
        marks: &PriorityAndAlias,
        [one_to_one, to_group]: [RequestType; 2],
    ) -> Body {
        let (group, resource_list) = match self {
            Self::Group(group) => (Some(group), None),
            Self::Members(group, members) => (Some(group), Some(members.clone())),
            _ => (None, Some(Vec::from_iter(self.addressee()))),
        };
        // A standard server may take any MESSAGE with an indicator for a notification, and drop its text or file.
        // So without the extension, priority goes by Resource-Priority alone.
        let profile = context.profile();
        let stated = if profile.extensions { marks.priority } else { Priority::Normal };
        let ad_hoc = group.and_then(|it| profile.ad_hoc_group(it));
        let to_group = if ad_hoc.is_some() { to_group.for_ad_hoc() } else { to_group };
        let info = Info {
            request_type: Some(if group.is_some() { to_group } else { one_to_one }),
            request_uri: group.cloned().map(Into::into),
            client_id: group.map(|_| context.id.clone()),
            alias: marks.alias.clone(),
            is_to_alias: matches!(self, Self::Role(_)),
            called_alias: if let Self::Holder(alias, _) = self { Some(alias.clone()) } else { None },
            is_of_alert: ad_hoc.is_some_and(|it| it.is_of_alert),
            indicators: asking_for(stated),
            requested_priority: marks.requested_priority,
            ..Info::default()
        };
        Body { resource_list, ..info.into() }
    }

    /// Off-network, a message names its target among its own elements.
    pub(crate) fn name_in(&self, elements: Elements) -> Elements {
        Elements { group: self.group().cloned(), recipient: self.user().cloned(), ..elements }
    }

    /// The group or the user that something came from.
    pub(crate) fn back_to(group: Option<&GroupId>, sender: Option<&UserId>) -> Option<Self> {
        group.cloned().map(Self::Group).or(sender.cloned().map(Self::User))
    }
}

/// What places a text or file in its conversation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MessageHeader {
    pub id: MessageId,
    pub conversation: ConversationId,
    pub reply_to: Option<MessageId>,
    pub time: DateTime<Utc>,
    pub marks: PriorityAndAlias,
}

/// How urgent a text or file is, in which role it was sent, and how it came.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PriorityAndAlias {
    pub priority: Priority,
    pub alias: Option<AliasId>,
    /// See [`Info::requested_priority`].
    pub requested_priority: Option<u8>,
    /// It was fetched from the message store.
    pub is_recovered: bool,
}

impl PriorityAndAlias {
    pub(crate) fn read(request: &Request, info: &Info, profile: &Profile) -> Self {
        let priority = Self::by_header(request, profile).max(info.indicators.priority());
        Self { priority, alias: info.alias.clone(), ..Self::default() }
    }

    pub(crate) fn by_header(request: &Request, profile: &Profile) -> Priority {
        let values = request.headers.values("Resource-Priority");
        values.map(|value| profile.priority_of(value)).max().unwrap_or_default()
    }
}

/// The indicators that ask for a priority (6.2.8.1.1). An alert is always a MESSAGE of its own.
pub(crate) fn asking_for(priority: Priority) -> Indicators {
    let alert = (priority == Priority::Emergency).then_some(false);
    Indicators { alert, ..Indicators::of_state(priority, true) }
}

impl MessageHeader {
    /// The sender is always named in the message itself, for a server that does not add it to mcdata-info.
    pub(crate) fn signalling(&self, context: &Context, elements: Elements) -> Signalling {
        let elements =
            Elements { in_reply_to: self.reply_to, sender: Some(context.written.user.clone()), ..elements };
        Signalling { time: self.time.into(), conversation: self.conversation, id: self.id, elements }
    }

    pub fn new(conversation: ConversationId, reply_to: Option<MessageId>) -> Self {
        let marks = PriorityAndAlias::default();
        Self { id: MessageId::random(), conversation, reply_to, time: Utc::now(), marks }
    }
}
