//! Serves a request as the standing faults would have it served.

use std::{sync::Arc, time::Duration};

use derive_new::new;
use mcdata_steering::{Fault, FaultOrder, StandingFault};
use mcdata_transport::sip::{Incoming, Method, Response};
use mcdata_wire::{Service, UserId, header};
use tokio::time::sleep;

use crate::{
    Tasks,
    directory::Directory,
    server::{
        Bindings, Capacity, Emergencies, Mail, Peer, Reports, Router, Sessions, after, dispatch,
        refusal::{self, Refused},
    },
};

/// How long a request that is to be overtaken waits for another.
const HOLD: Duration = Duration::from_secs(5);

#[derive(new)]
pub(crate) struct FaultInjector {
    directory: Arc<Directory>,
    router: Arc<Router>,
    bindings: Arc<Bindings>,
    capacity: Arc<Capacity>,
    emergencies: Arc<Emergencies>,
    mail: Arc<Mail>,
    reports: Arc<Reports>,
    sessions: Arc<Sessions>,
    tasks: Tasks,
}

impl FaultInjector {
    pub(crate) fn order(&self, order: FaultOrder) -> Result<Vec<StandingFault>, String> {
        let faults = &self.directory.faults;
        match order {
            FaultOrder::List => {}
            FaultOrder::Clear => faults.clear(),
            FaultOrder::Remove(fault) => faults.remove(&fault),
            FaultOrder::Set(StandingFault { user: Some(id), .. }) if self.directory.user(&id).is_none() => {
                return Err(format!("The lab has no user {id}. Check the ID."));
            }
            FaultOrder::Set(standing) => match standing.check().map(|()| &standing.fault)? {
                Fault::Restart { later: false } => self.restart(),
                Fault::Restart { later: true } => {
                    faults.set(StandingFault { times: standing.times.or(Some(1)), ..standing })
                }
                _ => faults.set(standing),
            },
        }
        self.capacity.serve_queue();
        Ok(faults.all())
    }

    fn restart(&self) {
        self.bindings.drop_all();
        self.reports.clear();
        self.capacity.clear();
        self.emergencies.clear();
        self.sessions.clear();
        self.mail.clear();
    }

    pub(super) async fn serve(self: &Arc<Self>, peer: &Arc<Peer>, incoming: Incoming) {
        if self.directory.faults.are_off() && peer.held.lock().is_empty() {
            self.router.serve(peer, incoming).await;
        } else {
            Box::pin(self.serve_with_faults(peer, incoming)).await;
        }
    }

    async fn serve_with_faults(self: &Arc<Self>, peer: &Arc<Peer>, incoming: Incoming) {
        let claimed = || incoming.request.address("From").map(UserId::from);
        // What a client sends by itself, of bearers, positions or storage, must not use up a fault that is meant for a text.
        let is_on_bearer = header::address(&incoming.request.uri).as_ref() == Some(&self.directory.mbms_psi);
        let [general, _] = Service::General.accept_contacts();
        let is_routine = incoming.request.method == Method::Message
            && incoming.request.headers.values("Accept-Contact").any(|it| it == general);
        let Some(user) =
            peer.binding().map(|it| it.user).or_else(claimed).filter(|_| !is_on_bearer && !is_routine)
        else {
            return self.router.serve(peer, incoming).await;
        };
        let (faults, method) = (&self.directory.faults, incoming.request.method);
        let is_usual = matches!(method, Method::Message | Method::Invite);
        let refusal = faults.strike(&user, |fault| match fault {
            Fault::Refuse { status, warning, method: named } => {
                let applies =
                    named.as_ref().map_or(is_usual, |named| named.eq_ignore_ascii_case(method.as_ref()));
                applies.then(|| Refused::on_demand(*status, *warning))
            }
            _ => None,
        });
        let delay = |fault: &Fault| match *fault {
            Fault::Delay { milliseconds } if is_usual => Some(Duration::from_millis(milliseconds.into())),
            _ => None,
        };
        if let Some(refused) = refusal {
            refused.answer(incoming, peer).await;
        } else if let Some(delay) = faults.strike(&user, delay) {
            let (injector, peer) = (self.clone(), peer.clone());
            self.tasks.spawn(async move {
                sleep(delay).await;
                injector.mishandle(&peer, &user, incoming).await;
            });
        } else {
            self.mishandle(peer, &user, incoming).await;
        }
    }

    async fn mishandle(&self, peer: &Arc<Peer>, user: &UserId, incoming: Incoming) {
        let strikes = |fault| self.directory.faults.strikes(user, &fault);
        if incoming.request.method != Method::Message {
            return self.router.serve(peer, incoming).await;
        }
        if strikes(Fault::Restart { later: true }) {
            self.restart();
            // A core's connection stays up, and the client must not be left waiting on it.
            return refusal::UNKNOWN_USER.answer(incoming, peer).await;
        }
        if strikes(Fault::Drop) {
            incoming.respond(Response::new(202)).await;
            return;
        }
        let mut outcome = self.router.outcome(peer, &incoming.request);
        if strikes(Fault::Repeat) {
            outcome.then.extend(self.router.outcome(peer, &incoming.request).then);
        }
        let held = std::mem::take(&mut *peer.held.lock());
        if held.is_empty() && !outcome.then.is_empty() && strikes(Fault::Reorder) {
            *peer.held.lock() = std::mem::take(&mut outcome.then);
            after(&self.tasks, peer, HOLD, |peer| std::mem::take(&mut *peer.held.lock()));
        }
        outcome.carry_out(incoming, &self.tasks).await;
        dispatch(held);
    }
}
