//! Why something could not be sent.

use mcdata_gate::{NoKey, SealError};
use mcdata_transport::{
    call::CallError,
    sip::{End, LinkError, Response},
};
use mcdata_wire::{Reason, UserId};

use crate::{Refusal, TransferError, context::Context, identity::rights::Denial, procedures::release::Cause};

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
    #[error(transparent)]
    NoKey(NoKey),
    #[error("it was released")]
    Released(Cause),
    /// It was for an alias, and has gone to nobody. The server names this holder (9.2.2.4.2).
    #[error("it is to be sent to {0}")]
    Redirected(UserId),
}

impl From<LinkError> for SendError {
    fn from(error: LinkError) -> Self {
        match error {
            LinkError::Unwritable(_) => Self::Invalid(error.to_string()),
            _ => Self::Link(error.to_string()),
        }
    }
}

impl From<SealError> for SendError {
    fn from(error: SealError) -> Self {
        match error {
            SealError::Denied(code, sentence) => Self::Denied((code, sentence)),
            SealError::NoKey(lack) => Self::NoKey(lack),
            SealError::TooLong(_) | SealError::Malformed(_) => Self::Invalid(error.to_string()),
        }
    }
}

impl SendError {
    /// For a final answer other than 2xx.
    pub(crate) fn of_response(response: &Response, context: &Context) -> Self {
        let holder = || context.open(response.raw()).ok()?.body.info?.request_uri;
        match (response.status == 300).then(holder).flatten() {
            Some(user) => Self::Redirected(user.into()),
            None => Self::Refused(Refusal::read(response)),
        }
    }

    pub(crate) fn of_call(broken: CallError, context: &Context) -> Self {
        let by_us =
            |reason: Reason| Cause { by: Some(context.written.user.clone()), reason: Some(reason.text) };
        match broken {
            CallError::Refused(response) => Self::of_response(&response, context),
            CallError::Ended(End::Lost(error)) => error.into(),
            CallError::Ended(End::ByUs(reason)) if reason.is_release() => Self::Released(by_us(reason)),
            CallError::Ended(End::ByUs(_)) => Self::Broken("the other end stopped answering".to_owned()),
            CallError::Ended(End::ByThem(bye)) if bye.reason().is_some_and(|reason| reason.is_release()) => {
                let opened = context.open(bye.raw()).unwrap_or_default();
                Self::Released(Cause::read(&bye, opened.body.info()))
            }
            CallError::Ended(End::ByThem(_)) => Self::Broken("the other end broke it off".to_owned()),
            CallError::Unusable(error) => Self::Unacceptable(error.to_string()),
            CallError::Transfer(TransferError::Interrupted(reason)) => Self::Broken(reason),
            CallError::Transfer(error) => Self::Unacceptable(error.to_string()),
        }
    }
}
