//! One signed-in user and their data folder.
//!
//! `inbox` commits what arrives, and only then answers it and tells the screens. `outbox` commits what the user
//! sends, and takes it to the server. An item moves only through `commit`, and `tasks` gives it the task that its
//! state calls for. `emergency` is a lane of its own.

mod changes;
mod commit;
mod connection;
mod emergency;
mod expiry;
mod inbox;
#[cfg(test)]
mod model;
mod outbox;
mod places;
mod progress;
mod release;
mod reports;
mod sessions;
mod storage;
mod tasks;
mod upkeep;
mod view;

use std::{path::Path, sync::Arc};

use chrono::{DateTime, Utc};
use futures_util::{FutureExt, future::BoxFuture};
use mcdata_client::{Answer, Client, Failure, Profile, SavedState, Secrets, application::ForApplication};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Item, ItemKey, Recipient, Store};
use mcdata_wire::{ClientId, MessageId, UserId};
use parking_lot::Mutex;
use tokio::{
    sync::{mpsc, watch},
    time::Instant,
};

use self::{
    changes::Changes,
    emergency::recorder::Recorder,
    inbox::{
        applications::{self, Applications},
        invitations::Invitations,
    },
    places::Places,
    reports::Reports,
    storage::Restored,
    tasks::{Spawner, Tasks},
    upkeep::{retention::Retention, shared_archive::ArchiveCopier},
};
use crate::{
    Event, Events, History, Link, Settings,
    board::{Board, Deafness},
    folder::Folder,
    loader::cache_in,
};

/// A handle to a running desk, which runs until it is closed.
#[derive(Clone)]
pub struct Desk(Arc<Inner>);

struct Inner {
    client: Arc<Client>,
    user: UserId,
    store: Store,
    /// Why a part of the database could not be read at the start.
    damage: Option<mcdata_store::Error>,
    folder: Folder,
    events: Events,
    link: Mutex<Link>,
    /// How the latest attempt to sign in ended, and when.
    attempt: watch::Sender<Option<(Result<(), Failure>, Instant)>>,
    changes: Arc<Changes>,
    outgoing: Tasks,
    incoming: Tasks,
    places: Places,
    reports: Reports,
    invitations: Invitations,
    copier: ArchiveCopier,
    /// The files in the latest deferred list.
    listed: watch::Sender<Vec<ItemKey>>,
    settings: watch::Sender<Settings>,
    board: Mutex<Board>,
    recorder: Recorder,
    payloads: mpsc::Sender<(ForApplication, Answer)>,
    spawner: Spawner,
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
            SavedState {
                id: id.unwrap_or_else(ClientId::random),
                wishes,
                secrets,
                cache,
                last_known: Some(last_known),
            },
        );
        let (payloads, to_hand_over) = mpsc::channel(applications::QUEUE);
        let settings = watch::Sender::new(settings);
        let spawner = Spawner::default();
        let applications = Applications {
            client: client.clone(),
            events: events.clone(),
            settings: settings.subscribe(),
            spawner: spawner.clone(),
        };
        let desk = Self(Arc::new(Inner {
            copier: ArchiveCopier::new(store.clone(), events.clone(), settings.subscribe()),
            board: Mutex::new(Board::new(user.clone())),
            recorder: Recorder::new(store.clone(), events.clone(), user.clone()),
            reports: Reports::new(store.clone(), client.clone()),
            client,
            user,
            store,
            damage,
            folder,
            events,
            link: Mutex::new(Link::connecting()),
            attempt: Default::default(),
            changes: Arc::default(),
            outgoing: Tasks::default(),
            incoming: Tasks::default(),
            places: Places::new(),
            invitations: Invitations::default(),
            listed: Default::default(),
            settings,
            payloads,
            spawner,
        }));
        // First, since what follows may wait for the disk.
        desk.turn(|turn| turn.restore(board));
        desk.spawn(desk.clone().watch(inbox.events));
        desk.spawn(desk.clone().keep_time());
        desk.spawn(desk.clone().show_life());
        desk.spawn(desk.0.recorder.clone().keep_up());
        Box::pin(desk.finish_moves()).await;
        if let Err(problem) = desk.share_again().await {
            desk.complain(problem, None);
        }
        desk.resume(&unfinished);
        desk.spawn(desk.clone().watch_storage());
        desk.spawn(desk.clone().receive(inbox.arrivals));
        desk.spawn(applications.run(to_hand_over));
        desk.spawn(desk.0.reports.clone().keep_sending());
        desk.spawn(desk.0.changes.clone().announce(desk.0.store.clone(), desk.0.events.clone()));
        desk.spawn(desk.clone().watch_expiry());
        desk.spawn(desk.0.copier.clone().run());
        desk.spawn(desk.retention().run(desk.0.settings.subscribe(), desk.0.events.clone()));
        Ok(desk)
    }

    /// Signs out and frees the data folder. Whatever is unfinished goes on at the next start.
    pub fn close(&self) -> BoxFuture<'_, ()> {
        self.close_as(Deafness::Closed).boxed()
    }

    pub(crate) async fn close_as(&self, why: Deafness) {
        self.0.reports.flush().await;
        self.end_sessions().await;
        self.0.client.sign_out().await;
        if let Err(problem) = self.0.recorder.save(self.turn(|turn| turn.sign_off(why)).1).await {
            let alarms = self.emergencies().alarms.len();
            tracing::warn!(
                code = %problem.code,
                alarms,
                "the latest alarms and their log could not be stored, and are lost"
            );
        }
        _ = self.note_act("desk-closed", None).await;
        tracing::info!("the desk is closing");
        self.0.spawner.end_all().await;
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
        let files = items.into_iter().filter(|item| item.file.is_some());
        Ok(files.max_by_key(|item| (item.account == *self.user(), item.outgoing)))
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

    /// The files on whose release there has lately been a step, oldest first.
    pub(crate) async fn lately_released(&self) -> Result<Vec<Item>, Problem> {
        let account = self.user().clone();
        Ok(self.0.store.read(move |db| db.lately_released(&account)).await?)
    }

    /// Worst first.
    pub async fn recipients(&self, key: ItemKey) -> Result<Vec<Recipient>, Problem> {
        Ok(self.0.store.read(move |db| db.recipients(key)).await?)
    }

    pub(crate) fn use_settings(&self, settings: Settings) {
        self.0.settings.send_replace(settings);
    }

    pub fn archive_copier(&self) -> &ArchiveCopier {
        &self.0.copier
    }

    /// Applies retention now, as if it had this limit.
    pub async fn remove_before(&self, time: DateTime<Utc>) -> Result<(), Problem> {
        self.retention().remove_before(time).await
    }

    fn retention(&self) -> Retention {
        Retention { store: self.0.store.clone(), copier: self.0.copier.clone() }
    }

    pub fn history(&self) -> History {
        History(self.0.store.clone())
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

    pub(crate) fn user(&self) -> &UserId {
        &self.0.user
    }

    /// Refuses an item that another user of this folder left.
    async fn item_of_account(&self, key: ItemKey) -> Result<Item, Problem> {
        let item = self.item(key).await?;
        if item.account != *self.user() {
            return Err(Problem::new(
                Code::OtherAccount,
                format!("This belongs to {}. Sign in as that user.", item.account),
            ));
        }
        Ok(item)
    }

    fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        self.0.spawner.spawn(task);
    }

    fn emit(&self, event: Event) {
        self.0.events.emit(event);
    }

    fn complain(&self, problem: Problem, id: Option<MessageId>) {
        self.0.events.complain(problem, id);
    }
}
