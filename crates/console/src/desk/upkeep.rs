//! What the desk does for its history in the background: copying it to the shared archive, and retention.

use std::{
    convert::Infallible,
    io::{self, ErrorKind},
    path::Path,
    time::Duration,
};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::discard_partial;
use mcdata_store::{
    Problem,
    shared::{Address, Shared},
};
use tokio::time::{sleep, timeout};

use super::Desk;
use crate::{ArchiveStatus, Event, folder::SENT, problems};

const COPY_INTERVAL: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
const RETENTION_INTERVAL: Duration = Duration::from_secs(3600);

#[derive(Default)]
pub(super) struct Copying {
    /// The last entry that the archive is known to have.
    through: u64,
    status: ArchiveStatus,
}

impl Desk {
    /// `None` if no shared archive is set.
    pub async fn archive_status(&self) -> Result<Option<ArchiveStatus>, Problem> {
        if matches!(self.archive_address(), Ok(None)) {
            return Ok(None);
        }
        let last = self.0.store.read(|db| db.head()).await?.entry;
        let copying = self.0.copying.lock();
        Ok(Some(ArchiveStatus { waiting: last.saturating_sub(copying.through), ..copying.status.clone() }))
    }

    fn archive_address(&self) -> Result<Option<Address>, Problem> {
        self.0.settings.lock().archive()
    }

    /// It only reads the desk's database, and nothing waits for it.
    pub(super) async fn copy_to_archive(self) {
        let mut settings = self.0.settings_changed.subscribe();
        loop {
            let url = self.0.settings.lock().archive_url.clone();
            *self.0.copying.lock() = Copying::default();
            let is_replaced = async {
                while settings.changed().await.is_ok() && self.0.settings.lock().archive_url == url {}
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
            let problem = match self.archive_address() {
                Ok(None) => return std::future::pending().await,
                Ok(Some(address)) => {
                    let Err(problem) = self.copy_while_connected(&address, &mut pause).await;
                    problem
                }
                Err(problem) => problem,
            };
            // Told once, not at every try.
            if self.0.copying.lock().status.problem.replace(problem.clone()).is_none() {
                tracing::warn!(problem.code, "the history is not reaching the shared archive");
                self.emit(Event::SessionChanged);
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
        let shared = Shared::connect(address).await?;
        loop {
            shared.copy_from(&self.0.store, |through| self.0.copying.lock().through = through).await?;
            let status = ArchiveStatus {
                encrypted: Some(shared.is_encrypted),
                copied_at: Some(Utc::now()),
                ..ArchiveStatus::default()
            };
            if std::mem::replace(&mut self.0.copying.lock().status, status).problem.is_some() {
                self.emit(Event::SessionChanged);
            }
            *pause = COPY_INTERVAL;
            sleep(COPY_INTERVAL).await;
        }
    }

    /// Why the history is not reaching the shared archive, if it is not.
    pub(crate) fn archive_problem(&self) -> Option<Problem> {
        self.0.copying.lock().status.problem.clone()
    }

    pub(super) async fn apply_retention(self) {
        let mut settings = self.0.settings_changed.subscribe();
        loop {
            let days = self.0.settings.lock().retention_days.filter(|&days| days > 0);
            if let Some(time) =
                days.and_then(|days| Utc::now().checked_sub_signed(TimeDelta::days(days.into())))
                && let Err(problem) = self.remove_before(time).await
            {
                self.complain(problem, None);
            }
            _ = timeout(RETENTION_INTERVAL, settings.changed()).await;
        }
    }

    /// Deletes the history from before a time, and its files, apart from what the shared archive has yet to get.
    pub async fn remove_before(&self, time: DateTime<Utc>) -> Result<(), Problem> {
        let mut outcome = Ok(());
        loop {
            let most = if matches!(self.archive_address(), Ok(None)) {
                u64::MAX
            } else {
                self.0.copying.lock().through
            };
            let Some(items) = self.0.store.write(move |db| db.remove_before(time, most)).await? else {
                return outcome;
            };
            for (key, relative) in items {
                let Some(relative) = relative else {
                    _ = discard_partial(&self.partial_path(key)).await;
                    continue;
                };
                let path = self.0.folder.path().join(&relative);
                if let Err(error) = tokio::fs::remove_file(&path).await
                    && error.kind() != ErrorKind::NotFound
                {
                    outcome = outcome.and(Err(left_behind(&path, &error)));
                }
                if let Some(own_folder) = path.parent().filter(|_| relative.starts_with(SENT)) {
                    _ = tokio::fs::remove_dir(own_folder).await;
                }
            }
        }
    }
}

/// As on Windows, while another program has the file open. The history no longer names it, so there is no next try.
fn left_behind(path: &Path, error: &io::Error) -> Problem {
    let cause = problems::cause(error);
    Problem::new(
        "file-not-deleted",
        format!("Retention could not delete {}: {cause}. Delete it by hand.", path.display()),
    )
}
