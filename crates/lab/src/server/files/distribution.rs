//! One file, from its offer until every recipient who was present has it or has rejected it.

use std::{collections::HashSet, future::pending, sync::Arc};

use chrono::{DateTime, Utc};
use mcdata_client::release::Cause;
use mcdata_transport::sip::Dialog;
use mcdata_wire::{
    FileHash, GroupId, Metadata, Priority, UserId,
    binary::{Message, Payload, Signalling},
};
use parking_lot::Mutex;
use tokio::{
    sync::watch,
    time::{Instant, sleep},
};
use tokio_util::sync::CancellationToken;

use super::release::Warning;
use crate::{
    content::{FileId, Flow},
    server::{
        Server,
        capacity::Claim,
        refusal::{self, Refused},
        relaying::{
            audience::Audience,
            mail::StoredMessage,
            transmissions::{Key, Transmission},
        },
    },
};

/// Of those who send or receive a file on the media plane.
pub(crate) type Dialogs = Vec<(UserId, Dialog)>;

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
    flow: Arc<Flow>,
    state: Mutex<State>,
}

struct State {
    priority: Priority,
    started_at: Option<Instant>,
    pending: HashSet<UserId>,
    dialogs: Dialogs,
}

impl Distribution {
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
    pub(crate) fn join(&self, user: &UserId, dialog: &Dialog) -> bool {
        let mut state = self.state.lock();
        state.dialogs.retain(|(_, dialog)| !dialog.has_ended());
        state.dialogs.push((user.clone(), dialog.clone()));
        !self.over.is_cancelled()
    }

    pub(crate) fn leave(&self, dialog: &Dialog) {
        self.state.lock().dialogs.retain(|(_, other)| !other.is(dialog));
    }

    pub(crate) fn dialogs(&self) -> Dialogs {
        self.state.lock().dialogs.clone()
    }

    pub(crate) fn dialog_of(&self, user: &UserId) -> Option<Dialog> {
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

impl Server {
    /// An offer of the same file by HTTP.
    pub(crate) fn with_url(&self, mut offer: Signalling, metadata: &Metadata, file: FileId) -> Signalling {
        offer.elements.payloads = vec![Payload::file_url(&self.content.url(file))];
        offer.elements.metadata = Some(metadata.to_string());
        offer
    }

    /// Remembers a file, and keeps it until TDC2 expires.
    pub(crate) fn open_distribution(
        self: &Arc<Self>,
        claim: &Claim,
        audience: &Audience,
        stored: Arc<StoredMessage>,
        mut offer: Signalling,
        file: FileId,
    ) -> Result<Arc<Distribution>, Refused> {
        let (key, over) = (Key::new(&claim.user, &offer), CancellationToken::new());
        let metadata = offer.elements.metadata.as_deref().map(Metadata::parse).unwrap_or_default();
        // In a list, nothing else names the sender.
        offer.elements.sender = Some(claim.user.clone());
        let pending = audience.present.iter().cloned().collect();
        let state = State { priority: claim.priority, started_at: None, pending, dialogs: Vec::new() };
        let distribution = Arc::new(Distribution {
            key: key.clone(),
            stored: stored.clone(),
            group: audience.group.clone(),
            file,
            origin: metadata.hash.map(|hash| (offer.time.into(), hash)),
            is_reported: offer.elements.report_completion,
            listing: Message::FdSignalling(offer).encode().map_err(|_| Refused::plain(400))?,
            requested: claim.requested,
            finished: over.child_token(),
            over,
            warning: watch::Sender::new(None),
            warning_turn: Default::default(),
            flow: self.content.flow(file).ok_or(refusal::NO_SUCH_FILE)?,
            state: Mutex::new(state),
        });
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
        self.transmissions.lock().replace(key, transmission);
        let lifetime = self.directory.network.limits.file_lifetime();
        let asked = metadata.available_until.map(|until| (until - Utc::now()).to_std().unwrap_or_default());
        let tdc2 = asked.unwrap_or(lifetime).min(lifetime);
        let expiring = distribution.clone();
        self.after(tdc2, move |server| server.expire(&expiring));
        Ok(distribution)
    }

    /// A file that has not been released.
    pub(crate) fn running_file(&self, key: &Key) -> Option<Arc<Distribution>> {
        self.transmissions.lock().get(key)?.distribution.clone().filter(|file| !file.over.is_cancelled())
    }

    /// Starts holding a file to the limits of time and data. Its place is free once it has finished.
    pub(crate) fn govern(self: &Arc<Self>, file: Arc<Distribution>) {
        let mut state = file.state.lock();
        state.started_at = Some(Instant::now());
        if state.pending.is_empty() {
            file.finished.cancel();
        }
        drop(state);
        self.renew_allowance(&file);
        let server = self.clone();
        self.tasks.spawn(async move {
            while let Some(reason) = file.finished.run_until_cancelled(server.limit_reached(&file)).await {
                // No limit ends an emergency.
                if file.priority() < Priority::Emergency {
                    let cause = Cause { by: None, reason: Some(reason.to_owned()) };
                    let warn = server.directory.network.limits.warn_of_release;
                    server.clone().end(file.clone(), cause, warn).await;
                }
                server.renew_allowance(&file);
            }
            file.flow.allow(None);
            server.serve_queue();
        });
    }

    fn renew_allowance(&self, file: &Distribution) {
        let limit = self.directory.network.limits.transfer_size;
        file.flow.allow(limit.filter(|_| file.priority() < Priority::Emergency));
    }

    async fn limit_reached(&self, file: &Distribution) -> &'static str {
        let time_is_up = async {
            match self.directory.network.limits.transfer_time() {
                Some(time) => sleep(time).await,
                None => pending().await,
            }
        };
        tokio::select! {
            () = time_is_up => "time limit reached",
            () = file.flow.starved() => "data limit reached",
        }
    }
}
