//! The content server: the media storage function of TS 24.282 10.2.2 and 10.2.3.

mod download;
mod flow;
mod habits;
mod spool;
mod upload;

use std::{
    collections::{BTreeSet, HashMap},
    fs, io,
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use axum::{
    Router,
    http::StatusCode,
    routing::{get, post},
};
use chrono::{DateTime, Utc};
use mcdata_wire::{SipUri, UserId};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use tokio::time::sleep;
use uuid::Uuid;

pub(crate) use self::{flow::Flow, spool::Spool};
use crate::{Tasks, directory::Directory};

/// A file for chosen members is offered to each in turn, and the first may reject it before the next offer comes.
const GRACE: Duration = Duration::from_secs(2);

pub(crate) type FileId = Uuid;

pub(crate) struct Content {
    folder: PathBuf,
    directory: Arc<Directory>,
    tasks: Tasks,
    files: Mutex<HashMap<FileId, Entry>>,
    served: AtomicU64,
    /// Held while entries are brought to disk, so that a later one is not overwritten by an earlier.
    saving: Mutex<()>,
}

/// What is known of a stored file. It is kept beside the file, to outlast a restart.
#[derive(Serialize, Deserialize)]
struct Entry {
    size: u64,
    uploaded_at: DateTime<Utc>,
    /// The users and groups that may download it.
    readers: BTreeSet<SipUri>,
    /// The offers of it that are still open.
    #[serde(skip)]
    holds: u32,
    #[serde(skip)]
    flow: Arc<Flow>,
}

impl Content {
    pub(crate) fn open(folder: PathBuf, directory: Arc<Directory>, tasks: Tasks) -> Arc<Self> {
        let served = AtomicU64::new(0);
        let content = Arc::new(Self {
            folder,
            directory,
            tasks,
            files: Mutex::default(),
            served,
            saving: Mutex::default(),
        });
        let names =
            fs::read_dir(&content.folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
        for id in names.filter_map(|name| name.to_str()?.parse().ok()) {
            match fs::read(content.entry_path(id)).ok().and_then(|octets| toml::from_slice(&octets).ok()) {
                Some(entry) => content.add(id, entry),
                None => content.store_soon(id),
            }
        }
        content
    }

    pub(crate) fn routes(self: Arc<Self>) -> Router {
        Router::new()
            .route("/files", post(upload::upload))
            .route("/files/{id}", get(download::download))
            .layer(axum::middleware::from_fn_with_state(self.directory.clone(), habits::around))
            .with_state(self)
    }

    pub(crate) fn octets_served(&self) -> u64 {
        self.served.load(Ordering::Relaxed)
    }

    /// The file at a URL and its size, if this user may have it.
    pub(crate) fn find(&self, url: &str, user: &UserId) -> Option<(FileId, u64)> {
        let (id, _) = self.at(url)?;
        Some((id, self.size_for(id, user).ok()?))
    }

    /// The same for the network's own functions, which may have any file.
    pub(crate) fn at(&self, url: &str) -> Option<(FileId, u64)> {
        let id = url.strip_prefix(self.directory.content_url.as_str())?.strip_prefix('/')?.parse().ok()?;
        Some((id, self.files.lock().get(&id)?.size))
    }

    pub(crate) fn url(&self, id: FileId) -> String {
        format!("{}/{id}", self.directory.content_url)
    }

    pub(crate) fn flow(&self, id: FileId) -> Option<Arc<Flow>> {
        self.files.lock().get(&id).map(|entry| entry.flow.clone())
    }

    /// Keeps a file for an offer, and opens it to that offer's recipients.
    pub(crate) fn hold(self: &Arc<Self>, id: FileId, readers: Vec<SipUri>) {
        if let Some(entry) = self.files.lock().get_mut(&id) {
            entry.holds += 1;
            entry.readers.extend(readers);
        }
        self.store_soon(id);
    }

    /// Ends a hold. The file goes with the last.
    pub(crate) fn release(self: &Arc<Self>, id: FileId) {
        self.files.lock().entry(id).and_modify(|entry| entry.holds = entry.holds.saturating_sub(1));
        self.delete_unless_held(id);
    }

    pub(crate) fn release_soon(self: &Arc<Self>, id: FileId) {
        self.after(GRACE, move |content| content.release(id));
    }

    fn add(self: &Arc<Self>, id: FileId, entry: Entry) {
        let age = (Utc::now() - entry.uploaded_at).to_std().unwrap_or_default();
        self.files.lock().insert(id, entry);
        let lifetime = self.directory.network.limits.file_lifetime().max(GRACE);
        self.after(lifetime.saturating_sub(age), move |content| content.delete_unless_held(id));
    }

    fn after(self: &Arc<Self>, time: Duration, then: impl FnOnce(&Arc<Self>) + Send + 'static) {
        let content = self.clone();
        self.tasks.spawn(async move {
            sleep(time).await;
            then(&content);
        });
    }

    fn delete_unless_held(self: &Arc<Self>, id: FileId) {
        let mut files = self.files.lock();
        if files.get(&id).is_some_and(|entry| entry.holds == 0) {
            files.remove(&id).into_iter().for_each(|entry| entry.flow.close());
            self.store_soon(id);
        }
    }

    /// Makes the disk agree with what is known of a file: its entry is saved or, with none, the file deleted.
    /// On a thread of its own, since a busy disk must not hold up the server's alerts.
    fn store_soon(self: &Arc<Self>, id: FileId) {
        let content = self.clone();
        self.tasks.tracker.spawn_blocking(move || {
            let _in_turn = content.saving.lock();
            let entry = match content.files.lock().get(&id) {
                Some(entry) if entry.flow.is_arriving() => return,
                entry => entry.map(toml::to_string),
            };
            match entry.map(|text| fs::write(content.entry_path(id), text.map_err(io::Error::other)?)) {
                Some(Ok(())) => {}
                Some(Err(error)) => tracing::warn!(%error, "a file will not outlast a restart of the lab"),
                None => _ = (fs::remove_file(content.entry_path(id)), fs::remove_file(content.path(id))),
            }
        });
    }

    fn size_for(&self, id: FileId, user: &UserId) -> Result<u64, StatusCode> {
        let files = self.files.lock();
        let entry = files.get(&id).ok_or(StatusCode::NOT_FOUND)?;
        let admits = |reader: &SipUri| {
            UserId::from(reader.clone()) == *user || self.directory.is_member(user, &reader.clone().into())
        };
        entry.readers.iter().any(admits).then_some(entry.size).ok_or(StatusCode::FORBIDDEN)
    }

    fn path(&self, id: FileId) -> PathBuf {
        self.folder.join(id.to_string())
    }

    fn entry_path(&self, id: FileId) -> PathBuf {
        self.path(id).with_extension("toml")
    }
}
