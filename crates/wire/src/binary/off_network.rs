//! What one UDP datagram holds off-network (9.3.1, 15.1.7, 15.1.8, 15.1.14 to 15.1.17).
//!
//! The standard has only texts, their reports and alerts. The rest is an extension, behind a first octet of its own, by which
//! any other client knows to ignore it.

use std::{ops::Range, str::FromStr};

pub use super::codes::Presence;
use super::{
    Elements, FileDisposition, Notification, ShortDataDisposition, Signalling, Timestamp, TooLong,
    codes::Code, reader::Reader,
};
use crate::{ConversationId, DecodeError, GroupId, MessageId, UserId};

pub const PORT: u16 = 8809;
/// The MONP MCDATA MESSAGE CARRIER (TS 24.379 15.1.23).
pub const CARRIER: u8 = 0x15;
pub const EXTENSION_CARRIER: u8 = 0xF0;
/// One dissector has a notification's sender as an optional element.
const SENDER_AS_ELEMENT: u8 = 0x51;
const ORGANISATION: u8 = 0x7F;

mod kind {
    pub(super) const TEXT: u8 = 0x07;
    pub(super) const TEXT_REPORT: u8 = 0x08;
    pub(super) const ALERT: u8 = 0x11;
    pub(super) const ALERT_ACK: u8 = 0x12;
    pub(super) const CANCEL: u8 = 0x13;
    pub(super) const CANCEL_ACK: u8 = 0x14;
    pub(super) const FILE: u8 = 0x1E;
    pub(super) const FILE_REPORT: u8 = 0x1F;
    pub(super) const PRESENCE: u8 = 0x20;
    pub(super) const WANT: u8 = 0x21;
    pub(super) const TICKET: u8 = 0x22;
    pub(super) const PIECE: u8 = 0x23;
    pub(super) const GONE: u8 = 0x24;
}

/// The first four must name their sender.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Datagram {
    Text(Signalling),
    TextReport(Notification<ShortDataDisposition>),
    File(Signalling),
    FileReport(Notification<FileDisposition>),
    Presence { user: UserId, name: String, state: Presence },
    Transfer(MessageId, Transfer),
    Alert(Alert),
}

/// An emergency alert or its cancellation, or a neighbour's acknowledgement of either (16.3).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Alert {
    pub group: GroupId,
    /// Who is in emergency.
    pub user: UserId,
    pub stands: bool,
    pub acknowledged_by: Option<UserId>,
    pub organisation: Option<String>,
}

impl Alert {
    /// It is raised or, unless it `stands`, cancelled.
    pub fn of(user: UserId, group: GroupId, stands: bool) -> Self {
        Self { group, user, stands, acknowledged_by: None, organisation: None }
    }

    fn encode(&self) -> Result<Vec<u8>, TooLong> {
        let kind = match (self.stands, &self.acknowledged_by) {
            (true, None) => kind::ALERT,
            (true, Some(_)) => kind::ALERT_ACK,
            (false, None) => kind::CANCEL,
            (false, Some(_)) => kind::CANCEL_ACK,
        };
        let mut out = [vec![CARRIER, kind], sized(self.group.as_str())?, sized(self.user.as_str())?].concat();
        if let Some(user) = &self.acknowledged_by {
            out.extend(sized(user.as_str())?);
        }
        if let Some(name) = &self.organisation {
            out.push(ORGANISATION);
            out.extend(sized(name)?);
        }
        Ok(out)
    }

    /// Nothing after its mandatory fields can cost it. MCPTT's alert has the organisation with no identifier.
    fn read(kind: u8, reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        let group = read_id(reader, "group")?;
        let user = read_id(reader, "originating user")?;
        let acknowledged_by = matches!(kind, kind::ALERT_ACK | kind::CANCEL_ACK)
            .then(|| read_id(reader, "sender"))
            .transpose()?;
        let name = match reader.rest() {
            [ORGANISATION, name @ ..] | name @ [0, ..] if kind == kind::ALERT => name,
            _ => &[],
        };
        let organisation = Reader::new(name).text("organisation").ok().filter(|it| !it.is_empty());
        Ok(Self { group, user, stands: kind < kind::CANCEL, acknowledged_by, organisation })
    }
}

/// A recipient pulls a file from its sender.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Transfer {
    Want {
        ticket: u64,
        ranges: Vec<Range<u64>>,
    },
    /// The answer to a wrong ticket. Only who can receive at an address learns its ticket, so nobody can have a file
    /// sent to another.
    Ticket(u64),
    Piece {
        offset: u64,
        octets: Vec<u8>,
    },
    Gone,
}

fn sized(text: &str) -> Result<Vec<u8>, TooLong> {
    Ok([&u16::try_from(text.len()).map_err(|_| TooLong)?.to_be_bytes(), text.as_bytes()].concat())
}

fn read_id<Id: FromStr>(reader: &mut Reader<'_>, field: &'static str) -> Result<Id, DecodeError> {
    reader.text(field)?.parse().map_err(|_| DecodeError::NoSender)
}

/// `between` goes after the time.
fn write(start: &[u8], between: &[u8], it: &Signalling) -> Result<Vec<u8>, TooLong> {
    let sender = sized(it.elements.sender.as_ref().map_or("", UserId::as_str))?;
    let mut out = [start, &it.time.0, between, it.conversation.octets(), it.id.octets(), &sender].concat();
    Elements { sender: None, ..it.elements.clone() }.write(&mut out)?;
    Ok(out)
}

fn read(reader: &mut Reader<'_>, is_counted: bool) -> Result<Signalling, DecodeError> {
    let time = Timestamp(reader.array("date and time")?);
    let announced = if is_counted { reader.octet("number of payloads")? } else { 0 };
    let conversation = ConversationId::from_octets(reader.array("Conversation ID")?);
    let id = MessageId::from_octets(reader.array("Message ID")?);
    if reader.rest().first() == Some(&SENDER_AS_ELEMENT) {
        reader.octet("sender")?;
    }
    let elements = Elements { sender: Some(read_id(reader, "sender")?), ..Elements::read(reader)? };
    Ok(Signalling { time, conversation, id, elements: elements.with_all_of(announced)? })
}

fn read_report<Kind: Code>(reader: &mut Reader<'_>) -> Result<Notification<Kind>, DecodeError> {
    Ok(Notification { kind: Kind::read(reader)?, about: read(reader, false)? })
}

impl Transfer {
    fn encode(&self, id: MessageId) -> Vec<u8> {
        let (kind, numbers, octets): (_, Vec<u64>, &[u8]) = match self {
            Self::Want { ticket, ranges } => {
                let ends = ranges.iter().flat_map(|it| [it.start, it.end]);
                (kind::WANT, [*ticket].into_iter().chain(ends).collect(), &[])
            }
            Self::Ticket(ticket) => (kind::TICKET, vec![*ticket], &[]),
            Self::Piece { offset, octets } => (kind::PIECE, vec![*offset], octets),
            Self::Gone => (kind::GONE, Vec::new(), &[]),
        };
        let numbers: Vec<_> = numbers.into_iter().flat_map(u64::to_be_bytes).collect();
        [&[EXTENSION_CARRIER, kind][..], id.octets(), &numbers, octets].concat()
    }

    fn read(kind: u8, reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        let mut number = || reader.array("number").map(u64::from_be_bytes);
        Ok(match kind {
            kind::WANT => Self::Want {
                ticket: number()?,
                ranges: std::iter::from_fn(|| Some(number().ok()?..number().ok()?)).collect(),
            },
            kind::TICKET => Self::Ticket(number()?),
            kind::PIECE => Self::Piece { offset: number()?, octets: reader.rest().to_vec() },
            _ => Self::Gone,
        })
    }
}

impl Datagram {
    pub fn encode(&self) -> Result<Vec<u8>, TooLong> {
        match self {
            Self::Text(it) => {
                let count = it.elements.payload_count().try_into().map_err(|_| TooLong)?;
                write(&[CARRIER, kind::TEXT], &[count], it)
            }
            Self::TextReport(it) => write(&[CARRIER, kind::TEXT_REPORT, it.kind.code()], &[], &it.about),
            Self::File(it) => write(&[EXTENSION_CARRIER, kind::FILE], &[], it),
            Self::FileReport(it) => {
                write(&[EXTENSION_CARRIER, kind::FILE_REPORT, it.kind.code()], &[], &it.about)
            }
            Self::Presence { user, name, state } => {
                let start = vec![EXTENSION_CARRIER, kind::PRESENCE, state.code()];
                Ok([start, sized(user.as_str())?, sized(name)?].concat())
            }
            Self::Transfer(id, step) => Ok(step.encode(*id)),
            Self::Alert(it) => it.encode(),
        }
    }

    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let reader = &mut Reader::new(octets);
        Ok(match reader.array("message type")? {
            [CARRIER, kind::TEXT] => Self::Text(read(reader, true)?),
            [CARRIER, kind::TEXT_REPORT] => Self::TextReport(read_report(reader)?),
            [CARRIER, kind @ kind::ALERT..=kind::CANCEL_ACK] => Self::Alert(Alert::read(kind, reader)?),
            [EXTENSION_CARRIER, kind::FILE] => Self::File(read(reader, false)?),
            [EXTENSION_CARRIER, kind::FILE_REPORT] => Self::FileReport(read_report(reader)?),
            [EXTENSION_CARRIER, kind::PRESENCE] => Self::Presence {
                state: Code::read(reader)?,
                user: read_id(reader, "sender")?,
                name: reader.text("name")?,
            },
            [EXTENSION_CARRIER, kind @ kind::WANT..=kind::GONE] => Self::Transfer(
                MessageId::from_octets(reader.array("Message ID")?),
                Transfer::read(kind, reader)?,
            ),
            [CARRIER | EXTENSION_CARRIER, value] => {
                return Err(DecodeError::Reserved { field: "message type", value });
            }
            [value, _] => return Err(DecodeError::Reserved { field: "carrier", value }),
        })
    }
}
