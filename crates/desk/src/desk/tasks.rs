//! Each unfinished item has one task, which reads its row and does what its state calls for.

use std::{collections::HashMap, sync::Arc, time::Duration};

use chrono::Utc;
use futures_util::{FutureExt, future::BoxFuture};
use mcdata_client::discard_partial;
use mcdata_problem::Problem;
use mcdata_store::{Error, Item, ItemKey, ItemState, Via};
use mcdata_wire::MessageId;
use parking_lot::Mutex;
use tokio::{sync::oneshot, time::sleep};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use super::{Desk, commit::obey, places::Turn};
use crate::{folder::partial_path, rules::Input};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(4);

/// Runs futures until the desk closes.
#[derive(Default, Clone)]
pub(super) struct Spawner {
    closing: CancellationToken,
    running: TaskTracker,
}

impl Spawner {
    pub(super) fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        self.spawn_boxed(task.boxed());
    }

    fn spawn_boxed(&self, task: BoxFuture<'static, ()>) {
        self.running.spawn(self.closing.clone().run_until_cancelled_owned(task));
    }

    pub(super) async fn end_all(&self) {
        self.closing.cancel();
        self.running.close();
        self.running.wait().await;
    }
}

#[derive(Default, Clone)]
pub(super) struct Tasks(Arc<Mutex<HashMap<ItemKey, Task>>>);

#[derive(Default, Clone)]
struct Task {
    stop: CancellationToken,
    ended: CancellationToken,
}

impl Tasks {
    pub(super) fn len(&self) -> usize {
        self.0.lock().len()
    }

    /// Asks the item's task to stop, and gives the future of the next. That waits for it, since it may first have to see
    /// a request through. `work` gets the token that asks it to stop in turn.
    fn replace(
        &self,
        key: ItemKey,
        work: impl FnOnce(CancellationToken) -> BoxFuture<'static, ()>,
    ) -> impl Future<Output = ()> + Send + 'static {
        let all = self.clone();
        let task = Task::default();
        let previous = self.0.lock().insert(key, task.clone()).inspect(|it| it.stop.cancel());
        let work = work(task.stop.clone());
        let ended = task.ended.drop_guard();
        async move {
            let _ended = ended;
            if let Some(previous) = previous {
                previous.ended.cancelled().await;
            }
            work.await;
            let mut all = all.0.lock();
            if all.get(&key).is_some_and(|current| current.stop == task.stop) {
                all.remove(&key);
            }
        }
    }
}

impl Desk {
    /// Takes up what was unfinished when the desk last closed.
    pub(super) fn resume(&self, unfinished: &[Item]) {
        unfinished.iter().filter(|item| item.state != ItemState::Held).for_each(|item| self.restart(item));
    }

    pub(super) fn restart(&self, item: &Item) {
        self.start_task(item, async {}.boxed());
    }

    /// Stops the item's task, and then gives the item an input, so that the two cannot cross.
    fn interrupt(&self, item: &Item, input: Input) -> oneshot::Receiver<Result<(), Problem>> {
        let (tell, outcome) = oneshot::channel();
        let desk = self.clone();
        let key = item.key;
        let stepping = async move {
            _ = tell.send(desk.commit(move |db| obey(db, &db.item(key)?, input, Utc::now())).await)
        };
        self.start_task(item, stepping.boxed());
        outcome
    }

    /// Stops an item that is on its way out, or a download, which can be accepted again later. A file that is
    /// on the media plane for the first time is released.
    pub async fn cancel(&self, key: ItemKey) -> Result<(), Problem> {
        let item = self.item_of_account(key).await?;
        if !item.repeating && self.break_off(key, None).await? {
            return Ok(());
        }
        self.interrupt(&item, Input::Cancel).await.map_err(|_| Error::Closed)?
    }

    /// The download that is running has lost its transfer, and may be about to say that it failed.
    pub(super) fn take_invitation_anew(&self, item: &Item) {
        if item.state == ItemState::Downloading {
            drop(self.interrupt(item, Input::OfferedAgain(Via::Media)));
        }
    }

    fn start_task(&self, item: &Item, first: BoxFuture<'static, ()>) {
        let desk = self.clone();
        let &Item { key, id, .. } = item;
        let turn = self.0.places.turn_of(item);
        let tasks = if item.outgoing { &self.0.outgoing } else { &self.0.incoming };
        self.spawn(tasks.replace(key, |stop| {
            Box::pin(async move {
                first.await;
                if !stop.is_cancelled()
                    && let Err(problem) = desk.persist(id, &stop, || desk.work_on(key, &turn, &stop)).await
                    && !problem.awaits_database
                {
                    desk.complain(problem, Some(id));
                }
            })
        }));
    }

    async fn work_on(&self, key: ItemKey, turn: &Turn, stop: &CancellationToken) -> Result<(), Problem> {
        let item = self.item(key).await?;
        match item.state {
            ItemState::Waiting | ItemState::Sending => return self.deliver(item, turn, stop).await,
            ItemState::Downloading => return self.download(&item, stop).boxed().await,
            ItemState::Offered | ItemState::Failed => return Ok(()),
            _ if item.outgoing => return Ok(()),
            _ => {}
        }
        if let Some(invitation) = self.0.invitations.take(key) {
            self.hold_invitation(&item, invitation).boxed().await;
        }
        // What has come of a file is kept for as long as it can be accepted again.
        if item.state != ItemState::Deferred {
            _ = discard_partial(&partial_path(self.folder(), key)).boxed().await;
        }
        Ok(())
    }

    /// Tries for as long as the database takes nothing, so that a full disk leaves no item without its task.
    pub(super) async fn persist<T, Work: Future<Output = Result<T, Problem>>>(
        &self,
        id: MessageId,
        stop: &CancellationToken,
        work: impl Fn() -> Work,
    ) -> Result<T, Problem> {
        let mut pause = FIRST_PAUSE;
        loop {
            let problem = match work().await {
                Err(problem) if problem.awaits_database => problem,
                outcome => return outcome,
            };
            if pause == FIRST_PAUSE {
                self.complain(problem.clone(), Some(id));
            }
            stop.run_until_cancelled(sleep(pause)).await.ok_or(problem)?;
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }
}
