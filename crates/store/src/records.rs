//! What queries give back. These are also the shapes that the screens and the local API see.

use std::{collections::BTreeMap, path::PathBuf};

use chrono::{DateTime, Utc};
use derive_more::Display;
use mcdata_problem::Problem;
use mcdata_wire::{AliasId, ConversationId, GroupId, IncidentId, MessageId, Priority, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Addressee, Deadline, ItemAction, ItemState, Protection, Release, ReleaseStage, Status, Wanted,
    column::worded_enum,
};

/// This desk's own number for a stored text or file. Later items have higher keys.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, TS, JsonSchema, Display,
)]
pub struct ItemKey(pub(crate) i64);

/// Whom a conversation is with.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default, Serialize, Deserialize, TS, JsonSchema)]
#[serde(tag = "kind", content = "id", rename_all = "kebab-case")]
pub enum Party {
    Group(GroupId),
    User(UserId),
    /// Whoever holds a functional alias. It is always one of an audience, which that user joins once the server has named them.
    Role(AliasId),
    /// Holds what went to an audience. Its items name their groups and units.
    Several,
    /// Holds what arrived with no sender. Nothing can be sent to it.
    #[default]
    Unknown,
}

impl Party {
    pub fn group(&self) -> Option<&GroupId> {
        if let Self::Group(group) = self { Some(group) } else { None }
    }

    pub fn user(&self) -> Option<&UserId> {
        if let Self::User(user) = self { Some(user) } else { None }
    }
}

worded_enum! {
    /// The way that a file travels.
    #[derive(Default)]
    Via {
        #[default]
        Http = "http",
        Media = "media",
        Signalling = "signalling",
        /// Broadcast. The server chooses this and the next, so only a recipient knows of them.
        Flute = "flute",
        Mb2 = "mb2",
        /// Off-network.
        Direct = "direct",
    }
}

worded_enum! {
    HoldupKind {
        /// The network is congested, and refused it for now.
        Busy = "busy",
        Queued = "queued",
        /// The network withholds the permission to send, for now.
        Withheld = "withheld",
        /// The network keeps it for a recipient who is away or has not answered.
        Stored = "stored",
    }
}

/// How the network holds an outgoing item up. The first report ends that.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Holdup {
    pub kind: HoldupKind,
    /// When the desk tries again.
    pub retry_at: Option<DateTime<Utc>>,
}

/// A text or a file in a conversation.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Item {
    pub key: ItemKey,
    pub id: MessageId,
    pub party: Party,
    pub conversation: ConversationId,
    /// Empty unless the party is `several`.
    pub audience: Vec<Addressee>,
    pub incidents: Vec<IncidentId>,
    pub outgoing: bool,
    pub sender: Option<UserId>,
    /// When it arrived or was written.
    pub at: DateTime<Utc>,
    /// When the server took it.
    pub sent_at: Option<DateTime<Utc>>,
    /// The time on the sender's own clock, for what arrived.
    pub stated_at: Option<DateTime<Utc>>,
    pub reply_to: Option<Quote>,
    pub text: Option<String>,
    /// An enhanced status, whose words are then the text.
    pub status: Option<u16>,
    /// The text is a unit's position and nothing else.
    pub is_position: bool,
    pub needs_reply: bool,
    /// It was fetched from the message store, and so may be far older than its arrival.
    pub recovered: bool,
    pub file: Option<FileInfo>,
    /// From 1.
    pub version: u32,
    #[serde(skip)]
    pub first_version: Option<MessageId>,
    /// The latest version of its file, if that is another which has gone or is on its way.
    pub replaced_by: Option<ItemKey>,
    pub priority: Priority,
    /// The functional alias that it was sent as.
    pub alias: Option<AliasId>,
    pub wanted: Option<Wanted>,
    /// Sent to chosen members rather than to the whole group.
    pub chosen: bool,
    /// With no server, so neither its sender nor its reports are authenticated.
    pub off_network: bool,
    pub protection: Protection,
    pub state: ItemState,
    pub problem: Option<Problem>,
    pub holdup: Option<Holdup>,
    /// The latest step in the release of its file.
    pub release: Option<Release>,
    /// When its own sender released it. From then on nobody lacks it.
    pub recalled_at: Option<DateTime<Utc>>,
    /// Its recall has yet to reach the server for a part of its audience.
    pub partly_recalled: bool,
    #[serde(skip)]
    pub last_report_at: Option<DateTime<Utc>>,
    /// One, and one more for each time that it was sent again.
    pub offers: u32,
    /// It has been sent, and what is in the outbox is a later offer.
    pub repeating: bool,
    pub actions: Vec<ItemAction>,
    /// When it last joined the outbox.
    #[serde(skip)]
    pub queued_at: Option<DateTime<Utc>>,
    /// How many attempts at sending it have begun since then.
    #[serde(skip)]
    pub tries: u32,
    pub deadline: Option<Deadline>,
    pub unread: bool,
    pub tally: Tally,
    /// Who was signed in at the desk.
    pub account: UserId,
}

impl Item {
    pub fn via(&self) -> Option<Via> {
        self.file.as_ref().map(|file| file.via)
    }

    /// When it went or arrived. For one that has yet to go, when it was written.
    pub fn happened_at(&self) -> DateTime<Utc> {
        self.sent_at.unwrap_or(self.at)
    }

    /// The way that it reached a recipient if they said, and otherwise the way that it was sent.
    pub fn via_to(&self, recipient: Option<&Recipient>) -> Option<Via> {
        recipient.and_then(|it| it.via).or(self.via())
    }

    pub fn is_lacked_by(&self, recipient: &Recipient) -> bool {
        self.wanted.is_some()
            && self.recalled_at.is_none()
            && recipient.expected
            && !recipient.status.has_it()
    }

    /// Whether the recipient has yet to do what the sender asked.
    pub fn awaits(&self, recipient: &Recipient) -> bool {
        let is_done = recipient.status.has_it() && recipient.status.is_last_word(self.wanted);
        recipient.expected && if self.needs_reply { recipient.reply.is_none() } else { !is_done }
    }

    /// For a person, who is told "recalled" where a script is told `expired`.
    pub fn status_in_words(&self, status: Status) -> String {
        if status == Status::Expired && self.recalled_at.is_some() {
            "recalled".to_owned()
        } else {
            status.as_str().replace('-', " ")
        }
    }

    /// Whether it is in a party's conversations.
    pub fn is_with(&self, party: &Party) -> bool {
        self.party == *party || self.audience.iter().any(|it| it.party == *party)
    }

    /// Its party, or each of its audience.
    pub fn parties(&self) -> impl Iterator<Item = &Party> {
        self.audience.iter().map(|it| &it.party).chain(self.audience.is_empty().then_some(&self.party))
    }

    /// The group through which it went to a recipient.
    pub fn group_of<'a>(&'a self, recipient: Option<&'a Recipient>) -> Option<&'a GroupId> {
        let is_refused = |group: &GroupId| {
            self.audience.iter().any(|it| it.party.group() == Some(group) && it.refusal.is_some())
        };
        let through = |it: &'a Recipient| {
            let refused = it.groups.first().filter(|_| it.status == Status::Failed);
            it.groups.iter().find(|group| !is_refused(group)).or(refused)
        };
        self.party.group().or(recipient.and_then(through))
    }

    pub fn release_stage(&self) -> Option<ReleaseStage> {
        self.release.as_ref().map(|release| release.stage)
    }
}

/// What a reply answers. Only `id` is known if this desk does not have that item.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Quote {
    pub id: MessageId,
    pub key: Option<ItemKey>,
    pub sender: Option<UserId>,
    pub excerpt: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct FileInfo {
    pub name: String,
    pub size: Option<u64>,
    pub media_type: Option<String>,
    pub mandatory: bool,
    /// As the offer states it.
    pub hash: Option<String>,
    /// In hex. Only its sender has it, and versions before the eleventh of the database did not record it.
    pub sha256: Option<String>,
    pub available_until: Option<DateTime<Utc>>,
    /// Where the file is on this machine: the saved download, or the kept copy of what was sent.
    pub path: Option<PathBuf>,
    pub via: Via,
}

/// The expected recipients of an outgoing item, counted by status.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Tally {
    pub expected: u32,
    pub counts: BTreeMap<Status, u32>,
    /// How many have done what the sender asked to be told of.
    pub reached: u32,
    /// How many have replied, if it needs a reply.
    pub replied: u32,
    /// Users who reported without being expected.
    pub others: u32,
}

impl Tally {
    pub(crate) fn add(&mut self, status: Status, wanted: Option<Wanted>, expected: u32, others: u32) {
        self.expected += expected;
        self.others += others;
        if expected > 0 {
            *self.counts.entry(status).or_default() += expected;
        }
        if status.has_it() && status.is_last_word(wanted) {
            self.reached += expected;
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Recipient {
    pub user: UserId,
    pub status: Status,
    pub expected: bool,
    /// When the report that set the status arrived. If it was `aggregated`, this means "no later than".
    /// For one who was offered it again and has said nothing since, it is the time of that offer.
    pub reported_at: Option<DateTime<Utc>>,
    pub stated_at: Option<DateTime<Utc>>,
    pub aggregated: bool,
    /// When the first report arrived that said that they have it.
    pub had_at: Option<DateTime<Utc>>,
    /// How the file reached them, if they said.
    pub via: Option<Via>,
    /// Those of an audience that they are in.
    pub groups: Vec<GroupId>,
    /// When they joined the audience, if that was afterwards.
    pub added_at: Option<DateTime<Utc>>,
    /// The words of their latest reply, or its file's name in square brackets.
    pub reply: Option<String>,
    pub replied_at: Option<DateTime<Utc>>,
    /// The latest version that they have, if they lack this one.
    pub older_version: Option<u32>,
}

impl Recipient {
    pub(crate) fn unexpected(user: UserId) -> Self {
        Self {
            user,
            status: Status::NoReport,
            expected: false,
            reported_at: None,
            stated_at: None,
            aggregated: false,
            had_at: None,
            via: None,
            groups: Vec::new(),
            added_at: None,
            reply: None,
            replied_at: None,
            older_version: None,
        }
    }

    /// Whether one of an audience's parties stands for them.
    pub fn is_in(&self, party: &Party) -> bool {
        party.user() == Some(&self.user) || party.group().is_some_and(|it| self.groups.contains(it))
    }

    /// As `reported_at`, but never the time of a new offer.
    pub fn answered_at(&self) -> Option<DateTime<Utc>> {
        self.reported_at.filter(|_| self.status != Status::NoReport || self.stated_at.is_some())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Report {
    pub status: Status,
    pub arrived_at: DateTime<Utc>,
    /// Absent when the news is not the recipient's own. `no-report` then says that it was offered again.
    pub stated_at: Option<DateTime<Utc>>,
    pub aggregated: bool,
    #[serde(default)]
    pub via: Option<Via>,
}

impl Report {
    /// News of a recipient that is not their own.
    pub fn by_desk(status: Status, at: DateTime<Utc>) -> Self {
        Self { status, arrived_at: at, stated_at: None, aggregated: false, via: None }
    }

    pub fn is_new_offer(&self) -> bool {
        self.status == Status::NoReport && self.stated_at.is_none()
    }

    /// Whether it sets the status of one who stood so. A new offer starts over anyone who lacks it, and a text
    /// can reach one for whom the desk had given it up.
    pub(crate) fn moves(&self, before: Status) -> bool {
        self.status.is_past(before) || ((self.is_new_offer() || self.status.has_it()) && !before.has_it())
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct PartySummary {
    pub party: Party,
    pub unread: u32,
    pub last_at: DateTime<Utc>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Conversation {
    pub id: ConversationId,
    /// The start of the first text, or the first file's name.
    pub title: String,
    pub last_at: DateTime<Utc>,
    pub unread: u32,
}
