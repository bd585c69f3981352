//! The network's configuration documents (TS 24.484, TS 24.481): where each is, and what they make of a profile.

mod apply;
mod cache;
mod follow;
mod xcap;

use std::collections::{BTreeMap, HashSet};

use chrono::TimeDelta;
use futures_util::{FutureExt, StreamExt, stream};
use mcdata_wire::{
    GroupId, SipUri, UserId,
    xml::configuration::{Document, GroupDocument, InitialConfiguration, ServiceConfiguration, UserProfile},
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use self::xcap::{Read, Reader};
pub use self::{cache::Cache, follow::DocumentFollower, xcap::FetchError};
use crate::{Draft, Profile};

const INITIAL: &str = "org.3gpp.mcptt.ue-init-config";
const DEVICE: &str = "mcdata-console";
const USER_PROFILE: &str = "org.3gpp.mcdata.user-profile/users/{user}/mcdata-user-profile-{index}.xml";
/// The standard's two places, then one server's own.
const SERVICE: [&str; 3] = [
    "org.3gpp.mcdata.service-config/global/mcdata-service-config.xml",
    "org.3gpp.mcdata.service-config/global/{organisation}/mcdata-service-config.xml",
    "org.3gpp.mcdata.service-config/global/service-config.xml",
];
const GROUP: &str = "org.openmobilealliance.groups/global/byGroupID/{group}";
const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const AT_ONCE: usize = 8;

#[derive(Default, PartialEq)]
pub(crate) struct Documents {
    pub(crate) initial: Option<InitialConfiguration>,
    pub(crate) user: Option<UserProfile>,
    pub(crate) service: Option<ServiceConfiguration>,
    pub(crate) groups: BTreeMap<GroupId, GroupDocument>,
    /// The user profile's two long lists, to look up in.
    pub(crate) contacts: HashSet<UserId>,
    pub(crate) releasable: HashSet<UserId>,
    /// The paths to subscribe to, by the server that tells of their changes.
    pub(crate) watched: BTreeMap<SipUri, Vec<String>>,
}

/// A document that could not be brought up to date.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DocumentError {
    /// In words, such as "user profile".
    pub document: String,
    pub error: FetchError,
    /// An earlier copy is in use.
    pub has_copy: bool,
}

/// What a round of fetching showed, beside the documents.
#[derive(Default)]
pub(crate) struct Round {
    pub(crate) faults: Vec<DocumentError>,
    pub(crate) clock_error: Option<TimeDelta>,
    etags: Vec<String>,
}

fn fill(template: &str, values: &[(&str, &str)]) -> String {
    values.iter().fold(template.trim_start_matches('/').to_owned(), |path, (name, value)| {
        path.replace(&format!("{{{name}}}"), &utf8_percent_encode(value, IN_PATH).to_string())
    })
}

fn under(root: &str, path: &str) -> String {
    format!("{}/{path}", root.trim_end_matches('/'))
}

impl<User, Server, FirstProxy> Profile<User, Server, FirstProxy> {
    fn initial_url(&self) -> Option<String> {
        let address = self.address.as_ref()?.url();
        if address.path().contains(INITIAL) || address.path().ends_with(".xml") {
            return Some(address.to_string());
        }
        let device = self.document_paths.device.as_deref().unwrap_or(DEVICE);
        let path = fill(&format!("{INITIAL}/users/sip:{{device}}/{{device}}"), &[("device", device)]);
        Some(under(address.as_str(), &path))
    }
}

impl Draft {
    /// The UE initial configuration as its server has it now. `None` if there is no `address`.
    pub async fn fetch_initial(&self, cache: &Cache) -> Result<Option<InitialConfiguration>, FetchError> {
        let Some(url) = self.initial_url() else { return Ok(None) };
        let read =
            Reader::new(cache, Some(self.web()), self.token.as_deref().unwrap_or_default()).read(&url).await;
        read.error.map_or(Ok(read.document), Err)
    }

    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn cached_initial(&self, cache: &Cache) -> Option<InitialConfiguration> {
        InitialConfiguration::decode(&cache.get(&self.initial_url()?)?.octets).ok()
    }
}

impl Round {
    fn take<T>(&mut self, name: &str, Read { document, error }: Read<T>) -> Option<T> {
        let has_copy = document.is_some();
        self.faults.extend(error.map(|error| DocumentError { document: name.to_owned(), error, has_copy }));
        document
    }
}

impl Documents {
    fn cached(profile: &Profile, cache: &Cache) -> Self {
        // With no network to wait for, it is done at once.
        let gathered = Self::gather(profile, Reader::new(cache, None, "")).now_or_never();
        gathered.map(|(documents, _)| documents).unwrap_or_default()
    }

    async fn gather(profile: &Profile, reader: Reader<'_>) -> (Self, Round) {
        let (mut documents, mut round) = (Self::default(), Round::default());
        if let Some(url) = profile.initial_url() {
            documents.initial = round.take("initial configuration", reader.read(&url).await);
        }
        if let Some(initial) = documents.initial.clone() {
            let server = |named: &Option<SipUri>| named.clone().unwrap_or(profile.server.clone());
            if let Some(root) = &initial.configuration_root {
                let paths = documents.gather_own(profile, root, &reader, &mut round).await;
                documents.watched.entry(server(&initial.configuration_server)).or_default().extend(paths);
            }
            if let Some(root) = &initial.group_root {
                let paths = documents.gather_groups(profile, root, &reader, &mut round).await;
                documents.watched.entry(server(&initial.group_server)).or_default().extend(paths);
            }
            documents.watched.retain(|_, paths| !paths.is_empty());
        }
        let seen = reader.seen.into_inner();
        (documents, Round { etags: seen.etags, clock_error: seen.clock_error, ..round })
    }

    pub(crate) fn profile_index(&self, profile: &Profile) -> u32 {
        let stated = self.initial.as_ref().and_then(|it| it.profile_index);
        profile.document_paths.profile_index.or(stated).unwrap_or(1)
    }

    /// The user profile and the service configuration. Gives their paths.
    async fn gather_own(
        &mut self,
        profile: &Profile,
        root: &str,
        reader: &Reader<'_>,
        round: &mut Round,
    ) -> [String; 2] {
        let (paths, index) = (&profile.document_paths, self.profile_index(profile).to_string());
        let values = [("user", profile.user.as_str()), ("index", &index)];
        let user_path = fill(paths.user_profile.as_deref().unwrap_or(USER_PROFILE), &values);
        self.user = round.take("user profile", reader.read(&under(root, &user_path)).await);
        self.contacts = self.user.iter().flat_map(|it| &it.contacts).map(|it| it.id.clone()).collect();
        self.releasable = self.user.iter().flat_map(|it| it.releasable.clone()).collect();

        let organisation =
            self.user.as_ref().and_then(|it| it.organisation.as_deref()).map(|it| ("organisation", it));
        let templates = paths.service.as_deref().map_or(SERVICE.to_vec(), |template| vec![template]);
        let places =
            templates.into_iter().map(|it| fill(it, organisation.as_slice())).filter(|it| !it.contains('{'));
        let mut first = None;
        for path in places.collect::<Vec<_>>() {
            let read = reader.read(&under(root, &path)).await;
            if read.document.is_some() || matches!(read.error, Some(FetchError::Malformed(_))) {
                first = Some((path, read));
                break;
            }
            first.get_or_insert((path, read));
        }
        let (service_path, read) = first.unzip();
        self.service = read.and_then(|read| round.take("service configuration", read));
        [user_path, service_path.unwrap_or_default()]
    }

    async fn gather_groups(
        &mut self,
        profile: &Profile,
        root: &str,
        reader: &Reader<'_>,
        round: &mut Round,
    ) -> Vec<String> {
        let ids: Vec<_> = match &self.user {
            Some(user) => user.groups.iter().map(|group| group.id.clone()).collect(),
            None => profile.groups.iter().map(|group| group.id.clone()).collect(),
        };
        let template = profile.document_paths.group.as_deref().unwrap_or(GROUP);
        let paths: Vec<_> = ids.iter().map(|id| fill(template, &[("group", id.as_str())])).collect();
        let urls: Vec<_> = paths.iter().map(|path| under(root, path)).collect();
        let reading = stream::iter(urls).map(|url| async move { reader.read(&url).await }).buffered(AT_ONCE);
        for (id, read) in ids.into_iter().zip(reading.collect::<Vec<_>>().await) {
            let document = round.take(&format!("document of the group {id}"), read);
            self.groups.extend(document.map(|document| (id, document)));
        }
        paths
    }
}
