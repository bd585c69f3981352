//! How a lab is joined: the network file's `[access]` and `[core]`.

use std::{
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    time::Duration,
};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::config_text::{self, ConfigError, demand};
use serde::Deserialize;
use url::Url;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Access {
    #[serde(deserialize_with = "config_text::any_case")]
    pub(crate) transport: Transport,
    ipv6: bool,
    #[serde(deserialize_with = "config_text::any_case")]
    pub(crate) certificate: Certificate,
    pub(crate) client_certificates: bool,
    #[serde(deserialize_with = "config_text::any_case")]
    pub(crate) digest: Option<Algorithm>,
    password: Option<String>,
    pub(crate) min_registration_seconds: Option<u64>,
    /// Real users sign in by browser, and are configured by documents.
    pub(crate) sign_in: bool,
    /// An outside OpenID provider, in place of the lab's own.
    pub(crate) issuer: Option<Url>,
    token_seconds: Option<u32>,
    clock_offset_seconds: i32,
    /// Nothing names the content server to real users.
    pub(crate) discovery: bool,
    message_store: Option<bool>,
    pub(crate) max_affiliations: Option<usize>,
    /// XML must be signed and encrypted.
    pub(crate) protected: bool,
    key_seconds: Option<u32>,
    /// The key server wraps what it gives in a key that each profile has.
    pub(crate) transport_key: bool,
    /// In place of loopback. With no port, SIP has any.
    #[serde(skip)]
    pub(crate) listen: Option<SocketAddr>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Transport {
    #[default]
    Tcp,
    Tls,
    Udp,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Certificate {
    #[default]
    Good,
    Expired,
    NotYetValid,
    WrongName,
    /// SIP's names its host only by a `sip:` URI (RFC 5922).
    SipUri,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, strum::Display)]
#[strum(serialize_all = "UPPERCASE")]
pub(crate) enum Algorithm {
    #[serde(rename = "md5")]
    Md5,
    #[serde(rename = "sha-256")]
    #[strum(serialize = "SHA-256")]
    Sha256,
}

/// A SIP core in front of the lab, through which real users come.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Core {
    /// For consoles. The core faces the lab on the next.
    pub(crate) port: u16,
}

impl Access {
    pub(crate) const USUAL_PASSWORD: &str = "simulation";

    pub(crate) fn secured(&self) -> Self {
        let &Self { protected, key_seconds, transport_key, message_store, .. } = self;
        let keys = Self { protected, key_seconds, transport_key, message_store, ..Self::default() };
        Self { transport: Transport::Tls, digest: Some(Algorithm::Sha256), sign_in: true, ..keys }
    }

    pub(crate) fn check(&self) -> Result<(), ConfigError> {
        let is_plain = self.password().chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        let names_certificates = self.client_certificates || self.certificate != Certificate::Good;
        demand(self.is_tls() || !names_certificates, "certificates need `transport = \"tls\"`")?;
        demand(self.sign_in || self.issuer.is_none(), "`issuer` needs `sign_in = true`")?;
        demand(self.key_seconds() >= 2, "`key_seconds` must be 2 at least")?;
        // It is written into the core's configuration.
        demand(is_plain, "`password` may have only letters, digits, hyphens, underscores and dots")
    }

    pub(crate) fn has_message_store(&self) -> bool {
        self.message_store.unwrap_or(true)
    }

    pub(crate) fn is_tls(&self) -> bool {
        self.transport == Transport::Tls
    }

    pub(crate) fn host(&self) -> IpAddr {
        self.listen.map_or(self.loopback(), |it| it.ip())
    }

    pub(crate) fn loopback(&self) -> IpAddr {
        if self.ipv6 { Ipv6Addr::LOCALHOST.into() } else { Ipv4Addr::LOCALHOST.into() }
    }

    /// Every user's, for SIP and for the sign-in page.
    pub(crate) fn password(&self) -> &str {
        self.password.as_deref().unwrap_or(Self::USUAL_PASSWORD)
    }

    /// The key period.
    pub(crate) fn key_seconds(&self) -> u32 {
        self.key_seconds.unwrap_or(30 * 24 * 3600)
    }

    pub(crate) fn token_lifetime(&self) -> Duration {
        Duration::from_secs(self.token_seconds.unwrap_or(3600).max(2).into())
    }

    /// The time that the lab states in tokens and Date headers.
    pub(crate) fn now(&self) -> DateTime<Utc> {
        Utc::now() + TimeDelta::seconds(self.clock_offset_seconds.into())
    }
}
