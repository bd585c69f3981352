//! What arrives on the link, outside any call.

use std::{sync::Arc, time::Duration};

use mcdata_gate::Opened;
use mcdata_transport::sip::{Connection, Incoming, Method, Requests, Response};
use mcdata_wire::{header, xml::RequestType};

use super::{
    answer::Owed,
    arrival::Unreadable,
    invite::InviteHandler,
    lanes::{Inbound, STUCK_AFTER},
    protected,
};
use crate::{
    Arrival, PriorityAndAlias,
    connection::affiliation::Affiliations,
    identity::documents::DocumentFollower,
    procedures::{communication::Communications, emergency::Notice, release::Cause, short_data::ECHO},
    routes::{Routes, broadcast::Announced},
};

const ALLOWED: &str = "INVITE, MESSAGE, NOTIFY, OPTIONS";

pub(crate) struct RequestHandler {
    pub(crate) routes: Arc<Routes>,
    pub(crate) affiliations: Arc<Affiliations>,
    pub(crate) documents: Arc<DocumentFollower>,
    pub(crate) communications: Arc<Communications>,
    pub(crate) invites: InviteHandler,
}

impl RequestHandler {
    pub(crate) async fn receive(&self, connection: &Connection, mut requests: Requests) {
        let mut patience = STUCK_AFTER;
        self.routes.context.has_heard.send_replace(false);
        while let Some(incoming) = requests.recv().await {
            let inbound = match incoming.request.method {
                Method::Message => self.receive_message(connection, incoming).await,
                Method::Invite => self.invites.receive(connection, incoming).await,
                Method::Notify => {
                    self.receive_notify(incoming).await;
                    None
                }
                _ => answer(incoming, Response::new(405).with_header("Allow", ALLOWED)).await,
            };
            // A stuck owner is waited for only once, so that the link is still read and an alert is still heard.
            if let Some(inbound) = inbound {
                let is_queued = self.communications.lanes.deliver(inbound, patience).await;
                patience = if is_queued { STUCK_AFTER } else { Duration::ZERO };
            }
        }
    }

    async fn receive_notify(&self, incoming: Incoming) {
        let headers = &incoming.request.headers;
        let body = self.routes.context.open(incoming.request.raw()).unwrap_or_default().body;
        self.affiliations.lapses.send_modify(|lapses| lapses.note(&incoming.request));
        if headers.get("Event").is_some_and(|event| header::essence(event).eq_ignore_ascii_case("xcap-diff"))
        {
            self.documents.note_changes(&body);
        } else if let Some(presence) = body.presence {
            self.affiliations.note_presence(presence).await;
        }
        incoming.respond(Response::new(200)).await;
    }

    /// Gives `None` if the request has been answered, or will be, elsewhere.
    async fn receive_message(&self, connection: &Connection, incoming: Incoming) -> Option<Inbound> {
        let Routes { context, http, broadcast, user_service, .. } = &*self.routes;
        let profile = context.profile();
        let body = context.open(incoming.request.raw());
        let nothing = Opened::default();
        let read = body.as_ref().unwrap_or(&nothing);
        let info = read.body.info();
        if read.signalling.is_empty() && info.indicators.is_notification() {
            let Some(notice) = Notice::read(&read.body, &context.id) else {
                return answer(incoming, Response::new(200)).await;
            };
            self.communications.hear(notice, Some(Owed::Request(incoming).into())).await;
            return None;
        }
        if info.request_type == Some(RequestType::Discovered) {
            http.note_answer(info).await;
            return answer(incoming, Response::new(200)).await;
        }
        // Another user could put such a part in a text, but could not leave out their name or the signalling.
        let is_from_server = read.signalling.is_empty() && info.calling_user.is_none();
        if let Some(usage) = read.body.usage.as_ref().filter(|_| is_from_server) {
            let sdp = read.body.sdp.as_deref();
            let noted = broadcast.note_announcements(connection, &incoming.request, usage, sdp).await;
            return answer(incoming, Response::new(if noted.is_ok() { 200 } else { 488 })).await;
        }
        let notice = Notice::of_request(&incoming.request, body.as_ref().ok(), &profile);
        let octets = incoming.request.size();
        let marks = PriorityAndAlias::read(&incoming.request, info, &profile);
        if let Some(text) = protected::stand_in(marks.clone(), read) {
            let answer = Owed::Refusal(incoming).into();
            return Some(Inbound { arrival: Arrival::Text(text), answer, octets, notice });
        }
        let announced = Announced::read(&read.body);
        let cause = Cause::read(&incoming.request, info);
        let arrival = body.map_err(Unreadable::from).and_then(|it| Arrival::read(marks, cause, it, context));
        let status = match arrival {
            Ok(Some(Arrival::ForApplication(it))) if it.application == ECHO => {
                context.has_heard.send_replace(true);
                200
            }
            Ok(Some(arrival)) => {
                if matches!(arrival, Arrival::Text(_) | Arrival::Offer(_)) && !*context.has_heard.borrow() {
                    context.has_heard.send_replace(true);
                }
                if let (Arrival::Offer(offer), Some(announced)) = (&arrival, announced) {
                    user_service.tune_for(connection, offer.origin.id, &offer.file.metadata, announced);
                }
                return Some(Inbound { arrival, answer: Owed::Request(incoming).into(), octets, notice });
            }
            Ok(None) => {
                tracing::info!("discarded a file that is meant for an application");
                200
            }
            Err(error) => {
                tracing::warn!(error = ?error.to_string(), "refused a message");
                error.status()
            }
        };
        if let Some(notice) = notice {
            self.communications.hear(notice, None).await;
        }
        answer(incoming, Response::new(status)).await
    }
}

async fn answer(incoming: Incoming, response: Response) -> Option<Inbound> {
    incoming.respond(response).await;
    None
}
