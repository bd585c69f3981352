//! Copies the desk's trail to the shared archive, in the background.

use std::{convert::Infallible, sync::Arc, time::Duration};

use chrono::Utc;
use mcdata_problem::Problem;
use mcdata_store::{
    Store,
    shared::{Address, SharedArchive, Upload},
};
use tokio::{
    sync::{Notify, watch},
    time::{sleep, timeout},
};

use crate::{Event, Events, Settings, protocol::ArchiveStatus};

const COPY_INTERVAL: Duration = Duration::from_secs(1);
const LAST_COPY: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct ArchiveCopier {
    store: Store,
    events: Events,
    settings: watch::Receiver<Settings>,
    copying: watch::Sender<Copying>,
    hurry: Arc<Notify>,
}

#[derive(Default)]
pub(super) struct Copying {
    /// The address that the rest is true of.
    url: Option<String>,
    /// The last entry that the archive is known to have.
    through: u64,
    status: ArchiveStatus,
    /// That the archive lacks something for good, or has another desk's trail under this one's name.
    warning: Option<Problem>,
}

impl ArchiveCopier {
    pub(crate) fn new(store: Store, events: Events, settings: watch::Receiver<Settings>) -> Self {
        Self { store, events, settings, copying: watch::Sender::default(), hurry: Arc::default() }
    }

    /// `None` if no shared archive is set.
    pub async fn status(&self) -> Result<Option<ArchiveStatus>, Problem> {
        if matches!(self.address(), Ok(None)) {
            return Ok(None);
        }
        let last = self.store.read(|db| db.head()).await?.entry;
        let copying = self.copying.borrow();
        Ok(Some(ArchiveStatus { waiting: last.saturating_sub(copying.through), ..copying.status.clone() }))
    }

    pub(crate) fn address(&self) -> Result<Option<Address>, Problem> {
        self.settings.borrow().archive()
    }

    /// It only reads the desk's database, and nothing waits for it.
    pub(crate) async fn run(self) {
        let mut settings = self.settings.clone();
        loop {
            let url = self.settings.borrow().archive_url.clone();
            self.update(|it| *it = Copying { url: url.clone(), ..Copying::default() });
            let is_replaced = async {
                while settings.changed().await.is_ok() && self.settings.borrow().archive_url == url {}
            };
            tokio::select! {
                () = self.keep_copying() => {}
                () = is_replaced => {}
            }
        }
    }

    /// Waits a little for the last entries to be copied, so that the other desks know that this one has closed.
    pub(crate) async fn finish(&self) {
        let (Some(_), Ok(head)) = (self.through(), self.store.read(|db| db.head()).await) else { return };
        self.hurry.notify_one();
        let is_over = |it: &Copying| it.through >= head.entry || it.status.problem.is_some();
        _ = timeout(LAST_COPY, self.subscribe().wait_for(is_over)).await;
    }

    async fn keep_copying(&self) {
        let mut pause = COPY_INTERVAL;
        loop {
            let problem = match self.address() {
                Ok(None) => return std::future::pending().await,
                Ok(Some(address)) => {
                    let Err(problem) = self.copy_while_connected(&address, &mut pause).await;
                    problem
                }
                Err(problem) => problem,
            };
            // Logged once, not at every try.
            if !self.is_failing() {
                tracing::info!(code = %problem.code, "the history is not reaching the shared archive");
            }
            self.update(|it| it.status.problem = Some(problem));
            sleep(pause).await;
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    async fn copy_while_connected(
        &self,
        address: &Address,
        pause: &mut Duration,
    ) -> Result<Infallible, Problem> {
        let shared = SharedArchive::connect(address).await?;
        let mut upload = Upload::new(&shared, &self.store)?;
        loop {
            let copied = upload.catch_up(|through| self.update(|it| it.through = through)).await;
            self.update(|it| it.warning = upload.warning.take().or(it.warning.take()));
            copied?;
            let encrypted = Some(shared.is_encrypted);
            let copied_at = Some(Utc::now());
            self.update(|it| it.status = ArchiveStatus { encrypted, copied_at, ..ArchiveStatus::default() });
            *pause = COPY_INTERVAL;
            _ = timeout(COPY_INTERVAL, self.hurry.notified()).await;
        }
    }

    fn update(&self, change: impl FnOnce(&mut Copying)) {
        let before = self.notices();
        self.copying.send_modify(change);
        if self.notices() != before {
            self.events.emit(Event::SessionChanged);
        }
    }

    pub(super) fn subscribe(&self) -> watch::Receiver<Copying> {
        self.copying.subscribe()
    }

    pub(crate) fn notices(&self) -> Vec<Problem> {
        let copying = self.copying.borrow();
        copying.status.problem.iter().chain(&copying.warning).cloned().collect()
    }

    pub(super) fn is_failing(&self) -> bool {
        self.copying.borrow().status.problem.is_some()
    }

    /// The last entry that the archive is known to have, if one is set.
    pub(super) fn through(&self) -> Option<u64> {
        let settings = self.settings.borrow().clone();
        let copying = self.copying.borrow();
        let through = if copying.url == settings.archive_url { copying.through } else { 0 };
        (!matches!(settings.archive(), Ok(None))).then_some(through)
    }
}
