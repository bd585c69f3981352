//! Serves HTTP, and drops a client that is too slow or says nothing.

use std::{pin::pin, time::Duration};

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio_io_timeout::TimeoutWriter;
use tokio_util::sync::CancellationToken;
use tower_http::timeout::RequestBodyTimeoutLayer;

use crate::{net::Port, transfer::STALL_TIMEOUT};

/// For the whole head of a request, from when the connection is opened or the last answer has gone.
const HEAD_TIMEOUT: Duration = Duration::from_secs(30);

/// Answers until `stop` is cancelled. An answer that is under way then is seen through.
pub async fn serve(mut port: Port, routes: Router, stop: CancellationToken) {
    let service = TowerToHyperService::new(routes.layer(RequestBodyTimeoutLayer::new(STALL_TIMEOUT)));
    while let Some(stream) = stop.run_until_cancelled(port.next()).await {
        let mut io = TimeoutWriter::new(stream.io);
        io.set_timeout(Some(STALL_TIMEOUT));
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(HEAD_TIMEOUT)
            .serve_connection(TokioIo::new(Box::pin(io)), service.clone())
            .with_upgrades();
        let stop = stop.clone();
        tokio::spawn(async move {
            let mut connection = pin!(connection);
            if stop.run_until_cancelled(connection.as_mut()).await.is_none() {
                connection.as_mut().graceful_shutdown();
                _ = connection.await;
            }
        });
    }
}
