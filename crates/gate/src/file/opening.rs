//! Opens a file in its own place, a container at a time.

use std::io::{self, Read, Seek, SeekFrom, Write};

use mcdata_wire::protection::{Container, Head, PROTECTED, SIGNED};

use super::{LENGTH, OVERHEAD, numbers};
use crate::{Protection, Unopened, keys::Cipher, opened::Opener};

/// So many octets are read and written at once. Any container fits several times.
const BUFFER: usize = 1 << 20;

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Unopened(#[from] Unopened),
    #[error(transparent)]
    Disk(#[from] io::Error),
}

/// A file that is fit to be shown to the user, and to be reported as downloaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OpenedFile {
    size: u64,
    protection: Protection,
}

impl OpenedFile {
    pub fn size(self) -> u64 {
        self.size
    }

    pub fn protection(self) -> Protection {
        self.protection
    }
}

pub enum Inspected {
    Clear(OpenedFile),
    Protected(Box<Opening>),
}

/// A protected file whose key is held.
pub struct Opening {
    cipher: Cipher,
    first: Head,
    size: u64,
}

fn head_at(mut file: impl Read + Seek, offset: u64) -> io::Result<Option<(Head, u64)>> {
    let mut octets = Vec::new();
    file.seek(SeekFrom::Start(offset))?;
    file.take(Head::LENGTH as u64).read_to_end(&mut octets)?;
    let is_fit = |(head, length): &(Head, usize)| {
        head.kind & (PROTECTED | SIGNED) == PROTECTED
            && head.algorithm == Head::AES_128_GCM
            && *length >= Container::TAG
    };
    Ok(Head::decode(&octets).ok().filter(is_fit).map(|(head, length)| (head, (Head::LENGTH + length) as u64)))
}

/// No signalling says that a file is protected. It is, if it is made of containers to its very end. One that only begins with a
/// container under a key that is held, or that came with one, is protected and damaged.
pub(crate) fn inspect(
    mut file: impl Read + Seek,
    opener: &Opener<'_>,
    mikey: Option<&[u8]>,
) -> Result<Inspected, FileError> {
    let size = file.seek(SeekFrom::End(0))?;
    let brought = mikey.and_then(|it| opener.brought(it));
    let clear = Inspected::Clear(OpenedFile { size, protection: opener.in_clear() });
    let Some((first, _)) = head_at(&mut file, 0)? else {
        let mut start = [0; Head::LENGTH];
        let is_read = file.rewind().and_then(|()| file.read_exact(&mut start)).is_ok();
        let names_key =
            is_read && Head::decode(&start).is_ok_and(|(head, _)| opener.file_key(head.key).is_ok());
        return if names_key || brought.is_some() { Err(Unopened::Damaged.into()) } else { Ok(clear) };
    };
    let reason = match (opener.file_key(first.key), brought) {
        (Ok(key), _) => {
            return Ok(Inspected::Protected(Box::new(Opening { cipher: key.cipher(), first, size })));
        }
        (_, Some(brought)) => return Err(brought.err().unwrap_or(Unopened::Damaged).into()),
        (Err(reason), None) => reason,
    };
    let mut offset = 0;
    while let Some((_, length)) = head_at(&mut file, offset)? {
        offset += length;
    }
    if offset == size || opener.is_demanded { Err(reason.into()) } else { Ok(clear) }
}

impl Opening {
    /// Writes the plaintext over the file from its start, and shows it to `look`. What lies beyond the size that this gives is for the
    /// caller to cut off. After an error the file is of no use. It blocks.
    pub fn open(
        self,
        mut file: impl Read + Write + Seek,
        mut look: impl FnMut(&[u8]),
    ) -> Result<OpenedFile, FileError> {
        let (mut read, mut written, mut index) = (0, 0, 0);
        let mut stated = None;
        let mut buffer = vec![0; BUFFER.min(self.size as usize)];
        while read < self.size {
            let filled = buffer.split_at_mut(BUFFER.min((self.size - read) as usize)).0;
            file.seek(SeekFrom::Start(read))?;
            file.read_exact(filled)?;
            let (mut taken, mut kept) = (0, 0);
            while let Some(text) = self.open_one(filled.split_at_mut(taken).1, index)? {
                let mut place = taken + Head::LENGTH..taken + Head::LENGTH + text;
                if index == 0 {
                    stated = self.length_in(filled.get(place.clone()).unwrap_or_default());
                    place.start += stated.map_or(0, |_| LENGTH as usize);
                }
                filled.copy_within(place.clone(), kept);
                (taken, kept, index) = (taken + text + OVERHEAD as usize, kept + place.len(), index + 1);
            }
            if taken == 0 {
                return Err(Unopened::Damaged.into());
            }
            let plaintext = filled.split_at(kept).0;
            look(plaintext);
            file.seek(SeekFrom::Start(written))?;
            file.write_all(plaintext)?;
            (read, written) = (read + taken as u64, written + kept as u64);
        }
        if stated.is_some_and(|stated| stated != written) {
            return Err(Unopened::Damaged.into());
        }
        Ok(OpenedFile { size: written, protection: Protection::Protected })
    }

    /// Gives the length of its plaintext, or `None` if the container is not all there.
    fn open_one(&self, octets: &mut [u8], index: u64) -> Result<Option<usize>, Unopened> {
        let Ok((Container { head, sealed, .. }, _)) = Container::read(octets) else { return Ok(None) };
        let (later, sequence) = numbers(index);
        let due = Head {
            payload_id: self.first.payload_id.wrapping_add(later),
            sequence,
            iv: head.iv,
            time: head.time,
            ..self.first
        };
        let length = sealed.len();
        let sealed = octets.get_mut(Head::LENGTH..Head::LENGTH + length).filter(|_| head == due);
        let plaintext = sealed.and_then(|sealed| self.cipher.open(&head, &head.encode(), sealed));
        plaintext.map(|it| Some(it.len())).ok_or(Unopened::Damaged)
    }

    /// The length in front, if the first container's plaintext begins with one. It may be more than there is, in a file that was cut
    /// short. One that is less cannot be a length, and the number of containers follows from the size of the first.
    fn length_in(&self, plaintext: &[u8]) -> Option<u64> {
        let number = u64::from_be_bytes(*plaintext.first_chunk()?);
        let count = self.size.div_ceil(plaintext.len() as u64 + OVERHEAD);
        let rest = self.size.saturating_sub(count * OVERHEAD + LENGTH);
        let is_close = count > 1 && number <= self.size && number >= rest.saturating_sub(count * OVERHEAD);
        (is_close
            || (rest..1 << 32).contains(&number)
            || (number == 1 << 32 && plaintext.len() as u64 == super::PIECE))
            .then_some(number)
    }
}
