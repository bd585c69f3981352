use mcdata_wire::{SipUri, header::Fields};
use uuid::Uuid;

use super::{Method, Request, Response};

/// What a run of related requests shares: From, To, Call-ID and a rising CSeq (RFC 3261 8.1.1).
#[derive(Debug, Clone)]
pub struct Leg {
    from: String,
    to: String,
    call_id: String,
    sequence: u32,
}

pub(super) fn random_token() -> String {
    Uuid::new_v4().simple().to_string()
}

impl Leg {
    pub fn new(from: &SipUri, to: &SipUri) -> Self {
        Self {
            from: format!("<{from}>;tag={}", random_token()),
            to: format!("<{to}>"),
            call_id: random_token(),
            sequence: 0,
        }
    }

    /// The way back along the dialog that a received request starts.
    pub fn answering(request: &Request) -> Self {
        let header = |name| request.headers.get(name).unwrap_or_default().to_owned();
        Self { from: header("To"), to: header("From"), call_id: header("Call-ID"), sequence: 0 }
    }

    /// The leg that a request of ours belongs to.
    pub(super) fn of(request: &Request) -> Self {
        let Self { from: to, to: from, call_id, .. } = Self::answering(request);
        let sequence = request.headers.get("CSeq").and_then(|it| it.split_whitespace().next()?.parse().ok());
        Self { from, to, call_id, sequence: sequence.unwrap_or_default() }
    }

    /// Takes the far end's tag, so that later requests are inside the dialog.
    pub fn establish(&mut self, response: &Response) {
        if let Some(to) = response.headers.get("To") {
            to.clone_into(&mut self.to);
        }
    }

    pub fn carries(&self, request: &Request) -> bool {
        request.headers.get("Call-ID") == Some(&self.call_id)
    }

    pub fn request(&mut self, method: Method, uri: impl ToString) -> Request {
        self.sequence += 1;
        Request { method, uri: uri.to_string(), headers: Fields::default(), body: Vec::new() }
            .with_header("Max-Forwards", 70)
            .with_header("From", &self.from)
            .with_header("To", &self.to)
            .with_header("Call-ID", &self.call_id)
            .with_header("CSeq", format!("{} {}", self.sequence, method.as_str()))
    }
}
