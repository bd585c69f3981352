//! Lets timers run out with no waiting.

use std::time::Duration;

use tokio::time::{pause, resume, sleep};

/// A paused clock jumps to the next timer even while an answer is on its way. So it moves in steps, and each hop over
/// a socket costs at most one.
const STEP: Duration = Duration::from_millis(20);

/// Passes so much time on a paused clock, for all that runs on the story's one thread. The wall clock, the database's
/// thread and other processes do not keep up, so a story waits for what they do afterwards.
pub(crate) async fn skip(seconds: u64) {
    pause();
    for _ in 0..Duration::from_secs(seconds).div_duration_f64(STEP) as u64 {
        sleep(STEP).await;
    }
    resume();
}
