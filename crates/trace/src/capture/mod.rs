//! Reads pcap and pcapng files, down to the messages in their UDP datagrams and TCP streams. All else is counted.

mod stream;
mod tunnel;
pub(crate) mod upper_pdu;

use std::{
    cell::Cell,
    collections::{BTreeMap, BTreeSet},
    io::Read,
    net::{IpAddr, SocketAddr},
    ops::ControlFlow,
    sync::Arc,
    time::Duration,
};

use chrono::{DateTime, Utc};
use etherparse::{IpNumber, NetSlice, SlicedPacket, TcpSlice, UdpSlice, defrag::IpDefragPool};
use mcdata_wire::binary::off_network::Datagram;
use pcap_file::{
    DataLink,
    pcap::PcapReader,
    pcapng::{Block, PcapNgReader},
};

use self::{
    stream::{Found, Stream},
    tunnel::{Inside, number_at},
};
use crate::{
    Carrier, Findings, Packet, Protocol,
    packet::{End, Link, MAX_OCTETS},
};

const PCAPNG: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];
const PCAP: [u32; 2] = [0xA1B2_C3D4, 0xA1B2_3C4D];
const MAX_STREAMS: usize = 50_000;
const MAX_LAYERS: u8 = 32;
const OFF_NETWORK_PORT: u16 = 8809;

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
        sctp: BTreeMap::new(),
        openers: BTreeSet::new(),
        passed: BTreeMap::new(),
        layers: 0,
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
    let unfinished = Cell::new(reading.sctp.len() as u64);
    reading.fragments.retain(|_| {
        unfinished.update(|count| count + 1);
        true
    });
    let Reading { frames, messages, unreadable, encrypted, mut passed, .. } = reading;
    passed.insert("datagrams that lack a fragment", unfinished.get());
    let passed: Vec<_> =
        passed.iter().filter(|it| *it.1 > 0).map(|(what, count)| format!("{what} ({count})")).collect();
    let in_part = "They may have been captured only in part.";
    let tls = "It has TLS, which cannot be read. A trace that the console exports has that in clear.";
    let notes = [
        (!is_whole, format!("The capture is cut off, or damaged, after {frames} packets.")),
        (unreadable > 0, format!("{unreadable} packets cannot be read. {in_part}")),
        (encrypted > 0, tls.to_owned()),
        (!passed.is_empty(), format!("Passed over: {}.", passed.join(", "))),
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
    /// The start of a message whose other chunks are to come.
    sctp: BTreeMap<Ends, Vec<u8>>,
    /// The HTTP and MSRP connections, from the end that opened each.
    openers: BTreeSet<Ends>,
    passed: BTreeMap<&'static str, u64>,
    /// How many the latest frame has been found to have.
    layers: u8,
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
                Block::Packet(_) => self.pass_over("packets in an obsolete form"),
                _ => {}
            }
        }
        Some(())
    }

    fn frame(&mut self, link: DataLink, time: Duration, data: &[u8]) {
        self.frames += 1;
        self.layers = 0;
        self.at = DateTime::from_timestamp(time.as_secs() as i64, time.subsec_nanos()).unwrap_or_default();
        self.unreadable += u64::from(self.unpack(link, data).is_none());
    }

    fn pass_over(&mut self, what: &'static str) {
        *self.passed.entry(what).or_default() += 1;
    }

    /// This and the next three give `None` for a packet that cannot be read.
    fn unpack(&mut self, link: DataLink, data: &[u8]) -> Option<()> {
        self.enter(match link {
            DataLink::WIRESHARK_UPPER_PDU => {
                let (ends, carrier, octets) = upper_pdu::unwrap(data)?;
                self.datagram(ends, carrier, octets, Protocol::of(octets));
                return Some(());
            }
            DataLink::ETHERNET => Inside::Ethernet(data),
            DataLink::LINUX_SLL => Inside::Typed(number_at(data, 14)?, data.get(16..)?),
            DataLink::LINUX_SLL2 => Inside::Typed(number_at(data, 0)?, data.get(20..)?),
            DataLink::NULL | DataLink::LOOP => Inside::Ip(data.get(4..)?),
            DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 => Inside::Ip(data),
            _ => Inside::Other("packets of a kind of link that is not known here"),
        })
    }

    fn enter(&mut self, inside: Inside<'_>) -> Option<()> {
        self.layers = Some(self.layers + 1).filter(|&layers| layers <= MAX_LAYERS)?;
        match inside {
            // A card that cuts segments itself is handed them with no length.
            Inside::Ip([first @ 0x40..0x50, second, 0, 0, rest @ ..]) => {
                let [high, low] = u16::try_from(rest.len() + 4).ok()?.to_be_bytes();
                self.ip(&[&[*first, *second, high, low], rest].concat())?
            }
            Inside::Ip(packet) => self.ip(packet)?,
            Inside::Other(what) => self.pass_over(what),
            wrapped => self.enter(wrapped.unwrap()?)?,
        }
        Some(())
    }

    fn ip(&mut self, packet: &[u8]) -> Option<()> {
        let sliced = SlicedPacket::from_ip(packet).ok()?;
        let hosts: [IpAddr; 2] = match sliced.net.as_ref()? {
            NetSlice::Ipv4(it) => [it.header().source_addr().into(), it.header().destination_addr().into()],
            NetSlice::Ipv6(it) => [it.header().source_addr().into(), it.header().destination_addr().into()],
            NetSlice::Arp(_) => return None,
        };
        match self.fragments.process_sliced_packet(&sliced, (), ()).ok()? {
            Some(whole) => self.transport(hosts, whole.ip_number, &whole.payload),
            None if sliced.is_ip_payload_fragmented() => Some(()),
            None => sliced.ip_payload().and_then(|it| self.transport(hosts, it.ip_number, it.payload)),
        }
    }

    fn transport(&mut self, hosts: [IpAddr; 2], number: IpNumber, payload: &[u8]) -> Option<()> {
        self.layers = Some(self.layers + 1).filter(|&layers| layers <= MAX_LAYERS)?;
        let ports = [number_at(payload, 0), number_at(payload, 2)].map(Option::unwrap_or_default);
        let ends = [SocketAddr::new(hosts[0], ports[0]), SocketAddr::new(hosts[1], ports[1])];
        match number {
            IpNumber::TCP => self.segment(ends, &TcpSlice::from_slice(payload).ok()?),
            IpNumber::UDP => {
                let payload = UdpSlice::from_slice(payload).ok()?.payload();
                // Two octets name an off-network message, and any noise has those now and then.
                let is_sure = |&protocol: &Protocol| {
                    protocol != Protocol::Monp
                        || ports.contains(&OFF_NETWORK_PORT)
                        || Datagram::decode(payload).is_ok_and(|it| !matches!(it, Datagram::Transfer(..)))
                };
                match (Protocol::of(payload).filter(is_sure), tunnel::in_udp(ports[1], payload)) {
                    (None, Some(inside)) => self.enter(inside)?,
                    (None, None) if tunnel::is_esp_in_udp(ports, payload) => {
                        self.transport(hosts, IpNumber::ENCAPSULATING_SECURITY_PAYLOAD, payload)?
                    }
                    (protocol, _) => self.datagram(ends, Carrier::Udp, payload, protocol),
                }
            }
            IpNumber::SCTP => self.chunks(ends, payload),
            IpNumber::IPV4 | IpNumber::IPV6 => self.enter(Inside::Ip(payload))?,
            IpNumber::GRE => self.enter(tunnel::gre(payload)?)?,
            IpNumber::ENCAPSULATING_SECURITY_PAYLOAD => {
                if tunnel::esp(payload)
                    .and_then(|(number, inner)| self.transport(hosts, number, inner))
                    .is_none()
                {
                    self.pass_over("encrypted ESP packets");
                }
            }
            _ => self.pass_over("packets of other IP protocols"),
        }
        Some(())
    }

    fn datagram(&mut self, ends: Ends, carrier: Carrier, octets: &[u8], protocol: Option<Protocol>) {
        match protocol {
            Some(protocol) => {
                self.found(ends, carrier, Found { protocol, octets: octets.to_vec(), remark: None })
            }
            None => self.pass_over("datagrams with other content"),
        }
    }

    fn chunks(&mut self, ends: Ends, packet: &[u8]) {
        for (data, is_last) in tunnel::sctp_data(packet) {
            let mut message = self.sctp.remove(&ends).unwrap_or_default();
            message.extend(data);
            if is_last || message.len() > MAX_OCTETS || self.sctp.len() >= MAX_STREAMS {
                self.datagram(ends, Carrier::Sctp, &message, Protocol::of(&message));
            } else {
                self.sctp.insert(ends, message);
            }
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

    fn end_stream(&mut self, ends: Ends, mut stream: Stream) {
        stream.end().into_iter().for_each(|found| self.found(ends, Carrier::Tcp, found));
        self.encrypted += u64::from(stream.is_tls());
        if stream.has_gap {
            self.pass_over("gaps in TCP streams");
        }
        if stream.has_passed_over() {
            self.pass_over("all or part of TCP streams with other content");
        }
    }

    /// HTTP and MSRP connect from a new port each time, so the end that connects goes by its host.
    fn named(&mut self, protocol: Protocol, ends @ [from, to]: Ends, octets: &[u8]) -> [End; 2] {
        let is_answer = octets.starts_with(b"HTTP/") || self.openers.contains(&[to, from]);
        let opener =
            matches!(protocol, Protocol::Http | Protocol::Msrp).then_some(if is_answer { to } else { from });
        if self.openers.len() >= MAX_STREAMS {
            self.openers.clear();
        }
        self.openers.extend((opener == Some(from)).then_some(ends));
        ends.map(|address| match address.ip() {
            _ if opener != Some(address) => End { name: address.to_string(), address },
            host if host.is_unspecified() => End { name: format!("{protocol} client"), address },
            host => End { name: format!("{protocol} client {host}"), address },
        })
    }

    fn found(&mut self, ends: Ends, carrier: Carrier, Found { protocol, octets, remark }: Found) {
        let [near, far] = self.named(protocol, ends, &octets);
        let mut packet =
            Packet::new(Arc::new(Link { protocol, carrier, near, far }), true, self.at, &[&octets], remark);
        self.messages += 1;
        packet.number = self.messages;
        self.is_wanted = self.is_wanted && (self.each)(packet).is_continue();
    }
}
