//! Opens a connection to a proxy.

use std::{
    io,
    net::{Ipv4Addr, Ipv6Addr, SocketAddr},
    sync::Arc,
    time::Duration,
};

use futures_util::StreamExt;
use mcdata_trace::Trace;
use socket2::SockRef;
use tokio::{
    net::{TcpListener, UdpSocket},
    sync::Mutex,
    time::timeout,
};

use super::{
    Connection, LinkError, Request, Requests,
    carrier::{Framed, datagrams},
    connection::Extra,
    framing::PING,
    router::Router,
    stack::Flow,
};
use crate::net::{NetError, Port, Stream, Trust, resolve, udp};

/// A larger request goes by TCP (RFC 3261 18.1.1).
const MAX_BY_UDP: usize = 1300;
/// How long a host has to say that nothing listens on a UDP port.
const REFUSAL_WAIT: Duration = Duration::from_millis(50);
const OVERFLOW_WAIT: Duration = Duration::from_secs(2);

/// How SIP travels to a proxy.
#[derive(Clone, Copy)]
pub enum DialTransport<'a> {
    Tcp,
    /// With the domain that the certificate must name.
    Tls(&'a Trust, &'a str),
    /// With TCP for large requests, and for all if the proxy has no UDP.
    Udp,
    /// Whatever the size.
    UdpOnly,
}

/// The stream that is opened for requests that are too large for a datagram.
pub(super) struct Overflow {
    peer: SocketAddr,
    state: Mutex<OverflowState>,
}

enum OverflowState {
    Untried,
    Open(Flow),
    Refused,
}

impl Overflow {
    /// Gives `None` if the request is to go by UDP after all.
    pub(super) async fn way_for(&self, request: &Request, board: &Arc<Router>) -> Option<Flow> {
        if request.size() <= MAX_BY_UDP {
            return None;
        }
        let mut state = self.state.lock().await;
        match &*state {
            OverflowState::Open(flow) if flow.is_open() => return Some(flow.clone()),
            OverflowState::Refused => return None,
            _ => {}
        }
        let flow = self.open(board).await;
        *state = flow.clone().map_or(OverflowState::Refused, OverflowState::Open);
        flow
    }

    async fn open(&self, board: &Arc<Router>) -> Option<Flow> {
        let host = self.peer.ip().to_string();
        let stream =
            timeout(OVERFLOW_WAIT, Stream::connect(&host, self.peer.port(), None)).await.ok()?.ok()?;
        Some(board.carry_stream(Framed::new(stream, &board.trace), false).await.ok()?.0)
    }
}

impl Connection {
    pub async fn connect(
        host: &str,
        port: u16,
        carriage: DialTransport<'_>,
        trace: &Trace,
    ) -> Result<(Self, Requests), LinkError> {
        let tls = match carriage {
            DialTransport::Tcp => None,
            DialTransport::Tls(trust, domain) => Some((trust, domain)),
            DialTransport::Udp | DialTransport::UdpOnly => {
                let uses_tcp = matches!(carriage, DialTransport::Udp);
                match find_udp(host, port).await {
                    Ok((local, peer)) => return Self::by_udp(local, peer, uses_tcp, trace).await,
                    Err(NetError::Connection(_)) if uses_tcp => None,
                    Err(error) => return Err(error.into()),
                }
            }
        };
        let mut stream = Stream::connect(host, port, None).await?;
        if let Some((trust, domain)) = tls {
            let config = Trust { is_for_sip: true, ..trust.clone() }.load().await.map_err(NetError::from)?;
            stream = stream.secure(domain, config).await?;
        }
        Self::over(Framed::new(stream, trace), trace).await
    }

    /// Takes whatever comes from the proxy's host, from any port: datagrams, and streams for its large requests.
    async fn by_udp(
        local: SocketAddr,
        peer: SocketAddr,
        uses_tcp: bool,
        trace: &Trace,
    ) -> Result<(Self, Requests), LinkError> {
        let socket = Arc::new(UdpSocket::bind((local.ip(), 0)).await.map_err(NetError::from)?);
        udp::allow_large_datagrams(SockRef::from(&*socket));
        let local = socket.local_addr().map_err(NetError::from)?;
        let (board, requests) = Router::start(local, trace)?;
        let arriving =
            datagrams(socket.clone()).filter(move |(_, from)| std::future::ready(from.ip() == peer.ip()));
        let flow = board.carry_datagrams(socket, peer, arriving).await?;
        if uses_tcp && let Ok(listener) = TcpListener::bind(local).await {
            let (mut port, accepting) = (Port::new(listener, None), board.clone());
            board.spawn(async move {
                loop {
                    let stream = port.next().await;
                    if stream.peer.ip() == peer.ip() {
                        _ = accepting.carry_stream(Framed::new(stream, &accepting.trace), false).await;
                    }
                }
            });
        }
        let overflow =
            uses_tcp.then(|| Box::new(Overflow { peer, state: Mutex::new(OverflowState::Untried) }));
        Ok((Self::new(board, flow, Extra::Datagrams(overflow)), requests))
    }
}

/// The first of a name's addresses that does not refuse datagrams, after the local address that reaches it.
async fn find_udp(host: &str, port: u16) -> Result<(SocketAddr, SocketAddr), NetError> {
    let mut refusal = NetError::Name(host.to_owned());
    for peer in resolve(host, port).await? {
        match probe(peer).await {
            Ok(local) => return Ok((local, peer)),
            Err(error) => refusal = error.into(),
        }
    }
    Err(refusal)
}

/// Only a connected socket hears of a refusal, and such a one would take nothing from another port.
async fn probe(peer: SocketAddr) -> io::Result<SocketAddr> {
    let any = if peer.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() };
    let socket = UdpSocket::bind(SocketAddr::new(any, 0)).await?;
    socket.connect(peer).await?;
    socket.send(PING).await?;
    // On Windows, an answer that does not fit would be an error too.
    timeout(REFUSAL_WAIT, socket.recv(&mut vec![0; udp::MAX_DATAGRAM])).await.unwrap_or(Ok(0))?;
    socket.local_addr()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_long_answer_to_the_probe_is_no_refusal() {
        let proxy = UdpSocket::bind("127.0.0.1:0").await.unwrap();
        let answering = async {
            let (_, client) = proxy.recv_from(&mut [0; 8]).await.unwrap();
            proxy.send_to(&[b'x'; 1000], client).await.unwrap();
        };
        tokio::join!(probe(proxy.local_addr().unwrap()), answering).0.unwrap();
    }
}
