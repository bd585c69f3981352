//! Texts, files and alerts with no server (9.3, 12.3, 16.3): UDP straight to a user, or to a group's multicast address.
//!
//! Texts and alerts are standard. Files, and finding who is nearby, are extensions. Nothing here is authenticated.

mod files;
mod neighbours;
mod send;

use std::{
    io,
    net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV4},
    sync::Arc,
    time::Duration,
};

use futures_util::future::{BoxFuture, join_all};
use mcdata_trace::{Carrier, Protocol, Tap};
use mcdata_transport::{
    direct::Socket,
    net::udp::{self, Loss},
};
use mcdata_wire::{
    UserId,
    binary::off_network::{Datagram, PORT, Presence},
    mbms::control::SimulatedLoss,
};
use parking_lot::Mutex;
use tokio::{
    net::UdpSocket,
    sync::watch,
    time::{sleep, timeout},
};

use self::neighbours::Neighbours;
use crate::{Event, LinkFailure, SendError, context::Context};

pub use self::neighbours::Nearby;
pub(crate) use self::{files::DirectFiles, send::DirectSender};

/// Where every console says that it is there.
const DISCOVERY: Ipv4Addr = Ipv4Addr::new(239, 193, 88, 9);
const PRESENCE_INTERVAL: Duration = Duration::from_secs(2);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(2);

/// The socket, and who is within its reach.
pub struct Direct {
    context: Arc<Context>,
    /// Set while listening.
    port: watch::Sender<Option<Arc<DirectSocket>>>,
    neighbours: watch::Sender<Neighbours>,
    /// Why multicast is not available.
    pub(crate) fault: Mutex<Option<String>>,
}

pub(crate) struct DirectSocket {
    socket: Socket,
    /// One for discovery, and one for each group.
    groups: io::Result<Vec<(Ipv4Addr, UdpSocket)>>,
}

impl DirectSocket {
    pub(crate) fn sockets(&self) -> impl Iterator<Item = &UdpSocket> {
        self.groups.iter().flatten().map(|(_, socket)| socket).chain([self.socket.udp()])
    }
}

impl Direct {
    pub(crate) fn new(context: Arc<Context>) -> Self {
        Self { context, port: Default::default(), neighbours: Default::default(), fault: Mutex::default() }
    }

    pub(crate) async fn until_open(&self) {
        _ = self.port.subscribe().wait_for(Option::is_some).await;
    }

    /// Where this client listens, if it does.
    pub fn address(&self) -> Option<SocketAddr> {
        self.port().ok().map(|port| port.socket.address())
    }

    pub fn nearby(&self) -> Vec<Nearby> {
        self.neighbours.borrow().present().collect()
    }

    fn port(&self) -> Result<Arc<DirectSocket>, SendError> {
        self.port.borrow().clone().ok_or_else(|| SendError::Link("the port is not open".to_owned()))
    }

    pub(crate) fn tap(&self, port: &DirectSocket, other: SocketAddr) -> Tap {
        self.context.written.trace.tap(Protocol::Monp, Carrier::Udp, port.socket.address(), other)
    }

    pub(crate) fn simulated_loss(&self) -> Loss {
        let profile = self.context.profile();
        let share = profile.off_network.simulated_loss.unwrap_or_default();
        Loss::new(SimulatedLoss { share, seed: 0 }, profile.user.as_str())
    }

    /// Has each socket listened to, until the owner asks to stop.
    pub(crate) async fn run<'a>(&self, listen: impl Fn(Arc<DirectSocket>, usize) -> BoxFuture<'a, ()>) {
        let Some(port) = self.context.stop.run_until_cancelled(self.open_port()).await else { return };
        self.port.send_replace(Some(port.clone()));
        self.join_groups(&port).await;
        self.context.tell(Event::Up).await;
        let readers = (0..port.sockets().count()).map(|index| listen(port.clone(), index));
        let listening = async { tokio::join!(join_all(readers), self.stay_present(&port)) };
        self.context.stop.run_until_cancelled(listening).await;
        self.port.send_replace(None);
        self.say_to_all(&port, Presence::Leaving).await;
    }

    /// The same for a client that is on the network, and so does not make itself known.
    pub(crate) async fn overhear<'a>(&self, listen: impl Fn(Arc<DirectSocket>, usize) -> BoxFuture<'a, ()>) {
        let port = self.open_port().await;
        self.port.send_replace(Some(port.clone()));
        let joining = async {
            loop {
                self.join_groups(&port).await;
                sleep(PRESENCE_INTERVAL).await;
            }
        };
        tokio::join!(biased; joining, join_all((0..port.sockets().count()).map(|index| listen(port.clone(), index))));
    }

    async fn open_port(&self) -> Arc<DirectSocket> {
        let address = self.context.profile().direct_address();
        let is_shared =
            address.ip().is_unspecified() && address.port() == self.context.profile().group_port();
        loop {
            match Socket::bind(address, is_shared) {
                Ok(socket) => return Arc::new(DirectSocket { socket, groups: self.bind_to_groups() }),
                Err(error) if self.context.is_off_network() => {
                    self.context.tell(Event::Down(LinkFailure::OffNetwork(address, error.to_string()))).await
                }
                Err(error) => {
                    self.note_fault(Some(format!("{address} cannot be listened on: {error}"))).await
                }
            }
            _ = timeout(PAUSE_AFTER_FAILURE, self.context.retry_now.notified()).await;
        }
    }

    fn discovery(&self) -> SocketAddrV4 {
        SocketAddrV4::new(DISCOVERY, self.context.profile().group_port())
    }

    fn bind_to_groups(&self) -> io::Result<Vec<(Ipv4Addr, UdpSocket)>> {
        let profile = self.context.profile();
        let groups = profile.groups.iter().map(|group| profile.multicast_address(&group.id));
        groups.chain([self.discovery()]).map(|group| Ok((*group.ip(), udp::bind_to_group(group)?))).collect()
    }

    /// Is repeated, since the computer's networks come and go.
    async fn join_groups(&self, port: &DirectSocket) {
        let fault = match (&port.groups, port.socket.address().ip()) {
            (_, IpAddr::V6(_)) => Some("this console has it only for IPv4".to_owned()),
            (Err(error), _) => Some(error.to_string()),
            (Ok(groups), IpAddr::V4(interface)) => {
                let joined =
                    groups.iter().try_for_each(|(group, socket)| udp::stay_joined(socket, *group, interface));
                joined.err().map(|error| error.to_string())
            }
        };
        self.note_fault(fault).await;
    }

    async fn note_fault(&self, fault: Option<String>) {
        if std::mem::replace(&mut *self.fault.lock(), fault.clone()) != fault {
            self.context.tell(Event::Changed).await;
        }
    }

    /// Another vendor's client may send from any port, and listens on the standard one.
    pub(super) fn addresses_of(&self, user: &UserId) -> Vec<SocketAddr> {
        if let Some((_, fixed)) = self.context.profile().off_network.peers().find(|it| it.0 == user) {
            return vec![fixed];
        }
        match self.neighbours.borrow().address(user) {
            Some((heard, false)) if heard.port() != PORT && !heard.ip().is_loopback() => {
                vec![heard, (heard.ip(), PORT).into()]
            }
            other => other.into_iter().map(|it| it.0).collect(),
        }
    }

    pub(crate) async fn hear_presence(
        &self,
        port: &DirectSocket,
        user: &UserId,
        name: &str,
        state: Presence,
        from: SocketAddr,
    ) {
        match state {
            _ if *user == self.context.written.user => {}
            Presence::Leaving => self.tell_of(false, |all| all.leave(user)).await,
            Presence::Here if self.neighbours.borrow().has_just_left(user) => {}
            Presence::Here => self.hear_from(user, from, Some(name)).await,
            Presence::Arriving => {
                self.hear_from(user, from, Some(name)).await;
                self.say_presence(port, Presence::Here, from).await;
            }
        }
    }

    pub(crate) async fn hear_from(&self, user: &UserId, address: SocketAddr, name: Option<&str>) {
        self.tell_of(true, |all| all.hear(user, address, name)).await;
    }

    /// Tells the owner of those whom a change makes come, or go.
    async fn tell_of<Users>(&self, is_present: bool, change: impl FnOnce(&mut Neighbours) -> Users)
    where
        Users: IntoIterator<Item = Nearby>,
    {
        let mut users = Vec::new();
        self.neighbours.send_modify(|all| users.extend(change(all)));
        for user in users {
            self.context.tell(Event::Nearby { user, is_present }).await;
        }
    }

    /// Without it, everything goes by unicast.
    fn has_multicast(&self) -> bool {
        self.fault.lock().is_none()
    }

    async fn stay_present(&self, port: &DirectSocket) {
        let repeats = self.context.profile().off_network.message_repeats();
        for _ in 0..repeats.count {
            self.say_to_all(port, Presence::Arriving).await;
            sleep(repeats.gap).await;
        }
        loop {
            sleep(PRESENCE_INTERVAL).await;
            self.join_groups(port).await;
            self.say_to_all(port, Presence::Here).await;
            self.tell_of(false, Neighbours::tick).await;
        }
    }

    /// Without multicast, those who are nearby take the place of the group's address.
    fn everyone(&self, group: SocketAddrV4) -> Vec<SocketAddr> {
        let mut addresses: Vec<_> = self.context.profile().off_network.peers().map(|it| it.1).collect();
        if !self.has_multicast() {
            addresses.extend(self.nearby().iter().map(|it| it.address));
        } else {
            addresses.push(group.into());
        }
        addresses.sort();
        addresses.dedup();
        addresses
    }

    async fn say_to_all(&self, port: &DirectSocket, state: Presence) {
        for address in self.everyone(self.discovery()) {
            self.say_presence(port, state, address).await;
        }
    }

    /// One that is lost is made up for by the next.
    async fn say_presence(&self, port: &DirectSocket, state: Presence, to: SocketAddr) {
        let profile = self.context.profile();
        let name = profile.name.clone().unwrap_or_default();
        let presence = Datagram::Presence { user: profile.user.clone(), name, state };
        if let Ok(sealed) = self.context.gate().seal_step(presence) {
            _ = port.socket.send(&sealed, to, profile.off_network.signalling_mark()).await;
        }
    }
}
