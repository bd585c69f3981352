//! Decides when to probe a quiet link, and when to give it up.

use std::time::Duration;

use tokio::time::Instant;

const PROBE_AFTER: Duration = Duration::from_secs(4);
const PONG_WAIT: Duration = Duration::from_secs(2);
/// Leaves time to raise the alarm within ten seconds of the last sign of life.
pub(super) const DEAD_AFTER: Duration = Duration::from_secs(9);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Ping,
    /// For a peer that does not answer pings.
    Options,
    GiveUp,
}

#[derive(Debug)]
pub(super) struct Liveness {
    heard: Instant,
    last_step: Option<Step>,
    pings_answered: bool,
}

impl Liveness {
    pub(super) fn new(now: Instant, has_pings: bool) -> Self {
        Self { heard: now, last_step: None, pings_answered: has_pings }
    }

    pub(super) fn hear(&mut self, when: Instant) {
        if when > self.heard {
            self.pings_answered &= self.last_step != Some(Step::Options);
            (self.heard, self.last_step) = (when, None);
        }
    }

    pub(super) fn next(&self) -> (Instant, Step) {
        match self.last_step {
            None if self.pings_answered => (self.heard + PROBE_AFTER, Step::Ping),
            None => (self.heard + PROBE_AFTER, Step::Options),
            Some(Step::Ping) => (self.heard + PROBE_AFTER + PONG_WAIT, Step::Options),
            Some(Step::Options | Step::GiveUp) => (self.heard + DEAD_AFTER, Step::GiveUp),
        }
    }

    /// The step to take now, if one is due.
    pub(super) fn poll(&mut self, now: Instant) -> Option<Step> {
        let (due, step) = self.next();
        (now >= due).then(|| *self.last_step.insert(step))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs twenty seconds against a peer that answers the given probe at once.
    fn steps(answers: Option<Step>) -> Vec<(u64, Step)> {
        let start = Instant::now();
        let (mut liveness, mut steps) = (Liveness::new(start, true), Vec::new());
        for second in 0..20 {
            let now = start + Duration::from_secs(second);
            let Some(step) = liveness.poll(now) else { continue };
            steps.push((second, step));
            match step {
                Step::GiveUp => break,
                _ if Some(step) == answers => liveness.hear(now),
                _ => {}
            }
        }
        steps
    }

    #[test]
    fn a_silent_link_is_given_up_within_ten_seconds() {
        assert_eq!(steps(None), [(4, Step::Ping), (6, Step::Options), (9, Step::GiveUp)]);
    }

    #[test]
    fn a_peer_that_answers_pings_is_pinged_every_four_seconds() {
        assert_eq!(steps(Some(Step::Ping)), [4, 8, 12, 16].map(|second| (second, Step::Ping)));
    }

    #[test]
    fn a_peer_that_ignores_pings_is_probed_by_options_from_then_on() {
        let options = [6, 10, 14, 18].map(|second| (second, Step::Options));
        assert_eq!(steps(Some(Step::Options)), [&[(4, Step::Ping)], &options[..]].concat());
    }
}
