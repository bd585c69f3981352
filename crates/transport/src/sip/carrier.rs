//! The sockets under a connection: streams, and datagrams.

use std::{io, net::SocketAddr, pin::pin, sync::Arc, time::Duration};

use futures_util::{FutureExt, StreamExt, stream::BoxStream};
use mcdata_trace::{Carrier, Protocol, Tap, Trace};
use tokio::{
    io::AsyncWriteExt,
    net::UdpSocket,
    sync::mpsc,
    time::{Instant, timeout},
};
use tokio_util::codec::FramedRead;

use super::{
    LinkError, Transport,
    framing::{Frame, Framer, Head, PONG, Tapped},
    router::Router,
    stack::{Flow, Output},
    via::{self, Via},
};
use crate::net::{NetError, Stream, Writer, udp};

const WRITE_TIMEOUT: Duration = Duration::from_secs(30);
const SHARED_WRITE: usize = 16 << 10;
const KEEP_ALIVE_QUEUE: usize = 4;

/// For pings and pongs, which are dropped if the peer is not reading.
pub(super) type KeepAlives = mpsc::Sender<&'static [u8]>;
/// Its octets, and its source.
pub(super) type Datagram = (Vec<u8>, SocketAddr);

/// A stream, read as frames.
pub(super) struct Framed {
    frames: BoxStream<'static, io::Result<Frame>>,
    writer: Writer,
    transport: Transport,
    tap: Tap,
    pub(super) local: SocketAddr,
    pub(super) peer: SocketAddr,
}

impl Framed {
    pub(super) fn new(stream: Stream, trace: &Trace) -> Self {
        let (local, peer) = (stream.local, stream.peer);
        let transport = if stream.is_tls() { Transport::Tls } else { Transport::Tcp };
        let tap = trace.tap(Protocol::Sip, stream.carrier(), local, peer);
        let (reader, writer) = stream.split();
        let frames = FramedRead::new(reader, Tapped(Framer::default(), tap.clone())).boxed();
        Self { frames, writer, transport, tap, local, peer }
    }

    /// Waits for the first frame, and gives the address at which its sender says that it listens.
    pub(super) async fn sender(&mut self) -> Option<SocketAddr> {
        let first = self.frames.next().await?;
        let port = match &first {
            Ok(Frame::Message(head, _)) => Via::of(&head.fields).map(|via| via.port()),
            _ => None,
        };
        let rest = std::mem::replace(&mut self.frames, futures_util::stream::empty().boxed());
        self.frames = futures_util::stream::iter([first]).chain(rest).boxed();
        Some(SocketAddr::new(self.peer.ip(), port?))
    }
}

/// Whatever arrives on a socket. An error there is only news of some earlier datagram.
pub(super) fn datagrams(socket: Arc<UdpSocket>) -> impl futures_util::Stream<Item = Datagram> {
    let receive = async |(socket, mut buffer): (Arc<UdpSocket>, Vec<u8>)| {
        let received = socket.recv_from(&mut buffer).await.ok();
        let datagram = received.and_then(|(length, source)| Some((buffer.get(..length)?.to_vec(), source)));
        Some((datagram, (socket, buffer)))
    };
    futures_util::stream::unfold((socket, vec![0; udp::MAX_DATAGRAM]), receive).filter_map(std::future::ready)
}

impl Router {
    /// The end of a vital stream is the end of the connection.
    pub(super) async fn carry_stream(
        self: &Arc<Self>,
        stream: Framed,
        is_vital: bool,
    ) -> Result<(Flow, KeepAlives), LinkError> {
        let Framed { frames, writer, transport, tap, peer, .. } = stream;
        let ((flow, output), (keep_alives, queue)) =
            (Flow::new(transport, peer).await?, mpsc::channel(KEEP_ALIVE_QUEUE));
        let (board, way_back, pongs) = (self.clone(), flow.clone(), keep_alives.clone());
        self.spawn(async move {
            let (mut reading, mut output) = (pin!(board.read(frames, &way_back, pongs)), output);
            let ended = tokio::select! {
                ended = &mut reading => ended,
                // A TLS alert that explains a failed write may be waiting to be read.
                ended = write(writer, &mut output, queue, tap) => match timeout(Duration::ZERO, reading).await {
                    Ok(Err(explained)) => Err(explained),
                    _ => ended,
                },
            };
            if is_vital {
                board.close(ended.err().map_or(LinkError::Closed, Into::into));
            }
        });
        Ok((flow, keep_alives))
    }

    async fn read(
        &self,
        mut frames: BoxStream<'_, io::Result<Frame>>,
        flow: &Flow,
        pongs: KeepAlives,
    ) -> Result<(), NetError> {
        while let Some(frame) = frames.next().await {
            *self.heard.lock() = Instant::now();
            match frame? {
                Frame::Ping if self.hangs_up_at_ping.get().is_some_and(|does| does()) => break,
                Frame::Ping => _ = pongs.try_send(PONG),
                Frame::Pong => {}
                Frame::TooLarge(head) => {
                    tracing::warn!("refused a SIP message over the limit of 1 MiB");
                    flow.refuse(&head, 513);
                }
                Frame::Message(head, body) => self.receive(flow, &head, body).await,
            }
        }
        Ok(())
    }

    /// `arriving` has this peer's datagrams, since the socket may be shared with others.
    pub(super) async fn carry_datagrams(
        self: &Arc<Self>,
        socket: Arc<UdpSocket>,
        peer: SocketAddr,
        arriving: impl futures_util::Stream<Item = Datagram> + Send + 'static,
    ) -> Result<Flow, LinkError> {
        let (flow, mut output) = Flow::new(Transport::Udp, peer).await?;
        let board = self.clone();
        self.spawn(async move {
            while let Some((octets, to)) = output.next().await {
                board.tap_for(to).sent(&octets);
                if let Err(error) = socket.send_to(&octets, to).await {
                    tracing::warn!(%error, "a datagram could not be sent");
                }
            }
        });
        let (board, way_back) = (self.clone(), flow.clone());
        self.spawn(async move {
            arriving.for_each(|datagram| board.read_datagram(datagram, &way_back)).await;
            board.close(LinkError::Closed);
        });
        Ok(flow)
    }

    fn tap_for(&self, peer: SocketAddr) -> Tap {
        self.trace.tap(Protocol::Sip, Carrier::Udp, self.local, peer)
    }

    async fn read_datagram(&self, (octets, source): Datagram, flow: &Flow) {
        if !octets.trim_ascii().is_empty() {
            self.tap_for(source).received(&[&octets]);
        }
        let Some((mut head, body)) = Head::of_datagram(&octets) else { return };
        *self.heard.lock() = Instant::now();
        let mut flow = flow.clone();
        if let Some(via) = Via::of(&head.fields).filter(|_| !head.start_line.starts_with("SIP/")) {
            flow = flow.towards(via.way_back(source)).await.unwrap_or(flow);
            via::note_source(&mut head.fields, source);
        }
        match body {
            Some(body) => self.receive(&flow, &head, body).await,
            None => flow.refuse(&head, 400),
        }
    }
}

async fn write(
    mut writer: Writer,
    output: &mut Output,
    mut keep_alives: mpsc::Receiver<&'static [u8]>,
    tap: Tap,
) -> Result<(), NetError> {
    loop {
        let octets = tokio::select! {
            Some((mut octets, _)) = output.next() => {
                tap.sent(&octets);
                // What has queued up meanwhile shares the write.
                while octets.len() < SHARED_WRITE && let Some((more, _)) = output.next().now_or_never().flatten() {
                    tap.sent(&more);
                    octets.extend(more);
                }
                octets
            }
            Some(octets) = keep_alives.recv() => octets.to_vec(),
            else => return Ok(()),
        };
        let writing = async { writer.write_all(&octets).await.and(writer.flush().await) };
        timeout(WRITE_TIMEOUT, writing).await.map_err(|_| NetError::silent(WRITE_TIMEOUT))??;
    }
}
