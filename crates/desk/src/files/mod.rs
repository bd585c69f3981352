//! Files on this machine: their way into the outbox, their names on arrival, their thumbnails, exports and the map.

pub(crate) mod destination;
pub(crate) mod fingerprint;
pub(crate) mod lane;
pub(crate) mod map;
pub(crate) mod name;
pub(crate) mod source;
pub(crate) mod thumbnail;

use mcdata_problem::{Code, Problem};

/// Runs work that blocks on the disk or the processor.
pub(crate) async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    let failed = |_| Problem::new(Code::Internal, "The console failed while working on a file. Try again.");
    tokio::task::spawn_blocking(work).await.map_err(failed)?
}
