//! The PIDF document that lists who is affiliated to a group (8.4.1.2), or who holds a functional alias (22.3.1.2).

use super::{
    Topic,
    element::{Element, unreadable},
    presence::PIDF,
};
use crate::{AliasId, ClientId, DecodeError, SipUri, UserId};

/// `expires` is required, and nothing that is published ever does.
const NEVER: &str = "2162-01-01T00:00:00Z";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Listing {
    /// The group or the alias.
    pub of: SipUri,
    pub users: Vec<ListedUser>,
    /// False if it has a tuple that names nobody, who could then be anyone.
    pub is_whole: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ListedUser {
    pub id: UserId,
    pub clients: Vec<ClientId>,
    /// In a group's listing, those by which the user goes there.
    pub aliases: Vec<AliasId>,
}

impl Listing {
    pub fn encode(&self, topic: Topic) -> String {
        let client = |id: &ClientId| match topic {
            Topic::Affiliation => Element::new("a:affiliation")
                .with_attribute("client", id.as_str())
                .with_attribute("expires", NEVER),
            Topic::Aliases => Element::new("a:functionalAlias").with_attribute("user", id.as_str()),
        };
        let alias = |id| Element::new("a:functionalAlias").with_attribute("functionalAliasID", id);
        let tuples = self.users.iter().map(|user| {
            let status = Element::new("status").with_children(user.clients.iter().map(client));
            Element::new("tuple")
                .with_attribute("id", &user.id)
                .with_child(status.with_children(user.aliases.iter().map(alias)))
        });
        Element::within(PIDF, "presence")
            .with_attribute("xmlns:a", topic.names().namespace)
            .with_attribute("entity", &self.of)
            .with_children(tuples)
            .document()
    }

    /// A user counts only with a client that has no status, or is active.
    pub fn decode(octets: &[u8], topic: Topic) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "presence")?;
        let names = topic.names();
        let [_, active, ..] = names.statuses;
        let of = root.attribute("entity").unwrap_or_default().parse().map_err(unreadable)?;
        let mut listing = Self { of, users: Vec::new(), is_whole: true };
        for tuple in root.all("tuple") {
            let entries = tuple.all(names.entry).into_iter();
            let clients: Vec<_> = entries
                .filter(|it| it.attribute("status").is_none_or(|it| it.eq_ignore_ascii_case(active)))
                .map(|it| it.attribute("client").or(it.attribute("user")).unwrap_or_default().into())
                .collect();
            let aliases = tuple
                .all("functionalAlias")
                .into_iter()
                .filter_map(|it| it.attribute("functionalAliasID")?.parse().ok());
            match tuple.attribute("id").unwrap_or_default().parse() {
                _ if clients.is_empty() => {}
                Ok(id) => listing.users.push(ListedUser { id, clients, aliases: aliases.collect() }),
                Err(_) => listing.is_whole = false,
            }
        }
        Ok(listing)
    }
}
