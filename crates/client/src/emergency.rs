//! Emergency alerts (16.2), and the end of a group's state (6.2.7.5).

use mcdata_wire::{
    AliasId, Body, ClientId, GroupId, Position, Priority, Service, UserId,
    binary::Message,
    xml::{Indicators, Info, Location},
};

use crate::{Answer, Client, Event, SendError};

/// What the server says of an alert or of a group's state. Any part that identifies it may be missing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Notice {
    pub group: Option<GroupId>,
    /// Who raised or cancelled it.
    pub from: Option<UserId>,
    pub alias: Option<AliasId>,
    pub position: Option<Position>,
    pub indicators: Indicators,
}

impl Notice {
    /// Read apart from any text or file in the same body, so that a fault in those does not cost the alert.
    /// A receipt for another of the user's devices gives `None`.
    pub(crate) fn read(body: &Body, own_client: &ClientId) -> Option<Self> {
        let Info { calling_user, calling_group, client_id, alias, mut indicators, .. } = body.info.clone()?;
        if !body.signalling.is_empty() || indicators.priority() > Priority::Normal {
            // Beside content or a priority, false only says that this does not go with it. It cancels nothing.
            for flag in [&mut indicators.alert, &mut indicators.emergency, &mut indicators.imminent_peril] {
                flag.take_if(|is_set| !*is_set);
            }
        }
        let named_in_signalling = || match Message::decode(body.signalling.first()?).ok()? {
            Message::SdsSignalling(it) | Message::FdSignalling(it) => it.elements.sender,
            _ => None,
        };
        let position = body.location.and_then(|Location(position)| position);
        let notice = Self {
            group: calling_group,
            from: calling_user.or_else(named_in_signalling),
            alias,
            position,
            indicators,
        };
        let is_for_another_device = notice.is_receipt() && client_id.is_some_and(|id| id != *own_client);
        (notice.indicators.is_notification() && !is_for_another_device).then_some(notice)
    }

    /// Whether this is the outcome of this client's own request.
    pub fn is_receipt(&self) -> bool {
        self.indicators.alert_received || self.indicators.emergency_received
    }
}

impl Client {
    /// Success means that the server has the alert. With no position, it carries a report with no coordinate.
    pub async fn raise_alert(
        &self,
        group: &GroupId,
        position: Option<Position>,
        alias: Option<AliasId>,
    ) -> Result<(), SendError> {
        let info = Info {
            alias,
            ..self.about_group(group, Indicators { alert: Some(true), ..Indicators::default() })
        };
        let body = Body { info: Some(info), location: Some(Location(position)), ..Body::default() };
        self.send_message(Service::General, Priority::Emergency, body).await.map(drop)
    }

    /// Success changes nothing: only the receipt that follows says that the alert is cancelled.
    pub async fn cancel_alert(&self, group: &GroupId, whose: &UserId) -> Result<(), SendError> {
        let originated_by = Some(whose.clone()).filter(|user| *user != self.profile().user);
        self.cancel(group, Indicators { alert: Some(false), originated_by, ..Indicators::default() }).await
    }

    /// As with an alert, only a receipt or a notification says that the state has ended. In a communication
    /// that runs at that priority, it is a re-INVITE, whose 2xx is the receipt (6.2.7.2).
    pub async fn cancel_group_state(&self, group: &GroupId, state: Priority) -> Result<(), SendError> {
        let indicators = Indicators::of_state(state, false);
        let Some(communication) = self.running_at(group, state) else {
            return self.cancel(group, indicators).await;
        };
        self.set_priority(&communication, Priority::Normal).await?;
        let indicators = Indicators { emergency_received: true, ..indicators };
        self.hear(Notice { group: Some(group.clone()), indicators, ..Notice::default() }, None).await;
        Ok(())
    }

    /// The communications on a group follow its state.
    pub(crate) async fn hear(&self, notice: Notice, answer: Option<Answer>) {
        let lowered = notice.group.as_ref().map(|group| self.lower_cancelled(group, &notice.indicators));
        self.tell(Event::Emergency(Box::new(notice), answer)).await;
        for communication in lowered.unwrap_or_default() {
            self.tell_of_session(&communication).await;
        }
    }

    async fn cancel(&self, group: &GroupId, indicators: Indicators) -> Result<(), SendError> {
        let body = Body { info: Some(self.about_group(group, indicators)), ..Body::default() };
        self.send_message(Service::General, Priority::Normal, body).await.map(drop)
    }

    fn about_group(&self, group: &GroupId, indicators: Indicators) -> Info {
        Info {
            request_uri: Some(group.clone().into()),
            client_id: Some(self.id().clone()),
            indicators,
            ..Info::default()
        }
    }
}
