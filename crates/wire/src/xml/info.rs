//! The mcdata-info document, which says what a request is, from whom and for whom.

use std::str::FromStr;

use strum::{Display, EnumString};

use super::{
    AdHoc, Indicators,
    element::{Element, boolean},
};
use crate::{AliasId, ClientId, DecodeError, GroupId, SipUri, UserId};

/// The mcdata-info document (annex D.1).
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
    /// The sender's functional alias.
    pub alias: Option<AliasId>,
    /// The one entry of the resource list is an alias, whose holder the server is to name (9.2.2.2.1).
    pub is_to_alias: bool,
    /// The alias by which the recipient was found.
    pub called_alias: Option<AliasId>,
    /// The group whose key protects an ad hoc group.
    pub preconfigured_group: Option<GroupId>,
    /// Its ad hoc group was made for an alert.
    pub is_of_alert: bool,
    /// Whether all of the user's texts and files are to be kept in the message store (21.3).
    pub stores_all: Option<bool>,
    /// How soon the sender wants this served when the network is short of capacity. Higher is sooner.
    pub requested_priority: Option<u8>,
    pub indicators: Indicators,
    /// The answer to a discovery, which stands where a controller's PSI would (10.2.1.3).
    pub content_server: Option<String>,
    pub user_service: Option<UserService>,
    /// Set on receipt, if some values are encrypted and so count as absent.
    pub encrypted: Option<Encrypted>,
}

/// An extension: the MBMS user service by which an offered file is broadcast (TS 23.282 7.3.5).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UserService {
    pub id: String,
    /// The file's name in the session's file table.
    pub content_uri: String,
}

/// What XML encryption hides (TS 33.180 9.3).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encrypted {
    Values,
    /// An alert or a state is among them. Whether it is set or cancelled cannot be told.
    Indicators,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum RequestType {
    OneToOneSds,
    GroupSds,
    #[strum(serialize = "one-to-one-sds-session")]
    OneToOneSession,
    #[strum(serialize = "group-sds-session")]
    GroupSession,
    OneToOneFd,
    GroupFd,
    #[strum(serialize = "ad-hoc-group-sds")]
    AdHocSds,
    #[strum(serialize = "adhoc-group-sds-session")]
    AdHocSession,
    #[strum(serialize = "adhoc-group-fd-session")]
    AdHocFd,
    Notify,
    #[strum(serialize = "functional-alias-status-determination")]
    AliasStatus,
    #[strum(serialize = "fa-user-status-determination")]
    AliasHolders,
    #[strum(serialize = "store-comms-in-msgstore-ctrl-req")]
    StoreControl,
    #[strum(serialize = "msf-disc-req")]
    Discovery,
    #[strum(serialize = "msf-disc-res")]
    Discovered,
    /// An extension: the reports that the server has stored.
    StoredReports,
}

impl RequestType {
    /// For a user, and for a group.
    pub const FILE: [Self; 2] = [Self::OneToOneFd, Self::GroupFd];
    pub fn is_session(self) -> bool {
        matches!(self, Self::OneToOneSession | Self::GroupSession | Self::AdHocSession)
    }

    pub fn is_ad_hoc(self) -> bool {
        matches!(self, Self::AdHocSds | Self::AdHocSession | Self::AdHocFd)
    }

    /// The same request, to an ad hoc group.
    pub fn for_ad_hoc(self) -> Self {
        match self {
            Self::GroupSds => Self::AdHocSds,
            Self::GroupSession => Self::AdHocSession,
            Self::GroupFd => Self::AdHocFd,
            other => other,
        }
    }
}

const STRING: &str = "mcdataString";
const BOOLEAN: &str = "mcdataBoolean";
const URI: &str = "mcdataURI";
const MAX_WORDS: usize = 500;

fn is_encrypted(element: &Element) -> bool {
    element.attribute("type").is_some_and(|it| it.eq_ignore_ascii_case("Encrypted"))
        || element.first("EncryptedData").is_some()
}

fn encrypted(root: &Element) -> Option<Encrypted> {
    let any = |names: &[&str]| names.iter().filter_map(|name| root.first(name)).any(is_encrypted);
    if any(&["alert-ind", "adhoc-alert-ind", "emergency-ind", "imminentperil-ind"]) {
        return Some(Encrypted::Indicators);
    }
    any(&["mcdata-Params", "mcdata-request-uri", "mcdata-calling-user-id", "mcdata-calling-group-id"])
        .then_some(Encrypted::Values)
}

/// An element's value, whether it is wrapped or plain. An encrypted one has none.
fn value<'a>(root: &'a Element, name: &str) -> Option<&'a str> {
    let element = root.first(name).filter(|element| !is_encrypted(element))?;
    let holder =
        [STRING, URI, BOOLEAN].into_iter().find_map(|wrapper| element.first(wrapper)).unwrap_or(element);
    Some(holder.text()).filter(|text| !text.is_empty())
}

fn parsed<T: FromStr>(root: &Element, name: &str) -> Option<T> {
    value(root, name)?.parse().ok()
}

/// Words that go on the strip, cut to what a row can hold.
fn words(root: &Element, name: &str) -> Option<String> {
    Some(value(root, name)?.chars().take(MAX_WORDS).collect())
}

fn flag(root: &Element, name: &str) -> Option<bool> {
    boolean(value(root, name)?)
}

impl Info {
    pub fn encode(&self) -> String {
        let marks = &self.indicators;
        let ad_hoc = marks.ad_hoc.as_ref();
        let receipt = if ad_hoc.is_some() { "adhoc-alert-ind-rcvd" } else { "alert-ind-rcvd" };

        let is_later_type = |it: &RequestType| *it == RequestType::AliasHolders;
        let additions = Element::new("anyExt")
            .with_value("request-type", self.request_type.filter(is_later_type))
            .with_value("comn-participants-criteria", ad_hoc.and_then(|it| it.criteria.as_ref()))
            .with_value("adhoc-additional-information", ad_hoc.and_then(|it| it.information.as_ref()))
            .with_value("adhoc-alert-ind", ad_hoc.and(marks.alert))
            .with_value("emergency-ind", marks.emergency)
            .with_value("imminentperil-ind", marks.imminent_peril)
            .with_value(receipt, marks.alert_received.then_some(true))
            .with_value("emergency-ind-rcvd", marks.emergency_received.then_some(true))
            .with_value("mc-org", marks.organisation.as_ref())
            .with_wrapped("functional-alias-URI", URI, self.alias.as_ref())
            .with_value("call-to-functional-alias-ind", self.is_to_alias.then_some(true))
            .with_wrapped("called-functional-alias-URI", URI, self.called_alias.as_ref())
            .with_value("preconfigured-group-id", self.preconfigured_group.as_ref())
            .with_value("adhoc-grp-emg-alert-grp-ind", self.is_of_alert.then_some(true))
            .with_value("store-all-private-comms-in-msgstore", self.stores_all)
            .with_value("store-all-group-comms-in-msgstore", self.stores_all)
            .with_value("user-requested-priority", self.requested_priority)
            .with_value("mbms-user-service-id", self.user_service.as_ref().map(|it| &it.id))
            .with_value("mbms-content-uri", self.user_service.as_ref().map(|it| &it.content_uri));
        let controller = self.controller_psi.as_ref().map(SipUri::as_str).or(self.content_server.as_deref());
        let parameters = Element::new("mcdata-Params")
            .with_wrapped("mcdata-access-token", STRING, self.access_token.as_ref())
            .with_value("request-type", self.request_type.filter(|it| !is_later_type(it)))
            .with_wrapped("mcdata-request-uri", URI, self.request_uri.as_ref())
            .with_wrapped("mcdata-calling-user-id", URI, self.calling_user.as_ref())
            .with_wrapped("mcdata-calling-group-id", URI, self.calling_group.as_ref())
            .with_wrapped("alert-ind", BOOLEAN, marks.alert.filter(|_| ad_hoc.is_none()))
            .with_wrapped("originated-by", URI, marks.originated_by.as_ref())
            .with_wrapped("mcdata-client-id", STRING, self.client_id.as_ref().map(ClientId::as_str))
            .with_wrapped("mcdata-controller-psi", URI, controller)
            .with_children(additions.unless_childless());
        Element::within("urn:3gpp:ns:mcdataInfo:1.0", "mcdatainfo").with_child(parameters).document()
    }

    /// A value that cannot be read counts as absent, so that it does not cost the message.
    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let root = Element::parse(octets, "mcdatainfo")?;
        let request_type = parsed(&root, "request-type");
        let is_discovered = request_type == Some(RequestType::Discovered);
        let ad_hoc_alert = flag(&root, "adhoc-alert-ind");
        Ok(Self {
            content_server: parsed(&root, "mcdata-controller-psi").filter(|_| is_discovered),
            encrypted: encrypted(&root),
            user_service: parsed(&root, "mbms-user-service-id")
                .zip(parsed(&root, "mbms-content-uri"))
                .map(|(id, content_uri)| UserService { id, content_uri }),
            access_token: parsed(&root, "mcdata-access-token"),
            request_type,
            request_uri: parsed(&root, "mcdata-request-uri"),
            calling_user: parsed(&root, "mcdata-calling-user-id"),
            calling_group: parsed(&root, "mcdata-calling-group-id"),
            client_id: value(&root, "mcdata-client-id").map(ClientId::from),
            controller_psi: parsed(&root, "mcdata-controller-psi"),
            alias: parsed(&root, "functional-alias-URI"),
            is_to_alias: flag(&root, "call-to-functional-alias-ind") == Some(true),
            called_alias: parsed(&root, "called-functional-alias-URI"),
            preconfigured_group: parsed(&root, "preconfigured-group-id"),
            is_of_alert: flag(&root, "adhoc-grp-emg-alert-grp-ind") == Some(true),
            stores_all: flag(&root, "store-all-private-comms-in-msgstore")
                .max(flag(&root, "store-all-group-comms-in-msgstore")),
            requested_priority: parsed(&root, "user-requested-priority"),
            indicators: Indicators {
                alert: ad_hoc_alert.max(flag(&root, "alert-ind")),
                originated_by: parsed(&root, "originated-by"),
                emergency: flag(&root, "emergency-ind"),
                imminent_peril: flag(&root, "imminentperil-ind"),
                alert_received: flag(&root, "alert-ind-rcvd").max(flag(&root, "adhoc-alert-ind-rcvd"))
                    == Some(true),
                emergency_received: flag(&root, "emergency-ind-rcvd") == Some(true),
                organisation: words(&root, "mc-org"),
                ad_hoc: ad_hoc_alert.map(|_| AdHoc {
                    criteria: words(&root, "comn-participants-criteria"),
                    information: words(&root, "adhoc-additional-information"),
                }),
            },
        })
    }
}
