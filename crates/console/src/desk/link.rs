//! What the desk knows of its link.

use chrono::Utc;
use mcdata_client::Failure;
use mcdata_store::Problem;
use tokio::time::Instant;

use super::{Desk, storage::names_in};
use crate::{Event, Link, LinkState, problems::joining};

impl Link {
    pub(super) fn connecting() -> Self {
        Self { state: LinkState::Connecting, since: Utc::now(), reason: None }
    }
}

impl Desk {
    pub fn link(&self) -> Link {
        self.0.link.lock().clone()
    }

    /// Cuts short the pause before the next attempt to sign in.
    pub fn reconnect(&self) {
        self.0.client.retry_now();
    }

    /// Why the link is down, if it will stay so until the user does something.
    pub fn awaits_user(&self) -> Option<Problem> {
        let is_waiting = self
            .0
            .attempt
            .borrow()
            .as_ref()
            .is_some_and(|(outcome, _)| outcome.as_ref().is_err_and(Failure::needs_user));
        self.link().reason.filter(|_| is_waiting)
    }

    /// Standing warnings about the disk, the profile, the sign-in and the network's documents.
    pub fn notices(&self) -> Vec<Problem> {
        let of_profile = self.profile().warnings().into_iter().map(|(code, words)| Problem::new(code, words));
        let needs_sign_in = self.awaits_user().is_some_and(|it| it.code.starts_with("sign-in"));
        self.storage_notice()
            .into_iter()
            .chain(joining::troubles(&self.0.client.troubles(), needs_sign_in))
            .chain(of_profile)
            .collect()
    }

    /// Each failed attempt updates the reason, but only a change of state is a `link` event.
    pub(super) fn note_link(&self, outcome: Result<(), Failure>) {
        let reason = outcome.as_ref().err().map(|failure| joining::link(failure, &self.profile()));
        let state = if reason.is_some() { LinkState::Down } else { LinkState::Up };
        let words = reason.as_ref().map(|problem| problem.message.clone());
        self.turn(|turn| turn.link_changed(state == LinkState::Up));
        let mut link = self.0.link.lock();
        let has_new_need = outcome.as_ref().is_err_and(Failure::needs_user) && link.reason != reason;
        link.reason = reason;
        self.0.attempt.send_replace(Some((outcome, Instant::now())));
        if link.state != state {
            (link.state, link.since) = (state, Utc::now());
            tracing::info!(?state, reason = words, "the link has changed");
            if state == LinkState::Up {
                self.emit(Event::Ready);
            }
            self.emit(Event::Link { state, reason: words });
        } else if let Some(problem) = link.reason.clone().filter(|_| has_new_need) {
            // The link will not come back by itself now, which whoever waits for it must hear.
            self.complain(problem, None);
        }
        self.emit(Event::SessionChanged);
    }

    /// History keeps the names that the documents give.
    pub(super) fn note_configuration(&self) {
        let desk = self.clone();
        self.spawn(async move {
            let names = names_in(&desk.profile());
            if let Err(error) = desk.0.store.write(move |db| db.set_names(names)).await {
                desk.complain(error.into(), None);
            }
            desk.emit(Event::SessionChanged);
        });
        self.emit(Event::SessionChanged);
    }
}
