//! Gets octets across the network. It knows no MCData rules.
//!
//! [`sip::Connection`] carries SIP transactions and dialogs both ways over TCP. A [`call::Call`] is a dialog with
//! its MSRP session. [`http::ContentClient`] streams files to and from a content server.

pub mod call;
pub mod http;
pub mod msrp;
pub mod sip;
pub mod transfer;
