//! Bounds the threads that blocking work can take.
//!
//! A call on a share that does not answer cannot be cancelled, and keeps its thread. Each kind of work has a lane of
//! its own, so that it holds up no other kind, and all of them together leave most of the runtime's 512 threads free.

use std::time::Duration;

use mcdata_problem::{Code, Problem};
use tokio::{sync::Semaphore, time::timeout};

use super::blocking;

const WAIT_FOR_PLACE: Duration = Duration::from_secs(10);

pub(crate) static ATTACHMENTS: Lane = Lane::new(64, "files being read");
pub(crate) static URGENT_ATTACHMENTS: Lane = Lane::new(32, "priority files being read");
/// Whatever else reads or writes where the user says: exports, backups, a folder to review, a profile's certificates.
pub(crate) static CHOSEN_PATHS: Lane = Lane::new(16, "exports, backups and other jobs on files");
pub(crate) static MAP: Lane = Lane::new(8, "reads of the map");
/// Few, because each may hold a large photo in memory.
pub(crate) static THUMBNAILS: Lane = Lane::new(4, "previews being drawn");

pub(crate) struct Lane {
    places: Semaphore,
    size: usize,
    what: &'static str,
}

impl Lane {
    const fn new(size: usize, what: &'static str) -> Self {
        Self { places: Semaphore::const_new(size), size, what }
    }

    /// The place is taken until the work returns, even if its caller has given up.
    pub(crate) async fn run<T: Send + 'static>(
        &'static self,
        work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let place =
            timeout(WAIT_FOR_PLACE, self.places.acquire()).await.map_err(|_| busy(self.size, self.what))?;
        blocking(move || {
            let _place = place;
            work()
        })
        .await
    }
}

/// The refusal of one more than the console takes at once.
pub fn busy(limit: usize, what: &str) -> Problem {
    let sentence = format!("The console is at its limit of {limit} {what}. Try again when one has ended.");
    Problem::new(Code::Busy, sentence)
}
