//! Makes sense of a datagram (9.3.2.4). One that is stray, broken or a repeat is dropped without a word.

use std::{
    collections::{HashSet, VecDeque},
    net::SocketAddr,
    sync::Arc,
    time::Duration,
};

use futures_util::FutureExt;
use mcdata_gate::Opened;
use mcdata_trace::Protocol;
use mcdata_transport::net::udp::MAX_DATAGRAM;
use mcdata_wire::{
    MessageId, UserId,
    binary::{Elements, Message, Signalling, off_network::Datagram},
    xml::Info,
};
use parking_lot::Mutex;
use tokio::time::Instant;

use super::{arrival::origin, lanes::Lanes, protected};
use crate::{
    Arrival, Event, PriorityAndAlias,
    procedures::{
        file_http::{Offer, Source},
        report::read_report,
    },
    routes::{Routes, direct::DirectSocket},
};

const REMEMBERED_FOR: Duration = Duration::from_secs(60);
const MAX_REMEMBERED: usize = 1 << 14;

/// The sender, the Message ID and, for a report, what it says.
type Key = (UserId, MessageId, Option<u8>);

#[derive(Default)]
struct Seen {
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
        Datagram::Presence { .. } | Datagram::Transfer(..) | Datagram::Alert(_) => return None,
    };
    Some((about.elements.sender.clone()?, about.id, kind))
}

pub(crate) struct DatagramHandler {
    routes: Arc<Routes>,
    lanes: Arc<Lanes>,
    seen: Arc<Mutex<Seen>>,
}

impl DatagramHandler {
    pub(crate) fn new(routes: Arc<Routes>, lanes: Arc<Lanes>) -> Self {
        Self { routes, lanes, seen: Arc::default() }
    }

    pub(crate) async fn run(&self) {
        self.routes.direct.run(|port, index| self.listen(port, index).boxed()).await;
    }

    /// For alerts alone.
    pub(crate) async fn overhear(self) {
        self.routes.direct.overhear(|port, index| self.listen(port, index).boxed()).await;
    }

    async fn listen(&self, port: Arc<DirectSocket>, index: usize) {
        let Routes { context, direct, direct_files, keys, .. } = &*self.routes;
        let Some(socket) = port.sockets().nth(index) else { return };
        let (mut buffer, mut loss) = (vec![0; MAX_DATAGRAM], direct.simulated_loss());
        loop {
            // An error is about one datagram: Windows tells so of an earlier one that found no port.
            let Ok((length, from)) = socket.recv_from(&mut buffer).await else { continue };
            let octets = buffer.split_at(length).0;
            let record = || direct.tap(&port, from).received(&[octets]);
            match context.gate().open_datagram(octets) {
                _ if loss.strikes() => {}
                Ok((Datagram::Alert(alert), _)) => {
                    let sender = alert.acknowledged_by.as_ref().unwrap_or(&alert.user).clone();
                    if sender != context.written.user {
                        record();
                        context.tell(Event::DirectAlert(alert)).await;
                        if context.is_off_network() {
                            direct.hear_from(&sender, from, None).await;
                        }
                    }
                }
                _ if !context.is_off_network() => {}
                Ok((Datagram::Transfer(id, step), _)) => direct_files.serve(id, step, from),
                Ok((Datagram::Presence { user, name, state }, _)) => {
                    direct.hear_presence(&port, &user, &name, state, from).await
                }
                Ok((datagram, mut opened)) => {
                    let Some(key) = key_of(&datagram).filter(|key| key.0 != context.written.user) else {
                        continue;
                    };
                    record();
                    if let Some((from, mikey)) = opened.new_key.as_ref().zip(opened.body.mikey.as_ref()) {
                        keys.take_shared_key(from, mikey).await;
                        opened = context.gate().open_datagram(octets).map_or(opened, |it| it.1);
                    }
                    if let Some(arrival) = self.read(datagram, opened) {
                        self.take(key, arrival, length, from).await;
                    }
                }
                Err(_) if Protocol::of(octets) == Some(Protocol::Monp) => record(),
                Err(_) => {}
            }
        }
    }

    /// What the owner could not take is forgotten again, so that a repeat gets another chance.
    async fn take(&self, key: Key, arrival: Arrival, octets: usize, from: SocketAddr) {
        if !self.seen.lock().note(&key, Instant::now()) {
            return;
        }
        self.routes.direct.hear_from(&key.0, from, None).await;
        let taken = self.lanes.hand_over(arrival, octets, None, Duration::ZERO).await;
        let seen = self.seen.clone();
        tokio::spawn(async move {
            if taken.await != Ok(true) {
                seen.lock().keys.remove(&key);
            }
        });
    }

    fn is_for_user(&self, it: &Signalling) -> bool {
        let (profile, Elements { group, recipient, .. }) = (self.routes.context.profile(), &it.elements);
        let is_named = recipient.as_ref() == Some(&profile.user);
        group.as_ref().map_or(is_named, |group| profile.group(group).is_some())
    }

    fn read(&self, datagram: Datagram, opened: Opened) -> Option<Arrival> {
        let from = |it: &Signalling| {
            origin(Info { calling_group: it.elements.group.clone(), ..Info::default() }, it)
        };
        let report =
            |message| read_report(&Info::default(), message, false).ok().map(|it| Arrival::Reports(vec![it]));
        let marks = PriorityAndAlias::default();
        let profile = self.routes.context.profile();
        match datagram {
            Datagram::Text(it) | Datagram::File(it) if self.is_for_user(&it) && opened.locked.is_some() => {
                protected::stand_in(marks, &opened, &profile).map(Arrival::Text)
            }
            Datagram::Text(it) if self.is_for_user(&it) => Arrival::of_text(
                from(&it),
                marks,
                it,
                opened.data.map(|it| (it, opened.protection)),
                &profile,
            )
            .ok(),
            Datagram::File(it) if self.is_for_user(&it) && !it.elements.application.is_named() => {
                Some(Arrival::Offer(Offer {
                    mikey: opened.body.mikey,
                    ..Offer::of(from(&it), marks, &it.elements, Source::Direct)
                }))
            }
            Datagram::TextReport(it) => report(Message::SdsNotification(it)),
            Datagram::FileReport(it) => report(Message::FdNotification(it)),
            _ => None,
        }
    }
}
