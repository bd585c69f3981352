//! Accepts connections, with or without TLS.

use std::{io, net::SocketAddr, time::Duration};

use mcdata_trace::Trace;
use tokio::{net::TcpListener, task::JoinSet, time::sleep};

use super::{NetError, ServerTls, Stream};

const MAX_HANDSHAKES: usize = 256;
const PAUSE_AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(100);

/// A listening port, on which a slow handshake holds up no other.
pub struct Port {
    socket: TcpListener,
    tls: Option<ServerTls>,
    handshakes: JoinSet<Result<Stream, NetError>>,
    pub(crate) trace: Trace,
}

impl Port {
    pub fn new(socket: TcpListener, tls: Option<ServerTls>) -> Self {
        Self { socket, tls, handshakes: JoinSet::new(), trace: Trace::default() }
    }

    /// Has whatever is served here recorded.
    pub fn traced(self, trace: &Trace) -> Self {
        Self { trace: trace.clone(), ..self }
    }

    pub(crate) fn address(&self) -> io::Result<SocketAddr> {
        self.socket.local_addr()
    }

    pub(crate) fn is_tls(&self) -> bool {
        self.tls.is_some()
    }

    pub(crate) async fn next(&mut self) -> Stream {
        loop {
            tokio::select! {
                Some(Ok(handshake)) = self.handshakes.join_next() => match handshake {
                    Ok(stream) => return stream,
                    Err(error) => tracing::debug!(%error, "a connection failed as it was opened"),
                },
                accepted = self.socket.accept(), if self.handshakes.len() < MAX_HANDSHAKES => match accepted {
                    Ok((socket, _)) => _ = self.handshakes.spawn(Stream::accept(socket, self.tls.clone())),
                    Err(error) => {
                        tracing::warn!(%error, "a connection cannot be accepted");
                        sleep(PAUSE_AFTER_FAILED_ACCEPT).await;
                    }
                },
                else => {}
            }
        }
    }
}
