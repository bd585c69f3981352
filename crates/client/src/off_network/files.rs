//! The transfer of a file off-network. It stays with its sender, from whom each recipient who accepts pulls it.

use std::{
    collections::VecDeque,
    hash::{BuildHasher, RandomState},
    net::SocketAddr,
    path::{Path, PathBuf},
};

use chrono::{DateTime, Utc};
use mcdata_transport::{direct, transfer::SparseFile};
use mcdata_wire::{
    MessageId, UserId,
    binary::off_network::{Datagram, Transfer},
};
use parking_lot::Mutex;

use crate::{Client, Expected, Meter, TransferError, discard_partial};

/// Beyond these, the oldest can no longer be had.
const MAX_SHARES: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Shares {
    files: Mutex<VecDeque<Share>>,
    /// Its key is secret, so a ticket cannot be worked out from an address.
    tickets: RandomState,
}

struct Share {
    id: MessageId,
    path: PathBuf,
    until: DateTime<Utc>,
}

impl Client {
    /// Lets whoever knows an offer's Message ID have its file.
    pub fn share(&self, id: MessageId, path: PathBuf, until: DateTime<Utc>) {
        self.unshare(id);
        let mut files = self.shared.direct.shares.files.lock();
        files.push_front(Share { id, path, until });
        files.truncate(MAX_SHARES);
    }

    pub fn unshare(&self, id: MessageId) {
        self.shared.direct.shares.files.lock().retain(|share| share.id != id);
    }

    /// A request that finds every place taken is dropped, and will come again.
    pub(super) fn serve_pull(&self, id: MessageId, step: Transfer, from: SocketAddr) {
        let (Transfer::Want { ticket, ranges }, Ok(radio), Ok(place)) =
            (step, self.radio(), self.shared.places.clone().try_acquire_owned())
        else {
            return;
        };
        let (shares, mark) = (&self.shared.direct.shares, self.profile().off_network.media_mark());
        let due = shares.tickets.hash_one(from);
        let path = shares
            .files
            .lock()
            .iter()
            .find(|it| it.id == id && it.until > Utc::now())
            .map(|it| it.path.clone());
        tokio::spawn(async move {
            let (_place, socket) = (place, &radio.socket);
            let answer = match path {
                Some(path) if ticket == due => {
                    _ = direct::serve(socket, mark, (id, path), ranges, from).await;
                    return;
                }
                Some(_) => Transfer::Ticket(due),
                None => Transfer::Gone,
            };
            if let Ok(octets) = Datagram::Transfer(id, answer).encode() {
                _ = socket.send(&octets, from, mark).await;
            }
        });
    }

    /// On success the file at `path` is whole, checked and synced, and its size is returned. After an error nothing
    /// is left there.
    pub async fn pull(
        &self,
        (sender, id): (&UserId, MessageId),
        path: &Path,
        expected: Expected,
        meter: &Meter,
    ) -> Result<u64, TransferError> {
        let (profile, whereabouts) = (self.profile(), || self.addresses_of(sender).first().copied());
        let pulling = async {
            let file = SparseFile::create(path, expected, meter).await?;
            let (size, local) =
                (file.size(), (profile.direct_address().ip(), profile.off_network.media_mark()));
            direct::pull(local, id, whereabouts, self.simulated_loss(), file).await.map(|()| size)
        };
        let pulled = Box::pin(pulling).await;
        if pulled.is_err() {
            discard_partial(path).await?;
        }
        pulled
    }
}
