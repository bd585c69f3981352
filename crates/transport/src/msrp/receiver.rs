//! Puts chunks together again.

use std::{collections::HashMap, sync::Arc};

use mcdata_wire::{
    msrp::{Assembly, Flag, Head},
    multipart::Part,
};
use tokio::sync::{Semaphore, SemaphorePermit, mpsc};

use super::{
    MAX_MESSAGE,
    link::{Link, Piece, cut},
};
use crate::transfer::TransferError;

/// Messages whose chunks may be interleaved at once.
const MAX_UNFINISHED: usize = 8;
/// The octets of unfinished messages that any session may hold. The longest text fits.
const USUAL_ROOM: usize = 128 << 10;
const LARGE_ROOM: usize = 2 * MAX_MESSAGE as usize;

/// The sessions of this process that may hold more than usual at once.
static LARGE_ROOMS: Semaphore = Semaphore::const_new(8);

pub struct Receiver {
    link: Arc<Link>,
    pieces: mpsc::Receiver<Piece>,
    peeked: Option<Piece>,
    unfinished: HashMap<String, (Assembly, Part)>,
    large_room: Option<SemaphorePermit<'static>>,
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
        Self { link, pieces, peeked: None, unfinished: HashMap::new(), large_room: None }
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
            if self.held() <= USUAL_ROOM {
                self.large_room = None;
            }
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

    fn held(&self) -> usize {
        self.unfinished.values().map(|(_, part)| part.octets.len()).sum()
    }

    fn make_room(&mut self, octets: usize) -> Result<(), NoRoom> {
        if octets > USUAL_ROOM && self.large_room.is_none() {
            self.large_room = Some(LARGE_ROOMS.try_acquire().map_err(|_| NoRoom)?);
        }
        if octets > LARGE_ROOM { Err(NoRoom) } else { Ok(()) }
    }

    /// Gives the size of the piece's message, once that is whole.
    fn add(&mut self, piece: &Piece) -> Result<Option<u64>, NoRoom> {
        let id = piece.head.message_id();
        let is_one_too_many = self.unfinished.len() == MAX_UNFINISHED && !self.unfinished.contains_key(id);
        if piece.reach() > MAX_MESSAGE || is_one_too_many {
            return Err(NoRoom);
        }
        let had = self.unfinished.get(id).map_or(0, |(_, part)| part.octets.len());
        self.make_room(self.held() + (piece.end() as usize).saturating_sub(had))?;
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

#[cfg(test)]
mod tests {
    use mcdata_trace::Trace;
    use mcdata_wire::msrp::Uri;
    use tokio::{
        io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
        net::{TcpListener, TcpStream},
    };

    use super::*;
    use crate::{msrp::link::Wire, net::Stream};

    /// Starts messages with one octet each, at these places. Gives their statuses, and the session's socket.
    async fn start_messages(places: &[u64]) -> (Vec<String>, BufReader<TcpStream>) {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        let wire = Wire::new(Stream::connect("127.0.0.1", address.port(), None).await.unwrap());
        let uri = Uri::random(address, false);
        let (link, pieces) = Link::start(wire, None, uri.clone(), u64::MAX, &Trace::default());
        tokio::spawn(async { Receiver::new(link, pieces).message().await.is_ok() });
        let mut peer = BufReader::new(listener.accept().await.unwrap().0);
        let mut statuses = Vec::new();
        for (number, place) in places.iter().enumerate() {
            let chunk = format!(
                "MSRP t00{number} SEND\r\nTo-Path: {uri}\r\nFrom-Path: {uri}\r\nMessage-ID: m00{number}\r\n\
                 Byte-Range: {place}-{place}/*\r\nContent-Type: text/plain\r\n\r\nx\r\n-------t00{number}+\r\n"
            );
            peer.write_all(chunk.as_bytes()).await.unwrap();
            let mut answer = String::new();
            while !answer.ends_with("$\r\n") {
                assert_ne!(peer.read_line(&mut answer).await.unwrap(), 0);
            }
            statuses.push(answer.split_whitespace().nth(2).unwrap().to_owned());
        }
        (statuses, peer)
    }

    #[tokio::test]
    async fn large_unfinished_messages_are_bounded_and_leave_room_for_a_text() {
        let mut sessions = Vec::new();
        for _ in 0..8 {
            let (statuses, socket) = start_messages(&[MAX_MESSAGE; 3]).await;
            assert_eq!(statuses, ["200", "200", "413"]);
            sessions.push(socket);
        }

        assert_eq!(start_messages(&[MAX_MESSAGE, 70_000]).await.0, ["413", "200"]);
    }
}
