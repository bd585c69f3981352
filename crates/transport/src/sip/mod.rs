//! SIP over TCP. rsipstack runs the transactions; the socket, the framing and the keep-alives are ours.

mod connection;
mod dialog;
mod framing;
mod incoming;
mod leg;
mod liveness;
mod message;
mod session_timer;
mod stack;

pub use connection::{Connection, LinkError, Requests};
pub(crate) use dialog::Own;
pub use dialog::{Dialog, End};
pub use incoming::Incoming;
pub use leg::Leg;
pub use message::{Method, Request, Response};
pub use session_timer::{Refresher, SessionTimer};
