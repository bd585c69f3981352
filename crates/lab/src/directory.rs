//! Who is who in a running lab, and the profile with which each user reaches it.

use std::collections::{BTreeMap, HashMap, HashSet};

use mcdata_client::{Contact, Profile, Proxy, config_text::Mistake, steering::Endpoint};
use mcdata_wire::{GroupId, SipUri, UserId};
use serde::{Deserialize, Serialize};
use url::Url;
use uuid::Uuid;

use crate::network::{Group, Network, Role, User};

/// In a larger network, a simulated unit's profile lists no members or names, or the profiles together would
/// grow with the square of its size.
const FULL_PROFILES_UP_TO: usize = 200;

/// What stays the same when a lab is started again, so that its old profiles still work.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Identity {
    pub(crate) sip_port: u16,
    pub(crate) http_port: u16,
    pub(crate) control_port: u16,
    pub(crate) msrp_port: u16,
    control_token: Option<String>,
    tokens: BTreeMap<UserId, String>,
}

pub(crate) struct Directory {
    pub(crate) network: Network,
    pub(crate) identity: Identity,
    /// The public service identity of the participating function.
    pub(crate) psi: SipUri,
    pub(crate) content_url: Url,
    pub(crate) control: Endpoint,
    proxy: Proxy,
    users: HashMap<UserId, User>,
    owners: HashMap<String, UserId>,
    members: HashMap<GroupId, HashSet<UserId>>,
}

impl Directory {
    pub(crate) fn new(network: Network, mut identity: Identity) -> Result<Self, Mistake> {
        let new_token = || Uuid::new_v4().simple().to_string();
        let token_of = |user: &User| {
            let token = identity.tokens.entry(user.id.clone()).or_insert_with(new_token);
            (token.clone(), user.id.clone())
        };
        let owners = network.users.iter().map(token_of).collect();
        let domain = network.users.first().map_or("", |user| user.id.host());
        let invalid = |error: &dyn std::error::Error| Mistake::new(error.to_string());
        Ok(Self {
            psi: format!("sip:mcdata@{domain}").parse().map_err(|error| invalid(&error))?,
            content_url: format!("http://127.0.0.1:{}/files", identity.http_port)
                .parse()
                .map_err(|error| invalid(&error))?,
            control: Endpoint {
                url: format!("http://127.0.0.1:{}/steer", identity.control_port)
                    .parse()
                    .map_err(|error| invalid(&error))?,
                token: identity.control_token.get_or_insert_with(new_token).clone(),
            },
            proxy: format!("tcp://127.0.0.1:{}", identity.sip_port).parse()?,
            users: network.users.iter().map(|user| (user.id.clone(), user.clone())).collect(),
            members: network
                .groups
                .iter()
                .map(|group| (group.id.clone(), group.members.iter().cloned().collect()))
                .collect(),
            owners,
            identity,
            network,
        })
    }

    pub(crate) fn user(&self, id: &UserId) -> Option<&User> {
        self.users.get(id)
    }

    pub(crate) fn owner_of(&self, token: &str) -> Option<&User> {
        self.user(self.owners.get(token)?)
    }

    pub(crate) fn dispatchers(&self) -> impl Iterator<Item = &User> {
        self.network.users.iter().filter(|user| user.role == Role::Dispatcher)
    }

    pub(crate) fn is_dispatcher(&self, user: &UserId) -> bool {
        self.user(user).is_some_and(|user| user.role == Role::Dispatcher)
    }

    pub(crate) fn group(&self, id: &GroupId) -> Option<&Group> {
        self.network.groups.iter().find(|group| group.id == *id)
    }

    pub(crate) fn members(&self, group: &GroupId) -> impl Iterator<Item = &UserId> {
        self.members.get(group).into_iter().flatten()
    }

    pub(crate) fn is_member(&self, user: &UserId, group: &GroupId) -> bool {
        self.members.get(group).is_some_and(|members| members.contains(user))
    }

    pub(crate) fn profile(&self, user: &User) -> Profile {
        let network = &self.network;
        let is_full = user.simulate.is_none() || network.users.len() <= FULL_PROFILES_UP_TO;
        let token = self.identity.tokens.get(&user.id).cloned().unwrap_or_default();
        let mut profile = Profile::new(
            user.id.clone(),
            self.psi.clone(),
            self.proxy.clone(),
            self.content_url.clone(),
            token,
        );
        profile.name.clone_from(&user.name);
        (profile.extensions, profile.simulation) = (true, true);
        (profile.position, profile.lab) = (user.position, Some(self.control.clone()));
        profile.aliases.clone_from(&user.aliases);
        profile.statuses.clone_from(&network.statuses);
        profile.limits = network.limits.of_size();
        let groups = network.groups.iter().filter(|group| self.is_member(&user.id, &group.id));
        profile.groups = groups.map(|group| group.in_profile(is_full)).collect();
        if is_full {
            let name = |other: &User| other.name.clone().unwrap_or_else(|| other.id.user_part().to_owned());
            let others = network.users.iter().filter(|other| other.id != user.id);
            profile.contacts =
                others.map(|other| Contact { id: other.id.clone(), name: name(other) }).collect();
        }
        profile
    }
}
