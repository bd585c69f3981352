//! Answers the server for an arrival, by whichever way that came.

use mcdata_transport::sip::{Incoming, Response};
use tokio::sync::oneshot;

use crate::file_media::Invitation;

/// The answer that the server is owed for an arrival.
pub struct Answer(pub(crate) Owed);

pub(crate) enum Owed {
    Request(Incoming),
    /// For what cannot be read. The user is told that it came, and the server that it was not taken.
    Refusal(Incoming),
    /// To a task of this client's, which passes it on by MSRP or in a dialog.
    Task(oneshot::Sender<bool>),
    Invitation(Box<Invitation>),
}

impl From<Incoming> for Answer {
    fn from(incoming: Incoming) -> Self {
        Self(Owed::Request(incoming))
    }
}

impl Answer {
    /// Says 200. Call it only once the arrival can no longer be lost. An INVITE for a file is the user's to
    /// answer, so it is left ringing and given back.
    pub async fn taken(self) -> Option<Invitation> {
        match self.0 {
            Owed::Request(incoming) => _ = incoming.respond(Response::new(200)).await,
            Owed::Refusal(incoming) => _ = incoming.respond(Response::new(488)).await,
            Owed::Task(tell) => _ = tell.send(true),
            Owed::Invitation(invitation) => return Some(invitation.ringing().await),
        }
        None
    }

    /// Says 480, "short of resources".
    pub async fn cannot_take(self) {
        // The other two say so by being dropped.
        if let Owed::Request(incoming) | Owed::Refusal(incoming) = self.0 {
            incoming.respond(Response::new(480)).await;
        }
    }
}
