//! The layer between a client and its server, which is all of the gate that a server has (TS 33.180 9.3).

use std::io;

use bytes::Bytes;
use futures_util::{Stream, StreamExt};
use mcdata_wire::{
    Body, DecodeError, media_type,
    multipart::{self, Part},
};

use crate::SealedStream;

/// A body that may leave. The default is one with no parts.
#[derive(Debug, Clone, Default)]
pub struct Sealed(Vec<Part>);

impl Sealed {
    /// A session description is the transport's own, and no content.
    pub fn with_sdp(mut self, sdp: Vec<u8>) -> Self {
        self.0.insert(0, Part::new(media_type::SDP, sdp));
        self
    }

    pub fn into_part(self) -> Part {
        multipart::join(self.0)
    }
}

/// A body, in the very octets in which it came.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub content_type: &'a str,
    pub octets: &'a [u8],
}

impl<'a> From<&'a Part> for Raw<'a> {
    fn from(part: &'a Part) -> Self {
        Self { content_type: &part.content_type, octets: &part.octets }
    }
}

pub fn seal(body: Body) -> Sealed {
    Sealed(body.into_parts())
}

pub fn seal_stream(
    size: u64,
    content: impl Stream<Item = io::Result<Bytes>> + Send + 'static,
) -> SealedStream {
    SealedStream { size, chunks: content.boxed() }
}

pub fn open(raw: Raw<'_>) -> Result<Body, DecodeError> {
    Body::decode(raw.content_type, raw.octets)
}
