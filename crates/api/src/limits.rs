//! How much the API's clients may take at once. The console itself limits the commands that it runs.

use std::sync::Arc;

use axum::body::Body;
use futures_util::TryStreamExt;
use mcdata_desk::{Code, Problem, busy};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// More than the commands and transfers that may be under way, so that there is always one to spare.
pub(crate) const MAX_CONNECTIONS: usize = 512;
/// The longest text fits, however it is escaped, so no emergency is a large command.
const USUAL_COMMAND: usize = 512 << 10;
/// A large profile to import fits.
const MAX_COMMAND: usize = 16 << 20;

pub(crate) struct Limits {
    pub(crate) event_sockets: Limit,
    pub(crate) transfers: Limit,
    large_commands: Limit,
}

pub(crate) struct Limit {
    places: Arc<Semaphore>,
    size: usize,
    what: &'static str,
}

impl Limit {
    fn new(size: usize, what: &'static str) -> Self {
        Self { places: Arc::new(Semaphore::new(size)), size, what }
    }

    pub(crate) fn take(&self) -> Result<OwnedSemaphorePermit, Problem> {
        self.places.clone().try_acquire_owned().map_err(|_| busy(self.size, self.what))
    }
}

impl Limits {
    pub(crate) fn new() -> Self {
        Self {
            event_sockets: Limit::new(32, "event sockets"),
            transfers: Limit::new(32, "uploads and downloads"),
            large_commands: Limit::new(2, "commands of over 512 KiB"),
        }
    }

    /// A large one comes with its place, to be held for as long as it is.
    pub(crate) async fn read_command(
        &self,
        body: Body,
    ) -> Result<(Vec<u8>, Option<OwnedSemaphorePermit>), Problem> {
        let mut chunks = body.into_data_stream();
        let mut octets = Vec::new();
        let mut place = None;
        while let Some(chunk) = chunks.try_next().await.map_err(unreadable)? {
            octets.extend_from_slice(&chunk);
            if octets.len() > MAX_COMMAND {
                return Err(Problem::new(Code::CommandTooLarge, "The command is over the limit of 16 MiB."));
            }
            if octets.len() > USUAL_COMMAND && place.is_none() {
                place = Some(self.large_commands.take()?);
            }
        }
        Ok((octets, place))
    }
}

pub(crate) fn unreadable(error: impl std::fmt::Display) -> Problem {
    Problem::new(Code::BadCommand, format!("The command cannot be read: {error}."))
}
