//! The end of a file's time on the server (TS 24.282 12.4).
//!
//! An offer expires only on the server's word, since the time that it states comes from the sender's clock.
//! A file that this desk sent also expires at the time that this desk stated.

use std::time::Duration;

use chrono::{DateTime, Utc};
use mcdata_store::{Item, ItemState, Report, Result, Status, Writer};
use mcdata_wire::{ConversationId, MessageId, UserId};
use tokio::time::sleep;

use super::{Desk, inbox::News};
use crate::{Event, problems};

const INTERVAL: Duration = Duration::from_secs(1);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(60);

impl Desk {
    pub(super) async fn watch_expiry(self) {
        loop {
            if let Err(error) = self.expire_lapsed(Utc::now()).await {
                self.complain(error.into(), None);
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
        return expire_sent(db, &db.item(key)?, request.recipient.as_ref(), now);
    }
    let is_open =
        |item: &Item| matches!(item.state, ItemState::Offered | ItemState::Deferred | ItemState::Failed);
    let offers =
        db.items_with_id(id)?.into_iter().filter(|item| item.conversation == conversation && is_open(item));
    let expire = |item: Item| {
        let problem = problems::file_gone();
        db.set_state(item.key, ItemState::Expired, Some(&problem))?;
        Ok(News::Changed(item.key, Some(Event::FileFailed { id, reason: problem.message })))
    };
    offers.map(expire).collect()
}

/// Marks whoever has given no last word, or `only` that one. If no reports were asked for, silence may
/// well mean a download, and nobody is marked.
pub(super) fn expire_sent(
    db: &Writer<'_>,
    item: &Item,
    only: Option<&UserId>,
    now: DateTime<Utc>,
) -> Result<Vec<News>> {
    if item.file.is_none() || item.wanted.is_none() || item.sent_at.is_none() {
        return Ok(Vec::new());
    }
    let expiry = Report { status: Status::Expired, arrived_at: now, stated_at: None, aggregated: false };
    let mut recipients = db.recipients(item.key)?;
    recipients.retain(|it| !it.status.is_last_word(item.wanted) && only.is_none_or(|user| *user == it.user));
    let expire = |from: UserId| {
        db.add_report(item.key, &from, expiry)?;
        Ok(News::Changed(item.key, Some(Event::Report { id: item.id, from, status: Status::Expired })))
    };
    recipients.into_iter().map(|recipient| expire(recipient.user)).collect()
}
