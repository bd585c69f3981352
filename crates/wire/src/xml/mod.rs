//! The XML bodies.
//!
//! Documents are written in schema order, and read by local name in any order, since servers differ on both
//! prefixes and order.

mod affiliation_command;
pub mod configuration;
mod element;
pub mod encryption;
mod file_table;
pub mod group_keys;
mod indicators;
mod info;
pub mod kms;
mod listing;
mod location;
mod presence;
pub mod resource_list;
mod settings;
mod usage;
pub(crate) mod user_service;
pub mod xcap_diff;

pub use affiliation_command::AffiliationCommand;
pub(crate) use element::in_charset;
pub use file_table::{FileTable, TableEntry};
pub use indicators::{AdHoc, Indicators};
pub use info::{Encrypted, Info, RequestType, UserService};
pub use listing::{ListedUser, Listing};
pub use location::{Fix, Location, PositionReport, Reporting};
pub use presence::{ClientPresence, Entry, EntryStatus, Presence, Topic, entity_filter, presence_filter};
pub use settings::poc_settings;
pub use usage::{Announcement, Listening, Suspension, Usage};
