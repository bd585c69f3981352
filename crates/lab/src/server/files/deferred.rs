//! The deferred list (11.3), on request and, for a group's recent files, at intervals.

use std::sync::Arc;

use derive_new::new;
use mcdata_wire::{
    Body, Service, UserId,
    binary::{Deferred, Elements, Message},
    protection::Container,
    xml::{Info, Topic},
};
use parking_lot::Mutex;
use tokio::time::sleep;

use crate::{
    directory::Directory,
    server::{
        Bindings, Caller, Delivery, Distribution, Mail, Peer, StoredMessage, Transmission, Transmissions,
        dispatch,
    },
};

/// The latest are listed. Number of payloads is one octet.
const MAX_ENTRIES: usize = 255;

impl Transmission {
    fn can_be_fetched_by(&self, user: &UserId) -> bool {
        self.file.is_some() && self.lacking.contains(user) && self.willing.contains(user)
    }
}

#[derive(new)]
pub(crate) struct DeferredLists {
    directory: Arc<Directory>,
    bindings: Arc<Bindings>,
    mail: Arc<Mail>,
    transmissions: Arc<Mutex<Transmissions>>,
}

impl DeferredLists {
    pub(crate) fn answer(&self, asker: &Caller) -> Option<Delivery> {
        let transmissions = self.transmissions.lock();
        let started = transmissions.files().filter(|(_, file)| file.started_at().is_some());
        let files = started.filter(|(it, _)| it.can_be_fetched_by(&asker.user));
        list(&asker.peer, files.map(|(_, file)| file).collect())
    }

    pub(crate) async fn announce_periodically(self: Arc<Self>) {
        while let Some(interval) = self.directory.network.limits.announcement_interval() {
            sleep(interval).await;
            self.mail.try_again();
            dispatch(self.announcements());
        }
    }

    fn announcements(&self) -> Vec<Delivery> {
        let (clients, recent) = (self.bindings.of_users(|_| true), self.directory.network.limits.storage());
        let transmissions = self.transmissions.lock();
        let is_recent = |file: &Distribution| file.started_at().is_some_and(|at| at.elapsed() < recent);
        let files: Vec<_> = transmissions.files().filter(|(_, file)| is_recent(file)).collect();
        let announce = |peer: &Arc<Peer>| {
            let user = &peer.binding()?.user;
            let is_affiliated = |file: &Distribution| {
                file.group.as_ref().is_some_and(|group| peer.has(Topic::Affiliation, group))
            };
            let theirs = files.iter().filter(|(it, file)| it.can_be_fetched_by(user) && is_affiliated(file));
            let theirs: Vec<_> = theirs.map(|(_, file)| *file).collect();
            if theirs.is_empty() { None } else { list(peer, theirs) }
        };
        clients.iter().filter_map(announce).collect()
    }
}

fn list(peer: &Arc<Peer>, mut files: Vec<&Arc<Distribution>>) -> Option<Delivery> {
    files.sort_by_key(|file| file.started_at());
    // A protected list is one container.
    let sizes = files
        .iter()
        .rev()
        .map(|it| it.listing.len() + it.group.as_ref().map_or(0, |it| it.as_str().len()) + 8);
    let room = if peer.key_owner().is_some() { Container::MAX_PLAINTEXT } else { usize::MAX };
    let fitting = sizes.scan(room, |room, size| room.checked_sub(size).inspect(|&left| *room = left)).count();
    files.drain(..files.len().saturating_sub(fitting.min(MAX_ENTRIES)));
    files.sort_by_key(|file| file.group.is_some());
    let entry = |it: &Arc<Distribution>| Deferred { group: it.group.clone(), signalling: it.listing.clone() };
    let deferred = files.into_iter().map(entry).collect();
    let signalling =
        vec![Message::DeferredResponse(Elements { deferred, ..Elements::default() }).encode().ok()?];
    let info = Info { controller_psi: Some(peer.directory.psi.clone()), ..Info::default() };
    peer.message(&StoredMessage::new(Service::FileDistribution, Body { signalling, ..info.into() }))
}
