//! Server transactions (RFC 3261 17.2).

use mcdata_wire::header;
use rsipstack::{
    sip::{self, headers::make_header},
    transaction::{TransactionReceiver, transaction::Transaction},
};
use tokio::time::timeout;

use super::{Flow, GIVE_UP, T2, to_fields, to_headers};
use crate::sip::{
    Request, Response,
    leg::{Sequence, random_token},
};

/// The stack keeps each answer for 32 s, to send it again if its request is repeated. In a flood that would be
/// hundreds of MiB, so beyond this many a repeated request is handled afresh.
const ANSWERS_KEPT: usize = 2048;

/// The transactions that received requests have started.
pub(in crate::sip) struct Started(pub(super) TransactionReceiver);

impl Started {
    pub(in crate::sip) fn take(&mut self, flow: &Flow) -> Option<ServerTransaction> {
        let mut transaction = Box::new(self.0.try_recv().ok()?);
        let mut is_in_dialog = true;
        // Tagged now rather than with the response, so that a dialog's far end is known from the start.
        for field in transaction.original.headers.iter_mut() {
            if field.name() == "To" && header::parameter(field.value(), "tag").is_none() {
                is_in_dialog = false;
                *field = make_header("To", format!("{};tag={}", field.value(), random_token()));
            }
        }
        Some(ServerTransaction { transaction, flow: flow.clone(), is_in_dialog })
    }
}

pub(in crate::sip) struct ServerTransaction {
    transaction: Box<Transaction>,
    flow: Flow,
    pub(in crate::sip) is_in_dialog: bool,
}

impl ServerTransaction {
    /// Gives `None` for a method that we do not serve.
    pub(in crate::sip) fn take_request(&mut self) -> Option<Request> {
        let original = &mut self.transaction.original;
        Some(Request {
            method: original.method.to_string().parse().ok()?,
            uri: original.uri.to_string(),
            headers: to_fields(&original.headers),
            body: std::mem::take(&mut original.body),
            sequence: Sequence::default(),
        })
    }

    pub(in crate::sip) async fn respond(&mut self, response: Response) {
        let (mut headers, request) = (to_headers(&response.headers), &self.transaction.original);
        let starts_dialog =
            matches!(request.method, sip::Method::Invite | sip::Method::Subscribe | sip::Method::Notify);
        if starts_dialog && (101..300).contains(&response.status) {
            let route = request.headers.iter().filter(|it| it.name().eq_ignore_ascii_case("Record-Route"));
            headers.extend(route.cloned());
        }
        let (endpoint, status) = (&self.transaction.endpoint_inner, response.status.into());
        let may_be_accepted = request.method == sip::Method::Invite && response.status < 300;
        let sent = if may_be_accepted || endpoint.finished_transactions.len() < ANSWERS_KEPT {
            self.transaction.reply_with(status, headers, Some(response.body)).await
        } else {
            let mut answer = endpoint.make_response(request, status, Some(response.body));
            answer.headers.extend(headers);
            self.transaction.last_response = None;
            self.flow.channel.send(answer.into(), None).await
        };
        if let Err(error) = sent {
            tracing::debug!(%error, "a response could not be sent");
        }
    }

    /// Waits for an INVITE's CANCEL, which is answered, or for its ACK. A 2xx is repeated meanwhile.
    pub(in crate::sip) async fn cancel_or_ack(&mut self) {
        self.transaction.receive().await;
    }

    /// Sends an INVITE's refusal again, if it went by UDP: the caller has had a 100, and no longer asks.
    pub(in crate::sip) async fn repeat_until_ack(&mut self) {
        if let Some(copy) = self.transaction.last_response.as_ref().and_then(|it| self.flow.copy_of(it)) {
            _ = timeout(GIVE_UP, self.flow.repeat(Some(copy), T2, self.transaction.receive())).await;
        }
    }
}
