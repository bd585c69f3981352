//! SUBSCRIBE: to one's own groups and aliases (8.2.3, 22.2.1.3), to changes in documents (RFC 5875), and to group keys (TS 24.481 7.7).

use std::{collections::BTreeMap, time::Duration};

use mcdata_transport::sip::{Leg, Method};
use mcdata_wire::{
    Body, GroupId, SipUri, header, media_type,
    multipart::Part,
    xml::{self, RequestType, Topic, group_keys, resource_list, xcap_diff},
};
use tokio::time::{Instant, timeout, timeout_at};

use super::{FOREVER, exchange::Exchange, lifetime, seconds};
use crate::{LinkFailure, rights::Policy};

const DOCUMENT_SECONDS: u32 = 3600;
/// The documents are polled too, so their servers must not hold up a sign-in.
const DOCUMENT_WAIT: Duration = Duration::from_secs(2);
/// Alerts come only once the client is affiliated, which waits for this.
const KEY_WAIT: Duration = Duration::from_secs(2);
/// The lifetime of a subscription to keys that has failed.
const KEY_RETRY_SECONDS: u32 = 60;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Watched {
    Own(Topic),
    /// Those of this server.
    Documents(SipUri),
    /// One server takes only one group in a subscription.
    Keys(GroupId),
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
        let Exchange { profile, .. } = exchange;
        // Only the MCData server has a key with which the token could be hidden.
        let may_have_token =
            |server: &SipUri| *server == profile.server || !profile.switches().confidentiality;
        for (server, paths) in
            profile.documents.watched.clone().into_iter().filter(|it| may_have_token(&it.0))
        {
            let list = Part::new(media_type::RESOURCE_LISTS, resource_list::encode(&paths));
            let body = Body { other: vec![xcap_diff::credentials(token, None), list], ..Body::default() };
            match timeout(DOCUMENT_WAIT, self.subscribe(exchange, Watched::Documents(server), body)).await {
                Ok(Ok(lifetime)) => lifetimes.push(lifetime),
                _ => tracing::debug!("a server of documents took no subscription"),
            }
        }
        lifetimes
    }

    /// Waits a moment for the keys of each group that is new on this connection, since those that are held may have been revoked,
    /// and since what the server has kept comes as soon as the client is affiliated.
    pub(super) async fn watch_keys(&mut self, exchange: &Exchange<'_>, token: &str) -> Vec<u32> {
        let Exchange { link, profile, .. } = exchange;
        let (mut lifetimes, mut awaited) = (Vec::new(), Vec::new());
        let give_up_at = Instant::now() + KEY_WAIT;
        for group in profile.protected_groups() {
            let watched = Watched::Keys(group.clone());
            if !self.0.contains_key(&watched) {
                link.keys.heard.send_modify(|heard| _ = heard.remove(group));
            }
            let list =
                Part::new(media_type::RESOURCE_LISTS, resource_list::encode(&[group_keys::selector(group)]));
            let body = Body {
                other: vec![xcap_diff::credentials(token, Some((group, &link.context.id))), list],
                ..Body::default()
            };
            match timeout(KEY_WAIT, self.subscribe(exchange, watched, body)).await {
                Ok(Ok(lifetime)) => {
                    lifetimes.push(lifetime);
                    awaited.push(group);
                }
                // A server that is silent would be so for every group.
                Err(_) => return [lifetimes, vec![KEY_RETRY_SECONDS]].concat(),
                Ok(Err(_)) => lifetimes.push(KEY_RETRY_SECONDS),
            }
        }
        let mut heard = link.keys.heard.subscribe();
        _ = timeout_at(give_up_at, heard.wait_for(|heard| awaited.iter().all(|&it| heard.contains_key(it))))
            .await;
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
            Watched::Keys(_) => {
                (exchange.profile.group_key_server(), "xcap-diff", media_type::XCAP_DIFF, DOCUMENT_SECONDS)
            }
        };
        let is_for_another = matches!(watched, Watched::Keys(_)) || server != exchange.profile.server;
        let body = if is_for_another {
            exchange.link.context.gate().seal_for_another(body)
        } else {
            exchange.seal(body)?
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
                .with_body(body.clone());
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
