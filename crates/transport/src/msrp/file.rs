//! Receives one message straight to disk.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    path::Path,
};

use mcdata_wire::msrp::{Assembly, Flag};
use tokio::task::spawn_blocking;

use super::{Receiver, link::Piece};
use crate::transfer::{Expected, Hasher, TransferError, unless_stalled};

/// A file whose octets have all come, but that is not yet checked or synced.
pub struct Arrived {
    file: File,
    expected: Expected,
    length: u64,
    /// Has seen the first `length` octets, for as long as they came in order.
    hasher: Option<Hasher>,
}

impl Arrived {
    fn write(mut self, offset: u64, octets: &[u8]) -> io::Result<Self> {
        if offset != self.length {
            self.hasher = None;
            self.file.seek(SeekFrom::Start(offset))?;
        }
        self.file.write_all(octets)?;
        if let Some(hasher) = &mut self.hasher {
            hasher.update(octets);
        }
        self.length = offset + octets.len() as u64;
        Ok(self)
    }

    /// Checks the hash and syncs, and gives the size.
    pub async fn finish(mut self) -> Result<u64, TransferError> {
        #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
        let finishing = move || {
            if self.hasher.is_none() {
                self.hasher = self.expected.hash_all(&self.file)?;
            }
            self.expected.verify(self.length, self.hasher)?;
            self.file.sync_all()?;
            Ok(self.length)
        };
        spawn_blocking(finishing).await.map_err(io::Error::from)?
    }
}

impl Receiver {
    /// Writes the next message to `path`, which the caller removes after a failure. `arrived` is told how many
    /// octets can be read there from the start on, and the next are taken once it has resolved.
    pub async fn file<Pause: Future<Output = ()>>(
        &mut self,
        path: &Path,
        expected: Expected,
        mut arrived: impl FnMut(u64) -> Pause,
    ) -> Result<Arrived, TransferError> {
        let file =
            tokio::fs::File::options().read(true).write(true).create(true).truncate(true).open(path).await?;
        let mut disk =
            Arrived { file: file.into_std().await, expected, length: 0, hasher: expected.hasher() };
        let (mut assembly, mut id) = (Assembly::default(), None);
        loop {
            let piece = unless_stalled(self.piece()).await??;
            if id.get_or_insert_with(|| piece.head.message_id().to_owned()) != piece.head.message_id() {
                // A session for a file carries nothing else.
                if piece.flag.is_some() {
                    self.respond(&piece, 403).await;
                }
                continue;
            }
            disk = match store(&piece, disk, &mut assembly).await {
                Ok(disk) => disk,
                Err(error) => {
                    self.respond(&piece, if piece.flag == Some(Flag::Aborted) { 200 } else { 413 }).await;
                    return Err(error);
                }
            };
            arrived(assembly.unbroken()).await;
            match (piece.flag, assembly.whole()) {
                (None, _) => {}
                (Some(_), None) => self.respond(&piece, 200).await,
                (Some(_), Some(size)) => {
                    if disk.length != size {
                        (disk.length, disk.hasher) = (size, None);
                        #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
                        let cutting = spawn_blocking(move || disk.file.set_len(size).map(|()| disk));
                        disk = cutting.await.map_err(io::Error::from)??;
                    }
                    let checked = Expected { hash: None, ..expected }.verify(size, None);
                    self.reply_to(piece, size).send(if checked.is_ok() { 200 } else { 400 }).await;
                    return checked.map(|()| disk);
                }
            }
        }
    }
}

async fn store(piece: &Piece, disk: Arrived, assembly: &mut Assembly) -> Result<Arrived, TransferError> {
    if piece.flag == Some(Flag::Aborted) {
        return Err(TransferError::interrupted("the sender broke it off"));
    }
    disk.expected.admit(piece.reach())?;
    let is_last = piece.flag == Some(Flag::Last);
    assembly.add(piece.offset, piece.end(), is_last).map_err(TransferError::interrupted)?;
    let (offset, octets) = (piece.offset, piece.octets.clone());
    if octets.is_empty() {
        return Ok(disk);
    }
    Ok(spawn_blocking(move || disk.write(offset, &octets)).await.map_err(io::Error::from)??)
}
