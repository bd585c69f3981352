//! The link to one peer, with requests going both ways.

use std::{net::SocketAddr, sync::Arc, time::Duration};

use futures_util::{FutureExt, future::BoxFuture};
use mcdata_trace::Trace;
use parking_lot::Mutex;
use tokio::{
    sync::mpsc,
    time::{Instant, sleep_until, timeout_at},
};
use tokio_util::sync::DropGuard;

use super::{
    Incoming, Method, Request, Response, Transport,
    carrier::{Framed, KeepAlives},
    dial::Overflow,
    digest::Digest,
    framing::{MAX_MESSAGE, PING},
    liveness::{DEAD_AFTER, Liveness, Step},
    router::{Route, Router},
    stack::{self, Flow},
    via::Via,
};
use crate::net::NetError;

/// Room left for headers under the size limit.
const HEAD_ALLOWANCE: usize = 4 << 10;
/// The most that UDP carries over IPv4.
const MAX_UDP_PAYLOAD: usize = 65_507;
/// For a registrar, a proxy, and a nonce that goes stale in between.
const MAX_CHALLENGES: usize = 4;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error(transparent)]
    Net(#[from] NetError),
    #[error("the other end closed the connection")]
    Closed,
    /// The request was not sent, and the connection is unharmed.
    #[error("the request cannot be written: {0}")]
    Unwritable(String),
}

impl From<stack::Error> for LinkError {
    fn from(error: stack::Error) -> Self {
        Self::Unwritable(error.to_string())
    }
}

/// A handle to a connection, which closes when the last handle is dropped.
#[derive(Clone)]
pub struct Connection(Arc<Shared>);

struct Shared {
    board: Arc<Router>,
    flow: Flow,
    extra: Extra,
    digest: Mutex<Option<Digest>>,
    service_route: Mutex<Vec<String>>,
    /// Where the peer sees this end, if an address is translated on the way.
    public: Mutex<Option<SocketAddr>>,
    /// When the latest probe went, if it was a ping.
    pinged: Mutex<Option<Instant>>,
    _close_on_drop: DropGuard,
}

/// What only one kind of connection has.
pub(super) enum Extra {
    Stream(KeepAlives),
    Datagrams(Option<Box<Overflow>>),
}

/// The requests that arrive on a connection. It ends when the connection does.
pub type Requests = mpsc::Receiver<Incoming>;

impl Connection {
    pub(super) fn new(board: Arc<Router>, flow: Flow, extra: Extra) -> Self {
        Self(Arc::new(Shared {
            _close_on_drop: board.closed.clone().drop_guard(),
            board,
            flow,
            extra,
            digest: Mutex::default(),
            service_route: Mutex::default(),
            public: Mutex::default(),
            pinged: Mutex::default(),
        }))
    }

    pub(super) async fn over(stream: Framed, trace: &Trace) -> Result<(Self, Requests), LinkError> {
        let (board, requests) = Router::start(stream.local, trace)?;
        let (flow, keep_alives) = board.carry_stream(stream, true).await?;
        Ok((Self::new(board, flow, Extra::Stream(keep_alives)), requests))
    }

    pub(crate) fn trace(&self) -> &Trace {
        &self.0.board.trace
    }

    pub fn transport(&self) -> Transport {
        self.0.flow.transport
    }

    pub fn local_address(&self) -> SocketAddr {
        self.0.board.local
    }

    /// The address for a Contact.
    pub fn public_address(&self) -> SocketAddr {
        self.0.public.lock().unwrap_or(self.0.board.local)
    }

    /// Where a response says that this end was seen, if that is not where it believes itself to be.
    pub fn other_address_in(&self, response: &Response) -> Option<SocketAddr> {
        let via = Via::of(&response.headers).filter(|via| via.is_over(self.transport()))?;
        via.seen_at(self.0.board.local).filter(|&seen| seen != self.public_address())
    }

    pub fn set_public_address(&self, address: SocketAddr) {
        *self.0.public.lock() = Some(address);
    }

    /// Challenges are answered from now on. A 401 or 407 that is still given means that the password is wrong.
    pub fn set_password(&self, user: &str, password: &str) {
        *self.0.digest.lock() = Some(Digest::new(user, password));
    }

    pub fn has_been_challenged(&self) -> bool {
        self.0.digest.lock().as_ref().is_some_and(Digest::has_challenges)
    }

    /// The route of every later request outside a dialog, but REGISTER (RFC 3608 6.1).
    pub fn set_service_route(&self, route: Vec<String>) {
        *self.0.service_route.lock() = route;
    }

    /// Sends a request and waits for its final response. Boxed, or each crate that awaits it would compile the stack.
    pub fn send(&self, request: Request) -> BoxFuture<'_, Result<Response, LinkError>> {
        let stack = &self.0.board.stack;
        self.transact(request, move |flow, request| async move { stack.send(&flow, request).await }).boxed()
    }

    pub(super) async fn invite(
        &self,
        request: Request,
        provisional: impl Fn(Response),
        unwanted: impl Future<Output = ()>,
    ) -> Result<Response, LinkError> {
        let (stack, provisional, unwanted) = (&self.0.board.stack, &provisional, &unwanted.shared());
        self.transact(request, |flow, it| async move {
            stack.invite(&flow, it, provisional, unwanted.clone()).await
        })
        .await
    }

    async fn transact<Transaction: Future<Output = Result<Response, stack::Error>>>(
        &self,
        mut request: Request,
        start: impl Fn(Flow, Request) -> Transaction,
    ) -> Result<Response, LinkError> {
        if request.method != Method::Register && !request.is_in_dialog() {
            for hop in self.0.service_route.lock().iter() {
                request.headers.push("Route", hop);
            }
        }
        let mut answered = Vec::new();
        loop {
            let signed = self.0.digest.lock().as_mut().map(|digest| {
                let mut signed = request.clone();
                digest.sign(&mut signed);
                signed
            });
            let Some(signed) = signed else { return self.transact_once(request, &start).await };
            let response = self.transact_once(signed, &start).await?;
            let learn = |digest: &mut Digest| digest.learn(request.method, &response, &mut answered);
            let is_challenged = self.0.digest.lock().as_mut().is_some_and(learn);
            if !is_challenged || answered.len() > MAX_CHALLENGES {
                return Ok(response);
            }
            request = request.renumbered();
        }
    }

    async fn transact_once<Transaction: Future<Output = Result<Response, stack::Error>>>(
        &self,
        request: Request,
        start: &impl Fn(Flow, Request) -> Transaction,
    ) -> Result<Response, LinkError> {
        let flow = match &self.0.extra {
            Extra::Datagrams(Some(overflow)) => Box::pin(overflow.way_for(&request, &self.0.board)).await,
            _ => None,
        };
        let flow = flow.unwrap_or_else(|| self.0.flow.clone());
        if request.body.len() > MAX_MESSAGE - HEAD_ALLOWANCE {
            return Err(LinkError::Unwritable("it is over the limit of 1 MiB".to_owned()));
        }
        if flow.transport == Transport::Udp && request.size() > MAX_UDP_PAYLOAD {
            return Err(LinkError::Unwritable("it is too large for UDP".to_owned()));
        }
        // Boxed, or every future that sends a request would hold a whole transaction.
        let transaction = Box::pin(start(flow.clone(), request));
        tokio::select! {
            biased;
            response = transaction => Ok(response?),
            reason = self.closed() => Err(reason),
            () = flow.closed() => Err(LinkError::Closed),
        }
    }

    /// Made before an INVITE is sent or answered, so that no request can come too early for it.
    pub(super) fn route(&self, invite: &Request) -> Route {
        self.0.board.route(invite)
    }

    /// Closes the connection when it is dropped, whoever still has a handle.
    pub fn close_on_drop(&self) -> DropGuard {
        self.0.board.closed.clone().drop_guard()
    }

    /// Waits until the connection has ended, and says why it did.
    pub async fn closed(&self) -> LinkError {
        self.0.board.closed.cancelled().await;
        self.0.board.reason.get().cloned().unwrap_or(LinkError::Closed)
    }

    pub fn close(&self) {
        self.0.board.close(LinkError::Closed);
    }

    /// For a lab that shows what some servers do.
    pub fn hang_up_at_ping_if(&self, does: impl Fn() -> bool + Send + Sync + 'static) {
        _ = self.0.board.hangs_up_at_ping.set(Box::new(does));
    }

    /// How long ago the peer last sent anything.
    pub fn silence(&self) -> Duration {
        self.0.board.heard.lock().elapsed()
    }

    /// Whether the last thing on the link was a ping. Some servers close the connection at one.
    pub fn awaits_pong(&self) -> bool {
        self.0.pinged.lock().is_some_and(|at| *self.0.board.heard.lock() < at)
    }

    /// Probes the link while it is quiet, and closes it if it stays so. Returns once it has ended.
    pub async fn keep_alive(&self, may_ping: bool, options: impl Fn() -> Request) -> LinkError {
        let pings = if let Extra::Stream(pings) = &self.0.extra { Some(pings) } else { None };
        let mut liveness = Liveness::new(Instant::now(), may_ping && pings.is_some());
        loop {
            tokio::select! {
                reason = self.closed() => return reason,
                () = sleep_until(liveness.next().0) => {}
            }
            liveness.hear(*self.0.board.heard.lock());
            let step = liveness.poll(Instant::now());
            *self.0.pinged.lock() = (step == Some(Step::Ping)).then(Instant::now);
            match step {
                Some(Step::Ping) => _ = pings.map(|pings| pings.try_send(PING)),
                // Whatever the answer says, it is a sign of life.
                Some(Step::Options) => _ = timeout_at(liveness.next().0, self.send(options())).await,
                Some(Step::GiveUp) => self.0.board.close(NetError::silent(DEAD_AFTER).into()),
                None => {}
            }
        }
    }
}
