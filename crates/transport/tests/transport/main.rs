//! Transfers over real sockets on loopback.

#![cfg(test)]

mod download;
mod flute;
