//! UDP from one user straight to another, with no server (TS 24.282 9.3.1).

mod pull;

use std::{
    io,
    net::{IpAddr, SocketAddr},
};

use mcdata_gate::SealedDatagram;
use parking_lot::Mutex;
use socket2::SockRef;
use tokio::{io::Interest, net::UdpSocket};

use crate::net::udp;

pub use pull::{pull, serve};

const TIME_TO_LIVE: u32 = 255;

/// A differentiated services code point (RFC 2474).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Dscp(pub u8);

/// One port for signalling and for files, so that a firewall needs to open no other.
pub struct Socket {
    udp: UdpSocket,
    address: SocketAddr,
    /// The socket's present mark, which is locked while a datagram is sent with it.
    mark: Mutex<Dscp>,
}

impl Socket {
    /// `is_shared` lets the sockets of multicast groups have the same port.
    pub fn bind(address: SocketAddr, is_shared: bool) -> io::Result<Self> {
        let socket = udp::bind(address, is_shared)?;
        udp::allow_large_datagrams(SockRef::from(&socket));
        match address.ip() {
            IpAddr::V4(interface) => {
                socket.set_ttl_v4(TIME_TO_LIVE)?;
                socket.set_multicast_ttl_v4(TIME_TO_LIVE)?;
                socket.set_multicast_if_v4(&interface)?;
            }
            IpAddr::V6(_) => socket.set_unicast_hops_v6(TIME_TO_LIVE)?,
        }
        let udp = UdpSocket::from_std(socket.into())?;
        Ok(Self { address: udp.local_addr()?, udp, mark: Mutex::new(Dscp(0)) })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    pub fn udp(&self) -> &UdpSocket {
        &self.udp
    }

    pub async fn send(&self, datagram: &SealedDatagram, to: SocketAddr, dscp: Dscp) -> io::Result<()> {
        self.send_octets(datagram.octets(), to, dscp).await
    }

    async fn send_octets(&self, datagram: &[u8], to: SocketAddr, dscp: Dscp) -> io::Result<()> {
        let sending = self.udp.async_io(Interest::WRITABLE, || {
            let (socket, mut mark) = (SockRef::from(&self.udp), self.mark.lock());
            if std::mem::replace(&mut *mark, dscp) != dscp {
                // A datagram without its mark is better than none.
                _ = set_mark(&socket, to, u32::from(dscp.0) << 2);
            }
            socket.send_to(datagram, &to.into())
        });
        sending.await.map(drop)
    }
}

fn set_mark(socket: &SockRef<'_>, to: SocketAddr, class: u32) -> io::Result<()> {
    match to {
        #[cfg(any(target_os = "linux", target_os = "macos"))]
        SocketAddr::V6(_) => socket.set_tclass_v6(class),
        _ => socket.set_tos_v4(class),
    }
}
