//! The desk's SQLite database, and the only place that holds SQL.
//!
//! A [`Store`] lends out a [`Reader`] for queries and a [`Writer`] for changes. A change is on disk, synced,
//! by the time that its future resolves. An [`Item`] is a text or file; a [`Recipient`] is how far one user
//! has got with it.
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "a test may block"))]

mod accounts;
mod audiences;
mod backup;
mod column;
mod database;
mod disk;
mod emergency;
mod error;
pub mod history;
mod incidents;
mod item;
mod migrations;
mod names;
mod presence;
#[cfg(test)]
mod query_plans;
mod records;
mod retention;
pub mod shared;
#[cfg(test)]
mod tests;
pub mod trail;
mod writer;

pub use audiences::Audience;
pub use database::{Purpose, Reader, Store};
pub use disk::{FILE_NAME, INDEX_NAME, LOG_NAME, sync};
pub use emergency::alarms::{Alarm, AlarmKind, AlarmState};
pub use emergency::emergency_log::{Act, LogEntry, Verdict};
pub use emergency::units::{Heard, UnitState};
pub use error::{Error, Result};
pub use incidents::{Incident, IncidentAct, IncidentMember, IncidentRecord, IncidentStep, IncidentSummary};
pub use item::addressees::{Addressee, NewAddressee};
pub use item::deadlines::Deadline;
pub use item::drafts::KeptDraft;
pub use item::files::{FileSource, KeptFile, NewFile, Upload};
pub use item::item_state::{ItemAction, ItemState};
pub use item::items::{Content, NewItem, Page, Particulars};
pub use item::outbox::OutboxRequest;
pub use item::owed::{OwedKind, OwedReport};
pub use item::protection::{Contents, Protection};
pub use item::releases::{Release, ReleaseStage};
pub use item::status::{Status, Wanted};
pub use names::Named;
pub use presence::{Absence, PresenceChange};
pub use records::{
    Conversation, FileInfo, Holdup, HoldupKind, Item, ItemKey, Party, PartySummary, Quote, Recipient, Report,
    Tally, Via,
};
pub use writer::Writer;
