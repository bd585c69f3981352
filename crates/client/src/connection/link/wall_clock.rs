//! Waits that also count the time for which the computer was asleep.

use std::time::{Duration, SystemTime};

use tokio::time::{Instant, sleep_until};

const LOOK_EVERY: Duration = Duration::from_secs(2);

/// Resolves when either clock says that the time has passed. The monotonic one stands still while the computer sleeps,
/// but the server's does not; and the wall clock alone could be set back.
pub(super) async fn elapse(time: Duration, wall_clock: impl Fn() -> SystemTime) {
    let (due, started) = (Instant::now() + time, wall_clock());
    while Instant::now() < due && wall_clock().duration_since(started).unwrap_or_default() < time {
        sleep_until(due.min(Instant::now() + LOOK_EVERY)).await;
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use tokio::time::timeout;

    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    #[tokio::test]
    async fn a_sleep_counts_and_a_clock_that_is_set_back_does_not() {
        let now = SystemTime::now();
        for (time, later) in [(HOUR, now + 8 * HOUR), (Duration::from_millis(10), now - HOUR)] {
            let clock = Cell::new(now);
            assert!(timeout(HOUR / 60, elapse(time, || clock.replace(later))).await.is_ok());
        }
        assert!(timeout(Duration::from_millis(50), elapse(HOUR, || now)).await.is_err());
    }
}
