//! A file on the media plane by MB2 (TS 24.582 7.4). Each recipient keeps its own MSRP session, and asks there for
//! what it has lost.

use std::{io, ops::Range, pin::pin, time::Duration};

use bytes::Bytes;
use futures_util::Stream;
use mcdata_wire::{
    mbms::media::{CHUNK_SIZE, Chunk},
    multipart::Part,
    ranges,
};
use tokio::{io::AsyncReadExt, time::sleep};
use tokio_util::io::StreamReader;

use super::{Emitter, Tuner};
use crate::{
    msrp::{Receiver, Sender},
    transfer::{RepairSource, SparseFile, TransferError, unless_stalled},
};

/// The Unmap has a subchannel of its own, and so can be read before the last chunks.
const WAIT_FOR_LAST_CHUNKS: Duration = Duration::from_millis(100);

pub async fn send(
    emitter: &Emitter,
    ssrc: u32,
    total: u64,
    content: impl Stream<Item = io::Result<Bytes>>,
) -> io::Result<()> {
    let mut content = pin!(StreamReader::new(content));
    for offset in (0..total).step_by(CHUNK_SIZE) {
        let mut octets = vec![0; (total - offset).min(CHUNK_SIZE as u64) as usize];
        content.read_exact(&mut octets).await?;
        emitter.emit(&Chunk { ssrc, offset, total, octets: &octets }.wrap()).await?;
    }
    Ok(())
}

/// Gathers until the file is whole, or is `unmapped` and all that came before has been read.
pub async fn receive(
    mut tuner: Tuner,
    ssrc: u32,
    unmapped: impl Future<Output = ()>,
    file: &mut SparseFile,
) -> io::Result<()> {
    let mut over = pin!(async {
        unmapped.await;
        sleep(WAIT_FOR_LAST_CHUNKS).await;
    });
    while !file.is_whole() {
        tokio::select! {
            biased;
            packet = tuner.next() => {
                if let Some(chunk) = Chunk::unwrap(packet).filter(|it| it.ssrc == ssrc && it.total == file.size()) {
                    file.add(chunk.offset, chunk.octets).await?;
                }
            }
            () = &mut over => break,
        }
    }
    Ok(())
}

/// A recipient's own session.
pub struct Session<'a>(pub &'a Sender, pub &'a mut Receiver);

impl Session<'_> {
    async fn want(&self, missing: &[Range<u64>]) -> Result<(), TransferError> {
        self.0.part(Part::new(ranges::REQUEST_TYPE, ranges::request(missing))).await
    }

    /// Tells the server that the file is whole.
    pub async fn want_no_more(&self) -> Result<(), TransferError> {
        self.want(&[]).await
    }

    /// For the server: the ranges that the recipient asks for next. None means that it has the file.
    pub async fn next_wanted(&mut self, size: u64) -> Result<Vec<Range<u64>>, TransferError> {
        let (request, reply) = self.1.message().await?;
        let text = String::from_utf8_lossy(&request.octets);
        let wanted =
            ranges::read_request(&text, size).filter(|_| request.media_type() == ranges::REQUEST_TYPE);
        reply.send(if wanted.is_some() { 200 } else { 400 }).await;
        wanted.ok_or(TransferError::BadAnswer("the recipient asked for what the file does not have"))
    }
}

impl RepairSource for Session<'_> {
    async fn fetch(&mut self, missing: &[Range<u64>]) -> Result<Vec<ranges::Piece>, TransferError> {
        self.want(missing).await?;
        let (answer, reply) = unless_stalled(self.1.message()).await??;
        let pieces = ranges::read_answer(&answer, None);
        reply.send(if pieces.is_ok() { 200 } else { 400 }).await;
        pieces.map_err(TransferError::interrupted)
    }
}
