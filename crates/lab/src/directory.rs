//! Who is who in a running lab, and the profile with which each user reaches it.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    net::SocketAddr,
    sync::Arc,
};

use axum::http::HeaderMap;
use headers::{Authorization, HeaderMapExt, authorization::Bearer};
use mcdata_client::{Contact, Draft, LabEndpoint, Profile, ProtectionKeys, config_text::ConfigError};
use mcdata_wire::{AliasId, GroupId, SipUri, UserId};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use url::Url;
use uuid::Uuid;

use crate::{
    ad_hoc::AdHocGroups,
    broadcast::Air,
    certificates::Certificates,
    decisions::Decisions,
    faults::Faults,
    keys::Kms,
    network::{Group, Network, Role, User},
    openid::SignIns,
};

/// In a larger network, a simulated unit's profile lists no members or names, and a real unit's only those of its
/// groups, or the profiles together would grow with the square of its size.
const FULL_PROFILES_UP_TO: usize = 200;

/// What stays the same when a lab is started again, so that its old profiles still work.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Identity {
    pub(crate) sip_port: u16,
    pub(crate) http_port: u16,
    pub(crate) control_port: u16,
    pub(crate) msrp_port: u16,
    pub(crate) core_port: u16,
    control_token: Option<String>,
    kms_seed: Option<String>,
    tokens: BTreeMap<UserId, String>,
}

pub(crate) struct Directory {
    pub(crate) network: Network,
    pub(crate) identity: Identity,
    /// The public service identity of the participating function.
    pub(crate) psi: SipUri,
    /// That of its MBMS function.
    pub(crate) mbms_psi: SipUri,
    pub(crate) content_url: Url,
    pub(crate) control: LabEndpoint,
    pub(crate) certificates: Option<Certificates>,
    pub(crate) sign_ins: SignIns,
    /// There is one if anything is protected.
    pub(crate) kms: Option<Kms>,
    pub(crate) faults: Faults,
    pub(crate) decisions: Arc<Decisions>,
    pub(crate) air: Air,
    pub(crate) ad_hoc: AdHocGroups,
    /// What every user's profile starts from.
    blank: Profile,
    users: HashMap<UserId, User>,
    owners: HashMap<String, UserId>,
    members: HashMap<GroupId, HashSet<UserId>>,
}

fn parse<T: std::str::FromStr<Err: ToString>>(text: String) -> Result<T, ConfigError> {
    text.parse().map_err(|error: T::Err| ConfigError::new(error.to_string()))
}

impl Directory {
    pub(crate) fn socket(&self, port: u16) -> SocketAddr {
        SocketAddr::new(self.network.access.host(), port)
    }

    /// For what believes whoever connects.
    pub(crate) fn inner_socket(&self, port: u16) -> SocketAddr {
        SocketAddr::new(self.network.access.loopback(), port)
    }

    /// A URL on the lab's web server.
    pub(crate) fn web(&self, path: &str) -> String {
        format!("{}{path}", self.content_url.origin().ascii_serialization())
    }

    /// Where real users' SIP goes.
    pub(crate) fn public_proxy(&self) -> String {
        let port = self.network.core.map_or(self.identity.sip_port, |core| core.port);
        format!("{}://{}", self.network.access.transport, self.socket(port))
    }

    pub(crate) fn new(
        network: Network,
        mut identity: Identity,
        certificates: Option<Certificates>,
        sign_ins: SignIns,
    ) -> Result<Self, ConfigError> {
        let new_token = || Uuid::new_v4().simple().to_string();
        let token_of = |user: &User| {
            let token = identity.tokens.entry(user.id.clone()).or_insert_with(new_token);
            (token.clone(), user.id.clone())
        };
        let owners = network.users.iter().filter(|user| !network.signs_in(user)).map(token_of).collect();
        let domain = network.users.first().map_or("", |user| user.id.host());
        let socket = |port| SocketAddr::new(network.access.host(), port);
        let psi: SipUri = parse(format!("sip:mcdata@{domain}"))?;
        let scheme = if network.access.is_tls() { "https" } else { "http" };
        let content_url = parse(format!("{scheme}://{}/files", socket(identity.http_port)))?;
        let mut blank = Draft::default();
        (blank.user, blank.server) = (network.users.first().map(|user| user.id.clone()), Some(psi.clone()));
        blank.proxy = Some(parse(format!("{}://{}", network.access.transport, socket(identity.sip_port)))?);
        let members_of = |group: &Group| (group.id.clone(), group.members.iter().cloned().collect());
        let decisions = Arc::<Decisions>::default();
        let is_protected = network.access.protected || network.groups.iter().any(|it| it.protected);
        let seed =
            is_protected.then(|| identity.kms_seed.get_or_insert_with(|| new_token() + &new_token()).clone());
        let kms = seed.map(|it| {
            Kms::new(&psi, network.access.key_seconds(), it)
                .ok_or(ConfigError::new("its keys cannot be made"))
        });
        Ok(Self {
            kms: kms.transpose()?,
            psi,
            mbms_psi: parse(format!("sip:mcdata-mbms@{domain}"))?,
            content_url,
            control: LabEndpoint {
                url: parse(format!(
                    "http://{}/steer",
                    SocketAddr::new(network.access.loopback(), identity.control_port)
                ))?,
                token: identity.control_token.get_or_insert_with(new_token).clone(),
            },
            certificates,
            sign_ins,
            faults: Faults::new(decisions.clone()),
            decisions,
            ad_hoc: AdHocGroups::default(),
            air: Air::new(&network.broadcast),
            blank: blank.complete()?,
            users: network.users.iter().map(|user| (user.id.clone(), user.clone())).collect(),
            members: network.groups.iter().map(members_of).collect(),
            owners,
            identity,
            network,
        })
    }

    pub(crate) fn user(&self, id: &UserId) -> Option<&User> {
        self.users.get(id)
    }

    /// By its ID, or the user part of that.
    pub(crate) fn user_named(&self, name: &str) -> Result<&UserId, String> {
        let is_it = |id: &&UserId| id.user_part() == name || name.parse().as_ref() == Ok(*id);
        self.users.keys().find(is_it).ok_or(format!("The lab has no user {name}. Check the ID."))
    }

    pub(crate) fn largest_transfer(&self) -> u64 {
        let limits = self.network.limits.of_size();
        if self.kms.is_some() { limits.transfer() } else { limits.file() }
    }

    /// A profile's `[protection]`. The network's documents say the rest to those who sign in.
    pub(crate) fn protection_of(&self, user: &UserId) -> ProtectionKeys {
        let (access, Some(kms)) = (&self.network.access, &self.kms) else { return ProtectionKeys::default() };
        let by_hand = ProtectionKeys {
            transport_key: access.transport_key.then(|| kms.transport_key(user)),
            ..ProtectionKeys::default()
        };
        if self.user(user).is_some_and(|it| self.network.signs_in(it)) {
            return by_hand;
        }
        ProtectionKeys {
            kms: self.web("").parse().ok(),
            gms: Some(self.psi.clone()),
            xml: access.protected,
            ..by_hand
        }
    }

    pub(crate) fn owner_of(&self, token: &str) -> Option<&User> {
        self.user(&self.owners.get(token).cloned().or_else(|| Some(self.sign_ins.holder(token)?.0))?)
    }

    /// The user whose token an HTTP request bears.
    pub(crate) fn bearer_of(&self, headers: &HeaderMap) -> Option<&UserId> {
        Some(&self.owner_of(headers.typed_get::<Authorization<Bearer>>()?.token())?.id)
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

    pub(crate) fn groups_of(&self, user: &UserId) -> impl Iterator<Item = &Group> {
        self.network.groups.iter().filter(|group| self.is_member(user, &group.id))
    }

    pub(crate) fn members(&self, group: &GroupId) -> impl Iterator<Item = &UserId> {
        self.members.get(group).into_iter().flatten()
    }

    pub(crate) fn is_member(&self, user: &UserId, group: &GroupId) -> bool {
        self.members
            .get(group)
            .map_or_else(|| self.ad_hoc.has_member(group, user), |members| members.contains(user))
    }

    pub(crate) fn may_hold<'a>(&'a self, alias: &'a AliasId) -> impl Iterator<Item = &'a UserId> {
        self.network.users.iter().filter(|it| it.aliases.contains(alias)).map(|it| &it.id)
    }

    pub(crate) fn is_small(&self) -> bool {
        self.network.users.len() <= FULL_PROFILES_UP_TO
    }

    /// A simulated unit would never look in one.
    pub(crate) fn has_box(&self, user: &UserId) -> bool {
        self.network.access.has_message_store() && self.user(user).is_some_and(|it| it.simulate.is_none())
    }

    pub(crate) fn box_of(&self, user: &UserId) -> String {
        self.web(&format!("/nms/v1/mcdata/{}", utf8_percent_encode(user.as_str(), NON_ALPHANUMERIC)))
    }

    /// All that a console needs to join, if real users sign in.
    pub(crate) fn one_address(&self) -> Option<Draft> {
        let mut draft = Draft::default();
        draft.address = self.web("/xcap").parse().ok();
        self.add_certificates(&mut draft);
        self.network.access.sign_in.then_some(draft)
    }

    fn add_certificates<U, S, P>(&self, profile: &mut Profile<U, S, P>) {
        profile.ca_file = self.certificates.as_ref().map(|it| it.authority.clone());
        profile.client_certificate = self.certificates.as_ref().and_then(|it| it.client.clone());
    }

    pub(crate) fn profile(&self, user: &User) -> Profile {
        let (network, is_real, mut profile) = (&self.network, user.simulate.is_none(), self.blank.clone());
        profile.user = user.id.clone();
        self.add_certificates(&mut profile);
        if is_real && let Ok(proxy) = self.public_proxy().parse() {
            profile.proxy = proxy;
        }
        let is_challenged = network.access.digest.is_some() || (is_real && network.core.is_some());
        profile.sip_password = is_challenged.then(|| network.access.password().to_owned());
        (profile.extensions, profile.simulation) = (true, true);
        (profile.position, profile.lab) = (user.position, Some(self.control.clone()));
        *profile.protection = self.protection_of(&user.id);
        profile.message_store = self.box_of(&user.id).parse().ok().filter(|_| self.has_box(&user.id));
        if user.role == Role::Dispatcher {
            let others =
                network.users.iter().flat_map(|it| &it.aliases).filter(|it| !user.aliases.contains(it));
            profile.roles = BTreeSet::from_iter(others).into_iter().cloned().collect();
        }
        if network.signs_in(user) {
            profile.address = self.one_address().and_then(|draft| draft.address);
            return profile;
        }
        let is_full = is_real || self.is_small();
        profile.token = self.identity.tokens.get(&user.id).cloned();
        profile.content_url =
            Some(self.content_url.clone()).filter(|_| !(is_real && network.access.discovery));
        profile.name.clone_from(&user.name);
        profile.aliases.clone_from(&user.aliases);
        profile.statuses.clone_from(&network.statuses);
        profile.limits = network.limits.of_size();
        profile.groups = self.groups_of(&user.id).map(|group| group.in_profile(is_full)).collect();
        if is_full {
            let name = |other: &User| other.name.clone().unwrap_or_else(|| other.id.user_part().to_owned());
            let knows_all = user.role == Role::Dispatcher || self.is_small();
            let fellows: HashSet<_> = profile.groups.iter().flat_map(|group| &group.members).collect();
            let is_known =
                |other: &&User| knows_all || other.role == Role::Dispatcher || fellows.contains(&other.id);
            let others = network.users.iter().filter(is_known).filter(|other| other.id != user.id);
            profile.contacts = others
                .map(|other| Contact { id: other.id.clone(), name: name(other), role: other.role })
                .collect();
        }
        profile
    }
}
