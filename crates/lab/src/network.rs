//! The network file: who is in the lab, and the rules that its server applies.

use std::{
    collections::HashSet,
    io,
    net::{SocketAddr, UdpSocket},
    num::NonZero,
};

pub(crate) use mcdata_client::Role;
use mcdata_client::{
    StatusValue,
    config_text::{self, ConfigError, demand},
};
use mcdata_trace::Trace;
use mcdata_wire::{AliasId, GroupId, UserId};
use serde::Deserialize;

use crate::{
    access::{Access, Core},
    broadcast::Plan,
    limits::{Capacity, Limits, Reports},
    policy::Rule,
};

const SAMPLE: &[u8] = include_bytes!("../../../assets/lab/network.toml");

/// The contents of a network file. `docs/lab.md` describes each key.
#[derive(Clone, Deserialize, derive_more::Debug)]
#[serde(deny_unknown_fields)]
pub struct Network {
    /// Simulated units take a person's time over things, chat, and send photos.
    #[serde(default)]
    pub(crate) shift: bool,
    #[serde(default, rename = "user")]
    pub(crate) users: Vec<User>,
    #[serde(default, rename = "group")]
    pub(crate) groups: Vec<Group>,
    #[serde(default, rename = "alias")]
    pub(crate) aliases: Vec<Alias>,
    #[serde(default)]
    pub(crate) limits: Limits,
    #[serde(default)]
    pub(crate) reports: Reports,
    #[serde(default = "usual_statuses", rename = "status")]
    pub(crate) statuses: Vec<StatusValue>,
    #[serde(default)]
    pub(crate) congestion: Capacity,
    #[serde(default, rename = "deny")]
    pub(crate) rules: Vec<Rule>,
    #[serde(default)]
    pub(crate) access: Access,
    pub(crate) core: Option<Core>,
    #[serde(default = "Plan::off")]
    pub(crate) broadcast: Plan,
    /// Records the server's side.
    #[serde(skip)]
    #[debug(skip)]
    pub trace: Trace,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct User {
    pub(crate) id: UserId,
    pub(crate) name: Option<String>,
    #[serde(default, deserialize_with = "config_text::any_case")]
    pub(crate) role: Role,
    #[serde(default, deserialize_with = "config_text::any_case")]
    pub(crate) simulate: Option<Behaviour>,
    /// With these words a simulated unit answers each dispatcher's text, to that dispatcher alone.
    pub(crate) reply: Option<String>,
    #[serde(default = "yes")]
    pub(crate) may_send: bool,
    #[serde(default = "yes")]
    pub(crate) may_alert: bool,
    /// Whether an INVITE of theirs may ask for emergency or imminent peril.
    #[serde(default = "yes")]
    pub(crate) may_prioritise: bool,
    /// Whether they may see who is in their groups, and who holds an alias.
    #[serde(default = "yes")]
    pub(crate) may_watch: bool,
    #[serde(default = "yes")]
    pub(crate) shares_position: bool,
    /// The functional aliases that this user may activate.
    #[serde(default)]
    pub(crate) aliases: Vec<AliasId>,
    #[serde(default, deserialize_with = "config_text::degrees")]
    pub(crate) position: Option<[f64; 2]>,
    /// A simulated unit can be reached off-network too.
    #[serde(default)]
    pub(crate) nearby: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Behaviour {
    Accept,
    Reject,
    /// The device is on, but nobody looks at it.
    Ignore,
    Slow,
    Offline,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Group {
    pub(crate) id: GroupId,
    pub(crate) name: Option<String>,
    #[serde(default)]
    pub(crate) members: Vec<UserId>,
    #[serde(default)]
    pub(crate) disabled: bool,
    #[serde(default = "yes")]
    pub(crate) allow_texts: bool,
    #[serde(default = "yes")]
    pub(crate) allow_files: bool,
    /// It demands end-to-end encryption.
    #[serde(default)]
    pub(crate) protected: bool,
}

/// A functional alias that only so many may hold at once.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Alias {
    pub(crate) id: AliasId,
    pub(crate) holders: NonZero<usize>,
    #[serde(default = "yes")]
    pub(crate) take_over: bool,
}

fn yes() -> bool {
    true
}

fn usual_statuses() -> Vec<StatusValue> {
    let texts = ["Available", "En route", "On scene", "Returning", "Out of service"];
    (1..).zip(texts).map(|(id, text)| StatusValue { id, text: text.to_owned() }).collect()
}

impl Group {
    pub(crate) fn in_profile(&self, with_members: bool) -> mcdata_client::Group {
        let members = if with_members { self.members.clone() } else { Vec::new() };
        mcdata_client::Group {
            id: self.id.clone(),
            name: self.name.clone(),
            members,
            protected: self.protected,
        }
    }
}

impl Network {
    pub fn sample() -> Result<Self, ConfigError> {
        Self::parse(SAMPLE)
    }

    pub fn parse(octets: &[u8]) -> Result<Self, ConfigError> {
        let mut network: Self = config_text::parse(octets)?;
        for (rule, line) in network.rules.iter_mut().zip(config_text::lines_of("deny", octets)) {
            rule.name.get_or_insert(Self::rule_at(line));
        }
        network.check_users()?;
        network.access.check()?;
        for Alias { id, .. } in &network.aliases {
            demand(
                network.users.iter().any(|it| it.aliases.contains(id)),
                &format!("{id} has an [[alias]] entry, but is in no user's `aliases`"),
            )?;
        }
        demand(network.reports.position_seconds != Some(0), "`position_seconds` must be 1 at least")?;
        network.broadcast.check()?;
        let has_ports = network.core.is_none_or(|core| (1..u16::MAX).contains(&core.port));
        demand(has_ports, "the core's `port` must be from 1 to 65534")?;
        network.rules.iter().try_for_each(Rule::check)?;
        let groups: Vec<_> = network.groups.iter().map(|group| group.in_profile(true)).collect();
        mcdata_client::Group::check_all(&groups)?;
        let known: HashSet<_> = network.users.iter().map(|user| &user.id).collect();
        for Group { id, members, .. } in &network.groups {
            if let Some(stranger) = members.iter().find(|member| !known.contains(member)) {
                let what = format!("{stranger} is a member of {id}, but has no [[user]] entry");
                return Err(ConfigError::new(what));
            }
        }
        Ok(network)
    }

    /// What the lab's decisions call a rule that has no name.
    pub fn rule_at(line: usize) -> String {
        format!("at line {line} of the network file")
    }

    /// What in it is likely a slip, though it loads.
    pub fn slip(&self) -> Option<String> {
        if self.users.iter().any(|it| it.position == Some([0.0; 2])) {
            return Some(config_text::NO_POSITION.to_owned());
        }
        let aliases = self.users.iter().flat_map(|it| &it.aliases).cloned().map(Into::into);
        mcdata_client::differing_in_case(self.groups.iter().map(|it| it.id.clone().into()).chain(aliases))
    }

    /// The same network, joined as a real one is: by TLS, a SIP password and a sign-in.
    pub fn secured(self) -> Self {
        Self { access: self.access.secured(), ..self }
    }

    /// The same network, with its XML and all its groups protected.
    pub fn protected(mut self) -> Self {
        self.access.protected = true;
        self.groups.iter_mut().for_each(|it| it.protected = true);
        self
    }

    /// The same network, for other machines too. An unspecified address stands for the one that has the default route.
    pub fn listening_on(mut self, mut address: SocketAddr) -> io::Result<Self> {
        if address.ip().is_unspecified() {
            // Connecting sends nothing, and these addresses are only for examples.
            let outside = if address.is_ipv4() { "192.0.2.1:9" } else { "[2001:db8::1]:9" };
            let socket = UdpSocket::bind((address.ip(), 0))?;
            address.set_ip(socket.connect(outside).and(socket.local_addr())?.ip());
        }
        self.access.listen = Some(address);
        Ok(self)
    }

    pub(crate) fn signs_in(&self, user: &User) -> bool {
        self.access.sign_in && user.simulate.is_none()
    }

    /// Each user's profile is a file named by the user part of the ID.
    fn check_users(&self) -> Result<(), ConfigError> {
        let mut names = HashSet::new();
        for User { id, .. } in &self.users {
            let name = id.user_part();
            let is_plain =
                !name.starts_with('.') && name.chars().all(|c| c.is_alphanumeric() || "-_.+".contains(c));
            demand(is_plain, &format!("{id} cannot name a profile; use letters, digits and hyphens"))?;
            let is_new = names.insert(name.to_lowercase());
            demand(is_new, &format!("two users are called {name}, and would share a profile; rename {id}"))?;
        }
        demand(!names.is_empty(), "it has no [[user]] entry")
    }
}
