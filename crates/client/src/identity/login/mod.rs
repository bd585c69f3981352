//! Signing in with OpenID Connect (TS 33.180 annex B), and keeping the access token fresh.

mod browser;
mod id_token;
mod provider;
mod renewal;
mod signature;
mod tokens;

use chrono::TimeDelta;
use mcdata_transport::net::NetError;
use mcdata_wire::UserId;

pub use self::browser::{BrowserSignIn, SignedIn};
pub use self::tokens::log_off;
pub(crate) use self::{renewal::TokenKeeper, tokens::Tokens};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LoginError {
    #[error("nobody is signed in")]
    Needed,
    #[error("the sign-in has been revoked, or has run out")]
    Revoked,
    #[error("the sign-in server at {host} cannot be reached: {error}")]
    Unreachable { host: String, error: NetError },
    /// With the provider's own words.
    #[error("the sign-in server refused: {0}")]
    Refused(String),
    #[error("{0}")]
    Unusable(String),
    /// By how much this computer's clock is ahead.
    #[error("this computer's clock is wrong")]
    Clock(TimeDelta),
    #[error("{0} signed in, and the profile is for another user")]
    OtherUser(UserId),
    #[error("the browser did not come back in time")]
    Abandoned,
}

impl LoginError {
    /// Whether nothing will change until the user signs in.
    pub fn needs_user(&self) -> bool {
        matches!(self, Self::Needed | Self::Revoked)
    }
}
