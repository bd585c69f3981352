//! What the INVITEs of every procedure have in common, going out (9.2.3.2.3) and coming in (9.2.3.2.4).

use mcdata_transport::{
    call::{self, Broken, Call, Side},
    msrp::{Listener, MAX_MESSAGE, Opening},
    net::Port,
    sip::{Connection, End, Incoming, Method, Refresher, Response, SessionTimer, Transport},
    transfer::TransferError,
};
use mcdata_wire::{
    Body, DecodeError, Priority, Reason, Service,
    binary::{Message, Signalling},
    sdp::{Direction, Sdp, Setup, Terms},
    xml::RequestType,
};
use tokio::{net::TcpListener, sync::OwnedSemaphorePermit};

use crate::{
    Arrival, Client, PriorityAndAlias, Refusal, SendError, Taken,
    answer::Owed,
    arrival::{Unreadable, origin},
    arrivals::Inbound,
    client::close_if_unbound,
    emergency::Notice,
    file_http::{Offer, Source},
    file_media::Invitation,
    protected,
    release::Cause,
    request::contact,
};

/// An INVITE that has come, and what is needed to accept it.
pub(crate) struct Ringing {
    pub(crate) client: Client,
    pub(crate) incoming: Incoming,
    pub(crate) offer: Sdp,
    connection: Connection,
    service: Service,
    place: OwnedSemaphorePermit,
}

/// On the address that reaches the server, for one session.
async fn listen(connection: &Connection) -> Result<Listener, Broken> {
    let socket = TcpListener::bind((connection.local_address().ip(), 0)).await;
    socket
        .and_then(|socket| Listener::on(Port::new(socket, None)))
        .map_err(|error| Broken::Transfer(TransferError::Interrupted(error.to_string())))
}

impl Ringing {
    /// The permit keeps the call counted.
    pub(crate) async fn accept(self, max_size: Option<u64>) -> Result<(Call, OwnedSemaphorePermit), Broken> {
        let Self { client, incoming, offer, connection, service, place } = self;
        let opening = match Opening::active(
            connection.local_address().ip(),
            &offer,
            max_size,
            client.profile().trust(),
        ) {
            Some(opening) => opening,
            None => Opening::passive(&listen(&connection).await?, &offer, max_size),
        };
        let contact = contact(&client.profile(), &connection, &service.dialog_parameters());
        let timer = SessionTimer { seconds: SessionTimer::USUAL_SECONDS, refresher: Some(Refresher::Callee) };
        let call = Side { connection: &connection, contact, opening }.answer(
            incoming,
            &offer,
            Response::new(200),
            timer,
        );
        Ok((call.await?, place))
    }
}

impl Client {
    fn wants_tls_media(&self, connection: &Connection) -> bool {
        connection.transport() == Transport::Tls && !self.profile().habits.plain_media
    }

    /// Refuses media in clear where signalling is not, and TLS in which this end would need a server's certificate.
    fn check_media(&self, connection: &Connection, offer: &Sdp) -> Result<(), Unreadable> {
        let why = match (offer.is_tls(), offer.setup) {
            (false, _) if self.wants_tls_media(connection) => {
                "it has no TLS; see `plain_media` in the profile"
            }
            (true, None | Some(Setup::Active)) => "it would have this end accept a TLS connection",
            _ => return Ok(()),
        };
        Err(DecodeError::Sdp(why.to_owned()).into())
    }

    /// `queued` is called if the server says that the request waits its turn.
    pub(crate) async fn invite(
        &self,
        service: Service,
        priority: Priority,
        body: Body,
        terms: Terms,
        queued: impl Fn(),
    ) -> Result<(Call, Response), SendError> {
        let connection = self.connection()?;
        let placing = async {
            let opening = if self.wants_tls_media(&connection) {
                Opening::offering_tls(connection.local_address().ip(), terms, self.profile().trust())
            } else {
                Opening::offering(&listen(&connection).await?, terms)
            };
            let contact = contact(&self.profile(), &connection, &service.dialog_parameters());
            let note = |response: &Response| {
                if Taken::of(response) == Taken::Queued {
                    queued();
                }
            };
            Side { connection: &connection, contact, opening }
                .place(self.new_request(Method::Invite, service, priority), body, note)
                .await
        };
        Box::pin(placing)
            .await
            .map_err(|broken| self.explain(broken))
            .inspect_err(|error| close_if_unbound(&connection, error))
    }

    pub(crate) fn explain(&self, broken: Broken) -> SendError {
        let by_us =
            |reason: Reason| Cause { by: Some(self.profile().user.clone()), reason: Some(reason.text) };
        match broken {
            Broken::Refused(response) => Refusal::of(&response),
            Broken::Ended(End::Lost(error)) => error.into(),
            Broken::Ended(End::ByUs(reason)) if reason.is_release() => SendError::Released(by_us(reason)),
            Broken::Ended(End::ByUs(_)) => SendError::Broken("the other end stopped answering".to_owned()),
            Broken::Ended(End::ByThem(bye)) if bye.reason().is_some_and(|reason| reason.is_release()) => {
                SendError::Released(Cause::read(
                    &bye,
                    &bye.decode_body().ok().and_then(|it| it.info).unwrap_or_default(),
                ))
            }
            Broken::Ended(End::ByThem(_)) => SendError::Broken("the other end broke it off".to_owned()),
            Broken::Unusable(error) => SendError::Unacceptable(error.to_string()),
            Broken::Transfer(TransferError::Interrupted(reason)) => SendError::Broken(reason),
            Broken::Transfer(error) => SendError::Unacceptable(error.to_string()),
        }
    }

    /// A text or a session is accepted at once. A file is an arrival, for the owner to decide on.
    pub(crate) async fn receive_invite(
        &self,
        connection: &Connection,
        incoming: Incoming,
    ) -> Option<Inbound> {
        let (body, octets) = (incoming.request.decode_body(), incoming.request.size());
        let notice = Notice::of_request(&incoming.request, body.as_ref().ok(), &self.profile());
        // Whatever else is wrong with it, someone in trouble must be heard of, and before anything that follows.
        if let Some(notice) = notice.clone() {
            self.hear(notice, None).await;
        }
        let (arrival, owed) = self.take_invite(connection, incoming, body).await?;
        Some(Inbound { arrival, answer: owed.into(), octets, notice })
    }

    async fn take_invite(
        &self,
        connection: &Connection,
        incoming: Incoming,
        body: Result<Body, DecodeError>,
    ) -> Option<(Arrival, Owed)> {
        if let Some(text) =
            body.as_ref().ok().and_then(|body| protected::stand_in(&incoming.request, body, &self.profile()))
        {
            return Some((Arrival::Text(text), Owed::Refusal(incoming)));
        }
        let Ok(place) = self.shared.places.clone().try_acquire_owned() else {
            incoming.respond(Response::new(486)).await;
            return None;
        };
        let read = body.map_err(Unreadable::from).and_then(read_invite);
        let (body, offer, file) =
            match read.and_then(|read| self.check_media(connection, &read.1).map(|()| read)) {
                Ok(read) => read,
                Err(error) => {
                    tracing::warn!(error = ?error.to_string(), "refused an invitation");
                    incoming.respond(Response::new(error.status())).await;
                    return None;
                }
            };
        let info = body.info.unwrap_or_default();
        let (marks, client) =
            (PriorityAndAlias::read(&incoming.request, &info, &self.profile()), self.for_task());
        let service = if file.is_some() { Service::FileDistribution } else { Service::ShortData };
        let ringing = Ringing {
            client: client.clone(),
            incoming,
            offer,
            connection: connection.clone(),
            service,
            place,
        };
        if let Some(signalling) = file {
            let mut offer = Offer::of(origin(info, &signalling), marks, &signalling.elements, Source::Media);
            offer.file.metadata = ringing.offer.terms.file.clone().unwrap_or(offer.file.metadata);
            let invitation = Invitation::new(ringing, &offer);
            return Some((Arrival::Offer(offer), Owed::Invitation(Box::new(invitation))));
        }
        tokio::spawn(async move {
            match ringing.accept(Some(MAX_MESSAGE)).await {
                // By the request type, since one client offers `sendonly` for a session.
                Ok((call, _place)) if info.request_type.is_some_and(RequestType::is_session) => {
                    client.join_session(call, info, marks).await;
                }
                Ok((call, _place)) => client.receive_long_text(call, info, marks).await,
                Err(broken) => {
                    tracing::warn!(error = ?client.explain(broken).to_string(), "a text or session did not come through")
                }
            }
        });
        None
    }
}

/// Gives the signalling too, if the INVITE is for a file.
fn read_invite(body: Body) -> Result<(Body, Sdp, Option<Signalling>), Unreadable> {
    let offer = call::offered(&body)?;
    let file = match body.signalling.first().map(|octets| Message::decode(octets)).transpose()? {
        Some(Message::FdSignalling(it)) if !it.elements.application.is_named() => Some(it),
        Some(_) => return Err(Unreadable::Unsupported),
        None if offer.terms.file.is_some() => return Err(Unreadable::Missing("signalling part")),
        None => None,
    };
    if offer.terms.direction == Direction::ReceiveOnly {
        Err(Unreadable::Unsupported)
    } else {
        Ok((body, offer, file))
    }
}
