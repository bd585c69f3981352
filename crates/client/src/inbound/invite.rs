//! An INVITE that comes in (9.2.3.2.4).

use std::sync::Arc;

use mcdata_gate::Opened;
use mcdata_transport::{
    call::{self, Call, CallError, Side},
    msrp::{MAX_MESSAGE, Opening},
    sip::{Connection, Incoming, Refresher, Response, SessionTimer},
};
use mcdata_wire::{
    Body, DecodeError, Service,
    binary::{Message, Signalling},
    sdp::{Direction, Sdp},
    xml::RequestType,
};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::{
    answer::Owed,
    arrival::{Unreadable, origin},
    protected,
};
use crate::{
    Arrival, PriorityAndAlias, SendError,
    context::Context,
    procedures::{
        file_http::{Offer, Source},
        file_media::{Invitation, LiveFiles},
        session::Sessions,
    },
    routes::sip::{contact, wants_tls_media},
};

const MAX_INVITATIONS: usize = 256;

/// An INVITE that has come, and what is needed to accept it.
pub(crate) struct Ringing {
    pub(crate) context: Arc<Context>,
    pub(crate) incoming: Incoming,
    pub(crate) offer: Sdp,
    connection: Connection,
    service: Service,
    place: OwnedSemaphorePermit,
}

impl Ringing {
    /// The permit keeps the call counted.
    pub(crate) async fn accept(
        self,
        max_size: Option<u64>,
    ) -> Result<(Call, OwnedSemaphorePermit), CallError> {
        let Self { context, incoming, offer, connection, service, place } = self;
        let profile = context.profile();
        let local = connection.local_address().ip();
        let answering = Opening::answering(local, &offer, max_size, profile.trust());
        let mut opening = answering.await.map_err(CallError::Transfer)?;
        opening.chunk_size = profile.habits.chunk_size;
        let contact = contact(&profile, &connection, &service.dialog_parameters());
        let timer = SessionTimer { seconds: SessionTimer::USUAL_SECONDS, refresher: Some(Refresher::Callee) };
        let side = Side { connection: &connection, contact, opening };
        Ok((side.answer(incoming, &offer, Response::new(200), timer).await?, place))
    }
}

pub(crate) struct InviteHandler {
    context: Arc<Context>,
    sessions: Sessions,
    live_files: LiveFiles,
    /// One for each INVITE that rings, and each text or session that comes in by MSRP.
    places: Arc<Semaphore>,
}

impl InviteHandler {
    pub(crate) fn new(sessions: Sessions, live_files: LiveFiles) -> Self {
        let context = sessions.routes.context.clone();
        Self { context, sessions, live_files, places: Arc::new(Semaphore::new(MAX_INVITATIONS)) }
    }

    /// Refuses media in clear where signalling is not.
    fn check_media(&self, connection: &Connection, offer: &Sdp) -> Result<(), Unreadable> {
        if !offer.is_tls() && wants_tls_media(&self.context.profile(), connection) {
            return Err(DecodeError::Sdp("it has no TLS; see `plain_media` in the profile".to_owned()).into());
        }
        Ok(())
    }

    /// A text or a session is accepted at once. A file is an arrival, for the owner to decide on.
    pub(crate) async fn receive(
        &self,
        connection: &Connection,
        incoming: Incoming,
        opened: Opened,
    ) -> Option<(Arrival, Owed)> {
        let profile = self.context.profile();
        let marks = PriorityAndAlias::read(&incoming.request, opened.body.info(), &profile);
        if let Some(text) = protected::stand_in(marks.clone(), &opened, &profile) {
            let owed = protected::owed(incoming, &text, &self.context);
            return Some((Arrival::Text(text), owed));
        }
        let Ok(place) = self.places.clone().try_acquire_owned() else {
            incoming.respond(Response::new(486)).await;
            return None;
        };
        let cover = opened.cover.clone();
        let read = read_invite(opened);
        let (body, offer, file) =
            match read.and_then(|read| self.check_media(connection, &read.1).map(|()| read)) {
                Ok(read) => read,
                Err(error) => {
                    tracing::warn!(error = ?error.to_string(), "refused an invitation");
                    incoming.respond(Response::new(error.status())).await;
                    return None;
                }
            };
        let info = body.info().clone();
        let service = if file.is_some() { Service::FileDistribution } else { Service::ShortData };
        let context = self.context.clone();
        let ringing = Ringing { context, incoming, offer, connection: connection.clone(), service, place };
        if let Some(signalling) = file {
            let mut offer = Offer::of(origin(info, &signalling), marks, &signalling.elements, Source::Media);
            offer.file.metadata = ringing.offer.terms.file.clone().unwrap_or(offer.file.metadata);
            offer.mikey = body.mikey;
            let invitation = Invitation::new(self.live_files.clone(), ringing, &offer);
            return Some((Arrival::Offer(offer), Owed::Invitation(Box::new(invitation))));
        }
        let sessions = self.sessions.clone();
        tokio::spawn(async move {
            match ringing.accept(Some(MAX_MESSAGE)).await {
                // By the request type, since one client offers `sendonly` for a session.
                Ok((call, _place)) if info.request_type.is_some_and(RequestType::is_session) => {
                    sessions.join(call, body, cover, marks).await;
                }
                Ok((call, _place)) => sessions.texts.receive_long(call, body, marks).await,
                Err(broken) => {
                    tracing::warn!(error = ?SendError::of_call(broken, &sessions.routes.context).to_string(), "a text or session did not come through")
                }
            }
        });
        None
    }
}

/// Gives the signalling too, if the INVITE is for a file.
fn read_invite(opened: Opened) -> Result<(Body, Sdp, Option<Signalling>), Unreadable> {
    let Opened { body, signalling, .. } = opened;
    let offer = call::offered(&body)?;
    let file = match signalling.into_iter().next().transpose()? {
        Some(Message::FdSignalling(it)) if !it.elements.application.is_named() => Some(it),
        Some(_) => return Err(Unreadable::Unsupported),
        None if offer.terms.file.is_some() => return Err(Unreadable::Missing("signalling part")),
        None => None,
    };
    if offer.terms.direction == Direction::ReceiveOnly {
        return Err(Unreadable::Unsupported);
    }
    Ok((body, offer, file))
}
