//! Keeps a client signed in: connects, watches the link, and starts over when it is lost.

mod failure;
mod upkeep;
mod wall_clock;

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, SystemTime},
};

use mcdata_transport::sip::{Leg, LinkError, Method};
use parking_lot::Mutex;
use tokio::time::Instant;

use self::upkeep::Upkeep;
use super::{affiliation::Affiliations, sign_in::RETRY_AFTER_REFUSAL};
use crate::{
    Event, Proxy, Secrets,
    context::Context,
    identity::login::TokenKeeper,
    inbound::requests::RequestHandler,
    keys::KeyKeeper,
    rights::{Demand, Policy},
    routes::{Routes, sip::Sip},
};

pub use self::failure::{LinkFailure, Stage};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// No word of a server's keeps a desk deaf for longer.
const LONGEST_NAMED_PAUSE: Duration = Duration::from_secs(3600);

pub(crate) struct Link {
    pub(crate) context: Arc<Context>,
    pub(crate) sip: Arc<Sip>,
    pub(crate) affiliations: Arc<Affiliations>,
    pub(crate) tokens: Arc<TokenKeeper>,
    pub(crate) keys: Arc<KeyKeeper>,
    pub(crate) secrets: Secrets,
    requests: RequestHandler,
    has_been_up: AtomicBool,
    /// No connection has yet been closed at a ping.
    may_ping: AtomicBool,
    /// The one in use, or last tried.
    pub(crate) proxy: Mutex<Proxy>,
    /// The SIP password that last worked, until the network says that it is wrong.
    pub(crate) proven_password: Mutex<Option<String>>,
}

impl Link {
    pub(crate) fn new(requests: RequestHandler, tokens: Arc<TokenKeeper>, secrets: Secrets) -> Self {
        let Routes { context, sip, keys, .. } = &*requests.routes;
        Self {
            context: context.clone(),
            sip: sip.clone(),
            keys: keys.clone(),
            affiliations: requests.affiliations.clone(),
            proxy: Mutex::new(context.written.proxy.clone()),
            proven_password: Mutex::default(),
            has_been_up: AtomicBool::new(false),
            may_ping: AtomicBool::new(true),
            tokens,
            secrets,
            requests,
        }
    }

    /// Until the owner asks to stop.
    pub(crate) async fn run(&self) {
        if !self.tokens.tokens.is_fixed() {
            self.context.spawn(self.tokens.clone().keep_fresh());
        }
        if self.context.written.address.is_some() {
            self.context.spawn(self.requests.documents.clone().run());
        }
        self.context.spawn(self.requests.routes.broadcast.clone().keep_reporting());
        self.keep_trying().await;
        self.tokens.tokens.settle().await;
    }

    async fn keep_trying(&self) {
        let (mut pause, mut first_proxy) = (FIRST_PAUSE, 0);
        loop {
            let (started, retry_now) = (Instant::now(), self.context.retry_now.notified());
            let Err(failure) = self.attempt(&mut first_proxy).await else { return };
            let was_up = self.sip.connection.send_replace(None).is_some();
            pause = match &failure {
                _ if was_up && started.elapsed() > LONGEST_PAUSE => FIRST_PAUSE,
                _ if !failure.is_lasting() => pause.min(LONGEST_PAUSE),
                // What has just worked may well work again.
                LinkFailure::Refused(..) if self.has_been_up.load(Ordering::Relaxed) => {
                    pause.min(RETRY_AFTER_REFUSAL)
                }
                _ => RETRY_AFTER_REFUSAL,
            };
            // The jitter spreads out the desks that lost the same server at the same moment.
            let wait = match failure.retry_after() {
                // Trying a wrong password again and again would get the account locked.
                _ if failure.needs_user() => Duration::from_secs(u32::MAX.into()),
                Some(named) => {
                    named.min(LONGEST_NAMED_PAUSE) + FIRST_PAUSE.mul_f64(rand::random_range(0.5..=1.0))
                }
                None => pause.mul_f64(rand::random_range(0.5..=1.0)),
            };
            // A wish to retry that came during a failed attempt may be news, such as a password, that it did not have.
            let retry_now = if was_up { self.context.retry_now.notified() } else { retry_now };
            let mut profile = self.context.current.subscribe();
            self.context.tell(Event::Down(failure.clone())).await;
            tokio::select! {
                () = wall_clock::elapse(wait, SystemTime::now) => {}
                () = retry_now => {}
                _ = profile.changed(), if matches!(failure, LinkFailure::Protection(_)) => {}
                () = self.context.stop.cancelled() => return,
            }
            pause *= 2;
        }
    }

    /// Tries each proxy in turn, and stays with the first that works. `Ok` means that the owner asked to stop.
    async fn attempt(&self, first_proxy: &mut usize) -> Result<(), LinkFailure> {
        let profile = &self.context.written;
        let preparing = async {
            self.tokens.tokens.ensure().await?;
            self.requests.documents.update().await;
            self.prepare_keys(true).await
        };
        let Some(prepared) = self.context.stop.run_until_cancelled(preparing).await else { return Ok(()) };
        prepared?;
        let proxies: Vec<_> = profile.proxies().enumerate().collect();
        let mut failures = Vec::new();
        for &(index, proxy) in proxies.iter().cycle().skip(*first_proxy).take(proxies.len()) {
            let Err(failure) = Box::pin(self.connect(proxy)).await else { return Ok(()) };
            if self.sip.is_up() || !failure.is_of_proxy() {
                *first_proxy = if failure.is_of_proxy() { (index + 1) % proxies.len() } else { index };
                return Err(failure);
            }
            failures.push((index, failure));
        }
        failures.into_iter().min_by_key(|&(index, _)| index).map_or(Ok(()), |(_, failure)| Err(failure))
    }

    /// Where XML must be protected, the authorisation is so already. Otherwise alerts must not wait for a key server.
    async fn prepare_keys(&self, anew: bool) -> Result<(), LinkFailure> {
        let profile = self.context.profile();
        let is_needed = profile.switches().need_key();
        if profile.has_key_server() {
            return Ok(self.keys.prepare(is_needed, anew).await?);
        }
        let is_by_default = !profile.xml_demands().contains(&Some(Demand::Stated));
        if is_needed {
            Err(LinkFailure::Protection(if is_by_default { Demand::ByDefault } else { Demand::Stated }))
        } else {
            Ok(())
        }
    }

    /// One connection, from start to end.
    async fn connect(&self, proxy: &Proxy) -> Result<(), LinkFailure> {
        let profile = &self.context.written;
        let lost = |error: LinkError| LinkFailure::Link { proxy: proxy.clone(), error };
        self.proxy.lock().clone_from(proxy);
        let Some(connected) = self.context.stop.run_until_cancelled(proxy.connect(profile)).await else {
            return Ok(());
        };
        let (connection, requests) = connected.map_err(lost)?;

        let standings = &self.affiliations.standings;
        standings.send_modify(|all| all.values_mut().for_each(|standing| standing.is_stale = true));
        let probes = Leg::new(&profile.identity(), &profile.server);
        let may_ping = self.may_ping.load(Ordering::Relaxed);
        let ended = tokio::select! {
            ended = Upkeep::new(self, &connection, proxy).run() => ended,
            reason = connection.keep_alive(may_ping, || probes.request(Method::Options, &profile.server)) => Err(lost(reason)),
            () = self.requests.receive(&connection, requests) => Err(lost(connection.closed().await)),
        };
        self.may_ping.store(may_ping && !connection.awaits_pong(), Ordering::Relaxed);
        connection.close();
        self.requests.routes.broadcast.forget();
        ended
    }
}
