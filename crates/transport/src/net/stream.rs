//! Connects to the first of a name's addresses that answers, with or without TLS.

use std::{io, net::SocketAddr, sync::Arc, time::Duration};

use futures_util::future::select_ok;
use mcdata_trace::Carrier;
use rustls::{ClientConfig, pki_types::ServerName};
use tokio::{
    io::{AsyncRead, AsyncWrite},
    net::{TcpStream, lookup_host},
    time::{sleep, timeout},
};
use tokio_rustls::{TlsConnector, TlsStream};
use tokio_util::either::Either;

use super::{NetError, ServerTls, TlsFault, Trust};

/// For each of the name, the connection and the handshake.
const STEP_TIMEOUT: Duration = Duration::from_secs(5);
/// The start that each of a name's addresses has on the next (RFC 8305 5).
const HEAD_START: Duration = Duration::from_millis(250);

pub(crate) type Reader = Box<dyn AsyncRead + Send + Sync + Unpin>;
/// What is written has not left until it is flushed.
pub(crate) type Writer = Box<dyn AsyncWrite + Send + Sync + Unpin>;

/// A TCP connection, with or without TLS.
pub struct Stream {
    pub(crate) io: Either<TcpStream, Box<TlsStream<TcpStream>>>,
    pub(crate) local: SocketAddr,
    pub(crate) peer: SocketAddr,
}

async fn step<T>(work: impl Future<Output = io::Result<T>>) -> Result<T, NetError> {
    Ok(timeout(STEP_TIMEOUT, work).await.map_err(|_| NetError::silent(STEP_TIMEOUT))??)
}

/// Gives one address at least.
pub(crate) async fn resolve(host: &str, port: u16) -> Result<Vec<SocketAddr>, NetError> {
    let found = step(lookup_host((host, port))).await.ok().map(Vec::from_iter);
    found.filter(|found| !found.is_empty()).ok_or_else(|| NetError::Name(host.to_owned()))
}

impl Stream {
    pub async fn connect(host: &str, port: u16, tls: Option<&Trust>) -> Result<Self, NetError> {
        let attempts = (0..).zip(resolve(host, port).await?).map(|(place, address)| {
            Box::pin(async move {
                if place > 0 {
                    sleep(HEAD_START * place).await;
                }
                TcpStream::connect(address).await
            })
        });
        let (socket, _) = step(select_ok(attempts)).await?;
        let (local, peer) = prepare(&socket)?;
        let plain = Self { io: Either::Left(socket), local, peer };
        let Some(trust) = tls else { return Ok(plain) };
        plain.secure(host, trust.load().await?).await
    }

    /// `host` is the name that the certificate must have.
    pub(crate) async fn secure(self, host: &str, config: ClientConfig) -> Result<Self, NetError> {
        let Self { io: Either::Left(socket), local, peer } = self else { return Ok(self) };
        let name = ServerName::try_from(host.to_owned()).map_err(|_| NetError::Name(host.to_owned()))?;
        let handshake = Box::pin(TlsConnector::from(Arc::new(config)).connect(name, socket));
        let secured = step(handshake).await.map_err(|error| match error {
            NetError::Connection(reason) => TlsFault::Other(format!("{reason} in the handshake")).into(),
            error => error,
        })?;
        Ok(Self { io: Either::Right(Box::new(secured.into())), local, peer })
    }

    pub(super) async fn accept(socket: TcpStream, tls: Option<ServerTls>) -> Result<Self, NetError> {
        let (local, peer) = prepare(&socket)?;
        let io = match tls {
            Some(ServerTls(acceptor)) => Either::Right(Box::new(step(acceptor.accept(socket)).await?.into())),
            None => Either::Left(socket),
        };
        Ok(Self { io, local, peer })
    }

    pub(crate) fn is_tls(&self) -> bool {
        matches!(self.io, Either::Right(_))
    }

    pub(crate) fn carrier(&self) -> Carrier {
        if self.is_tls() { Carrier::Tls } else { Carrier::Tcp }
    }

    pub(crate) fn split(self) -> (Reader, Writer) {
        match self.io {
            Either::Left(plain) => {
                let (reader, writer) = plain.into_split();
                (Box::new(reader), Box::new(writer))
            }
            Either::Right(secured) => {
                let (reader, writer) = tokio::io::split(secured);
                (Box::new(reader), Box::new(writer))
            }
        }
    }
}

fn prepare(socket: &TcpStream) -> io::Result<(SocketAddr, SocketAddr)> {
    socket.set_nodelay(true)?;
    Ok((socket.local_addr()?, socket.peer_addr()?))
}
