//! Emergency alerts (16.2), and the end of a group's state (6.2.7.5).

use std::{sync::Arc, time::Duration};

use mcdata_gate::{OpenError, Opened};
use mcdata_transport::sip::{Method, Request};
use mcdata_wire::{
    AliasId, Body, ClientId, GroupId, MessageId, Position, Priority, Service, UserId,
    binary::{
        Message,
        off_network::{Alert, Datagram},
    },
    xml::{AdHoc, Encrypted, Indicators, Info, Location},
};

use super::communication::Communications;
use crate::{PriorityAndAlias, Profile, SendError, context::Context, routes::Routes};

/// Off-network, the gap between the repeats of an alert (F.3.2).
pub const TFE2: Duration = Duration::from_secs(5);

/// What the network says of an alert, a group's state or a priority. Any part that identifies it may be missing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Notice {
    pub group: Option<GroupId>,
    /// Who raised or cancelled it.
    pub from: Option<UserId>,
    pub alias: Option<AliasId>,
    pub position: Option<Position>,
    pub indicators: Indicators,
    pub call: Option<Call>,
    /// Its request failed its check, so it may be forged or changed.
    pub is_unverified: bool,
}

/// A text, a file or a session that has a priority.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Call {
    /// However it was marked. It may be only that of the group's state.
    pub priority: Priority,
    /// What its own indicator says.
    pub stated: Priority,
    pub item: Option<MessageId>,
}

impl Notice {
    /// For a body that brings no content and opens no communication. A receipt for another of the user's devices
    /// gives `None`.
    pub(crate) fn read(body: &Body, own_client: &ClientId) -> Option<Self> {
        let mut notice = Self::of(body);
        if notice.indicators.priority() > Priority::Normal {
            notice.forget_falsehoods();
        }
        let client = body.info.as_ref()?.client_id.as_ref();
        let is_for_another_device = notice.is_receipt() && client.is_some_and(|id| id != own_client);
        (notice.indicators.is_notification() && !is_for_another_device).then_some(notice)
    }

    /// For any other request. A body that cannot be read may be a call if it so much as names an indicator.
    pub(crate) fn of_request(request: &Request, opened: Option<&Opened>, profile: &Profile) -> Option<Self> {
        let names = |name: &str| request.body.windows(name.len()).any(|it| it == name.as_bytes());
        let marked = match opened {
            None if ["alert-ind", "emergency-ind", "imminentperil-ind"].into_iter().any(names) => {
                Priority::Emergency
            }
            _ => PriorityAndAlias::by_header(request, profile),
        };
        Self::beside_content(opened.unwrap_or(&Opened::default()), marked)
    }

    /// For a request that has failed its check. It can ring, but it confirms, ends and sets nothing. An `alert-ind` that cannot be
    /// decrypted counts as set.
    pub(crate) fn of_refused(request: &Request, error: &OpenError, context: &Context) -> Option<Self> {
        let claimed = error
            .unverified()
            .filter(|it| it.info.is_some())
            .map(|it| context.respelt(Opened::unverified(it.clone())));
        let notice =
            Self::of_request(request, claimed.as_ref(), &context.profile()).filter(|it| !it.is_receipt())?;
        let is_hidden_alert = request.method == Method::Message
            && claimed.is_some_and(|it| {
                it.signalling.is_empty() && it.body.info().encrypted == Some(Encrypted::Indicators)
            });
        let alert = notice.indicators.alert.or(is_hidden_alert.then_some(true));
        let call = notice.call.filter(|_| alert.is_none()).map(|call| Call { item: None, ..call });
        let indicators =
            Indicators { alert, ad_hoc: notice.indicators.ad_hoc.clone(), ..Indicators::default() };
        Some(Self { indicators, call, is_unverified: error.unverified().is_some(), ..notice })
    }

    /// For a body with content, or one that opens a communication. It is read apart from the text or file,
    /// so that a fault in that does not cost the call.
    /// `marked` is the priority that its request or its session gives it.
    pub(crate) fn beside_content(Opened { body, signalling, .. }: &Opened, marked: Priority) -> Option<Self> {
        let mut notice = Self::of(body);
        notice.forget_falsehoods();
        let is_hidden = body.info().encrypted == Some(Encrypted::Indicators);
        let stated = if is_hidden { Priority::Emergency } else { notice.indicators.priority() };
        let mut call = Call { priority: marked.max(stated), stated, item: None };
        if call.priority == Priority::Normal && !notice.indicators.is_notification() {
            return None;
        }
        match signalling.first() {
            Some(Ok(Message::SdsSignalling(it) | Message::FdSignalling(it))) => {
                (notice.from, call.item) = (notice.from.or(it.elements.sender.clone()), Some(it.id));
                // A unit in emergency sends its telemetry at that priority too.
                if it.elements.application.is_named() {
                    call.priority = stated;
                }
            }
            // So it does its reports.
            Some(Ok(_)) => call.priority = stated,
            Some(Err(_)) | None => {}
        }
        notice.is_unverified = is_hidden;
        notice.call = Some(call).filter(|call| call.priority > Priority::Normal);
        (notice.call.is_some() || notice.indicators.is_notification()).then_some(notice)
    }

    fn of(body: &Body) -> Self {
        let Info { calling_user, calling_group, alias, indicators, .. } = body.info().clone();
        let position = body.location.as_ref().and_then(Location::position);
        Self {
            group: calling_group,
            from: calling_user,
            alias,
            position,
            indicators,
            call: None,
            is_unverified: false,
        }
    }

    /// Beside content or a priority, false only says that this does not go with it. It cancels nothing.
    fn forget_falsehoods(&mut self) {
        let Indicators { alert, emergency, imminent_peril, .. } = &mut self.indicators;
        [alert, emergency, imminent_peril].into_iter().for_each(|flag| _ = flag.take_if(|is_set| !*is_set));
    }

    /// Whether this is the outcome of this client's own request.
    pub fn is_receipt(&self) -> bool {
        self.indicators.alert_received || self.indicators.emergency_received
    }
}

pub struct Alerts {
    pub(crate) routes: Arc<Routes>,
    pub(crate) communications: Arc<Communications>,
}

impl Alerts {
    /// Success means that the server has the alert.
    pub async fn raise(
        &self,
        group: &GroupId,
        position: Option<Position>,
        alias: Option<AliasId>,
    ) -> Result<(), SendError> {
        let indicators = Indicators { alert: Some(true), ..Indicators::default() };
        self.send_alert(Info { alias, ..self.about(Some(group), indicators) }, position).await
    }

    /// The server makes a group for it, of the users who meet the criteria (16.2A).
    pub async fn raise_ad_hoc(&self, about: AdHoc, position: Option<Position>) -> Result<(), SendError> {
        let indicators = Indicators { alert: Some(true), ad_hoc: Some(about), ..Indicators::default() };
        self.send_alert(self.about(None, indicators), position).await
    }

    /// The standard wants a location report, even an empty one (D.4.2). Some servers refuse the alert for it.
    async fn send_alert(&self, info: Info, position: Option<Position>) -> Result<(), SendError> {
        let send = |location| self.send(Priority::Emergency, Body { location, ..info.clone().into() });
        match send(Some(Location::of_alert(position))).await {
            Err(SendError::Refused(refusal)) if refusal.status == 400 => send(None).await,
            answer => answer,
        }
    }

    /// Success changes nothing: only the receipt that follows says that the alert is cancelled.
    pub async fn cancel(&self, group: &GroupId, whose: &UserId, is_ad_hoc: bool) -> Result<(), SendError> {
        let originated_by = Some(whose.clone()).filter(|user| *user != self.routes.context.profile().user);
        let ad_hoc = is_ad_hoc.then(AdHoc::default);
        let indicators = Indicators { alert: Some(false), originated_by, ad_hoc, ..Indicators::default() };
        self.send(Priority::Normal, self.about(Some(group), indicators).into()).await
    }

    /// As with an alert, only a receipt or a notification says that the state has ended. In a communication
    /// that runs at that priority, it is a re-INVITE, whose 2xx is the receipt (6.2.7.2).
    pub async fn cancel_group_state(&self, group: &GroupId, state: Priority) -> Result<(), SendError> {
        let indicators = Indicators::of_state(state, false);
        let Some(communication) = self.communications.running_at(group, state) else {
            return self.send(Priority::Normal, self.about(Some(group), indicators).into()).await;
        };
        self.communications.set_priority(&communication, Priority::Normal).await?;
        let indicators = Indicators { emergency_received: true, ..indicators };
        let receipt = Notice { group: Some(group.clone()), indicators, ..Notice::default() };
        self.communications.hear(receipt, None).await;
        Ok(())
    }

    /// With no server: one datagram of an alert, of its cancellation or of an acknowledgement (16.3).
    pub async fn send_direct(&self, alert: Alert) -> Result<(), SendError> {
        let Routes { context, direct_sender, .. } = &*self.routes;
        direct_sender
            .send_at_once(&alert.group.clone(), &context.gate().seal_step(Datagram::Alert(alert))?)
            .await
    }

    async fn send(&self, priority: Priority, body: Body) -> Result<(), SendError> {
        self.routes.sip.message(Service::General, priority, self.routes.context.seal(body)?).await.map(drop)
    }

    fn about(&self, group: Option<&GroupId>, indicators: Indicators) -> Info {
        let client_id = Some(self.routes.context.id.clone());
        Info { request_uri: group.cloned().map(Into::into), client_id, indicators, ..Info::default() }
    }
}
