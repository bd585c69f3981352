//! All that a client sets up on one connection, and refreshes: registration, service authorisation (7.2),
//! affiliation (8.2), functional aliases (22.2) and its subscriptions to documents.

mod exchange;
mod lapses;
mod publication;
mod registration;
mod subscription;

use std::time::Duration;

use mcdata_transport::sip::{Connection, Response, Transport};
use mcdata_wire::{SipUri, xml::Topic};
use tokio::time::{Instant, timeout};

use self::{
    exchange::Exchange,
    publication::Publications,
    registration::Registration,
    subscription::{Subscription, Subscriptions, Watched},
};
use super::{affiliation::Affiliations, link::Link};
use crate::{LinkFailure, Proxy, Stage};

pub(crate) use self::lapses::Lapses;

/// What publications and subscriptions must ask for (8.2.2).
pub(crate) const FOREVER: u32 = u32::MAX;
/// A server that restarts closes no connection of ours, if it is behind a proxy or reached by UDP. Only asking finds
/// that it has forgotten us, and the alarm is due within ten seconds.
const CONFIRM_EVERY: Duration = Duration::from_secs(8);
/// The lifetime assumed there, which mends a server that cannot say that it has forgotten.
const UNSEEN_RESTART_SECONDS: u32 = 60;
/// A server that has said no is unlikely to say yes a moment later.
pub(crate) const RETRY_AFTER_REFUSAL: Duration = Duration::from_secs(60);

pub(crate) struct SignIn<'a> {
    exchange: Exchange<'a>,
    registration: Registration,
    publications: Publications,
    subscriptions: Subscriptions,
}

pub(crate) struct Granted {
    /// Half-way through the shortest lifetime that the server gave.
    pub(crate) renew_at: Instant,
    /// Set where a restart would go unseen.
    pub(crate) confirm_every: Option<Duration>,
    pub(crate) publications: Vec<Publication>,
}

/// A request for groups or aliases. Its 200 proves nothing: only a NOTIFY gives the result.
#[derive(Clone)]
pub(crate) struct Publication {
    pub(crate) topic: Topic,
    pub(crate) wanted: Vec<SipUri>,
    /// The NOTIFY will carry this. `None` if the request was refused.
    pub(crate) id: Option<String>,
}

fn seconds(text: Option<&str>) -> Option<u32> {
    text?.parse().ok()
}

fn half_of(seconds: u32) -> Duration {
    Duration::from_secs(seconds.max(1).into()) / 2
}

pub(crate) fn lifetime(response: &Response) -> u32 {
    seconds(response.headers.get("Expires")).unwrap_or(FOREVER)
}

impl<'a> SignIn<'a> {
    pub(crate) fn new(link: &'a Link, connection: &'a Connection, proxy: &'a Proxy) -> Self {
        let profile = link.context.profile();
        let registration = Registration::new(&profile);
        let stage = Stage::Registration;
        let exchange = Exchange { link, profile, connection, proxy, stage, passwords: Vec::new() };
        Self { exchange, registration, publications: Default::default(), subscriptions: Default::default() }
    }

    /// Says whether it is one that has not been tried on this connection.
    pub(crate) fn try_password(&mut self, password: String) -> bool {
        let Exchange { profile, connection, passwords, .. } = &mut self.exchange;
        if passwords.contains(&password) {
            return false;
        }
        let identity = profile.identity();
        connection.set_password(profile.sip_user.as_deref().unwrap_or(identity.user_part()), &password);
        passwords.push(password);
        true
    }

    /// Signs in, or refreshes every part of the sign-in.
    pub(crate) async fn renew(&mut self, token: &str, patience: Duration) -> Result<Granted, LinkFailure> {
        self.exchange.profile = self.exchange.link.context.profile();
        let granted = timeout(patience, self.renew_all(token)).await;
        granted.unwrap_or(Err(LinkFailure::Unanswered(self.exchange.stage)))
    }

    /// Refreshes only the registration and the authorisation, which shows whether the server still has them.
    pub(crate) async fn confirm(&mut self, token: &str, patience: Duration) -> Result<(), LinkFailure> {
        let confirmed = timeout(patience, self.register_and_authorise(token)).await;
        let [registered, authorised] =
            confirmed.unwrap_or(Err(LinkFailure::Unanswered(self.exchange.stage)))?;
        let lapses = &self.exchange.link.affiliations.lapses;
        lapses.send_modify(|lapses| lapses.renew_in(half_of(registered.min(authorised))));
        Ok(())
    }

    /// Gives the seconds granted for each.
    async fn register_and_authorise(&mut self, token: &str) -> Result<[u32; 2], LinkFailure> {
        self.exchange.stage = Stage::Registration;
        let registered = self.registration.register(&self.exchange).await?;
        *self.exchange.link.proven_password.lock() = self.exchange.passwords.last().cloned();
        self.exchange.stage = Stage::Authorisation;
        Ok([registered, self.publications.authorise(&self.exchange, token, FOREVER).await?])
    }

    async fn renew_all(&mut self, token: &str) -> Result<Granted, LinkFailure> {
        let began = Instant::now();
        let affiliations = &self.exchange.link.affiliations;
        affiliations.lapses.send_modify(|lapses| lapses.renew_at = None);
        let mut lifetimes = self.register_and_authorise(token).await?.to_vec();
        self.exchange.stage = Stage::Affiliation;
        lifetimes.extend(self.subscriptions.watch_keys(&self.exchange, token).await);
        let groups: Vec<_> = affiliations.wanted_groups().into_iter().map(Into::into).collect();
        let aliases: Vec<_> = affiliations.wishes().aliases.into_iter().map(Into::into).collect();
        let mut publications = Vec::new();
        for (topic, is_used, wanted) in [
            (Topic::Affiliation, !self.exchange.profile.groups.is_empty(), groups),
            (Topic::Aliases, !aliases.is_empty(), aliases),
        ] {
            if !is_used && !self.subscriptions.0.contains_key(&Watched::Own(topic)) {
                continue;
            }
            // A user who is refused groups or aliases can still be reached one-to-one, so the sign-in stands.
            let id = affiliations.new_publish_id();
            let subscribed = self.subscriptions.watch_own(&self.exchange, topic).await;
            lifetimes.extend(tolerate(subscribed, topic, affiliations)?);
            let published = self.publications.ask_for(&self.exchange, topic, &wanted, &id).await;
            let published = tolerate(published, topic, affiliations)?;
            lifetimes.extend(published);
            publications.push(Publication { topic, wanted, id: published.map(|_| id) });
        }
        lifetimes.extend(self.subscriptions.watch_documents(&self.exchange, token).await);
        let is_routed =
            self.registration.has_service_route || self.subscriptions.0.values().any(Subscription::is_routed);
        let is_unseen = is_routed || self.exchange.connection.transport() == Transport::Udp;
        lifetimes.extend(is_unseen.then_some(UNSEEN_RESTART_SECONDS));
        let confirm_every =
            (is_unseen && self.publications.authorisation_etag.is_some()).then_some(CONFIRM_EVERY);
        let shortest = lifetimes.into_iter().min().unwrap_or(FOREVER);
        Ok(Granted { renew_at: began + half_of(shortest), confirm_every, publications })
    }

    /// Clause 7.2.1A. Failures do not matter: the server lets the sign-in lapse by itself.
    pub(crate) async fn log_off(&mut self) {
        if self.publications.authorisation_etag.is_some() {
            _ = self.publications.authorise(&self.exchange, &self.exchange.link.tokens.tokens.get(), 0).await;
        }
        _ = self.registration.send(&self.exchange, 0).await;
    }
}

/// Lets a lasting refusal pass, as `None`, and has it asked for again later.
fn tolerate(
    result: Result<u32, LinkFailure>,
    topic: Topic,
    affiliations: &Affiliations,
) -> Result<Option<u32>, LinkFailure> {
    match result {
        Err(LinkFailure::Refused(_, refusal)) if !refusal.is_passing() => {
            tracing::warn!(status = refusal.status, ?topic, "the server refused: {}", refusal.explain().1);
            let pause = refusal.retry_after.map_or(RETRY_AFTER_REFUSAL, |it| it.max(half_of(1)));
            affiliations.lapses.send_modify(|lapses| lapses.renew_in(pause));
            Ok(None)
        }
        other => other.map(Some),
    }
}
