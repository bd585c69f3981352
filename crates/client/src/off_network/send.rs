//! Sends a text, an offer or a report, and repeats it: nothing acknowledges a datagram (9.3.2.2, 12.3).

use std::{net::SocketAddr, time::Duration};

use chrono::{TimeDelta, Utc};
use mcdata_problem::Code;
use mcdata_wire::{
    GroupId, UserId,
    binary::{
        Message, Signalling,
        off_network::{Datagram, PORT},
    },
};
use tokio::time::{sleep, timeout};

use crate::{Client, Origin, SendError, Taken, Target, profile::Repeats, rights::Denial};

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

impl Client {
    pub(crate) async fn send_text_directly(
        &self,
        target: &Target,
        text: Signalling,
    ) -> Result<Taken, SendError> {
        self.send_directly(target, text, Datagram::Text).await
    }

    pub(crate) async fn offer_directly(
        &self,
        target: &Target,
        offer: Signalling,
    ) -> Result<Taken, SendError> {
        self.send_directly(target, offer, Datagram::File).await
    }

    /// Success means only that it has left this computer.
    async fn send_directly(
        &self,
        target: &Target,
        mut it: Signalling,
        kind: fn(Signalling) -> Datagram,
    ) -> Result<Taken, SendError> {
        it.elements.group = target.group().cloned();
        if let Target::User(user) = target {
            it.elements.recipient = Some(user.clone());
        }
        let addresses = match target {
            Target::User(user) => self.find_any(std::slice::from_ref(user)).await,
            Target::Members(_, members) => self.find_any(members).await,
            Target::Group(group) => self.addresses_of_group(group).await?,
        };
        if addresses.is_empty() {
            return Err(SendError::Denied(NOT_NEARBY));
        }
        self.repeat(kind(it), addresses, self.profile().off_network.message_repeats()).await?;
        Ok(Taken::PassedOn)
    }

    pub(crate) async fn notify_directly(
        &self,
        sender: &UserId,
        about: &Origin,
        report: Message,
    ) -> Result<(), SendError> {
        let datagram = match report {
            Message::SdsNotification(it) => Datagram::TextReport(it),
            Message::FdNotification(it) => Datagram::FileReport(it),
            _ => return Err(SendError::Invalid("it is no report".to_owned())),
        };
        let (addresses, away) = (self.addresses_of(sender), "its sender is not nearby".to_owned());
        match addresses.is_empty() {
            true if (Utc::now() - about.stated_at).abs() < PATIENCE => Err(SendError::Link(away)),
            true => Err(SendError::Invalid(away)),
            false => self.repeat(datagram, addresses, self.profile().off_network.report_repeats()).await,
        }
    }

    /// Another vendor's client may send from any port, and listens on the standard one.
    pub(super) fn addresses_of(&self, user: &UserId) -> Vec<SocketAddr> {
        if let Some((_, fixed)) = self.profile().off_network.peers().find(|it| it.0 == user) {
            return vec![fixed];
        }
        match self.shared.direct.neighbours.borrow().address(user) {
            Some((heard, false)) if heard.port() != PORT && !heard.ip().is_loopback() => {
                vec![heard, (heard.ip(), PORT).into()]
            }
            other => other.into_iter().map(|it| it.0).collect(),
        }
    }

    /// Waits a while for those who are not yet known.
    async fn find_any(&self, users: &[UserId]) -> Vec<SocketAddr> {
        let mut changes = self.shared.direct.neighbours.subscribe();
        let finding = async {
            while users.iter().any(|it| self.addresses_of(it).is_empty()) && changes.changed().await.is_ok() {
            }
        };
        _ = timeout(DISCOVERY_WAIT, finding).await;
        users.iter().flat_map(|user| self.addresses_of(user)).collect()
    }

    /// Without multicast, each member gets a copy.
    async fn addresses_of_group(&self, group: &GroupId) -> Result<Vec<SocketAddr>, SendError> {
        let profile = self.profile();
        self.radio()?;
        if self.has_multicast() {
            return Ok(vec![profile.multicast_address(group).into()]);
        }
        let members = profile.group(group).into_iter().flat_map(|it| &it.members);
        Ok(self.find_any(&members.filter(|&it| *it != profile.user).cloned().collect::<Vec<_>>()).await)
    }

    async fn repeat(
        &self,
        datagram: Datagram,
        addresses: Vec<SocketAddr>,
        repeats: Repeats,
    ) -> Result<(), SendError> {
        let octets = datagram.encode()?;
        let mut outcome = self.send_datagram(&octets, &addresses).await;
        for _ in 1..repeats.count {
            sleep(repeats.gap).await;
            outcome = outcome.or(self.send_datagram(&octets, &addresses).await);
        }
        if outcome.is_ok() && matches!(datagram, Datagram::File(_) | Datagram::FileReport(_)) {
            let client = self.for_task();
            tokio::spawn(self.shared.stop.clone().run_until_cancelled_owned(async move {
                for pause in LATER {
                    sleep(pause).await;
                    _ = client.send_datagram(&octets, &addresses).await;
                }
            }));
        }
        outcome
    }

    /// It is enough that it leaves for one of them.
    async fn send_datagram(&self, octets: &[u8], addresses: &[SocketAddr]) -> Result<(), SendError> {
        let (radio, profile, mut outcomes) = (self.radio()?, self.profile(), Vec::new());
        for &to in addresses {
            let sent = radio.socket.send(octets, to, profile.off_network.signalling_mark()).await;
            if sent.is_ok()
                && let Some(tap) = self.tap(&radio, to)
            {
                tap.sent(octets);
            }
            outcomes.push(sent.map_err(|error| SendError::Link(error.to_string())));
        }
        outcomes.into_iter().reduce(Result::or).unwrap_or(Ok(()))
    }
}
