//! Announces bearers, follows who listens to them, and chooses them for a file (19.2).

use std::{sync::Arc, time::Duration};

use derive_new::new;
use mcdata_steering::{BearerStart, BroadcastMethod};
use mcdata_transport::sip::{Method, Response};
use mcdata_wire::{Body, Service, UserId, xml::Listening};
use parking_lot::Mutex;
use tokio::{
    sync::Notify,
    time::{Instant, sleep, timeout},
};

use super::mb2::Seats;
use crate::{
    Tasks,
    broadcast::{Bearer, Phase},
    content::Content,
    directory::Directory,
    server::{
        Audience, Bindings, Caller, Delivery, Peer, StoredMessage,
        refusal::{self, Refused},
    },
};

const PILOT_INTERVAL: Duration = Duration::from_millis(200);
/// After news, pilots come this often for a while, so that a client need not wait for one.
const QUICK_INTERVAL: Duration = Duration::from_millis(20);
const QUICK_PILOTS: u32 = 15;
/// How long after an announcement a file waits for a client to say whether it listens.
const TIME_TO_REPORT: Duration = Duration::from_millis(1500);

/// What one client has said of one bearer.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reception {
    announced_at: Instant,
    is_listening: Option<bool>,
    is_suspending: bool,
}

/// A bearer, and the recipients' clients that it would serve.
pub(crate) type Coverage = (Arc<Bearer>, Vec<Arc<Peer>>);

impl Peer {
    pub(crate) fn reception(&self, bearer: &Bearer) -> Option<Reception> {
        self.session().bearers.get(&bearer.tmgi).copied()
    }

    pub(crate) fn listens_to(&self, bearer: &Bearer) -> bool {
        self.reception(bearer).is_some_and(|it| it.is_listening == Some(true) && !it.is_suspending)
    }
}

#[derive(new)]
pub(crate) struct Bearers {
    pub(super) directory: Arc<Directory>,
    pub(super) content: Arc<Content>,
    bindings: Arc<Bindings>,
    pub(super) tasks: Tasks,
    /// Something about a bearer has changed, which its pilots should show soon.
    #[new(default)]
    pub(super) news: Notify,
    /// Held while a bearer is changed and told of, so that no client hears of two changes out of order.
    #[new(default)]
    announcing: Mutex<()>,
    #[new(default)]
    pub(super) seats: Seats,
}

impl Bearers {
    fn enough(&self) -> usize {
        self.directory.network.broadcast.min_listeners
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Arc<Bearer>> {
        self.directory.air.bearers.iter()
    }

    fn is_located(&self, user: &UserId, bearer: &Bearer) -> bool {
        bearer.area.holds(self.directory.user(user).and_then(|user| user.whereabouts()))
    }

    pub(crate) fn clients_in(&self, bearer: &Bearer) -> Vec<Arc<Peer>> {
        self.bindings.of_users(|user| self.is_located(user, bearer))
    }

    /// Keeps the bearers on the air, and unannounces those that go unused.
    pub(crate) async fn tend(self: Arc<Self>) {
        let mut quick_pilots: u32 = 0;
        loop {
            for bearer in self.all() {
                if bearer.is_unused() {
                    self.unannounce(bearer, Phase::Idle);
                }
                let loss = *self.directory.air.loss.lock();
                bearer.send_pilots(loss).await;
            }
            sleep(QUICK_INTERVAL).await;
            let pause = if quick_pilots > 0 { Duration::ZERO } else { PILOT_INTERVAL };
            let has_news = timeout(pause, self.news.notified()).await.is_ok();
            quick_pilots = if has_news { QUICK_PILOTS } else { quick_pilots.saturating_sub(1) };
        }
    }

    /// Tells a client that has just signed in of the bearers in its area.
    pub(crate) fn announce_to(&self, peer: &Arc<Peer>, user: &UserId) {
        let is_on = *self.directory.air.method.lock() != BroadcastMethod::Off;
        for bearer in self.all().filter(|it| is_on && self.is_located(user, it)) {
            self.wake(bearer);
            let _in_turn = self.announcing.lock();
            if bearer.channels().is_some() && peer.reception(bearer).is_none() {
                self.tell_client(peer, bearer);
            }
        }
    }

    /// Announces an idle bearer if it is now called for.
    pub(crate) fn wake(&self, bearer: &Bearer) {
        let _in_turn = self.announcing.lock();
        let is_idle = bearer.state().phase == Phase::Idle;
        let phase = match bearer.area.start {
            _ if !is_idle => return,
            BearerStart::Located if self.clients_in(bearer).len() < self.enough() => return,
            BearerStart::NotFound => Phase::Waiting,
            BearerStart::PreEstablished | BearerStart::Located => Phase::OnAir,
        };
        if bearer.open(phase) {
            self.tell_area(bearer);
        }
    }

    /// With new addresses, if it is announced already.
    pub(crate) fn announce(&self, bearer: &Bearer) {
        let _in_turn = self.announcing.lock();
        if bearer.open(Phase::OnAir) {
            self.tell_area(bearer);
        }
    }

    pub(crate) fn unannounce(&self, bearer: &Bearer, phase: Phase) {
        let _in_turn = self.announcing.lock();
        if bearer.close(phase) {
            self.tell_area(bearer);
        }
    }

    fn tell_area(&self, bearer: &Bearer) {
        self.clients_in(bearer).iter().for_each(|peer| self.tell_client(peer, bearer));
    }

    fn tell_client(&self, peer: &Arc<Peer>, bearer: &Bearer) {
        let body = bearer.announcement();
        let reception = Reception { announced_at: Instant::now(), is_listening: None, is_suspending: false };
        peer.session().bearers.remove(&bearer.tmgi);
        peer.session().bearers.extend(body.sdp.is_some().then_some((bearer.tmgi, reception)));
        let announcement = StoredMessage::new(Service::General, body);
        let Some((mut request, body)) = peer.addressed(Method::Message, &announcement) else { return };
        request.headers.set("P-Asserted-Identity", &format!("<{}>", self.directory.mbms_psi));
        self.news.notify_one();
        Delivery::request(peer, request, peer.seal(body)).queue();
    }

    /// A listening or suspension report (19.2.3). One about a bearer that is no longer announced changes nothing.
    pub(crate) fn usage_report(&self, sender: &Caller, body: Body) -> Result<Response, Refused> {
        let (usage, named) =
            body.usage.zip(body.info.and_then(|info| info.request_uri)).ok_or(refusal::BODY_MISSING)?;
        if UserId::from(named) != sender.user {
            return Err(Refused::plain(403));
        }
        let note = |tmgis: &[_], change: &dyn Fn(&mut Reception)| {
            let mut session = sender.peer.session();
            session.bearers.iter_mut().filter(|it| tmgis.contains(it.0)).for_each(|it| change(it.1));
        };
        if let Some(report) = &usage.suspension {
            note(&report.bearers, &|known| known.is_suspending = report.is_suspending);
        }
        match &usage.listening {
            Some(Listening { is_listening: true, session: Some(id), .. })
                if !self.take_seat(&sender.peer, id) =>
            {
                return Err(refusal::NO_TRANSMISSION);
            }
            Some(report @ Listening { session: None, .. }) => {
                note(&report.bearers, &|known| known.is_listening = Some(report.is_listening));
                let named = self.all().filter(|it| report.bearers.contains(&it.tmgi));
                named.for_each(|it| self.start_if_missed(it));
            }
            _ => {}
        }
        Ok(Response::new(200))
    }

    /// A bearer that waits is started once enough clients have said that they cannot find it.
    fn start_if_missed(&self, bearer: &Bearer) {
        let misses =
            |peer: &&Arc<Peer>| peer.reception(bearer).is_some_and(|it| it.is_listening == Some(false));
        let is_waiting = bearer.state().phase == Phase::Waiting;
        if is_waiting && self.clients_in(bearer).iter().filter(misses).count() >= self.enough() {
            bearer.state().phase = Phase::OnAir;
            self.news.notify_one();
        }
    }

    /// The bearers that have enough of a file's recipients listening. Whoever is on none is served by unicast.
    pub(crate) async fn coverage(&self, audience: &Audience) -> Vec<Coverage> {
        let mut clients = audience.clients(&self.bindings);
        let mut chosen = Vec::new();
        for bearer in self.all() {
            if !audience.present.iter().any(|user| self.is_located(user, bearer)) {
                continue;
            }
            self.wake(bearer);
            let is_deciding = |peer: &Arc<Peer>| {
                peer.reception(bearer)
                    .is_some_and(|it| it.is_listening.is_none() && it.announced_at.elapsed() < TIME_TO_REPORT)
            };
            while { bearer.state().phase == Phase::OnAir } && clients.iter().any(is_deciding) {
                sleep(QUICK_INTERVAL).await;
            }
            if clients.iter().filter(|peer| peer.listens_to(bearer)).count() >= self.enough() {
                let mut state = bearer.state();
                state.groups.extend(audience.group.clone());
                state.used_at = Instant::now();
                chosen
                    .push((bearer.clone(), clients.extract_if(.., |peer| peer.listens_to(bearer)).collect()));
            }
        }
        chosen
    }
}
