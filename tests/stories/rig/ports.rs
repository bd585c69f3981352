//! Ports for servers that cannot choose their own.

use std::{
    net::{TcpListener, UdpSocket},
    sync::atomic::{AtomicU32, Ordering},
};

/// A free port, with a free one after it. They are below those that the system hands out, so they stay free while a
/// server is down.
pub(crate) fn spare_port() -> u16 {
    static TRIED: AtomicU32 = AtomicU32::new(0);
    let is_free =
        |port| TcpListener::bind(("127.0.0.1", port)).and(UdpSocket::bind(("127.0.0.1", port))).is_ok();
    let next =
        || 10_000 + ((std::process::id() * 16 + TRIED.fetch_add(2, Ordering::Relaxed)) % 14_000) as u16;
    std::iter::repeat_with(next).take(1000).find(|&port| is_free(port) && is_free(port + 1)).unwrap()
}
