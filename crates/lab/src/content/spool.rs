//! A file that comes through the MCData server rather than by upload. It can be read while it arrives.

use std::{path::PathBuf, sync::Arc};

use chrono::Utc;
use mcdata_wire::UserId;

use super::{Content, Entry, FileId, Flow};

pub(crate) struct Spool {
    content: Arc<Content>,
    flow: Arc<Flow>,
    pub(crate) id: FileId,
}

impl Content {
    pub(crate) fn spool(self: &Arc<Self>, sender: &UserId, size: u64) -> Spool {
        let (id, flow) = (FileId::new_v4(), Arc::new(Flow::default()));
        flow.set_arrived(Some(0));
        let readers = [sender.clone().into()].into();
        self.add(id, Entry { size, uploaded_at: Utc::now(), readers, holds: 0, flow: flow.clone() });
        Spool { content: self.clone(), flow, id }
    }
}

impl Spool {
    pub(crate) fn path(&self) -> PathBuf {
        self.content.path(self.id)
    }

    pub(crate) fn arrived(&self, octets: u64) {
        self.flow.set_arrived(Some(octets));
    }

    pub(crate) fn complete(self) {
        self.flow.set_arrived(None);
    }

    pub(crate) async fn fill(self, octets: Vec<u8>) {
        match tokio::fs::write(self.path(), octets).await {
            Ok(()) => self.complete(),
            Err(error) => tracing::warn!(%error, "the lab cannot keep a file for later"),
        }
    }
}

impl Drop for Spool {
    /// A part of a file is never kept.
    fn drop(&mut self) {
        if self.flow.is_arriving() {
            self.content.files.lock().remove(&self.id);
            self.flow.close();
        }
        self.content.store_soon(self.id);
    }
}
