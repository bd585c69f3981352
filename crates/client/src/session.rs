//! SDS sessions (9.2.4). While one is open, texts with its group or user, and their reports, travel in it.

use std::{collections::VecDeque, sync::Arc};

use chrono::{DateTime, Utc};
use mcdata_transport::{
    call::{Broken, Call, carry},
    msrp::{MAX_MESSAGE, Sender},
    sip::End,
};
use mcdata_wire::{
    AliasId, Body, MessageId, Priority, Reason, Service, UserId,
    binary::{Message, Signalling},
    sdp::{Direction, Terms},
    xml::{Info, RequestType},
};
use parking_lot::Mutex;

use crate::{
    Client, Communication, Event, Granted, PriorityAndAlias, SendError, Target, communication::Running,
    release::Cause, request::asking_for,
};

/// A report on an older text than these goes by MESSAGE.
const REMEMBERED: usize = 256;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Session {
    pub with: Target,
    pub opened_by: Option<UserId>,
    pub priority: Priority,
    pub since: DateTime<Utc>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Change {
    pub session: Session,
    /// Set if it has ended.
    pub ended: Option<Cause>,
}

#[derive(Clone)]
pub(crate) struct Open {
    sender: Sender,
    opened_by: Option<UserId>,
    /// The role in which it was opened.
    alias: Option<AliasId>,
    since: DateTime<Utc>,
    heard: Arc<Mutex<VecDeque<MessageId>>>,
}

impl Running {
    fn as_session(&self) -> Option<Session> {
        let Open { opened_by, since, .. } = self.session.clone()?;
        Some(Session { with: self.with.clone()?, opened_by, priority: self.priority, since })
    }
}

fn signalling_of(body: &Body) -> Option<Signalling> {
    let [only] = body.signalling.as_slice() else { return None };
    match Message::decode(only).ok()? {
        Message::SdsSignalling(it) => Some(it),
        Message::SdsNotification(it) => Some(it.about),
        _ => None,
    }
}

impl Client {
    pub fn sessions(&self) -> Vec<Session> {
        self.shared
            .running
            .lock()
            .iter()
            .filter(|it| !it.dialog.has_ended())
            .filter_map(Running::as_session)
            .collect()
    }

    /// Resolves once the session is open.
    pub async fn start_session(&self, with: &Target, marks: &PriorityAndAlias) -> Result<Granted, SendError> {
        self.check_clear(with)?;
        let mut body = self.addressed(with, marks, [RequestType::OneToOneSession, RequestType::GroupSession]);
        body.info.get_or_insert_default().indicators = asking_for(marks.priority);
        let terms = Terms { max_size: Some(MAX_MESSAGE), ..Terms::new(Service::ShortData, Direction::Both) };
        let (call, response) = self.invite(Service::ShortData, marks.priority, body, terms, || {}).await?;
        let running = self.open(&call, with.clone(), Some(self.profile().user.clone()), marks.clone());
        let client = self.for_task();
        tokio::spawn(async move { client.take_part(call, running).await });
        Ok(Granted::of(&response))
    }

    /// Leaves the session. Whether it goes on for the others is the server's choice.
    pub async fn end_session(&self, with: &Target) {
        while let Some(running) = self.running(&Communication::Session(with.clone())) {
            running.dialog.end(Reason::release("the session was closed"), None).await;
        }
    }

    pub(crate) async fn join_session(&self, call: Call, info: Info, marks: PriorityAndAlias) {
        if let Some(with) = Target::back_to(info.calling_group.as_ref(), info.calling_user.as_ref()) {
            let running = self.open(&call, with, info.calling_user, marks);
            self.take_part(call, running).await;
        }
    }

    /// A session cannot mark one text as more urgent than itself, or as sent in another role.
    pub(crate) fn session_for(&self, target: &Target, marks: &PriorityAndAlias) -> Option<Sender> {
        let Running { session, priority, .. } = self.running(&Communication::Session(target.clone()))?;
        let is_own = |open: &Open| open.opened_by.as_ref() == Some(&self.profile().user);
        let suits = |open: &Open| {
            marks.priority <= priority && marks.alias == open.alias.clone().filter(|_| is_own(open))
        };
        session.filter(suits).map(|open| open.sender)
    }

    pub(crate) fn session_that_brought(&self, id: MessageId) -> Option<Sender> {
        self.find(|it| {
            it.session.as_ref().filter(|open| open.heard.lock().contains(&id)).map(|open| open.sender.clone())
        })
    }

    pub(crate) async fn tell_of_session(&self, name: &Communication) {
        if let Some(session) = self.running(name).as_ref().and_then(Running::as_session) {
            self.tell(Event::Session(Box::new(Change { session, ended: None }))).await;
        }
    }

    fn open(&self, call: &Call, with: Target, opened_by: Option<UserId>, marks: PriorityAndAlias) -> Running {
        let open = Open {
            sender: call.sender.clone(),
            opened_by,
            alias: marks.alias,
            since: Utc::now(),
            heard: Arc::default(),
        };
        let name = Communication::Session(with.clone());
        let running = Running {
            name,
            dialog: call.dialog.clone(),
            with: Some(with),
            priority: marks.priority,
            session: Some(open),
        };
        self.run(running.clone(), None);
        running
    }

    async fn take_part(&self, mut call: Call, running: Running) {
        let (Some(open), Some(session)) = (&running.session, running.as_session()) else { return };
        self.tell(Event::Session(Box::new(Change { session: session.clone(), ended: None }))).await;
        let broken = loop {
            let (part, reply) = match carry(&call.dialog, call.receiver.message()).await {
                Ok(message) => message,
                Err(broken) => break broken,
            };
            let mut marks = PriorityAndAlias {
                priority: self.priority_of(&running.name).unwrap_or_default(),
                ..PriorityAndAlias::default()
            };
            let body = Body::decode(&part.content_type, &part.octets).map(|body| {
                let signalling = signalling_of(&body);
                let calling_user = match &session.with {
                    Target::User(user) => Some(user.clone()),
                    _ => signalling.as_ref().and_then(|it| it.elements.sender.clone()),
                };
                marks.alias = open.alias.clone().filter(|_| calling_user == open.opened_by);
                let mut heard = open.heard.lock();
                heard.extend(signalling.filter(|_| body.payload.is_some()).map(|it| it.id));
                if heard.len() > REMEMBERED {
                    heard.pop_front();
                }
                Body {
                    info: Some(Info {
                        calling_user,
                        calling_group: session.with.group().cloned(),
                        alias: marks.alias.clone(),
                        indicators: body.info.map(|info| info.indicators).unwrap_or_default(),
                        ..Info::default()
                    }),
                    ..body
                }
            });
            reply.send(self.take_short_data(body, marks, part.octets.len()).await).await;
        };
        let is_plain_bye = matches!(&broken, Broken::Ended(End::ByThem(bye)) if bye.reason().is_none());
        let cause = match self.explain(broken) {
            SendError::Released(cause) => cause,
            error => Cause { by: None, reason: Some(error.to_string()).filter(|_| !is_plain_bye) },
        };
        call.dialog.end(Reason::failed(), None).await;
        self.tell(Event::Session(Box::new(Change { session, ended: Some(cause) }))).await;
    }
}
