//! The description of one MSRP session (9.2.3.2.1, 10.2.5.2.1).

use std::fmt::Write;

use sdp_types::Session;
use strum::{Display, EnumString};

use crate::{DecodeError, Metadata, Service, media_type, msrp::Uri, protection::IMessage};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString)]
pub enum Direction {
    #[strum(serialize = "sendonly")]
    SendOnly,
    #[strum(serialize = "recvonly")]
    ReceiveOnly,
    #[strum(serialize = "sendrecv")]
    Both,
}

/// Who opens the TCP connection (RFC 6135).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Setup {
    Active,
    Passive,
    #[strum(serialize = "actpass")]
    Either,
}

const OVER_TCP: &str = "TCP/MSRP";
const OVER_TLS: &str = "TCP/TLS/MSRP";

/// What a session is for. An answer repeats the offer's, turned round.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Terms {
    pub direction: Direction,
    /// Never enforced: the standard's own lists leave out the types that it then sends.
    pub accept_types: String,
    /// The largest message that this end takes.
    pub max_size: Option<u64>,
    pub file: Option<Metadata>,
    pub transfer_id: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sdp {
    /// The nearest hop first, and the end itself last. Never empty.
    pub path: Vec<Uri>,
    /// Without it, the offerer connects.
    pub setup: Option<Setup>,
    /// Of the certificate that this end will show, each as `sha-256 4A:AD:…` (RFC 8122 5).
    pub fingerprints: Vec<String>,
    pub terms: Terms,
}

/// What comes before an I_MESSAGE in base64 (RFC 4567).
pub const KEY_ATTRIBUTE: &str = "a=key-mgmt:mikey ";

/// It may stand at either level.
pub(crate) fn mikey_in(sdp: &[u8]) -> Option<Vec<u8>> {
    let mut lines = sdp.split(|&octet| octet == b'\n');
    lines.find_map(|line| line.strip_prefix(KEY_ATTRIBUTE.as_bytes())).map(IMessage::octets_in)
}

impl Terms {
    pub fn new(service: Service, direction: Direction) -> Self {
        let accept_types = match service {
            Service::ShortData => format!("{} {}", media_type::SIGNALLING, media_type::PAYLOAD),
            _ => media_type::SIGNALLING.to_owned(),
        };
        Self { direction, accept_types, max_size: None, file: None, transfer_id: None }
    }

    pub fn for_file(file: &Metadata) -> Self {
        let file = Metadata { available_until: None, description: None, ..file.clone() };
        let terms = Self::new(Service::FileDistribution, Direction::SendOnly);
        Self { file: Some(file), transfer_id: Some(crate::msrp::new_id()), ..terms }
    }

    pub fn answered(&self, max_size: Option<u64>) -> Self {
        let direction = match self.direction {
            Direction::SendOnly => Direction::ReceiveOnly,
            Direction::ReceiveOnly => Direction::SendOnly,
            Direction::Both => Direction::Both,
        };
        Self { direction, max_size, ..self.clone() }
    }
}

impl Sdp {
    pub fn is_tls(&self) -> bool {
        self.path.first().is_some_and(|hop| hop.is_tls)
    }

    /// The path as a To-Path header has it.
    pub fn to_path(&self) -> String {
        self.path.iter().map(Uri::to_string).collect::<Vec<_>>().join(" ")
    }

    pub fn encode(&self) -> String {
        let (host, port) = self.path.last().map_or(("", 0), |own| (own.host.as_str(), own.port));
        let address = format!("IN {} {host}", if host.contains(':') { "IP6" } else { "IP4" });
        let protocol = if self.is_tls() { OVER_TLS } else { OVER_TCP };
        let Terms { direction, accept_types, max_size, file, transfer_id } = &self.terms;
        let attributes = [
            Some(direction.to_string()),
            Some(format!("path:{}", self.to_path())),
            Some(format!("accept-types:{accept_types}")),
            self.setup.map(|setup| format!("setup:{setup}")),
            max_size.map(|size| format!("max-size:{size}")),
            file.as_ref().map(Metadata::to_string).filter(|selector| !selector.is_empty()),
            transfer_id.as_ref().map(|id| format!("file-transfer-id:{id}")),
        ];
        let mut text = format!(
            "v=0\r\no=- 1 1 {address}\r\ns=-\r\nc={address}\r\nt=0 0\r\nm=message {port} {protocol} *\r\n"
        );
        let fingerprints = self.fingerprints.iter().map(|it| format!("fingerprint:{it}"));
        attributes
            .into_iter()
            .flatten()
            .chain(fingerprints)
            .for_each(|attribute| _ = write!(text, "a={attribute}\r\n"));
        text
    }

    /// Refuses whatever is not one MSRP stream over TCP that could be opened.
    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let unusable = |why: &str| DecodeError::Sdp(why.to_owned());
        let session = Session::parse(octets).map_err(|error| unusable(&error.to_string()))?;
        let [media] = session.medias.as_slice() else {
            return Err(unusable("it has not exactly one stream"));
        };
        let is_tls = media.proto.eq_ignore_ascii_case(OVER_TLS);
        if media.media != "message" || !(is_tls || media.proto.eq_ignore_ascii_case(OVER_TCP)) {
            return Err(unusable("its stream is not MSRP over TCP"));
        }
        let attributes = || media.attributes.iter().chain(&session.attributes);
        let find = |name: &str| attributes().find(|it| it.attribute.trim().eq_ignore_ascii_case(name));
        let value = |name| find(name).and_then(|it| it.value.as_deref()).map(str::trim);
        let setup = value("setup").map(|word| word.parse().ok());
        if media.port == 0 || find("inactive").is_some() || setup == Some(None) {
            return Err(unusable("its stream is declined or on hold"));
        }
        let path =
            value("path").unwrap_or_default().split_whitespace().map(Uri::parse).collect::<Option<Vec<_>>>();
        let path = path.filter(|path| path.first().is_some_and(|hop| hop.is_tls == is_tls));
        let direction = attributes().find_map(|it| it.attribute.trim().parse().ok());
        let fingerprints = attributes().filter(|it| it.attribute.trim().eq_ignore_ascii_case("fingerprint"));
        Ok(Self {
            fingerprints: fingerprints.filter_map(|it| it.value.clone()).collect(),
            path: path.ok_or_else(|| unusable("it has no MSRP path for its protocol"))?,
            setup: setup.flatten(),
            terms: Terms {
                direction: direction.unwrap_or(Direction::Both),
                accept_types: value("accept-types").unwrap_or("*").to_owned(),
                max_size: value("max-size").and_then(|size| size.parse().ok()),
                file: value("file-selector").map(Metadata::parse),
                transfer_id: value("file-transfer-id").map(str::to_owned),
            },
        })
    }
}
