//! What a command gives back.

use std::path::PathBuf;

use mcdata_problem::{Code, Problem};
use mcdata_steering::{City, LabBroadcast, LabKeys, LabUnit, StandingFault};
use mcdata_store::{
    Audience, Conversation, Incident, IncidentAct, IncidentRecord, IncidentSummary, Item, KeptDraft,
    LogEntry, Named, PartySummary, Recipient, Release, Report, UnitState,
    history::{Compliance, Episode, Found, Happening, Overview, Spread, UnitRecord},
    trail::Verification,
};
use mcdata_trace::Decoded;
use mcdata_wire::{AlarmId, MessageId, UserId};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::{
    ArchiveStatus, Command, Decoding, Emergencies, Evidence, EvidenceCheck, FileRoute, Hold, InquiryAnswer,
    Session, SuiteRun, TracePage,
};
use crate::{
    Locating, NearUnit, Roster,
    history::{Archived, Backup, Restored},
};

/// A file on this machine.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct LocalFile {
    pub path: PathBuf,
    pub name: String,
    pub size: u64,
}

/// An incident as a command has left it.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct IncidentChange {
    pub incident: Incident,
    /// What was done, less whatever was so already. Absent if that leaves nothing.
    pub act: Option<IncidentAct>,
    pub offered: Vec<Offered>,
    /// One for each document that the newcomers could not be offered.
    pub warnings: Vec<Problem>,
}

/// A document that is in the outbox for an incident's newcomers.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Offered {
    pub item: Item,
    pub users: Vec<UserId>,
}

/// Declares each kind of reply, its value, and the commands that give it.
macro_rules! replies {
    ($($(#[$attribute:meta])* $kind:ident($value:ty): $($command:ident)*;)*) => {
        #[derive(Debug, Serialize, TS, JsonSchema)]
        #[serde(tag = "reply", content = "value", rename_all = "kebab-case")]
        #[expect(clippy::large_enum_variant, reason = "there is one for each command, and it is short-lived")]
        pub enum Reply {
            Done,
            $($(#[$attribute])* $kind($value),)*
        }

        pub(super) const REPLIES: &[(&str, &[&str])] = &[$((stringify!($kind), &[$(stringify!($command)),*])),*];

        impl Command {
            /// What tells its reply from any other, unless that is `done`.
            pub(crate) fn reply(&self) -> Option<fn(&Reply) -> bool> {
                $($(if let Self::$command { .. } = self { return Some(|it| matches!(it, Reply::$kind(_))); })*)*
                None
            }
        }

        $(impl From<$value> for Reply {
            fn from(value: $value) -> Self { Self::$kind(value) }
        }

        impl TryFrom<Reply> for $value {
            type Error = Problem;

            fn try_from(reply: Reply) -> Result<Self, Problem> {
                let other = || Problem::new(Code::Internal, "The command gives another kind of reply.");
                if let Reply::$kind(value) = reply { Ok(value) } else { Err(other()) }
            }
        })*
    };
}

replies! {
    Session(Box<Session>): Session StartLab Connect ImportProfile Join Check SignIn DismissCheck SaveHabit SetSipPassword UseProfile
        SignOut LogOff SaveSettings ChangeSettings SetOffNetwork Restore Review;
    Parties(Vec<PartySummary>): Parties;
    Conversations(Vec<Conversation>): Conversations;
    Items(Vec<Item>): Items Inbox IncidentItems Outbox History DeferredList Overdue LatelyReleased;
    Item(Item): Item SendText SendFile;
    Audiences(Vec<Audience>): Audiences;
    Incidents(Vec<IncidentSummary>): Incidents;
    Incident(IncidentRecord): Incident PlayIncident;
    IncidentChange(IncidentChange): OpenIncident ChangeIncident;
    Drafts(Vec<KeptDraft>): Drafts;
    FileRoute(FileRoute): FileRoute;
    Recipients(Vec<Recipient>): Recipients;
    Reports(Vec<Report>): Reports;
    Releases(Vec<Release>): ReleaseLog;
    Text(String): Draft Backup ReadMap IdentifyDocument;
    File(LocalFile): InspectFile Export IncidentReport ExportTrace Diagnostics ExportSuite;
    /// A data URL, if the item's file is a picture.
    Thumbnail(Option<String>): Thumbnail;
    Emergencies(Emergencies): Emergencies;
    Log(Vec<LogEntry>): EmergencyLog;
    Units(Vec<UnitState>): Units;
    Roster(Roster): Roster;
    Locating(Locating): Locate;
    Nearest(Vec<NearUnit>): Nearest;
    City(City): City;
    LabUnits(Vec<LabUnit>): LabUnits;
    Found(Vec<Found>): Find;
    Spread(Spread): Spread;
    UnitRecord(UnitRecord): UnitRecord;
    Overview(Overview): Overview;
    Episodes(Vec<Episode>): Episodes;
    Inquiry(InquiryAnswer): Inquiry;
    Story(Vec<Happening>): Story;
    Compliance(Compliance): Compliance;
    Evidence(Evidence): Evidence;
    EvidenceCheck(EvidenceCheck): VerifyEvidence;
    Holds(Vec<Hold>): Holds RemoveHold;
    Warnings(Vec<Problem>): AddHold;
    Names(Vec<Named>): Names;
    Verification(Verification): Verify;
    ArchiveStatus(Option<ArchiveStatus>): ArchiveStatus;
    Count(usize): FillIn;
    Faults(Vec<StandingFault>): Faults;
    Broadcast(LabBroadcast): Broadcast;
    Keys(LabKeys): Keys;
    Trace(TracePage): Trace;
    Decoded(Decoded): TraceMessage;
    Decoding(Decoding): Decode;
    Suite(SuiteRun): Suite RunSuite;
    // Only a desk's own caller is told these. A console says `done`.
    #[serde(skip)] SentAgainTo(Vec<UserId>):;
    #[serde(skip)] Raised(AlarmId):;
    #[serde(skip)] PayloadSent(MessageId):;
    #[serde(skip)] Withdrawn(bool):;
    // Only a reviewer's own caller is told these.
    #[serde(skip)] Exported((LocalFile, u64)):;
    #[serde(skip)] WholeInquiry((InquiryAnswer, Vec<(UserId, Vec<Happening>)>)):;
    #[serde(skip)] BackedUp(Backup):;
    #[serde(skip)] Restored(Restored):;
    #[serde(skip)] Archived(Archived):;
}

impl From<()> for Reply {
    fn from((): ()) -> Self {
        Self::Done
    }
}
