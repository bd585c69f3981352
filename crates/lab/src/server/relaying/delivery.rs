//! Something on its way to one client: as a request, as a long text by MSRP, or inside a session.

use std::{sync::Arc, time::Duration};

use mcdata_gate::Sealed;
use mcdata_steering::Habit;
use mcdata_transport::{
    call::{CallError, Side, carry},
    msrp::{Listener, Opening, Sender},
    sip::{Leg, Method, Request, Transport},
};
use mcdata_wire::{
    Body, Priority, Reason, Service,
    msrp::new_id,
    sdp::{Direction, Terms},
    xml::Info,
};
use tokio::time::timeout;

use super::mail::Fallback;
use crate::server::{Peer, StoredMessage};

const LONG_TEXT_TIMEOUT: Duration = Duration::from_secs(30);

pub(crate) struct Delivery {
    peer: Arc<Peer>,
    route: Route,
    /// It overtakes whatever is not.
    is_urgent: bool,
    /// It says that an alert or a state has ended.
    is_ending: bool,
    pub(crate) fallback: Option<Fallback>,
}

enum Route {
    Request(Request),
    LongText { invite: Request, body: Box<Body>, media: Listener },
    InSession(Sender, Arc<StoredMessage>),
}

/// The parts that travel by MSRP.
fn content(peer: &Peer, body: &Body) -> Sealed {
    peer.seal(Body { signalling: body.signalling.clone(), payload: body.payload.clone(), ..Body::default() })
}

/// Whether another try at the same request would fare no better.
fn is_settled(status: u16) -> bool {
    !matches!(status, 408 | 480 | 486 | 500..600)
}

impl Delivery {
    fn new(peer: &Arc<Peer>, route: Route) -> Self {
        Self { peer: peer.clone(), route, is_urgent: false, is_ending: false, fallback: None }
    }

    pub(crate) fn request(peer: &Arc<Peer>, request: Request, body: Sealed) -> Self {
        Self::new(peer, Route::Request(request.with_body(body)))
    }

    pub(crate) fn urgent(self) -> Self {
        Self { is_urgent: true, ..self }
    }

    pub(crate) fn queue(self) {
        let is_urgent = self.is_urgent;
        self.peer.clone().queue(self, is_urgent);
    }

    /// Whether it must neither overtake nor be overtaken. A long text takes several round trips. Datagrams can
    /// arrive in any order, and an ending that came late would end the next emergency.
    pub(crate) fn goes_alone(&self) -> bool {
        matches!(self.route, Route::LongText { .. })
            || (self.is_ending && self.peer.connection.transport() == Transport::Udp)
    }

    /// Sends it now, and waits for the client's answer.
    pub(crate) async fn send(self) {
        let Self { peer, route, fallback, .. } = self;
        let is_done = match route {
            Route::Request(request) => {
                peer.connection.send(request).await.is_ok_and(|it| is_settled(it.status))
            }
            Route::InSession(session, stored) => session.message(content(&peer, &stored.body)).await.is_ok(),
            Route::LongText { invite, body, media } => {
                let opening = peer.offering(&media, Terms::new(Service::ShortData, Direction::SendOnly));
                let sending = send_long_text(&peer, opening, invite, &body);
                match timeout(LONG_TEXT_TIMEOUT, Box::pin(sending)).await {
                    Ok(Err(CallError::Refused(response))) => is_settled(response.status),
                    outcome => matches!(outcome, Ok(Ok(()))),
                }
            }
        };
        if is_done && let Some(fallback) = fallback {
            fallback.disarm();
        }
    }
}

async fn send_long_text(
    peer: &Peer,
    opening: Opening,
    invite: Request,
    body: &Body,
) -> Result<(), CallError> {
    let address = peer.seal(Body { mikey: body.mikey.clone(), ..body.info().clone().into() });
    let (call, _) = peer.side(Service::ShortData, opening).place(invite, address, |_| {}).await?;
    carry(&call.dialog, call.sender.message(content(peer, body))).await?;
    call.dialog.end(Reason::succeeded(), None).await;
    Ok(())
}

impl Peer {
    /// A request to this client, and the body as it is to get it (9.2.2.4.1, 9.2.3.4.3).
    pub(crate) fn addressed(&self, method: Method, stored: &StoredMessage) -> Option<(Request, Body)> {
        let (user, identity) = (self.binding()?.user, self.identity()?);
        let has_voice_tag = self.registration.lock().has_voice_tag;
        if !has_voice_tag && self.meets(Habit::NeedVoiceTag) {
            return None;
        }
        let info = Info { request_uri: Some(user.into()), ..stored.body.info().clone() };
        let [by_tag, by_icsi] = stored.service.accept_contacts();
        let mut request = Leg::new(&self.directory.psi, &identity)
            .request(method, &identity)
            .with_header("P-Asserted-Identity", format!("<{}>", self.directory.psi))
            .with_header("P-Asserted-Service", stored.service.icsi())
            .with_header("Accept-Contact", by_tag)
            .with_header("Accept-Contact", by_icsi);
        if stored.priority > Priority::Normal {
            request = request.with_header("Resource-Priority", stored.priority.usual_resource_priority());
        }
        if let Some(sender) = info.calling_user.as_ref().filter(|_| method == Method::Invite) {
            request = request.with_header("Referred-By", format!("<{sender}>"));
        }
        Some((request, Body { info: Some(info), resource_list: None, ..stored.body.clone() }))
    }

    pub(crate) fn message(self: &Arc<Self>, stored: &StoredMessage) -> Option<Delivery> {
        let (request, body) = self.addressed(Method::Message, stored)?;
        let said = &stored.body.info().indicators;
        Some(Delivery {
            is_urgent: said.is_notification() || stored.own_priority > Priority::Normal,
            is_ending: [said.alert, said.emergency, said.imminent_peril].contains(&Some(false)),
            ..Delivery::request(self, request.with_reason(stored.reason.as_ref()), self.seal(body))
        })
    }

    pub(crate) fn notify(
        self: &Arc<Self>,
        request: Request,
        event: &str,
        state: &str,
        body: Sealed,
    ) -> Delivery {
        let request =
            request.with_header("Contact", format!("<{}>", self.directory.psi)).with_header("Event", event);
        Delivery::request(self, request.with_header("Subscription-State", state), body)
    }

    /// In its session if this client is in that, and otherwise as its length demands.
    pub(crate) fn carry(self: &Arc<Self>, stored: &Arc<StoredMessage>, media: &Listener) -> Option<Delivery> {
        let route = match stored.session.upgrade().and_then(|session| session.way_to(self)) {
            Some(session) => Route::InSession(session, stored.clone()),
            None if stored.is_long => {
                let (invite, body) = self.addressed(Method::Invite, stored)?;
                Route::LongText { invite, body: Box::new(body), media: media.clone() }
            }
            None => return self.message(stored),
        };
        Some(Delivery::new(self, route))
    }

    pub(crate) fn offering(&self, media: &Listener, terms: Terms) -> Opening {
        if self.meets(Habit::OpenMedia) {
            return Opening::connecting(
                self.connection.local_address().ip(),
                media.is_tls(),
                terms,
                Default::default(),
            );
        }
        Opening::offering(media, terms)
    }

    /// The server's end of a call with this client. Its Contact is the identity of that one session.
    pub(crate) fn side(&self, service: Service, opening: Opening) -> Side<'_> {
        let contact = format!(
            "<sip:{}@{}>;isfocus{}",
            new_id(),
            self.directory.psi.host(),
            service.dialog_parameters()
        );
        Side { connection: &self.connection, contact, opening }
    }
}
