//! The dispatcher's desk: commands in, events out.
//!
//! A [`Desk`] joins one signed-in client to one data folder. A [`Console`] is the program around it: first
//! start, settings, and the [`Command`]s and [`Event`]s that the window and the local API speak. A
//! [`Reviewer`] takes those that ask of a [`History`], which needs no sign-in.
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "a test may block"))]

/// Lets a closure make the calls that `clippy.toml` forbids on the runtime. It must be one for a blocking thread.
macro_rules! may_block {
    ($work:expr) => {{
        #[allow(clippy::disallowed_methods, reason = "it runs off the runtime")]
        $work
    }};
}

mod board;
mod console;
mod desk;
mod diagnostics;
mod events;
mod files;
mod folder;
pub mod history;
mod logging;
mod machine;
mod plain_text;
mod problems;
mod profile_loader;
mod protocol;
mod roster;
mod rules;
#[cfg(test)]
#[path = "../../../tests/stories/rig/seeds.rs"]
mod seeds;
mod when;

pub use console::{Console, DataRoot, Networks, Notices, Reviewer, Suite, export_trace, undecodable};
pub use desk::{Desk, check_forwardable, role_name, storage::names_in};
pub use diagnostics::Diagnostics;
pub use events::{Events, Subscription};
pub use files::lane::busy;
pub use folder::{check_writable, default_data_dir};
pub use history::{History, HistoryRow, as_spreadsheet_text, restore};
pub use logging::{flush_stderr, start_logging, write_to_stderr};
pub use machine::raise_descriptor_limit;
pub use mcdata_client::{
    Affiliation, Draft, Nearby, Profile, Secrets, config_text::read_file, rights::Right,
};
pub use mcdata_problem::{Code, Problem};
pub use mcdata_store::{
    Absence, Act, Alarm, AlarmKind, AlarmState, Audience, Holdup, HoldupKind, Incident, IncidentAct,
    IncidentRecord, IncidentSummary, Item, ItemAction, ItemKey, ItemState, KeptDraft, LogEntry, Named, Party,
    Protection, Recipient, Release, ReleaseStage, Status, Verdict, Via, Wanted,
    shared::{Address, SharedArchive},
    trail,
};
pub use mcdata_wire::{
    AlarmId, AliasId, ConversationId, GroupId, MessageId, Position, Priority, UserId, xml::AdHoc,
};
pub use plain_text::{plain_line, plain_text};
pub use problems::{not_your_group, read_profile};
pub use profile_loader::{Browser, ProfileLoader};
pub use protocol::*;
