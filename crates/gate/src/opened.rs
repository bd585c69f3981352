//! What has arrived, with each binary message read by itself, so that one that is broken costs no other.

use chrono::{DateTime, Utc};
use mcdata_wire::{
    Body, DecodeError, UserId,
    binary::{Elements, Message, Payload, off_network::Datagram},
    protection::{Container, IMessage, KeyId, PROTECTED, Purpose, SIGNED, Signed},
    xml::Info,
};

use crate::{
    Cover, Parties,
    keys::{Key, KeyError, KeyStanding, Keys},
    outgoing::{DATA, ELEMENT},
};

/// How content has travelled.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Protection {
    #[default]
    Clear,
    /// In clear, though it should not have been.
    Exposed,
    /// Encrypted from end to end.
    Protected,
}

/// Why content cannot be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unopened {
    #[error("it is encrypted, and this desk has no key server")]
    NoKeyServer,
    #[error("its {} {_0} {_1}", .0.purpose().unwrap_or(Purpose::OneToOne))]
    NoKey(KeyId, KeyStanding),
    #[error(transparent)]
    BadKey(#[from] KeyError),
    #[error("it is damaged, or was changed on the way")]
    Damaged,
    #[error("its signalling does not open with the key in use")]
    Signalling,
    #[error("it is signed in an unknown format")]
    UnknownSignature,
    #[error("its signature is not its sender's")]
    Forged,
}

impl Unopened {
    /// Whether a key may yet come that opens it.
    pub fn may_pass(&self) -> bool {
        matches!(self, Self::NoKey(_, KeyStanding::Missing))
            || matches!(self, Self::BadKey(error) if error.may_pass())
    }

    /// Whether the content is worth trying again. A desk may yet be given a key server.
    pub fn is_worth_keeping(&self) -> bool {
        self.may_pass() || *self == Self::NoKeyServer
    }
}

/// Content that cannot be read.
#[derive(Debug, Clone)]
pub struct Locked {
    pub reason: Unopened,
    /// All that is needed to try again.
    pub kept: Vec<u8>,
    /// By which a repeat is known, if it cannot be read either.
    pub first_signalling: Option<Vec<u8>>,
}

#[derive(Default)]
pub struct Opened {
    /// All but the binary messages.
    pub body: Body,
    pub signalling: Vec<Result<Message, DecodeError>>,
    /// If it is locked, only what came in clear beside that.
    pub data: Option<Data>,
    pub protection: Protection,
    pub locked: Option<Locked>,
    /// Its sender, if it has an I_MESSAGE that is yet to be given to [`Keys::take_shared_key`]. It can then be opened anew.
    pub new_key: Option<UserId>,
    /// That of its I_MESSAGE, for a session to go on under.
    pub cover: Option<Cover>,
}

/// A DATA PAYLOAD message.
pub struct Data {
    /// As it came, or came out of its container.
    pub octets: Vec<u8>,
    pub payloads: Result<Vec<Payload>, DecodeError>,
}

impl Locked {
    fn of(body: &Body, reason: Unopened) -> Self {
        let Body { info, signalling, payload, mikey, .. } = body.clone();
        let first_signalling = signalling.first().cloned();
        let part = Body { info, signalling, payload, mikey, ..Body::default() }.encode();
        Self { reason, kept: [part.content_type.as_bytes(), b"\n", &part.octets].concat(), first_signalling }
    }

    pub(crate) fn body_in(kept: &[u8]) -> Option<Body> {
        let (content_type, octets) = kept.split_at(kept.iter().position(|&octet| octet == b'\n')? + 1);
        Body::decode(str::from_utf8(content_type).ok()?.trim(), octets).ok()
    }
}

impl Opened {
    /// By the server's word or, failing that, its own.
    pub(crate) fn sender_of(body: &Body) -> Option<UserId> {
        body.info().calling_user.clone().or_else(|| match Message::decode(body.signalling.first()?) {
            Ok(Message::SdsSignalling(it) | Message::FdSignalling(it)) => it.elements.sender,
            _ => None,
        })
    }

    /// For a body for which nothing vouches, and whose content is therefore left out.
    pub fn unverified(mut body: Body) -> Self {
        let signalling = body.signalling.drain(..).map(|octets| Message::decode(&octets)).collect();
        Self {
            body: Body { info: body.info, location: body.location, ..Body::default() },
            signalling,
            ..Self::default()
        }
    }
}

/// Opens what comes from one group, or from one user.
pub(crate) struct Opener<'a> {
    pub(crate) keys: &'a Keys,
    pub(crate) has_key_server: bool,
    pub(crate) is_demanded: bool,
    pub(crate) from: Parties,
    pub(crate) now: DateTime<Utc>,
}

impl Opener<'_> {
    pub(crate) fn in_clear(&self) -> Protection {
        if self.is_demanded { Protection::Exposed } else { Protection::Clear }
    }

    /// The key that an I_MESSAGE has brought. `None` if it has yet to be taken.
    pub(crate) fn brought(&self, mikey: &[u8]) -> Option<Result<Key, Unopened>> {
        match &self.from.user {
            _ if !self.has_key_server => Some(Err(Unopened::NoKeyServer)),
            Some(user) => self.keys.verdict(user, mikey).map(|verdict| Ok(verdict?)),
            None => Some(Err(KeyError::Unfit("a group's, or its sender is not named").into())),
        }
    }

    /// A one-to-one key must be shared with the sender, and a group key be one of the group that it came to.
    pub(crate) fn key(&self, id: KeyId) -> Result<Key, Unopened> {
        match (id.purpose(), &self.from.group, &self.from.user) {
            _ if !self.has_key_server => return Err(Unopened::NoKeyServer),
            (Some(Purpose::Group), Some(group), _) => self.keys.group_key(group, id),
            (Some(Purpose::OneToOne), _, Some(user)) => {
                self.keys.shared_key(user, id).ok_or(KeyStanding::Missing)
            }
            _ => return Err(Unopened::Damaged),
        }
        .map_err(|standing| Unopened::NoKey(id, standing))
    }

    /// A group's file that is sent again may come one-to-one, and is still under the group's key.
    pub(crate) fn file_key(&self, id: KeyId) -> Result<Key, Unopened> {
        match (id.purpose(), &self.from.group) {
            (Some(Purpose::Group), None) if self.has_key_server => {
                self.keys.with_id(id, self.now).ok_or(Unopened::NoKey(id, KeyStanding::Missing))
            }
            _ => self.key(id),
        }
    }

    pub(crate) fn open(&self, mut body: Body, sender: Option<UserId>) -> Opened {
        let mut opened = Opened { protection: self.in_clear(), ..Opened::default() };
        let mut hindrance = None;
        match body.mikey.as_deref().map(|mikey| self.brought(mikey)) {
            Some(Some(Ok(key))) => opened.cover = Some(Cover { key: Some(key), ..Cover::NONE }),
            Some(Some(Err(reason))) => hindrance = Some(reason),
            Some(None) => opened.new_key.clone_from(&self.from.user),
            None => {}
        }
        // An offer can be read without its key. It is its file that will have to wait.
        let is_offer = || {
            matches!(
                body.signalling.first().map(|it| Message::decode(it)),
                Some(Ok(Message::FdSignalling(_)))
            )
        };
        hindrance.take_if(|it| is_offer() && (it.may_pass() || *it == Unopened::NoKeyServer));
        if body.signalling.iter().any(|it| is_secured(it)) {
            hindrance = Some(if self.has_key_server { Unopened::Signalling } else { Unopened::NoKeyServer });
        }
        if let Some(octets) = &body.payload {
            let read = hindrance.take().map_or_else(|| self.read_data(octets, sender.as_ref()), Err);
            let (data, is_protected) = read.unwrap_or_else(|reason| {
                hindrance = Some(reason);
                (Data::read(octets.clone()).map(|it| it.0).filter(|it| it.payloads.is_ok()), false)
            });
            opened.data = data;
            opened.protection = if is_protected { Protection::Protected } else { opened.protection };
        }
        opened.locked = hindrance.map(|reason| Locked::of(&body, reason));
        opened.signalling = body.signalling.drain(..).map(|octets| Message::decode(&octets)).collect();
        Opened { body: Body { payload: None, ..body }, ..opened }
    }

    /// With whether all of it was encrypted.
    fn read_data(&self, octets: &[u8], sender: Option<&UserId>) -> Result<(Option<Data>, bool), Unopened> {
        let octets = if octets.first().is_some_and(|kind| kind & SIGNED != 0) {
            self.verified(octets, sender)?
        } else {
            octets
        };
        if is_secured(octets) {
            let (data, _) = Data::read(self.decrypted(Container::whole(octets))?)
                .filter(|it| it.1.is_none())
                .ok_or(Unopened::Damaged)?;
            return Ok((Some(data), true));
        }
        // Only its tag tells a container that stands bare from an element with a length.
        let bare = octets
            .get(2..)
            .filter(|_| octets.first() == Some(&DATA))
            .and_then(Container::whole)
            .filter(|it| it.head.kind == ELEMENT);
        let (beside, inside) = match (Data::read(octets.to_vec()), bare) {
            (Some((data, Some(element))), bare) => {
                let inside = self.decrypted(Container::whole(&element));
                (
                    data.payloads.unwrap_or_default(),
                    inside.or_else(|reason| self.decrypted(bare).or(Err(reason)))?,
                )
            }
            (_, bare @ Some(_)) => (Vec::new(), self.decrypted(bare)?),
            (data, None) => return Ok((data.map(|it| it.0), false)),
        };
        let whole = if inside.first() == Some(&DATA) { inside } else { [vec![DATA, 0], inside].concat() };
        let (Data { octets, payloads }, _) = Data::read(whole).ok_or(Unopened::Damaged)?;
        let is_protected = beside.is_empty();
        Ok((Some(Data { octets, payloads: payloads.map(|inside| [beside, inside].concat()) }), is_protected))
    }

    fn verified<'a>(&self, octets: &'a [u8], sender: Option<&UserId>) -> Result<&'a [u8], Unopened> {
        if !self.has_key_server {
            return Err(Unopened::NoKeyServer);
        }
        let signed = Signed::decode(octets).map_err(|_| Unopened::UnknownSignature)?;
        let identity = self.keys.identity()?;
        let holds =
            sender.is_some_and(|sender| identity.has_signed(sender.as_str(), octets, &signed, self.now));
        holds.then_some(signed.inner).ok_or(Unopened::Forged)
    }

    fn decrypted(&self, container: Option<Container<'_>>) -> Result<Vec<u8>, Unopened> {
        let container =
            container.ok_or(if self.has_key_server { Unopened::Damaged } else { Unopened::NoKeyServer })?;
        self.key(container.head.key)?.open(&container).ok_or(Unopened::Damaged)
    }
}

fn is_secured(message: &[u8]) -> bool {
    message.first().is_some_and(|kind| kind & (PROTECTED | SIGNED) != 0)
}

impl Data {
    /// With the element that holds a container, if it has one.
    fn read(octets: Vec<u8>) -> Option<(Self, Option<Vec<u8>>)> {
        let (payloads, element) = match Message::decode(&octets) {
            Ok(Message::Data(it)) => (Ok(it.payloads), it.protected_payload),
            Ok(_) => return None,
            Err(error) => (Err(error), None),
        };
        Some((Self { octets, payloads }, element))
    }
}

/// An off-network text or offer, as it would be if it had come from a server.
pub(crate) fn as_body(datagram: &Datagram) -> Option<Body> {
    let (Datagram::Text(it) | Datagram::File(it)) = datagram else { return None };
    let mut about = it.clone();
    let payloads = std::mem::take(&mut about.elements.payloads);
    let (protected_payload, mikey) = about.elements.protected_payload.take().map(split_element).unzip();
    let data = Elements { payloads, protected_payload, ..Elements::default() };
    let info = Info { calling_group: about.elements.group.clone(), ..Info::default() };
    let (signalling, payload) = match datagram {
        Datagram::Text(_) => (Message::SdsSignalling(about), Some(data).filter(|it| it.payload_count() > 0)),
        _ => (Message::FdSignalling(about), None),
    };
    let payload = payload.map(|it| Message::Data(it).encode()).transpose().ok()?;
    Some(Body { signalling: vec![signalling.encode().ok()?], payload, mikey: mikey.flatten(), ..info.into() })
}

/// Into its container and its I_MESSAGE, whose length may have an identifier before it.
fn split_element(mut element: Vec<u8>) -> (Vec<u8>, Option<Vec<u8>>) {
    let length = Container::read(&element).map_or(element.len(), |(_, rest)| element.len() - rest.len());
    let rest = element.split_off(length);
    let sized = |octets: &[u8]| {
        let (length, value) = octets.split_first_chunk()?;
        (usize::from(u16::from_be_bytes(*length)) == value.len() && !value.is_empty())
            .then(|| IMessage::octets_in(value))
    };
    (element, sized(&rest).or_else(|| sized(rest.get(1..)?)))
}
