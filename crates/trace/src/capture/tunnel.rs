//! Takes off what a network wraps around a packet: link layers, labels and tunnels.

use etherparse::IpNumber;

const GTP_U: u16 = 2152;
const ESP_IN_UDP: u16 = 4500;
const VXLAN: u16 = 4789;
const GENEVE: u16 = 6081;
/// The lengths that ESP's check value has under the usual algorithms.
const CHECK_VALUES: [usize; 4] = [12, 16, 24, 32];

/// What is inside a layer.
pub(super) enum Inside<'a> {
    Ethernet(&'a [u8]),
    /// After its EtherType.
    Typed(u16, &'a [u8]),
    Ip(&'a [u8]),
    /// It is in nothing more that is known here, and has this name.
    Other(&'static str),
}

pub(super) fn number_at(octets: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*octets.get(at..)?.first_chunk()?))
}

impl Inside<'_> {
    /// One layer further in, as far as IP. `None` means that the layer is cut off.
    pub(super) fn unwrap(self) -> Option<Self> {
        let typed = |octets, at, end| Some(Self::Typed(number_at(octets, at)?, <[u8]>::get(octets, end..)?));
        Some(match self {
            Self::Ethernet(frame) => typed(frame, 12, 14)?,
            Self::Typed(0x0800 | 0x86DD, packet) => Self::Ip(packet),
            // VLAN tags.
            Self::Typed(0x8100 | 0x88A8 | 0x9100, rest) => typed(rest, 2, 4)?,
            // MPLS labels, the last of which says so.
            Self::Typed(0x8847, [_, _, flags, _, rest @ ..]) if flags & 1 == 0 => Self::Typed(0x8847, rest),
            Self::Typed(0x8847, [_, _, _, _, packet @ ..]) => match packet.first()? >> 4 {
                4 | 6 => Self::Ip(packet),
                // A pseudowire, after its control word (RFC 4448).
                0 => Self::Ethernet(packet.get(4..)?),
                _ => Self::Ethernet(packet),
            },
            // PPPoE.
            Self::Typed(0x8864, [_, _, _, _, _, _, 0, 0x21 | 0x57, packet @ ..]) => Self::Ip(packet),
            // Bridged Ethernet, and ERSPAN of types II and III.
            Self::Typed(0x6558, frame) => Self::Ethernet(frame),
            Self::Typed(0x88BE, rest) => Self::Ethernet(rest.get(8..)?),
            Self::Typed(0x22EB, rest) => Self::Ethernet(rest.get(12 + 8 * usize::from(rest.get(11)? & 1)..)?),
            Self::Typed(..) => Self::Other("packets that are not IP"),
            Self::Ip(_) | Self::Other(_) => self,
        })
    }
}

/// RFC 2784 and RFC 2890.
pub(super) fn gre(packet: &[u8]) -> Option<Inside<'_>> {
    let (flags, kind) = (packet.first()?, number_at(packet, 2)?);
    let rest = packet.get(4 + 4 * (flags & 0b1011_0000).count_ones() as usize..)?;
    // ERSPAN of type I has no header of its own, and shows that by having no sequence number.
    Some(if kind == 0x88BE && flags & 0x10 == 0 { Inside::Ethernet(rest) } else { Inside::Typed(kind, rest) })
}

/// What a datagram carries, if it is a tunnel's.
pub(super) fn in_udp(port: u16, payload: &[u8]) -> Option<Inside<'_>> {
    match (port, payload) {
        (GTP_U, [flags @ 0x30..0x40, 0xFF, ..]) => {
            let mut at = if flags & 0b111 == 0 { 8 } else { 12 };
            // Each extension header ends with the type of the next (TS 29.281 5.2).
            while flags & 0b100 != 0 && *payload.get(at - 1)? != 0 {
                at += 4 * usize::from(*payload.get(at).filter(|&&length| length > 0)?);
            }
            Some(Inside::Ip(payload.get(at..)?))
        }
        (VXLAN, _) => Some(Inside::Ethernet(payload.get(8..)?)),
        (GENEVE, [options, ..]) => {
            Some(Inside::Typed(number_at(payload, 2)?, payload.get(8 + 4 * usize::from(options & 0x3F)..)?))
        }
        _ => None,
    }
}

/// Key exchange shares that port, and starts with four zeros (RFC 3948 2.2).
pub(super) fn is_esp_in_udp(ports: [u16; 2], payload: &[u8]) -> bool {
    ports.contains(&ESP_IN_UDP) && payload.len() > 8 && !payload.starts_with(&[0; 4])
}

/// ESP with no cipher, as an IMS core often has it. Nothing in a packet says so, but its padding then counts up to
/// a protocol that is known (RFC 5879).
pub(super) fn esp(packet: &[u8]) -> Option<(IpNumber, &[u8])> {
    CHECK_VALUES.into_iter().find_map(|length| {
        let [padded @ .., padding, next] = packet.get(8..packet.len().checked_sub(length)?)? else {
            return None;
        };
        let (payload, padding) = padded.split_at_checked(padded.len().checked_sub((*padding).into())?)?;
        let counts_up = (1..=u8::MAX).zip(padding).all(|(expected, &octet)| octet == expected);
        let is_known =
            [IpNumber::UDP, IpNumber::TCP, IpNumber::IPV4, IpNumber::IPV6].contains(&IpNumber(*next));
        (counts_up && is_known).then_some((IpNumber(*next), payload))
    })
}

/// Each DATA chunk of an SCTP packet, with whether it ends a message (RFC 9260 3.3.1).
pub(super) fn sctp_data(packet: &[u8]) -> impl Iterator<Item = (&[u8], bool)> {
    let mut rest = packet.get(12..).unwrap_or_default();
    let chunks = std::iter::from_fn(move || {
        let chunk = rest.get(..number_at(rest, 2).filter(|&length| length >= 4)?.into())?;
        rest = rest.get(chunk.len().next_multiple_of(4)..).unwrap_or_default();
        Some(chunk)
    });
    chunks.filter_map(|chunk| match chunk {
        [0, flags, ..] => Some((chunk.get(16..)?, flags & 1 == 1)),
        _ => None,
    })
}
