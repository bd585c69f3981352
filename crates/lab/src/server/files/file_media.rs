//! Takes a file from its sender over the media plane (10.2.5.4). `file_legs` passes it on.
//!
//! The file goes to disk as it arrives, and each recipient's leg reads it from there at its own pace. So a slow
//! one holds up nobody, and one who accepts late still gets it.

use std::{sync::Arc, time::Duration};

use derive_new::new;
use futures_util::future::OptionFuture;
use mcdata_client::{Expected, release::Cause};
use mcdata_transport::{
    call::{Call, CallError, carry},
    sip::Incoming,
};
use mcdata_wire::{Body, Priority, binary::Message};
use tokio::{
    sync::oneshot,
    time::{Instant, sleep_until, timeout},
};

use super::file_legs::Replies;
use crate::{
    content::{Content, Spool},
    directory::Directory,
    server::{
        Admission, Caller, Calls, Capacity, Claim, Distribution, FileLegs, Invite, Key, Mail, Offers,
        Releases, StoredMessage, dispatch,
        refusal::{self, Refused},
        relaying::audience::MEDIA_FILE,
    },
};

/// How long a sender that has sent everything has to say BYE.
const BYE_WAIT: Duration = Duration::from_secs(30);

/// A file whose INVITE has passed.
struct Admitted {
    file: Arc<Distribution>,
    spool: Spool,
    size: u64,
    is_queued: bool,
    /// Resolves when it has its turn.
    replies: oneshot::Receiver<Replies>,
}

#[derive(new)]
pub(crate) struct MediaFiles {
    directory: Arc<Directory>,
    content: Arc<Content>,
    admission: Arc<Admission>,
    calls: Arc<Calls>,
    capacity: Arc<Capacity>,
    mail: Arc<Mail>,
    offers: Arc<Offers>,
    legs: Arc<FileLegs>,
    releases: Arc<Releases>,
}

impl MediaFiles {
    pub(crate) async fn take(&self, invite: Invite, mut incoming: Incoming) {
        let Admitted { file, spool, size, is_queued, replies } = match self.admit_file(&invite) {
            Ok(admitted) => admitted,
            Err(refused) => return refused.answer(incoming, &invite.sender.peer).await,
        };
        if is_queued {
            incoming.proceed(refusal::remarked(100, [refusal::QUEUED], &self.directory)).await;
        }
        let withdrawn = incoming.withdrawn();
        let outcome = tokio::select! {
            outcome = async { replies.await.map_err(|_| Refused::plain(480))?.outcome().await } => outcome,
            () = withdrawn.cancelled() => Err(Refused::plain(487)),
            () = file.over.cancelled() => Err(Refused::plain(480)),
        };
        let remark = match outcome {
            Ok(remark) => remark,
            Err(refused) => {
                self.releases.break_off(&file);
                return refused.answer(incoming, &invite.sender.peer).await;
            }
        };
        let answered =
            self.calls.answer(&invite, incoming, remark, self.directory.network.limits.file_size).await;
        let received = match answered {
            Ok(call) => self.receive_file(&invite.sender, &file, call, (spool, size)).await,
            Err(broken) => Err(broken),
        };
        if let Err(broken) = received {
            self.sender_has_gone(&file, broken);
        }
    }

    fn sender_has_gone(&self, file: &Arc<Distribution>, broken: CallError) {
        let Some(reason) = broken.release() else { return self.releases.break_off(file) };
        self.releases.release(file, Cause { by: Some(file.key.sender.clone()), reason: Some(reason.text) });
    }

    fn admit_file(&self, invite: &Invite) -> Result<Admitted, Refused> {
        let (sender, mut body) = (&invite.sender, invite.body.clone());
        let mut offer = match body.signalling.as_slice() {
            [] => return Err(refusal::BODY_MISSING),
            [only] if let Ok(Message::FdSignalling(offer)) = Message::decode(only) => offer,
            _ => return Err(refusal::NOT_ONE_FD_MESSAGE),
        };
        let metadata = invite.offer.terms.file.clone().unwrap_or_default();
        let size = metadata.size.ok_or(Refused::plain(488))?;
        let audience = self.admission.audience(sender, &body, &MEDIA_FILE, &metadata)?;
        let key = Key::new(&sender.user, &offer);
        // The sender has given up an earlier try, though its end may not have been noticed here.
        if let Some(earlier) = self.offers.running_file(&key) {
            self.releases.break_off(&earlier);
        }
        let mut claim = Claim::of(sender, &audience, &body);
        self.capacity.check(&claim, true)?;
        self.offers.apply_auto_receive(&mut offer, &metadata, &mut body)?;
        let spool = self.content.spool(&sender.user, size);
        let invitation = Arc::new(self.admission.pass_on(sender, &audience, &MEDIA_FILE, body));
        // Whoever is away gets it by HTTP.
        let by_http = self.offers.with_url(offer, &metadata, spool.id);
        let signalling =
            vec![Message::FdSignalling(by_http.clone()).encode().map_err(|_| Refused::plain(400))?];
        let body = Body { signalling, ..invitation.body.clone() };
        let stored = Arc::new(StoredMessage { key: Some(key), body, ..(*invitation).clone() });
        let file = self.offers.open_distribution(&claim, &audience, stored.clone(), by_http, spool.id)?;
        file.wait_for(&sender.user);
        claim.file = Some(file.clone());
        let ((started, replies), starting) = (oneshot::channel(), file.clone());
        let (legs, mail) = (self.legs.clone(), self.mail.clone());
        let start = move || {
            _ = started.send(legs.invite_all(&starting, &audience, &invitation, &metadata));
            audience.absent.iter().flat_map(|user| mail.post(user, &stored)).collect()
        };
        let is_queued = self.capacity.start_or_queue(claim, Box::new(start)).map(dispatch).is_none();
        Ok(Admitted { file, spool, size, is_queued, replies })
    }

    async fn receive_file(
        &self,
        sender: &Caller,
        file: &Arc<Distribution>,
        mut call: Call,
        (spool, size): (Spool, u64),
    ) -> Result<(), CallError> {
        let (path, start) = (spool.path(), Instant::now());
        let pace = |octets| {
            spool.arrived(octets);
            let rate = self.directory.network.limits.upload_rate;
            let rate = rate.filter(|&rate| rate > 0 && file.priority() < Priority::Emergency);
            let due = rate.map(|rate| sleep_until(start + Duration::from_secs(octets) / rate));
            async { OptionFuture::from(due).await.unwrap_or_default() }
        };
        // The recipients check the hash. The server only relays.
        let receiving =
            call.receiver.file(&path, Expected { size: Some(size), hash: None, limit: size }, pace);
        self.legs.take_part(sender, file, &call.dialog, carry(&call.dialog, receiving)).await?;
        spool.complete();
        file.done_with(&sender.user);
        let end = timeout(BYE_WAIT, call.dialog.ended()).await;
        file.leave(&call.dialog);
        // A cancellation may cross the last chunk.
        end.ok().map(CallError::Ended).filter(|end| end.release().is_some()).map_or(Ok(()), Err)
    }
}
