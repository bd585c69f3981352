//! Who the user is and where the network is.

mod access;
mod draft;
mod learnt;
mod limits;
mod lists;
mod off_network;
mod protection;
mod proxy;
#[cfg(test)]
mod tests;
mod warnings;

use std::{fmt, net::SocketAddr, path::PathBuf, sync::Arc};

use access::{BroadcastKeys, DocumentPaths, Habits, SignInKeys};
use mcdata_trace::Trace;
use mcdata_transport::{http::Web, net::Trust, sip::Request};
use mcdata_wire::{AliasId, GroupId, Position, Priority, SipUri, UserId};
use off_network::OffNetworkKeys;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use url::Url;

use super::{config_text::ConfigError, documents::Documents};
use crate::config_text;

pub use access::{Address, LabEndpoint};
pub use draft::Draft;
pub use learnt::{AdHocGroup, Learnt};
pub use limits::Limits;
pub use lists::{Contact, Group, Role, StatusValue};
pub(crate) use off_network::Repeats;
pub use protection::{Demand, ProtectionKeys};
pub use proxy::Proxy;
pub use warnings::differing_in_case;

/// The contents of a profile file. `docs/profile.md` describes each key.
///
/// The three that a network can supply are parameters, so that a [`Draft`] may lack them.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile<User = UserId, Server = SipUri, FirstProxy = Proxy> {
    pub address: Option<Address>,
    pub user: User,
    pub name: Option<String>,
    pub public_identity: Option<SipUri>,
    pub server: Server,
    pub proxy: FirstProxy,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub backup_proxies: Vec<Proxy>,
    /// Asked for a proxy's NAPTR and SRV records, in place of the system's.
    #[serde(default, deserialize_with = "access::name_server")]
    pub dns_server: Option<SocketAddr>,
    pub content_url: Option<Url>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub download_origins: Vec<Url>,
    /// The user's box, up to and without `/objects`.
    pub message_store: Option<Url>,
    pub token: Option<String>,
    /// Its fixed token was forgotten, and has to be given again.
    #[serde(default, skip_serializing_if = "is_default")]
    pub logged_off: bool,
    pub sip_user: Option<String>,
    #[serde(default, deserialize_with = "config_text::some_text_or_number")]
    pub sip_password: Option<String>,
    pub ca_file: Option<PathBuf>,
    pub client_certificate: Option<PathBuf>,
    pub client_key: Option<PathBuf>,
    pub http_proxy: Option<Url>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub extensions: bool,
    /// Marks a lab's profile, so that no screen takes it for a real network.
    #[serde(default, skip_serializing_if = "is_default")]
    pub simulation: bool,
    /// Where the desk is: latitude and longitude.
    #[serde(default, deserialize_with = "config_text::degrees")]
    pub position: Option<[f64; 2]>,
    /// The functional aliases that the screens offer.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<AliasId>,
    /// More aliases, which others hold and the user can write to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub roles: Vec<AliasId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub sign_in: SignInKeys,
    #[serde(default, rename = "documents", skip_serializing_if = "is_default")]
    pub document_paths: DocumentPaths,
    #[serde(default, skip_serializing_if = "is_default")]
    pub habits: Habits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub limits: Limits,
    #[serde(default, skip_serializing_if = "is_default")]
    pub protection: Box<ProtectionKeys>,
    #[serde(default, skip_serializing_if = "is_default")]
    resource_priority: ResourcePriority,
    #[serde(default, skip_serializing_if = "is_default")]
    pub broadcast: BroadcastKeys,
    #[serde(default, skip_serializing_if = "is_default")]
    pub off_network: Box<OffNetworkKeys>,
    pub lab: Option<LabEndpoint>,
    #[serde(default, rename = "status", skip_serializing_if = "Vec::is_empty")]
    pub statuses: Vec<StatusValue>,
    #[serde(default, rename = "group", skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<Group>,
    #[serde(default, rename = "contact", skip_serializing_if = "Vec::is_empty")]
    pub contacts: Vec<Contact>,
    /// The user's choice for this run, which no file holds.
    #[serde(skip)]
    pub is_off_network: bool,

    /// Where the file is, and so where its relative paths start.
    #[serde(skip)]
    pub folder: PathBuf,
    /// Records all that is sent and received with this profile.
    #[serde(skip)]
    pub trace: Trace,
    #[serde(skip)]
    pub trial: Trial,
    /// What the network's documents add. The keys above have been brought in line with them.
    #[serde(skip)]
    pub(crate) documents: Arc<Documents>,
    #[serde(skip)]
    pub learnt: Box<Learnt>,
}

/// What a scenario has a desk do that no user could, since it is the server that is being tried.
#[derive(Clone, Default)]
pub struct Trial {
    /// With these it sends what the documents limit or forbid, so that the server has to refuse that.
    pub ignores_limits: bool,
    pub ignores_rights: bool,
    /// It watches nobody and leaves the message store alone, so that a case sees only the traffic that it has caused.
    pub keeps_to_itself: bool,
    /// They go on each request to the server, for as long as they are here.
    pub headers: Arc<Mutex<Vec<(String, String)>>>,
}

/// It is no part of what a profile says.
impl PartialEq for Trial {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Trial {
    pub(crate) fn add_to(&self, request: Request) -> Request {
        self.headers.lock().iter().fold(request, |request, (name, value)| request.with_header(name, value))
    }
}

/// The network's Resource-Priority values, where they are not the usual ones.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ResourcePriority {
    normal: Option<String>,
    imminent_peril: Option<String>,
    emergency: Option<String>,
}

pub(crate) fn is_web(url: &Url) -> bool {
    matches!(url.scheme(), "http" | "https")
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl<User, Server, FirstProxy> Profile<User, Server, FirstProxy> {
    pub(crate) fn trust(&self) -> Trust {
        let locate = |path: &Option<PathBuf>| path.as_ref().map(|path| self.folder.join(path));
        Trust {
            authorities: locate(&self.ca_file),
            certificate: locate(&self.client_certificate),
            key: locate(&self.client_key),
            is_for_sip: false,
        }
    }

    pub(crate) fn web(&self) -> Web {
        Web { trust: self.trust(), proxy: self.http_proxy.clone(), trace: self.trace.clone() }
    }

    pub fn to_toml(&self) -> Result<String, ConfigError>
    where
        Self: Serialize,
    {
        toml::to_string_pretty(self).map_err(|error| ConfigError::new(error.to_string()))
    }
}

impl Profile {
    /// Reads a profile that needs nothing from its network to be whole.
    pub fn parse(octets: &[u8]) -> Result<Self, ConfigError> {
        Draft::read(octets)?.complete()
    }

    /// The largest file that can go inside signalling, if any can.
    pub fn inline_file_size(&self, group: Option<&GroupId>) -> Option<u64> {
        let signalling_size = Some(self.limits.signalling().min(Limits::MAX_INLINE_FILE));
        let limits = self.less_protection(Limits { signalling_size, ..self.limits }, group);
        (self.extensions && !self.is_off_network).then(|| limits.signalling())
    }

    /// The desk's position. 0, 0 counts as none.
    pub fn position(&self) -> Option<Position> {
        self.position.and_then(Position::new)
    }

    /// A group's enhanced statuses. One number can mean different things in two groups.
    pub fn statuses_of(&self, group: Option<&GroupId>) -> Vec<StatusValue> {
        match group.and_then(|group| self.documents.groups.get(group)).filter(|it| !it.statuses.is_empty()) {
            Some(document) => {
                document.statuses.iter().cloned().map(|(id, text)| StatusValue { id, text }).collect()
            }
            None => self.statuses.clone(),
        }
    }

    /// The words for an enhanced status. An unknown one goes by its number.
    pub fn status_text(&self, group: Option<&GroupId>, id: u16) -> String {
        let status = self.statuses_of(group).into_iter().find(|status| status.id == id);
        status.map_or_else(|| format!("Status {id}"), |status| status.text)
    }

    pub(crate) fn resource_priority(&self, priority: Priority) -> &str {
        let (level, written) = match priority {
            Priority::Normal => (0, &self.resource_priority.normal),
            Priority::ImminentPeril => (1, &self.resource_priority.imminent_peril),
            Priority::Emergency => (2, &self.resource_priority.emergency),
        };
        let stated =
            self.documents.service.as_ref().and_then(|it| it.resource_priorities.get(level)?.as_deref());
        stated.or(written.as_deref()).unwrap_or(priority.usual_resource_priority())
    }

    /// What one Resource-Priority value means on this network.
    pub(crate) fn priority_of(&self, value: &str) -> Priority {
        let given =
            Priority::ALL.into_iter().find(|&it| self.resource_priority(it).eq_ignore_ascii_case(value));
        given.unwrap_or_else(|| Priority::from_resource_priority(value))
    }

    /// The address in From and the identity headers.
    pub fn identity(&self) -> SipUri {
        self.public_identity.clone().unwrap_or_else(|| self.user.clone().into())
    }

    /// In the order in which they are tried.
    pub(crate) fn proxies(&self) -> impl Iterator<Item = &Proxy> + Clone {
        [&self.proxy].into_iter().chain(&self.backup_proxies)
    }

    /// Of all users and groups that it names.
    pub fn ids(&self) -> impl Iterator<Item = SipUri> {
        let members = self.groups.iter().flat_map(|it| &it.members);
        let users = [&self.user].into_iter().chain(members).chain(self.contacts.iter().map(|it| &it.id));
        users.cloned().map(Into::into).chain(self.groups.iter().map(|it| it.id.clone().into()))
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
}

impl<User: fmt::Debug, Server, FirstProxy: fmt::Debug> fmt::Debug for Profile<User, Server, FirstProxy> {
    /// Leaves out the secrets.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Profile")
            .field("user", &self.user)
            .field("proxy", &self.proxy)
            .finish_non_exhaustive()
    }
}
