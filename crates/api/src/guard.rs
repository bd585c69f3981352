//! Keeps out other users of this machine (the token), and web pages in this user's browser (Host and Origin).

use std::sync::Arc;

use axum::{
    Json,
    extract::{Query, Request, State},
    http::{HeaderName, Method, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use mcdata_desk::{Code, Problem};
use serde::Deserialize;
use subtle::ConstantTimeEq;

const RESPONSE_HEADERS: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, mcdata_ui::CONTENT_SECURITY_POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "no-referrer"),
    (header::CACHE_CONTROL, "no-store"),
];

pub(crate) struct Guard {
    pub(crate) port: u16,
    pub(crate) token: String,
}

#[derive(Deserialize)]
struct TokenInQuery {
    token: String,
}

fn text<'a>(request: &'a Request, name: &HeaderName) -> Option<&'a str> {
    request.headers().get(name).map(|value| value.to_str().unwrap_or_default())
}

impl Guard {
    /// Any other name may be one that a web page has pointed at loopback.
    fn is_own_host(&self, host: &str) -> bool {
        let is_it = |name| host.eq_ignore_ascii_case(&format!("{name}:{}", self.port));
        is_it("127.0.0.1") || is_it("localhost")
    }

    fn is_from_here(&self, request: &Request) -> bool {
        let is_own_origin =
            |origin: &str| origin.strip_prefix("http://").is_some_and(|host| self.is_own_host(host));
        text(request, &header::HOST).is_some_and(|host| self.is_own_host(host))
            && text(request, &header::ORIGIN).is_none_or(is_own_origin)
    }

    /// A browser cannot add a header to a WebSocket or a download, so a GET may carry the token in its query.
    fn has_token(&self, request: &Request) -> bool {
        let in_header = text(request, &header::AUTHORIZATION).and_then(|value| value.strip_prefix("Bearer "));
        let in_query = Query::<TokenInQuery>::try_from_uri(request.uri()).ok();
        let in_query = in_query.filter(|_| request.method() == Method::GET);
        let given = in_header.or(in_query.as_ref().map(|query| query.token.as_str()));
        given.is_some_and(|given| given.as_bytes().ct_eq(self.token.as_bytes()).into())
    }
}

pub(crate) async fn require_own_origin(
    State(guard): State<Arc<Guard>>,
    request: Request,
    next: Next,
) -> Response {
    if !guard.is_from_here(&request) {
        let sentence = "This console answers only its own pages. Open the address that it printed.";
        return (StatusCode::FORBIDDEN, Json(Problem::new(Code::ForeignOrigin, sentence))).into_response();
    }
    (RESPONSE_HEADERS, next.run(request).await).into_response()
}

pub(crate) async fn require_token(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    if guard.has_token(&request) {
        return next.run(request).await;
    }
    let sentence = "The token is missing or wrong. Use the one that the console printed when it started.";
    let problem = Problem::new(Code::BadToken, sentence);
    (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, "Bearer")], Json(problem)).into_response()
}
