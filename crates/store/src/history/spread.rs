//! How one text or file reached its recipients over time.

use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{Item, Recipient};

const MAX_POINTS: usize = 200;

/// Times are milliseconds since the server took it, and absent if that share was never reached.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Spread {
    pub expected: usize,
    pub have: usize,
    pub curve: Vec<Point>,
    pub half_ms: Option<u64>,
    /// 95%.
    pub most_ms: Option<u64>,
    pub all_ms: Option<u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Point {
    pub after_ms: u64,
    pub have: usize,
}

impl Item {
    /// How long a recipient took to have it, since it went or they joined its audience.
    pub fn delay_ms(&self, recipient: &Recipient) -> Option<u64> {
        Some(
            u64::try_from((recipient.had_at? - self.sent_at.max(recipient.added_at)?).num_milliseconds())
                .unwrap_or_default(),
        )
    }
}

impl Spread {
    /// If the members were not known, those who reported stand for them.
    pub fn of(item: &Item, recipients: &[Recipient]) -> Self {
        let counted: Vec<_> =
            recipients.iter().filter(|it| it.expected || item.tally.expected == 0).collect();
        Self::over(counted.len(), counted.iter().filter_map(|it| item.delay_ms(it)).collect())
    }

    pub(super) fn over(expected: usize, mut delays: Vec<u64>) -> Self {
        delays.sort_unstable();
        let have = delays.len();
        let time_to =
            |percent: usize| delays.get((expected * percent).div_ceil(100).checked_sub(1)?).copied();
        let step = have.div_ceil(MAX_POINTS).max(1);
        let points = delays.iter().zip(1..).map(|(&after_ms, have)| Point { after_ms, have });
        let curve = points.filter(|point| point.have % step == 0 || point.have == have).collect();
        Self { expected, have, curve, half_ms: time_to(50), most_ms: time_to(95), all_ms: time_to(100) }
    }
}
