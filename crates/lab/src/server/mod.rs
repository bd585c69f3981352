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

use std::{collections::HashMap, sync::Arc, time::Duration};

use futures_util::future::BoxFuture;
use mcdata_transport::{
    msrp::Listener,
    sip::{self, Incoming, Method, Request, Requests, Response},
};
use mcdata_wire::{Body, ClientId, GroupId, Priority, Service, UserId, xml::Topic};
use parking_lot::Mutex;
use tokio::{
    sync::{Notify, OnceCell},
    time::{sleep, timeout_at},
};

use self::{
    capacity::Capacity,
    clients::peer::Peer,
    emergency::GroupEmergency,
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
    /// Each user's authorised clients.
    bindings: Mutex<HashMap<UserId, Vec<Arc<Peer>>>>,
    transmissions: Mutex<Transmissions>,
    emergencies: Mutex<HashMap<GroupId, GroupEmergency>>,
    mailboxes: Mailboxes,
    capacity: Mutex<Capacity>,
    stored_reports: Mutex<StoredReports>,
    sessions: Mutex<Vec<Arc<Session>>>,
    /// Something about a bearer has changed, which its pilots should show soon.
    bearer_news: Notify,
    /// Held while a bearer is changed and told of, so that no client hears of two changes out of order.
    announcing: Mutex<()>,
    /// This server's service at the BM-SC.
    user_service: OnceCell<bmsc::Service>,
    seats: broadcast::mb2::Seats,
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
    fn new(response: Response, then: Vec<Delivery>) -> Self {
        Self { then, ..response.into() }
    }
}

impl Caller {
    fn of(peer: &Arc<Peer>, request: &Request, service: Service, body: &Body) -> Result<Self, Refused> {
        // The ICSI must be in Accept-Contact too (6.3.1.1).
        if !request.headers.values("Accept-Contact").any(|value| service.is_named_in(value)) {
            return Err(Refused::plain(403));
        }
        let priorities = request.headers.values("Resource-Priority").map(Priority::from_resource_priority);
        let stated = body.info.as_ref().map(|info| info.indicators.priority());
        let bound = Self::bound(peer).ok_or(refusal::UNKNOWN_USER)?;
        Ok(Self { priority: priorities.chain(stated).max().unwrap_or_default(), ..bound })
    }

    fn bound(peer: &Arc<Peer>) -> Option<Self> {
        let binding = peer.binding()?;
        Some(Self {
            peer: peer.clone(),
            user: binding.user,
            client: binding.client,
            priority: Priority::Normal,
        })
    }
}

fn dispatch(deliveries: Vec<Delivery>) {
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
        Arc::new(Self {
            directory,
            content,
            documents,
            media,
            tasks,
            mailboxes: Mailboxes::default(),
            capacity: Mutex::default(),
            stored_reports: Mutex::default(),
            sessions: Mutex::default(),
            bearer_news: Notify::new(),
            announcing: Mutex::default(),
            user_service: OnceCell::new(),
            seats: Mutex::default(),
            bindings: Mutex::default(),
            transmissions: Mutex::default(),
            emergencies: Mutex::default(),
        })
    }

    pub(crate) async fn serve(self: Arc<Self>, mut listener: sip::Listener) {
        loop {
            let ((connection, requests), server) = (listener.next().await, self.clone());
            self.tasks.spawn(async move {
                let (_closing, (peer, sending)) = (connection.close_on_drop(), Peer::new(&connection, None));
                server.attend(peer, sending, requests).await;
            });
        }
    }

    /// Serves one client. Ends with its requests, its registration or its token, and takes the binding with it.
    async fn attend(
        self: Arc<Self>,
        peer: Arc<Peer>,
        sending: impl Future<Output = ()>,
        mut requests: Requests,
    ) {
        let receiving = async {
            while let Ok(Some(incoming)) = timeout_at(peer.lapses_at(), requests.recv()).await {
                if let Some(challenge) = self.challenge(&peer, &incoming.request) {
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
        self.unbind(&peer);
    }

    async fn serve_request(self: &Arc<Self>, peer: &Arc<Peer>, incoming: Incoming) {
        if incoming.request.method == Method::Invite {
            self.tasks.spawn(self.clone().invite(peer.clone(), incoming));
        } else {
            self.carry_out(self.outcome(peer, &incoming.request), incoming).await;
        }
    }

    fn outcome(self: &Arc<Self>, peer: &Arc<Peer>, request: &Request) -> Outcome {
        self.handle(peer, request).unwrap_or_else(|refused| self.refusal(refused).into())
    }

    async fn carry_out(&self, outcome: Outcome, incoming: Incoming) {
        incoming.respond(outcome.response).await;
        dispatch(outcome.then);
        if let Some(work) = outcome.work {
            self.tasks.spawn(work);
        }
    }

    fn refusal(&self, refused: Refused) -> Response {
        refused.response(self.directory.psi.host())
    }

    fn response(&self, status: u16, remarks: impl IntoIterator<Item = Remark>) -> Response {
        let values = remarks.into_iter().map(|remark| remark.header_value(self.directory.psi.host()));
        values.fold(Response::new(status), |response, value| response.with_header("Warning", value))
    }

    /// A user's clients. With a group, only those that are affiliated to it.
    fn clients(&self, user: &UserId, group: Option<&GroupId>) -> Vec<Arc<Peer>> {
        let mut clients = self.bindings.lock().get(user).cloned().unwrap_or_default();
        clients.retain(|peer| group.is_none_or(|group| peer.has(Topic::Affiliation, group)));
        clients
    }

    /// Ends a user's connections without a word, and says whether there were any.
    pub(crate) fn drop_links(&self, user: &UserId) -> bool {
        let clients = self.clients(user, None);
        clients.iter().for_each(|peer| peer.hang_up.cancel());
        !clients.is_empty()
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
