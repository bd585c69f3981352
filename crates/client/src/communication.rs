//! The files and sessions that are running on the media plane, and their priority (6.2.7, 6.2.8).

use mcdata_transport::sip::{Dialog, Incoming, Method, Response};
use mcdata_wire::{
    Body, GroupId, MessageId, Priority,
    xml::{Indicators, Info, Location},
};

use crate::{
    Client, PriorityAndAlias, Refusal, SendError, Target, emergency::Notice, release::Transfer,
    request::asking_for, session,
};

const INFO_FOLLOWS: u16 = 149;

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
    pub(crate) session: Option<session::Open>,
}

impl Running {
    fn group(&self) -> Option<&GroupId> {
        self.with.as_ref()?.group()
    }
}

impl Client {
    /// Lists a communication, and answers the requests in its dialog, until that ends.
    pub(crate) fn run(&self, running: Running, transfer: Option<Transfer>) {
        let (client, dialog, name) = (self.for_task(), running.dialog.clone(), running.name.clone());
        self.shared.running.lock().push(running);
        tokio::spawn(async move {
            while let Some(incoming) = dialog.next_request().await {
                match incoming.request.decode_body() {
                    Ok(body)
                        if body.signalling.is_empty()
                            && (body.info.is_some() || incoming.request.method == Method::Invite) =>
                    {
                        client.follow_priority(&name, &dialog, incoming, body).await;
                    }
                    Ok(body) if incoming.request.method == Method::Info => {
                        client.receive_release_step(&dialog, transfer.as_ref(), incoming, body).await;
                    }
                    _ => _ = incoming.respond(Response::new(400)).await,
                }
            }
            client.shared.running.lock().retain(|other| !other.dialog.is(&dialog));
        });
    }

    pub(crate) fn find<T>(&self, pick: impl FnMut(&mut Running) -> Option<T>) -> Option<T> {
        self.shared.running.lock().iter_mut().rev().filter(|it| !it.dialog.has_ended()).find_map(pick)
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
        let info = Info {
            request_uri: running.group().cloned().map(Into::into),
            client_id: running.group().map(|_| self.id().clone()),
            indicators: if is_raised {
                asking_for(priority)
            } else {
                Indicators::of_state(running.priority, false)
            },
            ..Info::default()
        };
        let location = is_raised.then(|| Location(self.profile().position()));
        let request = running.dialog.reinvite(Body { info: Some(info), location, ..Body::default() });
        let request = request.with_header("Resource-Priority", self.profile().resource_priority(priority));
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
        mut body: Body,
    ) {
        let (running, info) = (self.running(name), body.info.get_or_insert_default());
        match running.as_ref().and_then(|it| it.with.clone()) {
            Some(Target::User(user)) => (info.calling_group, info.calling_user) = (None, Some(user)),
            with => info.calling_group = with.and_then(|it| it.group().cloned()),
        }
        let stated = info.indicators.clone();
        // With no indicator, the header alone can raise the priority. A refresh only repeats it.
        let marked = Some(PriorityAndAlias::by_header(&incoming.request, &self.profile()))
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
        if let Some(notice) =
            marked.map_or_else(|| Notice::read(&body, self.id()), |it| Notice::beside_content(&body, it))
        {
            self.hear(notice, None).await;
        }
    }

    async fn note_priority(&self, name: &Communication, change: impl Fn(Priority) -> Priority) {
        let has_changed = self.find(|it| {
            if it.name != *name {
                return None;
            }
            let before = it.priority;
            it.priority = change(before);
            Some(it.priority != before)
        });
        if has_changed == Some(true) {
            self.tell_of_session(name).await;
        }
    }

    /// Takes to normal whatever runs on a group at a priority that is cancelled, and names those.
    pub(crate) fn lower_cancelled(&self, group: &GroupId, indicators: &Indicators) -> Vec<Communication> {
        let mut running = self.shared.running.lock();
        let lower = |it: &mut Running| {
            it.priority = Priority::Normal;
            it.name.clone()
        };
        running
            .iter_mut()
            .filter(|it| it.group() == Some(group) && indicators.cancels(it.priority))
            .map(lower)
            .collect()
    }
}
