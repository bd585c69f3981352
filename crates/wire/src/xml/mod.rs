//! The XML bodies.
//!
//! Documents are written in schema order, and read by local name in any order, since servers differ on both
//! prefixes and order.

pub mod configuration;
mod element;
pub mod encryption;
mod file_table;
pub mod group_keys;
mod indicators;
mod info;
pub mod kms;
mod location;
mod presence;
pub mod resource_list;
mod settings;
mod usage;
pub(crate) mod user_service;
pub mod xcap_diff;

pub(crate) use element::in_charset;
pub use file_table::{FileTable, TableEntry};
pub use indicators::{AdHoc, Indicators};
pub use info::{Encrypted, Info, RequestType, UserService};
pub use location::Location;
pub use presence::{ClientPresence, Entry, EntryStatus, Presence, Topic, presence_filter};
pub use settings::poc_settings;
pub use usage::{Announcement, Listening, Suspension, Usage};
