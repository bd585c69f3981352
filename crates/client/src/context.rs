//! What every part of a client is given: who the user is, the gate, and the way to the owner.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use chrono::Utc;
use futures_util::FutureExt;
use mcdata_gate::{Cover, Gate, OpenError, Opened, Outgoing, Raw, SealError, Sealed, keys::Keys};
use mcdata_wire::{
    Body, ClientId, GroupId, SipUri,
    binary::{Message, Notification, off_network::Alert},
    multipart::Part,
    protection::KeyId,
    xml::{Location, PositionReport},
};
use parking_lot::Mutex;
use tokio::{
    sync::{Notify, mpsc, watch},
    task::spawn_blocking,
    time::Instant,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::{
    AdHocGroup, Affiliation, Answer, Imposed, LinkFailure, Nearby, Profile, Secrets, SendError, Target,
    connection::refresh_signal::RefreshSignal,
    presence::{Watched, Word},
    procedures::{emergency::Notice, session::Change},
};

const REPLACE_KEY_EVERY: Duration = Duration::from_secs(60);

pub enum Event {
    /// Signed in and affiliated, for the first time or again.
    Up,
    /// The link was lost, or an attempt to sign in failed. The client tries again by itself, unless it needs the user.
    Down(LinkFailure),
    /// The network's documents, or what it has shown of its groups, have changed the profile.
    Configured,
    /// An affiliation, an alias or a trouble may have changed.
    Changed,
    /// Keys have come, with which something that could not be read may now open.
    Keys,
    /// How this client stands in each of the user's groups, told in order with what is heard there.
    Groups(BTreeMap<GroupId, Affiliation>),
    /// It has no answer if the client has given that itself.
    Emergency(Box<Notice>, Option<Answer>),
    /// It came with an arrival, which is held back until the guard is dropped.
    Call(Box<Notice>, DropGuard),
    /// A session has opened, changed its priority, or ended.
    Session(Box<Change>),
    /// Off-network, a user has come within reach or has gone.
    Nearby {
        user: Nearby,
        is_present: bool,
    },
    /// A neighbour's alert, or their word on one. Nothing vouches for it.
    DirectAlert(Alert),
    /// What is watched from now on. With the link down, nothing is.
    Watching(Vec<Watched>),
    Watched(Watched, Word),
    Position(Box<PositionReport>),
    /// Somebody else has changed the user's groups or roles, or asks for that.
    Imposed(Imposed),
}

pub(crate) struct Context {
    pub(crate) written: Arc<Profile>,
    /// The same, with what the documents say.
    pub(crate) current: watch::Sender<Arc<Profile>>,
    pub(crate) id: ClientId,
    pub(crate) keys: Arc<Keys>,
    /// Has the sign-in renewed.
    pub(crate) sign_in: RefreshSignal,
    /// The CSK that was last replaced because one end could not use it, and when.
    replaced_key: Mutex<Option<(KeyId, Instant)>>,
    pub(crate) stop: CancellationToken,
    /// Cuts short the pause before whatever is to be tried again.
    pub(crate) retry_now: Notify,
    /// Whether anything that a user sent has arrived on this connection.
    pub(crate) has_heard: watch::Sender<bool>,
    /// The written profile's IDs that are not in their plain spelling.
    odd_ids: Vec<SipUri>,
    /// Weak, so that the inbox ends with the link.
    events: mpsc::WeakSender<Event>,
}

impl Context {
    pub(crate) fn new(
        written: Profile,
        last_known: Option<Profile>,
        ad_hoc: Vec<AdHocGroup>,
        id: ClientId,
        secrets: &Secrets,
        events: &mpsc::Sender<Event>,
    ) -> Self {
        let written = Arc::new(written);
        let mut current = match written.address {
            Some(_) => Arc::new(last_known.unwrap_or_else(|| written.with_documents(Arc::default()))),
            None => written.clone(),
        };
        ad_hoc.into_iter().for_each(|it| Arc::make_mut(&mut current).learn_ad_hoc(it));
        let current = watch::Sender::new(current);
        let events = events.downgrade();
        let odd_ids = written.ids().filter(|it| it.respelt().is_some()).collect();
        Self {
            odd_ids,
            keys: secrets.keys(&written),
            sign_in: RefreshSignal::default(),
            replaced_key: Mutex::default(),
            has_heard: watch::Sender::default(),
            written,
            current,
            id,
            stop: CancellationToken::new(),
            retry_now: Notify::new(),
            events,
        }
    }

    pub(crate) fn profile(&self) -> Arc<Profile> {
        self.current.borrow().clone()
    }

    pub(crate) fn is_off_network(&self) -> bool {
        self.written.is_off_network
    }

    /// It goes by the documents as they are now, which may have changed since the owner checked.
    pub(crate) fn gate(&self) -> Gate {
        Gate::new(self.profile(), self.keys.clone(), Utc::now())
    }

    /// Uses the gate off the runtime, for what may have to make an I_MESSAGE.
    pub(crate) async fn slowly<T: Send + 'static>(
        &self,
        work: impl FnOnce(Gate) -> Result<T, SealError> + Send + 'static,
    ) -> Result<T, SendError> {
        let gate = self.gate();
        Ok(spawn_blocking(move || work(gate)).await.map_err(|error| SendError::Link(error.to_string()))??)
    }

    pub(crate) async fn cover(&self, target: &Target) -> Result<Cover, SendError> {
        let to = target.parties();
        if to.user.is_some() && self.gate().demands(&to)?.content {
            return self.slowly(move |gate| gate.cover(&to)).await;
        }
        Ok(self.gate().cover(&to)?)
    }

    /// Has a new CSK agreed in the place of one that has failed. Says `false` if that was tried a moment ago, with an earlier one.
    pub(crate) fn replace_key(&self, failed: KeyId) -> bool {
        let mut replaced = self.replaced_key.lock();
        if replaced.is_none_or(|(_, at)| at.elapsed() > REPLACE_KEY_EVERY) {
            *replaced = Some((failed, Instant::now()));
            self.sign_in.ask();
        }
        replaced.is_some_and(|(id, _)| id == failed)
    }

    pub(crate) fn open(&self, raw: Raw<'_>) -> Result<Opened, OpenError> {
        self.learning(|gate| gate.open(raw, None))
    }

    /// What an ad hoc group says of itself may decide how its content opens.
    pub(crate) fn learning(
        &self,
        open: impl Fn(Gate) -> Result<Opened, OpenError>,
    ) -> Result<Opened, OpenError> {
        let opened = self.respelt(open(self.gate())?);
        let Some(group) = self.profile().news_of_ad_hoc(opened.body.info()) else { return Ok(opened) };
        self.current.send_modify(|it| Arc::make_mut(it).learn_ad_hoc(group));
        if let Some(events) = self.events.upgrade() {
            tokio::spawn(async move { events.send(Event::Configured).await.is_ok() });
        }
        open(self.gate()).map(|it| self.respelt(it))
    }

    /// For what comes by MSRP, of which its INVITE has said the rest.
    pub(crate) fn open_within(&self, part: &Part, invite: &Body) -> Result<Opened, OpenError> {
        self.gate().open(part.into(), Some(invite)).map(|it| self.respelt(it))
    }

    /// The history goes by spelling, so whoever is named is spelt as the profile has them, or else plainly.
    pub(crate) fn respelt(&self, mut opened: Opened) -> Opened {
        if let Some(info) = &mut opened.body.info {
            self.respell(&mut info.calling_user);
            self.respell(&mut info.calling_group);
            self.respell(&mut info.request_uri);
        }
        if let Some(Location::Report(report)) = &mut opened.body.location {
            self.respell(&mut report.user);
        }
        for message in opened.signalling.iter_mut().flatten() {
            if let Message::SdsSignalling(about)
            | Message::FdSignalling(about)
            | Message::SdsNotification(Notification { about, .. })
            | Message::FdNotification(Notification { about, .. }) = message
            {
                self.respell(&mut about.elements.sender);
            }
        }
        opened
    }

    pub(crate) fn respell<Id: Into<SipUri> + From<SipUri>>(&self, id: &mut Option<Id>) {
        let Some(heard) = id.take().map(Into::into) else { return };
        let spelt = match heard.respelt() {
            Some(plain) => self.profile().ids().find(|it| *it == heard).unwrap_or(plain),
            None => self.odd_ids.iter().find(|it| **it == heard).cloned().unwrap_or(heard),
        };
        *id = Some(spelt.into());
    }

    pub(crate) fn seal(&self, outgoing: impl Into<Outgoing>) -> Result<Sealed, SendError> {
        Ok(self.gate().seal(outgoing.into())?)
    }

    /// The task ends when the client stops.
    pub(crate) fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.stop.clone().run_until_cancelled_owned(task.boxed()));
    }

    /// An owner that has stopped listening is about to drop the client, so a failure here needs no handling.
    pub(crate) async fn tell(&self, event: Event) {
        if let Some(events) = self.events.upgrade() {
            _ = events.send(event).await;
        }
    }
}
