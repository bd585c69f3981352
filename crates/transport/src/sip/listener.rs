//! The server's end: makes a connection of each client's stream, or of its datagrams.

use std::{collections::HashMap, net::SocketAddr, sync::Arc, time::Duration};

use futures_util::{
    StreamExt,
    stream::{self, BoxStream},
};
use socket2::SockRef;
use tokio::{net::UdpSocket, sync::mpsc, task::JoinSet, time::timeout};

use super::{
    Connection, LinkError, Requests,
    carrier::{Datagram, Framed, datagrams},
    connection::Extra,
    router::Router,
};
use crate::net::{Port, udp};

const DATAGRAM_QUEUE: usize = 1024;
const MAX_BY_UDP: usize = 16_384;
const FIRST_MESSAGE_WAIT: Duration = Duration::from_secs(10);

pub struct Listener {
    port: Port,
    socket: Option<Arc<UdpSocket>>,
    arriving: BoxStream<'static, Datagram>,
    /// By the address that each sends from.
    by_udp: HashMap<SocketAddr, (mpsc::Sender<Datagram>, Arc<Router>)>,
    /// Streams whose first message will say whether they carry the large requests of a client that uses UDP.
    unsorted: JoinSet<(Option<SocketAddr>, Framed)>,
}

impl Listener {
    pub fn new(port: Port, socket: Option<UdpSocket>) -> Self {
        if let Some(socket) = &socket {
            udp::allow_large_datagrams(SockRef::from(socket));
        }
        let socket = socket.map(Arc::new);
        let arriving = socket.clone().map_or(stream::pending().boxed(), |socket| datagrams(socket).boxed());
        Self { port, socket, arriving, by_udp: HashMap::new(), unsorted: JoinSet::new() }
    }

    /// It must be called again at once, since it also hands out the datagrams.
    pub async fn next(&mut self) -> (Connection, Requests) {
        loop {
            let made = tokio::select! {
                stream = self.port.next() => self.take_stream(Framed::new(stream, &self.port.trace)).await,
                Some(Ok((sender, stream))) = self.unsorted.join_next() => self.sort(sender, stream).await,
                Some(datagram) = self.arriving.next() => self.take_datagram(datagram).await,
            };
            if let Ok(Some(connection)) = made {
                return connection;
            }
        }
    }

    async fn take_stream(&mut self, mut stream: Framed) -> Made {
        if self.socket.is_none() {
            return Connection::over(stream, &self.port.trace).await.map(Some);
        }
        self.unsorted
            .spawn(async { (timeout(FIRST_MESSAGE_WAIT, stream.sender()).await.ok().flatten(), stream) });
        Ok(None)
    }

    async fn sort(&mut self, sender: Option<SocketAddr>, stream: Framed) -> Made {
        match sender.and_then(|sender| self.by_udp.get(&sender)).filter(|(queue, _)| !queue.is_closed()) {
            Some((_, board)) => board.carry_stream(stream, false).await.map(|_| None),
            None => Connection::over(stream, &self.port.trace).await.map(Some),
        }
    }

    async fn take_datagram(&mut self, datagram: Datagram) -> Made {
        let peer = datagram.1;
        if let Some((queue, _)) = self.by_udp.get(&peer).filter(|(queue, _)| !queue.is_closed()) {
            _ = queue.try_send(datagram);
            return Ok(None);
        }
        self.by_udp.retain(|_, (queue, _)| !queue.is_closed());
        let is_wanted = !datagram.0.trim_ascii().is_empty() && self.by_udp.len() < MAX_BY_UDP;
        let Some(socket) = self.socket.clone().filter(|_| is_wanted) else { return Ok(None) };
        let Ok(local) = socket.local_addr() else { return Ok(None) };
        let ((board, requests), (queue, mut queued)) =
            (Router::start(local, &self.port.trace)?, mpsc::channel(DATAGRAM_QUEUE));
        let arriving =
            stream::iter([datagram]).chain(stream::poll_fn(move |context| queued.poll_recv(context)));
        let flow = board.carry_datagrams(socket, peer, arriving).await?;
        self.by_udp.insert(peer, (queue, board.clone()));
        Ok(Some((Connection::new(board, flow, Extra::Datagrams(None)), requests)))
    }
}

/// A new connection, if what came was the start of one.
type Made = Result<Option<(Connection, Requests)>, LinkError>;
