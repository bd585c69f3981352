//! Sends the reports that this desk owes, in order, whenever the link is up.

use std::time::Duration;

use chrono::{TimeDelta, Utc};
use futures_util::future::join_all;
use mcdata_client::{Origin, SendError, short_data};
use mcdata_store::{ItemKey, OwedKind, OwedReport, Problem, Result};
use mcdata_wire::binary::{FileDisposition, ShortDataDisposition};
use tokio::time::{sleep, timeout};

use super::{Desk, requests::requested};

const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(2);
/// No report is held back this long, so one that is due later than this shows that the clock was put back.
const LONGEST_HOLD: TimeDelta = TimeDelta::seconds(1);
/// A server that is still too busy for a report after this long does not get it.
const PATIENCE: TimeDelta = TimeDelta::hours(1);
const LONGEST_RETRY: Duration = Duration::from_secs(300);
const FLUSH_TIMEOUT: Duration = Duration::from_secs(1);
const FLUSH_POLL: Duration = Duration::from_millis(20);

impl Desk {
    /// Marks items as shown to the user, and tells each sender who asked.
    pub async fn mark_read(&self, keys: Vec<ItemKey>) -> std::result::Result<(), Problem> {
        let marking = self.0.store.write(move |db| {
            let (now, mut marked) = (Utc::now(), Vec::new());
            for key in keys {
                if !db.mark_read(key)? {
                    continue;
                }
                marked.push(key);
                if short_data::read_is_owed(requested(db.item(key)?.wanted)) {
                    let kind = if db.withdraw_delivered(key, now)? {
                        OwedKind::DeliveredAndRead
                    } else {
                        OwedKind::Read
                    };
                    db.owe(key, kind, now)?;
                }
            }
            Ok(marked)
        });
        marking.await?.into_iter().for_each(|key| self.0.changes.note(key));
        self.0.report_owed.notify_one();
        Ok(())
    }

    pub(super) async fn send_owed_reports(self) {
        loop {
            self.0.client.until_up().await;
            match self.send_due_reports().await {
                Ok(None) => self.0.report_owed.notified().await,
                Ok(Some(pause)) => _ = timeout(pause, self.0.report_owed.notified()).await,
                Err(error) => {
                    self.complain(error.into(), None);
                    self.0.report_owed.notified().await;
                }
            }
        }
    }

    /// Gives the reports that are owed a moment to go out before the desk signs out.
    pub(super) async fn flush_owed_reports(&self) {
        let flushed = async {
            while self.0.client.is_up() && self.owed_reports().await.is_ok_and(|owed| !owed.is_empty()) {
                sleep(FLUSH_POLL).await;
            }
        };
        _ = timeout(FLUSH_TIMEOUT, flushed).await;
    }

    async fn owed_reports(&self) -> Result<Vec<OwedReport>> {
        let (account, off_network) = (self.user().clone(), self.is_off_network());
        self.0.store.read(move |db| db.owed_reports(&account, off_network)).await
    }

    /// Says how long to pause before looking again, or `None` if nothing more is owed.
    async fn send_due_reports(&self) -> Result<Option<Duration>> {
        let (owed, now) = (self.owed_reports().await?, Utc::now());
        let (held, due): (Vec<_>, _) =
            owed.into_iter().partition(|it| it.due_at > now && it.due_at < now + LONGEST_HOLD);
        if due.is_empty() {
            return Ok(held.first().and_then(|report| (report.due_at - now).to_std().ok()));
        }
        let outcomes = join_all(due.iter().map(|report| self.send_report(report))).await;
        let asked = |outcome: &_| {
            if let Err(SendError::Refused(refusal)) = outcome { refusal.retry_after } else { None }
        };
        let retry_after = outcomes.iter().filter_map(asked).max();
        let is_settled = |(report, outcome): (OwedReport, _)| match outcome {
            Err(SendError::Link(_)) => None,
            Err(SendError::Refused(refusal)) if refusal.is_passing() && now - report.due_at < PATIENCE => {
                None
            }
            // A server refuses a report on a request that it did not store, and the client carries on (12.2.3).
            Err(error) => {
                tracing::info!(id = %report.id, "a report was not taken: {error}");
                Some(report)
            }
            Ok(()) => Some(report),
        };
        let count = due.len();
        let settled: Vec<_> = due.into_iter().zip(outcomes).filter_map(is_settled).collect();
        let pause = if settled.len() == count { Duration::ZERO } else { PAUSE_AFTER_FAILURE };
        self.0.store.write(move |db| settled.iter().try_for_each(|report| db.settle(report))).await?;
        // Unlike the pause, this is not cut short by a new report.
        sleep(retry_after.unwrap_or_default().min(LONGEST_RETRY)).await;
        Ok(Some(pause))
    }

    async fn send_report(&self, report: &OwedReport) -> std::result::Result<(), SendError> {
        let about = Origin {
            sender: Some(report.sender.clone()),
            group: report.party.group().cloned(),
            conversation: report.conversation,
            id: report.id,
            stated_at: report.stated_at,
            controller: report.controller.clone(),
        };
        let client = &self.0.client;
        match report.kind {
            OwedKind::Delivered => client.report_text(&about, ShortDataDisposition::Delivered).await,
            OwedKind::Read => client.report_text(&about, ShortDataDisposition::Read).await,
            OwedKind::DeliveredAndRead => {
                client.report_text(&about, ShortDataDisposition::DeliveredAndRead).await
            }
            OwedKind::Accepted => client.report_file(&about, FileDisposition::Accepted).await,
            OwedKind::Rejected => client.report_file(&about, FileDisposition::Rejected).await,
            OwedKind::Deferred => client.report_file(&about, FileDisposition::Deferred).await,
            OwedKind::Completed => {
                client.report_download(&about, report.via.unwrap_or_default().as_str()).await
            }
        }
    }
}
