//! The one error of every decoder.

/// Why octets could not be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error("the message ends at octet {offset}, inside its {field}")]
    Truncated { field: &'static str, offset: usize },
    #[error("{value:#04x} is not a valid {field}")]
    Reserved { field: &'static str, value: u8 },
    #[error("the message is protected, and there are no keys to read it")]
    Protected,
    #[error("the message names no valid sender")]
    NoSender,
    #[error("the message announces {announced} payloads and holds {found}")]
    PayloadCount { announced: u8, found: usize },
    #[error("the multipart body {0}")]
    Multipart(&'static str),
    #[error("the I_MESSAGE {0}")]
    Mikey(&'static str),
    #[error("the XML cannot be read: {0}")]
    Xml(String),
    #[error("the MSRP frame {0}")]
    Msrp(&'static str),
    #[error("the session description is unusable: {0}")]
    Sdp(String),
    #[error("the broadcast {0}")]
    Broadcast(&'static str),
}
