//! Subscriptions to the presence of others: a group's members (8.3.3.8), an alias's holders (22.2.2.3.7) and a user's groups (8.3.2.4).

use std::{sync::Arc, time::Duration};

use derive_new::new;
use mcdata_transport::sip::{Leg, Method, Request};
use mcdata_wire::{
    AliasId, Body, GroupId, SipUri, UserId, media_type,
    multipart::Part,
    xml::{ClientPresence, Entry, EntryStatus, ListedUser, Listing, Presence, RequestType, Topic},
};
use tokio::time::sleep;

use super::{
    bindings::Bindings,
    peer::Peer,
    sign_in::{contact_of, granted, is_lasting},
};
use crate::{
    directory::Directory,
    server::{
        Outcome, dispatch,
        refusal::{self, Refused},
        relaying::delivery::Delivery,
    },
};

/// Changes that come closer together share a NOTIFY, since a large group's is large.
const REST: Duration = Duration::from_millis(100);
/// Of one client.
const MAX_WATCHES: usize = 2000;

#[derive(Clone)]
enum Subject {
    Group(GroupId),
    Alias(AliasId),
    User(UserId),
}

#[derive(Clone)]
pub(crate) struct Watch {
    leg: Leg,
    target: String,
    subject: Subject,
    told: Arc<Body>,
}

#[derive(new)]
pub(crate) struct Watchers {
    directory: Arc<Directory>,
    bindings: Arc<Bindings>,
}

impl Watchers {
    /// Whether a subscription is to somebody other than its sender.
    pub(crate) fn is_for(peer: &Peer, body: &Body) -> bool {
        let about = body.info().request_uri.clone().map(UserId::from);
        peer.binding().zip(about).is_some_and(|(own, about)| own.user != about)
    }

    pub(crate) fn subscribe(
        &self,
        peer: &Arc<Peer>,
        request: &Request,
        body: &Body,
    ) -> Result<Outcome, Refused> {
        let watcher = peer.binding().ok_or(refusal::UNKNOWN_USER)?.user;
        let is_lasting = is_lasting(request)?;
        let subject = self.subject(&watcher, body).ok_or(Refused::plain(403))?;
        let target = contact_of(request)?;
        let told = Arc::new(self.state_of(&subject));
        let watch = {
            let watches = &mut peer.session().watches;
            let running = watches.extract_if(.., |it| it.leg.carries(request)).next();
            if watches.len() >= MAX_WATCHES {
                return Err(Refused::plain(403));
            }
            let watch = Watch {
                leg: running.map_or_else(|| Leg::answering(request), |it| it.leg),
                target,
                subject,
                told,
            };
            watches.extend(is_lasting.then(|| watch.clone()));
            watch
        };
        // Whatever has changed since the state was read.
        self.bindings.note_change();
        let response = granted(is_lasting).with_header("Contact", format!("<{}>", self.directory.psi));
        Ok(Outcome::new(response, [watch.notify(peer, is_lasting)]))
    }

    /// Gives `None` for what is unknown, or that the user may not watch.
    fn subject(&self, watcher: &UserId, body: &Body) -> Option<Subject> {
        let (directory, about) = (&self.directory, body.info().request_uri.clone()?);
        let (group, alias, user) = (about.clone().into(), about.clone().into(), about.into());
        directory.user(watcher).filter(|it| it.may_watch)?;
        match body.info().request_type {
            Some(RequestType::AliasHolders) => {
                directory.may_hold(&alias).next().map(|_| Subject::Alias(alias.clone()))
            }
            None if directory.group(&group).is_some() => {
                directory.is_member(watcher, &group).then_some(Subject::Group(group))
            }
            None => (directory.is_dispatcher(watcher) && directory.user(&user).is_some())
                .then_some(Subject::User(user)),
            Some(_) => None,
        }
    }

    pub(crate) async fn keep_telling(self: Arc<Self>) {
        loop {
            self.bindings.changed().await;
            for peer in self.bindings.of_users(|_| true) {
                let watches = peer.session().watches.clone();
                for mut watch in watches {
                    let state = self.state_of(&watch.subject);
                    if state != *watch.told {
                        watch.told = Arc::new(state);
                        let is_it = |it: &&mut Watch| it.leg.is(&watch.leg);
                        let is_running = peer
                            .session()
                            .watches
                            .iter_mut()
                            .find(is_it)
                            .map(|it| it.told = watch.told.clone())
                            .is_some();
                        dispatch(is_running.then(|| watch.notify(&peer, true)));
                    }
                }
            }
            sleep(REST).await;
        }
    }

    fn state_of(&self, subject: &Subject) -> Body {
        let (of, topic, users): (SipUri, _, Vec<_>) = match subject {
            Subject::Group(id) => {
                (id.clone().into(), Topic::Affiliation, self.directory.members(id).collect())
            }
            Subject::Alias(id) => (id.clone().into(), Topic::Aliases, self.directory.may_hold(id).collect()),
            Subject::User(id) => return Body { presence: Some(self.groups_of(id)), ..Body::default() },
        };
        let listed = |id: &UserId| {
            let mut peers = self.bindings.of(id, None);
            peers.retain(|it| it.has(topic, &of));
            let roles = peers
                .iter()
                .filter(|_| topic == Topic::Affiliation)
                .flat_map(|it| it.with_topic(Topic::Aliases, |it| it.active.clone()));
            let clients: Vec<_> = peers.iter().filter_map(|it| Some(it.binding()?.client)).collect();
            (!clients.is_empty()).then(|| ListedUser {
                id: id.clone(),
                clients,
                aliases: roles.map(Into::into).collect(),
            })
        };
        let listing = Listing { users: users.into_iter().filter_map(listed).collect(), of, is_whole: true };
        Body { other: vec![Part::new(media_type::PIDF, listing.encode(topic))], ..Body::default() }
    }

    fn groups_of(&self, user: &UserId) -> Presence {
        let client = |peer: Arc<Peer>| {
            let groups = peer.with_topic(Topic::Affiliation, |it| it.active.clone());
            let entries =
                groups.into_iter().map(|uri| Entry { uri, status: Some(EntryStatus::Active) }).collect();
            Some(ClientPresence { client: peer.binding()?.client, entries })
        };
        let clients = self.bindings.of(user, None).into_iter().filter_map(client).collect();
        Presence {
            topic: Topic::Affiliation,
            user: Some(user.clone()),
            clients,
            publish_id: None,
            takes_over: false,
        }
    }
}

impl Watch {
    fn notify(&self, peer: &Arc<Peer>, is_lasting: bool) -> Delivery {
        peer.notify_of_presence(
            self.leg.request(Method::Notify, &self.target),
            is_lasting,
            Body::clone(&self.told),
        )
    }
}
