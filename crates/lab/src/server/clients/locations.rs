//! The participating function's part in location (17.2).

use std::{
    collections::HashMap,
    sync::{Arc, Weak},
    time::Duration,
};

use chrono::Utc;
use derive_new::new;
use mcdata_wire::{
    Body, Service, UserId,
    xml::{Location, PositionReport, Reporting},
};
use parking_lot::Mutex;
use tokio::time::Instant;

use super::{bindings::Bindings, peer::Peer};
use crate::{
    Tasks,
    directory::Directory,
    server::{
        Caller, after,
        refusal::{self, Refused},
        relaying::{delivery::Delivery, mail::StoredMessage},
    },
};

/// A position that is no older is given without asking its unit.
const FRESH: Duration = Duration::from_secs(2);
/// After this, an asker is given the last position that is known, if there is one.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Default)]
struct Unit {
    latest: Option<(PositionReport, Instant)>,
    /// With the IDs of their requests.
    askers: Vec<(Weak<Peer>, String)>,
}

#[derive(new)]
pub(crate) struct Locations {
    directory: Arc<Directory>,
    bindings: Arc<Bindings>,
    tasks: Tasks,
    #[new(default)]
    units: Mutex<HashMap<UserId, Unit>>,
}

fn message(peer: &Arc<Peer>, location: Location) -> Option<Delivery> {
    peer.message(&StoredMessage::new(Service::General, Body { location: Some(location), ..Body::default() }))
}

impl Unit {
    fn answer(&self, (asker, request): (Weak<Peer>, String)) -> Option<Delivery> {
        let report = PositionReport { request: Some(request), trigger: None, ..self.latest.clone()?.0 };
        message(&asker.upgrade()?, Location::Report(report))
    }
}

impl Locations {
    /// For a client that has just been authorised.
    pub(crate) fn configure(&self, peer: &Arc<Peer>) -> Option<Delivery> {
        let periodic = Some(("periodic".to_owned(), self.directory.network.reports.position_seconds?));
        message(
            peer,
            Location::Configuration(Reporting { is_update: false, periodic, minimum_seconds: Some(1) }),
        )
    }

    pub(crate) fn receive(
        self: &Arc<Self>,
        sender: &Caller,
        location: Location,
        users: Option<Vec<UserId>>,
    ) -> Result<Vec<Delivery>, Refused> {
        match location {
            Location::Report(report) => Ok(self.note(&sender.user, report)),
            Location::Request { id, refresh } => {
                let mut users = users.filter(|it| !it.is_empty()).ok_or(refusal::NOBODY_TO_LOCATE)?;
                if !self.directory.is_dispatcher(&sender.user) {
                    return Err(refusal::MAY_NOT_LOCATE);
                }
                users.retain(|it| self.directory.user(it).is_some_and(|it| it.shares_position));
                Ok(self.ask((Arc::downgrade(&sender.peer), id), users, refresh))
            }
            Location::Configuration(_) => Err(refusal::MAY_NOT_CONFIGURE),
        }
    }

    /// The server, not the sender, says whose position it is.
    fn note(&self, user: &UserId, report: PositionReport) -> Vec<Delivery> {
        let report = PositionReport {
            user: Some(user.clone()),
            measured_at: report.measured_at.or(Some(Utc::now())),
            ..report
        };
        let mut units = self.units.lock();
        let unit = units.entry(user.clone()).or_default();
        unit.latest = Some((report, Instant::now()));
        std::mem::take(&mut unit.askers).into_iter().filter_map(|it| unit.answer(it)).collect()
    }

    fn ask(
        self: &Arc<Self>,
        asker: (Weak<Peer>, String),
        users: Vec<UserId>,
        refresh: bool,
    ) -> Vec<Delivery> {
        let mut deliveries = Vec::new();
        for user in &users {
            let clients = self.bindings.of(user, None);
            let mut units = self.units.lock();
            let unit = units.entry(user.clone()).or_default();
            if clients.is_empty()
                || (!refresh && unit.latest.as_ref().is_some_and(|it| it.1.elapsed() < FRESH))
            {
                deliveries.extend(unit.answer(asker.clone()));
            } else {
                unit.askers.push(asker.clone());
                deliveries.extend(
                    clients.iter().filter_map(|it| {
                        message(it, Location::Request { id: asker.1.clone(), refresh: false })
                    }),
                );
            }
        }
        after(&self.tasks, self, PATIENCE, move |locations| {
            let mut units = locations.units.lock();
            let give_up = |user| {
                let unit = units.get_mut(user)?;
                let waiting =
                    unit.askers.extract_if(.., |it| it.1 == asker.1 && it.0.ptr_eq(&asker.0)).last()?;
                unit.answer(waiting)
            };
            users.iter().filter_map(give_up).collect()
        });
        deliveries
    }
}
