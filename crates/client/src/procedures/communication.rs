//! The files and sessions that are running on the media plane, and their priority (6.2.7, 6.2.8).

use std::{sync::Arc, time::Duration};

use mcdata_gate::{Cover, OpenError, Opened};
use mcdata_transport::{
    call::Call,
    msrp::Sender,
    sip::{Dialog, Incoming, Method, Response},
};
use mcdata_wire::{
    Body, GroupId, MessageId, Priority,
    xml::{Indicators, Info, Location},
};
use parking_lot::Mutex;
use tokio::time::Instant;

use super::{emergency::Notice, request::asking_for, session::Change};
use crate::{
    Answer, Event, PriorityAndAlias, Refusal, SendError, Target,
    context::Context,
    inbound::{lanes::Lanes, protected},
    release::{self, Transfer},
    session::{Open, Session},
};

const INFO_FOLLOWS: u16 = 149;
const REFUSAL_SHOWN: Duration = Duration::from_secs(600);

/// Names something that runs in a dialog.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Communication {
    File(MessageId),
    Session(Target),
}

/// What a 2xx says of the priority that was asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Granted {
    AsAsked,
    /// Warning 149: not all of it. A [`Notice`] follows that says how things stand.
    InPart,
}

impl Granted {
    pub(crate) fn of(response: &Response) -> Self {
        let is_qualified = response.warning().is_some_and(|warning| warning.code == INFO_FOLLOWS);
        if is_qualified { Self::InPart } else { Self::AsAsked }
    }
}

#[derive(Clone)]
pub(crate) struct Running {
    pub(crate) name: Communication,
    pub(crate) dialog: Dialog,
    /// The group or the other user, if known.
    pub(crate) with: Option<Target>,
    pub(crate) priority: Priority,
    pub(crate) session: Option<Open>,
}

impl Running {
    pub(super) fn new(name: Communication, call: &Call, with: Option<Target>, priority: Priority) -> Self {
        Self { name, dialog: call.dialog.clone(), with, priority, session: None }
    }
    fn group(&self) -> Option<&GroupId> {
        self.with.as_ref()?.group()
    }
}

pub struct Communications {
    pub(super) context: Arc<Context>,
    pub(crate) lanes: Arc<Lanes>,
    running: Mutex<Vec<Running>>,
    /// When a request was last refused for failing its check.
    refused_at: Mutex<Option<Instant>>,
}

impl Communications {
    pub(crate) fn new(context: Arc<Context>, lanes: Arc<Lanes>) -> Self {
        Self { context, lanes, running: Mutex::default(), refused_at: Mutex::default() }
    }

    pub fn sessions(&self) -> Vec<Session> {
        let running = self.running.lock();
        running.iter().filter(|it| !it.dialog.has_ended()).filter_map(Running::as_session).collect()
    }

    /// A session cannot mark one text as more urgent than itself, or as sent in another role.
    pub(crate) fn session_for(
        &self,
        target: &Target,
        marks: &PriorityAndAlias,
        cover: &Cover,
    ) -> Option<(Sender, Cover)> {
        let Running { session, priority, .. } = self.running(&Communication::Session(target.clone()))?;
        let is_own = |open: &Open| open.opened_by.as_ref() == Some(&self.context.profile().user);
        let suits = |open: &Open| {
            marks.priority <= priority && marks.alias == open.alias.clone().filter(|_| is_own(open))
        };
        session.filter(suits).and_then(|open| Some((open.sender, cover.in_session(open.cover.as_ref())?)))
    }

    pub(crate) fn session_that_brought(&self, id: MessageId) -> Option<Sender> {
        self.find(|it| {
            it.session.as_ref().filter(|open| open.heard.lock().contains(&id)).map(|open| open.sender.clone())
        })
    }

    async fn tell_of_session(&self, name: &Communication) {
        if let Some(session) = self.running(name).as_ref().and_then(Running::as_session) {
            self.context.tell(Event::Session(Box::new(Change { session, ended: None }))).await;
        }
    }

    /// The communications on a group follow its state.
    pub(crate) async fn hear(&self, notice: Notice, answer: Option<Answer>) {
        let lowered = notice.group.as_ref().map(|group| self.lower_cancelled(group, &notice.indicators));
        self.context.tell(Event::Emergency(Box::new(notice), answer)).await;
        for communication in lowered.unwrap_or_default() {
            self.tell_of_session(&communication).await;
        }
    }

    /// Answers a request that does not open. If it may be a call for help, it rings all the same.
    pub(crate) async fn refuse(&self, incoming: Incoming, error: &OpenError) {
        tracing::warn!(error = ?error.to_string(), "refused a request");
        if let Some(notice) = Notice::of_refused(&incoming.request, error, &self.context) {
            self.hear(notice, None).await;
        }
        incoming.respond(protected::response(error.answer(), &self.context)).await;
        if error.unverified().is_some() {
            // The server may have another key than this end.
            self.context.keys.hop().key_id().map(|it| self.context.replace_key(it));
            let was_shown = self.has_refused_lately();
            *self.refused_at.lock() = Some(Instant::now());
            if !was_shown {
                self.context.tell(Event::Changed).await;
            }
        }
    }

    pub(crate) fn has_refused_lately(&self) -> bool {
        self.refused_at.lock().is_some_and(|at| at.elapsed() < REFUSAL_SHOWN)
    }

    /// Lists a communication, and answers the requests in its dialog, until that ends.
    pub(crate) fn run(self: &Arc<Self>, running: Running, transfer: Option<Transfer>) {
        let (all, dialog, name) = (self.clone(), running.dialog.clone(), running.name.clone());
        self.running.lock().push(running);
        tokio::spawn(async move {
            while let Some(incoming) = dialog.next_request().await {
                match all.context.open(incoming.request.raw()) {
                    Ok(opened)
                        if opened.signalling.is_empty()
                            && (opened.body.info.is_some() || incoming.request.method == Method::Invite) =>
                    {
                        all.follow_priority(&name, &dialog, incoming, opened).await;
                    }
                    Ok(opened) if incoming.request.method == Method::Info => {
                        release::receive_step(&all, &dialog, transfer.as_ref(), incoming, opened).await;
                    }
                    Err(error) => all.refuse(incoming, &error).await,
                    Ok(_) => _ = incoming.respond(Response::new(400)).await,
                }
            }
            all.running.lock().retain(|other| !other.dialog.is(&dialog));
        });
    }

    fn find<T>(&self, pick: impl FnMut(&mut Running) -> Option<T>) -> Option<T> {
        self.running.lock().iter_mut().rev().filter(|it| !it.dialog.has_ended()).find_map(pick)
    }

    pub(crate) fn running(&self, name: &Communication) -> Option<Running> {
        self.find(|it| (it.name == *name).then(|| it.clone()))
    }

    /// The priority of a communication, if it is running.
    pub fn priority_of(&self, name: &Communication) -> Option<Priority> {
        self.find(|it| (it.name == *name).then_some(it.priority))
    }

    pub(crate) fn running_at(&self, group: &GroupId, priority: Priority) -> Option<Communication> {
        self.find(|it| (it.group() == Some(group) && it.priority == priority).then(|| it.name.clone()))
    }

    /// Raises a communication's priority by re-INVITE or, with normal, cancels the one that it has.
    pub async fn set_priority(&self, name: &Communication, priority: Priority) -> Result<Granted, SendError> {
        let running =
            self.running(name).ok_or_else(|| SendError::Broken("it is no longer running".to_owned()))?;
        let is_raised = priority > Priority::Normal;
        let cancelling = Indicators::of_state(running.priority, false);
        let info = Info {
            request_uri: running.group().cloned().map(Into::into),
            client_id: running.group().map(|_| self.context.id.clone()),
            indicators: if is_raised { asking_for(priority) } else { cancelling },
            ..Info::default()
        };
        let location = is_raised.then(|| Location::of_alert(self.context.profile().position()));
        let request = running.dialog.reinvite(self.context.seal(Body { location, ..info.into() })?);
        let request =
            request.with_header("Resource-Priority", self.context.profile().resource_priority(priority));
        let granted = Granted::of(&Refusal::check(running.dialog.send(request).await?)?);
        if granted == Granted::AsAsked || priority != Priority::ImminentPeril {
            self.note_priority(name, |_| priority).await;
        }
        Ok(granted)
    }

    /// A re-INVITE from the server, or the INFO after warning 149.
    async fn follow_priority(
        &self,
        name: &Communication,
        dialog: &Dialog,
        incoming: Incoming,
        mut opened: Opened,
    ) {
        let (running, info) = (self.running(name), opened.body.info.get_or_insert_default());
        match running.as_ref().and_then(|it| it.with.clone()) {
            Some(Target::User(user)) => (info.calling_group, info.calling_user) = (None, Some(user)),
            with => info.calling_group = with.and_then(|it| it.group().cloned()),
        }
        let stated = info.indicators.clone();
        // With no indicator, the header alone can raise the priority. A refresh only repeats it.
        let marked = Some(PriorityAndAlias::by_header(&incoming.request, &self.context.profile()))
            .filter(|&it| !stated.is_notification() && running.is_some_and(|running| it > running.priority));
        if incoming.request.method == Method::Invite {
            dialog.agree(incoming, Response::new(200)).await;
        } else {
            // Here `alert-ind` false says that no alert went with the request, and cancels none.
            info.indicators.alert = None;
            incoming.respond(Response::new(200)).await;
        }
        self.note_priority(name, |now| {
            if stated.cancels(now) { stated.priority() } else { now.max(marked.unwrap_or(stated.priority())) }
        })
        .await;
        let notice = match marked {
            Some(priority) => Notice::beside_content(&opened, priority),
            None => Notice::read(&opened.body, &self.context.id),
        };
        if let Some(notice) = notice {
            self.hear(notice, None).await;
        }
    }

    async fn note_priority(&self, name: &Communication, change: impl Fn(Priority) -> Priority) {
        let apply = |now: &mut Priority| std::mem::replace(now, change(*now)) != *now;
        if self.find(|it| (it.name == *name).then(|| apply(&mut it.priority))) == Some(true) {
            self.tell_of_session(name).await;
        }
    }

    /// Takes to normal whatever runs on a group at a priority that is cancelled, and names those.
    fn lower_cancelled(&self, group: &GroupId, indicators: &Indicators) -> Vec<Communication> {
        let mut lowered = Vec::new();
        for running in self.running.lock().iter_mut() {
            if running.group() == Some(group) && indicators.cancels(running.priority) {
                running.priority = Priority::Normal;
                lowered.push(running.name.clone());
            }
        }
        lowered
    }
}
