//! The document that asks a user to join or leave groups (annex D.3).

use super::element::Element;
use crate::{DecodeError, GroupId};

const LISTS: [(&str, bool); 2] = [("affiliate", true), ("de-affiliate", false)];

/// Each group, with whether it is to be joined.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AffiliationCommand(pub Vec<(GroupId, bool)>);

impl AffiliationCommand {
    pub fn encode(&self) -> String {
        let list = |(name, joins)| {
            let groups = self.0.iter().filter(|it| it.1 == joins).map(|it| Element::leaf("group", &it.0));
            Element::new(name).with_children(groups).unless_childless()
        };
        Element::within("urn:3gpp:ns:affiliationCommand:1.0", "command-list")
            .with_children(LISTS.into_iter().filter_map(list))
            .document()
    }

    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "command-list")?;
        let list = |(name, joins)| {
            let groups = root.all(name).into_iter().flat_map(|it| it.all("group"));
            groups.filter_map(move |it| Some((it.text().parse().ok()?, joins)))
        };
        Ok(Self(LISTS.into_iter().flat_map(list).collect()))
    }
}
