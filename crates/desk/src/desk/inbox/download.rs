//! Gets an accepted file onto the disk, whichever way it comes.

use std::{path::Path, sync::Arc};

use chrono::Utc;
use mcdata_client::{
    Client, Expected, Limits, Meter, TransferError, file_http::Download, file_media::ReceiveError,
    file_protection::Received, release::Cause,
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{FileInfo, Item, Protection, Via};
use mcdata_wire::{FileHash, Priority};
use tokio::sync::{Semaphore, watch};
use tokio_util::sync::CancellationToken;

use super::{deferred::look_for, invitations::Invitations, locked::closed_as};
use crate::{
    Event, Progress, Settings,
    desk::{
        connection::link::Connection,
        ledger::{Effect, Ledger, advance},
        places::Places,
        progress::with_progress,
        release::incoming::record_release,
        upkeep::move_journal::save_download,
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
    /// It is at the item's partial path. With a broadcast comes how many octets unicast had to make up.
    Whole(Via, Option<u64>),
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
                let key = item.key;
                let failing = self.ledger.commit(move |db| {
                    let mut effects =
                        advance(db, &db.item(key)?, Input::DownloadFailed(problem), Utc::now())?;
                    effects
                        .extend(Event::unreadable(&db.item(key)?).map(|it| Effect::Changed(key, Some(it))));
                    Ok(effects)
                });
                failing.await
            }
            outcome => outcome,
        }
    }

    async fn fetch_and_save(&self, item: &Item, stop: &CancellationToken) -> Result<(), Problem> {
        let key = item.key;
        let file = item.file.as_ref().ok_or(mcdata_store::Error::NoSuchItem)?;
        let partial = partial_path(self.ledger.folder(), key);
        let (via, repaired) =
            match stop.run_until_cancelled(Box::pin(self.fetch(item, file, &partial))).await.transpose()? {
                Some(Fetched::Whole(via, repaired)) => (via, repaired),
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
        let received = Box::pin(self.open(item, &partial)).await?;
        Box::pin(save_download(
            &self.ledger,
            item,
            SafeName::new(&file.name),
            (received, via),
            repaired,
            stop,
        ))
        .await
    }

    async fn open(&self, item: &Item, path: &Path) -> Result<Received, Problem> {
        let key = item.key;
        let mikey = self.ledger.store.read(move |db| db.file_source(key)).await?.mikey;
        let error = match self
            .client
            .file_protection
            .open(path, (item.party.group(), item.sender.as_ref()), mikey)
            .await
        {
            Ok(received) => return Ok(received),
            Err(error) => error,
        };
        let problem = problems::downloading(&error, self.ledger.folder());
        if let TransferError::Unopened(reason) = error {
            self.ledger.store.write(move |db| db.set_protection(key, closed_as(&reason), None)).await?;
        }
        Err(problem)
    }

    /// What the media plane did not bring is fetched by HTTP, if the server has kept it. Each way is boxed, so that
    /// a download that waits for its place is small.
    async fn fetch(&self, item: &Item, file: &FileInfo, path: &Path) -> Result<Fetched, Problem> {
        let key = item.key;
        let folder = self.ledger.folder();
        if item.protection == Protection::Locked {
            if tokio::fs::metadata(path).await.is_ok_and(|it| file.size.is_none_or(|size| size == it.len())) {
                return Ok(Fetched::Whole(file.via, None));
            }
            self.ledger.store.write(move |db| db.set_protection(key, Protection::Unknown, None)).await?;
        }
        let source = self.ledger.store.read(move |db| db.file_source(key)).await?;
        if let Some(octets) = source.inline {
            let _place = INLINE_SAVES.acquire().await;
            let saved = self.client.files.save_inline(&octets, path, self.expected(file, path).await?).await;
            saved.map_err(|error| problems::downloading(&error, folder))?;
            return Ok(Fetched::Whole(Via::Signalling, None));
        }
        let client = &self.client;
        let meter = Meter::default();
        let is_emergency = item.priority == Priority::Emergency;
        // A broadcast does not wait, and so takes no place in the queue.
        if let Some(url) = source.url.as_deref().filter(|_| client.files.is_tuned_for(item.id)) {
            let download = Download { url, path, expected: self.expected(file, path).await?, is_emergency };
            let receiving = Box::pin(client.files.receive_broadcast(item.id, &download, &meter));
            if let Some(repaired) = self.watch(item, &meter, receiving).await {
                return Ok(Fetched::Whole(Via::Flute, Some(repaired)));
            }
        }
        let _place = self.places.for_transfer(item).await;
        let mut failure = problems::file_gone();
        if let Some(sender) = item.sender.as_ref().filter(|_| item.off_network) {
            client.until_up().await;
            let pulling =
                client.files.pull((sender, item.id), path, self.expected(file, path).await?, &meter);
            let pulled = self.watch(item, &meter, Box::pin(pulling)).await;
            pulled.map_err(|error| problems::pulling(&error, folder))?;
            return Ok(Fetched::Whole(Via::Direct, None));
        }
        if let Some(invitation) = self.invitations.take(key) {
            let accepting = Box::pin(invitation.accept(path, self.expected(file, path).await?, &meter));
            match self.watch(item, &meter, accepting).await {
                Ok(repaired) => {
                    return Ok(Fetched::Whole(repaired.map_or(Via::Media, |_| Via::Mb2), repaired));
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
        Box::pin(self.fetch_by_http(item, file, &url.ok_or(failure)?, path)).await?;
        Ok(Fetched::Whole(Via::Http, None))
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
    ) -> Result<(), Problem> {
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
        let most = if self.client.profile().has_key_server() {
            Limits::MAX_PROTECTED_FILE
        } else {
            Limits::MAX_FILE
        };
        if let Some(size) = file.size.filter(|&size| size > room && size <= most) {
            let size = size_in_words(size);
            let sentence = format!(
                "The disk has no room for this file of {size}. Free some space, then accept it again."
            );
            return Err(Problem::new(Code::DiskFull, sentence));
        }
        Ok(room.min(most))
    }
}

/// How much more a data folder's files may take.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub(crate) fn free_space(folder: &Path) -> u64 {
    fs4::available_space(folder).unwrap_or(u64::MAX).saturating_sub(DISK_RESERVE)
}
