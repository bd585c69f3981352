//! Takes each message that has arrived to where it belongs: its transaction, its dialog, or the connection's owner.

use std::{
    collections::HashMap,
    net::SocketAddr,
    sync::{Arc, OnceLock},
};

use futures_util::FutureExt;
use mcdata_trace::Trace;
use parking_lot::Mutex;
use strum::VariantNames;
use tokio::{
    sync::mpsc::{self, error::TrySendError},
    time::Instant,
};
use tokio_util::sync::CancellationToken;

use super::{
    Incoming, LinkError, Method, Request, Requests, Response, coding,
    framing::Head,
    stack::{Flow, Stack, Started},
};

/// Requests that wait to be handled. Beyond these, the peer waits on TCP, or its datagrams are lost.
const REQUEST_QUEUE: usize = 32;
const EXTENSIONS: [&str; 3] = ["timer", "resource-priority", "recipient-list-invite"];

pub(super) struct Router {
    pub(super) stack: Stack,
    pub(super) local: SocketAddr,
    pub(super) trace: Trace,
    started: Mutex<Started>,
    pub(super) heard: Mutex<Instant>,
    /// Weak, so that the requests end with the connection.
    owner: mpsc::WeakSender<Incoming>,
    /// By Call-ID, where the requests inside each dialog go.
    dialogs: Mutex<HashMap<String, mpsc::Sender<Incoming>>>,
    pub(super) closed: CancellationToken,
    pub(super) reason: OnceLock<LinkError>,
    pub(super) hangs_up_at_ping: OnceLock<Box<dyn Fn() -> bool + Send + Sync>>,
}

/// The requests that arrive inside one dialog.
pub(super) struct Route {
    board: Arc<Router>,
    call_id: String,
    requests: mpsc::Receiver<Incoming>,
}

impl Route {
    pub(super) async fn next(&mut self) -> Option<Incoming> {
        self.requests.recv().await
    }

    /// Gives the requests that nobody has taken.
    pub(super) fn close(mut self) -> Vec<Incoming> {
        self.requests.close();
        std::iter::from_fn(|| self.requests.try_recv().ok()).collect()
    }
}

impl Drop for Route {
    fn drop(&mut self) {
        self.board.dialogs.lock().remove(&self.call_id);
    }
}

fn call_id(request: &Request) -> &str {
    request.headers.get("Call-ID").unwrap_or_default()
}

fn allowing(status: u16) -> Response {
    Response::new(status).with_header("Allow", Method::VARIANTS.join(", ") + ", ACK, CANCEL")
}

/// A 420, if an INVITE requires an extension that we lack (RFC 3261 8.2.2.3). A MESSAGE may be an alert, and no
/// extension changes how it is answered, so it is taken whatever it requires.
fn unsupported(request: &Request) -> Option<Response> {
    let is_known = |option: &&str| EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(option));
    let unknown: Vec<_> = request.headers.values("Require").filter(|option| !is_known(option)).collect();
    (request.method == Method::Invite && !unknown.is_empty())
        .then(|| Response::new(420).with_header("Unsupported", unknown.join(", ")))
}

impl Router {
    pub(super) fn start(local: SocketAddr, trace: &Trace) -> Result<(Arc<Self>, Requests), LinkError> {
        let ((stack, started), (owner, requests)) = (Stack::new(local)?, mpsc::channel(REQUEST_QUEUE));
        let board = Arc::new(Self {
            stack,
            local,
            trace: trace.clone(),
            started: Mutex::new(started),
            heard: Mutex::new(Instant::now()),
            owner: owner.downgrade(),
            dialogs: Mutex::default(),
            closed: CancellationToken::new(),
            reason: OnceLock::new(),
            hangs_up_at_ping: OnceLock::new(),
        });
        let running = board.clone();
        board.spawn(async move {
            let _owner = owner;
            running.stack.run_timers().await;
        });
        Ok((board, requests))
    }

    /// Runs a task for no longer than the connection lasts.
    pub(super) fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.closed.clone().run_until_cancelled_owned(task.boxed()));
    }

    pub(super) fn close(&self, reason: LinkError) {
        self.reason.get_or_init(|| reason);
        self.closed.cancel();
    }

    pub(super) fn route(self: &Arc<Self>, invite: &Request) -> Route {
        let ((deliver, requests), call_id) = (mpsc::channel(REQUEST_QUEUE), call_id(invite).to_owned());
        self.dialogs.lock().insert(call_id.clone(), deliver);
        Route { board: self.clone(), call_id, requests }
    }

    /// `flow` is where the answer goes.
    pub(super) async fn receive(&self, flow: &Flow, head: &Head, body: Vec<u8>) {
        let body = match coding::decode(&head.fields, body) {
            Ok(body) => body,
            // A response still ends its transaction.
            Err(_) if head.start_line.starts_with("SIP/") => Vec::new(),
            Err(status) => return flow.refuse(head, status),
        };
        if let Err(error) = self.stack.receive(flow, head, body).await {
            tracing::warn!("refused what cannot be read as a SIP message");
            tracing::debug!(start = ?head.start_line, error = ?error.to_string());
            flow.refuse(head, 400);
        }
        loop {
            let Some(mut transaction) = self.started.lock().take(flow) else { return };
            match transaction.take_request() {
                Some(Request { method: Method::Options, .. }) => transaction.respond(allowing(200)).await,
                Some(request) if let Some(refusal) = unsupported(&request) => {
                    tokio::spawn(Incoming::new(request, transaction, &self.closed).respond(refusal));
                }
                Some(request) if request.method.is_inside_dialog(transaction.is_in_dialog) => {
                    self.pass_to_dialog(Incoming::new(request, transaction, &self.closed)).await;
                }
                Some(request) => {
                    if let Some(owner) = self.owner.upgrade() {
                        _ = owner.send(Incoming::new(request, transaction, &self.closed)).await;
                    }
                }
                None => transaction.respond(allowing(405)).await,
            }
        }
    }

    async fn pass_to_dialog(&self, incoming: Incoming) {
        let dialog = self.dialogs.lock().get(call_id(&incoming.request)).cloned();
        let (status, incoming) = match dialog {
            Some(dialog) => match dialog.try_send(incoming) {
                Ok(()) => return,
                Err(TrySendError::Full(incoming)) => (500, incoming),
                Err(TrySendError::Closed(incoming)) => (481, incoming),
            },
            None => (481, incoming),
        };
        incoming.respond(Response::new(status)).await;
    }
}
