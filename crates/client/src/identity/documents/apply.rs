//! Brings a profile in line with what the network's documents say.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Cache, Documents};
use crate::{Contact, Group, Limits, Profile, Role};

impl Profile {
    /// With the documents that were last fetched.
    pub fn with_cached(&self, cache: &Cache) -> Self {
        self.with_documents(Arc::new(Documents::cached(self, cache)))
    }

    /// What the documents say outranks the keys that stand in for them. Only `content_url` and `message_store` stay as
    /// they are written, since they say where the token may go.
    pub(crate) fn with_documents(&self, documents: Arc<Documents>) -> Self {
        let mut profile = self.clone();
        if documents.initial.as_ref().is_some_and(|initial| initial.lab.is_some()) {
            (profile.simulation, profile.extensions) = (true, true);
        }
        if let Some(service) = &documents.service {
            profile.limits = Limits {
                file_size: service.file_size.or(self.limits.file_size),
                text_size: service.text_size.or(self.limits.text_size),
                signalling_size: service.signalling_size.or(self.limits.signalling_size),
                auto_receive_size: service.auto_receive_size.or(self.limits.auto_receive_size),
            };
        }
        if let Some(user) = &documents.user {
            let stated = user.content_server.as_ref().and_then(|url| url.parse().ok());
            profile.content_url = self.content_url.clone().or(stated);
            let in_store = |host| {
                let owner = utf8_percent_encode(self.user.as_str(), NON_ALPHANUMERIC);
                format!("https://{host}/nms/v1/mcdata/{owner}").parse().ok()
            };
            profile.message_store =
                self.message_store.clone().or(user.message_store.as_ref().and_then(in_store));
            profile.name = user.user.name.clone().or(self.name.clone());
            profile.aliases.clone_from(&user.aliases);
            let mut seen = HashSet::new();
            profile.groups = (user.groups.iter().filter(|listed| seen.insert(&listed.id)))
                .map(|listed| {
                    let (members, protected) = self
                        .group(&listed.id)
                        .map(|it| (it.members.clone(), it.protected))
                        .unwrap_or_default();
                    Group { id: listed.id.clone(), name: listed.name.clone(), members, protected }
                })
                .collect();
        }
        for group in &mut profile.groups {
            if let Some(document) = documents.groups.get(&group.id) {
                group.name = document.name.clone().or(group.name.take());
                group.members =
                    document.members.iter().take(Group::MAX_MEMBERS).map(|it| it.id.clone()).collect();
            }
        }
        profile.contacts = self.contacts_with(&documents);
        profile.documents = documents;
        profile
    }

    /// Of several names for one user, the first stands.
    fn contacts_with(&self, documents: &Documents) -> Vec<Contact> {
        let listed = documents.user.iter().flat_map(|user| &user.contacts);
        let members =
            documents.groups.values().flat_map(|group| &group.members).map(|it| (&it.id, it.name.as_deref()));
        let written = self.contacts.iter().map(|it| (&it.id, Some(it.name.as_str())));
        let named = listed.clone().map(|it| (&it.id, it.name.as_deref())).chain(members).chain(written);
        let by_document =
            documents.groups.values().flat_map(|group| &group.members).filter(|it| it.is_dispatcher);
        let by_profile = self.contacts.iter().filter(|it| it.role == Role::Dispatcher).map(|it| &it.id);
        let dispatchers: BTreeSet<_> = by_document.map(|it| &it.id).chain(by_profile).collect();
        let role = |id| if dispatchers.contains(id) { Role::Dispatcher } else { Role::Unit };
        let nameless =
            listed.map(|it| &it.id).chain(dispatchers.iter().copied()).map(|id| (id, id.user_part()));
        let mut seen = HashSet::new();
        (named.filter_map(|(id, name)| Some((id, name?))).chain(nameless))
            .filter(|&(id, _)| seen.insert(id))
            .map(|(id, name)| Contact { id: id.clone(), name: name.to_owned(), role: role(id) })
            .collect()
    }
}
