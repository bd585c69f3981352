//! Writes a trace for someone else to read.

use std::{
    io::{self, Write},
    sync::Arc,
};

use pcap_file::{
    DataLink,
    pcapng::{
        PcapNgWriter,
        blocks::{
            enhanced_packet::{EnhancedPacketBlock, EnhancedPacketOption},
            interface_description::InterfaceDescriptionBlock,
            opt_common::CommonOption,
        },
    },
};

use crate::{Carrier, Packet, capture::upper_pdu};

/// One frame for each message, in the form in which Wireshark itself exports what it has decrypted. So no port has to
/// be named to it, and what went by TLS is in clear. Gives how many were written.
pub fn pcapng(packets: &[Arc<Packet>], out: impl Write) -> io::Result<usize> {
    let mut writer = PcapNgWriter::new(out).map_err(io::Error::other)?;
    let interface = InterfaceDescriptionBlock::new(DataLink::WIRESHARK_UPPER_PDU, 0);
    writer.write_pcapng_block(interface).map_err(io::Error::other)?;
    let messages = packets.iter().filter(|packet| !packet.octets.is_empty());
    for packet in messages.clone() {
        let data = upper_pdu::wrap(packet);
        let tls = (packet.link.carrier == Carrier::Tls).then_some("It went by TLS.");
        let comments =
            tls.into_iter().chain(packet.remark.as_deref()).map(|it| CommonOption::Comment(it.into()));
        let block = EnhancedPacketBlock {
            interface_id: 0,
            timestamp: (packet.at - chrono::DateTime::UNIX_EPOCH).to_std().unwrap_or_default(),
            original_len: data.len() as u32,
            data: data.into(),
            options: comments.map(EnhancedPacketOption::Common).collect(),
        };
        writer.write_pcapng_block(block).map_err(io::Error::other)?;
    }
    writer.get_mut().flush()?;
    Ok(messages.count())
}

/// The ladder, and then each message field by field.
pub fn text(packets: &[Arc<Packet>], mut out: impl Write) -> io::Result<usize> {
    writeln!(
        out,
        "A trace by MCData Console. Tokens and passwords are masked. Clauses are of TS 24.282 unless named."
    )?;
    if let Some(first) = packets.first() {
        writeln!(out, "It starts on {}.\n", first.at.date_naive())?;
    }
    packets.iter().try_for_each(|packet| writeln!(out, "{}", packet.arrow()))?;
    for packet in packets.iter().filter(|packet| !packet.octets.is_empty()) {
        let arrow = packet.arrow();
        writeln!(out, "\n{arrow}\n      {}", packet.heading())?;
        write!(out, "{}", packet.explain())?;
        if let Some(remark) = &arrow.remark {
            writeln!(out, "{remark}")?;
        }
    }
    out.flush().map(|()| packets.len())
}
