//! One client's connection, and what it has set up on it.

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use futures_util::{StreamExt, stream};
use mcdata_transport::sip::{Connection, Leg, Request};
use mcdata_wire::{ClientId, GroupId, SipUri, UserId};
use parking_lot::{Mutex, MutexGuard};
use tokio::{sync::mpsc, time::Instant};

/// Room for two reports from each member of the largest group.
const QUEUE: usize = 1 << 15;
const IN_FLIGHT: usize = 256;
pub(super) const TIME_TO_REGISTER: Duration = Duration::from_secs(30);

pub(super) struct Peer {
    queue: mpsc::Sender<Box<Request>>,
    session: Mutex<Session>,
}

pub(super) struct Session {
    /// The public identity that is registered.
    pub(super) identity: Option<SipUri>,
    pub(super) lapses_at: Instant,
    pub(super) binding: Option<Binding>,
    pub(super) authorisation_etag: Option<String>,
    pub(super) affiliations: BTreeSet<GroupId>,
    pub(super) affiliation_etag: Option<String>,
    /// The dialog for NOTIFYs, and its remote target.
    pub(super) subscription: Option<(Leg, String)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Binding {
    pub(super) user: UserId,
    pub(super) client: ClientId,
}

impl Peer {
    /// The future sends what is queued, in order, so that a slow client holds up no other.
    pub(super) fn new(connection: &Connection) -> (Arc<Self>, impl Future<Output = ()>) {
        let (queue, mut queued) = mpsc::channel::<Box<Request>>(QUEUE);
        let sending = stream::poll_fn(move |context| queued.poll_recv(context)).for_each_concurrent(
            IN_FLIGHT,
            async |request| match connection.send(*request).await {
                Ok(response) if response.is_success() => {}
                outcome => tracing::debug!(?outcome, "a client did not take a request"),
            },
        );
        let session = Session {
            identity: None,
            lapses_at: Instant::now() + TIME_TO_REGISTER,
            binding: None,
            authorisation_etag: None,
            affiliations: BTreeSet::new(),
            affiliation_etag: None,
            subscription: None,
        };
        (Arc::new(Self { queue, session: Mutex::new(session) }), sending)
    }

    pub(super) fn queue(&self, request: Request) {
        if let Err(mpsc::error::TrySendError::Full(_)) = self.queue.try_send(Box::new(request)) {
            tracing::warn!("the lab dropped a request for a client that is not keeping up");
        }
    }

    pub(super) fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock()
    }

    pub(super) fn lapses_at(&self) -> Instant {
        self.session().lapses_at
    }

    pub(super) fn binding(&self) -> Option<Binding> {
        self.session().binding.clone()
    }

    pub(super) fn is_affiliated(&self, group: &GroupId) -> bool {
        self.session().affiliations.contains(group)
    }
}
