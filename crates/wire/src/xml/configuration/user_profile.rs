//! The user profile.

use std::{
    collections::{BTreeMap, BTreeSet},
    str::FromStr,
};

use super::{COMMON_POLICY, Document, Element, number, switch, unreadable};
use crate::{AliasId, DecodeError, GroupId, UserId};

/// One user's groups, contacts and rights (TS 24.484 10.3).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UserProfile {
    pub user: Listed<UserId>,
    pub is_enabled: bool,
    pub organisation: Option<String>,
    /// The octets of one request to one user.
    pub one_to_one_size: Option<u64>,
    /// Those whose transmissions the user may end.
    pub releasable: Vec<UserId>,
    /// Unless there are none, nobody else may be contacted (11.1).
    pub contacts: Vec<Listed<UserId>>,
    /// The names of the key servers of contacts in other domains.
    pub key_servers: BTreeMap<UserId, String>,
    pub groups: Vec<Listed<GroupId>>,
    pub implicit_groups: Vec<GroupId>,
    pub max_affiliations: Option<usize>,
    pub content_server: Option<String>,
    /// Its host.
    pub message_store: Option<String>,
    pub aliases: Vec<AliasId>,
    /// What is absent is not allowed.
    pub permissions: BTreeSet<Permission>,
}

/// An entry of a list.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listed<Id> {
    pub id: Id,
    pub name: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Permission {
    Transmit,
    Alert,
    CancelOwnAlert,
    CancelAnyAlert,
    GroupEmergency,
    PrivateEmergency,
    ImminentPeril,
    CancelImminentPeril,
}

const PERMISSIONS: [(Permission, &str); 4] = [
    (Permission::Transmit, "allow-transmit-data"),
    (Permission::Alert, "allow-activate-emergency-alert"),
    (Permission::CancelOwnAlert, "allow-cancel-emergency-alert"),
    (Permission::CancelAnyAlert, "allow-cancel-emergency-alert-any-user"),
];
/// These are written under `anyExt`.
const LATER_PERMISSIONS: [(Permission, &str); 4] = [
    (Permission::GroupEmergency, "allow-emergency-group-call"),
    (Permission::ImminentPeril, "allow-imminent-peril-call"),
    (Permission::CancelImminentPeril, "allow-cancel-imminent-peril"),
    (Permission::PrivateEmergency, "allow-emergency-private-call"),
];

impl<Id: FromStr + ToString> Listed<Id> {
    fn read(entry: &Element) -> Option<Self> {
        Some(Self { id: entry.value("uri-entry")?, name: entry.value("display-name") })
    }

    /// The entries called `entry` under each element called `list`.
    fn read_all(parent: &Element, list: &str, entry: &str) -> Vec<Self> {
        parent.all(list).into_iter().flat_map(|list| list.all(entry)).filter_map(Self::read).collect()
    }

    fn element(&self, name: &str) -> Element {
        Element::new(name)
            .with_child(Element::leaf("uri-entry", self.id.to_string()))
            .with_value("display-name", self.name.as_ref())
    }
}

fn ids<Id: FromStr + ToString>(parent: &Element, list: &str, entry: &str) -> Vec<Id> {
    Listed::read_all(parent, list, entry).into_iter().map(|entry| entry.id).collect()
}

fn list(name: &str, ids: &[impl ToString]) -> Option<Element> {
    let entry = |id| Element::new("entry").with_child(Element::leaf("uri-entry", id));
    Element::new(name).with_children(ids.iter().map(ToString::to_string).map(entry)).unless_childless()
}

impl Document for UserProfile {
    const MEDIA_TYPE: &'static str = "application/vnd.3gpp.mcdata-user-profile+xml";

    fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "mcdata-user-profile")?;
        let owner = || Some(Listed { id: root.attribute("XUI-URI")?.parse().ok()?, name: None });
        let user = root.first("MCDataUserID").and_then(Listed::read).or_else(owner);
        let user = user.ok_or_else(|| unreadable("it names no user"))?;
        let is_granted =
            |name| root.all("actions").into_iter().any(|actions| actions.flag(name) == Some(true));
        // Off-network lists have the same names.
        let lists = root.all("OnNetwork").into_iter();
        let groups = lists.flat_map(|it| Listed::read_all(it, "MCDataGroupInfo", "MCData-Group-ID"));
        let mut releasable = ids(&root, "TxReleaseList", "entry");
        releasable.extend(ids(&root, "FD-Cancel-List-Entry", "MCData-ID"));
        let permissions = PERMISSIONS.into_iter().chain(LATER_PERMISSIONS);
        let key_server = |contact: &Element| {
            let kms = contact.first("MCData-ID-KMSURI")?;
            let name = kms.first("uri-entry").unwrap_or(kms).text().to_owned();
            Some((contact.first("MCData-ID")?.value("uri-entry")?, name))
        };
        Ok(Self {
            user: Listed { name: user.name.or(root.value("alias-entry")), ..user },
            is_enabled: switch(&root, "Status")?.unwrap_or(true),
            organisation: root.value("MissionCriticalOrganization"),
            one_to_one_size: number(&root, "MaxData1To1")?,
            releasable,
            contacts: Listed::read_all(&root, "One-to-One-Communication", "MCData-ID"),
            key_servers: root
                .all("One-to-One-CommunicationListEntry")
                .into_iter()
                .filter_map(key_server)
                .collect(),
            groups: groups.collect(),
            implicit_groups: ids(&root, "ImplicitAffiliations", "entry"),
            max_affiliations: number(&root, "MaxAffiliationsN2")?,
            content_server: root.value("MCDataContentServerURI"),
            message_store: root.value("MessageStoreHostname"),
            aliases: ids(&root, "FunctionalAliasList", "entry"),
            permissions: permissions.filter_map(|(it, name)| is_granted(name).then_some(it)).collect(),
        })
    }

    fn encode(&self) -> String {
        let control = Element::new("TxRxControl")
            .with_value("MaxData1To1", self.one_to_one_size)
            .with_children(list("TxReleaseList", &self.releasable));
        let contacts = self.contacts.iter().map(|contact| {
            Element::new("One-to-One-CommunicationListEntry").with_child(contact.element("MCData-ID"))
        });
        let common = Element::new("Common")
            .with_child(self.user.element("MCDataUserID"))
            .with_value("MissionCriticalOrganization", self.organisation.as_ref())
            .with_children([control, Element::new("One-to-One-Communication").with_children(contacts)]);
        let group =
            |it: &Listed<_>| Element::new("MCDataGroupInfo").with_child(it.element("MCData-Group-ID"));
        let additions = Element::new("anyExt")
            .with_value("MCDataContentServerURI", self.content_server.as_ref())
            .with_value("MessageStoreHostname", self.message_store.as_ref())
            .with_children(list("FunctionalAliasList", &self.aliases));
        let on_network = Element::new("OnNetwork")
            .with_children(self.groups.iter().map(group))
            .with_value("MaxAffiliationsN2", self.max_affiliations)
            .with_children(list("ImplicitAffiliations", &self.implicit_groups))
            .with_child(additions);
        let stated = |(permission, name)| Element::leaf(name, self.permissions.contains(&permission));
        let actions = Element::new("cp:actions")
            .with_children(PERMISSIONS.map(stated))
            .with_child(Element::new("anyExt").with_children(LATER_PERMISSIONS.map(stated)));
        let rule = Element::new("cp:rule").with_attribute("id", "user").with_child(actions);
        Element::within("urn:3gpp:ns:mcdata:user-profile:1.0", "mcdata-user-profile")
            .with_attribute("xmlns:cp", COMMON_POLICY)
            .with_attribute("XUI-URI", self.user.id.as_str())
            .with_attribute("user-profile-index", "1")
            .with_child(Element::leaf("Status", self.is_enabled))
            .with_children([common, on_network, Element::new("cp:ruleset").with_child(rule)])
            .document()
    }
}
