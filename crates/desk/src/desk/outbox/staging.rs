//! Keeps drafts, and octets that came with no file of their own, until they are in the outbox.

use std::{
    fs, io,
    path::{Path, PathBuf},
    pin::pin,
    sync::Arc,
};

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt};
use mcdata_client::Limits;
use mcdata_problem::{Code, Problem};
use mcdata_store::KeptDraft;
use mcdata_wire::MessageId;
use tokio::io::AsyncWriteExt;

use crate::{
    desk::{inbox::download::free_space, ledger::Ledger},
    files::{blocking, name::SafeName},
    folder::{self, STAGING},
    problems::{self, check_size, size_in_words},
    protocol::LocalFile,
};

/// What all staged files may come to.
const MAX_STAGED: u64 = 2 * Limits::MAX_FILE;
/// The room is looked at again after so many octets, since others take from it too. No file counts for less.
const STEP: u64 = 4 << 20;

/// Gives a path to octets that have none, such as a pasted picture, so that they can be sent.
pub(crate) async fn stage(
    root: &Path,
    name: &str,
    chunks: impl Stream<Item = io::Result<Bytes>>,
) -> Result<LocalFile, Problem> {
    let own_folder = root.join(STAGING).join(MessageId::random().to_string());
    let path = own_folder.join(SafeName::new(name).numbered(1));
    let staged = write_stream(root, &path, chunks).await;
    if staged.is_err() {
        _ = tokio::fs::remove_dir_all(own_folder).await;
    }
    staged
}

pub(crate) async fn keep_draft(ledger: &Arc<Ledger>, draft: KeptDraft) -> Result<(), Problem> {
    let account = ledger.user().clone();
    Ok(ledger.store.write(move |db| db.keep_draft(&account, &draft)).await?)
}

/// At the start. Removes all that no user's draft names.
pub(crate) async fn sweep_staging(ledger: &Arc<Ledger>) {
    // A stand-in knows no draft.
    let Some(drafts) =
        ledger.store.read(|db| db.drafts(None)).await.ok().filter(|_| !ledger.store.is_stand_in())
    else {
        return;
    };
    let staging = ledger.folder().join(STAGING);
    let sweeping = blocking(may_block!(move || {
        for entry in fs::read_dir(staging).into_iter().flatten().flatten() {
            let is_in_it =
                |file: &PathBuf| file.parent().and_then(Path::file_name) == Some(&entry.file_name());
            if !drafts.iter().flat_map(|it| &it.files).any(is_in_it) {
                _ = fs::remove_dir_all(entry.path()).or_else(|_| fs::remove_file(entry.path()));
            }
        }
        Ok(())
    }));
    _ = sweeping.await;
}

/// Removes a file if it was staged. Any other is the user's own.
pub(crate) async fn unstage(ledger: &Arc<Ledger>, path: &Path) {
    let staging = ledger.folder().join(STAGING);
    if let Some(own_folder) = path.parent().filter(|it| it.parent() == Some(&staging)) {
        _ = tokio::fs::remove_file(path).await;
        _ = tokio::fs::remove_dir(own_folder).await;
    }
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn check_room(root: &Path) -> Result<(), Problem> {
    let entries = |path: &Path| fs::read_dir(path).into_iter().flatten().flatten();
    let files = entries(&root.join(STAGING)).flat_map(|folder| entries(&folder.path()));
    let staged: u64 = files.map(|file| file.metadata().map_or(0, |it| it.len()).max(STEP)).sum();
    if staged >= MAX_STAGED {
        let sentence = format!(
            "The files that were attached and not sent are at their limit of {}. Send them, or remove them from your drafts and start the console again.",
            size_in_words(MAX_STAGED)
        );
        return Err(Problem::new(Code::OverLimit, sentence));
    }
    if free_space(root) == 0 {
        let sentence = "The disk has no room for this file. Free some space, then attach it again.";
        return Err(Problem::new(Code::DiskFull, sentence));
    }
    Ok(())
}

async fn write_stream(
    root: &Path,
    path: &Path,
    chunks: impl Stream<Item = io::Result<Bytes>>,
) -> Result<LocalFile, Problem> {
    let parent = path.parent().unwrap_or(path);
    let disk = |error| problems::disk(parent, &error);
    let broken = |error| {
        let sentence = format!("The file did not arrive whole: {error}. Attach it again.");
        Problem::new(Code::FileUnreadable, sentence)
    };
    let room = || {
        let root = root.to_owned();
        blocking(may_block!(move || check_room(&root)))
    };
    room().await?;
    let own_folder = parent.to_owned();
    blocking(may_block!(move || Ok(folder::create_private(&own_folder)))).await?.map_err(disk)?;
    let mut file = tokio::fs::File::create(path).await.map_err(disk)?;
    let mut size = 0_u64;
    let mut chunks = pin!(chunks);
    while let Some(chunk) = chunks.try_next().await.map_err(broken)? {
        let steps = size / STEP;
        size += chunk.len() as u64;
        if size / STEP > steps {
            room().await?;
        }
        check_size(size, (Limits::MAX_FILE, Limits::MAX_FILE), "file", "Send a smaller one.")?;
        file.write_all(&chunk).await.map_err(disk)?;
    }
    file.flush().await.map_err(disk)?;
    let path = path.to_owned();
    blocking(may_block!(move || LocalFile::inspect(&path))).await
}
