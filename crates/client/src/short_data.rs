//! Texts over the signalling plane (9.2.2), and their delivery and read reports (9.2.1.3).

use std::time::Duration;

use mcdata_wire::{
    Body, MessageId, Service,
    binary::{
        DispositionRequest, Elements, Message, Notification, Payload, ShortDataDisposition, Signalling,
    },
    xml::RequestType,
};

use crate::{Client, Heading, Origin, SendError, Target, arrival::Unreadable};

/// How long DELIVERED waits, in case the text is shown and one report can say both.
const TDU1: Duration = Duration::from_millis(120);

/// A text that has arrived.
#[derive(Debug, Clone)]
pub struct Text {
    pub origin: Origin,
    pub reply_to: Option<MessageId>,
    pub wanted: Option<DispositionRequest>,
    /// Every payload in words, a line each.
    pub text: String,
    /// The DATA PAYLOAD message as it came.
    pub octets: Vec<u8>,
}

impl Text {
    pub(crate) fn read(
        origin: Origin,
        signalling: &Signalling,
        payload: Option<Vec<u8>>,
    ) -> Result<Self, Unreadable> {
        let octets = payload.ok_or(Unreadable::Missing("payload"))?;
        let Message::Data(data) = Message::decode(&octets)? else {
            return Err(Unreadable::Missing("payload"));
        };
        let protected =
            data.protected_payload.map(|_| "[Encrypted content that this console cannot read]".to_owned());
        let text = data.payloads.iter().map(in_words).chain(protected).collect::<Vec<_>>().join("\n");
        let Elements { in_reply_to: reply_to, disposition_request: wanted, .. } = signalling.elements;
        Ok(Self { origin, reply_to, wanted, text, octets })
    }
}

fn in_words(payload: &Payload) -> String {
    match (payload.as_text(), payload.as_location()) {
        (Some(text), _) => text.into_owned(),
        (_, Some(position)) => format!("Position {position}"),
        _ => format!("[{} octets of data that cannot be shown]", payload.data.len()),
    }
}

/// Whether a stored text is owed DELIVERED and, if so, how long to hold that back.
pub fn delivered_is_owed_after(wanted: Option<DispositionRequest>) -> Option<Duration> {
    match wanted? {
        DispositionRequest::Delivery => Some(Duration::ZERO),
        DispositionRequest::DeliveryAndRead => Some(TDU1),
        DispositionRequest::Read => None,
    }
}

/// Whether a text is owed READ once it is shown. While DELIVERED is held back, the two go as DELIVERED AND READ.
pub fn read_is_owed(wanted: Option<DispositionRequest>) -> bool {
    matches!(wanted, Some(DispositionRequest::Read | DispositionRequest::DeliveryAndRead))
}

impl Client {
    /// Success means that the server took the text, not that anyone has it.
    pub async fn send_text(
        &self,
        target: &Target,
        heading: &Heading,
        text: &str,
        wanted: Option<DispositionRequest>,
    ) -> Result<(), SendError> {
        let signalling =
            self.signalling(heading, Elements { disposition_request: wanted, ..Elements::default() });
        let data = Message::Data(Elements { payloads: vec![Payload::text(text)], ..Elements::default() });
        let body = Body {
            signalling: vec![Message::SdsSignalling(signalling).encode()?],
            payload: Some(data.encode()?),
            ..self.addressed(target, [RequestType::OneToOneSds, RequestType::GroupSds])
        };
        self.send_message(Service::ShortData, body).await
    }

    pub async fn report_text(&self, about: &Origin, kind: ShortDataDisposition) -> Result<(), SendError> {
        self.notify(Service::ShortData, about, |about| Message::SdsNotification(Notification { kind, about }))
            .await
    }
}
