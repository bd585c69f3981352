use std::path::PathBuf;

use mcdata_store::{Conversation, Item, ItemKey, Party, PartySummary, Recipient, Report, Wanted};
use mcdata_wire::{ConversationId, MessageId, UserId};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{ProfileForm, Session, Settings};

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
}

impl TextOrder {
    pub fn new(to: Party, text: impl Into<String>) -> Self {
        Self { to, text: text.into(), conversation: None, reply_to: None, wanted: None }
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
        }
    }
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
    Text(String),
    File(LocalFile),
    /// A data URL, if the item's file is a picture.
    Thumbnail(Option<String>),
}
