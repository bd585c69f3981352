//! The access token in use, which is renewed well before it runs out (TS 33.180 B.5).

use std::{sync::Arc, time::Duration};

use chrono::{DateTime, Utc};
use oauth2::{RefreshToken, TokenResponse, http};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use tokio::{
    sync::{Mutex, watch},
    time::timeout,
};
use url::form_urlencoded;

use super::{
    LoginError,
    provider::{self, Granted, Provider},
};
use crate::{Profile, Secrets, identity::secrets::Secret};

/// For a provider that does not say.
const USUAL_LIFETIME: Duration = Duration::from_secs(600);
const LONGEST_LIFETIME: Duration = Duration::from_secs(24 * 3600);
const REVOCATION_WAIT: Duration = Duration::from_secs(3);

/// By the wall clock, which runs on while a computer sleeps, and between one start and the next.
#[derive(Clone, Serialize, Deserialize)]
struct Access {
    token: String,
    obtained_at: DateTime<Utc>,
    lifetime: Duration,
}

#[derive(Serialize, Deserialize)]
struct Refresh {
    token: String,
    provider: Provider,
}

impl Access {
    /// A clock that has been set back makes it old at once.
    fn age(&self) -> Duration {
        (Utc::now() - self.obtained_at).to_std().unwrap_or(Duration::MAX)
    }

    /// Half its life is left for a provider that is out of order to come back.
    fn fresh_for(&self) -> Duration {
        (self.lifetime / 2).saturating_sub(self.age())
    }
}

async fn recall<T: DeserializeOwned>(secret: Secret, profile: &Profile, secrets: &Secrets) -> Option<T> {
    serde_json::from_str(&secrets.get(secret, profile).await?).ok()
}

async fn store(secret: Secret, value: &impl Serialize, profile: &Profile, secrets: &Secrets) {
    secrets.set(secret, profile, serde_json::to_string(value).unwrap_or_default()).await;
}

pub(super) async fn keep(provider: Provider, granted: &Granted, profile: &Profile, secrets: &Secrets) {
    if let Some(token) = granted.refresh_token() {
        store(Secret::RefreshToken, &Refresh { token: token.secret().clone(), provider }, profile, secrets)
            .await;
    }
    let lifetime =
        granted.expires_in().unwrap_or(USUAL_LIFETIME).clamp(Duration::from_secs(1), LONGEST_LIFETIME);
    let access = Access { token: granted.access_token().secret().clone(), obtained_at: Utc::now(), lifetime };
    store(Secret::AccessToken, &access, profile, secrets).await;
}

/// Forgets a user's secrets, and has the provider revoke the sign-in if it is known how (RFC 7009).
pub async fn log_off(profile: &Profile, secrets: &Secrets) {
    let refresh: Option<Refresh> = recall(Secret::RefreshToken, profile, secrets).await;
    for secret in [Secret::RefreshToken, Secret::AccessToken, Secret::SipPassword] {
        secrets.forget(secret, profile).await;
    }
    secrets.forget_keys(profile).await;
    let Some(Refresh { token, provider }) = refresh else { return };
    let Some(url) = provider.revocation_endpoint else { return };
    let form = form_urlencoded::Serializer::new(String::new())
        .extend_pairs([("token", token), ("client_id", provider.client_id)])
        .finish();
    let question =
        http::Request::post(url.as_str()).header("Content-Type", "application/x-www-form-urlencoded");
    if let Ok(question) = question.body(form.into()) {
        _ = timeout(REVOCATION_WAIT, profile.web().ask(question)).await;
    }
}

pub(crate) struct Tokens {
    profile: Arc<Profile>,
    secrets: Secrets,
    /// Empty until there is one.
    pub(crate) current: watch::Sender<String>,
    held: parking_lot::Mutex<Option<Access>>,
    /// One refresh at a time, since each may use its refresh token up. It holds whether the last was revoked.
    turn: Mutex<bool>,
}

impl Tokens {
    pub(crate) fn new(profile: Arc<Profile>, secrets: Secrets) -> Arc<Self> {
        let current = watch::Sender::new(profile.token.clone().unwrap_or_default());
        Arc::new(Self { profile, secrets, current, held: Default::default(), turn: Mutex::default() })
    }

    pub(crate) fn get(&self) -> String {
        self.current.borrow().clone()
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.profile.token.is_some()
    }

    pub(crate) fn fresh_for(&self) -> Duration {
        self.held.lock().as_ref().map_or(Duration::ZERO, Access::fresh_for)
    }

    fn is_valid(&self) -> bool {
        self.is_fixed() || self.held.lock().as_ref().is_some_and(|access| access.age() < access.lifetime)
    }

    /// Waits for the provider only if there is no token that still holds.
    pub(crate) async fn ensure(self: &Arc<Self>) -> Result<(), LoginError> {
        if self.is_valid() {
            return Ok(());
        }
        self.renew(None).await.or_else(|error| if self.is_valid() { Ok(()) } else { Err(error) })
    }

    /// Gets a token that is fresh, and is not the one that a server has refused.
    pub(crate) async fn renew(self: &Arc<Self>, refused: Option<String>) -> Result<(), LoginError> {
        // In a task, so that a new refresh token is stored even if the caller stops waiting.
        let tokens = self.clone();
        let renewing = tokio::spawn(async move { tokens.renew_in_turn(refused).await });
        renewing.await.unwrap_or(Err(LoginError::Needed))
    }

    /// Waits for a refresh that is under way.
    pub(crate) async fn settle(&self) {
        drop(self.turn.lock().await);
    }

    async fn renew_in_turn(&self, refused: Option<String>) -> Result<(), LoginError> {
        let (mut is_revoked, profile, secrets) = (self.turn.lock().await, &*self.profile, &self.secrets);
        if self.adopt_stored(refused.as_ref()).await && !self.fresh_for().is_zero() {
            *is_revoked = false;
            return Ok(());
        }
        let Some(Refresh { token, provider }) = recall(Secret::RefreshToken, profile, secrets).await else {
            let was_signed_in = *is_revoked || !self.get().is_empty();
            return Err(if was_signed_in { LoginError::Revoked } else { LoginError::Needed });
        };
        let (client, token, web) = (provider.client(), RefreshToken::new(token), profile.web());
        let granted = client
            .exchange_refresh_token(&token)
            .request_async(&|it| provider::ask_for_tokens(web.clone(), it))
            .await;
        match granted.map_err(provider::explain) {
            Ok(granted) => keep(provider, &granted, profile, secrets).await,
            Err(LoginError::Revoked) => {
                *is_revoked = true;
                secrets.forget(Secret::RefreshToken, profile).await;
                secrets.forget_keys(profile).await;
                return Err(LoginError::Revoked);
            }
            Err(error) => return Err(error),
        }
        self.adopt_stored(None).await;
        Ok(())
    }

    /// A browser sign-in, or another program, may have stored a newer one. Says whether there was any to use.
    async fn adopt_stored(&self, refused: Option<&String>) -> bool {
        let stored: Option<Access> = recall(Secret::AccessToken, &self.profile, &self.secrets).await;
        let Some(access) = stored.filter(|access| Some(&access.token) != refused) else { return false };
        let token = access.token.clone();
        *self.held.lock() = Some(access);
        self.current.send_if_modified(|current| std::mem::replace(current, token.clone()) != token);
        true
    }
}
