//! A received request, and its way back.

use futures_util::{FutureExt, future::BoxFuture};
use tokio::sync::{mpsc, oneshot};
use tokio_util::sync::CancellationToken;

use super::{Method, Request, Response, stack::ServerTransaction};

/// A request that waits for its answer. An INVITE that is dropped unanswered gets a 480.
pub struct Incoming {
    pub request: Request,
    responder: Responder,
    withdrawn: CancellationToken,
}

/// A response, and whom to tell once it is queued for writing.
type Order = (Response, oneshot::Sender<()>);

enum Responder {
    Direct(ServerTransaction),
    /// An INVITE may wait for a person, so a task of its own watches for CANCEL.
    Invite(mpsc::Sender<Order>),
}

impl Incoming {
    pub(super) fn new(request: Request, transaction: ServerTransaction, closed: &CancellationToken) -> Self {
        let withdrawn = CancellationToken::new();
        if request.method != Method::Invite {
            return Self { request, responder: Responder::Direct(transaction), withdrawn };
        }
        let (order, orders) = mpsc::channel(1);
        let (closed, guard) = (closed.clone(), withdrawn.clone().drop_guard());
        tokio::spawn(async move {
            if closed.run_until_cancelled(Box::pin(serve_invite(transaction, orders))).await == Some(true) {
                guard.disarm();
            }
        });
        Self { request, responder: Responder::Invite(order), withdrawn }
    }

    /// Is cancelled if the caller gives an INVITE up, or its connection ends.
    pub fn withdrawn(&self) -> CancellationToken {
        self.withdrawn.clone()
    }

    /// Sends a provisional response.
    pub fn proceed(&mut self, response: Response) -> BoxFuture<'_, ()> {
        self.send(response).map(drop).boxed()
    }

    /// Says whether the request still stood.
    pub fn respond(mut self, response: Response) -> BoxFuture<'static, bool> {
        async move { self.send(response).await }.boxed()
    }

    async fn send(&mut self, response: Response) -> bool {
        match &mut self.responder {
            Responder::Direct(transaction) => {
                transaction.respond(response).await;
                true
            }
            Responder::Invite(orders) => {
                let (tell, sent) = oneshot::channel();
                orders.send((response, tell)).await.is_ok() && sent.await.is_ok()
            }
        }
    }
}

/// Says whether the INVITE was answered, rather than cancelled.
async fn serve_invite(mut transaction: ServerTransaction, mut orders: mpsc::Receiver<Order>) -> bool {
    transaction.respond(Response::new(100)).await;
    loop {
        let order = tokio::select! {
            order = orders.recv() => order,
            () = transaction.cancel_or_ack() => break,
        };
        let (response, tell) = order.unwrap_or_else(|| (Response::new(480), oneshot::channel().0));
        let status = response.status;
        transaction.respond(response).await;
        _ = tell.send(());
        match status {
            ..200 => continue,
            200..300 => transaction.cancel_or_ack().await,
            _ => transaction.repeat_until_ack().await,
        }
        return true;
    }
    transaction.respond(Response::new(487)).await;
    tokio::spawn(async move { transaction.repeat_until_ack().await });
    false
}
