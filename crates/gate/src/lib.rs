//! The one place where content is sealed to be sent, and opened when it has arrived (TS 33.180, whose clauses are meant here).
//! No socket, clock or runtime.
//!
//! A client's [`Gate`] turns an [`Outgoing`] into a [`Sealed`], and a [`Raw`] into an [`Opened`], with the [`keys`] that its
//! user holds. The transport takes nothing but what is sealed, and only this crate can make that. A server, which passes
//! content on as it is, uses [`hop`].
#![allow(clippy::disallowed_methods, reason = "it is the one caller of the codecs")]

mod file;
pub mod hop;
pub mod keys;
mod opened;
mod outgoing;
mod signature;
#[cfg(test)]
mod tests;

use std::{
    io::{self, Read, Seek},
    path::PathBuf,
    sync::Arc,
};

use bytes::Bytes;
use chrono::{DateTime, Utc};
use futures_util::Stream;
use mcdata_problem::Code;
use mcdata_wire::{
    Body, DecodeError, GroupId, MessageId, UserId,
    binary::{Message, TooLong, off_network::Datagram},
    media_type,
    multipart::{self, Part},
    protection::{Container, KeyId, Purpose},
    xml::{Info, Listing, Topic},
};

pub use self::{
    file::{FileError, FileSeal, Inspected, OpenedFile, Opening, SealedFile, SealedStream, largest_file},
    hop::{OpenError, Raw, Sealed, Switches},
    opened::{Data, Locked, Opened, Protection, Unopened},
    outgoing::{Cover, Outgoing, PayloadForm, SealedDatagram},
};
use self::{
    hop::Hop,
    keys::{Key, KeyError, Keys, Use, derive, last},
    opened::Opener,
};

/// Whom content is for, or from. With a user it travels one-to-one, though it may still be a group's.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Parties {
    pub group: Option<GroupId>,
    pub user: Option<UserId>,
}

/// What must be protected of something that is for a group or a user.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Demands {
    pub content: bool,
    pub signalling: bool,
}

/// What the profile chooses where the standard leaves a choice.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Choices {
    pub has_key_server: bool,
    pub signs_payloads: bool,
    pub one_to_one_form: PayloadForm,
    pub always_states_length: bool,
}

/// What the network, and failing that the profile, demands.
pub trait Policy: Send + Sync {
    fn switches(&self) -> Switches;
    /// It fails where the demands cannot be met with any key.
    fn demands(&self, parties: &Parties) -> Result<Demands, (Code, &'static str)>;
    fn choices(&self) -> Choices;
    /// For a person.
    fn group_name(&self, group: &GroupId) -> String;
    /// The group whose key protects this one, which is another only for an ad hoc group.
    fn keyed_by<'a>(&'a self, group: &'a GroupId) -> &'a GroupId {
        group
    }

    /// The name of a user's KMS, if it is another.
    fn key_server_of(&self, user: &UserId) -> Option<&str>;
}

/// Which key is wanting, and why.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}, so nothing is sent. Use the radio, and tell your administrator.")]
pub struct NoKey(pub String);

/// Why something may not leave.
#[derive(Debug, thiserror::Error)]
pub enum SealError {
    #[error("{1}")]
    Denied(Code, &'static str),
    #[error(transparent)]
    NoKey(#[from] NoKey),
    #[error(transparent)]
    TooLong(#[from] TooLong),
    #[error(transparent)]
    Malformed(#[from] DecodeError),
}

impl From<KeyError> for SealError {
    fn from(error: KeyError) -> Self {
        NoKey(format!("The identity key cannot be used: {error}")).into()
    }
}

/// The gate at one moment.
pub struct Gate {
    policy: Arc<dyn Policy>,
    keys: Arc<Keys>,
    now: DateTime<Utc>,
}

impl Gate {
    pub fn new(policy: Arc<dyn Policy>, keys: Arc<Keys>, now: DateTime<Utc>) -> Self {
        Self { policy, keys, now }
    }

    pub fn demands(&self, parties: &Parties) -> Result<Demands, SealError> {
        self.policy.demands(parties).map_err(|(code, sentence)| SealError::Denied(code, sentence))
    }

    fn key_group<'a>(&'a self, of: &'a Parties) -> Option<&'a GroupId> {
        of.group.as_ref().map(|it| self.policy.keyed_by(it))
    }

    /// The key for content, if it must have one. The user's own one-to-one keys last an hour, or are derived from a file's secret.
    fn key_for(&self, to: &Parties, file: Option<&[u8; 32]>) -> Result<Option<Key>, SealError> {
        let own = |derived: &[u8; 32]| {
            let id = u32::from_be_bytes(derived.first_chunk().copied().unwrap_or_default());
            Key::new(KeyId::new(Purpose::OneToOne, id), last(derived))
        };
        Ok(Some(match (&to.user, self.key_group(to), file) {
            _ if !self.demands(to)?.content => return Ok(None),
            (None, Some(group), _) => self.keys.current_key(group, self.now).map_err(|standing| {
                NoKey(format!("The group key (GMK) of {} {standing}", self.policy.group_name(group)))
            })?,
            (.., Some(secret)) => own(&derive(secret, Use::Private, &[b"key"])),
            (user, ..) => {
                let hour = (self.now.timestamp() / 3600).to_be_bytes();
                own(&self.keys.private(&[user.as_ref().map_or("", UserId::as_str).as_bytes(), &hour]))
            }
        }))
    }

    /// The protection of one text or session. Towards a user, it may take milliseconds.
    pub fn cover(&self, to: &Parties) -> Result<Cover, SealError> {
        self.cover_with(to, self.key_for(to, None)?)
    }

    /// The same for a file's offer. One that is sealed for a group can be offered to a member alone.
    pub fn cover_offer(&self, to: &Parties, seal: &FileSeal) -> Result<Cover, SealError> {
        let is_groups = seal.key_id().is_some() && seal.to.user.is_none() && seal.to.group == to.group;
        let to = if is_groups { &seal.to } else { to };
        self.check_seal(seal, to)?;
        self.cover_with(to, seal.key().cloned())
    }

    fn cover_with(&self, to: &Parties, key: Option<Key>) -> Result<Cover, SealError> {
        let share = |(key, user): (&Key, &UserId)| {
            self.keys.share(key, (user, self.policy.key_server_of(user)), self.now)
        };
        let mikey = key.as_ref().zip(to.user.as_ref()).map(share).transpose()?;
        Ok(Cover { key, mikey, protects_signalling: self.demands(to)?.signalling })
    }

    /// The demands, or the group's key, may have changed since a seal was made.
    fn check_seal(&self, seal: &FileSeal, to: &Parties) -> Result<(), SealError> {
        let wanted = self.key_for(to, None)?.map(|it| it.id.purpose());
        let is_usable = |key: &Key| {
            to.user.is_some() || self.key_group(to).is_some_and(|it| self.keys.group_key(it, key.id).is_ok())
        };
        match seal.key() {
            key if wanted.is_none()
                || key.is_some_and(|key| wanted == Some(key.id.purpose()) && is_usable(key)) =>
            {
                Ok(())
            }
            _ => Err(NoKey("The file's key is no longer the one that is demanded".to_owned()).into()),
        }
    }

    pub fn seal(&self, outgoing: Outgoing) -> Result<Sealed, SealError> {
        let switches = self.policy.switches();
        let switches =
            Switches { signalling: switches.signalling || outgoing.cover.protects_signalling, ..switches };
        self.keys.hop().seal(self.encode(outgoing)?, switches, self.now)
    }

    fn encode(&self, outgoing: Outgoing) -> Result<Body, SealError> {
        let choices = self.policy.choices();
        let is_content = outgoing.is_content;
        let mut body = outgoing.encode(choices.one_to_one_form, self.now)?;
        if let Some(payload) = body.payload.as_mut().filter(|_| is_content && choices.signs_payloads) {
            *payload = self.keys.identity()?.sign(payload, self.now)?;
        }
        Ok(body)
    }

    /// An authorisation, which brings the server a new CSK and is already under it. It takes milliseconds.
    pub fn seal_with_new_key(
        &self,
        body: Body,
        user: &UserId,
        server: &str,
    ) -> Result<(Sealed, KeyId), SealError> {
        let key = Key::random(Purpose::Signalling);
        let body =
            Body { mikey: Some(self.keys.identity()?.wrap(&key, (server, None), None, self.now)?), ..body };
        // A request can overtake the answer.
        self.keys.change_hop(|hop| hop.accept(key.clone(), user.as_str()));
        let id = key.id;
        Ok((Hop::under(key, user.as_str()).seal(body, self.policy.switches(), self.now)?, id))
    }

    /// For what does not go to the MCData server by SIP, and so has no CSK: an upload's document, and a subscription to keys.
    pub fn seal_for_another(&self, body: Body) -> Sealed {
        hop::seal(Body { signalling: Vec::new(), payload: None, file: None, ..body })
    }

    pub fn seal_datagram(&self, cover: &Cover, datagram: Datagram) -> Result<SealedDatagram, SealError> {
        Ok(SealedDatagram(cover.hide_in(datagram, self.now)?.encode()?))
    }

    /// For what has no content.
    pub fn seal_step(&self, datagram: Datagram) -> Result<SealedDatagram, SealError> {
        match datagram {
            Datagram::Text(_) | Datagram::File(_) => {
                Err(SealError::Denied(Code::Internal, "Content needs its cover."))
            }
            step => Ok(SealedDatagram(step.encode()?)),
        }
    }

    /// How a file is to be sealed, given its size and its first eight octets. Its recipients know a repeat by its octets. So the same
    /// file is sealed the same way each time, and a group's stays under its `earlier` key unless that is revoked.
    pub fn file_seal(
        &self,
        to: &Parties,
        (id, time): (MessageId, DateTime<Utc>),
        earlier: Option<KeyId>,
        (size, start): (u64, &[u8]),
    ) -> Result<FileSeal, SealError> {
        let lasting = self.keys.identity().ok().and_then(|it| it.private(time, id.octets()));
        let secret = lasting.unwrap_or_else(|| self.keys.private(&[id.octets()]));
        let kept = self
            .key_group(to)
            .filter(|_| to.user.is_none())
            .zip(earlier)
            .and_then(|(group, id)| self.keys.group_key(group, id).ok());
        let key = self.key_for(to, Some(&secret))?.map(|current| kept.unwrap_or(current));
        Ok(FileSeal::new(
            to.clone(),
            key,
            secret,
            time,
            (size, start),
            self.policy.choices().always_states_length,
        ))
    }

    /// For a file that goes from its start to its end.
    pub fn seal_stream(
        &self,
        seal: &FileSeal,
        content: impl Stream<Item = io::Result<Bytes>> + Send + 'static,
    ) -> Result<SealedStream, SealError> {
        self.check_seal(seal, &seal.to).map(|()| seal.stream(content))
    }

    /// For a file of which a recipient asks for ranges.
    pub fn seal_file(&self, seal: &FileSeal, path: PathBuf) -> Result<SealedFile, SealError> {
        self.check_seal(seal, &seal.to).map(|()| SealedFile { path, seal: seal.clone() })
    }

    fn opener(&self, from: &Parties) -> Opener<'_> {
        // What a group's document demands is not known to have been met, even where it cannot be.
        let is_demanded = self.policy.demands(from).map_or(from.user.is_none(), |it| it.content);
        Opener {
            keys: &self.keys,
            has_key_server: self.policy.choices().has_key_server,
            is_demanded,
            from: Parties { group: self.key_group(from).cloned(), user: from.user.clone() },
            now: self.now,
        }
    }

    /// `within` is what a session, or an INVITE, has said of whatever comes in it. A key that comes with the body is not opened here,
    /// since that is slow: see [`Opened::new_key`].
    pub fn open(&self, raw: Raw<'_>, within: Option<&Body>) -> Result<Opened, OpenError> {
        let mut body = match self.keys.hop().open(raw, self.policy.switches(), self.now) {
            // Its sender is known, so the user can be told that something came.
            Err(OpenError::Signalling(body)) => *body,
            body => body?,
        };
        if let Some(within) = within {
            let indicators = body.info.take().map(|it| it.indicators).unwrap_or_default();
            body.info = Some(Info { indicators, ..within.info().clone() });
            body.mikey = body.mikey.or(within.mikey.clone());
        }
        Ok(self.open_content(body))
    }

    /// For what comes from another server than the MCData server, and is signed by other means if at all.
    pub fn open_from_another(&self, raw: Raw<'_>) -> Result<Body, OpenError> {
        self.keys.hop().open(raw, Switches::default(), self.now)
    }

    fn open_content(&self, body: Body) -> Opened {
        let sender = Opened::sender_of(&body);
        let group = body.info().calling_group.clone();
        self.opener(&Parties { user: sender.clone().filter(|_| group.is_none()), group }).open(body, sender)
    }

    /// For a NOTIFY of a group's members, or an alias's holders. Gives `None` if it has no such document.
    pub fn open_listing(&self, raw: Raw<'_>, topic: Topic) -> Result<Option<Listing>, OpenError> {
        match self.keys.hop().open_xml(raw, self.policy.switches(), self.now)? {
            (_, false, _) => Err(OpenError::Integrity(Box::default())),
            (_, _, false) => Err(OpenError::Confidentiality(Box::default())),
            (parts, ..) => {
                let document = parts.iter().find(|it| it.media_type() == media_type::PIDF);
                Ok(document.map(|it| Listing::decode(&it.octets, topic)).transpose()?)
            }
        }
    }

    /// For the parts of an object in the message store, which no CSK protects. `about` is what the store says of it.
    pub fn open_stored(&self, parts: Vec<Part>, about: Info) -> Opened {
        let mut body = Body::of_parts(parts).unwrap_or_default();
        let info = body.info.get_or_insert_default();
        info.calling_user = info.calling_user.take().or(about.calling_user);
        info.calling_group = info.calling_group.take().or(about.calling_group);
        info.request_type = info.request_type.or(about.request_type);
        self.open_content(body)
    }

    /// For what was [`Locked`].
    pub fn open_again(&self, kept: &[u8]) -> Option<Opened> {
        Locked::body_in(kept).map(|body| self.open_content(body))
    }

    /// For a message inside another, as in a deferred list.
    pub fn open_nested(&self, octets: &[u8]) -> Result<Message, DecodeError> {
        Message::decode(octets)
    }

    /// A text or an offer is given a second time, as it would be if it had come from a server.
    pub fn open_datagram(&self, octets: &[u8]) -> Result<(Datagram, Opened), DecodeError> {
        let datagram = Datagram::decode(octets)?;
        let opened = opened::as_body(&datagram).map(|body| self.open_content(body)).unwrap_or_default();
        Ok((datagram, opened))
    }

    /// For a tester: a body that this user has sent or been sent, with all opened that their keys open. Nothing is checked.
    pub fn disclose(&self, raw: Raw<'_>) -> Option<Part> {
        let (mut parts, ..) = self.keys.hop().open_xml(raw, Switches::default(), self.now).ok()?;
        for part in &mut parts {
            let opened = Container::whole(&part.octets)
                .and_then(|it| self.keys.with_id(it.head.key, self.now)?.open(&it));
            part.octets = opened.unwrap_or(std::mem::take(&mut part.octets));
        }
        Some(multipart::join(parts))
    }

    /// Says whether a file whose pieces are all there can be opened, and changes nothing. It blocks.
    pub fn inspect_file(
        &self,
        file: impl Read + Seek,
        from: &Parties,
        mikey: Option<&[u8]>,
    ) -> Result<Inspected, FileError> {
        file::inspect(file, &self.opener(from), mikey)
    }
}
