//! Passes a file on over the media plane (10.2.5.4): a leg for each of its recipients' clients.

use std::{sync::Arc, time::Duration};

use derive_new::new;
use futures_util::future::OptionFuture;
use mcdata_client::file_media::DECLINED;
use mcdata_gate::hop;
use mcdata_steering::BroadcastMethod;
use mcdata_transport::{
    call::{CallError, carry},
    sip::{Dialog, End, Method, Response},
};
use mcdata_wire::{Metadata, Priority, Reason, UserId, sdp::Terms};
use tokio::{sync::mpsc, time::timeout};

use crate::{
    Tasks,
    content::Content,
    directory::Directory,
    server::{
        Audience, Bearers, Bindings, Caller, Calls, Distribution, Mail, Peer, Releases, StoredMessage,
        broadcast::mb2::Seat,
        dispatch,
        refusal::{self, Refused, Remark},
    },
};

/// How long the sender waits for a first recipient, before the file is taken to be kept for them.
const ANSWER_WAIT: Duration = Duration::from_secs(2);

/// What each invited client says, until all have.
pub(crate) struct Replies {
    from_present: mpsc::Receiver<Reply>,
    is_anyone_absent: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reply {
    Accepted,
    Declined,
    /// It is put off, or did not get through.
    Other,
}

impl Replies {
    /// What the sender is told (10.2.5.3.4).
    pub(crate) async fn outcome(mut self) -> Result<Option<Remark>, Refused> {
        let mut has_everyone_declined = !self.is_anyone_absent;
        let first_acceptance = async {
            while let Some(reply) = self.from_present.recv().await {
                if reply == Reply::Accepted {
                    return true;
                }
                has_everyone_declined &= reply == Reply::Declined;
            }
            false
        };
        match timeout(ANSWER_WAIT, first_acceptance).await {
            Ok(true) => Ok(None),
            Ok(false) if has_everyone_declined => Err(refusal::DECLINED),
            _ => Ok(Some(refusal::STORED)),
        }
    }
}

#[derive(new)]
pub(crate) struct FileLegs {
    directory: Arc<Directory>,
    content: Arc<Content>,
    bindings: Arc<Bindings>,
    bearers: Arc<Bearers>,
    calls: Arc<Calls>,
    mail: Arc<Mail>,
    releases: Arc<Releases>,
    tasks: Tasks,
}

impl FileLegs {
    pub(crate) fn invite_all(
        self: &Arc<Self>,
        file: &Arc<Distribution>,
        audience: &Audience,
        invitation: &Arc<StoredMessage>,
        metadata: &Metadata,
    ) -> Replies {
        let mut clients = Vec::new();
        for user in &audience.present {
            match self.bindings.of(user, audience.group.as_ref()) {
                gone if gone.is_empty() => dispatch(self.mail.post(user, &file.stored)),
                found => clients.extend(found.into_iter().map(|peer| (user.clone(), peer))),
            }
        }
        let (reply, from_present) = mpsc::channel(clients.len().max(1));
        let is_anyone_absent = !audience.absent.is_empty() || clients.is_empty();
        let may_broadcast = audience.group.is_some()
            && self.directory.air.uses(BroadcastMethod::Mb2)
            && metadata.hash.is_some();
        let size = metadata.size.filter(|&size| may_broadcast && size > 0);
        let (legs, file, audience, invitation, metadata) =
            (self.clone(), file.clone(), audience.clone(), invitation.clone(), metadata.clone());
        self.tasks.spawn(async move {
            let mut seats = Vec::new();
            if let Some(size) = size {
                let coverage = legs.bearers.coverage(&audience).await;
                seats.extend(coverage.into_iter().flat_map(|it| legs.bearers.map(&file, size, it)));
            }
            for (user, peer) in clients {
                let seat = seats.extract_if(.., |it| Arc::ptr_eq(&it.0, &peer)).next().map(|it| it.1);
                legs.tasks.spawn(legs.clone().send_file(
                    (user, peer, seat),
                    file.clone(),
                    invitation.clone(),
                    metadata.clone(),
                    reply.clone(),
                ));
            }
        });
        Replies { from_present, is_anyone_absent }
    }

    /// One recipient's leg.
    async fn send_file(
        self: Arc<Self>,
        (user, peer, seat): (UserId, Arc<Peer>, Option<Seat>),
        file: Arc<Distribution>,
        invitation: Arc<StoredMessage>,
        metadata: Metadata,
        reply: mpsc::Sender<Reply>,
    ) {
        let keep = || dispatch(self.mail.post(&user, &file.stored));
        let Some(recipient) = Caller::bound(&peer) else { return keep() };
        let calling = self.calls.call(&peer, &invitation, Terms::for_file(&metadata));
        let Some(answer) = file.over.run_until_cancelled(calling).await else { return };
        _ = reply.try_send(match &answer {
            Ok(_) => Reply::Accepted,
            Err(CallError::Refused(response)) if response.warning().is_some_and(|it| it.code == DECLINED) => {
                file.done_with(&recipient.user);
                Reply::Declined
            }
            Err(_) => Reply::Other,
        });
        drop(reply);
        // The invitation may never have been seen.
        if let Err(CallError::Ended(End::Lost(_)))
        | Err(CallError::Refused(Response { status: 404 | 408 | 500..600, .. })) = answer
        {
            keep();
        }
        let Ok(mut call) = answer else { return };
        let size = metadata.size.unwrap_or_default();
        let content = self.content.read(file.file, 0..size, file.priority() == Priority::Emergency);
        let sending = Box::pin(async {
            match OptionFuture::from(seat.map(Seat::wait)).await {
                Some(true) => self.bearers.make_up(&file, size, &call.sender, &mut call.receiver).await,
                _ => call.sender.file(hop::seal_stream(size, content), |_| {}).await,
            }
        });
        let sending = carry(&call.dialog, sending);
        if self.take_part(&recipient, &file, &call.dialog, sending).await.is_ok() {
            call.dialog.end(Reason::succeeded(), None).await;
            file.done_with(&recipient.user);
        }
        file.leave(&call.dialog);
    }

    /// Runs one participant's transfer, and serves its dialog. If the file is over first, the transfer stops at
    /// once, but its connection stays open until the BYE that says why has gone.
    pub(crate) async fn take_part<T>(
        self: &Arc<Self>,
        participant: &Caller,
        file: &Arc<Distribution>,
        dialog: &Dialog,
        transfer: impl Future<Output = Result<T, CallError>>,
    ) -> Result<T, CallError> {
        if !file.join(&participant.user, participant.peer.line(dialog)) {
            return Err(CallError::Refused(Response::new(480)));
        }
        self.tasks.spawn(self.clone().serve_dialog(participant.clone(), file.clone(), dialog.clone()));
        match file.over.run_until_cancelled(transfer).await {
            Some(Ok(value)) => Ok(value),
            Some(Err(broken)) if !file.over.is_cancelled() => Err(broken),
            _ => Err(CallError::Ended(dialog.ended().await)),
        }
    }

    async fn serve_dialog(self: Arc<Self>, participant: Caller, file: Arc<Distribution>, dialog: Dialog) {
        while let Some(incoming) = dialog.next_request().await {
            if incoming.request.method == Method::Invite {
                let others = file.dialogs().into_iter().map(|(_, dialog)| dialog).collect();
                let set = |priority| file.set_priority(priority);
                self.calls
                    .change_priority(&participant, file.group.as_ref(), (&dialog, incoming), others, set)
                    .await;
                continue;
            }
            match self.releases.by_info(&file, &participant, &incoming.request) {
                Ok(work) => {
                    incoming.respond(Response::new(200)).await;
                    self.tasks.spawn(work);
                }
                Err(refused) => refused.answer(incoming, &participant.peer).await,
            }
        }
    }
}
