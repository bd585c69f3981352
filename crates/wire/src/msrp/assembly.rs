//! Keeps count of a message's chunks, without holding their octets.

use std::collections::BTreeMap;

use crate::DecodeError;

const MAX_GAPS: usize = 1024;

/// Which octets of a message have come. Chunks may come in any order, and overlap (RFC 4975 7.3.1).
#[derive(Debug, Default)]
pub struct Assembly {
    unbroken: u64,
    /// The start and end of each run that lies beyond a gap.
    ahead: BTreeMap<u64, u64>,
    /// Known once the last chunk has come.
    size: Option<u64>,
}

impl Assembly {
    pub fn add(&mut self, start: u64, end: u64, is_last: bool) -> Result<(), DecodeError> {
        let touching = self.ahead.range(..=start).next_back().filter(|(_, other_end)| **other_end >= start);
        let run = self.ahead.entry(touching.map_or(start, |(other, _)| *other)).or_default();
        *run = end.max(*run);
        while let Some(next) = self.ahead.first_entry().filter(|next| *next.key() <= self.unbroken) {
            self.unbroken = self.unbroken.max(next.remove());
        }
        self.size = self.size.or(is_last.then_some(end));
        if self.ahead.len() > MAX_GAPS {
            Err(DecodeError::Msrp("leaves over 1,024 gaps in its message"))
        } else {
            Ok(())
        }
    }

    /// How many octets have come, from the first on, with none missing.
    pub fn unbroken(&self) -> u64 {
        self.unbroken
    }

    /// The message's size, once all of it has come.
    pub fn whole(&self) -> Option<u64> {
        self.size.filter(|&size| size <= self.unbroken)
    }
}
