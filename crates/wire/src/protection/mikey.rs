//! The MIKEY I_MESSAGE, which carries a key to a name (annex E; RFC 3830, RFC 6043, RFC 6509).

use std::{collections::BTreeMap, ops::Range};

use chrono::{DateTime, Utc};

use super::{KeyId, NTP_OFFSET, sized};
use crate::{DecodeError, binary::Reader, multipart::from_base64};

const VERSION: u8 = 1;
const SAKKE_MESSAGE: u8 = 0x1A;
const EMPTY_MAP: u8 = 1;
const URI: u8 = 1;
/// The signature's type, ECCSI, and its length.
const SIGNATURE_HEAD: [u8; 2] = [0x20, 0x81];

mod payload {
    pub(super) const SIGN: u8 = 4;
    pub(super) const TIME: u8 = 5;
    pub(super) const POLICY: u8 = 10;
    pub(super) const RAND: u8 = 11;
    pub(super) const IDENTITY: u8 = 14;
    pub(super) const EXTENSION: u8 = 21;
    pub(super) const SAKKE: u8 = 26;
}

mod extension {
    pub(super) const TO_SELF: u8 = 6;
    pub(super) const KEY_PARAMETERS: u8 = 7;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::FromRepr, strum::Display)]
#[repr(u8)]
pub enum Role {
    Initiator = 1,
    Responder = 2,
    #[strum(serialize = "Initiator's KMS")]
    InitiatorKms = 6,
    #[strum(serialize = "Responder's KMS")]
    ResponderKms = 7,
    #[strum(serialize = "Initiator's UID")]
    InitiatorUid = 8,
    #[strum(serialize = "Responder's UID")]
    ResponderUid = 9,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct IMessage {
    /// For a group key, the recipient's own form of its ID.
    pub csb_id: KeyId,
    /// Since 1900, as far as 32 bits go.
    pub seconds: u32,
    pub rand: Vec<u8>,
    pub identities: BTreeMap<Role, Vec<u8>>,
    pub sakke: Vec<u8>,
    /// The same key, for the initiator's other devices.
    pub to_self: Option<Vec<u8>>,
    /// A container under the key that is carried.
    pub parameters: Option<Vec<u8>>,
    pub signature: Vec<u8>,
}

fn unusable(why: &'static str) -> DecodeError {
    DecodeError::Mikey(why)
}

fn short<'a>(reader: &mut Reader<'a>, mask: u8, field: &'static str) -> Result<&'a [u8], DecodeError> {
    let length = reader.octet(field)? & mask;
    reader.take(length.into(), field)
}

fn skip_map(reader: &mut Reader<'_>) -> Result<(), DecodeError> {
    let [sessions, kind] = reader.array("map")?;
    (0..sessions).try_for_each(|_| match kind {
        0 => reader.take(9, "map").map(drop),
        EMPTY_MAP => Ok(()),
        2 => {
            reader.take(2, "map")?;
            short(reader, 0x7F, "map")?;
            reader.sized("map")?;
            short(reader, 0xFF, "map").map(drop)
        }
        _ => Err(unusable("has an unknown kind of map")),
    })
}

fn read_sakke(reader: &mut Reader<'_>) -> Result<Vec<u8>, DecodeError> {
    reader.take(2, "SAKKE payload")?;
    Ok(reader.sized("SAKKE payload")?.into())
}

fn once<T>(place: &mut Option<T>, value: T) -> Result<(), DecodeError> {
    place.replace(value).map_or(Ok(()), |_| Err(unusable("repeats a payload")))
}

impl IMessage {
    /// The octets of one that came as a body part or in SDP, where it may be in base64.
    pub fn octets_in(carried: &[u8]) -> Vec<u8> {
        let text = carried.trim_ascii_start();
        let decoded = (carried.first() != Some(&VERSION))
            .then(|| from_base64(text.strip_prefix(b"mikey ").unwrap_or(text)));
        decoded.flatten().unwrap_or_else(|| carried.to_vec())
    }

    pub fn identity(&self, role: Role) -> Option<&str> {
        str::from_utf8(self.identities.get(&role)?).ok()
    }

    /// The seconds wrap in 2036, so it is the one nearest to now.
    pub fn time(&self, now: DateTime<Utc>) -> DateTime<Utc> {
        let ahead = self.seconds.wrapping_sub((now.timestamp() + NTP_OFFSET) as u32) as i32;
        DateTime::from_timestamp(now.timestamp() + i64::from(ahead), 0).unwrap_or(now)
    }

    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        Self::locate(octets, &mut Vec::new())
    }

    /// The same, and adds where the header and each payload lie, with its name.
    pub fn locate(
        octets: &[u8],
        places: &mut Vec<(&'static str, Range<usize>)>,
    ) -> Result<Self, DecodeError> {
        let reader = &mut Reader::new(octets);
        let [VERSION, SAKKE_MESSAGE, mut next, _] = reader.array("header")? else {
            return Err(unusable("is not one of SAKKE"));
        };
        let csb_id = KeyId(u32::from_be_bytes(reader.array("CSB ID")?));
        skip_map(reader)?;
        let (mut seconds, mut rand, mut sakke, mut to_self, mut parameters) = (None, None, None, None, None);
        let mut identities = BTreeMap::new();
        let mut name = "Header";
        loop {
            places.push((name, places.last().map_or(0, |it| it.1.end)..octets.len() - reader.rest().len()));
            if next == payload::SIGN {
                break;
            }
            name = match std::mem::replace(&mut next, reader.octet("payload")?) {
                payload::TIME => {
                    let [_, time @ .., _, _, _, _] = reader.array::<9>("timestamp")?;
                    once(&mut seconds, u32::from_be_bytes(time)).map(|()| "Timestamp")?
                }
                payload::RAND => once(&mut rand, short(reader, 0xFF, "RAND")?).map(|()| "RAND")?,
                payload::IDENTITY => {
                    let [role, _] = reader.array("identity")?;
                    let identity = reader.sized("identity")?.to_vec();
                    // TS 24.481 7.5.2 has numbers of its own for the two UIDs.
                    let role = match role {
                        241 => Some(Role::InitiatorUid),
                        240 => Some(Role::ResponderUid),
                        role => Role::from_repr(role),
                    };
                    if role.is_some_and(|role| identities.insert(role, identity).is_some()) {
                        return Err(unusable("repeats a role"));
                    }
                    "Identity"
                }
                payload::POLICY => read_sakke(reader).map(|_| "Security policy")?,
                payload::SAKKE => once(&mut sakke, read_sakke(reader)?).map(|()| "SAKKE")?,
                payload::EXTENSION => match (reader.octet("extension")?, reader.sized("extension")?) {
                    (extension::KEY_PARAMETERS, data) => {
                        once(&mut parameters, data.to_vec()).map(|()| "Key parameters")?
                    }
                    (extension::TO_SELF, [_, data @ ..]) => {
                        once(&mut to_self, read_sakke(&mut Reader::new(data))?).map(|()| "SAKKE to self")?
                    }
                    _ => "Extension",
                },
                _ => return Err(unusable("has a payload of an unknown type")),
            };
        }
        places.push(("Signature", octets.len() - reader.rest().len()..octets.len()));
        reader.take(SIGNATURE_HEAD.len(), "signature")?;
        Ok(Self {
            csb_id,
            seconds: seconds.ok_or(unusable("has no timestamp"))?,
            rand: rand.unwrap_or_default().into(),
            identities,
            sakke: sakke.ok_or(unusable("has no SAKKE payload"))?,
            to_self,
            parameters,
            signature: reader.rest().into(),
        })
    }

    /// With an empty signature, this gives what is to be signed.
    pub fn encode(&self) -> Vec<u8> {
        let mut payloads = vec![
            (payload::TIME, [&[0][..], &self.seconds.to_be_bytes(), &[0; 4]].concat()),
            (payload::RAND, [&[self.rand.len() as u8], &self.rand[..]].concat()),
        ];
        let identity =
            |(&role, id): (&Role, &Vec<u8>)| (payload::IDENTITY, [vec![role as u8, URI], sized(id)].concat());
        payloads.extend(self.identities.iter().map(identity));
        // Parameter set 1, and hashed UIDs.
        payloads.push((payload::SAKKE, [vec![1, 2], sized(&self.sakke)].concat()));
        let parameters =
            self.parameters.as_deref().map(|it| [vec![extension::KEY_PARAMETERS], sized(it)].concat());
        payloads.extend(parameters.map(|it| (payload::EXTENSION, it)));

        let mut octets = vec![VERSION, SAKKE_MESSAGE, payload::TIME, 1];
        octets.extend(self.csb_id.0.to_be_bytes().into_iter().chain([0, EMPTY_MAP]));
        let following = payloads.iter().skip(1).map(|it| it.0).chain([payload::SIGN]);
        for ((_, content), next) in payloads.iter().zip(following) {
            octets.push(next);
            octets.extend(content);
        }
        [&octets, &SIGNATURE_HEAD[..], &self.signature].concat()
    }
}
