use std::{sync::Arc, time::Duration};

use mcdata_transport::{
    http::ContentClient,
    sip::{Connection, Request},
};
use mcdata_wire::{ClientId, GroupId};
use tokio::{
    sync::{Notify, mpsc, watch},
    time::timeout,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::{Answer, Arrival, Profile, Refusal, SendError, link::Link};

const EVENT_QUEUE: usize = 256;
const SIGN_OUT_TIMEOUT: Duration = Duration::from_secs(2);

/// What a client tells its owner.
pub enum Event {
    /// Signed in and affiliated, for the first time or again.
    Up,
    /// The link was lost, or an attempt to sign in failed. The client tries again by itself.
    Down(SendError),
    /// The groups to which the server says that this client is affiliated.
    Affiliated(Vec<GroupId>),
    Arrived(Box<Arrival>, Answer),
}

/// A handle to one signed-in user. The link ends when the last handle is dropped.
#[derive(Clone)]
pub struct Client {
    shared: Arc<Shared>,
    _stop_on_drop: Arc<DropGuard>,
}

pub(crate) struct Shared {
    pub(crate) profile: Profile,
    pub(crate) id: ClientId,
    content: ContentClient,
    /// Set while signed in.
    pub(crate) connection: watch::Sender<Option<Connection>>,
    pub(crate) retry_now: Notify,
    pub(crate) stop: CancellationToken,
    stopped: CancellationToken,
}

impl Client {
    /// Starts signing in. The owner must keep taking events: while they wait, nothing is read from the link.
    pub fn start(profile: Profile, id: ClientId) -> (Self, mpsc::Receiver<Event>) {
        let shared = Arc::new(Shared {
            content: ContentClient::new(
                profile.content_url.clone(),
                profile.token.clone(),
                &profile.download_origins,
            ),
            profile,
            id,
            connection: watch::Sender::new(None),
            retry_now: Notify::new(),
            stop: CancellationToken::new(),
            stopped: CancellationToken::new(),
        });
        let (events, receiver) = mpsc::channel(EVENT_QUEUE);
        let (link, stopped) = (Link::new(shared.clone(), events), shared.stopped.clone());
        tokio::spawn(async move {
            link.run().await;
            stopped.cancel();
        });
        (Self { _stop_on_drop: Arc::new(shared.stop.clone().drop_guard()), shared }, receiver)
    }

    pub fn profile(&self) -> &Profile {
        &self.shared.profile
    }

    pub fn is_up(&self) -> bool {
        self.shared.connection.borrow().is_some()
    }

    pub async fn until_up(&self) {
        _ = self.shared.connection.subscribe().wait_for(Option::is_some).await;
    }

    /// Cuts short the pause before the next attempt to sign in.
    pub fn retry_now(&self) {
        self.shared.retry_now.notify_waiters();
    }

    /// Logs off, without waiting long for a server that does not answer.
    pub async fn sign_out(&self) {
        self.shared.stop.cancel();
        _ = timeout(SIGN_OUT_TIMEOUT, self.shared.stopped.cancelled()).await;
    }

    pub(crate) fn id(&self) -> &ClientId {
        &self.shared.id
    }

    pub(crate) fn content(&self) -> &ContentClient {
        &self.shared.content
    }

    pub(crate) async fn send(&self, request: Request) -> Result<(), SendError> {
        let connection = self.shared.connection.borrow().clone();
        let connection = connection.ok_or_else(|| SendError::Link("the link is down".to_owned()))?;
        let result = Refusal::check(connection.send(request).await?);
        if matches!(&result, Err(SendError::Refused(refusal)) if refusal.is_unbound()) {
            // Nothing reaches a client that the server has forgotten, so this is a lost link like any other.
            connection.close();
        }
        result.map(drop)
    }
}
