//! How one simulated unit answers what it is sent. The device does what the standard demands, whatever its
//! crew's behaviour: it reports delivery, and fetches a mandatory file.

use std::{
    collections::HashMap,
    error::Error,
    sync::{Arc, atomic::AtomicBool},
    time::Duration,
};

use mcdata_client::{
    Answer, Arrival, Client, Event, Imposed, MessageHeader, Origin, Target,
    emergency::TFE2,
    release::Transmission,
    short_data::{self, Text},
};
use mcdata_wire::{
    ConversationId, GroupId, Position,
    binary::{Elements, Payload, ShortDataDisposition, off_network::Alert},
};
use parking_lot::Mutex;
use tokio::time::sleep;
use tokio_util::sync::{CancellationToken, DropGuard};

use super::{Field, shift};
use crate::network::Behaviour;

/// How long a slow unit takes when no shift is simulated.
const SLOW: Duration = Duration::from_secs(5);

pub(super) type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

pub(crate) struct Unit {
    pub(super) client: Arc<Client>,
    pub(super) behaviour: Behaviour,
    pub(super) field: Arc<Field>,
    /// Its latest recording, for which it would ask for more time.
    pub(super) recording: Mutex<Option<Transmission>>,
    /// The latest text from a dispatcher. Nobody else is answered, so units never set each other off.
    pub(super) last_order: Mutex<Option<Origin>>,
    /// Each is repeated until its guard is dropped.
    pub(super) direct_alerts: Mutex<HashMap<GroupId, DropGuard>>,
    /// A tester has moved it.
    pub(super) stays_put: AtomicBool,
}

impl Unit {
    /// A crew takes note of others' emergencies, and does nothing about them.
    pub(super) async fn hear(self: &Arc<Self>, event: Event) {
        let client = self.client.clone();
        match event {
            Event::Emergency(_, Some(answer)) => _ = answer.taken().await,
            Event::DirectAlert(alert @ Alert { acknowledged_by: None, .. }) => {
                _ = client
                    .alerts
                    .send_direct(Alert {
                        acknowledged_by: Some(client.profile().user.clone()),
                        organisation: None,
                        ..alert
                    })
                    .await;
            }
            Event::Imposed(Imposed::Asked { group, is_in, .. })
                if matches!(self.behaviour, Behaviour::Accept | Behaviour::Slow) =>
            {
                self.field.tasks.spawn(async move {
                    client.affiliations.wish(|it| _ = it.groups.insert(group, is_in)).await
                });
            }
            _ => {}
        }
    }

    /// Raises or cancels an alert with no server.
    pub(super) async fn alert_directly(&self, group: GroupId, stands: bool) -> Outcome {
        let alert = Alert::of(self.client.profile().user.clone(), group.clone(), stands);
        let (client, ended) = (self.client.clone(), CancellationToken::new());
        self.direct_alerts.lock().insert(group.clone(), ended.clone().drop_guard());
        client.alerts.send_direct(alert.clone()).await?;
        if stands {
            self.field.tasks.spawn(async move {
                while ended.run_until_cancelled(sleep(TFE2)).await.is_some() {
                    _ = client.alerts.send_direct(alert.clone()).await;
                }
            });
            self.send(
                &Target::Group(group),
                &self.header(ConversationId::random()),
                Payload::location(self.position().ok_or("It has no position.")?),
            )
            .await?;
        }
        Ok(())
    }

    pub(super) async fn receive(self: &Arc<Self>, arrival: Arrival, answer: Answer) {
        let invitation = answer.taken().await;
        let unit = self.clone();
        self.field.tasks.spawn(async move {
            unit.client.until_up().await;
            unit.note(match arrival {
                Arrival::Text(text) => unit.receive_text(text).await,
                Arrival::Offer(offer) => unit.receive_offer(offer, invitation).await,
                Arrival::Release(signal) => unit.hear_of_release(signal).await,
                Arrival::ForApplication(_)
                | Arrival::Reports(_)
                | Arrival::Expired { .. }
                | Arrival::Deferred(_) => Ok(()),
            });
        });
    }

    /// A unit that is refused carries on, as one in the field would.
    pub(super) fn note(&self, outcome: Outcome) {
        if let Err(error) = outcome {
            tracing::info!(unit = %self.client.profile().user, %error, "a simulated unit gave up on something");
        }
    }

    /// A unit that has a role speaks in it.
    pub(super) fn header(&self, conversation: ConversationId) -> MessageHeader {
        let mut header = MessageHeader::new(conversation, None);
        header.marks.alias = self
            .client
            .affiliations
            .wishes()
            .aliases
            .into_iter()
            .find(|it| self.client.affiliations.has_alias(it));
        header
    }

    pub(super) async fn send(&self, target: &Target, header: &MessageHeader, payload: Payload) -> Outcome {
        self.client.texts.send(target, header, payload, Elements::default(), &Default::default()).await?;
        Ok(())
    }

    pub(super) fn position(&self) -> Option<Position> {
        self.client.locations.position()
    }

    pub(super) fn is_on_shift(&self) -> bool {
        self.field.directory.network.shift
    }

    /// How long the crew takes to look at the device. `None` if they never do.
    pub(super) fn attention(&self) -> Option<Duration> {
        match self.behaviour {
            Behaviour::Ignore | Behaviour::Offline => None,
            behaviour if self.is_on_shift() => Some(shift::attention(behaviour)),
            Behaviour::Slow => Some(SLOW),
            Behaviour::Accept | Behaviour::Reject => Some(Duration::ZERO),
        }
    }

    async fn receive_text(&self, text: Text) -> Outcome {
        use ShortDataDisposition::{Delivered, DeliveredAndRead, Read};
        let directory = &self.field.directory;
        let is_order = text.status.is_none()
            && text.origin.sender.as_ref().is_some_and(|it| directory.is_dispatcher(it));
        if is_order {
            *self.last_order.lock() = Some(text.origin.clone());
        }
        let (hold, attention) = (text.delivered_after, self.attention());
        let is_read_in_time = hold.zip(attention).is_some_and(|(hold, attention)| attention < hold);
        if let Some(hold) = hold.filter(|_| !is_read_in_time) {
            sleep(hold).await;
            self.client.reports.text(&text.origin, Delivered).await?;
        }
        let Some(attention) = attention else { return Ok(()) };
        sleep(attention).await;
        if short_data::read_is_owed(text.wanted) {
            let read = if is_read_in_time { DeliveredAndRead } else { Read };
            self.client.reports.text(&text.origin, read).await?;
        }
        match directory.user(&self.client.profile().user).and_then(|it| it.reply.as_ref()) {
            Some(words) if is_order => {
                let conversation =
                    text.origin.group.as_ref().map_or(text.origin.conversation, |_| ConversationId::random());
                self.reply(&Origin { group: None, conversation, ..text.origin }, words).await
            }
            None if is_order && self.is_on_shift() => shift::maybe_reply(self, &text.origin).await,
            _ => Ok(()),
        }
    }

    pub(super) async fn reply(&self, to: &Origin, words: &str) -> Outcome {
        let target = to.group.clone().map(Target::Group).or(to.sender.clone().map(Target::User));
        let header = MessageHeader::new(to.conversation, Some(to.id));
        self.send(&target.ok_or("That text has no sender.")?, &header, Payload::text(words)).await
    }
}
