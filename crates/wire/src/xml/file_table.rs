//! The table that names the files of a FLUTE session, and says how each is cut.

use base64::{Engine, engine::general_purpose::STANDARD};
use chrono::{DateTime, Utc};

use super::element::Element;
use crate::{
    DecodeError,
    mbms::alc::{Blocks, RAPTOR},
    media_type,
};

/// From 1900, when NTP's seconds start, to 1970.
const NTP_OFFSET: i64 = 2_208_988_800;
const SUB_BLOCKS: u8 = 1;
const ALIGNMENT: u8 = 4;

/// A FLUTE session's File Delivery Table (RFC 3926 3.4.2).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileTable(pub Vec<TableEntry>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TableEntry {
    /// The TOI.
    pub object: u16,
    pub location: String,
    pub blocks: Blocks,
}

impl TableEntry {
    fn element(&self) -> Element {
        let (blocks, [high, low]) = (self.blocks, self.blocks.count().to_be_bytes());
        let attributes = [
            ("TOI", self.object.to_string()),
            ("Content-Location", self.location.clone()),
            ("Content-Length", blocks.size().to_string()),
            ("Transfer-Length", blocks.size().to_string()),
            ("Content-Type", media_type::OCTET_STREAM.to_owned()),
            ("FEC-OTI-FEC-Encoding-ID", RAPTOR.to_string()),
            ("FEC-OTI-Maximum-Source-Block-Length", blocks.longest().to_string()),
            ("FEC-OTI-Encoding-Symbol-Length", blocks.symbol_size().to_string()),
            ("FEC-OTI-Scheme-Specific-Info", STANDARD.encode([high, low, SUB_BLOCKS, ALIGNMENT])),
        ];
        attributes.iter().fold(Element::new("File"), |file, (name, value)| file.with_attribute(name, value))
    }

    /// What a file does not state, the table may state for all.
    fn read(file: &Element, table: &Element) -> Option<Self> {
        let stated = |name| file.attribute(name).or(table.attribute(name));
        stated("FEC-OTI-FEC-Encoding-ID").filter(|id| id.parse() == Ok(RAPTOR))?;
        let [high, low, SUB_BLOCKS, _] = *STANDARD.decode(stated("FEC-OTI-Scheme-Specific-Info")?).ok()?
        else {
            return None;
        };
        let size = stated("Content-Length")?.parse().ok()?;
        let symbol_size = stated("FEC-OTI-Encoding-Symbol-Length")?.parse().ok()?;
        Some(Self {
            object: file.attribute("TOI")?.parse().ok()?,
            location: file.attribute("Content-Location")?.to_owned(),
            blocks: Blocks::new(size, symbol_size, u16::from_be_bytes([high, low]))?,
        })
    }
}

impl FileTable {
    pub fn encode(&self, expires: DateTime<Utc>) -> String {
        Element::within("urn:IETF:metadata:2005:FLUTE:FDT", "FDT-Instance")
            .with_attribute("Expires", (expires.timestamp() + NTP_OFFSET) as u32)
            .with_children(self.0.iter().map(TableEntry::element))
            .document()
    }

    /// A file that could not be received as it is described is left out.
    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let table = Element::parse(octets, "FDT-Instance")?;
        Ok(Self(table.all("File").into_iter().filter_map(|file| TableEntry::read(file, &table)).collect()))
    }
}
