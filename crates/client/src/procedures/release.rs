//! Ending a file's transmission, and asking for more time (clause 13).
//!
//! Each step is an INFO or a BYE while this client has a dialog for the file, and otherwise a MESSAGE.

use std::sync::Arc;

use mcdata_gate::{Opened, Outgoing};
use mcdata_transport::{
    call::RELEASE_PACKAGE,
    sip::{Dialog, Incoming, Method, Request, Response},
};
use mcdata_wire::{
    Body, ConversationId, MessageId, Priority, Reason, Service, SipUri, UserId,
    binary::{Elements, ExtensionResponse, Message, Payload, ReleaseKind, ReleaseResponse, TerminationKind},
    xml::{Info, RequestType},
};

use super::communication::Communications;
use crate::{
    Arrival, Communication, Meter, PriorityAndAlias, Refusal, SendError, Target, inbound::lanes::STUCK_AFTER,
    routes::Routes,
};

/// Who ends a transmission, and why.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Cause {
    /// `None` is the network itself, or a server that does not say.
    pub by: Option<UserId>,
    pub reason: Option<String>,
}

/// What the server says of the release of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signal {
    pub conversation: ConversationId,
    pub id: MessageId,
    pub step: Step,
    pub cause: Cause,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// To the sender: it will be released, unless more time is asked for within TDC3.
    Intent,
    /// To whoever gave the warning: the octets that the sender has left.
    Remaining(u64),
    /// To whoever gave the warning, who must decide.
    ExtensionAsked,
    Extension {
        granted: bool,
    },
    Released,
    /// To whoever asked for the release.
    Outcome {
        is_released: bool,
    },
}

/// What a user can say of a file. The server passes some of it on in the same form.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReleaseRequest {
    /// Ends one's own.
    Recall,
    AskForExtension,
    /// Ends another's at once.
    Release,
    /// Tells another's sender that it is about to be ended.
    Warn,
    Decide {
        granted: bool,
    },
}

/// All that names a file in a MESSAGE about its release (6.2.2.4).
#[derive(Debug, Clone)]
pub struct Transmission {
    pub conversation: ConversationId,
    pub id: MessageId,
    /// Without one, the MESSAGE is an extension.
    pub url: Option<String>,
    /// Whom the original request was for or, for another's one-to-one file, from.
    pub target: Target,
    pub controller: Option<SipUri>,
}

/// A file in a dialog, and how far it has got.
pub(crate) struct Transfer {
    pub(crate) conversation: ConversationId,
    pub(crate) id: MessageId,
    pub(crate) size: u64,
    pub(crate) done: Meter,
}

impl Cause {
    pub(crate) fn read(request: &Request, info: &Info) -> Self {
        let reason = request.reason().map(|it| it.text).filter(|text| !text.is_empty());
        Self { by: info.calling_user.clone(), reason }
    }
}

fn is_granted(elements: &Elements) -> bool {
    elements.extension_response == Some(ExtensionResponse::Accepted)
}

impl Step {
    pub(crate) fn by_message(kind: TerminationKind, elements: &Elements) -> Option<Self> {
        Some(match kind {
            TerminationKind::Intent => Self::Intent,
            TerminationKind::ExtensionRequest => Self::ExtensionAsked,
            TerminationKind::ExtensionResponse => Self::Extension { granted: is_granted(elements) },
            TerminationKind::TransmissionStopped => Self::Released,
            TerminationKind::Response => {
                Self::Outcome { is_released: elements.release_response == Some(ReleaseResponse::Success) }
            }
            TerminationKind::Request | TerminationKind::AuthorisedUserRequest => return None,
        })
    }

    /// With whether it asks how much is left.
    fn by_info(opened: &Opened) -> Option<(Self, bool)> {
        let Some(signalling) = opened.signalling.first() else {
            let digits = opened.data.as_ref()?.payloads.as_ref().ok()?.first()?.as_text()?.trim().parse();
            return Some((Self::Remaining(digits.ok()?), false));
        };
        let Ok(Message::Release { kind, elements }) = signalling else { return None };
        let step = match kind {
            ReleaseKind::Intent => Self::Intent,
            ReleaseKind::ExtensionRequest => Self::ExtensionAsked,
            ReleaseKind::ExtensionResponse => Self::Extension { granted: is_granted(elements) },
            ReleaseKind::AuthorisedUserRequest => return None,
        };
        Some((step, elements.query_remaining_data))
    }
}

impl ReleaseRequest {
    /// Reads a client's MESSAGE.
    pub fn by_message(kind: TerminationKind, elements: &Elements) -> Option<Self> {
        Self::all(elements).into_iter().find(|word| word.kinds().1 == kind)
    }

    /// Reads a client's INFO.
    pub fn by_info(kind: ReleaseKind, elements: &Elements) -> Self {
        Self::all(elements).into_iter().find(|word| word.kinds().0 == Some(kind)).unwrap_or(Self::Release)
    }

    fn all(elements: &Elements) -> [Self; 5] {
        let granted = is_granted(elements);
        [Self::Recall, Self::AskForExtension, Self::Release, Self::Warn, Self::Decide { granted }]
    }

    /// Its type in a dialog, where a recall is a BYE, and in a MESSAGE.
    pub fn kinds(self) -> (Option<ReleaseKind>, TerminationKind) {
        match self {
            Self::Recall => (None, TerminationKind::Request),
            Self::AskForExtension => (Some(ReleaseKind::ExtensionRequest), TerminationKind::ExtensionRequest),
            Self::Release => {
                (Some(ReleaseKind::AuthorisedUserRequest), TerminationKind::AuthorisedUserRequest)
            }
            Self::Warn => (Some(ReleaseKind::Intent), TerminationKind::Intent),
            Self::Decide { .. } => (Some(ReleaseKind::ExtensionResponse), TerminationKind::ExtensionResponse),
        }
    }

    pub fn elements(self) -> Elements {
        let response =
            |granted| if granted { ExtensionResponse::Accepted } else { ExtensionResponse::Rejected };
        let extension_response =
            if let Self::Decide { granted } = self { Some(response(granted)) } else { None };
        Elements { extension_response, ..Elements::default() }
    }
}

pub struct Releases {
    pub(crate) routes: Arc<Routes>,
    pub(crate) communications: Arc<Communications>,
}

impl Releases {
    /// Ends one's own file by BYE while it runs, and says whether it was running.
    pub async fn break_off(&self, id: MessageId, reason: &str) -> bool {
        let Some(running) = self.communications.running(&Communication::File(id)) else { return false };
        running.dialog.end(Reason::release(reason), None).await;
        true
    }

    /// Success means that the server has heard it. What comes of it arrives as a [`Signal`], or ends the transfer.
    pub async fn say(
        &self,
        word: ReleaseRequest,
        about: &Transmission,
        reason: Option<&str>,
    ) -> Result<(), SendError> {
        let Routes { context, sip, .. } = &*self.routes;
        let (in_dialog, kind) = word.kinds();
        let reason = reason.map(Reason::release);
        let dialog = self.communications.running(&Communication::File(about.id)).map(|it| it.dialog);
        if let Some((kind, dialog)) = in_dialog.zip(dialog) {
            let elements = Elements { query_remaining_data: word == ReleaseRequest::Warn, ..word.elements() };
            let info = matches!(word, ReleaseRequest::Release | ReleaseRequest::Warn)
                .then(|| Info { client_id: Some(context.id.clone()), ..Info::default() });
            let step = Outgoing::from(Body { info, ..Body::default() });
            let body = context.seal(step.with_signalling(Message::Release { kind, elements }))?;
            match dialog.send(dialog.info(RELEASE_PACKAGE, body).with_reason(reason.as_ref())).await? {
                // The dialog ended meanwhile, though the transmission may not have.
                Response { status: 481, .. } => {}
                response => return Refusal::check(response).map(drop),
            }
        }
        if about.url.is_none() && !context.profile().extensions {
            return Err(SendError::Unacceptable("this desk no longer takes part in its transfer".to_owned()));
        }
        let payloads = about.url.iter().map(|url| Payload::file_url(url)).collect();
        let elements = Elements { payloads, ..word.elements() };
        let message =
            Message::FdHttpTermination { conversation: about.conversation, id: about.id, kind, elements };
        let mut body = about.target.documents(context, &PriorityAndAlias::default(), RequestType::FILE);
        let info = body.info.get_or_insert_default();
        (info.client_id, info.controller_psi) = (Some(context.id.clone()), about.controller.clone());
        let sealed = context.seal(Outgoing::from(body).with_signalling(message))?;
        let request = sip.request(Method::Message, Service::FileDistribution, Priority::Normal);
        sip.send(request.with_reason(reason.as_ref()).with_body(sealed)).await.map(drop)
    }
}

/// "How much is left" is answered here, without the owner. A session has nothing left to send.
pub(crate) async fn receive_step(
    Communications { context, lanes, .. }: &Communications,
    dialog: &Dialog,
    transfer: Option<&Transfer>,
    incoming: Incoming,
    opened: Opened,
) {
    let Some((step, asks_remaining)) = Step::by_info(&opened) else {
        incoming.respond(Response::new(400)).await;
        return;
    };
    let cause = Cause::read(&incoming.request, opened.body.info());
    let is_taken = match transfer {
        Some(&Transfer { conversation, id, .. }) => {
            let signal = Arrival::Release(Signal { conversation, id, step, cause });
            lanes.hand_over(signal, 0, None, STUCK_AFTER).await.await == Ok(true)
        }
        None => true,
    };
    incoming.respond(Response::new(if is_taken { 200 } else { 480 })).await;
    if asks_remaining {
        let left = transfer.map_or(0, |it| it.size.saturating_sub(it.done.get()));
        let answer = Outgoing::from(Body::default()).with_data(Payload::text(&left.to_string()));
        if let Ok(sealed) = context.seal(answer) {
            _ = dialog.send(dialog.info(RELEASE_PACKAGE, sealed)).await;
        }
    }
}
