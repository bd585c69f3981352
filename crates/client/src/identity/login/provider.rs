//! The OpenID provider: where it is, and its token endpoint.

use mcdata_transport::{
    http::{Answer, Question, Web, is_for_now},
    net::NetError,
};
use mcdata_wire::xml::configuration::InitialConfiguration;
use oauth2::{
    ClientId, EndpointNotSet, EndpointSet, ExtraTokenFields, RequestTokenError, StandardRevocableToken,
    StandardTokenResponse, TokenUrl,
    basic::{
        BasicErrorResponse, BasicErrorResponseType, BasicRevocationErrorResponse,
        BasicTokenIntrospectionResponse, BasicTokenType,
    },
    http,
};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use url::Url;

use super::{LoginError, signature::KeySet};
use crate::{Draft, identity::profile::is_web};

const CLIENT_ID: &str = "mcdata-console";

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct WithIdToken {
    pub(super) id_token: Option<String>,
}

impl ExtraTokenFields for WithIdToken {}

pub(super) type Granted = StandardTokenResponse<WithIdToken, BasicTokenType>;

type OAuthClient<HasTokenUrl> = oauth2::Client<
    BasicErrorResponse,
    Granted,
    BasicTokenIntrospectionResponse,
    StandardRevocableToken,
    BasicRevocationErrorResponse,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    HasTokenUrl,
>;

/// It is kept with a refresh token, which so goes only to the provider that gave it.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Provider {
    /// Known only from discovery: a UE initial configuration does not name it.
    pub(super) issuer: Option<String>,
    pub(super) authorization_endpoint: Url,
    token_endpoint: Url,
    pub(super) revocation_endpoint: Option<Url>,
    jwks_uri: Option<Url>,
    #[serde(default)]
    pub(super) client_id: String,
}

/// A server that is out of order, or busy, is not one that has said no.
async fn ask(web: Web, question: Question) -> Result<Answer, LoginError> {
    let host = question.uri().authority().map(ToString::to_string).unwrap_or_default();
    let answer = web.ask(question).await.and_then(|answer| match answer.status() {
        status if is_for_now(status) => {
            Err(NetError::Connection(format!("it answered with HTTP status {}", status.as_u16())))
        }
        _ => Ok(answer),
    });
    answer.map_err(|error| LoginError::Unreachable { host, error })
}

pub(super) async fn ask_for_tokens(web: Web, question: Question) -> Result<Answer, LoginError> {
    ask(web, question).await.map(as_standard)
}

/// Puts what real providers send in the one form that RFC 6749 5.1 has, which is all that the library takes.
fn as_standard(mut answer: Answer) -> Answer {
    let Ok(mut reply) = serde_json::from_slice::<Map<String, Value>>(answer.body()) else { return answer };
    reply.retain(|name, value| name != "scope" && !value.is_null() && value != "");
    let lifetime =
        reply.remove("expires_in").and_then(|it| it.as_f64().or_else(|| it.as_str()?.parse().ok()));
    // With none, or 0 for "never", the usual lifetime is taken.
    reply.extend(lifetime.filter(|&it| it >= 1.0).map(|it| ("expires_in".to_owned(), (it as u64).into())));
    reply.entry("token_type").or_insert("bearer".into());
    if reply.contains_key("error") && !reply.contains_key("access_token") {
        *answer.status_mut() = http::StatusCode::BAD_REQUEST;
    }
    answer.headers_mut().remove(http::header::CONTENT_TYPE);
    answer.map(|_| Value::from(reply).to_string().into())
}

pub(super) fn explain(error: RequestTokenError<LoginError, BasicErrorResponse>) -> LoginError {
    match error {
        RequestTokenError::Request(error) => error,
        RequestTokenError::ServerResponse(it) if *it.error() == BasicErrorResponseType::InvalidGrant => {
            LoginError::Revoked
        }
        RequestTokenError::ServerResponse(refusal) => LoginError::Refused(refusal.to_string()),
        // Not the parser's own words, which may quote a token.
        _ => LoginError::Unusable("the sign-in server's answer is not a token response".to_owned()),
    }
}

impl Provider {
    /// The profile's keys outrank the network's document.
    pub(super) async fn find(
        draft: &Draft,
        initial: Option<&InitialConfiguration>,
    ) -> Result<Self, LoginError> {
        let keys = &draft.sign_in;
        let client_id = keys.client_id.as_deref().or(initial.and_then(|it| it.client_id.as_deref()));
        let client_id = client_id.unwrap_or(CLIENT_ID).to_owned();
        if let Some(issuer) = &keys.issuer {
            return Ok(Self { client_id, ..Self::discover(draft.web(), issuer).await? });
        }
        let endpoint = |written: &Option<Url>, stated: fn(&InitialConfiguration) -> &Option<String>| {
            let url = written.clone().or_else(|| stated(initial?).as_ref()?.parse().ok()).filter(is_web);
            url.ok_or_else(|| LoginError::Unusable("the network names no sign-in server".to_owned()))
        };
        Ok(Self {
            issuer: None,
            authorization_endpoint: endpoint(&keys.authorisation_endpoint, |it| &it.authorisation_endpoint)?,
            token_endpoint: endpoint(&keys.token_endpoint, |it| &it.token_endpoint)?,
            revocation_endpoint: None,
            jwks_uri: None,
            client_id,
        })
    }

    async fn discover(web: Web, issuer: &Url) -> Result<Self, LoginError> {
        let issuer = issuer.as_str().trim_end_matches('/');
        let unusable =
            || LoginError::Unusable(format!("{issuer} does not describe itself as that OpenID provider"));
        let question =
            http::Request::get(format!("{issuer}/.well-known/openid-configuration")).body(Vec::new());
        let found = serde_json::from_slice::<Self>(ask(web, question.map_err(|_| unusable())?).await?.body());
        let is_as_named = |found: &Self| {
            found.issuer.as_deref().is_some_and(|it| it.trim_end_matches('/') == issuer)
                && is_web(&found.authorization_endpoint)
        };
        found.ok().filter(is_as_named).ok_or_else(unusable)
    }

    /// Those that it publishes, if it does. One that was not found by discovery is asked at the `issuer` that its token
    /// names, if that is the server which gave the token.
    pub(super) async fn keys(&self, web: Web, issuer: Option<Url>) -> Result<Option<KeySet>, LoginError> {
        let url =
            match issuer.filter(|it| self.issuer.is_none() && it.origin() == self.token_endpoint.origin()) {
                Some(issuer) => Self::discover(web.clone(), &issuer).await.ok().and_then(|it| it.jwks_uri),
                None => self.jwks_uri.clone(),
            };
        let Some(url) = url else { return Ok(None) };
        let unusable = || LoginError::Unusable(format!("the sign-in server's keys at {url} cannot be read"));
        let question = http::Request::get(url.as_str()).body(Vec::new()).map_err(|_| unusable())?;
        serde_json::from_slice(ask(web, question).await?.body()).map(Some).map_err(|_| unusable())
    }

    pub(super) fn client(&self) -> OAuthClient<EndpointSet> {
        OAuthClient::new(ClientId::new(self.client_id.clone()))
            .set_token_uri(TokenUrl::from_url(self.token_endpoint.clone()))
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;
    use oauth2::{RefreshToken, TokenResponse};

    use super::*;

    /// The lifetime, and whether there is a new refresh token.
    fn read(content_type: &str, body: &str) -> Result<(Option<u64>, bool), LoginError> {
        let provider =
            r#"{"authorization_endpoint": "https://id.example", "token_endpoint": "https://id.example"}"#;
        let client = serde_json::from_str::<Provider>(provider).unwrap().client();
        let answer =
            || http::Response::builder().header("Content-Type", content_type).body(body.into()).unwrap();
        let (web, token) = (|_| std::future::ready(Ok(as_standard(answer()))), RefreshToken::new("r".into()));
        let granted = client.exchange_refresh_token(&token).request_async(&web).now_or_never().unwrap();
        granted
            .map(|it| (it.expires_in().map(|it| it.as_secs()), it.refresh_token().is_some()))
            .map_err(explain)
    }

    #[test]
    fn a_token_reply_is_taken_as_real_providers_write_it() {
        for (fields, expected) in [
            (r#""token_type": "Bearer", "expires_in": 60, "refresh_token": "r""#, (Some(60), true)),
            (r#""token_type": "BEARER", "expires_in": "3599", "scope": ["openid"]"#, (Some(3599), false)),
            (r#""expires_in": 299.5, "refresh_token": "", "id_token": null"#, (Some(299), false)),
            (r#""expires_in": 0"#, (None, false)),
        ] {
            for content_type in ["application/json;charset=UTF-8", "text/plain"] {
                let body = format!(r#"{{"access_token": "a", {fields}}}"#);
                assert_eq!(read(content_type, &body).unwrap(), expected, "{body}");
            }
        }
        assert!(matches!(
            read("application/json", r#"{"error": "invalid_grant"}"#),
            Err(LoginError::Revoked)
        ));
        for body in [r#"{"access_token": ""}"#, "<html>"] {
            assert!(matches!(read("text/html", body), Err(LoginError::Unusable(_))), "{body}");
        }
    }
}
