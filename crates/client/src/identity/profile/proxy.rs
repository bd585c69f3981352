//! A SIP proxy's address, and how it is reached.

use std::{net::IpAddr, str::FromStr};

use derive_more::Display;
use mcdata_transport::{
    net::{
        NetError,
        dns::{self, Located},
    },
    sip::{Connection, DialTransport, LinkError, Requests, Transport},
};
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
        let (trust, stated) = (profile.trust(), self.transport());
        let is_domain =
            self.0.port().is_none() && self.host().parse::<IpAddr>().is_err() && self.host() != "localhost";
        let found = if is_domain {
            Box::pin(dns::proxies(self.host(), stated, profile.dns_server)).await
        } else {
            Vec::new()
        };
        let connect = |(transport, host, port): Located| {
            let carriage = match transport {
                // Whichever host the records name, it is the domain that was asked for (RFC 5922 4).
                Transport::Tls => DialTransport::Tls(&trust, self.host()),
                Transport::Udp if profile.habits.udp_only => DialTransport::UdpOnly,
                Transport::Udp => DialTransport::Udp,
                Transport::Tcp => DialTransport::Tcp,
            };
            async move { Connection::connect(&host, port, carriage, &profile.trace).await }
        };
        let mut failure = None;
        for located in found {
            let place = format!("{} port {}", located.1, located.2);
            match connect(located).await {
                Ok(connected) => return Ok(connected),
                Err(LinkError::Net(NetError::Connection(why))) => {
                    failure.get_or_insert(
                        NetError::Connection(format!("{why} at {place}, which its DNS records name")).into(),
                    );
                }
                // A host that has answered says more than one that has not.
                Err(error) => failure = Some(error),
            }
        }
        // RFC 3263 4.2 tries the domain itself only if it has no such records, but its records may be for another service.
        let own = (stated.unwrap_or(Transport::Tcp), self.host().to_owned(), self.port());
        match failure {
            Some(error) if profile.dns_server.is_some() => Err(error),
            _ => connect(own).await.map_err(|error| failure.unwrap_or(error)),
        }
    }

    pub fn is_udp(&self) -> bool {
        self.transport() == Some(Transport::Udp)
    }

    /// With none, the domain's records choose.
    fn transport(&self) -> Option<Transport> {
        match self.0.scheme() {
            "tls" => Some(Transport::Tls),
            "tcp" => Some(Transport::Tcp),
            "udp" => Some(Transport::Udp),
            _ => None,
        }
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
        let (place, parameters) = text.split_once(';').unwrap_or((&text, ""));
        let stated = parameters.split(';').find_map(|it| it.strip_prefix("transport=")).unwrap_or("sip");
        let url = match place.split_once(':') {
            _ if text.contains("://") => text.parse(),
            // A host may be called sip, and have a port.
            Some(("sip", domain)) if domain.parse::<u16>().is_err() => format!("{stated}://{domain}").parse(),
            Some(("sips", domain)) if domain.parse::<u16>().is_err() => format!("tls://{domain}").parse(),
            _ => format!("tcp://{text}").parse::<Url>(),
        };
        let is_sip = |url: &Url| matches!(url.scheme(), "tcp" | "tls" | "udp" | "sip");
        let url = url.ok().filter(|url| {
            is_sip(url) && url.host_str().is_some_and(|it| !it.contains(';')) && url.username().is_empty()
        });
        url.map(Self).ok_or_else(|| {
            ConfigError::new(format!("{text:?} is not a proxy address, such as tls://sip.mc.example:5061"))
        })
    }
}
