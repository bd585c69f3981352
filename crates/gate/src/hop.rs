//! The layer between a client and its server, which is all of the gate that a server has (TS 33.180 9.3).

use std::io;

use aes_gcm::{AeadInOut, Aes128Gcm, KeyInit};
use bytes::Bytes;
use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{Stream, StreamExt};
use mcdata_wire::{
    Body, DecodeError, media_type,
    multipart::{self, Part},
    protection::{Container, KeyId, PROTECTED, SIGNED},
    sdp::KEY_ATTRIBUTE,
    xml::encryption::{self, Ciphertext, IV_LENGTH, is_document},
};

use crate::{
    NoKey, SealError, SealedStream,
    keys::{Key, Use, derive, last, open_with},
    signature::{self, Signer},
};

/// How long a CSK that has been replaced still opens what was on its way.
const GRACE: TimeDelta = TimeDelta::minutes(1);
const MAX_KEYS: usize = 16;

/// A body that may leave. The default is one with no parts.
#[derive(Debug, Clone, Default)]
pub struct Sealed(Vec<Part>);

impl Sealed {
    /// A session description is the transport's own, and no content. An I_MESSAGE goes inside it.
    pub fn with_sdp(mut self, mut sdp: Vec<u8>) -> Self {
        for mikey in self.0.extract_if(.., |part| part.content_type == media_type::MIKEY) {
            sdp.extend([KEY_ATTRIBUTE.as_bytes(), &mikey.octets, b"\r\n"].concat());
        }
        self.0.insert(0, Part::new(media_type::SDP, sdp));
        self
    }

    pub fn into_part(self) -> Part {
        multipart::join(self.0)
    }
}

/// A body, in the very octets in which it came.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub content_type: &'a str,
    pub octets: &'a [u8],
}

impl<'a> From<&'a Part> for Raw<'a> {
    fn from(part: &'a Part) -> Self {
        Self { content_type: &part.content_type, octets: &part.octets }
    }
}

/// For where no key applies.
pub fn seal(body: Body) -> Sealed {
    Sealed(body.into_parts())
}

pub fn seal_stream(
    size: u64,
    content: impl Stream<Item = io::Result<Bytes>> + Send + 'static,
) -> SealedStream {
    SealedStream { size, chunks: content.boxed() }
}

/// It checks nothing, and leaves out what is encrypted.
pub fn open(raw: Raw<'_>) -> Result<Body, DecodeError> {
    Body::decode(raw.content_type, raw.octets)
}

/// What is protected between a client and its server. The first two are demanded of the other end too.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Switches {
    pub confidentiality: bool,
    pub integrity: bool,
    pub signalling: bool,
}

impl Switches {
    pub const ALL: Self = Self { confidentiality: true, integrity: true, signalling: true };

    pub fn need_key(self) -> bool {
        self != Self::default()
    }
}

/// Why a body is refused. With a fault of its XML comes what it claims to say, for which nothing vouches.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum OpenError {
    #[error(transparent)]
    Malformed(#[from] DecodeError),
    #[error("its XML is not signed with the key in use")]
    Integrity(Box<Body>),
    #[error("its XML is not encrypted with the key in use")]
    Confidentiality(Box<Body>),
    #[error("its signalling does not open with the key in use")]
    Signalling(Box<Body>),
}

impl OpenError {
    /// The status with which it is answered, and the warning (TS 24.282 4.9).
    pub fn answer(&self) -> (u16, Option<(u16, &'static str)>) {
        match self {
            Self::Malformed(_) => (400, None),
            Self::Integrity(_) => (403, Some((139, "integrity protection check failed"))),
            Self::Confidentiality(_) => (403, Some((140, "unable to decrypt XML content"))),
            Self::Signalling(_) => (403, None),
        }
    }

    pub fn unverified(&self) -> Option<&Body> {
        match self {
            Self::Malformed(_) => None,
            Self::Integrity(body) | Self::Confidentiality(body) | Self::Signalling(body) => Some(body),
        }
    }
}

#[derive(Clone)]
struct Csk {
    key: Key,
    cipher: Aes128Gcm,
    signer: Signer,
    /// Set once another has taken its place.
    until: Option<DateTime<Utc>>,
}

/// The CSKs of one client, as either end holds them.
#[derive(Clone, Default)]
pub struct Hop {
    /// Latest last.
    keys: Vec<Csk>,
    sending: Option<KeyId>,
}

impl Hop {
    /// From now on it opens what comes under this key. `user` is the client's.
    pub fn accept(&mut self, key: Key, user: &str) {
        let derived =
            |purpose| last::<16>(&derive(&*key.octets, purpose, &[user.as_bytes(), &key.id.0.to_be_bytes()]));
        let cipher = Aes128Gcm::new(&derived(Use::XmlConfidentiality).into());
        let signer = Signer { id: key.id, key: derived(Use::XmlIntegrity).to_vec().into() };
        self.keys.retain(|it| it.key.id != key.id);
        if self.keys.len() >= MAX_KEYS
            && let Some(oldest) = self.keys.iter().position(|it| Some(it.key.id) != self.sending)
        {
            self.keys.remove(oldest);
        }
        self.keys.push(Csk { key, cipher, signer, until: None });
    }

    /// From now on it seals under this one.
    pub fn adopt(&mut self, id: KeyId, now: DateTime<Utc>) {
        self.sending = Some(id);
        self.keys
            .iter_mut()
            .take_while(|it| it.key.id != id)
            .for_each(|it| _ = it.until.get_or_insert(now + GRACE));
    }

    /// One that has only this key.
    pub fn under(key: Key, user: &str) -> Self {
        let mut hop = Self { keys: Vec::new(), sending: Some(key.id) };
        hop.accept(key, user);
        hop
    }

    pub fn key_id(&self) -> Option<KeyId> {
        self.sending
    }

    pub fn seal(&self, mut body: Body, switches: Switches, now: DateTime<Utc>) -> Result<Sealed, SealError> {
        if !switches.need_key() {
            return Ok(seal(body));
        }
        let missing = || NoKey("The signalling key (CSK) has not been agreed with the server".to_owned());
        let csk = self.keys.iter().find(|it| Some(it.key.id) == self.sending).ok_or_else(missing)?;
        for message in body.signalling.iter_mut().filter(|_| switches.signalling) {
            *message = csk.key.seal(message.first().unwrap_or(&0) | PROTECTED, message, now)?;
        }
        let mut parts = body.into_parts();
        for part in parts.iter_mut().filter(|it| switches.confidentiality && is_document(it)) {
            *part = encryption::encrypt(part, |plaintext| csk.encrypt(plaintext))?;
        }
        if switches.integrity {
            csk.signer.sign_all(&mut parts);
        }
        Ok(Sealed(parts))
    }

    fn live(&self, now: DateTime<Utc>) -> impl Iterator<Item = &Csk> {
        self.keys.iter().rev().filter(move |it| it.until.is_none_or(|until| now < until))
    }

    fn named(&self, id: Option<KeyId>, now: DateTime<Utc>) -> Option<&Csk> {
        self.live(now).find(|it| Some(it.key.id) == id.or(self.sending))
    }

    pub(crate) fn key(&self, id: KeyId, now: DateTime<Utc>) -> Option<&Key> {
        Some(&self.named(Some(id), now)?.key)
    }

    /// With whether they are as well signed, and as well encrypted, as is demanded.
    pub fn open_xml(
        &self,
        raw: Raw<'_>,
        switches: Switches,
        now: DateTime<Utc>,
    ) -> Result<(Vec<Part>, bool, bool), DecodeError> {
        let mut parts = multipart::flatten(raw.content_type, raw.octets)?;
        let is_signed = !switches.integrity
            || signature::covers_all(&parts, &Vec::from_iter(self.live(now).map(|it| &it.signer)));
        parts.retain(|part| part.media_type() != media_type::SIGNATURES);

        let mut is_decrypted = true;
        for part in parts.iter_mut().filter(|it| is_document(it)) {
            // One that is broken is for its own parser to judge, or to pass over.
            let Ok(it) =
                encryption::decrypt(part, |sealed| self.named(sealed.key, now)?.decrypt(sealed.octets))
            else {
                is_decrypted &= !switches.confidentiality;
                continue;
            };
            is_decrypted &= it.is_whole && !(switches.confidentiality && it.has_clear_value);
            *part = it.part;
        }
        Ok((parts, is_signed, is_decrypted))
    }

    /// With no key and no demand, what is encrypted is left so.
    pub fn open(&self, raw: Raw<'_>, switches: Switches, now: DateTime<Utc>) -> Result<Body, OpenError> {
        if self.keys.is_empty() && !switches.need_key() {
            return Ok(open(raw)?);
        }
        let (parts, is_signed, is_decrypted) = self.open_xml(raw, switches, now)?;
        let mut body = match Body::of_parts(parts) {
            Err(error) if is_signed && is_decrypted => return Err(error.into()),
            body => body.unwrap_or_default(),
        };
        let mut is_open = true;
        for message in body
            .signalling
            .iter_mut()
            .filter(|it| it.first().is_some_and(|kind| kind & (PROTECTED | SIGNED) == PROTECTED))
        {
            let open = |it: Container<'_>| {
                self.key(it.head.key, now)?
                    .open(&it)
                    .filter(|inner| inner.first().unwrap_or(&0) | PROTECTED == it.head.kind)
            };
            match Container::whole(message).and_then(open) {
                Some(inner) => *message = inner,
                None => is_open = false,
            }
        }
        match (is_signed, is_decrypted, is_open) {
            (false, ..) => Err(OpenError::Integrity(Box::new(body))),
            (_, false, _) => Err(OpenError::Confidentiality(Box::new(body))),
            (.., false) => Err(OpenError::Signalling(Box::new(body))),
            _ => Ok(body),
        }
    }
}

impl Csk {
    fn encrypt(&self, plaintext: &[u8]) -> Ciphertext {
        let (iv, mut text) = (rand::random::<[u8; IV_LENGTH]>(), plaintext.to_vec());
        // It fails only beyond 64 GiB, and then nothing of the text is given.
        let tag = self.cipher.encrypt_inout_detached(&iv.into(), &[], text.as_mut_slice().into());
        Ciphertext {
            key: Some(self.key.id),
            octets: tag.map(|tag| [&iv[..], &text, &tag].concat()).unwrap_or_default(),
        }
    }

    fn decrypt(&self, mut octets: Vec<u8>) -> Option<Vec<u8>> {
        let (iv, sealed) = octets.split_first_chunk_mut::<IV_LENGTH>()?;
        open_with(&self.cipher, &(*iv).into(), &[], sealed).map(<[u8]>::to_vec)
    }
}
