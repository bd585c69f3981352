//! Sending an item again to those whom it awaits, at the dispatcher's word, when its deadline passes, or when they are back.

use std::{collections::HashSet, sync::Arc};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::Client;
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Addressee, Error, Item, ItemAction, ItemKey, ItemState, OutboxRequest, Party, Reader, ReleaseStage,
    Status, Writer,
};
use mcdata_wire::{ConversationId, MessageId, UserId};

use crate::{
    Event,
    desk::ledger::{Effect, Ledger, obey},
    rules::Input,
};

const MAX_CHASES: u32 = 5;
/// An older order is not sent again unasked.
const CHASED_FOR: TimeDelta = TimeDelta::hours(24);

pub(crate) fn check_deadline(seconds: Option<u32>, chases: u32, is_reported: bool) -> Result<(), Problem> {
    let mistake = match seconds {
        Some(0) => "A deadline must be a second away at least. Give a longer time.",
        Some(_) if !is_reported => {
            "Without reports there is no telling who is missing. Ask for them, or set no deadline."
        }
        None if chases > 0 => "It is sent again by itself only when a deadline passes. Set one.",
        _ if chases > MAX_CHASES => "It is sent again by itself five times at most. Give a lower number.",
        _ => return Ok(()),
    };
    Err(Problem::new(Code::BadCommand, mistake))
}

/// The recipients who lack an item, or have not replied to one that needs it, worst first.
fn awaited(db: &Reader<'_>, item: &Item, include_rejected: bool) -> mcdata_store::Result<Vec<UserId>> {
    let awaited = db.recipients_as_of(item, None, None)?.into_iter().filter(|it| item.awaits(it));
    Ok(awaited.filter(|it| include_rejected || it.status != Status::Rejected).map(|it| it.user).collect())
}

fn check_chasable(item: &Item) -> Result<(), Problem> {
    let sentence = match item {
        Item { outgoing: false, .. } => "Only what this desk sent can be chased.",
        Item { replaced_by: Some(_), .. } => "This file has been replaced. Send its latest version again.",
        _ if item.release_stage() == Some(ReleaseStage::Released) => {
            "This file's transmission was ended. Send it anew if it is still needed."
        }
        Item { wanted: None, .. } => {
            "Nobody was asked to report, so there is no telling who lacks it. Send it anew."
        }
        _ => return Ok(()),
    };
    Err(Problem::new(Code::CannotChase, sentence))
}

/// Each user's request goes to them by name if they were named, and otherwise through their group, so that a device knows a file for the same.
/// A group takes a file for
/// its chosen members in one request if the server has the extensions. One that has had no request takes it as a whole.
pub(crate) fn requests_to(
    db: &Reader<'_>,
    item: &Item,
    users: &[UserId],
    has_extensions: bool,
) -> mcdata_store::Result<Vec<OutboxRequest>> {
    let request = |recipient, members, route| OutboxRequest {
        members,
        route,
        ..OutboxRequest::first(MessageId::random(), recipient)
    };
    let through =
        |party: &Party, route: Option<(Party, ConversationId)>, users: Vec<UserId>| match (party, &item.file)
        {
            (Party::Group(_), Some(_)) if has_extensions && !users.is_empty() => {
                vec![request(None, users, route)]
            }
            // A text for one member is in no conversation of the group's.
            (Party::Group(_), None) => users
                .into_iter()
                .map(|it| request(Some(it), Vec::new(), Some((party.clone(), ConversationId::random()))))
                .collect(),
            _ => users.into_iter().map(|it| request(Some(it), Vec::new(), route.clone())).collect(),
        };
    if item.party != Party::Several {
        return Ok(through(&item.party, None, users.to_vec()));
    }
    let recipients = db.recipients(item.key)?;
    let earlier = [db.begun_requests(item.key)?, db.untaken_requests(item.key)?].concat();
    let mut left: HashSet<_> = users.iter().collect();
    let mut audience = item.audience.clone();
    audience.sort_by_key(|it| (it.refusal.is_some(), it.party.group().is_some()));
    let mut requests = Vec::new();
    for Addressee { party, conversation, .. } in audience {
        let members: Vec<_> = recipients.iter().filter(|it| it.is_in(&party)).map(|it| &it.user).collect();
        let users: Vec<_> = members.iter().filter(|it| left.remove(**it)).map(|&it| it.clone()).collect();
        let route = Some((party.clone(), conversation));
        if users.len() == members.len() && earlier.iter().all(|it| *it.party(item) != party) {
            requests.push(request(None, Vec::new(), route));
        } else {
            requests.extend(through(&party, route, users));
        }
    }
    Ok(requests)
}

/// An item that is still in the outbox takes the requests along.
pub(crate) fn queue_offer(
    db: &Writer<'_>,
    item: &Item,
    requests: Vec<OutboxRequest>,
    now: DateTime<Utc>,
) -> mcdata_store::Result<Vec<Effect>> {
    if item.state == ItemState::Sent || item.repeating {
        db.add_offer(item.key, requests)?;
    } else {
        db.add_requests(item.key, &requests)?;
    }
    if item.state.is_in_outbox() {
        return Ok(vec![Effect::Changed(item.key, None)]);
    }
    // Its time of availability starts anew with a new upload.
    if item.file.is_some() && db.file_source(item.key)?.available_for.is_some() {
        db.forget_uploads(item.key)?;
    }
    obey(db, item, Input::SendAgain, now)
}

/// Queues a later offer to these users.
pub(crate) fn offer_again(
    db: &Writer<'_>,
    item: &Item,
    by: Option<&UserId>,
    users: &[UserId],
    has_extensions: bool,
    now: DateTime<Utc>,
) -> mcdata_store::Result<Vec<Effect>> {
    if item.state != ItemState::Sent {
        return Err(Error::WrongState(item.state));
    }
    db.note_chase(item, by.cloned(), users)?;
    queue_offer(db, item, requests_to(db, item, users, has_extensions)?, now)
}

/// The deadline stands still while the item is in the outbox, so that an outage uses up no chase.
pub(crate) fn pass_deadline(
    db: &Writer<'_>,
    key: ItemKey,
    has_extensions: bool,
    now: DateTime<Utc>,
) -> mcdata_store::Result<Vec<Effect>> {
    let item = db.item(key)?;
    let who = |include_rejected| match item.allows(ItemAction::Chase) {
        true => awaited(db, &item, include_rejected),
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
    if let Some(file) = &item.file
        && tokio::fs::metadata(file.path.clone().unwrap_or_default()).await.is_err()
    {
        let sentence = "The desk's copy of this file has been deleted. Send the original anew.";
        return Err(Problem::new(Code::FileNotFound, sentence));
    }
    let has_extensions = client.profile().extensions;
    let queueing = ledger.commit_with(move |db| {
        let item = db.item(key)?;
        let users = awaited(db, &item, include_rejected)?;
        let is_needless = users.is_empty() && item.state == ItemState::Sent;
        let effects = if is_needless {
            Vec::new()
        } else {
            offer_again(db, &item, Some(&item.account), &users, has_extensions, Utc::now())?
        };
        Ok((users, effects))
    });
    let sentence = match item.file {
        _ if item.tally.expected == 0 => {
            "The network has not said whom this was for, so the desk cannot tell who lacks it. Send it anew."
        }
        Some(_) => {
            "Everyone has this file or has rejected it. Include those who rejected it, if they must have it."
        }
        None if item.needs_reply => "Everyone has replied, so there is nobody to send it to again.",
        None => "Everyone has this text, so there is nobody to send it to again.",
    };
    Some(queueing.await?)
        .filter(|users| !users.is_empty())
        .ok_or_else(|| Problem::new(Code::NobodyLacks, sentence))
}

/// Units that have signed in again are sent once more what they still lack of all that was overdue or chased before that.
pub(crate) fn chase_on_return(
    db: &Writer<'_>,
    account: &UserId,
    users: &[UserId],
    has_extensions: bool,
    back_at: DateTime<Utc>,
    now: DateTime<Utc>,
) -> mcdata_store::Result<Vec<Effect>> {
    let mut effects = Vec::new();
    for (key, mut users) in db.chased(account, users, now - CHASED_FOR..back_at)? {
        let item = db.item(key)?;
        let recipients = db.recipients(key)?;
        users.retain(|user| {
            recipients
                .iter()
                .any(|it| it.user == *user && item.is_lacked_by(it) && it.status != Status::Rejected)
        });
        if !users.is_empty()
            && item.allows(ItemAction::Chase)
            && !item.off_network
            && (item.state == ItemState::Sent || item.repeating)
        {
            db.note_chase(&item, None, &users)?;
            effects.extend(queue_offer(db, &item, requests_to(db, &item, &users, has_extensions)?, now)?);
        }
    }
    Ok(effects)
}

pub(crate) async fn chase_returned(
    ledger: &Arc<Ledger>,
    client: &Client,
    users: Vec<UserId>,
    back_at: DateTime<Utc>,
) -> Result<(), Problem> {
    let (account, has_extensions) = (ledger.user().clone(), client.profile().extensions);
    ledger.commit(move |db| chase_on_return(db, &account, &users, has_extensions, back_at, Utc::now())).await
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
