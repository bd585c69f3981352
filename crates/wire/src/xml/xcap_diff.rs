//! Subscriptions to changes in documents (RFC 5874, RFC 5875).

use super::element::Element;
use crate::{ClientId, DecodeError, GroupId, media_type, multipart::Part};

pub(super) const NAMESPACE: &str = "urn:ietf:params:xml:ns:xcap-diff";

/// A document, and how it now stands.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Change {
    /// Under the XCAP root.
    pub path: String,
    /// Without quotes. A document that has been removed has none.
    pub etag: Option<String>,
}

pub fn encode(root: &str, changes: &[Change]) -> Part {
    let documents = changes.iter().map(|Change { path, etag }| {
        Element::new("document").with_attribute("sel", path).with_optional("new-etag", etag.as_ref())
    });
    let diff = Element::within(NAMESPACE, "xcap-diff").with_attribute("xcap-root", root);
    Part::new(media_type::XCAP_DIFF, diff.with_children(documents).document())
}

pub fn decode(octets: &[u8]) -> Result<Vec<Change>, DecodeError> {
    let change = |document: &Element| Change {
        path: document.attribute("sel").unwrap_or_default().to_owned(),
        etag: document.attribute("new-etag").map(str::to_owned),
    };
    Ok(Element::parse(octets, "xcap-diff")?.all("document").into_iter().map(change).collect())
}

/// The paths that a SUBSCRIBE's resource list names.
pub fn watched(octets: &[u8]) -> Result<Vec<String>, DecodeError> {
    let root = Element::parse(octets, "resource-lists")?;
    Ok(root.all("entry").into_iter().filter_map(|entry| entry.attribute("uri")).map(str::to_owned).collect())
}

/// The access token of such a SUBSCRIBE, which has MCPTT's names for every service (TS 24.484 6.3.13).
/// One server wants a subscription to keys to name its group and its client too.
pub fn credentials(token: &str, about: Option<(&GroupId, &ClientId)>) -> Part {
    let token = Element::new("mcptt-Params")
        .with_wrapped("mcptt-access-token", "mcpttString", Some(token))
        .with_wrapped("mcptt-request-uri", "mcpttURI", about.map(|it| it.0))
        .with_wrapped("mcptt-client-id", "mcpttString", about.map(|it| it.1.as_str()));
    let info = Element::within("urn:3gpp:ns:mcpttInfo:1.0", "mcpttinfo").with_child(token);
    Part::new(media_type::MCPTT_INFO, info.document())
}
