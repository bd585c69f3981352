//! Says how a transfer is getting on, a few times a second.

use std::{pin::pin, time::Duration};

use mcdata_client::Meter;
use mcdata_store::ItemKey;
use mcdata_wire::MessageId;
use tokio::time::{Instant, timeout};

use crate::{Event, Events, Progress, protocol::Phase};

const INTERVAL: Duration = Duration::from_millis(200);
/// The weight of the latest interval in the rate. Less is steadier, and slower to follow a change.
const SMOOTHING: f64 = 0.25;

impl Progress {
    pub(crate) fn start(id: MessageId, item: Option<ItemKey>, phase: Phase, total: Option<u64>) -> Self {
        Self { id, item, phase, done: 0, total, rate: 0, seconds_left: None }
    }

    fn advance(&mut self, done: u64, elapsed: Duration) {
        // The first reading has no rate, since a resumed download starts part-way.
        if self.done > 0 {
            let latest = done.saturating_sub(self.done) as f64 / elapsed.as_secs_f64();
            let weight = if self.rate == 0 { 1.0 } else { SMOOTHING };
            self.rate = (latest * weight + self.rate as f64 * (1.0 - weight)) as u64;
        }
        self.done = done;
        self.seconds_left =
            self.total.filter(|_| self.rate > 0).map(|total| total.saturating_sub(done).div_ceil(self.rate));
    }
}

/// Runs a transfer that moves `meter`, emitting its progress until it ends.
pub(crate) async fn with_progress<T>(
    events: &Events,
    mut progress: Progress,
    meter: &Meter,
    transfer: impl Future<Output = T>,
) -> T {
    let mut transfer = pin!(transfer);
    loop {
        let since = Instant::now();
        if let Ok(outcome) = timeout(INTERVAL, &mut transfer).await {
            return outcome;
        }
        progress.advance(meter.get(), since.elapsed());
        events.emit(Event::Progress(progress.clone()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_resumed_download_already_had_is_not_counted_as_speed() {
        let mut progress = Progress::start(MessageId::random(), None, Phase::Download, Some(10_000));
        progress.advance(6_000, Duration::from_secs(1));
        assert_eq!((progress.rate, progress.seconds_left), (0, None));
        progress.advance(7_000, Duration::from_secs(1));
        assert_eq!((progress.rate, progress.seconds_left), (1_000, Some(3)));
    }
}
