//! What items wait for before they travel. Each party has queues of its own, so that its trouble holds up no other.

use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Weak},
};

use futures_util::{
    FutureExt,
    future::{BoxFuture, OptionFuture, Shared},
};
use mcdata_store::{Item, Party, Via};
use mcdata_wire::Priority;
use parking_lot::Mutex;
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore},
    task::unconstrained,
};

/// Files that go to one party at once, or come from it. The rest queue.
const MAX_TRANSFERS_OF_PARTY: usize = 8;
const MAX_TRANSFERS: usize = 32;
/// Emergencies wait for none of those, and only for each other beyond this.
const MAX_EMERGENCY_TRANSFERS: usize = 64;

/// Resolves when an item may go to a party. The next one waits until this is dropped.
type Turn = Shared<BoxFuture<'static, Option<Arc<OwnedSemaphorePermit>>>>;

/// An item's place in the queue of each of its parties.
pub(crate) struct Turns(Mutex<HashMap<Party, Turn>>);

impl Turns {
    pub(crate) async fn wait_for(&self, party: &Party) {
        let turn = self.0.lock().get(party).cloned();
        OptionFuture::from(turn).await;
    }

    pub(crate) fn end(&self, party: &Party) {
        self.0.lock().remove(party);
    }
}

pub(crate) struct Places {
    texts: Queues<Party>,
    /// By whether they go out.
    transfers_of_party: Queues<(Party, bool)>,
    transfers: Semaphore,
    emergency_transfers: Semaphore,
}

struct Queues<Key> {
    places: usize,
    each: Mutex<HashMap<Key, Weak<Semaphore>>>,
}

impl<Key: Eq + Hash> Queues<Key> {
    fn new(places: usize) -> Self {
        Self { places, each: Mutex::default() }
    }

    fn of(&self, key: Key) -> Arc<Semaphore> {
        let mut each = self.each.lock();
        each.get(&key).and_then(Weak::upgrade).unwrap_or_else(|| {
            if each.len() == each.capacity() {
                each.retain(|_, queue| queue.strong_count() > 0);
            }
            let queue = Arc::new(Semaphore::new(self.places));
            each.insert(key, Arc::downgrade(&queue));
            queue
        })
    }
}

impl Places {
    pub(crate) fn new() -> Self {
        Self {
            texts: Queues::new(1),
            transfers_of_party: Queues::new(MAX_TRANSFERS_OF_PARTY),
            transfers: Semaphore::new(MAX_TRANSFERS),
            emergency_transfers: Semaphore::new(MAX_EMERGENCY_TRANSFERS),
        }
    }

    /// Ordinary texts to one party go in the order of these calls. Anything else may go at once.
    pub(crate) fn turns_of(&self, item: &Item) -> Turns {
        let takes_turns = item.outgoing && item.text.is_some() && item.priority == Priority::Normal;
        let join = |party: &Party| {
            let queue = self.texts.of(party.clone());
            let turn =
                unconstrained(async { queue.acquire_owned().await.ok().map(Arc::new) }).boxed().shared();
            // The first poll is what joins the queue.
            turn.clone().now_or_never();
            (party.clone(), turn)
        };
        Turns(Mutex::new(item.parties().filter(|_| takes_turns).map(join).collect()))
    }

    /// A text, or a file inside signalling, needs no place.
    pub(crate) async fn for_transfer(&self, item: &Item) -> Option<impl Send + '_> {
        item.via().filter(|&via| via != Via::Signalling)?;
        if item.priority == Priority::Emergency {
            return Some((None, self.emergency_transfers.acquire().await.ok()?));
        }
        let of_party = self.transfers_of_party.of((item.party.clone(), item.outgoing)).acquire_owned().await;
        Some((of_party.ok(), self.transfers.acquire().await.ok()?))
    }
}
