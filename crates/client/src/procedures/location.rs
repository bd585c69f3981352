//! Asking where users are (17.3.3.2), and telling the server where this one is (17.3.4).

use std::{sync::Arc, time::Duration};

use chrono::Utc;
use mcdata_transport::sip::Request;
use mcdata_wire::{
    Body, Position, SipUri, UserId,
    xml::{Location, PositionReport, Reporting},
};
use parking_lot::Mutex;
use tokio::{sync::Semaphore, time::sleep};
use tokio_util::sync::{CancellationToken, DropGuard};
use uuid::Uuid;

use crate::{Event, SendError, routes::sip::Sip};

/// A server that asks faster than it takes the answers gets no more than these at once.
const ANSWERS_AT_ONCE: usize = 16;

pub struct Locations {
    sip: Arc<Sip>,
    /// In place of the profile's.
    position: Mutex<Option<Position>>,
    configured: Mutex<Configured>,
    answers: Arc<Semaphore>,
}

#[derive(Default)]
struct Configured {
    reporting: Reporting,
    /// Who sent the configuration, and takes the reports.
    server: Option<SipUri>,
    _periodic: Option<DropGuard>,
}

impl Locations {
    pub(crate) fn new(sip: Arc<Sip>) -> Self {
        Self {
            sip,
            position: Mutex::default(),
            configured: Mutex::default(),
            answers: Arc::new(Semaphore::new(ANSWERS_AT_ONCE)),
        }
    }

    pub fn position(&self) -> Option<Position> {
        self.position.lock().or(self.sip.context.profile().position())
    }

    pub fn move_to(&self, position: Position) {
        *self.position.lock() = Some(position);
    }

    /// Each answer is an [`Event::Position`]. Nothing marks the last, and silence has no stated reason.
    pub async fn ask(&self, users: Vec<UserId>, refresh: bool) -> Result<(), SendError> {
        let location = Some(Location::Request { id: Uuid::new_v4().simple().to_string(), refresh });
        self.sip.ask(None, Body { resource_list: Some(users), location, ..Body::default() }).await
    }

    /// Gives the status with which to answer. `about` is whom the request's other document names.
    pub(crate) async fn receive(
        self: &Arc<Self>,
        request: &Request,
        location: Location,
        about: Option<UserId>,
    ) -> u16 {
        let (locations, context) = (self.clone(), &self.sip.context);
        match location {
            Location::Report(report) => {
                let Some(user) = report.user.clone().or(about) else { return 400 };
                context.tell(Event::Position(Box::new(PositionReport { user: Some(user), ..report }))).await;
            }
            Location::Request { id, .. } => {
                let Ok(place) = self.answers.clone().try_acquire_owned() else { return 486 };
                context.spawn(async move {
                    locations.report(PositionReport { request: Some(id), ..PositionReport::default() }).await;
                    drop(place);
                });
            }
            Location::Configuration(new) => self.configure(new, request.address("P-Asserted-Identity")),
        }
        200
    }

    fn configure(self: &Arc<Self>, new: Reporting, server: Option<SipUri>) {
        let mut configured = self.configured.lock();
        let old = if new.is_update { configured.reporting.clone() } else { Reporting::default() };
        let reporting = Reporting {
            periodic: new.periodic.or(old.periodic),
            minimum_seconds: new.minimum_seconds.or(old.minimum_seconds),
            ..new
        };
        let replaced = CancellationToken::new();
        if let Some((trigger, seconds)) = reporting.periodic.clone() {
            let pause =
                Duration::from_secs(seconds.max(reporting.minimum_seconds.unwrap_or_default()).max(1).into());
            let (locations, replaced) = (self.clone(), replaced.clone());
            self.sip.context.spawn(async move {
                while replaced.run_until_cancelled(sleep(pause)).await.is_some() {
                    locations
                        .report(PositionReport {
                            trigger: Some(trigger.clone()),
                            ..PositionReport::default()
                        })
                        .await;
                }
            });
        }
        *configured = Configured { reporting, server, _periodic: Some(replaced.drop_guard()) };
    }

    /// One that fails is not sent again, since it would then be old.
    async fn report(&self, cause: PositionReport) {
        self.sip.until_up().await;
        let report = PositionReport { fix: self.position().into(), measured_at: Some(Utc::now()), ..cause };
        let server = self.configured.lock().server.clone();
        _ = self
            .sip
            .ask(server.as_ref(), Body { location: Some(Location::Report(report)), ..Body::default() })
            .await;
    }
}
