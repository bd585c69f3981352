//! A file of known size whose pieces come in any order, twice or never.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::Path,
    sync::Arc,
};

use mcdata_wire::ranges::{self, Piece};
use rangemap::RangeSet;
use tokio::task::spawn_blocking;

use super::{BUFFER, Expected, Meter, TransferError};
use crate::http::discard_partial;

/// Beyond so many runs, a piece is taken only if it joins one. The largest file at the worst loss has fewer.
const MAX_RUNS: usize = 1 << 20;

/// Where missing ranges can be had by unicast.
pub trait RepairSource {
    fn fetch(
        &mut self,
        missing: &[Range<u64>],
    ) -> impl Future<Output = Result<Vec<Piece>, TransferError>> + Send;
}

pub struct SparseFile {
    file: Arc<File>,
    expected: Expected,
    size: u64,
    held: RangeSet<u64>,
    missing: u64,
    /// Not yet written. Neighbours are joined.
    waiting: Vec<Piece>,
    waiting_octets: usize,
    meter: Meter,
}

impl SparseFile {
    /// Replaces what is at `path`. The caller removes the file after a failure.
    pub async fn create(path: &Path, expected: Expected, meter: &Meter) -> Result<Self, TransferError> {
        let size = expected.size.ok_or(TransferError::BadAnswer("its offer states no size"))?;
        expected.admit(size)?;
        discard_partial(path).await?;
        let file = tokio::fs::File::options().read(true).write(true).create_new(true).open(path).await?;
        file.set_len(size).await?;
        let (file, meter) = (Arc::new(file.into_std().await), meter.clone());
        Ok(Self {
            file,
            expected,
            size,
            held: RangeSet::new(),
            missing: size,
            waiting: Vec::new(),
            waiting_octets: 0,
            meter,
        })
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn is_whole(&self) -> bool {
        self.missing == 0
    }

    pub(crate) fn missing(&self) -> u64 {
        self.missing
    }

    pub(crate) fn has(&self, range: &Range<u64>) -> bool {
        self.held.gaps(range).next().is_none()
    }

    /// The first gaps, up to so many octets.
    pub(crate) fn gaps(&self, most: u64) -> Vec<Range<u64>> {
        let (whole, mut left) = (0..self.size, most);
        let shorten = |gap: Range<u64>| {
            let length = left.min(gap.end - gap.start);
            left -= length;
            (length > 0).then_some(gap.start..gap.start + length)
        };
        self.held.gaps(&whole).take(ranges::MAX_RANGES).map_while(shorten).collect()
    }

    /// A piece that is held already, or lies outside the file, changes nothing.
    pub(crate) async fn add(&mut self, offset: u64, octets: &[u8]) -> io::Result<()> {
        let place = offset..offset.saturating_add(octets.len() as u64);
        let new: u64 = self.held.gaps(&place).map(|gap| gap.end - gap.start).sum();
        let fits = self.held.len() < MAX_RUNS || offset == 0 || self.held.contains(&(offset - 1));
        if place.is_empty() || place.end > self.size || new == 0 || !fits {
            return Ok(());
        }
        self.held.insert(place);
        self.missing -= new;
        self.meter.set(self.size - self.missing);
        match self.waiting.last_mut() {
            Some((start, run)) if *start + run.len() as u64 == offset => run.extend(octets),
            _ => self.waiting.push((offset, octets.to_vec())),
        }
        self.waiting_octets += octets.len();
        if self.waiting_octets < BUFFER { Ok(()) } else { self.on_disk(|_| Ok(())).await }
    }

    /// What has not come reads as zeros.
    pub(crate) async fn read(&mut self, range: Range<u64>) -> io::Result<Vec<u8>> {
        self.on_disk(move |mut file| {
            let mut octets = vec![0; (range.end - range.start) as usize];
            file.seek(SeekFrom::Start(range.start))?;
            file.read_exact(&mut octets).map(|()| octets)
        })
        .await
    }

    /// Writes what is waiting, and then does the work.
    async fn on_disk<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&File) -> io::Result<T> + Send + 'static,
    ) -> io::Result<T> {
        let (file, waiting) = (self.file.clone(), std::mem::take(&mut self.waiting));
        self.waiting_octets = 0;
        let writing = move || {
            for (offset, octets) in waiting {
                (&*file).seek(SeekFrom::Start(offset))?;
                (&*file).write_all(&octets)?;
            }
            work(&file)
        };
        spawn_blocking(writing).await?
    }

    /// Checks the hash of a file that is whole, and syncs it.
    pub(crate) async fn finish(&mut self) -> Result<(), TransferError> {
        let expected = self.expected;
        #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
        let hashing = self.on_disk(move |file| {
            let hasher = expected.hash_all(file)?;
            file.sync_all().map(|()| hasher)
        });
        let hasher = hashing.await?;
        self.expected.verify(self.size, hasher)
    }

    /// Fetches what is missing and no more, checks and syncs the file, and says how many octets were fetched.
    ///
    /// Anyone can send on a multicast group. So if the hash is wrong, all that came that way is fetched as well.
    pub async fn mend(mut self, repair_source: &mut impl RepairSource) -> Result<u64, TransferError> {
        let lacked = self.missing;
        match self.fill(repair_source).await {
            Err(TransferError::WrongHash) if lacked < self.size => {
                (self.held, self.missing) = (RangeSet::new(), self.size);
                self.fill(repair_source).await.map(|()| self.size)
            }
            outcome => outcome.map(|()| lacked),
        }
    }

    async fn fill(&mut self, repair_source: &mut impl RepairSource) -> Result<(), TransferError> {
        while let before @ 1.. = self.missing {
            for (offset, octets) in repair_source.fetch(&self.gaps(ranges::MAX_OCTETS)).await? {
                self.add(offset, &octets).await?;
            }
            if self.missing == before {
                return Err(TransferError::BadAnswer("the server sent other ranges than were asked for"));
            }
        }
        self.finish().await
    }
}
