//! Gets an accepted file onto the disk, whichever way it comes.

use std::{path::Path, sync::Arc};

use mcdata_client::{
    Client, Expected, Limits, Meter, TransferError,
    file_http::{Download, Received},
    file_media::ReceiveError,
    release::Cause,
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{FileInfo, Item, Via};
use mcdata_wire::{FileHash, Priority};
use tokio::sync::{Semaphore, watch};
use tokio_util::sync::CancellationToken;

use super::{deferred::look_for, invitations::Invitations};
use crate::{
    Progress, Settings,
    desk::{
        connection::link::Connection, ledger::Ledger, places::Places, progress::with_progress,
        release::incoming::record_release, upkeep::move_journal::save_download,
    },
    files::{blocking, name::SafeName},
    folder::partial_path,
    problems::{self, size_in_words},
    protocol::Phase,
    rules::Input,
};

/// Left free for the database, so that a download cannot stop messages from being stored.
const DISK_RESERVE: u64 = 16 << 20;

/// Files that came inside signalling wait for no transfer, but a flood of them must not take a thread each.
static INLINE_SAVES: Semaphore = Semaphore::const_new(16);

enum Fetched {
    /// It is at the item's partial path.
    Whole(Received, Via),
    Released(Cause),
}

pub(crate) struct Downloads {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) connection: Arc<Connection>,
    pub(crate) places: Arc<Places>,
    pub(crate) invitations: Arc<Invitations>,
    pub(crate) settings: watch::Receiver<Settings>,
}

impl Downloads {
    /// What came in the other mode waits for that.
    pub(crate) async fn download(&self, item: &Item, stop: &CancellationToken) -> Result<(), Problem> {
        if self.ledger.check_mode(item).is_err() {
            return Ok(());
        }
        match self.fetch_and_save(item, stop).await {
            Err(problem) if !problem.awaits_database => {
                self.invitations.take(item.key);
                self.ledger.apply(item.key, Input::DownloadFailed(problem)).await.map(drop)
            }
            outcome => outcome,
        }
    }

    async fn fetch_and_save(&self, item: &Item, stop: &CancellationToken) -> Result<(), Problem> {
        let key = item.key;
        let file = item.file.as_ref().ok_or(mcdata_store::Error::NoSuchItem)?;
        let partial = partial_path(self.ledger.folder(), key);
        let (Received { file: opened, repaired }, via) =
            match stop.run_until_cancelled(Box::pin(self.fetch(item, file, &partial))).await.transpose()? {
                Some(Fetched::Whole(received, via)) => (received, via),
                Some(Fetched::Released(cause)) => {
                    return record_release(&self.ledger, key, None, cause).await;
                }
                None => {
                    // Only a download by HTTP can be resumed.
                    if file.via != Via::Http {
                        _ = mcdata_client::discard_partial(&partial).await;
                    }
                    return Ok(());
                }
            };
        Box::pin(save_download(&self.ledger, item, SafeName::new(&file.name), (opened, via), repaired, stop))
            .await
    }

    /// What the media plane did not bring is fetched by HTTP, if the server has kept it. Each way is boxed, so that
    /// a download that waits for its place is small.
    async fn fetch(&self, item: &Item, file: &FileInfo, path: &Path) -> Result<Fetched, Problem> {
        let key = item.key;
        let folder = self.ledger.folder();
        let source = self.ledger.store.read(move |db| db.file_source(key)).await?;
        if let Some(octets) = source.inline {
            let _place = INLINE_SAVES.acquire().await;
            let saved = self.client.files.save_inline(&octets, path, self.expected(file, path).await?).await;
            let received = saved.map_err(|error| problems::downloading(&error, folder))?;
            return Ok(Fetched::Whole(received, Via::Signalling));
        }
        let client = &self.client;
        let meter = Meter::default();
        let is_emergency = item.priority == Priority::Emergency;
        // A broadcast does not wait, and so takes no place in the queue.
        if let Some(url) = source.url.as_deref().filter(|_| client.files.is_tuned_for(item.id)) {
            let download = Download { url, path, expected: self.expected(file, path).await?, is_emergency };
            let receiving = Box::pin(client.files.receive_broadcast(item.id, &download, &meter));
            if let Some(received) = self.watch(item, &meter, receiving).await {
                let received = received.map_err(|error| problems::downloading(&error, folder))?;
                return Ok(Fetched::Whole(received, Via::Flute));
            }
        }
        let _place = self.places.for_transfer(item).await;
        let mut failure = problems::file_gone();
        if let Some(sender) = item.sender.as_ref().filter(|_| item.off_network) {
            client.until_up().await;
            let pulling =
                client.files.pull((sender, item.id), path, self.expected(file, path).await?, &meter);
            let pulled = self.watch(item, &meter, Box::pin(pulling)).await;
            let received = pulled.map_err(|error| problems::pulling(&error, folder))?;
            return Ok(Fetched::Whole(received, Via::Direct));
        }
        if let Some(invitation) = self.invitations.take(key) {
            let accepting = Box::pin(invitation.accept(path, self.expected(file, path).await?, &meter));
            match self.watch(item, &meter, accepting).await {
                Ok(received) => {
                    return Ok(Fetched::Whole(received, received.repaired.map_or(Via::Media, |_| Via::Mb2)));
                }
                Err(ReceiveError::Released(cause)) => return Ok(Fetched::Released(cause)),
                Err(ReceiveError::Failed(cut @ TransferError::Interrupted(_))) => {
                    failure = problems::receiving(&cut, folder)
                }
                Err(ReceiveError::Failed(error)) => return Err(problems::receiving(&error, folder)),
            }
        }
        let url = match source.url {
            None if failure == problems::file_gone() => Box::pin(look_for(&self.ledger, client, key)).await?,
            None => Box::pin(look_for(&self.ledger, client, key)).await.unwrap_or_default(),
            known => known,
        };
        let received = Box::pin(self.fetch_by_http(item, file, &url.ok_or(failure)?, path)).await?;
        Ok(Fetched::Whole(received, Via::Http))
    }

    /// Runs a transfer, and emits its progress.
    fn watch<T>(&self, item: &Item, meter: &Meter, work: impl Future<Output = T>) -> impl Future<Output = T> {
        let size = item.file.as_ref().and_then(|file| file.size);
        let progress = Progress::start(item.id, Some(item.key), Phase::Download, size);
        with_progress(&self.ledger.events, progress, meter, work)
    }

    /// An interruption that comes with a lost link is waited out.
    async fn fetch_by_http(
        &self,
        item: &Item,
        file: &FileInfo,
        url: &str,
        path: &Path,
    ) -> Result<Received, Problem> {
        let meter = Meter::default();
        loop {
            self.client.until_up().await;
            let link = self.connection.link();
            let is_emergency = item.priority == Priority::Emergency;
            let download = Download { url, path, expected: self.expected(file, path).await?, is_emergency };
            match self.watch(item, &meter, self.client.files.download(&download, &meter)).await {
                Err(TransferError::Interrupted(_)) if self.connection.link() != link => {}
                outcome => {
                    return outcome.map_err(|error| problems::downloading(&error, self.ledger.folder()));
                }
            }
        }
    }

    /// A file of unknown size got past the receiving policy, whose limit therefore applies as it comes.
    async fn expected(&self, file: &FileInfo, partial: &Path) -> Result<Expected, Problem> {
        let by_policy = self.settings.borrow().receiving.max_size.filter(|_| file.size.is_none());
        let limit = self.room_for(file, partial).await?.min(by_policy.unwrap_or(u64::MAX));
        Ok(Expected { size: file.size, hash: file.hash.as_deref().and_then(FileHash::parse), limit })
    }

    /// The most octets that a download may reach.
    async fn room_for(&self, file: &FileInfo, partial: &Path) -> Result<u64, Problem> {
        let partial = partial.to_owned();
        let folder = self.ledger.folder().to_owned();
        let room = blocking(may_block!(move || {
            Ok(free_space(&folder).saturating_add(partial.metadata().map_or(0, |it| it.len())))
        }))
        .await?;
        if let Some(size) = file.size.filter(|&size| size > room && size <= Limits::MAX_FILE) {
            let size = size_in_words(size);
            let sentence = format!(
                "The disk has no room for this file of {size}. Free some space, then accept it again."
            );
            return Err(Problem::new(Code::DiskFull, sentence));
        }
        Ok(room.min(Limits::MAX_FILE))
    }
}

/// How much more a data folder's files may take.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub(crate) fn free_space(folder: &Path) -> u64 {
    fs4::available_space(folder).unwrap_or(u64::MAX).saturating_sub(DISK_RESERVE)
}
