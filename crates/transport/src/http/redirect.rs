//! The loopback address to which a browser comes back after a sign-in (RFC 8252 7.3).

use std::{
    collections::HashMap,
    io,
    net::{IpAddr, Ipv4Addr},
};

use axum::{
    Router,
    extract::Query,
    http::{StatusCode, header},
    response::Html,
};
use tokio::{net::TcpListener, sync::mpsc};
use tokio_util::sync::CancellationToken;
use url::{Host, Url};

use crate::net::Port;

type Parameters = HashMap<String, String>;

pub struct Redirect {
    socket: TcpListener,
    url: Url,
}

fn page(sentence: &str) -> Html<String> {
    Html(format!(
        "<!doctype html><html lang=en><meta charset=utf-8><meta name=color-scheme content='light dark'>\
         <title>MCData Console</title><body style='font:1.1rem/1.5 system-ui;max-width:30rem;margin:25vh auto'>\
         <h1 style='font-size:1.4rem'>MCData Console</h1><p>{sentence}"
    ))
}

impl Redirect {
    /// A URL with no port gets a free one.
    pub async fn listen(mut url: Url) -> io::Result<Self> {
        let address = match url.host() {
            Some(Host::Ipv6(address)) if address.is_loopback() => IpAddr::from(address),
            _ => Ipv4Addr::LOCALHOST.into(),
        };
        let socket = TcpListener::bind((address, url.port().unwrap_or_default())).await?;
        url.set_port(Some(socket.local_addr()?.port())).map_err(|()| io::ErrorKind::InvalidInput)?;
        Ok(Self { socket, url })
    }

    pub fn url(&self) -> &Url {
        &self.url
    }

    /// Gives the query of the first request that has this `state`. Any other is turned away, and changes nothing.
    pub async fn wait(self, state: String) -> Parameters {
        let ((found, mut first), stop) = (mpsc::channel(1), CancellationToken::new());
        let answer = async move |Query(query): Query<Parameters>| {
            let is_awaited = query.get("state") == Some(&state);
            let sentence = match (is_awaited, query.contains_key("code")) {
                (false, _) => "The console is not waiting for this sign-in. Start it again there.",
                (true, false) => "You were not signed in. The console says why.",
                (true, true) => "That is all for the browser. Close this tab, and go back to the console.",
            };
            let status = if is_awaited { StatusCode::OK } else { StatusCode::BAD_REQUEST };
            if is_awaited {
                _ = found.try_send(query);
            }
            (status, [(header::CACHE_CONTROL, "no-store")], page(sentence))
        };
        let routes = Router::new().fallback(answer);
        // In a task, so that the page still goes out once this has returned.
        tokio::spawn(super::serve(Port::new(self.socket, None), routes, stop.clone()));
        let _stop = stop.drop_guard();
        first.recv().await.unwrap_or_default()
    }
}
