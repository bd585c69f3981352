//! How one simulated unit answers what it is sent. The device does what the standard demands, whatever its
//! crew's behaviour: it reports delivery, and fetches a mandatory file.

use std::{error::Error, sync::Arc, time::Duration};

use mcdata_client::{
    Answer, Arrival, Client, Event, MessageHeader, Origin, Target,
    release::Transmission,
    short_data::{self, Text},
};
use mcdata_wire::{
    ConversationId, Position,
    binary::{Elements, Payload, ShortDataDisposition},
};
use parking_lot::Mutex;
use tokio::time::sleep;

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
}

/// A crew takes note of others' emergencies, and does nothing about them.
pub(super) async fn acknowledge(event: Event) {
    if let Event::Emergency(_, Some(answer)) = event {
        answer.taken().await;
    }
}

impl Unit {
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
        header.marks.alias = self.client.profile().aliases.first().cloned();
        header
    }

    pub(super) async fn send(&self, target: &Target, header: &MessageHeader, payload: Payload) -> Outcome {
        self.client.texts.send(target, header, payload, Elements::default(), &Default::default()).await?;
        Ok(())
    }

    pub(super) fn position(&self) -> Option<Position> {
        self.field.directory.user(&self.client.profile().user)?.whereabouts()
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
