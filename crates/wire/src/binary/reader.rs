//! Reads binary fields without ever indexing past the end.

use crate::DecodeError;

/// Takes fields off the front of a message, and names the one that is cut off.
pub(crate) struct Reader<'a> {
    rest: &'a [u8],
    total: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(octets: &'a [u8]) -> Self {
        Self { rest: octets, total: octets.len() }
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(crate) fn array<const N: usize>(&mut self, field: &'static str) -> Result<[u8; N], DecodeError> {
        let (taken, rest) = self.rest.split_first_chunk().ok_or(self.truncated(field))?;
        self.rest = rest;
        Ok(*taken)
    }

    pub(crate) fn octet(&mut self, field: &'static str) -> Result<u8, DecodeError> {
        self.array(field).map(|[octet]| octet)
    }

    /// A value behind a two-octet length (LV-E).
    pub(crate) fn sized(&mut self, field: &'static str) -> Result<&'a [u8], DecodeError> {
        let length = u16::from_be_bytes(self.array(field)?);
        self.take(length.into(), field)
    }

    /// The same, with U+FFFD for what is not UTF-8.
    pub(crate) fn text(&mut self, field: &'static str) -> Result<String, DecodeError> {
        Ok(String::from_utf8_lossy(self.sized(field)?).into_owned())
    }

    pub(crate) fn take(&mut self, length: usize, field: &'static str) -> Result<&'a [u8], DecodeError> {
        let (taken, rest) = self.rest.split_at_checked(length).ok_or(self.truncated(field))?;
        self.rest = rest;
        Ok(taken)
    }

    fn truncated(&self, field: &'static str) -> DecodeError {
        DecodeError::Truncated { field, offset: self.total }
    }
}
