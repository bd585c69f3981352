//! Starts requests, with the headers that tie each to those before it.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use mcdata_wire::{
    SipUri,
    header::{self, Fields},
};
use uuid::Uuid;

use super::{Method, Request, Response, stack::NULL_TAG};

/// What a run of related requests shares: From, To, Call-ID, a rising CSeq (RFC 3261 8.1.1) and, in a dialog, a route.
#[derive(Debug, Clone)]
pub struct Leg {
    from: String,
    to: String,
    call_id: String,
    sequence: Sequence,
    route_set: Vec<String>,
}

/// Shared by a leg and its requests, since one that is sent again with credentials takes the next number.
#[derive(Debug, Clone, Default)]
pub(super) struct Sequence(Arc<AtomicU32>);

impl Sequence {
    pub(super) fn next(&self, method: Method) -> String {
        format!("{} {}", self.0.fetch_add(1, Ordering::Relaxed) + 1, method.as_ref())
    }
}

pub(super) fn random_token() -> String {
    Uuid::new_v4().simple().to_string()
}

fn record_route(headers: &Fields) -> Vec<String> {
    headers.values("Record-Route").map(str::to_owned).collect()
}

impl Leg {
    pub fn new(from: &SipUri, to: &SipUri) -> Self {
        Self {
            from: format!("<{from}>;tag={}", random_token()),
            to: format!("<{to}>"),
            call_id: random_token(),
            sequence: Sequence::default(),
            route_set: Vec::new(),
        }
    }

    /// The way back along the dialog that a received request starts.
    pub fn answering(request: &Request) -> Self {
        let header = |name| request.headers.get(name).unwrap_or_default().to_owned();
        Self {
            from: header("To"),
            to: header("From").trim_end_matches(NULL_TAG).to_owned(),
            call_id: header("Call-ID"),
            sequence: Sequence::default(),
            route_set: record_route(&request.headers),
        }
    }

    /// The leg that a request of ours belongs to.
    pub(super) fn of(request: &Request) -> Self {
        let Self { from, to, call_id, route_set, .. } = Self::answering(request);
        Self { from: to, to: from, call_id, sequence: request.sequence.clone(), route_set }
    }

    /// Takes the far end's tag and the route from the 2xx that starts a dialog, so that later requests are inside it.
    pub fn establish(&mut self, response: &Response) {
        if let Some(to) = response.headers.get("To") {
            to.clone_into(&mut self.to);
        }
        self.route_set = record_route(&response.headers).into_iter().rev().collect();
    }

    /// Whether a proxy has put itself in this dialog's path.
    pub fn is_routed(&self) -> bool {
        !self.route_set.is_empty()
    }

    pub fn is(&self, other: &Self) -> bool {
        self.call_id == other.call_id
    }

    pub fn carries(&self, request: &Request) -> bool {
        request.headers.get("Call-ID") == Some(&self.call_id)
    }

    /// The Request-URI and the route. A strict router expects itself in the first, and the target last (12.2.1.1).
    fn way_to(&self, target: String) -> (String, Vec<String>) {
        match self.route_set.split_first().and_then(|(first, rest)| Some((header::uri(first)?, rest))) {
            Some((first, rest)) if header::parameter(first, "lr").is_none() => {
                (first.to_owned(), [rest, &[format!("<{target}>")]].concat())
            }
            _ => (target, self.route_set.clone()),
        }
    }

    pub fn request(&self, method: Method, uri: impl ToString) -> Request {
        let sequence = self.sequence.clone();
        let (uri, route) = self.way_to(uri.to_string());
        let headers = route.iter().map(|hop| ("Route", hop.as_str())).collect();
        Request { method, uri, headers, body: Vec::new(), sequence }
            .with_header("Max-Forwards", 70)
            .with_header("From", &self.from)
            .with_header("To", &self.to)
            .with_header("Call-ID", &self.call_id)
            .with_header("CSeq", self.sequence.next(method))
    }
}
