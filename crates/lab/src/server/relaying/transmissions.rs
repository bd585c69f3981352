//! What the controlling function remembers of each text and offer, to match reports against.

use std::{
    collections::{HashMap, HashSet, VecDeque},
    sync::Arc,
};

use mcdata_wire::{ConversationId, MessageId, UserId, binary::Signalling};

use crate::{
    content::FileId,
    server::{Audience, Distribution, StoredMessage},
};

/// Older texts are forgotten, and a report on one is refused. An offer stays until its file's time is up.
const MAX_TEXTS: usize = 20_000;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) sender: UserId,
    pub(crate) conversation: ConversationId,
    pub(crate) id: MessageId,
}

impl Key {
    pub(crate) fn new(sender: &UserId, signalling: &Signalling) -> Self {
        Self { sender: sender.clone(), conversation: signalling.conversation, id: signalling.id }
    }
}

pub(crate) struct Transmission {
    /// As it was delivered.
    pub(crate) stored: Arc<StoredMessage>,
    pub(crate) distribution: Option<Arc<Distribution>>,
    /// The file that this transmission keeps on the content server.
    pub(crate) file: Option<FileId>,
    /// Recipients who have not said that they have it.
    pub(crate) lacking: HashSet<UserId>,
    /// Recipients who were present, and have not given a last word.
    pub(crate) awaited: HashSet<UserId>,
    /// Recipients who have not rejected it.
    pub(crate) willing: HashSet<UserId>,
    pub(crate) aggregate: Aggregate,
}

/// Where a transmission stands with TDC1 (12.2.3).
pub(crate) enum Aggregate {
    NotStarted,
    Gathering(Vec<Vec<u8>>),
    /// Latecomers go on singly.
    Sent,
}

impl Transmission {
    pub(crate) fn new(audience: &Audience, stored: Arc<StoredMessage>) -> Self {
        let all: HashSet<_> = audience.all().cloned().collect();
        let awaited = audience.present.iter().cloned().collect();
        Self {
            stored,
            distribution: None,
            file: None,
            lacking: all.clone(),
            awaited,
            willing: all,
            aggregate: Aggregate::NotStarted,
        }
    }

    pub(crate) fn is_of(&self, file: &Arc<Distribution>) -> bool {
        self.distribution.as_ref().is_some_and(|own| Arc::ptr_eq(own, file))
    }
}

#[derive(Default)]
pub(crate) struct Transmissions {
    by_key: HashMap<Key, Transmission>,
    texts: VecDeque<Key>,
}

impl Transmissions {
    /// A text that is sent again keeps what its recipients have said.
    pub(crate) fn remember(&mut self, key: Key, text: Transmission) {
        if self.by_key.contains_key(&key) {
            return;
        }
        self.texts.push_back(key.clone());
        if self.texts.len() > MAX_TEXTS
            && let Some(oldest) = self.texts.pop_front()
        {
            self.by_key.remove(&oldest);
        }
        self.by_key.insert(key, text);
    }

    /// A file that was cut off starts anew under the same ID.
    pub(crate) fn replace(&mut self, key: Key, file: Transmission) {
        self.by_key.insert(key, file);
    }

    /// In a session, a report does not name the text's sender.
    pub(crate) fn sender_of_text(&self, id: MessageId) -> Option<UserId> {
        self.texts.iter().rev().find(|key| key.id == id).map(|key| key.sender.clone())
    }

    /// The files that have not been released.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&Transmission, &Arc<Distribution>)> {
        self.by_key
            .values()
            .filter_map(|it| Some((it, it.distribution.as_ref().filter(|file| !file.over.is_cancelled())?)))
    }

    pub(crate) fn get(&mut self, key: &Key) -> Option<&mut Transmission> {
        self.by_key.get_mut(key)
    }

    pub(crate) fn forget(&mut self, key: &Key) -> Option<Transmission> {
        self.by_key.remove(key)
    }
}
