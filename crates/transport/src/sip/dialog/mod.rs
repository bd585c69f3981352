//! The dialog that an INVITE starts (RFC 3261 12). It answers BYE and refreshes by itself.

mod setup;

use std::{sync::Arc, time::Duration};

use mcdata_gate::{Sealed, hop};
use mcdata_wire::{
    Reason,
    header::{self, Fields},
};
use parking_lot::Mutex;
use tokio::{
    sync::{Notify, mpsc, watch},
    time::{sleep, timeout},
};
use tokio_util::sync::{CancellationToken, DropGuard};

use self::setup::Far;
use super::{
    Connection, Incoming, Leg, LinkError, Method, Refresher, Request, Response, SessionTimer, router::Route,
    session_timer::supports_timers,
};

const REQUEST_QUEUE: usize = 16;
/// Nothing depends on the answer to a BYE for longer than this.
const BYE_WAIT: Duration = Duration::from_secs(5);

/// Why a dialog is over.
#[derive(Debug, Clone)]
pub enum End {
    ByUs(Reason),
    /// With its BYE.
    ByThem(Box<Request>),
    Lost(LinkError),
}

/// What this end says of itself in each INVITE and 2xx.
#[derive(Clone)]
pub(crate) struct Own {
    pub(crate) contact: String,
    pub(crate) sdp: Vec<u8>,
    /// The INFO packages that it takes (RFC 6086).
    pub(crate) packages: &'static str,
}

/// A handle to a dialog.
#[derive(Clone)]
pub struct Dialog(Arc<Shared>);

struct Shared {
    connection: Connection,
    leg: Leg,
    /// The other end's Contact.
    target: Mutex<String>,

    own: Own,
    /// With the refresher named as in a request of ours.
    timer: Option<SessionTimer>,
    refreshed: Notify,
    requests: tokio::sync::Mutex<mpsc::Receiver<Incoming>>,
    end: watch::Sender<Option<End>>,
}

fn contact(headers: &Fields) -> Option<String> {
    headers.get("Contact").and_then(header::uri).map(str::to_owned)
}

impl Own {
    fn in_invite(&self, mut request: Request, timer: Option<SessionTimer>, body: Sealed) -> Request {
        if let Some(timer) = timer {
            request = request.with_header("Session-Expires", timer);
        }
        request
            .with_header("Contact", &self.contact)
            .with_header("Supported", "timer")
            .with_header("Recv-Info", self.packages)
            .with_body(body.with_sdp(self.sdp.clone()))
    }

    fn in_answer(&self, mut response: Response, request: &Request, timer: Option<SessionTimer>) -> Response {
        if let Some(timer) = timer {
            response = response.with_header("Session-Expires", timer);
            if supports_timers(&request.headers) {
                response = response.with_header("Require", "timer");
            }
        }
        response = response.with_header("Contact", &self.contact).with_header("Recv-Info", self.packages);
        if request.method == Method::Update && request.body.is_empty() {
            return response;
        }
        response.with_body(Sealed::default().with_sdp(self.sdp.clone()))
    }
}

impl Dialog {
    /// The dialog is ended as failed when the guard is dropped.
    fn start(connection: &Connection, own: Own, far: Far, mut route: Route) -> (Self, DropGuard) {
        let (forward, requests) = mpsc::channel(REQUEST_QUEUE);
        let dialog = Self(Arc::new(Shared {
            connection: connection.clone(),
            leg: far.leg,
            target: far.target.into(),
            own,
            timer: far.timer,
            refreshed: Notify::new(),
            requests: tokio::sync::Mutex::new(requests),
            end: watch::Sender::new(None),
        }));
        let dropped = CancellationToken::new();
        let (running, guard) = (dialog.clone(), dropped.clone().drop_guard());
        tokio::spawn(async move {
            tokio::select! {
                // First, since a BYE may be waiting on a connection that has just closed.
                biased;
                () = running.serve(&mut route, &forward) => {}
                reason = running.0.connection.closed() => { running.close(End::Lost(reason)); }
                _ = running.ended() => {}
                () = running.keep_time() => {}
                () = dropped.cancelled() => {}
            }
            drop(forward);
            for late in route.close() {
                late.respond(Response::new(481)).await;
            }
            running.end(Reason::failed(), None).await;
        });
        (dialog, guard)
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The next INFO, or re-INVITE that has more than SDP. `None` once the dialog has ended.
    pub async fn next_request(&self) -> Option<Incoming> {
        self.0.requests.lock().await.recv().await
    }

    fn request(&self, method: Method) -> Request {
        self.0.leg.request(method, self.0.target.lock().as_str())
    }

    /// A re-INVITE, an UPDATE or the 2xx to one may move the other end (12.2).
    fn follow(&self, headers: &Fields) {
        if let Some(target) = contact(headers) {
            *self.0.target.lock() = target;
        }
    }

    /// An INFO of a package (RFC 6086).
    pub fn info(&self, package: &str, body: Sealed) -> Request {
        let request = self.request(Method::Info).with_header("Info-Package", package);
        request.with_header("Content-Disposition", "Info-Package").with_body(body)
    }

    /// A re-INVITE that repeats the SDP, with more parts.
    pub fn reinvite(&self, body: Sealed) -> Request {
        self.0.own.in_invite(self.request(Method::Invite), self.0.timer, body)
    }

    /// Gives 481 by itself if the dialog has ended.
    pub async fn send(&self, request: Request) -> Result<Response, LinkError> {
        if self.has_ended() {
            return Ok(Response::new(481));
        }
        let (method, response) = (request.method, self.0.connection.send(request).await?);
        if method == Method::Invite && response.is_success() {
            self.follow(&response.headers);
        }
        Ok(response)
    }

    /// Answers a re-INVITE with this 2xx, and the SDP as it was.
    pub async fn agree(&self, incoming: Incoming, response: Response) {
        let turned =
            |refresher| if refresher == Refresher::Caller { Refresher::Callee } else { Refresher::Caller };
        let timer = self.0.timer.map(|it| SessionTimer { refresher: it.refresher.map(turned), ..it });
        let timer = timer.map(|it| it.answering(&incoming.request.headers));
        let response = self.0.own.in_answer(response, &incoming.request, timer);
        self.follow(&incoming.request.headers);
        self.0.refreshed.notify_one();
        incoming.respond(response).await;
    }

    /// Sends BYE, unless the dialog has ended. Says whether the other end took it.
    pub async fn end(&self, reason: Reason, body: Option<Sealed>) -> bool {
        if !self.close(End::ByUs(reason.clone())) {
            return false;
        }
        let mut bye = self.request(Method::Bye).with_reason(Some(&reason));
        if let Some(body) = body {
            bye = bye.with_body(body);
        }
        // In a task, since the caller may be dropped for the very reason that the dialog has ended.
        let connection = self.0.connection.clone();
        let answer = tokio::spawn(async move { timeout(BYE_WAIT, connection.send(bye)).await });
        matches!(answer.await, Ok(Ok(Ok(response))) if response.is_success())
    }

    pub fn has_ended(&self) -> bool {
        self.0.end.borrow().is_some()
    }

    pub async fn ended(&self) -> End {
        let end = self.0.end.subscribe().wait_for(Option::is_some).await.ok().and_then(|end| end.clone());
        end.unwrap_or(End::Lost(LinkError::Closed))
    }

    /// The first end stands. Says whether this was it.
    fn close(&self, end: End) -> bool {
        self.0.end.send_if_modified(|first| {
            let is_first = first.is_none();
            first.get_or_insert(end);
            is_first
        })
    }

    /// Returns once a BYE has come.
    async fn serve(&self, route: &mut Route, forward: &mpsc::Sender<Incoming>) {
        while let Some(incoming) = route.next().await {
            let request = &incoming.request;
            #[expect(clippy::disallowed_methods, reason = "it only looks whether there is more than SDP")]
            let is_refresh = || {
                request.headers.get("Resource-Priority").is_none()
                    && hop::open(request.raw()).is_ok_and(|body| body.info.is_none())
            };
            match request.method {
                Method::Bye => {
                    // One that crosses ours is told so, and its sender then knows that its reason went unread.
                    let status = if self.close(End::ByThem(Box::new(request.clone()))) { 200 } else { 481 };
                    tokio::spawn(incoming.respond(Response::new(status)));
                    return;
                }
                Method::Update => self.agree(incoming, Response::new(200)).await,
                Method::Invite if is_refresh() => self.agree(incoming, Response::new(200)).await,
                _ => {
                    if let Err(full) = forward.try_send(incoming) {
                        full.into_inner().respond(Response::new(500)).await;
                    }
                }
            }
        }
    }

    /// Returns once the other end has shown that it no longer has the session.
    async fn keep_time(&self) {
        let Some(timer) = self.0.timer else { return std::future::pending().await };
        if timer.refresher == Some(Refresher::Callee) {
            while timeout(timer.give_up_after(), self.0.refreshed.notified()).await.is_ok() {}
            return;
        }
        loop {
            sleep(timer.refresh_after()).await;
            let refresh = self.reinvite(Sealed::default());
            if let Ok(Response { status: 408 | 481, .. }) = self.send(refresh).await {
                return;
            }
        }
    }
}
