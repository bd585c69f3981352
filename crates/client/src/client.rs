//! The handle to one user, what its tasks share, and what it tells its owner.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use mcdata_transport::sip::{Connection, Request};
use mcdata_wire::{ClientId, GroupId, SipUri};
use parking_lot::Mutex;
use tokio::{
    sync::{Notify, Semaphore, mpsc, watch},
    time::timeout,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use url::Url;

use crate::{
    Affiliation, Answer, Arrivals, DesiredAffiliations, Failure, Profile, Proxy, Refusal, Secrets, SendError,
    Taken,
    affiliation::Standings,
    arrivals::Lanes,
    broadcast::Reception,
    communication::Running,
    documents::{Cache, Round},
    emergency::Notice,
    link::Link,
    login::{LoginError, Tokens},
    off_network::{Direct, Nearby},
    refresh_signal::RefreshSignal,
    rights::NEEDS_NETWORK,
    session::Change,
    sign_in::Lapses,
};

const EVENT_QUEUE: usize = 1024;
const MAX_INVITATIONS: usize = 256;

const SIGN_OUT_TIMEOUT: Duration = Duration::from_secs(2);

/// What a client tells its owner, in two lanes, so that nothing urgent waits behind texts and reports.
pub struct Inbox {
    pub events: mpsc::Receiver<Event>,
    pub arrivals: Arrivals,
}

pub enum Event {
    /// Signed in and affiliated, for the first time or again.
    Up,
    /// The link was lost, or an attempt to sign in failed. The client tries again by itself, unless it needs the user.
    Down(Failure),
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
    /// A session has opened, changed its priority, or ended. See [`Client::sessions`].
    Session(Box<Change>),
    /// Off-network, a user has come within reach or has gone.
    Nearby { user: Nearby, is_present: bool },
}

/// What a client has from earlier runs. The default is a new device that keeps nothing.
pub struct SavedState {
    pub id: ClientId,
    pub wishes: DesiredAffiliations,
    pub secrets: Secrets,
    pub cache: Cache,
    /// The profile with the documents that the cache has.
    pub last_known: Option<Profile>,
}

impl Default for SavedState {
    fn default() -> Self {
        Self {
            id: ClientId::random(),
            wishes: DesiredAffiliations::default(),
            secrets: Secrets::default(),
            cache: Cache::default(),
            last_known: None,
        }
    }
}

/// A handle to one signed-in user. The link ends when the last handle is dropped.
#[derive(Clone)]
pub struct Client {
    pub(crate) shared: Arc<Shared>,
    /// The client's own tasks have a handle without it.
    _stop_on_drop: Option<Arc<DropGuard>>,
}

pub(crate) struct Shared {
    pub(crate) written: Arc<Profile>,
    /// The same, with what the documents say.
    pub(crate) profile: watch::Sender<Arc<Profile>>,
    pub(crate) id: ClientId,
    pub(crate) secrets: Secrets,
    pub(crate) tokens: Arc<Tokens>,
    pub(crate) renewal_error: Mutex<Option<LoginError>>,
    pub(crate) cache: Cache,
    /// Fetching the documents, and what that last showed.
    pub(crate) documents: RefreshSignal,
    pub(crate) round: Mutex<Round>,
    pub(crate) discovered: watch::Sender<Option<Url>>,
    /// The one in use, or last tried.
    pub(crate) proxy: Mutex<Proxy>,
    /// Set while signed in.
    pub(crate) connection: watch::Sender<Option<Connection>>,
    pub(crate) retry_now: Notify,
    /// Refreshing the sign-in, with the wishes as they then are.
    pub(crate) sign_in: RefreshSignal,
    pub(crate) lapses: watch::Sender<Lapses>,
    /// The SIP password that last worked, until the network says that it is wrong.
    pub(crate) proven_password: Mutex<Option<String>>,
    pub(crate) wishes: Mutex<DesiredAffiliations>,
    pub(crate) standings: watch::Sender<Standings>,
    /// The wanted groups on which the server has had its say.
    pub(crate) judged_groups: Mutex<Vec<SipUri>>,
    pub(crate) stop: CancellationToken,
    stopped: CancellationToken,
    /// Weak, so that the inbox ends with the link.
    events: mpsc::WeakSender<Event>,
    pub(crate) lanes: Lanes,
    pub(crate) running: Mutex<Vec<Running>>,
    /// One for each INVITE that rings and each text or session that comes in by MSRP.
    pub(crate) places: Arc<Semaphore>,
    pub(crate) reception: Reception,
    pub(crate) direct: Direct,
}

impl Client {
    /// Starts signing in, or listening off-network. The owner must keep emptying both lanes of the inbox.
    pub fn start(
        profile: Profile,
        SavedState { id, wishes, secrets, cache, last_known }: SavedState,
    ) -> (Self, Inbox) {
        let (tell, events) = mpsc::channel(EVENT_QUEUE);
        let (lanes, arrivals, open_lanes) = Lanes::new();
        let written = Arc::new(profile);
        let profile = match written.address {
            Some(_) => Arc::new(last_known.unwrap_or_else(|| written.with_documents(Arc::default()))),
            None => written.clone(),
        };
        let shared = Arc::new(Shared {
            profile: watch::Sender::new(profile),
            tokens: Tokens::new(written.clone(), secrets.clone()),
            proxy: Mutex::new(written.proxy.clone()),
            written,
            id,
            secrets,
            renewal_error: Mutex::default(),
            cache,
            documents: RefreshSignal::default(),
            round: Mutex::default(),
            discovered: watch::Sender::default(),
            connection: watch::Sender::new(None),
            retry_now: Notify::new(),
            sign_in: RefreshSignal::default(),
            lapses: watch::Sender::default(),
            proven_password: Mutex::default(),
            wishes: Mutex::new(wishes),
            standings: watch::Sender::default(),
            judged_groups: Mutex::default(),
            stop: CancellationToken::new(),
            stopped: CancellationToken::new(),
            events: tell.downgrade(),
            lanes,
            running: Mutex::default(),
            places: Arc::new(Semaphore::new(MAX_INVITATIONS)),
            reception: Reception::default(),
            direct: Direct::default(),
        });

        let client = Self { shared: shared.clone(), _stop_on_drop: None };
        tokio::spawn(async move {
            let _open = (tell, open_lanes);
            if client.is_off_network() {
                Box::pin(client.run_off_network()).await;
            } else {
                client.start_upkeep();
                Link { client: client.clone() }.run().await;
                client.shared.tokens.settle().await;
            }
            client.shared.stopped.cancel();
        });
        (
            Self { _stop_on_drop: Some(Arc::new(shared.stop.clone().drop_guard())), shared },
            Inbox { events, arrivals },
        )
    }

    fn start_upkeep(&self) {
        let stop = || self.shared.stop.clone();
        if !self.shared.tokens.is_fixed() {
            tokio::spawn(stop().run_until_cancelled_owned(self.clone().keep_token_fresh()));
        }
        if self.shared.written.address.is_some() {
            tokio::spawn(stop().run_until_cancelled_owned(self.clone().follow_documents()));
        }
        tokio::spawn(stop().run_until_cancelled_owned(self.clone().report_reception()));
    }

    /// As the network's documents now make it.
    pub fn profile(&self) -> Arc<Profile> {
        self.shared.profile.borrow().clone()
    }

    pub fn written_profile(&self) -> &Profile {
        &self.shared.written
    }

    /// The one in use, or last tried.
    pub fn proxy(&self) -> Proxy {
        self.shared.proxy.lock().clone()
    }

    /// Signed in or, off-network, listening.
    pub fn is_up(&self) -> bool {
        self.shared.connection.borrow().is_some() || self.shared.direct.radio.borrow().is_some()
    }

    pub async fn until_up(&self) {
        if self.is_off_network() {
            _ = self.shared.direct.radio.subscribe().wait_for(Option::is_some).await;
        } else {
            _ = self.shared.connection.subscribe().wait_for(Option::is_some).await;
        }
    }

    /// Cuts short the pause before the next attempt to sign in, and looks for new secrets.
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

    /// A handle for a task of the client's own, which does not keep it signed in.
    pub(crate) fn for_task(&self) -> Self {
        Self { shared: self.shared.clone(), _stop_on_drop: None }
    }

    pub(crate) fn connection(&self) -> Result<Connection, SendError> {
        if self.is_off_network() {
            return Err(SendError::Denied(NEEDS_NETWORK));
        }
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
}

/// Nothing reaches a client that the server has forgotten, so that is a lost link like any other.
pub(crate) fn close_if_unbound(connection: &Connection, error: &SendError) {
    if matches!(error, SendError::Refused(refusal) if refusal.is_unbound()) {
        connection.close();
    }
}
