//! What is meant for a user rather than for a client. It is kept while the user is away, until a time limit.

use std::{
    collections::{HashMap, VecDeque},
    sync::{Arc, Weak},
};

use mcdata_wire::{Body, GroupId, Priority, Reason, Service, UserId, xml::Indicators};
use parking_lot::Mutex;
use tokio::time::Instant;

use super::{Delivery, Server, sessions::Session, transmissions::Key};

/// Room for two reports from each member of the largest group. Beyond these, the oldest are lost.
const MAX_KEPT: usize = 20_000;

#[derive(Clone)]
pub(super) struct StoredMessage {
    /// The text or file that it carries.
    pub(super) key: Option<Key>,
    /// It goes only to clients that are affiliated to this.
    pub(super) group: Option<GroupId>,
    pub(super) service: Service,
    pub(super) priority: Priority,
    /// What it would be but for its group's state.
    pub(super) own_priority: Priority,
    pub(super) body: Body,
    pub(super) reason: Option<Reason>,
    /// A text that is too long for signalling.
    pub(super) is_long: bool,
    /// It goes in this session, to those who are in it.
    pub(super) session: Weak<Session>,
}

impl StoredMessage {
    pub(super) fn new(service: Service, body: Body) -> Self {
        Self {
            key: None,
            group: None,
            service,
            priority: Priority::Normal,
            own_priority: Priority::Normal,
            body,
            reason: None,
            is_long: false,
            session: Weak::new(),
        }
    }
}

#[derive(Clone)]
struct Kept {
    letter: Arc<StoredMessage>,
    until: Instant,
}

#[derive(Clone, Default)]
pub(super) struct Mailboxes(Arc<Mutex<HashMap<UserId, VecDeque<Kept>>>>);

/// Keeps a letter for later, unless it is disarmed because a client has taken that.
pub(super) struct Fallback(Option<(Mailboxes, UserId, Kept)>);

impl Fallback {
    pub(super) fn disarm(mut self) {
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

    /// A file that has been released is offered to nobody more.
    pub(super) fn withdraw(&self, key: &Key) {
        self.0
            .lock()
            .values_mut()
            .for_each(|mailbox| mailbox.retain(|kept| kept.letter.key.as_ref() != Some(key)));
    }

    pub(super) fn clear(&self) {
        self.0.lock().clear();
    }

    pub(super) fn owners(&self) -> Vec<UserId> {
        self.0.lock().keys().cloned().collect()
    }
}

impl Server {
    pub(super) fn post(&self, user: &UserId, letter: &Arc<StoredMessage>) -> Vec<Delivery> {
        self.post_until(
            user,
            Kept { letter: letter.clone(), until: Instant::now() + self.directory.network.limits.storage() },
        )
    }

    fn post_until(&self, user: &UserId, kept: Kept) -> Vec<Delivery> {
        let clients = self.clients(user, kept.letter.group.as_ref());
        let mut deliveries: Vec<_> =
            clients.into_iter().filter_map(|peer| self.carry_letter(peer, &kept.letter)).collect();
        let fallback = Fallback(Some((self.mailboxes.clone(), user.clone(), kept)));
        // With no client to go to, it is dropped here, and so kept.
        if let Some(last) = deliveries.last_mut() {
            last.fallback = Some(fallback);
        }
        deliveries
    }

    /// What was kept for a user, and can go to them now.
    pub(super) fn collect_mail(&self, user: &UserId) -> Vec<Delivery> {
        let mailbox = self.mailboxes.0.lock().remove(user).unwrap_or_default();
        let deliver = |mut kept: Kept| {
            // The group's state may have ended since. An indicator would set it again, and the priority that it
            // lent would pass for a call.
            let state = self.state_of(kept.letter.group.as_ref());
            if kept.letter.group.is_some() && kept.letter.priority > state {
                let letter = Arc::make_mut(&mut kept.letter);
                letter.priority = letter.own_priority.max(state);
                letter.body.info.get_or_insert_default().indicators = Indicators::default();
            }
            self.post_until(user, kept)
        };
        mailbox.into_iter().filter(|kept| kept.until > Instant::now()).flat_map(deliver).collect()
    }
}
