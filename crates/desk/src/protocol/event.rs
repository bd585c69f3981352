//! What the console tells screens and scripts unasked.

use std::path::PathBuf;

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_store::{Alarm, HoldupKind, Item, ItemKey, Party, Protection, Recipient, Status, Via};
use mcdata_wire::{AliasId, ConversationId, GroupId, MessageId, Priority, UserId, xml::AdHoc};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::LinkState;
use crate::PositionFault;

/// Something that has happened. What it tells of is already on disk, unless it is an emergency.
#[derive(Debug, Clone, PartialEq, Serialize, TS, JsonSchema)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub enum Event {
    /// Signed in and affiliated, for the first time or again; or listening off-network.
    Ready,
    Link {
        state: LinkState,
        reason: Option<String>,
    },
    /// The server took it, which says nothing of the recipients.
    Sent {
        id: MessageId,
    },
    /// A recipient's status moved forward.
    Report {
        id: MessageId,
        from: UserId,
        status: Status,
    },
    /// A reply has come to a text that needs one. It is a `message` or a `file-offer` too.
    Reply {
        id: MessageId,
        from: UserId,
        text: String,
    },
    Summary {
        id: MessageId,
        recipients: Vec<Outcome>,
    },
    Message {
        id: MessageId,
        conversation: ConversationId,
        from: Option<UserId>,
        group: Option<GroupId>,
        text: String,
        priority: Priority,
        alias: Option<AliasId>,
        /// An enhanced status, whose words are then the text.
        status: Option<u16>,
        /// The recipient of a one-to-one text.
        to: Option<UserId>,
        /// Of a text that this desk sent to several.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[ts(as = "Option<Vec<Party>>", optional)]
        audience: Vec<Party>,
        reply_to: Option<MessageId>,
        time: DateTime<Utc>,
        item: ItemKey,
        /// Its sender is then not authenticated.
        off_network: bool,
        /// It was encrypted from end to end.
        protected: bool,
        /// It was fetched from the message store. `time` is then its sender's.
        recovered: bool,
        /// It came in clear, and should not have.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        #[ts(as = "Option<bool>", optional)]
        exposed: bool,
    },
    /// It is stored, but cannot be opened. If its key comes, a `message` or a `file-saved` with the same ID follows.
    Unreadable {
        id: MessageId,
        from: Option<UserId>,
        group: Option<GroupId>,
        reason: String,
        priority: Priority,
        item: ItemKey,
    },
    FileOffer {
        id: MessageId,
        conversation: ConversationId,
        from: Option<UserId>,
        group: Option<GroupId>,
        name: String,
        size: Option<u64>,
        mandatory: bool,
        time: DateTime<Utc>,
        priority: Priority,
        alias: Option<AliasId>,
        item: ItemKey,
        off_network: bool,
        /// Null until the file has been fetched, on a network that has keys.
        protected: Option<bool>,
        recovered: bool,
    },
    FileSaved {
        id: MessageId,
        path: PathBuf,
        via: Via,
        repaired: Option<u64>,
        protected: bool,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        #[ts(as = "Option<bool>", optional)]
        exposed: bool,
    },
    FileFailed {
        id: MessageId,
        reason: String,
    },
    /// The user's file will be ended, unless more time is asked for within seconds.
    ReleaseIntent {
        id: MessageId,
        reason: Option<String>,
        by: Option<UserId>,
    },
    /// The sender whom the user has warned asks for more time.
    ExtensionRequest {
        id: MessageId,
        remaining: Option<u64>,
    },
    /// The answer to a request for more time.
    Extension {
        id: MessageId,
        granted: bool,
    },
    /// A file's transmission was ended. With no `by`, it was by the network.
    Released {
        id: MessageId,
        reason: Option<String>,
        by: Option<UserId>,
    },
    /// The network holds up something that the user sent.
    Holdup {
        id: MessageId,
        kind: HoldupKind,
        retry_at: Option<DateTime<Utc>>,
    },
    /// A deadline has passed, and these recipients lack the item or have not replied to it.
    Deadline {
        id: MessageId,
        missing: Vec<UserId>,
        sends_again: bool,
    },
    /// A text session has opened, changed its priority, or ended. `by` opened or ended it.
    Session {
        party: Party,
        open: bool,
        priority: Priority,
        by: Option<UserId>,
        reason: Option<String>,
    },
    /// Raised, moved or cancelled. A repeat that changes nothing gives none.
    Alert {
        group: Option<GroupId>,
        user: Option<UserId>,
        active: bool,
        latitude: Option<f64>,
        longitude: Option<f64>,
        alias: Option<AliasId>,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[ts(optional)]
        ad_hoc: Option<AdHoc>,
        /// It could not be opened or verified, so any of this may be false.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        #[ts(as = "Option<bool>", optional)]
        unverified: bool,
        /// It came with no server, so its sender is not authenticated.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        #[ts(as = "Option<bool>", optional)]
        off_network: bool,
    },
    GroupState {
        group: GroupId,
        state: Priority,
    },
    /// Data for a program arrived. It is `handled` if the settings name one, which has been given it.
    Payload {
        id: MessageId,
        from: Option<UserId>,
        group: Option<GroupId>,
        application: String,
        size: usize,
        metadata: Option<String>,
        handled: bool,
        protected: bool,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        #[ts(as = "Option<bool>", optional)]
        exposed: bool,
    },
    /// Off-network, a user has come within reach or has gone.
    Nearby {
        user: UserId,
        name: Option<String>,
        present: bool,
    },
    /// A user has joined or left a group's list of those who are affiliated.
    Presence {
        group: GroupId,
        user: UserId,
        signed_in: bool,
        /// It was there when the desk began to watch.
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        #[ts(as = "Option<bool>", optional)]
        initial: bool,
    },
    /// A unit's answer to a request for its position. With a `fault` it has none. It is stored a few seconds later.
    Position {
        user: UserId,
        latitude: Option<f64>,
        longitude: Option<f64>,
        measured_at: Option<DateTime<Utc>>,
        fault: Option<PositionFault>,
    },
    /// With an `id`, that item carries the problem too.
    Error {
        #[serde(flatten)]
        problem: Problem,
        id: Option<MessageId>,
    },
    /// The link, an affiliation, a setting, a notice or the desk itself changed.
    SessionChanged,
    /// An item is new or has changed. Changes that come close together give one event.
    Item {
        item: Box<Item>,
    },
    Progress(Progress),
    /// Something newly needs acknowledging.
    Alarm {
        alarm: Box<Alarm>,
    },
    /// An alarm, the user's own emergency or the emergency log changed.
    EmergenciesChanged,
    /// The roster changed, by something other than a `position`.
    UnitsChanged,
    /// An incident or a saved audience changed.
    IncidentsChanged,
    /// A case of the suite has ended, or a run has.
    SuiteChanged,
    /// The listener fell behind, and older events were dropped. What they told of is still stored.
    Missed,
}

impl Event {
    /// The `message` or `file-offer` event for a stored item.
    pub fn announcing(item: &Item) -> Self {
        let Item { id, conversation, key, priority, status, off_network, recovered, .. } = *item;
        let time = item.stated_at.filter(|_| recovered).unwrap_or(item.at);
        let (from, group, alias) = (item.sender.clone(), item.party.group().cloned(), item.alias.clone());
        let protected = item.protection == Protection::Protected;
        if let Some(file) = &item.file {
            return Self::FileOffer {
                id,
                conversation,
                from,
                group,
                name: file.name.clone(),
                size: file.size,
                mandatory: file.mandatory,
                time,
                recovered,
                priority,
                alias,
                item: key,
                off_network,
                protected: (item.protection != Protection::Unknown).then_some(protected),
            };
        }
        let to =
            if item.outgoing { item.party.user() } else { Some(&item.account).filter(|_| group.is_none()) };
        Self::Message {
            id,
            conversation,
            from,
            group,
            text: item.text.clone().unwrap_or_default(),
            priority,
            alias,
            status,
            to: to.cloned(),
            audience: item.audience.iter().map(|it| it.party.clone()).collect(),
            reply_to: item.reply_to.as_ref().map(|quote| quote.id),
            time,
            recovered,
            item: key,
            off_network,
            protected,
            exposed: item.protection == Protection::Exposed,
        }
    }

    pub(crate) fn unreadable(item: &Item) -> Option<Self> {
        let reason = item.problem.as_ref().filter(|_| item.protection.is_closed())?.message.clone();
        let (from, group) = (item.sender.clone(), item.party.group().cloned());
        Some(Self::Unreadable { id: item.id, from, group, reason, priority: item.priority, item: item.key })
    }

    /// The text or file whose sending or release this tells of.
    pub fn id(&self) -> Option<MessageId> {
        match self {
            Self::Sent { id }
            | Self::Report { id, .. }
            | Self::Reply { id, .. }
            | Self::Holdup { id, .. }
            | Self::Deadline { id, .. }
            | Self::ReleaseIntent { id, .. }
            | Self::ExtensionRequest { id, .. }
            | Self::Extension { id, .. }
            | Self::Released { id, .. } => Some(*id),
            _ => None,
        }
    }

    /// Whether this only keeps a screen up to date. The others tell the same story step by step, for scripts.
    pub fn is_for_screens(&self) -> bool {
        matches!(
            self,
            Self::SessionChanged
                | Self::Item { .. }
                | Self::Progress(_)
                | Self::Alarm { .. }
                | Self::EmergenciesChanged
                | Self::UnitsChanged
                | Self::IncidentsChanged
                | Self::SuiteChanged
        )
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Outcome {
    pub user: UserId,
    pub status: Status,
    /// The words of their latest reply.
    pub reply: Option<String>,
    /// Null while that is not known.
    pub signed_in: Option<bool>,
    /// The latest version that they have, if they lack this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub older_version: Option<u32>,
}

impl Outcome {
    pub fn new(
        Recipient { user, status, reply, older_version, .. }: Recipient,
        signed_in: Option<bool>,
    ) -> Self {
        Self { user, status, reply, signed_in, older_version }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Phase {
    /// The file is being copied into the outbox.
    Preparing,
    Upload,
    Download,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Progress {
    pub id: MessageId,
    /// Absent while preparing.
    pub item: Option<ItemKey>,
    pub phase: Phase,
    pub done: u64,
    pub total: Option<u64>,
    /// Octets a second.
    pub rate: u64,
    pub seconds_left: Option<u64>,
}
