//! Files over the media plane (10.2.5): an INVITE offers the file, and MSRP carries it.

use std::{io, path::Path, sync::Arc};

use bytes::Bytes;
use futures_util::Stream;
use mcdata_gate::FileSeal;
use mcdata_transport::{
    call::{Call, CallError, carry},
    sip::Response,
};
use mcdata_wire::{Priority, Reason, Service, Warning, sdp::Terms};
use tokio_util::sync::CancellationToken;

use super::{
    communication::{Communications, Running},
    file_http::{Offer, cover_offer},
    release::Cause,
};
use crate::{
    Communication, Expected, Granted, MessageHeader, Meter, Origin, SendError, Taken, Target, TransferError,
    context::Context,
    discard_partial,
    file_http::File,
    inbound::invite::Ringing,
    release::Transfer,
    routes::{Routes, broadcast::mb2},
};

/// The warnings by which a recipient says no, and not now.
pub const DECLINED: u16 = 110;
pub const DEFERRED: u16 = 231;

/// A file that the server has agreed to take.
pub struct Sending {
    context: Arc<Context>,
    seal: FileSeal,
    call: Call,
    answered: Meter,
    pub taken: Taken,
    pub granted: Granted,
}

/// The INVITE that came with an [`Offer`]. Dropping it refuses the file without giving a reason.
pub struct Invitation {
    files: LiveFiles,
    ringing: Ringing,
    origin: Origin,
    priority: Priority,
}

/// Why an accepted file did not arrive.
#[derive(Debug, thiserror::Error)]
pub enum ReceiveError {
    #[error("it was released")]
    Released(Cause),
    #[error(transparent)]
    Failed(#[from] TransferError),
}

#[derive(Clone)]
pub struct LiveFiles {
    pub(crate) routes: Arc<Routes>,
    pub(crate) communications: Arc<Communications>,
}

impl LiveFiles {
    /// Resolves once the server will take the file, which may be only when a recipient has accepted it.
    /// `queued` is called if the server says that the request waits its turn.
    pub async fn invite(
        &self,
        target: &Target,
        header: &MessageHeader,
        (file, seal): (&File, &FileSeal),
        queued: impl Fn() + Sync,
    ) -> Result<Sending, SendError> {
        let Routes { context, sip, .. } = &*self.routes;
        let priority = header.marks.priority;
        let cover = cover_offer(context, target, seal).await?;
        let file = file.sealed(context, seal).await?;
        let offer = file.offer(context, (target, &cover), header, true)?;
        let terms = Terms::for_file(&file.metadata);
        let (call, response) = sip.invite(Service::FileDistribution, priority, offer, terms, &queued).await?;
        let (size, answered) = (file.metadata.size.unwrap_or_default(), Meter::default());
        let running = Running::new(Communication::File(header.id), &call, Some(target.clone()), priority);
        let MessageHeader { conversation, id, .. } = *header;
        self.communications.run(running, Some(Transfer { conversation, id, size, done: answered.clone() }));
        Ok(Sending {
            context: context.clone(),
            seal: seal.clone(),
            call,
            answered,
            taken: Taken::of(&response),
            granted: Granted::of(&response),
        })
    }
}

impl Sending {
    /// Success means that the server has every octet, not that anyone else does.
    pub async fn send(
        self,
        content: impl Stream<Item = io::Result<Bytes>> + Send + 'static,
        meter: &Meter,
    ) -> Result<(), SendError> {
        let note = |octets| [meter, &self.answered].into_iter().for_each(|meter| meter.reach(octets));
        let file = self.context.gate().seal_stream(&self.seal, content)?;
        let sent = carry(&self.call.dialog, self.call.sender.file(file, note)).await;
        sent.map_err(|broken| SendError::of_call(broken, &self.context))?;
        self.call.dialog.end(Reason::succeeded(), None).await;
        Ok(())
    }
}

impl Invitation {
    pub(crate) fn new(files: LiveFiles, ringing: Ringing, offer: &Offer) -> Self {
        Self { files, ringing, origin: offer.origin.clone(), priority: offer.marks.priority }
    }

    pub(crate) async fn ringing(mut self) -> Self {
        self.ringing.incoming.proceed(Response::new(180)).await;
        self
    }

    /// Is cancelled if the server gives the INVITE up, or the link is lost.
    pub fn withdrawn(&self) -> CancellationToken {
        self.ringing.incoming.withdrawn()
    }

    pub async fn reject(self) {
        self.decline(DECLINED, "user declined the call invitation").await;
    }

    pub async fn defer(self) {
        self.decline(DEFERRED, "user deferred the call invitation").await;
    }

    async fn decline(self, code: u16, text: &str) {
        let warning =
            Warning { code, text: text.to_owned() }.header_value(self.ringing.context.written.user.host());
        self.ringing.incoming.respond(Response::new(480).with_header("Warning", warning)).await;
    }

    /// On success the file at `path` is whole, and if it was broadcast, this gives the octets that unicast had to make up.
    /// After an error nothing is left there.
    pub async fn accept(
        self,
        path: &Path,
        expected: Expected,
        meter: &Meter,
    ) -> Result<Option<u64>, ReceiveError> {
        let received = self.receive(path, expected, meter).await;
        if received.is_err() {
            discard_partial(path).await.map_err(TransferError::from)?;
        }
        received
    }

    async fn receive(
        self,
        path: &Path,
        expected: Expected,
        meter: &Meter,
    ) -> Result<Option<u64>, ReceiveError> {
        let Self { files: LiveFiles { routes, communications }, ringing, origin, priority } = self;
        let size = expected.size.unwrap_or_default();
        let explain = |broken| match broken {
            CallError::Transfer(error) => ReceiveError::Failed(error),
            other => match SendError::of_call(other, &routes.context) {
                SendError::Released(cause) => ReceiveError::Released(cause),
                error => TransferError::Interrupted(error.to_string()).into(),
            },
        };
        expected.admit(size)?;
        let (mut call, _) = ringing.accept(Some(expected.limit)).await.map_err(explain)?;
        let with = Target::back_to(origin.group.as_ref(), origin.sender.as_ref());
        let running = Running::new(Communication::File(origin.id), &call, with, priority);
        let Origin { conversation, id, .. } = origin;
        communications.run(running, Some(Transfer { conversation, id, size, done: meter.clone() }));
        let session = (&call.sender, &mut call.receiver);
        let mapped = Box::pin(mb2::receive(&routes.broadcast, &origin, session, (path, expected, meter)));
        if let Some(repaired) = carry(&call.dialog, mapped).await.map_err(explain)? {
            call.await_bye();
            return Ok(Some(repaired));
        }
        let receiving = call.receiver.file(path, expected, |octets| {
            meter.set(octets);
            std::future::ready(())
        });
        let arrived = carry(&call.dialog, receiving).await.map_err(explain)?;
        call.await_bye();
        arrived.finish().await?;
        Ok(None)
    }
}
