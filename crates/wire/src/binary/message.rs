//! The messages (15.1), and the mandatory fields of each.

use super::{
    Elements, FileDisposition, FileFate, ReleaseKind, ShortDataDisposition, TerminationKind, Timestamp,
    TooLong, codes::Code, reader::Reader,
};
use crate::{ConversationId, DecodeError, MessageId};

/// Message types (15.2.2).
mod kind {
    pub(super) const SDS_SIGNALLING: u8 = 0x01;
    pub(super) const FD_SIGNALLING: u8 = 0x02;
    pub(super) const DATA: u8 = 0x03;
    pub(super) const SDS_NOTIFICATION: u8 = 0x05;
    pub(super) const FD_NOTIFICATION: u8 = 0x06;
    pub(super) const FD_NETWORK_NOTIFICATION: u8 = 0x09;
    pub(super) const RELEASE: u8 = 0x0A;
    pub(super) const DEFERRED_REQUEST: u8 = 0x0B;
    pub(super) const DEFERRED_RESPONSE: u8 = 0x0C;
    pub(super) const FD_HTTP_TERMINATION: u8 = 0x0D;
    /// The "protected" and "authenticated" bits, with either of which the layouts do not apply.
    pub(super) const SECURED: u8 = 0xC0;
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Message {
    SdsSignalling(Signalling),
    FdSignalling(Signalling),
    Data(Elements),
    SdsNotification(Notification<ShortDataDisposition>),
    FdNotification(Notification<FileDisposition>),
    FdNetworkNotification(Notification<FileFate>),
    Release {
        kind: ReleaseKind,
        elements: Elements,
    },
    DeferredRequest,
    DeferredResponse(Elements),
    FdHttpTermination {
        conversation: ConversationId,
        id: MessageId,
        kind: TerminationKind,
        elements: Elements,
    },
}

/// What announces a text or a file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signalling {
    pub time: Timestamp,
    pub conversation: ConversationId,
    pub id: MessageId,
    pub elements: Elements,
}

/// News of an earlier text or file. The IDs are the original's, and the time is that of the news.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notification<Kind> {
    pub kind: Kind,
    pub about: Signalling,
}

impl Signalling {
    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        Ok(Self {
            time: Timestamp(reader.array("date and time")?),
            conversation: ConversationId::from_octets(reader.array("Conversation ID")?),
            id: MessageId::from_octets(reader.array("Message ID")?),
            elements: Elements::read(reader)?,
        })
    }

    fn write(&self, start: &[u8]) -> Result<Vec<u8>, TooLong> {
        write(&[start, &self.time.0, self.conversation.octets(), self.id.octets()], &self.elements)
    }
}

fn read_notification<Kind: Code>(reader: &mut Reader<'_>) -> Result<Notification<Kind>, DecodeError> {
    Ok(Notification { kind: Kind::read(reader)?, about: Signalling::read(reader)? })
}

fn write(mandatory: &[&[u8]], elements: &Elements) -> Result<Vec<u8>, TooLong> {
    let mut out = mandatory.concat();
    elements.write(&mut out)?;
    Ok(out)
}

fn write_counted(kind: u8, elements: &Elements) -> Result<Vec<u8>, TooLong> {
    write(&[&[kind, u8::try_from(elements.payload_count()).map_err(|_| TooLong)?]], elements)
}

fn read_data(reader: &mut Reader<'_>) -> Result<Elements, DecodeError> {
    let announced = reader.octet("number of payloads")?;
    Elements::read(reader)?.with_all_of(announced)
}

impl Message {
    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let reader = &mut Reader::new(octets);
        Ok(match reader.octet("message type")? {
            kind::SDS_SIGNALLING => Self::SdsSignalling(Signalling::read(reader)?),
            kind::FD_SIGNALLING => Self::FdSignalling(Signalling::read(reader)?),
            kind::DATA => Self::Data(read_data(reader)?),
            kind::SDS_NOTIFICATION => Self::SdsNotification(read_notification(reader)?),
            kind::FD_NOTIFICATION => Self::FdNotification(read_notification(reader)?),
            kind::FD_NETWORK_NOTIFICATION => Self::FdNetworkNotification(read_notification(reader)?),
            kind::RELEASE => Self::Release { kind: Code::read(reader)?, elements: Elements::read(reader)? },
            kind::DEFERRED_REQUEST => Self::DeferredRequest,
            kind::DEFERRED_RESPONSE => {
                reader.octet("number of payloads")?;
                Self::DeferredResponse(Elements::read(reader)?)
            }
            kind::FD_HTTP_TERMINATION => Self::FdHttpTermination {
                conversation: ConversationId::from_octets(reader.array("Conversation ID")?),
                id: MessageId::from_octets(reader.array("Message ID")?),
                kind: Code::read(reader)?,
                elements: Elements::read(reader)?,
            },
            value if value & kind::SECURED != 0 => return Err(DecodeError::Protected),
            value => return Err(DecodeError::Reserved { field: "message type", value }),
        })
    }

    pub fn encode(&self) -> Result<Vec<u8>, TooLong> {
        match self {
            Self::SdsSignalling(signalling) => signalling.write(&[kind::SDS_SIGNALLING]),
            Self::FdSignalling(signalling) => signalling.write(&[kind::FD_SIGNALLING]),
            Self::Data(elements) => write_counted(kind::DATA, elements),
            Self::SdsNotification(it) => it.about.write(&[kind::SDS_NOTIFICATION, it.kind.code()]),
            Self::FdNotification(it) => it.about.write(&[kind::FD_NOTIFICATION, it.kind.code()]),
            Self::FdNetworkNotification(it) => {
                it.about.write(&[kind::FD_NETWORK_NOTIFICATION, it.kind.code()])
            }
            Self::Release { kind, elements } => write(&[&[kind::RELEASE, kind.code()]], elements),
            Self::DeferredRequest => Ok(vec![kind::DEFERRED_REQUEST]),
            Self::DeferredResponse(elements) => write_counted(kind::DEFERRED_RESPONSE, elements),
            Self::FdHttpTermination { conversation, id, kind, elements } => write(
                &[&[kind::FD_HTTP_TERMINATION], conversation.octets(), id.octets(), &[kind.code()]],
                elements,
            ),
        }
    }
}
