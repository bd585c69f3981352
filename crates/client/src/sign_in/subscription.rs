//! SUBSCRIBE: to one's own groups and aliases (8.2.3, 22.2.1.3), and to changes in documents (RFC 5875).

use std::time::Duration;

use mcdata_transport::sip::{Leg, Method};
use mcdata_wire::{
    Body, Service, SipUri, header, media_type,
    multipart::Part,
    xml::{self, RequestType, Topic, resource_list, xcap_diff},
};
use tokio::time::timeout;

use super::{FOREVER, SignIn, lifetime, seconds};
use crate::{Failure, request::service_request};

const DOCUMENT_SECONDS: u32 = 3600;
/// The documents are polled too, so their servers must not hold up a sign-in.
const DOCUMENT_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Watched {
    Own(Topic),
    /// Those of this server.
    Documents(SipUri),
}

/// A dialog, and its remote target.
pub(super) struct Subscription(Leg, String);

impl Subscription {
    pub(super) fn is_routed(&self) -> bool {
        self.0.is_routed()
    }
}

impl SignIn<'_> {
    pub(super) async fn watch_own(&mut self, topic: Topic) -> Result<u32, Failure> {
        let filter = Part::new(media_type::SIMPLE_FILTER, xml::presence_filter(self.client.id()));
        let request_type = (topic == Topic::Aliases).then_some(RequestType::AliasStatus);
        self.subscribe(Watched::Own(topic), Body { other: vec![filter], ..self.about_own_user(request_type) })
            .await
    }

    /// Gives the lifetimes of the subscriptions that were taken.
    pub(super) async fn watch_documents(&mut self, token: &str) -> Vec<u32> {
        let mut lifetimes = Vec::new();
        for (server, paths) in self.profile.documents.watched.clone() {
            let list = Part::new(media_type::RESOURCE_LISTS, resource_list::encode(&paths));
            let body = Body { other: vec![xcap_diff::credentials(token), list], ..Body::default() };
            match timeout(DOCUMENT_WAIT, self.subscribe(Watched::Documents(server), body)).await {
                Ok(Ok(lifetime)) => lifetimes.push(lifetime),
                _ => tracing::debug!("a server of documents took no subscription"),
            }
        }
        lifetimes
    }

    /// Refreshes a subscription, or starts one if there is none or the server has lost it.
    async fn subscribe(&mut self, watched: Watched, body: Body) -> Result<u32, Failure> {
        let (server, event, accept, mut expires) = match &watched {
            Watched::Own(_) => (self.profile.server.clone(), "presence", media_type::PIDF, FOREVER),
            Watched::Documents(server) => {
                (server.clone(), "xcap-diff", media_type::XCAP_DIFF, DOCUMENT_SECONDS)
            }
        };
        let is_alive =
            |Subscription(leg, _): &Subscription| !self.client.shared.lapses.borrow().has_ended(leg);
        let (mut running, mut may_lengthen) = (self.subscriptions.remove(&watched).filter(is_alive), true);
        loop {
            let is_refresh = running.is_some();
            let new = || Subscription(Leg::new(&self.profile.identity(), &server), server.to_string());
            let Subscription(mut leg, target) = running.take().unwrap_or_else(new);
            let mut request = service_request(&self.profile, &leg, Method::Subscribe, Service::General)
                .with_header("Contact", self.contact())
                .with_header("Event", event)
                .with_header("Accept", accept)
                .with_header("Expires", expires)
                .with_body(body.clone().encode());
            request.uri.clone_from(&target);
            let response = self.send(request).await?;
            match (response.status, seconds(response.headers.get("Min-Expires"))) {
                (423, Some(minimum)) if may_lengthen && minimum > expires => {
                    (expires, may_lengthen) = (minimum, false)
                }
                (481, _) if is_refresh => {}
                _ => {
                    let response = self.check(response)?;
                    if !is_refresh {
                        leg.establish(&response);
                    }
                    let target =
                        response.headers.get("Contact").and_then(header::uri).map_or(target, str::to_owned);
                    self.subscriptions.insert(watched, Subscription(leg, target));
                    return Ok(lifetime(&response).min(expires));
                }
            }
        }
    }
}
