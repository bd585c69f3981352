//! What is served at each address.

use std::{io, sync::Arc};

use axum::{
    Extension, Json, Router,
    body::Body,
    extract::{
        Path, Query, State, WebSocketUpgrade,
        ws::{Message, WebSocket},
    },
    http::{StatusCode, Uri, header},
    middleware::from_fn_with_state,
    response::{IntoResponse, Response},
    routing::{get, post},
};
use futures_util::TryStreamExt;
use mcdata_desk::{Code, Command, Console, ItemKey, LocalFile, Problem, Reply, Subscription};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use tokio_util::{io::ReaderStream, task::AbortOnDropHandle};

use crate::{
    guard::{self, Guard},
    limits::{Limits, unreadable},
};

/// A client has nothing to say on the event socket.
const MAX_FRAME: usize = 4 << 10;

type Limited = Extension<Arc<Limits>>;

pub(crate) fn router(console: Arc<Console>, guard: Arc<Guard>) -> Router {
    Router::new()
        .route("/api/command", post(command))
        .route("/api/events", get(events))
        .route("/api/files", post(stage_file))
        .route("/api/files/{item}", get(download_file))
        .route("/api/openapi.json", get(async || Json(crate::openapi())))
        .route_layer(from_fn_with_state(guard.clone(), guard::require_token))
        .fallback(get(screens))
        .layer(from_fn_with_state(guard, guard::require_own_origin))
        .layer(Extension(Arc::new(Limits::new())))
        .with_state(console)
}

#[derive(derive_more::From)]
struct ApiError(Problem);

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let status = match self.0.code {
            Code::BadCommand => StatusCode::BAD_REQUEST,
            Code::CommandTooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Code::Busy => StatusCode::SERVICE_UNAVAILABLE,
            Code::Storage | Code::Internal => StatusCode::INTERNAL_SERVER_ERROR,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        (status, Json(self.0)).into_response()
    }
}

async fn screens(uri: Uri) -> Response {
    match (mcdata_ui::file(uri.path()), mcdata_ui::check_built()) {
        (Some(file), _) => ([(header::CONTENT_TYPE, file.media_type)], file.octets).into_response(),
        (None, built) => (StatusCode::NOT_FOUND, built.err().unwrap_or("There is nothing at this address."))
            .into_response(),
    }
}

async fn command(
    State(console): State<Arc<Console>>,
    limits: Limited,
    body: Body,
) -> Result<Json<Reply>, ApiError> {
    let (octets, place) = limits.read_command(body).await?;
    let command: Command = serde_json::from_slice(&octets).map_err(unreadable)?;
    drop(octets);
    let is_query = command.is_query();
    let running = tokio::spawn(async move {
        let _place = place;
        console.execute(command).await
    });
    // A caller who hangs up stops a query, but leaves nothing else half done.
    let reply = if is_query { AbortOnDropHandle::new(running).await } else { running.await };
    let failed = |_| Problem::new(Code::Internal, "The console failed to carry that out. Try again.");
    Ok(Json(reply.map_err(failed)??))
}

async fn events(
    State(console): State<Arc<Console>>,
    limits: Limited,
    upgrade: WebSocketUpgrade,
) -> Result<Response, ApiError> {
    let place = limits.event_sockets.take()?;
    let events = console.subscribe();
    Ok(upgrade.max_frame_size(MAX_FRAME).max_message_size(MAX_FRAME).on_upgrade(async |socket| {
        forward(events, socket).await;
        drop(place);
    }))
}

async fn forward(mut events: Subscription, mut socket: WebSocket) {
    loop {
        let event = tokio::select! {
            event = events.next() => event,
            received = socket.recv() => if matches!(received, Some(Ok(_))) { continue } else { None },
        };
        let Some(json) = event.and_then(|event| serde_json::to_string(&event).ok()) else { return };
        if socket.send(Message::text(json)).await.is_err() {
            return;
        }
    }
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

async fn stage_file(
    State(console): State<Arc<Console>>,
    limits: Limited,
    Query(file): Query<Named>,
    body: Body,
) -> Result<Json<LocalFile>, ApiError> {
    let _place = limits.transfers.take()?;
    Ok(Json(console.stage(&file.name, body.into_data_stream().map_err(io::Error::other)).await?))
}

/// Always an attachment of no particular type, so that a browser never shows a received page as this origin's.
async fn download_file(
    State(console): State<Arc<Console>>,
    limits: Limited,
    Path(item): Path<ItemKey>,
) -> Result<Response, ApiError> {
    let place = limits.transfers.take()?;
    let LocalFile { path, name, size } = console.file_of(item).await?;
    let unreadable = |error| Problem::new(Code::FileUnreadable, format!("The file cannot be read: {error}."));
    let file = tokio::fs::File::open(path).await.map_err(unreadable)?;
    let name = utf8_percent_encode(&name, NON_ALPHANUMERIC);
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
        (header::CONTENT_LENGTH, size.to_string()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename*=UTF-8''{name}")),
    ];
    let chunks = ReaderStream::new(file).inspect_ok(move |_| {
        let _held = &place;
    });
    Ok((headers, Body::from_stream(chunks)).into_response())
}
