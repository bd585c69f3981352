//! Each user's authorised clients.

use std::{collections::HashMap, sync::Arc};

use mcdata_wire::{GroupId, UserId, xml::Topic};
use parking_lot::Mutex;

use super::peer::Binding;
use crate::server::Peer;

#[derive(Default)]
pub(crate) struct Bindings(Mutex<HashMap<UserId, Vec<Arc<Peer>>>>);

impl Bindings {
    /// A user's clients. With a group, only those that are affiliated to it.
    pub(crate) fn of(&self, user: &UserId, group: Option<&GroupId>) -> Vec<Arc<Peer>> {
        let mut clients = self.0.lock().get(user).cloned().unwrap_or_default();
        clients.retain(|peer| group.is_none_or(|group| peer.has(Topic::Affiliation, group)));
        clients
    }

    pub(crate) fn of_users(&self, is_meant: impl Fn(&UserId) -> bool) -> Vec<Arc<Peer>> {
        self.0.lock().iter().filter(|(user, _)| is_meant(user)).flat_map(|it| it.1.clone()).collect()
    }

    /// Replaces the same client's binding on an older connection, which may be dead without knowing it.
    pub(super) fn bind(&self, peer: &Arc<Peer>, binding: Binding) {
        let mut older = self.of(&binding.user, None);
        older.retain(|other| other.binding().as_ref() == Some(&binding));
        older.iter().chain([peer]).for_each(|peer| self.unbind(peer));
        self.0.lock().entry(binding.user.clone()).or_default().push(peer.clone());
        peer.session().binding = Some(binding);
    }

    pub(crate) fn unbind(&self, peer: &Arc<Peer>) {
        let ended = std::mem::take(&mut *peer.session());
        if let Some(binding) = ended.binding {
            self.0.lock().entry(binding.user).or_default().retain(|other| !Arc::ptr_eq(other, peer));
        }
    }

    /// Ends a user's connections without a word, and says whether there were any.
    pub(crate) fn drop_links(&self, user: &UserId) -> bool {
        let clients = self.of(user, None);
        clients.iter().for_each(|peer| peer.hang_up.cancel());
        !clients.is_empty()
    }

    pub(crate) fn drop_all(&self) {
        self.0.lock().drain().flat_map(|(_, clients)| clients).for_each(|peer| peer.hang_up.cancel());
    }
}
