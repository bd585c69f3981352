//! Why the lab has refused, held back or left out something.

use std::collections::VecDeque;

use tokio::sync::watch;

const KEPT: usize = 1000;

/// The latest, each after its number.
#[derive(Default)]
pub(crate) struct Decisions(pub(crate) watch::Sender<VecDeque<(u64, String)>>);

impl Decisions {
    pub(crate) fn note(&self, sentence: String) {
        self.0.send_modify(|all| {
            // Some of it is the network's text.
            let line = sentence.replace(char::is_control, " ");
            all.push_back((all.back().map_or(1, |(number, _)| number + 1), line));
            all.drain(..all.len().saturating_sub(KEPT));
        });
    }
}
