//! One client's connection, and what it has set up on it.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::Duration,
};

use chrono::Utc;
use futures_util::{StreamExt, stream};
use mcdata_gate::{OpenError, Raw, Sealed, Switches, hop::Hop, keys::Key};
use mcdata_steering::Habit;
use mcdata_transport::sip::{Connection, Dialog, Leg};
use mcdata_wire::{Body, ClientId, GroupId, SipUri, UserId, mbms::Tmgi, multipart::Part, xml::Topic};
use parking_lot::{Mutex, MutexGuard};
use tokio::{
    sync::{RwLock, Semaphore, mpsc, watch},
    time::Instant,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use super::watchers::Watch;
use crate::{
    directory::Directory,
    server::{
        Delivery,
        broadcast::bearers::Reception,
        refusal::{self, Refused},
    },
};

/// Room for two reports from each member of the largest group.
const QUEUE: usize = 1 << 15;
const IN_FLIGHT: usize = 256;
const MAX_CALLS: usize = 256;
/// The core does not tell of a registration's end.
const IDLE_BEHIND_CORE: Duration = Duration::from_secs(24 * 3600);
pub(crate) const TIME_TO_REGISTER: Duration = Duration::from_secs(30);

pub(crate) struct Peer {
    pub(crate) connection: Connection,
    pub(crate) directory: Arc<Directory>,
    ordinary: mpsc::Sender<Box<Delivery>>,
    urgent: mpsc::Sender<Box<Delivery>>,
    /// One for each INVITE of its own that is being served.
    pub(crate) calls: Semaphore,
    pub(crate) registration: Mutex<Registration>,
    session: Mutex<Session>,
    /// Its CSKs, and the user who has signed them.
    hop: Mutex<(Arc<Hop>, Option<UserId>)>,
    pub(crate) hang_up: CancellationToken,
    /// A SIP core has registered and authenticated it.
    pub(crate) is_behind_core: bool,
    pub(crate) nonce: String,
    /// What a fault holds back until its next request has been passed on.
    pub(crate) held: Mutex<Vec<Delivery>>,
}

pub(crate) struct Registration {
    pub(crate) identity: Option<SipUri>,
    /// It has registered as a voice client too, or where the lab cannot see.
    pub(crate) has_voice_tag: bool,
    pub(crate) lapses_at: Instant,
}

/// All that ends with its authorisation.
#[derive(Default)]
pub(crate) struct Session {
    pub(crate) token_ends_at: Option<Instant>,
    /// The subscription to documents.
    pub(crate) watching: Option<(Leg, watch::Sender<Vec<String>>)>,
    pub(crate) key_watches: BTreeMap<GroupId, (Leg, DropGuard)>,
    pub(crate) watches: Vec<Watch>,
    pub(crate) binding: Option<Binding>,
    pub(crate) authorisation_etag: Option<String>,
    pub(crate) topics: BTreeMap<Topic, Published>,
    /// Those that are announced to it.
    pub(crate) bearers: BTreeMap<Tmgi, Reception>,
}

/// A client's groups, or its aliases.
#[derive(Default)]
pub(crate) struct Published {
    pub(crate) active: BTreeSet<SipUri>,
    /// Groups joined by an alert or a priority request. A later publication does not undo that.
    pub(crate) implicit: BTreeSet<SipUri>,
    /// Aliases that it has asked for, and could take over.
    pub(crate) held: BTreeSet<SipUri>,
    pub(crate) etag: Option<String>,
    /// The dialog for NOTIFYs, and its remote target.
    pub(crate) subscription: Option<(Leg, String)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Binding {
    pub(crate) user: UserId,
    pub(crate) client: ClientId,
}

/// A dialog, with the client at its other end.
#[derive(Clone, derive_more::Deref)]
pub(crate) struct Line {
    pub(crate) peer: Arc<Peer>,
    #[deref]
    pub(crate) dialog: Dialog,
}

impl Peer {
    pub(crate) fn line(self: &Arc<Self>, dialog: &Dialog) -> Line {
        Line { peer: self.clone(), dialog: dialog.clone() }
    }

    /// `asserted` is its identity, if a core vouches for one. The future sends what is queued, so that a slow client holds up no other.
    pub(crate) fn new(
        connection: Connection,
        directory: Arc<Directory>,
        asserted: Option<SipUri>,
    ) -> (Arc<Self>, impl Future<Output = ()>) {
        let (ordinary, ordinary_queue) = mpsc::channel(QUEUE);
        let (urgent, urgent_queue) = mpsc::channel(QUEUE);
        let sending = async {
            tokio::join!(biased; send_in_order(urgent_queue), send_in_order(ordinary_queue));
        };
        let lapses_at = Instant::now() + TIME_TO_REGISTER;
        let peer = Self {
            connection,
            directory,
            calls: Semaphore::new(MAX_CALLS),
            ordinary,
            urgent,
            is_behind_core: asserted.is_some(),
            registration: Mutex::new(Registration {
                has_voice_tag: asserted.is_some(),
                identity: asserted,
                lapses_at,
            }),
            session: Mutex::default(),
            hop: Mutex::default(),
            hang_up: CancellationToken::new(),
            held: Mutex::default(),
            nonce: uuid::Uuid::new_v4().simple().to_string(),
        };
        (Arc::new(peer), sending)
    }

    pub(crate) fn queue(&self, delivery: Delivery, is_urgent: bool) {
        let lane = if is_urgent { &self.urgent } else { &self.ordinary };
        if let Err(mpsc::error::TrySendError::Full(_)) = lane.try_send(Box::new(delivery)) {
            tracing::warn!("the lab held back a request for a client that is not keeping up");
        }
    }

    pub(crate) fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock()
    }

    /// It opens what comes under this key from now on, and seals under it if it is `agreed`.
    pub(crate) fn use_key(&self, key: Key, owner: UserId, agreed: bool) {
        let (mut held, id) = (self.hop.lock(), key.id);
        let hop = Arc::make_mut(&mut held.0);
        hop.accept(key, owner.as_str());
        if agreed {
            hop.adopt(id, Utc::now());
        }
        held.1 = Some(owner);
    }

    pub(crate) fn key_owner(&self) -> Option<UserId> {
        self.hop.lock().1.clone()
    }

    fn hop(&self) -> (Arc<Hop>, Switches) {
        (
            self.hop.lock().0.clone(),
            if self.directory.network.access.protected { Switches::ALL } else { Switches::default() },
        )
    }

    /// What cannot be sealed is left out.
    pub(crate) fn seal(&self, body: Body) -> Sealed {
        let (hop, mut switches) = self.hop();
        let group = body.info().calling_group.as_ref().and_then(|it| self.directory.group(it));
        switches.signalling |= hop.key_id().is_some() && group.is_some_and(|it| it.protected);
        let sealed = hop.seal(body, switches, Utc::now());
        sealed
            .inspect_err(|error| self.directory.decisions.note(format!("Left a body out. {error}")))
            .unwrap_or_default()
    }

    pub(crate) fn open(&self, raw: Raw<'_>) -> Result<Body, Refused> {
        let (hop, switches) = self.hop();
        hop.open(raw, switches, Utc::now()).map_err(|error| match error {
            OpenError::Integrity(_) if hop.key_id().is_none() => refusal::NOT_PROTECTED,
            error => Refused::answering(&error),
        })
    }

    /// For a body whose documents are not MCData's own.
    pub(crate) fn open_parts(&self, raw: Raw<'_>) -> Result<Vec<Part>, Refused> {
        let (hop, switches) = self.hop();
        match hop.open_xml(raw, switches, Utc::now()).map_err(|_| refusal::BODY_MISSING)? {
            (parts, true, true) => Ok(parts),
            _ => Err(refusal::NOT_PROTECTED),
        }
    }

    pub(crate) fn lapses_at(&self) -> Instant {
        let session = self.session();
        let registered_until = if self.is_behind_core && session.binding.is_some() {
            Instant::now() + IDLE_BEHIND_CORE
        } else {
            self.registration.lock().lapses_at
        };
        session.token_ends_at.map_or(registered_until, |end| end.min(registered_until))
    }

    /// The public identity that is registered.
    pub(crate) fn identity(&self) -> Option<SipUri> {
        self.registration.lock().identity.clone()
    }

    pub(crate) fn binding(&self) -> Option<Binding> {
        self.session().binding.clone()
    }

    pub(crate) fn meets(&self, habit: Habit) -> bool {
        let faults = &self.directory.faults;
        !faults.are_off() && self.binding().is_some_and(|it| faults.shows(&it.user, habit))
    }

    pub(crate) fn with_topic<T>(&self, topic: Topic, change: impl FnOnce(&mut Published) -> T) -> T {
        change(self.session().topics.entry(topic).or_default())
    }

    /// Whether this client is affiliated to a group, or has an alias active.
    pub(crate) fn has(&self, topic: Topic, uri: &(impl Into<SipUri> + Clone)) -> bool {
        let uri: SipUri = uri.clone().into();
        let is_in_ad_hoc = || {
            self.binding().is_some_and(|it| self.directory.ad_hoc.has_member(&uri.clone().into(), &it.user))
        };
        self.with_topic(topic, |published| published.active.contains(&uri))
            || (topic == Topic::Affiliation && is_in_ad_hoc())
    }
}

async fn send_in_order(mut queue: mpsc::Receiver<Box<Delivery>>) {
    let order = RwLock::new(());
    let send = async |delivery: Box<Delivery>| {
        let _turn = if delivery.goes_alone() {
            (Some(order.write().await), None)
        } else {
            (None, Some(order.read().await))
        };
        delivery.send().await;
    };
    stream::poll_fn(|context| queue.poll_recv(context)).for_each_concurrent(IN_FLIGHT, send).await;
}
