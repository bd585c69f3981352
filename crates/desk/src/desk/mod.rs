//! One signed-in user and their data folder.
//!
//! `inbox` commits what arrives, and only then answers it and tells the screens. `outbox` commits what the user
//! sends, and takes it to the server. An item moves only through the `ledger`, and `tasks` gives it the task that its
//! state calls for. `emergency` is a lane of its own. Whatever the user does comes in by `commands`.

mod changes;
mod commands;
mod communications;
mod connection;
mod drill;
mod emergency;
mod expiry;
mod inbox;
mod incidents;
mod inner;
mod ledger;
#[cfg(test)]
mod model;
mod outbox;
mod places;
mod progress;
mod release;
mod reports;
pub(crate) mod storage;
mod tasks;
mod units;
mod upkeep;
mod view;

use std::{path::Path, sync::Arc, time::Duration};

use chrono::{DateTime, Utc};
use futures_util::{FutureExt, TryFutureExt, future::BoxFuture};
use mcdata_client::{Client, LinkFailure, Profile, SavedState, Secrets};
use mcdata_problem::Problem;
use mcdata_store::{Item, ItemKey, Recipient};
use mcdata_wire::{ClientId, MessageId, Priority, UserId, multipart::Part};
use tokio::{
    task::spawn_blocking,
    time::{Instant, sleep, timeout},
};

use self::{
    connection::check::try_upload, inner::Inner, storage::CarriedOver, upkeep::shared_archive::ArchiveCopier,
};
use crate::{
    Command, Events, History, Link, Reply, Settings,
    board::Deafness,
    history::last_head,
    problems,
    profile_loader::cache_in,
    protocol::{DeskView, Emergencies, Sound},
    roster::Presence,
};

pub use self::{connection::aliases::role_name, outbox::compose::check_forwardable};
pub(crate) use self::{ledger::bring_to_rest, outbox::staging::stage};

const SIGN_OF_LIFE: Duration = Duration::from_secs(1);
/// How long a close waits for retention, which a desk that is only ever open for a moment would otherwise escape.
const TIME_FOR_RETENTION: Duration = Duration::from_secs(1);

/// The same, for what the message store has kept.
const TIME_FOR_RECOVERY: Duration = Duration::from_secs(2);

/// A handle to a running desk, which runs until it is closed. It acts only on a [`Command`].
#[derive(Clone)]
pub struct Desk(Arc<Inner>);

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
        Box::pin(async move {
            let cache = cache_in(folder);
            let (last_known, profile) =
                crate::files::blocking(may_block!(move || Ok((profile.with_cached(&cache), profile))))
                    .await?;
            let (
                folder,
                store,
                CarriedOver { id, wishes, unfinished, board, warnings, absences, ad_hoc, .. },
            ) = Box::pin(storage::open(folder, &last_known)).await?;
            let secrets = secrets.for_folder(folder.path());
            let cache = cache_in(folder.path());
            tracing::info!(
                version = env!("CARGO_PKG_VERSION"),
                off_network = profile.is_off_network,
                "the desk is open"
            );
            let id = id.unwrap_or_else(ClientId::random);
            let presence = Presence::new(profile.user.clone(), absences, board.alive_at);
            let saved = SavedState { id, wishes, secrets, cache, ad_hoc, last_known: Some(last_known) };
            let (client, inbox) = Client::start(profile, saved);
            let desk =
                Self(Arc::new(Inner::new(client, store, events, settings, folder, warnings, presence)));
            desk.0.ledger.spawner.spawn(desk.clone().show_life());
            desk.0.start(inbox, board, &unfinished).await;
            Ok(desk)
        })
    }

    /// It also keeps the desk alive while nobody else has a handle.
    async fn show_life(self) {
        loop {
            let desk = self.clone();
            _ = spawn_blocking(move || desk.0.folder.show_life()).await;
            sleep(SIGN_OF_LIFE).await;
        }
    }

    /// The one way in, for the window, the command line and the scenarios alike.
    pub fn execute(&self, command: Command) -> BoxFuture<'_, Result<Reply, Problem>> {
        match command {
            Command::PlayIncident { pause_ms } => drill::play(self, pause_ms).map_ok(Reply::from).boxed(),
            command => commands::carry_out(&self.0, command).boxed(),
        }
    }

    /// The same, for the value in the command's reply.
    pub async fn ask<T: TryFrom<Reply, Error = Problem>>(&self, command: Command) -> Result<T, Problem> {
        self.execute(command).await?.try_into()
    }

    /// The same, for the command's effect.
    pub async fn tell(&self, command: Command) -> Result<(), Problem> {
        self.execute(command).await.map(drop)
    }

    /// Signs out and frees the data folder. Whatever is unfinished goes on at the next start.
    pub fn close(&self) -> BoxFuture<'_, ()> {
        self.close_as(Deafness::Closed).boxed()
    }

    pub(crate) async fn close_as(&self, why: Deafness) {
        _ = timeout(TIME_FOR_RECOVERY, self.until_caught_up()).await;
        self.0.ledger.reports.flush().await;
        self.0.communications.end_sessions().await;
        self.0.client.sign_out().await;
        if let Err(problem) = self.0.board.recorder.save(self.0.board.turn(|turn| turn.sign_off(why)).1).await
        {
            let alarms = self.emergencies().alarms.len();
            tracing::warn!(
                code = %problem.code,
                alarms,
                "the latest alarms and their log could not be stored, and are lost"
            );
        }
        if matches!(why, Deafness::Closed) {
            _ = timeout(TIME_FOR_RETENTION, self.0.retention.take_round()).await;
        }
        self.0.units.save_presence().await;
        self.0.units.save_positions().await;
        _ = self.note_act("desk-closed", None).await;
        self.archive_copier().finish().await;
        tracing::info!("the desk is closing");
        self.0.ledger.spawner.end_all().await;
        last_head::note(self.0.ledger.store.clone()).await;
        self.0.ledger.store.close().await;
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
        self.0.ledger.item(key).await
    }

    /// The file that has this Message ID, with the user's own first.
    pub async fn file_with_id(&self, id: MessageId) -> Result<Option<Item>, Problem> {
        let items = self.0.ledger.store.read(move |db| db.items_with_id(id)).await?;
        let files = items.into_iter().filter(|item| item.file.is_some());
        Ok(files.max_by_key(|item| (item.account == *self.user(), item.outgoing)))
    }

    /// The offered files that still await an answer, oldest first.
    pub async fn open_offers(&self) -> Result<Vec<Item>, Problem> {
        let account = self.user().clone();
        Ok(self.0.ledger.store.read(move |db| db.open_offers(&account)).await?)
    }

    /// Worst first.
    pub async fn recipients(&self, key: ItemKey) -> Result<Vec<Recipient>, Problem> {
        self.0.ledger.recipients(key).await
    }

    /// For a tester: a body that this desk has sent or been sent, with all opened that its keys open.
    pub fn disclose(&self, body: &Part) -> Option<Part> {
        self.0.client.keys.disclose(body)
    }

    pub fn view(&self) -> DeskView {
        DeskView::of(&self.0.client, self.link(), self.folder())
    }

    /// `None` where the server does not say.
    pub fn is_signed_in(&self, user: &UserId) -> Option<bool> {
        self.0.units.presence.lock().signed_in(user)
    }

    /// Waits until the server has said who is in each group, or will not. It may never.
    pub async fn until_units_known(&self) {
        self.0.units.until_settled().await;
    }

    /// Waits for the search of the message store that follows a sign-in.
    pub async fn until_caught_up(&self) {
        self.0.connection.recovery.until_idle().await;
    }

    pub fn link(&self) -> Link {
        self.0.connection.link()
    }

    /// Why the link is down, if it will stay so until the user does something.
    pub fn awaits_user(&self) -> Option<Problem> {
        self.0.connection.awaits_user()
    }

    /// Standing warnings about the disk, the history's upkeep, the profile, the sign-in and the network's documents.
    pub fn notices(&self) -> Vec<Problem> {
        storage::notice(&self.0.ledger.store)
            .into_iter()
            .chain(self.0.warnings.clone())
            .chain(self.0.copier.notices())
            .chain(self.0.retention.obstacle())
            .chain(self.0.connection.notices())
            .chain(self.0.locator.notice())
            .collect()
    }

    pub fn emergencies(&self) -> Emergencies {
        self.0.board.lock().view()
    }

    pub fn sound(&self) -> Option<Sound> {
        self.0.board.lock().sound()
    }

    /// The highest priority among the alarms that stand or ring.
    pub fn gravest(&self) -> Priority {
        self.0.board.lock().gravest()
    }

    /// For a program that stays open. The log then shows the time for which no desk was open on this folder, neighbours' alerts
    /// are listened for, and positions are asked for as the settings say.
    pub fn keep_watch(&self) {
        self.0.board.turn(|turn| turn.keep_watch());
        self.0.client.overhear();
        if !self.0.client.is_off_network() {
            self.0.ledger.spawner.spawn(self.0.locator.clone().keep_asking());
        }
    }

    pub(crate) fn use_settings(&self, settings: Settings) {
        self.0.settings.send_replace(settings);
        // They say which units are free.
        self.0.units.note_change();
    }

    pub fn archive_copier(&self) -> &ArchiveCopier {
        &self.0.copier
    }

    /// Applies retention now, as if it had this limit.
    pub async fn remove_before(&self, time: DateTime<Utc>) -> Result<(), Problem> {
        self.0.retention.remove_before(time, Utc::now()).await.map(drop)
    }

    pub fn history(&self) -> History {
        History(self.0.ledger.store.clone())
    }

    pub fn folder(&self) -> &Path {
        self.0.folder.path()
    }

    pub(crate) fn user(&self) -> &UserId {
        &self.0.ledger.user
    }

    pub(crate) async fn note_act(&self, act: &'static str, detail: Option<String>) -> Result<(), Problem> {
        self.0.ledger.note_act(act, detail).await
    }

    pub(crate) async fn try_link(&self, since: Instant) -> Result<(), LinkFailure> {
        self.0.connection.try_link(since).await
    }

    pub(crate) async fn try_delivery(&self) -> Result<bool, Problem> {
        self.0.client.texts.echo().await.map_err(|error| problems::sending(&error, &self.0.client))
    }

    pub(crate) async fn try_upload(&self) -> Result<Option<String>, Problem> {
        try_upload(&self.0.ledger, &self.0.client).await
    }
}
