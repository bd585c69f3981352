//! A file's move into its folder and the commit that records it cannot be one step. So a journal entry is written first,
//! by which the next start finishes what a crash cut short: no file is fetched twice, and no copy is left unowned.

use std::{
    fmt::Display,
    fs, io,
    path::{Path, PathBuf},
};

use chrono::Utc;
use mcdata_problem::Problem;
use mcdata_store::{Item, ItemKey, ItemState, Via};
use mcdata_wire::MessageId;
use serde::{Deserialize, Serialize};
use tokio_util::sync::CancellationToken;

use crate::{
    Event,
    desk::{Desk, commit::advance},
    files::{blocking, name::SafeName},
    folder::{PARTIAL, RECEIVED, SENT, partial_path},
    problems,
    rules::Input,
};

const EXTENSION: &str = "move";

#[derive(Serialize, Deserialize)]
pub(in crate::desk) enum Move {
    Download(Download),
    /// The copy of a file that is to be sent.
    Copy(MessageId),
}

#[derive(Clone, Serialize, Deserialize)]
pub(in crate::desk) struct Download {
    key: ItemKey,
    name: String,
    size: u64,
    via: Via,
}

/// A download's note goes by its item's key, and a copy's by its Message ID.
fn note_path(root: &Path, about: impl Display) -> PathBuf {
    root.join(PARTIAL).join(format!("{about}.{EXTENSION}"))
}

impl Move {
    /// It is not synced. If a power cut takes it, the cost is one spare copy of a whole file.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub(in crate::desk) fn note(&self, root: &Path) -> io::Result<()> {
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

impl Desk {
    /// Gives a download that is whole, checked and synced its name, and records that.
    pub(in crate::desk) async fn save_download(
        &self,
        item: &Item,
        name: SafeName,
        (size, via): (u64, Via),
        repaired: Option<u64>,
        stop: &CancellationToken,
    ) -> Result<(), Problem> {
        let (key, root, partial) =
            (item.key, self.folder().to_owned(), partial_path(self.folder(), item.key));
        let moving = blocking(may_block!(move || {
            let folder = root.join(RECEIVED);
            let download = |name: &str| Download { key, name: name.to_owned(), size, via };
            let name = name.give_to(&partial, &folder, |name| Move::Download(download(name)).note(&root));
            name.map(|name| download(&name)).map_err(|error| {
                _ = fs::remove_file(note_path(&root, key));
                problems::disk(&folder, &error)
            })
        }));
        let download = moving.await?;
        self.persist(item.id, stop, || self.record_download(item, download.clone(), repaired)).await
    }

    async fn record_download(
        &self,
        item: &Item,
        download: Download,
        repaired: Option<u64>,
    ) -> Result<(), Problem> {
        let Download { key, name, size, via } = download;
        let path = self.folder().join(RECEIVED).join(&name);
        let saving = self.commit(move |db| {
            db.set_saved_file(key, &format!("{RECEIVED}/{name}"), size, via)?;
            advance(db, &db.item(key)?, Input::Saved, Utc::now())
        });
        saving.await?;
        _ = tokio::fs::remove_file(note_path(self.folder(), key)).await;
        self.emit(Event::FileSaved { id: item.id, path, via, repaired });
        Ok(())
    }

    /// Keeps the copy if it is an item's, and otherwise drops it.
    pub(in crate::desk) async fn settle_copy(&self, id: MessageId) {
        let Ok(items) = self.0.store.read(move |db| db.items_with_id(id)).await else { return };
        if items.is_empty() {
            _ = tokio::fs::remove_dir_all(self.folder().join(SENT).join(id.to_string())).await;
        }
        _ = tokio::fs::remove_file(note_path(self.folder(), id)).await;
    }

    /// At the start, before any file moves.
    pub(in crate::desk) async fn finish_moves(&self) {
        // A stand-in knows no item, and would have every copy dropped.
        if self.0.store.is_stand_in() {
            return;
        }
        let root = self.folder().to_owned();
        for (note, path) in blocking(may_block!(move || Ok(read_notes(&root)))).await.unwrap_or_default() {
            match note {
                Some(Move::Copy(id)) => self.settle_copy(id).await,
                Some(Move::Download(download)) => match self.unrecorded(&download).await {
                    Some(item) => {
                        if let Err(problem) = self.record_download(&item, download, None).await {
                            self.complain(problem, Some(item.id));
                        }
                    }
                    None => _ = tokio::fs::remove_file(path).await,
                },
                None => _ = tokio::fs::remove_file(path).await,
            }
        }
    }

    /// The item, if its file has moved and the commit has not followed.
    async fn unrecorded(&self, download: &Download) -> Option<Item> {
        let file = tokio::fs::metadata(self.folder().join(RECEIVED).join(&download.name)).await.ok()?;
        let has_moved = file.len() == download.size
            && tokio::fs::metadata(partial_path(self.folder(), download.key)).await.is_err();
        self.item(download.key).await.ok().filter(|item| has_moved && item.state == ItemState::Downloading)
    }
}
