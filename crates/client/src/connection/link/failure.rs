//! Why the link is down, and what that means for the next attempt.

use std::time::Duration;

use mcdata_transport::sip::LinkError;

use crate::{
    Proxy, Refusal,
    identity::{login::LoginError, rights::Demand},
    keys::KmsError,
};

/// Why the link is down.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LinkFailure {
    #[error("{error}")]
    Link { proxy: Proxy, error: LinkError },
    #[error("{}", .1.explain().1)]
    Refused(Stage, Refusal),
    #[error("the server did not answer")]
    Unanswered(Stage),
    #[error("the network asks for a SIP password")]
    PasswordNeeded,
    #[error("the network did not accept the SIP password")]
    WrongPassword,
    #[error("the network asks for {0} authentication")]
    UnknownChallenge(String),
    /// It has restarted unseen. The client signs in again at once, on the same connection.
    #[error("the server has forgotten this client")]
    Forgotten,
    #[error(transparent)]
    Login(#[from] LoginError),
    #[error("the network demands that XML is signed or encrypted")]
    Protection(Demand),
    #[error("the key server has given no keys: {0}")]
    NoKeys(#[from] KmsError),
    /// The port for off-network use cannot be had.
    #[error("cannot listen on {0}: {1}")]
    OffNetwork(std::net::SocketAddr, String),
}

/// The parts of a sign-in to the server, in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Registration,
    Authorisation,
    Affiliation,
}

impl LinkFailure {
    /// Whether the client waits for the user, rather than try again.
    pub fn needs_user(&self) -> bool {
        match self {
            Self::Login(error) => error.needs_user(),
            other => matches!(other, Self::PasswordNeeded | Self::WrongPassword),
        }
    }

    /// When the server said to come back (RFC 3261 20.33).
    pub fn retry_after(&self) -> Option<Duration> {
        if let Self::Refused(_, refusal) = self { refusal.retry_after } else { None }
    }

    pub(super) fn is_lasting(&self) -> bool {
        match self {
            Self::Refused(_, refusal) => !refusal.may_pass(),
            Self::Login(error) => !matches!(error, LoginError::Unreachable { .. }),
            Self::NoKeys(error) => matches!(error, KmsError::Refused(..500, _)),
            other => matches!(other, Self::Protection(_) | Self::UnknownChallenge(_)),
        }
    }

    /// Whether another proxy might do better.
    pub(super) fn is_of_proxy(&self) -> bool {
        match self {
            Self::Refused(_, refusal) => refusal.is_passing(),
            other => matches!(other, Self::Link { .. } | Self::Unanswered(_)),
        }
    }

    pub(super) fn is_of_token(&self) -> bool {
        matches!(self, Self::Refused(Stage::Authorisation, refusal) if refusal.status == 403 && matches!(refusal.warning_code(), None | Some(101)))
    }
}
