//! Recognises what is encrypted or signed (TS 33.180 8, 9.3). There are no keys here to read it with.

use mcdata_gate::Opened;
use mcdata_wire::{
    MessageId, Priority,
    binary::Message,
    xml::{Encrypted, Info},
};
use uuid::Uuid;

use super::arrival::origin;
use crate::{Origin, PriorityAndAlias, procedures::short_data::Text};

pub(crate) const CONTENT: &str =
    "[Encrypted content that this console cannot read. Ask the sender by radio.]";
const NOTIFICATION: &str = "[An encrypted emergency notification that this console cannot read. It may be an alert, or its end. Ask by radio.]";

/// The text that stands for what cannot be read. It asks for no report, since nothing has been delivered or read.
pub(crate) fn stand_in(mut marks: PriorityAndAlias, opened: &Opened) -> Option<Text> {
    let info = opened.body.info().clone();
    let text = match info.encrypted {
        Some(Encrypted::Indicators) => {
            marks.priority = Priority::Emergency;
            NOTIFICATION
        }
        _ if opened.protected.is_some() => CONTENT,
        _ => return None,
    };
    let origin = match opened.signalling.first() {
        Some(Ok(Message::SdsSignalling(it) | Message::FdSignalling(it))) => origin(info, it),
        _ => unknown_origin(info, opened),
    };
    let octets = opened.data.as_ref().map(|data| data.octets.clone()).unwrap_or_default();
    Some(Text {
        origin,
        marks,
        reply_to: None,
        wanted: None,
        delivered_after: None,
        text: text.to_owned(),
        octets,
        status: None,
        position: None,
    })
}

/// The ID is made of the ciphertext, so that a repeat is shown once.
fn unknown_origin(info: Info, opened: &Opened) -> Origin {
    let of_octets =
        |octets: &Vec<u8>| MessageId::from_octets(Uuid::new_v5(&Uuid::nil(), octets).into_bytes());
    let id = opened.protected.as_ref().filter(|it| !it.is_empty()).map_or_else(MessageId::random, of_octets);
    Origin { sender: info.calling_user, group: info.calling_group, ..Origin::unknown(id) }
}
