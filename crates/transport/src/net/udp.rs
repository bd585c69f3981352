//! UDP multicast over IPv4, and the loss that testers ask for.

use std::{
    io,
    net::{Ipv4Addr, SocketAddr, SocketAddrV4},
};

use mcdata_wire::mbms::control::SimulatedLoss;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use sha1::Digest;
use sha2::Sha256;
use socket2::{Domain, SockRef, Socket, Type};
use tokio::net::UdpSocket;

/// Holds what comes while the disk is busy. The system may grant less.
const SOCKET_BUFFER: usize = 4 << 20;
pub const MAX_DATAGRAM: usize = 1 << 16;

/// macOS sends no datagram that is larger than the socket's buffer, which starts at 9 KiB.
pub(crate) fn allow_large_datagrams(socket: SockRef<'_>) {
    _ = socket.set_send_buffer_size(4 * MAX_DATAGRAM);
}

/// `is_shared` lets other sockets have the same port.
pub(crate) fn bind(address: SocketAddr, is_shared: bool) -> io::Result<Socket> {
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    socket.set_nonblocking(true)?;
    socket.set_reuse_address(is_shared)?;
    _ = socket.set_recv_buffer_size(SOCKET_BUFFER);
    // Or a socket on every address would get the groups that any other has joined.
    #[cfg(target_os = "linux")]
    if address.is_ipv4() {
        socket.set_multicast_all_v4(false)?;
    }
    socket.bind(&address.into())?;
    Ok(socket)
}

/// A socket that receives one multicast group, on the interface that has this address.
pub fn join(group: SocketAddrV4, interface: Ipv4Addr) -> io::Result<UdpSocket> {
    let socket = bind_to_group(group)?;
    stay_joined(&socket, *group.ip(), interface).map(|()| socket)
}

/// It receives nothing until it has joined.
pub fn bind_to_group(group: SocketAddrV4) -> io::Result<UdpSocket> {
    // Windows cannot bind to a group's address.
    let local = if cfg!(windows) { SocketAddrV4::new(Ipv4Addr::UNSPECIFIED, group.port()) } else { group };
    UdpSocket::from_std(bind(local.into(), true)?.into())
}

/// A membership is of one interface, so this is worth repeating: a cable may have been plugged in since.
pub fn stay_joined(socket: &UdpSocket, group: Ipv4Addr, interface: Ipv4Addr) -> io::Result<()> {
    let joined_already =
        if cfg!(windows) { io::ErrorKind::AddrNotAvailable } else { io::ErrorKind::AddrInUse };
    match socket.join_multicast_v4(group, interface) {
        Err(error) if error.kind() == joined_already => Ok(()),
        outcome => outcome,
    }
}

/// Decides which packets one receiver misses. The same seed and receiver always miss the same ones.
#[derive(Debug)]
pub struct Loss {
    share: f32,
    dice: Box<StdRng>,
}

impl Loss {
    pub fn new(SimulatedLoss { share, seed }: SimulatedLoss, receiver: &str) -> Self {
        let seed = Sha256::new().chain_update(seed.to_be_bytes()).chain_update(receiver).finalize();
        Self { share, dice: Box::new(StdRng::from_seed(seed.into())) }
    }

    pub fn strikes(&mut self) -> bool {
        self.share > 0.0 && self.dice.random::<f32>() < self.share
    }
}
