//! The console's screens, commands and events over HTTP and WebSocket, on loopback.
//!
//! [`Api`] is the server. `docs/api.md` lists its routes.

mod guard;
mod limits;
mod openapi;
mod routes;

use std::{io, net::Ipv4Addr, sync::Arc};

use mcdata_desk::Console;
use mcdata_transport::{http, net::Port};
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use uuid::Uuid;

use crate::guard::Guard;
pub use crate::openapi::openapi;

/// A server that is listening, and not yet answering.
pub struct Api {
    listener: TcpListener,
    guard: Arc<Guard>,
}

impl Api {
    /// Listens on a loopback port, or with 0 on a free one, behind a new token.
    pub async fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
        let guard = Guard { port: listener.local_addr()?.port(), token: Uuid::new_v4().simple().to_string() };
        Ok(Self { listener, guard: Arc::new(guard) })
    }

    pub fn origin(&self) -> String {
        format!("http://127.0.0.1:{}", self.guard.port)
    }

    pub fn token(&self) -> &str {
        &self.guard.token
    }

    /// The address to open in a browser. The token is in the fragment, which no request carries.
    pub fn url(&self) -> String {
        format!("{}/#token={}", self.origin(), self.token())
    }

    /// Answers until the future is dropped.
    pub async fn serve(self, console: Arc<Console>) {
        let routes = routes::router(console, self.guard);
        let port = Port::new(self.listener, None);
        http::serve_at_most(Some(limits::MAX_CONNECTIONS), port, routes, CancellationToken::new()).await;
    }
}
