//! The media plane on a bearer (TS 23.282 5.13): each RTP packet wraps one whole MSRP chunk.

use crate::{
    binary::Reader,
    media_type,
    msrp::{ByteRange, Decoder, Flag, Head, Kind, Step},
};

/// With its MSRP and RTP headers, a chunk then fits an Ethernet frame.
pub const CHUNK_SIZE: usize = 1152;
pub(super) const PAYLOAD_TYPE: u8 = 96;
const VERSION: u8 = 0x80;
/// The chunk is for many sessions at once, so its paths name none.
const PATH: &str = "msrp://mbms.invalid:9/all;tcp";

/// Some of the file that travels under one SSRC.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Chunk<'a> {
    pub ssrc: u32,
    pub offset: u64,
    pub total: u64,
    pub octets: &'a [u8],
}

impl<'a> Chunk<'a> {
    pub fn wrap(&self) -> Vec<u8> {
        let Self { ssrc, offset, total, octets } = *self;
        let (number, length) = (offset / CHUNK_SIZE as u64, octets.len() as u64);
        let message = format!("{ssrc:08x}");
        let range = ByteRange { offset, length: Some(length), total: Some(total) }.to_string();
        let fields = [
            ("To-Path", PATH),
            ("From-Path", PATH),
            ("Message-ID", &message),
            ("Byte-Range", &range),
            ("Failure-Report", "no"),
        ];
        let transaction = format!("{number:06x}");
        let mut head = Head { transaction, kind: Kind::Send, fields: fields.into_iter().collect() };
        let flag = if offset + length < total { Flag::More } else { Flag::Last };
        let [before, after] = head.around(Some((media_type::FILE, octets)), flag);
        let rtp =
            [&[VERSION, PAYLOAD_TYPE][..], &(number as u16).to_be_bytes(), &[0; 4], &ssrc.to_be_bytes()]
                .concat();
        [&rtp, before.as_bytes(), octets, after.as_bytes()].concat()
    }

    /// Gives `None` for a packet that is cut off, or is something else.
    pub fn unwrap(packet: &'a [u8]) -> Option<Self> {
        let reader = &mut Reader::new(packet);
        let [VERSION, PAYLOAD_TYPE, _, _, _, _, _, _, a, b, c, d] = reader.array("RTP header").ok()? else {
            return None;
        };
        let mut decoder = Decoder::default();
        let mut next = || {
            let (step, length) = decoder.decode(reader.rest()).ok()??;
            Some((step, reader.take(length, "chunk").ok()?))
        };
        let ((Step::Head(head), _), (Step::Content, octets), (Step::End(Flag::More | Flag::Last), _)) =
            (next()?, next()?, next()?)
        else {
            return None;
        };
        let ssrc = u32::from_be_bytes([a, b, c, d]);
        let range = head.byte_range().filter(|it| it.length == Some(octets.len() as u64))?;
        (head.kind == Kind::Send).then_some(Self { ssrc, offset: range.offset, total: range.total?, octets })
    }
}
