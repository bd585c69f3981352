use std::path::PathBuf;

use mcdata_client::steering::{Action, LabUnit};
use mcdata_store::{
    Conversation, Item, ItemKey, LogEntry, Party, PartySummary, Recipient, Release, Report, UnitState,
    Verdict, Via, Wanted,
};
use mcdata_wire::{AlarmId, AliasId, ConversationId, GroupId, MessageId, Priority, UserId};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Emergencies, ProfileForm, Session, Settings};

/// Something to do or to look up. `docs/api.md` gives the reply to each.
#[derive(Deserialize, TS)]
#[serde(tag = "command", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Command {
    Session,
    StartLab,
    Connect {
        profile: ProfileForm,
    },
    ImportProfile {
        octets: Vec<u8>,
    },
    SignOut,
    SaveSettings {
        settings: Settings,
    },
    Reconnect,
    Parties,
    Conversations {
        party: Party,
    },
    Items {
        party: Party,
        #[ts(optional = nullable)]
        conversation: Option<ConversationId>,
        #[ts(optional = nullable)]
        before: Option<ItemKey>,
        #[ts(optional = nullable)]
        limit: Option<u32>,
    },
    Item {
        item: ItemKey,
    },
    Outbox,
    History {
        #[ts(optional = nullable)]
        before: Option<ItemKey>,
        #[ts(optional = nullable)]
        limit: Option<u32>,
    },
    Recipients {
        item: ItemKey,
    },
    Reports {
        item: ItemKey,
        user: UserId,
    },
    SendText(TextOrder),
    SendFile(FileOrder),
    AnswerOffer {
        item: ItemKey,
        decision: Decision,
    },
    MarkRead {
        items: Vec<ItemKey>,
    },
    Retry {
        item: ItemKey,
    },
    Cancel {
        item: ItemKey,
    },
    /// Recalls the user's own file, or ends another's.
    Release {
        item: ItemKey,
        #[serde(default)]
        #[ts(as = "Option<bool>", optional)]
        warn: bool,
        #[ts(optional = nullable)]
        reason: Option<String>,
    },
    Extend {
        item: ItemKey,
    },
    DecideExtension {
        item: ItemKey,
        grant: bool,
    },
    ReleaseLog {
        item: ItemKey,
    },
    DeferredList,
    StartSession {
        party: Party,
        #[serde(default)]
        #[ts(as = "Option<Priority>", optional)]
        priority: Priority,
        #[ts(optional = nullable)]
        alias: Option<AliasId>,
    },
    EndSession {
        party: Party,
    },
    SetSessionPriority {
        party: Party,
        priority: Priority,
    },
    SetTransferPriority {
        item: ItemKey,
        priority: Priority,
    },
    Draft {
        party: Party,
        #[ts(optional = nullable)]
        conversation: Option<ConversationId>,
    },
    SaveDraft {
        party: Party,
        #[ts(optional = nullable)]
        conversation: Option<ConversationId>,
        text: String,
    },
    InspectFile {
        path: PathBuf,
    },
    Thumbnail {
        item: ItemKey,
    },
    Emergencies,
    EmergencyLog {
        #[ts(optional = nullable)]
        before: Option<i64>,
        #[ts(optional = nullable)]
        limit: Option<u32>,
    },
    RaiseAlert {
        group: GroupId,
        #[ts(optional = nullable)]
        alias: Option<AliasId>,
    },
    Acknowledge {
        alarm: AlarmId,
    },
    AcknowledgeLink,
    CancelAlarm {
        alarm: AlarmId,
    },
    CloseAlarm {
        alarm: AlarmId,
        verdict: Verdict,
        note: String,
    },
    EndOwnEmergency,
    SetAlias {
        alias: AliasId,
        active: bool,
    },
    Units,
    ReadMap {
        offset: u64,
        length: u32,
    },
    LabUnits,
    Steer {
        user: UserId,
        action: Action,
    },
}

/// A text to send. With no `conversation`, a reply joins the one that it answers, and anything else starts one.
#[derive(Debug, Clone, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct TextOrder {
    pub to: Party,
    pub text: String,
    pub conversation: Option<ConversationId>,
    pub reply_to: Option<MessageId>,
    pub wanted: Option<Wanted>,
    /// While the user's own emergency lasts, it is an emergency whatever this says.
    #[serde(default)]
    #[ts(as = "Option<Priority>", optional)]
    pub priority: Priority,
    pub alias: Option<AliasId>,
    /// Sends this enhanced status to a group, in place of the text.
    pub status: Option<u16>,
}

impl TextOrder {
    pub fn new(to: Party, text: impl Into<String>) -> Self {
        Self {
            to,
            text: text.into(),
            conversation: None,
            reply_to: None,
            wanted: None,
            priority: Priority::Normal,
            alias: None,
            status: None,
        }
    }
}

/// A file to send. It finds its conversation as a text does.
#[derive(Debug, Clone, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct FileOrder {
    pub to: Party,
    pub path: PathBuf,
    pub conversation: Option<ConversationId>,
    pub reply_to: Option<MessageId>,
    /// Chosen members of the group; empty for all.
    #[serde(default)]
    #[ts(as = "Option<Vec<UserId>>", optional)]
    pub only: Vec<UserId>,
    #[serde(default)]
    #[ts(as = "Option<bool>", optional)]
    pub mandatory: bool,
    #[serde(default)]
    #[ts(as = "Option<bool>", optional)]
    pub no_report: bool,
    /// Seconds for which the file stays available. Without it, the network decides.
    pub available_for: Option<u32>,
    /// Without it, the desk chooses.
    pub via: Option<Via>,
    /// Higher is served sooner when the network is short of capacity.
    pub requested_priority: Option<u8>,
    #[serde(default)]
    #[ts(as = "Option<Priority>", optional)]
    pub priority: Priority,
    pub alias: Option<AliasId>,
}

impl FileOrder {
    pub fn new(to: Party, path: impl Into<PathBuf>) -> Self {
        Self {
            to,
            path: path.into(),
            conversation: None,
            reply_to: None,
            only: Vec::new(),
            mandatory: false,
            no_report: false,
            available_for: None,
            via: None,
            requested_priority: None,
            priority: Priority::Normal,
            alias: None,
        }
    }
}

/// Data for a program at the other end. It is sent at once or not at all, and is not stored.
#[derive(Debug, Clone)]
pub struct PayloadOrder {
    pub to: Party,
    /// A number up to 255, or a name.
    pub application: String,
    pub data: Vec<u8>,
    /// The application metadata container.
    pub metadata: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Decision {
    Accept,
    Reject,
    Defer,
}

/// A file on this machine that can be sent.
#[derive(Debug, Clone, Serialize, TS)]
pub struct LocalFile {
    pub path: PathBuf,
    pub name: String,
    pub size: u64,
}

#[derive(Debug, Serialize, TS)]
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
}
