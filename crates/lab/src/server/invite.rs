//! What the INVITEs of files, sessions and long texts have in common, and the long text itself (9.2.3.4).

use std::{
    sync::{Arc, Weak},
    time::Duration,
};

use mcdata_gate::hop;
use mcdata_steering::Habit;
use mcdata_transport::{
    call::{self, Call, CallError, INFO_PACKAGE, carry},
    msrp::{MAX_MESSAGE, Opening},
    sip::{Dialog, Incoming, Method, Refresher, Request, SessionTimer},
};
use mcdata_wire::{
    Body, Service,
    binary::{Message, Signalling},
    multipart::Part,
    sdp::{Direction, Sdp, Terms},
    xml::{Indicators, Info, RequestType},
};
use tokio::time::timeout;

use crate::server::{
    Caller, Server,
    capacity::Claim,
    clients::peer::Peer,
    dispatch,
    refusal::{self, Refused, Remark},
    relaying::{
        audience::{self, Audience, Rules, TEXT},
        mail::StoredMessage,
        relay::Plane,
    },
    sessions::Session,
};

const SMALL_CHUNK: u64 = 8 << 10;
const LONG_TEXT_TIMEOUT: Duration = Duration::from_secs(60);

/// An INVITE that has passed the checks that all must.
pub(crate) struct Invite {
    pub(super) sender: Caller,
    pub(super) service: Service,
    pub(super) body: Body,
    pub(super) offer: Sdp,
    /// What an INFO is to say, after warning 149.
    follow_up: Option<Indicators>,
}

/// Sends the INFO that warning 149 has promised, if it has.
pub(super) async fn follow_up(dialog: &Dialog, indicators: Option<Indicators>) {
    if let Some(indicators) = indicators {
        let body = hop::seal(Info { indicators, ..Info::default() }.into());
        _ = dialog.send(dialog.info(INFO_PACKAGE, body)).await;
    }
}

impl Server {
    pub(super) async fn invite(self: Arc<Self>, peer: Arc<Peer>, incoming: Incoming) {
        let place = peer.calls.try_acquire().map_err(|_| Refused::plain(486));
        let read = place.and_then(|place| Ok((place, self.read_invite(&peer, &incoming.request)?)));
        let (_place, invite) = match read {
            Ok(read) => read,
            Err(refused) => return self.refuse(incoming, refused).await,
        };
        let is_session = invite.body.info().request_type.is_some_and(RequestType::is_session);
        match invite.service {
            Service::FileDistribution => self.take_file(invite, incoming).await,
            _ if is_session => self.take_session(invite, incoming).await,
            _ => self.take_long_text(invite, incoming).await,
        }
    }

    pub(super) async fn refuse(&self, incoming: Incoming, refused: Refused) {
        let response = self.refusal_of(&incoming.request, refused);
        incoming.respond(response).await;
    }

    fn read_invite(&self, peer: &Arc<Peer>, request: &Request) -> Result<Invite, Refused> {
        let (service, mut body) = self.read(peer, request)?;
        let has_tag = request.headers.get("Contact").is_some_and(|contact| service.is_named_in(contact));
        if service == Service::General || !has_tag {
            return Err(Refused::plain(403));
        }
        let offer = call::offered(&body)
            .ok()
            .filter(|it| it.terms.direction != Direction::ReceiveOnly && it.is_tls() == self.media.is_tls())
            .ok_or(Refused::plain(488))?;
        let sender = Caller::of(peer, request, service, &body)?;
        let follow_up = self.qualify(&sender, &mut body)?;
        Ok(Invite { sender, service, body, offer, follow_up })
    }

    pub(super) async fn answer(
        &self,
        invite: &Invite,
        incoming: Incoming,
        remark: Option<Remark>,
        max_size: Option<u64>,
    ) -> Result<Call, CallError> {
        let mut opening = Opening::passive(&self.media, &invite.offer, max_size);
        if invite.sender.peer.meets(Habit::SmallChunks) {
            opening.largest_taken = SMALL_CHUNK;
        }
        let side = invite.sender.peer.side(invite.service, opening);
        let seconds = self.directory.network.limits.session_seconds();
        let timer = SessionTimer { seconds, refresher: Some(Refresher::Caller) };
        let remarks = invite.follow_up.as_ref().map(|_| refusal::INFO_FOLLOWS).into_iter().chain(remark);
        let call = side.answer(incoming, &invite.offer, self.response(200, remarks), timer).await?;
        follow_up(&call.dialog, invite.follow_up.clone()).await;
        Ok(call)
    }

    /// Invites one client to what a letter announces.
    pub(super) async fn call(
        &self,
        peer: &Peer,
        stored: &StoredMessage,
        terms: Terms,
    ) -> Result<Call, CallError> {
        let addressed = peer.addressed(Method::Invite, stored);
        let (invite, body) = addressed.ok_or(CallError::Refused(self.refusal(refusal::UNKNOWN_USER)))?;
        let side = peer.side(stored.service, peer.offering(&self.media, terms));
        Ok(side.place(invite, hop::seal(body), |_| {}).await?.0)
    }

    /// The checks of a session or a long text, whose size is not known yet.
    pub(super) fn admit_short_data(&self, invite: &Invite, rules: &Rules) -> Result<Audience, Refused> {
        let Invite { sender, body, .. } = invite;
        let audience = self.audience(sender, body, rules, &audience::text_of_size(0))?;
        self.capacity.check(&Claim::of(sender, &audience, body), false)?;
        Ok(audience)
    }

    /// It is answered at once and passed on afterwards, like any other text.
    async fn take_long_text(self: &Arc<Self>, invite: Invite, incoming: Incoming) {
        let remark = match self.admit_short_data(&invite, &TEXT) {
            Ok(audience) => audience.present.is_empty().then_some(refusal::STORED),
            Err(refused) => return self.refuse(incoming, refused).await,
        };
        let Ok(mut call) = self.answer(&invite, incoming, remark, Some(MAX_MESSAGE)).await else { return };
        let receiving = carry(&call.dialog, call.receiver.message());
        if let Ok(Ok((part, reply))) = timeout(LONG_TEXT_TIMEOUT, receiving).await {
            reply.send(self.relay_short_data(&invite.sender, &invite.body, &part, Weak::new())).await;
            call.await_bye();
        }
    }

    /// Passes on a text or a report that came by MSRP, as if `address` had been around it. Gives the status.
    pub(super) fn relay_short_data(
        self: &Arc<Self>,
        sender: &Caller,
        address: &Body,
        part: &Part,
        session: Weak<Session>,
    ) -> u16 {
        let Ok(Body { signalling, payload, .. }) = hop::open(part.into()) else { return 400 };
        let message =
            signalling.first().filter(|_| signalling.len() == 1).map(|octets| Message::decode(octets));
        let body = Body { signalling, payload, ..address.clone() };
        // In a session nothing else names the sender, so nobody may name another.
        let is_own = |it: &Signalling| it.elements.sender.as_ref().is_none_or(|named| *named == sender.user);
        let relayed = match message {
            Some(Ok(Message::SdsSignalling(text))) if is_own(&text) => {
                self.relay_text(sender, &text, body, Plane::Media(session)).map(|outcome| outcome.then)
            }
            Some(Ok(Message::SdsNotification(it))) if is_own(&it.about) => {
                let resource_list =
                    self.transmissions.lock().sender_of_text(it.about.id).map(|user| vec![user]);
                self.relay_report(&sender.user, it.kind.into(), &it.about, Body { resource_list, ..body })
            }
            Some(Ok(_)) => return 403,
            _ => return 400,
        };
        relayed.map(dispatch).map_or(403, |()| 200)
    }
}
