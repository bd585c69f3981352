//! Keeps a client signed in: connects, watches the link, and starts over when it is lost.

mod failure;
mod receive;
mod upkeep;
mod wall_clock;

use std::time::Duration;

use mcdata_transport::sip::{Leg, LinkError, Method};
use tokio::{
    sync::mpsc,
    time::{Instant, sleep},
};

pub use self::failure::{Failure, Stage};
use crate::{Answer, Arrival, Client, Event, Proxy};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// A server that has said no is unlikely to say yes a moment later.
const PAUSE_AFTER_REFUSAL: Duration = Duration::from_secs(60);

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
}
