//! Keeps octets that came with no file of their own until they are in the outbox.

use std::{io, path::Path, pin::pin};

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt};
use mcdata_client::Limits;
use mcdata_store::Problem;
use mcdata_wire::MessageId;
use tokio::io::AsyncWriteExt;

use super::{Desk, orders::check_size};
use crate::{
    LocalFile,
    files::name::SafeName,
    folder::{self, STAGING},
    problems,
};

impl Desk {
    /// Gives a path to octets that have none, such as a pasted picture, so that they can be sent.
    pub(crate) async fn stage(
        &self,
        name: &str,
        chunks: impl Stream<Item = io::Result<Bytes>>,
    ) -> Result<LocalFile, Problem> {
        let own_folder = self.0.folder.path().join(STAGING).join(MessageId::random().to_string());
        let path = own_folder.join(SafeName::new(name).numbered(1));
        let staged = write_stream(&path, chunks).await.and_then(|()| LocalFile::inspect(&path));
        if staged.is_err() {
            _ = tokio::fs::remove_dir_all(own_folder).await;
        }
        staged
    }

    /// Removes a file if it was staged. Any other is the user's own.
    pub(super) async fn unstage(&self, path: &Path) {
        let staging = self.folder().join(STAGING);
        if let Some(own_folder) = path.parent().filter(|it| it.parent() == Some(&staging)) {
            _ = tokio::fs::remove_file(path).await;
            _ = tokio::fs::remove_dir(own_folder).await;
        }
    }
}

async fn write_stream(path: &Path, chunks: impl Stream<Item = io::Result<Bytes>>) -> Result<(), Problem> {
    let parent = path.parent().unwrap_or(path);
    let disk = |error| problems::disk(parent, &error);
    let broken = |error| {
        Problem::new("file-unreadable", format!("The file did not arrive whole: {error}. Attach it again."))
    };
    folder::create_private(parent).map_err(disk)?;
    let (mut file, mut size, mut chunks) =
        (tokio::fs::File::create(path).await.map_err(disk)?, 0, pin!(chunks));
    while let Some(chunk) = chunks.try_next().await.map_err(broken)? {
        size += chunk.len() as u64;
        check_size(size, (Limits::MAX_FILE, Limits::MAX_FILE), "file", "Send a smaller one.")?;
        file.write_all(&chunk).await.map_err(disk)?;
    }
    file.flush().await.map_err(disk)
}
