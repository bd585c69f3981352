//! What the user can order to be sent, and their answer to an offer.

use std::path::PathBuf;

use mcdata_store::{ItemKey, Party, Via, Wanted};
use mcdata_wire::{AlarmId, AliasId, ConversationId, MessageId, Priority, UserId};
use schemars::JsonSchema;
use serde::Deserialize;
use ts_rs::TS;

/// A text to send. With no `conversation`, a reply joins the one that it answers, and anything else starts one.
#[derive(Debug, Clone, Default, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct TextOrder {
    #[serde(default)]
    #[ts(as = "Option<Party>", optional)]
    pub to: Party,
    /// More groups and units. It is one distribution to them all.
    #[serde(default)]
    #[ts(as = "Option<Vec<Party>>", optional)]
    pub also: Vec<Party>,
    /// The name or the ID of one whose members are to get it too.
    pub incident: Option<String>,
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
    /// Its list then awaits replies, and so does its deadline. With no `wanted`, it asks for both reports.
    #[serde(default)]
    #[ts(as = "Option<bool>", optional)]
    pub needs_reply: bool,
    /// As for a file.
    pub deadline: Option<u32>,
    #[serde(default)]
    #[ts(as = "Option<u32>", optional)]
    pub chases: u32,
}

impl TextOrder {
    pub fn new(to: Party, text: impl Into<String>) -> Self {
        Self { to, text: text.into(), ..Self::default() }
    }
}

/// A file to send. It finds its conversation as a text does.
#[derive(Debug, Clone, Default, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct FileOrder {
    #[serde(default)]
    #[ts(as = "Option<Party>", optional)]
    pub to: Party,
    /// More groups and units. It is one distribution to them all.
    #[serde(default)]
    #[ts(as = "Option<Vec<Party>>", optional)]
    pub also: Vec<Party>,
    /// The name or the ID of one whose members are to get it too.
    pub incident: Option<String>,
    #[serde(default)]
    #[ts(as = "Option<PathBuf>", optional)]
    pub path: PathBuf,
    /// A stored file, in place of the path.
    pub forward: Option<ItemKey>,
    /// The file of which it is a new version. It goes to that one's audience, and that one is then recalled.
    pub replaces: Option<ItemKey>,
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
    /// Seconds after it is sent by which everyone should have it.
    pub deadline: Option<u32>,
    /// How many times the desk sends it again by itself, a deadline apart.
    #[serde(default)]
    #[ts(as = "Option<u32>", optional)]
    pub chases: u32,
    #[serde(default)]
    #[ts(as = "Option<Priority>", optional)]
    pub priority: Priority,
    pub alias: Option<AliasId>,
}

impl FileOrder {
    pub fn new(to: Party, path: impl Into<PathBuf>) -> Self {
        Self { to, path: path.into(), ..Self::default() }
    }
}

/// An incident to open. With an alarm and no parties, it has that alarm's group and unit.
#[derive(Debug, Clone, Default, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct IncidentOrder {
    pub name: String,
    pub reference: Option<String>,
    #[serde(default)]
    #[ts(as = "Option<Vec<Party>>", optional)]
    pub parties: Vec<Party>,
    pub alarm: Option<AlarmId>,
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

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Decision {
    Accept,
    Reject,
    Defer,
}
