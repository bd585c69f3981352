//! Files, which are sealed as they are read, and opened once their pieces are all there.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::PathBuf,
};

use bytes::Bytes;
use futures_util::stream::BoxStream;

/// A protected container's head, up to the length of its ciphertext and tag (TS 33.180 8.5.4).
const HEAD: usize = 35;
const TAG: u16 = 16;
const AES_128_GCM: u8 = 1;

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
}

/// A file that may leave, range by range.
pub struct SealedFile(pub(crate) PathBuf);

impl SealedFile {
    /// It blocks.
    pub fn reader(&self) -> io::Result<impl Read + Seek + use<>> {
        File::open(&self.0)
    }
}

/// A file that is fit to be shown to the user, and to be reported as downloaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OpenedFile {
    size: u64,
}

impl OpenedFile {
    pub fn size(self) -> u64 {
        self.size
    }

    /// No signalling says that a file is encrypted. It is, if it is made of containers to its very end.
    pub(crate) fn of(mut file: impl Read + Seek) -> io::Result<Option<Self>> {
        let size = file.seek(SeekFrom::End(0))?;
        let mut offset = 0;
        while offset + HEAD as u64 <= size {
            let mut head = [0; HEAD];
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(&mut head)?;
            let [kind, _, _, _, _, _, _, _, _, _, _, algorithm, .., high, low] = head;
            let length = u16::from_be_bytes([high, low]);
            if kind >> 6 != 1 || algorithm != AES_128_GCM || length < TAG {
                break;
            }
            offset += HEAD as u64 + u64::from(length);
        }
        Ok((size == 0 || offset != size).then_some(Self { size }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_containers_to_the_very_end_make_a_file_encrypted() {
        let one = [&[0x42][..], &[0; 10], &[1], &[7; 20], &[0x78, 0, 20], &[9; 20]].concat();
        let is_encrypted = |octets: &[u8]| OpenedFile::of(io::Cursor::new(octets)).unwrap().is_none();
        assert!(is_encrypted(&one) && is_encrypted(&one.repeat(3)));
        for clear in [&[][..], &one[1..], &one[..one.len() - 1], &[&one[..], b"x"].concat(), &[b'B'; 4000]] {
            assert!(!is_encrypted(clear), "{clear:?}");
        }
    }
}
