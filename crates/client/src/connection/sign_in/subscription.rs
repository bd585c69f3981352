//! SUBSCRIBE: to one's own groups and aliases (8.2.3, 22.2.1.3), and to changes in documents (RFC 5875).

use std::{collections::BTreeMap, time::Duration};

use mcdata_transport::sip::{Leg, Method};
use mcdata_wire::{
    Body, SipUri, header, media_type,
    multipart::Part,
    xml::{self, RequestType, Topic, resource_list, xcap_diff},
};
use tokio::time::timeout;

use super::{FOREVER, exchange::Exchange, lifetime, seconds};
use crate::LinkFailure;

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

#[derive(Default)]
pub(super) struct Subscriptions(pub(super) BTreeMap<Watched, Subscription>);

impl Subscriptions {
    pub(super) async fn watch_own(
        &mut self,
        exchange: &Exchange<'_>,
        topic: Topic,
    ) -> Result<u32, LinkFailure> {
        let filter = Part::new(media_type::SIMPLE_FILTER, xml::presence_filter(&exchange.link.context.id));
        let request_type = (topic == Topic::Aliases).then_some(RequestType::AliasStatus);
        let body = Body { other: vec![filter], ..exchange.about_own_user(request_type) };
        self.subscribe(exchange, Watched::Own(topic), body).await
    }

    /// Gives the lifetimes of the subscriptions that were taken.
    pub(super) async fn watch_documents(&mut self, exchange: &Exchange<'_>, token: &str) -> Vec<u32> {
        let mut lifetimes = Vec::new();
        for (server, paths) in exchange.profile.documents.watched.clone() {
            let list = Part::new(media_type::RESOURCE_LISTS, resource_list::encode(&paths));
            let body = Body { other: vec![xcap_diff::credentials(token), list], ..Body::default() };
            match timeout(DOCUMENT_WAIT, self.subscribe(exchange, Watched::Documents(server), body)).await {
                Ok(Ok(lifetime)) => lifetimes.push(lifetime),
                _ => tracing::debug!("a server of documents took no subscription"),
            }
        }
        lifetimes
    }

    /// Refreshes a subscription, or starts one if there is none or the server has lost it.
    async fn subscribe(
        &mut self,
        exchange: &Exchange<'_>,
        watched: Watched,
        body: Body,
    ) -> Result<u32, LinkFailure> {
        let (server, event, accept, mut expires) = match &watched {
            Watched::Own(_) => (exchange.profile.server.clone(), "presence", media_type::PIDF, FOREVER),
            Watched::Documents(server) => {
                (server.clone(), "xcap-diff", media_type::XCAP_DIFF, DOCUMENT_SECONDS)
            }
        };
        let is_alive =
            |Subscription(leg, _): &Subscription| !exchange.link.affiliations.lapses.borrow().has_ended(leg);
        let (mut running, mut may_lengthen) = (self.0.remove(&watched).filter(is_alive), true);
        loop {
            let is_refresh = running.is_some();
            let new = || Subscription(Leg::new(&exchange.profile.identity(), &server), server.to_string());
            let Subscription(mut leg, target) = running.take().unwrap_or_else(new);
            let mut request = exchange
                .request(&leg, Method::Subscribe)
                .with_header("Contact", exchange.contact())
                .with_header("Event", event)
                .with_header("Accept", accept)
                .with_header("Expires", expires)
                .with_body(exchange.seal(body.clone())?);
            request.uri.clone_from(&target);
            let response = exchange.send(request).await?;
            match (response.status, seconds(response.headers.get("Min-Expires"))) {
                (423, Some(minimum)) if may_lengthen && minimum > expires => {
                    (expires, may_lengthen) = (minimum, false)
                }
                (481, _) if is_refresh => {}
                _ => {
                    let response = exchange.check(response)?;
                    if !is_refresh {
                        leg.establish(&response);
                    }
                    let target =
                        response.headers.get("Contact").and_then(header::uri).map_or(target, str::to_owned);
                    self.0.insert(watched, Subscription(leg, target));
                    return Ok(lifetime(&response).min(expires));
                }
            }
        }
    }
}
