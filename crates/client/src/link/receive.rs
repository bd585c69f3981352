//! What arrives on the link, outside any call.

use std::time::Duration;

use mcdata_transport::sip::{Connection, Incoming, Method, Requests, Response};
use mcdata_wire::{Body, header, xml::RequestType};
use tokio::time::timeout;

use super::Link;
use crate::{
    Answer, Arrival, answer::Owed, arrival::Unreadable, broadcast::Announced, emergency::Notice, protected,
};

/// An owner that takes nothing for this long is stuck. Arrivals are then refused, so that the link is still
/// read and an alert behind them is still heard.
const STUCK_AFTER: Duration = Duration::from_millis(500);

impl Link {
    pub(super) async fn receive(&self, connection: &Connection, mut requests: Requests) {
        let mut patience = STUCK_AFTER;
        while let Some(incoming) = requests.recv().await {
            match incoming.request.method {
                Method::Message => self.receive_message(connection, incoming, &mut patience).await,
                Method::Invite => {
                    if let Some((arrival, answer)) = self.client.receive_invite(connection, incoming).await {
                        self.deliver(arrival, answer, &mut patience).await;
                    }
                }
                Method::Notify => self.receive_notify(incoming).await,
                _ => {
                    _ = incoming
                        .respond(Response::new(405).with_header("Allow", "INVITE, MESSAGE, NOTIFY, OPTIONS"))
                        .await
                }
            }
        }
    }

    async fn receive_notify(&self, incoming: Incoming) {
        let (headers, body) = (&incoming.request.headers, incoming.request.decode_body().unwrap_or_default());

        if headers.get("Event").is_some_and(|event| header::essence(event).eq_ignore_ascii_case("xcap-diff"))
        {
            self.client.note_changed_documents(&body);
        } else if let Some(presence) = body.presence {
            self.client.note_presence(presence).await;
        }
        incoming.respond(Response::new(200)).await;
    }

    async fn receive_message(&self, connection: &Connection, incoming: Incoming, patience: &mut Duration) {
        let body = incoming.request.decode_body();
        if let Ok(body) = &body {
            if let Some(info) =
                body.info.as_ref().filter(|info| info.request_type == Some(RequestType::Discovered))
            {
                self.client.note_content_server(info).await;
                incoming.respond(Response::new(200)).await;
                return;
            }
            // Another user could put such a part in a text, but could not leave out their name or the signalling.
            let is_from_server = body.signalling.is_empty()
                && body.info.as_ref().is_none_or(|info| info.calling_user.is_none());
            if let Some(usage) = body.usage.as_ref().filter(|_| is_from_server) {
                let noted = self
                    .client
                    .note_announcements(connection, &incoming.request, usage, body.sdp.as_deref())
                    .await;
                incoming.respond(Response::new(if noted.is_ok() { 200 } else { 488 })).await;
                return;
            }
            let notice = Notice::read(body, &self.client.shared.id);
            if body.signalling.is_empty()
                && body.info.as_ref().is_some_and(|info| info.indicators.is_notification())
            {
                return match notice {
                    Some(notice) => self.client.hear(notice, Some(incoming.into())).await,
                    None => _ = incoming.respond(Response::new(200)).await,
                };
            }
            if let Some(notice) = notice {
                self.client.hear(notice, None).await;
            }
            if let Some(text) = protected::stand_in(&incoming.request, body, &self.client.profile()) {
                return self.deliver(Arrival::Text(text), Answer(Owed::Refusal(incoming)), patience).await;
            }
        }
        let announced = body.as_ref().ok().and_then(Announced::read);
        let read = |body: Body| Arrival::read(&incoming.request, body, &self.client.profile());
        match body.map_err(Unreadable::from).and_then(read) {
            Ok(Some(arrival)) => {
                if let (Arrival::Offer(offer), Some(announced)) = (&arrival, announced) {
                    self.client.tune_for(connection, offer, announced);
                }
                self.deliver(arrival, incoming.into(), patience).await;
            }
            Ok(None) => {
                tracing::info!("discarded a file that is meant for an application");
                incoming.respond(Response::new(200)).await;
            }
            Err(error) => {
                tracing::warn!(error = ?error.to_string(), "refused a message");
                incoming.respond(Response::new(error.status())).await;
            }
        }
    }

    async fn deliver(&self, arrival: Arrival, answer: Answer, patience: &mut Duration) {
        let place = match self.arrivals.try_reserve() {
            Err(_) if !patience.is_zero() => {
                timeout(*patience, self.arrivals.reserve()).await.ok().and_then(Result::ok)
            }
            place => place.ok(),
        };
        *patience = if place.is_some() { STUCK_AFTER } else { Duration::ZERO };
        match place {
            Some(place) => place.send((Box::new(arrival), answer)),
            None => answer.cannot_take().await,
        }
    }
}
