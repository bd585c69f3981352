//! Texts over the signalling plane (9.2.2) or, if they are too long for it, the media plane (9.2.3), and their
//! delivery and read reports (9.2.1.3).

use std::{sync::Arc, time::Duration};

use chrono::Utc;
use mcdata_gate::{Cover, Data, Locked, OpenError, Opened, Outgoing, Protection};
use mcdata_transport::call::{Call, CallError, carry};
use mcdata_wire::{
    Body, ConversationId, GroupId, MessageId, Position, Priority, Reason, Service, UserId,
    binary::{DispositionRequest, Elements, Message, Payload, Signalling, off_network::Datagram},
    sdp::{Direction, Terms},
    xml::{Info, RequestType},
};
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use super::{communication::Communications, emergency::Notice, release::Cause};
use crate::{
    Arrival, MessageHeader, Origin, PriorityAndAlias, Profile, SendError, Taken, Target,
    inbound::{arrival::Unreadable, lanes::STUCK_AFTER, protected},
    procedures::application,
    routes::Routes,
};

/// How long DELIVERED waits, in case the text is shown and one report can say both.
const TDU1: Duration = Duration::from_millis(120);

const TOO_LARGE_FOR_SIGNALLING: u16 = 203;
/// The application of a check of delivery, which no console shows or stores.
pub(crate) const ECHO: &str = "org.mcdata-console.check";
const ECHO_WAIT: Duration = Duration::from_secs(3);
const LONG_TEXT_TIMEOUT: Duration = Duration::from_secs(60);

/// A text that has arrived.
#[derive(Debug, Clone)]
pub struct Text {
    pub origin: Origin,
    pub marks: PriorityAndAlias,
    pub reply_to: Option<MessageId>,
    pub wanted: Option<DispositionRequest>,
    /// If it is owed DELIVERED: how long to hold that back.
    pub delivered_after: Option<Duration>,
    /// Every payload in words, a line each.
    pub text: String,
    /// The DATA PAYLOAD message as it came.
    pub octets: Vec<u8>,
    pub status: Option<u16>,
    pub position: Option<Position>,
    /// It holds nothing but that.
    pub is_position: bool,
    pub protection: Protection,
    /// Set if its text only says that it cannot be read.
    pub locked: Option<Box<Locked>>,
}

impl Text {
    /// For what cannot be shown as it is. It asks for no report.
    pub(crate) fn in_place_of(origin: Origin, marks: PriorityAndAlias, words: &str) -> Self {
        Self {
            origin,
            marks,
            reply_to: None,
            wanted: None,
            delivered_after: None,
            text: words.to_owned(),
            octets: Vec::new(),
            status: None,
            position: None,
            is_position: false,
            protection: Protection::Clear,
            locked: None,
        }
    }

    pub(crate) fn read(
        origin: Origin,
        marks: PriorityAndAlias,
        signalling: &Signalling,
        (Data { octets, payloads }, protection): (Data, Protection),
        profile: &Profile,
    ) -> Result<Self, Unreadable> {
        let payloads = payloads?;
        let lines: Vec<_> = payloads.iter().map(|it| in_words(it, origin.group.as_ref(), profile)).collect();
        let wanted = signalling.elements.disposition_request;
        let hold = if profile.is_off_network { profile.off_network.tfs3() } else { TDU1 };
        Ok(Self {
            origin,
            marks,
            reply_to: signalling.elements.in_reply_to,
            wanted,
            delivered_after: delivered_is_owed(wanted)
                .then(|| if read_is_owed(wanted) { hold } else { Duration::ZERO }),
            text: lines.join("\n"),
            octets,
            status: payloads.iter().find_map(Payload::as_status),
            position: payloads.iter().find_map(Payload::as_location),
            is_position: matches!(&payloads[..], [only] if only.as_location().is_some()),
            protection,
            locked: None,
        })
    }
}

pub(crate) fn in_words(payload: &Payload, group: Option<&GroupId>, profile: &Profile) -> String {
    match (payload.as_text(), payload.as_location(), payload.as_status()) {
        (Some(text), ..) => text.into_owned(),
        (_, Some(position), _) => format!("Position {position}"),
        (.., Some(status)) => profile.status_text(group, status),
        _ => format!("[{} octets of data that cannot be shown]", payload.data.len()),
    }
}

/// Whether a text is owed DELIVERED once it is stored.
pub fn delivered_is_owed(wanted: Option<DispositionRequest>) -> bool {
    matches!(wanted, Some(DispositionRequest::Delivery | DispositionRequest::DeliveryAndRead))
}

/// Whether a text is owed READ once it is shown. While DELIVERED is held back, the two go as DELIVERED AND READ.
pub fn read_is_owed(wanted: Option<DispositionRequest>) -> bool {
    matches!(wanted, Some(DispositionRequest::Read | DispositionRequest::DeliveryAndRead))
}

#[derive(Clone)]
pub struct ShortData {
    pub(crate) routes: Arc<Routes>,
    pub(crate) communications: Arc<Communications>,
}

impl ShortData {
    /// Success means that the server took the text, not that anyone has it.
    pub async fn send_text(
        &self,
        target: &Target,
        header: &MessageHeader,
        text: &str,
        wanted: Option<DispositionRequest>,
    ) -> Result<Taken, SendError> {
        let elements = Elements { disposition_request: wanted, ..Elements::default() };
        self.send(target, header, Payload::text(text), elements, &CancellationToken::new()).await
    }

    /// Sends a payload of any type, with these optional elements in its signalling. It goes in the session with
    /// its target if one is open. `cancel` ends a long text that still rings, which then counts as released.
    pub async fn send(
        &self,
        target: &Target,
        header: &MessageHeader,
        payload: Payload,
        elements: Elements,
        cancel: &CancellationToken,
    ) -> Result<Taken, SendError> {
        let Routes { context, sip, direct_sender, .. } = &*self.routes;
        let cover = context.cover(target).await?;
        if context.is_off_network() {
            let elements = target.name_in(Elements { payloads: vec![payload], ..elements });
            let text = Datagram::Text(header.signalling(context, elements));
            let sealed = context.gate().seal_datagram(&cover, text)?;
            return direct_sender.send(target, sealed, false).await;
        }
        let priority = header.marks.priority;
        let signalling = Message::SdsSignalling(header.signalling(context, elements));
        let seal = |cover: &Cover, body| {
            let text = Outgoing::content(cover, body).with_signalling(signalling.clone());
            context.seal(text.with_data(payload.clone()))
        };
        let explain = |broken| SendError::of_call(broken, context);
        if let Some((session, cover)) = self.communications.session_for(target, &header.marks, &cover) {
            session
                .message(seal(&cover, Body::default())?)
                .await
                .map_err(CallError::Transfer)
                .map_err(explain)?;
            return Ok(Taken::PassedOn);
        }
        let mut address =
            target.documents(context, &header.marks, [RequestType::OneToOneSds, RequestType::GroupSds]);
        if payload.data.len() as u64 <= context.profile().limits_for(target.content_group()).signalling() {
            match sip.message(Service::ShortData, priority, seal(&cover, address.clone())?).await {
                // The profile need not know the network's limit.
                Err(SendError::Refused(refusal))
                    if refusal.warning_code() == Some(TOO_LARGE_FOR_SIGNALLING) => {}
                outcome => return outcome,
            }
        }
        let kind = &mut address.info.get_or_insert_default().request_type;
        *kind = kind.map(|it| if it.is_ad_hoc() { RequestType::AdHocSession } else { it });
        let terms = Terms::new(Service::ShortData, Direction::SendOnly);
        let (text, invite) =
            (seal(&cover, Body::default())?, context.seal(Outgoing::content(&cover, address))?);
        let inviting = sip.invite(Service::ShortData, priority, invite, terms, &|| {});
        let (call, response) =
            cancel.run_until_cancelled(inviting).await.ok_or(SendError::Released(Cause::default()))??;
        carry(&call.dialog, call.sender.message(text)).await.map_err(explain)?;
        call.dialog.end(Reason::succeeded(), None).await;
        Ok(Taken::of(&response))
    }

    /// Has the server make an ad hoc group of these users, under the key of a standing one (9.2.2.2.1).
    pub async fn send_ad_hoc(
        &self,
        members: Vec<UserId>,
        preconfigured: GroupId,
        header: &MessageHeader,
        text: &str,
    ) -> Result<Taken, SendError> {
        let Routes { context, sip, .. } = &*self.routes;
        let cover = context.cover(&Target::Group(preconfigured.clone())).await?;
        let info = Info {
            request_type: Some(RequestType::AdHocSds),
            client_id: Some(context.id.clone()),
            preconfigured_group: Some(preconfigured),
            ..Info::default()
        };
        let signalling = Message::SdsSignalling(header.signalling(context, Elements::default()));
        let outgoing = Outgoing::content(&cover, Body { resource_list: Some(members), ..info.into() });
        sip.message(
            Service::ShortData,
            Priority::Normal,
            context.seal(outgoing.with_signalling(signalling).with_data(Payload::text(text)))?,
        )
        .await
    }

    /// Whether content for them would now be encrypted from end to end. `None` if it would not go at all.
    pub fn protects(&self, target: &Target) -> Option<bool> {
        self.routes.context.gate().demands(&target.parties()).ok().map(|it| it.content)
    }

    /// Tries again what was [`Locked`]. If it opens now, or never will, it arrives anew. Resolves once that is taken.
    pub async fn open_again(&self, kept: &[u8], marks: PriorityAndAlias) {
        let Routes { context, keys, .. } = &*self.routes;
        let Some(mut opened) = context.gate().open_again(kept) else { return };
        if let Some((from, mikey)) = opened.new_key.as_ref().zip(opened.body.mikey.as_ref()) {
            keys.take_shared_key(from, mikey).await;
            opened = context.gate().open_again(kept).unwrap_or(opened);
        }
        if opened.locked.as_ref().is_some_and(|it| it.reason.may_pass()) {
            return;
        }
        let opened = context.respelt(opened);
        let hand_over = async |arrival| {
            self.communications.lanes.hand_over(arrival, kept.len(), None, LONG_TEXT_TIMEOUT).await.await
                == Ok(true)
        };
        let last_word = protected::last_word(marks.clone(), &opened, &context.profile());
        let arrival = opened
            .locked
            .is_none()
            .then(|| Arrival::read(marks, Cause::default(), opened, context).ok().flatten());
        match arrival.flatten() {
            Some(text @ Arrival::Text(_)) => _ = hand_over(text).await,
            Some(other) if !hand_over(other.clone()).await => {}
            _ => _ = hand_over(Arrival::Text(last_word)).await,
        }
    }

    /// Says whether the server delivers to this client. Unless it has done so already, the user is sent something.
    pub async fn echo(&self) -> Result<bool, SendError> {
        let (context, id) = (&self.routes.context, MessageId::random());
        if *context.has_heard.borrow() {
            return Ok(true);
        }
        let (conversation, marks) = (ConversationId::random(), PriorityAndAlias::default());
        let header = MessageHeader { id, conversation, reply_to: None, time: Utc::now(), marks };
        let elements = Elements { application: application::named(ECHO), ..Elements::default() };
        let (own, mut heard) = (Target::User(context.profile().user.clone()), context.has_heard.subscribe());
        self.send(&own, &header, Payload::text("Check"), elements, &CancellationToken::new()).await?;
        Ok(timeout(ECHO_WAIT, heard.wait_for(|it| *it)).await.is_ok())
    }

    /// Takes the one text of a standalone SDS.
    pub(crate) async fn receive_long(&self, mut call: Call, invite: Body, marks: PriorityAndAlias) {
        let receiving = carry(&call.dialog, call.receiver.message());
        let Ok(Ok((part, reply))) = timeout(LONG_TEXT_TIMEOUT, receiving).await else { return };
        let body = self.routes.context.open_within(&part, &invite);
        reply.send(self.take(body, marks, part.octets.len()).await).await;
        call.await_bye();
    }

    /// Hands over what came by MSRP, and gives the status to answer it with.
    pub(crate) async fn take(
        &self,
        body: Result<Opened, OpenError>,
        mut marks: PriorityAndAlias,
        octets: usize,
    ) -> u16 {
        let notice = Notice::beside_content(body.as_ref().unwrap_or(&Opened::default()), marks.priority);
        marks.priority = notice.as_ref().and_then(|it| it.call).map_or(marks.priority, |call| call.priority);
        let lanes = &self.communications.lanes;
        if let Some(text) = body
            .as_ref()
            .ok()
            .and_then(|body| protected::stand_in(marks.clone(), body, &self.routes.context.profile()))
        {
            let is_kept = text.locked.as_ref().is_some_and(|it| it.reason.may_pass());
            let is_taken =
                lanes.hand_over(Arrival::Text(text), octets, notice, STUCK_AFTER).await.await == Ok(true);
            return if is_kept && is_taken { 200 } else { 415 };
        }
        let read = |body| Arrival::read(marks, Cause::default(), body, &self.routes.context);
        let status = match body.map_err(Unreadable::from).and_then(read) {
            Ok(Some(arrival @ (Arrival::Text(_) | Arrival::ForApplication(_) | Arrival::Reports(_)))) => {
                let taken = lanes.hand_over(arrival, octets, notice, LONG_TEXT_TIMEOUT).await;
                return if taken.await == Ok(true) { 200 } else { 413 };
            }
            Ok(_) => 415,
            Err(error) => {
                tracing::warn!(error = ?error.to_string(), "refused a message");
                400
            }
        };
        if let Some(notice) = notice {
            self.communications.hear(notice, None).await;
        }
        status
    }
}
