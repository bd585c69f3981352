use std::path::PathBuf;

use chrono::{DateTime, Utc};
use mcdata_store::{Item, ItemKey, Problem, Status};
use mcdata_wire::{ConversationId, GroupId, MessageId, UserId};
use serde::Serialize;
use ts_rs::TS;

use super::LinkState;

/// Something that has happened. What it tells of is already on disk.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub enum Event {
    /// Signed in and affiliated, for the first time or again.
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
        alias: Option<UserId>,
        /// The recipient of a one-to-one text.
        to: Option<UserId>,
        reply_to: Option<MessageId>,
        time: DateTime<Utc>,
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
        priority: Priority,
        item: ItemKey,
    },
    FileSaved {
        id: MessageId,
        path: PathBuf,
        via: Via,
        repaired: Option<u64>,
    },
    FileFailed {
        id: MessageId,
        reason: String,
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
    /// The listener fell behind, and events were dropped. What they told of is still stored.
    Missed,
}

impl Event {
    /// The `message` or `file-offer` event for a stored item.
    pub fn announcing(item: &Item) -> Self {
        let Item { id, conversation, key, .. } = *item;
        let (from, group, priority) = (item.sender.clone(), item.party.group().cloned(), Priority::Normal);
        if let Some(file) = &item.file {
            let (name, size, mandatory) = (file.name.clone(), file.size, file.mandatory);
            return Self::FileOffer {
                id,
                conversation,
                from,
                group,
                name,
                size,
                mandatory,
                priority,
                item: key,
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
            alias: None,
            to: to.cloned(),
            reply_to: item.reply_to.as_ref().map(|quote| quote.id),
            time: item.at,
            item: key,
        }
    }

    /// Whether this only keeps a screen up to date. The others tell the same story step by step, for scripts.
    pub fn is_for_screens(&self) -> bool {
        matches!(self, Self::SessionChanged | Self::Item { .. } | Self::Progress(_))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Outcome {
    pub user: UserId,
    pub status: Status,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Priority {
    Normal,
}

/// The way that a file travelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Via {
    Http,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Phase {
    /// The file is being copied into the outbox.
    Preparing,
    Upload,
    Download,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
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
