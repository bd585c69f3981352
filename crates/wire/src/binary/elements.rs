//! The optional information elements (15.2).

use super::{
    DispositionRequest, ExtensionResponse, Payload, ReleaseResponse, TooLong, codes::Code, reader::Reader,
};
use crate::{DecodeError, GroupId, MessageId, UserId};

/// Element identifiers. From 0x80 up, the low half of the octet is the value.
mod iei {
    pub(super) const IN_REPLY_TO: u8 = 0x21;
    pub(super) const APPLICATION: u8 = 0x22;
    pub(super) const SENDER: u8 = 0x51;
    pub(super) const DEFERRED_SIGNALLING: u8 = 0x52;
    pub(super) const APPLICATION_METADATA: u8 = 0x53;
    pub(super) const PAYLOAD: u8 = 0x78;
    pub(super) const METADATA: u8 = 0x79;
    pub(super) const PROTECTED_PAYLOAD: u8 = 0x7A;
    pub(super) const GROUP: u8 = 0x7B;
    pub(super) const RECIPIENT: u8 = 0x7C;
    pub(super) const EXTENDED_APPLICATION: u8 = 0x7D;
    pub(super) const USER_LOCATION: u8 = 0x7E;
    pub(super) const DISPOSITION_REQUEST: u8 = 0x80;
    pub(super) const COMPLETION_REQUEST: u8 = 0x91;
    pub(super) const MANDATORY_DOWNLOAD: u8 = 0xA1;
    pub(super) const REMAINING_DATA_QUERY: u8 = 0xB1;
    pub(super) const EXTENSION_RESPONSE: u8 = 0xC0;
    pub(super) const RELEASE_RESPONSE: u8 = 0xD0;
}

/// Names the application that a message is for. With neither part, it is for the user.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Application {
    pub id: Option<u8>,
    /// A content type octet (1 text, 2 URI), then the identifier (15.2.24).
    pub extended_id: Option<Vec<u8>>,
}

impl Application {
    pub fn is_named(&self) -> bool {
        self.id.is_some() || self.extended_id.is_some()
    }
}

/// An entry of the deferred list (11.3).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Deferred {
    /// An entry belongs to the group that was last named before it.
    pub group: Option<GroupId>,
    /// An FD SIGNALLING PAYLOAD message.
    pub signalling: Vec<u8>,
}

/// The optional part of a message.
///
/// Each message allows only some of these, but all put them in the same order, which is that of the fields.
/// They are read in any order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Elements {
    pub in_reply_to: Option<MessageId>,
    pub application: Application,
    pub disposition_request: Option<DispositionRequest>,
    pub report_completion: bool,
    pub mandatory_download: bool,
    pub query_remaining_data: bool,
    pub extension_response: Option<ExtensionResponse>,
    pub release_response: Option<ReleaseResponse>,
    /// A TS 33.180 container, in place of a payload.
    pub protected_payload: Option<Vec<u8>>,
    /// Whom a message is for that is sent off-network.
    pub group: Option<GroupId>,
    pub recipient: Option<UserId>,
    pub payloads: Vec<Payload>,
    /// Those with no group must come first.
    pub deferred: Vec<Deferred>,
    /// See [`crate::Metadata`].
    pub metadata: Option<String>,
    pub user_location: Option<Vec<u8>>,
    pub sender: Option<UserId>,
    pub application_metadata: Option<Vec<u8>>,
    /// Everything from the first element whose length cannot be known.
    pub tail: Vec<u8>,
}

impl Elements {
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        let (mut elements, mut group) = (Self::default(), None::<GroupId>);
        loop {
            let rest = reader.rest();
            let Ok(identifier) = reader.octet("element") else { return Ok(elements) };
            match identifier {
                iei::IN_REPLY_TO => {
                    elements.in_reply_to = Some(MessageId::from_octets(reader.array("InReplyTo")?))
                }
                iei::APPLICATION => elements.application.id = Some(reader.octet("Application ID")?),
                iei::SENDER => elements.sender = reader.text("sender")?.parse().ok(),
                iei::APPLICATION_METADATA => {
                    elements.application_metadata = Some(reader.sized("application metadata")?.into());
                }
                iei::PAYLOAD => {
                    let mut payload = Reader::new(reader.sized("payload")?);
                    let content_type = payload.octet("payload content type")?;
                    elements.payloads.push(Payload { content_type, data: payload.rest().into() });
                }
                iei::METADATA => elements.metadata = Some(reader.text("metadata")?),
                iei::PROTECTED_PAYLOAD => {
                    elements.protected_payload = Some(reader.sized("protected payload")?.into())
                }
                iei::EXTENDED_APPLICATION => {
                    elements.application.extended_id = Some(reader.sized("Extended application ID")?.into());
                }
                iei::USER_LOCATION => elements.user_location = Some(reader.sized("user location")?.into()),
                iei::GROUP => {
                    group = reader.text("group")?.parse().ok();
                    elements.group.clone_from(&group);
                }
                iei::RECIPIENT => elements.recipient = reader.text("recipient")?.parse().ok(),
                iei::DEFERRED_SIGNALLING => {
                    let signalling = reader.sized("deferred signalling")?.into();
                    elements.group = None;
                    elements.deferred.push(Deferred { group: group.clone(), signalling });
                }
                0x7F => _ = reader.sized("element")?,
                0x80.. => elements.read_half_octet(identifier),
                _ => return Ok(Self { tail: rest.into(), ..elements }),
            }
        }
    }

    /// An unknown identifier or a reserved value is skipped.
    fn read_half_octet(&mut self, octet: u8) {
        let value = octet & 0x0F;
        match (octet, octet & 0xF0) {
            (iei::COMPLETION_REQUEST, _) => self.report_completion = true,
            (iei::MANDATORY_DOWNLOAD, _) => self.mandatory_download = true,
            (iei::REMAINING_DATA_QUERY, _) => self.query_remaining_data = true,
            (_, iei::DISPOSITION_REQUEST) => self.disposition_request = Code::from_code(value),
            (_, iei::EXTENSION_RESPONSE) => self.extension_response = Code::from_code(value),
            (_, iei::RELEASE_RESPONSE) => self.release_response = Code::from_code(value),
            _ => {}
        }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) -> Result<(), TooLong> {
        if let Some(id) = self.in_reply_to {
            out.push(iei::IN_REPLY_TO);
            out.extend(id.octets());
        }
        out.extend(self.application.id.into_iter().flat_map(|id| [iei::APPLICATION, id]));
        out.extend(self.disposition_request.map(|request| iei::DISPOSITION_REQUEST | request.code()));
        out.extend(self.report_completion.then_some(iei::COMPLETION_REQUEST));
        out.extend(self.mandatory_download.then_some(iei::MANDATORY_DOWNLOAD));
        out.extend(self.query_remaining_data.then_some(iei::REMAINING_DATA_QUERY));
        out.extend(self.extension_response.map(|response| iei::EXTENSION_RESPONSE | response.code()));
        out.extend(self.release_response.map(|response| iei::RELEASE_RESPONSE | response.code()));
        write_sized(out, iei::PROTECTED_PAYLOAD, self.protected_payload.as_deref())?;
        write_sized(out, iei::GROUP, self.group.as_ref().map(|group| group.as_str().as_bytes()))?;
        write_sized(out, iei::RECIPIENT, self.recipient.as_ref().map(|user| user.as_str().as_bytes()))?;
        for payload in &self.payloads {
            let value = [&[payload.content_type], payload.data.as_slice()].concat();
            write_sized(out, iei::PAYLOAD, Some(&value))?;
        }
        for Deferred { group, signalling } in &self.deferred {
            write_sized(out, iei::GROUP, group.as_ref().map(|group| group.as_str().as_bytes()))?;
            write_sized(out, iei::DEFERRED_SIGNALLING, Some(signalling))?;
        }
        write_sized(out, iei::METADATA, self.metadata.as_deref().map(str::as_bytes))?;
        write_sized(out, iei::EXTENDED_APPLICATION, self.application.extended_id.as_deref())?;
        write_sized(out, iei::USER_LOCATION, self.user_location.as_deref())?;
        write_sized(out, iei::SENDER, self.sender.as_ref().map(|sender| sender.as_str().as_bytes()))?;
        write_sized(out, iei::APPLICATION_METADATA, self.application_metadata.as_deref())?;
        out.extend(&self.tail);
        Ok(())
    }

    /// Fewer payloads than announced means that the message was cut between two of them.
    pub(super) fn with_all_of(self, announced: u8) -> Result<Self, DecodeError> {
        let found = self.payload_count();
        if found < announced.into() { Err(DecodeError::PayloadCount { announced, found }) } else { Ok(self) }
    }

    /// What the Number of payloads field counts (15.2.12).
    pub fn payload_count(&self) -> usize {
        self.payloads.len() + self.deferred.len() + usize::from(self.protected_payload.is_some())
    }
}

/// Writes a TLV-E element, if there is a value.
fn write_sized(out: &mut Vec<u8>, identifier: u8, value: Option<&[u8]>) -> Result<(), TooLong> {
    if let Some(value) = value {
        out.push(identifier);
        out.extend(u16::try_from(value.len()).map_err(|_| TooLong)?.to_be_bytes());
        out.extend(value);
    }
    Ok(())
}
