//! A stored file on its way to recipients. Each reads it from disk at its own pace, even while it arrives.

use std::{
    io::{self, SeekFrom},
    ops::Range,
    sync::{Arc, atomic::Ordering},
    time::Duration,
};

use bytes::{Bytes, BytesMut};
use futures_util::{Stream, TryStreamExt, stream};
use mcdata_wire::{multipart::Part, ranges};
use tokio::{
    fs::File,
    io::{AsyncReadExt, AsyncSeekExt},
    sync::watch,
    time::sleep,
};

use super::{Content, FileId};

const BUFFER: u32 = 256 << 10;
/// How often a recipient at a limited rate gets a chunk.
const CHUNKS_A_SECOND: u32 = 20;

#[derive(Default)]
pub(crate) struct Flow(watch::Sender<State>);

#[derive(Default)]
struct State {
    /// While the file is arriving: how much of it can be read.
    arrived: Option<u64>,
    /// Under a limit of data: how much more may go out.
    allowance: Option<u64>,
    is_starved: bool,
    is_gone: bool,
}

impl Flow {
    /// `None` says that all of it has.
    pub(super) fn set_arrived(&self, octets: Option<u64>) {
        self.0.send_modify(|state| state.arrived = octets);
    }

    pub(super) fn is_arriving(&self) -> bool {
        self.0.borrow().arrived.is_some()
    }

    pub(super) fn close(&self) {
        self.0.send_modify(|state| state.is_gone = true);
    }

    /// Lets so many more octets out or, with `None`, any number.
    pub(crate) fn allow(&self, octets: Option<u64>) {
        self.0.send_modify(|state| (state.allowance, state.is_starved) = (octets, false));
    }

    /// Resolves once a recipient waits for more than is allowed.
    pub(crate) async fn starved(&self) {
        _ = self.0.subscribe().wait_for(|state| state.is_starved).await;
    }

    /// Waits until some of these octets may be read, and says how many.
    async fn grant(&self, wanted: Range<u64>) -> io::Result<u64> {
        let mut changes = self.0.subscribe();
        loop {
            let mut granted = None;
            self.0.send_if_modified(|state| {
                let there = state.arrived.unwrap_or(u64::MAX).min(wanted.end).saturating_sub(wanted.start);
                let count = there.min(state.allowance.unwrap_or(u64::MAX));
                state.allowance = state.allowance.map(|left| left - count);
                granted = (!state.is_gone).then_some(count);
                there > 0 && count == 0 && !std::mem::replace(&mut state.is_starved, true)
            });
            match granted.ok_or(io::ErrorKind::NotFound)? {
                0 => _ = changes.changed().await,
                count => return Ok(count),
            }
        }
    }
}

impl Content {
    /// The stream fails if the file is deleted meanwhile.
    pub(crate) fn read(
        self: &Arc<Self>,
        id: FileId,
        range: Range<u64>,
        is_emergency: bool,
    ) -> impl Stream<Item = io::Result<Bytes>> + use<> {
        let rate = self.directory.network.limits.download_rate.filter(|&rate| rate > 0 && !is_emergency);
        let chunk_size = rate.map_or(BUFFER, |rate| (rate / CHUNKS_A_SECOND).clamp(1, BUFFER));
        let (content, flow) = (self.clone(), self.flow(id));
        stream::try_unfold((None, range), move |(file, range): (Option<File>, Range<u64>)| {
            let (content, flow) = (content.clone(), flow.clone());
            async move {
                if range.is_empty() {
                    return Ok(None);
                }
                let wanted = range.start..range.end.min(range.start + u64::from(chunk_size));
                let count = flow.ok_or(io::ErrorKind::NotFound)?.grant(wanted).await?;
                // Not before, since a file that is arriving may not exist yet.
                let mut file = match file {
                    Some(file) => file,
                    None => content.open_at(id, range.start).await?,
                };
                let mut chunk = BytesMut::with_capacity(count as usize);
                while (chunk.len() as u64) < count {
                    if (&mut file).take(count - chunk.len() as u64).read_buf(&mut chunk).await? == 0 {
                        return Err(io::ErrorKind::UnexpectedEof.into());
                    }
                }
                if let Some(rate) = rate {
                    sleep(Duration::from_secs(count) / rate).await;
                }
                content.served.fetch_add(count, Ordering::Relaxed);
                Ok(Some((chunk.freeze(), (Some(file), range.start + count..range.end))))
            }
        })
    }

    /// Without the limit on a download's rate.
    pub(crate) fn read_at_once(
        self: &Arc<Self>,
        id: FileId,
        range: Range<u64>,
    ) -> impl Stream<Item = io::Result<Bytes>> + use<> {
        self.read(id, range, true)
    }

    /// Several ranges in one body, for a receiver of a broadcast.
    pub(crate) async fn repair(
        self: &Arc<Self>,
        id: FileId,
        wanted: Vec<Range<u64>>,
        size: u64,
    ) -> io::Result<Part> {
        let mut pieces = Vec::new();
        for range in wanted {
            let chunks: Vec<_> = self.read_at_once(id, range.clone()).try_collect().await?;
            pieces.push((range.start, chunks.concat()));
        }
        let answer = ranges::answer(pieces, size);
        self.directory.air.repair_octets.fetch_add(answer.octets.len() as u64, Ordering::Relaxed);
        Ok(answer)
    }

    async fn open_at(&self, id: FileId, offset: u64) -> io::Result<File> {
        let mut file = File::open(self.path(id)).await?;
        file.seek(SeekFrom::Start(offset)).await?;
        Ok(file)
    }
}
