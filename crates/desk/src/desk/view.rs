//! The desk, as a screen needs it.

use std::collections::BTreeSet;

use mcdata_client::{
    Affiliation, Profile,
    rights::{Right, Towards},
};
use mcdata_wire::GroupId;

use super::Desk;
use crate::{Contact, Denied, DeskView, GroupView, Limits};

impl Desk {
    pub fn view(&self) -> DeskView {
        let (profile, wanted, proxy) =
            (&*self.profile(), self.0.client.affiliations.wanted_groups(), self.0.client.proxy());
        let groups = profile.groups.iter().map(|group| {
            let wanted = wanted.contains(&group.id);
            let affiliation = self.0.client.affiliations.of(&group.id, wanted);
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
        DeskView {
            user: profile.user.clone(),
            name: profile.name_of(&profile.user).to_owned(),
            simulation: profile.simulation,
            link: self.link(),
            groups: groups.collect(),
            contacts: contacts(profile),
            limits: limits(profile, None),
            data_dir: self.0.folder.path().to_owned(),
            extensions: profile.extensions,
            aliases: self.aliases(),
            statuses: profile.statuses.clone(),
            steerable: profile.lab.is_some(),
            position: profile.position(),
            sessions: self.sessions(),
            denied: denied(profile, Towards::Stranger),
            signs_in: profile.token.is_none(),
            proxy: proxy.to_string(),
            encrypted: proxy.is_tls() && !self.is_off_network(),
            hears_broadcast: self.0.client.hears_broadcast(),
            off_network: self.off_network(),
        }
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
    Right::ALL
        .into_iter()
        .filter_map(|right| Some((right, profile.denial(right, towards)?.1.to_owned())))
        .collect()
}

fn limits(profile: &Profile, group: Option<&GroupId>) -> Limits {
    let limits = profile.limits_for(group);
    Limits {
        file_size: limits.file(),
        text_size: limits.text(),
        signalling_size: limits.signalling(),
        inline_file_size: profile.inline_file_size(),
        auto_receive_size: limits.auto_receive_size,
    }
}
