//! Stores what the network says of a release (TS 24.282 13).

use std::sync::Arc;

use chrono::{DateTime, Utc};
use mcdata_client::release::{Cause, Signal, Step};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Item, ItemKey, ItemState, OutboxRequest, Party, Release, ReleaseStage, Result, Via, Writer,
};
use mcdata_wire::UserId;

use crate::{
    Event,
    desk::{
        expiry::{expire_sent, file_named},
        ledger::{Effect, Ledger, advance},
    },
    rules::Input,
};

/// For a release that a transfer has met, or that the user has made by BYE.
pub(crate) async fn record_release(
    ledger: &Arc<Ledger>,
    key: ItemKey,
    only: Option<OutboxRequest>,
    cause: Cause,
) -> Result<(), Problem> {
    ledger.commit(move |db| store_release(db, &db.item(key)?, only.as_ref(), cause, Utc::now())).await
}

pub(super) fn first_step(stage: ReleaseStage, Cause { by, reason }: Cause, at: DateTime<Utc>) -> Release {
    Release { stage, by, reason, remaining: None, at }
}

/// The step that follows an item's latest one, with the same cause.
pub(crate) fn next_step(item: &Item, stage: ReleaseStage, at: DateTime<Utc>) -> Release {
    let blank = || Release { stage, by: None, reason: None, remaining: None, at };
    item.release.clone().map_or_else(blank, |latest| Release { stage, at, ..latest })
}

pub(crate) fn store_signal(
    db: &Writer<'_>,
    account: &UserId,
    signal: Signal,
    now: DateTime<Utc>,
) -> Result<Vec<Effect>> {
    let Signal { conversation, id, step, cause } = signal;
    let Some((item, only)) = file_named(db, account, conversation, id)? else { return Ok(Vec::new()) };
    let (id, stage) = (item.id, item.release_stage());
    let (step, event) = match step {
        Step::Released => return store_release(db, &item, only.as_ref(), cause, now),
        Step::Outcome { is_released: true } => {
            let cause = Cause { by: Some(account.clone()), ..cause };
            return store_release(db, &item, only.as_ref(), cause, now);
        }
        _ if stage == Some(ReleaseStage::Released) => return Ok(Vec::new()),
        // One server says "failed" when the user has granted an extension.
        Step::Outcome { .. } if stage == Some(ReleaseStage::Extended) => return Ok(Vec::new()),
        Step::Outcome { .. } => {
            let sentence = "The server could not end the transmission. Try again, or tell the recipients.";
            let problem = Problem::new(Code::ReleaseFailed, sentence);
            return Ok(vec![Effect::Changed(item.key, Some(Event::Error { problem, id: Some(id) }))]);
        }
        Step::Remaining(octets) => {
            return db.note_remaining(item.key, octets).map(|()| vec![Effect::Changed(item.key, None)]);
        }
        Step::Intent if item.outgoing => {
            let step = first_step(ReleaseStage::Warned, cause.clone(), now);
            (step, Event::ReleaseIntent { id, reason: cause.reason, by: cause.by })
        }
        Step::Extension { granted } if item.outgoing => {
            let stage = if granted { ReleaseStage::Extended } else { ReleaseStage::ExtensionRefused };
            (next_step(&item, stage, now), Event::Extension { id, granted })
        }
        Step::ExtensionAsked if !item.outgoing => {
            let step =
                Release { by: Some(account.clone()), ..next_step(&item, ReleaseStage::ExtensionAsked, now) };
            let remaining = step.remaining;
            (step, Event::ExtensionRequest { id, remaining })
        }
        Step::Intent | Step::Extension { .. } | Step::ExtensionAsked => return Ok(Vec::new()),
    };
    db.add_release(item.key, &step)?;
    Ok(vec![Effect::Changed(item.key, Some(event))])
}

/// The news may come both in a BYE and in a MESSAGE, and is told once. With `only`, it concerns one request.
pub(crate) fn store_release(
    db: &Writer<'_>,
    item: &Item,
    only: Option<&OutboxRequest>,
    cause: Cause,
    now: DateTime<Utc>,
) -> Result<Vec<Effect>> {
    let Item { key, id, .. } = *item;
    let mut effects = vec![Effect::Changed(key, None)];
    if let Some(request) = only {
        db.set_ended(request.id)?;
        // What another ends in one group goes on in the rest of the audience.
        let goes_on = item.state.is_in_outbox() || db.has_standing_request(key)?;
        if item.party == Party::Several && cause.by != item.sender && goes_on {
            return Ok(effects.into_iter().chain(expire_sent(db, item, only, now)?).collect());
        }
    }
    if item.release_stage() != Some(ReleaseStage::Released) {
        db.add_release(key, &first_step(ReleaseStage::Released, cause.clone(), now))?;
        effects.push(Effect::Changed(key, Some(Event::Released { id, reason: cause.reason, by: cause.by })));
    }
    effects.extend(advance(db, item, Input::Released, now)?);
    let is_unsent = item.state != ItemState::Sent && !item.repeating && item.via() == Some(Via::Media);
    if item.outgoing {
        effects.extend(expire_sent(db, item, only.filter(|_| !is_unsent), now)?);
    }
    Ok(effects)
}
