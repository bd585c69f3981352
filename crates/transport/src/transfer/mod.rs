//! What moving a file has in common, whichever way it goes.

mod hasher;
mod sparse_file;

use std::{
    fs::File,
    io::{self, Read, Seek},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use futures_util::TryFutureExt;
use mcdata_gate::{SealError, Unopened};
use mcdata_wire::{FileHash, Warning};
use tokio::time::timeout;

use crate::net::{NetError, TlsFault};

pub use hasher::Hasher;
pub use sparse_file::{RepairSource, SparseFile};

/// A transfer in which nothing moves for this long counts as broken off.
pub(crate) const STALL_TIMEOUT: Duration = Duration::from_secs(30);
pub(crate) const BUFFER: usize = 256 << 10;

#[derive(Debug, thiserror::Error)]
pub enum TransferError {
    /// An upload is to be made again, at this address.
    #[error("the server redirects without end")]
    Moved(Box<url::Url>),
    /// Trying again may help.
    #[error("{0}")]
    Interrupted(String),
    /// It has named a time after which to try again.
    #[error("the server is busy")]
    Busy(Duration),
    #[error("HTTP status {status}")]
    Refused { status: u16, warning: Option<Warning> },
    #[error("the other end refused it with MSRP status {0}")]
    MediaRefused(u16),
    #[error("{0}")]
    BadAnswer(&'static str),
    #[error("{0} is not a listed origin")]
    UnlistedOrigin(String),
    #[error("its size is not the {offered} octets offered")]
    WrongSize { offered: u64 },
    #[error("its hash is not the one offered")]
    WrongHash,
    #[error(transparent)]
    Unsealable(#[from] SealError),
    #[error(transparent)]
    Unopened(#[from] Unopened),
    #[error("it is over the limit of {limit} octets")]
    TooLarge { limit: u64 },
    #[error(transparent)]
    Tls(TlsFault),
    #[error(transparent)]
    Disk(#[from] io::Error),
}

impl From<NetError> for TransferError {
    fn from(error: NetError) -> Self {
        match error {
            NetError::Tls(fault) if !matches!(fault, TlsFault::Other(_)) => Self::Tls(fault),
            passing => Self::interrupted(passing),
        }
    }
}

impl TransferError {
    pub fn may_pass(&self) -> bool {
        matches!(self, Self::Interrupted(_) | Self::Busy(_))
    }

    pub(crate) fn stalled() -> Self {
        Self::Interrupted(format!("nothing moved for {} seconds", STALL_TIMEOUT.as_secs()))
    }

    pub(crate) fn interrupted(reason: impl ToString) -> Self {
        Self::Interrupted(reason.to_string())
    }
}

/// Waits for one step of a transfer, for no longer than [`STALL_TIMEOUT`].
pub(crate) fn unless_stalled<T>(
    step: impl Future<Output = T>,
) -> impl Future<Output = Result<T, TransferError>> {
    timeout(STALL_TIMEOUT, step).map_err(|_| TransferError::stalled())
}

/// What an offer says of a file, and how much of it may be taken.
#[derive(Debug, Clone, Copy)]
pub struct Expected {
    pub size: Option<u64>,
    pub hash: Option<FileHash>,
    /// The most octets to accept.
    pub limit: u64,
}

impl Expected {
    /// Checks a length that the file is known to reach.
    pub fn admit(&self, length: u64) -> Result<(), TransferError> {
        match self.size {
            Some(offered) if length > offered => Err(TransferError::WrongSize { offered }),
            _ if length > self.limit => Err(TransferError::TooLarge { limit: self.limit }),
            _ => Ok(()),
        }
    }

    /// A hasher for the algorithm of the offer, if it has a hash.
    pub(crate) fn hasher(&self) -> Option<Hasher> {
        self.hash.map(Hasher::to_check)
    }

    /// The same, once it has seen all of a file. It blocks.
    pub(crate) fn hash_all(&self, mut file: &File) -> io::Result<Option<Hasher>> {
        let Some(mut hasher) = self.hasher() else { return Ok(None) };
        let mut buffer = vec![0; BUFFER];
        file.rewind()?;
        while let count @ 1.. = file.read(&mut buffer)? {
            hasher.update(buffer.split_at(count).0);
        }
        Ok(Some(hasher))
    }

    /// Checks a file that is all in memory.
    pub fn check(&self, octets: &[u8]) -> Result<(), TransferError> {
        let (size, mut hasher) = (octets.len() as u64, self.hasher());
        if let Some(hasher) = &mut hasher {
            hasher.update(octets);
        }
        self.admit(size).and(self.verify(size, hasher))
    }

    /// Checks a file that has ended, given the hasher that has seen all of it.
    pub(crate) fn verify(&self, length: u64, hasher: Option<Hasher>) -> Result<(), TransferError> {
        match self.size {
            Some(offered) if length != offered => Err(TransferError::WrongSize { offered }),
            _ if hasher.map(Hasher::finish) != self.hash => Err(TransferError::WrongHash),
            _ => Ok(()),
        }
    }
}

/// How many octets of a file have been moved, for another task to watch.
#[derive(Debug, Clone, Default)]
pub struct Meter(Arc<AtomicU64>);

impl Meter {
    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    pub fn set(&self, octets: u64) {
        self.0.store(octets, Ordering::Relaxed);
    }

    /// For several transfers on one meter, which then shows the furthest.
    pub fn reach(&self, octets: u64) {
        self.0.fetch_max(octets, Ordering::Relaxed);
    }
}
