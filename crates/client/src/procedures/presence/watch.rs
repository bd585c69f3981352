//! One subscription to the presence of somebody else (RFC 6665). It is no part of the sign-in, which it must never hold up.

use std::{sync::Arc, time::Duration};

use mcdata_gate::{Gate, OpenError, Raw};
use mcdata_transport::sip::{Incoming, Leg, Method, Response};
use mcdata_wire::{Body, Service, header, media_type};
use parking_lot::Mutex;
use tokio::{sync::mpsc, time::timeout};

use crate::{
    Refusal, SendError,
    connection::sign_in::{FOREVER, lifetime},
    inbound::protected,
    routes::sip::{Sip, contact, service_request},
};

/// For an answer, and for the NOTIFY that is to follow it.
pub(super) const PATIENCE: Duration = Duration::from_secs(5);
const QUEUE: usize = 64;
const ENDED_KEPT: usize = 64;

/// Takes each NOTIFY to its subscription.
#[derive(Default)]
pub(crate) struct Dialogs(Mutex<Vec<(Leg, mpsc::Sender<Incoming>)>>);

impl Dialogs {
    /// Gives back one that belongs to none of them.
    pub(crate) async fn take(&self, incoming: Incoming) -> Option<Incoming> {
        let queue = self.0.lock().iter().find(|it| it.0.carries(&incoming.request)).map(|it| it.1.clone());
        let Some(queue) = queue else { return Some(incoming) };
        match queue.try_send(incoming) {
            Ok(()) => {}
            Err(mpsc::error::TrySendError::Full(incoming)) => _ = incoming.respond(Response::new(503)).await,
            Err(mpsc::error::TrySendError::Closed(incoming)) => {
                _ = incoming.respond(Response::new(481)).await
            }
        }
        None
    }
}

pub(super) struct Notification<T> {
    /// `None` if the server has yet to decide on the subscription.
    pub(super) content: Option<Result<T, OpenError>>,
    pub(super) is_last: bool,
}

pub(super) struct Watch {
    sip: Arc<Sip>,
    leg: Leg,
    /// Set once the server has taken it.
    target: Option<String>,
    body: Body,
    notifications: mpsc::Receiver<Incoming>,
    /// The CSeq of the latest NOTIFY.
    sequence: Option<u32>,
}

impl Watch {
    pub(super) fn new(sip: &Arc<Sip>, dialogs: &Dialogs, body: Body) -> Self {
        let profile = sip.context.profile();
        let leg = Leg::new(&profile.identity(), &profile.server);
        let (queue, notifications) = mpsc::channel(QUEUE);
        let mut dialogs = dialogs.0.lock();
        // The latest that have ended are kept, since their last NOTIFY may be on its way.
        let surplus = dialogs.iter().filter(|it| it.1.is_closed()).count().saturating_sub(ENDED_KEPT);
        dialogs.extract_if(.., |it| it.1.is_closed()).take(surplus).for_each(drop);
        dialogs.push((leg.clone(), queue));
        Self { sip: sip.clone(), leg, target: None, body, notifications, sequence: None }
    }

    /// Starts or refreshes it, and gives its lifetime.
    pub(super) async fn renew(&mut self) -> Result<Duration, SendError> {
        self.subscribe(FOREVER).await
    }

    pub(super) async fn end(mut self) {
        _ = self.subscribe(0).await;
    }

    async fn subscribe(&mut self, expires: u32) -> Result<Duration, SendError> {
        let (profile, connection) = (self.sip.context.profile(), self.sip.connection()?);
        let request =
            self.leg.request(Method::Subscribe, self.target.as_deref().unwrap_or(profile.server.as_str()));
        let request = service_request(&profile, request, Service::General)
            .with_header("Contact", contact(&profile, &connection, &Service::contact_parameters()))
            .with_header("Event", "presence")
            .with_header("Accept", media_type::PIDF)
            .with_header("Expires", expires)
            .with_body(self.sip.context.seal(self.body.clone())?);
        let silence = |_| SendError::Link("the server did not answer".to_owned());
        let response = Refusal::check(timeout(PATIENCE, connection.send(request)).await.map_err(silence)??)?;
        if self.target.is_none() {
            self.leg.establish(&response);
        }
        self.target = Some(
            response
                .headers
                .get("Contact")
                .and_then(header::uri)
                .unwrap_or(profile.server.as_str())
                .to_owned(),
        );
        Ok(Duration::from_secs(lifetime(&response).into()))
    }

    /// Waits for a NOTIFY. Cancelling this loses nothing.
    pub(super) async fn next(&mut self) -> Incoming {
        match self.notifications.recv().await {
            Some(incoming) => incoming,
            None => std::future::pending().await,
        }
    }

    /// Answers a NOTIFY, and reads it off the runtime, since it can be large. Gives `None` for one that has been overtaken.
    pub(super) async fn read<T: Send + 'static>(
        &mut self,
        mut incoming: Incoming,
        open: impl FnOnce(&Gate, Raw<'_>) -> Result<T, OpenError> + Send + 'static,
    ) -> Option<Notification<T>> {
        let header = |name| incoming.request.headers.get(name).unwrap_or_default();
        let sequence = header("CSeq").split_whitespace().next().and_then(|it| it.parse().ok());
        let state = header::essence(header("Subscription-State")).to_ascii_lowercase();
        let content_type = header("Content-Type").to_owned();
        if sequence < self.sequence {
            incoming.respond(Response::new(200)).await;
            return None;
        }
        let (context, octets) = (&self.sip.context, std::mem::take(&mut incoming.request.body));
        let opening =
            context.slowly(move |gate| Ok(open(&gate, Raw { content_type: &content_type, octets: &octets })));
        let content = opening.await.ok()?;
        let answer = match &content {
            Err(error) if error.unverified().is_some() => error.answer(),
            _ => (200, None),
        };
        incoming.respond(protected::response(answer, context)).await;
        self.sequence = if answer.0 == 200 { sequence } else { self.sequence };
        Some(Notification {
            content: (state != "pending").then_some(content),
            is_last: state == "terminated",
        })
    }
}
