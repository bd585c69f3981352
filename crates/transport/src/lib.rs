//! Gets octets across the network. It knows no MCData rules.
//!
//! [`sip::Connection`] carries SIP transactions and dialogs both ways. A [`call::Call`] is a dialog with
//! its MSRP session. [`http::ContentClient`] streams files to and from a content server. All three stand on [`net`].

pub mod call;
pub mod http;
pub mod msrp;
pub mod net;
pub mod sip;
pub mod transfer;
