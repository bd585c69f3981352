//! Which time retention may go by. A computer's clock can be years out after a flat battery or a bad time server.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};

const MOST_LEEWAY: TimeDelta = TimeDelta::days(3);

/// What is known of the time, at one look at the clock.
pub(super) struct Evidence {
    /// What the last look gave. There is none at a new desk.
    pub(super) believed: Option<DateTime<Utc>>,
    /// For how long the desk has run since then, by a timer that nobody can set.
    pub(super) ran: Duration,
    /// When another's clock last agreed with this one.
    pub(super) vouched: Option<DateTime<Utc>>,
    pub(super) clock: DateTime<Utc>,
}

impl Evidence {
    /// The latest time that there is reason to believe. The clock may be ahead of the rest by a tenth of the time for which
    /// history is kept, since a desk is not always on.
    pub(super) fn time(&self, keep_for: Option<TimeDelta>) -> DateTime<Utc> {
        let Some(believed) = self.believed else { return self.clock };
        let known = (believed + self.ran).max(self.vouched.unwrap_or(believed));
        let leeway = keep_for.map_or(MOST_LEEWAY, |it| MOST_LEEWAY.min(it / 10));
        if self.clock - known <= leeway { known.max(self.clock) } else { known }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

    use super::*;
    use crate::seeds::seeds;

    #[test]
    fn no_wrong_clock_is_believed_and_a_right_one_is_once_it_is_vouched_for() {
        for seed in seeds(500) {
            let mut random = StdRng::seed_from_u64(seed);
            let mut truth = DateTime::UNIX_EPOCH + TimeDelta::days(20_000);
            let (mut believed, mut vouched) = (truth, None);
            for _ in 0..40 {
                let ran = Duration::from_secs(random.random_range(0..3600));
                truth = truth + ran + TimeDelta::days(*[0, 0, 1, 2, 40].choose(&mut random).unwrap());
                let error = *[0, 0, 0, 4, 31, 3650, -1, -9000].choose(&mut random).unwrap();
                let is_vouched = error == 0 && random.random();
                vouched = vouched.max(is_vouched.then_some(truth));
                let clock = truth + TimeDelta::days(error);

                believed = Evidence { believed: Some(believed), ran, vouched, clock }
                    .time(Some(TimeDelta::days(30)));

                assert!(believed <= truth, "seed {seed}: {believed} is believed at {truth}");
                assert!(!is_vouched || believed == truth, "seed {seed}: {believed} is believed at {truth}");
            }
        }
    }
}
