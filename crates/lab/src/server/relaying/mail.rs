//! What is meant for a user rather than for a client. It is kept while the user is away, until a time limit.

use std::{
    collections::{HashMap, VecDeque},
    sync::{Arc, Weak},
};

use derive_new::new;
use mcdata_transport::msrp::Listener;
use mcdata_wire::{Body, GroupId, Priority, Reason, Service, UserId, xml::Indicators};
use parking_lot::Mutex;
use tokio::time::Instant;

use super::boxes::Boxes;
use crate::{
    directory::Directory,
    server::{Audience, Bindings, Delivery, Emergencies, Key, Session, dispatch},
};

/// Room for two reports from each member of the largest group. Beyond these, the oldest are lost.
const MAX_KEPT: usize = 20_000;

#[derive(Clone)]
pub(crate) struct StoredMessage {
    /// The text or file that it carries.
    pub(crate) key: Option<Key>,
    /// It goes only to clients that are affiliated to this.
    pub(crate) group: Option<GroupId>,
    pub(crate) service: Service,
    pub(crate) priority: Priority,
    /// What it would be but for its group's state.
    pub(crate) own_priority: Priority,
    pub(crate) body: Body,
    pub(crate) reason: Option<Reason>,
    /// It is a text or an offer for the user, of which the message store keeps a copy.
    pub(crate) is_for_store: bool,
    /// A text that is too long for signalling.
    pub(crate) is_long: bool,
    /// It goes in this session, to those who are in it.
    pub(crate) session: Weak<Session>,
}

impl StoredMessage {
    pub(crate) fn new(service: Service, body: Body) -> Self {
        Self {
            key: None,
            group: None,
            service,
            priority: Priority::Normal,
            own_priority: Priority::Normal,
            body,
            reason: None,
            is_for_store: false,
            is_long: false,
            session: Weak::new(),
        }
    }
}

#[derive(Clone)]
struct Kept {
    stored: Arc<StoredMessage>,
    until: Instant,
}

#[derive(Clone, Default)]
struct Mailboxes(Arc<Mutex<HashMap<UserId, VecDeque<Kept>>>>);

/// Keeps a letter for later, unless it is disarmed because a client has taken that.
pub(crate) struct Fallback(Option<(Mailboxes, UserId, Kept)>);

impl Fallback {
    pub(crate) fn disarm(mut self) {
        self.0 = None;
    }
}

impl Drop for Fallback {
    fn drop(&mut self) {
        if let Some((mailboxes, user, kept)) = self.0.take() {
            mailboxes.keep(user, kept);
        }
    }
}

impl Mailboxes {
    fn keep(&self, user: UserId, kept: Kept) {
        let mut all = self.0.lock();
        let mailbox = all.entry(user).or_default();
        mailbox.insert(mailbox.partition_point(|other| other.until <= kept.until), kept);
        while mailbox.len() > MAX_KEPT || mailbox.front().is_some_and(|oldest| oldest.until <= Instant::now())
        {
            mailbox.pop_front();
        }
    }
}

#[derive(new)]
pub(crate) struct Mail {
    directory: Arc<Directory>,
    bindings: Arc<Bindings>,
    emergencies: Arc<Emergencies>,
    boxes: Arc<Boxes>,
    media: Listener,
    #[new(default)]
    mailboxes: Mailboxes,
}

impl Mail {
    /// A user who is signed out, and has turned the message store on, finds a text or an offer there instead.
    pub(crate) fn post(&self, user: &UserId, stored: &Arc<StoredMessage>) -> Vec<Delivery> {
        if self.boxes.deposit(user, stored) && self.bindings.of(user, None).is_empty() {
            return Vec::new();
        }
        let until = Instant::now() + self.directory.network.limits.storage();
        self.post_until(user, Kept { stored: stored.clone(), until })
    }

    pub(crate) fn post_to_all(&self, audience: &Audience, stored: &Arc<StoredMessage>) -> Vec<Delivery> {
        audience.all().flat_map(|user| self.post(user, stored)).collect()
    }

    /// A file that has been released is offered to nobody more.
    pub(crate) fn withdraw(&self, key: &Key) {
        self.boxes.withdraw(key);
        for mailbox in self.mailboxes.0.lock().values_mut() {
            mailbox.retain(|kept| kept.stored.key.as_ref() != Some(key));
        }
    }

    pub(crate) fn clear(&self) {
        self.mailboxes.0.lock().clear();
    }

    /// Tries again what clients that are signed in have failed to take.
    pub(crate) fn try_again(&self) {
        let owners: Vec<_> = self.mailboxes.0.lock().keys().cloned().collect();
        owners.iter().for_each(|user| dispatch(self.collect(user)));
    }

    fn post_until(&self, user: &UserId, kept: Kept) -> Vec<Delivery> {
        let clients = self.bindings.of(user, kept.stored.group.as_ref());
        let mut deliveries: Vec<_> =
            clients.iter().filter_map(|peer| peer.carry(&kept.stored, &self.media)).collect();
        let fallback = Fallback(Some((self.mailboxes.clone(), user.clone(), kept)));
        // With no client to go to, it is dropped here, and so kept.
        if let Some(last) = deliveries.last_mut() {
            last.fallback = Some(fallback);
        }
        deliveries
    }

    /// What was kept for a user, and can go to them now.
    pub(crate) fn collect(&self, user: &UserId) -> Vec<Delivery> {
        let mailbox = self.mailboxes.0.lock().remove(user).unwrap_or_default();
        let deliver = |mut kept: Kept| {
            // The group's state may have ended since. An indicator would set it again, and the priority that it
            // lent would pass for a call.
            let state = self.emergencies.state_of(kept.stored.group.as_ref());
            if kept.stored.group.is_some() && kept.stored.priority > state {
                let stored = Arc::make_mut(&mut kept.stored);
                stored.priority = stored.own_priority.max(state);
                stored.body.info.get_or_insert_default().indicators = Indicators::default();
            }
            self.post_until(user, kept)
        };
        mailbox.into_iter().filter(|kept| kept.until > Instant::now()).flat_map(deliver).collect()
    }
}
