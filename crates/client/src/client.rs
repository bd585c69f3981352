use std::{sync::Arc, time::Duration};

use mcdata_transport::{
    http::ContentClient,
    sip::{Connection, Request},
};
use mcdata_wire::{AliasId, ClientId, GroupId};
use tokio::{
    sync::{Notify, mpsc, watch},
    time::timeout,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::{Answer, Arrival, Profile, Refusal, SendError, emergency::Notice, link::Link};

const EVENT_QUEUE: usize = 1024;
/// Room for seconds of a flood while the owner waits for its disk.
const ARRIVAL_QUEUE: usize = 4096;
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
    pub(crate) wanted_aliases: watch::Sender<Vec<AliasId>>,
    /// The wanted aliases on which the server has last given its word.
    pub(crate) settled_aliases: watch::Sender<Vec<AliasId>>,
    pub(crate) active_aliases: watch::Sender<Vec<AliasId>>,
    pub(crate) stop: CancellationToken,
    stopped: CancellationToken,
}

impl Client {
    /// Starts signing in. The owner must keep emptying both lanes of the inbox.
    pub fn start(profile: Profile, id: ClientId, aliases: Vec<AliasId>) -> (Self, Inbox) {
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
        });
        let ((tell, events), (deliver, arrivals)) =
            (mpsc::channel(EVENT_QUEUE), mpsc::channel(ARRIVAL_QUEUE));
        let (link, stopped) = (Link::new(shared.clone(), tell, deliver), shared.stopped.clone());
        tokio::spawn(async move {
            link.run().await;
            stopped.cancel();
        });
        (
            Self { _stop_on_drop: Arc::new(shared.stop.clone().drop_guard()), shared },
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
