//! Transfers over real sockets on loopback.
#![allow(clippy::disallowed_methods, reason = "a test may block")]
#![cfg(test)]

mod download;
mod flute;
mod mb2;
