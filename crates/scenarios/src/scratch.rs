//! Temporary folders, and made-up content for files.

use std::io;

use mcdata_desk::{Code, Problem};
use tempfile::TempDir;

pub(crate) fn folder() -> Result<TempDir, Problem> {
    TempDir::with_prefix("mcdata-").map_err(unusable)
}

pub(crate) fn unusable(error: io::Error) -> Problem {
    Problem::new(Code::Storage, format!("The folder for temporary files cannot be used: {error}."))
}

/// A pattern that shows any octets that are out of place.
pub(crate) fn content(size: usize) -> Vec<u8> {
    (0..=250).cycle().take(size).collect()
}
