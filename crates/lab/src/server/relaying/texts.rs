//! Passes on a text: from a MESSAGE, from a session, or from an INVITE of its own if it is long (9.2.3.4).

use std::{
    sync::{Arc, Weak},
    time::Duration,
};

use derive_new::new;
use mcdata_transport::{
    call::carry,
    msrp::MAX_MESSAGE,
    sip::{Incoming, Response},
};
use mcdata_wire::{
    Body, DecodeError,
    binary::{Message, Signalling},
    multipart::Part,
};
use parking_lot::Mutex;
use tokio::time::timeout;

use super::audience::{self, Rules, TEXT};
use crate::{
    directory::Directory,
    server::{
        Admission, Audience, Caller, Calls, Capacity, Claim, Invite, Key, Mail, Outcome, Reports, Session,
        StoredMessage, Transmission, Transmissions, dispatch,
        refusal::{self, Refused},
    },
};

const LONG_TEXT_TIMEOUT: Duration = Duration::from_secs(60);

/// How a text has come.
pub(crate) enum Plane {
    Signalling,
    /// By MSRP, after an INVITE that has had its turn. It may be a session's.
    Media(Weak<Session>),
}

#[derive(new)]
pub(crate) struct Texts {
    directory: Arc<Directory>,
    admission: Arc<Admission>,
    calls: Arc<Calls>,
    capacity: Arc<Capacity>,
    mail: Arc<Mail>,
    reports: Arc<Reports>,
    transmissions: Arc<Mutex<Transmissions>>,
}

impl Texts {
    pub(crate) fn relay(
        &self,
        sender: &Caller,
        text: &Signalling,
        body: Body,
        plane: Plane,
    ) -> Result<Outcome, Refused> {
        let payload = body.payload.as_deref().ok_or(refusal::BODY_MISSING)?;
        let size = match Message::decode(payload) {
            Ok(Message::Data(data)) => data.payloads.iter().map(|payload| payload.data.len()).sum(),
            // Protected content is relayed untouched.
            Err(DecodeError::Protected) => payload.len(),
            // One form of that cannot be told from a broken message without its key.
            Err(_) if body.mikey.is_some() => payload.len(),
            _ => return Err(Refused::plain(400)),
        } as u64;
        let is_long = self.directory.network.limits.signalling_size.is_some_and(|limit| size > limit);
        let audience = self.admission.audience(sender, &body, &TEXT, &audience::text_of_size(size))?;
        let claim =
            Claim { user: sender.user.clone(), priority: audience.priority, requested: 0, file: None };
        let session = match plane {
            Plane::Signalling if is_long => return Err(refusal::TOO_LARGE_FOR_SIGNALLING),
            Plane::Signalling => self.capacity.check(&claim, false).map(|()| Weak::new())?,
            Plane::Media(session) => session,
        };
        let key = Key::new(&sender.user, text);
        let passed = self.admission.pass_on(sender, &audience, &TEXT, body);
        let is_for_store = !text.elements.application.is_named();
        let stored =
            Arc::new(StoredMessage { key: Some(key.clone()), is_for_store, is_long, session, ..passed });
        if text.elements.disposition_request.is_some() {
            self.transmissions.lock().remember(key, Transmission::new(&audience, stored.clone()));
        }
        if stored.session.strong_count() > 0 {
            // A session had its turn when it was opened.
            return Ok(Outcome::new(Response::new(202), self.mail.post_to_all(&audience, &stored)));
        }
        let mail = self.mail.clone();
        Ok(self.capacity.accept(claim, audience.remark(), move || mail.post_to_all(&audience, &stored)))
    }

    /// The checks of a session or a long text, whose size is not known yet.
    pub(crate) fn admit(&self, invite: &Invite, rules: &Rules) -> Result<Audience, Refused> {
        let Invite { sender, body, .. } = invite;
        let audience = self.admission.audience(sender, body, rules, &audience::text_of_size(0))?;
        self.capacity.check(&Claim::of(sender, &audience, body), false)?;
        Ok(audience)
    }

    /// It is answered at once and passed on afterwards, like any other text.
    pub(crate) async fn take_long(&self, invite: Invite, incoming: Incoming) {
        let remark = match self.admit(&invite, &TEXT) {
            Ok(audience) => audience.remark(),
            Err(refused) => return refused.answer(incoming, &invite.sender.peer).await,
        };
        let Ok(mut call) = self.calls.answer(&invite, incoming, remark, Some(MAX_MESSAGE)).await else {
            return;
        };
        let receiving = carry(&call.dialog, call.receiver.message());
        if let Ok(Ok((part, reply))) = timeout(LONG_TEXT_TIMEOUT, receiving).await {
            reply.send(self.relay_part(&invite.sender, &invite.body, &part, Weak::new())).await;
            call.await_bye();
        }
    }

    /// Passes on a text or a report that came by MSRP, as if `address` had been around it. Gives the status.
    pub(crate) fn relay_part(
        &self,
        sender: &Caller,
        address: &Body,
        part: &Part,
        session: Weak<Session>,
    ) -> u16 {
        let Ok(Body { signalling, payload, .. }) = sender.peer.open(part.into()) else { return 400 };
        let message =
            signalling.first().filter(|_| signalling.len() == 1).map(|octets| Message::decode(octets));
        let body = Body { signalling, payload, ..address.clone() };
        // In a session nothing else names the sender, so nobody may name another.
        let is_own = |it: &Signalling| it.elements.sender.as_ref().is_none_or(|named| *named == sender.user);
        let relayed = match message {
            Some(Ok(Message::SdsSignalling(text))) if is_own(&text) => {
                self.relay(sender, &text, body, Plane::Media(session)).map(|outcome| outcome.then)
            }
            Some(Ok(Message::SdsNotification(it))) if is_own(&it.about) => {
                let resource_list =
                    self.transmissions.lock().sender_of_text(it.about.id).map(|user| vec![user]);
                self.reports.relay(&sender.user, it.kind.into(), &it.about, Body { resource_list, ..body })
            }
            Some(Ok(_)) => return 403,
            _ => return 400,
        };
        relayed.map(dispatch).map_or(403, |()| 200)
    }
}
