//! Counts and times each request, from when it was due.

use std::{
    collections::{BTreeMap, HashMap},
    time::Duration,
};

use hdrhistogram::Histogram;
use mcdata_desk::MessageId;
use serde::Serialize;
use tokio::time::Instant;

use super::{Kind, Plan, plan::Request};

/// Beyond so many that are unanswered or undelivered, a request is counted as failed and not sent.
const MAX_OPEN: usize = 200_000;

pub(super) enum SendFailure {
    /// By the server, with its status and warning.
    Refused(String),
    Failed(String),
}

#[derive(Debug, Serialize)]
pub struct Report {
    pub units: usize,
    pub sign_in_seconds: f64,
    /// The requests a second that were asked for.
    pub rate: f64,
    /// Until the last answer or arrival, if that came after the stated time.
    pub seconds: f64,
    pub accepted_per_second: f64,
    pub delivered_per_second: f64,
    /// The longest that a request left after it was due. If this is large, the generator was the limit.
    pub worst_start_ms: f64,
    pub links_lost: u64,
    /// Arrivals of what had arrived already.
    pub repeats: u64,
    pub total: Counts,
    pub kinds: BTreeMap<Kind, Counts>,
    pub by_second: Vec<Second>,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Counts {
    pub sent: u64,
    pub accepted: u64,
    /// By status and warning, as `403/200`.
    pub refusals: BTreeMap<String, u64>,
    /// What the server neither accepted nor refused, by cause.
    pub failures: BTreeMap<String, u64>,
    /// One for each recipient, as is `lost`.
    pub delivered: u64,
    /// It was accepted, and never came.
    pub lost: u64,
    pub answer_ms: Option<Percentiles>,
    pub delivery_ms: Option<Percentiles>,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Percentiles {
    pub p50: f64,
    pub p90: f64,
    pub p99: f64,
    pub max: f64,
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Second {
    pub sent: u64,
    pub accepted: u64,
    pub delivered: u64,
    /// Of the deliveries in this second.
    pub slowest_ms: f64,
}

/// Times are in microseconds. A histogram is made with its first.
#[derive(Default)]
struct Measures {
    counts: Counts,
    answers: Option<Histogram<u64>>,
    deliveries: Option<Histogram<u64>>,
}

struct Open {
    kind: Kind,
    due: Instant,
    is_accepted: bool,
    awaited: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Tally {
    start: Option<Instant>,
    latest: Duration,
    /// Every ID of this run starts with the same octets, so that one from an earlier run is not taken for a repeat.
    run: [u8; 8],
    open: HashMap<MessageId, Open>,
    /// The total has no kind.
    measures: BTreeMap<Option<Kind>, Measures>,
    by_second: Vec<Second>,
    worst_start: Duration,
    links_lost: u64,
    repeats: u64,
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

fn record(histogram: &mut Option<Histogram<u64>>, time: Duration) {
    *histogram = histogram.take().or_else(|| Histogram::new(3).ok());
    histogram.iter_mut().for_each(|it| _ = it.record(time.as_micros() as u64));
}

fn percentiles(histogram: &Histogram<u64>) -> Percentiles {
    let [p50, p90, p99, max] =
        [0.5, 0.9, 0.99, 1.0].map(|share| histogram.value_at_quantile(share) as f64 / 1000.0);
    Percentiles { p50, p90, p99, max }
}

impl Tally {
    pub(super) fn begin(&mut self) -> Instant {
        self.run = MessageId::random().octets().first_chunk().copied().unwrap_or_default();
        *self.start.insert(Instant::now())
    }

    fn measure(&mut self, kind: Kind, change: impl Fn(&mut Measures)) {
        [Some(kind), None].into_iter().for_each(|key| change(self.measures.entry(key).or_default()));
    }

    fn this_second(&mut self, change: impl FnOnce(&mut Second)) {
        self.latest = self.start.map(|start| start.elapsed()).unwrap_or_default();
        self.by_second.resize(self.latest.as_secs() as usize + 1, Second::default());
        self.by_second.last_mut().map(change);
    }

    /// Gives the ID to send it with, unless too much is open.
    pub(super) fn offer(&mut self, request: &Request, due: Instant) -> Option<MessageId> {
        self.worst_start = self.worst_start.max(due.elapsed());
        self.measure(request.kind, |it| it.counts.sent += 1);
        self.this_second(|it| it.sent += 1);
        if self.open.len() >= MAX_OPEN {
            self.set_back(request.kind, &SendFailure::Failed("not sent, with too many open".to_owned()));
            return None;
        }
        let mut octets = *MessageId::random().octets();
        octets.iter_mut().zip(self.run).for_each(|(octet, of_run)| *octet = of_run);
        let open = Open { kind: request.kind, due, is_accepted: false, awaited: request.recipients.clone() };
        self.open.insert(MessageId::from_octets(octets), open);
        Some(MessageId::from_octets(octets))
    }

    fn set_back(&mut self, kind: Kind, setback: &SendFailure) {
        self.measure(kind, |it| match setback {
            SendFailure::Refused(answer) => *it.counts.refusals.entry(answer.clone()).or_default() += 1,
            SendFailure::Failed(cause) => *it.counts.failures.entry(cause.clone()).or_default() += 1,
        });
    }

    pub(super) fn answer(&mut self, id: MessageId, outcome: Result<(), SendFailure>) {
        let Some(open) = self.open.remove(&id) else { return };
        if let Err(setback) = outcome {
            return self.set_back(open.kind, &setback);
        }
        self.measure(open.kind, |it| {
            it.counts.accepted += 1;
            record(&mut it.answers, open.due.elapsed());
        });
        self.this_second(|it| it.accepted += 1);
        if !open.awaited.is_empty() {
            self.open.insert(id, Open { is_accepted: true, ..open });
        }
    }

    pub(super) fn knows(&self, id: MessageId) -> bool {
        id.octets().starts_with(&self.run)
    }

    pub(super) fn arrive(&mut self, id: MessageId, unit: usize) {
        let open = self.open.get_mut(&id);
        let awaiting = open.and_then(|open| Some((open.awaited.iter().position(|&it| it == unit)?, open)));
        let Some((place, open)) = awaiting else {
            self.repeats += u64::from(self.knows(id));
            return;
        };
        open.awaited.swap_remove(place);
        let (kind, took) = (open.kind, open.due.elapsed());
        if open.is_accepted && open.awaited.is_empty() {
            self.open.remove(&id);
        }
        self.measure(kind, |it| {
            it.counts.delivered += 1;
            record(&mut it.deliveries, took);
        });
        self.this_second(|it| {
            (it.delivered, it.slowest_ms) = (it.delivered + 1, it.slowest_ms.max(milliseconds(took)))
        });
    }

    pub(super) fn lose_link(&mut self) {
        self.links_lost += 1;
    }

    pub(super) fn is_settled(&self) -> bool {
        self.open.is_empty()
    }

    /// Whatever is still open is given up.
    pub(super) fn report(&mut self, plan: &Plan, units: usize, sign_in: Duration) -> Report {
        for open in std::mem::take(&mut self.open).into_values() {
            if open.is_accepted {
                self.measure(open.kind, |it| it.counts.lost += open.awaited.len() as u64);
            } else {
                self.set_back(open.kind, &SendFailure::Failed("no answer".to_owned()));
            }
        }
        let counts = |it: &Measures| Counts {
            answer_ms: it.answers.as_ref().map(percentiles),
            delivery_ms: it.deliveries.as_ref().map(percentiles),
            ..it.counts.clone()
        };
        let total = self.measures.get(&None).map(counts).unwrap_or_default();
        let seconds = self.latest.max(plan.due(total.sent.max(1))).as_secs_f64();
        Report {
            units,
            sign_in_seconds: milliseconds(sign_in).round() / 1000.0,
            rate: plan.rate,
            seconds,
            accepted_per_second: total.accepted as f64 / seconds,
            delivered_per_second: total.delivered as f64 / seconds,
            worst_start_ms: milliseconds(self.worst_start),
            links_lost: self.links_lost,
            repeats: self.repeats,
            total,
            kinds: self.measures.iter().filter_map(|(kind, it)| Some(((*kind)?, counts(it)))).collect(),
            by_second: self.by_second.clone(),
        }
    }
}
