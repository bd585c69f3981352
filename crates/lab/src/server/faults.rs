//! Serves a request as the standing faults would have it served.

use std::{sync::Arc, time::Duration};

use mcdata_steering::{Fault, FaultOrder, StandingFault};
use mcdata_transport::sip::{Incoming, Method, Response};
use mcdata_wire::{UserId, header};
use tokio::time::sleep;

use crate::server::{
    Server,
    clients::peer::Peer,
    dispatch,
    refusal::{self, Refused},
};

/// How long a request that is to be overtaken waits for another.
const HOLD: Duration = Duration::from_secs(5);

impl Server {
    pub(crate) fn order_faults(self: &Arc<Self>, order: FaultOrder) -> Result<Vec<StandingFault>, String> {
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
        self.serve_queue();
        Ok(faults.all())
    }

    fn restart(&self) {
        self.bindings.drop_all();
        *self.transmissions.lock() = Default::default();
        self.capacity.clear();
        *self.stored_reports.lock() = Default::default();
        self.emergencies.clear();
        self.sessions.lock().clear();
        self.mailboxes.clear();
    }

    pub(super) async fn serve_with_faults(self: &Arc<Self>, peer: &Arc<Peer>, incoming: Incoming) {
        let claimed = || incoming.request.address("From").map(UserId::from);
        // A report on a bearer, which no user sent, must not use up a fault that is meant for a text.
        let is_on_bearer = header::address(&incoming.request.uri).as_ref() == Some(&self.directory.mbms_psi);
        let Some(user) = peer.binding().map(|it| it.user).or_else(claimed).filter(|_| !is_on_bearer) else {
            return self.serve_request(peer, incoming).await;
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
            self.refuse(incoming, refused).await;
        } else if let Some(delay) = faults.strike(&user, delay) {
            let (server, peer) = (self.clone(), peer.clone());
            self.tasks.spawn(async move {
                sleep(delay).await;
                server.mishandle(&peer, &user, incoming).await;
            });
        } else {
            self.mishandle(peer, &user, incoming).await;
        }
    }

    async fn mishandle(self: &Arc<Self>, peer: &Arc<Peer>, user: &UserId, incoming: Incoming) {
        let strikes = |fault| self.directory.faults.strikes(user, &fault);
        if incoming.request.method != Method::Message {
            return self.serve_request(peer, incoming).await;
        }
        if strikes(Fault::Restart { later: true }) {
            self.restart();
            // A core's connection stays up, and the client must not be left waiting on it.
            return self.refuse(incoming, refusal::UNKNOWN_USER).await;
        }
        if strikes(Fault::Drop) {
            incoming.respond(Response::new(202)).await;
            return;
        }
        let mut outcome = self.outcome(peer, &incoming.request);
        if strikes(Fault::Repeat) {
            outcome.then.extend(self.outcome(peer, &incoming.request).then);
        }
        let held = std::mem::take(&mut *peer.held.lock());
        if held.is_empty() && !outcome.then.is_empty() && strikes(Fault::Reorder) {
            *peer.held.lock() = std::mem::take(&mut outcome.then);
            let peer = peer.clone();
            self.after(HOLD, move |_| std::mem::take(&mut *peer.held.lock()));
        }
        self.carry_out(outcome, incoming).await;
        dispatch(held);
    }
}
