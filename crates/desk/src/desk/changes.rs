//! Tells the screens of changed items, in batches, so that a thousand reports do not cause a thousand redraws.

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use mcdata_store::{ItemKey, Store};
use parking_lot::Mutex;
use tokio::{sync::Notify, time::sleep};

use crate::{Event, Events};

const PAUSE: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(crate) struct Changes {
    keys: Mutex<BTreeSet<ItemKey>>,
    noted: Notify,
}

impl Changes {
    pub(crate) fn note(&self, key: ItemKey) {
        self.keys.lock().insert(key);
        self.noted.notify_one();
    }

    pub(crate) async fn announce(self: Arc<Self>, store: Store, events: Events) {
        loop {
            self.noted.notified().await;
            let keys = std::mem::take(&mut *self.keys.lock());
            let items =
                store.read(|db| keys.into_iter().map(|key| db.item(key)).collect::<Result<Vec<_>, _>>());
            match items.await {
                Ok(items) => {
                    items.into_iter().for_each(|item| events.emit(Event::Item { item: Box::new(item) }))
                }
                Err(error) => events.complain(error.into(), None),
            }
            sleep(PAUSE).await;
        }
    }
}
