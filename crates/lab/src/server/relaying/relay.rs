//! Passes on a text, or a file that is offered in a MESSAGE.

use std::sync::{Arc, Weak};

use mcdata_client::Limits;
use mcdata_steering::BroadcastMethod;
use mcdata_wire::{
    Body, DecodeError, Metadata,
    binary::{Message, Signalling},
};

use super::{
    audience::{self, Audience, FILE, TEXT},
    mail::StoredMessage,
    transmissions::{Key, Transmission},
};
use crate::server::{
    Caller, Delivery, Outcome, Server,
    capacity::Claim,
    files::distribution::Distribution,
    refusal::{self, Refused},
    sessions::Session,
};

/// How a text has come.
pub(crate) enum Plane {
    Signalling,
    /// By MSRP, after an INVITE that has had its turn. It may be a session's.
    Media(Weak<Session>),
}

impl Server {
    pub(crate) fn relay_text(
        self: &Arc<Self>,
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
            _ => return Err(Refused::plain(400)),
        } as u64;
        let is_long = self.directory.network.limits.signalling_size.is_some_and(|limit| size > limit);
        let audience = self.audience(sender, &body, &TEXT, &audience::text_of_size(size))?;
        let claim =
            Claim { user: sender.user.clone(), priority: audience.priority, requested: 0, file: None };
        let session = match plane {
            Plane::Signalling if is_long => return Err(refusal::TOO_LARGE_FOR_SIGNALLING),
            Plane::Signalling => self.capacity.check(&claim, false).map(|()| Weak::new())?,
            Plane::Media(session) => session,
        };
        let key = Key::new(&sender.user, text);
        let passed = self.pass_on(sender, &audience, &TEXT, body);
        let stored = Arc::new(StoredMessage { key: Some(key.clone()), is_long, session, ..passed });
        if text.elements.disposition_request.is_some() {
            self.transmissions.lock().remember(key, Transmission::new(&audience, stored.clone()));
        }
        if stored.session.strong_count() > 0 {
            // A session had its turn when it was opened.
            return Ok(Outcome::new(self.response(202, None), self.post_to_all(&audience, &stored)));
        }
        Ok(self.post_in_turn(claim, audience, stored, None))
    }

    /// The file is at a URL or, as an extension, in the MESSAGE itself.
    pub(crate) fn relay_offer(
        self: &Arc<Self>,
        sender: &Caller,
        mut offer: Signalling,
        mut body: Body,
    ) -> Result<Outcome, Refused> {
        let mut metadata = offer.elements.metadata.as_deref().map(Metadata::parse).unwrap_or_default();
        let uploaded = match (offer.elements.payloads.as_slice(), &body.file) {
            ([payload], None) => {
                let url = payload.as_file_url().ok_or(refusal::NOT_A_URL)?;
                let (file, size) = self.content.find(&url, &sender.user).ok_or(refusal::NO_SUCH_FILE)?;
                metadata.size.get_or_insert(size);
                Some(file)
            }
            ([], Some(octets)) => {
                let most = self.directory.network.limits.of_size().signalling().min(Limits::MAX_INLINE_FILE);
                if octets.len() as u64 > most {
                    return Err(refusal::TOO_LARGE_FOR_SIGNALLING);
                }
                metadata.size = Some(octets.len() as u64);
                None
            }
            _ => return Err(refusal::NOT_ONE_URL),
        };
        let audience = self.audience(sender, &body, &FILE, &metadata)?;
        let mut claim = Claim::of(sender, &audience, &body);
        let key = Key::new(&sender.user, &offer);
        let is_repeat = self.running_file(&key).is_some();
        self.capacity.check(&claim, !is_repeat)?;
        self.apply_auto_receive(&mut offer, &metadata, &mut body)?;
        let stored =
            Arc::new(StoredMessage { key: Some(key), ..self.pass_on(sender, &audience, &FILE, body) });
        if !is_repeat {
            // Kept like an upload, so that it is in the deferred list as well.
            let file = uploaded.unwrap_or_else(|| {
                let spool = self.content.spool(&sender.user, metadata.size.unwrap_or_default());
                let file = spool.id;
                self.tasks.spawn(spool.fill(stored.body.file.clone().unwrap_or_default()));
                file
            });
            let by_http = self.with_url(offer, &metadata, file);
            claim.file = Some(self.open_distribution(&claim, &audience, stored.clone(), by_http, file)?);
        }
        let is_fit = uploaded.is_some()
            && audience.group.is_some()
            && metadata.hash.is_some()
            && metadata.size > Some(0);
        let to_broadcast =
            claim.file.clone().filter(|_| is_fit && self.directory.air.uses(BroadcastMethod::Flute));
        Ok(self.post_in_turn(claim, audience, stored, to_broadcast))
    }

    /// A small enough file is made mandatory (11.2).
    pub(crate) fn apply_auto_receive(
        &self,
        offer: &mut Signalling,
        file: &Metadata,
        body: &mut Body,
    ) -> Result<(), Refused> {
        let limit = self.directory.network.limits.auto_receive_size;
        if !offer.elements.mandatory_download && limit.is_some_and(|limit| file.size <= Some(limit)) {
            offer.elements.mandatory_download = true;
            body.signalling =
                vec![Message::FdSignalling(offer.clone()).encode().map_err(|_| Refused::plain(400))?];
        }
        Ok(())
    }

    fn post_to_all(&self, audience: &Audience, stored: &Arc<StoredMessage>) -> Vec<Delivery> {
        audience.all().flat_map(|user| self.post(user, stored)).collect()
    }

    fn post_in_turn(
        self: &Arc<Self>,
        claim: Claim,
        audience: Audience,
        stored: Arc<StoredMessage>,
        to_broadcast: Option<Arc<Distribution>>,
    ) -> Outcome {
        let remark = audience.present.is_empty().then_some(refusal::STORED);
        let post = move |server: &Arc<Self>| match to_broadcast {
            Some(file) => {
                server.tasks.spawn(server.clone().offer_by_user_service(file, audience, stored));
                Vec::new()
            }
            None => server.post_to_all(&audience, &stored),
        };
        match self.start_or_queue(claim, Box::new(post)) {
            Some(deliveries) => Outcome::new(self.response(202, remark), deliveries),
            None => self.response(202, [refusal::QUEUED]).into(),
        }
    }
}
