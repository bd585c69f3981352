//! Makes a simulated unit do what a tester asks.

use std::sync::{Arc, Weak, atomic::Ordering};

use mcdata_client::Target;
use mcdata_steering::Action;
use mcdata_wire::{ConversationId, Position, Priority, UserId, binary::Payload, xml::AdHoc};

use super::{
    Field,
    unit::{Outcome, Unit},
};
use crate::network::User;

impl Field {
    /// The error is a sentence for the tester.
    pub(crate) async fn steer(
        self: &Arc<Self>,
        user: &User,
        action: Action,
        tester: &UserId,
    ) -> Result<(), String> {
        let id = &user.id;
        if user.simulate.is_none() {
            return Err(format!(
                "{id} is a real user, not a simulated unit. Sign in with its profile instead."
            ));
        }
        let unit = match action {
            Action::SendDirect { .. }
            | Action::RaiseDirectAlert { .. }
            | Action::CancelDirectAlert { .. } => {
                let not_nearby =
                    || format!("{id} cannot work off-network. Give it `nearby = true` in the network file.");
                Some(self.nearby.lock().get(id).and_then(Weak::upgrade).ok_or_else(not_nearby)?)
            }
            _ => self.unit(id),
        };
        match (unit, action) {
            (None, Action::ComeOnline) => {
                self.clone().switch_on(user.clone(), false).await.map_err(|error| error.to_string())
            }
            (None, Action::GoOffline) => Ok(()),
            (None, _) => Err(format!("{id} is offline. Bring it online first.")),
            (Some(unit), action) => unit
                .act(action, tester)
                .await
                .map_err(|error| format!("The unit could not do that. It was told: {error}")),
        }
    }
}

impl Unit {
    async fn act(self: &Arc<Self>, action: Action, tester: &UserId) -> Outcome {
        let (client, mut header) = (&self.client, self.header(ConversationId::random()));
        let or_tester = |group: Option<_>| group.map_or(Target::User(tester.clone()), Target::Group);
        let (target, payload) = match action {
            Action::RaiseAlert { group } => {
                return Ok(client.alerts.raise(&group, self.position(), header.marks.alias).await?);
            }
            Action::RaiseAdHocAlert { information } => {
                let about = AdHoc { criteria: Some("dispatchers".to_owned()), information };
                return Ok(client.alerts.raise_ad_hoc(about, self.position()).await?);
            }
            Action::CancelAlert { group } => {
                let profile = client.profile();
                let is_ad_hoc = profile.group(&group).is_none();
                return Ok(client.alerts.cancel(&group, &profile.user, is_ad_hoc).await?);
            }
            Action::RaiseDirectAlert { group } => return self.alert_directly(group, true).await,
            Action::CancelDirectAlert { group } => return self.alert_directly(group, false).await,
            Action::SendAdHoc { text } => {
                let (directory, own) = (&self.field.directory, &client.profile().user);
                let group = directory.groups_of(own).next().ok_or("It is in no group.")?;
                let others = group.members.iter().filter(|it| *it != own && self.field.unit(it).is_some());
                let members = others.take(2).chain([tester]).cloned().collect();
                return Ok(client
                    .texts
                    .send_ad_hoc(members, group.id.clone(), &header, &text)
                    .await
                    .map(drop)?);
            }
            Action::MoveTo { latitude, longitude } => {
                let position = Position::new([latitude, longitude]).ok_or("That is no place on earth.")?;
                self.stays_put.store(true, Ordering::Relaxed);
                client.locations.move_to(position);
                return Ok(());
            }
            Action::Reply { text } => {
                let order = self.last_order.lock().clone().ok_or("No dispatcher has sent it a text.")?;
                return self.reply(&order, &text).await;
            }
            Action::SendPhoto { group, priority } => {
                header.marks.priority = priority.into();
                return self.send_photo(&group, &header).await;
            }
            Action::SendRecording { group, via } => return self.send_recording(&group, &header, via).await,
            Action::StartSession { group } => {
                let target = or_tester(group);
                client.sessions.start(&target, &header.marks).await?;
                (target, Payload::text("Session open. Go ahead."))
            }
            Action::SendText { group, text, priority } => {
                header.marks.priority = priority.into();
                if group.is_none() && header.marks.priority == Priority::ImminentPeril {
                    return Err("Imminent peril is for groups only.".into());
                }
                (or_tester(group), Payload::text(&text))
            }
            Action::SendDirect { group, text: Some(text) } => (or_tester(group), Payload::text(&text)),
            Action::SendDirect { group, text: None } => {
                return self.send_photo_directly(&or_tester(group), &header).await;
            }
            Action::SendStatus { group, status } => (Target::Group(group), Payload::status(status)),
            Action::SendPosition { group } => {
                (Target::Group(group), Payload::location(self.position().ok_or("It has no position.")?))
            }
            Action::GoOffline => {
                self.field.online.lock().remove(&client.profile().user);
                client.sign_out().await;
                return Ok(());
            }
            Action::ComeOnline | Action::DropLink | Action::RevokeSignIn => return Ok(()),
            Action::Congest { .. } | Action::Release { .. } => return Ok(()),
        };
        self.send(&target, &header, payload).await
    }
}
