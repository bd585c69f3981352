//! Tells the screens of changed items, in batches, so that a thousand reports do not cause a thousand redraws.

use std::{collections::BTreeSet, time::Duration};

use mcdata_store::ItemKey;
use parking_lot::Mutex;
use tokio::{sync::Notify, time::sleep};

use super::Desk;
use crate::Event;

const PAUSE: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(super) struct Changes {
    keys: Mutex<BTreeSet<ItemKey>>,
    noted: Notify,
}

impl Changes {
    pub(super) fn note(&self, key: ItemKey) {
        self.keys.lock().insert(key);
        self.noted.notify_one();
    }
}

impl Desk {
    pub(super) async fn announce_changes(self) {
        loop {
            self.0.changes.noted.notified().await;
            let keys = std::mem::take(&mut *self.0.changes.keys.lock());
            let items = self
                .0
                .store
                .read(|db| keys.into_iter().map(|key| db.item(key)).collect::<Result<Vec<_>, _>>());
            match items.await {
                Ok(items) => {
                    items.into_iter().for_each(|item| self.emit(Event::Item { item: Box::new(item) }))
                }
                Err(error) => self.complain(error.into(), None),
            }
            sleep(PAUSE).await;
        }
    }
}
