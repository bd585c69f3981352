//! The MCData server: registrar, participating function and controlling function in one.
//!
//! With no SIP core in front, it takes the P-Preferred headers for the P-Asserted ones, once it has checked
//! them against what was registered on the same connection.

mod emergency;
mod peer;
pub(crate) mod refusal;
mod relay;
mod reports;
mod sign_in;
mod transmissions;

use std::{collections::HashMap, sync::Arc, time::Duration};

use mcdata_transport::sip::{Connection, Leg, Method, Request, Response};
use mcdata_wire::{
    Body, GroupId, Priority, Service, UserId,
    binary::Message,
    xml::{Info, Topic},
};
use parking_lot::Mutex;
use tokio::{
    net::{TcpListener, TcpStream},
    time::{sleep, timeout_at},
};

use self::{
    emergency::GroupEmergency,
    peer::{Delivery, Peer},
    refusal::Refused,
    relay::Caller,
    transmissions::Transmissions,
};
use crate::{Tasks, content::Content, directory::Directory};

const PAUSE_AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(100);

pub(crate) struct Server {
    directory: Arc<Directory>,
    content: Arc<Content>,
    tasks: Tasks,
    /// Each user's authorised clients.
    bindings: Mutex<HashMap<UserId, Vec<Arc<Peer>>>>,
    transmissions: Mutex<Transmissions>,
    emergencies: Mutex<HashMap<GroupId, GroupEmergency>>,
}

/// The answer to a request, and the requests that follow from it once that answer has gone.
struct Outcome {
    response: Response,
    then: Vec<Delivery>,
}

impl From<Response> for Outcome {
    fn from(response: Response) -> Self {
        Self { response, then: Vec::new() }
    }
}

fn dispatch(deliveries: Vec<Delivery>) {
    deliveries.into_iter().for_each(Delivery::queue);
}

impl Server {
    pub(crate) fn new(directory: Arc<Directory>, content: Arc<Content>, tasks: Tasks) -> Arc<Self> {
        Arc::new(Self {
            directory,
            content,
            tasks,
            bindings: Mutex::default(),
            transmissions: Mutex::default(),
            emergencies: Mutex::default(),
        })
    }

    pub(crate) async fn serve(self: Arc<Self>, listener: TcpListener) {
        loop {
            match listener.accept().await {
                Ok((stream, _)) => self.tasks.spawn(self.clone().serve_connection(stream)),
                Err(error) => {
                    tracing::warn!(%error, "the lab cannot accept a connection");
                    sleep(PAUSE_AFTER_FAILED_ACCEPT).await;
                }
            }
        }
    }

    /// Ends with the connection or with its registration, and takes the binding with it.
    async fn serve_connection(self: Arc<Self>, stream: TcpStream) {
        let Ok((connection, mut requests)) = Connection::over(stream).await else { return };
        let (peer, sending) = Peer::new(&connection);
        let receiving = async {
            while let Ok(Some(incoming)) = timeout_at(peer.lapses_at(), requests.recv()).await {
                let outcome = self.handle(&peer, &incoming.request);
                let outcome =
                    outcome.unwrap_or_else(|refused| refused.response(self.directory.psi.host()).into());
                incoming.respond(outcome.response).await;
                dispatch(outcome.then);
            }
        };
        tokio::select! {
            () = receiving => {}
            () = sending => {}
            () = peer.hang_up.cancelled() => {}
        }
        self.unbind(&peer);
    }

    fn handle(self: &Arc<Self>, peer: &Arc<Peer>, request: &Request) -> Result<Outcome, Refused> {
        if request.method == Method::Register {
            return self.register(peer, request).map(Outcome::from);
        }
        let claimed = ["P-Preferred-Identity", "P-Asserted-Identity", "From"]
            .iter()
            .find_map(|name| request.address(name));
        match peer.session().identity.as_ref() {
            None => return Err(refusal::UNKNOWN_USER),
            Some(registered) if claimed.as_ref() != Some(registered) => return Err(Refused::plain(403)),
            Some(_) => {}
        }
        if mcdata_wire::header::address(&request.uri).as_ref() != Some(&self.directory.psi) {
            return Err(Refused::plain(404));
        }
        let service =
            ["P-Preferred-Service", "P-Asserted-Service"].iter().find_map(|name| request.headers.get(name));
        let service = service.and_then(Service::from_icsi).ok_or(Refused::plain(403))?;
        let body = request.decode_body().map_err(|_| Refused::plain(400))?;
        match (request.method, request.headers.get("Event").map(mcdata_wire::header::essence)) {
            (Method::Publish, Some("poc-settings")) => self.authorise(peer, request, body).map(Outcome::from),
            (Method::Publish, Some("presence")) => self.publish(peer, request, body),
            (Method::Subscribe, Some("presence")) => self.subscribe(peer, request, &body),
            (Method::Publish | Method::Subscribe, _) => Err(Refused::plain(489)),
            (Method::Message, _) => self.message(peer, request, service, body),
            _ => Err(Refused::plain(405)),
        }
    }

    fn message(
        self: &Arc<Self>,
        peer: &Arc<Peer>,
        request: &Request,
        service: Service,
        body: Body,
    ) -> Result<Outcome, Refused> {
        // The ICSI must be in Accept-Contact too (6.3.1.1).
        if !request.headers.values("Accept-Contact").any(|value| service.is_named_in(value)) {
            return Err(Refused::plain(403));
        }
        let priorities = request.headers.values("Resource-Priority").map(Priority::from_resource_priority);
        let stated = body.info.as_ref().map(|info| info.indicators.priority());
        let binding = peer.binding().ok_or(refusal::UNKNOWN_USER)?;
        let sender = Caller {
            peer,
            user: binding.user,
            client: binding.client,
            priority: priorities.chain(stated).max().unwrap_or_default(),
        };
        if service == Service::General {
            return Ok(Outcome {
                response: Response::new(200),
                then: self.emergency_request(&sender, body)?,
            });
        }
        let message = match (body.signalling.as_slice(), service) {
            ([], _) => return Err(refusal::BODY_MISSING),
            ([only], _) => Message::decode(only).map_err(|_| Refused::plain(400))?,
            (_, Service::FileDistribution) => return Err(refusal::NOT_ONE_FD_MESSAGE),
            _ => return Err(Refused::plain(400)),
        };
        let then = match (service, message) {
            (Service::ShortData, Message::SdsSignalling(text)) => self.relay_text(&sender, &text, body),
            (Service::FileDistribution, Message::FdSignalling(offer)) => {
                self.relay_offer(&sender, offer, body)
            }
            (Service::ShortData, Message::SdsNotification(it)) => {
                self.relay_report(&sender.user, it.kind.into(), &it.about, body)
            }
            (Service::FileDistribution, Message::FdNotification(it)) => {
                // One reading of 12.2.2.1 has a download with no report asked for told to the server alone.
                if body.resource_list.is_none() && it.kind == mcdata_wire::binary::FileDisposition::Completed
                {
                    return Ok(Response::new(200).into());
                }
                self.relay_report(&sender.user, it.kind.into(), &it.about, body)
            }
            (Service::FileDistribution, _) => Err(refusal::NOT_ONE_FD_MESSAGE),
            _ => Err(Refused::plain(403)),
        }?;
        Ok(Outcome { response: Response::new(202), then })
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

    fn deliveries(
        &self,
        user: &UserId,
        group: Option<&GroupId>,
        service: Service,
        priority: Priority,
        body: &Body,
    ) -> Vec<Delivery> {
        self.clients(user, group)
            .into_iter()
            .filter_map(|peer| self.delivery(peer, service, priority, body))
            .collect()
    }

    /// The MESSAGE in which one client gets a body (9.2.2.4.1).
    fn delivery(
        &self,
        peer: Arc<Peer>,
        service: Service,
        priority: Priority,
        body: &Body,
    ) -> Option<Delivery> {
        let (user, identity) = (peer.binding()?.user, peer.session().identity.clone()?);
        let info = Info { request_uri: Some(user.into()), ..body.info.clone().unwrap_or_default() };
        let is_urgent = info.indicators.is_notification();
        let [by_tag, by_icsi] = service.accept_contacts();
        let mut request = Leg::new(&self.directory.psi, &identity)
            .request(Method::Message, &identity)
            .with_header("P-Asserted-Identity", format!("<{}>", self.directory.psi))
            .with_header("P-Asserted-Service", service.icsi())
            .with_header("Accept-Contact", by_tag)
            .with_header("Accept-Contact", by_icsi)
            .with_body(Body { info: Some(info), resource_list: None, ..body.clone() }.encode());
        if priority > Priority::Normal {
            request = request.with_header("Resource-Priority", priority.usual_resource_priority());
        }
        Some(Delivery { peer, request, is_urgent })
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
