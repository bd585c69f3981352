//! One TCP connection, with requests going both ways.

use std::{
    collections::HashMap,
    io,
    net::SocketAddr,
    sync::{Arc, OnceLock},
    time::Duration,
};

use futures_util::StreamExt;
use parking_lot::Mutex;
use tokio::{
    io::AsyncWriteExt,
    net::{
        TcpStream,
        tcp::{OwnedReadHalf, OwnedWriteHalf},
    },
    sync::mpsc::{self, error::TrySendError},
    time::{Instant, sleep_until, timeout},
};
use tokio_util::{
    codec::FramedRead,
    sync::{CancellationToken, DropGuard},
};

use super::{
    Incoming, Method, Request, Response,
    framing::{Frame, Framer, Head, MAX_MESSAGE, PING, PONG},
    liveness::{DEAD_AFTER, Liveness, Step},
    stack::{self, Output, Stack, Started, stateless_refusal},
};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const WRITE_TIMEOUT: Duration = Duration::from_secs(30);
/// Requests that wait to be handled. Beyond these, the peer waits on TCP.
const REQUEST_QUEUE: usize = 64;
/// Room left for headers under the size limit.
const HEAD_ALLOWANCE: usize = 4 << 10;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("{0}")]
    Io(String),
    #[error("the other end closed the connection")]
    Closed,
    #[error("no answer for {} seconds", .0.as_secs())]
    Silent(Duration),
    /// The request was not sent, and the connection is unharmed.
    #[error("the request cannot be written: {0}")]
    Unwritable(String),
}

impl From<io::Error> for LinkError {
    fn from(error: io::Error) -> Self {
        Self::Io(match error.kind() {
            io::ErrorKind::ConnectionRefused | io::ErrorKind::ConnectionReset => error.kind().to_string(),
            _ => error.to_string(),
        })
    }
}

/// A handle to a connection, which closes when the last handle is dropped.
#[derive(Clone)]
pub struct Connection {
    shared: Arc<Shared>,
    _close_on_drop: Arc<DropGuard>,
}

struct Shared {
    stack: Stack,
    local: SocketAddr,
    /// For octets that belong to no transaction.
    raw: mpsc::Sender<Vec<u8>>,
    heard: Mutex<Instant>,
    /// By Call-ID, where the requests inside each dialog go.
    dialogs: Mutex<HashMap<String, mpsc::Sender<Incoming>>>,
    closed: CancellationToken,
    reason: OnceLock<LinkError>,
}

/// The requests that arrive on a connection. It ends when the connection does.
pub type Requests = mpsc::Receiver<Incoming>;

/// The requests that arrive inside one dialog.
pub(super) struct Route {
    shared: Arc<Shared>,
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
        self.shared.dialogs.lock().remove(&self.call_id);
    }
}

fn call_id(request: &Request) -> &str {
    request.headers.get("Call-ID").unwrap_or_default()
}

impl Connection {
    pub async fn connect(host: &str, port: u16) -> Result<(Self, Requests), LinkError> {
        let stream = timeout(CONNECT_TIMEOUT, TcpStream::connect((host, port))).await;
        Self::over(stream.map_err(|_| LinkError::Silent(CONNECT_TIMEOUT))??).await
    }

    pub async fn over(stream: TcpStream) -> Result<(Self, Requests), LinkError> {
        stream.set_nodelay(true)?;
        let local = stream.local_addr()?;
        let (stack, output, started) =
            Stack::new(local, stream.peer_addr()?).await.map_err(|error| LinkError::Io(error.to_string()))?;
        let (raw, raw_output) = mpsc::channel(REQUEST_QUEUE);
        let (deliver, requests) = mpsc::channel(REQUEST_QUEUE);
        let closed = CancellationToken::new();
        let heard = Mutex::new(Instant::now());
        let shared = Arc::new(Shared {
            stack,
            local,
            raw,
            heard,
            dialogs: Mutex::default(),
            closed: closed.clone(),
            reason: OnceLock::new(),
        });

        let (reader, writer) = stream.into_split();
        let running = shared.clone();
        tokio::spawn(async move {
            let ended = tokio::select! {
                ended = running.read(reader, started, deliver) => ended,
                ended = write(writer, output, raw_output) => ended,
                () = running.stack.run_timers() => Ok(()),
                () = running.closed.cancelled() => Ok(()),
            };
            running.close(ended.err().unwrap_or(LinkError::Closed));
        });
        Ok((Self { shared, _close_on_drop: Arc::new(closed.drop_guard()) }, requests))
    }

    pub fn local_address(&self) -> SocketAddr {
        self.shared.local
    }

    /// Sends a request and waits for its final response.
    pub async fn send(&self, request: Request) -> Result<Response, LinkError> {
        self.transact(request.body.len(), self.shared.stack.send(request)).await
    }

    pub(super) async fn invite(
        &self,
        request: Request,
        provisional: impl Fn(Response),
        unwanted: impl Future<Output = ()>,
    ) -> Result<Response, LinkError> {
        self.transact(request.body.len(), self.shared.stack.invite(request, provisional, unwanted)).await
    }

    async fn transact(
        &self,
        body_length: usize,
        transaction: impl Future<Output = Result<Response, stack::Error>>,
    ) -> Result<Response, LinkError> {
        if body_length > MAX_MESSAGE - HEAD_ALLOWANCE {
            return Err(LinkError::Unwritable("it is over the limit of 1 MiB".to_owned()));
        }
        tokio::select! {
            biased;
            response = transaction => response.map_err(|error| LinkError::Unwritable(error.to_string())),
            reason = self.closed() => Err(reason),
        }
    }

    /// Made before an INVITE is sent or answered, so that no request can come too early for it.
    pub(super) fn route(&self, invite: &Request) -> Route {
        let ((deliver, requests), call_id) = (mpsc::channel(REQUEST_QUEUE), call_id(invite).to_owned());
        self.shared.dialogs.lock().insert(call_id.clone(), deliver);
        Route { shared: self.shared.clone(), call_id, requests }
    }

    /// Closes the connection when it is dropped, whoever still has a handle.
    pub fn close_on_drop(&self) -> DropGuard {
        self.shared.closed.clone().drop_guard()
    }

    /// Waits until the connection has ended, and says why it did.
    pub async fn closed(&self) -> LinkError {
        self.shared.closed.cancelled().await;
        self.shared.reason.get().cloned().unwrap_or(LinkError::Closed)
    }

    pub fn close(&self) {
        self.shared.close(LinkError::Closed);
    }

    /// How long ago the peer last sent anything.
    pub fn silence(&self) -> Duration {
        self.shared.heard.lock().elapsed()
    }

    /// Probes the link while it is quiet, and closes it if it stays so. Returns once it has ended.
    pub async fn keep_alive(&self, mut options: impl FnMut() -> Request) -> LinkError {
        let mut liveness = Liveness::new(Instant::now());
        loop {
            tokio::select! {
                reason = self.closed() => return reason,
                () = sleep_until(liveness.next().0) => {}
            }
            liveness.hear(*self.shared.heard.lock());
            match liveness.poll(Instant::now()) {
                Some(Step::Ping) => self.shared.write_raw(PING.into()),
                // Whatever the answer says, it is a sign of life.
                Some(Step::Options) => {
                    _ = tokio::time::timeout_at(liveness.next().0, self.send(options())).await
                }
                Some(Step::GiveUp) => self.shared.close(LinkError::Silent(DEAD_AFTER)),
                None => {}
            }
        }
    }
}

impl Shared {
    fn close(&self, reason: LinkError) {
        self.reason.get_or_init(|| reason);
        self.closed.cancel();
    }

    /// Dropped if the peer is not reading, since nothing depends on it.
    fn write_raw(&self, octets: Vec<u8>) {
        _ = self.raw.try_send(octets);
    }

    fn refuse(&self, head: &Head, status: u16) {
        if let Some(octets) = stateless_refusal(head, status) {
            self.write_raw(octets);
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

    async fn read(
        &self,
        reader: OwnedReadHalf,
        mut started: Started,
        deliver: mpsc::Sender<Incoming>,
    ) -> Result<(), LinkError> {
        let mut frames = FramedRead::new(reader, Framer::default());
        while let Some(frame) = frames.next().await {
            *self.heard.lock() = Instant::now();
            match frame? {
                Frame::Ping => self.write_raw(PONG.into()),
                Frame::Pong => {}
                Frame::TooLarge(head) => {
                    tracing::warn!("refused a SIP message over the limit of 1 MiB");
                    self.refuse(&head, 513);
                }
                Frame::Message(head, body) => {
                    if let Err(error) = self.stack.receive(&head, body).await {
                        tracing::warn!(start = ?head.start_line, "refused what cannot be read as a SIP message");
                        tracing::debug!(error = ?error.to_string());
                        self.refuse(&head, 400);
                    }
                }
            }
            while let Some(mut transaction) = started.take() {
                match transaction.take_request() {
                    Some(Request { method: Method::Options, .. }) => transaction.respond(allowing(200)).await,
                    Some(request) if request.method.is_inside_dialog(transaction.is_in_dialog) => {
                        self.pass_to_dialog(Incoming::new(request, transaction, &self.closed)).await;
                    }
                    Some(request) => {
                        _ = deliver.send(Incoming::new(request, transaction, &self.closed)).await
                    }
                    None => transaction.respond(allowing(405)).await,
                }
            }
        }
        Ok(())
    }
}

fn allowing(status: u16) -> Response {
    Response::new(status).with_header("Allow", Method::ALL.map(Method::as_str).join(", ") + ", ACK, CANCEL")
}

async fn write(
    mut writer: OwnedWriteHalf,
    mut output: Output,
    mut raw: mpsc::Receiver<Vec<u8>>,
) -> Result<(), LinkError> {
    loop {
        let octets = tokio::select! {
            Some(octets) = output.next() => octets,
            Some(octets) = raw.recv() => octets,
            else => return Ok(()),
        };
        timeout(WRITE_TIMEOUT, writer.write_all(&octets))
            .await
            .map_err(|_| LinkError::Silent(WRITE_TIMEOUT))??;
    }
}
