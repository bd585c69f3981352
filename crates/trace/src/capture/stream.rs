//! Puts one direction of a TCP connection back in order, and cuts it into messages.

use std::collections::BTreeMap;

use mcdata_wire::header::Fields;
use memchr::{memchr, memmem};

use crate::{Protocol, packet::MAX_OCTETS};

/// With more waiting for a segment, the capture is taken to lack it.
const MAX_EARLY: usize = 256;

pub(super) struct Found {
    pub(super) protocol: Protocol,
    pub(super) octets: Vec<u8>,
    pub(super) remark: Option<String>,
}

#[derive(Default)]
pub(super) struct Stream {
    first_sequence: u32,
    /// How many octets have been put in order.
    position: u64,
    early: BTreeMap<u64, Vec<u8>>,
    buffer: Vec<u8>,
    /// The rest of a message that is too long to keep.
    skipping: usize,
    is_tls: bool,
    has_passed_over: bool,
    /// The capture lacks some of it, or has that too late.
    pub(super) has_gap: bool,
}

impl Stream {
    pub(super) fn starting_at(first_sequence: u32) -> Self {
        Self { first_sequence, ..Self::default() }
    }

    pub(super) fn is_tls(&self) -> bool {
        self.is_tls
    }

    /// Whether it held anything but messages and keep-alives.
    pub(super) fn has_passed_over(&self) -> bool {
        self.has_passed_over
    }

    pub(super) fn add(&mut self, sequence: u32, payload: &[u8]) -> Vec<Found> {
        let ahead = sequence.wrapping_sub(self.first_sequence.wrapping_add(self.position as u32)) as i32;
        self.is_tls |= self.position == 0 && matches!(payload, [0x16 | 0x17, 0x03, ..]);
        self.has_gap |=
            !payload.is_empty() && self.position.checked_add_signed(ahead.into()).is_none() && !self.is_tls;
        let mut found = Vec::new();
        if let Some(start) =
            self.position.checked_add_signed(ahead.into()).filter(|_| !self.is_tls && !payload.is_empty())
        {
            let held = self.early.entry(start).or_default();
            if held.len() < payload.len() {
                *held = payload.to_vec();
            }
            self.put_in_order(MAX_EARLY, &mut found);
        }
        found
    }

    /// What is unfinished is given as far as it goes.
    pub(super) fn end(&mut self) -> Vec<Found> {
        let mut found = Vec::new();
        self.put_in_order(0, &mut found);
        found.extend(self.unfinished());
        found
    }

    fn put_in_order(&mut self, patience: usize, found: &mut Vec<Found>) {
        while let Some(&start) =
            self.early.keys().next().filter(|&&it| it <= self.position || self.early.len() > patience)
        {
            if start > self.position {
                self.has_gap = true;
                found.extend(self.unfinished());
                self.skipping = self.skipping.saturating_sub((start - self.position) as usize);
                self.position = start;
            }
            let segment = self.early.remove(&start).unwrap_or_default();
            let new = segment.get((self.position - start) as usize..).unwrap_or_default();
            self.position += new.len() as u64;
            self.buffer.extend(new.get(self.skipping..).unwrap_or_default());
            self.skipping = self.skipping.saturating_sub(new.len());
            found.extend(std::iter::from_fn(|| self.next_message()));
        }
    }

    fn unfinished(&mut self) -> Option<Found> {
        let octets = std::mem::take(&mut self.buffer);
        let protocol = Protocol::of(&octets).filter(|&it| it != Protocol::Monp);
        self.has_passed_over |= protocol.is_none() && !octets.trim_ascii().is_empty();
        Some(Found { protocol: protocol?, octets, remark: None })
    }

    fn next_message(&mut self) -> Option<Found> {
        // Keep-alives, other protocols and the remains of a message are passed over line by line.
        let mut passed = 0;
        for line in self.buffer.split_inclusive(|&octet| octet == b'\n').take_while(|it| it.ends_with(b"\n"))
        {
            let start = start_in(line);
            passed += start.unwrap_or(line.len());
            if start.is_some() {
                break;
            }
        }
        self.has_passed_over |= self.buffer.drain(..passed).any(|octet| !octet.is_ascii_whitespace());
        let Some(line_end) = memchr(b'\n', &self.buffer) else {
            self.buffer.drain(..self.buffer.len().saturating_sub(MAX_OCTETS));
            return None;
        };
        let protocol = Protocol::of(&self.buffer)?;
        let length = length_of(protocol, &self.buffer, line_end + 1);
        if let Some(length) = length.filter(|&it| it <= self.buffer.len()) {
            return Some(Found { protocol, octets: self.buffer.drain(..length).collect(), remark: None });
        }
        (self.buffer.len() >= MAX_OCTETS).then(|| {
            self.skipping = length.map_or(0, |length| length - self.buffer.len());
            let octets = self.buffer.drain(..).take(MAX_OCTETS).collect();
            Found { protocol, octets, remark: Some("Only its start is shown.".to_owned()) }
        })
    }
}

/// A body need not end its line, so after one that the capture has in part, a message starts in mid-line.
fn start_in(line: &[u8]) -> Option<usize> {
    const USUAL: &str = "SIP/2.0 ,HTTP/1.,MSRP ,MESSAGE ,INVITE ,ACK ,BYE ,CANCEL ,INFO ,NOTIFY ,OPTIONS ,PUBLISH ,REGISTER ,SUBSCRIBE ,GET ,POST ";
    let starts = |at: &usize| line.get(*at..).and_then(Protocol::of).is_some_and(|it| it != Protocol::Monp);
    if starts(&0) && line.iter().take_while(|&&it| it != b' ').all(|it| !it.is_ascii_lowercase()) {
        return Some(0);
    }
    USUAL
        .split(',')
        .filter_map(|it| memmem::find(line, it.as_bytes()))
        .filter(starts)
        .min()
        .or(Some(0).filter(starts))
}

/// Gives `None` until enough has come to tell.
fn length_of(protocol: Protocol, octets: &[u8], first_line: usize) -> Option<usize> {
    let through = |marker: &[u8]| memmem::find(octets, marker).map(|at| at + marker.len());
    if protocol == Protocol::Msrp {
        let transaction = octets.split(|&octet| octet == b' ').nth(1)?;
        return through(&[b"\n-------", transaction].concat()).map(|end| end + "$\r\n".len());
    }
    let (headers, length) = Fields::read(octets.get(first_line..)?)?;
    let head = first_line + length;
    if headers.get("Transfer-Encoding").is_some() {
        return through(b"\r\n0\r\n\r\n");
    }
    let stated = headers.get("Content-Length").or(headers.get("l")).and_then(|it| it.parse::<usize>().ok());
    // The answer to HEAD states a length, and has no body.
    let is_followed = protocol == Protocol::Http && octets.get(head..)?.starts_with(b"HTTP/1.");
    Some(head.saturating_add(stated.filter(|_| !is_followed).unwrap_or_default()))
}
