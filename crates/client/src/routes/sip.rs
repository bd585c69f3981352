//! Requests to the server, and the calls that an INVITE sets up (6.2.4.1, 9.2.3.2.3).

use std::{sync::Arc, time::Duration};

use futures_util::{FutureExt, TryFutureExt};
use mcdata_gate::Sealed;
use mcdata_transport::{
    call::{Call, CallError, Side},
    msrp::Opening,
    sip::{Connection, Leg, Method, Request, Response, Transport},
};
use mcdata_wire::{Body, Priority, Service, SipUri, sdp::Terms};
use tokio::{sync::watch, time::timeout};

use crate::{Profile, SendError, context::Context, identity::rights::NEEDS_NETWORK};

const NEW_KEY_WAIT: Duration = Duration::from_secs(5);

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

/// A request to the participating function, which is never addressed to a recipient.
pub(crate) fn service_request(profile: &Profile, request: Request, service: Service) -> Request {
    profile
        .trial
        .add_to(request)
        .with_header("P-Preferred-Identity", format!("<{}>", profile.identity()))
        .with_header("P-Preferred-Service", service.icsi())
}

pub(crate) fn contact(profile: &Profile, connection: &Connection, parameters: &str) -> String {
    let (address, transport) = (connection.public_address(), connection.transport());
    format!("<sip:{}@{address};transport={transport}>{parameters}", profile.identity().user_part())
}

pub(crate) fn wants_tls_media(profile: &Profile, connection: &Connection) -> bool {
    connection.transport() == Transport::Tls && !profile.habits.plain_media
}

pub(crate) struct Sip {
    pub(crate) context: Arc<Context>,
    /// Set while signed in.
    pub(crate) connection: watch::Sender<Option<Connection>>,
}

impl Sip {
    pub(crate) fn is_up(&self) -> bool {
        self.connection.borrow().is_some()
    }

    pub(crate) async fn until_up(&self) {
        _ = self.connection.subscribe().wait_for(Option::is_some).await;
    }

    pub(crate) fn connection(&self) -> Result<Connection, SendError> {
        if self.context.is_off_network() {
            return Err(SendError::Denied(NEEDS_NETWORK));
        }
        self.connection.borrow().clone().ok_or_else(|| SendError::Link("the link is down".to_owned()))
    }

    pub(crate) async fn message(
        &self,
        service: Service,
        priority: Priority,
        body: Sealed,
    ) -> Result<Taken, SendError> {
        Ok(Taken::of(&self.send(self.request(Method::Message, service, priority).with_body(body)).await?))
    }

    /// A MESSAGE that is neither content nor an alert, to the participating function unless another is named.
    pub(crate) async fn ask(&self, to: Option<&SipUri>, body: Body) -> Result<(), SendError> {
        let [by_tag, _] = Service::General.accept_contacts();
        let request = self.request_to(
            to.unwrap_or(&self.context.profile().server),
            Method::Message,
            Service::General,
            Priority::Normal,
        );
        self.send(request.with_header("Accept-Contact", by_tag).with_body(self.context.seal(body)?))
            .await
            .map(drop)
    }

    /// Gives the 2xx.
    pub(crate) async fn send(&self, request: Request) -> Result<Response, SendError> {
        let connection = self.connection()?;
        let sending = async {
            let response = connection.send(request).boxed().await?;
            if response.is_success() {
                Ok(response)
            } else {
                Err(SendError::of_response(&response, &self.context))
            }
        };
        self.heed(&connection, sending).await
    }

    /// Acts on a refusal that concerns the whole sign-in.
    async fn heed<T>(
        &self,
        connection: &Connection,
        sending: impl Future<Output = Result<T, SendError>>,
    ) -> Result<T, SendError> {
        let key = self.context.keys.hop().key_id();
        let outcome = sending.await;
        match &outcome {
            // Nothing reaches a client that the server has forgotten, so that is a lost link like any other.
            Err(SendError::Refused(refusal)) if refusal.is_unbound() => connection.close(),
            Err(SendError::Refused(refusal))
                if refusal.is_of_key() && key.is_some_and(|it| self.context.replace_key(it)) =>
            {
                _ = timeout(NEW_KEY_WAIT, self.context.sign_in.until_done()).await;
                return Err(SendError::Broken("the server did not take the signalling key (CSK)".to_owned()));
            }
            _ => {}
        }
        outcome
    }

    /// `queued` is called if the server says that the request waits its turn.
    pub(crate) async fn invite(
        &self,
        service: Service,
        priority: Priority,
        body: Sealed,
        terms: Terms,
        queued: &(dyn Fn() + Sync),
    ) -> Result<(Call, Response), SendError> {
        let connection = self.connection()?;
        let placing = async {
            let profile = self.context.profile();
            let local = connection.local_address().ip();
            let mut opening = if wants_tls_media(&profile, &connection) {
                Opening::connecting(local, true, terms, profile.trust())
            } else {
                Opening::listening(local, terms).await.map_err(CallError::Transfer)?
            };
            opening.chunk_size = profile.habits.chunk_size;
            let contact = contact(&profile, &connection, &service.dialog_parameters());
            let note = |response: &Response| {
                if Taken::of(response) == Taken::Queued {
                    queued();
                }
            };
            let side = Side { connection: &connection, contact, opening };
            side.place(self.request(Method::Invite, service, priority), body, note).await
        };
        self.heed(&connection, Box::pin(placing).map_err(|broken| SendError::of_call(broken, &self.context)))
            .await
    }

    pub(crate) fn request(&self, method: Method, service: Service, priority: Priority) -> Request {
        self.request_to(&self.context.profile().server, method, service, priority)
    }

    /// Normal priority is stated only in a cancellation (6.2.8.1.15).
    pub(crate) fn request_to(
        &self,
        server: &SipUri,
        method: Method,
        service: Service,
        priority: Priority,
    ) -> Request {
        let profile = self.context.profile();
        let [by_tag, by_icsi] = service.accept_contacts();
        let request = Leg::new(&profile.identity(), server).request(method, server);
        let mut request = service_request(&profile, request, service);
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
