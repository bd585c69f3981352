//! Takes a file through the gate, whichever way it travels: before it is offered, and once its pieces are all there.

use std::{
    io,
    path::{Path, PathBuf},
    sync::{Arc, mpsc::sync_channel},
    thread,
};

use bytes::Bytes;
use chrono::{DateTime, Utc};
use futures_util::{Stream, TryStreamExt};
use mcdata_gate::{FileError, FileSeal, Inspected, OpenedFile, Opening, Parties, SealedStream};
use mcdata_transport::{
    http::{discard_partial, opening_path},
    transfer::{Hasher, TransferError},
};
use mcdata_wire::{
    FileHash, GroupId, MessageId, UserId,
    protection::{KeyId, Purpose},
};
use parking_lot::Mutex;
use tokio::{io::AsyncReadExt, task::spawn_blocking};
use tokio_util::io::ReaderStream;

use crate::{Target, routes::Routes};

const BUFFER: usize = 256 << 10;

/// A file that is whole, checked, opened and synced.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Received {
    pub file: OpenedFile,
    pub path: PathBuf,
    /// Of the file itself, if its offer had that of the protected octets.
    pub hash: Option<FileHash>,
}

/// The group to which a file came, and its sender.
type Whence<'a> = (Option<&'a GroupId>, Option<&'a UserId>);

pub struct FileProtection {
    pub(crate) routes: Arc<Routes>,
}

pub(super) async fn read(
    path: &Path,
    seal: &FileSeal,
) -> io::Result<impl Stream<Item = io::Result<Bytes>> + use<>> {
    Ok(ReaderStream::with_capacity(tokio::fs::File::open(path).await?.take(seal.file_size()), BUFFER))
}

/// With a function that gives the hash of what has gone by, if the file is protected.
pub(super) fn hashed(
    seal: &FileSeal,
    file: SealedStream,
) -> (SealedStream, impl FnOnce() -> Option<FileHash> + use<>) {
    let hasher = Arc::new(Mutex::new(seal.key_id().map(|_| Hasher::default())));
    let shared = hasher.clone();
    let file = file.inspect(move |chunk| shared.lock().iter_mut().for_each(|it| it.update(chunk)));
    (file, move || hasher.lock().take().map(Hasher::finish))
}

/// The plaintext is hashed, and goes to the disk, while more is opened. It blocks.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn open_in_place(opening: Opening, disk: &std::fs::File) -> Result<(OpenedFile, FileHash), FileError> {
    let ((to_hash, pieces), (to_sync, due)) = (sync_channel::<Vec<u8>>(2), sync_channel(1));
    let mut hasher = Hasher::default();
    let (opened, synced) = thread::scope(|scope| {
        scope.spawn(|| pieces.into_iter().for_each(|piece| hasher.update(&piece)));
        let syncing = scope.spawn(|| due.into_iter().try_for_each(|()| disk.sync_data()));
        let opened = opening.open(disk, move |piece| _ = (to_hash.send(piece.into()), to_sync.try_send(())));
        (opened, syncing.join().unwrap_or(Err(io::ErrorKind::Other.into())))
    });
    let file = opened?;
    synced.and_then(|()| disk.set_len(file.size())).and_then(|()| disk.sync_all())?;
    Ok((file, hasher.finish()))
}

impl FileProtection {
    /// `named` is the ID and the time of the file's first offer. The seal serves for every target of the same kind.
    pub async fn seal(
        &self,
        target: &Target,
        named: (MessageId, DateTime<Utc>),
        path: &Path,
    ) -> Result<FileSeal, TransferError> {
        self.seal_again(target, named, None, path).await
    }

    /// The same for a file that may have been sealed before. What has gone under a group's key stays so, also for one member.
    pub async fn seal_again(
        &self,
        target: &Target,
        named: (MessageId, DateTime<Utc>),
        earlier: Option<KeyId>,
        path: &Path,
    ) -> Result<FileSeal, TransferError> {
        let (file, mut start, mut to) = (tokio::fs::File::open(path).await?, Vec::new(), target.parties());
        let size = file.metadata().await?.len();
        file.take(8).read_to_end(&mut start).await?;
        to.user.take_if(|_| {
            to.group.is_some() && earlier.is_some_and(|it| it.purpose() == Some(Purpose::Group))
        });
        Ok(self.routes.context.gate().file_seal(&to, named, earlier, (size, &start))?)
    }

    /// Notes the hash of what is protected, for an offer that comes before its file.
    pub async fn measure(&self, seal: &mut FileSeal, path: &Path) -> Result<(), TransferError> {
        if seal.key_id().is_some() {
            let (file, hash) =
                hashed(seal, self.routes.context.gate().seal_stream(seal, read(path, seal).await?)?);
            file.into_chunks().1.try_for_each(async |_| Ok(())).await?;
            seal.hash = hash();
        }
        Ok(())
    }

    /// Whether a file that could not be opened still lacks a key that may come.
    pub async fn awaits_key(&self, path: &Path, from: Whence<'_>, mikey: Option<Vec<u8>>) -> bool {
        let inspected = self.inspect(path, from, mikey).await;
        matches!(inspected, Err(FileError::Unopened(reason)) if reason.is_worth_keeping())
    }

    async fn inspect(
        &self,
        path: &Path,
        (group, sender): Whence<'_>,
        mikey: Option<Vec<u8>>,
    ) -> Result<Inspected, FileError> {
        let from = Parties { group: group.cloned(), user: sender.filter(|_| group.is_none()).cloned() };
        if let Some((user, mikey)) = from.user.as_ref().zip(mikey.as_ref()) {
            self.routes.keys.take_shared_key(user, mikey).await;
        }
        let (gate, file) = (self.routes.context.gate(), tokio::fs::File::open(path).await?.into_std().await);
        spawn_blocking(move || gate.inspect_file(file, &from, mikey.as_deref()))
            .await
            .map_err(io::Error::from)?
    }

    /// After an error nothing is left at `path`, unless a key may yet come that opens it.
    pub async fn open(
        &self,
        path: &Path,
        from: Whence<'_>,
        mikey: Option<Vec<u8>>,
    ) -> Result<Received, TransferError> {
        let (inspected, whole) = (self.inspect(path, from, mikey).await, path.to_owned());
        #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
        let opening = spawn_blocking(move || {
            let opening = match inspected? {
                Inspected::Clear(file) => return Ok(Received { file, path: whole, hash: None }),
                Inspected::Protected(opening) => opening,
            };
            let path = opening_path(&whole);
            std::fs::rename(whole, &path)?;
            let (file, hash) =
                open_in_place(*opening, &std::fs::File::options().read(true).write(true).open(&path)?)?;
            Ok(Received { file, path, hash: Some(hash) })
        });
        let error = match opening.await.map_err(io::Error::from)? {
            Ok(received) => return Ok(received),
            Err(FileError::Unopened(reason)) if reason.is_worth_keeping() => return Err(reason.into()),
            Err(FileError::Unopened(reason)) => reason.into(),
            Err(FileError::Disk(error)) => error.into(),
        };
        discard_partial(path).await?;
        Err(error)
    }
}
