//! Messages on the general purpose subchannel, each one RTCP APP packet (TS 24.582 11).
//!
//! The name, the subtypes and the fields' numbers are this project's own, after those of TS 24.380 8.4.

use std::net::{Ipv4Addr, SocketAddrV4};

use super::Tmgi;
use crate::{GroupId, MessageId, binary::Reader};

const VERSION: u8 = 0x80;
const APP: u8 = 204;
const NAME: [u8; 4] = *b"MCDM";

mod subtype {
    pub(super) const MAP: u8 = 0;
    pub(super) const UNMAP: u8 = 1;
    pub(super) const PILOT: u8 = 16;
}

mod field {
    pub(super) const SUBCHANNEL: u8 = 0;
    pub(super) const TMGI: u8 = 1;
    pub(super) const GROUP: u8 = 2;
    pub(super) const MESSAGE_ID: u8 = 16;
    pub(super) const SUSPENDING: u8 = 17;
    pub(super) const SIMULATED_LOSS: u8 = 18;
}

#[derive(Debug, Clone, PartialEq)]
pub enum Control {
    Map(Mapping),
    Unmap(Mapping),
    /// Stands in for the radio signal: a bearer is received for as long as these keep coming.
    Pilot(Pilot),
}

/// Where one file of a group travels.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mapping {
    pub group: GroupId,
    pub bearer: Tmgi,
    pub subchannel: SocketAddrV4,
    /// Tells the file's packets from others on the same subchannel.
    pub ssrc: u32,
    pub id: MessageId,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pilot {
    pub bearer: Tmgi,
    pub is_suspending: bool,
    pub loss: SimulatedLoss,
}

/// Multicast sends each packet once, so a lab has each receiver throw its own share away.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SimulatedLoss {
    pub share: f32,
    pub seed: u32,
}

impl Mapping {
    fn fields(&self) -> Vec<(u8, Vec<u8>)> {
        // The first media line, and IPv4.
        let (kind, port) = ([0x10, 0], u32::from(self.subchannel.port()).to_be_bytes());
        vec![
            (field::SUBCHANNEL, [&kind[..], &port, &self.subchannel.ip().octets()].concat()),
            (field::TMGI, self.bearer.octets()),
            (field::GROUP, self.group.as_str().into()),
            (field::MESSAGE_ID, self.id.octets().into()),
        ]
    }

    fn read<'a>(ssrc: u32, find: impl Fn(u8) -> Option<&'a [u8]>) -> Option<Self> {
        let &[_, 0, 0, 0, high, low, a, b, c, d] = find(field::SUBCHANNEL)? else { return None };
        let address = Some(Ipv4Addr::new(a, b, c, d)).filter(Ipv4Addr::is_multicast)?;
        Some(Self {
            group: str::from_utf8(find(field::GROUP)?).ok()?.parse().ok()?,
            bearer: Tmgi::from_octets(find(field::TMGI)?)?,
            subchannel: SocketAddrV4::new(address, u16::from_be_bytes([high, low])),
            ssrc,
            id: MessageId::from_octets(find(field::MESSAGE_ID)?.try_into().ok()?),
        })
    }
}

impl Pilot {
    fn fields(&self) -> Vec<(u8, Vec<u8>)> {
        let loss = [self.loss.share.to_be_bytes(), self.loss.seed.to_be_bytes()].concat();
        vec![
            (field::TMGI, self.bearer.octets()),
            (field::SUSPENDING, vec![self.is_suspending.into()]),
            (field::SIMULATED_LOSS, loss),
        ]
    }

    fn read<'a>(find: impl Fn(u8) -> Option<&'a [u8]>) -> Option<Self> {
        let loss = match find(field::SIMULATED_LOSS).map(<[u8]>::as_chunks) {
            Some((&[share, seed], [])) => {
                SimulatedLoss { share: f32::from_be_bytes(share), seed: u32::from_be_bytes(seed) }
            }
            _ => SimulatedLoss::default(),
        };
        let is_suspending = find(field::SUSPENDING) == Some(&[1]);
        Some(Self { bearer: Tmgi::from_octets(find(field::TMGI)?)?, is_suspending, loss })
    }
}

impl Control {
    pub fn encode(&self) -> Vec<u8> {
        let (subtype, ssrc, fields) = match self {
            Self::Map(it) => (subtype::MAP, it.ssrc, it.fields()),
            Self::Unmap(it) => (subtype::UNMAP, it.ssrc, it.fields()),
            Self::Pilot(it) => (subtype::PILOT, 0, it.fields()),
        };
        let mut rest = [ssrc.to_be_bytes(), NAME].concat();
        for (number, mut value) in fields {
            value.truncate(u8::MAX.into());
            rest.extend([number, value.len() as u8].into_iter().chain(value));
            rest.resize(rest.len().next_multiple_of(4), 0);
        }
        [&[VERSION | subtype, APP][..], &((rest.len() / 4) as u16).to_be_bytes(), &rest].concat()
    }

    /// Several may share a datagram. What cannot be read is passed over.
    pub fn decode_all(datagram: &[u8]) -> Vec<Self> {
        let reader = &mut Reader::new(datagram);
        let next = || {
            let [first, kind, high, low] = reader.array("header").ok()?;
            let rest = reader.take(usize::from(u16::from_be_bytes([high, low])) * 4, "packet").ok()?;
            (first & 0xE0 == VERSION && kind == APP).then(|| Self::read(first & 0x1F, rest))
        };
        std::iter::from_fn(next).flatten().collect()
    }

    fn read(subtype: u8, octets: &[u8]) -> Option<Self> {
        let reader = &mut Reader::new(octets);
        let ssrc = u32::from_be_bytes(reader.array("SSRC").ok()?);
        reader.array("name").ok().filter(|name| *name == NAME)?;
        let next = || {
            let [number, length] = reader.array("field").ok()?;
            let padded = reader.take((usize::from(length) + 2).next_multiple_of(4) - 2, "field").ok()?;
            Some((number, padded.get(..length.into())?))
        };
        let fields: Vec<_> = std::iter::from_fn(next).collect();
        let find = |number| fields.iter().find(|it| it.0 == number).map(|it| it.1);
        match subtype {
            subtype::MAP => Mapping::read(ssrc, find).map(Self::Map),
            subtype::UNMAP => Mapping::read(ssrc, find).map(Self::Unmap),
            subtype::PILOT => Pilot::read(find).map(Self::Pilot),
            _ => None,
        }
    }
}
