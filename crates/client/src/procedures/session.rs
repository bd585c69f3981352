//! SDS sessions (9.2.4). While one is open, texts with its group or user, and their reports, travel in it.

use std::{collections::VecDeque, sync::Arc};

use chrono::{DateTime, Utc};
use mcdata_gate::{Cover, Opened, Outgoing};
use mcdata_transport::{
    call::{Call, CallError, carry},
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

use super::{
    communication::{Communications, Running},
    release::Cause,
    request::asking_for,
    short_data::ShortData,
};
use crate::{Communication, Event, Granted, PriorityAndAlias, SendError, Target, routes::Routes};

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
    pub(super) sender: Sender,
    pub(super) opened_by: Option<UserId>,
    /// The role in which it was opened.
    pub(super) alias: Option<AliasId>,
    /// Its protection, if it has one of its own.
    pub(super) cover: Option<Cover>,
    since: DateTime<Utc>,
    pub(super) heard: Arc<Mutex<VecDeque<MessageId>>>,
}

impl Running {
    pub(super) fn as_session(&self) -> Option<Session> {
        let Open { opened_by, since, .. } = self.session.clone()?;
        Some(Session { with: self.with.clone()?, opened_by, priority: self.priority, since })
    }
}

fn signalling_of(opened: &Opened) -> Option<&Signalling> {
    match opened.signalling.as_slice() {
        [Ok(Message::SdsSignalling(it))] => Some(it),
        [Ok(Message::SdsNotification(it))] => Some(&it.about),
        _ => None,
    }
}

#[derive(Clone)]
pub struct Sessions {
    pub(crate) routes: Arc<Routes>,
    pub(crate) communications: Arc<Communications>,
    pub(crate) texts: ShortData,
}

impl Sessions {
    /// Resolves once the session is open.
    pub async fn start(&self, with: &Target, marks: &PriorityAndAlias) -> Result<Granted, SendError> {
        let Routes { context, sip, .. } = &*self.routes;
        let mut body =
            with.documents(context, marks, [RequestType::OneToOneSession, RequestType::GroupSession]);
        body.info.get_or_insert_default().indicators = asking_for(marks.priority);
        let terms = Terms { max_size: Some(MAX_MESSAGE), ..Terms::new(Service::ShortData, Direction::Both) };
        let cover = context.cover(with).await?;
        let sealed = context.seal(Outgoing::content(&cover, body))?;
        let (call, response) = sip.invite(Service::ShortData, marks.priority, sealed, terms, &|| {}).await?;
        let running =
            self.open(&call, with.clone(), Some(context.profile().user.clone()), marks.clone(), Some(cover));
        let sessions = self.clone();
        tokio::spawn(async move { sessions.take_part(call, running, None).await });
        Ok(Granted::of(&response))
    }

    /// Leaves the session. Whether it goes on for the others is the server's choice.
    pub async fn end(&self, with: &Target) {
        while let Some(running) = self.communications.running(&Communication::Session(with.clone())) {
            running.dialog.end(Reason::release("the session was closed"), None).await;
        }
    }

    pub(crate) async fn join(&self, call: Call, invite: Body, cover: Option<Cover>, marks: PriorityAndAlias) {
        let Info { calling_group, calling_user, .. } = invite.info();
        if let Some(with) = Target::back_to(calling_group.as_ref(), calling_user.as_ref()) {
            let running = self.open(&call, with, calling_user.clone(), marks, cover);
            self.take_part(call, running, invite.mikey).await;
        }
    }

    fn open(
        &self,
        call: &Call,
        with: Target,
        opened_by: Option<UserId>,
        marks: PriorityAndAlias,
        cover: Option<Cover>,
    ) -> Running {
        let sender = call.sender.clone();
        let open =
            Open { sender, opened_by, alias: marks.alias, cover, since: Utc::now(), heard: Arc::default() };
        let mut running =
            Running::new(Communication::Session(with.clone()), call, Some(with), marks.priority);
        running.session = Some(open);
        self.communications.run(running.clone(), None);
        running
    }

    async fn take_part(&self, mut call: Call, running: Running, mikey: Option<Vec<u8>>) {
        let (Some(open), Some(session)) = (&running.session, running.as_session()) else { return };
        let context = &self.routes.context;
        context.tell(Event::Session(Box::new(Change { session: session.clone(), ended: None }))).await;
        let about = Info {
            calling_user: session.with.user().cloned(),
            calling_group: session.with.group().cloned(),
            ..Info::default()
        };
        let invite = Body { mikey, ..about.into() };
        let broken = loop {
            let (part, reply) = match carry(&call.dialog, call.receiver.message()).await {
                Ok(message) => message,
                Err(broken) => break broken,
            };
            let priority = self.communications.priority_of(&running.name).unwrap_or_default();
            let mut marks = PriorityAndAlias { priority, ..PriorityAndAlias::default() };
            let body = context.open_within(&part, &invite).map(|mut opened| {
                let signalling = signalling_of(&opened);
                let calling_user =
                    session.with.user().cloned().or(signalling.and_then(|it| it.elements.sender.clone()));
                marks.alias = open.alias.clone().filter(|_| calling_user == open.opened_by);
                let mut heard = open.heard.lock();
                heard.extend(signalling.filter(|_| opened.data.is_some()).map(|it| it.id));
                if heard.len() > REMEMBERED {
                    heard.pop_front();
                }
                let info = opened.body.info.get_or_insert_default();
                (info.calling_user, info.alias) = (calling_user, marks.alias.clone());
                opened
            });
            reply.send(self.texts.take(body, marks, part.octets.len()).await).await;
        };
        let is_plain_bye = matches!(&broken, CallError::Ended(End::ByThem(bye)) if bye.reason().is_none());
        let cause = match SendError::of_call(broken, context) {
            SendError::Released(cause) => cause,
            error => Cause { by: None, reason: Some(error.to_string()).filter(|_| !is_plain_bye) },
        };
        call.dialog.end(Reason::failed(), None).await;
        context.tell(Event::Session(Box::new(Change { session, ended: Some(cause) }))).await;
    }
}
