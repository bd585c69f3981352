//! MSRP sessions (RFC 4975), each on a TCP connection of its own.
//!
//! An [`Opening`] is one end before it is connected. It becomes a [`Sender`] and a [`Receiver`], and the
//! connection closes when both are dropped.

mod file;
mod link;
mod listener;
mod opening;
mod receiver;
mod recorder;
mod sender;

pub use file::Arrived;
pub use listener::Listener;
pub use opening::Opening;
pub use receiver::{Receiver, Reply};
pub use sender::Sender;

/// The largest message that is held in memory.
pub const MAX_MESSAGE: u64 = 1 << 20;
