//! The end of a file's time on the server (TS 24.282 12.4).
//!
//! An offer expires only on the server's word, since the time that it states comes from the sender's clock.
//! A file that this desk sent also expires at the time that this desk stated.

use std::{sync::Arc, time::Duration};

use chrono::{DateTime, Utc};
use mcdata_client::Client;
use mcdata_problem::Problem;
use mcdata_store::{Item, OutboxRequest, Report, Result, Status, Writer};
use mcdata_wire::{ConversationId, MessageId, UserId};
use tokio::time::sleep;

use super::{
    ledger::{Effect, Ledger, advance},
    outbox::chase::pass_deadlines,
};
use crate::{Event, rules::Input};

const INTERVAL: Duration = Duration::from_secs(1);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(60);

pub(crate) async fn watch(ledger: Arc<Ledger>, client: Arc<Client>) {
    loop {
        let expired = expire_lapsed(&ledger, Utc::now()).await;
        let passed = pass_deadlines(&ledger, &client, Utc::now()).await;
        if let Err(problem) = passed.and(expired) {
            ledger.complain(problem, None);
            sleep(PAUSE_AFTER_FAILURE).await;
        }
        sleep(INTERVAL).await;
    }
}

async fn expire_lapsed(ledger: &Arc<Ledger>, now: DateTime<Utc>) -> Result<(), Problem> {
    if !ledger.store.read(move |db| db.has_lapsed(now)).await? {
        return Ok(());
    }
    let expiring = ledger.commit(move |db| {
        let mut effects = Vec::new();
        for key in db.take_lapsed(now)? {
            effects.extend(expire_sent(db, &db.item(key)?, None, now)?);
        }
        Ok(effects)
    });
    expiring.await
}

/// The account's file that the server names so, with the request if it is one that went out.
pub(crate) fn file_named(
    db: &Writer<'_>,
    account: &UserId,
    conversation: ConversationId,
    id: MessageId,
) -> Result<Option<(Item, Option<OutboxRequest>)>> {
    if let Some(item) = db.offered_as(account, id)?.into_iter().find(|item| item.conversation == conversation)
    {
        return Ok(Some((item, None)));
    }
    let sent =
        db.request(id)?.map(|(request, key)| db.item(key).map(|item| (item, Some(request)))).transpose()?;
    Ok(sent.filter(|(item, _)| item.file.is_some() && item.account == *account))
}

pub(crate) fn store_file_gone(
    db: &Writer<'_>,
    account: &UserId,
    conversation: ConversationId,
    id: MessageId,
    now: DateTime<Utc>,
) -> Result<Vec<Effect>> {
    match file_named(db, account, conversation, id)? {
        Some((item, Some(request))) => expire_sent(db, &item, Some(&request), now),
        Some((item, None)) if db.later_ids(item.key)?.first().is_none_or(|&latest| latest == id) => {
            advance(db, &item, Input::Gone, now)
        }
        _ => Ok(Vec::new()),
    }
}

/// Marks whoever has given no last word. With `only`, that is those whose latest offer is that request. If no
/// reports were asked for, silence may well mean a download, and nobody is marked.
pub(crate) fn expire_sent(
    db: &Writer<'_>,
    item: &Item,
    only: Option<&OutboxRequest>,
    now: DateTime<Utc>,
) -> Result<Vec<Effect>> {
    if item.file.is_none() || item.wanted.is_none() || item.sent_at.is_none() {
        return Ok(Vec::new());
    }
    let expiry = Report::by_desk(Status::Expired, now);
    let mut recipients =
        only.map_or_else(|| db.recipients(item.key), |only| db.recipients_of(item.key, only))?;
    recipients.retain(|it| !it.status.is_last_word(item.wanted));
    let expire = |from: UserId| {
        db.add_report(item.key, &from, expiry)?;
        Ok(Effect::Changed(item.key, Some(Event::Report { id: item.id, from, status: Status::Expired })))
    };
    recipients.into_iter().map(|recipient| expire(recipient.user)).collect()
}
