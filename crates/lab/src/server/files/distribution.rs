//! One file, from its offer until every recipient who was present has it or has rejected it.

use std::{collections::HashSet, sync::Arc};

use chrono::{DateTime, Utc};
use mcdata_transport::sip::Dialog;
use mcdata_wire::{
    FileHash, GroupId, Metadata, Priority, UserId,
    binary::{Message, Signalling},
};
use parking_lot::Mutex;
use tokio::{sync::watch, time::Instant};
use tokio_util::sync::CancellationToken;

use super::release::Warning;
use crate::{
    content::{FileId, Flow},
    server::{Audience, Claim, Key, StoredMessage, clients::peer::Line, refusal::Refused},
};

/// Of those who send or receive a file on the media plane.
pub(crate) type Dialogs = Vec<(UserId, Line)>;

pub(crate) struct Distribution {
    pub(crate) key: Key,
    /// Its offer, for whoever is away.
    pub(crate) stored: Arc<StoredMessage>,
    pub(crate) group: Option<GroupId>,
    pub(crate) file: FileId,
    /// Its FD SIGNALLING PAYLOAD with a URL, however it came.
    pub(crate) listing: Vec<u8>,
    /// The time that it states and its file's hash, which each offer of the same file shares.
    origin: Option<(DateTime<Utc>, FileHash)>,
    pub(crate) requested: u8,
    pub(crate) is_reported: bool,
    /// It was released, or its sender failed.
    pub(crate) over: CancellationToken,
    /// It is over, or nobody is left to wait for.
    pub(crate) finished: CancellationToken,
    pub(crate) warning: watch::Sender<Option<Warning>>,
    /// Held for the length of a warning, so that there is one at a time.
    pub(crate) warning_turn: tokio::sync::Mutex<()>,
    pub(crate) flow: Arc<Flow>,
    state: Mutex<State>,
}

struct State {
    priority: Priority,
    started_at: Option<Instant>,
    pending: HashSet<UserId>,
    dialogs: Dialogs,
}

impl Distribution {
    pub(super) fn new(
        claim: &Claim,
        audience: &Audience,
        stored: Arc<StoredMessage>,
        mut offer: Signalling,
        (file, flow): (FileId, Arc<Flow>),
    ) -> Result<Self, Refused> {
        let over = CancellationToken::new();
        let hash = offer.elements.metadata.as_deref().and_then(|it| Metadata::parse(it).hash);
        // In a list, nothing else names the sender.
        offer.elements.sender = Some(claim.user.clone());
        let pending = audience.present.iter().cloned().collect();
        Ok(Self {
            key: Key::new(&claim.user, &offer),
            stored,
            group: audience.group.clone(),
            file,
            origin: hash.map(|hash| (offer.time.into(), hash)),
            is_reported: offer.elements.report_completion,
            listing: Message::FdSignalling(offer).encode().map_err(|_| Refused::plain(400))?,
            requested: claim.requested,
            finished: over.child_token(),
            over,
            warning: watch::Sender::new(None),
            warning_turn: Default::default(),
            flow,
            state: Mutex::new(State {
                priority: claim.priority,
                started_at: None,
                pending,
                dialogs: Vec::new(),
            }),
        })
    }

    /// Whether the two are offers of one file, which its sender has sent again or to each chosen member apart.
    pub(crate) fn is_same_file(&self, other: &Self) -> bool {
        self.origin.is_some()
            && (self.origin, &self.key.sender, self.key.conversation)
                == (other.origin, &other.key.sender, other.key.conversation)
    }

    pub(crate) fn priority(&self) -> Priority {
        self.state.lock().priority
    }

    pub(crate) fn set_priority(&self, priority: Priority) {
        self.state.lock().priority = priority;
        if priority == Priority::Emergency {
            self.flow.allow(None);
        }
    }

    /// `None` while it is queued.
    pub(crate) fn started_at(&self) -> Option<Instant> {
        self.state.lock().started_at
    }

    pub(crate) fn start(&self) {
        let mut state = self.state.lock();
        state.started_at = Some(Instant::now());
        if state.pending.is_empty() {
            self.finished.cancel();
        }
    }

    pub(crate) fn wait_for(&self, user: &UserId) {
        self.state.lock().pending.insert(user.clone());
    }

    /// The sender's INVITE has been taken in, and its dialog is yet to stand.
    pub(crate) fn is_setting_up(&self) -> bool {
        let is_awaited = self.state.lock().pending.contains(&self.key.sender);
        is_awaited && self.dialog_of(&self.key.sender).is_none() && !self.over.is_cancelled()
    }

    pub(crate) fn done_with(&self, user: &UserId) {
        let mut state = self.state.lock();
        state.pending.remove(user);
        if state.pending.is_empty() {
            self.finished.cancel();
        }
    }

    /// Says whether it was in time.
    pub(crate) fn join(&self, user: &UserId, dialog: Line) -> bool {
        let mut state = self.state.lock();
        state.dialogs.retain(|(_, dialog)| !dialog.has_ended());
        state.dialogs.push((user.clone(), dialog));
        !self.over.is_cancelled()
    }

    pub(crate) fn leave(&self, dialog: &Dialog) {
        self.state.lock().dialogs.retain(|(_, other)| !other.is(dialog));
    }

    pub(crate) fn dialogs(&self) -> Dialogs {
        self.state.lock().dialogs.clone()
    }

    pub(crate) fn dialog_of(&self, user: &UserId) -> Option<Line> {
        self.dialogs().into_iter().find(|(other, it)| other == user && !it.has_ended()).map(|(_, it)| it)
    }

    /// Gives the dialogs to end, unless it was over already.
    pub(crate) fn close(&self) -> Option<Dialogs> {
        let mut state = self.state.lock();
        (!self.over.is_cancelled()).then(|| {
            self.over.cancel();
            std::mem::take(&mut state.dialogs)
        })
    }
}
