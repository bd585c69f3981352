//! The end of a file's time on the server (TS 24.282 12.4).
//!
//! An offer expires only on the server's word, since the time that it states comes from the sender's clock.
//! A file that this desk sent also expires at the time that this desk stated.

use std::{collections::HashSet, time::Duration};

use chrono::{DateTime, Utc};
use mcdata_store::{Item, ItemState, OutboxRequest, Report, Result, Status, Writer};
use mcdata_wire::{ConversationId, MessageId, UserId};
use tokio::time::sleep;

use super::{Desk, inbox::News};
use crate::{Event, problems};

const INTERVAL: Duration = Duration::from_secs(1);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(60);

impl Desk {
    pub(super) async fn watch_expiry(self) {
        loop {
            let (expired, passed) =
                (self.expire_lapsed(Utc::now()).await, self.pass_deadlines(Utc::now()).await);
            if let Err(problem) = passed.and(expired.map_err(Into::into)) {
                self.complain(problem, None);
                sleep(PAUSE_AFTER_FAILURE).await;
            }
            sleep(INTERVAL).await;
        }
    }

    async fn expire_lapsed(&self, now: DateTime<Utc>) -> Result<()> {
        if self.0.store.read(move |db| db.has_lapsed(now)).await? {
            let expire = self.0.store.write(move |db| {
                let news =
                    db.take_lapsed(now)?.into_iter().map(|key| expire_sent(db, &db.item(key)?, None, now));
                news.collect::<Result<Vec<_>>>()
            });
            expire.await?.into_iter().for_each(|news| self.tell(news));
        }
        Ok(())
    }
}

pub(super) fn store_file_gone(
    db: &Writer<'_>,
    conversation: ConversationId,
    id: MessageId,
    now: DateTime<Utc>,
) -> Result<Vec<News>> {
    if let Some((request, key)) = db.request(id)? {
        return expire_sent(db, &db.item(key)?, Some(&request), now);
    }
    let is_open =
        |item: &Item| matches!(item.state, ItemState::Offered | ItemState::Deferred | ItemState::Failed);
    let offers =
        db.items_with_id(id)?.into_iter().filter(|item| item.conversation == conversation && is_open(item));
    offers.map(|item| expire_offer(db, &item)).collect()
}

/// Marks an offered file as one that can no longer be fetched.
pub(super) fn expire_offer(db: &Writer<'_>, item: &Item) -> Result<News> {
    let problem = problems::file_gone();
    db.set_state(item.key, ItemState::Expired, Some(&problem))?;
    Ok(News::Changed(item.key, Some(Event::FileFailed { id: item.id, reason: problem.message })))
}

/// Marks whoever has given no last word. With `only`, that is those whose latest offer is that request. If no
/// reports were asked for, silence may well mean a download, and nobody is marked.
pub(super) fn expire_sent(
    db: &Writer<'_>,
    item: &Item,
    only: Option<&OutboxRequest>,
    now: DateTime<Utc>,
) -> Result<Vec<News>> {
    if item.file.is_none() || item.wanted.is_none() || item.sent_at.is_none() {
        return Ok(Vec::new());
    }
    let expiry = Report::by_desk(Status::Expired, now);
    let mut recipients = db.recipients(item.key)?;
    let later: Vec<_> = db
        .requests(item.key)?
        .into_iter()
        .filter(|it| only.is_some_and(|only| it.offer > only.offer))
        .collect();
    let (named, superseded): (HashSet<_>, HashSet<_>) = (
        only.into_iter().flat_map(OutboxRequest::named).collect(),
        later.iter().flat_map(OutboxRequest::named).collect(),
    );
    recipients.retain(|it| {
        !it.status.is_last_word(item.wanted)
            && (named.is_empty() || named.contains(&it.user))
            && !superseded.contains(&it.user)
    });
    let expire = |from: UserId| {
        db.add_report(item.key, &from, expiry)?;
        Ok(News::Changed(item.key, Some(Event::Report { id: item.id, from, status: Status::Expired })))
    };
    recipients.into_iter().map(|recipient| expire(recipient.user)).collect()
}
