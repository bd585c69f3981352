//! SIP over TCP, TLS and UDP. rsipstack runs the transactions; the sockets, the framing and the keep-alives are ours.

mod carrier;
mod coding;
mod connection;
mod dial;
mod dialog;
mod digest;
mod framing;
mod incoming;
mod leg;
mod listener;
mod liveness;
mod message;
mod router;
mod session_timer;
mod stack;
mod via;

pub use connection::{Connection, LinkError, Requests};
pub use dial::DialTransport;
pub(crate) use dialog::Own;
pub use dialog::{Dialog, End};
pub use framing::split_stream;
pub use incoming::Incoming;
pub use leg::Leg;
pub use listener::Listener;
pub use message::{Method, Request, Response};
pub use session_timer::{Refresher, SessionTimer};
pub use via::Transport;
