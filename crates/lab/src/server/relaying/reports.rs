//! Disposition notifications (12.2), and the end of a file's availability (12.4).

use std::{sync::Arc, time::Duration};

use chrono::Utc;
use derive_new::new;
use mcdata_steering::Fault;
use mcdata_transport::sip::Request;
use mcdata_wire::{
    Body, Service, UserId,
    binary::{Elements, FileDisposition, FileFate, Message, Notification, ShortDataDisposition, Signalling},
    xml::{Info, RequestType},
};
use parking_lot::Mutex;

use super::{boxes::Boxes, stored_reports::StoredReports, transmissions::Aggregate};
use crate::{
    Tasks,
    content::Content,
    directory::Directory,
    server::{
        Delivery, Distribution, Key, Mail, Releases, StoredMessage, Transmission, Transmissions, after,
        refusal::{self, Refused},
    },
};

/// Keeps an aggregate well under the size limit of a SIP message.
const REPORTS_PER_MESSAGE: usize = 500;

/// What a report means to the server.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Word {
    Undelivered,
    Pending,
    Accepts,
    Has,
    Rejects,
}

impl From<ShortDataDisposition> for Word {
    fn from(disposition: ShortDataDisposition) -> Self {
        if disposition == ShortDataDisposition::Undelivered { Self::Undelivered } else { Self::Has }
    }
}

impl From<FileDisposition> for Word {
    fn from(disposition: FileDisposition) -> Self {
        match disposition {
            FileDisposition::Accepted => Self::Accepts,
            FileDisposition::Deferred => Self::Pending,
            FileDisposition::Completed => Self::Has,
            FileDisposition::Rejected => Self::Rejects,
        }
    }
}

#[derive(new)]
pub(crate) struct Reports {
    directory: Arc<Directory>,
    content: Arc<Content>,
    boxes: Arc<Boxes>,
    mail: Arc<Mail>,
    releases: Arc<Releases>,
    transmissions: Arc<Mutex<Transmissions>>,
    tasks: Tasks,
    #[new(default)]
    stored: Mutex<StoredReports>,
}

impl Reports {
    pub(crate) fn relay(
        self: &Arc<Self>,
        from: &UserId,
        word: Word,
        about: &Signalling,
        body: Body,
    ) -> Result<Vec<Delivery>, Refused> {
        let Some([sender]) = body.resource_list.as_deref() else { return Err(refusal::NO_TARGET) };
        let key = Key::new(sender, about);
        let mut transmissions = self.transmissions.lock();
        let transmission = transmissions.get(&key).ok_or(refusal::UNKNOWN_MESSAGE)?;
        if transmission.stored.group.as_ref().is_some_and(|group| !self.directory.is_member(from, group)) {
            return Err(refusal::NOT_A_MEMBER);
        }
        if word == Word::Undelivered {
            // Not forwarded: the text is delivered again instead (12.2.2.1).
            let user = from.clone();
            let tdp1 = self.directory.network.reports.redelivery();
            after(&self.tasks, self, tdp1, move |reports| reports.redeliver(&key, &user));
            return Ok(Vec::new());
        }
        body.signalling.iter().for_each(|octets| self.stored.lock().keep(from, octets));
        self.note(transmission, from, word);

        // In an aggregate, only the report itself says whose it is.
        let can_wait = transmission.stored.group.is_some() && about.elements.sender.as_ref() == Some(from);
        match (self.aggregation(sender).filter(|_| can_wait), &mut transmission.aggregate) {
            (None, _) | (_, Aggregate::Sent) => {
                return Ok(self.reports_to_sender(&key, transmission, Some(from), body.signalling));
            }
            (Some(_), Aggregate::Gathering(held)) => held.extend(body.signalling),
            (Some(tdc1), Aggregate::NotStarted) => {
                transmission.aggregate = Aggregate::Gathering(body.signalling);
                let key = key.clone();
                after(&self.tasks, self, tdc1, move |reports| {
                    let mut transmissions = reports.transmissions.lock();
                    transmissions.get(&key).map(|it| reports.aggregate(&key, it)).unwrap_or_default()
                });
            }
        }
        Ok(if transmission.awaited.is_empty() { self.aggregate(&key, transmission) } else { Vec::new() })
    }

    pub(crate) fn stored_page(
        &self,
        asker: &UserId,
        request: &Request,
        about: &Signalling,
    ) -> Result<Option<Body>, Refused> {
        if self.directory.is_dispatcher(asker) {
            self.stored.lock().page(request, about)
        } else {
            Err(Refused::plain(403))
        }
    }

    pub(crate) fn clear(&self) {
        *self.stored.lock() = StoredReports::default();
        *self.transmissions.lock() = Transmissions::default();
    }

    /// TDC1, if the reports to this sender are aggregated.
    fn aggregation(&self, sender: &UserId) -> Option<Duration> {
        let switched =
            |fault: &Fault| if let Fault::Aggregate { seconds } = *fault { Some(seconds) } else { None };
        match self.directory.faults.strike(sender, switched) {
            Some(seconds) => (seconds > 0).then(|| Duration::from_secs(seconds.into())),
            None => self.directory.network.reports.aggregation(),
        }
    }

    fn note(&self, transmission: &mut Transmission, from: &UserId, word: Word) {
        // With no report of completion asked for, acceptance is the last that will be heard.
        let is_last = |file: &&Arc<Distribution>| {
            matches!(word, Word::Has | Word::Rejects) || (word == Word::Accepts && !file.is_reported)
        };
        transmission.distribution.iter().filter(is_last).for_each(|file| file.done_with(from));
        match word {
            Word::Has => _ = transmission.lacking.remove(from),
            Word::Rejects => _ = transmission.willing.remove(from),
            Word::Pending | Word::Accepts | Word::Undelivered => return,
        }
        transmission.awaited.remove(from);
        // A file that everyone has rejected is deleted (12.2.3 step 6).
        if let Some(file) = transmission.file.take_if(|_| transmission.willing.is_empty()) {
            self.content.release_soon(file);
        }
    }

    fn aggregate(&self, key: &Key, transmission: &mut Transmission) -> Vec<Delivery> {
        let Aggregate::Gathering(held) = std::mem::replace(&mut transmission.aggregate, Aggregate::Sent)
        else {
            return Vec::new();
        };
        held.chunks(REPORTS_PER_MESSAGE)
            .flat_map(|some| self.reports_to_sender(key, transmission, None, some.to_vec()))
            .collect()
    }

    fn reports_to_sender(
        &self,
        key: &Key,
        about: &Transmission,
        from: Option<&UserId>,
        signalling: Vec<Vec<u8>>,
    ) -> Vec<Delivery> {
        let calling_group = about.stored.group.clone();
        let info = Info { calling_user: from.cloned(), calling_group, ..Info::default() };
        let stored = StoredMessage::new(about.stored.service, Body { signalling, ..info.into() });
        self.mail
            .post(&key.sender, &Arc::new(StoredMessage { session: about.stored.session.clone(), ..stored }))
    }

    fn redeliver(&self, key: &Key, user: &UserId) -> Vec<Delivery> {
        let still_lacked = |text: &mut Transmission| text.lacking.contains(user).then(|| text.stored.clone());
        let text = self.transmissions.lock().get(key).and_then(still_lacked);
        text.map(|stored| self.mail.post(user, &stored)).unwrap_or_default()
    }

    /// TDC2 has expired. Those who lack the file are told and so, as an extension, is its sender.
    pub(crate) fn expire(&self, file: &Arc<Distribution>) -> Vec<Delivery> {
        let (key, mut transmissions) = (&file.key, self.transmissions.lock());
        let is_current = transmissions.get(key).is_some_and(|it| it.is_of(file));
        let Some(mut transmission) = is_current.then(|| transmissions.forget(key)).flatten() else {
            return Vec::new();
        };
        drop(transmissions);
        let mut deliveries = self.aggregate(key, &mut transmission);
        self.releases.break_off(file);
        let Some(stored) = transmission.file else { return deliveries };
        self.content.release(stored);
        self.boxes.withdraw(key);
        let stored = Arc::new(file_gone(file, FileFate::Expired, None));
        let told = transmission.lacking.iter().chain([&key.sender]);
        deliveries.extend(told.flat_map(|user| self.mail.post(user, &stored)));
        deliveries
    }
}

/// An FD NETWORK NOTIFICATION (12.4).
pub(crate) fn file_gone(file: &Distribution, kind: FileFate, by: Option<UserId>) -> StoredMessage {
    let Key { conversation, id, .. } = file.key;
    let about = Signalling { time: Utc::now().into(), conversation, id, elements: Elements::default() };
    let info = Info {
        request_type: Some(RequestType::Notify),
        calling_user: by,
        calling_group: file.group.clone(),
        ..Info::default()
    };
    let signalling =
        Message::FdNetworkNotification(Notification { kind, about }).encode().into_iter().collect();
    StoredMessage::new(Service::FileDistribution, Body { signalling, ..info.into() })
}
