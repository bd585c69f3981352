//! Cuts a message up without losing track of where each piece lies.

use std::ops::Range;

/// Some of a message's octets, and where they start in it.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub(super) octets: &'a [u8],
    pub(super) start: usize,
}

impl<'a> Span<'a> {
    pub(super) fn new(octets: &'a [u8]) -> Self {
        Self { octets, start: 0 }
    }

    pub(super) fn end(self) -> usize {
        self.start + self.octets.len()
    }

    pub(super) fn place(self) -> Range<usize> {
        self.start..self.end()
    }

    pub(super) fn part(self, range: Range<usize>) -> Self {
        Self { start: self.start + range.start, octets: self.octets.get(range).unwrap_or_default() }
    }

    /// Takes so many off the front, or all if there are fewer.
    pub(super) fn take(&mut self, count: usize) -> Self {
        let count = count.min(self.octets.len());
        let front = self.part(0..count);
        *self = self.part(count..self.octets.len());
        front
    }

    /// With its line end.
    pub(super) fn take_line(&mut self) -> Self {
        self.take(memchr::memchr(b'\n', self.octets).map_or(usize::MAX, |at| at + 1))
    }

    pub(super) fn text(self) -> String {
        String::from_utf8_lossy(self.octets.trim_ascii()).into_owned()
    }
}
