//! Traces HTTP. The library shows neither its octets nor its sockets, so each message is written out afresh.

use std::{
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    sync::atomic::{AtomicU16, Ordering},
};

use mcdata_trace::{Carrier, Protocol, Tap, Trace};
use reqwest::{
    Request, Response,
    header::{CONTENT_LENGTH, HeaderMap, TRANSFER_ENCODING},
};
use url::{Host, Position};

const FIRST_PORT: u16 = 0xC000;
const NO_FILE: &str = "The file is left out.";

/// One request and its answer.
pub(super) struct Exchange(Tap);

/// What is recorded of a body.
#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Whole(&'a [u8]),
    WithoutFile(&'a [u8]),
}

impl Exchange {
    /// The near port is a stand-in that tells exchanges apart, and so is the address of a host that goes by name.
    pub(super) fn start(trace: &Trace, request: &Request, content: Content<'_>) -> Self {
        static EXCHANGES: AtomicU16 = AtomicU16::new(0);
        let url = request.url();
        let (near, far): (IpAddr, IpAddr) = match url.host() {
            Some(Host::Ipv6(address)) => (Ipv6Addr::UNSPECIFIED.into(), address.into()),
            Some(Host::Ipv4(address)) => (Ipv4Addr::UNSPECIFIED.into(), address.into()),
            _ => (Ipv4Addr::UNSPECIFIED.into(), Ipv4Addr::new(192, 0, 2, 1).into()),
        };
        let near = SocketAddr::new(near, FIRST_PORT | EXCHANGES.fetch_add(1, Ordering::Relaxed));
        let far = SocketAddr::new(far, url.port_or_known_default().unwrap_or_default());
        let carrier = if url.scheme() == "https" { Carrier::Tls } else { Carrier::Tcp };
        let this =
            Self(trace.tap_named(Protocol::Http, carrier, near, far, url.host_str().unwrap_or_default()));
        let target = &url[Position::BeforePath..Position::AfterQuery];
        let host = &url[Position::BeforeHost..Position::AfterPort];
        let first_lines = format!("{} {target} HTTP/1.1\r\nhost: {host}", request.method());
        this.record(true, &first_lines, request.headers(), content);
        this
    }

    /// The server's side, which has only the heads.
    pub(super) fn serve<Body>(
        tap: &Tap,
        request: &axum::http::Request<Body>,
    ) -> impl FnOnce(&axum::response::Response) + use<Body> {
        let (this, line) = (Self(tap.clone()), format!("{} {} HTTP/1.1", request.method(), request.uri()));
        let has_body = request.headers().contains_key(CONTENT_LENGTH)
            || request.headers().contains_key(TRANSFER_ENCODING);
        this.record(
            false,
            &line,
            request.headers(),
            if has_body { Content::WithoutFile(&[]) } else { Content::Whole(&[]) },
        );
        move |response| {
            this.record(
                true,
                &format!("HTTP/1.1 {}", response.status()),
                response.headers(),
                Content::WithoutFile(&[]),
            )
        }
    }

    pub(super) fn answered(&self, response: &Response, content: Content<'_>) {
        self.record(false, &format!("HTTP/1.1 {}", response.status()), response.headers(), content);
    }

    pub(super) fn failed(&self, why: &impl ToString) {
        self.0.record(false, &[], Some(why.to_string()));
    }

    /// Content-Length is made to fit what is recorded, or no reader would find the message's end.
    fn record(&self, is_outgoing: bool, first_line: &str, headers: &HeaderMap, content: Content<'_>) {
        if !self.0.is_on() {
            return;
        }
        let stated = headers.get(CONTENT_LENGTH).and_then(|value| value.to_str().ok());
        let (body, remark) = match (content, stated) {
            (Content::Whole(body), _) | (Content::WithoutFile(body), Some("0")) => (body, None),
            (Content::WithoutFile(body), Some(length)) => {
                (body, Some(format!("{NO_FILE} Content-Length was {length}.")))
            }
            (Content::WithoutFile(body), None) => (body, Some(NO_FILE.to_owned())),
        };
        let mut head = format!("{first_line}\r\n");
        for (name, value) in headers.iter().filter(|it| ![CONTENT_LENGTH, TRANSFER_ENCODING].contains(it.0)) {
            head += &format!("{name}: {}\r\n", String::from_utf8_lossy(value.as_bytes()));
        }
        if first_line.starts_with("HTTP/") || !body.is_empty() {
            head += &format!("content-length: {}\r\n", body.len());
        }
        self.0.record(is_outgoing, &[head.as_bytes(), b"\r\n", body], remark);
    }
}
