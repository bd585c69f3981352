use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use url::Url;

use crate::config_text::Mistake;

/// Where SIP goes.
///
/// A `udp` proxy is reached over TCP too: MCData's requests pass the 1300 octets at which RFC 3261 18.1.1 has
/// them change to TCP, on which every SIP server must listen.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Proxy(pub(super) Url);

impl Proxy {
    const DEFAULT_PORT: u16 = 5060;

    pub(crate) fn host(&self) -> &str {
        self.0.host_str().unwrap_or_default().trim_matches(['[', ']'])
    }

    pub(crate) fn port(&self) -> u16 {
        self.0.port().unwrap_or(Self::DEFAULT_PORT)
    }

    /// The host and port, as a person would write them.
    pub fn address(&self) -> String {
        format!("{}:{}", self.0.host_str().unwrap_or_default(), self.port())
    }
}

impl FromStr for Proxy {
    type Err = Mistake;

    fn from_str(text: &str) -> Result<Self, Mistake> {
        let text = text.trim();
        let url = if text.contains("://") { text.parse() } else { format!("tcp://{text}").parse::<Url>() };
        match url.as_ref().map(|url| (url, url.scheme())) {
            Ok((url, "tcp" | "udp")) if url.has_host() && url.username().is_empty() => Ok(Self(url.clone())),
            Ok((_, "tls")) => Err(Mistake::new("this version cannot send SIP over TLS; use a tcp:// proxy")),
            _ => Err(Mistake::new(format!("{text:?} is not a proxy address, such as tcp://192.0.2.1:5060"))),
        }
    }
}

impl TryFrom<String> for Proxy {
    type Error = Mistake;

    fn try_from(text: String) -> Result<Self, Mistake> {
        text.parse()
    }
}

impl fmt::Display for Proxy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
