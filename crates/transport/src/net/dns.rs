//! Finds a domain's SIP proxies by its NAPTR and SRV records (RFC 3263 4, RFC 2782).

use std::{net::SocketAddr, time::Duration};

use hickory_resolver::{
    TokioResolver,
    config::{NameServerConfig, ResolverConfig},
    net::runtime::TokioRuntimeProvider,
    proto::rr::{RData, RecordType, rdata::SRV},
};
use tokio::time::timeout;

use crate::sip::Transport;

/// For all lookups together. A name server that ignores these kinds must not keep a desk off the network for long.
const PATIENCE: Duration = Duration::from_secs(3);
const MAX_PROXIES: usize = 8;
/// Each transport's NAPTR service, and the start of its SRV name.
const SERVICES: [(Transport, &str, &str); 3] = [
    (Transport::Tls, "SIPS+D2T", "_sips._tcp"),
    (Transport::Tcp, "SIP+D2T", "_sip._tcp"),
    (Transport::Udp, "SIP+D2U", "_sip._udp"),
];

/// How, at which host and at which port.
pub type Located = (Transport, String, u16);

/// In the order in which they are to be tried, and by `only` that transport if one is given. `server` is asked in place
/// of the system's name servers.
pub async fn proxies(domain: &str, only: Option<Transport>, server: Option<SocketAddr>) -> Vec<Located> {
    let mut found = Vec::new();
    if let Some(names) = Names::at(server) {
        _ = timeout(PATIENCE, names.find(domain, only, &mut found)).await;
    }
    // Whoever can block a port must not be able to choose plain text by that.
    if found.iter().any(|it| it.0 == Transport::Tls) {
        found.retain(|it| it.0 == Transport::Tls);
    }
    found.truncate(MAX_PROXIES);
    found
}

struct Names {
    resolver: TokioResolver,
    is_the_systems: bool,
}

impl Names {
    fn at(server: Option<SocketAddr>) -> Option<Self> {
        let builder = match server {
            Some(server) => {
                let mut named = NameServerConfig::udp_and_tcp(server.ip());
                named.connections.iter_mut().for_each(|it| it.port = server.port());
                let config = ResolverConfig::from_parts(None, Vec::new(), vec![named]);
                TokioResolver::builder_with_config(config, TokioRuntimeProvider::default())
            }
            None => TokioResolver::builder_tokio().ok()?,
        };
        Some(Self { resolver: builder.build().ok()?, is_the_systems: server.is_none() })
    }

    async fn records(&self, name: &str, kind: RecordType) -> Vec<RData> {
        let found = self.resolver.lookup(format!("{}.", name.trim_end_matches('.')), kind).await;
        found.iter().flat_map(|it| it.answers()).map(|it| it.data.clone()).collect()
    }

    async fn find(&self, domain: &str, only: Option<Transport>, found: &mut Vec<Located>) {
        let services = SERVICES.iter().filter(|it| only.is_none_or(|only| only == it.0));
        let pointer = |record| {
            let RData::NAPTR(it) = record else { return None };
            let (transport, ..) = services
                .clone()
                .find(|(_, service, _)| service.as_bytes().eq_ignore_ascii_case(&it.services))?;
            it.flags
                .eq_ignore_ascii_case(b"s")
                .then(|| ((it.order, it.preference), *transport, it.replacement.to_ascii()))
        };
        let mut names: Vec<_> =
            self.records(domain, RecordType::NAPTR).await.into_iter().filter_map(pointer).collect();
        names.sort_by_key(|it| it.0);
        if names.is_empty() {
            names.extend(
                services.map(|(transport, _, start)| ((0, 0), *transport, format!("{start}.{domain}"))),
            );
        }
        for (_, transport, name) in names {
            for server in in_order(self.records(&name, RecordType::SRV).await) {
                let host = server.target.to_ascii().trim_end_matches('.').to_owned();
                found.extend(
                    self.addresses_of(host).await.into_iter().map(|host| (transport, host, server.port)),
                );
            }
        }
    }

    /// The system looks its own names up as it connects.
    async fn addresses_of(&self, host: String) -> Vec<String> {
        if self.is_the_systems {
            return vec![host];
        }
        let (new, old) =
            tokio::join!(self.records(&host, RecordType::AAAA), self.records(&host, RecordType::A));
        new.iter().chain(&old).filter_map(RData::ip_addr).map(|it| it.to_string()).collect()
    }
}

/// By priority, and within one by a draw in proportion to weight.
fn in_order(records: Vec<RData>) -> Vec<SRV> {
    let servers = records.into_iter().filter_map(|it| if let RData::SRV(it) = it { Some(it) } else { None });
    let mut servers: Vec<_> = servers.filter(|it| !it.target.is_root()).collect();
    servers.sort_by_cached_key(|it| {
        let wait = -rand::random::<f64>().ln() / (f64::from(it.weight) + 0.01);
        (it.priority, wait.abs().to_bits())
    });
    servers
}
