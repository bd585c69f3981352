//! The subscription to a group's keys, and their NOTIFY (TS 24.481 6.3.13, 7.7).

use percent_encoding::percent_decode_str;

use super::{element::Element, xcap_diff::NAMESPACE};
use crate::{DecodeError, GroupId, media_type, multipart::Part};

/// It has MCPTT's names for every service.
const DOCUMENT: &str = "org.3gpp.MCPTT-GKTP/global/byGroupID/";
const GKTP: &str = "urn:3gpp:ns:mcpttGKTP:1.0";

/// Each key is an I_MESSAGE, made for the one subscriber.
pub type GroupKeys = (GroupId, Vec<Vec<u8>>);

pub fn selector(group: &GroupId) -> String {
    format!("{DOCUMENT}{group}/~~/group/list-service/mgktp:GKTPs?xmlns(mgktp={GKTP})")
}

/// Its ID is seen both raw and percent-encoded.
pub fn selected(selector: &str) -> Option<GroupId> {
    let selector = percent_decode_str(selector.split_once(DOCUMENT)?.1).decode_utf8().ok()?;
    selector.split("/~~").next()?.parse().ok()
}

pub fn encode(root: &str, groups: &[GroupKeys]) -> Part {
    let element = |(group, keys): &GroupKeys| {
        let key = |(key, id)| Element::leaf("GKTP", hex::encode(key)).with_attribute("id", id);
        let keys = Element::new("GMK-GKTPs").with_children(keys.iter().zip(1..).map(key));
        Element::new("element")
            .with_attribute("sel", selector(group))
            .with_child(Element::within(GKTP, "GKTPs").with_child(keys))
    };
    let diff = Element::within(NAMESPACE, "xcap-diff").with_attribute("xcap-root", root);
    Part::new(media_type::XCAP_DIFF, diff.with_children(groups.iter().map(element)).document())
}

/// Gives none for a NOTIFY that tells only of documents.
pub fn decode(octets: &[u8]) -> Result<Vec<GroupKeys>, DecodeError> {
    let keys_in = |list: &Element| -> Vec<_> {
        let octets = |key: &Element| {
            hex::decode(key.text().split_whitespace().collect::<String>()).unwrap_or_default()
        };
        list.all("GKTP").into_iter().map(octets).collect()
    };
    let mut groups = Vec::new();
    for element in Element::parse(octets, "xcap-diff")?.all("element") {
        let Some(group) = element.attribute("sel").and_then(selected) else { continue };
        let own = element.first("GKTPs").and_then(|it| it.child("GMK-GKTPs"));
        groups.push((group, own.map(keys_in).unwrap_or_default()));
        for merged in element.all("on-network-regrouped-GKTPs") {
            let group = merged.attribute("temporary-MCPTT-group-ID").and_then(|it| it.parse().ok());
            groups.extend(group.map(|group| (group, keys_in(merged.first("GMK-GKTPs").unwrap_or(merged)))));
        }
    }
    Ok(groups)
}
