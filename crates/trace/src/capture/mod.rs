//! Reads pcap and pcapng files, down to the messages in their UDP datagrams and TCP streams.

mod stream;
pub(crate) mod upper_pdu;

use std::{
    collections::BTreeMap,
    io::Read,
    net::{IpAddr, SocketAddr},
    ops::ControlFlow,
    sync::Arc,
    time::Duration,
};

use chrono::{DateTime, Utc};
use etherparse::{IpNumber, NetSlice, SlicedPacket, TcpSlice, UdpSlice, defrag::IpDefragPool};
use pcap_file::{
    DataLink,
    pcap::PcapReader,
    pcapng::{Block, PcapNgReader},
};

use self::stream::{Found, Stream};
use crate::{
    Carrier, Findings, Packet, Protocol,
    packet::{End, Link},
};

const PCAPNG: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];
const PCAP: [u32; 2] = [0xA1B2_C3D4, 0xA1B2_3C4D];
const MAX_STREAMS: usize = 50_000;

/// The source, and the destination.
type Ends = [SocketAddr; 2];

pub(crate) fn is_capture(octets: &[u8]) -> bool {
    let Some(&magic) = octets.first_chunk() else { return false };
    magic == PCAPNG || PCAP.iter().any(|it| magic == it.to_be_bytes() || magic == it.to_le_bytes())
}

/// `start` has been read already.
pub(crate) fn read(start: &[u8], rest: impl Read, each: impl FnMut(Packet) -> ControlFlow<()>) -> Findings {
    let mut reading = Reading {
        each,
        is_wanted: true,
        at: DateTime::UNIX_EPOCH,
        streams: BTreeMap::new(),
        fragments: IpDefragPool::new(),
        frames: 0,
        messages: 0,
        unreadable: 0,
        encrypted: 0,
    };
    let file = start.chain(rest);
    let is_whole =
        if start.starts_with(&PCAPNG) { reading.pcapng(file) } else { reading.pcap(file) }.is_some();
    for (ends, stream) in std::mem::take(&mut reading.streams) {
        reading.end_stream(ends, stream);
    }
    let Reading { frames, messages, unreadable, encrypted, .. } = reading;
    let in_part = "They may have been captured only in part.";
    let tls = "It has TLS, which cannot be read. A trace that the console exports has that in clear.";
    let notes = [
        (!is_whole, format!("The capture is cut off, or damaged, after {frames} packets.")),
        (unreadable > 0, format!("{unreadable} packets cannot be read. {in_part}")),
        (encrypted > 0, tls.to_owned()),
        (messages == 0, "It holds no SIP, MSRP, HTTP or off-network message.".to_owned()),
    ];
    let notes = notes.into_iter().filter_map(|(holds, note)| holds.then_some(note)).collect();
    Findings { capture: true, cut_off: !is_whole, notes }
}

struct Reading<Each> {
    each: Each,
    is_wanted: bool,
    /// Of the latest frame.
    at: DateTime<Utc>,
    streams: BTreeMap<Ends, Stream>,
    fragments: IpDefragPool,
    frames: u64,
    messages: u64,
    unreadable: u64,
    encrypted: u64,
}

impl<Each: FnMut(Packet) -> ControlFlow<()>> Reading<Each> {
    /// Like [`Self::pcapng`], it gives `None` if the file breaks off.
    fn pcap(&mut self, file: impl Read) -> Option<()> {
        let mut reader = PcapReader::new(file).ok()?;
        let link = reader.header().datalink;
        while let Some(packet) = reader.next_packet().filter(|_| self.is_wanted) {
            let packet = packet.ok()?;
            self.frame(link, packet.timestamp(), packet.data());
        }
        Some(())
    }

    fn pcapng(&mut self, file: impl Read) -> Option<()> {
        let (mut reader, mut links) = (PcapNgReader::new(file).ok()?, Vec::new());
        while let Some(block) = reader.next_block().filter(|_| self.is_wanted) {
            match block.ok()?.0 {
                Block::SectionHeader(_) => links.clear(),
                Block::InterfaceDescription(interface) => links.push(interface.linktype),
                Block::EnhancedPacket(it) => {
                    self.frame(*links.get(it.interface_id as usize)?, it.timestamp, &it.data)
                }
                Block::SimplePacket(it) => self.frame(*links.first()?, Duration::ZERO, &it.data),
                _ => {}
            }
        }
        Some(())
    }

    fn frame(&mut self, link: DataLink, time: Duration, data: &[u8]) {
        self.frames += 1;
        self.at = DateTime::from_timestamp(time.as_secs() as i64, time.subsec_nanos()).unwrap_or_default();
        self.unreadable += u64::from(self.unpack(link, data).is_none());
    }

    fn unpack(&mut self, link: DataLink, data: &[u8]) -> Option<()> {
        let ether_type = |at: usize| Some(u16::from_be_bytes(*data.get(at..)?.first_chunk()?).into());
        let sliced = match link {
            DataLink::WIRESHARK_UPPER_PDU => {
                let (ends, carrier, octets) = upper_pdu::unwrap(data)?;
                self.datagram(ends, carrier, octets);
                return Some(());
            }
            DataLink::ETHERNET => SlicedPacket::from_ethernet(data),
            DataLink::LINUX_SLL => SlicedPacket::from_ether_type(ether_type(14)?, data.get(16..)?),
            DataLink::LINUX_SLL2 => SlicedPacket::from_ether_type(ether_type(0)?, data.get(20..)?),
            DataLink::NULL | DataLink::LOOP => SlicedPacket::from_ip(data.get(4..)?),
            DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 => SlicedPacket::from_ip(data),
            _ => return None,
        };
        let sliced = sliced.ok()?;
        let hosts: [IpAddr; 2] = match &sliced.net {
            Some(NetSlice::Ipv4(it)) => {
                [it.header().source_addr().into(), it.header().destination_addr().into()]
            }
            Some(NetSlice::Ipv6(it)) => {
                [it.header().source_addr().into(), it.header().destination_addr().into()]
            }
            _ => return Some(()),
        };
        match self.fragments.process_sliced_packet(&sliced, (), ()).ok()? {
            Some(whole) => self.transport(hosts, whole.ip_number, &whole.payload),
            None if sliced.is_ip_payload_fragmented() => Some(()),
            None => sliced.ip_payload().and_then(|it| self.transport(hosts, it.ip_number, it.payload)),
        }
    }

    fn transport(&mut self, hosts: [IpAddr; 2], number: IpNumber, payload: &[u8]) -> Option<()> {
        let ends = |from, to| [SocketAddr::new(hosts[0], from), SocketAddr::new(hosts[1], to)];
        if number == IpNumber::UDP {
            let udp = UdpSlice::from_slice(payload).ok()?;
            self.datagram(ends(udp.source_port(), udp.destination_port()), Carrier::Udp, udp.payload());
        } else if number == IpNumber::TCP {
            let tcp = TcpSlice::from_slice(payload).ok()?;
            self.segment(ends(tcp.source_port(), tcp.destination_port()), &tcp);
        }
        Some(())
    }

    fn datagram(&mut self, ends: Ends, carrier: Carrier, octets: &[u8]) {
        if let Some(protocol) = Protocol::of(octets) {
            self.found(ends, carrier, Found { protocol, octets: octets.to_vec(), remark: None });
        }
    }

    fn segment(&mut self, ends: Ends, tcp: &TcpSlice<'_>) {
        if tcp.syn()
            && let Some(earlier) = self.streams.remove(&ends)
        {
            self.end_stream(ends, earlier);
        }
        if self.streams.len() >= MAX_STREAMS
            && let Some((ends, oldest)) = self.streams.pop_first()
        {
            self.end_stream(ends, oldest);
        }
        let sequence = tcp.sequence_number().wrapping_add(tcp.syn().into());
        let stream = self.streams.entry(ends).or_insert_with(|| Stream::starting_at(sequence));
        for found in stream.add(sequence, tcp.payload()) {
            self.found(ends, Carrier::Tcp, found);
        }
    }

    fn end_stream(&mut self, ends: Ends, stream: Stream) {
        self.encrypted += u64::from(stream.is_tls());
        stream.end().into_iter().for_each(|found| self.found(ends, Carrier::Tcp, found));
    }

    fn found(&mut self, ends: Ends, carrier: Carrier, Found { protocol, octets, remark }: Found) {
        let [near, far] = ends.map(|address| End { name: address.to_string(), address });
        let mut packet =
            Packet::new(Arc::new(Link { protocol, carrier, near, far }), true, self.at, &[&octets], remark);
        self.messages += 1;
        packet.number = self.messages;
        self.is_wanted = self.is_wanted && (self.each)(packet).is_continue();
    }
}
