//! The desk's SQLite database, and the only place that holds SQL.
//!
//! A [`Store`] lends out a [`Reader`] for queries and a [`Writer`] for changes. A change is on disk, synced,
//! by the time that its future resolves. An [`Item`] is a text or file; a [`Recipient`] is how far one user
//! has got with it.
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "a test may block"))]

mod accounts;
mod alarms;
mod backup;
mod column;
mod conversations;
mod database;
mod deadlines;
mod emergency_log;
mod error;
mod files;
pub mod history;
mod item_rows;
mod item_state;
mod items;
mod migrations;
mod names;
mod offers;
mod outbox;
mod owed;
#[cfg(test)]
mod query_plans;
mod recipients;
mod records;
mod releases;
mod retention;
pub mod shared;
mod status;
#[cfg(test)]
mod tests;
pub mod trail;
mod units;
mod writer;

pub use alarms::{Alarm, AlarmKind, AlarmState};
pub use database::{FILE_NAME, Purpose, Reader, Store};
pub use deadlines::Deadline;
pub use emergency_log::{Act, LogEntry, Verdict};
pub use error::{Error, Result};
pub use files::{FileSource, NewFile};
pub use item_state::{ItemAction, ItemState};
pub use items::{Content, NewItem, Page};
pub use names::Named;
pub use outbox::OutboxRequest;
pub use owed::{OwedKind, OwedReport};
pub use records::{
    Conversation, FileInfo, Holdup, HoldupKind, Item, ItemKey, Party, PartySummary, Quote, Recipient, Report,
    Tally, Via,
};
pub use releases::{Release, ReleaseStage};
pub use status::{Status, Wanted};
pub use units::{Heard, UnitState};
pub use writer::Writer;
