//! What the desk knows of its link.

use std::sync::Arc;

use chrono::Utc;
use mcdata_client::{Affiliation, Client, Communication, Event as ClientEvent, LinkFailure, session::Change};
use mcdata_problem::{Code, Problem};
use mcdata_store::Writer;
use mcdata_wire::GroupId;
use parking_lot::Mutex;
use tokio::{
    sync::{Semaphore, mpsc, watch},
    time::Instant,
};

use super::affiliations::note_imposed;
use crate::{
    Event, KeyView, Link,
    board::Deafness,
    desk::{
        emergency::runner::BoardRunner,
        inbox::recovery::Recovery,
        ledger::Ledger,
        outbox::orders::party_of,
        storage::{AD_HOC_GROUPS, names_in},
        units::runner::Units,
    },
    problems::{joining, keys},
    protocol::LinkState,
};

/// Answers that may wait for their commit. A further alert still rings, and is refused at once.
const IN_FLIGHT: usize = 4096;

impl Link {
    pub(crate) fn connecting() -> Self {
        Self { state: LinkState::Connecting, since: Utc::now(), reason: None }
    }
}

pub(crate) struct Connection {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) board: Arc<BoardRunner>,
    pub(crate) units: Arc<Units>,
    pub(crate) recovery: Arc<Recovery>,
    pub(crate) link: Mutex<Link>,
    pub(crate) slips: Vec<Problem>,
    /// How the latest attempt to sign in ended, and when.
    pub(crate) attempt: watch::Sender<Option<(Result<(), LinkFailure>, Instant)>>,
}

impl Connection {
    /// The client's urgent lane. Nothing here waits.
    pub(crate) async fn watch(self: Arc<Self>, mut events: mpsc::Receiver<ClientEvent>) {
        let places = Arc::new(Semaphore::new(IN_FLIGHT));
        while let Some(event) = events.recv().await {
            match event {
                ClientEvent::Up => {
                    self.recovery.note_sign_in();
                    self.note_link(Ok(()));
                    self.ledger.try_keys.notify_one();
                }
                ClientEvent::Keys => {
                    self.ledger.emit(Event::SessionChanged);
                    self.ledger.try_keys.notify_one();
                }
                ClientEvent::Down(failure) => self.note_link(Err(failure)),
                ClientEvent::Configured => self.note_configuration(),
                ClientEvent::Changed => self.ledger.emit(Event::SessionChanged),
                ClientEvent::Groups(all) => _ = self.board.turn(|turn| turn.groups_changed(all)),
                ClientEvent::Session(change) => self.note_session(*change),
                ClientEvent::Nearby { user, is_present } => {
                    self.ledger.emit(Event::Nearby { user: user.user, name: user.name, present: is_present });
                    self.ledger.emit(Event::SessionChanged);
                }
                ClientEvent::Watching(all) => self.units.watch(all),
                ClientEvent::Watched(watched, word) => self.units.hear(&watched, word),
                ClientEvent::Position(report) => self.units.hear_position(*report),
                ClientEvent::Imposed(it) => {
                    self.ledger.spawner.spawn(note_imposed(self.ledger.clone(), self.client.clone(), it))
                }
                ClientEvent::DirectAlert(alert) => _ = self.board.turn(|turn| turn.hear_direct(alert)),
                ClientEvent::Call(notice, _arrival) => _ = self.board.turn(|turn| turn.hear(&notice)),
                ClientEvent::Emergency(notice, answer) => {
                    let ((), changes) = self.board.turn(|turn| turn.hear(&notice));
                    let Some(answer) = answer else { continue };
                    let (recorder, place) = (self.board.recorder.clone(), places.clone().try_acquire_owned());
                    self.ledger.spawner.spawn(async move {
                        if place.is_ok() && recorder.save(changes).await.is_ok() {
                            answer.taken().await;
                        } else {
                            answer.cannot_take().await;
                        }
                    });
                }
            }
        }
    }

    /// How the link stands. If it failed before `since`, it is tried again first.
    pub(crate) async fn try_link(&self, since: Instant) -> Result<(), LinkFailure> {
        self.board.turn(|turn| turn.checkup_began());
        let mut attempts = self.attempt.subscribe();
        if attempts.borrow().as_ref().is_some_and(|(_, at)| *at < since) {
            self.client.retry_now();
        }
        loop {
            let latest = attempts.borrow_and_update().clone();
            match latest {
                Some((Ok(()), at)) if at < since => {
                    self.client.documents.update().await;
                    return Ok(());
                }
                Some((outcome, at)) if at >= since => return outcome,
                _ => _ = attempts.changed().await,
            }
        }
    }

    pub(crate) fn link(&self) -> Link {
        self.link.lock().clone()
    }

    /// Why the link is down, if it will stay so until the user does something.
    pub(crate) fn awaits_user(&self) -> Option<Problem> {
        let is_waiting = matches!(&*self.attempt.borrow(), Some((Err(failure), _)) if failure.needs_user());
        self.link().reason.filter(|_| is_waiting)
    }

    /// Standing warnings about the alarms' log, the profile, the sign-in and the network's documents.
    pub(crate) fn notices(&self) -> Vec<Problem> {
        let needs_sign_in =
            self.awaits_user().is_some_and(|it| matches!(it.code, Code::SignInNeeded | Code::SignInRevoked));
        (self.board.recorder.notice().into_iter())
            .chain(self.unheard_groups())
            .chain(keys::warnings(&KeyView::all(&self.client)).filter(|_| self.client.is_up()))
            .chain(joining::warnings(&self.client.warnings(), needs_sign_in))
            .chain(self.client.profile().warnings())
            .chain(self.slips.clone())
            .chain(self.units.notice())
            .chain(self.recovery.notice())
            .collect()
    }

    fn unheard_groups(&self) -> Option<Problem> {
        let (client, profile) = (&self.client, self.client.profile());
        let wanted = client.affiliations.wanted_groups();
        let names = |is_it: &dyn Fn(&GroupId) -> bool| {
            let names = wanted.iter().filter(|it| is_it(it)).filter_map(|id| Some(profile.group(id)?.name()));
            Some(names.collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty() && client.is_up())
        };
        let refused = names(&|it| client.affiliations.of(it, true) == Affiliation::Refused).map(|names| {
            format!("The server did not affiliate you to {names}, so nothing will arrive from there, not even an alert. Ask your administrator.")
        });
        let in_doubt = names(&|it| client.affiliations.is_in_doubt(it)).map(|names| {
            format!("The server has not said whether you are affiliated to {names}, so an alert from there may not arrive.")
        });
        let sentences: Vec<_> = refused.into_iter().chain(in_doubt).collect();
        (!sentences.is_empty()).then(|| Problem::new(Code::GroupUnheard, sentences.join(" ")))
    }

    /// Each failed attempt updates the reason, but only a change of state is a `link` event.
    fn note_link(&self, outcome: Result<(), LinkFailure>) {
        let reason = outcome.as_ref().err().map(|failure| joining::link(failure, &self.client.profile()));
        let state = if reason.is_some() { LinkState::Down } else { LinkState::Up };
        let words = reason.as_ref().map(|problem| problem.message.clone());
        self.board.turn(|turn| match state {
            LinkState::Up if self.ledger.is_off_network => {
                turn.sign_off(Deafness::OffNetwork);
                turn.go_direct();
            }
            _ => turn.link_changed(state == LinkState::Up),
        });
        let mut link = self.link.lock();
        let has_new_need = outcome.as_ref().is_err_and(LinkFailure::needs_user) && link.reason != reason;
        link.reason = reason;
        self.attempt.send_replace(Some((outcome, Instant::now())));
        if link.state != state {
            (link.state, link.since) = (state, Utc::now());
            tracing::info!(?state, reason = words, "the link has changed");
            if state == LinkState::Up {
                self.ledger.emit(Event::Ready);
            }
            self.ledger.emit(Event::Link { state, reason: words });
        } else if let Some(problem) = link.reason.clone().filter(|_| has_new_need) {
            // The link will not come back by itself now, which whoever waits for it must hear.
            self.ledger.complain(problem, None);
        }
        self.ledger.emit(Event::SessionChanged);
    }

    /// History keeps the names that the documents give, and the desk its ad hoc groups.
    fn note_configuration(&self) {
        let ledger = self.ledger.clone();
        let profile = self.client.profile();
        let keeping = move |db: &Writer<'_>| {
            db.keep(&profile.user, AD_HOC_GROUPS, &profile.learnt.ad_hoc)?;
            db.set_names(names_in(&profile))
        };
        self.ledger.spawner.spawn(async move {
            if let Err(error) = ledger.store.write(keeping).await {
                ledger.complain(error.into(), None);
            }
            ledger.emit(Event::SessionChanged);
            ledger.emit(Event::UnitsChanged);
        });
        self.ledger.emit(Event::SessionChanged);
    }

    fn note_session(&self, Change { session, ended }: Change) {
        let (party, open) = (party_of(&session.with), ended.is_none());
        let (by, reason) = ended.map_or((session.opened_by, None), |cause| (cause.by, cause.reason));
        if !open {
            self.board.turn(|turn| turn.communication_ended(&Communication::Session(session.with)));
        }
        self.ledger.emit(Event::Session { party, open, priority: session.priority, by, reason });
        self.ledger.emit(Event::SessionChanged);
    }
}
