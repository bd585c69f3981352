//! Gets octets across the network. It knows no MCData rules.
//!
//! [`sip::Connection`] carries SIP transactions both ways over TCP. [`http::ContentClient`] streams files to
//! and from a content server.

pub mod http;
pub mod sip;
