//! Keeps the rounds of a `repeat` from sharing a traced message, which is not used up as an event is.

use std::collections::{BTreeMap, BTreeSet};

use crate::scenario::Step;

/// Messages go by their numbers in the trace.
#[derive(Default)]
pub(super) struct Rounds<'a> {
    /// The last message before each round's first act.
    starts: BTreeMap<usize, u64>,
    /// With the line that it has met.
    used: BTreeSet<(usize, &'a str, u64)>,
}

impl<'a> Rounds<'a> {
    pub(super) fn note_act(&mut self, step: &Step, last_message: impl FnOnce() -> u64) {
        if let Some(round) = step.round {
            self.starts.entry(round).or_insert_with(last_message);
        }
    }

    pub(super) fn use_up(&mut self, step: &'a Step, message: u64) {
        self.used.extend(step.round.map(|_| (step.line, step.text.as_str(), message)));
    }

    pub(super) fn counts(&self, step: &'a Step, message: u64) -> bool {
        step.round.and_then(|it| self.starts.get(&it)).is_none_or(|&start| message > start)
            && !self.used.contains(&(step.line, &step.text, message))
    }
}
