//! Starts a dialog, from either end.

use std::time::Duration;

use mcdata_gate::Sealed;
use mcdata_wire::header;
use tokio::{
    sync::{mpsc, oneshot},
    time::timeout,
};
use tokio_util::sync::DropGuard;

use super::{Dialog, Own, contact};
use crate::sip::{
    Connection, Incoming, Leg, LinkError, Refresher, Request, Response, SessionTimer, session_timer,
};

/// How long an INVITE may ring. It is under the three minutes after which a proxy gives up.
const RING_LIMIT: Duration = Duration::from_secs(170);

/// The final response to an INVITE and, with a 2xx, its dialog.
type Outcome = (Response, Option<(Dialog, DropGuard)>);

/// What the other end's INVITE or 2xx settles.
pub(super) struct Far {
    pub(super) leg: Leg,
    pub(super) target: String,
    pub(super) timer: Option<SessionTimer>,
}

impl Dialog {
    /// Sends an INVITE. If this future is dropped, the INVITE is cancelled, or its dialog ended.
    pub(crate) async fn invite(
        connection: &Connection,
        request: Request,
        body: Sealed,
        own: &Own,
        provisional: impl Fn(&Response),
    ) -> Result<Outcome, LinkError> {
        let asking = |request, seconds| {
            own.in_invite(request, Some(SessionTimer { seconds, refresher: None }), body.clone())
        };
        let first = asking(request.clone(), SessionTimer::USUAL_SECONDS);
        let outcome = Self::invite_once(connection, first, own, &provisional).await?;
        let Some(seconds) = session_timer::minimum(&outcome.0.headers).filter(|_| outcome.0.status == 422)
        else {
            return Ok(outcome);
        };
        let second = asking(request.renumbered().with_header("Min-SE", seconds), seconds);
        Self::invite_once(connection, second, own, &provisional).await
    }

    async fn invite_once(
        connection: &Connection,
        request: Request,
        own: &Own,
        provisional: &impl Fn(&Response),
    ) -> Result<Outcome, LinkError> {
        let ((progress, mut early), (done, outcome)) =
            (mpsc::channel(super::REQUEST_QUEUE), oneshot::channel());
        let (connection, own) = (connection.clone(), own.clone());
        tokio::spawn(async move {
            let (route, mut leg, uri) = (connection.route(&request), Leg::of(&request), request.uri.clone());
            let unwanted = async { _ = timeout(RING_LIMIT, progress.closed()).await };
            let answered =
                connection.invite(request, |response| _ = progress.try_send(response), unwanted).await;
            _ = done.send(answered.map(|response| {
                leg.establish(&response);
                let target = contact(&response.headers).unwrap_or(uri);
                let far = Far { leg, target, timer: SessionTimer::read(&response.headers) };
                let dialog = response.is_success().then(|| Self::start(&connection, own, far, route));
                (response, dialog)
            }));
        });
        while let Some(response) = early.recv().await {
            provisional(&response);
        }
        outcome.await.unwrap_or(Err(LinkError::Closed))
    }

    /// Answers an INVITE with this 2xx. Gives `None` if it has been withdrawn.
    pub(crate) async fn accept(
        connection: &Connection,
        incoming: Incoming,
        response: Response,
        own: Own,
        wish: SessionTimer,
    ) -> Option<(Self, DropGuard)> {
        let request = &incoming.request;
        let (timer, route) = (wish.answering(&request.headers), connection.route(request));
        let we_refresh = timer.refresher != Some(Refresher::Caller);
        let refresher = Some(if we_refresh { Refresher::Caller } else { Refresher::Callee });
        let from = request.headers.get("From").and_then(header::uri).unwrap_or_default();
        let far = Far {
            leg: Leg::answering(request),
            target: contact(&request.headers).unwrap_or_else(|| from.to_owned()),

            timer: Some(SessionTimer { refresher, ..timer }),
        };

        let response = own.in_answer(response, request, Some(timer));
        incoming.respond(response).await.then(|| Self::start(connection, own, far, route))
    }
}
