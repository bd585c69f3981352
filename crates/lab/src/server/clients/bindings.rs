//! Each user's authorised clients.

use std::{collections::HashMap, sync::Arc};

use mcdata_wire::{AliasId, GroupId, UserId, xml::Topic};
use parking_lot::Mutex;
use tokio::sync::Notify;

use super::peer::Binding;
use crate::{directory::Directory, server::Peer};

#[derive(Default)]
pub(crate) struct Bindings {
    clients: Mutex<HashMap<UserId, Vec<Arc<Peer>>>>,
    changed: Notify,
}

impl Bindings {
    /// A user's clients. With a group, only those that are affiliated to it.
    pub(crate) fn of(&self, user: &UserId, group: Option<&GroupId>) -> Vec<Arc<Peer>> {
        let mut clients = self.clients.lock().get(user).cloned().unwrap_or_default();
        clients.retain(|peer| group.is_none_or(|group| peer.has(Topic::Affiliation, group)));
        clients
    }

    /// For a change to any client's groups or aliases.
    pub(crate) fn note_change(&self) {
        self.changed.notify_one();
    }

    pub(crate) async fn changed(&self) {
        self.changed.notified().await;
    }

    /// The clients on which an alias is active.
    pub(crate) fn holding(&self, alias: &AliasId, directory: &Directory) -> Vec<Arc<Peer>> {
        directory
            .may_hold(alias)
            .flat_map(|user| self.of(user, None))
            .filter(|it| it.has(Topic::Aliases, alias))
            .collect()
    }

    pub(crate) fn of_users(&self, is_meant: impl Fn(&UserId) -> bool) -> Vec<Arc<Peer>> {
        self.clients.lock().iter().filter(|(user, _)| is_meant(user)).flat_map(|it| it.1.clone()).collect()
    }

    /// Replaces the same client's binding on an older connection, which may be dead without knowing it.
    pub(super) fn bind(&self, peer: &Arc<Peer>, binding: Binding) {
        let mut older = self.of(&binding.user, None);
        older.retain(|other| other.binding().as_ref() == Some(&binding));
        older.iter().chain([peer]).for_each(|peer| self.unbind(peer));
        self.clients.lock().entry(binding.user.clone()).or_default().push(peer.clone());
        peer.session().binding = Some(binding);
    }

    pub(crate) fn unbind(&self, peer: &Arc<Peer>) {
        let ended = std::mem::take(&mut *peer.session());
        if let Some(binding) = ended.binding {
            self.clients.lock().entry(binding.user).or_default().retain(|other| !Arc::ptr_eq(other, peer));
            self.note_change();
        }
    }

    /// Ends a user's connections without a word, and says whether there were any.
    pub(crate) fn drop_links(&self, user: &UserId) -> bool {
        let clients = self.of(user, None);
        clients.iter().for_each(|peer| peer.hang_up.cancel());
        !clients.is_empty()
    }

    pub(crate) fn drop_all(&self) {
        self.clients.lock().drain().flat_map(|(_, clients)| clients).for_each(|peer| peer.hang_up.cancel());
    }
}
