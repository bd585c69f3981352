//! Seals a file, in order or range by range. Either way it comes to the same octets, whose hash an offer can state beforehand.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
    path::PathBuf,
    sync::Arc,
};

use bytes::Bytes;
use chrono::{DateTime, Utc};
use futures_util::{
    Stream, StreamExt, TryStreamExt,
    stream::{self, BoxStream},
};
use mcdata_wire::{
    FileHash,
    protection::{Container, Head, KeyId},
};
use zeroize::Zeroizing;

use super::{KIND, LENGTH, OVERHEAD, PIECE, numbers};
use crate::{
    Parties, hop,
    keys::{CIPHERTEXT, Cipher, Key, Use, derive, last},
};

/// How one file is sealed. Only the gate gives one.
#[derive(Clone)]
pub struct FileSeal {
    pub(crate) to: Parties,
    /// Of the file itself.
    size: u64,
    series: Option<Arc<Series>>,
    /// Of the protected octets, once they have been worked out.
    pub hash: Option<FileHash>,
}

struct Series {
    key: Key,
    cipher: Cipher,
    /// With the next, it makes each IV of its container's place and plaintext. So no IV comes twice with different plaintexts,
    /// even if the file should change.
    secret: Zeroizing<[u8; 32]>,
    fingerprints: Cipher,
    first: Head,
    /// The length in front, or nothing.
    prefix: Vec<u8>,
    piece: u64,
    /// Of all the plaintext.
    total: u64,
}

impl Series {
    fn count(&self) -> u64 {
        self.total.div_ceil(self.piece).max(1)
    }

    /// Where a container's plaintext lies, with the length in front counted.
    fn span(&self, index: u64) -> Range<u64> {
        index * self.piece..((index + 1) * self.piece).min(self.total)
    }

    fn seal(&self, index: u64, plaintext: &[u8], out: &mut Vec<u8>) -> io::Result<()> {
        let (later, sequence) = numbers(index);
        let mut head = Head { payload_id: self.first.payload_id.wrapping_add(later), sequence, ..self.first };
        let fingerprint = self.fingerprints.fingerprint(plaintext).map_err(io::Error::other)?;
        head.iv = last(&derive(&*self.secret, Use::Private, &[&head.encode(), &fingerprint]));
        self.cipher.seal(&head, CIPHERTEXT, plaintext, out).map_err(io::Error::other)
    }
}

impl FileSeal {
    pub(crate) fn new(
        to: Parties,
        key: Option<Key>,
        secret: Zeroizing<[u8; 32]>,
        time: DateTime<Utc>,
        (size, start): (u64, &[u8]),
        always_states_length: bool,
    ) -> Self {
        let looks_like_length = start.starts_with(&[0; 4]) || start.starts_with(&(1_u64 << 32).to_be_bytes());
        let is_series = always_states_length || size > Container::MAX_PLAINTEXT as u64 || looks_like_length;
        let series = key.map(|key| {
            let own = |name: &[u8]| derive(&*secret, Use::Private, &[name]);
            let first = Head {
                payload_id: u32::from_be_bytes(last(&own(b"payload ID"))),
                iv: [0; 16],
                ..key.head(KIND, time)
            };
            let fingerprints = Cipher::new(&last(&own(b"fingerprints")));
            let (prefix, piece, total) = match is_series {
                true => (size.to_be_bytes().to_vec(), PIECE, size + LENGTH),
                false => (Vec::new(), size.max(1), size),
            };
            Arc::new(Series { cipher: key.cipher(), key, secret, fingerprints, first, prefix, piece, total })
        });
        Self { to, size, series, hash: None }
    }

    pub(crate) fn key(&self) -> Option<&Key> {
        self.series.as_ref().map(|it| &it.key)
    }

    /// `None` if the file goes in clear.
    pub fn key_id(&self) -> Option<KeyId> {
        self.key().map(|key| key.id)
    }

    pub fn group(&self) -> Option<&mcdata_wire::GroupId> {
        self.to.group.as_ref()
    }

    pub fn file_size(&self) -> u64 {
        self.size
    }

    /// Of what travels.
    pub fn size(&self) -> u64 {
        self.series.as_ref().map_or(self.size, |it| it.total + it.count() * OVERHEAD)
    }

    pub(crate) fn stream(
        &self,
        content: impl Stream<Item = io::Result<Bytes>> + Send + 'static,
    ) -> SealedStream {
        let Some(series) = self.series.clone() else { return hop::seal_stream(self.size, content) };
        let sealer = Sealer { waiting: series.prefix.clone(), series, index: 0 };
        let chunks = stream::try_unfold((sealer, content.boxed()), async |(mut sealer, mut content)| {
            // The first turn is for a file that is empty.
            let mut sealed = sealer.take(&[])?;
            while sealed.is_empty() && sealer.index < sealer.series.count() {
                sealed = sealer.take(&content.try_next().await?.ok_or(io::ErrorKind::UnexpectedEof)?)?;
            }
            Ok((!sealed.is_empty()).then(|| (sealed.into(), (sealer, content))))
        });
        SealedStream { size: self.size(), chunks: chunks.boxed() }
    }
}

/// Cuts what is read into containers.
struct Sealer {
    series: Arc<Series>,
    index: u64,
    /// The start of the next one's plaintext.
    waiting: Vec<u8>,
}

impl Sealer {
    /// Gives the containers that these octets complete.
    fn take(&mut self, mut octets: &[u8]) -> io::Result<Vec<u8>> {
        let mut sealed =
            Vec::with_capacity(if octets.is_empty() { 0 } else { self.waiting.len() + octets.len() + 1024 });
        while self.index < self.series.count() {
            let Range { start, end } = self.series.span(self.index);
            let Some((more, rest)) = octets.split_at_checked((end - start) as usize - self.waiting.len())
            else {
                self.waiting.extend_from_slice(octets);
                break;
            };
            if self.waiting.is_empty() {
                self.series.seal(self.index, more, &mut sealed)?;
            } else {
                self.waiting.extend_from_slice(more);
                self.series.seal(self.index, &self.waiting, &mut sealed)?;
                self.waiting.clear();
            }
            (self.index, octets) = (self.index + 1, rest);
        }
        Ok(sealed)
    }
}

/// A file that may leave, from its start to its end.
pub struct SealedStream {
    pub(crate) size: u64,
    pub(crate) chunks: BoxStream<'static, io::Result<Bytes>>,
}

impl SealedStream {
    /// How many octets it has, and the octets.
    pub fn into_chunks(self) -> (u64, BoxStream<'static, io::Result<Bytes>>) {
        (self.size, self.chunks)
    }

    /// Shows each chunk as it goes by.
    pub fn inspect(self, look: impl FnMut(&Bytes) + Send + 'static) -> Self {
        Self { chunks: self.chunks.inspect_ok(look).boxed(), ..self }
    }
}

/// A file that may leave, range by range.
pub struct SealedFile {
    pub(crate) path: PathBuf,
    pub(crate) seal: FileSeal,
}

impl SealedFile {
    /// It blocks.
    pub fn reader(&self) -> io::Result<impl Read + Seek + use<>> {
        Ok(Reader {
            file: File::open(&self.path)?,
            series: self.seal.series.clone(),
            position: 0,
            latest: None,
        })
    }
}

struct Reader {
    file: File,
    series: Option<Arc<Series>>,
    position: u64,
    /// The container that was last read from, with its index.
    latest: Option<(u64, Vec<u8>)>,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(series) = &self.series else { return self.file.read(buffer) };
        let (index, offset) =
            (self.position / (series.piece + OVERHEAD), self.position % (series.piece + OVERHEAD));
        if index >= series.count() {
            return Ok(0);
        }
        let container = match self.latest.take() {
            Some((latest, container)) if latest == index => container,
            _ => {
                let Range { start, end } = series.span(index);
                let mut plaintext = if index == 0 { series.prefix.clone() } else { Vec::new() };
                let filled = plaintext.len();
                plaintext.resize((end - start) as usize, 0);
                self.file.seek(SeekFrom::Start(start.saturating_sub(series.prefix.len() as u64)))?;
                self.file.read_exact(plaintext.split_at_mut(filled).1)?;
                let mut container = Vec::new();
                series.seal(index, &plaintext, &mut container).map(|()| container)?
            }
        };
        let count = container.get(offset as usize..).unwrap_or_default().read(buffer)?;
        (self.position, self.latest) = (self.position + count as u64, Some((index, container)));
        Ok(count)
    }
}

impl Seek for Reader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let SeekFrom::Start(position) = to else { return Err(io::ErrorKind::Unsupported.into()) };
        self.position = position;
        self.file.seek(to)
    }
}
