//! Where a request waits while a key is opened for it, so that the link is still read and no alert waits behind that.

use std::{collections::HashMap, sync::Arc};

use mcdata_transport::sip::Incoming;
use mcdata_wire::UserId;
use parking_lot::Mutex;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};

/// Octets, with each request counted as no less than the second.
const ROOM: usize = 4 << 20;
const LEAST: usize = 2 << 10;

/// With no sender, it is the server's own.
type Sender = Option<UserId>;

pub(super) struct KeyQueue {
    queue: mpsc::UnboundedSender<(Incoming, Sender, OwnedSemaphorePermit)>,
    room: Arc<Semaphore>,
    /// How many of each sender's are waiting. Their later ones must wait too, to keep their order.
    waiting: Arc<Mutex<HashMap<Sender, usize>>>,
}

impl KeyQueue {
    /// The future serves each in turn, and ends with the queue.
    pub(super) fn new<Serving: Future<Output = ()>>(
        serve: impl Fn(Incoming) -> Serving,
    ) -> (Self, impl Future<Output = ()>) {
        let (queue, mut queued) = mpsc::unbounded_channel();
        let this = Self { queue, room: Arc::new(Semaphore::new(ROOM)), waiting: Arc::default() };
        let waiting = this.waiting.clone();
        let serving = async move {
            while let Some((incoming, sender, _room)) = queued.recv().await {
                serve(incoming).await;
                let mut waiting = waiting.lock();
                let left = waiting.remove(&sender).unwrap_or_default().saturating_sub(1);
                waiting.extend((left > 0).then_some((sender, left)));
            }
        };
        (this, serving)
    }

    pub(super) fn holds(&self, sender: &Sender) -> bool {
        self.waiting.lock().contains_key(sender)
    }

    /// Gives it back if there is no room.
    pub(super) fn push(&self, incoming: Incoming, sender: Sender) -> Option<Incoming> {
        let share = incoming.request.size().clamp(LEAST, ROOM) as u32;
        let Ok(room) = self.room.clone().try_acquire_many_owned(share) else { return Some(incoming) };
        *self.waiting.lock().entry(sender.clone()).or_default() += 1;
        self.queue.send((incoming, sender, room)).err().map(|error| error.0.0)
    }
}
