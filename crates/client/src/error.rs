//! Why something could not be sent.

use mcdata_transport::sip::LinkError;
use mcdata_wire::binary::TooLong;

use crate::{Refusal, release::Cause, rights::Denial};

/// Why a request, or a sign-in, did not succeed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SendError {
    /// The link is down, or went down before the answer. The server may or may not have the request.
    #[error("{0}")]
    Link(String),
    #[error("{}", .0.explain().1)]
    Refused(Refusal),
    /// The request itself is at fault, and was not sent.
    #[error("{0}")]
    Invalid(String),
    /// The media plane broke, though the link may be up. Trying again may help.
    #[error("{0}")]
    Broken(String),
    /// The other end will not have this over the media plane, or cannot.
    #[error("{0}")]
    Unacceptable(String),
    /// The network's documents forbid it, so it was not sent.
    #[error("{}", .0.1)]
    Denied(Denial),
    #[error("it was released")]
    Released(Cause),
}

impl From<LinkError> for SendError {
    fn from(error: LinkError) -> Self {
        match error {
            LinkError::Unwritable(_) => Self::Invalid(error.to_string()),
            _ => Self::Link(error.to_string()),
        }
    }
}

impl From<TooLong> for SendError {
    fn from(error: TooLong) -> Self {
        Self::Invalid(error.to_string())
    }
}
