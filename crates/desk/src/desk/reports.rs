//! Sends the reports that this desk owes, whenever the link is up. One that cannot go waits by itself.

use std::{collections::HashMap, sync::Arc, time::Duration};

use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{FutureExt, StreamExt, stream::FuturesUnordered};
use mcdata_client::{Client, Origin, SendError};
use mcdata_store::{OwedKind, OwedReport, Result, Store};
use mcdata_wire::{
    UserId,
    binary::{FileDisposition, ShortDataDisposition},
};
use tokio::{
    sync::Notify,
    time::{sleep, timeout},
};

const MAX_UNANSWERED: usize = 512;
/// So that those to a sender whose server is silent leave room for the rest.
const MAX_UNANSWERED_OF_SENDER: usize = 64;
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(2);
/// No report is held back this long, so one that is due later than this shows that the clock was put back.
const LONGEST_HOLD: Duration = Duration::from_secs(1);
/// The same, for one that has been tried.
const LONGEST_RETRY: Duration = Duration::from_secs(300);
/// A server that is still too busy for a report after this long does not get it.
const PATIENCE: TimeDelta = TimeDelta::hours(1);
const FLUSH_TIMEOUT: Duration = Duration::from_secs(1);
const FLUSH_POLL: Duration = Duration::from_millis(20);

#[derive(Clone)]
pub(crate) struct Reports {
    store: Store,
    pub(crate) client: Arc<Client>,
    owed: Arc<Notify>,
}

/// How long a report has still to wait, if it has.
fn hold(report: &OwedReport, now: DateTime<Utc>) -> Option<Duration> {
    let (time, longest) = report.retry_at.map_or((report.due_at, LONGEST_HOLD), |at| (at, LONGEST_RETRY));
    (time - now).to_std().ok().filter(|&left| left <= longest)
}

impl Reports {
    pub(crate) fn new(store: Store, client: Arc<Client>) -> Self {
        Self { store, client, owed: Arc::default() }
    }

    /// Call it after committing one.
    pub(crate) fn wake(&self) {
        self.owed.notify_one();
    }

    pub(crate) async fn keep_sending(self) {
        let mut sending = FuturesUnordered::new();
        let mut unanswered = HashMap::<UserId, Vec<i64>>::new();
        loop {
            let mut pause = Duration::MAX;
            let count = sending.len();
            let next =
                if count < MAX_UNANSWERED { self.next_owed(&unanswered).await } else { Ok(Vec::new()) };
            for report in next.inspect_err(|_| pause = PAUSE_AFTER_FAILURE).unwrap_or_default() {
                if let Some(left) = hold(&report, Utc::now()) {
                    pause = pause.min(left);
                } else {
                    unanswered.entry(report.sender.clone()).or_default().push(report.key);
                    sending.push(self.settle(report).boxed());
                }
            }
            if sending.len() > count {
                pause = Duration::ZERO;
            }
            let mut settled = tokio::select! {
                biased;
                Some(report) = sending.next() => Some(report),
                _ = timeout(pause, self.owed.notified()) => None,
            };
            while let Some(report) = settled {
                unanswered.entry(report.sender).or_default().retain(|&key| key != report.key);
                settled = sending.next().now_or_never().flatten();
            }
            unanswered.retain(|_, keys| !keys.is_empty());
        }
    }

    /// Gives the reports that are owed a moment to go out before the desk signs out.
    pub(crate) async fn flush(&self) {
        let flushed = async {
            while self.client.is_up() && self.next_owed(&HashMap::new()).await.is_ok_and(|it| !it.is_empty())
            {
                sleep(FLUSH_POLL).await;
            }
        };
        _ = timeout(FLUSH_TIMEOUT, flushed).await;
    }

    async fn next_owed(&self, unanswered: &HashMap<UserId, Vec<i64>>) -> Result<Vec<OwedReport>> {
        let account = self.client.profile().user.clone();
        let off_network = self.client.is_off_network();
        let keys: Vec<_> = unanswered.values().flatten().copied().collect();
        let slow = unanswered.iter().filter(|(_, keys)| keys.len() >= MAX_UNANSWERED_OF_SENDER);
        let slow: Vec<_> = slow.map(|(sender, _)| sender.clone()).collect();
        self.store.read(move |db| db.owed_reports(&account, off_network, &keys, &slow)).await
    }

    /// Tries once, and stores whether and when to try again.
    async fn settle(&self, report: OwedReport) -> OwedReport {
        self.client.until_up().await;
        let pause = match self.send(&report).await {
            Ok(()) => None,
            Err(SendError::Link(_)) => Some(PAUSE_AFTER_FAILURE),
            Err(SendError::Refused(refusal))
                if refusal.is_passing() && Utc::now() - report.due_at < PATIENCE =>
            {
                Some(refusal.retry_after.unwrap_or_default().clamp(PAUSE_AFTER_FAILURE, LONGEST_RETRY))
            }
            // A server refuses a report on a request that it did not store, and the client carries on (12.2.3).
            Err(error) => {
                tracing::info!(id = %report.id, "a report was not taken: {error}");
                None
            }
        };
        let key = report.key;
        let retry_at = pause.map(|pause| Utc::now() + pause);
        while self.store.write(move |db| db.settle_report(key, retry_at)).await.is_err() {
            sleep(PAUSE_AFTER_FAILURE).await;
        }
        report
    }

    async fn send(&self, report: &OwedReport) -> Result<(), SendError> {
        let about = Origin {
            sender: Some(report.sender.clone()),
            group: report.party.group().cloned(),
            conversation: report.conversation,
            id: report.id,
            stated_at: report.stated_at,
            controller: report.controller.clone(),
        };
        let reports = &self.client.reports;
        match report.kind {
            OwedKind::Delivered => reports.text(&about, ShortDataDisposition::Delivered).await,
            OwedKind::Read => reports.text(&about, ShortDataDisposition::Read).await,
            OwedKind::DeliveredAndRead => reports.text(&about, ShortDataDisposition::DeliveredAndRead).await,
            OwedKind::Accepted => reports.file(&about, FileDisposition::Accepted).await,
            OwedKind::Rejected => reports.file(&about, FileDisposition::Rejected).await,
            OwedKind::Deferred => reports.file(&about, FileDisposition::Deferred).await,
            OwedKind::Completed => reports.download(&about, report.via.unwrap_or_default().as_str()).await,
        }
    }
}
