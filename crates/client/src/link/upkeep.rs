//! Signs in on one connection, and refreshes that for as long as the connection lasts.

use std::{
    future::pending,
    pin::pin,
    time::{Duration, SystemTime},
};

use mcdata_transport::sip::Connection;
use mcdata_wire::xml::Topic;
use tokio::time::{Instant, sleep, sleep_until, timeout_at};

use super::{Failure, Link, wall_clock};
use crate::{
    Event, Proxy,
    affiliation::{Standing, Standings},
    secrets::Secret,
    sign_in::{Granted, SignIn},
};

const SIGN_IN_TIMEOUT: Duration = Duration::from_secs(15);
/// How long to wait for the server's word on groups and aliases before going on without it.
const NOTIFY_WAIT: Duration = Duration::from_secs(3);

impl Link {
    pub(super) async fn stay_signed_in(&self, connection: &Connection, proxy: &Proxy) -> Result<(), Failure> {
        let shared = &self.client.shared;
        let mut sign_in = SignIn::new(&self.client, connection, proxy);
        if let Some(password) = &shared.written.sip_password {
            sign_in.try_password(password.clone());
        }
        let (mut asked, mut token) = (shared.sign_in.watch(), shared.tokens.current.subscribe());
        let refreshing = async {
            loop {
                let turn = *asked.borrow_and_update();
                token.mark_unchanged();
                self.check_protection()?;
                let granted = self.renew(&mut sign_in).await?;
                self.await_word(&granted).await;
                let is_new = shared.connection.send_replace(Some(connection.clone())).is_none();
                shared.sign_in.finish(turn);
                self.client.tell_of_groups().await;
                self.client.tell(if is_new { Event::Up } else { Event::Changed }).await;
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
        let mut due = pin!(wall_clock::elapse(granted.renew_at - Instant::now(), SystemTime::now));
        let mut lapsing = pin!(self.until_lapsing());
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
            if !self.confirm(sign_in).await {
                return;
            }
        }
    }

    async fn until_lapsing(&self) {
        let mut lapses = self.client.shared.lapses.subscribe();
        loop {
            let renew_at = lapses.borrow_and_update().renew_at;
            tokio::select! {
                () = sleep_until(renew_at.unwrap_or_else(Instant::now)), if renew_at.is_some() => return,
                _ = lapses.changed() => {}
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
        self.client.tell(Event::Down(Failure::Forgotten)).await;
    }

    async fn await_word(&self, granted: &Granted) {
        let shared = &self.client.shared;
        for publication in &granted.publications {
            let topic = publication.topic;
            if publication.id.is_none() {
                shared.standings.send_modify(|all| _ = all.insert(topic, Standing::default()));
            }
            let is_settled = |all: &Standings| all.get(&topic).is_some_and(|it| it.settles(publication));
            let give_up_at = granted.renew_at.min(Instant::now() + NOTIFY_WAIT);
            _ = timeout_at(give_up_at, shared.standings.subscribe().wait_for(is_settled)).await;
            if topic == Topic::Affiliation {
                shared.judged_groups.lock().clone_from(&publication.wanted);
            }
        }
    }
}
