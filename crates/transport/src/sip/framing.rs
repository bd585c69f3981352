//! Cuts a TCP stream into SIP messages and keep-alives (RFC 3261 18.3, RFC 5626 3.5.1).

use std::io;

use bytes::{Buf, BytesMut};
use mcdata_trace::Tap;
use mcdata_wire::header::Fields;
use memchr::memmem;
use tokio_util::codec::Decoder;

pub(super) const MAX_MESSAGE: usize = 1 << 20;
const MAX_HEAD: usize = 64 << 10;
/// A body up to this size is read and dropped, which saves the connection. A larger claim ends it.
const MAX_SKIPPED: usize = 16 << 20;

pub(super) const PING: &[u8] = b"\r\n\r\n";
pub(super) const PONG: &[u8] = b"\r\n";

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Frame {
    Ping,
    Pong,
    Message(Head, Vec<u8>),
    TooLarge(Head),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Head {
    pub(super) start_line: String,
    pub(super) fields: Fields,
    /// As it came, for the trace.
    pub(super) octets: Vec<u8>,
}

#[derive(Debug, Default)]
pub(super) enum Framer {
    #[default]
    Between,
    Body(Head, usize),
    Skipping(usize),
}

fn broken(reason: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, reason)
}

/// The version may be in any letter case (RFC 3261 7.1).
fn with_plain_version(line: &str) -> String {
    const VERSION: &str = "SIP/2.0";
    let words = line.split(' ').map(|word| if word.eq_ignore_ascii_case(VERSION) { VERSION } else { word });
    words.collect::<Vec<_>>().join(" ")
}

impl Head {
    fn read(octets: &[u8]) -> Option<(Self, usize)> {
        // A head that comes an octet at a time must not be parsed once for each.
        [&b"\n\r\n"[..], b"\n\n"].iter().find_map(|end| memmem::find(octets, end))?;
        let (start_line, rest) = octets.split_at(octets.iter().position(|&octet| octet == b'\n')? + 1);
        let (fields, length) = Fields::read(rest)?;
        let head = Self {
            start_line: with_plain_version(String::from_utf8_lossy(start_line).trim()),
            fields: fields.with_full_names(),
            octets: octets.get(..start_line.len() + length)?.to_vec(),
        };
        Some((head, start_line.len() + length))
    }

    /// A message that has a datagram to itself. It has no body if it is shorter than it says (RFC 3261 18.3).
    pub(super) fn of_datagram(octets: &[u8]) -> Option<(Self, Option<Vec<u8>>)> {
        let (head, length) = Self::read(octets.trim_ascii_start())?;
        let rest = octets.trim_ascii_start().get(length..)?;
        let body = match head.fields.get("Content-Length") {
            Some(_) => head.content_length().ok().and_then(|length| rest.get(..length)),
            None => Some(rest),
        };
        Some((head, body.map(<[u8]>::to_vec)))
    }

    /// With a length that cannot be trusted, there is no telling where the next message starts.
    fn content_length(&self) -> io::Result<usize> {
        let mut lengths = self.fields.values("Content-Length").map(str::parse::<usize>);
        match lengths.next().unwrap_or(Ok(0)) {
            Ok(length) if length <= MAX_SKIPPED && lengths.all(|other| other == Ok(length)) => Ok(length),
            _ => Err(broken("a message has an impossible Content-Length")),
        }
    }
}

impl Decoder for Framer {
    type Item = Frame;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Frame>> {
        loop {
            match std::mem::take(self) {
                Self::Body(head, length) if buffer.len() >= length => {
                    return Ok(Some(Frame::Message(head, buffer.split_to(length).to_vec())));
                }
                unfinished @ Self::Body(..) => {
                    *self = unfinished;
                    return Ok(None);
                }
                Self::Skipping(left) if buffer.len() >= left => buffer.advance(left),
                Self::Skipping(left) => {
                    *self = Self::Skipping(left - buffer.len());
                    buffer.clear();
                    return Ok(None);
                }
                Self::Between => {
                    let keep_alives = [(PING, Frame::Ping), (PONG, Frame::Pong), (b"\n", Frame::Pong)];
                    if let Some((octets, frame)) = keep_alives.into_iter().find(|it| buffer.starts_with(it.0))
                    {
                        buffer.advance(octets.len());
                        return Ok(Some(frame));
                    }
                    let Some((head, head_length)) = Head::read(buffer.get(..MAX_HEAD).unwrap_or(buffer))
                    else {
                        if buffer.len() >= MAX_HEAD {
                            return Err(broken("a message's headers exceed 64 KiB"));
                        }
                        return Ok(None);
                    };
                    let length = head.content_length()?;
                    buffer.advance(head_length);
                    if head_length + length > MAX_MESSAGE {
                        *self = Self::Skipping(length);
                        return Ok(Some(Frame::TooLarge(head)));
                    }
                    *self = Self::Body(head, length);
                }
            }
        }
    }
}

/// The headers and body of each message in a stream that arrives so many octets at a time, for the fuzzer.
#[doc(hidden)]
pub fn split_stream(stream: &[u8], segment: usize) -> Vec<(Fields, Vec<u8>)> {
    let (mut framer, mut buffer, mut messages) = (Framer::default(), BytesMut::new(), Vec::new());
    for segment in stream.chunks(segment.max(1)) {
        buffer.extend_from_slice(segment);
        while let Some(frame) = framer.decode(&mut buffer).transpose() {
            match frame {
                Ok(Frame::Message(mut head, body)) => {
                    super::via::note_source(&mut head.fields, ([127, 0, 0, 1], 5060).into());
                    messages
                        .extend(super::coding::decode(&head.fields, body).map(|body| (head.fields, body)));
                }
                Ok(_) => {}
                Err(_) => return messages,
            }
        }
    }
    messages
}

/// A framer that records what it reads. What breaks the stream is the very thing that a tester wants to see.
pub(super) struct Tapped(pub(super) Framer, pub(super) Tap);

impl Decoder for Tapped {
    type Item = Frame;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<Frame>> {
        let frame = self.0.decode(buffer);
        match &frame {
            Ok(Some(Frame::Message(head, body))) => self.1.received(&[&head.octets, body]),
            Ok(Some(Frame::TooLarge(head))) => {
                let remark = "Its body is over the limit, and was not read.".to_owned();
                self.1.record(false, &[&head.octets], Some(remark));
            }
            Err(_) => self.1.received(&[buffer]),
            _ => {}
        }
        frame
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MESSAGE: &[u8] =
        b"MESSAGE sip:a@x.org SIP/2.0\r\nl : 6\r\nSubject: one\r\n two \xff\r\n\r\n\r\n\r\n\0\xfe";

    fn frames(segments: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<Vec<Frame>> {
        let (mut framer, mut buffer, mut frames) = (Framer::default(), BytesMut::new(), Vec::new());
        for segment in segments {
            buffer.extend_from_slice(segment.as_ref());
            while let Some(frame) = framer.decode(&mut buffer)? {
                frames.push(frame);
            }
        }
        Ok(frames)
    }

    #[test]
    fn messages_are_whole_however_the_stream_is_cut() {
        let stream = [MESSAGE, PING, MESSAGE, PONG, MESSAGE].concat();
        for size in 1..=stream.len() {
            let mut messages = frames(stream.chunks(size)).unwrap();
            messages.retain(|frame| !matches!(frame, Frame::Ping | Frame::Pong));
            assert_eq!(messages.len(), 3, "segments of {size}");
            for message in messages {
                let Frame::Message(head, body) = message else { panic!("{message:?}") };
                assert_eq!(head.fields.get("subject"), Some("one two \u{fffd}"));
                assert_eq!(body, b"\r\n\r\n\0\xfe");
            }
        }
    }

    #[test]
    fn an_oversized_message_is_skipped_and_the_next_is_read() {
        let head = format!("MESSAGE sip:a@x.org SIP/2.0\r\nContent-Length: {MAX_MESSAGE}\r\n\r\n");
        let stream = [head.as_bytes(), &vec![b'x'; MAX_MESSAGE], MESSAGE].concat();
        assert!(matches!(frames(stream.chunks(5000)).unwrap()[..], [Frame::TooLarge(_), Frame::Message(..)]));
    }

    #[test]
    fn a_length_that_cannot_be_trusted_ends_the_stream() {
        for length in ["-1", "five", "18446744073709551615", "99999999999999999999999", "1\r\nl: 2"] {
            let head = format!("MESSAGE sip:a@x.org SIP/2.0\r\nContent-Length: {length}\r\n\r\n");
            assert!(frames([head]).is_err(), "{length}");
        }
        assert!(frames([vec![b'x'; MAX_HEAD]]).is_err());
    }
}
