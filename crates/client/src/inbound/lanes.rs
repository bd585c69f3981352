//! The queues in which texts, files and reports wait for the owner. What has a priority overtakes the rest.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use tokio::{
    sync::{Semaphore, mpsc, oneshot},
    time::{sleep, timeout},
};
use tokio_util::sync::CancellationToken;

use super::answer::Owed;
use crate::{Answer, Arrival, Event, context::Context, procedures::emergency::Notice};

/// Room for seconds of a flood while the owner waits for its disk.
const PLACES: usize = 4096;
/// Up to this size, only their number is limited.
const SMALL: usize = 4 << 10;
/// Octets of larger ones, as they came. In memory they take twice that.
const ORDINARY_ROOM: usize = 6 << 20;
const URGENT_ROOM: usize = 2 << 20;
/// An owner that takes nothing for this long is stuck.
pub(crate) const STUCK_AFTER: Duration = Duration::from_millis(500);
/// How long after the last refusal an overrun is still told of.
const OVERRUN_SHOWN: Duration = Duration::from_secs(60);

/// An arrival, with what must go with it.
pub(crate) struct Inbound {
    pub(crate) arrival: Arrival,
    pub(crate) answer: Answer,
    pub(crate) octets: usize,
    /// What it says of an emergency.
    pub(crate) notice: Option<Notice>,
}

struct Queued {
    arrival: Box<Arrival>,
    answer: Answer,
    /// Is cancelled once the owner has had its notice.
    heard: Option<CancellationToken>,
}

pub struct Arrivals {
    urgent: mpsc::Receiver<Queued>,
    ordinary: mpsc::Receiver<Queued>,
    next: Option<Queued>,
}

impl Arrivals {
    /// An arrival never comes before its [`Event::Call`] has been dropped. Cancelling this loses nothing.
    pub async fn recv(&mut self) -> Option<(Box<Arrival>, Answer)> {
        if self.next.is_none() {
            self.next = tokio::select! {
                biased;
                Some(queued) = self.urgent.recv() => Some(queued),
                queued = self.ordinary.recv() => queued,
            };
        }
        if let Some(heard) = &self.next.as_ref()?.heard {
            heard.cancelled().await;
        }
        self.next.take().map(|queued| (queued.arrival, queued.answer))
    }
}

struct Lane {
    /// Weak, so that the arrivals end with the link.
    queue: mpsc::WeakSender<Queued>,
    room: Arc<Semaphore>,
}

impl Lane {
    /// A full queue is waited for, since the next place comes sooner than a refusal could be made. A lack of room
    /// is not: storing what fills it takes long, and a call for help may be next on the link.
    async fn push(&self, mut queued: Queued, octets: usize, patience: Duration) -> Result<(), Queued> {
        let Some(queue) = self.queue.upgrade() else { return Err(queued) };
        let wanted = if octets > SMALL { u32::try_from(octets).unwrap_or(u32::MAX) } else { 0 };
        let Ok(room) = self.room.clone().try_acquire_many_owned(wanted) else { return Err(queued) };
        let place = match queue.try_reserve() {
            Err(_) if !patience.is_zero() => {
                timeout(patience, queue.reserve()).await.ok().and_then(Result::ok)
            }
            place => place.ok(),
        };
        let Some(place) = place else { return Err(queued) };
        queued.answer.room = Some(room);
        place.send(queued);
        Ok(())
    }
}

pub(crate) struct Lanes {
    context: Arc<Context>,
    urgent: Lane,
    ordinary: Lane,
    /// How many have been refused in the overrun that is going on.
    refused: AtomicU64,
}

impl Lanes {
    /// The arrivals end when the last of these is dropped.
    pub(crate) fn new(context: Arc<Context>) -> (Arc<Self>, Arrivals, impl Send + use<>) {
        let (to_urgent, urgent) = mpsc::channel(PLACES);
        let (to_ordinary, ordinary) = mpsc::channel(PLACES);
        let lane = |queue: &mpsc::Sender<_>, room| Lane {
            queue: queue.downgrade(),
            room: Arc::new(Semaphore::new(room)),
        };
        let lanes = Self {
            context,
            urgent: lane(&to_urgent, URGENT_ROOM),
            ordinary: lane(&to_ordinary, ORDINARY_ROOM),
            refused: AtomicU64::new(0),
        };
        (Arc::new(lanes), Arrivals { urgent, ordinary, next: None }, [to_urgent, to_ordinary])
    }

    pub(crate) fn is_overrun(&self) -> bool {
        self.refused.load(Ordering::Relaxed) > 0
    }

    /// Tells the owner of any emergency in it, and then queues it or refuses it. Says whether it was queued.
    pub(crate) async fn deliver(self: &Arc<Self>, inbound: Inbound, patience: Duration) -> bool {
        let Inbound { arrival, mut answer, octets, notice } = inbound;
        let heard = notice.as_ref().map(|_| CancellationToken::new());
        if let Some((notice, heard)) = notice.zip(heard.clone()) {
            self.context.tell(Event::Call(Box::new(notice), heard.drop_guard())).await;
        }
        answer.forget_body();
        let is_urgent = heard.is_some();
        let mut queued = Queued { arrival: Box::new(arrival), answer, heard };
        if is_urgent {
            let Err(refused) = self.urgent.push(queued, octets, Duration::ZERO).await else { return true };
            queued = refused;
        }
        let Err(refused) = self.ordinary.push(queued, octets, patience).await else { return true };
        refused.answer.cannot_take().await;
        if self.refused.fetch_add(1, Ordering::Relaxed) == 0 {
            self.context.spawn(self.clone().tell_of_overrun());
        }
        false
    }

    /// For an arrival that a task of the client's answers itself. The receiver says whether it was taken.
    pub(crate) async fn hand_over(
        self: &Arc<Self>,
        arrival: Arrival,
        octets: usize,
        notice: Option<Notice>,
        patience: Duration,
    ) -> oneshot::Receiver<bool> {
        let (tell, taken) = oneshot::channel();
        self.deliver(Inbound { arrival, answer: Owed::Task(tell).into(), octets, notice }, patience).await;
        taken
    }

    async fn tell_of_overrun(self: Arc<Self>) {
        let refused = &self.refused;
        tracing::warn!("more is arriving than can be stored, so some of it is refused");
        self.context.tell(Event::Changed).await;
        loop {
            let count = refused.load(Ordering::Relaxed);
            sleep(OVERRUN_SHOWN).await;
            if refused.compare_exchange(count, 0, Ordering::Relaxed, Ordering::Relaxed).is_ok() {
                return self.context.tell(Event::Changed).await;
            }
        }
    }
}
