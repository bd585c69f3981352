//! Passes on a file that is offered in a MESSAGE, and opens each file's distribution however it has come.

use std::sync::Arc;

use chrono::Utc;
use derive_new::new;
use mcdata_client::Limits;
use mcdata_steering::BroadcastMethod;
use mcdata_wire::{
    Body, Metadata,
    binary::{Message, Payload, Signalling},
};
use parking_lot::Mutex;

use crate::{
    Tasks,
    content::{Content, FileId},
    directory::Directory,
    server::{
        Admission, Audience, Caller, Capacity, Claim, Distribution, Key, Mail, Outcome, Reports,
        StoredMessage, Transmission, Transmissions, UserServices, after,
        refusal::{self, Refused},
        relaying::audience::FILE,
    },
};

#[derive(new)]
pub(crate) struct Offers {
    directory: Arc<Directory>,
    content: Arc<Content>,
    admission: Arc<Admission>,
    capacity: Arc<Capacity>,
    mail: Arc<Mail>,
    reports: Arc<Reports>,
    user_services: Arc<UserServices>,
    transmissions: Arc<Mutex<Transmissions>>,
    tasks: Tasks,
}

impl Offers {
    /// The file is at a URL or, as an extension, in the MESSAGE itself.
    pub(crate) fn relay(
        &self,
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
        let audience = self.admission.audience(sender, &body, &FILE, &metadata)?;
        let mut claim = Claim::of(sender, &audience, &body);
        let key = Key::new(&sender.user, &offer);
        let is_repeat = self.running_file(&key).is_some();
        self.capacity.check(&claim, !is_repeat)?;
        self.apply_auto_receive(&mut offer, &metadata, &mut body)?;
        let stored = Arc::new(StoredMessage {
            key: Some(key),
            ..self.admission.pass_on(sender, &audience, &FILE, body)
        });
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
        let remark = audience.remark();
        let (mail, services, tasks) = (self.mail.clone(), self.user_services.clone(), self.tasks.clone());
        Ok(self.capacity.accept(claim, remark, move || match to_broadcast {
            Some(file) => {
                tasks.spawn(services.offer(file, audience, stored));
                Vec::new()
            }
            None => mail.post_to_all(&audience, &stored),
        }))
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

    /// An offer of the same file by HTTP.
    pub(crate) fn with_url(&self, mut offer: Signalling, metadata: &Metadata, file: FileId) -> Signalling {
        offer.elements.payloads = vec![Payload::file_url(&self.content.url(file))];
        offer.elements.metadata = Some(metadata.to_string());
        offer
    }

    /// Remembers a file, and keeps it until TDC2 expires.
    pub(crate) fn open_distribution(
        &self,
        claim: &Claim,
        audience: &Audience,
        stored: Arc<StoredMessage>,
        offer: Signalling,
        file: FileId,
    ) -> Result<Arc<Distribution>, Refused> {
        let metadata = offer.elements.metadata.as_deref().map(Metadata::parse).unwrap_or_default();
        let flow = self.content.flow(file).ok_or(refusal::NO_SUCH_FILE)?;
        let distribution = Arc::new(Distribution::new(claim, audience, stored.clone(), offer, (file, flow))?);
        let readers = match &audience.group {
            Some(group) => vec![group.clone().into()],
            None => audience.all().cloned().map(Into::into).collect(),
        };
        self.content.hold(file, readers);
        let transmission = Transmission {
            file: Some(file),
            distribution: Some(distribution.clone()),
            ..Transmission::new(audience, stored)
        };
        self.transmissions.lock().replace(distribution.key.clone(), transmission);
        let lifetime = self.directory.network.limits.file_lifetime();
        let asked = metadata.available_until.map(|until| (until - Utc::now()).to_std().unwrap_or_default());
        let tdc2 = asked.unwrap_or(lifetime).min(lifetime);
        let expiring = distribution.clone();
        after(&self.tasks, &self.reports, tdc2, move |reports| reports.expire(&expiring));
        Ok(distribution)
    }

    /// A file that has not been released.
    pub(crate) fn running_file(&self, key: &Key) -> Option<Arc<Distribution>> {
        self.transmissions.lock().get(key)?.distribution.clone().filter(|file| !file.over.is_cancelled())
    }
}
