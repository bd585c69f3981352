//! Subscriptions to changes in documents (RFC 5874, RFC 5875).

use super::element::Element;
use crate::{DecodeError, media_type, multipart::Part};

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
    let diff =
        Element::within("urn:ietf:params:xml:ns:xcap-diff", "xcap-diff").with_attribute("xcap-root", root);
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
pub fn credentials(token: &str) -> Part {
    let token = Element::new("mcptt-Params").with_wrapped("mcptt-access-token", "mcpttString", Some(token));
    let info = Element::within("urn:3gpp:ns:mcpttInfo:1.0", "mcpttinfo").with_child(token);
    Part::new(media_type::MCPTT_INFO, info.document())
}
