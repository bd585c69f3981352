//! The one place that knows rsipstack: its transaction layer, fed from our framing and writing to our queue.

mod flow;
mod plain;
mod server;

use std::{net::SocketAddr, pin::pin, sync::Arc, time::Duration};

use mcdata_wire::header::Fields;
use rsipstack::{
    EndpointBuilder,
    sip::{self, SipMessage, headers::make_header, parser::parse_message},
    transaction::{
        endpoint::EndpointInner,
        key::{TransactionKey, TransactionRole},
        transaction::Transaction,
    },
    transport::{SipAddr, TransportLayer, transport_layer::DomainResolver},
};
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

pub(super) use self::{
    flow::{Flow, Output},
    plain::NULL_TAG,
    server::{ServerTransaction, Started},
};
use super::{LinkError, Request, Response, framing::Head, via};

const T2: Duration = Duration::from_secs(4);
/// How long a CANCEL or a refusal waits for its effect: 64 times T1.
const GIVE_UP: Duration = Duration::from_secs(32);

pub(super) type Error = rsipstack::Error;

pub(super) struct Stack {
    endpoint: Arc<EndpointInner>,
    local: SocketAddr,
}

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
    pub(super) fn new(local: SocketAddr) -> Result<(Self, Started), LinkError> {
        let layer = TransportLayer::new_with_domain_resolver(CancellationToken::new(), Box::new(NoLookup));
        let endpoint =
            EndpointBuilder::new().with_user_agent(crate::USER_AGENT).with_transport_layer(layer).build();
        let started = Started(endpoint.incoming_transactions()?);
        Ok((Self { endpoint: endpoint.inner, local }, started))
    }

    pub(super) async fn run_timers(&self) {
        self.endpoint.process_timer().await;
    }

    /// Hands a message to its transaction. A repeated request is answered as before, and starts no new one.
    pub(super) async fn receive(&self, flow: &Flow, head: &Head, body: Vec<u8>) -> Result<(), Error> {
        let mut message =
            parse_message(format!("{}\r\n\r\n", plain::start_line(&head.start_line)).as_bytes())?;
        let content = (plain::headers(&head.fields), body);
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
        self.endpoint.on_received_message(message, flow.channel.clone(), flow.channel.get_addr()).await
    }

    /// Runs a client transaction to its final response. Timer F gives a 408.
    pub(super) async fn send(&self, flow: &Flow, request: Request) -> Result<Response, Error> {
        let mut transaction = self.start(flow, request).await?;
        Ok(flow.repeat(flow.copy_of(&transaction.original), T2, final_response(&mut transaction)).await)
    }

    /// Runs an INVITE to its final response, which is acknowledged. It is cancelled once `unwanted` resolves.
    pub(super) async fn invite(
        &self,
        flow: &Flow,
        request: Request,
        provisional: impl Fn(Response),
        unwanted: impl Future<Output = ()>,
    ) -> Result<Response, Error> {
        let (mut transaction, mut unwanted) = (self.start(flow, request).await?, pin!(unwanted));
        // RFC 3261 9.1 allows no CANCEL before a provisional response, which also ends the repeats.
        let mut response =
            flow.repeat(flow.copy_of(&transaction.original), GIVE_UP, next_response(&mut transaction)).await;
        while response.status < 200 {
            provisional(response);
            response = tokio::select! {
                response = next_response(&mut transaction) => response,
                () = &mut unwanted => return cancel(flow, transaction).await,
            };
        }
        Ok(response)
    }

    async fn start(&self, flow: &Flow, request: Request) -> Result<Transaction, Error> {
        let mut headers = vec![make_header("Via", via::new(flow.transport, self.local))];
        headers.extend(to_headers(&request.headers));
        headers.push(make_header("User-Agent", crate::USER_AGENT.to_owned()));
        let request = sip::Request {
            method: request.method.as_ref().parse()?,
            uri: sip::parse_uri(plain::uri(&request.uri))?,
            version: sip::Version::V2,
            headers: headers.into(),
            body: request.body,
        };
        let key = TransactionKey::from_request(&request, TransactionRole::Client)?;
        let mut transaction =
            Transaction::new_client(key, request, self.endpoint.clone(), Some(flow.channel.clone()));
        transaction.send().await?;
        Ok(transaction)
    }
}

async fn cancel(flow: &Flow, mut invite: Transaction) -> Result<Response, Error> {
    let request = cancel_of(&invite.original);
    let copy = flow.copy_of(&request);
    invite.send_cancel(request).await?;
    let answered = timeout(GIVE_UP, flow.repeat(copy, T2, final_response(&mut invite))).await;
    Ok(answered.unwrap_or(Response::new(408)))
}

async fn next_response(transaction: &mut Transaction) -> Response {
    while let Some(message) = transaction.receive().await {
        if let SipMessage::Response(response) = message {
            let status = response.status_code.code();
            return Response { status, headers: to_fields(&response.headers), body: response.body };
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
    let names = ["Via", "Max-Forwards", "Route", "From", "To", "Call-ID"];
    let copied = fields.iter().filter(|(name, _)| names.contains(name));
    let headers =
        to_headers(&copied.chain([("CSeq", sequence.as_str()), ("Content-Length", "0")]).collect()).into();
    sip::Request { method: sip::Method::Cancel, headers, body: Vec::new(), ..invite.clone() }
}
