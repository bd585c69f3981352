//! What the requests of every procedure have in common (6.2.4.1).

use chrono::{DateTime, Utc};
use mcdata_transport::sip::{Connection, Leg, Method, Request, Response};
use mcdata_wire::{
    AliasId, Body, ConversationId, GroupId, MessageId, Priority, Service, SipUri, UserId,
    binary::{Elements, Signalling},
    xml::{Indicators, Info, RequestType},
};

use crate::{Client, Profile, SendError};

/// Whom one request is for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Target {
    User(UserId),
    Group(GroupId),
    /// Chosen members. This is an extension, for a profile that has `extensions`.
    Members(GroupId, Vec<UserId>),
}

impl Target {
    pub fn group(&self) -> Option<&GroupId> {
        match self {
            Self::User(_) => None,
            Self::Group(group) | Self::Members(group, _) => Some(group),
        }
    }

    /// The group or the user that something came from.
    pub(crate) fn back_to(group: Option<&GroupId>, sender: Option<&UserId>) -> Option<Self> {
        group.cloned().map(Self::Group).or(sender.cloned().map(Self::User))
    }
}

/// What the server says that it does with a request that it has taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Taken {
    PassedOn,
    /// Warning 215: the network is congested.
    Queued,
    /// Warning 232: it is kept for a recipient who is away.
    Stored,
}

impl Taken {
    pub(crate) fn of(response: &Response) -> Self {
        match response.warning().map(|warning| warning.code) {
            Some(215) => Self::Queued,
            Some(232) => Self::Stored,
            _ => Self::PassedOn,
        }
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

/// How urgent a text or file is, and in which role it was sent.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PriorityAndAlias {
    pub priority: Priority,
    pub alias: Option<AliasId>,
    /// See [`Info::requested_priority`].
    pub requested_priority: Option<u8>,
}

impl PriorityAndAlias {
    pub(crate) fn read(request: &Request, info: &Info, profile: &Profile) -> Self {
        Self {
            priority: Self::by_header(request, profile).max(info.indicators.priority()),
            alias: info.alias.clone(),
            requested_priority: None,
        }
    }

    pub(crate) fn by_header(request: &Request, profile: &Profile) -> Priority {
        request
            .headers
            .values("Resource-Priority")
            .map(|value| profile.priority_of(value))
            .max()
            .unwrap_or_default()
    }
}

/// The indicators that ask for a priority (6.2.8.1.1). An alert is always a MESSAGE of its own.
pub(crate) fn asking_for(priority: Priority) -> Indicators {
    Indicators {
        alert: (priority == Priority::Emergency).then_some(false),
        ..Indicators::of_state(priority, true)
    }
}

impl MessageHeader {
    pub fn new(conversation: ConversationId, reply_to: Option<MessageId>) -> Self {
        Self {
            id: MessageId::random(),
            conversation,
            reply_to,
            time: Utc::now(),
            marks: PriorityAndAlias::default(),
        }
    }
}

/// A request to the participating function, which is never addressed to a recipient.
pub(crate) fn service_request(profile: &Profile, leg: &Leg, method: Method, service: Service) -> Request {
    request_to(&profile.server, profile, leg, method, service)
}

fn request_to(server: &SipUri, profile: &Profile, leg: &Leg, method: Method, service: Service) -> Request {
    leg.request(method, server)
        .with_header("P-Preferred-Identity", format!("<{}>", profile.identity()))
        .with_header("P-Preferred-Service", service.icsi())
}

pub(crate) fn contact(profile: &Profile, connection: &Connection, parameters: &str) -> String {
    let (address, transport) = (connection.public_address(), connection.transport().as_str());
    format!("<sip:{}@{address};transport={transport}>{parameters}", profile.identity().user_part())
}

impl Client {
    /// The sender is always named in the message itself, for a server that does not add it to mcdata-info.
    pub(crate) fn signalling(&self, heading: &MessageHeader, elements: Elements) -> Signalling {
        let elements =
            Elements { in_reply_to: heading.reply_to, sender: Some(self.profile().user.clone()), ..elements };
        Signalling { time: heading.time.into(), conversation: heading.conversation, id: heading.id, elements }
    }

    /// The last guard, behind whatever the owner checks: the documents may have changed since.
    pub(crate) fn check_clear(&self, target: &Target) -> Result<(), SendError> {
        target
            .group()
            .and_then(|group| self.profile().protection_of(group))
            .map_or(Ok(()), |it| Err(SendError::Denied(it)))
    }

    /// A body that names its target, with the first request type for a user and the second for a group.
    pub(crate) fn addressed(
        &self,
        target: &Target,
        marks: &PriorityAndAlias,
        [one_to_one, to_group]: [RequestType; 2],
    ) -> Body {
        let (group, resource_list) = match target {
            Target::User(user) => (None, Some(vec![user.clone()])),
            Target::Group(group) => (Some(group), None),
            Target::Members(group, members) => (Some(group), Some(members.clone())),
        };
        let info = Info {
            request_type: Some(if group.is_some() { to_group } else { one_to_one }),
            request_uri: group.cloned().map(Into::into),
            client_id: group.map(|_| self.id().clone()),
            alias: marks.alias.clone(),
            indicators: self.indicators(marks.priority),
            requested_priority: marks.requested_priority,
            ..Info::default()
        };
        Body { info: Some(info), resource_list, ..Body::default() }
    }

    /// A standard server may take any MESSAGE with an indicator for a notification, and drop its text or file.
    /// So without the extension, priority goes by Resource-Priority alone.
    fn indicators(&self, priority: Priority) -> Indicators {
        if self.profile().extensions { asking_for(priority) } else { Indicators::default() }
    }

    pub(crate) async fn send_message(
        &self,
        service: Service,
        priority: Priority,
        body: Body,
    ) -> Result<Taken, SendError> {
        self.send(self.new_request(Method::Message, service, priority).with_body(body.encode())).await
    }

    pub(crate) fn new_request(&self, method: Method, service: Service, priority: Priority) -> Request {
        self.new_request_to(&self.profile().server, method, service, priority)
    }

    /// Normal priority is stated only in a cancellation (6.2.8.1.15).
    pub(crate) fn new_request_to(
        &self,
        server: &SipUri,
        method: Method,
        service: Service,
        priority: Priority,
    ) -> Request {
        let profile = self.profile();
        let [by_tag, by_icsi] = service.accept_contacts();
        let mut request =
            request_to(server, &profile, &Leg::new(&profile.identity(), server), method, service);
        // An alert names its service by the ICSI alone (16.2.1.1).
        if service != Service::General {
            request = request.with_header("Accept-Contact", by_tag);
        }
        if priority > Priority::Normal || service == Service::General {
            request = request.with_header("Resource-Priority", profile.resource_priority(priority));
        }
        request.with_header("Accept-Contact", by_icsi)
    }
}
