//! One name's keys from its KMS, with which it makes and opens I_MESSAGEs (annex E). Each of those takes milliseconds.

use std::collections::BTreeMap;

use base64::{Engine, prelude::BASE64_STANDARD};
use chrono::{DateTime, Local, TimeDelta, Utc};
use mcdata_ibe::{eccsi, sakke};
use mcdata_wire::{
    DecodeError, SipUri,
    protection::{Container, IMessage, KeyParameters, NTP_OFFSET, Purpose, Role, Signed},
    xml::kms::{Certificate, KeySet},
};
use zeroize::Zeroizing;

use super::{
    key::{Key, Use, derive},
    kms::Kms,
};

/// Any other key may have waited in a server.
const CSK_WINDOW: TimeDelta = TimeDelta::seconds(300);
/// The type of the container of key parameters.
const PARAMETERS: u8 = 0x43;
const MAX_SETS: usize = 8;

/// Why a key cannot be sent, or taken.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum KeyError {
    #[error("this desk has no keys from the key server")]
    NoCertificate,
    #[error("this desk has no identity key for the period from {}", .1.with_timezone(&Local).format("%Y-%m-%d %H:%M"))]
    NoKeySet(u64, DateTime<Utc>),
    #[error("the key server {0:?} is not known, or its certificate is not valid")]
    UnknownKms(String),
    #[error(transparent)]
    Malformed(#[from] DecodeError),
    #[error("its key is not {0}")]
    Unfit(&'static str),
}

impl KeyError {
    /// Whether it is this desk that lacks something, which may yet come.
    pub fn may_pass(&self) -> bool {
        matches!(self, Self::NoCertificate | Self::NoKeySet(..) | Self::UnknownKms(_))
    }
}

const WRONG_SIGNER: KeyError = KeyError::Unfit("signed by whom it should be");
const NOT_OURS: KeyError = KeyError::Unfit("made for this user");

#[derive(Clone)]
struct Held {
    issued: KeySet,
    signer: eccsi::Signer,
    receiver: sakke::Receiver,
}

#[derive(Clone)]
pub struct Identity {
    uri: String,
    pub home: Kms,
    /// Of other domains.
    others: Vec<Kms>,
    sets: BTreeMap<u64, Held>,
    /// One vendor gives ECCSI and SAKKE each UID in base64.
    has_uids_as_text: bool,
}

/// What an I_MESSAGE has brought.
pub struct Carried {
    pub key: Key,
    pub parameters: KeyParameters,
    pub signer: String,
    pub time: DateTime<Utc>,
}

fn is_same(one: &str, other: &str) -> bool {
    one == other || one.parse::<SipUri>().is_ok_and(|one| other.parse().is_ok_and(|other| one == other))
}

impl Identity {
    pub fn new(uri: &str, home: Kms) -> Self {
        Self { uri: uri.to_owned(), home, others: Vec::new(), sets: BTreeMap::new(), has_uids_as_text: false }
    }

    pub fn know_others(&mut self, others: Vec<Certificate>) {
        self.others = others.into_iter().filter_map(Kms::of).collect();
    }

    /// Says whether the set is this identity's, and is valid. One that is revoked takes the earlier copy with it.
    pub fn add(&mut self, issued: KeySet) -> bool {
        let (Self { uri, home, .. }, [rsk, ssk, pvt]) = (&*self, &issued.secrets);
        let validate = |as_text| {
            let uid = as_given(home.uid(uri, issued.number), as_text);
            Some((as_text, home.signing.validate(&uid, ssk, pvt)?, home.encryption.validate(&uid, rsk)?))
        };
        if issued.validity.is_revoked {
            self.sets.remove(&issued.number);
            return false;
        }
        let Some((as_text, signer, receiver)) = validate(false).or_else(|| validate(true)) else {
            return false;
        };
        self.has_uids_as_text = as_text;
        if self.sets.len() >= MAX_SETS {
            self.sets.pop_first();
        }
        self.sets.insert(issued.number, Held { issued, signer, receiver });
        true
    }

    pub fn has(&self, period: u64) -> bool {
        self.sets.contains_key(&period)
    }

    /// A secret for one purpose that needs no storing, since the KMS gives the same RSK for that time whenever it is asked.
    pub(crate) fn private(&self, time: DateTime<Utc>, purpose: &[u8]) -> Option<Zeroizing<[u8; 32]>> {
        let [rsk, ..] = &self.sets.get(&self.home.period_at(time))?.issued.secrets;
        Some(derive(rsk, Use::Private, &[purpose]))
    }

    pub(super) fn issued(&self) -> (Vec<Certificate>, Vec<KeySet>) {
        let certificates = [&self.home].into_iter().chain(&self.others).map(|it| it.certificate.clone());
        (certificates.collect(), self.sets.values().map(|it| it.issued.clone()).collect())
    }

    /// When the keys that are held run out, if they serve now.
    pub fn serves_until(&self, now: DateTime<Utc>) -> Option<DateTime<Utc>> {
        let first = self.sending(now).ok()?.issued.number;
        let last =
            self.sets.range(first..).zip(first..).take_while(|((held, _), due)| *held == due).last()?.0.1;
        let stated = [last.issued.validity.until, self.home.certificate.validity.until];
        stated.into_iter().flatten().chain([self.home.start_of(last.issued.number + 1)]).min()
    }

    fn held(&self, period: u64) -> Result<&Held, KeyError> {
        self.sets.get(&period).ok_or_else(|| KeyError::NoKeySet(period, self.home.start_of(period)))
    }

    fn sending(&self, now: DateTime<Utc>) -> Result<&Held, KeyError> {
        let period = self.kms(None, now)?.period_at(now);
        let held = self.held(period).ok().filter(|it| it.issued.validity.holds_at(now));
        held.ok_or_else(|| KeyError::NoKeySet(period, self.home.start_of(period)))
    }

    fn kms(&self, name: Option<&str>, time: DateTime<Utc>) -> Result<&Kms, KeyError> {
        let name = name.unwrap_or(&self.home.certificate.uri);
        let is_it = |kms: &&Kms| kms.certificate.uri == name && kms.certificate.validity.holds_at(time);
        [&self.home]
            .into_iter()
            .chain(&self.others)
            .find(is_it)
            .ok_or_else(|| KeyError::UnknownKms(name.chars().take(100).collect()))
    }

    fn id(&self, kms: &Kms, uri: &str, period: u64) -> Vec<u8> {
        as_given(
            kms.uid(uri, period),
            self.has_uids_as_text && kms.certificate.uri == self.home.certificate.uri,
        )
    }

    /// An I_MESSAGE that carries a key to a name, whose KMS is this one's unless another is named.
    pub fn wrap(
        &self,
        key: &Key,
        (responder, kms): (&str, Option<&str>),
        parameters: Option<&KeyParameters>,
        now: DateTime<Utc>,
    ) -> Result<Vec<u8>, KeyError> {
        let (held, kms) = (self.sending(now)?, self.kms(kms, now)?);
        let key = if key.id.purpose() == Some(Purpose::Group) { &key.salted(responder) } else { key };
        let unsendable = KeyError::Unfit("one that can be sent");
        let seal = |it: &KeyParameters| {
            let mut container = Vec::new();
            key.cipher().seal(&key.head(PARAMETERS, now), 0, &it.encode(), &mut container).map(|()| container)
        };
        let identities = [
            (Role::Initiator, self.uri.as_str()),
            (Role::Responder, responder),
            (Role::InitiatorKms, &self.home.certificate.uri),
            (Role::ResponderKms, &kms.certificate.uri),
        ];
        let sakke = kms.encryption.encapsulate(&self.id(kms, responder, kms.period_at(now)), &key.octets);
        let message = IMessage {
            csb_id: key.id,
            seconds: (now.timestamp() + NTP_OFFSET) as u32,
            rand: rand::random::<[u8; 16]>().into(),
            identities: identities.into_iter().map(|(role, id)| (role, id.into())).collect(),
            sakke: sakke.ok_or(unsendable.clone())?,
            to_self: None,
            parameters: parameters.map(seal).transpose().map_err(|_| unsendable)?,
            signature: Vec::new(),
        };
        Ok(with_signature(message.encode(), held))
    }

    /// Any user of the KMS can make a signature that holds, so it is `signers` that authenticates.
    pub fn unwrap(
        &self,
        octets: &[u8],
        purpose: Purpose,
        signers: &[&str],
        now: DateTime<Utc>,
    ) -> Result<Carried, KeyError> {
        let message = IMessage::decode(octets)?;
        let time = message.time(now);
        if message.csb_id.purpose() != Some(purpose) {
            return Err(KeyError::Unfit("of the right kind"));
        } else if purpose == Purpose::Signalling && (time - now).abs() > CSK_WINDOW {
            return Err(KeyError::Unfit("fresh, or a clock is wrong"));
        }
        let kms = self.kms(message.identity(Role::InitiatorKms), time)?;
        let (signer, period) =
            named(&message, [Role::Initiator, Role::InitiatorUid], signers, kms, time).ok_or(WRONG_SIGNER)?;
        let signed = octets.split_at(octets.len() - message.signature.len()).0;
        let holds = |signed| kms.signing.verify(&self.id(kms, signer, period), signed, &message.signature);
        // Some leave the signature's own two first octets out.
        if !holds(signed) && !holds(signed.split_at(signed.len() - 2).0) {
            return Err(WRONG_SIGNER);
        }
        let own = named(&message, [Role::Responder, Role::ResponderUid], &[&self.uri], &self.home, time);
        let (data, period) = match (own, &message.to_self) {
            (Some((_, period)), _) => (&message.sakke, period),
            (None, Some(data)) if is_same(signer, &self.uri) => (data, period),
            (None, _) => return Err(NOT_OURS),
        };
        let key = Key {
            id: message.csb_id,
            octets: self.held(period)?.receiver.decapsulate(data).ok_or(NOT_OURS)?,
        };
        // What is too short for a container is from an old version, and says nothing.
        let parameters = match message.parameters.as_deref().filter(|it| it.len() >= Container::OVERHEAD) {
            Some(it) => KeyParameters::decode(
                &Container::whole(it).and_then(|it| key.open(&it)).ok_or(KeyError::Unfit("whole"))?,
            )?,
            None => KeyParameters::default(),
        };
        let key = if purpose == Purpose::Group { key.salted(&self.uri) } else { key };
        Ok(Carried { key, parameters, signer: signer.to_owned(), time })
    }

    pub(crate) fn sign(&self, inner: &[u8], now: DateTime<Utc>) -> Result<Vec<u8>, KeyError> {
        let held = self.sending(now)?;
        let uid = self.home.uid_in_base64(&self.uri, held.issued.number);
        let signed =
            Signed { inner, uid: uid.as_bytes(), kms: self.home.certificate.uri.as_bytes(), signature: &[] };
        Ok(with_signature(signed.encode(), held))
    }

    /// In this key period, or the one before it.
    pub(crate) fn has_signed(
        &self,
        sender: &str,
        octets: &[u8],
        signed: &Signed<'_>,
        now: DateTime<Utc>,
    ) -> bool {
        let Ok(kms) = self.kms(Some(&String::from_utf8_lossy(signed.kms)), now) else { return false };
        let text = octets.split_at(octets.len() - signed.signature.len()).0;
        let current = kms.period_at(now);
        (current.saturating_sub(1)..=current).any(|period| {
            is_uid(signed.uid, kms.uid(sender, period))
                && kms.signing.verify(&self.id(kms, sender, period), text, signed.signature)
        })
    }
}

fn with_signature(mut octets: Vec<u8>, held: &Held) -> Vec<u8> {
    octets.extend(held.signer.sign(&octets, rand::fill));
    octets
}

fn as_given(uid: [u8; 32], as_text: bool) -> Vec<u8> {
    if as_text { BASE64_STANDARD.encode(uid).into() } else { uid.into() }
}

fn is_uid(given: &[u8], uid: [u8; 32]) -> bool {
    given == uid || given == as_given(uid, true)
}

/// Which of the `expected` a message names, and for which key period. One vendor may use a period next to that of its time.
fn named<'a>(
    message: &'a IMessage,
    [by_uri, by_uid]: [Role; 2],
    expected: &[&'a str],
    kms: &Kms,
    time: DateTime<Utc>,
) -> Option<(&'a str, u64)> {
    let period = kms.period_at(time);
    if let Some(uri) = message.identity(by_uri) {
        return expected.iter().any(|it| is_same(it, uri)).then_some((uri, period));
    }
    let given = message.identities.get(&by_uid)?;
    let periods = [period, period.saturating_sub(1), period + 1].into_iter();
    periods
        .flat_map(|period| expected.iter().map(move |&uri| (uri, period)))
        .find(|&(uri, period)| is_uid(given, kms.uid(uri, period)))
}
