//! Keeps the latest messages. Recording only copies and masks: all reading is left to whoever looks.

use std::{collections::VecDeque, fmt::Display, net::SocketAddr, sync::Arc};

use chrono::Utc;
use parking_lot::Mutex;

use crate::{
    Carrier, Packet, Protocol,
    packet::{End, Link},
};

const MAX_PACKETS: usize = 10_000;
const MAX_OCTETS: usize = 16 << 20;

/// A handle to a trace, for one party. The default records nothing.
#[derive(Clone, Default)]
pub struct Trace {
    ring: Option<Arc<Mutex<Ring>>>,
    party: Arc<str>,
}

#[derive(Default)]
struct Ring {
    packets: VecDeque<Arc<Packet>>,
    octets: usize,
    latest: u64,
    dropped: u64,
}

/// Whether something is traced is no part of what it is.
impl PartialEq for Trace {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Trace {
    pub fn recording() -> Self {
        Self { ring: Some(Arc::default()), party: "Console".into() }
    }

    /// The same trace, with this name for the near end.
    pub fn of(&self, party: &str) -> Self {
        Self { ring: self.ring.clone(), party: party.into() }
    }

    /// A way to record one connection.
    pub fn tap(&self, protocol: Protocol, carrier: Carrier, near: SocketAddr, far: SocketAddr) -> Tap {
        self.tap_named(protocol, carrier, near, far, far.ip())
    }

    /// For a far end that goes by a name.
    pub fn tap_named(
        &self,
        protocol: Protocol,
        carrier: Carrier,
        near: SocketAddr,
        far: SocketAddr,
        host: impl Display,
    ) -> Tap {
        let Some(ring) = self.ring.clone() else { return Tap(None) };
        let near = End { name: self.party.to_string(), address: near };
        let far = End { name: format!("{protocol} {host}"), address: far };
        Tap(Some((ring, Arc::new(Link { protocol, carrier, near, far }))))
    }

    /// Oldest first.
    pub fn packets(&self) -> Vec<Arc<Packet>> {
        self.ring.as_ref().map(|ring| ring.lock().packets.iter().cloned().collect()).unwrap_or_default()
    }

    /// How many have had to make room since it was last cleared.
    pub fn dropped(&self) -> u64 {
        self.ring.as_ref().map_or(0, |ring| ring.lock().dropped)
    }

    /// Numbers go on rising, so that none comes to mean another message.
    pub fn clear(&self) {
        if let Some(mut ring) = self.ring.as_ref().map(|ring| ring.lock()) {
            *ring = Ring { latest: ring.latest, ..Ring::default() };
        }
    }
}

/// Records the messages of one connection, if its trace records anything.
#[derive(Clone)]
pub struct Tap(Option<(Arc<Mutex<Ring>>, Arc<Link>)>);

impl Tap {
    /// For a caller who would have to work to say what is recorded.
    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }
    pub fn sent(&self, octets: &[u8]) {
        self.record(true, &[octets], None);
    }

    pub fn received(&self, parts: &[&[u8]]) {
        self.record(false, parts, None);
    }

    /// `parts` together are the message. `remark` says what they lack.
    pub fn record(&self, is_outgoing: bool, parts: &[&[u8]], remark: Option<String>) {
        let Some((ring, link)) = &self.0 else { return };
        let mut packet = Packet::new(link.clone(), is_outgoing, Utc::now(), parts, remark);
        let mut ring = ring.lock();
        ring.latest += 1;
        ring.octets += packet.octets.len();
        packet.number = ring.latest;
        ring.packets.push_back(Arc::new(packet));
        while ring.packets.len() > MAX_PACKETS || ring.octets > MAX_OCTETS {
            ring.octets -= ring.packets.pop_front().map_or(0, |oldest| oldest.octets.len());
            ring.dropped += 1;
        }
    }
}
