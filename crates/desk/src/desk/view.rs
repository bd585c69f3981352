//! The desk, as a screen needs it.

use std::{collections::BTreeSet, path::Path};

use mcdata_client::{
    Affiliation, Client, Profile, Target,
    keys::{KeyName, KeyReport},
    rights::{Right, Towards},
};
use mcdata_wire::GroupId;
use strum::IntoEnumIterator;

use super::outbox::orders::party_of;
use crate::{
    KeyKind, KeyView, Limits, Link,
    protocol::{Contact, Denied, DeskView, GroupView, OffNetwork, TextSession},
};

impl DeskView {
    pub(crate) fn of(client: &Client, link: Link, folder: &Path) -> Self {
        let profile = &*client.profile();
        let wanted = client.affiliations.wanted_groups();
        let proxy = client.proxy();
        let groups = profile.groups.iter().map(|group| {
            let wanted = wanted.contains(&group.id);
            let affiliation = client.affiliations.of(&group.id, wanted);
            GroupView {
                id: group.id.clone(),
                name: group.name().to_owned(),
                members: group.members.clone(),
                affiliated: (affiliation != Affiliation::Unknown)
                    .then_some(affiliation == Affiliation::Affiliated),
                wanted,
                affiliation,
                denied: denied(profile, Towards::Group(&group.id)),
                limits: limits(profile, Some(&group.id)),
                statuses: profile.statuses_of(Some(&group.id)),
            }
        });
        let sessions = client.communications.sessions().into_iter().map(|it| TextSession {
            party: party_of(&it.with),
            opened_by: it.opened_by,
            priority: it.priority,
            since: it.since,
        });
        let off_network = || OffNetwork { address: client.direct.address(), nearby: client.direct.nearby() };
        Self {
            user: profile.user.clone(),
            name: profile.name_of(&profile.user).to_owned(),
            simulation: profile.simulation,
            link,
            groups: groups.collect(),
            contacts: contacts(profile),
            limits: limits(profile, None),
            data_dir: folder.to_owned(),
            extensions: profile.extensions,
            aliases: super::connection::aliases::view(client),
            statuses: profile.statuses.clone(),
            steerable: profile.lab.is_some(),
            position: profile.position(),
            sessions: sessions.collect(),
            denied: denied(profile, Towards::Stranger),
            signs_in: profile.token.is_none(),
            proxy: proxy.to_string(),
            encrypted: proxy.is_tls() && !client.is_off_network(),
            hears_broadcast: client.hears_broadcast(),
            off_network: client.is_off_network().then(off_network),
            keys: KeyView::all(client),
            keys_stored: client.keys.are_stored(),
            protects_one_to_one: client.texts.protects(&Target::User(profile.user.clone())) == Some(true),
        }
    }
}

impl KeyView {
    pub(crate) fn all(client: &Client) -> Vec<Self> {
        let profile = client.profile();
        let view = |KeyReport { name, state, is_running_out, fault }| {
            let (kind, group) = match name {
                KeyName::Identity => (KeyKind::Identity, None),
                KeyName::Signalling => (KeyKind::Signalling, None),
                KeyName::Group(group) => (KeyKind::Group, Some(group)),
            };
            Self {
                kind,
                group_name: group.as_ref().and_then(|id| Some(profile.group(id)?.name().to_owned())),
                group,
                state: state.standing,
                id: state.id.map(|it| it.to_string()),
                until: state.until,
                running_out: is_running_out,
                shared: state.is_shared,
                fault,
            }
        };
        client.keys.reports().into_iter().map(view).collect()
    }
}

fn contacts(profile: &Profile) -> Vec<Contact> {
    let named = profile.contacts.iter().map(|contact| (&contact.id, contact.name.as_str()));
    let members = profile.groups.iter().flat_map(|group| &group.members).map(|id| (id, id.user_part()));
    let mut seen = BTreeSet::from([&profile.user]);
    (named.chain(members).filter(|&(id, _)| seen.insert(id)))
        .map(|(id, name)| Contact {
            id: id.clone(),
            name: name.to_owned(),
            denied: denied(profile, Towards::User(id)),
        })
        .collect()
}

fn denied(profile: &Profile, towards: Towards<'_>) -> Denied {
    let reason = |right| Some((right, profile.denial(right, towards)?.1.to_owned()));
    Right::iter().filter_map(reason).collect()
}

fn limits(profile: &Profile, group: Option<&GroupId>) -> Limits {
    let limits = profile.limits_for(group);
    Limits {
        file_size: limits.file(),
        text_size: limits.text(),
        signalling_size: limits.signalling(),
        inline_file_size: profile.inline_file_size(group),
        auto_receive_size: limits.auto_receive_size,
    }
}
