//! Wireshark's "exported PDU": tags that name a dissector and two ends, and then one whole message.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use super::Ends;
use crate::{Carrier, Packet};

const END: u16 = 0;
const DISSECTOR: u16 = 12;
/// Each for the source, and the next for the destination.
const IPV4: u16 = 20;
const IPV6: u16 = 22;
const PORT: u16 = 25;
const PORT_TYPE: u16 = 24;
const TCP: u8 = 2;
const UDP: u8 = 3;

pub(crate) fn wrap(packet: &Packet) -> Vec<u8> {
    let mut out = Vec::new();
    let mut tag = |tag: u16, value: &[u8]| {
        let padded = value.len().next_multiple_of(4);
        out.extend([tag, padded as u16].map(u16::to_be_bytes).as_flattened());
        out.extend(value.iter().chain(std::iter::repeat(&0)).take(padded));
    };
    tag(DISSECTOR, packet.link.protocol.dissector().as_bytes());
    tag(PORT_TYPE, &[0, 0, 0, if packet.link.carrier == Carrier::Udp { UDP } else { TCP }]);
    for (side, end) in (0..).zip(packet.ends()) {
        match end.address.ip() {
            IpAddr::V4(address) => tag(IPV4 + side, &address.octets()),
            IpAddr::V6(address) => tag(IPV6 + side, &address.octets()),
        }
        tag(PORT + side, &u32::from(end.address.port()).to_be_bytes());
    }
    tag(END, &[]);
    out.extend(&packet.octets);
    out
}

pub(super) fn unwrap(mut data: &[u8]) -> Option<(Ends, Carrier, &[u8])> {
    let (mut ends, mut carrier) = ([SocketAddr::new(Ipv4Addr::UNSPECIFIED.into(), 0); 2], Carrier::Tcp);
    loop {
        let (&[a, b, c, d], rest) = data.split_first_chunk()?;
        let tag = u16::from_be_bytes([a, b]);
        let (value, rest) = rest.split_at_checked(u16::from_be_bytes([c, d]).into())?;
        data = rest;
        let side = |first: u16| usize::from(tag - first);
        match (tag, value) {
            (END, _) => return Some((ends, carrier, data)),
            (PORT_TYPE, [.., UDP]) => carrier = Carrier::Udp,
            (IPV4..IPV6, &[a, b, c, d]) => ends.get_mut(side(IPV4))?.set_ip([a, b, c, d].into()),
            (IPV6..PORT_TYPE, _) => {
                let octets: [u8; 16] = value.try_into().ok()?;
                ends.get_mut(side(IPV6))?.set_ip(octets.into());
            }
            (PORT..=26, &[_, _, high, low]) => {
                ends.get_mut(side(PORT))?.set_port(u16::from_be_bytes([high, low]))
            }
            _ => {}
        }
    }
}
