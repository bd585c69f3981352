//! Answers the server for an arrival, by whichever way that came.

use mcdata_transport::sip::{Incoming, Response};
use tokio::sync::{OwnedSemaphorePermit, oneshot};

use crate::procedures::file_media::Invitation;

/// The answer that the server is owed for an arrival.
pub struct Answer {
    owed: Owed,
    /// The arrival's share of its queue, which it keeps until it is answered.
    pub(crate) room: Option<OwnedSemaphorePermit>,
}

pub(crate) enum Owed {
    Request(Incoming),
    /// For what cannot be read. The user is told that it came, and the server that it was not taken.
    Refusal(Incoming, Box<Response>),
    /// To a task of this client's, which passes it on by MSRP or in a dialog.
    Task(oneshot::Sender<bool>),
    Invitation(Box<Invitation>),
}

impl From<Owed> for Answer {
    fn from(owed: Owed) -> Self {
        Self { owed, room: None }
    }
}

impl Answer {
    /// The size of the arrival, if it is a large one.
    pub fn octets(&self) -> usize {
        self.room.as_ref().map_or(0, OwnedSemaphorePermit::num_permits)
    }

    /// What it held has been read into the arrival.
    pub(crate) fn forget_body(&mut self) {
        if let Owed::Request(incoming) | Owed::Refusal(incoming, _) = &mut self.owed {
            incoming.request.body = Vec::new();
        }
    }

    /// Says 200. Call it only once the arrival can no longer be lost. An INVITE for a file is the user's to
    /// answer, so it is left ringing and given back.
    pub async fn taken(self) -> Option<Invitation> {
        match self.owed {
            Owed::Request(incoming) => _ = incoming.respond(Response::new(200)).await,
            Owed::Refusal(incoming, response) => _ = incoming.respond(*response).await,
            Owed::Task(tell) => _ = tell.send(true),
            Owed::Invitation(invitation) => return Some(invitation.ringing().await),
        }
        None
    }

    /// Says 480, "short of resources".
    pub async fn cannot_take(self) {
        // The other two say so by being dropped.
        if let Owed::Request(incoming) | Owed::Refusal(incoming, _) = self.owed {
            incoming.respond(Response::new(480)).await;
        }
    }
}
