//! The MCData wire format of TS 24.282: octets to types and back. No socket, clock, file or runtime.
//!
//! [`binary::Message`] is a clause 15 message, [`xml::Info`] is the mcdata-info document that goes with it,
//! and [`Body`] is all that one SIP request carries. A clause number with no document named is TS 24.282's.
#![allow(clippy::disallowed_methods, reason = "it has the codecs, and no runtime")]

pub mod binary;
mod body;
mod error;
pub mod header;
mod id;
pub mod mbms;
pub mod media_type;
mod metadata;
pub mod msrp;
pub mod multipart;
mod position;
mod priority;
pub mod protection;
pub mod ranges;
mod reason;
pub mod sdp;
mod service;
mod warning;
pub mod xml;

pub use body::Body;
pub use error::DecodeError;
pub use id::{
    AlarmId, AliasId, ClientId, ConversationId, GroupId, IncidentId, InvalidId, MessageId, SipUri, UserId,
};
pub use metadata::{FileHash, Metadata};
pub use position::Position;
pub use priority::Priority;
pub use reason::Reason;
pub use service::Service;
pub use warning::Warning;
