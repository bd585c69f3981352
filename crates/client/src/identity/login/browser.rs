//! The authorisation code flow with PKCE, in the user's own browser (TS 33.180 B.4.2, RFC 8252).

use std::time::Duration;

use chrono::Utc;
use mcdata_transport::http::{Redirect, Web};
use mcdata_wire::{UserId, xml::configuration::InitialConfiguration};
use oauth2::{
    AuthUrl, AuthorizationCode, CsrfToken, PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, Scope,
};
use tokio::time::timeout;
use url::Url;

use super::{
    LoginError, id_token,
    provider::{self, Granted, Provider},
    tokens,
};
use crate::{Draft, Profile, Secrets};

const SCOPES: [&str; 4] = [
    "openid",
    "3gpp:mc:data_service",
    "3gpp:mc:data_config_management_service",
    "3gpp:mc:data_group_management_service",
];
const KEY_SCOPE: &str = "3gpp:mc:data_key_management_service";
const REDIRECT_URI: &str = "http://127.0.0.1/callback";
const PATIENCE: Duration = Duration::from_secs(600);

/// A sign-in that waits for the user to open [`Self::url`].
pub struct BrowserSignIn {
    url: Url,
    provider: Provider,
    web: Web,
    redirect: Redirect,
    state: CsrfToken,
    nonce: CsrfToken,
    verifier: PkceCodeVerifier,
    expected: Option<UserId>,
}

pub struct SignedIn {
    pub user: UserId,
    provider: Provider,
    granted: Granted,
}

impl BrowserSignIn {
    pub async fn start(draft: &Draft, initial: Option<&InitialConfiguration>) -> Result<Self, LoginError> {
        let provider = Provider::find(draft, initial).await?;
        let back = draft.sign_in.redirect_uri.as_ref().map_or(REDIRECT_URI, Url::as_str);
        let unusable = |why: &dyn std::fmt::Display| {
            LoginError::Unusable(format!("the browser cannot come back to {back}: {why}"))
        };
        let redirect = Redirect::listen(back.parse().map_err(|error| unusable(&error))?).await;
        let redirect = redirect.map_err(|error| unusable(&error.kind()))?;
        let ((challenge, verifier), nonce) =
            (PkceCodeChallenge::new_random_sha256(), CsrfToken::new_random());
        let has_key_server =
            draft.protection.kms.is_some() || initial.is_some_and(|it| it.key_server.is_some());
        let scopes = SCOPES
            .into_iter()
            .chain(has_key_server.then_some(KEY_SCOPE))
            .map(str::to_owned)
            .chain(draft.sign_in.more_scopes.clone());
        let (url, state) = (provider.client())
            .set_auth_uri(AuthUrl::from_url(provider.authorization_endpoint.clone()))
            .set_redirect_uri(RedirectUrl::from_url(redirect.url().clone()))
            .authorize_url(CsrfToken::new_random)
            .add_scopes(scopes.map(Scope::new))
            .add_extra_param("acr_values", "3gpp:acr:password")
            .add_extra_param("nonce", nonce.secret())
            // A desk is shared, and its browser may still know whoever sat here before.
            .add_extra_param("prompt", "login")
            .set_pkce_challenge(challenge)
            .url();
        let expected = draft.user.clone();
        Ok(Self { url, provider, web: draft.web(), redirect, state, nonce, verifier, expected })
    }

    pub fn url(&self) -> &Url {
        &self.url
    }

    pub async fn finish(self) -> Result<SignedIn, LoginError> {
        let Self { provider, web, redirect, state, nonce, verifier, expected, .. } = self;
        let client = provider.client().set_redirect_uri(RedirectUrl::from_url(redirect.url().clone()));
        let mut answer =
            timeout(PATIENCE, redirect.wait(state.into_secret())).await.map_err(|_| LoginError::Abandoned)?;
        let Some(code) = answer.remove("code") else {
            let words = answer.remove("error_description").or(answer.remove("error"));
            return Err(LoginError::Refused(words.unwrap_or_else(|| "it gave no reason".to_owned())));
        };
        let exchange = client.exchange_code(AuthorizationCode::new(code)).set_pkce_verifier(verifier);
        let granted =
            exchange.request_async(&|question| provider::ask_for_tokens(web.clone(), question)).await;
        let granted = granted.map_err(|error| match provider::explain(error) {
            LoginError::Revoked => LoginError::Refused("it did not take back its own code".to_owned()),
            other => other,
        })?;
        let token = granted.extra_fields().id_token.as_deref();
        let token =
            token.ok_or_else(|| LoginError::Unusable("the sign-in server gave no ID token".to_owned()))?;
        Box::pin(id_token::check_signature(token, &provider, web)).await?;
        match id_token::user_in(token, &provider, nonce.secret(), Utc::now())? {
            user if expected.is_some_and(|expected| expected != user) => Err(LoginError::OtherUser(user)),
            user => Ok(SignedIn { user, provider, granted }),
        }
    }
}

impl SignedIn {
    /// A client with this profile and these secrets can then sign in by itself.
    pub async fn keep(self, profile: &Profile, secrets: &Secrets) {
        tokens::keep(self.provider, &self.granted, profile, secrets).await;
    }
}
