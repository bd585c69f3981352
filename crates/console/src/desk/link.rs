//! What the desk knows of its link and its groups.

use std::collections::BTreeSet;

use chrono::Utc;
use mcdata_store::Problem;
use mcdata_wire::GroupId;

use super::Desk;
use crate::{Contact, DeskView, Event, GroupView, Limits, Link, LinkState};

pub(super) struct LinkStatus {
    link: Link,
    affiliated: Option<Vec<GroupId>>,
}

impl LinkStatus {
    pub(super) fn new() -> Self {
        Self {
            link: Link { state: LinkState::Connecting, since: Utc::now(), reason: None },
            affiliated: None,
        }
    }
}

impl Desk {
    pub fn link(&self) -> Link {
        self.0.link.lock().link.clone()
    }

    /// Cuts short the pause before the next attempt to sign in.
    pub fn reconnect(&self) {
        self.0.client.retry_now();
    }

    pub fn view(&self) -> DeskView {
        let profile = self.profile();
        let affiliated = self.0.link.lock().affiliated.clone();
        let groups = profile.groups.iter().map(|group| GroupView {
            id: group.id.clone(),
            name: group.name().to_owned(),
            members: group.members.clone(),
            affiliated: affiliated.as_ref().map(|groups| groups.contains(&group.id)),
        });
        let mut contacts: Vec<_> =
            profile.contacts.iter().map(|it| Contact { id: it.id.clone(), name: it.name.clone() }).collect();
        let mut seen: BTreeSet<_> = profile.contacts.iter().map(|contact| &contact.id).collect();
        let nameless =
            profile.groups.iter().flat_map(|group| &group.members).filter(|member| seen.insert(member));
        contacts.extend(nameless.map(|id| Contact { id: id.clone(), name: id.user_part().to_owned() }));
        contacts.retain(|contact| contact.id != profile.user);
        DeskView {
            user: profile.user.clone(),
            name: profile.name_of(&profile.user).to_owned(),
            simulation: profile.simulation,
            link: self.link(),
            groups: groups.collect(),
            contacts,
            limits: Limits {
                file_size: profile.limits.file(),
                text_size: profile.limits.text(),
                signalling_size: profile.limits.signalling(),
                inline_file_size: profile.inline_file_size(),
                auto_receive_size: profile.limits.auto_receive_size,
            },
            data_dir: self.0.folder.path().to_owned(),
            extensions: profile.extensions,
            aliases: self.aliases(),
            statuses: profile.statuses.clone(),
            steerable: profile.lab.is_some(),
            position: profile.position(),
            sessions: self.sessions(),
        }
    }

    /// With a reason, the link is down. Each failed attempt updates the reason, but only a change of state
    /// is a `link` event.
    pub(super) fn note_link(&self, reason: Option<Problem>) {
        let state = if reason.is_some() { LinkState::Down } else { LinkState::Up };
        let words = reason.as_ref().map(|problem| problem.message.clone());
        self.turn(|turn| turn.link_changed(state == LinkState::Up));
        let mut status = self.0.link.lock();
        status.link.reason = reason;
        if status.link.state != state {
            (status.link.state, status.link.since) = (state, Utc::now());
            if state == LinkState::Up {
                self.emit(Event::Ready);
            }
            self.emit(Event::Link { state, reason: words });
        }
        self.emit(Event::SessionChanged);
    }

    pub(super) fn note_affiliations(&self, groups: Vec<GroupId>) {
        self.0.link.lock().affiliated = Some(groups);
        self.emit(Event::SessionChanged);
    }
}
