//! The Via header: where a request says that it is from, and where it was seen to come from (RFC 3261 18.2, RFC 3581).

use std::net::{IpAddr, SocketAddr};

use mcdata_wire::header::{self, Fields};

use super::leg::random_token;

const DEFAULT_PORT: u16 = 5060;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::AsRefStr, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Transport {
    Udp,
    Tcp,
    Tls,
}

pub(super) fn new(transport: Transport, local: SocketAddr) -> String {
    format!("SIP/2.0/{} {local};branch=z9hG4bK{};rport", transport.as_ref().to_uppercase(), random_token())
}

/// The topmost Via of a message.
pub(super) struct Via<'a>(&'a str);

impl<'a> Via<'a> {
    pub(super) fn of(fields: &'a Fields) -> Option<Self> {
        fields.values("Via").next().map(Self)
    }

    pub(super) fn is_over(&self, transport: Transport) -> bool {
        let name = header::essence(self.0).rsplit('/').next().and_then(|rest| rest.split_whitespace().next());
        name.is_some_and(|name| name.eq_ignore_ascii_case(transport.as_ref()))
    }

    /// The port on which the sender listens.
    pub(super) fn port(&self) -> u16 {
        let port = header::essence(self.0).rsplit_once(':').and_then(|(_, port)| port.trim().parse().ok());
        port.unwrap_or(DEFAULT_PORT)
    }

    /// Where the response to a datagram goes. A server may send from any port, and listen on another.
    pub(super) fn way_back(&self, source: SocketAddr) -> SocketAddr {
        match header::parameter(self.0, "rport") {
            Some(_) => source,
            None => SocketAddr::new(source.ip(), self.port()),
        }
    }

    /// In a response: where the request was seen to come from.
    pub(super) fn seen_at(&self, local: SocketAddr) -> Option<SocketAddr> {
        let address = header::parameter(self.0, "received")
            .and_then(|it| it.trim_matches(['[', ']']).parse::<IpAddr>().ok());
        Some(SocketAddr::new(
            address.unwrap_or(local.ip()),
            header::parameter(self.0, "rport")?.parse().ok()?,
        ))
    }
}

/// Tells a sender that asks for it where its request came from.
pub(super) fn note_source(fields: &mut Fields, source: SocketAddr) {
    let mut all: Vec<_> = fields.values("Via").map(str::to_owned).collect();
    let Some(top) = all.first_mut().filter(|top| header::parameter(top, "rport") == Some("")) else { return };
    let kept: Vec<_> = header::split(top, ';').filter(|piece| !piece.eq_ignore_ascii_case("rport")).collect();
    *top = format!("{};received={};rport={}", kept.join(";"), source.ip(), source.port());
    fields.remove(|name, _| name.eq_ignore_ascii_case("Via"));
    all.iter().for_each(|via| fields.push("Via", via));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_response_goes_to_the_source_port_only_if_that_is_asked_for() {
        let source = "[::1]:40000".parse().unwrap();
        for (via, port) in [
            ("SIP/2.0/UDP [::1]:5070;branch=b;rport", 40000),
            ("SIP / 2.0 / UDP core.example : 5070 ;branch=b", 5070),
            ("SIP/2.0/UDP [::1];branch=b", 5060),
        ] {
            assert!(Via(via).is_over(Transport::Udp), "{via}");
            assert_eq!(Via(via).way_back(source).port(), port, "{via}");
        }
    }

    #[test]
    fn a_sender_learns_its_address_from_the_top_via_alone() {
        let mut fields =
            Fields::from_iter([("Via", "SIP/2.0/UDP 10.0.0.2;rport;branch=b, SIP/2.0/UDP far;rport")]);
        let source = "192.0.2.7:61000".parse().unwrap();
        note_source(&mut fields, source);
        assert_eq!(Via::of(&fields).unwrap().seen_at("10.0.0.2:5060".parse().unwrap()), Some(source));
        assert_eq!(fields.values("Via").last(), Some("SIP/2.0/UDP far;rport"));
    }
}
