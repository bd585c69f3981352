//! Keeps a client signed in: connects, watches the link, and starts over when it is lost.

use std::{sync::Arc, time::Duration};

use mcdata_transport::sip::{Connection, Incoming, Leg, Method, Requests, Response};
use mcdata_wire::{
    GroupId,
    xml::{AffiliationStatus, Presence},
};
use tokio::{
    sync::{mpsc, watch},
    time::{Instant, sleep, timeout},
};

use crate::{Answer, Arrival, Event, SendError, client::Shared, sign_in::SignIn};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// A server that has said no is unlikely to say yes a moment later.
const PAUSE_AFTER_REFUSAL: Duration = Duration::from_secs(60);
const SIGN_IN_TIMEOUT: Duration = Duration::from_secs(15);
/// How long to wait for the server's word on affiliation before going on without it.
const AFFILIATION_WAIT: Duration = Duration::from_secs(3);

pub(crate) struct Link {
    shared: Arc<Shared>,
    events: mpsc::Sender<Event>,
}

/// The latest NOTIFY, as far as it concerns this client.
#[derive(Default)]
struct Affiliations {
    groups: Vec<GroupId>,
    publish_id: Option<String>,
    is_changing: bool,
}

impl Link {
    pub(crate) fn new(shared: Arc<Shared>, events: mpsc::Sender<Event>) -> Self {
        Self { shared, events }
    }

    pub(crate) async fn run(self) {
        let mut pause = FIRST_PAUSE;
        loop {
            let started = Instant::now();
            let ended = self.connect().await;
            let was_up = self.shared.connection.send_replace(None).is_some();
            let Err(reason) = ended else { return };
            pause = match &reason {
                SendError::Refused(refusal) if !refusal.is_passing() => PAUSE_AFTER_REFUSAL,
                _ if was_up && started.elapsed() > LONGEST_PAUSE => FIRST_PAUSE,
                _ => pause.min(LONGEST_PAUSE),
            };
            let retry_now = self.shared.retry_now.notified();
            self.tell(Event::Down(reason)).await;
            // The jitter spreads out the desks that lost the same server at the same moment.
            tokio::select! {
                () = sleep(pause.mul_f64(rand::random_range(0.5..=1.0))) => {}
                () = retry_now => {}
                () = self.shared.stop.cancelled() => return,
            }
            pause *= 2;
        }
    }

    /// One connection, from start to end. `Ok` means that the owner asked to stop.
    async fn connect(&self) -> Result<(), SendError> {
        let profile = &self.shared.profile;
        let connecting = Connection::connect(profile.proxy.host(), profile.proxy.port());
        let Some(connected) = self.shared.stop.run_until_cancelled(connecting).await else { return Ok(()) };
        let (connection, requests) = connected?;

        let (notified, affiliations) = watch::channel(Affiliations::default());
        let mut probes = Leg::new(&profile.identity(), &profile.server);
        let ended = tokio::select! {
            ended = self.stay_signed_in(&connection, affiliations) => ended,
            reason = connection.keep_alive(|| probes.request(Method::Options, &profile.server)) => Err(reason.into()),
            () = self.receive(requests, notified) => Err(connection.closed().await.into()),
        };
        connection.close();
        ended
    }

    async fn stay_signed_in(
        &self,
        connection: &Connection,
        mut affiliations: watch::Receiver<Affiliations>,
    ) -> Result<(), SendError> {
        let mut sign_in = SignIn::new(&self.shared.profile, &self.shared.id, connection);
        let refreshing = async {
            loop {
                let granted = timeout(SIGN_IN_TIMEOUT, sign_in.renew()).await;
                let granted =
                    granted.map_err(|_| SendError::Link("the sign-in was not answered".to_owned()))??;
                match &granted.publish_id {
                    Some(id) => {
                        let settled = affiliations.wait_for(|latest| self.is_settled(latest, id));
                        _ = timeout(AFFILIATION_WAIT, settled).await;
                    }
                    None => self.tell(Event::Affiliated(Vec::new())).await,
                }
                if self.shared.connection.send_replace(Some(connection.clone())).is_none() {
                    self.tell(Event::Up).await;
                }
                sleep(granted.renew_after).await;
            }
        };
        match self.shared.stop.run_until_cancelled(refreshing).await {
            Some(failed) => failed,
            None => {
                self.shared.connection.send_replace(None);
                sign_in.log_off().await;
                Ok(())
            }
        }
    }

    fn is_settled(&self, latest: &Affiliations, publish_id: &str) -> bool {
        let has_all = self.shared.profile.groups.iter().all(|group| latest.groups.contains(&group.id));
        has_all || (latest.publish_id.as_deref() == Some(publish_id) && !latest.is_changing)
    }

    async fn receive(&self, mut requests: Requests, notified: watch::Sender<Affiliations>) {
        while let Some(incoming) = requests.recv().await {
            match incoming.request.method {
                Method::Message => self.receive_message(incoming).await,
                Method::Notify => {
                    if let Some(presence) = incoming.request.decode_body().ok().and_then(|body| body.presence)
                    {
                        let latest = self.own_affiliations(presence);
                        self.tell(Event::Affiliated(latest.groups.clone())).await;
                        notified.send_replace(latest);
                    }
                    incoming.respond(Response::new(200)).await;
                }
                _ => {
                    incoming
                        .respond(Response::new(405).with_header("Allow", "MESSAGE, NOTIFY, OPTIONS"))
                        .await
                }
            }
        }
    }

    async fn receive_message(&self, incoming: Incoming) {
        match Arrival::read(&incoming.request) {
            Ok(Some(arrival)) => self.tell(Event::Arrived(Box::new(arrival), Answer(incoming))).await,
            Ok(None) => {
                tracing::info!("discarded a message for an application that is not known here");
                Answer(incoming).taken().await;
            }
            Err(error) => {
                tracing::warn!(error = ?error.to_string(), "refused a message");
                incoming.respond(Response::new(error.status())).await;
            }
        }
    }

    fn own_affiliations(&self, presence: Presence) -> Affiliations {
        let own = presence.clients.into_iter().filter(|tuple| tuple.client == self.shared.id);
        let (settled, changing): (Vec<_>, Vec<_>) = own
            .flat_map(|tuple| tuple.affiliations)
            .partition(|it| it.status.is_none_or(|status| status == AffiliationStatus::Affiliated));
        Affiliations {
            groups: settled.into_iter().map(|affiliation| affiliation.group).collect(),
            publish_id: presence.publish_id,
            is_changing: !changing.is_empty(),
        }
    }

    /// An owner that has stopped listening is about to drop the client, so a failure here needs no handling.
    async fn tell(&self, event: Event) {
        _ = self.events.send(event).await;
    }
}
