//! Transmission control (TS 24.282 11.1): whose turn it is when the network is congested.

use std::{cmp::Reverse, collections::HashMap, future::pending, sync::Arc, time::Duration};

use derive_new::new;
use mcdata_client::release::Cause;
use mcdata_steering::{Congestion, Fault};
use mcdata_wire::{Body, Priority, UserId};
use parking_lot::Mutex;
use tokio::time::sleep;

use crate::{
    Tasks,
    directory::Directory,
    server::{
        Audience, Caller, Delivery, Distribution, Outcome, Releases, dispatch,
        refusal::{self, Refused, Remark},
    },
};

const MAX_QUEUED: usize = 1000;
/// A sender must hear that its file was taken before it can be warned about it.
const TIME_TO_ANSWER: Duration = Duration::from_millis(200);
const NO_CAPACITY: &str = "lack of capacity";

type Start = Box<dyn FnOnce() -> Vec<Delivery> + Send>;

/// A request for a turn. Only a file takes a place, and keeps it for as long as it runs.
pub(crate) struct Claim {
    pub(super) user: UserId,
    pub(super) priority: Priority,
    pub(super) requested: u8,
    pub(super) file: Option<Arc<Distribution>>,
}

#[derive(new)]
pub(crate) struct Capacity {
    directory: Arc<Directory>,
    releases: Arc<Releases>,
    tasks: Tasks,
    #[new(default)]
    turns: Mutex<Turns>,
}

#[derive(Default)]
struct Turns {
    /// The users whom a tester has made to meet congestion.
    congested: HashMap<UserId, Congestion>,
    running: Vec<Arc<Distribution>>,
    /// By requested priority, then oldest first.
    queue: Vec<(Claim, Start)>,
}

impl Claim {
    pub(super) fn of(sender: &Caller, audience: &Audience, body: &Body) -> Self {
        let requested = body.info().requested_priority.unwrap_or_default();
        Self { user: sender.user.clone(), priority: audience.priority, requested, file: None }
    }
}

fn for_lack_of_capacity() -> Cause {
    Cause { by: None, reason: Some(NO_CAPACITY.to_owned()) }
}

impl Capacity {
    pub(super) fn clear(&self) {
        *self.turns.lock() = Turns::default();
    }

    fn is_full(&self, turns: &mut Turns) -> bool {
        turns.running.retain(|file| !file.finished.is_cancelled());
        self.directory.network.congestion.transmissions.is_some_and(|most| turns.running.len() >= most)
    }

    /// What is to be done with a claim that cannot have its turn now. One with a priority always can.
    fn congestion(&self, turns: &mut Turns, claim: &Claim, is_file: bool) -> Option<Congestion> {
        let by_fault =
            |fault: &Fault| if let Fault::Congest { answer } = *fault { Some(answer) } else { None };
        let for_all = (is_file && self.is_full(turns)).then_some(self.directory.network.congestion.answer);
        let for_user = turns.congested.get(&claim.user).copied();
        let for_user = for_user.or_else(|| self.directory.faults.strike(&claim.user, by_fault));
        for_user.or(for_all).filter(|_| claim.priority == Priority::Normal)
    }

    /// Refuses what would not even be queued.
    pub(super) fn check(&self, claim: &Claim, is_file: bool) -> Result<(), Refused> {
        let mut turns = self.turns.lock();
        let refused = match self.congestion(&mut turns, claim, is_file) {
            Some(Congestion::Withhold) => refusal::MAY_NOT_SEND,
            Some(Congestion::Reject) => Refused::plain(500),
            Some(Congestion::Queue) if turns.queue.len() >= MAX_QUEUED => Refused::plain(500),
            Some(Congestion::Queue) | None => return Ok(()),
        };
        Err(refused.retry_after(self.directory.network.congestion.retry_seconds()))
    }

    /// Takes whatever now has its turn out of the queue.
    fn take_due(&self) -> Vec<(Claim, Start)> {
        let (mut turns, mut due) = (self.turns.lock(), Vec::new());
        for (claim, start) in std::mem::take(&mut turns.queue) {
            if claim.file.as_ref().is_some_and(|file| file.over.is_cancelled()) {
                continue;
            }
            if self.congestion(&mut turns, &claim, claim.file.is_some()).is_some() {
                turns.queue.push((claim, start));
            } else {
                turns.running.extend(claim.file.clone());
                due.push((claim, start));
            }
        }
        due
    }

    /// Gives `None` if it is queued. A file with a priority takes the place of the least important one.
    pub(super) fn start_or_queue(self: &Arc<Self>, claim: Claim, start: Start) -> Option<Vec<Delivery>> {
        let mut turns = self.turns.lock();
        if self.congestion(&mut turns, &claim, claim.file.is_some()).is_some() {
            let place = turns.queue.partition_point(|(other, _)| other.requested >= claim.requested);
            turns.queue.insert(place, (claim, start));
            return None;
        }
        let must_make_room = claim.file.is_some() && self.is_full(&mut turns);
        let lesser = turns.running.iter().filter(|file| must_make_room && file.priority() < claim.priority);
        let displaced = lesser.max_by_key(|file| Reverse((file.priority(), file.requested))).cloned();
        turns.running.extend(claim.file.clone());
        drop(turns);
        if let Some(file) = displaced {
            self.releases.release(&file, for_lack_of_capacity());
        }
        Some(self.begin(claim, start))
    }

    /// The answer to a MESSAGE, whose deliveries start now or in their turn.
    pub(super) fn accept(
        self: &Arc<Self>,
        claim: Claim,
        remark: Option<Remark>,
        start: impl FnOnce() -> Vec<Delivery> + Send + 'static,
    ) -> Outcome {
        let started = self.start_or_queue(claim, Box::new(start));
        let remark = if started.is_some() { remark } else { Some(refusal::QUEUED) };
        Outcome::new(refusal::remarked(202, remark, &self.directory), started.unwrap_or_default())
    }

    fn begin(self: &Arc<Self>, claim: Claim, start: Start) -> Vec<Delivery> {
        let Some(file) = claim.file else { return start() };
        self.govern(file.clone());
        if self.directory.faults.strikes(&claim.user, &Fault::WarnOfRelease) {
            let releases = self.releases.clone();
            self.tasks.spawn(async move {
                sleep(TIME_TO_ANSWER).await;
                while file.is_setting_up() {
                    sleep(TIME_TO_ANSWER).await;
                }
                releases.end(file, for_lack_of_capacity(), true).await;
            });
        }
        start()
    }

    /// Starts whatever now has its turn.
    pub(super) fn serve_queue(self: &Arc<Self>) {
        self.take_due().into_iter().for_each(|(claim, start)| dispatch(self.begin(claim, start)));
    }

    pub(crate) fn congest(self: &Arc<Self>, user: &UserId, answer: Option<Congestion>) {
        let mut turns = self.turns.lock();
        turns.congested.remove(user);
        turns.congested.extend(answer.map(|answer| (user.clone(), answer)));
        drop(turns);
        self.serve_queue();
    }

    /// Says whether the user had any file running.
    pub(crate) fn release_files_of(self: &Arc<Self>, user: &UserId, warn: bool) -> bool {
        let mut files = self.turns.lock().running.clone();
        files.retain(|file| file.key.sender == *user && !file.finished.is_cancelled());
        for file in &files {
            self.tasks.spawn(self.releases.clone().end(file.clone(), for_lack_of_capacity(), warn));
        }
        !files.is_empty()
    }

    /// Starts holding a file to the limits of time and data. Its place is free once it has finished.
    fn govern(self: &Arc<Self>, file: Arc<Distribution>) {
        file.start();
        self.renew_allowance(&file);
        let capacity = self.clone();
        self.tasks.spawn(async move {
            while let Some(reason) = file.finished.run_until_cancelled(capacity.limit_reached(&file)).await {
                // No limit ends an emergency.
                if file.priority() < Priority::Emergency {
                    let cause = Cause { by: None, reason: Some(reason.to_owned()) };
                    let warn = capacity.directory.network.limits.warn_of_release;
                    capacity.releases.clone().end(file.clone(), cause, warn).await;
                }
                capacity.renew_allowance(&file);
            }
            file.flow.allow(None);
            capacity.serve_queue();
        });
    }

    fn renew_allowance(&self, file: &Distribution) {
        let limit = self.directory.network.limits.transfer_size;
        file.flow.allow(limit.filter(|_| file.priority() < Priority::Emergency));
    }

    async fn limit_reached(&self, file: &Distribution) -> &'static str {
        let time_is_up = async {
            match self.directory.network.limits.transfer_time() {
                Some(time) => sleep(time).await,
                None => pending().await,
            }
        };
        tokio::select! {
            () = time_is_up => "time limit reached",
            () = file.flow.starved() => "data limit reached",
        }
    }
}
