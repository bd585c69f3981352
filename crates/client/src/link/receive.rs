//! What arrives on the link, outside any call.

use std::time::Duration;

use mcdata_transport::sip::{Connection, Incoming, Method, Requests, Response};
use mcdata_wire::{Body, header, xml::RequestType};

use super::Link;
use crate::{
    Arrival,
    answer::Owed,
    arrival::Unreadable,
    arrivals::{Inbound, STUCK_AFTER},
    broadcast::Announced,
    emergency::Notice,
    protected,
};

impl Link {
    pub(super) async fn receive(&self, connection: &Connection, mut requests: Requests) {
        let mut patience = STUCK_AFTER;
        while let Some(incoming) = requests.recv().await {
            let inbound = match incoming.request.method {
                Method::Message => self.receive_message(connection, incoming).await,
                Method::Invite => self.client.receive_invite(connection, incoming).await,
                Method::Notify => {
                    self.receive_notify(incoming).await;
                    None
                }
                _ => {
                    answer(
                        incoming,
                        Response::new(405).with_header("Allow", "INVITE, MESSAGE, NOTIFY, OPTIONS"),
                    )
                    .await
                }
            };
            // A stuck owner is waited for only once, so that the link is still read and an alert is still heard.
            if let Some(inbound) = inbound {
                patience =
                    if self.client.deliver(inbound, patience).await { STUCK_AFTER } else { Duration::ZERO };
            }
        }
    }

    async fn receive_notify(&self, incoming: Incoming) {
        let (headers, body) = (&incoming.request.headers, incoming.request.decode_body().unwrap_or_default());
        self.client.shared.lapses.send_modify(|lapses| lapses.note(&incoming.request));
        if headers.get("Event").is_some_and(|event| header::essence(event).eq_ignore_ascii_case("xcap-diff"))
        {
            self.client.note_changed_documents(&body);
        } else if let Some(presence) = body.presence {
            self.client.note_presence(presence).await;
        }
        incoming.respond(Response::new(200)).await;
    }

    /// Gives `None` if the request has been answered, or will be, elsewhere.
    async fn receive_message(&self, connection: &Connection, incoming: Incoming) -> Option<Inbound> {
        let (client, profile) = (&self.client, self.client.profile());
        let (body, nothing) = (incoming.request.decode_body(), Body::default());
        let read = body.as_ref().unwrap_or(&nothing);
        if read.signalling.is_empty()
            && read.info.as_ref().is_some_and(|info| info.indicators.is_notification())
        {
            let Some(notice) = Notice::read(read, client.id()) else {
                return answer(incoming, Response::new(200)).await;
            };
            client.hear(notice, Some(Owed::Request(incoming).into())).await;
            return None;
        }
        if let Some(info) =
            read.info.as_ref().filter(|info| info.request_type == Some(RequestType::Discovered))
        {
            client.note_content_server(info).await;
            return answer(incoming, Response::new(200)).await;
        }
        // Another user could put such a part in a text, but could not leave out their name or the signalling.
        let is_from_server =
            read.signalling.is_empty() && read.info.as_ref().is_none_or(|info| info.calling_user.is_none());
        if let Some(usage) = read.usage.as_ref().filter(|_| is_from_server) {
            let noted =
                client.note_announcements(connection, &incoming.request, usage, read.sdp.as_deref()).await;
            return answer(incoming, Response::new(if noted.is_ok() { 200 } else { 488 })).await;
        }
        let notice = Notice::of_request(&incoming.request, body.as_ref().ok(), &profile);
        let octets = incoming.request.size();
        if let Some(text) = protected::stand_in(&incoming.request, read, &profile) {
            let answer = Owed::Refusal(incoming).into();
            return Some(Inbound { arrival: Arrival::Text(text), answer, octets, notice });
        }
        let announced = Announced::read(read);
        let status = match body
            .map_err(Unreadable::from)
            .and_then(|it| Arrival::read(&incoming.request, it, &profile))
        {
            Ok(Some(arrival)) => {
                if let (Arrival::Offer(offer), Some(announced)) = (&arrival, announced) {
                    client.tune_for(connection, offer, announced);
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
            client.hear(notice, None).await;
        }
        answer(incoming, Response::new(status)).await
    }
}

async fn answer(incoming: Incoming, response: Response) -> Option<Inbound> {
    incoming.respond(response).await;
    None
}
