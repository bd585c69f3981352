//! What arrives on the link, outside any call.

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use futures_util::FutureExt;
use mcdata_gate::Opened;
use mcdata_transport::sip::{Connection, Incoming, Method, Request, Requests, Response};
use mcdata_wire::{
    Body, GroupId, UserId,
    binary::Message,
    header, media_type,
    xml::{
        RequestType,
        group_keys::{self, GroupKeys},
    },
};

use super::{
    answer::Owed,
    invite::InviteHandler,
    key_queue::KeyQueue,
    lanes::{Inbound, STUCK_AFTER},
    protected,
};
use crate::{
    Arrival, Event, Imposed, PriorityAndAlias,
    connection::affiliation::Affiliations,
    identity::documents::DocumentFollower,
    procedures::{
        communication::Communications, emergency::Notice, location::Locations, presence::Dialogs,
        release::Cause, short_data::ECHO,
    },
    routes::{Routes, broadcast::Announced},
};

const ALLOWED: &str = "INVITE, MESSAGE, NOTIFY, OPTIONS";

pub(crate) struct RequestHandler {
    pub(crate) routes: Arc<Routes>,
    pub(crate) affiliations: Arc<Affiliations>,
    pub(crate) documents: Arc<DocumentFollower>,
    pub(crate) communications: Arc<Communications>,
    pub(crate) invites: InviteHandler,
    pub(crate) dialogs: Arc<Dialogs>,
    pub(crate) locations: Arc<Locations>,
}

impl RequestHandler {
    pub(crate) async fn receive(&self, connection: &Connection, mut requests: Requests) {
        let (urgent, serving_urgent) = KeyQueue::new(|it| self.receive_with_key(connection, it).boxed());
        let (ordinary, serving_ordinary) = KeyQueue::new(|it| self.receive_with_key(connection, it).boxed());
        let reading = async move {
            let mut patience = STUCK_AFTER;
            self.routes.context.has_heard.send_replace(false);
            while let Some(incoming) = requests.recv().await {
                let inbound = match incoming.request.method {
                    Method::Message | Method::Invite => {
                        self.sort(connection, incoming, [&urgent, &ordinary]).await
                    }
                    Method::Notify if self.group_keys_in(&incoming.request).is_some() => {
                        enqueue(&urgent, incoming, None).await
                    }
                    Method::Notify => self.receive_notify(incoming).await,
                    _ => answer(incoming, Response::new(405).with_header("Allow", ALLOWED)).await,
                };
                // A stuck owner is waited for only once, so that the link is still read and an alert is still heard.
                if let Some(inbound) = inbound {
                    let is_queued = self.communications.lanes.deliver(inbound, patience).await;
                    patience = if is_queued { STUCK_AFTER } else { Duration::ZERO };
                }
            }
        };
        // What still waits when the link ends has not been answered, and is the server's to send again.
        tokio::select! {
            biased;
            () = reading => {}
            _ = async { tokio::join!(serving_urgent, serving_ordinary) } => {}
        }
    }

    /// Takes a request in now, unless it must wait for a key. A call for help in it is heard at once in any case.
    async fn sort(
        &self,
        connection: &Connection,
        incoming: Incoming,
        [urgent, ordinary]: [&KeyQueue; 2],
    ) -> Option<Inbound> {
        let context = &self.routes.context;
        let opened = self.open(incoming).await?;
        let (Incoming { request, .. }, Opened { body, signalling, locked, new_key, .. }) = &opened;
        let is_invite = request.method == Method::Invite;
        let has_content = is_invite
            || matches!(signalling.first(), Some(Ok(Message::SdsSignalling(_) | Message::FdSignalling(_))));
        let sender = body.info().calling_user.clone().or(new_key.clone());
        let notice = Notice::of_request(request, Some(&opened.1), &context.profile());
        let own = if notice.is_some() { urgent } else { ordinary };
        // Its group's key may be in a NOTIFY that is still being read.
        let may_follow_keys = locked.as_ref().is_some_and(|it| it.reason.may_pass()) && urgent.holds(&None);
        let queue = match () {
            _ if !has_content => (is_key_download(&opened.1)).then_some(urgent),
            _ if new_key.is_some() || (sender.is_some() && own.holds(&sender)) => Some(own),
            _ => (may_follow_keys || (sender.is_some() && urgent.holds(&sender))).then_some(urgent),
        };
        // Whatever else is wrong with it, someone in trouble must be heard of, and before anything that follows.
        if let Some(notice) = notice.clone().filter(|_| is_invite || (has_content && queue.is_some())) {
            self.communications.hear(notice, None).await;
        }
        match queue {
            Some(queue) => enqueue(queue, opened.0, sender).await,
            None => self.take(connection, opened, notice).await,
        }
    }

    async fn open(&self, incoming: Incoming) -> Option<(Incoming, Opened)> {
        match self.routes.context.open(incoming.request.raw()) {
            Ok(opened) => return Some((incoming, opened)),
            Err(error) => self.communications.refuse(incoming, &error).await,
        }
        None
    }

    async fn take(
        &self,
        connection: &Connection,
        (incoming, opened): (Incoming, Opened),
        notice: Option<Notice>,
    ) -> Option<Inbound> {
        let octets = incoming.request.size();
        let (arrival, owed) = match incoming.request.method {
            Method::Invite => self.invites.receive(connection, incoming, opened).await?,
            _ => self.receive_message(connection, incoming, opened, &notice).await?,
        };
        Some(Inbound { arrival, answer: owed.into(), octets, notice })
    }

    async fn receive_with_key(&self, connection: &Connection, incoming: Incoming) {
        let Routes { context, keys, .. } = &*self.routes;
        if let Some(groups) = self.group_keys_in(&incoming.request) {
            keys.take_group_keys(groups).await;
            _ = self.receive_notify(incoming).await;
            return;
        }
        let Some((incoming, opened)) = self.open(incoming).await else { return };
        let is_download = incoming.request.method == Method::Message && is_key_download(&opened);
        let opened = match (&opened.new_key, &opened.body.mikey) {
            (_, Some(mikey)) if is_download => {
                let answer = keys
                    .take_signalling_key(mikey.clone())
                    .await
                    .map_or((488, Some(protected::BAD_KEY)), |()| (200, None));
                incoming.respond(protected::response(answer, context)).await;
                return;
            }
            (Some(from), Some(mikey)) => {
                keys.take_shared_key(from, mikey).await;
                context.open(incoming.request.raw()).unwrap_or(opened)
            }
            _ => opened,
        };
        let notice = Notice::of_request(&incoming.request, Some(&opened), &context.profile());
        if let Some(inbound) = self.take(connection, (incoming, opened), notice).await {
            self.communications.lanes.deliver(inbound, STUCK_AFTER).await;
        }
    }

    /// No switch governs a NOTIFY from the servers of documents. Each key in it is signed, and anything else only has documents fetched.
    fn documents_in(&self, request: &Request) -> Option<Body> {
        let is_of_documents = request
            .headers
            .get("Event")
            .is_some_and(|event| header::essence(event).eq_ignore_ascii_case("xcap-diff"));
        is_of_documents
            .then(|| self.routes.context.gate().open_from_another(request.raw()).unwrap_or_default())
    }

    fn group_keys_in(&self, request: &Request) -> Option<Vec<GroupKeys>> {
        let body = self.documents_in(request).filter(|_| request.method == Method::Notify)?;
        let diff = body.other.iter().find(|part| part.media_type() == media_type::XCAP_DIFF)?;
        group_keys::decode(&diff.octets).ok().filter(|it| !it.is_empty())
    }

    async fn receive_notify(&self, incoming: Incoming) -> Option<Inbound> {
        let incoming = self.dialogs.take(incoming).await?;
        self.affiliations.lapses.send_modify(|lapses| lapses.note(&incoming.request));
        match self
            .documents_in(&incoming.request)
            .ok_or_else(|| self.routes.context.open(incoming.request.raw()).map(Box::new))
        {
            Ok(body) => self.documents.note_changes(&body),
            Err(Ok(opened)) if let Some(presence) = opened.body.presence.clone() => {
                self.affiliations.note_presence(presence).await
            }
            Err(Err(error)) if error.unverified().is_some() => {
                self.communications.refuse(incoming, &error).await;
                return None;
            }
            Err(_) => {}
        }
        answer(incoming, Response::new(200)).await
    }

    /// Gives `None` if the request has been answered, or will be, elsewhere.
    async fn receive_message(
        &self,
        connection: &Connection,
        incoming: Incoming,
        read: Opened,
        notice: &Option<Notice>,
    ) -> Option<(Arrival, Owed)> {
        let Routes { context, http, broadcast, user_service, .. } = &*self.routes;
        let profile = context.profile();
        let info = read.body.info();
        if read.signalling.is_empty() && info.indicators.is_notification() {
            let Some(notice) = Notice::read(&read.body, &context.id) else {
                return answer(incoming, Response::new(200)).await;
            };
            self.communications.hear(notice, Some(Owed::Request(incoming).into())).await;
            return None;
        }
        if let Some(location) =
            read.body.location.clone().filter(|_| read.signalling.is_empty() && info.encrypted.is_none())
        {
            let status = self.locations.receive(&incoming.request, location, info.calling_user.clone()).await;
            return answer(incoming, Response::new(status)).await;
        }
        if let Some(command) = read.body.affiliation_command.as_ref().filter(|_| read.signalling.is_empty()) {
            let wanted = self.affiliations.wanted_groups();
            let is_news = |(group, is_in): &(GroupId, bool)| {
                profile.group(group).is_some() && wanted.contains(group) != *is_in
            };
            for (group, is_in) in BTreeSet::from_iter(command.0.iter().cloned()).into_iter().filter(is_news) {
                context
                    .tell(Event::Imposed(Imposed::Asked { group, is_in, by: info.calling_user.clone() }))
                    .await;
            }
            return answer(incoming, Response::new(200)).await;
        }
        if info.request_type == Some(RequestType::Discovered) {
            http.note_answer(info).await;
            return answer(incoming, Response::new(200)).await;
        }
        // Another user could put such a part in a text, but could not leave out their name or the signalling.
        let is_from_server = read.signalling.is_empty() && info.calling_user.is_none();
        if let Some(usage) = read.body.usage.as_ref().filter(|_| is_from_server) {
            let sdp = read.body.sdp.as_deref();
            let noted = broadcast.note_announcements(connection, &incoming.request, usage, sdp).await;
            return answer(incoming, Response::new(if noted.is_ok() { 200 } else { 488 })).await;
        }
        let marks = PriorityAndAlias::read(&incoming.request, info, &profile);
        if let Some(text) = protected::stand_in(marks.clone(), &read, &profile) {
            let owed = protected::owed(incoming, &text, context);
            return Some((Arrival::Text(text), owed));
        }
        let announced = Announced::read(&read.body);
        let cause = Cause::read(&incoming.request, info);
        let arrival = Arrival::read(marks, cause, read, context);
        let status = match arrival {
            Ok(Some(Arrival::ForApplication(it))) if it.application == ECHO => {
                context.has_heard.send_replace(true);
                200
            }
            Ok(Some(arrival)) => {
                if matches!(arrival, Arrival::Text(_) | Arrival::Offer(_)) && !*context.has_heard.borrow() {
                    context.has_heard.send_replace(true);
                }
                if let (Arrival::Offer(offer), Some(announced)) = (&arrival, announced) {
                    user_service.tune_for(connection, offer.origin.id, &offer.file.metadata, announced);
                }
                return Some((arrival, Owed::Request(incoming)));
            }
            Ok(None) => {
                tracing::info!("discarded a file that is meant for an application");
                200
            }
            Err(error) => {
                tracing::warn!(error = ?error.to_string(), "refused a message");
                error.status()
            }
        };
        if let Some(notice) = notice.clone() {
            self.communications.hear(notice, None).await;
        }
        answer(incoming, Response::new(status)).await
    }
}

fn is_key_download(Opened { body, signalling, .. }: &Opened) -> bool {
    body.mikey.is_some() && signalling.is_empty() && !body.info().indicators.is_notification()
}

async fn enqueue(queue: &KeyQueue, incoming: Incoming, sender: Option<UserId>) -> Option<Inbound> {
    answer(queue.push(incoming, sender)?, Response::new(480)).await
}

async fn answer<T>(incoming: Incoming, response: Response) -> Option<T> {
    incoming.respond(response).await;
    None
}
