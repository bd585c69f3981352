//! What a command gives back.

use std::path::PathBuf;

use mcdata_steering::{LabBroadcast, LabUnit, StandingFault};
use mcdata_store::{
    Conversation, Item, LogEntry, Named, PartySummary, Recipient, Release, Report, UnitState,
    history::{Episode, Found, Overview, Spread, UnitRecord},
    trail::Verification,
};
use mcdata_trace::Decoded;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{ArchiveStatus, Decoding, Emergencies, Session, SuiteRun, TracePage};

/// A file on this machine.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct LocalFile {
    pub path: PathBuf,
    pub name: String,
    pub size: u64,
}

#[derive(Debug, Serialize, TS, JsonSchema)]
#[serde(tag = "reply", content = "value", rename_all = "kebab-case")]
pub enum Reply {
    Done,
    Session(Box<Session>),
    Parties(Vec<PartySummary>),
    Conversations(Vec<Conversation>),
    Items(Vec<Item>),
    Item(Box<Item>),
    Recipients(Vec<Recipient>),
    Reports(Vec<Report>),
    Releases(Vec<Release>),
    Text(String),
    File(LocalFile),
    /// A data URL, if the item's file is a picture.
    Thumbnail(Option<String>),
    Emergencies(Emergencies),
    Log(Vec<LogEntry>),
    Units(Vec<UnitState>),
    LabUnits(Vec<LabUnit>),
    Found(Vec<Found>),
    Spread(Spread),
    UnitRecord(UnitRecord),
    Overview(Overview),
    Episodes(Vec<Episode>),
    Names(Vec<Named>),
    Verification(Verification),
    ArchiveStatus(Option<ArchiveStatus>),
    Count(usize),
    Faults(Vec<StandingFault>),
    Broadcast(LabBroadcast),
    Trace(TracePage),
    Decoded(Box<Decoded>),
    Decoding(Decoding),
    Suite(SuiteRun),
}
