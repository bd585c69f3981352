//! One copy of a file for many receivers. UDP multicast stands in for the radio bearer.
//!
//! An [`Emitter`] sends on a subchannel, and a [`Tuner`] receives it. [`flute`] sends a file with forward error
//! correction, and [`mb2`] as wrapped MSRP. Either leaves its receiver with gaps, which unicast then fills.

mod fec;
pub mod flute;
pub mod mb2;

use std::{
    io,
    net::{Ipv4Addr, SocketAddrV4},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
    time::Duration,
};

use parking_lot::Mutex;
use tokio::{
    net::UdpSocket,
    time::{Instant, sleep_until},
};

use crate::net::udp::{self, Loss};

/// A sender that has fallen behind catches up by no more than this, since receivers would lose a longer burst.
/// On Windows any pause may last 16 ms, and that must be made up for to keep the rate.
const LONGEST_BURST: Duration = Duration::from_millis(if cfg!(windows) { 20 } else { 5 });
/// Timers are no finer.
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);
const MAX_PACKET: usize = 2048;

/// The sending end of a subchannel. All who send on it share its rate.
pub struct Emitter {
    socket: UdpSocket,
    source: Ipv4Addr,
    channel: SocketAddrV4,
    /// Octets a second.
    rate: u32,
    due: Mutex<Instant>,
    is_muted: AtomicBool,
    sent: Arc<AtomicU64>,
}

impl Emitter {
    /// On a random group of those for local use (RFC 2365). `sent` is given every octet.
    pub fn open(source: Ipv4Addr, rate: u32, sent: Arc<AtomicU64>) -> io::Result<Self> {
        let socket = udp::bind((source, 0).into(), false)?;
        socket.set_multicast_if_v4(&source)?;
        socket.set_multicast_loop_v4(true)?;
        let socket = UdpSocket::from_std(socket.into())?;
        // Its own port is known to be free for the receivers on this machine.
        let group = Ipv4Addr::new(239, 255, rand::random_range(1..255), rand::random_range(1..255));
        let channel = SocketAddrV4::new(group, socket.local_addr()?.port());
        let due = Mutex::new(Instant::now());
        Ok(Self { socket, source, channel, rate: rate.max(1), due, is_muted: false.into(), sent })
    }

    pub fn source(&self) -> Ipv4Addr {
        self.source
    }

    pub fn channel(&self) -> SocketAddrV4 {
        self.channel
    }

    /// While it is muted, packets take their time and reach nobody.
    pub fn mute(&self, is_muted: bool) {
        self.is_muted.store(is_muted, Ordering::Relaxed);
    }

    pub async fn emit(&self, packet: &[u8]) -> io::Result<()> {
        let (now, airtime) = (Instant::now(), Duration::from_secs(packet.len() as u64) / self.rate);
        let turn = {
            let mut due = self.due.lock();
            let turn = now.checked_sub(LONGEST_BURST).unwrap_or(now).max(*due);
            *due = turn + airtime;
            turn
        };
        if turn > now + SHORTEST_PAUSE {
            sleep_until(turn).await;
        }
        if !self.is_muted.load(Ordering::Relaxed) {
            self.sent.fetch_add(self.socket.send_to(packet, self.channel).await? as u64, Ordering::Relaxed);
        }
        Ok(())
    }
}

/// The receiving end of a subchannel. What comes before it is read waits in the socket.
pub struct Tuner {
    socket: UdpSocket,
    source: Option<Ipv4Addr>,
    loss: Option<Loss>,
    buffer: Vec<u8>,
}

impl Tuner {
    pub fn join(channel: SocketAddrV4, interface: Ipv4Addr) -> io::Result<Self> {
        let socket = udp::join(channel, interface)?;
        Ok(Self { socket, source: None, loss: None, buffer: vec![0; MAX_PACKET] })
    }

    pub fn only_from(self, source: Ipv4Addr) -> Self {
        Self { source: Some(source), ..self }
    }

    pub fn losing(self, loss: Option<Loss>) -> Self {
        Self { loss, ..self }
    }

    /// An error is about one datagram, such as one that is too long, so that is passed over.
    pub async fn next(&mut self) -> &[u8] {
        loop {
            if let Ok((length, from)) = self.socket.recv_from(&mut self.buffer).await
                && self.source.is_none_or(|source| source == from.ip())
                && !self.loss.as_mut().is_some_and(Loss::strikes)
            {
                return self.buffer.split_at(length).0;
            }
        }
    }
}
