//! Keeps the network's documents on disk between runs.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{
    fs,
    path::{Path, PathBuf},
};

use mcdata_wire::UserId;
use tokio::task::spawn_blocking;
use uuid::Uuid;

use crate::Draft;

/// The last good copy of each document, and who last signed in, for a start without the server. The default keeps
/// nothing.
#[derive(Clone, Default)]
pub struct Cache(Option<PathBuf>);

pub(super) struct Copy {
    pub(super) etag: String,
    pub(super) octets: Vec<u8>,
}

impl Cache {
    pub fn at(folder: &Path) -> Self {
        Self(Some(folder.to_owned()))
    }

    pub fn last_user(&self, draft: &Draft) -> Option<UserId> {
        String::from_utf8(self.read(&user_key(draft))?).ok()?.parse().ok()
    }

    pub fn set_last_user(&self, draft: &Draft, user: Option<&UserId>) {
        self.write(&user_key(draft), user.map_or("", UserId::as_str).as_bytes());
    }

    pub(super) fn get(&self, url: &str) -> Option<Copy> {
        let mut octets = self.read(url)?;
        let etag = octets.drain(..=octets.iter().position(|&octet| octet == b'\n')?).collect();
        Some(Copy { etag: String::from_utf8(etag).ok()?.trim().to_owned(), octets })
    }

    /// The same, off the runtime.
    pub(super) async fn load(&self, url: &str) -> Option<Copy> {
        let (cache, url) = (self.clone(), url.to_owned());
        spawn_blocking(move || cache.get(&url)).await.ok()?
    }

    pub(super) async fn put(&self, url: &str, copy: Copy) {
        let (cache, url) = (self.clone(), url.to_owned());
        _ = spawn_blocking(move || cache.write(&url, &[copy.etag.as_bytes(), b"\n", &copy.octets].concat()))
            .await;
    }

    fn path(&self, key: &str) -> Option<PathBuf> {
        Some(self.0.as_ref()?.join(Uuid::new_v5(&Uuid::NAMESPACE_URL, key.as_bytes()).to_string()))
    }

    pub(crate) fn read(&self, key: &str) -> Option<Vec<u8>> {
        fs::read(self.path(key)?).ok()
    }

    /// Not synced: a copy that is lost or cut short cannot be read, and is then fetched again.
    pub(crate) fn write(&self, key: &str, octets: &[u8]) {
        let (Some(folder), Some(path)) = (&self.0, self.path(key)) else { return };

        let new = path.with_extension("new");
        let written = crate::private::create_private(folder).and_then(|()| fs::write(&new, octets));
        if let Err(error) = written.and_then(|()| fs::rename(&new, path)) {
            tracing::warn!(%error, "the network's settings could not be kept for the next start");
        }
    }
}

fn user_key(draft: &Draft) -> String {
    let network = draft.address.as_ref().map_or_else(|| draft.network().to_owned(), ToString::to_string);
    format!("user of {network}")
}
