//! The profile's `[protection]` table, and what it and the network's documents demand (TS 33.180).

use mcdata_gate::{
    Choices, Demands, Parties, PayloadForm, Policy, Switches, keys::TransportKey, largest_file,
};
use mcdata_problem::Code;
use mcdata_wire::{
    GroupId, SipUri, UserId,
    protection::{Container, KeyId},
    xml::kms,
};
use serde::{Deserialize, Serialize};
use url::Url;

use super::{Limits, Profile, is_default};
use crate::{
    config_text::{self, ConfigError, demand},
    rights::Denial,
};

const NO_KEY_SERVER: Denial = (
    Code::ProtectionDemanded,
    "This demands end-to-end encryption, and the network names no key server, so nothing is sent. Use the radio, and tell your administrator.",
);
const NO_KEY_SERVER_BY_DEFAULT: Denial = (
    Code::ProtectionDemanded,
    "This group's settings do not switch end-to-end encryption off, and the network names no key server, so nothing is sent to it. Use the radio, and tell your administrator.",
);
const UNREAD: Denial = (
    Code::GroupUnavailable,
    "This group's settings cannot be read. They may demand encryption, so nothing is sent to it. Use the radio, and tell your administrator.",
);

/// What a container and the head of a DATA PAYLOAD add to a text, in the form that adds most.
const TEXT_OVERHEAD: u64 = Container::OVERHEAD as u64 + 9;
/// The same for a signature, with the longest name of a KMS.
const SIGNATURE_OVERHEAD: u64 = 443;

/// The network's documents outrank the first three.
#[serde_with::apply(_ => #[serde(skip_serializing_if = "is_default")])]
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ProtectionKeys {
    pub kms: Option<Url>,
    pub gms: Option<SipUri>,
    pub xml: bool,
    pub one_to_one: Option<bool>,
    pub ignore_key_status: bool,
    pub signalling: Option<bool>,
    pub sign: bool,
    #[serde(deserialize_with = "config_text::any_case")]
    pub payload_form: PayloadForm,
    pub length_in_front: bool,
    /// Each is its ID, a colon and the key, in hex.
    pub transport_key: Option<String>,
    pub integrity_key: Option<String>,
}

fn installed(text: &str) -> Option<(KeyId, Vec<u8>)> {
    let digits: String = text.split_whitespace().collect();
    let (id, key) = digits.split_once(':')?;
    Some((KeyId(u32::from_str_radix(id, 16).ok()?), hex::decode(key).ok()?))
}

impl ProtectionKeys {
    pub(super) fn check(&self) -> Result<(), ConfigError> {
        let has = |text: &Option<String>, lengths: &[usize]| {
            text.iter().all(|it| installed(it).is_some_and(|it| lengths.contains(&it.1.len())))
        };
        demand(
            has(&self.transport_key, &[32]),
            "`transport_key` must be its ID, a colon and 32 octets, all in hex",
        )?;
        demand(
            has(&self.integrity_key, &[16, 32]),
            "`integrity_key` must be its ID, a colon and 16 or 32 octets, all in hex",
        )?;
        demand(
            self.integrity_key.is_none() || self.transport_key.is_some(),
            "`integrity_key` needs a `transport_key`",
        )
    }

    pub fn transport(&self, user: &UserId) -> Option<TransportKey> {
        let (id, key) = installed(self.transport_key.as_ref()?)?;
        let integrity = self.integrity_key.as_deref().and_then(installed);
        Some(TransportKey::new(
            user.as_str(),
            (id, &key),
            integrity.as_ref().map(|(id, key)| (*id, &key[..])),
        ))
    }
}

/// Whether a demand is stated, or is only what the standard has for a switch that is left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    Stated,
    ByDefault,
}

impl Profile {
    /// Where the KMS is asked, up to the name of a request.
    pub fn key_server(&self) -> Option<Url> {
        let stated = self.documents.initial.as_ref().and_then(|it| it.key_server.as_ref()?.parse().ok());
        let mut url: Url = stated.filter(super::is_web).or(self.protection.kms.clone())?;
        let path = url.path().trim_end_matches('/').trim_end_matches(kms::PATH);
        url.set_path(&format!("{path}{}/", kms::PATH));
        Some(url)
    }

    pub fn has_key_server(&self) -> bool {
        self.protection.kms.is_some()
            || self.documents.initial.as_ref().is_some_and(|it| it.key_server.is_some())
    }

    /// Who is asked for group keys.
    pub(crate) fn group_key_server(&self) -> SipUri {
        let stated = self.documents.initial.as_ref().and_then(|it| it.group_server.clone());
        stated.or(self.protection.gms.clone()).unwrap_or(self.server.clone())
    }

    /// The names under which that server has been seen to sign them (TS 24.481 7.4.2).
    pub(crate) fn group_key_signers(&self) -> Vec<String> {
        let root = self.documents.initial.iter().filter_map(|it| it.group_root.as_deref());
        let under = |root: &str| {
            ["", "/", "/org.openmobilealliance.groups", "/org.3gpp.MCPTT-GKTP"]
                .map(|it| format!("{}{it}", root.trim_end_matches('/')))
        };
        let named = [self.group_key_server()].into_iter().chain(self.protection.gms.clone());
        named.map(|it| it.to_string()).chain(root.flat_map(under)).collect()
    }

    fn demand(&self, switch: Option<bool>) -> Option<Demand> {
        switch.map_or((!self.habits.clear_unless_stated).then_some(Demand::ByDefault), |it| {
            it.then_some(Demand::Stated)
        })
    }

    /// That XML is encrypted, and that it is signed.
    pub(crate) fn xml_demands(&self) -> [Option<Demand>; 2] {
        let stated = |switch: Option<bool>| switch.unwrap_or(self.protection.xml).then_some(Demand::Stated);
        let [integrity, confidentiality] =
            self.documents.initial.as_ref().map(|it| it.protection).unwrap_or_default();
        match &self.documents.service {
            Some(service) => service.protection.map(|it| self.demand(it)),
            None => [confidentiality, integrity].map(stated),
        }
    }

    /// That its content is protected, and that its signalling is.
    fn group_demands(&self, id: &GroupId) -> Result<[Option<Demand>; 2], Denial> {
        let id = self.keyed_by(id);
        let has_server = self.documents.initial.as_ref().is_some_and(|initial| initial.group_root.is_some());
        match self.documents.groups.get(id) {
            Some(document) => Ok(document.protection.map(|it| self.demand(it))),
            None if self.group(id).is_some_and(|it| it.protected) => Ok([Some(Demand::Stated), None]),
            // With no group to lend it a key, it is in clear only where all else is.
            None if self.ad_hoc_group(id).is_some() => {
                Ok([self.protected_groups().next().map(|_| Demand::Stated), None])
            }
            None if has_server && !self.habits.clear_unless_stated => Err(UNREAD),
            // Where groups are protected, a slip in an ID must not send a text out in clear.
            None if self.group(id).is_none() && self.groups.iter().any(|it| it.protected) => {
                Ok([Some(Demand::Stated), None])
            }
            None => Ok([None; 2]),
        }
    }

    /// Those for which a key is needed.
    pub fn protected_groups(&self) -> impl Iterator<Item = &GroupId> {
        let is_protected = |id: &&GroupId| self.group_demands(id).is_ok_and(|[content, _]| content.is_some());
        self.groups.iter().map(|group| &group.id).filter(move |id| self.has_key_server() && is_protected(id))
    }

    pub(crate) fn wants_signalling_key(&self) -> bool {
        let is_demanded =
            |id| self.demands(&Parties { group: Some(id), user: None }).is_ok_and(|it| it.signalling);
        self.has_key_server()
            && (self.switches().need_key() || self.groups.iter().map(|it| it.id.clone()).any(is_demanded))
    }

    /// A server counts what is encrypted, so these leave room for that.
    pub(crate) fn less_protection(&self, limits: Limits, group: Option<&GroupId>) -> Limits {
        let parties = Parties { group: group.cloned(), user: group.is_none().then(|| self.user.clone()) };
        // A chosen member may be sent it one-to-one.
        let is_protected = self.demands(&parties).is_ok_and(|it| it.content)
            || (!self.extensions && self.protects_one_to_one());
        if !is_protected && !self.protection.sign {
            return limits;
        }
        let overhead = TEXT_OVERHEAD + if self.protection.sign { SIGNATURE_OVERHEAD } else { 0 };
        Limits {
            file_size: limits.file_size.map(|it| if is_protected { largest_file(it) } else { it }),
            text_size: Some(limits.text().saturating_sub(overhead)),
            signalling_size: Some(limits.signalling().saturating_sub(overhead)),
            ..limits
        }
    }

    fn protects_one_to_one(&self) -> bool {
        self.protection.one_to_one.unwrap_or(self.has_key_server())
    }
}

impl Policy for Profile {
    fn switches(&self) -> Switches {
        let [confidentiality, integrity] = self.xml_demands().map(|it| it.is_some());
        Switches {
            confidentiality,
            integrity,
            signalling: self.protection.signalling.unwrap_or(confidentiality),
        }
    }

    fn demands(&self, Parties { group, user }: &Parties) -> Result<Demands, Denial> {
        let by_group = group.as_ref().map(|id| self.group_demands(id)).transpose()?.unwrap_or_default();
        let by_user = user.is_some() && self.protects_one_to_one();
        let [content, signalling] = by_group.map(|it| it.is_some());
        let signalling = signalling && self.protection.signalling != Some(false) && !self.is_off_network;
        let demands = Demands { content: content || by_user, signalling };
        match demands {
            _ if self.has_key_server() || demands == Demands::default() => Ok(demands),
            _ if by_user || by_group.contains(&Some(Demand::Stated)) => Err(NO_KEY_SERVER),
            _ => Err(NO_KEY_SERVER_BY_DEFAULT),
        }
    }

    fn choices(&self) -> Choices {
        let ProtectionKeys { sign, payload_form, length_in_front, .. } = *self.protection;
        Choices {
            has_key_server: self.has_key_server(),
            signs_payloads: sign,
            one_to_one_form: payload_form,
            always_states_length: length_in_front,
        }
    }

    fn group_name(&self, id: &GroupId) -> String {
        self.group(id).map_or(id.as_str(), |group| group.name()).to_owned()
    }

    fn keyed_by<'a>(&'a self, group: &'a GroupId) -> &'a GroupId {
        let lender = self.ad_hoc_group(group).and_then(|it| it.preconfigured.as_ref());
        lender.filter(|it| self.group(it).is_some()).unwrap_or(group)
    }

    fn key_server_of(&self, user: &UserId) -> Option<&str> {
        self.documents.user.as_ref()?.key_servers.get(user).map(String::as_str)
    }
}
