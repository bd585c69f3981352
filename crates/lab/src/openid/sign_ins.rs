//! Gives, checks and revokes the tokens of browser sign-ins.

use std::{collections::BTreeMap, fs, path::PathBuf, time::Duration};

use chrono::{DateTime, Utc};
use mcdata_wire::UserId;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::folder::write_private;

const REFRESH_LIFETIME: Duration = Duration::from_secs(7 * 24 * 3600);

/// The tokens that browser sign-ins have been given. They outlast a restart of the lab.
pub(crate) struct SignIns {
    file: PathBuf,
    tokens: Mutex<BTreeMap<String, Token>>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Token {
    user: UserId,
    is_for_refresh: bool,
    ends_at: DateTime<Utc>,
}

impl SignIns {
    pub(crate) fn open(file: PathBuf) -> Self {
        let kept = fs::read(&file).ok().and_then(|octets| toml::from_slice(&octets).ok());
        Self { file, tokens: Mutex::new(kept.unwrap_or_default()) }
    }

    /// Whose access token this is, and for how much longer.
    pub(crate) fn holder(&self, token: &str) -> Option<(UserId, Duration)> {
        let token = self.tokens.lock().get(token).filter(|it| !it.is_for_refresh)?.clone();
        Some((token.user, (token.ends_at - Utc::now()).to_std().ok()?))
    }

    /// Gives an access token and a refresh token.
    pub(super) fn issue(&self, user: &UserId, lifetime: Duration) -> [String; 2] {
        [(false, lifetime), (true, REFRESH_LIFETIME)].map(|(is_for_refresh, lifetime)| {
            // A token that shows its kind is easy to find where it should not be.
            let kind = if is_for_refresh { "refresh" } else { "access" };
            let text = format!("lab-{kind}-{}", Uuid::new_v4().simple());
            let token = Token { user: user.clone(), is_for_refresh, ends_at: Utc::now() + lifetime };
            self.change(|tokens| tokens.insert(text.clone(), token));
            text
        })
    }

    /// Takes another provider's word for an access token.
    pub(super) fn admit(&self, text: &str, user: UserId, lifetime: Duration) {
        let token = Token { user, is_for_refresh: false, ends_at: Utc::now() + lifetime };
        self.change(|tokens| tokens.insert(text.to_owned(), token));
    }

    /// A refresh token serves once.
    pub(super) fn redeem(&self, text: &str) -> Option<UserId> {
        self.change(|tokens| tokens.remove(text)).filter(|token| token.is_for_refresh).map(|token| token.user)
    }

    /// Says whether the user had any.
    pub(crate) fn revoke(&self, user: &UserId) -> bool {
        self.change(|tokens| tokens.extract_if(.., |_, token| token.user == *user).count() > 0)
    }

    fn change<T>(&self, change: impl FnOnce(&mut BTreeMap<String, Token>) -> T) -> T {
        let mut tokens = self.tokens.lock();
        tokens.retain(|_, token| token.ends_at > Utc::now());
        let value = change(&mut tokens);
        if let Err(error) = write_private(&self.file, &toml::to_string(&*tokens).unwrap_or_default()) {
            tracing::warn!(%error, "sign-ins will not outlast a restart of the lab");
        }
        value
    }
}
