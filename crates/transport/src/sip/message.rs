use mcdata_wire::{Body, DecodeError, SipUri, Warning, header, header::Fields, multipart::Part};

/// The methods that MCData uses outside the media plane.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Register,
    Publish,
    Subscribe,
    Notify,
    Message,
    Options,
}

impl Method {
    pub(super) const ALL: [Self; 6] =
        [Self::Register, Self::Publish, Self::Subscribe, Self::Notify, Self::Message, Self::Options];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Register => "REGISTER",
            Self::Publish => "PUBLISH",
            Self::Subscribe => "SUBSCRIBE",
            Self::Notify => "NOTIFY",
            Self::Message => "MESSAGE",
            Self::Options => "OPTIONS",
        }
    }
}

/// A request. Start one with a [`super::Leg`]; the connection adds Via and Content-Length.
#[derive(Debug, Clone)]
pub struct Request {
    pub method: Method,
    pub uri: String,
    /// Compact names are already spelt out.
    pub headers: Fields,
    pub body: Vec<u8>,
}

impl Request {
    pub fn with_header(mut self, name: &str, value: impl ToString) -> Self {
        self.headers.push(name, &value.to_string());
        self
    }

    pub fn with_body(self, body: Part) -> Self {
        Self { body: body.octets, ..self }.with_header("Content-Type", body.content_type)
    }

    /// The first address in a header such as From or P-Asserted-Identity.
    pub fn address(&self, name: &str) -> Option<SipUri> {
        self.headers.values(name).find_map(header::address)
    }

    pub fn decode_body(&self) -> Result<Body, DecodeError> {
        Body::decode(self.headers.get("Content-Type").unwrap_or_default(), &self.body)
    }
}

/// A final response.
#[derive(Debug, Clone)]
pub struct Response {
    pub status: u16,
    pub headers: Fields,
    pub body: Vec<u8>,
}

impl Response {
    pub fn new(status: u16) -> Self {
        Self { status, headers: Fields::default(), body: Vec::new() }
    }

    pub fn with_body(self, body: Part) -> Self {
        Self { body: body.octets, ..self }.with_header("Content-Type", body.content_type)
    }

    pub fn with_header(mut self, name: &str, value: impl ToString) -> Self {
        self.headers.push(name, &value.to_string());
        self
    }

    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    pub fn warning(&self) -> Option<Warning> {
        self.headers.values("Warning").find_map(Warning::parse)
    }
}
