//! Works out what a tester has handed over, and explains each message in it.

use std::{
    io::{self, BufRead, BufReader, Read},
    ops::ControlFlow,
};

use flate2::bufread::MultiGzDecoder;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{Arrow, Explanation, Protocol, capture, explain::is_message_type, mask::mask, paste};

/// The largest SIP message fits, as a dump.
const MAX_INPUT: u64 = 8 << 20;
/// Ethernet, IPv6 and TCP with options fit.
const MAX_FRAME_HEADERS: usize = 120;
const GZIP: &[u8] = b"\x1F\x8B";
/// How gzip, Zstandard, LZ4, xz, ZIP, 7z and bzip2 start.
const PACKED: [&[u8]; 7] =
    [GZIP, b"\x28\xB5\x2F\xFD", b"\x04\x22\x4D\x18", b"\xFD7zXZ", b"PK\x03\x04", b"7z\xBC\xAF", b"BZh9"];

#[derive(Debug, thiserror::Error)]
pub enum Undecodable {
    #[error("it cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("it is compressed, and not by gzip alone; unpack it first")]
    Packed,
    #[error("it is empty")]
    Empty,
    #[error("it is over 8 MiB, and is no pcap or pcapng file")]
    TooLarge,
    #[error("it is no SIP message, no capture and no message in base64, and as hex {0}")]
    Text(String),
}

#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Decoded {
    #[serde(flatten)]
    pub explanation: Explanation,
    /// Where and when it travelled, if that is known.
    pub arrow: Option<Arrow>,
}

/// What there is to say of the input as a whole.
#[derive(Debug, Clone, Default, Serialize, TS, JsonSchema)]
pub struct Findings {
    pub capture: bool,
    /// The capture ends in the middle of a packet, or is damaged from there on.
    pub cut_off: bool,
    pub notes: Vec<String>,
}

/// A capture is read as it goes, so it may be of any size.
pub fn decode(
    input: impl Read,
    each: impl FnMut(Decoded) -> ControlFlow<()>,
) -> Result<Findings, Undecodable> {
    let mut input = BufReader::new(input);
    if input.fill_buf()?.starts_with(GZIP) {
        decode_plain(&mut MultiGzDecoder::new(input), each)
    } else {
        decode_plain(&mut input, each)
    }
}

fn decode_plain(
    input: &mut dyn Read,
    mut each: impl FnMut(Decoded) -> ControlFlow<()>,
) -> Result<Findings, Undecodable> {
    let mut octets = Vec::new();
    let broken = input.take(MAX_INPUT + 1).read_to_end(&mut octets).err();
    let is_broken = broken.is_some();
    broken.filter(|_| !capture::is_capture(&octets)).map_or(Ok(()), Err)?;
    if PACKED.iter().any(|start| octets.starts_with(start)) {
        return Err(Undecodable::Packed);
    }
    if !capture::is_capture(&octets) {
        if octets.len() as u64 > MAX_INPUT {
            return Err(Undecodable::TooLarge);
        }
        octets = unwrapped(octets)?;
    }
    if capture::is_capture(&octets) {
        // So that what a broken gzip held is given as a capture that is cut off.
        let mut stump: &[u8] = &[0];
        let rest: &mut dyn Read = if is_broken { &mut stump } else { input };
        return Ok(capture::read(&octets, rest, |packet| {
            each(Decoded { explanation: packet.explain().with_second_opinion(), arrow: Some(packet.arrow()) })
        }));
    }
    let mut findings = Findings::default();
    if let Some(start) = start_in_frame(&octets) {
        findings.notes.push(format!("The first {start} octets are passed over, as the headers of a packet."));
        octets.drain(..start);
    }
    let protocol = Protocol::of(&octets);
    if let Some(protocol) = protocol {
        mask(protocol, &mut octets);
    }
    _ = each(Decoded { explanation: Explanation::of(protocol, &octets).with_second_opinion(), arrow: None });
    Ok(findings)
}

/// The octets that a text stands for.
fn unwrapped(octets: Vec<u8>) -> Result<Vec<u8>, Undecodable> {
    let Some(text) = paste::as_text(&octets) else { return Ok(octets) };
    let message = text.trim_start();
    if Protocol::of(message.as_bytes()).is_some() {
        // An editor or a paste box drops the CRs, which Content-Length counts.
        let whole = if message.contains('\r') { message.to_owned() } else { message.replace('\n', "\r\n") };
        return Ok(whole.into());
    }
    let is_plausible = |it: &Vec<u8>| {
        it.first().copied().is_some_and(is_message_type)
            || Protocol::of(it).is_some()
            || capture::is_capture(it)
    };
    let is_hex = text.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace());
    match paste::from_hex(&text) {
        Ok(octets) if octets.is_empty() => Err(Undecodable::Empty),
        Ok(octets) => Ok(octets),
        Err(why) => {
            paste::from_base64(&text).filter(|it| !is_hex && is_plausible(it)).ok_or(Undecodable::Text(why))
        }
    }
}

/// Wireshark's dump of a packet has its headers too.
fn start_in_frame(octets: &[u8]) -> Option<usize> {
    let starts = |at: &usize| {
        let rest = octets.get(*at..).unwrap_or_default();
        Protocol::of(rest).is_some() && (*at == 0 || rest.iter().take(3).all(u8::is_ascii_uppercase))
    };
    let is_whole = starts(&0) || octets.first().is_some_and(|&kind| kind < 0x10 && is_message_type(kind));
    (1..MAX_FRAME_HEADERS).find(starts).filter(|_| !is_whole)
}
