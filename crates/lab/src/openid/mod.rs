//! The identity management server (TS 33.180 annex B): the code flow with PKCE, for programs on this machine.

mod outside;
mod sign_ins;

use std::{collections::HashMap, sync::Arc, time::Duration};

use axum::{
    Form, Json, Router,
    extract::{Query, State},
    http::StatusCode,
    response::{Html, IntoResponse, Redirect, Response},
    routing::{get, post},
};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use mcdata_steering::Habit;
use mcdata_wire::UserId;
use parking_lot::Mutex;
use rcgen::{KeyPair, PKCS_ED25519, SigningKey};
use serde::Deserialize;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;
use tokio::time::Instant;
use url::Url;
use uuid::Uuid;

pub(crate) use self::sign_ins::SignIns;
use crate::{Error, access::Access, directory::Directory};

pub(crate) const AUTHORISE: &str = "/openid/authorize";
pub(crate) const TOKEN: &str = "/openid/token";
const REVOKE: &str = "/openid/revoke";
const KEYS: &str = "/openid/keys";
const CODE_LIFETIME: Duration = Duration::from_secs(60);

struct Provider {
    directory: Arc<Directory>,
    key: KeyPair,
    codes: Mutex<HashMap<String, (Asked, UserId, Instant)>>,
}

type Shared = State<Arc<Provider>>;

/// An authentication request (B.4.2.2).
#[derive(Deserialize)]
struct Asked {
    response_type: String,
    client_id: String,
    redirect_uri: Url,
    scope: String,
    state: String,
    acr_values: String,
    code_challenge: String,
    code_challenge_method: String,
    nonce: Option<String>,
}

#[derive(Deserialize)]
struct Credentials {
    user: String,
    password: String,
}

#[derive(Deserialize)]
#[serde(tag = "grant_type", rename_all = "snake_case")]
enum Grant {
    AuthorizationCode { code: String, client_id: String, redirect_uri: Url, code_verifier: String },
    RefreshToken { refresh_token: String },
}

#[derive(Deserialize)]
struct Revocation {
    token: String,
}

pub(crate) fn routes(directory: Arc<Directory>) -> Result<Router, Error> {
    let provider =
        Provider { directory, key: KeyPair::generate_for(&PKCS_ED25519)?, codes: Mutex::default() };
    Ok(Router::new()
        .route("/openid/.well-known/openid-configuration", get(describe))
        .route(AUTHORISE, get(show_page).post(authenticate))
        .route(TOKEN, post(grant))
        .route(REVOKE, post(revoke))
        .route(KEYS, get(keys))
        .with_state(Arc::new(provider)))
}

impl Asked {
    fn check(&self) -> Result<(), (StatusCode, &'static str)> {
        let has = |list: &str, word| list.split(' ').any(|it| it == word);
        let is_loopback = matches!(self.redirect_uri.host_str(), Some("127.0.0.1" | "[::1]" | "localhost"));
        let checks = [
            (is_loopback && self.redirect_uri.scheme() == "http", "redirect_uri must be on this machine"),
            (self.response_type == "code", "response_type must be code"),
            (self.code_challenge_method == "S256", "code_challenge_method must be S256"),
            (has(&self.scope, "openid") && has(&self.scope, "3gpp:mc:data_service"), "a scope is missing"),
            (has(&self.acr_values, "3gpp:acr:password"), "acr_values must have 3gpp:acr:password"),
        ];
        checks.into_iter().try_for_each(|(holds, otherwise)| {
            holds.then_some(()).ok_or((StatusCode::BAD_REQUEST, otherwise))
        })
    }
}

impl Provider {
    fn page(&self, complaint: &str) -> Html<String> {
        let is_usual = self.directory.network.access.password() == Access::USUAL_PASSWORD;
        let hint = if is_usual { "Every user's password is <code>simulation</code>." } else { "" };
        Html(include_str!("page.html").replace("{hint}", hint).replace("{complaint}", complaint))
    }

    fn id_token(&self, asked: &Asked, user: &UserId) -> Option<String> {
        let (access, part) =
            (&self.directory.network.access, |json: Value| URL_SAFE_NO_PAD.encode(json.to_string()));
        let claims = json!({
            "iss": self.directory.web("/openid"),
            "sub": user.user_part(),
            "aud": asked.client_id,
            "iat": access.now().timestamp(),
            "exp": (access.now() + access.token_lifetime()).timestamp(),
            "nonce": asked.nonce,
            "mcdata_id": user,
        });
        let signed = format!("{}.{}", part(json!({ "alg": "EdDSA", "typ": "JWT" })), part(claims));
        Some(format!("{signed}.{}", URL_SAFE_NO_PAD.encode(self.key.sign(signed.as_bytes()).ok()?)))
    }

    /// Gives the user, and the ID token that goes with a code.
    fn redeem(&self, grant: Grant) -> Option<(UserId, Option<String>)> {
        match grant {
            Grant::RefreshToken { refresh_token } => {
                Some((self.directory.sign_ins.redeem(&refresh_token)?, None))
            }
            Grant::AuthorizationCode { code, client_id, redirect_uri, code_verifier } => {
                let (asked, user, made_at) = self.codes.lock().remove(&code)?;
                let is_same = (&asked.client_id, &asked.redirect_uri) == (&client_id, &redirect_uri)
                    && asked.code_challenge == URL_SAFE_NO_PAD.encode(Sha256::digest(code_verifier));
                (is_same && made_at.elapsed() < CODE_LIFETIME)
                    .then(|| (user.clone(), self.id_token(&asked, &user)))
            }
        }
    }
}

async fn describe(State(provider): Shared) -> Json<Value> {
    let web = |path| provider.directory.web(path);
    Json(json!({
        "issuer": web("/openid"),
        "authorization_endpoint": web(AUTHORISE),
        "token_endpoint": web(TOKEN),
        "revocation_endpoint": web(REVOKE),
        "jwks_uri": web(KEYS),
        "response_types_supported": ["code"],
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": ["EdDSA"],
        "code_challenge_methods_supported": ["S256"],
    }))
}

async fn keys(State(provider): Shared) -> Json<Value> {
    let key = URL_SAFE_NO_PAD.encode(provider.key.public_key_raw());
    Json(json!({ "keys": [{ "kty": "OKP", "crv": "Ed25519", "x": key }] }))
}

async fn show_page(State(provider): Shared, Query(asked): Query<Asked>) -> Response {
    asked.check().map(|()| provider.page("")).into_response()
}

async fn authenticate(
    State(provider): Shared,
    Query(asked): Query<Asked>,
    Form(given): Form<Credentials>,
) -> Response {
    if let Err(refusal) = asked.check() {
        return refusal.into_response();
    }
    let (network, name) = (&provider.directory.network, given.user.trim());
    let is_named = |id: &UserId| id.user_part().eq_ignore_ascii_case(name) || name.parse().as_ref() == Ok(id);
    let user = network.users.iter().find(|user| network.signs_in(user) && is_named(&user.id));
    let is_right = given.password.as_bytes().ct_eq(network.access.password().as_bytes()).into();
    let Some(user) = user.filter(|_| is_right) else {
        return (StatusCode::FORBIDDEN, provider.page("That user or password is wrong.")).into_response();
    };
    let (code, mut back) = (Uuid::new_v4().simple().to_string(), asked.redirect_uri.clone());
    back.query_pairs_mut().append_pair("code", &code).append_pair("state", &asked.state);
    let mut codes = provider.codes.lock();
    codes.retain(|_, (.., made_at)| made_at.elapsed() < CODE_LIFETIME);
    codes.insert(code, (asked, user.id.clone(), Instant::now()));
    Redirect::to(back.as_str()).into_response()
}

async fn grant(State(provider): Shared, Form(grant): Form<Grant>) -> (StatusCode, Json<Value>) {
    let Some((user, id_token)) = provider.redeem(grant) else {
        return (StatusCode::BAD_REQUEST, Json(json!({ "error": "invalid_grant" })));
    };
    let lifetime = provider.directory.network.access.token_lifetime();
    let [access_token, refresh_token] = provider.directory.sign_ins.issue(&user, lifetime);
    let mut granted = json!({
        "token_type": "Bearer",
        "access_token": access_token,
        "refresh_token": refresh_token,
        "expires_in": lifetime.as_secs(),
        "id_token": id_token,
    });
    if let Some(keys) =
        granted.as_object_mut().filter(|_| provider.directory.faults.shows(&user, Habit::OddTokens))
    {
        keys.remove("token_type");
        keys.insert("expires_in".to_owned(), lifetime.as_secs().to_string().into());
    }
    (StatusCode::OK, Json(granted))
}

async fn revoke(State(provider): Shared, Form(revocation): Form<Revocation>) {
    provider.directory.sign_ins.redeem(&revocation.token);
}
