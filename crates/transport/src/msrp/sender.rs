//! Cuts a message into chunks, and keeps a window of them under way.

use std::{
    collections::VecDeque,
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use bytes::Bytes;
use futures_util::{
    StreamExt, TryStreamExt,
    stream::{self, BoxStream},
};
use mcdata_gate::{Sealed, SealedStream};
use mcdata_wire::{
    media_type,
    msrp::{ByteRange, Flag, Head, Kind, new_id},
    multipart::Part,
    sdp::Sdp,
};
use tokio::{sync::oneshot, time::timeout};

use super::link::{Link, cut};
use crate::transfer::{BUFFER, STALL_TIMEOUT, TransferError};

/// Chunks and the window start small and grow with what has been answered. So on a slow link a refusal wastes
/// little and answers come in time, and on a fast one there are few of them.
const FIRST_CHUNK: u64 = 16 << 10;
const LARGEST_WINDOW: u64 = 2 << 20;
/// A relay holds each chunk whole, and Kamailio's has room for under 16 KiB.
const THROUGH_RELAY: usize = 8 << 10;
/// A longer chunk must not state its end, so that it may be broken off (7.1.1).
const LONGEST_WITH_END: u64 = 2048;

#[derive(Clone)]
pub struct Sender {
    link: Arc<Link>,
    to_path: Arc<str>,
    max_size: Option<u64>,
    largest_chunk: usize,
}

/// A message's chunks that await their responses, oldest first, each with where it ends.
struct UnderWay<'a> {
    link: &'a Link,
    id: String,
    chunks: VecDeque<(String, oneshot::Receiver<u16>, u64)>,
    answered: u64,
}

impl UnderWay<'_> {
    fn window(&self) -> u64 {
        (self.answered / 4).clamp(FIRST_CHUNK, LARGEST_WINDOW)
    }

    fn chunk_size(&self) -> usize {
        (self.window() / 4).max(FIRST_CHUNK) as usize
    }

    async fn send(
        &mut self,
        mut head: Head,
        content_type: Option<&str>,
        octets: Bytes,
        flag: Flag,
        end: u64,
    ) -> Result<(), TransferError> {
        let around = head.around(content_type.map(|content_type| (content_type, &*octets)), flag);
        let (tell, response) = oneshot::channel();
        self.link.state.awaited.lock().insert(head.transaction.clone(), tell);
        self.chunks.push_back((head.transaction, response, end));
        self.link.chunks.send((around, octets)).await.map_err(|_| cut())
    }

    /// Waits for the oldest chunk's response. With none under way, it waits for ever.
    async fn answer(&mut self) -> Result<(), TransferError> {
        let Some((_, response, end)) = self.chunks.front_mut() else { return std::future::pending().await };
        let status = tokio::select! {
            biased;
            status = timeout(STALL_TIMEOUT, response) => status.map_err(|_| TransferError::stalled())?.map_err(|_| cut())?,
            () = self.link.state.closed.cancelled() => return Err(cut()),
        };
        self.answered = *end;
        self.chunks.pop_front();
        if status == 200 { Ok(()) } else { Err(TransferError::MediaRefused(status)) }
    }
}

impl Drop for UnderWay<'_> {
    fn drop(&mut self) {
        self.link.state.reported.lock().remove(&self.id);
        for (transaction, ..) in &self.chunks {
            self.link.state.awaited.lock().remove(transaction);
        }
    }
}

impl Sender {
    pub(super) fn new(link: Arc<Link>, remote: &Sdp, largest_chunk: Option<usize>) -> Self {
        let largest_chunk =
            largest_chunk.unwrap_or(if remote.path.len() > 1 { THROUGH_RELAY } else { BUFFER });
        Self {
            link,
            largest_chunk: largest_chunk.clamp(1, BUFFER),
            to_path: remote.to_path().into(),
            max_size: remote.terms.max_size,
        }
    }

    fn under_way(&self) -> UnderWay<'_> {
        UnderWay { link: &self.link, id: new_id(), chunks: VecDeque::new(), answered: 0 }
    }

    fn head(&self, message: &str, offset: u64, length: u64, total: u64) -> Head {
        let length = Some(length).filter(|&it| it <= LONGEST_WITH_END);
        let range = ByteRange { offset, length, total: Some(total) };
        Head::request(Kind::Send, &self.to_path, &self.link.own, message, range)
    }

    /// The empty SEND by which the end that connects says which session it is.
    pub(super) async fn bind(&self) -> Result<(), TransferError> {
        let mut message = self.under_way();
        message.send(self.head(&message.id, 0, 0, 0), None, Bytes::new(), Flag::Last, 0).await?;
        message.answer().await
    }

    pub async fn message(&self, body: Sealed) -> Result<(), TransferError> {
        self.part(body.into_part()).await
    }

    pub(crate) async fn part(&self, part: Part) -> Result<(), TransferError> {
        let size = part.octets.len() as u64;
        self.stream(&part.content_type, (size, stream::iter([Ok(part.octets.into())]).boxed()), &|_| {}).await
    }

    /// Resolves once the next hop has answered every chunk. `answered` is told how many octets it has so far.
    pub async fn file(&self, file: SealedStream, answered: impl Fn(u64) + Sync) -> Result<(), TransferError> {
        let (has_begun, (size, chunks)) = (AtomicBool::new(false), file.into_chunks());
        let answered = |octets| {
            has_begun.store(true, Ordering::Relaxed);
            answered(octets);
        };
        match self.stream(media_type::FILE, (size, chunks), &answered).await {
            Err(TransferError::Interrupted(why)) if !has_begun.into_inner() && size > LONGEST_WITH_END => {
                Err(TransferError::Interrupted(format!(
                    "{why} at the first chunk; a relay may need a smaller `chunk_size` in the profile's `[habits]`"
                )))
            }
            outcome => outcome,
        }
    }

    async fn stream(
        &self,
        content_type: &str,
        (size, content): (u64, BoxStream<'static, io::Result<Bytes>>),
        answered: &(dyn Fn(u64) + Sync),
    ) -> Result<(), TransferError> {
        if let Some(limit) = self.max_size.filter(|&limit| size > limit) {
            return Err(TransferError::TooLarge { limit });
        }
        let (mut message, (tell, mut failure)) = (self.under_way(), oneshot::channel());
        self.link.state.reported.lock().insert(message.id.clone(), tell);
        let (mut content, mut unsent, mut sent, mut is_all_sent) = (content, Bytes::new(), 0, false);
        while !is_all_sent || !message.chunks.is_empty() {
            let has_room = !is_all_sent && sent - message.answered < message.window();
            if has_room && (!unsent.is_empty() || size == 0) {
                let octets = unsent.split_to(unsent.len().min(message.chunk_size()).min(self.largest_chunk));
                let head = self.head(&message.id, sent, octets.len() as u64, size);
                sent += octets.len() as u64;
                is_all_sent = sent >= size;
                let flag = if is_all_sent { Flag::Last } else { Flag::More };
                message.send(head, Some(content_type), octets, flag, sent).await?;
                continue;
            }
            tokio::select! {
                biased;
                outcome = message.answer() => outcome.map(|()| answered(message.answered))?,
                Ok(status) = &mut failure => return Err(TransferError::MediaRefused(status)),
                () = self.link.state.closed.cancelled() => return Err(cut()),
                next = content.try_next(), if !is_all_sent && unsent.is_empty() => {
                    unsent = next?.ok_or(io::Error::from(io::ErrorKind::UnexpectedEof))?;
                    unsent.truncate(usize::try_from(size - sent).unwrap_or(usize::MAX));
                }
            }
        }
        Ok(())
    }
}
