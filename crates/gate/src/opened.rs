//! What has arrived, with each binary message read by itself, so that one that is broken costs no other.

use mcdata_wire::{
    Body, DecodeError,
    binary::{Elements, Message, Payload},
};

#[derive(Default)]
pub struct Opened {
    /// All but the binary messages.
    pub body: Body,
    pub signalling: Vec<Result<Message, DecodeError>>,
    pub data: Option<Data>,
    /// Set if it is protected from end to end: its first signalling part, by which a repeat is known, or nothing.
    pub protected: Option<Vec<u8>>,
}

/// A DATA PAYLOAD message.
pub struct Data {
    /// As it came.
    pub octets: Vec<u8>,
    pub payloads: Result<Vec<Payload>, DecodeError>,
    /// It has a protected payload as well, or in their place.
    pub is_partly_hidden: bool,
}

impl Opened {
    pub(crate) fn of(mut body: Body) -> Self {
        let protected = body.is_protected().then(|| body.signalling.first().cloned().unwrap_or_default());
        let signalling = body.signalling.drain(..).map(|octets| Message::decode(&octets)).collect();
        Self { data: body.payload.take().and_then(Data::read), body, signalling, protected }
    }
}

impl Data {
    fn read(octets: Vec<u8>) -> Option<Self> {
        let (payloads, is_partly_hidden) = match Message::decode(&octets) {
            Ok(Message::Data(it)) => (Ok(it.payloads), it.protected_payload.is_some()),
            Ok(_) => return None,
            Err(error) => (Err(error), false),
        };
        Some(Self { octets, payloads, is_partly_hidden })
    }

    /// Off-network, a text's payloads are among its own elements.
    pub(crate) fn inside(text: &Elements) -> Option<Self> {
        let data = Elements {
            payloads: text.payloads.clone(),
            protected_payload: text.protected_payload.clone(),
            ..Elements::default()
        };
        Some(Self {
            octets: Message::Data(data).encode().ok().filter(|_| text.payload_count() > 0)?,
            payloads: Ok(text.payloads.clone()),
            is_partly_hidden: text.protected_payload.is_some(),
        })
    }
}
