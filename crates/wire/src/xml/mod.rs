//! The XML bodies.
//!
//! Documents are written in schema order, and read by local name in any order, since servers differ on both
//! prefixes and order.

pub mod configuration;
mod element;
mod info;
mod location;
mod presence;
pub mod resource_list;
mod settings;
pub mod xcap_diff;

pub use info::{Encrypted, Indicators, Info, RequestType};
pub use location::Location;
pub use presence::{ClientPresence, Entry, EntryStatus, Presence, Topic, presence_filter};
pub use settings::poc_settings;
