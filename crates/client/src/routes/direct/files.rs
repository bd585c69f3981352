//! The transfer of a file off-network. It stays with its sender, from whom each recipient who accepts pulls it.

use std::{
    collections::VecDeque,
    hash::{BuildHasher, RandomState},
    net::SocketAddr,
    path::{Path, PathBuf},
    sync::Arc,
};

use chrono::{DateTime, Utc};
use mcdata_gate::FileSeal;
use mcdata_transport::{direct, transfer::SparseFile};
use mcdata_wire::{
    MessageId, UserId,
    binary::off_network::{Datagram, Transfer},
};
use parking_lot::Mutex;
use tokio::sync::Semaphore;

use super::Direct;
use crate::{Expected, Meter, TransferError, discard_partial};

/// Beyond these, the oldest can no longer be had.
const MAX_SHARES: usize = 1 << 14;
const MAX_SERVING: usize = 256;

pub(crate) struct DirectFiles {
    direct: Arc<Direct>,
    places: Arc<Semaphore>,
    files: Mutex<VecDeque<Share>>,
    /// Its key is secret, so a ticket cannot be worked out from an address.
    tickets: RandomState,
}

#[derive(Clone)]
struct Share {
    id: MessageId,
    seal: FileSeal,
    path: PathBuf,
    until: DateTime<Utc>,
}

impl DirectFiles {
    pub(crate) fn new(direct: Arc<Direct>) -> Self {
        let places = Arc::new(Semaphore::new(MAX_SERVING));
        Self { direct, places, files: Mutex::default(), tickets: RandomState::new() }
    }

    pub(crate) fn share(&self, id: MessageId, seal: FileSeal, path: PathBuf, until: DateTime<Utc>) {
        self.unshare(id);
        let mut files = self.files.lock();
        files.push_front(Share { id, seal, path, until });
        files.truncate(MAX_SHARES);
    }

    pub(crate) fn unshare(&self, id: MessageId) {
        self.files.lock().retain(|share| share.id != id);
    }

    /// A request that finds every place taken is dropped, and will come again.
    pub(crate) fn serve(&self, id: MessageId, step: Transfer, from: SocketAddr) {
        let Transfer::Want { ticket, ranges } = step else { return };
        let Ok(port) = self.direct.port() else { return };
        let Ok(place) = self.places.clone().try_acquire_owned() else { return };
        let gate = self.direct.context.gate();
        let mark = self.direct.context.written.off_network.media_mark();
        let due = self.tickets.hash_one(from);
        let share = self.files.lock().iter().find(|it| it.id == id && it.until > Utc::now()).cloned();
        tokio::spawn(async move {
            let (_place, socket) = (place, &port.socket);
            let answer = match share.and_then(|it| gate.seal_file(&it.seal, it.path).ok()) {
                Some(file) if ticket == due => {
                    _ = direct::serve(socket, mark, (id, file), ranges, from).await;
                    return;
                }
                Some(_) => Transfer::Ticket(due),
                None => Transfer::Gone,
            };
            if let Ok(sealed) = gate.seal_step(Datagram::Transfer(id, answer)) {
                _ = socket.send(&sealed, from, mark).await;
            }
        });
    }

    /// After an error nothing is left at `path`.
    pub(crate) async fn pull(
        &self,
        (sender, id): (&UserId, MessageId),
        path: &Path,
        expected: Expected,
        meter: &Meter,
    ) -> Result<(), TransferError> {
        let (profile, whereabouts) =
            (self.direct.context.profile(), || self.direct.addresses_of(sender).first().copied());
        let pulling = async {
            let file = SparseFile::create(path, expected, meter).await?;
            let local = (profile.direct_address().ip(), profile.off_network.media_mark());
            direct::pull(local, id, whereabouts, self.direct.simulated_loss(), file).await
        };
        let pulled = Box::pin(pulling).await;
        if pulled.is_err() {
            discard_partial(path).await?;
        }
        pulled
    }
}
