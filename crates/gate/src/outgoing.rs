//! What a procedure wants sent, and its protection from end to end (8.5.4).

use chrono::{DateTime, Utc};
use mcdata_wire::{
    Body,
    binary::{Elements, Message, Payload, TooLong, off_network::Datagram},
    protection::{PROTECTED, Purpose},
};
use serde::{Deserialize, Serialize};

use crate::keys::Key;

/// Message types, and the identifier of the element that holds a container.
pub(crate) const DATA: u8 = 0x03;
const OFF_NETWORK_TEXT: u8 = 0x07;
pub(crate) const ELEMENT: u8 = 0x7A;

/// How a one-to-one DATA PAYLOAD is protected. TS 24.282 6.6.3.1 can be read in three ways.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PayloadForm {
    /// The whole message is in a container.
    #[default]
    Whole,
    /// Its payloads are, and the container is in an element with a length.
    Element,
    /// The same, with the element's identifier as the container's type.
    Bare,
}

/// The protection that one text, offer or session has. Only the gate gives one.
#[derive(Clone)]
pub struct Cover {
    pub(crate) key: Option<Key>,
    /// The I_MESSAGE that carries the key, if that is a user's.
    pub(crate) mikey: Option<Vec<u8>>,
    pub(crate) protects_signalling: bool,
}

/// The Payload elements of a DATA PAYLOAD message.
fn elements_of(message: &[u8]) -> &[u8] {
    message.get(2..).unwrap_or_default()
}

fn data(elements: Elements) -> Result<Vec<u8>, TooLong> {
    Message::Data(elements).encode()
}

impl Cover {
    pub(crate) const NONE: Self = Self { key: None, mikey: None, protects_signalling: false };

    pub fn is_protected(&self) -> bool {
        self.key.is_some()
    }

    /// Both parties of a one-to-one session use the key that it was opened with. Gives `None` if the session has none, and must.
    pub fn in_session(&self, session: Option<&Self>) -> Option<Self> {
        match session.filter(|it| it.is_one_to_one()) {
            Some(session) => Some(Self { key: session.key.clone(), ..self.clone() }),
            None => (!self.is_one_to_one()).then(|| self.clone()),
        }
    }

    fn is_one_to_one(&self) -> bool {
        self.key.as_ref().is_some_and(|key| key.id.purpose() == Some(Purpose::OneToOne))
    }

    fn protect(&self, message: Vec<u8>, form: PayloadForm, now: DateTime<Utc>) -> Result<Vec<u8>, TooLong> {
        let Some(key) = &self.key else { return Ok(message) };
        match if self.is_one_to_one() { form } else { PayloadForm::Whole } {
            PayloadForm::Whole => key.seal(DATA | PROTECTED, &message, now),
            PayloadForm::Element => {
                let protected_payload = Some(key.seal(DATA | PROTECTED, elements_of(&message), now)?);
                data(Elements { protected_payload, ..Elements::default() })
            }
            PayloadForm::Bare => Ok([vec![DATA, 1], key.seal(ELEMENT, elements_of(&message), now)?].concat()),
        }
    }

    /// Off-network, the container is followed by the I_MESSAGE. An offer has an empty one, for the sake of that.
    pub(crate) fn hide_in(&self, mut datagram: Datagram, now: DateTime<Utc>) -> Result<Datagram, TooLong> {
        if let (Some(key), Datagram::Text(it) | Datagram::File(it)) = (&self.key, &mut datagram) {
            let message = data(Elements {
                payloads: std::mem::take(&mut it.elements.payloads),
                ..Elements::default()
            })?;
            let container = key.seal(OFF_NETWORK_TEXT | PROTECTED, elements_of(&message), now)?;
            let mikey = self.mikey.as_deref().unwrap_or_default();
            it.elements.protected_payload =
                Some([&container, &(mikey.len() as u16).to_be_bytes()[..], mikey].concat());
        }
        Ok(datagram)
    }
}

/// Documents, and the binary messages that are still to be encoded. One made from a [`Body`] alone is signalling.
pub struct Outgoing {
    body: Body,
    signalling: Option<Message>,
    data: Option<Payload>,
    pub(crate) cover: Cover,
    pub(crate) is_content: bool,
}

impl From<Body> for Outgoing {
    fn from(body: Body) -> Self {
        Self { body, signalling: None, data: None, cover: Cover::NONE, is_content: false }
    }
}

impl Outgoing {
    /// A text, a file's offer, or a request that opens the way for one.
    pub fn content(cover: &Cover, body: Body) -> Self {
        Self { cover: cover.clone(), is_content: true, ..body.into() }
    }

    pub fn with_signalling(self, message: Message) -> Self {
        Self { signalling: Some(message), ..self }
    }

    pub fn with_data(self, payload: Payload) -> Self {
        Self { data: Some(payload), ..self }
    }

    pub(crate) fn encode(self, form: PayloadForm, now: DateTime<Utc>) -> Result<Body, TooLong> {
        let Self { mut body, signalling, data: payload, cover, .. } = self;
        body.signalling.extend(signalling.map(|message| message.encode()).transpose()?);
        let message =
            payload.map(|it| data(Elements { payloads: vec![it], ..Elements::default() })).transpose()?;
        body.payload = message.or(body.payload).map(|it| cover.protect(it, form, now)).transpose()?;
        // A recipient that has restarted cannot ask for the key, so each request brings it. What goes inside a session names nobody.
        body.mikey = cover.mikey.filter(|_| body.info.is_some());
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
