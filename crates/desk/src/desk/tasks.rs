//! Each unfinished item has one task, which reads its row and does what its state calls for.

use std::{collections::HashMap, sync::Arc};

use chrono::Utc;
use futures_util::{FutureExt, future::BoxFuture};
use mcdata_client::{Client, discard_partial};
use mcdata_problem::Problem;
use mcdata_store::{Error, Item, ItemKey, ItemState, Via};
use parking_lot::Mutex;
use tokio::sync::{oneshot, watch};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use super::{
    connection::link::Connection,
    inbox::{download::Downloads, invitations::Invitations},
    ledger::{Ledger, obey},
    outbox::delivery::Delivery,
    places::{Places, Turns},
    release::outgoing::break_off,
};
use crate::{Settings, folder::partial_path, rules::Input};

/// Runs futures until the desk closes.
#[derive(Default, Clone)]
pub(crate) struct Spawner {
    closing: CancellationToken,
    running: TaskTracker,
}

impl Spawner {
    pub(crate) fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        self.spawn_boxed(task.boxed());
    }

    fn spawn_boxed(&self, task: BoxFuture<'static, ()>) {
        self.running.spawn(self.closing.clone().run_until_cancelled_owned(task));
    }

    pub(crate) async fn end_all(&self) {
        self.closing.cancel();
        self.running.close();
        self.running.wait().await;
    }
}

#[derive(Default, Clone)]
pub(crate) struct Running(Arc<Mutex<HashMap<ItemKey, Task>>>);

#[derive(Default, Clone)]
struct Task {
    stop: CancellationToken,
    ended: CancellationToken,
}

impl Running {
    pub(crate) fn len(&self) -> usize {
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

pub(crate) struct Tasks {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) places: Arc<Places>,
    pub(crate) invitations: Arc<Invitations>,
    pub(crate) delivery: Delivery,
    pub(crate) downloads: Downloads,
    pub(crate) outgoing: Running,
    pub(crate) incoming: Running,
}

impl Tasks {
    /// From now on, the ledger's commits start and stop them.
    pub(crate) fn start(connection: &Arc<Connection>, settings: watch::Receiver<Settings>) -> Arc<Self> {
        let Connection { ledger, client, board, .. } = &**connection;
        let places = Arc::new(Places::new());
        let invitations = Arc::new(Invitations {
            ledger: ledger.clone(),
            client: client.clone(),
            connection: connection.clone(),
            held: Mutex::default(),
        });
        let tasks = Arc::new(Self {
            delivery: Delivery {
                ledger: ledger.clone(),
                client: client.clone(),
                board: board.clone(),
                places: places.clone(),
            },
            downloads: Downloads {
                ledger: ledger.clone(),
                client: client.clone(),
                connection: connection.clone(),
                places: places.clone(),
                invitations: invitations.clone(),
                settings,
            },
            ledger: ledger.clone(),
            client: client.clone(),
            places,
            invitations,
            outgoing: Running::default(),
            incoming: Running::default(),
        });
        _ = ledger.tasks.set(Arc::downgrade(&tasks));
        tasks
    }

    /// Takes up what was unfinished when the desk last closed.
    pub(crate) fn resume(self: &Arc<Self>, unfinished: &[Item]) {
        unfinished.iter().filter(|item| item.state != ItemState::Held).for_each(|item| self.restart(item));
    }

    pub(crate) fn restart(self: &Arc<Self>, item: &Item) {
        self.start_task(item, async {}.boxed());
    }

    /// Stops the item's task, and then gives the item an input, so that the two cannot cross.
    fn interrupt(self: &Arc<Self>, item: &Item, input: Input) -> oneshot::Receiver<Result<(), Problem>> {
        let (tell, outcome) = oneshot::channel();
        let ledger = self.ledger.clone();
        let key = item.key;
        let stepping = async move {
            _ = tell.send(ledger.commit(move |db| obey(db, &db.item(key)?, input, Utc::now())).await)
        };
        self.start_task(item, stepping.boxed());
        outcome
    }

    /// Stops an item that is on its way out, or a download, which can be accepted again later. A file that is
    /// on the media plane for the first time is released.
    pub(crate) async fn cancel(self: &Arc<Self>, key: ItemKey) -> Result<(), Problem> {
        let item = self.ledger.own_item(key).await?;
        if !item.repeating && break_off(&self.ledger, &self.client, key, None).await? {
            return Ok(());
        }
        self.interrupt(&item, Input::Cancel).await.map_err(|_| Error::Closed)?
    }

    /// The download that is running has lost its transfer, and may be about to say that it failed.
    pub(crate) fn take_invitation_anew(self: &Arc<Self>, item: &Item) {
        if item.state == ItemState::Downloading {
            drop(self.interrupt(item, Input::OfferedAgain(Via::Media)));
        }
    }

    fn start_task(self: &Arc<Self>, item: &Item, first: BoxFuture<'static, ()>) {
        let all = self.clone();
        let &Item { key, id, .. } = item;
        let turns = self.places.turns_of(item);
        let tasks = if item.outgoing { &self.outgoing } else { &self.incoming };
        self.ledger.spawner.spawn(tasks.replace(key, |stop| {
            Box::pin(async move {
                first.await;
                if !stop.is_cancelled()
                    && let Err(problem) =
                        all.ledger.persist(id, &stop, || all.work_on(key, &turns, &stop)).await
                    && !problem.awaits_database
                {
                    all.ledger.complain(problem, Some(id));
                }
            })
        }));
    }

    async fn work_on(&self, key: ItemKey, turns: &Turns, stop: &CancellationToken) -> Result<(), Problem> {
        let item = self.ledger.item(key).await?;
        match item.state {
            ItemState::Waiting | ItemState::Sending => return self.delivery.deliver(item, turns, stop).await,
            ItemState::Downloading => return self.downloads.download(&item, stop).boxed().await,
            ItemState::Offered | ItemState::Failed => return Ok(()),
            _ if item.outgoing => return Ok(()),
            _ => {}
        }
        if let Some(invitation) = self.invitations.take(key) {
            self.invitations.hold(&item, invitation).boxed().await;
        }
        // What has come of a file is kept for as long as it can be accepted again.
        if item.state != ItemState::Deferred {
            _ = discard_partial(&partial_path(self.ledger.folder(), key)).boxed().await;
        }
        Ok(())
    }
}
