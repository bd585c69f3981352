//! The PIDF document in which affiliations (8.4.1) and functional aliases (22.3.1) are asked for and reported.

use memchr::memmem;

use super::element::Element;
use crate::{ClientId, DecodeError, SipUri, UserId};

pub(super) const PIDF: &str = "urn:ietf:params:xml:ns:pidf";

/// The two use one form under different names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Affiliation,
    Aliases,
}

pub(super) struct Names {
    pub(super) namespace: &'static str,
    pub(super) entry: &'static str,
    uri: &'static str,
    publish_id: &'static str,
    /// In the order of [`EntryStatus::ALL`].
    pub(super) statuses: [&'static str; 4],
}

impl Names {
    /// With no prefix, since one server finds these elements only so.
    fn element(&self, name: &str) -> Element {
        Element::within(self.namespace, name)
    }
}

impl Topic {
    pub(super) fn names(self) -> Names {
        match self {
            Self::Affiliation => Names {
                namespace: "urn:3gpp:ns:mcdataPresInfo:1.0",
                entry: "affiliation",
                uri: "group",
                publish_id: "p-id",
                statuses: ["affiliating", "affiliated", "deaffiliating", ""],
            },
            Self::Aliases => Names {
                namespace: "urn:3gpp:ns:mcdataPresInfoFA:1.0",
                entry: "functionalAlias",
                uri: "functionalAliasID",
                publish_id: "p-id-fa",
                statuses: ["activating", "activated", "deactivating", "take-over-possible"],
            },
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Presence {
    pub topic: Topic,
    pub user: Option<UserId>,
    pub clients: Vec<ClientPresence>,
    /// Unique to a PUBLISH, and echoed in the NOTIFY that it causes.
    pub publish_id: Option<String>,
    /// The aliases that it asks for are to be taken from whoever holds them.
    pub takes_over: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ClientPresence {
    pub client: ClientId,
    pub entries: Vec<Entry>,
}

/// A group or an alias.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub uri: SipUri,
    /// Only a NOTIFY has one, and it need not.
    pub status: Option<EntryStatus>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EntryStatus {
    Joining,
    Active,
    Leaving,
    /// Another user holds this alias, which can be taken over (22.2.2.3.3).
    Held,
}

impl EntryStatus {
    pub const ALL: [Self; 4] = [Self::Joining, Self::Active, Self::Leaving, Self::Held];
}

impl Entry {
    fn element(&self, names: &Names) -> Element {
        let element = names.element(names.entry).with_attribute(names.uri, self.uri.as_str());
        element.with_optional("status", self.status.and_then(|it| names.statuses.get(it as usize)))
    }

    /// An entry with any other status is not the client's.
    fn read(element: &Element, names: &Names) -> Option<Self> {
        let named = |given| {
            EntryStatus::ALL.into_iter().zip(names.statuses).find(|it| it.1.eq_ignore_ascii_case(given))
        };
        let value = |name| element.attribute(name).or_else(|| Some(element.first(name)?.text()));
        let status = match value("status") {
            // A word that the standard lacks refuses no group, unless it says as much.
            Some(given)
                if names.entry == "affiliation"
                    && !["de", "no", "un"].iter().any(|it| given.to_lowercase().starts_with(it)) =>
            {
                Some(named(given).map_or(EntryStatus::Joining, |it| it.0))
            }
            Some(given) => Some(named(given)?.0),
            None => None,
        };
        Some(Self { uri: value(names.uri).unwrap_or(element.text()).parse().ok()?, status })
    }
}

impl Presence {
    pub fn encode(&self) -> String {
        let names = self.topic.names();
        let tuples = self.clients.iter().map(|tuple| {
            let status =
                Element::new("status").with_children(tuple.entries.iter().map(|entry| entry.element(&names)));
            Element::new("tuple").with_attribute("id", tuple.client.as_str()).with_child(status)
        });
        Element::within(PIDF, "presence")
            .with_attribute("xmlns:a", names.namespace)
            .with_attribute("entity", self.user.as_ref().map_or("", UserId::as_str))
            .with_children(tuples)
            .with_children(self.publish_id.as_ref().map(|id| names.element(names.publish_id).with_text(id)))
            .with_children(self.takes_over.then(|| names.element("take-over").with_text(true)))
            .document()
    }

    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "presence")?;
        // A document that lists nothing shows its topic only by the namespace that it declares.
        let names_aliases = memmem::find(octets, Topic::Aliases.names().namespace.as_bytes()).is_some();
        let Names { entry, publish_id, .. } = Topic::Affiliation.names();
        let has_affiliation = root.first(entry).or(root.first(publish_id)).is_some();
        let topic = if names_aliases && !has_affiliation { Topic::Aliases } else { Topic::Affiliation };
        let names = topic.names();
        // A server may have its entries in no tuple.
        let tuples = root.all("tuple");
        let is_loose =
            root.first(names.entry).is_some() && tuples.iter().all(|it| it.first(names.entry).is_none());
        let clients = if is_loose { vec![&root] } else { tuples }.into_iter().map(|tuple| ClientPresence {
            client: tuple.attribute("id").unwrap_or_default().into(),
            entries: tuple.all(names.entry).into_iter().filter_map(|it| Entry::read(it, &names)).collect(),
        });
        Ok(Self {
            topic,
            user: root.attribute("entity").and_then(|entity| entity.parse().ok()),
            clients: clients.collect(),
            publish_id: root.first(names.publish_id).map(|id| id.text().to_owned()),
            takes_over: root.flag("take-over") == Some(true),
        })
    }
}

/// The filter that narrows a subscription to one's own client (8.4.2.2).
pub fn presence_filter(client: &ClientId) -> String {
    filter("own-client", &format!("//pidf:presence/pidf:tuple[@id=\"{}\"]", client.as_str()))
}

/// A subscription to a group or an alias must have a filter, for which the standard gives no form.
pub fn entity_filter(entity: &SipUri) -> String {
    filter("entity", &format!("//pidf:presence[@entity=\"{entity}\"]"))
}

fn filter(id: &str, path: &str) -> String {
    let binding =
        |prefix, urn| Element::new("ns-binding").with_attribute("prefix", prefix).with_attribute("urn", urn);

    let what = Element::new("what").with_child(Element::leaf("include", path));
    Element::within("urn:ietf:params:xml:ns:simple-filter", "filter-set")
        .with_child(Element::new("ns-bindings").with_children([
            binding("pidf", PIDF),
            binding("mcdataPI10", Topic::Affiliation.names().namespace),
        ]))
        .with_child(Element::new("filter").with_attribute("id", id).with_child(what))
        .document()
}
