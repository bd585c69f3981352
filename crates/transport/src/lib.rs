//! Gets octets across the network. It knows no MCData rules.
//!
//! [`sip::Connection`] carries SIP transactions and dialogs both ways. A [`call::Call`] is a dialog with
//! its MSRP session. [`http::ContentClient`] streams files to and from a content server. All three stand on [`net`].
//! By UDP, [`broadcast`] sends a file to many at once, and [`direct`] needs no server.

pub mod broadcast;
pub mod call;
pub mod direct;
pub mod http;
pub mod msrp;
pub mod net;
pub mod sip;
pub mod transfer;

const USER_AGENT: &str = concat!("MCData-Console/", env!("CARGO_PKG_VERSION"));
