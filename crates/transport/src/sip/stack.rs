//! The one place that knows rsipstack: its transaction layer, fed from our framing and writing to our queue.

use std::{net::SocketAddr, pin::pin, sync::Arc, time::Duration};

use mcdata_wire::header::{self, Fields};
use rsipstack::{
    EndpointBuilder,
    sip::{self, SipMessage, headers::make_header, parser::parse_message},
    transaction::{
        TransactionReceiver,
        endpoint::EndpointInner,
        key::{TransactionKey, TransactionRole},
        transaction::Transaction,
    },
    transport::{
        SipAddr, SipConnection, TransportEvent, TransportLayer, channel::ChannelConnection,
        transport_layer::DomainResolver,
    },
};
use tokio::{sync::mpsc, time::timeout};
use tokio_util::sync::CancellationToken;

use super::{Method, Request, Response, framing::Head, leg::random_token};

const USER_AGENT: &str = concat!("MCData-Console/", env!("CARGO_PKG_VERSION"));
const WRITE_QUEUE: usize = 64;
/// How long a cancelled INVITE waits for its final response: 64 times T1.
const CANCEL_WAIT: Duration = Duration::from_secs(32);

pub(super) type Error = rsipstack::Error;

pub(super) struct Stack {
    endpoint: Arc<EndpointInner>,
    channel: SipConnection,
    local: SocketAddr,
}

/// The messages that the stack wants written.
pub(super) struct Output(mpsc::Receiver<TransportEvent>);

/// The transactions that received requests have started.
pub(super) struct Started(TransactionReceiver);

/// Every transaction is given its connection, so nothing is looked up. The default resolver would read the
/// system's DNS settings once for each connection.
struct NoLookup;

#[async_trait::async_trait]
impl DomainResolver for NoLookup {
    async fn resolve(&self, target: &SipAddr) -> rsipstack::Result<SipAddr> {
        Ok(target.clone())
    }
}

fn to_fields(headers: &sip::Headers) -> Fields {
    headers.iter().map(|header| (header.name(), header.value())).collect()
}

fn to_headers(fields: &Fields) -> Vec<sip::Header> {
    fields.iter().map(|(name, value)| make_header(name, value.to_owned())).collect()
}

impl Stack {
    pub(super) async fn new(local: SocketAddr, peer: SocketAddr) -> Result<(Self, Output, Started), Error> {
        let layer = TransportLayer::new_with_domain_resolver(CancellationToken::new(), Box::new(NoLookup));
        let endpoint = EndpointBuilder::new().with_user_agent(USER_AGENT).with_transport_layer(layer).build();
        // Messages go in by `receive`, not by this unbounded queue, so that a flood waits in the socket.
        let (_, unused) = mpsc::unbounded_channel();
        let (writer, output) = mpsc::channel(WRITE_QUEUE);
        let address = SipAddr { r#type: Some(sip::Transport::Tcp), addr: peer.into() };
        let channel = ChannelConnection::create_connection_bounded(unused, writer, address, None).await?;
        let started = Started(endpoint.incoming_transactions()?);
        Ok((Self { endpoint: endpoint.inner, channel: channel.into(), local }, Output(output), started))
    }

    pub(super) async fn run_timers(&self) {
        self.endpoint.process_timer().await;
    }

    /// Hands a message to its transaction. A repeated request is answered as before, and starts no new one.
    pub(super) async fn receive(&self, head: &Head, body: Vec<u8>) -> Result<(), Error> {
        let mut message = parse_message(format!("{}\r\n\r\n", head.start_line).as_bytes())?;
        let content = (to_headers(&head.fields).into(), body);
        match &mut message {
            SipMessage::Request(request) => (request.headers, request.body) = content,
            SipMessage::Response(response) => {
                (response.headers, response.body) = content;
                // The stack would drop a second 100 as a repeat, warning and all. 182 Queued is what that one means.
                if response.status_code.code() == 100 && head.fields.get("Warning").is_some() {
                    response.status_code = 182.into();
                }
            }
        }
        self.endpoint.on_received_message(message, self.channel.clone(), self.channel.get_addr()).await
    }

    /// Runs a client transaction to its final response. Timer F gives a 408.
    pub(super) async fn send(&self, request: Request) -> Result<Response, Error> {
        Ok(final_response(&mut self.start(request).await?).await)
    }

    /// Runs an INVITE to its final response, which is acknowledged. It is cancelled once `unwanted` resolves.
    pub(super) async fn invite(
        &self,
        request: Request,
        provisional: impl Fn(Response),
        unwanted: impl Future<Output = ()>,
    ) -> Result<Response, Error> {
        let (mut transaction, mut unwanted) = (self.start(request).await?, pin!(unwanted));
        // RFC 3261 9.1 allows no CANCEL before a provisional response.
        let mut may_cancel = false;
        loop {
            tokio::select! {
                response = next_response(&mut transaction) => match response {
                    response if response.status >= 200 => return Ok(response),
                    response => provisional(response),
                },
                () = &mut unwanted, if may_cancel => break,
            }
            may_cancel = true;
        }
        transaction.send_cancel(cancel_of(&transaction.original)).await?;
        Ok(timeout(CANCEL_WAIT, final_response(&mut transaction)).await.unwrap_or(Response::new(408)))
    }

    async fn start(&self, request: Request) -> Result<Transaction, Error> {
        let via = format!("SIP/2.0/TCP {};branch=z9hG4bK{};rport", self.local, random_token());
        let mut headers = vec![make_header("Via", via)];
        headers.extend(to_headers(&request.headers));
        headers.push(make_header("User-Agent", USER_AGENT.to_owned()));
        let request = sip::Request {
            method: request.method.as_str().parse()?,
            uri: sip::parse_uri(&request.uri)?,
            version: sip::Version::V2,
            headers: headers.into(),
            body: request.body,
        };
        let key = TransactionKey::from_request(&request, TransactionRole::Client)?;
        let mut transaction =
            Transaction::new_client(key, request, self.endpoint.clone(), Some(self.channel.clone()));
        transaction.send().await?;
        Ok(transaction)
    }
}

async fn next_response(transaction: &mut Transaction) -> Response {
    while let Some(message) = transaction.receive().await {
        if let SipMessage::Response(response) = message {
            return Response {
                status: response.status_code.code(),
                headers: to_fields(&response.headers),
                body: response.body,
            };
        }
    }
    Response::new(408)
}

async fn final_response(transaction: &mut Transaction) -> Response {
    loop {
        if let response @ Response { status: 200.., .. } = next_response(transaction).await {
            return response;
        }
    }
}

fn cancel_of(invite: &sip::Request) -> sip::Request {
    let fields = to_fields(&invite.headers);
    let sequence = fields.get("CSeq").unwrap_or_default().replace("INVITE", "CANCEL");
    let copied = fields
        .iter()
        .filter(|(name, _)| ["Via", "Max-Forwards", "Route", "From", "To", "Call-ID"].contains(name));
    let headers =
        to_headers(&copied.chain([("CSeq", sequence.as_str()), ("Content-Length", "0")]).collect()).into();
    sip::Request {
        method: sip::Method::Cancel,
        uri: invite.uri.clone(),
        version: sip::Version::V2,
        headers,
        body: Vec::new(),
    }
}

impl Output {
    pub(super) async fn next(&mut self) -> Option<Vec<u8>> {
        loop {
            // Display would corrupt a binary body.
            if let TransportEvent::Incoming(message, ..) = self.0.recv().await? {
                return Some(message.to_bytes());
            }
        }
    }
}

impl Started {
    pub(super) fn take(&mut self) -> Option<ServerTransaction> {
        let mut transaction = Box::new(self.0.try_recv().ok()?);
        let mut is_in_dialog = true;
        // Tagged now rather than with the response, so that a dialog's far end is known from the start.
        for field in transaction.original.headers.iter_mut() {
            if field.name() == "To" && header::parameter(field.value(), "tag").is_none() {
                is_in_dialog = false;
                *field = make_header("To", format!("{};tag={}", field.value(), random_token()));
            }
        }
        Some(ServerTransaction { transaction, is_in_dialog })
    }
}

pub(super) struct ServerTransaction {
    transaction: Box<Transaction>,
    pub(super) is_in_dialog: bool,
}

impl ServerTransaction {
    /// Gives `None` for a method that we do not serve.
    pub(super) fn take_request(&mut self) -> Option<Request> {
        let original = &mut self.transaction.original;
        Some(Request {
            method: Method::ALL.into_iter().find(|method| method.as_str() == original.method.to_string())?,
            uri: original.uri.to_string(),
            headers: to_fields(&original.headers),
            body: std::mem::take(&mut original.body),
        })
    }

    pub(super) async fn respond(&mut self, response: Response) {
        let headers = to_headers(&response.headers);
        if let Err(error) =
            self.transaction.reply_with(response.status.into(), headers, Some(response.body)).await
        {
            tracing::debug!(%error, "a response could not be sent");
        }
    }

    /// Waits for an INVITE's CANCEL, which is answered, or for its ACK. A 2xx is repeated meanwhile.
    pub(super) async fn cancel_or_ack(&mut self) {
        self.transaction.receive().await;
    }
}

/// A response made without a transaction, for a request that cannot start one. `None` if none can be routed.
pub(super) fn stateless_refusal(head: &Head, status: u16) -> Option<Vec<u8>> {
    if head.start_line.starts_with("SIP/") || head.start_line.starts_with("ACK ") {
        return None;
    }
    head.fields.get("Via")?;
    let is_copied =
        |name: &str| ["Via", "From", "To", "Call-ID", "CSeq"].iter().any(|it| it.eq_ignore_ascii_case(name));
    let copied: Fields =
        head.fields.iter().filter(|(name, _)| is_copied(name)).chain([("Content-Length", "0")]).collect();
    let response = sip::Response {
        status_code: status.into(),
        wire_reason: None,
        version: sip::Version::V2,
        headers: to_headers(&copied).into(),
        body: Vec::new(),
    };
    Some(response.to_bytes())
}
