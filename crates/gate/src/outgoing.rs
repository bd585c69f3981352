//! What a procedure wants sent.

use mcdata_wire::{
    Body, GroupId,
    binary::{Elements, Message, Payload, TooLong},
};

/// Documents, and the binary messages that are still to be encoded. One made from a [`Body`] alone is signalling.
pub struct Outgoing {
    body: Body,
    signalling: Option<Message>,
    data: Option<Payload>,
    pub(crate) group: Option<GroupId>,
}

impl From<Body> for Outgoing {
    fn from(body: Body) -> Self {
        Self { body, signalling: None, data: None, group: None }
    }
}

impl Outgoing {
    /// A text, a file's offer, or a request that opens the way for one. `group` is whom it is for.
    pub fn content(group: Option<&GroupId>, body: Body) -> Self {
        Self { group: group.cloned(), ..body.into() }
    }

    pub fn with_signalling(self, message: Message) -> Self {
        Self { signalling: Some(message), ..self }
    }

    pub fn with_data(self, payload: Payload) -> Self {
        Self { data: Some(payload), ..self }
    }

    pub(crate) fn encode(self) -> Result<Body, TooLong> {
        let Self { mut body, signalling, data, .. } = self;
        body.signalling.extend(signalling.map(|message| message.encode()).transpose()?);
        if let Some(payload) = data {
            body.payload =
                Some(Message::Data(Elements { payloads: vec![payload], ..Elements::default() }).encode()?);
        }
        Ok(body)
    }
}

/// An off-network message that may leave.
pub struct SealedDatagram(pub(crate) Vec<u8>);

impl SealedDatagram {
    pub fn octets(&self) -> &[u8] {
        &self.0
    }
}
