//! Carries events from the desk to whoever listens.

use std::sync::Arc;

use tokio::sync::broadcast::{
    self,
    error::{RecvError, TryRecvError},
};

use crate::Event;

/// Room for two reports from each member of the largest group.
const BACKLOG: usize = 1 << 15;

/// Hands each event to every listener. A slow listener never holds up the desk.
#[derive(Clone)]
pub struct Events(broadcast::Sender<Arc<Event>>);

impl Default for Events {
    fn default() -> Self {
        Self(broadcast::Sender::new(BACKLOG))
    }
}

impl Events {
    pub fn subscribe(&self) -> Subscription {
        Subscription(self.0.subscribe())
    }

    pub(crate) fn emit(&self, event: Event) {
        _ = self.0.send(Arc::new(event));
    }
}

/// The events from the moment of subscribing on.
pub struct Subscription(broadcast::Receiver<Arc<Event>>);

impl Subscription {
    /// The next event, if one is waiting.
    pub fn try_next(&mut self) -> Option<Event> {
        match self.0.try_recv() {
            Ok(event) => Some(Arc::unwrap_or_clone(event)),
            Err(TryRecvError::Lagged(_)) => Some(Event::Missed),
            Err(_) => None,
        }
    }

    /// Gives `None` once nothing is left that could emit one.
    pub async fn next(&mut self) -> Option<Event> {
        match self.0.recv().await {
            Ok(event) => Some(Arc::unwrap_or_clone(event)),
            Err(RecvError::Lagged(_)) => Some(Event::Missed),
            Err(RecvError::Closed) => None,
        }
    }
}
