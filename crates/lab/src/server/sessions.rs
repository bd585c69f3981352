//! SDS sessions (9.2.4.4). A session is only a way for texts to travel: they are checked and relayed as ever,
//! and reach whoever is not in it by MESSAGE.

use std::{sync::Arc, time::Duration};

use derive_new::new;
use futures_util::future::join_all;
use mcdata_client::release::Cause;
use mcdata_transport::{
    call::{Call, CallError, carry},
    msrp::{MAX_MESSAGE, Sender},
    sip::{Incoming, Method},
};
use mcdata_wire::{
    Body, GroupId, Priority, Service, UserId,
    sdp::{Direction, Terms},
    xml::{Indicators, Info, RequestType},
};
use parking_lot::Mutex;
use tokio::{sync::mpsc, time::timeout};
use tokio_util::sync::CancellationToken;

use super::clients::peer::Line;
use crate::{
    Tasks,
    server::{
        Admission, Audience, Bindings, Caller, Calls, Emergencies, Invite, Peer, StoredMessage, Texts,
        files::release::hang_up, refusal::Refused, relaying::audience::SESSION,
    },
};

const ANSWER_WAIT: Duration = Duration::from_secs(10);

pub(crate) struct Session {
    opener: Caller,
    audience: Audience,
    invitation: StoredMessage,
    /// Of a one-to-one session. A group's has the group's state.
    priority: Mutex<Priority>,
    members: Mutex<Vec<Member>>,
    over: CancellationToken,
}

struct Member {
    dialog: Line,
    sender: Sender,
}

impl Session {
    pub(super) fn way_to(&self, peer: &Arc<Peer>) -> Option<Sender> {
        let is_theirs = |it: &&Member| Arc::ptr_eq(&it.dialog.peer, peer) && !it.dialog.has_ended();
        self.members.lock().iter().rfind(is_theirs).map(|it| it.sender.clone())
    }

    fn group(&self) -> Option<&GroupId> {
        self.audience.group.as_ref()
    }

    fn dialogs(&self) -> Vec<Line> {
        self.members.lock().iter().map(|member| member.dialog.clone()).collect()
    }

    /// What would be around a member's text if it came in a MESSAGE.
    fn address(&self, member: &Caller) -> Body {
        let is_opener = member.user == self.opener.user;
        let other: Vec<UserId> =
            if is_opener { self.audience.present.clone() } else { vec![self.opener.user.clone()] };
        let kind = if self.group().is_some() { RequestType::GroupSds } else { RequestType::OneToOneSds };
        let info = Info {
            request_type: Some(
                if self.group().is_some_and(|it| self.opener.peer.directory.group(it).is_none()) {
                    kind.for_ad_hoc()
                } else {
                    kind
                },
            ),
            request_uri: self.group().cloned().map(Into::into),
            client_id: Some(member.client.clone()),
            alias: self.invitation.body.info().alias.clone().filter(|_| is_opener),
            ..Info::default()
        };
        Body { resource_list: self.group().is_none().then_some(other), ..info.into() }
    }
}

#[derive(new)]
pub(crate) struct Sessions {
    bindings: Arc<Bindings>,
    emergencies: Arc<Emergencies>,
    admission: Arc<Admission>,
    calls: Arc<Calls>,
    texts: Arc<Texts>,
    tasks: Tasks,
    #[new(default)]
    running: Mutex<Vec<Arc<Session>>>,
}

impl Sessions {
    /// A group has one session at a time, which a second INVITE joins.
    pub(super) async fn take(self: &Arc<Self>, invite: Invite, incoming: Incoming) {
        let sender = &invite.sender;
        let audience = match self.texts.admit(&invite, &SESSION) {
            Ok(audience) => audience,
            Err(refused) => return refused.answer(incoming, &invite.sender.peer).await,
        };
        let invitation = self.admission.pass_on(sender, &audience, &SESSION, invite.body.clone());
        let session = match audience.group.as_ref().and_then(|group| self.session_of(group)) {
            Some(running) => running,
            None => match self.open_session(sender, audience, invitation).await {
                Some(session) => session,
                None => return Refused::plain(480).answer(incoming, &invite.sender.peer).await,
            },
        };
        match self.calls.answer(&invite, incoming, None, Some(MAX_MESSAGE)).await {
            Ok(call) => self.take_part(&session, sender.clone(), call).await,
            Err(broken) => self.leave(&session, sender, &broken).await,
        }
    }

    pub(super) fn clear(&self) {
        self.running.lock().clear();
    }

    fn session_of(&self, group: &GroupId) -> Option<Arc<Session>> {
        self.running.lock().iter().find(|session| session.group() == Some(group)).cloned()
    }

    /// Resolves once a first member has joined, or gives `None` if none does.
    async fn open_session(
        self: &Arc<Self>,
        opener: &Caller,
        audience: Audience,
        invitation: StoredMessage,
    ) -> Option<Arc<Session>> {
        let clients = audience.clients(&self.bindings);
        let priority = Mutex::new(audience.priority);
        let session = Arc::new(Session {
            opener: opener.clone(),
            audience,
            invitation,
            priority,
            members: Mutex::default(),
            over: CancellationToken::new(),
        });
        self.running.lock().push(session.clone());
        let (joined, mut first) = mpsc::channel(1);
        for peer in clients {
            self.tasks.spawn(self.clone().invite_member(session.clone(), peer, joined.clone()));
        }
        drop(joined);
        if matches!(timeout(ANSWER_WAIT, first.recv()).await, Ok(Some(()))) {
            return Some(session);
        }
        self.end_session(&session, &Cause::default()).await;
        None
    }

    /// A member who affiliates during a group's session is invited then (9.2.4.4.3).
    pub(super) async fn invite_latecomer(self: Arc<Self>, peer: Arc<Peer>, groups: Vec<GroupId>) {
        for session in groups.iter().filter_map(|group| self.session_of(group)) {
            if peer.binding().is_some_and(|it| session.audience.all().any(|user| *user == it.user)) {
                self.tasks.spawn(self.clone().invite_member(session, peer.clone(), mpsc::channel(1).0));
            }
        }
    }

    async fn invite_member(
        self: Arc<Self>,
        session: Arc<Session>,
        peer: Arc<Peer>,
        joined: mpsc::Sender<()>,
    ) {
        let mut invitation =
            StoredMessage { priority: self.priority_of(&session), ..session.invitation.clone() };
        invitation.body.info.get_or_insert_default().indicators =
            Indicators::of_state(invitation.priority, true);
        let terms = Terms { max_size: Some(MAX_MESSAGE), ..Terms::new(Service::ShortData, Direction::Both) };
        let answer = session.over.run_until_cancelled(self.calls.call(&peer, &invitation, terms)).await;
        if let Some((Ok(call), member)) = answer.zip(Caller::bound(&peer)) {
            _ = joined.try_send(());
            self.take_part(&session, member, call).await;
        }
    }

    fn priority_of(&self, session: &Session) -> Priority {
        session.group().map_or_else(|| *session.priority.lock(), |it| self.emergencies.state_of(Some(it)))
    }

    async fn take_part(self: &Arc<Self>, session: &Arc<Session>, member: Caller, mut call: Call) {
        let (dialog, address) = (call.dialog.clone(), session.address(&member));
        let joined = Member { dialog: member.peer.line(&dialog), sender: call.sender.clone() };
        session.members.lock().push(joined);
        if session.over.is_cancelled() {
            return;
        }
        let relaying = async {
            loop {
                let (part, reply) = match carry(&dialog, call.receiver.message()).await {
                    Ok(message) => message,
                    Err(broken) => return broken,
                };
                let sender = Caller { priority: self.priority_of(session), ..member.clone() };
                reply.send(self.texts.relay_part(&sender, &address, &part, Arc::downgrade(session))).await;
            }
        };
        let serving = async {
            while let Some(incoming) = dialog.next_request().await {
                if incoming.request.method == Method::Invite {
                    let set = |priority| *session.priority.lock() = priority;
                    let others = session.dialogs();
                    self.calls
                        .change_priority(&member, session.group(), (&dialog, incoming), others, set)
                        .await;
                } else {
                    Refused::plain(403).answer(incoming, &member.peer).await;
                }
            }
            std::future::pending().await
        };
        let broken = tokio::select! {
            broken = relaying => broken,
            never = serving => never,
        };
        session.members.lock().retain(|other| !other.dialog.is(&dialog));
        drop(call);
        self.leave(session, &member, &broken).await;
    }

    /// A session ends with its opener, or when one member or none is left (13.2.2.2.4).
    async fn leave(&self, session: &Arc<Session>, member: &Caller, how: &CallError) {
        if Arc::ptr_eq(&member.peer, &session.opener.peer) || session.members.lock().len() <= 1 {
            let reason = how.release().map_or("the link was lost".to_owned(), |it| it.text);
            self.end_session(session, &Cause { by: Some(member.user.clone()), reason: Some(reason) }).await;
        }
    }

    async fn end_session(&self, session: &Arc<Session>, cause: &Cause) {
        session.over.cancel();
        self.running.lock().retain(|other| !Arc::ptr_eq(other, session));
        join_all(session.dialogs().iter().map(|dialog| hang_up(dialog, cause))).await;
    }
}
