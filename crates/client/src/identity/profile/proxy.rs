//! A SIP proxy's address, and how it is reached.

use std::str::FromStr;

use derive_more::Display;
use mcdata_transport::sip::{Connection, DialTransport, LinkError, Requests};
use serde::Serialize;
use serde_with::DeserializeFromStr;
use url::Url;

use super::{Draft, Profile};
use crate::identity::config_text::ConfigError;

/// Where SIP goes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Display, DeserializeFromStr)]
pub struct Proxy(pub(super) Url);

impl Proxy {
    pub fn is_tls(&self) -> bool {
        self.0.scheme() == "tls"
    }

    /// Opens a connection, and closes it again.
    pub async fn probe(&self, draft: &Draft) -> Result<(), LinkError> {
        self.connect(draft).await.map(drop)
    }

    pub(crate) async fn connect<U, S, P>(
        &self,
        profile: &Profile<U, S, P>,
    ) -> Result<(Connection, Requests), LinkError> {
        let trust = profile.trust();
        let carriage = match self.0.scheme() {
            "tls" => DialTransport::Tls(&trust),
            "udp" if profile.habits.udp_only => DialTransport::UdpOnly,
            "udp" => DialTransport::Udp,
            _ => DialTransport::Tcp,
        };
        Connection::connect(self.host(), self.port(), carriage, &profile.trace).await
    }

    pub fn host(&self) -> &str {
        self.0.host_str().unwrap_or_default().trim_matches(['[', ']'])
    }

    fn port(&self) -> u16 {
        self.0.port().unwrap_or(if self.is_tls() { 5061 } else { 5060 })
    }

    /// The host and port, as a person would write them.
    pub fn address(&self) -> String {
        format!("{}:{}", self.0.host_str().unwrap_or_default(), self.port())
    }
}

impl FromStr for Proxy {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let text = text.trim().to_lowercase();
        let url = if text.contains("://") { text.parse() } else { format!("tcp://{text}").parse::<Url>() };
        let is_sip = |url: &Url| matches!(url.scheme(), "tcp" | "tls" | "udp");
        let url = url.ok().filter(|url| is_sip(url) && url.has_host() && url.username().is_empty());
        url.map(Self).ok_or_else(|| {
            ConfigError::new(format!("{text:?} is not a proxy address, such as tls://sip.mc.example:5061"))
        })
    }
}
