use std::{sync::Arc, time::Duration};

use mcdata_transport::{
    http::ContentClient,
    sip::{Connection, Request},
};
use mcdata_wire::{AliasId, ClientId, GroupId};
use parking_lot::Mutex;
use tokio::{
    sync::{Notify, Semaphore, mpsc, oneshot, watch},
    time::timeout,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::{
    Answer, Arrival, Profile, Refusal, SendError, Taken, answer::Owed, communication::Running,
    emergency::Notice, link::Link, session::Change,
};

const EVENT_QUEUE: usize = 1024;
/// Room for seconds of a flood while the owner waits for its disk.
const ARRIVAL_QUEUE: usize = 4096;
const MAX_INVITATIONS: usize = 256;
const ALIAS_TIMEOUT: Duration = Duration::from_secs(10);
const SIGN_OUT_TIMEOUT: Duration = Duration::from_secs(2);

/// What a client tells its owner, in two lanes, so that nothing urgent waits behind texts and reports.
pub struct Inbox {
    pub events: mpsc::Receiver<Event>,
    pub arrivals: mpsc::Receiver<(Box<Arrival>, Answer)>,
}

pub enum Event {
    /// Signed in and affiliated, for the first time or again.
    Up,
    /// The link was lost, or an attempt to sign in failed. The client tries again by itself.
    Down(SendError),
    /// The groups to which the server says that this client is affiliated.
    Affiliated(Vec<GroupId>),
    /// The server has given its word on functional aliases. See [`Client::has_alias`].
    Aliases,
    /// It has no answer of its own if it came with a text or file, which is then an arrival too.
    Emergency(Box<Notice>, Option<Answer>),
    /// A session has opened, changed its priority, or ended. See [`Client::sessions`].
    Session(Box<Change>),
}

/// A handle to one signed-in user. The link ends when the last handle is dropped.
#[derive(Clone)]
pub struct Client {
    pub(crate) shared: Arc<Shared>,
    /// The client's own tasks have a handle without it.
    _stop_on_drop: Option<Arc<DropGuard>>,
}

pub(crate) struct Shared {
    pub(crate) profile: Profile,
    pub(crate) id: ClientId,
    content: ContentClient,
    /// Set while signed in.
    pub(crate) connection: watch::Sender<Option<Connection>>,
    pub(crate) retry_now: Notify,
    pub(crate) wanted_aliases: watch::Sender<Vec<AliasId>>,
    /// The wanted aliases on which the server has last given its word.
    pub(crate) settled_aliases: watch::Sender<Vec<AliasId>>,
    pub(crate) active_aliases: watch::Sender<Vec<AliasId>>,
    pub(crate) stop: CancellationToken,
    stopped: CancellationToken,
    /// Weak, so that the inbox ends with the link.
    events: mpsc::WeakSender<Event>,
    arrivals: mpsc::WeakSender<(Box<Arrival>, Answer)>,
    pub(crate) running: Mutex<Vec<Running>>,
    /// One for each INVITE that rings and each text or session that comes in by MSRP.
    pub(crate) places: Arc<Semaphore>,
}

impl Client {
    /// Starts signing in. The owner must keep emptying both lanes of the inbox.
    pub fn start(profile: Profile, id: ClientId, aliases: Vec<AliasId>) -> (Self, Inbox) {
        let ((tell, events), (deliver, arrivals)) =
            (mpsc::channel(EVENT_QUEUE), mpsc::channel(ARRIVAL_QUEUE));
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
            wanted_aliases: watch::Sender::new(aliases),
            settled_aliases: watch::Sender::default(),
            active_aliases: watch::Sender::default(),
            stop: CancellationToken::new(),
            stopped: CancellationToken::new(),
            events: tell.downgrade(),
            arrivals: deliver.downgrade(),
            running: Mutex::default(),
            places: Arc::new(Semaphore::new(MAX_INVITATIONS)),
        });

        let (link, stopped) = (
            Link::new(Self { shared: shared.clone(), _stop_on_drop: None }, tell, deliver),
            shared.stopped.clone(),
        );
        tokio::spawn(async move {
            link.run().await;
            stopped.cancel();
        });
        (
            Self { _stop_on_drop: Some(Arc::new(shared.stop.clone().drop_guard())), shared },
            Inbox { events, arrivals },
        )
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

    /// The aliases that this client activates at each sign-in.
    pub fn wanted_aliases(&self) -> Vec<AliasId> {
        self.shared.wanted_aliases.borrow().clone()
    }

    /// Asks for exactly these aliases and, while the link is up, waits for the server's word on them.
    pub async fn set_aliases(&self, aliases: Vec<AliasId>) {
        let mut settled = self.shared.settled_aliases.subscribe();
        self.shared.wanted_aliases.send_replace(aliases.clone());
        if self.is_up() {
            _ = timeout(ALIAS_TIMEOUT, settled.wait_for(|settled| *settled == aliases)).await;
        }
    }

    /// Whether the server has said that an alias is active on this sign-in.
    pub fn has_alias(&self, alias: &AliasId) -> bool {
        self.is_up() && self.shared.active_aliases.borrow().contains(alias)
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

    /// A handle for a task of the client's own, which does not keep it signed in.
    pub(crate) fn for_task(&self) -> Self {
        Self { shared: self.shared.clone(), _stop_on_drop: None }
    }

    pub(crate) fn connection(&self) -> Result<Connection, SendError> {
        self.shared.connection.borrow().clone().ok_or_else(|| SendError::Link("the link is down".to_owned()))
    }

    pub(crate) async fn send(&self, request: Request) -> Result<Taken, SendError> {
        let connection = self.connection()?;
        let result = Refusal::check(connection.send(request).await?);
        result.map(|response| Taken::of(&response)).inspect_err(|error| close_if_unbound(&connection, error))
    }

    /// An owner that has stopped listening is about to drop the client, so a failure here needs no handling.
    pub(crate) async fn tell(&self, event: Event) {
        if let Some(events) = self.shared.events.upgrade() {
            _ = events.send(event).await;
        }
    }

    /// Gives the owner an arrival, and says whether it was taken.
    pub(crate) async fn hand_over(&self, arrival: Arrival) -> bool {
        let (tell, taken) = oneshot::channel();
        if let Some(arrivals) = self.shared.arrivals.upgrade() {
            _ = arrivals.send((Box::new(arrival), Answer(Owed::Task(tell)))).await;
        } else {
            return false;
        }
        taken.await.unwrap_or(false)
    }
}

/// Nothing reaches a client that the server has forgotten, so that is a lost link like any other.
pub(crate) fn close_if_unbound(connection: &Connection, error: &SendError) {
    if matches!(error, SendError::Refused(refusal) if refusal.is_unbound()) {
        connection.close();
    }
}
