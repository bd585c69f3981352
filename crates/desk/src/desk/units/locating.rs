//! Asks for positions: at the user's word, for an alarm, and round after round.

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use futures_util::FutureExt;
use mcdata_client::{Role, SendError};
use mcdata_problem::{Code, Problem};
use mcdata_store::Party;
use mcdata_wire::UserId;
use parking_lot::Mutex;
use tokio::{
    sync::watch,
    time::{Instant, sleep, sleep_until},
};

use super::runner::Units;
use crate::{
    Event, Locating, Settings,
    desk::{connection::aliases::vacant, outbox::orders::known_members},
    problems,
};

/// In one request. Their answers share the link with alerts, and so must not all come at once.
const AT_ONCE: usize = 50;
const PAUSE: Duration = Duration::from_millis(50);
/// An alarm has positions asked for unless they were this lately.
const FRESH: Duration = Duration::from_secs(60);
/// By then most units have answered.
const TIME_TO_ANSWER: Duration = Duration::from_secs(1);

pub(crate) struct Locator {
    units: Arc<Units>,
    settings: watch::Receiver<Settings>,
    all_asked_at: Mutex<Option<Instant>>,
    /// Why the latest round was refused.
    refusal: Mutex<Option<Problem>>,
}

impl Locator {
    pub(crate) fn new(units: Arc<Units>, settings: watch::Receiver<Settings>) -> Self {
        Self { units, settings, all_asked_at: Mutex::default(), refusal: Mutex::default() }
    }

    pub(crate) async fn locate(&self, parties: &[Party]) -> Result<Locating, Problem> {
        let profile = self.units.client.profile();
        let mut users = BTreeSet::new();
        for party in parties {
            users.extend(match party {
                Party::Role(alias) => match self.units.presence.lock().roles().remove(alias) {
                    Some((holders, _)) if !holders.is_empty() => Vec::from_iter(holders),
                    Some((_, true)) => return Err(vacant(alias)),
                    _ => {
                        return Err(Problem::new(
                            Code::BadRecipient,
                            format!("The desk does not know who holds {alias}. Name the unit instead."),
                        ));
                    }
                },
                Party::Group(group) if profile.group(group).is_none() => {
                    return Err(problems::not_your_group(group));
                }
                party => known_members(party, &profile).to_vec(),
            });
        }
        users.remove(&profile.user);
        let users = if parties.is_empty() { self.everyone() } else { Vec::from_iter(users) };
        if users.is_empty() && !parties.is_empty() {
            return Err(Problem::new(
                Code::BadRecipient,
                "That names no other unit. Choose a group or a unit.",
            ));
        }
        self.ask(&users, PAUSE, true).await.map_err(|error| problems::sending(&error, &self.units.client))?;
        Ok(Locating { users })
    }

    /// Notes that they are being asked.
    fn everyone(&self) -> Vec<UserId> {
        *self.all_asked_at.lock() = Some(Instant::now());
        let (profile, presence) = (self.units.client.profile(), self.units.presence.lock());
        let mut users: BTreeSet<_> = profile.groups.iter().flat_map(|it| &it.members).collect();
        for contact in &profile.contacts {
            if contact.role == Role::Unit {
                users.insert(&contact.id)
            } else {
                users.remove(&contact.id)
            };
        }
        users
            .into_iter()
            .filter(|it| **it != profile.user && presence.signed_in(it) != Some(false))
            .cloned()
            .collect()
    }

    /// With `refresh`, a position that the server holds will not do.
    async fn ask(&self, users: &[UserId], pause: Duration, refresh: bool) -> Result<(), SendError> {
        let Units { client, positions, .. } = &*self.units;
        let start = Instant::now();
        for (turn, some) in (0..).zip(users.chunks(AT_ONCE)) {
            sleep_until(start + pause * turn).await;
            positions.lock().expect(some, Instant::now().into_std());
            client
                .locations
                .ask(some.to_vec(), refresh)
                .await
                .inspect_err(|_| positions.lock().withdraw(some))?;
        }
        Ok(())
    }

    /// For an alarm, which does not wait for it.
    pub(crate) fn freshen(self: &Arc<Self>) {
        if self.units.client.is_up() && self.all_asked_at.lock().is_none_or(|at| at.elapsed() > FRESH) {
            let (locator, users) = (self.clone(), self.everyone());
            self.units.ledger.spawner.spawn(async move {
                if locator.ask(&users, PAUSE, false).await.is_ok() {
                    locator.units.note_change();
                    sleep(TIME_TO_ANSWER).await;
                    locator.units.note_change();
                }
            });
        }
    }

    /// Each round is spread over its time.
    pub(crate) async fn keep_asking(self: Arc<Self>) {
        let mut settings = self.settings.clone();
        loop {
            let seconds = settings.borrow_and_update().locate_every_seconds;
            let rounds = async {
                let Some(period) =
                    seconds.map(|it| Duration::from_secs(it.max(Settings::SHORTEST_ROUND).into()))
                else {
                    self.note_refusal(None);
                    return std::future::pending().await;
                };
                loop {
                    self.units.client.until_up().await;
                    let (start, users) = (Instant::now(), self.everyone());
                    match self
                        .ask(&users, period / (users.len().div_ceil(AT_ONCE).max(1) as u32), false)
                        .await
                    {
                        Err(error @ SendError::Refused(_)) => {
                            self.note_refusal(Some(problems::sending(&error, &self.units.client)))
                        }
                        Err(_) => {}
                        Ok(()) => self.note_refusal(None),
                    }
                    sleep_until(start + period).await;
                }
            };
            tokio::select! {
                () = rounds => {}
                is_open = settings.wait_for(|it| it.locate_every_seconds != seconds).map(|it| it.is_ok()) => if !is_open { return },
            }
        }
    }

    fn note_refusal(&self, refusal: Option<Problem>) {
        let refusal = refusal
            .map(|it| Problem { message: format!("Positions are not being kept up to date. {it}"), ..it });
        if std::mem::replace(&mut *self.refusal.lock(), refusal.clone()) != refusal {
            self.units.ledger.emit(Event::SessionChanged);
        }
    }

    pub(crate) fn notice(&self) -> Option<Problem> {
        self.refusal.lock().clone()
    }
}
