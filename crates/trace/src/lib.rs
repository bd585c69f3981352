//! What went over the wire: kept, explained and exported. It opens no socket.
//!
//! A [`Trace`] keeps the latest [`Packet`]s, each a whole SIP, MSRP or HTTP message. An [`Explanation`] names every
//! part of one. [`decode`] finds messages in whatever a tester hands over.
#![allow(clippy::disallowed_methods, reason = "it explains what was on the wire, and has no runtime")]

mod capture;
mod decode;
mod explain;
pub mod export;
mod filter;
mod mask;
mod packet;
mod paste;
mod ring;

pub use decode::{Decoded, Findings, Undecodable, decode};
pub use explain::{Explanation, Field, Flaw};
pub use filter::{Subject, TraceFilter};
pub use packet::{Arrow, Carrier, Packet, Protocol};
pub use ring::{Tap, Trace};
