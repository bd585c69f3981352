//! The resource list of RFC 4826, which names whom a request is for.

use super::element::{Element, unreadable};
use crate::{DecodeError, UserId};

pub fn encode(uris: &[impl ToString]) -> String {
    let entries = uris.iter().map(|uri| Element::new("entry").with_attribute("uri", uri.to_string()));
    Element::within("urn:ietf:params:xml:ns:resource-lists", "resource-lists")
        .with_child(Element::new("list").with_children(entries))
        .document()
}

pub fn decode(octets: &[u8]) -> Result<Vec<UserId>, DecodeError> {
    let root = Element::parse(octets, "resource-lists")?;
    let user = |entry: &Element| entry.attribute("uri").unwrap_or_default().parse::<UserId>();
    root.all("entry").into_iter().map(|entry| user(entry).map_err(unreadable)).collect()
}
