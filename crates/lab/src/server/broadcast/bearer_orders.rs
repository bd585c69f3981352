//! What a tester sees of the bearers, and does to them.

use std::{collections::BTreeSet, sync::atomic::Ordering};

use mcdata_steering::{BearerChange, BearerState, BroadcastMethod, BroadcastOrder, LabBearer, LabBroadcast};

use crate::{
    broadcast::{Bearer, BearerFault, Phase},
    server::Server,
};

impl Server {
    /// The error is a sentence for the tester.
    pub(crate) fn order_broadcast(&self, order: &BroadcastOrder) -> Result<LabBroadcast, String> {
        let air = &self.directory.air;
        match order.check().map(|()| order)? {
            BroadcastOrder::Show => {}
            BroadcastOrder::Loss { loss } => air.loss.lock().share = *loss,
            BroadcastOrder::Method { method } => {
                *air.method.lock() = *method;
                self.bearers().for_each(|it| {
                    if *method == BroadcastMethod::Off {
                        self.unannounce(it, Phase::Idle)
                    } else {
                        self.wake(it)
                    }
                });
            }
            BroadcastOrder::Bearer { change, area } => self.change_bearers(*change, area.as_deref())?,
        }
        self.bearer_news.notify_one();
        let [unicast_octets, broadcast_octets, repair_octets] =
            [&air.unicast_octets, &air.broadcast_octets, &air.repair_octets]
                .map(|count| count.load(Ordering::Relaxed));
        let (method, loss) = (*air.method.lock(), air.loss.lock().share);
        Ok(LabBroadcast {
            method,
            loss,
            min_listeners: self.directory.network.broadcast.min_listeners,
            bearers: self.bearers().map(|bearer| self.describe(bearer)).collect(),
            unicast_octets,
            broadcast_octets,
            repair_octets,
            saved_octets: unicast_octets.cast_signed() - (broadcast_octets + repair_octets).cast_signed(),
        })
    }

    fn change_bearers(&self, change: BearerChange, area: Option<&str>) -> Result<(), String> {
        let named: Vec<_> = self
            .bearers()
            .filter(|it| area.is_none_or(|area| it.area.name().eq_ignore_ascii_case(area.trim())))
            .collect();
        if named.is_empty() {
            let names: Vec<_> = self.bearers().map(|it| it.area.name()).collect();
            return Err(format!("The lab has no such area. It has {}.", names.join(", ")));
        } else if *self.directory.air.method.lock() == BroadcastMethod::Off {
            return Err("Broadcast is off. Choose a method first.".to_owned());
        } else if change != BearerChange::Announce && named.iter().all(|it| it.channels().is_none()) {
            return Err("That bearer is not announced. Announce it first.".to_owned());
        }
        for bearer in named {
            match change {
                BearerChange::Lose => bearer.set_trouble(Some(BearerFault::Lost)),
                BearerChange::Suspend => bearer.set_trouble(Some(BearerFault::Suspending)),
                BearerChange::Restore => bearer.set_trouble(None),
                BearerChange::Move if bearer.channels().is_none() => {}
                BearerChange::Move | BearerChange::Announce => self.announce(bearer),
                BearerChange::Cancel => self.unannounce(bearer, Phase::Cancelled),
            }
        }
        Ok(())
    }

    fn describe(&self, bearer: &Bearer) -> LabBearer {
        let clients = self.clients_in(bearer);
        let users = |are_listening: bool| {
            let clients = clients
                .iter()
                .filter(|peer| peer.reception(bearer).is_some() && peer.listens_to(bearer) == are_listening);
            clients
                .filter_map(|peer| Some(peer.binding()?.user))
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        let (listeners, not_listening, it) = (users(true), users(false), bearer.state());
        LabBearer {
            area: bearer.area.name(),
            tmgi: bearer.tmgi.to_string(),
            control_tmgi: bearer.control_tmgi.map(|tmgi| tmgi.to_string()),
            start: bearer.area.start,
            state: match (it.phase, it.trouble) {
                (Phase::Idle | Phase::Cancelled, _) => BearerState::Unannounced,
                (_, Some(BearerFault::Lost)) => BearerState::Lost,
                (Phase::Waiting, _) => BearerState::Waiting,
                (_, Some(BearerFault::Suspending)) => BearerState::Suspending,
                (Phase::OnAir, None) => BearerState::OnAir,
            },
            address: it.channels.as_ref().map(|it| it.media.channel().to_string()),
            listeners,
            not_listening,
            groups: it.groups.iter().cloned().collect(),
            transmissions: it.transmissions,
            problem: it.problem.clone(),
        }
    }
}
