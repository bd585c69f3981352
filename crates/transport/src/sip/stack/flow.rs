//! The stack's way out to a peer, and the repeats that UDP needs.

use std::{net::SocketAddr, pin::pin, time::Duration};

use mcdata_wire::header::Fields;
use rsipstack::{
    sip::{self, SipMessage},
    transport::{SipAddr, SipConnection, TransportEvent, channel::ChannelConnection},
};
use tokio::{sync::mpsc, time::timeout};

use super::{Error, to_headers};
use crate::sip::{Transport, coding, framing::Head};

const WRITE_QUEUE: usize = 64;
const T1: Duration = Duration::from_millis(500);

/// Where the stack writes: to one stream, or to one address by UDP.
#[derive(Clone)]
pub(in crate::sip) struct Flow {
    pub(super) channel: SipConnection,
    queue: mpsc::Sender<TransportEvent>,
    pub(in crate::sip) transport: Transport,
}

impl Flow {
    pub(in crate::sip) async fn new(transport: Transport, peer: SocketAddr) -> Result<(Self, Output), Error> {
        let (queue, output) = mpsc::channel(WRITE_QUEUE);
        Ok((Self::with_queue(queue, transport, peer).await?, Output(output)))
    }

    /// The same socket, to another address.
    pub(in crate::sip) async fn towards(&self, peer: SocketAddr) -> Result<Self, Error> {
        Self::with_queue(self.queue.clone(), self.transport, peer).await
    }

    async fn with_queue(
        queue: mpsc::Sender<TransportEvent>,
        transport: Transport,
        peer: SocketAddr,
    ) -> Result<Self, Error> {
        // Messages go in by `receive`, not by this unbounded queue, so that a flood waits in the socket.
        let (_, unused) = mpsc::unbounded_channel();
        let address = SipAddr { r#type: Some(sip::Transport::Tcp), addr: peer.into() };
        let channel =
            ChannelConnection::create_connection_bounded(unused, queue.clone(), address, None).await?;
        Ok(Self { channel: channel.into(), queue, transport })
    }

    /// Only a datagram is ever sent again, so only then is a copy kept.
    pub(super) fn copy_of(&self, message: &(impl Into<SipMessage> + Clone)) -> Option<SipMessage> {
        (self.transport == Transport::Udp).then(|| message.clone().into())
    }

    /// Sends a copy again and again until something comes of it (RFC 3261 17.1.1.2, 17.1.2.2). rsipstack does not,
    /// since it takes every way of ours for reliable.
    pub(super) async fn repeat<T>(
        &self,
        copy: Option<SipMessage>,
        longest_pause: Duration,
        awaited: impl Future<Output = T>,
    ) -> T {
        let Some(copy) = copy else { return awaited.await };
        let (mut awaited, mut pause) = (pin!(awaited), T1);
        loop {
            if let Ok(value) = timeout(pause, &mut awaited).await {
                return value;
            }
            _ = self.channel.send(copy.clone(), None).await;
            pause = (pause * 2).min(longest_pause);
        }
    }

    pub(in crate::sip) fn is_open(&self) -> bool {
        !self.queue.is_closed()
    }

    pub(in crate::sip) async fn closed(&self) {
        self.queue.closed().await;
    }

    /// Answers, without a transaction, a request that cannot start one. Dropped if the peer is not reading.
    pub(in crate::sip) fn refuse(&self, head: &Head, status: u16) {
        if let Some(response) = stateless_refusal(head, status) {
            let address = self.channel.get_addr().clone();
            _ = self.queue.try_send(TransportEvent::Incoming(response.into(), self.channel.clone(), address));
        }
    }
}

/// The messages that the stack wants written.
pub(in crate::sip) struct Output(mpsc::Receiver<TransportEvent>);

impl Output {
    pub(in crate::sip) async fn next(&mut self) -> Option<(Vec<u8>, SocketAddr)> {
        loop {
            // Display would corrupt a binary body.
            if let TransportEvent::Incoming(message, _, to) = self.0.recv().await?
                && let Ok(to) = to.get_socketaddr()
            {
                return Some((message.to_bytes(), to));
            }
        }
    }
}

/// `None` if no response can be routed.
fn stateless_refusal(head: &Head, status: u16) -> Option<sip::Response> {
    if head.start_line.starts_with("SIP/") || head.start_line.starts_with("ACK ") {
        return None;
    }
    head.fields.get("Via")?;
    let is_copied =
        |name: &str| ["Via", "From", "To", "Call-ID", "CSeq"].iter().any(|it| it.eq_ignore_ascii_case(name));
    let accepted = (status == 415).then_some(("Accept-Encoding", coding::ACCEPTED));
    let own = accepted.into_iter().chain([("Content-Length", "0")]);
    let copied: Fields = head.fields.iter().filter(|(name, _)| is_copied(name)).chain(own).collect();
    Some(sip::Response {
        status_code: status.into(),
        wire_reason: None,
        version: sip::Version::V2,
        headers: to_headers(&copied).into(),
        body: Vec::new(),
    })
}
