//! Ends a file's transmission, with or without warning (clause 13).
//!
//! A participant hears each step in its dialog while it has one, and otherwise by MESSAGE.

use std::{sync::Arc, time::Duration};

use derive_new::new;
use futures_util::{
    FutureExt,
    future::{BoxFuture, join_all},
};
use mcdata_client::release::{Cause, ReleaseRequest};
use mcdata_transport::{
    call::RELEASE_PACKAGE,
    sip::{Request, Response},
};
use mcdata_wire::{
    Body, ConversationId, MessageId, Reason, Service, UserId,
    binary::{Elements, FileFate, Message, Payload, ReleaseResponse, TerminationKind},
    xml::Info,
};
use parking_lot::Mutex;
use tokio::time::timeout;

use super::distribution::Dialogs;
use crate::{
    Tasks,
    content::Content,
    directory::Directory,
    limits::Extension,
    server::{
        Bindings, Caller, Delivery, Distribution, Key, Mail, Outcome, StoredMessage, Transmissions,
        clients::peer::Line,
        dispatch,
        refusal::{self, Refused},
        relaying::reports::file_gone,
    },
};

/// How long a dispatcher has to decide on an extension. Silence refuses it.
const DECISION_TIME: Duration = Duration::from_secs(60);

/// A warning that stands.
#[derive(Default)]
pub(crate) struct Warning {
    by: Option<UserId>,
    is_extension_asked: bool,
    is_granted: Option<bool>,
}

/// What follows from a request, once it has been answered.
type Work = BoxFuture<'static, ()>;

fn cause_of(request: &Request, user: &UserId) -> Cause {
    Cause { by: Some(user.clone()), reason: request.reason().map(|reason| reason.text) }
}

fn reason_of(cause: &Cause) -> Reason {
    Reason::release(cause.reason.as_deref().unwrap_or("released"))
}

fn naming(cause: &Cause) -> Option<Info> {
    cause.by.clone().map(|by| Info { calling_user: Some(by), ..Info::default() })
}

/// A BYE that says who ended it, and why.
pub(crate) async fn hang_up(dialog: &Line, cause: &Cause) -> bool {
    dialog.end(reason_of(cause), naming(cause).map(|info| dialog.peer.seal(info.into()))).await
}

#[derive(new)]
pub(crate) struct Releases {
    directory: Arc<Directory>,
    content: Arc<Content>,
    bindings: Arc<Bindings>,
    mail: Arc<Mail>,
    transmissions: Arc<Mutex<Transmissions>>,
    tasks: Tasks,
}

impl Releases {
    pub(crate) fn by_message(
        self: &Arc<Self>,
        sender: &Caller,
        request: &Request,
        ids: (ConversationId, MessageId),
        kind: TerminationKind,
        elements: &Elements,
    ) -> Result<Outcome, Refused> {
        let word = ReleaseRequest::by_message(kind, elements).ok_or(Refused::plain(403))?;
        let is_it = |file: &&Arc<Distribution>| (file.key.conversation, file.key.id) == ids;
        let file = self.transmissions.lock().files().map(|(_, file)| file).find(is_it).cloned();
        let file = file.ok_or(refusal::NO_TRANSMISSION)?;
        // Leaving the URL out is the extension by which a file that came another way is named.
        match elements.payloads.as_slice() {
            [] => {}
            [payload] if payload.as_file_url().is_some_and(|url| url == self.content.url(file.file)) => {}
            _ => return Err(refusal::NO_SUCH_FILE),
        }
        let work = self.hear(&file, &sender.user, word, request)?;
        let (releases, asker) = (self.clone(), sender.user.clone());
        let cause = cause_of(request, &asker);
        let ends = matches!(word, ReleaseRequest::Recall | ReleaseRequest::Release | ReleaseRequest::Warn);
        let work = work.map(move |()| {
            if ends && file.over.is_cancelled() {
                let elements =
                    Elements { release_response: Some(ReleaseResponse::Success), ..Elements::default() };
                let success = releases.termination(&file, TerminationKind::Response, elements, &cause);
                dispatch(releases.mail.post(&asker, &success));
            }
        });
        let response = Response::new(if word == ReleaseRequest::Recall { 202 } else { 200 });
        Ok(Outcome { work: Some(work.boxed()), ..response.into() })
    }

    pub(crate) fn by_info(
        self: &Arc<Self>,
        file: &Arc<Distribution>,
        Caller { user, peer, .. }: &Caller,
        request: &Request,
    ) -> Result<Work, Refused> {
        let body = peer.open(request.raw())?;
        let Some(signalling) = body.signalling.first() else {
            // How much is left is for whoever gave the warning.
            let asker = file.warning.borrow().as_ref().and_then(|it| it.by.clone());
            let dialog = asker.filter(|_| *user == file.key.sender).and_then(|asker| file.dialog_of(&asker));
            let payload = Some(body.payload.ok_or(refusal::BODY_MISSING)?);
            return Ok(Box::pin(async move {
                if let Some(dialog) = dialog {
                    let remaining = dialog.peer.seal(Body { payload, ..Body::default() });
                    _ = dialog.send(dialog.info(RELEASE_PACKAGE, remaining)).await;
                }
            }));
        };
        let Ok(Message::Release { kind, elements }) = Message::decode(signalling) else {
            return Err(Refused::plain(400));
        };
        self.hear(file, user, ReleaseRequest::by_info(kind, &elements), request)
    }

    fn hear(
        self: &Arc<Self>,
        file: &Arc<Distribution>,
        user: &UserId,
        word: ReleaseRequest,
        request: &Request,
    ) -> Result<Work, Refused> {
        let is_allowed = match word {
            ReleaseRequest::Recall | ReleaseRequest::AskForExtension => *user == file.key.sender,
            ReleaseRequest::Release | ReleaseRequest::Warn | ReleaseRequest::Decide { .. } => {
                self.directory.is_dispatcher(user)
            }
        };
        if !is_allowed {
            return Err(Refused::plain(403));
        }
        let awaits_it = |warning: &Warning| match word {
            ReleaseRequest::Decide { .. } => warning.is_extension_asked && warning.by.as_ref() == Some(user),
            _ => true,
        };
        let (releases, file) = (self.clone(), file.clone());
        match word {
            ReleaseRequest::Recall | ReleaseRequest::Release | ReleaseRequest::Warn => {
                Ok(releases.end(file, cause_of(request, user), word == ReleaseRequest::Warn).boxed())
            }
            _ if !file.warning.borrow().as_ref().is_some_and(awaits_it) => Err(refusal::NO_TRANSMISSION),
            _ => Ok(Box::pin(async move {
                file.warning.send_modify(|warning| match (warning, word) {
                    (Some(warning), ReleaseRequest::Decide { granted }) => warning.is_granted = Some(granted),
                    (Some(warning), _) => warning.is_extension_asked = true,
                    (None, _) => {}
                });
            })),
        }
    }

    /// Resolves once the file is released, or has been given more time.
    pub(crate) async fn end(self: Arc<Self>, file: Arc<Distribution>, cause: Cause, warn: bool) {
        if !warn || file.over.run_until_cancelled(self.warn(&file, &cause)).await == Some(false) {
            // Whoever ends another's file means all of its offers. Its sender names each.
            let is_meant = |other: &&Arc<Distribution>| {
                cause.by.as_ref().is_some_and(|by| *by != file.key.sender) && other.is_same_file(&file)
            };
            let others: Vec<_> =
                self.transmissions.lock().files().map(|(_, it)| it).filter(is_meant).cloned().collect();
            [&file].into_iter().chain(&others).for_each(|offer| self.release(offer, cause.clone()));
        }
    }

    /// Says whether the file is to go on.
    async fn warn(&self, file: &Distribution, cause: &Cause) -> bool {
        let (_turn, limits, sender) =
            (file.warning_turn.lock().await, &self.directory.network.limits, &file.key.sender);
        file.warning.send_replace(Some(Warning { by: cause.by.clone(), ..Warning::default() }));
        let mut warning = file.warning.subscribe();
        self.tell(file, sender, ReleaseRequest::Warn, cause).await;
        let asking = warning.wait_for(|it| it.as_ref().is_some_and(|it| it.is_extension_asked));
        let is_asked = timeout(limits.warning_time(), asking).await.is_ok();
        let granted = match &cause.by {
            // The server has no need to end what has finished meanwhile.
            _ if !is_asked => cause.by.is_none() && file.finished.is_cancelled(),
            None => limits.extension == Extension::Grant,
            Some(dispatcher) => {
                self.tell(file, dispatcher, ReleaseRequest::AskForExtension, cause).await;
                let deciding = warning.wait_for(|it| it.as_ref().is_some_and(|it| it.is_granted.is_some()));
                _ = timeout(DECISION_TIME, deciding).await;
                warning.borrow().as_ref().and_then(|it| it.is_granted).unwrap_or(false)
            }
        };
        file.warning.send_replace(None);
        if is_asked {
            self.tell(file, sender, ReleaseRequest::Decide { granted }, cause).await;
        }
        granted
    }

    /// Resolves once the user has answered.
    async fn tell(&self, file: &Distribution, user: &UserId, word: ReleaseRequest, cause: &Cause) {
        let (in_dialog, by_message) = word.kinds();
        if let Some((dialog, kind)) = file.dialog_of(user).zip(in_dialog) {
            let elements = Elements { query_remaining_data: word == ReleaseRequest::Warn, ..word.elements() };
            let signalling = Message::Release { kind, elements }.encode().into_iter().collect();
            let body = dialog.peer.seal(Body { info: naming(cause), signalling, ..Body::default() });
            let info = dialog.info(RELEASE_PACKAGE, body).with_reason(Some(&reason_of(cause)));
            if dialog.send(info).await.is_ok_and(|it| it.is_success()) {
                return;
            }
        }
        // Not posted: it would mean nothing to a user who came back later.
        let stored = self.termination(file, by_message, word.elements(), cause);
        let clients = self.bindings.of(user, None);
        join_all(clients.iter().filter_map(|peer| peer.message(&stored)).map(Delivery::send)).await;
    }

    fn termination(
        &self,
        file: &Distribution,
        kind: TerminationKind,
        elements: Elements,
        cause: &Cause,
    ) -> Arc<StoredMessage> {
        let elements =
            Elements { payloads: vec![Payload::file_url(&self.content.url(file.file))], ..elements };
        let Key { conversation, id, .. } = file.key;
        let message = Message::FdHttpTermination { conversation, id, kind, elements };
        let info = Info {
            calling_group: file.group.clone(),
            controller_psi: Some(self.directory.psi.clone()),
            ..naming(cause).unwrap_or_default()
        };
        let body = Body { signalling: message.encode().into_iter().collect(), ..info.into() };
        let reason = Some(reason_of(cause));
        Arc::new(StoredMessage { reason, ..StoredMessage::new(Service::FileDistribution, body) })
    }

    /// Stops a file at once, and tells every participant who did that and why.
    pub(crate) fn release(self: &Arc<Self>, file: &Arc<Distribution>, cause: Cause) {
        let was_offered = file.started_at().is_some();
        let Some((dialogs, recipients)) = self.stop(file) else { return };
        let gone = file_gone(file, FileFate::Deleted, cause.by.clone());
        let deleted = Arc::new(StoredMessage { reason: Some(reason_of(&cause)), ..gone });
        let stopped =
            self.termination(file, TerminationKind::TransmissionStopped, Elements::default(), &cause);
        let to_sender =
            (file.key.sender.clone(), Some(stopped).filter(|_| cause.by.as_ref() != Some(&file.key.sender)));
        let to_recipients =
            recipients.into_iter().filter(|_| was_offered).map(|user| (user, Some(deleted.clone())));
        for (user, stored) in to_recipients.chain([to_sender]) {
            let own: Vec<_> = dialogs.iter().filter(|it| it.0 == user).map(|it| it.1.clone()).collect();
            let (releases, cause) = (self.clone(), cause.clone());
            self.tasks.spawn(async move {
                let has_heard =
                    join_all(own.iter().map(|dialog| hang_up(dialog, &cause))).await.contains(&true);
                if !has_heard && let Some(stored) = stored {
                    dispatch(releases.mail.post(&user, &stored));
                }
            });
        }
    }

    /// Stops a file that has failed, or whose time is up.
    pub(crate) fn break_off(&self, file: &Arc<Distribution>) {
        for (_, dialog) in self.stop(file).map(|(dialogs, _)| dialogs).unwrap_or_default() {
            self.tasks.spawn(async move { _ = dialog.end(Reason::failed(), None).await });
        }
    }

    /// Gives the dialogs and the recipients, unless it was over already. Late reports on it are still passed on.
    fn stop(&self, file: &Arc<Distribution>) -> Option<(Dialogs, Vec<UserId>)> {
        let dialogs = file.close()?;
        self.mail.withdraw(&file.key);
        let mut transmissions = self.transmissions.lock();
        let Some(transmission) = transmissions.get(&file.key).filter(|it| it.is_of(file)) else {
            return Some((dialogs, Vec::new()));
        };
        if let Some(stored) = transmission.file.take() {
            self.content.release(stored);
        }
        Some((dialogs, transmission.lacking.union(&transmission.willing).cloned().collect()))
    }
}
