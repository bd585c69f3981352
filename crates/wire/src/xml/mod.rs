//! The XML bodies.
//!
//! Documents are written in schema order, and read by local name in any order, since servers differ on both
//! prefixes and order.

mod element;
mod info;
mod presence;
pub mod resource_list;
mod settings;

pub use info::{Info, RequestType};
pub use presence::{Affiliation, AffiliationStatus, ClientPresence, Presence, presence_filter};
pub use settings::poc_settings;
