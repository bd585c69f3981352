//! The keys that say how a network is joined.

use std::{
    net::{Ipv4Addr, SocketAddr},
    str::FromStr,
};

use derive_more::Display;
use serde::{Deserialize, Serialize};
use serde_with::DeserializeFromStr;
use url::Url;

use super::{is_default, is_web};
use crate::config_text::ConfigError;

/// A network's one address: the XCAP root of its UE initial configuration, or that document itself.
#[derive(Debug, Clone, Eq, Serialize, Display, DeserializeFromStr)]
pub struct Address(Url);

/// A slash at its end makes no other network. Each keeps its spelling, by which its secrets and documents are stored.
impl PartialEq for Address {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_str().trim_end_matches('/') == other.0.as_str().trim_end_matches('/')
    }
}

impl Address {
    pub(crate) fn url(&self) -> &Url {
        &self.0
    }

    pub fn is_tls(&self) -> bool {
        self.0.scheme() == "https"
    }

    pub fn host(&self) -> &str {
        self.0.host_str().unwrap_or_default()
    }
}

impl FromStr for Address {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let text = text.trim();
        let url = if text.contains("://") { text.parse() } else { format!("https://{text}").parse::<Url>() };
        let url = url.ok().filter(|url| is_web(url) && !url.authority().contains('@'));
        url.map(Self).ok_or_else(|| {
            ConfigError::new(format!("{text:?} is not a network's address, such as https://mc.example/xcap"))
        })
    }
}

/// For `deserialize_with`: an IP address, whose port is 53 unless it has one.
pub(super) fn name_server<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<SocketAddr>, D::Error> {
    let text = String::deserialize(deserializer)?;
    let address = text.parse().or_else(|_| text.parse().map(|ip| SocketAddr::new(ip, 53)));
    address
        .map(Some)
        .map_err(|_| serde::de::Error::custom(format!("{text:?} is not an IP address, such as 192.0.2.53")))
}

/// The OpenID provider, where the network's documents do not name it or name it wrongly.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SignInKeys {
    pub issuer: Option<Url>,
    #[serde(alias = "authorization_endpoint")]
    pub authorisation_endpoint: Option<Url>,
    pub token_endpoint: Option<Url>,
    pub client_id: Option<String>,
    pub redirect_uri: Option<Url>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub more_scopes: Vec<String>,
}

/// For a server that keeps its documents elsewhere than the standard says.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DocumentPaths {
    pub device: Option<String>,
    pub profile_index: Option<u32>,
    pub user_profile: Option<String>,
    pub service: Option<String>,
    pub group: Option<String>,
}

/// How broadcast bearers are listened to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct BroadcastKeys {
    /// Everything comes by unicast.
    #[serde(skip_serializing_if = "is_default")]
    pub off: bool,
    /// The address of the interface to listen on, if not the one that reaches the server.
    pub interface: Option<Ipv4Addr>,
}

/// What some servers need, and could do harm with others.
#[serde_with::apply(_ => #[serde(skip_serializing_if = "is_default")])]
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Habits {
    /// Registers as a voice client too, which may draw calls that the console cannot take.
    pub mcptt_tag: bool,
    pub udp_only: bool,
    /// MSRP goes without TLS, though SIP has it.
    pub plain_media: bool,
    /// A protection switch that no document states counts as off, where the standard has it on.
    pub clear_unless_stated: bool,
    /// The most octets in a chunk of MSRP.
    pub chunk_size: Option<usize>,
}

/// Where a lab is steered.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LabEndpoint {
    pub url: Url,
    pub token: String,
}
