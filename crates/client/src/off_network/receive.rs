//! Makes sense of a datagram (9.3.2.4). One that is stray, broken or a repeat is dropped without a word.

use std::{
    collections::{HashSet, VecDeque},
    net::SocketAddr,
    time::Duration,
};

use mcdata_trace::Protocol;
use mcdata_transport::net::udp::MAX_DATAGRAM;
use mcdata_wire::{
    MessageId, UserId,
    binary::{
        Elements, Message, Signalling,
        off_network::{Datagram, Presence},
    },
    xml::Info,
};
use tokio::{net::UdpSocket, time::Instant};

use super::DirectSocket;
use crate::{
    Arrival, Client, Event, PriorityAndAlias,
    application::ForApplication,
    arrival::origin,
    file_http::{Offer, Source},
    report::read_report,
    short_data::Text,
};

const REMEMBERED_FOR: Duration = Duration::from_secs(60);
const MAX_REMEMBERED: usize = 1 << 14;

/// The sender, the Message ID and, for a report, what it says.
type Key = (UserId, MessageId, Option<u8>);

#[derive(Default)]
pub(super) struct Seen {
    keys: HashSet<Key>,
    oldest_first: VecDeque<(Key, Instant)>,
}

impl Seen {
    /// Says whether it is new.
    fn note(&mut self, key: &Key, now: Instant) -> bool {
        let is_full = self.oldest_first.len() >= MAX_REMEMBERED;
        if let Some((oldest, _)) = self.oldest_first.pop_front_if(|it| is_full || now > it.1 + REMEMBERED_FOR)
        {
            self.keys.remove(&oldest);
        }
        let is_new = self.keys.insert(key.clone());
        if is_new {
            self.oldest_first.push_back((key.clone(), now));
        }
        is_new
    }
}

fn key_of(datagram: &Datagram) -> Option<Key> {
    let (about, kind) = match datagram {
        Datagram::Text(it) | Datagram::File(it) => (it, None),
        Datagram::TextReport(it) => (&it.about, Some(it.kind as u8)),
        Datagram::FileReport(it) => (&it.about, Some(it.kind as u8)),
        Datagram::Presence { .. } | Datagram::Transfer(..) => return None,
    };
    Some((about.elements.sender.clone()?, about.id, kind))
}

impl Client {
    pub(super) async fn listen(&self, radio: &DirectSocket, socket: &UdpSocket) {
        let (mut buffer, mut loss) = (vec![0; MAX_DATAGRAM], self.simulated_loss());
        loop {
            // An error is about one datagram: Windows tells so of an earlier one that found no port.
            let Ok((length, from)) = socket.recv_from(&mut buffer).await else { continue };
            let octets = buffer.split_at(length).0;
            match Datagram::decode(octets) {
                _ if loss.strikes() => {}
                Ok(Datagram::Transfer(id, step)) => self.serve_pull(id, step, from),
                Ok(Datagram::Presence { user, name, state }) => {
                    self.hear_presence(radio, &user, &name, state, from).await
                }
                Ok(datagram) => {
                    let Some(key) = key_of(&datagram).filter(|key| key.0 != self.shared.written.user) else {
                        continue;
                    };
                    self.record(radio, octets, from);
                    self.take(key, datagram, length, from).await;
                }
                Err(_) if Protocol::of(octets) == Some(Protocol::Monp) => self.record(radio, octets, from),
                Err(_) => {}
            }
        }
    }

    fn record(&self, radio: &DirectSocket, octets: &[u8], from: SocketAddr) {
        if let Some(tap) = self.tap(radio, from) {
            tap.received(&[octets]);
        }
    }

    async fn hear_presence(
        &self,
        radio: &DirectSocket,
        user: &UserId,
        name: &str,
        state: Presence,
        from: SocketAddr,
    ) {
        match state {
            _ if *user == self.shared.written.user => {}
            Presence::Leaving => {
                let mut gone = None;
                self.shared.direct.neighbours.send_modify(|all| gone = all.leave(user));
                if let Some(user) = gone {
                    self.tell(Event::Nearby { user, is_present: false }).await;
                }
            }
            Presence::Here if self.shared.direct.neighbours.borrow().has_just_left(user) => {}
            Presence::Here => self.hear_from(user, from, Some(name)).await,
            Presence::Arriving => {
                self.hear_from(user, from, Some(name)).await;
                self.say_presence(radio, Presence::Here, from).await;
            }
        }
    }

    async fn hear_from(&self, user: &UserId, address: SocketAddr, name: Option<&str>) {
        let mut new = None;
        self.shared.direct.neighbours.send_modify(|all| new = all.hear(user, address, name));
        if let Some(user) = new {
            self.tell(Event::Nearby { user, is_present: true }).await;
        }
    }

    /// What the owner could not take is forgotten again, so that a repeat gets another chance.
    async fn take(&self, key: Key, datagram: Datagram, octets: usize, from: SocketAddr) {
        let Some(arrival) = self.read_datagram(datagram) else { return };
        if !self.shared.direct.seen.lock().note(&key, Instant::now()) {
            return;
        }
        self.hear_from(&key.0, from, None).await;
        let (taken, shared) =
            (self.hand_over(arrival, octets, None, Duration::ZERO).await, self.shared.clone());
        tokio::spawn(async move {
            if taken.await != Ok(true) {
                shared.direct.seen.lock().keys.remove(&key);
            }
        });
    }

    fn is_for_user(&self, it: &Signalling) -> bool {
        let (profile, Elements { group, recipient, .. }) = (self.profile(), &it.elements);
        group
            .as_ref()
            .map_or(recipient.as_ref() == Some(&profile.user), |group| profile.group(group).is_some())
    }

    fn read_datagram(&self, datagram: Datagram) -> Option<Arrival> {
        let from = |it: &Signalling| {
            origin(Info { calling_group: it.elements.group.clone(), ..Info::default() }, it)
        };
        let report =
            |message| read_report(&Info::default(), message, false).ok().map(|it| Arrival::Reports(vec![it]));
        match datagram {
            Datagram::Text(it) if self.is_for_user(&it) && it.elements.payload_count() > 0 => {
                let Elements { payloads, protected_payload, .. } = it.elements.clone();
                let data = Message::Data(Elements { payloads, protected_payload, ..Elements::default() })
                    .encode()
                    .ok();
                if it.elements.application.is_named() {
                    ForApplication::read(from(&it), it, data.as_deref()).ok().map(Arrival::ForApplication)
                } else {
                    Text::read(from(&it), PriorityAndAlias::default(), &it, data, &self.profile())
                        .ok()
                        .map(Arrival::Text)
                }
            }
            Datagram::File(it) if self.is_for_user(&it) && !it.elements.application.is_named() => {
                Some(Arrival::Offer(Offer::of(
                    from(&it),
                    PriorityAndAlias::default(),
                    &it.elements,
                    Source::Direct,
                )))
            }
            Datagram::TextReport(it) => report(Message::SdsNotification(it)),
            Datagram::FileReport(it) => report(Message::FdNotification(it)),
            _ => None,
        }
    }
}
