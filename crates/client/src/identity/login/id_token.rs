//! Who signed in (TS 33.180 B.2.1).
//!
//! Where the provider publishes no keys, the certificate of the token endpoint stands in for the signature
//! (OpenID Connect Core 3.1.3.7).

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_transport::http::Web;
use mcdata_wire::UserId;
use serde::Deserialize;

use super::{LoginError, provider::Provider, signature};

const LEEWAY: TimeDelta = TimeDelta::seconds(30);

#[derive(Deserialize)]
struct Claims {
    iss: String,
    aud: Audience,
    exp: i64,
    iat: i64,
    nonce: Option<String>,
    mcdata_id: Option<UserId>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Audience {
    One(String),
    Several(Vec<String>),
}

impl Claims {
    fn of(token: &str) -> Option<Self> {
        serde_json::from_slice(&signature::octets(token.split('.').nth(1)?)?).ok()
    }
}

pub(super) async fn check_signature(token: &str, provider: &Provider, web: Web) -> Result<(), LoginError> {
    let issuer = Claims::of(token).and_then(|it| it.iss.parse().ok());
    if provider.keys(web, issuer).await?.is_some_and(|keys| !keys.has_signed(token)) {
        return Err(LoginError::Unusable(
            "the ID token is not signed by any key that its provider publishes".to_owned(),
        ));
    }
    Ok(())
}

pub(super) fn user_in(
    token: &str,
    provider: &Provider,
    nonce: &str,
    now: DateTime<Utc>,
) -> Result<UserId, LoginError> {
    let unusable = |what: &str| LoginError::Unusable(format!("the ID token {what}"));
    let claims = Claims::of(token).ok_or_else(|| unusable("cannot be read"))?;
    let is_for_us = match &claims.aud {
        Audience::One(client) => *client == provider.client_id,
        Audience::Several(clients) => clients.contains(&provider.client_id),
    };
    if !is_for_us || provider.issuer.as_ref().is_some_and(|issuer| *issuer != claims.iss) {
        return Err(unusable("is for another program, or from another issuer"));
    }
    // TS 33.180 has no nonce, so a provider may leave it out. PKCE binds the answer to the request all the same.
    if claims.nonce.is_some_and(|echoed| echoed != nonce) {
        return Err(unusable("belongs to another sign-in"));
    }
    let time =
        |seconds| DateTime::from_timestamp(seconds, 0).ok_or_else(|| unusable("has an impossible time"));
    // It was made a moment ago, so it can have expired only by this computer's clock.
    if now - time(claims.exp)? > LEEWAY {
        return Err(LoginError::Clock(now - time(claims.iat)?));
    }
    claims.mcdata_id.ok_or_else(|| unusable("has no `mcdata_id`, so this account is not an MCData user"))
}

#[cfg(test)]
mod tests {
    use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
    use serde_json::{Value, json};

    use super::*;

    fn check(change: Value) -> Result<UserId, LoginError> {
        let provider = json!({
            "issuer": "https://id.example", "client_id": "console",
            "authorization_endpoint": "https://id.example/a", "token_endpoint": "https://id.example/t",
        });
        let mut claims = json!({
            "iss": "https://id.example", "aud": "console", "iat": 900, "exp": 1000, "nonce": "n", "mcdata_id": "sip:desk@mc.example",
        });
        claims.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
        let token = format!("header.{}.signature", URL_SAFE_NO_PAD.encode(claims.to_string()));
        user_in(
            &token,
            &serde_json::from_value(provider).unwrap(),
            "n",
            DateTime::from_timestamp(1030, 0).unwrap(),
        )
    }

    #[test]
    fn a_token_counts_only_if_it_is_for_this_sign_in() {
        for lawful in [json!({}), json!({ "aud": ["other", "console"] }), json!({ "nonce": null })] {
            assert_eq!(check(lawful).unwrap().user_part(), "desk");
        }
        for foreign in [
            json!({ "aud": "other" }),
            json!({ "iss": "https://else.example" }),
            json!({ "nonce": "m" }),
            json!({ "mcdata_id": null }),
            json!({ "exp": "soon" }),
        ] {
            assert!(matches!(check(foreign.clone()), Err(LoginError::Unusable(_))), "{foreign}");
        }
    }

    #[test]
    fn a_token_that_is_born_expired_shows_how_far_off_the_clock_is() {
        assert_eq!(check(json!({ "exp": 999 })), Err(LoginError::Clock(TimeDelta::seconds(130))));
    }
}
