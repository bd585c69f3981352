use std::str::FromStr;

use super::element::Element;
use crate::{ClientId, DecodeError, GroupId, SipUri, UserId};

/// The mcdata-info document (annex D.1). Its fields are in schema order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Info {
    pub access_token: Option<String>,
    pub request_type: Option<RequestType>,
    /// The group on the way to the server, and the recipient on the way from it.
    pub request_uri: Option<SipUri>,
    pub calling_user: Option<UserId>,
    pub calling_group: Option<GroupId>,
    pub client_id: Option<ClientId>,
    pub controller_psi: Option<SipUri>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RequestType {
    OneToOneSds,
    GroupSds,
    OneToOneFd,
    GroupFd,
    Notify,
}

impl RequestType {
    const ALL: [Self; 5] = [Self::OneToOneSds, Self::GroupSds, Self::OneToOneFd, Self::GroupFd, Self::Notify];

    fn as_str(self) -> &'static str {
        match self {
            Self::OneToOneSds => "one-to-one-sds",
            Self::GroupSds => "group-sds",
            Self::OneToOneFd => "one-to-one-fd",
            Self::GroupFd => "group-fd",
            Self::Notify => "notify",
        }
    }
}

const STRING: &str = "mcdataString";
const URI: &str = "mcdataURI";

fn wrapped(name: &str, wrapper: &str, value: &str) -> Element {
    Element::new(name).with_attribute("type", "Normal").with_child(Element::new(wrapper).with_text(value))
}

/// An element's value, whether it is wrapped or plain. An encrypted one has none.
fn value<'a>(root: &'a Element, name: &str) -> Option<&'a str> {
    let element = root.first(name)?;
    let holder = [STRING, URI].into_iter().find_map(|wrapper| element.first(wrapper)).unwrap_or(element);
    Some(holder.text()).filter(|text| !text.is_empty())
}

fn parsed<T: FromStr>(root: &Element, name: &str) -> Option<T> {
    value(root, name)?.parse().ok()
}

impl Info {
    pub fn encode(&self) -> String {
        let parameters = [
            self.access_token.as_ref().map(|token| wrapped("mcdata-access-token", STRING, token)),
            self.request_type.map(|kind| Element::new("request-type").with_text(kind.as_str())),
            self.request_uri.as_ref().map(|uri| wrapped("mcdata-request-uri", URI, uri.as_str())),
            self.calling_user.as_ref().map(|user| wrapped("mcdata-calling-user-id", URI, user.as_str())),
            self.calling_group.as_ref().map(|group| wrapped("mcdata-calling-group-id", URI, group.as_str())),
            self.client_id.as_ref().map(|client| wrapped("mcdata-client-id", STRING, client.as_str())),
            self.controller_psi.as_ref().map(|psi| wrapped("mcdata-controller-psi", URI, psi.as_str())),
        ];
        Element::new("mcdatainfo")
            .with_attribute("xmlns", "urn:3gpp:ns:mcdataInfo:1.0")
            .with_child(Element::new("mcdata-Params").with_children(parameters.into_iter().flatten()))
            .document()
    }

    /// A value that cannot be read counts as absent, so that it does not cost the message.
    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "mcdatainfo")?;
        let request_type =
            |text: &str| RequestType::ALL.into_iter().find(|it| it.as_str().eq_ignore_ascii_case(text));
        Ok(Self {
            access_token: parsed(&root, "mcdata-access-token"),
            request_type: value(&root, "request-type").and_then(request_type),
            request_uri: parsed(&root, "mcdata-request-uri"),
            calling_user: parsed(&root, "mcdata-calling-user-id"),
            calling_group: parsed(&root, "mcdata-calling-group-id"),
            client_id: value(&root, "mcdata-client-id").map(ClientId::from),
            controller_psi: parsed(&root, "mcdata-controller-psi"),
        })
    }
}
