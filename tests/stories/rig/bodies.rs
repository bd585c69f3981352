//! The bodies that a scripted server, or a story's own client, sends.

use chrono::Utc;
use mcdata_client::{Client, FileSeal, Target};
use mcdata_wire::{
    Body, ConversationId, MessageId,
    binary::{Elements, Message, Payload, Signalling},
    xml::Info,
};

use crate::rig::scene::user;

pub(crate) fn signalling(elements: Elements) -> Signalling {
    Signalling {
        time: Utc::now().into(),
        conversation: ConversationId::random(),
        id: MessageId::random(),
        elements,
    }
}

pub(crate) fn from(name: &str) -> Option<Info> {
    Some(Info { calling_user: Some(user(name)), ..Info::default() })
}

pub(crate) fn text_with(info: Option<Info>, elements: Elements, octets: &[u8]) -> Body {
    let data = Elements {
        payloads: vec![Payload { content_type: Payload::TEXT, data: octets.into() }],
        ..Elements::default()
    };
    Body {
        info,
        signalling: vec![Message::SdsSignalling(signalling(elements)).encode().unwrap()],
        payload: Some(Message::Data(data).encode().unwrap()),
        ..Body::default()
    }
}

pub(crate) fn text(words: &str) -> Body {
    text_with(from("e1"), Elements::default(), words.as_bytes())
}

/// How a client seals a file of this size.
pub(crate) async fn seal(client: &Client, to: &Target, size: u64) -> FileSeal {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(size).unwrap();
    client.file_protection.seal(to, (MessageId::random(), Utc::now()), file.path()).await.unwrap()
}
