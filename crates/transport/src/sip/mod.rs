//! SIP over TCP. rsipstack runs the transactions; the socket, the framing and the keep-alives are ours.

mod connection;
mod framing;
mod leg;
mod liveness;
mod message;
mod stack;

pub use connection::{Connection, Incoming, LinkError, Requests};
pub use leg::Leg;
pub use message::{Method, Request, Response};
