//! Sorts the parts of a request by their media types, and joins them again.

use std::sync::LazyLock;

use base64::{Engine, prelude::BASE64_STANDARD};

use crate::{
    DecodeError, UserId, header, media_type,
    multipart::{self, Part},
    protection::IMessage,
    sdp,
    xml::{self, AffiliationCommand, Info, Location, Presence, Usage},
};

/// The parts of an MCData request.
///
/// The binary parts stay as octets: a server forwards them unchanged, and a client keeps what it was sent.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Body {
    /// See [`crate::sdp::Sdp`]. An unusable one has an answer of its own, so it is not read here.
    pub sdp: Option<Vec<u8>>,
    pub info: Option<Info>,
    pub resource_list: Option<Vec<UserId>>,
    pub presence: Option<Presence>,
    pub location: Option<Location>,
    pub usage: Option<Usage>,
    pub affiliation_command: Option<AffiliationCommand>,
    /// Several only in an aggregate of notifications (12.2.3).
    pub signalling: Vec<Vec<u8>>,
    pub payload: Option<Vec<u8>>,
    /// A small file inside signalling, which is an extension.
    pub file: Option<Vec<u8>>,
    /// An I_MESSAGE, from a part of its own or from the SDP.
    pub mikey: Option<Vec<u8>>,
    pub other: Vec<Part>,
}

/// One server sends binary messages in base64, and need not say so. No message is base64 as it stands: each has an
/// octet under 0x20 among its first three.
fn binary(octets: Vec<u8>) -> Vec<u8> {
    let is_text = octets.len() >= 4 && octets.iter().take(3).all(u8::is_ascii_graphic);
    is_text.then(|| multipart::from_base64(&octets)).flatten().unwrap_or(octets)
}

impl From<Info> for Body {
    fn from(info: Info) -> Self {
        Self { info: Some(info), ..Self::default() }
    }
}

impl Body {
    /// For a reader to whom a missing document is the same as one that says nothing.
    pub fn info(&self) -> &Info {
        static EMPTY: LazyLock<Info> = LazyLock::new(Info::default);
        self.info.as_ref().unwrap_or(&EMPTY)
    }
    pub fn decode(content_type: &str, octets: &[u8]) -> Result<Self, DecodeError> {
        Self::of_parts(multipart::flatten(content_type, octets)?)
    }

    pub fn of_parts(parts: Vec<Part>) -> Result<Self, DecodeError> {
        let mut body = Self::default();
        for part in parts {
            let document =
                || xml::in_charset(&part.octets, header::mime_parameter(&part.content_type, "charset"));
            match part.media_type().as_str() {
                // Clause 9.2.2.4.2 spells these types without their suffix too.
                media_type::INFO | "application/vnd.3gpp.mcdata-info" => {
                    body.info = Some(Info::decode(&document())?)
                }

                media_type::RESOURCE_LISTS | "application/resource-lists" => {
                    body.resource_list = Some(xml::resource_list::decode(&document())?);
                }
                media_type::PIDF => body.presence = Some(Presence::decode(&document())?),
                media_type::AFFILIATION_COMMAND => {
                    body.affiliation_command = Some(AffiliationCommand::decode(&document())?)
                }
                // So clause 6.2.5.1 once spells it.
                media_type::LOCATION | "application/vnd.3gpp.location-info+xml" => {
                    body.location = Some(Location::decode(&document()))
                }
                media_type::MBMS_USAGE => body.usage = Some(Usage::decode(&document())?),
                media_type::SIGNALLING => body.signalling.push(binary(part.octets)),
                media_type::PAYLOAD => body.payload = Some(binary(part.octets)),
                media_type::SDP => {
                    body.mikey = body.mikey.or(sdp::mikey_in(&part.octets));
                    body.sdp = Some(part.octets);
                }
                media_type::MIKEY => body.mikey = Some(IMessage::octets_in(&part.octets)),
                media_type::FILE => body.file = Some(part.octets),
                _ => body.other.push(part),
            }
        }
        Ok(body)
    }

    pub fn encode(self) -> Part {
        multipart::join(self.into_parts())
    }

    pub fn into_parts(self) -> Vec<Part> {
        let documents = [
            self.sdp.map(|octets| Part::new(media_type::SDP, octets)),
            self.info.map(|info| Part::new(media_type::INFO, info.encode())),
            self.resource_list
                .map(|list| Part::new(media_type::RESOURCE_LISTS, xml::resource_list::encode(&list))),
            self.location.map(|location| Part::new(media_type::LOCATION, location.encode())),
            self.presence.map(|presence| Part::new(media_type::PIDF, presence.encode())),
            self.usage.map(|usage| Part::new(media_type::MBMS_USAGE, usage.encode())),
            self.affiliation_command.map(|it| Part::new(media_type::AFFILIATION_COMMAND, it.encode())),
        ];
        let signalling = self.signalling.into_iter().map(|octets| Part::new(media_type::SIGNALLING, octets));
        let payload = self.payload.map(|octets| Part::new(media_type::PAYLOAD, octets));
        let file = self.file.map(|octets| Part::new(media_type::FILE, octets));
        let mikey = self.mikey.map(|octets| Part::new(media_type::MIKEY, BASE64_STANDARD.encode(octets)));
        let parts = documents.into_iter().flatten().chain(mikey).chain(signalling);
        parts.chain(payload).chain(file).chain(self.other).collect()
    }
}
