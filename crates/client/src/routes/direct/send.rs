//! Sends a text, an offer or a report, and repeats it: nothing acknowledges a datagram (9.3.2.2, 12.3).

use std::{net::SocketAddr, sync::Arc, time::Duration};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_gate::SealedDatagram;
use mcdata_problem::Code;
use mcdata_wire::{GroupId, UserId};
use tokio::time::{sleep, timeout};

use super::Direct;
use crate::{
    SendError, Taken, Target,
    identity::{
        profile::Repeats,
        rights::{Denial, NEEDS_NETWORK},
    },
};

/// A user who is there has answered by then, or has said so unasked.
const DISCOVERY_WAIT: Duration = Duration::from_secs(3);
/// A file costs more to send anew than a text, so its offer and its reports are repeated after these pauses too.
const LATER: [Duration; 3] = [Duration::from_secs(1), Duration::from_secs(2), Duration::from_secs(4)];
/// A report is kept this long for a sender who is out of reach.
const PATIENCE: TimeDelta = TimeDelta::hours(1);
const NOT_NEARBY: Denial = (
    Code::NotNearby,
    "Nobody whom this is for is nearby. They must be off-network too, and on the same local network.",
);

pub(crate) struct DirectSender(pub(crate) Arc<Direct>);

impl DirectSender {
    /// A text or an offer. Success means only that it has left this computer.
    pub(crate) async fn send(
        &self,
        target: &Target,
        sealed: SealedDatagram,
        is_about_file: bool,
    ) -> Result<Taken, SendError> {
        let addresses = match target {
            Target::User(user) | Target::Member(_, user) => self.find_any(std::slice::from_ref(user)).await,
            Target::Role(_) | Target::Holder(..) => return Err(SendError::Denied(NEEDS_NETWORK)),
            Target::Members(_, members) => self.find_any(members).await,
            Target::Group(group) => self.addresses_of_group(group).await?,
        };
        if addresses.is_empty() {
            return Err(SendError::Denied(NOT_NEARBY));
        }
        self.repeat(sealed, is_about_file, addresses, self.0.context.profile().off_network.message_repeats())
            .await?;
        Ok(Taken::PassedOn)
    }

    /// A report on what was sent at the time `stated_at`.
    pub(crate) async fn report(
        &self,
        sender: &UserId,
        stated_at: DateTime<Utc>,
        sealed: SealedDatagram,
        is_about_file: bool,
    ) -> Result<(), SendError> {
        let (addresses, away) = (self.0.addresses_of(sender), "its sender is not nearby".to_owned());
        if addresses.is_empty() {
            let may_return = (Utc::now() - stated_at).abs() < PATIENCE;
            return Err(if may_return { SendError::Link(away) } else { SendError::Invalid(away) });
        }
        let repeats = self.0.context.profile().off_network.report_repeats();
        self.repeat(sealed, is_about_file, addresses, repeats).await
    }

    /// To a group, and to those whose addresses are written down, with no wait for anybody to be found.
    pub(crate) async fn send_at_once(
        &self,
        group: &GroupId,
        sealed: &SealedDatagram,
    ) -> Result<(), SendError> {
        self.send_datagram(sealed, &self.0.everyone(self.0.context.profile().multicast_address(group))).await
    }

    /// Waits a while for those who are not yet known.
    async fn find_any(&self, users: &[UserId]) -> Vec<SocketAddr> {
        let mut changes = self.0.neighbours.subscribe();
        let is_any_unknown = || users.iter().any(|it| self.0.addresses_of(it).is_empty());
        let finding = async { while is_any_unknown() && changes.changed().await.is_ok() {} };
        _ = timeout(DISCOVERY_WAIT, finding).await;
        users.iter().flat_map(|user| self.0.addresses_of(user)).collect()
    }

    /// Without multicast, each member gets a copy.
    async fn addresses_of_group(&self, group: &GroupId) -> Result<Vec<SocketAddr>, SendError> {
        let profile = self.0.context.profile();
        self.0.port()?;
        if self.0.has_multicast() {
            return Ok(vec![profile.multicast_address(group).into()]);
        }
        let members = profile.group(group).into_iter().flat_map(|it| &it.members);
        Ok(self.find_any(&members.filter(|&it| *it != profile.user).cloned().collect::<Vec<_>>()).await)
    }

    async fn repeat(
        &self,
        sealed: SealedDatagram,
        is_about_file: bool,
        addresses: Vec<SocketAddr>,
        repeats: Repeats,
    ) -> Result<(), SendError> {
        let mut outcome = self.send_datagram(&sealed, &addresses).await;
        for _ in 1..repeats.count {
            sleep(repeats.gap).await;
            outcome = outcome.or(self.send_datagram(&sealed, &addresses).await);
        }
        if outcome.is_ok() && is_about_file {
            let sender = Self(self.0.clone());
            self.0.context.spawn(async move {
                for pause in LATER {
                    sleep(pause).await;
                    _ = sender.send_datagram(&sealed, &addresses).await;
                }
            });
        }
        outcome
    }

    /// It is enough that it leaves for one of them.
    async fn send_datagram(
        &self,
        sealed: &SealedDatagram,
        addresses: &[SocketAddr],
    ) -> Result<(), SendError> {
        let (port, profile, mut outcomes) = (self.0.port()?, self.0.context.profile(), Vec::new());
        for &to in addresses {
            let sent = port.socket.send(sealed, to, profile.off_network.signalling_mark()).await;
            if sent.is_ok() {
                self.0.tap(&port, to).sent(sealed.octets());
            }
            outcomes.push(sent.map_err(|error| SendError::Link(error.to_string())));
        }
        outcomes.into_iter().reduce(Result::or).unwrap_or(Ok(()))
    }
}
