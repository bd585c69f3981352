//! The port for a SIP core, whose one connection carries many clients. They are told apart by P-Asserted-Identity.

use std::{collections::HashMap, sync::Arc};

use mcdata_transport::sip::{self, Connection, Incoming, Requests, Response};
use mcdata_wire::SipUri;
use tokio::sync::mpsc;

use crate::server::Server;

/// One client's requests that wait. Beyond these it is refused, so that it holds up no other.
const QUEUE: usize = 1024;

pub(crate) async fn serve_core(server: Arc<Server>, mut listener: sip::Listener) {
    loop {
        let (connection, requests) = listener.next().await;
        server.tasks.spawn(sort_by_client(server.clone(), connection, requests));
    }
}

/// Its clients' sign-ins end with the connection.
async fn sort_by_client(server: Arc<Server>, connection: Connection, mut requests: Requests) {
    let _closing = connection.close_on_drop();
    let mut clients = HashMap::<SipUri, mpsc::Sender<Incoming>>::new();
    while let Some(incoming) = requests.recv().await {
        let Some(identity) = incoming.request.address("P-Asserted-Identity") else {
            incoming.respond(Response::new(403)).await;
            continue;
        };
        if clients.get(&identity).is_none_or(mpsc::Sender::is_closed) {
            clients.retain(|_, queue| !queue.is_closed());
        }
        let queue = clients.entry(identity.clone()).or_insert_with(|| {
            let (queue, queued) = mpsc::channel(QUEUE);
            server.tasks.spawn(server.clone().attend(connection.clone(), Some(identity), queued));
            queue
        });
        if let Err(full) = queue.try_send(incoming) {
            full.into_inner().respond(Response::new(503)).await;
        }
    }
}
