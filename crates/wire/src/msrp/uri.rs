//! The addresses in To-Path, From-Path and the SDP.

use std::net::SocketAddr;

use super::new_id;

const DEFAULT_PORT: u16 = 2855;

/// One end of a session, or a relay on the way (RFC 4975 6). Only TCP is read, with or without TLS.
#[derive(Debug, Clone, PartialEq, Eq, derive_more::Display)]
#[display("{text}")]
pub struct Uri {
    /// As it was given, since the other end compares what it gets back.
    text: String,
    pub host: String,
    pub port: u16,
    pub session: String,
    pub is_tls: bool,
}

impl Uri {
    /// With a session ID that cannot be guessed: it is all that admits a connection.
    pub fn random(address: SocketAddr, is_tls: bool) -> Self {
        let session = new_id();
        let text = format!("{}://{address}/{session};tcp", if is_tls { "msrps" } else { "msrp" });
        Self { text, is_tls, host: address.ip().to_string(), port: address.port(), session }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (scheme, rest) = text.split_once("://")?;
        let (location, parameters) = rest.rsplit('@').next()?.split_once(';')?;
        let is_tls = scheme.eq_ignore_ascii_case("msrps");
        let is_tcp = (is_tls || scheme.eq_ignore_ascii_case("msrp"))
            && parameters.split(';').next()?.eq_ignore_ascii_case("tcp");
        let (authority, session) = location.split_once('/').unwrap_or((location, ""));
        let (host, port) = match authority.rsplit_once(':') {
            Some((host, port)) if !port.ends_with(']') => (host, port.parse().ok()?),
            _ => (authority, DEFAULT_PORT),
        };
        let host = host.trim_matches(['[', ']']).to_owned();
        let is_usable = is_tcp && !host.is_empty() && text.chars().all(|c| c.is_ascii_graphic());
        is_usable.then(|| Self { text: text.to_owned(), host, port, session: session.to_owned(), is_tls })
    }
}
