//! What the INVITEs of files, sessions and long texts have in common, with their priority and its change (6.3.7.1, 6.3.7.2).

use std::sync::Arc;

use derive_new::new;
use futures_util::future::join_all;
use mcdata_steering::Habit;
use mcdata_transport::{
    call::{self, Call, CallError, INFO_PACKAGE},
    msrp::{Listener, Opening},
    sip::{Dialog, Incoming, Method, Refresher, Request, Response, SessionTimer},
};
use mcdata_wire::{
    Body, GroupId, Priority, Service,
    sdp::{Direction, Sdp, Terms},
    xml::{Indicators, Info},
};

use super::clients::peer::Line;
use crate::{
    Tasks,
    directory::Directory,
    server::{
        Caller, Emergencies, Peer, StoredMessage,
        emergency::ended_by,
        refusal::{self, Refused, Remark},
        routing,
    },
};

const SMALL_CHUNK: u64 = 8 << 10;

/// An INVITE that has passed the checks that all must.
pub(crate) struct Invite {
    pub(super) sender: Caller,
    pub(super) service: Service,
    pub(super) body: Body,
    pub(super) offer: Sdp,
    /// What an INFO is to say, after warning 149.
    follow_up: Option<Indicators>,
}

/// Sends the INFO that warning 149 has promised, if it has.
async fn follow_up(peer: &Peer, dialog: &Dialog, indicators: Option<Indicators>) {
    if let Some(indicators) = indicators {
        let body = peer.seal(Info { indicators, ..Info::default() }.into());
        _ = dialog.send(dialog.info(INFO_PACKAGE, body)).await;
    }
}

#[derive(new)]
pub(crate) struct Calls {
    directory: Arc<Directory>,
    emergencies: Arc<Emergencies>,
    media: Listener,
    tasks: Tasks,
}

impl Calls {
    pub(super) fn read(&self, peer: &Arc<Peer>, request: &Request) -> Result<Invite, Refused> {
        let (service, mut body) = routing::read(peer, request)?;
        let has_tag = request.headers.get("Contact").is_some_and(|contact| service.is_named_in(contact));
        if service == Service::General || !has_tag {
            return Err(Refused::plain(403));
        }
        let offer = call::offered(&body)
            .ok()
            .filter(|it| it.terms.direction != Direction::ReceiveOnly && it.is_tls() == self.media.is_tls())
            .ok_or(Refused::plain(488))?;
        let sender = Caller::of(peer, request, service, &body)?;
        let follow_up = self.qualify(&sender, &mut body)?;
        Ok(Invite { sender, service, body, offer, follow_up })
    }

    pub(super) async fn answer(
        &self,
        invite: &Invite,
        incoming: Incoming,
        remark: Option<Remark>,
        max_size: Option<u64>,
    ) -> Result<Call, CallError> {
        let mut opening = Opening::passive(&self.media, &invite.offer, max_size);
        if invite.sender.peer.meets(Habit::SmallChunks) {
            opening.largest_taken = SMALL_CHUNK;
        }
        let side = invite.sender.peer.side(invite.service, opening);
        let seconds = self.directory.network.limits.session_seconds();
        let timer = SessionTimer { seconds, refresher: Some(Refresher::Caller) };
        let remarks = invite.follow_up.as_ref().map(|_| refusal::INFO_FOLLOWS).into_iter().chain(remark);
        let call = side
            .answer(incoming, &invite.offer, refusal::remarked(200, remarks, &self.directory), timer)
            .await?;
        follow_up(&invite.sender.peer, &call.dialog, invite.follow_up.clone()).await;
        Ok(call)
    }

    /// Invites one client to what a stored message announces.
    pub(super) async fn call(
        &self,
        peer: &Peer,
        stored: &StoredMessage,
        terms: Terms,
    ) -> Result<Call, CallError> {
        let addressed = peer.addressed(Method::Invite, stored);
        let (invite, body) =
            addressed.ok_or(CallError::Refused(refusal::UNKNOWN_USER.response(self.directory.psi.host())))?;
        let side = peer.side(stored.service, peer.offering(&self.media, terms));
        Ok(side.place(invite, peer.seal(body), |_| {}).await?.0)
    }

    /// Refuses a priority that the user may not ask for. If only a part of the request can be granted, it is
    /// cut down to that, and what is returned goes in the INFO that follows warning 149.
    fn qualify(&self, sender: &Caller, body: &mut Body) -> Result<Option<Indicators>, Refused> {
        let (Some(Info { indicators, request_uri, .. }), Some(user)) =
            (&mut body.info, self.directory.user(&sender.user))
        else {
            return Ok(None);
        };
        let state = self.emergencies.state_of(request_uri.clone().map(GroupId::from).as_ref());
        Ok(match indicators.priority() {
            Priority::Emergency if !user.may_prioritise => return Err(refusal::MAY_NOT_START_EMERGENCY),
            Priority::ImminentPeril if !user.may_prioritise => return Err(refusal::MAY_NOT_START_PERIL),
            Priority::Emergency if indicators.alert == Some(true) && !user.may_alert => {
                indicators.alert = Some(false);
                Some(indicators.clone())
            }
            Priority::ImminentPeril if state == Priority::Emergency => {
                Some(Indicators { imminent_peril: Some(false), ..Indicators::of_state(state, true) })
            }
            _ => None,
        })
    }

    /// Answers a re-INVITE, and passes it on to the `others` in the communication. `set` is given its new priority.
    pub(super) async fn change_priority(
        &self,
        sender: &Caller,
        group: Option<&GroupId>,
        (dialog, incoming): (&Dialog, Incoming),
        others: Vec<Line>,
        set: impl FnOnce(Priority),
    ) {
        if sender.peer.open(incoming.request.raw()).is_ok_and(|body| body.info.is_none()) {
            return dialog.agree(incoming, Response::new(200)).await;
        }
        let (indicators, qualified) = match self.check_change(sender, group, &incoming) {
            Ok(checked) => checked,
            Err(refused) => return refused.answer(incoming, &sender.peer).await,
        };
        let priority = indicators.priority().max(self.emergencies.state_of(group));
        set(priority);
        dialog
            .agree(
                incoming,
                refusal::remarked(200, qualified.as_ref().map(|_| refusal::INFO_FOLLOWS), &self.directory),
            )
            .await;
        follow_up(&sender.peer, dialog, qualified).await;
        if priority == indicators.priority() {
            let calling_user = Some(sender.user.clone());
            let info = Info { calling_user, calling_group: group.cloned(), indicators, ..Info::default() };
            let value = priority.usual_resource_priority();
            let reinvite = |other: Line| {
                let request = other
                    .reinvite(other.peer.seal(info.clone().into()))
                    .with_header("Resource-Priority", value);
                async move { other.send(request).await }
            };
            let sending = join_all(others.into_iter().filter(|other| !other.is(dialog)).map(reinvite));
            self.tasks.spawn(async { _ = sending.await });
        }
    }

    /// Applies a change to the group's state. Gives the indicators for the others, and any for a follow-up.
    fn check_change(
        &self,
        sender: &Caller,
        group: Option<&GroupId>,
        incoming: &Incoming,
    ) -> Result<(Indicators, Option<Indicators>), Refused> {
        let mut body = sender.peer.open(incoming.request.raw())?;
        let info = body.info.as_ref().ok_or(refusal::BODY_MISSING)?;
        if info.request_uri.clone().map(GroupId::from).as_ref() != group {
            return Err(refusal::NO_TARGET);
        }
        let asked = info.indicators.clone();
        if asked.priority() == Priority::Normal {
            if let Some(group) = group {
                self.emergencies.cancel(sender, group, &asked)?;
            }
            return Ok((Indicators::of_state(ended_by(&asked).ok_or(refusal::CONTRADICTORY)?, false), None));
        }
        body.location.as_ref().ok_or(refusal::BODY_MISSING)?;
        let qualified = self.qualify(sender, &mut body)?;
        self.emergencies.check_indicators(sender, &body, group.is_some())?;
        if let Some(group) = group {
            self.emergencies.note_priority_request(sender, group, &body);
        }
        Ok((Indicators::of_state(asked.priority(), true), qualified))
    }
}
