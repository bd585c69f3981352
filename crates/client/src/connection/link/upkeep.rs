//! Signs in on one connection, and refreshes that for as long as the connection lasts.

use std::{
    future::pending,
    pin::pin,
    sync::atomic::Ordering,
    time::{Duration, SystemTime},
};

use mcdata_transport::sip::Connection;
use mcdata_wire::xml::Topic;
use tokio::time::{Instant, sleep, sleep_until, timeout_at};

use super::{Link, LinkFailure, wall_clock};
use crate::{
    Event, Proxy,
    connection::{
        affiliation::{Standing, Standings},
        sign_in::{Granted, SignIn},
    },
    identity::secrets::Secret,
};

const SIGN_IN_TIMEOUT: Duration = Duration::from_secs(15);
/// How long to wait for the server's word on groups and aliases before going on without it.
const NOTIFY_WAIT: Duration = Duration::from_secs(3);

pub(super) struct Upkeep<'a> {
    link: &'a Link,
    connection: &'a Connection,
    sign_in: SignIn<'a>,
}

impl<'a> Upkeep<'a> {
    pub(super) fn new(link: &'a Link, connection: &'a Connection, proxy: &'a Proxy) -> Self {
        Self { link, connection, sign_in: SignIn::new(link, connection, proxy) }
    }

    pub(super) async fn run(mut self) -> Result<(), LinkFailure> {
        let Link { context, sip, affiliations, tokens, .. } = self.link;
        if let Some(password) = &context.written.sip_password {
            self.sign_in.try_password(password.clone());
        }
        let (mut asked, mut token) = (context.sign_in.watch(), tokens.tokens.current.subscribe());
        let refreshing = async {
            loop {
                let turn = *asked.borrow_and_update();
                token.mark_unchanged();
                self.link.prepare_keys(false).await?;
                let granted = self.renew().await?;
                self.await_word(&granted).await;
                let is_new = sip.connection.send_replace(Some(self.connection.clone())).is_none();
                self.link.has_been_up.store(true, Ordering::Relaxed);
                context.sign_in.finish(turn);
                affiliations.tell_of_groups().await;
                context.tell(if is_new { Event::Up } else { Event::Changed }).await;
                // One server ends the binding when the token does.
                let wanted_sooner = async {
                    tokio::select! {
                        _ = asked.changed() => {}
                        _ = token.changed() => {}
                    }
                };
                self.until_renewal(&granted, wanted_sooner).await;
            }
        };
        if let Some(failed) = context.stop.run_until_cancelled(refreshing).await {
            return failed;
        }
        sip.connection.send_replace(None);
        self.sign_in.log_off().await;
        Ok(())
    }

    /// Fetches a password or a new token if the server wants one, and tries again: once for each.
    async fn renew(&mut self) -> Result<Granted, LinkFailure> {
        let Link { context, sip, secrets, .. } = self.link;
        let tokens = &self.link.tokens.tokens;
        let mut has_new_token = false;
        loop {
            let token = tokens.get();
            match self.sign_in.renew(&token, SIGN_IN_TIMEOUT).await {
                Err(failure @ (LinkFailure::PasswordNeeded | LinkFailure::WrongPassword)) => {
                    let stored = secrets.get(Secret::SipPassword, &context.written).await;
                    if !stored.is_some_and(|password| self.sign_in.try_password(password)) {
                        return Err(failure);
                    }
                }
                Err(LinkFailure::Forgotten) if sip.is_up() => self.note_forgotten().await,
                Err(failure) if failure.is_of_token() && !tokens.is_fixed() && !has_new_token => {
                    tokens.renew(Some(token)).await?;
                    has_new_token = true;
                }
                outcome => return outcome,
            }
        }
    }

    /// A confirmation meanwhile is not cut short, which would lose the tag that the next one must give.
    async fn until_renewal(&mut self, granted: &Granted, wanted_sooner: impl Future<Output = ()>) {
        let mut due = pin!(wall_clock::elapse(granted.renew_at - Instant::now(), SystemTime::now));
        let mut lapsing = pin!(Self::until_lapsing(self.link));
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
                () = &mut lapsing => return,
                () = &mut wanted_sooner => return,
                () = time_to_confirm => {}
            }
            if !self.confirm().await {
                return;
            }
        }
    }

    async fn until_lapsing(link: &Link) {
        let mut lapses = link.affiliations.lapses.subscribe();
        loop {
            let renew_at = lapses.borrow_and_update().renew_at;
            tokio::select! {
                () = sleep_until(renew_at.unwrap_or_else(Instant::now)), if renew_at.is_some() => return,
                _ = lapses.changed() => {}
            }
        }
    }

    /// Says whether the sign-in stands. If not, renewing it mends it or finds the reason.
    async fn confirm(&mut self) -> bool {
        let confirmed = self.sign_in.confirm(&self.link.tokens.tokens.get(), SIGN_IN_TIMEOUT).await;
        if let Err(LinkFailure::Forgotten) = confirmed {
            self.note_forgotten().await;
        }
        confirmed.is_ok()
    }

    /// What the server had said stands only if it says so again, as after any lost link.
    async fn note_forgotten(&self) {
        self.link.sip.connection.send_replace(None);
        self.link.context.tell(Event::Down(LinkFailure::Forgotten)).await;
    }

    async fn await_word(&self, granted: &Granted) {
        let affiliations = &self.link.affiliations;
        for publication in &granted.publications {
            let topic = publication.topic;
            if publication.id.is_none() {
                affiliations.standings.send_modify(|all| _ = all.insert(topic, Standing::default()));
            }
            let is_settled = |all: &Standings| all.get(&topic).is_some_and(|it| it.settles(publication));
            let give_up_at = granted.renew_at.min(Instant::now() + NOTIFY_WAIT);
            _ = timeout_at(give_up_at, affiliations.standings.subscribe().wait_for(is_settled)).await;
            if topic == Topic::Affiliation {
                *affiliations.asked.lock() = Some(publication.clone());
            }
        }
    }
}
