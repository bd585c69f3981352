//! One signed-in user and their data folder.
//!
//! In: `inbox` commits what arrives, and only then answers it and tells the screens. Out: `compose` commits
//! to the outbox, from which `delivery` sends. Emergencies take a lane of their own, through `watch`.

mod affiliations;
mod aliases;
mod applications;
mod changes;
mod chase;
mod compose;
mod deferred;
mod delivery;
mod download;
mod emergencies;
mod expiry;
mod fill_in;
mod inbox;
mod invitations;
mod jobs;
mod link;
mod media;
mod moves;
mod off_network;
mod offered;
mod offers;
mod orders;
mod progress;
mod recorder;
mod release;
mod released;
mod reported;
mod reporting;
mod requests;
mod sessions;
mod staging;
mod storage;
mod trial;
mod upkeep;
mod view;
mod watch;

use std::{path::Path, sync::Arc};

use futures_util::{FutureExt, future::BoxFuture};
use mcdata_client::{Answer, Client, Failure, Memory, Profile, Secrets, application::ForApplication};
use mcdata_store::{Item, ItemKey, ItemState, Problem, Recipient, Store};
use mcdata_wire::{ClientId, MessageId, Priority, UserId};
use parking_lot::Mutex;
use tokio::{
    sync::{Notify, Semaphore, SemaphorePermit, mpsc},
    time::Instant,
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use self::{
    changes::Changes, invitations::Invitations, jobs::Jobs, recorder::Recorder, storage::Restored,
    upkeep::Copying,
};
use crate::{
    Archive, Event, Events, Link, Settings,
    board::{Board, Deafness},
    entrance::cache_in,
    folder::Folder,
};

/// Transfers that run at once. The rest queue.
const MAX_TRANSFERS: usize = 8;
/// Emergencies wait for none of those, and only for each other beyond this.
const MAX_EMERGENCY_TRANSFERS: usize = 64;

/// A handle to a running desk, which runs until it is closed.
#[derive(Clone)]
pub struct Desk(Arc<Parts>);

struct Parts {
    client: Client,
    user: UserId,
    store: Store,
    /// Why a part of the database could not be read at the start.
    damage: Option<mcdata_store::Error>,
    folder: Folder,
    events: Events,
    link: Mutex<Link>,
    /// How the latest attempt to sign in ended, and when.
    attempt: tokio::sync::watch::Sender<Option<(Result<(), Failure>, Instant)>>,
    changes: Changes,
    jobs: Jobs,
    invitations: Invitations,
    copying: Mutex<Copying>,
    settings_changed: tokio::sync::watch::Sender<()>,
    /// The files in the latest deferred list.
    listed: tokio::sync::watch::Sender<Vec<ItemKey>>,
    transfers: Semaphore,
    emergency_transfers: Semaphore,
    /// Ends when the latest text has left the outbox. The next one waits for it, so texts keep their order.
    last_text: Mutex<Option<CancellationToken>>,
    report_owed: Notify,
    settings: Mutex<Settings>,
    board: Mutex<Board>,
    recorder: Recorder,
    payloads: mpsc::Sender<(ForApplication, Answer)>,
    closing: CancellationToken,
    tasks: TaskTracker,
}

impl Desk {
    /// Opens the data folder, starts signing in, and takes up what was unfinished there.
    pub fn open<'a>(
        folder: &'a Path,
        profile: Profile,
        settings: Settings,
        events: Events,
        secrets: &'a Secrets,
    ) -> BoxFuture<'a, Result<Self, Problem>> {
        // Boxed, as are the other large entry points: a bare future is compiled again in each crate that awaits it.
        Box::pin(Self::start(folder, profile, settings, events, secrets))
    }

    async fn start(
        folder: &Path,
        profile: Profile,
        settings: Settings,
        events: Events,
        secrets: &Secrets,
    ) -> Result<Self, Problem> {
        let cache = cache_in(folder);
        let (last_known, profile) =
            crate::files::blocking(may_block!(move || Ok((profile.with_cached(&cache), profile)))).await?;
        let (folder, store, Restored { id, wishes, unfinished, board, damage }) =
            Box::pin(storage::open(folder, &last_known)).await?;
        let (secrets, cache) = (secrets.for_folder(folder.path()), cache_in(folder.path()));
        let user = profile.user.clone();
        tracing::info!(
            version = env!("CARGO_PKG_VERSION"),
            off_network = profile.is_off_network,
            "the desk is open"
        );
        let (client, inbox) = Client::start(
            profile,
            Memory {
                id: id.unwrap_or_else(ClientId::random),
                wishes,
                secrets,
                cache,
                last_known: Some(last_known),
            },
        );
        let (payloads, to_hand_over) = mpsc::channel(applications::QUEUE);
        let desk = Self(Arc::new(Parts {
            board: Mutex::new(Board::new(user.clone())),
            recorder: Recorder::new(store.clone(), events.clone(), user.clone()),
            client,
            user,
            store,
            damage,
            folder,
            events,
            link: Mutex::new(Link::connecting()),
            attempt: Default::default(),
            changes: Changes::default(),
            jobs: Jobs::default(),
            invitations: Invitations::default(),
            copying: Mutex::default(),
            settings_changed: Default::default(),
            listed: Default::default(),
            transfers: Semaphore::new(MAX_TRANSFERS),
            emergency_transfers: Semaphore::new(MAX_EMERGENCY_TRANSFERS),
            last_text: Mutex::default(),
            report_owed: Notify::new(),
            settings: Mutex::new(settings),
            payloads,
            closing: CancellationToken::new(),
            tasks: TaskTracker::new(),
        }));
        // First, since what follows may wait for the disk.
        desk.turn(|turn| turn.restore(board));
        desk.spawn(desk.clone().watch(inbox.events));
        desk.spawn(desk.clone().keep_time());
        desk.spawn(desk.clone().show_life());
        desk.spawn(desk.0.recorder.clone().keep_up());
        let saved = Box::pin(desk.finish_moves()).await;
        if let Err(problem) =
            desk.resume(unfinished.into_iter().filter(|item| !saved.contains(&item.key)).collect()).await
        {
            desk.complain(problem, None);
        }
        desk.spawn(desk.clone().watch_storage());
        desk.spawn(desk.clone().receive(inbox.arrivals));
        desk.spawn(desk.clone().hand_over_payloads(to_hand_over));
        desk.spawn(desk.clone().send_owed_reports());
        desk.spawn(desk.clone().announce_changes());
        desk.spawn(desk.clone().watch_expiry());
        desk.spawn(desk.clone().copy_to_archive());
        desk.spawn(desk.clone().apply_retention());
        Ok(desk)
    }

    /// Signs out and frees the data folder. Whatever is unfinished goes on at the next start.
    pub fn close(&self) -> BoxFuture<'_, ()> {
        self.close_as(Deafness::Closed).boxed()
    }

    pub(crate) async fn close_as(&self, why: Deafness) {
        self.flush_owed_reports().await;
        self.end_sessions().await;
        self.0.client.sign_out().await;
        if let Err(problem) = self.0.recorder.save(self.turn(|turn| turn.sign_off(why)).1).await {
            let alarms = self.emergencies().alarms.len();
            tracing::warn!(
                problem.code,
                alarms,
                "the latest alarms and their log could not be stored, and are lost"
            );
        }
        _ = self.note_act("desk-closed", None).await;
        tracing::info!("the desk is closing");
        self.0.closing.cancel();
        self.0.tasks.close();
        self.0.tasks.wait().await;
        self.0.folder.release();
    }

    /// As the network's documents now make it.
    pub fn profile(&self) -> Arc<Profile> {
        self.0.client.profile()
    }

    pub(crate) fn written_profile(&self) -> &Profile {
        self.0.client.written_profile()
    }

    pub async fn item(&self, key: ItemKey) -> Result<Item, Problem> {
        Ok(self.0.store.read(move |db| db.item(key)).await?)
    }

    /// The file that has this Message ID, with the user's own first.
    pub async fn file_with_id(&self, id: MessageId) -> Result<Option<Item>, Problem> {
        let items = self.0.store.read(move |db| db.items_with_id(id)).await?;
        Ok(items.into_iter().filter(|item| item.file.is_some()).max_by_key(|item| item.outgoing))
    }

    /// What has been written and not yet sent, oldest first.
    pub async fn outbox(&self) -> Result<Vec<Item>, Problem> {
        let account = self.user().clone();
        Ok(self
            .0
            .store
            .read(move |db| db.unfinished(&account))
            .await?
            .into_iter()
            .filter(|item| item.outgoing)
            .collect())
    }

    /// The offered files that still await an answer, oldest first.
    pub async fn open_offers(&self) -> Result<Vec<Item>, Problem> {
        let account = self.user().clone();
        Ok(self.0.store.read(move |db| db.open_offers(&account)).await?)
    }

    /// Worst first.
    pub async fn recipients(&self, key: ItemKey) -> Result<Vec<Recipient>, Problem> {
        Ok(self.0.store.read(move |db| db.recipients(key)).await?)
    }

    pub(crate) fn apply(&self, settings: Settings) {
        *self.0.settings.lock() = settings;
        self.0.settings_changed.send_replace(());
    }

    pub fn archive(&self) -> Archive {
        Archive(self.0.store.clone())
    }

    /// Puts something that the user has done in the audit trail.
    pub(crate) async fn note_act(&self, act: &'static str, detail: Option<String>) -> Result<(), Problem> {
        let by = Some(self.user().clone());
        Ok(self.0.store.write(move |db| db.note_act(act, by, detail)).await?)
    }

    pub(crate) fn folder(&self) -> &Path {
        self.0.folder.path()
    }

    pub(crate) fn store(&self) -> &Store {
        &self.0.store
    }

    fn user(&self) -> &UserId {
        &self.0.user
    }

    /// Refuses an item that another user of this folder left.
    async fn item_of_account(&self, key: ItemKey) -> Result<Item, Problem> {
        let item = self.item(key).await?;
        if item.account != *self.user() {
            return Err(Problem::new(
                "other-account",
                format!("This belongs to {}. Sign in as that user.", item.account),
            ));
        }
        Ok(item)
    }

    /// Refuses, too, one that is not in one of these states.
    async fn own_item(&self, key: ItemKey, states: &[ItemState]) -> Result<Item, Problem> {
        let item = self.item_of_account(key).await?;
        if states.contains(&item.state) { Ok(item) } else { Err(too_late(item.state)) }
    }

    async fn place_to_transfer(&self, item: &Item) -> Option<SemaphorePermit<'_>> {
        item.file.as_ref()?;
        let is_emergency = item.priority == Priority::Emergency;
        if is_emergency { &self.0.emergency_transfers } else { &self.0.transfers }.acquire().await.ok()
    }

    fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        self.0.tasks.spawn(self.0.closing.clone().run_until_cancelled_owned(task.boxed()));
    }

    fn emit(&self, event: Event) {
        self.0.events.emit(event);
    }

    fn complain(&self, problem: Problem, id: Option<MessageId>) {
        tracing::info!(problem.code, problem.sip_status, problem.warning, "a problem was shown");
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

    /// Stops an item that is on its way out, or a download, which can be accepted again later. A file that is
    /// on the media plane is released.
    pub async fn cancel(&self, key: ItemKey) -> Result<(), Problem> {
        use ItemState::{Downloading, Held, Sending, Waiting};
        if self.break_off(key, None).await? {
            return Ok(());
        }
        self.0.jobs.stop(key).await;
        self.0.invitations.take(key);
        let item = self.own_item(key, &[Waiting, Held, Sending, Downloading]).await?;
        if item.offers > 1 {
            return self.give_up_offer(key, None).await;
        }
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
