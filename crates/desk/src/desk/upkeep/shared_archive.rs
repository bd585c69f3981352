//! Copies the desk's trail to the shared archive, in the background.

use std::{convert::Infallible, sync::Arc, time::Duration};

use chrono::Utc;
use mcdata_problem::Problem;
use mcdata_store::{
    Store,
    shared::{Address, SharedArchive},
};
use parking_lot::Mutex;
use tokio::{sync::watch, time::sleep};

use crate::{Event, Events, Settings, protocol::ArchiveStatus};

const COPY_INTERVAL: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct ArchiveCopier {
    store: Store,
    events: Events,
    settings: watch::Receiver<Settings>,
    copying: Arc<Mutex<Copying>>,
}

#[derive(Default)]
struct Copying {
    /// The last entry that the archive is known to have.
    through: u64,
    status: ArchiveStatus,
}

impl ArchiveCopier {
    pub(crate) fn new(store: Store, events: Events, settings: watch::Receiver<Settings>) -> Self {
        Self { store, events, settings, copying: Arc::default() }
    }

    /// `None` if no shared archive is set.
    pub async fn status(&self) -> Result<Option<ArchiveStatus>, Problem> {
        if matches!(self.address(), Ok(None)) {
            return Ok(None);
        }
        let last = self.store.read(|db| db.head()).await?.entry;
        let copying = self.copying.lock();
        Ok(Some(ArchiveStatus { waiting: last.saturating_sub(copying.through), ..copying.status.clone() }))
    }

    fn address(&self) -> Result<Option<Address>, Problem> {
        self.settings.borrow().archive()
    }

    /// It only reads the desk's database, and nothing waits for it.
    pub(crate) async fn run(self) {
        let mut settings = self.settings.clone();
        loop {
            let url = self.settings.borrow().archive_url.clone();
            *self.copying.lock() = Copying::default();
            let is_replaced = async {
                while settings.changed().await.is_ok() && self.settings.borrow().archive_url == url {}
            };
            tokio::select! {
                () = self.keep_copying() => {}
                () = is_replaced => {}
            }
        }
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
            // Told once, not at every try.
            if self.copying.lock().status.problem.replace(problem.clone()).is_none() {
                tracing::warn!(code = %problem.code, "the history is not reaching the shared archive");
                self.events.emit(Event::SessionChanged);
            }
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
        loop {
            shared.copy_from(&self.store, |through| self.copying.lock().through = through).await?;
            let status = ArchiveStatus {
                encrypted: Some(shared.is_encrypted),
                copied_at: Some(Utc::now()),
                ..ArchiveStatus::default()
            };
            if std::mem::replace(&mut self.copying.lock().status, status).problem.is_some() {
                self.events.emit(Event::SessionChanged);
            }
            *pause = COPY_INTERVAL;
            sleep(COPY_INTERVAL).await;
        }
    }

    /// Why the history is not reaching the shared archive, if it is not.
    pub(crate) fn problem(&self) -> Option<Problem> {
        self.copying.lock().status.problem.clone()
    }

    /// The last entry that the archive is known to have, if one is set.
    pub(crate) fn through(&self) -> Option<u64> {
        (!matches!(self.address(), Ok(None))).then(|| self.copying.lock().through)
    }
}
