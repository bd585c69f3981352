//! Makes sense of a MESSAGE from the server. Its kind is told by the type octet, and its sender by
//! mcdata-info, never by SIP headers.

use chrono::{DateTime, Utc};
use mcdata_gate::{Data, OpenError, Opened, Protection};
use mcdata_wire::{
    Body, ConversationId, DecodeError, GroupId, MessageId, SipUri, UserId,
    binary::{FileFate, Message, Signalling},
    xml::Info,
};

use crate::{
    PriorityAndAlias, Profile,
    context::Context,
    procedures::{
        application::ForApplication,
        deferred,
        file_http::Offer,
        release::{Cause, Signal},
        report::{Report, read_aggregate, read_report},
        short_data::Text,
    },
    release::Step,
};

#[derive(Debug, Clone)]
pub enum Arrival {
    Text(Text),
    Offer(Offer),
    ForApplication(ForApplication),
    Reports(Vec<Report>),
    /// A file's time on the server has run out (12.4).
    Expired {
        conversation: ConversationId,
        id: MessageId,
    },
    Release(Signal),
    /// The files that can still be fetched, asked for or not.
    Deferred(Vec<Offer>),
}

/// Where a text or file came from: all that a report on it needs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Origin {
    pub sender: Option<UserId>,
    pub group: Option<GroupId>,
    pub conversation: ConversationId,
    pub id: MessageId,
    pub stated_at: DateTime<Utc>,
    /// Servers of older releases want this echoed in reports.
    pub controller: Option<SipUri>,
}

impl Origin {
    /// For something that has no signalling to be read. It is a conversation by itself.
    pub(crate) fn unknown(id: MessageId) -> Self {
        let conversation = ConversationId::from_octets(*id.octets());
        Self { sender: None, group: None, conversation, id, stated_at: Utc::now(), controller: None }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error(transparent)]
    Refused(#[from] OpenError),
    #[error("it has no {0}")]
    Missing(&'static str),
    #[error("it is of a kind that this console does not handle")]
    Unsupported,
}

impl Unreadable {
    pub(crate) fn status(&self) -> u16 {
        match self {
            Self::Decode(DecodeError::Protected | DecodeError::Sdp(_)) | Self::Unsupported => 488,
            Self::Refused(error) => error.answer().0,
            Self::Decode(_) | Self::Missing(_) => 400,
        }
    }
}

impl Arrival {
    /// Gives `None` for a file that is meant for an application, which is discarded (10.2.1.2).
    pub(crate) fn read(
        marks: PriorityAndAlias,
        cause: Cause,
        opened: Opened,
        context: &Context,
    ) -> Result<Option<Self>, Unreadable> {
        let Opened { body: Body { info, file, mikey, .. }, signalling, data, protection, .. } = opened;
        let info = info.unwrap_or_default();
        let [only] = match <[_; 1]>::try_from(signalling) {
            Ok(only) => only,
            Err(several) => return read_aggregate(&info, several).map(Some),
        };
        Ok(Some(match only? {
            Message::FdSignalling(it) if it.elements.application.is_named() => return Ok(None),
            Message::SdsSignalling(it) => Self::of_text(
                origin(info, &it),
                marks,
                it,
                data.map(|it| (it, protection)),
                &context.profile(),
            )?,
            Message::FdSignalling(it) => {
                Self::Offer(Offer { mikey, ..Offer::read(origin(info, &it), marks, &it, file)? })
            }
            Message::FdNetworkNotification(it) => {
                let Signalling { conversation, id, .. } = it.about;
                match it.kind {
                    FileFate::Expired => Self::Expired { conversation, id },
                    FileFate::Deleted => {
                        Self::Release(Signal { conversation, id, step: Step::Released, cause })
                    }
                }
            }
            Message::FdHttpTermination { conversation, id, kind, elements } => {
                let step = Step::by_message(kind, &elements).ok_or(Unreadable::Unsupported)?;
                Self::Release(Signal { conversation, id, step, cause })
            }
            Message::DeferredResponse(list) => Self::Deferred(deferred::read(list, &info, &context.gate())),
            other => Self::Reports(vec![read_report(&info, other, false)?]),
        }))
    }

    pub(super) fn of_text(
        origin: Origin,
        marks: PriorityAndAlias,
        signalling: Signalling,
        data: Option<(Data, Protection)>,
        profile: &Profile,
    ) -> Result<Self, Unreadable> {
        let data = data.ok_or(Unreadable::Missing("payload"))?;
        if signalling.elements.application.is_named() {
            return ForApplication::read(origin, signalling, data).map(Self::ForApplication);
        }
        Text::read(origin, marks, &signalling, data, profile).map(Self::Text)
    }
}

pub(crate) fn origin(info: Info, signalling: &Signalling) -> Origin {
    Origin {
        sender: info.calling_user.or_else(|| signalling.elements.sender.clone()),
        group: info.calling_group,
        conversation: signalling.conversation,
        id: signalling.id,
        stated_at: signalling.time.into(),
        controller: info.controller_psi,
    }
}
