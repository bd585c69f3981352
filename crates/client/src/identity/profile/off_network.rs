//! The profile's `[off_network]` table.

use std::{
    net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV4},
    time::Duration,
};

use mcdata_transport::direct::Dscp;
use mcdata_wire::{GroupId, UserId, binary::off_network::PORT};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::Profile;
use crate::config_text::{ConfigError, demand};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OffNetworkKeys {
    pub address: Option<IpAddr>,
    pub port: Option<u16>,
    /// Of every multicast group.
    pub group_port: Option<u16>,
    signalling_priority: Option<u8>,
    media_priority: Option<u8>,
    /// The standard's timers, in milliseconds, and its counters (F.3.1, G.3.1).
    tfs1: Option<u16>,
    cfs1: Option<u8>,
    tfs2: Option<u16>,
    cfs2: Option<u8>,
    tfs3: Option<u16>,
    /// For testers: the share of arriving datagrams that is thrown away.
    pub simulated_loss: Option<f32>,
    #[serde(rename = "group", skip_serializing_if = "Vec::is_empty")]
    groups: Vec<Fixed<GroupId, Ipv4Addr>>,
    #[serde(rename = "peer", skip_serializing_if = "Vec::is_empty")]
    peers: Vec<Fixed<UserId, IpAddr>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Fixed<Id, Address> {
    id: Id,
    address: Address,
    port: Option<u16>,
}

/// How often a datagram is sent, the first time included, and how far apart.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Repeats {
    pub(crate) count: u8,
    pub(crate) gap: Duration,
}

fn repeats(count: Option<u8>, gap: Option<u16>) -> Repeats {
    Repeats { count: count.unwrap_or(5), gap: Duration::from_millis(gap.unwrap_or(40).into()) }
}

/// ProSe's priorities run from 1, the highest, to 8. Each has the class selector of its rank, CS7 to CS0.
fn class_selector(priority: u8) -> Dscp {
    Dscp(8_u8.saturating_sub(priority) << 3)
}

impl OffNetworkKeys {
    pub(super) fn check(&self) -> Result<(), ConfigError> {
        let all =
            |values: [Option<u8>; 2], most| values.into_iter().flatten().all(|it| (1..=most).contains(&it));
        let is_own = self.address.is_none_or(|it| !it.is_multicast());
        demand(is_own, "the off-network `address` must be one of this computer's")?;
        let priorities = [self.signalling_priority, self.media_priority];
        demand(all(priorities, 8), "an off-network priority must be from 1, the highest, to 8")?;
        demand(all([self.cfs1, self.cfs2], 50), "`cfs1` and `cfs2` must be from 1 to 50")?;
        let are_short = [self.tfs1, self.tfs2, self.tfs3].into_iter().flatten().all(|it| it < 1000);
        demand(are_short, "`tfs1`, `tfs2` and `tfs3` must be milliseconds, under 1000")?;
        let is_share = self.simulated_loss.is_none_or(|it| (0.0..=1.0).contains(&it));
        demand(is_share, "`simulated_loss` must be from 0 to 1")?;
        let are_multicast = self.groups.iter().all(|it| it.address.is_multicast());
        demand(are_multicast, "an off-network group's `address` must be multicast, such as 239.192.0.1")?;
        let ports = self.groups.iter().map(|it| it.port).chain(self.peers.iter().map(|it| it.port));
        let has_port_zero = ports.chain([self.group_port]).any(|it| it == Some(0));
        demand(!has_port_zero, "the port of an off-network group or peer must be from 1 to 65535")
    }

    pub(crate) fn message_repeats(&self) -> Repeats {
        repeats(self.cfs1, self.tfs1)
    }

    pub(crate) fn report_repeats(&self) -> Repeats {
        repeats(self.cfs2, self.tfs2)
    }

    pub(crate) fn tfs3(&self) -> Duration {
        Duration::from_millis(self.tfs3.unwrap_or(120).into())
    }

    pub(crate) fn signalling_mark(&self) -> Dscp {
        class_selector(self.signalling_priority.unwrap_or(3))
    }

    pub(crate) fn media_mark(&self) -> Dscp {
        class_selector(self.media_priority.unwrap_or(6))
    }

    /// Those whose addresses are written down, and need no discovery.
    pub(crate) fn peers(&self) -> impl Iterator<Item = (&UserId, SocketAddr)> {
        self.peers.iter().map(|it| (&it.id, SocketAddr::new(it.address, it.port.unwrap_or(PORT))))
    }
}

/// A lab's users stay on loopback, on a port of that lab's own, unless their profiles say otherwise.
impl Profile {
    pub(crate) fn direct_address(&self) -> SocketAddr {
        let (address, port) =
            if self.simulation { (Ipv4Addr::LOCALHOST, 0) } else { (Ipv4Addr::UNSPECIFIED, PORT) };
        let keys = &self.off_network;
        SocketAddr::new(keys.address.unwrap_or(address.into()), keys.port.unwrap_or(port))
    }

    /// Whether off-network alerts are listened for on the network too.
    pub(crate) fn expects_neighbours(&self) -> bool {
        self.simulation || *self.off_network != OffNetworkKeys::default()
    }

    pub(crate) fn group_port(&self) -> u16 {
        self.off_network.group_port.or_else(|| self.lab.as_ref()?.url.port()).unwrap_or(PORT)
    }

    /// A group with no address written down has one that every console works out alike, in 239.192.0.0/16.
    pub(crate) fn multicast_address(&self, group: &GroupId) -> SocketAddrV4 {
        let [high, low, ..] = *Uuid::new_v5(&Uuid::NAMESPACE_URL, group.as_str().as_bytes()).as_bytes();
        let fixed = self.off_network.groups.iter().find(|it| it.id == *group);
        let address = fixed.map_or(Ipv4Addr::new(239, 192, high, low), |it| it.address);
        SocketAddrV4::new(address, fixed.and_then(|it| it.port).unwrap_or(self.group_port()))
    }
}
