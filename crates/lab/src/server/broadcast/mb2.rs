//! A group's file on the media plane by MB2 (TS 24.582 7.4): mapped to a bearer, sent there once, and unmapped.
//!
//! Each recipient keeps its own dialog and MSRP session, in which it is sent what it has lost.

use std::{
    collections::HashMap,
    sync::{Arc, Weak},
    time::Duration,
};

use mcdata_gate::hop;
use mcdata_transport::{
    broadcast::mb2,
    msrp::{Receiver, Sender},
    transfer::TransferError,
};
use mcdata_wire::{
    Body, MessageId,
    mbms::control::{Control, Mapping},
};
use parking_lot::Mutex;
use tokio::{
    sync::{mpsc, oneshot},
    time::{Instant, sleep, timeout_at},
};

use super::bearers::Coverage;
use crate::{
    broadcast::Bearer,
    server::{Bearers, Distribution, Peer},
};

const MAP_INTERVAL: Duration = Duration::from_millis(200);
const UNMAP_REPEATS: usize = 3;
/// The file goes on the bearer once every listener has joined or declined, and at the latest after this.
const TIME_TO_JOIN: Duration = Duration::from_secs(3);

/// By file, the listeners that may still join, each with how to tell its leg.
pub(crate) type Seats = Mutex<HashMap<MessageId, Vec<(Weak<Peer>, oneshot::Sender<()>)>>>;

/// One listener's place in a broadcast, which waits for as long as any is undecided.
pub(crate) struct Seat {
    joined: oneshot::Receiver<()>,
    undecided: mpsc::Sender<()>,
}

impl Seat {
    /// Says whether the listener has joined in time.
    pub(crate) async fn wait(self) -> bool {
        let is_taken = self.joined.await.is_ok();
        if is_taken {
            _ = self.undecided.send(()).await;
        }
        is_taken
    }
}

impl Bearers {
    /// Maps the file's group to a bearer, and gives each of its listeners a seat.
    pub(crate) fn map(
        self: &Arc<Self>,
        file: &Arc<Distribution>,
        size: u64,
        (bearer, clients): Coverage,
    ) -> Vec<(Arc<Peer>, Seat)> {
        let (undecided, decisions) = mpsc::channel(clients.len().max(1));
        let seat = |peer: Arc<Peer>| {
            let (tell, joined) = oneshot::channel();
            self.seats.lock().entry(file.key.id).or_default().push((Arc::downgrade(&peer), tell));
            (peer, Seat { joined, undecided: undecided.clone() })
        };
        let seats: Vec<_> = clients.into_iter().map(seat).collect();
        let invited = seats.iter().map(|(peer, _)| Arc::downgrade(peer)).collect();
        self.tasks.spawn(self.clone().broadcast(file.clone(), size, bearer, (invited, decisions)));
        seats
    }

    /// A client says that it listens for a session. Says whether it is in time.
    pub(crate) fn take_seat(&self, peer: &Arc<Peer>, session: &str) -> bool {
        let mut seats = self.seats.lock();
        let open = session.parse().ok().and_then(|id: MessageId| seats.get_mut(&id));
        let seat = open.and_then(|open| open.extract_if(.., |it| it.0.ptr_eq(&Arc::downgrade(peer))).next());
        seat.is_some_and(|(_, tell)| tell.send(()).is_ok())
    }

    /// Whoever has not joined by now is served by unicast.
    fn close_seats(&self, id: MessageId, invited: &[Weak<Peer>]) {
        let mut seats = self.seats.lock();
        seats.entry(id).or_default().retain(|seat| !invited.iter().any(|peer| peer.ptr_eq(&seat.0)));
        seats.retain(|_, open| !open.is_empty());
    }

    async fn broadcast(
        self: Arc<Self>,
        file: Arc<Distribution>,
        size: u64,
        bearer: Arc<Bearer>,
        (invited, mut decisions): (Vec<Weak<Peer>>, mpsc::Receiver<()>),
    ) {
        let (id, _in_use) = (file.key.id, bearer.occupy());
        let Some((channels, group)) = bearer.channels().zip(file.group.clone()) else {
            return self.close_seats(id, &invited);
        };
        let subchannel = channels.media.channel();
        let mapping = Mapping { group, bearer: bearer.tmgi, subchannel, ssrc: rand::random(), id };
        let sending = async {
            let mut joined = 0;
            let deadline = Instant::now() + TIME_TO_JOIN;
            while let Ok(Some(())) = timeout_at(deadline, decisions.recv()).await {
                joined += 1;
            }
            self.close_seats(id, &invited);
            self.directory.air.count_served(joined, size);
            let content = self.content.read_at_once(file.file, 0..size);
            if joined > 0
                && let Err(error) = mb2::send(&channels.media, mapping.ssrc, size, content).await
            {
                tracing::info!(%error, "a broadcast broke off");
            }
        };
        let mapped = async {
            loop {
                _ = channels.control.emit(&Control::Map(mapping.clone()).encode()).await;
                sleep(MAP_INTERVAL).await;
            }
        };
        tokio::select! {
            () = sending => {}
            () = mapped => {}
            () = file.over.cancelled() => self.close_seats(id, &invited),
        }
        for _ in 0..UNMAP_REPEATS {
            _ = channels.control.emit(&Control::Unmap(mapping.clone()).encode()).await;
        }
    }

    /// Sends one listener what it says that it lacks, until it has the file.
    pub(crate) async fn make_up(
        &self,
        file: &Distribution,
        size: u64,
        sender: &Sender,
        receiver: &mut Receiver,
    ) -> Result<(), TransferError> {
        loop {
            let wanted = mb2::Session(sender, receiver).next_wanted(size).await?;
            if wanted.is_empty() {
                return Ok(());
            }
            let other = vec![self.content.repair(file.file, wanted, size).await?];
            sender.message(hop::seal(Body { other, ..Body::default() })).await?;
        }
    }
}
