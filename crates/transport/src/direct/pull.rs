//! A file, pulled from its sender a window at a time. Only the recipient keeps state, and asks again for what is lost.

use std::{
    io::{self, Read, Seek, SeekFrom},
    net::{IpAddr, SocketAddr},
    ops::Range,
    time::Duration,
};

use mcdata_gate::SealedFile;
use mcdata_wire::{
    MessageId,
    binary::off_network::{Datagram, Transfer},
};
use tokio::{
    task::spawn_blocking,
    time::{Instant, timeout_at},
};

use super::{Dscp, Socket};
use crate::{
    net::udp::Loss,
    transfer::{STALL_TIMEOUT, SparseFile, TransferError},
};

const PIECE_SIZE: u64 = 1200;
/// In pieces. The largest fits the smallest usual buffer of a socket.
const WINDOWS: Range<u64> = 4..64;
/// How long to wait for the next piece: a few round trips, within these bounds.
const PATIENCE: Range<Duration> = Duration::from_millis(15)..Duration::from_secs(1);
const ROUND_TRIPS: u32 = 4;
/// What a content server says of a file that it no longer has.
const GONE: u16 = 410;

async fn say(socket: &Socket, id: MessageId, step: Transfer, to: SocketAddr, dscp: Dscp) -> io::Result<()> {
    socket.send_octets(&Datagram::Transfer(id, step).encode().map_err(io::Error::other)?, to, dscp).await
}

/// Answers one request for ranges of a file, with no more than a window.
pub async fn serve(
    socket: &Socket,
    dscp: Dscp,
    (id, file): (MessageId, SealedFile),
    ranges: Vec<Range<u64>>,
    to: SocketAddr,
) -> io::Result<()> {
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    let reading = spawn_blocking(move || {
        let mut file = file.reader()?;
        let places = ranges
            .into_iter()
            .flat_map(|it| it.clone().step_by(PIECE_SIZE as usize).map(move |start| (start, it.end - start)));
        let read = |(offset, left): (u64, u64)| {
            let mut octets = Vec::new();
            file.seek(SeekFrom::Start(offset))?;
            (&mut file).take(left.min(PIECE_SIZE)).read_to_end(&mut octets)?;
            Ok(Transfer::Piece { offset, octets })
        };
        places.take(WINDOWS.end as usize).map(read).collect::<io::Result<Vec<_>>>()
    });
    for step in reading.await?.unwrap_or_else(|_| vec![Transfer::Gone]) {
        say(socket, id, step, to, dscp).await?;
    }
    Ok(())
}

/// On success the file is whole, checked and synced. `sender` says where its sender is now, if that is known.
pub async fn pull(
    (local, dscp): (IpAddr, Dscp),
    id: MessageId,
    sender: impl Fn() -> Option<SocketAddr>,
    loss: Loss,
    mut file: SparseFile,
) -> Result<(), TransferError> {
    let socket = Socket::bind((local, 0).into(), false).map_err(TransferError::interrupted)?;
    let patience = PATIENCE.end / ROUND_TRIPS;
    let mut puller = Puller { socket, dscp, id, loss, ticket: 0, window: WINDOWS.start, patience };
    let mut moved_at = Instant::now();
    while let before @ 1.. = file.missing() {
        match sender() {
            Some(sender) => puller.round(sender, &mut file).await?,
            None => tokio::time::sleep(PATIENCE.end).await,
        }
        if file.missing() < before {
            moved_at = Instant::now();
        } else if moved_at.elapsed() > STALL_TIMEOUT {
            return Err(TransferError::stalled());
        }
    }
    file.finish().await
}

struct Puller {
    socket: Socket,
    dscp: Dscp,
    id: MessageId,
    loss: Loss,
    ticket: u64,
    window: u64,
    patience: Duration,
}

impl Puller {
    /// Asks for one window, and takes what comes until its last piece has, or nothing more does.
    async fn round(&mut self, sender: SocketAddr, file: &mut SparseFile) -> Result<(), TransferError> {
        let (ranges, before, asked_at) =
            (file.gaps(self.window * PIECE_SIZE), file.missing(), Instant::now());
        let end = ranges.last().map_or(0, |last| last.end);
        // A failure to send is a loss like any other.
        _ = say(&self.socket, self.id, Transfer::Want { ticket: self.ticket, ranges }, sender, self.dscp)
            .await;
        let (mut deadline, mut round_trip) = (asked_at + self.patience, None);
        while let Ok(step) = timeout_at(deadline, self.next(sender)).await {
            match step {
                Transfer::Ticket(ticket) if std::mem::replace(&mut self.ticket, ticket) != ticket => {
                    return Ok(());
                }
                Transfer::Gone => return Err(TransferError::Refused { status: GONE, warning: None }),
                Transfer::Piece { offset, octets } => {
                    let missing = file.missing();
                    file.add(offset, &octets).await?;
                    if file.missing() < missing {
                        round_trip.get_or_insert(asked_at.elapsed());
                        deadline = Instant::now() + self.patience;
                    }
                    if offset.saturating_add(octets.len() as u64) == end {
                        break;
                    }
                }
                _ => {}
            }
        }
        let is_keeping_up = (before - file.missing()) * 2 >= self.window * PIECE_SIZE;
        self.window =
            if is_keeping_up { self.window * 2 } else { self.window / 2 }.clamp(WINDOWS.start, WINDOWS.end);
        self.patience =
            round_trip.map_or(self.patience * 2, |it| it * ROUND_TRIPS).clamp(PATIENCE.start, PATIENCE.end);
        Ok(())
    }

    /// A sender with several addresses may answer from another, so only the port and the Message ID must be right.
    async fn next(&mut self, sender: SocketAddr) -> Transfer {
        let mut buffer = [0; 2 * PIECE_SIZE as usize];
        loop {
            #[expect(
                clippy::disallowed_methods,
                reason = "it reads only pieces, and the gate opens the whole file"
            )]
            if let Ok((length, from)) = self.socket.udp.recv_from(&mut buffer).await
                && let Ok(Datagram::Transfer(id, step)) = Datagram::decode(buffer.split_at(length).0)
                && (id, from.port()) == (self.id, sender.port())
                && !self.loss.strikes()
            {
                return step;
            }
        }
    }
}
