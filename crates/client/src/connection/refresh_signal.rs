//! Asks a standing task for another turn, and waits for it.

use tokio::sync::watch;

/// Work that one task does whenever others ask for it. Askings that come together are served by one turn.
#[derive(Default)]
pub(crate) struct RefreshSignal {
    asked: watch::Sender<u64>,
    done: watch::Sender<u64>,
}

impl RefreshSignal {
    /// For the task: the latest asking's number, which it notes before a turn and gives to [`Self::finish`] after it.
    pub(crate) fn watch(&self) -> watch::Receiver<u64> {
        let mut asked = self.asked.subscribe();
        if *asked.borrow() > *self.done.borrow() {
            asked.mark_changed();
        }
        asked
    }

    pub(crate) fn finish(&self, turn: u64) {
        self.done.send_replace(turn);
    }

    pub(crate) fn ask(&self) {
        self.asked.send_modify(|number| *number += 1);
    }

    /// Waits for a turn that began after this asking.
    pub(crate) async fn ask_and_wait(&self) {
        self.ask();
        self.until_done().await;
    }

    /// Waits for a turn that began after the latest asking.
    pub(crate) async fn until_done(&self) {
        let turn = *self.asked.borrow();
        _ = self.done.subscribe().wait_for(|&done| done >= turn).await;
    }
}
