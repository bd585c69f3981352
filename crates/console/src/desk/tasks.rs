//! The task that is sending or fetching each item, so that it can be stopped.

use std::{collections::HashMap, sync::Arc};

use mcdata_store::{Item, ItemKey, Problem};
use parking_lot::Mutex;
use tokio_util::sync::CancellationToken;

use super::Desk;

#[derive(Default)]
pub(super) struct Jobs(Mutex<HashMap<ItemKey, Arc<Job>>>);

#[derive(Default)]
struct Job {
    stop: CancellationToken,
    ended: CancellationToken,
}

impl Jobs {
    /// Asks an item's task to stop, and waits until it has: it may first have to see a request through.
    pub(super) async fn stop(&self, key: ItemKey) {
        let job = self.0.lock().get(&key).cloned();
        if let Some(job) = job {
            job.stop.cancel();
            job.ended.cancelled().await;
        }
    }
}

impl Desk {
    /// Runs `work` for an item, giving it the token that asks it to stop.
    pub(super) fn start_job<Work>(&self, item: Item, work: impl FnOnce(Self, Item, CancellationToken) -> Work)
    where
        Work: Future<Output = Result<(), Problem>> + Send + 'static,
    {
        let (desk, key, id, job) = (self.clone(), item.key, item.id, Arc::new(Job::default()));
        self.0.jobs.0.lock().insert(key, job.clone());
        let work = work(self.clone(), item, job.stop.clone());
        let ended = job.ended.clone().drop_guard();
        self.spawn(async move {
            let _ended = ended;
            if let Err(problem) = work.await {
                desk.complain(problem, Some(id));
            }
            let mut jobs = desk.0.jobs.0.lock();
            // A retry may have started the item's next job already.
            if jobs.get(&key).is_some_and(|current| Arc::ptr_eq(current, &job)) {
                jobs.remove(&key);
            }
        });
    }
}
