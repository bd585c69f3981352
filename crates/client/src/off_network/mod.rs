//! Texts and files with no server (9.3, 12.3): UDP straight to a user, or to a group's multicast address.
//!
//! Texts are standard. Files, and finding who is nearby, are extensions. Nothing here is authenticated.

mod files;
mod neighbours;
mod receive;
mod send;

use std::{
    io,
    net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV4},
    sync::Arc,
    time::Duration,
};

use futures_util::future::join_all;
use mcdata_trace::{Carrier, Protocol, Tap};
use mcdata_transport::{
    direct::Socket,
    net::udp::{self, Loss},
};
use mcdata_wire::{
    binary::off_network::{Datagram, Presence},
    mbms::control::SimulatedLoss,
};
use parking_lot::Mutex;
use tokio::{
    net::UdpSocket,
    sync::watch,
    time::{sleep, timeout},
};

pub use self::neighbours::Nearby;
use self::{files::Shares, neighbours::Neighbours, receive::Seen};
use crate::{Client, Event, Failure, SendError};

/// Where every console says that it is there.
const DISCOVERY: Ipv4Addr = Ipv4Addr::new(239, 193, 88, 9);
const PRESENCE_INTERVAL: Duration = Duration::from_secs(2);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(crate) struct Direct {
    /// Set while listening.
    pub(crate) radio: watch::Sender<Option<Arc<DirectSocket>>>,
    neighbours: watch::Sender<Neighbours>,
    seen: Mutex<Seen>,
    shares: Shares,
}

pub(crate) struct DirectSocket {
    socket: Socket,
    /// One for discovery, and one for each group.
    groups: io::Result<Vec<(Ipv4Addr, UdpSocket)>>,
}

impl Client {
    pub fn is_off_network(&self) -> bool {
        self.shared.written.is_off_network
    }

    /// Where this client listens, if it does.
    pub fn direct_address(&self) -> Option<SocketAddr> {
        self.radio().ok().map(|radio| radio.socket.address())
    }

    pub fn nearby(&self) -> Vec<Nearby> {
        self.shared.direct.neighbours.borrow().present().collect()
    }

    fn radio(&self) -> Result<Arc<DirectSocket>, SendError> {
        self.shared
            .direct
            .radio
            .borrow()
            .clone()
            .ok_or_else(|| SendError::Link("the port is not open".to_owned()))
    }

    fn tap(&self, radio: &DirectSocket, other: SocketAddr) -> Option<Tap> {
        self.shared.written.trace.tap(Protocol::Monp, Carrier::Udp, radio.socket.address(), other)
    }

    fn simulated_loss(&self) -> Loss {
        let profile = self.profile();
        Loss::new(
            SimulatedLoss { share: profile.off_network.simulated_loss.unwrap_or_default(), seed: 0 },
            profile.user.as_str(),
        )
    }

    /// Listens until the owner asks to stop.
    pub(crate) async fn run_off_network(&self) {
        let Some(radio) = self.shared.stop.run_until_cancelled(self.open_radio()).await else { return };
        self.shared.direct.radio.send_replace(Some(radio.clone()));
        self.join_groups(&radio).await;
        self.tell(Event::Up).await;
        let sockets = radio.groups.iter().flatten().map(|(_, socket)| socket).chain([radio.socket.udp()]);
        let listening = async {
            tokio::join!(join_all(sockets.map(|it| self.listen(&radio, it))), self.stay_present(&radio))
        };
        self.shared.stop.run_until_cancelled(listening).await;
        self.shared.direct.radio.send_replace(None);
        self.say_to_all(&radio, Presence::Leaving).await;
    }

    async fn open_radio(&self) -> Arc<DirectSocket> {
        let address = self.profile().direct_address();
        let is_shared = address.ip().is_unspecified() && address.port() == self.profile().group_port();
        loop {
            match Socket::bind(address, is_shared) {
                Ok(socket) => return Arc::new(DirectSocket { socket, groups: self.bind_to_groups() }),
                Err(error) => self.tell(Event::Down(Failure::OffNetwork(address, error.to_string()))).await,
            }
            _ = timeout(PAUSE_AFTER_FAILURE, self.shared.retry_now.notified()).await;
        }
    }

    fn discovery(&self) -> SocketAddrV4 {
        SocketAddrV4::new(DISCOVERY, self.profile().group_port())
    }

    fn bind_to_groups(&self) -> io::Result<Vec<(Ipv4Addr, UdpSocket)>> {
        let profile = self.profile();
        let groups = profile.groups.iter().map(|group| profile.multicast_address(&group.id));
        groups.chain([self.discovery()]).map(|group| Ok((*group.ip(), udp::bind_to_group(group)?))).collect()
    }

    /// Is repeated, since the computer's networks come and go.
    async fn join_groups(&self, radio: &DirectSocket) {
        let fault = match (&radio.groups, radio.socket.address().ip()) {
            (_, IpAddr::V6(_)) => Some("this console has it only for IPv4".to_owned()),
            (Err(error), _) => Some(error.to_string()),
            (Ok(groups), IpAddr::V4(interface)) => {
                let joined =
                    groups.iter().try_for_each(|(group, socket)| udp::stay_joined(socket, *group, interface));
                joined.err().map(|error| error.to_string())
            }
        };
        if std::mem::replace(&mut *self.shared.reception.fault.lock(), fault.clone()) != fault {
            self.tell(Event::Changed).await;
        }
    }

    /// Without it, everything goes by unicast.
    fn has_multicast(&self) -> bool {
        self.shared.reception.fault.lock().is_none()
    }

    async fn stay_present(&self, radio: &DirectSocket) {
        let repeats = self.profile().off_network.message_repeats();
        for _ in 0..repeats.count {
            self.say_to_all(radio, Presence::Arriving).await;
            sleep(repeats.gap).await;
        }
        loop {
            sleep(PRESENCE_INTERVAL).await;
            self.join_groups(radio).await;
            self.say_to_all(radio, Presence::Here).await;
            let mut gone = Vec::new();
            self.shared.direct.neighbours.send_modify(|all| gone = all.tick());
            for user in gone {
                self.tell(Event::Nearby { user, is_present: false }).await;
            }
        }
    }

    async fn say_to_all(&self, radio: &DirectSocket, state: Presence) {
        let mut addresses: Vec<_> = self.profile().off_network.peers().map(|it| it.1).collect();
        if !self.has_multicast() {
            addresses.extend(self.nearby().iter().map(|it| it.address));
        } else {
            addresses.push(self.discovery().into());
        }
        addresses.sort();
        addresses.dedup();
        for address in addresses {
            self.say_presence(radio, state, address).await;
        }
    }

    /// One that is lost is made up for by the next.
    async fn say_presence(&self, radio: &DirectSocket, state: Presence, to: SocketAddr) {
        let profile = self.profile();
        let presence = Datagram::Presence {
            user: profile.user.clone(),
            name: profile.name.clone().unwrap_or_default(),
            state,
        };
        if let Ok(octets) = presence.encode() {
            _ = radio.socket.send(&octets, to, profile.off_network.signalling_mark()).await;
        }
    }
}
