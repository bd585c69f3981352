//! Keeps a client signed in: connects, watches the link, and starts over when it is lost.

use std::{collections::BTreeMap, time::Duration};

use mcdata_transport::sip::{Connection, Incoming, Leg, Method, Requests, Response};
use mcdata_wire::{
    Body, SipUri,
    xml::{EntryStatus, Presence, Topic},
};
use tokio::{
    sync::{mpsc, watch},
    time::{Instant, sleep, timeout},
};

use crate::{
    Answer, Arrival, Client, Event, SendError,
    arrival::Unreadable,
    emergency::Notice,
    sign_in::{Publication, SignIn},
};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// A server that has said no is unlikely to say yes a moment later.
const PAUSE_AFTER_REFUSAL: Duration = Duration::from_secs(60);
const SIGN_IN_TIMEOUT: Duration = Duration::from_secs(15);
/// How long to wait for the server's word on groups and aliases before going on without it.
const NOTIFY_WAIT: Duration = Duration::from_secs(3);
/// An owner that takes nothing for this long is stuck. Arrivals are then refused, so that the link is still
/// read and an alert behind them is still heard.
const STUCK_AFTER: Duration = Duration::from_millis(500);

pub(crate) struct Link {
    client: Client,
    events: mpsc::Sender<Event>,
    arrivals: mpsc::Sender<(Box<Arrival>, Answer)>,
}

/// The latest NOTIFY on a topic, as far as it concerns this client.
#[derive(Default)]
struct Standing {
    active: Vec<SipUri>,
    publish_id: Option<String>,
    is_changing: bool,
}

type Standings = BTreeMap<Topic, Standing>;

impl Standing {
    /// Some servers echo no publication ID, so having all that was wanted is enough too.
    fn settles(&self, publication: &Publication) -> bool {
        let has_all =
            !publication.wanted.is_empty() && publication.wanted.iter().all(|uri| self.active.contains(uri));
        let is_same = has_all
            && (publication.topic == Topic::Affiliation || self.active.len() == publication.wanted.len());
        is_same || (self.publish_id == publication.id && !self.is_changing)
    }
}

impl Link {
    pub(crate) fn new(
        client: Client,
        events: mpsc::Sender<Event>,
        arrivals: mpsc::Sender<(Box<Arrival>, Answer)>,
    ) -> Self {
        Self { client, events, arrivals }
    }

    pub(crate) async fn run(self) {
        let mut pause = FIRST_PAUSE;
        loop {
            let started = Instant::now();
            let ended = self.connect().await;
            let was_up = self.client.shared.connection.send_replace(None).is_some();
            let Err(reason) = ended else { return };
            pause = match &reason {
                SendError::Refused(refusal) if !refusal.is_passing() => PAUSE_AFTER_REFUSAL,
                _ if was_up && started.elapsed() > LONGEST_PAUSE => FIRST_PAUSE,
                _ => pause.min(LONGEST_PAUSE),
            };
            let retry_now = self.client.shared.retry_now.notified();
            self.tell(Event::Down(reason)).await;
            // The jitter spreads out the desks that lost the same server at the same moment.
            tokio::select! {
                () = sleep(pause.mul_f64(rand::random_range(0.5..=1.0))) => {}
                () = retry_now => {}
                () = self.client.shared.stop.cancelled() => return,
            }
            pause *= 2;
        }
    }

    /// One connection, from start to end. `Ok` means that the owner asked to stop.
    async fn connect(&self) -> Result<(), SendError> {
        let profile = &self.client.shared.profile;
        let connecting = Connection::connect(profile.proxy.host(), profile.proxy.port());
        let Some(connected) = self.client.shared.stop.run_until_cancelled(connecting).await else {
            return Ok(());
        };
        let (connection, requests) = connected?;

        self.client.shared.active_aliases.send_replace(Vec::new());
        let (notified, standings) = watch::channel(Standings::new());
        let mut probes = Leg::new(&profile.identity(), &profile.server);
        let ended = tokio::select! {
            ended = self.stay_signed_in(&connection, standings) => ended,
            reason = connection.keep_alive(|| probes.request(Method::Options, &profile.server)) => Err(reason.into()),
            () = self.receive(&connection, requests, notified) => Err(connection.closed().await.into()),
        };
        connection.close();
        ended
    }

    async fn stay_signed_in(
        &self,
        connection: &Connection,
        mut standings: watch::Receiver<Standings>,
    ) -> Result<(), SendError> {
        let mut sign_in = SignIn::new(&self.client.shared.profile, &self.client.shared.id, connection);
        let mut wanted_aliases = self.client.shared.wanted_aliases.subscribe();
        let refreshing = async {
            loop {
                let aliases = wanted_aliases.borrow_and_update().clone();
                let granted = timeout(SIGN_IN_TIMEOUT, sign_in.renew(&aliases)).await;
                let granted =
                    granted.map_err(|_| SendError::Link("the sign-in was not answered".to_owned()))??;
                for publication in &granted.publications {
                    if publication.id.is_none() {
                        self.announce(publication.topic, &[]).await;
                        continue;
                    }
                    let is_settled = |all: &Standings| {
                        all.get(&publication.topic).is_some_and(|it| it.settles(publication))
                    };
                    _ = timeout(NOTIFY_WAIT, standings.wait_for(is_settled)).await;
                }
                self.client.shared.settled_aliases.send_replace(aliases);
                if self.client.shared.connection.send_replace(Some(connection.clone())).is_none() {
                    self.tell(Event::Up).await;
                }
                _ = timeout(granted.renew_after, wanted_aliases.changed()).await;
            }
        };
        match self.client.shared.stop.run_until_cancelled(refreshing).await {
            Some(failed) => failed,
            None => {
                self.client.shared.connection.send_replace(None);
                sign_in.log_off().await;
                Ok(())
            }
        }
    }

    async fn receive(
        &self,
        connection: &Connection,
        mut requests: Requests,
        notified: watch::Sender<Standings>,
    ) {
        let mut patience = STUCK_AFTER;
        while let Some(incoming) = requests.recv().await {
            match incoming.request.method {
                Method::Message => self.receive_message(incoming, &mut patience).await,
                Method::Invite => {
                    if let Some((arrival, answer)) = self.client.receive_invite(connection, incoming).await {
                        self.deliver(arrival, answer, &mut patience).await;
                    }
                }
                Method::Notify => {
                    if let Some(presence) = incoming.request.decode_body().ok().and_then(|body| body.presence)
                    {
                        let (topic, latest) = (presence.topic, self.own_standing(presence));
                        self.announce(topic, &latest.active).await;
                        notified.send_modify(|all| _ = all.insert(topic, latest));
                    }
                    incoming.respond(Response::new(200)).await;
                }
                _ => {
                    _ = incoming
                        .respond(Response::new(405).with_header("Allow", "INVITE, MESSAGE, NOTIFY, OPTIONS"))
                        .await
                }
            }
        }
    }

    async fn receive_message(&self, incoming: Incoming, patience: &mut Duration) {
        let body = incoming.request.decode_body();
        if let Ok(body) = &body {
            let notice = Notice::read(body, &self.client.shared.id);
            if body.signalling.is_empty()
                && body.info.as_ref().is_some_and(|info| info.indicators.is_notification())
            {
                return match notice {
                    Some(notice) => self.client.hear(notice, Some(incoming.into())).await,
                    None => _ = incoming.respond(Response::new(200)).await,
                };
            }
            if let Some(notice) = notice {
                self.client.hear(notice, None).await;
            }
        }
        let read = |body: Body| Arrival::read(&incoming.request, body, &self.client.shared.profile);
        match body.map_err(Unreadable::from).and_then(read) {
            Ok(Some(arrival)) => self.deliver(arrival, incoming.into(), patience).await,
            Ok(None) => {
                tracing::info!("discarded a file that is meant for an application");
                incoming.respond(Response::new(200)).await;
            }
            Err(error) => {
                tracing::warn!(error = ?error.to_string(), "refused a message");
                incoming.respond(Response::new(error.status())).await;
            }
        }
    }

    async fn deliver(&self, arrival: Arrival, answer: Answer, patience: &mut Duration) {
        let place = match self.arrivals.try_reserve() {
            Err(_) if !patience.is_zero() => {
                timeout(*patience, self.arrivals.reserve()).await.ok().and_then(Result::ok)
            }
            place => place.ok(),
        };
        *patience = if place.is_some() { STUCK_AFTER } else { Duration::ZERO };
        match place {
            Some(place) => place.send((Box::new(arrival), answer)),
            None => answer.cannot_take().await,
        }
    }

    fn own_standing(&self, presence: Presence) -> Standing {
        let own = presence.clients.into_iter().filter(|tuple| tuple.client == self.client.shared.id);
        let (settled, changing): (Vec<_>, Vec<_>) = own
            .flat_map(|tuple| tuple.entries)
            .partition(|it| it.status.is_none_or(|status| status == EntryStatus::Active));
        Standing {
            active: settled.into_iter().map(|entry| entry.uri).collect(),
            publish_id: presence.publish_id,
            is_changing: !changing.is_empty(),
        }
    }

    async fn announce(&self, topic: Topic, active: &[SipUri]) {
        let active = active.iter().cloned();
        let event = match topic {
            Topic::Affiliation => Event::Affiliated(active.map(Into::into).collect()),
            Topic::Aliases => {
                self.client.shared.active_aliases.send_replace(active.map(Into::into).collect());
                Event::Aliases
            }
        };
        self.tell(event).await;
    }

    /// An owner that has stopped listening is about to drop the client, so a failure here needs no handling.
    async fn tell(&self, event: Event) {
        _ = self.events.send(event).await;
    }
}
