//! The MCData server: registrar, participating function and controlling function in one.
//!
//! From a client that comes through no SIP core, it takes the P-Preferred headers for the P-Asserted ones, once it has checked
//! them against what was registered on the same connection.
#![expect(clippy::too_many_arguments, reason = "a part is given each of those that it uses")]

mod broadcast;
mod calls;
mod capacity;
mod clients;
mod emergency;
mod faults;
mod files;
pub(crate) mod refusal;
mod relaying;
mod routing;
mod sessions;

use std::{sync::Arc, time::Duration};

use futures_util::future::{BoxFuture, join_all};
use mcdata_steering::{Habit, KeyOrder, LabKeys};
use mcdata_transport::{
    msrp::Listener,
    sip::{self, Connection, Incoming, Request, Requests, Response},
};
use mcdata_wire::{Body, ClientId, Priority, Service, SipUri, UserId};
use parking_lot::Mutex;
use tokio::time::{sleep, timeout_at};

use self::{
    broadcast::{bearers::Bearers, user_service::UserServices},
    calls::{Calls, Invite},
    capacity::{Capacity, Claim},
    clients::{
        bindings::Bindings,
        digest, keys,
        locations::Locations,
        peer::{Binding, Peer},
        sign_in::{Registrar, learn_of_token},
        watchers::Watchers,
    },
    emergency::Emergencies,
    faults::FaultInjector,
    files::{
        deferred::DeferredLists, distribution::Distribution, file_legs::FileLegs, file_media::MediaFiles,
        offers::Offers, release::Releases,
    },
    refusal::Refused,
    relaying::{
        audience::{Admission, Audience},
        delivery::Delivery,
        mail::{Mail, StoredMessage},
        reports::Reports,
        texts::{Plane, Texts},
        transmissions::{Key, Transmission, Transmissions},
    },
    routing::Router,
    sessions::{Session, Sessions},
};
pub(crate) use self::{clients::core::serve_core, relaying::boxes::Boxes};
use crate::{Tasks, content::Content, directory::Directory, documents::Documents, keys::Gms};

/// Takes connections. Its parts that are named here are those that a tester steers.
pub(crate) struct Server {
    directory: Arc<Directory>,
    tasks: Tasks,
    pub(crate) bindings: Arc<Bindings>,
    pub(crate) emergencies: Arc<Emergencies>,
    pub(crate) bearers: Arc<Bearers>,
    pub(crate) capacity: Arc<Capacity>,
    pub(crate) faults: Arc<FaultInjector>,
    gms: Arc<Gms>,
}

/// The client that a request came from.
#[derive(Clone)]
pub(crate) struct Caller {
    peer: Arc<Peer>,
    user: UserId,
    client: ClientId,
    /// What it asked for, by indicator or by Resource-Priority.
    priority: Priority,
}

/// The answer to a request, and the requests that follow from it once that answer has gone.
pub(crate) struct Outcome {
    response: Response,
    then: Vec<Delivery>,
    work: Option<BoxFuture<'static, ()>>,
}

impl From<Response> for Outcome {
    fn from(response: Response) -> Self {
        Self { response, then: Vec::new(), work: None }
    }
}

impl Outcome {
    fn new(response: Response, then: impl IntoIterator<Item = Delivery>) -> Self {
        Self { then: Vec::from_iter(then), ..response.into() }
    }

    async fn carry_out(self, incoming: Incoming, tasks: &Tasks) {
        incoming.respond(self.response).await;
        dispatch(self.then);
        self.work.into_iter().for_each(|work| tasks.spawn(work));
    }
}

impl Caller {
    fn of(peer: &Arc<Peer>, request: &Request, service: Service, body: &Body) -> Result<Self, Refused> {
        // The ICSI must be in Accept-Contact too (6.3.1.1).
        if !request.headers.values("Accept-Contact").any(|value| service.is_named_in(value)) {
            return Err(Refused::plain(403));
        }
        let priorities = request.headers.values("Resource-Priority").map(Priority::from_resource_priority);
        let bound = Self::bound(peer).ok_or(refusal::UNKNOWN_USER)?;
        Ok(Self { priority: priorities.fold(body.info().indicators.priority(), Priority::max), ..bound })
    }

    fn bound(peer: &Arc<Peer>) -> Option<Self> {
        let Binding { user, client } = peer.binding()?;
        Some(Self { peer: peer.clone(), user, client, priority: Priority::Normal })
    }
}

fn dispatch(deliveries: impl IntoIterator<Item = Delivery>) {
    deliveries.into_iter().for_each(Delivery::queue);
}

/// Runs a part's timer, and sends what it gives.
fn after<Part: Send + Sync + 'static>(
    tasks: &Tasks,
    part: &Arc<Part>,
    time: Duration,
    expired: impl FnOnce(&Part) -> Vec<Delivery> + Send + 'static,
) {
    let part = part.clone();
    tasks.spawn(async move {
        sleep(time).await;
        dispatch(expired(&part));
    });
}

impl Server {
    pub(crate) fn start(
        directory: Arc<Directory>,
        content: Arc<Content>,
        boxes: Arc<Boxes>,
        documents: Option<Arc<Documents>>,
        gms: Arc<Gms>,
        media: Listener,
        tasks: Tasks,
    ) -> Arc<Self> {
        /// Makes a part from those that it is given.
        macro_rules! part {
            ($type:ident: $($given:ident),*) => { Arc::new($type::new($($given.clone()),*)) };
        }
        let bindings = Arc::<Bindings>::default();
        let transmissions = Arc::<Mutex<Transmissions>>::default();
        let emergencies = part!(Emergencies: directory, bindings);
        let bearers = part!(Bearers: directory, content, bindings, tasks);
        let mail = part!(Mail: directory, bindings, emergencies, boxes, media);
        let admission = part!(Admission: directory, bindings, emergencies);
        let calls = part!(Calls: directory, emergencies, media, tasks);
        let releases = part!(Releases: directory, content, bindings, mail, transmissions, tasks);
        let reports = part!(Reports: directory, content, boxes, mail, releases, transmissions, tasks);
        let capacity = part!(Capacity: directory, releases, tasks);
        let user_services = part!(UserServices: directory, content, bearers, mail, tasks);
        let offers = part!(Offers: directory, content, admission, capacity, mail, reports, user_services, transmissions, tasks);
        let texts = part!(Texts: directory, admission, calls, capacity, mail, reports, transmissions);
        let sessions = part!(Sessions: bindings, emergencies, admission, calls, texts, tasks);
        let legs = part!(FileLegs: directory, content, bindings, bearers, calls, mail, releases, tasks);
        let media_files =
            part!(MediaFiles: directory, content, admission, calls, capacity, mail, offers, legs, releases);
        let deferred = part!(DeferredLists: directory, bindings, mail, transmissions);
        let locations = part!(Locations: directory, bindings, tasks);
        let watchers = part!(Watchers: directory, bindings);
        let registrar =
            part!(Registrar: directory, bindings, bearers, emergencies, locations, mail, sessions);
        let router = part!(Router: registrar, watchers, locations, boxes, admission, documents, gms, bearers, emergencies, calls, texts, sessions, offers, media_files, deferred, reports, releases, tasks);
        let faults = part!(FaultInjector: directory, router, bindings, capacity, emergencies, mail, reports, sessions, tasks);
        tasks.spawn(deferred.announce_periodically());
        tasks.spawn(bearers.clone().tend());
        tasks.spawn(watchers.keep_telling());
        Arc::new(Self { directory, tasks, bindings, emergencies, bearers, capacity, faults, gms })
    }

    pub(crate) async fn order_keys(&self, order: &KeyOrder) -> Result<LabKeys, String> {
        if let KeyOrder::NewSignallingKey { user } = order {
            let user = self.directory.user_named(user)?;
            let clients = self.bindings.of(user, None);
            let taken = join_all(
                clients.iter().filter(|it| it.key_owner().is_some()).map(|it| keys::download(it, user)),
            )
            .await;
            taken
                .contains(&true)
                .then_some(())
                .ok_or(format!("No client of {user} has taken a new signalling key. It needs to be signed in, on a lab that protects its XML."))?;
        }
        self.gms.order(order)
    }

    pub(crate) async fn serve(self: Arc<Self>, mut listener: sip::Listener) {
        loop {
            let ((connection, requests), server) = (listener.next().await, self.clone());
            self.tasks.spawn(async move {
                let _closing = connection.close_on_drop();
                server.attend(connection, None, requests).await;
            });
        }
    }

    /// Serves one client. Ends with its requests, its registration or its token, and takes the binding with it.
    async fn attend(
        self: Arc<Self>,
        connection: Connection,
        asserted: Option<SipUri>,
        mut requests: Requests,
    ) {
        let (peer, sending) = Peer::new(connection, self.directory.clone(), asserted);
        let pinging = Arc::downgrade(&peer);
        peer.connection
            .hang_up_at_ping_if(move || pinging.upgrade().is_some_and(|it| it.meets(Habit::HangUpAtPing)));
        let receiving = async {
            while let Ok(Some(incoming)) = timeout_at(peer.lapses_at(), requests.recv()).await {
                if let Some(challenge) = digest::challenge(&self.directory, &peer, &incoming.request) {
                    incoming.respond(challenge).await;
                    continue;
                }
                if let Err(refused) = keys::take_upload(&peer, &incoming.request).await {
                    refused.answer(incoming, &peer).await;
                    continue;
                }
                learn_of_token(&peer, &incoming.request).await;
                self.faults.serve(&peer, incoming).await;
            }
        };
        tokio::select! {
            () = receiving => {}
            () = sending => {}
            () = peer.hang_up.cancelled() => {}
        }
        self.bindings.unbind(&peer);
    }
}
