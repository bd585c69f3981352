//! Priority in an INVITE, and its change by re-INVITE (6.3.7.1, 6.3.7.2).

use futures_util::future::join_all;
use mcdata_gate::hop;
use mcdata_transport::sip::{Dialog, Incoming};
use mcdata_wire::{
    Body, GroupId, Priority,
    xml::{Indicators, Info},
};

use super::{
    Caller, Server,
    emergency::ended_by,
    invite::follow_up,
    refusal::{self, Refused},
};

impl Server {
    /// Refuses a priority that the user may not ask for. If only a part of the request can be granted, it is
    /// cut down to that, and what is returned goes in the INFO that follows warning 149.
    pub(super) fn qualify(&self, sender: &Caller, body: &mut Body) -> Result<Option<Indicators>, Refused> {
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
        others: Vec<Dialog>,
        set: impl FnOnce(Priority),
    ) {
        if hop::open(incoming.request.raw()).is_ok_and(|body| body.info.is_none()) {
            return dialog.agree(incoming, self.response(200, None)).await;
        }
        let (indicators, qualified) = match self.check_change(sender, group, &incoming) {
            Ok(checked) => checked,
            Err(refused) => return self.refuse(incoming, refused).await,
        };
        let priority = indicators.priority().max(self.emergencies.state_of(group));
        set(priority);
        dialog.agree(incoming, self.response(200, qualified.as_ref().map(|_| refusal::INFO_FOLLOWS))).await;
        follow_up(dialog, qualified).await;
        if priority == indicators.priority() {
            let calling_user = Some(sender.user.clone());
            let info = Info { calling_user, calling_group: group.cloned(), indicators, ..Info::default() };
            let body = hop::seal(info.into());
            let value = priority.usual_resource_priority();
            let reinvite = |other: Dialog| {
                let request = other.reinvite(body.clone()).with_header("Resource-Priority", value);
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
        let mut body = hop::open(incoming.request.raw()).map_err(|_| Refused::plain(400))?;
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
        body.location.ok_or(refusal::BODY_MISSING)?;
        let qualified = self.qualify(sender, &mut body)?;
        self.emergencies.check_indicators(sender, &body, group.is_some())?;
        if let Some(group) = group {
            self.emergencies.note_priority_request(sender, group, &body);
        }
        Ok((Indicators::of_state(asked.priority(), true), qualified))
    }
}
