//! The one place where content is sealed to be sent, and opened when it has arrived. No socket, clock or runtime.
//!
//! A client's [`Gate`] turns an [`Outgoing`] into a [`Sealed`], and a [`Raw`] into an [`Opened`]. The transport takes
//! nothing but what is sealed, and only this crate can make that. A server, which passes content on as it is, uses [`hop`].
//!
//! There are no keys. So content for a group that demands protection is refused, and what comes protected is marked.
#![allow(clippy::disallowed_methods, reason = "it is the one caller of the codecs")]

mod file;
pub mod hop;
mod opened;
mod outgoing;

use std::{
    io::{self, Read, Seek},
    path::PathBuf,
    sync::Arc,
};

use bytes::Bytes;
use futures_util::Stream;
use mcdata_problem::Code;
use mcdata_wire::{
    DecodeError, GroupId,
    binary::{Message, TooLong, off_network::Datagram},
};

pub use self::{
    file::{OpenedFile, SealedFile, SealedStream},
    hop::{Raw, Sealed},
    opened::{Data, Opened},
    outgoing::{Outgoing, SealedDatagram},
};

/// What the network demands of content.
pub trait Policy: Send + Sync {
    /// Why none may go to a group in clear.
    fn protection_of(&self, group: &GroupId) -> Option<(Code, &'static str)>;
}

/// Why something may not leave.
#[derive(Debug, thiserror::Error)]
pub enum SealError {
    #[error("{1}")]
    Denied(Code, &'static str),
    #[error(transparent)]
    TooLong(#[from] TooLong),
}

pub struct Gate(Arc<dyn Policy>);

impl Gate {
    pub fn new(policy: Arc<dyn Policy>) -> Self {
        Self(policy)
    }

    pub fn seal(&self, outgoing: Outgoing) -> Result<Sealed, SealError> {
        self.check(outgoing.group.as_ref())?;
        Ok(hop::seal(outgoing.encode()?))
    }

    /// `group` is whom a text or an offer is for.
    pub fn seal_datagram(
        &self,
        group: Option<&GroupId>,
        datagram: &Datagram,
    ) -> Result<SealedDatagram, SealError> {
        self.check(group)?;
        Ok(SealedDatagram(datagram.encode()?))
    }

    /// For a file of `size` octets that goes from its start to its end.
    pub fn seal_stream(
        &self,
        group: Option<&GroupId>,
        size: u64,
        content: impl Stream<Item = io::Result<Bytes>> + Send + 'static,
    ) -> Result<SealedStream, SealError> {
        self.check(group).map(|()| hop::seal_stream(size, content))
    }

    /// For a file of which a recipient asks for ranges.
    pub fn seal_file(&self, group: Option<&GroupId>, path: PathBuf) -> Result<SealedFile, SealError> {
        self.check(group).map(|()| SealedFile(path))
    }

    pub fn open(&self, raw: Raw<'_>) -> Result<Opened, DecodeError> {
        hop::open(raw).map(Opened::of)
    }

    /// For a message inside another, as in a deferred list.
    pub fn open_nested(&self, octets: &[u8]) -> Result<Message, DecodeError> {
        Message::decode(octets)
    }

    /// Gives a text's data too.
    pub fn open_datagram(&self, octets: &[u8]) -> Result<(Datagram, Option<Data>), DecodeError> {
        let datagram = Datagram::decode(octets)?;
        let data = if let Datagram::Text(it) = &datagram { Data::inside(&it.elements) } else { None };
        Ok((datagram, data))
    }

    /// For a file whose pieces are all there. Gives `None` if it is encrypted.
    pub fn open_file(&self, file: impl Read + Seek) -> io::Result<Option<OpenedFile>> {
        OpenedFile::of(file)
    }

    fn check(&self, group: Option<&GroupId>) -> Result<(), SealError> {
        let denial = group.and_then(|group| self.0.protection_of(group));
        denial.map_or(Ok(()), |(code, sentence)| Err(SealError::Denied(code, sentence)))
    }
}
