//! Files, which are sealed as they are read, and opened once their pieces are all there.
//!
//! The standard gives no workable format. A small file is one container. Any other is a series, whose plaintext is its length in
//! eight octets and then the file: that is the form of the one implementation that was seen, and shows a file that was cut short.

mod opening;
mod sealing;

use mcdata_wire::protection::{Container, PROTECTED};

pub(crate) use self::opening::inspect;
pub use self::{
    opening::{FileError, Inspected, OpenedFile, Opening},
    sealing::{FileSeal, SealedFile, SealedStream},
};

const KIND: u8 = 0x02 | PROTECTED;
/// The plaintext in each container of a series.
const PIECE: u64 = 60_000;
const OVERHEAD: u64 = Container::OVERHEAD as u64;
const LENGTH: u64 = 8;

/// How far a container's payload ID is from the first's, and its sequence number. Going on at 1 after 255 is an extension, by which
/// only a file's first container has the number 0.
fn numbers(index: u64) -> (u32, u8) {
    index.checked_sub(1).map_or((0, 0), |later| ((later / 255) as u32, (later % 255 + 1) as u8))
}

/// The largest file that is sure to be within a limit once it is sealed.
pub fn largest_file(limit: u64) -> u64 {
    limit.saturating_sub(LENGTH + limit.div_ceil(PIECE + OVERHEAD) * OVERHEAD)
}
