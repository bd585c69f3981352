//! The MCData server: registrar, participating function and controlling function in one.
//!
//! From a client that comes through no SIP core, it takes the P-Preferred headers for the P-Asserted ones, once it has checked
//! them against what was registered on the same connection.

mod broadcast;
mod capacity;
mod clients;
mod emergency;
mod faults;
mod files;
mod invite;
mod priority;
pub(crate) mod refusal;
mod relaying;
mod routing;
mod sessions;

use std::{sync::Arc, time::Duration};

use futures_util::future::BoxFuture;
use mcdata_steering::Habit;
use mcdata_transport::{
    msrp::Listener,
    sip::{self, Connection, Incoming, Method, Request, Requests, Response},
};
use mcdata_wire::{Body, ClientId, Priority, Service, SipUri, UserId};
use parking_lot::Mutex;
use tokio::{
    sync::OnceCell,
    time::{sleep, timeout_at},
};

use self::{
    broadcast::bearers::Bearers,
    capacity::Capacity,
    clients::{
        bindings::Bindings,
        digest,
        peer::{Binding, Peer},
    },
    emergency::Emergencies,
    refusal::{Refused, Remark},
    relaying::{
        delivery::Delivery, mail::Mailboxes, stored_reports::StoredReports, transmissions::Transmissions,
    },
    sessions::Session,
};
use crate::{Tasks, broadcast::bmsc, content::Content, directory::Directory, documents::Documents};

pub(crate) struct Server {
    directory: Arc<Directory>,
    content: Arc<Content>,
    documents: Option<Arc<Documents>>,
    media: Listener,
    tasks: Tasks,
    pub(crate) bindings: Arc<Bindings>,
    transmissions: Mutex<Transmissions>,
    pub(crate) emergencies: Emergencies,
    mailboxes: Mailboxes,
    capacity: Capacity,
    stored_reports: Mutex<StoredReports>,
    sessions: Mutex<Vec<Arc<Session>>>,
    pub(crate) bearers: Arc<Bearers>,
    /// This server's service at the BM-SC.
    user_service: OnceCell<bmsc::Service>,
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

impl Server {
    pub(crate) fn new(
        directory: Arc<Directory>,
        content: Arc<Content>,
        documents: Option<Arc<Documents>>,
        media: Listener,
        tasks: Tasks,
    ) -> Arc<Self> {
        let bindings = Arc::<Bindings>::default();
        Arc::new(Self {
            emergencies: Emergencies::new(directory.clone(), bindings.clone()),
            bearers: Bearers::new(directory.clone(), content.clone(), bindings.clone(), tasks.clone()),
            capacity: Capacity::new(directory.clone()),
            directory,
            content,
            documents,
            media,
            tasks,
            bindings,
            mailboxes: Mailboxes::default(),
            stored_reports: Mutex::default(),
            sessions: Mutex::default(),
            user_service: OnceCell::new(),
            transmissions: Mutex::default(),
        })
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
                self.learn_of_token(&incoming.request).await;

                if self.directory.faults.are_off() && peer.held.lock().is_empty() {
                    self.serve_request(&peer, incoming).await;
                } else {
                    Box::pin(self.serve_with_faults(&peer, incoming)).await;
                }
            }
        };
        tokio::select! {
            () = receiving => {}
            () = sending => {}
            () = peer.hang_up.cancelled() => {}
        }
        self.bindings.unbind(&peer);
    }

    async fn serve_request(self: &Arc<Self>, peer: &Arc<Peer>, incoming: Incoming) {
        if incoming.request.method == Method::Invite {
            self.tasks.spawn(self.clone().invite(peer.clone(), incoming));
        } else {
            self.carry_out(self.outcome(peer, &incoming.request), incoming).await;
        }
    }

    fn outcome(self: &Arc<Self>, peer: &Arc<Peer>, request: &Request) -> Outcome {
        self.handle(peer, request).unwrap_or_else(|refused| self.refusal_of(request, refused).into())
    }

    async fn carry_out(&self, outcome: Outcome, incoming: Incoming) {
        incoming.respond(outcome.response).await;
        dispatch(outcome.then);
        if let Some(work) = outcome.work {
            self.tasks.spawn(work);
        }
    }

    fn refusal_of(&self, request: &Request, refused: Refused) -> Response {
        let from = request.address("From").map(|it| format!(" from {it}")).unwrap_or_default();
        self.directory.decisions.note(format!("Refused {}{from} with {refused}.", request.method.as_ref()));
        self.refusal(refused)
    }

    fn refusal(&self, refused: Refused) -> Response {
        refused.response(self.directory.psi.host())
    }

    fn response(&self, status: u16, remarks: impl IntoIterator<Item = Remark>) -> Response {
        let values = remarks.into_iter().map(|remark| remark.header_value(self.directory.psi.host()));
        values.fold(Response::new(status), |response, value| response.with_header("Warning", value))
    }

    /// Runs a timer, and sends what it gives.
    fn after(
        self: &Arc<Self>,
        time: Duration,
        expired: impl FnOnce(&Self) -> Vec<Delivery> + Send + 'static,
    ) {
        let server = self.clone();
        self.tasks.spawn(async move {
            sleep(time).await;
            dispatch(expired(&server));
        });
    }
}
