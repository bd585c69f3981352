//! What links a message to the others of its story, so that a filter can follow it.

use std::net::SocketAddr;

use mcdata_wire::{GroupId, MessageId};

/// Something that several messages share.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Tie {
    Id(MessageId),
    Alerts(GroupId),
    /// A Call-ID, an MSRP session or transaction, or a file's path.
    Name(String),
    Exchange(SocketAddr),
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Ties {
    pub(crate) part_of: Vec<Tie>,
    /// Whatever is part of these belongs to the same story.
    pub(crate) leads_to: Vec<Tie>,
}

impl Ties {
    pub(crate) fn ids(&self) -> impl Iterator<Item = &MessageId> {
        self.part_of.iter().filter_map(|tie| if let Tie::Id(id) = tie { Some(id) } else { None })
    }

    pub(super) fn share(&mut self, name: &str) {
        self.part_of.push(Tie::Name(name.to_owned()));
        self.leads_to.push(Tie::Name(name.to_owned()));
    }
}
