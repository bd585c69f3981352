//! Puts the parts of one user's client together.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use chrono::TimeDelta;
use mcdata_wire::ClientId;
use tokio::{sync::mpsc, time::timeout};
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::{
    AdHocGroup, Arrivals, DesiredAffiliations, Event, Profile, Proxy, Secrets,
    connection::{affiliation::Affiliations, link::Link},
    context::Context,
    documents::DocumentError,
    file_protection::FileProtection,
    identity::{
        documents::{Cache, DocumentFollower},
        login::{LoginError, TokenKeeper},
    },
    inbound::{datagrams::DatagramHandler, invite::InviteHandler, lanes::Lanes, requests::RequestHandler},
    keys::KeyKeeper,
    procedures::{
        communication::Communications,
        emergency::Alerts,
        file_http::Files,
        file_media::LiveFiles,
        location::Locations,
        message_store::MessageStore,
        presence::{Dialogs, Moves, Watcher},
        release::Releases,
        report::Reports,
        session::Sessions,
        short_data::ShortData,
    },
    routes::{Routes, direct::Direct},
};

const EVENT_QUEUE: usize = 1024;
/// A server's Date header is good to a second, and a slow answer adds a few.
const CLOCK_TOLERANCE: TimeDelta = TimeDelta::seconds(60);

const SIGN_OUT_TIMEOUT: Duration = Duration::from_secs(2);

/// What a client tells its owner, in two lanes, so that nothing urgent waits behind texts and reports.
pub struct Inbox {
    pub events: mpsc::Receiver<Event>,
    pub arrivals: Arrivals,
}

/// What a client has from earlier runs. The default is a new device that keeps nothing.
pub struct SavedState {
    pub id: ClientId,
    pub wishes: DesiredAffiliations,
    pub secrets: Secrets,
    pub cache: Cache,
    /// The profile with the documents that the cache has.
    pub last_known: Option<Profile>,
    pub ad_hoc: Vec<AdHocGroup>,
}

impl Default for SavedState {
    fn default() -> Self {
        Self {
            id: ClientId::random(),
            wishes: DesiredAffiliations::default(),
            secrets: Secrets::default(),
            cache: Cache::default(),
            last_known: None,
            ad_hoc: Vec::new(),
        }
    }
}

/// What is amiss though the link may be up.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ClientWarning {
    /// The token cannot be renewed. The link lasts for as long as the server takes the old one.
    Renewal(LoginError),
    Document(DocumentError),
    /// By how much this computer's clock is ahead of the network's.
    Clock(TimeDelta),
    NoKeyring,
    /// With the system's reason. Unicast is used instead.
    NoMulticast(String),
    /// With the system's reason why off-network alerts may not arrive while the client is on the network.
    NeighboursUnheard(String),
    /// More has arrived of late than the owner could store, and some was refused.
    Overrun,
    /// A request from the server has been refused of late, since it failed its check.
    Unverified,
}

/// One signed-in user. The link ends when this is dropped.
pub struct Client {
    pub texts: ShortData,
    pub sessions: Sessions,
    pub files: Files,
    pub live_files: LiveFiles,
    pub file_protection: FileProtection,
    pub reports: Reports,
    pub releases: Releases,
    pub alerts: Alerts,
    pub locations: Arc<Locations>,
    pub moves: Moves,
    pub message_store: MessageStore,
    pub communications: Arc<Communications>,
    pub affiliations: Arc<Affiliations>,
    pub documents: Arc<DocumentFollower>,
    pub keys: Arc<KeyKeeper>,
    pub direct: Arc<Direct>,
    pub(crate) routes: Arc<Routes>,
    link: Arc<Link>,
    overhears: AtomicBool,
    stopped: CancellationToken,
    _stop_on_drop: DropGuard,
}

impl Client {
    /// Starts signing in, or listening off-network. The owner must keep emptying both lanes of the inbox.
    pub fn start(profile: Profile, saved: SavedState) -> (Arc<Self>, Inbox) {
        let (tell, events) = mpsc::channel(EVENT_QUEUE);
        let context =
            Arc::new(Context::new(profile, saved.last_known, saved.ad_hoc, saved.id, &saved.secrets, &tell));
        let (lanes, arrivals, open_lanes) = Lanes::new(context.clone());
        let tokens = Arc::new(TokenKeeper::new(context.clone(), saved.secrets.clone()));
        let keys = Arc::new(KeyKeeper::new(
            context.clone(),
            tokens.clone(),
            saved.secrets.clone(),
            saved.cache.clone(),
        ));
        let routes = Arc::new(Routes::new(&context, &tokens, &keys));
        let communications = Arc::new(Communications::new(context.clone(), lanes.clone()));
        let affiliations = Arc::new(Affiliations::new(context.clone(), routes.sip.clone(), saved.wishes));
        let documents = Arc::new(DocumentFollower::new(routes.http.clone(), saved.cache));
        let texts = ShortData { routes: routes.clone(), communications: communications.clone() };
        let sessions =
            Sessions { routes: routes.clone(), communications: communications.clone(), texts: texts.clone() };
        let live_files = LiveFiles { routes: routes.clone(), communications: communications.clone() };
        let dialogs = Arc::<Dialogs>::default();
        let locations = Arc::new(Locations::new(routes.sip.clone()));
        let requests = RequestHandler {
            dialogs: dialogs.clone(),
            locations: locations.clone(),
            routes: routes.clone(),
            affiliations: affiliations.clone(),
            documents: documents.clone(),
            communications: communications.clone(),
            invites: InviteHandler::new(sessions.clone(), live_files.clone()),
        };
        let client = Arc::new(Self {
            link: Arc::new(Link::new(requests, tokens, saved.secrets)),
            files: Files { routes: routes.clone() },
            file_protection: FileProtection { routes: routes.clone() },
            reports: Reports { routes: routes.clone(), communications: communications.clone() },
            releases: Releases { routes: routes.clone(), communications: communications.clone() },
            alerts: Alerts { routes: routes.clone(), communications: communications.clone() },
            moves: Moves { sip: routes.sip.clone(), dialogs },
            message_store: MessageStore { routes: routes.clone(), lanes: lanes.clone() },
            direct: routes.direct.clone(),
            overhears: AtomicBool::new(false),
            stopped: CancellationToken::new(),
            _stop_on_drop: context.stop.clone().drop_guard(),
            texts,
            sessions,
            live_files,
            locations,
            communications,
            affiliations,
            documents,
            keys: keys.clone(),
            routes: routes.clone(),
        });
        let link = client.link.clone();
        let stopped = client.stopped.clone().drop_guard();
        tokio::spawn(async move {
            let _open = (tell, open_lanes, stopped);
            context.spawn(keys.clone().run());
            if context.is_off_network() {
                keys.restore().await;
                Box::pin(DatagramHandler::new(routes, lanes).run()).await;
            } else {
                link.run().await;
            }
        });
        (client, Inbox { events, arrivals })
    }

    /// Starts watching who is in each group, and who holds each role. A field unit has no need to.
    pub fn watch_others(&self) {
        self.routes
            .context
            .spawn(Watcher { sip: self.routes.sip.clone(), dialogs: self.moves.dialogs.clone() }.run());
    }

    /// Starts listening for off-network alerts though it is on the network, if its profile provides for neighbours.
    pub fn overhear(&self) {
        if !self.is_off_network()
            && self.profile().expects_neighbours()
            && !self.overhears.swap(true, Relaxed)
        {
            self.routes.context.spawn(
                DatagramHandler::new(self.routes.clone(), self.communications.lanes.clone()).overhear(),
            );
        }
    }

    /// As the network's documents now make it.
    pub fn profile(&self) -> Arc<Profile> {
        self.routes.context.profile()
    }

    pub fn written_profile(&self) -> &Profile {
        &self.routes.context.written
    }

    pub fn is_off_network(&self) -> bool {
        self.routes.context.is_off_network()
    }

    /// The one in use, or last tried.
    pub fn proxy(&self) -> Proxy {
        self.link.proxy.lock().clone()
    }

    /// Signed in or, off-network, listening.
    pub fn is_up(&self) -> bool {
        if self.is_off_network() { self.direct.address().is_some() } else { self.routes.sip.is_up() }
    }

    pub async fn until_up(&self) {
        if self.is_off_network() { self.direct.until_open().await } else { self.routes.sip.until_up().await }
    }

    pub fn hears_broadcast(&self) -> bool {
        self.routes.broadcast.is_heard()
    }

    /// Cuts short the pause before the next attempt to sign in, and looks for new secrets.
    pub fn retry_now(&self) {
        self.routes.context.retry_now.notify_waiters();
    }

    /// Logs off, without waiting long for a server that does not answer.
    pub async fn sign_out(&self) {
        self.routes.context.stop.cancel();
        _ = timeout(SIGN_OUT_TIMEOUT, self.stopped.cancelled()).await;
    }

    pub fn warnings(&self) -> Vec<ClientWarning> {
        let round = self.documents.round.lock();
        let clock = round.clock_error.filter(|error| error.abs() > CLOCK_TOLERANCE);
        let (direct, overheard) = match self.direct.fault.lock().clone() {
            fault if self.is_off_network() => (fault, None),
            fault => (None, fault.filter(|_| !self.profile().simulation)),
        };
        let multicast = self.routes.broadcast.fault.lock().clone().or(direct);
        let renewal = self.link.tokens.error.lock().clone().filter(|_| self.is_up());
        let mut warnings = Vec::from_iter(renewal.map(ClientWarning::Renewal));
        warnings.extend(round.faults.iter().cloned().map(ClientWarning::Document));
        warnings.extend(clock.map(ClientWarning::Clock));
        warnings.extend(multicast.map(ClientWarning::NoMulticast));
        warnings.extend(overheard.map(ClientWarning::NeighboursUnheard));
        warnings.extend(self.link.secrets.are_in_memory().then_some(ClientWarning::NoKeyring));
        warnings.extend(self.communications.lanes.is_overrun().then_some(ClientWarning::Overrun));
        warnings.extend(self.communications.has_refused_lately().then_some(ClientWarning::Unverified));
        warnings
    }
}
