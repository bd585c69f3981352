//! What the server says, unasked, of how long its subscriptions last (RFC 6665 4.1.3).

use std::time::Duration;

use mcdata_transport::sip::{Leg, Request};
use mcdata_wire::header;
use tokio::time::Instant;

use super::{RETRY_AFTER_REFUSAL, seconds};

const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
/// More than a client has.
const MAX_ENDED: usize = 256;

#[derive(Default)]
pub(crate) struct Lapses {
    /// When the sign-in must be renewed, if that is sooner than its own lifetimes say.
    pub(crate) renew_at: Option<Instant>,
    /// The NOTIFYs that have ended subscriptions.
    ended: Vec<Request>,
    /// The latest end, and the pause that followed. It grows if the server ends each one at once.
    last_end: Option<(Instant, Duration)>,
}

impl Lapses {
    pub(crate) fn note(&mut self, notify: &Request) {
        let (Some(state), now) = (notify.headers.get("Subscription-State"), Instant::now()) else { return };
        let time = |name| seconds(header::parameter(state, name)).map(|it| Duration::from_secs(it.into()));
        if !header::essence(state).eq_ignore_ascii_case("terminated") {
            return time("expires").into_iter().for_each(|left| self.renew_in(SHORTEST_PAUSE.max(left / 2)));
        }
        let is_final = |reason: &str| {
            ["rejected", "noresource", "invariant"].iter().any(|it| it.eq_ignore_ascii_case(reason))
        };
        let pause = match self.last_end {
            _ if header::parameter(state, "reason").is_some_and(is_final) => RETRY_AFTER_REFUSAL,
            Some((at, pause)) if now < at + pause + RETRY_AFTER_REFUSAL => {
                (pause * 2).clamp(SHORTEST_PAUSE, RETRY_AFTER_REFUSAL)
            }
            _ => Duration::ZERO,
        };
        self.last_end = Some((now, pause));
        self.ended.insert(0, notify.clone());
        self.ended.truncate(MAX_ENDED);
        self.renew_in(time("retry-after").map_or(pause, |named| named.max(SHORTEST_PAUSE)));
    }

    pub(crate) fn renew_in(&mut self, time: Duration) {
        let at = Instant::now() + time;
        self.renew_at = Some(self.renew_at.map_or(at, |earlier| earlier.min(at)));
    }

    pub(super) fn has_ended(&self, subscription: &Leg) -> bool {
        self.ended.iter().any(|notify| subscription.carries(notify))
    }
}
