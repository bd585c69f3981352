//! The user's answer to an offered file, and its download.

use std::path::{Path, PathBuf};

use chrono::Utc;
use mcdata_client::{
    Limits, Meter, TransferError, discard_partial,
    file_http::{self, Download},
};
use mcdata_store::{FileInfo, Item, ItemKey, ItemState, OwedKind, Problem};
use mcdata_wire::{FileHash, Priority};
use tokio_util::sync::CancellationToken;

use super::{Desk, too_late};
use crate::{
    Decision, Event, Phase, Progress, Via,
    files::{blocking, name::SafeName},
    folder::{PARTIAL, RECEIVED},
    problems::{self, size_in_words},
};

/// Left free for the database, so that a download cannot stop messages from being stored.
const DISK_RESERVE: u64 = 16 << 20;

impl Desk {
    pub async fn answer_offer(&self, key: ItemKey, decision: Decision) -> Result<(), Problem> {
        let item = self.own_item(key, &[ItemState::Offered, ItemState::Deferred, ItemState::Failed]).await?;
        let (before, now) = (item.state, Utc::now());
        let (state, report) = match decision {
            Decision::Accept => (ItemState::Downloading, Some(OwedKind::Accepted)),
            Decision::Reject => (ItemState::Rejected, Some(OwedKind::Rejected)),
            Decision::Defer => {
                let in_time = file_http::deferring_is_reported((now - item.at).to_std().unwrap_or_default());
                (ItemState::Deferred, (in_time && before == ItemState::Offered).then_some(OwedKind::Deferred))
            }
        };
        let answering = self.0.store.write(move |db| {
            // Looked at again in the transaction, so that two clicks do not start two downloads.
            let found = db.item(key)?.state;
            if found == before {
                db.set_state(key, state, None)?;
                db.mark_read(key)?;
                report.into_iter().try_for_each(|kind| db.owe(key, kind, now))?;
            }
            Ok(found)
        });
        match answering.await? {
            found if found != before => return Err(too_late(found)),
            _ if decision == Decision::Accept => self.start_download(item),
            _ if decision == Decision::Reject => _ = discard_partial(&self.partial_path(key)).await,
            _ => {}
        }
        self.0.changes.note(key);
        self.0.report_owed.notify_one();
        Ok(())
    }

    pub(super) fn start_download(&self, item: Item) {
        self.start_job(item, |desk, item, stop| async move {
            let Err(problem) = desk.download(&item, &stop).await else { return Ok(()) };
            let state =
                if problem.code == problems::FILE_GONE { ItemState::Expired } else { ItemState::Failed };
            let stored = desk.set_state(item.key, state, Some(problem.clone())).await;
            desk.emit(Event::FileFailed { id: item.id, reason: problem.message });
            stored
        });
    }

    fn partial_path(&self, key: ItemKey) -> PathBuf {
        self.0.folder.path().join(PARTIAL).join(key.to_string())
    }

    async fn download(&self, item: &Item, stop: &CancellationToken) -> Result<(), Problem> {
        let (key, is_reported) = (item.key, item.wanted.is_some());
        let file = item.file.as_ref().ok_or(mcdata_store::Error::NoSuchItem)?;
        let Some(size) = stop.run_until_cancelled(self.fetch(item, file)).await.transpose()? else {
            return Ok(());
        };

        let (name, partial, folder) =
            (SafeName::new(&file.name), self.partial_path(key), self.0.folder.path().join(RECEIVED));
        let name = blocking(move || {
            name.give_to(&partial, &folder).map_err(|error| problems::disk(&folder, &error))
        })
        .await?;
        let path = self.0.folder.path().join(RECEIVED).join(&name);
        let saving = self.0.store.write(move |db| {
            db.set_saved_file(key, &format!("{RECEIVED}/{name}"), size)?;
            if is_reported {
                db.owe(key, OwedKind::Completed, Utc::now())?;
            }
            db.set_state(key, ItemState::Saved, None)
        });
        saving.await?;
        self.0.changes.note(key);
        self.0.report_owed.notify_one();
        self.emit(Event::FileSaved { id: item.id, path, via: Via::Http, repaired: None });
        Ok(())
    }

    /// An interruption that comes with a lost link is waited out.
    async fn fetch(&self, item: &Item, file: &FileInfo) -> Result<u64, Problem> {
        let (key, path, meter) = (item.key, self.partial_path(item.key), Meter::default());
        let url = self.0.store.read(move |db| db.file_source(key)).await?.url.unwrap_or_default();
        let hash = file.hash.as_deref().and_then(FileHash::parse);
        let _place = self.place_to_transfer(item).await;
        loop {
            self.0.client.until_up().await;
            let link = self.link();
            let download = Download {
                url: &url,
                path: &path,
                size: file.size,
                hash,
                limit: self.room_for(file, &path)?,
                is_emergency: item.priority == Priority::Emergency,
            };
            let progress = Progress::start(item.id, Some(key), Phase::Download, file.size);
            match self.with_progress(progress, &meter, self.0.client.download(&download, &meter)).await {
                Err(TransferError::Interrupted(_)) if self.link() != link => {}
                outcome => {
                    return outcome.map_err(|error| problems::downloading(&error, self.0.folder.path()));
                }
            }
        }
    }

    /// The most octets that a download may reach.
    fn room_for(&self, file: &FileInfo, partial: &Path) -> Result<u64, Problem> {
        let free =
            fs4::available_space(self.0.folder.path()).unwrap_or(u64::MAX).saturating_sub(DISK_RESERVE);
        let room = free.saturating_add(partial.metadata().map_or(0, |it| it.len()));
        match file.size {
            Some(size) if size > room && size <= Limits::MAX_FILE => Err(Problem::new(
                "disk-full",
                format!(
                    "The disk has no room for this file of {}. Free some space, then accept it again.",
                    size_in_words(size)
                ),
            )),
            _ => Ok(room.min(Limits::MAX_FILE)),
        }
    }
}
