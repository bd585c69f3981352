//! Short data that is meant for a program rather than for the user (9.2.1.2).

use mcdata_gate::{Data, Protection};
use mcdata_wire::binary::{Application, DispositionRequest, Signalling};

use crate::{Origin, inbound::arrival::Unreadable};

const NAMED_BY_TEXT: u8 = 1;
const NAMED_BY_URI: u8 = 2;

#[derive(Debug, Clone)]
pub struct ForApplication {
    pub origin: Origin,
    /// The Application ID in digits, or the Extended application ID.
    pub application: String,
    /// The data of every payload, joined.
    pub data: Vec<u8>,
    /// The application metadata container.
    pub metadata: Option<Vec<u8>>,
    pub wanted: Option<DispositionRequest>,
    pub protection: Protection,
}

impl ForApplication {
    pub(crate) fn read(
        origin: Origin,
        signalling: Signalling,
        (data, protection): (Data, Protection),
    ) -> Result<Self, Unreadable> {
        let elements = signalling.elements;
        let Application { id, extended_id } = elements.application;
        let name = extended_id
            .map(|octets| String::from_utf8_lossy(octets.get(1..).unwrap_or_default()).into_owned());
        Ok(Self {
            origin,
            application: id.map(|id| id.to_string()).or(name).unwrap_or_default(),
            data: data.payloads?.into_iter().flat_map(|payload| payload.data).collect(),
            metadata: elements.application_metadata,
            wanted: elements.disposition_request,
            protection,
        })
    }
}

/// A number up to 255 is an Application ID, and anything else an Extended application ID.
pub fn named(name: &str) -> Application {
    let kind = if name.contains(':') { NAMED_BY_URI } else { NAMED_BY_TEXT };
    let id = name.parse().ok();
    Application { id, extended_id: id.is_none().then(|| [&[kind], name.as_bytes()].concat()) }
}
