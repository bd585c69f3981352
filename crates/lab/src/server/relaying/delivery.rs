//! Something on its way to one client: as a request, as a long text by MSRP, or inside a session.

use std::{sync::Arc, time::Duration};

use mcdata_gate::{Sealed, hop};
use mcdata_transport::{
    call::{CallError, Side, carry},
    msrp::{Listener, Opening, Sender},
    sip::{Leg, Method, Request, Transport},
};
use mcdata_wire::{
    Body, Priority, Reason, Service,
    sdp::{Direction, Terms},
    xml::Info,
};
use tokio::time::timeout;

use super::mail::{Fallback, StoredMessage};
use crate::server::{Server, clients::peer::Peer};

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
    LongText { invite: Request, body: Box<Body>, contact: String, media: Listener },
    InSession(Sender, Arc<StoredMessage>),
}

/// The parts that travel by MSRP.
fn content(body: &Body) -> Sealed {
    hop::seal(Body { signalling: body.signalling.clone(), payload: body.payload.clone(), ..Body::default() })
}

/// Whether another try at the same request would fare no better.
fn is_settled(status: u16) -> bool {
    !matches!(status, 408 | 480 | 486 | 500..600)
}

impl Delivery {
    pub(crate) fn request(peer: Arc<Peer>, request: Request, is_urgent: bool) -> Self {
        Self { peer, route: Route::Request(request), is_urgent, is_ending: false, fallback: None }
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
            Route::InSession(session, stored) => session.message(content(&stored.body)).await.is_ok(),
            Route::LongText { invite, body, contact, media } => {
                let opening = Opening::offering(&media, Terms::new(Service::ShortData, Direction::SendOnly));
                let sending =
                    send_long_text(Side { connection: &peer.connection, contact, opening }, invite, &body);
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

async fn send_long_text(side: Side<'_>, invite: Request, body: &Body) -> Result<(), CallError> {
    let (call, _) =
        side.place(invite, hop::seal(Body { info: body.info.clone(), ..Body::default() }), |_| {}).await?;
    carry(&call.dialog, call.sender.message(content(body))).await?;
    call.dialog.end(Reason::succeeded(), None).await;
    Ok(())
}

impl Server {
    /// A request to one client, and the body as that client is to get it (9.2.2.4.1, 9.2.3.4.3).
    pub(crate) fn addressed(
        &self,
        peer: &Peer,
        method: Method,
        service: Service,
        priority: Priority,
        body: &Body,
    ) -> Option<(Request, Body)> {
        let (user, identity) = (peer.binding()?.user, peer.session().identity.clone()?);
        let info = Info { request_uri: Some(user.into()), ..body.info.clone().unwrap_or_default() };
        let [by_tag, by_icsi] = service.accept_contacts();
        let mut request = Leg::new(&self.directory.psi, &identity)
            .request(method, &identity)
            .with_header("P-Asserted-Identity", format!("<{}>", self.directory.psi))
            .with_header("P-Asserted-Service", service.icsi())
            .with_header("Accept-Contact", by_tag)
            .with_header("Accept-Contact", by_icsi);
        if priority > Priority::Normal {
            request = request.with_header("Resource-Priority", priority.usual_resource_priority());
        }
        if let Some(sender) = info.calling_user.as_ref().filter(|_| method == Method::Invite) {
            request = request.with_header("Referred-By", format!("<{sender}>"));
        }
        Some((request, Body { info: Some(info), resource_list: None, ..body.clone() }))
    }

    /// The MESSAGE in which one client gets a body.
    pub(crate) fn delivery(
        &self,
        peer: Arc<Peer>,
        service: Service,
        priority: Priority,
        body: &Body,
    ) -> Option<Delivery> {
        self.message_to(peer, service, priority, body, None)
    }

    fn message_to(
        &self,
        peer: Arc<Peer>,
        service: Service,
        priority: Priority,
        body: &Body,
        reason: Option<&Reason>,
    ) -> Option<Delivery> {
        let (request, body) = self.addressed(&peer, Method::Message, service, priority, body)?;
        let said = body.info.as_ref().map(|info| &info.indicators);
        let is_urgent = said.is_some_and(|it| it.is_notification());
        let is_ending =
            said.is_some_and(|it| [it.alert, it.emergency, it.imminent_peril].contains(&Some(false)));
        Some(Delivery {
            is_ending,
            ..Delivery::request(peer, request.with_reason(reason).with_body(hop::seal(body)), is_urgent)
        })
    }

    pub(crate) fn carry_stored(&self, peer: Arc<Peer>, stored: &Arc<StoredMessage>) -> Option<Delivery> {
        let route = match stored.session.upgrade().and_then(|session| session.way_to(&peer)) {
            Some(session) => Route::InSession(session, stored.clone()),
            None if stored.is_long => {
                let (invite, body) =
                    self.addressed(&peer, Method::Invite, stored.service, stored.priority, &stored.body)?;
                Route::LongText {
                    invite,
                    body: Box::new(body),
                    contact: self.focus(stored.service),
                    media: self.media.clone(),
                }
            }
            None => {
                let it = self.message_to(
                    peer,
                    stored.service,
                    stored.priority,
                    &stored.body,
                    stored.reason.as_ref(),
                )?;
                return Some(Delivery {
                    is_urgent: it.is_urgent || stored.own_priority > Priority::Normal,
                    ..it
                });
            }
        };
        Some(Delivery { peer, route, is_urgent: false, is_ending: false, fallback: None })
    }
}
