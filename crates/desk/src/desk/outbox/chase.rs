//! Sending a file again to those who lack it, at the dispatcher's word or when its deadline passes.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use mcdata_client::Client;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Item, ItemAction, ItemKey, ItemState, Reader, ReleaseStage, Status, Writer};
use mcdata_wire::UserId;

use crate::{
    Event,
    desk::ledger::{Effect, Ledger, obey},
    rules::Input,
};

const MAX_CHASES: u32 = 5;

pub(crate) fn check_deadline(seconds: Option<u32>, chases: u32, is_reported: bool) -> Result<(), Problem> {
    let mistake = match seconds {
        Some(0) => "A deadline must be a second away at least. Give a longer time.",
        Some(_) if !is_reported => {
            "Without download reports there is no telling who is missing. Ask for them, or set no deadline."
        }
        None if chases > 0 => "A file is sent again by itself only when a deadline passes. Set one.",
        _ if chases > MAX_CHASES => "A file is sent again by itself five times at most. Give a lower number.",
        _ => return Ok(()),
    };
    Err(Problem::new(Code::BadCommand, mistake))
}

/// The expected recipients who lack a file, worst first.
fn lacking(db: &Reader<'_>, key: ItemKey, include_rejected: bool) -> mcdata_store::Result<Vec<UserId>> {
    let lacking = db.recipients(key)?.into_iter().filter(|it| it.expected && !it.status.has_it());
    Ok(lacking.filter(|it| include_rejected || it.status != Status::Rejected).map(|it| it.user).collect())
}

fn check_chasable(item: &Item) -> Result<(), Problem> {
    let sentence = match &item.file {
        _ if item.release_stage() == Some(ReleaseStage::Released) => {
            "This file's transmission was ended. Send it anew if it is still needed."
        }
        Some(_) if item.outgoing && item.wanted.is_some() => return Ok(()),
        Some(_) if item.outgoing => {
            "Nobody was asked to report this download, so there is no telling who lacks it. Send it anew."
        }
        _ => "Only a file that this desk sent can be chased.",
    };
    Err(Problem::new(Code::CannotChase, sentence))
}

/// Queues a later offer to these users. A group takes them in one request if the server has the extensions.
pub(crate) fn offer_again(
    db: &Writer<'_>,
    item: &Item,
    by: Option<&UserId>,
    users: &[UserId],
    has_extensions: bool,
    now: DateTime<Utc>,
) -> mcdata_store::Result<Vec<Effect>> {
    db.note_chase(item, by.cloned(), users)?;
    db.add_offer(item.key, users, has_extensions && item.party.group().is_some())?;
    // Its time of availability starts anew with a new upload.
    if db.file_source(item.key)?.available_for.is_some() {
        db.set_upload(item.key, None, None)?;
    }
    obey(db, item, Input::SendAgain, now)
}

/// The deadline stands still while the file is in the outbox, so that an outage uses up no chase.
pub(crate) fn pass_deadline(
    db: &Writer<'_>,
    key: ItemKey,
    has_extensions: bool,
    now: DateTime<Utc>,
) -> mcdata_store::Result<Vec<Effect>> {
    let item = db.item(key)?;
    let who = |include_rejected| match item.allows(ItemAction::Chase) {
        true => lacking(db, key, include_rejected),
        false => Ok(Vec::new()),
    };
    let (missing, users) = (who(true)?, who(false)?);
    let is_sent = item.state == ItemState::Sent;
    let can_go = !users.is_empty() && (is_sent || item.state.is_in_outbox());
    let chase = item.deadline.filter(|it| can_go && it.chases_left > 0);
    match chase {
        Some(it) => db.set_deadline(key, it.seconds, it.chases_left - u32::from(is_sent), None)?,
        None => db.end_deadline(key, !missing.is_empty())?,
    }
    if !missing.is_empty() {
        db.note_missed_deadline(&item, &missing)?;
    }
    let event =
        (!missing.is_empty()).then(|| Event::Deadline { id: item.id, missing, sends_again: chase.is_some() });
    let mut effects = vec![Effect::Changed(key, event)];
    if chase.is_some() && is_sent {
        effects.extend(offer_again(db, &item, None, &users, has_extensions, now)?);
    }
    Ok(effects)
}

/// A new offer inside the same distribution. Resolves once it is in the outbox, and gives whom it is for.
pub(crate) async fn send_again(
    ledger: &Arc<Ledger>,
    client: &Client,
    key: ItemKey,
    include_rejected: bool,
) -> Result<Vec<UserId>, Problem> {
    let item = ledger.own_item(key).await?;
    check_chasable(&item)?;
    ledger.check_mode(&item)?;
    let copy = item.file.as_ref().and_then(|file| file.path.clone()).unwrap_or_default();
    if tokio::fs::metadata(copy).await.is_err() {
        let sentence = "The desk's copy of this file has been deleted. Send the original anew.";
        return Err(Problem::new(Code::FileNotFound, sentence));
    }
    let has_extensions = client.profile().extensions;
    let queueing = ledger.commit_with(move |db| {
        let item = db.item(key)?;
        let users = lacking(db, key, include_rejected)?;
        let is_needless = users.is_empty() && item.state == ItemState::Sent;
        let effects = if is_needless {
            Vec::new()
        } else {
            offer_again(db, &item, Some(&item.account), &users, has_extensions, Utc::now())?
        };
        Ok((users, effects))
    });
    let sentence =
        "Everyone has this file or has rejected it. Include those who rejected it, if they must have it.";
    Some(queueing.await?)
        .filter(|users| !users.is_empty())
        .ok_or_else(|| Problem::new(Code::NobodyLacks, sentence))
}

/// From now. With no seconds, the deadline is removed.
pub(crate) async fn set_deadline(
    ledger: &Arc<Ledger>,
    key: ItemKey,
    seconds: Option<u32>,
    chases: u32,
) -> Result<(), Problem> {
    let item = ledger.own_item(key).await?;
    check_deadline(seconds, chases, true)?;
    if seconds.is_some() {
        check_chasable(&item)?;
    }
    let start = item.sent_at.map(|_| Utc::now());
    let setting = ledger.store.write(move |db| match seconds {
        Some(seconds) => db.set_deadline(key, seconds, chases, start),
        None => db.remove_deadline(key),
    });
    setting.await?;
    ledger.changes.note(key);
    Ok(())
}

pub(crate) async fn pass_deadlines(
    ledger: &Arc<Ledger>,
    client: &Client,
    now: DateTime<Utc>,
) -> Result<(), Problem> {
    let account = ledger.user().clone();
    let has_extensions = client.profile().extensions;
    for key in ledger.store.read(move |db| db.deadlines_due(&account, now)).await? {
        ledger.commit(move |db| pass_deadline(db, key, has_extensions, now)).await?;
    }
    Ok(())
}
