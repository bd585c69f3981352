//! Who the user is and where the network is.

mod proxy;
#[cfg(test)]
mod tests;

use std::fmt;

use mcdata_wire::{AliasId, GroupId, Position, Priority, SipUri, UserId, binary::Payload};
pub use proxy::Proxy;
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use url::{Host, Url};

use crate::{
    config_text::{self, Mistake},
    steering,
};

/// The contents of a profile file. `docs/profile.md` describes each key.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    pub user: UserId,
    pub name: Option<String>,
    pub public_identity: Option<SipUri>,
    pub server: SipUri,
    pub proxy: Proxy,
    pub content_url: Url,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub download_origins: Vec<Url>,
    pub token: String,
    #[serde(default)]
    pub extensions: bool,
    /// Marks a lab's profile, so that no screen takes it for a real network.
    #[serde(default)]
    pub simulation: bool,
    /// Where the desk is: latitude and longitude.
    pub position: Option<[f64; 2]>,
    /// The functional aliases that the screens offer.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<AliasId>,
    #[serde(default)]
    pub limits: Limits,
    resource_priority: Option<ResourcePriority>,
    pub lab: Option<steering::Endpoint>,
    #[serde(default, rename = "status", skip_serializing_if = "Vec::is_empty")]
    pub statuses: Vec<StatusValue>,
    #[serde(default, rename = "group", skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<Group>,
    #[serde(default, rename = "contact", skip_serializing_if = "Vec::is_empty")]
    pub contacts: Vec<Contact>,
    // Reserved: kept when the profile is saved, and named by `warnings`.
    sip_password: Option<toml::Value>,
    ca_file: Option<toml::Value>,

    off_network: Option<toml::Value>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub id: GroupId,
    pub name: Option<String>,
    #[serde(default)]
    pub members: Vec<UserId>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contact {
    pub id: UserId,
    pub name: String,
}

/// One of the network's enhanced statuses (14.2.1).
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct StatusValue {
    pub id: u16,
    pub text: String,
}

/// The network's Resource-Priority values, where they are not the usual ones.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ResourcePriority {
    normal: Option<String>,
    imminent_peril: Option<String>,
    emergency: Option<String>,
}

/// The network's size limits, in octets.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    pub file_size: Option<u64>,
    pub text_size: Option<u64>,
    /// The most that a request may carry. A longer text takes the media plane.
    pub signalling_size: Option<u64>,
    /// The network makes a file no larger than this mandatory.
    pub auto_receive_size: Option<u64>,
}

impl Limits {
    pub const MAX_FILE: u64 = 4 << 30;
    pub const MAX_TEXT: u64 = Payload::MAX_DATA as u64;

    pub const MAX_INLINE_FILE: u64 = 32 << 10;

    pub fn signalling(&self) -> u64 {
        self.signalling_size.unwrap_or(u64::MAX).min(Self::MAX_TEXT)
    }

    pub fn file(&self) -> u64 {
        self.file_size.unwrap_or(u64::MAX).min(Self::MAX_FILE)
    }

    pub fn text(&self) -> u64 {
        self.text_size.unwrap_or(u64::MAX).min(Self::MAX_TEXT)
    }
}

impl Group {
    pub const MAX_MEMBERS: usize = 10_000;

    pub fn name(&self) -> &str {
        self.name.as_deref().filter(|name| !name.is_empty()).unwrap_or(self.id.user_part())
    }

    /// Checks a file's groups for what no single line shows.
    pub fn check_all(groups: &[Self]) -> Result<(), Mistake> {
        for (index, Self { id, members, .. }) in groups.iter().enumerate() {
            if groups.iter().take(index).any(|earlier| earlier.id == *id) {
                return Err(Mistake::new(format!("the group {id} is listed twice")));
            }
            if members.len() > Self::MAX_MEMBERS {
                return Err(Mistake::new(format!("the group {id} is over the limit of 10,000 members")));
            }
        }
        Ok(())
    }
}

impl Profile {
    /// A profile with every optional key at its default.
    pub fn new(user: UserId, server: SipUri, proxy: Proxy, content_url: Url, token: String) -> Self {
        Self {
            user,
            name: None,
            public_identity: None,
            server,
            proxy,
            content_url,
            download_origins: Vec::new(),
            token,
            extensions: false,
            simulation: false,
            limits: Limits::default(),
            groups: Vec::new(),
            contacts: Vec::new(),
            sip_password: None,
            ca_file: None,
            position: None,
            aliases: Vec::new(),
            resource_priority: None,
            lab: None,
            statuses: Vec::new(),
            off_network: None,
        }
    }

    pub fn parse(octets: &[u8]) -> Result<Self, Mistake> {
        let profile: Self = config_text::parse(octets)?;
        profile.check()?;
        Ok(profile)
    }

    pub fn check(&self) -> Result<(), Mistake> {
        if !matches!(self.content_url.scheme(), "http" | "https") {
            return Err(Mistake::new("`content_url` must start with http:// or https://"));
        }
        if self.token.is_empty() || !self.token.chars().all(|c| c.is_ascii_graphic()) {
            return Err(Mistake::new("`token` must be the access token, with no spaces or accents"));
        }
        if self
            .position
            .is_some_and(|[latitude, longitude]| !(latitude.abs() <= 90.0 && longitude.abs() <= 180.0))
        {
            return Err(Mistake::new(
                "`position` must be [latitude, longitude] in degrees, within 90 and 180",
            ));
        }
        Group::check_all(&self.groups)
    }

    /// The largest file that can go inside signalling, if any can.
    pub fn inline_file_size(&self) -> Option<u64> {
        self.extensions.then(|| self.limits.signalling().min(Limits::MAX_INLINE_FILE))
    }

    /// The desk's position. 0, 0 counts as none.
    pub fn position(&self) -> Option<Position> {
        self.position.and_then(Position::new)
    }

    /// The words for an enhanced status. An unknown one goes by its number.
    pub fn status_text(&self, id: u16) -> String {
        self.statuses
            .iter()
            .find(|status| status.id == id)
            .map_or_else(|| format!("Status {id}"), |status| status.text.clone())
    }

    pub(crate) fn resource_priority(&self, priority: Priority) -> &str {
        let given = self.resource_priority.as_ref().and_then(|values| match priority {
            Priority::Normal => values.normal.as_deref(),
            Priority::ImminentPeril => values.imminent_peril.as_deref(),
            Priority::Emergency => values.emergency.as_deref(),
        });
        given.unwrap_or(priority.usual_resource_priority())
    }

    /// What one Resource-Priority value means on this network.
    pub(crate) fn priority_of(&self, value: &str) -> Priority {
        let given =
            Priority::ALL.into_iter().find(|&it| self.resource_priority(it).eq_ignore_ascii_case(value));
        given.unwrap_or_else(|| Priority::from_resource_priority(value))
    }

    pub fn to_toml(&self) -> Result<String, Mistake> {
        toml::to_string_pretty(self).map_err(|error| Mistake::new(error.to_string()))
    }

    /// The address in From and the identity headers.
    pub fn identity(&self) -> SipUri {
        self.public_identity.clone().unwrap_or_else(|| self.user.clone().into())
    }

    pub fn group(&self, id: &GroupId) -> Option<&Group> {
        self.groups.iter().find(|group| group.id == *id)
    }

    /// A user's name, or failing that the user part of the ID.
    pub fn name_of<'a>(&'a self, user: &'a UserId) -> &'a str {
        let own = self.name.as_deref().filter(|_| *user == self.user);
        let listed =
            || self.contacts.iter().find(|contact| contact.id == *user).map(|contact| contact.name.as_str());
        own.or_else(listed).filter(|name| !name.is_empty()).unwrap_or(user.user_part())
    }

    /// What the user should know about this profile, as a code and a sentence each.
    pub fn warnings(&self) -> Vec<(&'static str, String)> {
        let plain_http = (self.content_url.scheme() == "http").then_some(("Files", &self.content_url));
        let exposed = [Some(("Messages", &self.proxy.0)), plain_http].into_iter().flatten();
        let exposed = exposed.filter(|(_, url)| !is_loopback(url)).map(|(what, url)| {
            let host = url.host_str().unwrap_or_default();
            (
                "unencrypted",
                format!("{what} and your token travel to {host} unencrypted. Use only a trusted network."),
            )
        });
        let reserved = [
            ("sip_password", &self.sip_password),
            ("ca_file", &self.ca_file),
            ("off_network", &self.off_network),
        ];
        let unused = reserved.into_iter().filter(|(_, value)| value.is_some());
        let unused = unused
            .map(|(key, _)| ("unused-key", format!("This version does not use the profile's `{key}`.")));
        exposed.chain(unused).collect()
    }
}

impl fmt::Debug for Profile {
    /// Leaves out the secrets.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Profile")
            .field("user", &self.user)
            .field("proxy", &self.proxy)
            .finish_non_exhaustive()
    }
}

fn is_loopback(url: &Url) -> bool {
    // Parsed again, because a URL of an unknown scheme such as tcp keeps an IPv4 address as a name.
    match Host::parse(url.host_str().unwrap_or_default()) {
        Ok(Host::Domain(name)) => name == "localhost",
        Ok(Host::Ipv4(address)) => address.is_loopback(),
        Ok(Host::Ipv6(address)) => address.is_loopback(),
        Err(_) => false,
    }
}
