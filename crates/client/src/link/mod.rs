//! Keeps a client signed in: connects, watches the link, and starts over when it is lost.

mod failure;
mod receive;
mod wall_clock;

use std::{
    future::pending,
    pin::pin,
    time::{Duration, SystemTime},
};

use mcdata_transport::sip::{Connection, Leg, LinkError, Method};
use mcdata_wire::xml::Topic;
use tokio::{
    sync::mpsc,
    time::{Instant, sleep, timeout},
};

pub use self::failure::{Failure, Stage};
use crate::{
    Answer, Arrival, Client, Event, Proxy,
    affiliation::{Standing, Standings},
    secrets::Secret,
    sign_in::{Granted, SignIn},
};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// A server that has said no is unlikely to say yes a moment later.
const PAUSE_AFTER_REFUSAL: Duration = Duration::from_secs(60);
const SIGN_IN_TIMEOUT: Duration = Duration::from_secs(15);
/// How long to wait for the server's word on groups and aliases before going on without it.
const NOTIFY_WAIT: Duration = Duration::from_secs(3);

pub(crate) struct Link {
    pub(crate) client: Client,
    pub(crate) events: mpsc::Sender<Event>,
    pub(crate) arrivals: mpsc::Sender<(Box<Arrival>, Answer)>,
}

impl Link {
    pub(crate) async fn run(self) {
        let shared = &self.client.shared;
        let (mut pause, mut first_proxy) = (FIRST_PAUSE, 0);
        loop {
            let (started, retry_now) = (Instant::now(), shared.retry_now.notified());
            let Err(failure) = self.attempt(&mut first_proxy).await else { return };
            let was_up = shared.connection.send_replace(None).is_some();
            pause = match &failure {
                // Trying a wrong password again and again would get the account locked.
                _ if failure.needs_user() => Duration::MAX / 4,
                _ if failure.is_lasting() => PAUSE_AFTER_REFUSAL,
                _ if was_up && started.elapsed() > LONGEST_PAUSE => FIRST_PAUSE,
                _ => pause.min(LONGEST_PAUSE),
            };
            // A wish to retry that came during a failed attempt may be news, such as a password, that it did not have.
            let retry_now = if was_up { shared.retry_now.notified() } else { retry_now };
            let mut profile = shared.profile.subscribe();
            _ = self.events.send(Event::Down(failure.clone())).await;
            // The jitter spreads out the desks that lost the same server at the same moment.
            tokio::select! {
                () = sleep(pause.mul_f64(rand::random_range(0.5..=1.0))) => {}
                () = retry_now => {}
                _ = profile.changed(), if matches!(failure, Failure::Protection(_)) => {}
                () = shared.stop.cancelled() => return,
            }
            pause = pause.min(LONGEST_PAUSE) * 2;
        }
    }

    /// Tries each proxy in turn, and stays with the first that works. `Ok` means that the owner asked to stop.
    async fn attempt(&self, first_proxy: &mut usize) -> Result<(), Failure> {
        let (shared, profile) = (&self.client.shared, &self.client.shared.written);
        let preparing = async {
            shared.tokens.ensure().await?;
            self.client.update_documents().await;
            self.check_protection()
        };
        let Some(prepared) = shared.stop.run_until_cancelled(preparing).await else { return Ok(()) };
        prepared?;
        let proxies: Vec<_> = profile.proxies().enumerate().collect();
        let mut failures = Vec::new();
        for &(index, proxy) in proxies.iter().cycle().skip(*first_proxy).take(proxies.len()) {
            let Err(failure) = Box::pin(self.connect(proxy)).await else { return Ok(()) };
            if self.client.is_up() || !failure.is_of_proxy() {
                *first_proxy = if failure.is_of_proxy() { (index + 1) % proxies.len() } else { index };
                return Err(failure);
            }
            failures.push((index, failure));
        }
        failures.into_iter().min_by_key(|&(index, _)| index).map_or(Ok(()), |(_, failure)| Err(failure))
    }

    /// The authorisation itself would already be in clear.
    fn check_protection(&self) -> Result<(), Failure> {
        self.client.profile().xml_protection().map_or(Ok(()), |demand| Err(Failure::Protection(demand)))
    }

    /// One connection, from start to end.
    async fn connect(&self, proxy: &Proxy) -> Result<(), Failure> {
        let (shared, profile) = (&self.client.shared, &self.client.shared.written);
        let lost = |error: LinkError| Failure::Link { proxy: proxy.clone(), error };
        shared.proxy.lock().clone_from(proxy);
        let Some(connected) = shared.stop.run_until_cancelled(proxy.connect(profile)).await else {
            return Ok(());
        };
        let (connection, requests) = connected.map_err(lost)?;

        shared.standings.send_modify(|all| all.values_mut().for_each(|standing| standing.is_stale = true));
        let probes = Leg::new(&profile.identity(), &profile.server);
        let ended = tokio::select! {
            ended = self.stay_signed_in(&connection, proxy) => ended,
            reason = connection.keep_alive(|| probes.request(Method::Options, &profile.server)) => Err(lost(reason)),
            () = self.receive(&connection, requests) => Err(lost(connection.closed().await)),
        };
        connection.close();
        shared.reception.forget();
        ended
    }

    async fn stay_signed_in(&self, connection: &Connection, proxy: &Proxy) -> Result<(), Failure> {
        let shared = &self.client.shared;
        let mut sign_in = SignIn::new(&self.client, connection, proxy);
        shared.written.sip_password.iter().for_each(|password| _ = sign_in.try_password(password.clone()));
        let (mut asked, mut token) = (shared.sign_in.watch(), shared.tokens.current.subscribe());
        let refreshing = async {
            loop {
                let (turn, _) = (*asked.borrow_and_update(), token.borrow_and_update().len());
                self.check_protection()?;
                let granted = self.renew(&mut sign_in).await?;
                self.await_word(&granted).await;
                let is_new = shared.connection.send_replace(Some(connection.clone())).is_none();
                shared.sign_in.finish(turn);
                _ = self.events.send(if is_new { Event::Up } else { Event::Changed }).await;
                // One server ends the binding when the token does.
                let wanted_sooner = async {
                    tokio::select! {
                        _ = asked.changed() => {}
                        _ = token.changed() => {}
                    }
                };
                self.until_renewal(&mut sign_in, &granted, wanted_sooner).await;
            }
        };
        match shared.stop.run_until_cancelled(refreshing).await {
            Some(failed) => failed,
            None => {
                shared.connection.send_replace(None);
                sign_in.log_off().await;
                Ok(())
            }
        }
    }

    /// Fetches a password or a new token if the server wants one, and tries again: once for each.
    async fn renew(&self, sign_in: &mut SignIn<'_>) -> Result<Granted, Failure> {
        let (shared, mut has_new_token) = (&self.client.shared, false);
        loop {
            let token = shared.tokens.get();
            match sign_in.renew(&token, SIGN_IN_TIMEOUT).await {
                Err(failure @ (Failure::PasswordNeeded | Failure::WrongPassword)) => {
                    let stored = shared.secrets.get(Secret::SipPassword, &shared.written).await;
                    if !stored.is_some_and(|password| sign_in.try_password(password)) {
                        return Err(failure);
                    }
                }
                Err(Failure::Forgotten) if self.client.is_up() => self.note_forgotten().await,
                Err(failure) if failure.is_of_token() && !shared.tokens.is_fixed() && !has_new_token => {
                    shared.tokens.renew(Some(token)).await?;
                    has_new_token = true;
                }
                outcome => return outcome,
            }
        }
    }

    /// A confirmation meanwhile is not cut short, which would lose the tag that the next one must give.
    async fn until_renewal(
        &self,
        sign_in: &mut SignIn<'_>,
        granted: &Granted,
        wanted_sooner: impl Future<Output = ()>,
    ) {
        let mut due = pin!(wall_clock::elapse(granted.renew_after, SystemTime::now));
        let mut wanted_sooner = pin!(wanted_sooner);
        loop {
            let time_to_confirm = async {
                match granted.confirm_every {
                    Some(pause) => sleep(pause).await,
                    None => pending().await,
                }
            };
            tokio::select! {
                () = &mut due => return,
                () = &mut wanted_sooner => return,
                () = time_to_confirm => {}
            }
            if !self.confirm(sign_in).await {
                return;
            }
        }
    }

    /// Says whether the sign-in stands. If not, renewing it mends it or finds the reason.
    async fn confirm(&self, sign_in: &mut SignIn<'_>) -> bool {
        let confirmed = sign_in.confirm(&self.client.shared.tokens.get(), SIGN_IN_TIMEOUT).await;
        if let Err(Failure::Forgotten) = confirmed {
            self.note_forgotten().await;
        }
        confirmed.is_ok()
    }

    /// What the server had said stands only if it says so again, as after any lost link.
    async fn note_forgotten(&self) {
        self.client.shared.connection.send_replace(None);
        _ = self.events.send(Event::Down(Failure::Forgotten)).await;
    }

    async fn await_word(&self, granted: &Granted) {
        let shared = &self.client.shared;
        for publication in &granted.publications {
            let topic = publication.topic;
            if publication.id.is_none() {
                shared.standings.send_modify(|all| _ = all.insert(topic, Standing::default()));
            }
            let is_settled = |all: &Standings| all.get(&topic).is_some_and(|it| it.settles(publication));
            _ = timeout(NOTIFY_WAIT, shared.standings.subscribe().wait_for(is_settled)).await;
            if topic == Topic::Affiliation {
                shared.judged_groups.lock().clone_from(&publication.wanted);
            }
        }
    }
}
