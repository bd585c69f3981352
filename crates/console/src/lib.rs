//! The dispatcher's desk: commands in, events out.
//!
//! A [`Desk`] joins one signed-in client to one data folder. A [`Console`] is the program around it: first
//! start, settings, and the [`Command`]s and [`Event`]s that the window and the local API speak. An
//! [`Archive`] reads a data folder without signing in.

mod archive;
mod console;
mod desk;
mod events;
mod files;
mod folder;
mod plain_text;
mod problems;
mod protocol;

pub use archive::{Archive, HistoryRow};
pub use console::Console;
pub use desk::Desk;
pub use events::{Events, Subscription};
pub use folder::default_data_dir;
pub use mcdata_client::Profile;
pub use mcdata_store::{Item, ItemKey, ItemState, Party, Problem, Recipient, Status, Wanted};
pub use mcdata_wire::{ConversationId, GroupId, MessageId, UserId};
pub use plain_text::{plain_line, plain_text};
pub use problems::read_profile;
pub use protocol::*;
