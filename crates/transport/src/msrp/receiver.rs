//! Puts chunks together again.

use std::{collections::HashMap, sync::Arc};

use mcdata_wire::{
    msrp::{Assembly, Flag, Head},
    multipart::Part,
};
use tokio::sync::mpsc;

use super::{
    MAX_MESSAGE,
    link::{Link, Piece, cut},
};
use crate::transfer::TransferError;

/// Messages whose chunks may be interleaved at once.
const MAX_UNFINISHED: usize = 8;

pub struct Receiver {
    link: Arc<Link>,
    pieces: mpsc::Receiver<Piece>,
    peeked: Option<Piece>,
    unfinished: HashMap<String, (Assembly, Part)>,
}

/// The response that is owed to a message's last chunk.
pub struct Reply {
    link: Arc<Link>,
    head: Arc<Head>,
    size: u64,
}

/// A message is too large or too broken up, or there are too many at once.
struct NoRoom;

impl Reply {
    pub async fn send(self, status: u16) {
        let state = &self.link.state;
        state.answer(self.head.response(status)).await;
        state.answer(self.head.success_report(&self.link.own, self.size).filter(|_| status == 200)).await;
    }
}

impl Piece {
    pub(super) fn end(&self) -> u64 {
        self.offset.saturating_add(self.octets.len() as u64)
    }

    /// The length that its message is known to reach.
    pub(super) fn reach(&self) -> u64 {
        self.head.byte_range().and_then(|range| range.total).unwrap_or_default().max(self.end())
    }
}

impl Receiver {
    pub(super) fn new(link: Arc<Link>, pieces: mpsc::Receiver<Piece>) -> Self {
        Self { link, pieces, peeked: None, unfinished: HashMap::new() }
    }

    pub(super) async fn piece(&mut self) -> Result<Piece, TransferError> {
        self.until_stirred().await;
        self.peeked.take().ok_or_else(cut)
    }

    /// Resolves once something has come or the connection has ended, and takes nothing.
    pub async fn until_stirred(&mut self) {
        if self.peeked.is_none() {
            self.peeked = self.pieces.recv().await;
        }
    }

    /// Answers a piece's chunk.
    pub(super) async fn respond(&self, piece: &Piece, status: u16) {
        self.link.state.answer(piece.head.response(status)).await;
    }

    pub(super) fn reply_to(&self, piece: Piece, size: u64) -> Reply {
        Reply { link: self.link.clone(), head: piece.head, size }
    }

    /// The next whole message. One that is aborted or too large is passed over.
    pub async fn message(&mut self) -> Result<(Part, Reply), TransferError> {
        loop {
            let piece = self.piece().await?;
            let id = piece.head.message_id();
            let status = match (self.add(&piece), piece.flag) {
                (Err(NoRoom), _) => 413,
                (Ok(Some(size)), Some(Flag::More | Flag::Last)) => {
                    let Some((_, mut part)) = self.unfinished.remove(id) else { continue };
                    part.octets.truncate(size as usize);
                    return Ok((part, self.reply_to(piece, size)));
                }
                _ => 200,
            };
            if status != 200 || piece.flag == Some(Flag::Aborted) {
                self.unfinished.remove(id);
            }
            if piece.flag.is_some() {
                self.respond(&piece, status).await;
            }
        }
    }

    /// Gives the size of the piece's message, once that is whole.
    fn add(&mut self, piece: &Piece) -> Result<Option<u64>, NoRoom> {
        let id = piece.head.message_id();
        if piece.reach() > MAX_MESSAGE
            || (self.unfinished.len() == MAX_UNFINISHED && !self.unfinished.contains_key(id))
        {
            return Err(NoRoom);
        }
        let (assembly, part) =
            self.unfinished.entry(id.to_owned()).or_insert_with(|| (Assembly::default(), Part::new("", [])));
        if let Some(content_type) = piece.head.fields.get("Content-Type") {
            content_type.clone_into(&mut part.content_type);
        }
        let (start, end) = (piece.offset as usize, piece.end() as usize);
        part.octets.resize(part.octets.len().max(end), 0);
        part.octets.get_mut(start..end).ok_or(NoRoom)?.copy_from_slice(&piece.octets);
        assembly.add(piece.offset, piece.end(), piece.flag == Some(Flag::Last)).map_err(|_| NoRoom)?;
        Ok(assembly.whole())
    }
}
