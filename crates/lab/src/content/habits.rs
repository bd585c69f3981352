//! What other vendors' file servers do, around what the lab's own answers.

use std::{io::Write, sync::Arc};

use axum::{
    body::{Body, to_bytes},
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Redirect, Response},
};
use flate2::{Compression, write::GzEncoder};
use futures_util::StreamExt;
use mcdata_steering::Habit;

use crate::directory::Directory;

/// A file is compressed in memory.
const MAX_COMPRESSED: u64 = 16 << 20;

pub(super) async fn around(
    State(directory): State<Arc<Directory>>,
    request: Request,
    next: Next,
) -> Response {
    let user = directory.bearer_of(request.headers()).cloned();
    let shows = |habit| user.as_ref().is_some_and(|user| directory.faults.shows(user, habit));
    let (method, path) = (request.method().clone(), request.uri().path().to_owned());
    let instead = if !request.headers().contains_key(header::USER_AGENT) && shows(Habit::NeedUserAgent) {
        Some(StatusCode::FORBIDDEN.into_response())
    } else if shows(Habit::Busy) {
        Some((StatusCode::SERVICE_UNAVAILABLE, [(header::RETRY_AFTER, "1")]).into_response())
    } else {
        (request.uri().query().is_none() && shows(Habit::Redirect))
            .then(|| Redirect::temporary(&format!("{path}?moved")).into_response())
    };
    let mut response = match instead {
        Some(response) => {
            // A client that is still writing would not see the answer.
            request
                .into_body()
                .into_data_stream()
                .take_while(|chunk| std::future::ready(chunk.is_ok()))
                .count()
                .await;
            response
        }
        None => next.run(request).await,
    };
    if response.status().is_client_error() {
        let from = user.as_ref().map_or("nobody known", |it| it.as_str());
        let why = response
            .headers()
            .get(header::WARNING)
            .and_then(|it| it.to_str().ok())
            .map(|it| format!(": {it}"));
        directory.decisions.note(format!(
            "Refused {method} {path} from {from} with {}{}.",
            response.status(),
            why.unwrap_or_default()
        ));
    }
    if response.headers().contains_key(header::ETAG) && shows(Habit::NoEtag) {
        response.headers_mut().remove(header::ETAG);
    }
    let length = response.headers().get(header::CONTENT_LENGTH).and_then(|it| it.to_str().ok()?.parse().ok());
    let is_whole_file = method == Method::GET && response.status() == StatusCode::OK;
    if is_whole_file && length.is_some_and(|it: u64| it <= MAX_COMPRESSED) && shows(Habit::Gzip) {
        return compressed(response).await.unwrap_or(StatusCode::BAD_GATEWAY.into_response());
    }
    response
}

async fn compressed(response: Response) -> Option<Response> {
    let ((mut head, body), mut encoder) =
        (response.into_parts(), GzEncoder::new(Vec::new(), Compression::fast()));
    encoder.write_all(&to_bytes(body, usize::MAX).await.ok()?).ok()?;
    // They are those of the file as it is stored.
    for name in [header::CONTENT_LENGTH, header::ETAG, header::ACCEPT_RANGES] {
        head.headers.remove(name);
    }
    head.headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
    Some(Response::from_parts(head, Body::from(encoder.finish().ok()?)))
}
