//! A file's move into its folder and the commit that records it cannot be one step. So a journal entry is written first,
//! by which the next start finishes what a crash cut short: no file is fetched twice, and no copy is left unowned.

use std::{
    fmt::Display,
    fs, io,
    path::{Path, PathBuf},
    sync::Arc,
};

use chrono::Utc;
use mcdata_client::file_protection::Received;
use mcdata_problem::Problem;
use mcdata_store::{Contents, Item, ItemKey, ItemState, Protection, Via};
use mcdata_wire::MessageId;
use serde::{Deserialize, Serialize};
use tokio_util::sync::CancellationToken;

use crate::{
    Event,
    desk::{
        inbox::locked::stored_as,
        ledger::{Ledger, advance},
    },
    files::{blocking, name::SafeName},
    folder::{PARTIAL, RECEIVED, SENT, partial_path},
    problems,
    rules::Input,
};

const EXTENSION: &str = "move";

#[derive(Serialize, Deserialize)]
pub(crate) enum Move {
    Download(Download),
    /// The copy of a file that is to be sent.
    Copy(MessageId),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Download {
    key: ItemKey,
    name: String,
    size: u64,
    via: Via,
    #[serde(default)]
    protection: Protection,
    /// Of the file itself, if it came protected.
    hash: Option<String>,
}

/// A download's note goes by its item's key, and a copy's by its Message ID.
fn note_path(root: &Path, about: impl Display) -> PathBuf {
    root.join(PARTIAL).join(format!("{about}.{EXTENSION}"))
}

impl Move {
    /// It is not synced. If a power cut takes it, the cost is one spare copy of a whole file.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub(crate) fn note(&self, root: &Path) -> io::Result<()> {
        let path = match self {
            Self::Download(download) => note_path(root, download.key),
            Self::Copy(id) => note_path(root, id),
        };
        fs::write(path, serde_json::to_vec(self)?)
    }
}

/// Each note that was left, with what it says if it can be read.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn read_notes(root: &Path) -> Vec<(Option<Move>, PathBuf)> {
    let paths = fs::read_dir(root.join(PARTIAL)).into_iter().flatten().flatten().map(|entry| entry.path());
    let read = |path: &Path| serde_json::from_slice(&fs::read(path).ok()?).ok();
    paths
        .filter(|path| path.extension().is_some_and(|it| it == EXTENSION))
        .map(|path| (read(&path), path))
        .collect()
}

/// Gives a download that has passed the gate its name, and records that.
pub(crate) async fn save_download(
    ledger: &Arc<Ledger>,
    item: &Item,
    name: SafeName,
    (Received { file, path, hash }, via): (Received, Via),
    repaired: Option<u64>,
    stop: &CancellationToken,
) -> Result<(), Problem> {
    let key = item.key;
    let root = ledger.folder().to_owned();
    let (protection, hash) = (stored_as(file.protection()), hash.map(|it| it.to_string()));
    let store = ledger.store.clone();
    let moving = blocking(may_block!(move || {
        let folder = root.join(RECEIVED);
        let download = |name: &str| Download {
            key,
            name: name.to_owned(),
            size: file.size(),
            via,
            protection,
            hash: hash.clone(),
        };
        let is_taken = |name: &str| {
            store.read_blocking(|db| db.is_path_taken(&format!("{RECEIVED}/{name}"))).unwrap_or_default()
        };
        let name = name.give_to(&path, &folder, is_taken, |name| Move::Download(download(name)).note(&root));
        name.map(|name| download(&name)).map_err(|error| {
            _ = fs::remove_file(note_path(&root, key));
            problems::disk(&folder, &error)
        })
    }));
    let download = moving.await?;
    ledger.persist(item.id, stop, || record_download(ledger, item, download.clone(), repaired)).await
}

async fn record_download(
    ledger: &Arc<Ledger>,
    item: &Item,
    download: Download,
    repaired: Option<u64>,
) -> Result<(), Problem> {
    let Download { key, name, size, via, protection, hash } = download;
    let path = ledger.folder().join(RECEIVED).join(&name);
    let saving = ledger.commit(move |db| {
        db.set_saved_file(key, &format!("{RECEIVED}/{name}"), size, via)?;
        hash.map_or(Ok(()), |hash| db.open(key, Contents::File { hash }, None))?;
        db.set_protection(key, protection, None)?;
        advance(db, &db.item(key)?, Input::Saved, Utc::now())
    });
    saving.await?;
    _ = tokio::fs::remove_file(note_path(ledger.folder(), key)).await;
    ledger.emit(Event::FileSaved {
        id: item.id,
        path,
        via,
        repaired,
        protected: protection == Protection::Protected,
        exposed: protection == Protection::Exposed,
    });
    Ok(())
}

/// Keeps the copy if it is an item's, and otherwise drops it.
pub(crate) async fn settle_copy(ledger: &Arc<Ledger>, id: MessageId) {
    let Ok(items) = ledger.store.read(move |db| db.items_with_id(id)).await else { return };
    if items.is_empty() {
        _ = tokio::fs::remove_dir_all(ledger.folder().join(SENT).join(id.to_string())).await;
    }
    _ = tokio::fs::remove_file(note_path(ledger.folder(), id)).await;
}

/// At the start, before any file moves.
pub(crate) async fn finish_moves(ledger: &Arc<Ledger>) {
    // A stand-in knows no item, and would have every copy dropped.
    if ledger.store.is_stand_in() {
        return;
    }
    let root = ledger.folder().to_owned();
    for (note, path) in blocking(may_block!(move || Ok(read_notes(&root)))).await.unwrap_or_default() {
        match note {
            Some(Move::Copy(id)) => settle_copy(ledger, id).await,
            Some(Move::Download(download)) if let Some(item) = unrecorded(ledger, &download).await => {
                if let Err(problem) = record_download(ledger, &item, download, None).await {
                    ledger.complain(problem, Some(item.id));
                }
            }
            _ => _ = tokio::fs::remove_file(path).await,
        }
    }
}

/// The item, if its file has moved and the commit has not followed.
async fn unrecorded(ledger: &Arc<Ledger>, download: &Download) -> Option<Item> {
    let file = tokio::fs::metadata(ledger.folder().join(RECEIVED).join(&download.name)).await.ok()?;
    let has_moved = file.len() == download.size
        && tokio::fs::metadata(partial_path(ledger.folder(), download.key)).await.is_err();
    ledger.item(download.key).await.ok().filter(|item| has_moved && item.state == ItemState::Downloading)
}
