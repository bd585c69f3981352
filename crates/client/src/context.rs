//! What every part of a client is given: who the user is, the gate, and the way to the owner.

use std::{collections::BTreeMap, sync::Arc};

use futures_util::FutureExt;
use mcdata_gate::{Gate, Outgoing, Sealed};
use mcdata_wire::{ClientId, GroupId};
use tokio::sync::{Notify, mpsc, watch};
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::{
    Affiliation, Answer, LinkFailure, Nearby, Profile, SendError,
    procedures::{emergency::Notice, session::Change},
};

pub enum Event {
    /// Signed in and affiliated, for the first time or again.
    Up,
    /// The link was lost, or an attempt to sign in failed. The client tries again by itself, unless it needs the user.
    Down(LinkFailure),
    /// The network's documents have changed the profile.
    Configured,
    /// An affiliation, an alias or a trouble may have changed.
    Changed,
    /// How this client stands in each of the user's groups, told in order with what is heard there.
    Groups(BTreeMap<GroupId, Affiliation>),
    /// It has no answer if the client has given that itself.
    Emergency(Box<Notice>, Option<Answer>),
    /// It came with an arrival, which is held back until the guard is dropped.
    Call(Box<Notice>, DropGuard),
    /// A session has opened, changed its priority, or ended.
    Session(Box<Change>),
    /// Off-network, a user has come within reach or has gone.
    Nearby { user: Nearby, is_present: bool },
}

pub(crate) struct Context {
    pub(crate) written: Arc<Profile>,
    /// The same, with what the documents say.
    pub(crate) current: watch::Sender<Arc<Profile>>,
    pub(crate) id: ClientId,
    pub(crate) stop: CancellationToken,
    /// Cuts short the pause before whatever is to be tried again.
    pub(crate) retry_now: Notify,
    /// Weak, so that the inbox ends with the link.
    events: mpsc::WeakSender<Event>,
}

impl Context {
    pub(crate) fn new(
        written: Profile,
        last_known: Option<Profile>,
        id: ClientId,
        events: &mpsc::Sender<Event>,
    ) -> Self {
        let written = Arc::new(written);
        let current = match written.address {
            Some(_) => Arc::new(last_known.unwrap_or_else(|| written.with_documents(Arc::default()))),
            None => written.clone(),
        };
        let current = watch::Sender::new(current);
        let events = events.downgrade();
        Self { written, current, id, stop: CancellationToken::new(), retry_now: Notify::new(), events }
    }

    pub(crate) fn profile(&self) -> Arc<Profile> {
        self.current.borrow().clone()
    }

    pub(crate) fn is_off_network(&self) -> bool {
        self.written.is_off_network
    }

    /// It goes by the documents as they are now, which may have changed since the owner checked.
    pub(crate) fn gate(&self) -> Gate {
        Gate::new(self.profile())
    }

    pub(crate) fn seal(&self, outgoing: impl Into<Outgoing>) -> Result<Sealed, SendError> {
        Ok(self.gate().seal(outgoing.into())?)
    }

    /// The task ends when the client stops.
    pub(crate) fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.stop.clone().run_until_cancelled_owned(task.boxed()));
    }

    /// An owner that has stopped listening is about to drop the client, so a failure here needs no handling.
    pub(crate) async fn tell(&self, event: Event) {
        if let Some(events) = self.events.upgrade() {
            _ = events.send(event).await;
        }
    }
}
