//! Serves HTTP, and drops a client that is too slow or says nothing.

use std::{
    collections::VecDeque,
    pin::pin,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use axum::Router;
use futures_util::TryFutureExt;
use hyper::{
    server::conn::http1,
    service::{Service, service_fn},
};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use mcdata_trace::Protocol;
use tokio_io_timeout::TimeoutWriter;
use tokio_util::sync::CancellationToken;
use tower_http::timeout::RequestBodyTimeoutLayer;

use super::recorder::Exchange;
use crate::{net::Port, transfer::STALL_TIMEOUT};

/// For the whole head of a request, from when the connection is opened or the last answer has gone.
const HEAD_TIMEOUT: Duration = Duration::from_secs(30);

/// Answers until `stop` is cancelled. An answer that is under way then is seen through.
pub async fn serve(port: Port, routes: Router, stop: CancellationToken) {
    serve_at_most(None, port, routes, stop).await;
}

/// Past so many connections the oldest is closed, once it has its answer, so that a new client always gets in.
pub async fn serve_at_most(most: Option<usize>, mut port: Port, routes: Router, stop: CancellationToken) {
    let mut open = VecDeque::<CancellationToken>::new();
    let service = TowerToHyperService::new(routes.layer(RequestBodyTimeoutLayer::new(STALL_TIMEOUT)));
    while let Some(stream) = stop.run_until_cancelled(port.next()).await {
        let closing = stop.child_token();
        if let Some(most) = most {
            open.retain(|it| !it.is_cancelled());
            open.push_back(closing.clone());
            open.drain(..open.len().saturating_sub(most)).for_each(|oldest| oldest.cancel());
        }
        let has_asked = Arc::new(AtomicBool::new(false));
        let (service, asked) = (service.clone(), has_asked.clone());
        let tap = port.trace.tap(Protocol::Http, stream.carrier(), stream.local, stream.peer);
        let service = service_fn(move |request| {
            asked.store(true, Ordering::Relaxed);
            let answered = Exchange::serve(&tap, &request);
            service.call(request).inspect_ok(answered)
        });
        let mut io = TimeoutWriter::new(stream.io);
        io.set_timeout(Some(STALL_TIMEOUT));
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(HEAD_TIMEOUT)
            .serve_connection(TokioIo::new(Box::pin(io)), service)
            .with_upgrades();
        tokio::spawn(async move {
            let _ended = closing.clone().drop_guard();
            let mut connection = pin!(connection);
            if closing.run_until_cancelled(connection.as_mut()).await.is_none()
                && has_asked.load(Ordering::Relaxed)
            {
                connection.as_mut().graceful_shutdown();
                _ = connection.await;
            }
        });
    }
}
