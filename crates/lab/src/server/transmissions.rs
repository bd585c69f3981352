//! What the controlling function remembers of each text and offer, to match reports against.

use std::collections::{HashMap, HashSet, VecDeque};

use mcdata_wire::{Body, ConversationId, GroupId, MessageId, Service, UserId, binary::Signalling};

use crate::content::FileId;

/// Older texts are forgotten, and a report on one is refused. An offer stays until its file's time is up.
const MAX_TEXTS: usize = 20_000;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) sender: UserId,
    pub(super) conversation: ConversationId,
    pub(super) id: MessageId,
}

impl Key {
    pub(super) fn new(sender: &UserId, signalling: &Signalling) -> Self {
        Self { sender: sender.clone(), conversation: signalling.conversation, id: signalling.id }
    }
}

pub(super) struct Transmission {
    pub(super) service: Service,
    pub(super) group: Option<GroupId>,
    /// As it was delivered.
    pub(super) body: Body,
    /// The file that this transmission keeps on the content server.
    pub(super) file: Option<FileId>,
    /// Recipients who have not said that they have it.
    pub(super) lacking: HashSet<UserId>,
    /// Recipients who have not given a last word.
    pub(super) awaited: HashSet<UserId>,
    /// Recipients who have not rejected it.
    pub(super) willing: HashSet<UserId>,
    pub(super) aggregate: Aggregate,
}

/// Where a transmission stands with TDC1 (12.2.3).
pub(super) enum Aggregate {
    NotStarted,
    Gathering(Vec<Vec<u8>>),
    /// Latecomers go on singly.
    Sent,
}

impl Transmission {
    pub(super) fn new(service: Service, group: Option<GroupId>, recipients: Vec<UserId>, body: Body) -> Self {
        let all: HashSet<_> = recipients.into_iter().collect();
        let aggregate = Aggregate::NotStarted;
        Self {
            service,
            group,
            body,
            file: None,
            lacking: all.clone(),
            awaited: all.clone(),
            willing: all,
            aggregate,
        }
    }
}

#[derive(Default)]
pub(super) struct Transmissions {
    by_key: HashMap<Key, Transmission>,
    texts: VecDeque<Key>,
}

impl Transmissions {
    /// Says whether it is new. A request that is sent again keeps what its recipients have said.
    pub(super) fn remember(&mut self, key: Key, transmission: Transmission) -> bool {
        if self.by_key.contains_key(&key) {
            return false;
        }
        if transmission.service == Service::ShortData {
            self.texts.push_back(key.clone());
        }
        if self.texts.len() > MAX_TEXTS
            && let Some(oldest) = self.texts.pop_front()
        {
            self.by_key.remove(&oldest);
        }
        self.by_key.insert(key, transmission);
        true
    }

    pub(super) fn get(&mut self, key: &Key) -> Option<&mut Transmission> {
        self.by_key.get_mut(key)
    }

    pub(super) fn forget(&mut self, key: &Key) -> Option<Transmission> {
        self.by_key.remove(key)
    }
}
