//! Deletes the history that is past its time, and its files.

use std::{
    io::{self, ErrorKind},
    path::Path,
    time::Duration,
};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::discard_partial;
use mcdata_problem::{Code, Problem};
use mcdata_store::Store;
use tokio::{sync::watch, time::timeout};

use super::shared_archive::ArchiveCopier;
use crate::{
    Events, Settings,
    folder::{SENT, partial_path},
    problems,
};

const RETENTION_INTERVAL: Duration = Duration::from_secs(3600);

pub(crate) struct Retention {
    pub(crate) store: Store,
    pub(crate) copier: ArchiveCopier,
}

impl Retention {
    pub(crate) async fn run(self, mut settings: watch::Receiver<Settings>, events: Events) {
        loop {
            let days = settings.borrow().retention_days.filter(|&days| days > 0);
            if let Some(time) =
                days.and_then(|days| Utc::now().checked_sub_signed(TimeDelta::days(days.into())))
                && let Err(problem) = self.remove_before(time).await
            {
                events.complain(problem, None);
            }
            _ = timeout(RETENTION_INTERVAL, settings.changed()).await;
        }
    }

    /// Deletes the history from before a time, and its files, apart from what the shared archive has yet to get.
    pub(crate) async fn remove_before(&self, time: DateTime<Utc>) -> Result<(), Problem> {
        let mut outcome = Ok(());
        loop {
            let most = self.copier.through().unwrap_or(u64::MAX);
            let Some(items) = self.store.write(move |db| db.remove_before(time, most)).await? else {
                return outcome;
            };
            for (key, relative) in items {
                let Some(relative) = relative else {
                    _ = discard_partial(&partial_path(self.store.folder(), key)).await;
                    continue;
                };
                let path = self.store.folder().join(&relative);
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
        Code::FileNotDeleted,
        format!("Retention could not delete {}: {cause}. Delete it by hand.", path.display()),
    )
}
