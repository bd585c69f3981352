//! What the desk knows of its link.

use chrono::Utc;
use mcdata_client::{Affiliation, Failure};
use mcdata_problem::{Code, Problem};
use tokio::time::Instant;

use crate::{
    Event, Link, LinkState,
    board::Deafness,
    desk::{Desk, storage::names_in},
    problems::joining,
};

impl Link {
    pub(in crate::desk) fn connecting() -> Self {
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
        let needs_sign_in =
            self.awaits_user().is_some_and(|it| matches!(it.code, Code::SignInNeeded | Code::SignInRevoked));
        self.storage_notice()
            .into_iter()
            .chain(self.0.recorder.notice())
            .chain(self.unheard_groups())
            .chain(joining::troubles(&self.0.client.troubles(), needs_sign_in))
            .chain(self.profile().warnings())
            .collect()
    }

    fn unheard_groups(&self) -> Option<Problem> {
        let (client, profile) = (&self.0.client, self.profile());
        let refused = client
            .affiliations
            .wanted_groups()
            .into_iter()
            .filter(|it| client.affiliations.of(it, true) == Affiliation::Refused);
        let names: Vec<_> = refused.filter_map(|id| Some(profile.group(&id)?.name())).collect();
        let sentence = format!(
            "The server did not affiliate you to {}, so nothing will arrive from there, not even an alert. Ask your administrator.",
            names.join(", ")
        );
        (client.is_up() && !names.is_empty()).then(|| Problem::new(Code::GroupUnheard, sentence))
    }

    /// Each failed attempt updates the reason, but only a change of state is a `link` event.
    pub(in crate::desk) fn note_link(&self, outcome: Result<(), Failure>) {
        let reason = outcome.as_ref().err().map(|failure| joining::link(failure, &self.profile()));
        let state = if reason.is_some() { LinkState::Down } else { LinkState::Up };
        let words = reason.as_ref().map(|problem| problem.message.clone());
        self.turn(|turn| match state {
            LinkState::Up if self.is_off_network() => turn.sign_off(Deafness::OffNetwork),
            _ => turn.link_changed(state == LinkState::Up),
        });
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
    pub(in crate::desk) fn note_configuration(&self) {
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
