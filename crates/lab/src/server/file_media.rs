//! Files over the media plane (10.2.5.4).
//!
//! The file goes to disk as it arrives, and each recipient's leg reads it from there at its own pace. So a slow
//! one holds up nobody, and one who accepts late still gets it.

use std::{sync::Arc, time::Duration};

use futures_util::future::OptionFuture;
use mcdata_client::{Expected, file_media::DECLINED, lab_broadcast::BroadcastMethod, release::Cause};
use mcdata_transport::{
    call::{Broken, Call, carry},
    sip::{Dialog, End, Incoming, Method, Response},
};
use mcdata_wire::{Body, Metadata, Priority, Reason, UserId, binary::Message, media_type, sdp::Terms};
use tokio::{
    sync::{mpsc, oneshot},
    time::{Instant, sleep_until, timeout},
};

use super::{
    Caller, Server,
    audience::{Audience, MEDIA_FILE},
    capacity::Claim,
    dispatch,
    distribution::Distribution,
    invite::Invite,
    mail::Letter,
    mb2::Seat,
    peer::Peer,
    refusal::{self, Refused, Remark},
    transmissions::Key,
};
use crate::content::Spool;

/// How long the sender waits for a first recipient, before the file is taken to be kept for them.
const ANSWER_WAIT: Duration = Duration::from_secs(2);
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

/// What each invited client says, until all have.
struct Replies {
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
    async fn outcome(mut self) -> Result<Option<Remark>, Refused> {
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

impl Server {
    pub(super) async fn take_file(self: &Arc<Self>, invite: Invite, mut incoming: Incoming) {
        let Admitted { file, spool, size, is_queued, replies } = match self.admit_file(&invite) {
            Ok(admitted) => admitted,
            Err(refused) => return self.refuse(incoming, refused).await,
        };
        if is_queued {
            incoming.proceed(self.response(100, [refusal::QUEUED])).await;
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
                self.break_off(&file);
                return self.refuse(incoming, refused).await;
            }
        };
        let answered = self.answer(&invite, incoming, remark, self.directory.network.limits.file_size).await;
        let received = match answered {
            Ok(call) => self.receive_file(&invite.sender, &file, call, (spool, size)).await,
            Err(broken) => Err(broken),
        };
        if let Err(broken) = received {
            self.sender_has_gone(&file, broken);
        }
    }

    fn sender_has_gone(self: &Arc<Self>, file: &Arc<Distribution>, broken: Broken) {
        match broken {
            Broken::Ended(End::ByThem(bye)) if let Some(reason) = bye.reason().filter(Reason::is_release) => {
                self.release(file, Cause { by: Some(file.key.sender.clone()), reason: Some(reason.text) });
            }
            _ => self.break_off(file),
        }
    }

    fn admit_file(self: &Arc<Self>, invite: &Invite) -> Result<Admitted, Refused> {
        let (sender, mut body) = (&invite.sender, invite.body.clone());
        let mut offer = match body.signalling.as_slice() {
            [] => return Err(refusal::BODY_MISSING),
            [only] if let Ok(Message::FdSignalling(offer)) = Message::decode(only) => offer,
            _ => return Err(refusal::NOT_ONE_FD_MESSAGE),
        };
        let metadata = invite.offer.terms.file.clone().unwrap_or_default();
        let size = metadata.size.ok_or(Refused::plain(488))?;
        let audience = self.audience(sender, &body, &MEDIA_FILE, &metadata)?;
        let key = Key::new(&sender.user, &offer);
        // The sender has given up an earlier try, though its end may not have been noticed here.
        self.running_file(&key).iter().for_each(|earlier| self.break_off(earlier));
        let mut claim = Claim::of(sender, &audience, &body);
        self.check_capacity(&claim, true)?;
        self.apply_auto_receive(&mut offer, &metadata, &mut body)?;
        let (spool, invitation) = (
            self.content.spool(&sender.user, size),
            Arc::new(self.pass_on(sender, &audience, &MEDIA_FILE, body)),
        );
        // Whoever is away gets it by HTTP.
        let by_http = self.with_url(offer, &metadata, spool.id);
        let signalling =
            vec![Message::FdSignalling(by_http.clone()).encode().map_err(|_| Refused::plain(400))?];
        let letter = Arc::new(Letter {
            key: Some(key),
            body: Body { signalling, ..invitation.body.clone() },
            ..(*invitation).clone()
        });
        let file = self.open_distribution(&claim, &audience, letter.clone(), by_http, spool.id)?;
        file.wait_for(&sender.user);
        claim.file = Some(file.clone());
        let ((started, replies), starting) = (oneshot::channel(), file.clone());
        let start = move |server: &Arc<Self>| {
            _ = started.send(server.invite_all(&starting, &audience, &invitation, &metadata));
            audience.absent.iter().flat_map(|user| server.post(user, &letter)).collect()
        };
        let is_queued = self.start_or_queue(claim, Box::new(start)).map(dispatch).is_none();
        Ok(Admitted { file, spool, size, is_queued, replies })
    }

    fn invite_all(
        self: &Arc<Self>,
        file: &Arc<Distribution>,
        audience: &Audience,
        invitation: &Arc<Letter>,
        metadata: &Metadata,
    ) -> Replies {
        let mut clients = Vec::new();
        for user in &audience.present {
            match self.clients(user, audience.group.as_ref()) {
                gone if gone.is_empty() => dispatch(self.post(user, &file.letter)),
                found => clients.extend(found.into_iter().map(|peer| (user.clone(), peer))),
            }
        }
        let (reply, from_present) = mpsc::channel(clients.len().max(1));
        let is_anyone_absent = !audience.absent.is_empty() || clients.is_empty();
        let may_broadcast = audience.group.is_some()
            && self.directory.air.uses(BroadcastMethod::Mb2)
            && metadata.hash.is_some();
        let size = metadata.size.filter(|&size| may_broadcast && size > 0);
        let (server, file, audience, invitation, metadata) =
            (self.clone(), file.clone(), audience.clone(), invitation.clone(), metadata.clone());
        self.tasks.spawn(async move {
            let mut seats = Vec::new();
            if let Some(size) = size {
                seats.extend(
                    server.coverage(&audience).await.into_iter().flat_map(|it| server.map(&file, size, it)),
                );
            }
            for (user, peer) in clients {
                let seat = seats.extract_if(.., |it| Arc::ptr_eq(&it.0, &peer)).next().map(|it| it.1);
                server.tasks.spawn(server.clone().send_file(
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

    async fn receive_file(
        self: &Arc<Self>,
        sender: &Caller,
        file: &Arc<Distribution>,
        mut call: Call,
        (spool, size): (Spool, u64),
    ) -> Result<(), Broken> {
        let (path, start) = (spool.path(), Instant::now());
        let pace = |octets| {
            spool.arrived(octets);
            let rate = self
                .directory
                .network
                .limits
                .upload_rate
                .filter(|&rate| rate > 0 && file.priority() < Priority::Emergency);
            let due = rate.map(|rate| sleep_until(start + Duration::from_secs(octets) / rate));
            async { OptionFuture::from(due).await.unwrap_or_default() }
        };
        // The recipients check the hash. The server only relays.
        let receiving =
            call.receiver.file(&path, Expected { size: Some(size), hash: None, limit: size }, pace);
        self.take_part_in_file(sender, file, &call.dialog, carry(&call.dialog, receiving)).await?;
        spool.complete();
        file.done_with(&sender.user);
        let end = timeout(BYE_WAIT, call.dialog.ended()).await;
        file.leave(&call.dialog);
        // A cancellation may cross the last chunk.
        match end {
            Ok(End::ByThem(bye)) if bye.reason().is_some_and(|it| it.is_release()) => {
                Err(Broken::Ended(End::ByThem(bye)))
            }
            _ => Ok(()),
        }
    }

    /// One recipient's leg.
    async fn send_file(
        self: Arc<Self>,
        (user, peer, seat): (UserId, Arc<Peer>, Option<Seat>),
        file: Arc<Distribution>,
        invitation: Arc<Letter>,
        metadata: Metadata,
        reply: mpsc::Sender<Reply>,
    ) {
        let keep = || dispatch(self.post(&user, &file.letter));
        let Some(recipient) = Caller::bound(&peer) else { return keep() };
        let Some(answer) =
            file.over.run_until_cancelled(self.call(&peer, &invitation, Terms::for_file(&metadata))).await
        else {
            return;
        };
        _ = reply.try_send(match &answer {
            Ok(_) => Reply::Accepted,
            Err(Broken::Refused(response)) if response.warning().is_some_and(|it| it.code == DECLINED) => {
                file.done_with(&recipient.user);
                Reply::Declined
            }
            Err(_) => Reply::Other,
        });
        drop(reply);
        // The invitation may never have been seen.
        if matches!(
            answer,
            Err(Broken::Ended(End::Lost(_)) | Broken::Refused(Response { status: 404 | 408 | 500..600, .. }))
        ) {
            keep();
        }
        let Ok(mut call) = answer else { return };
        let size = metadata.size.unwrap_or_default();
        let content = self.content.read(file.file, 0..size, file.priority() == Priority::Emergency);
        let sending = Box::pin(async {
            match OptionFuture::from(seat.map(Seat::wait)).await {
                Some(true) => self.make_up(&file, size, &call.sender, &mut call.receiver).await,
                _ => call.sender.stream(media_type::FILE, size, content, |_| {}).await,
            }
        });
        let sending = carry(&call.dialog, sending);
        if self.take_part_in_file(&recipient, &file, &call.dialog, sending).await.is_ok() {
            call.dialog.end(Reason::succeeded(), None).await;
            file.done_with(&recipient.user);
        }
        file.leave(&call.dialog);
    }

    /// Runs one participant's transfer, and serves its dialog. If the file is over first, the transfer stops at
    /// once, but its connection stays open until the BYE that says why has gone.
    async fn take_part_in_file<T>(
        self: &Arc<Self>,
        participant: &Caller,
        file: &Arc<Distribution>,
        dialog: &Dialog,
        transfer: impl Future<Output = Result<T, Broken>>,
    ) -> Result<T, Broken> {
        if !file.join(&participant.user, dialog) {
            return Err(Broken::Refused(Response::new(480)));
        }
        self.tasks.spawn(self.clone().serve_file_dialog(participant.clone(), file.clone(), dialog.clone()));
        match file.over.run_until_cancelled(transfer).await {
            Some(Ok(value)) => Ok(value),
            Some(Err(broken)) if !file.over.is_cancelled() => Err(broken),
            _ => Err(Broken::Ended(dialog.ended().await)),
        }
    }

    async fn serve_file_dialog(
        self: Arc<Self>,
        participant: Caller,
        file: Arc<Distribution>,
        dialog: Dialog,
    ) {
        while let Some(incoming) = dialog.next_request().await {
            if incoming.request.method == Method::Invite {
                let others = file.dialogs().into_iter().map(|(_, dialog)| dialog).collect();
                self.change_priority(&participant, file.group.as_ref(), (&dialog, incoming), others, |it| {
                    file.set_priority(it)
                })
                .await;
                continue;
            }
            let body = incoming.request.decode_body().map_err(|_| Refused::plain(400));
            match body
                .and_then(|body| self.release_by_info(&file, &participant.user, &incoming.request, body))
            {
                Ok(work) => {
                    incoming.respond(Response::new(200)).await;
                    self.tasks.spawn(work);
                }
                Err(refused) => self.refuse(incoming, refused).await,
            }
        }
    }
}
