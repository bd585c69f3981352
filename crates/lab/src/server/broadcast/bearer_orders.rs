//! What a tester sees of the bearers, and does to them.

use std::{collections::BTreeSet, sync::atomic::Ordering};

use mcdata_steering::{BearerChange, BearerState, BroadcastMethod, BroadcastOrder, LabBearer, LabBroadcast};

use crate::{
    broadcast::{Bearer, BearerFault, Phase},
    server::Bearers,
};

impl Bearers {
    /// The error is a sentence for the tester.
    pub(crate) fn order(&self, order: &BroadcastOrder) -> Result<LabBroadcast, String> {
        let air = &self.directory.air;
        match order.check().map(|()| order)? {
            BroadcastOrder::Show => {}
            BroadcastOrder::Loss { loss } => air.loss.lock().share = *loss,
            BroadcastOrder::Method { method } => {
                *air.method.lock() = *method;
                match method {
                    BroadcastMethod::Off => self.all().for_each(|it| self.unannounce(it, Phase::Idle)),
                    _ => self.all().for_each(|it| self.wake(it)),
                }
            }
            BroadcastOrder::Bearer { change, area } => self.change_bearers(*change, area.as_deref())?,
        }
        self.news.notify_one();
        let [unicast_octets, broadcast_octets, repair_octets] =
            [&air.unicast_octets, &air.broadcast_octets, &air.repair_octets]
                .map(|count| count.load(Ordering::Relaxed));
        let (method, loss) = (*air.method.lock(), air.loss.lock().share);
        Ok(LabBroadcast {
            method,
            loss,
            min_listeners: self.directory.network.broadcast.min_listeners,
            bearers: self.all().map(|bearer| self.describe(bearer)).collect(),
            unicast_octets,
            broadcast_octets,
            repair_octets,
            saved_octets: unicast_octets.cast_signed() - (broadcast_octets + repair_octets).cast_signed(),
        })
    }

    fn change_bearers(&self, change: BearerChange, area: Option<&str>) -> Result<(), String> {
        let is_named = |it: &Bearer| area.is_none_or(|area| it.area.name().eq_ignore_ascii_case(area.trim()));
        let named: Vec<_> = self.all().filter(|it| is_named(it)).collect();
        if named.is_empty() {
            let names: Vec<_> = self.all().map(|it| it.area.name()).collect();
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
        let mut clients = self.clients_in(bearer);
        clients.retain(|peer| peer.reception(bearer).is_some());
        let users = |are_listening: bool| {
            let clients = clients.iter().filter(|peer| peer.listens_to(bearer) == are_listening);
            Vec::from_iter(clients.filter_map(|peer| Some(peer.binding()?.user)).collect::<BTreeSet<_>>())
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
