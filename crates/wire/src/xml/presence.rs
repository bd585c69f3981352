//! The PIDF document in which affiliations are asked for and reported (8.4.1).

use super::element::Element;
use crate::{ClientId, DecodeError, GroupId, UserId};

const PIDF: &str = "urn:ietf:params:xml:ns:pidf";
const EXTENSION: &str = "urn:3gpp:ns:mcdataPresInfo:1.0";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Presence {
    pub user: Option<UserId>,
    pub clients: Vec<ClientPresence>,
    /// Unique to a PUBLISH, and echoed in the NOTIFY that it causes.
    pub publish_id: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ClientPresence {
    pub client: ClientId,
    pub affiliations: Vec<Affiliation>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Affiliation {
    pub group: GroupId,
    /// Only a NOTIFY has one, and it need not.
    pub status: Option<AffiliationStatus>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AffiliationStatus {
    Affiliating,
    Affiliated,
    Deaffiliating,
}

impl AffiliationStatus {
    const ALL: [Self; 3] = [Self::Affiliating, Self::Affiliated, Self::Deaffiliating];

    fn as_str(self) -> &'static str {
        match self {
            Self::Affiliating => "affiliating",
            Self::Affiliated => "affiliated",
            Self::Deaffiliating => "deaffiliating",
        }
    }
}

impl Affiliation {
    fn element(&self) -> Element {
        let element = Element::new("a:affiliation").with_attribute("group", self.group.as_str());
        match self.status {
            Some(status) => element.with_attribute("status", status.as_str()),
            None => element,
        }
    }

    fn read(element: &Element) -> Option<Self> {
        let status =
            AffiliationStatus::ALL.into_iter().find(|it| element.attribute("status") == Some(it.as_str()));
        Some(Self { group: element.attribute("group")?.parse().ok()?, status })
    }
}

impl Presence {
    pub fn encode(&self) -> String {
        let tuples = self.clients.iter().map(|tuple| {
            let status =
                Element::new("status").with_children(tuple.affiliations.iter().map(Affiliation::element));
            Element::new("tuple").with_attribute("id", tuple.client.as_str()).with_child(status)
        });
        Element::new("presence")
            .with_attribute("xmlns", PIDF)
            .with_attribute("xmlns:a", EXTENSION)
            .with_attribute("entity", self.user.as_ref().map_or("", UserId::as_str))
            .with_children(tuples)
            .with_children(self.publish_id.as_ref().map(|id| Element::new("a:p-id").with_text(id)))
            .document()
    }

    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "presence")?;
        let clients = root.all("tuple").into_iter().map(|tuple| ClientPresence {
            client: tuple.attribute("id").unwrap_or_default().into(),
            affiliations: tuple.all("affiliation").into_iter().filter_map(Affiliation::read).collect(),
        });
        Ok(Self {
            user: root.attribute("entity").and_then(|entity| entity.parse().ok()),
            clients: clients.collect(),
            publish_id: root.first("p-id").map(|id| id.text().to_owned()),
        })
    }
}

/// The filter that narrows a subscription to one's own client (8.4.2.2).
pub fn presence_filter(client: &ClientId) -> String {
    let binding =
        |prefix, urn| Element::new("ns-binding").with_attribute("prefix", prefix).with_attribute("urn", urn);
    let path = format!("//pidf:presence/pidf:tuple[@id=\"{}\"]", client.as_str());
    let what = Element::new("what").with_child(Element::new("include").with_text(&path));
    Element::new("filter-set")
        .with_attribute("xmlns", "urn:ietf:params:xml:ns:simple-filter")
        .with_child(
            Element::new("ns-bindings")
                .with_children([binding("pidf", PIDF), binding("mcdataPI10", EXTENSION)]),
        )
        .with_child(Element::new("filter").with_attribute("id", "own-client").with_child(what))
        .document()
}
