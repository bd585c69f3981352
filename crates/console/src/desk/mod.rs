//! One signed-in user and their data folder.
//!
//! In: `inbox` commits what arrives, and only then answers it and tells the screens. Out: `compose` commits
//! to the outbox, from which `delivery` sends.

mod changes;
mod compose;
mod delivery;
mod expiry;
mod inbox;
mod jobs;
mod link;
mod offers;
mod progress;
mod reporting;

use std::{path::Path, sync::Arc};

use mcdata_client::{Client, Profile};
use mcdata_store::{Item, ItemKey, ItemState, Problem, Recipient, Store};
use mcdata_wire::{MessageId, UserId};
use parking_lot::Mutex;
use tokio::sync::{Notify, Semaphore};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use self::{changes::Changes, jobs::Jobs, link::LinkStatus};
use crate::{Event, Events, folder::Folder};

/// Transfers that run at once. The rest queue.
const MAX_TRANSFERS: usize = 8;

/// A handle to a running desk, which runs until it is closed.
#[derive(Clone)]
pub struct Desk(Arc<Parts>);

struct Parts {
    client: Client,
    store: Store,
    folder: Folder,
    events: Events,
    link: Mutex<LinkStatus>,
    changes: Changes,
    jobs: Jobs,
    transfers: Semaphore,
    /// Ends when the latest text has left the outbox. The next one waits for it, so texts keep their order.
    last_text: Mutex<Option<CancellationToken>>,
    report_owed: Notify,
    closing: CancellationToken,
    tasks: TaskTracker,
}

impl Desk {
    /// Opens the data folder, starts signing in, and takes up what was unfinished there.
    pub async fn open(folder: &Path, profile: Profile, events: Events) -> Result<Self, Problem> {
        let folder = Folder::claim(folder)?;
        let store = Store::open(folder.path())?;
        let user = profile.user.clone();
        let (client_id, unfinished) =
            store.write(move |db| Ok((db.client_id()?, db.unfinished(&user)?))).await?;
        let (client, arrivals) = Client::start(profile, client_id);
        let desk = Self(Arc::new(Parts {
            client,
            store,
            folder,
            events,
            link: Mutex::new(LinkStatus::new()),
            changes: Changes::default(),
            jobs: Jobs::default(),
            transfers: Semaphore::new(MAX_TRANSFERS),
            last_text: Mutex::default(),
            report_owed: Notify::new(),
            closing: CancellationToken::new(),
            tasks: TaskTracker::new(),
        }));
        for item in unfinished {
            match item.state {
                ItemState::Waiting | ItemState::Sending => desk.start_delivery(item),
                ItemState::Downloading => desk.start_download(item),
                _ => {}
            }
        }
        desk.spawn(desk.clone().receive(arrivals));
        desk.spawn(desk.clone().send_owed_reports());
        desk.spawn(desk.clone().announce_changes());
        desk.spawn(desk.clone().watch_expiry());
        Ok(desk)
    }

    /// Signs out and frees the data folder. Whatever is unfinished goes on at the next start.
    pub async fn close(&self) {
        self.flush_owed_reports().await;
        self.0.client.sign_out().await;
        self.0.closing.cancel();
        self.0.tasks.close();
        self.0.tasks.wait().await;
        self.0.folder.release();
    }

    pub fn profile(&self) -> &Profile {
        self.0.client.profile()
    }

    pub async fn item(&self, key: ItemKey) -> Result<Item, Problem> {
        Ok(self.0.store.read(move |db| db.item(key)).await?)
    }

    /// Worst first.
    pub async fn recipients(&self, key: ItemKey) -> Result<Vec<Recipient>, Problem> {
        Ok(self.0.store.read(move |db| db.recipients(key)).await?)
    }

    pub(crate) fn store(&self) -> &Store {
        &self.0.store
    }

    fn user(&self) -> &UserId {
        &self.profile().user
    }

    /// Refuses an item that is not in one of these states, or that another user of this folder left.
    async fn own_item(&self, key: ItemKey, states: &[ItemState]) -> Result<Item, Problem> {
        let item = self.item(key).await?;
        if item.account != *self.user() {
            return Err(Problem::new(
                "other-account",
                format!("This belongs to {}. Sign in as that user.", item.account),
            ));
        }
        if states.contains(&item.state) { Ok(item) } else { Err(too_late(item.state)) }
    }

    fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        self.0.tasks.spawn(self.0.closing.clone().run_until_cancelled_owned(task));
    }

    fn emit(&self, event: Event) {
        self.0.events.emit(event);
    }

    fn complain(&self, problem: Problem, id: Option<MessageId>) {
        self.emit(Event::Error { problem, id });
    }

    async fn set_state(
        &self,
        key: ItemKey,
        state: ItemState,
        problem: Option<Problem>,
    ) -> Result<(), Problem> {
        self.0.store.write(move |db| db.set_state(key, state, problem.as_ref())).await?;
        self.0.changes.note(key);
        Ok(())
    }

    /// Stops an item that is on its way out, or a download, which can be accepted again later.
    pub async fn cancel(&self, key: ItemKey) -> Result<(), Problem> {
        use ItemState::{Downloading, Held, Sending, Waiting};
        self.0.jobs.stop(key).await;
        let item = self.own_item(key, &[Waiting, Held, Sending, Downloading]).await?;
        self.set_state(key, if item.outgoing { ItemState::Cancelled } else { ItemState::Deferred }, None)
            .await
    }
}

fn too_late(state: ItemState) -> Problem {
    let state = state.as_str().replace('-', " ");
    Problem::new(
        "wrong-state",
        format!("That cannot be done, because the item is now marked “{state}”. Look at it again."),
    )
}
