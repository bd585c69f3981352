//! Stores an offered file, and decides what needs no asking.

use mcdata_client::{
    Origin,
    file_http::{Offer, Source},
};
use mcdata_store::{
    Content, FileSource, Item, ItemKey, ItemState, NewFile, NewItem, OwedKind, Protection, Result, Via,
    Wanted, Writer,
};
use mcdata_wire::{MessageId, Metadata};

use crate::{
    desk::{
        inbox::arrivals::{ArrivalContext, new_item},
        ledger::{Effect, advance},
        outbox::recipients::note_reply,
    },
    protocol::ReceivingPolicy,
    rules::Input,
};

fn name_in(url: &str) -> String {
    url.split(['?', '#']).next().and_then(|path| path.rsplit('/').next()).unwrap_or_default().to_owned()
}

/// Gives the item too, whether it is new or not.
pub(crate) fn store_offer(
    db: &Writer<'_>,
    context: &ArrivalContext,
    offer: Offer,
    policy: &ReceivingPolicy,
) -> Result<(Option<ItemKey>, Vec<Effect>)> {
    let Offer { origin, marks, reply_to, file, mikey } = offer;
    let now = context.now;
    let (via, url, inline) = match file.source {
        Source::Url(url) => (Via::Http, Some(url), None),
        Source::Inline(octets) => (Via::Signalling, None, Some(octets)),
        Source::Media => (Via::Media, None, None),
        Source::Direct => (Via::Direct, None, None),
    };
    let metadata = Metadata {
        name: file.metadata.name.or(url.as_deref().map(name_in)),
        size: file.metadata.size.or(inline.as_ref().map(|octets| octets.len() as u64)),
        ..file.metadata
    };
    let repeated =
        db.offered_as(&context.account, origin.id)?.into_iter().find(|it| it.sender == origin.sender);
    if let Some(known) = repeated {
        mikey.map_or(Ok(()), |it| db.set_mikey(known.key, &it))?;
        return Ok((Some(known.key), offered_again(db, context, &known, via, url)?));
    } else if let Some(earlier) = earlier_offer(db, context, &origin, &metadata)? {
        return Ok((Some(earlier.key), sent_again(db, context, &earlier, origin.id, via, url)?));
    }
    let is_wanted = file.mandatory || policy.accepts_unasked(&metadata);
    let objection = policy.objection(origin.sender.as_ref(), &metadata);
    let verdict = objection.map(Input::Objection).or(is_wanted.then_some(Input::AcceptedUnasked));
    let content = Content::File(Box::new(NewFile {
        name: metadata.name.unwrap_or_default(),
        size: metadata.size,
        media_type: metadata.media_type,
        hash: metadata.hash.map(|hash| hash.to_string()),
        mandatory: file.mandatory,
        available_until: metadata.available_until,
        source: FileSource { url, inline, mikey, ..FileSource::default() },
        via,
        sha256: None,
        path: None,
    }));
    let wanted = file.report_completion.then_some(Wanted::Download);
    let item = NewItem { wanted, ..new_item(context, &origin, marks, reply_to, content) };
    let Some(key) = db.add_incoming(&item, origin.stated_at, origin.controller.as_ref())? else {
        return Ok((None, Vec::new()));
    };
    let effects =
        verdict.map(|input| advance(db, &db.item(key)?, input, now)).transpose()?.unwrap_or_default();
    let item = db.item(key)?;
    let answered = note_reply(db, &item)?;
    Ok((Some(key), [Effect::Arrived(Box::new(item))].into_iter().chain(answered).chain(effects).collect()))
}

/// The same file, if this offer is of one that has been sent again. One that was rejected or has expired is offered anew.
fn earlier_offer(
    db: &Writer<'_>,
    context: &ArrivalContext,
    origin: &Origin,
    metadata: &Metadata,
) -> Result<Option<Item>> {
    use ItemState::{Deferred, Downloading, Failed, Offered, Saved};
    // Off-network, each offer is pulled under its own ID.
    let (Some(sender), Some(hash), false) = (&origin.sender, metadata.hash, context.off_network) else {
        return Ok(None);
    };
    let is_it = |it: &Item| {
        (&it.account, it.conversation) == (&context.account, origin.conversation)
            && it.file.as_ref().is_some_and(|file| Some(&file.name) == metadata.name.as_ref())
            && (matches!(it.state, Offered | Deferred | Downloading | Saved)
                || (it.state, it.protection) == (Failed, Protection::Locked))
            && it.release_stage().is_none()
            && !it.off_network
    };
    Ok(db.same_file(sender, origin.stated_at, &hash.to_string())?.into_iter().find(is_it))
}

/// A later offer by live transfer takes nothing from the earlier one, since its sender may yet cancel it.
fn sent_again(
    db: &Writer<'_>,
    context: &ArrivalContext,
    item: &Item,
    id: MessageId,
    via: Via,
    url: Option<String>,
) -> Result<Vec<Effect>> {
    db.add_incoming_offer(item.key, id, context.now)?;
    let mut effects = vec![Effect::ReportOwed, Effect::Changed(item.key, None)];
    match (item.state, via) {
        (ItemState::Saved, _) if item.wanted.is_some() => db.owe_completed(item.key, id, context.now)?,
        (ItemState::Saved | ItemState::Downloading, Via::Media) => {}
        (_, Via::Media) => effects.push(Effect::Reinvited(Box::new(item.clone()))),
        _ => return offered_again(db, context, item, via, url),
    }
    Ok(effects)
}

/// A file that this desk still lacks takes its new source.
fn offered_again(
    db: &Writer<'_>,
    context: &ArrivalContext,
    item: &Item,
    via: Via,
    url: Option<String>,
) -> Result<Vec<Effect>> {
    let mut effects = vec![Effect::ReportOwed, Effect::Changed(item.key, None)];
    match (item.state, via) {
        (_, Via::Signalling | Via::Direct)
        | (ItemState::Saved | ItemState::Rejected | ItemState::Released, Via::Http) => {
            return Ok(effects);
        }
        (ItemState::Saved, _) if item.wanted.is_some() => {
            db.owe(item.key, OwedKind::Completed, context.now)?
        }
        _ => {}
    }
    if (item.state, via) == (ItemState::Downloading, Via::Http) && db.file_source(item.key)?.url != url {
        effects.push(Effect::Restart(Box::new(item.clone())));
    }
    db.set_url(item.key, url.as_deref())?;
    let stepped = advance(db, item, Input::OfferedAgain(via), context.now)?;
    // An invitation restarts the task itself. A second restart would drop the transfer that the first had taken up.
    effects.extend(stepped.into_iter().filter(|it| via != Via::Media || !matches!(it, Effect::Restart(_))));
    if via == Via::Media {
        effects.push(Effect::Reinvited(Box::new(db.item(item.key)?)));
    }
    Ok(effects)
}

/// Each entry of a deferred list is an offer, most often of a file that is known.
pub(crate) fn store_list(
    db: &Writer<'_>,
    context: &ArrivalContext,
    offers: Vec<Offer>,
    policy: &ReceivingPolicy,
) -> Result<Vec<Effect>> {
    let (mut keys, mut all_effects) = (Vec::new(), Vec::new());
    for offer in offers {
        let known = match &offer.file.source {
            Source::Url(url) if offer.origin.sender.is_none() => db.file_at(&context.account, url)?,
            _ => None,
        };
        let (key, effects) = match known {
            Some(key) => (Some(key), Vec::new()),
            None => store_offer(db, context, offer, policy)?,
        };
        keys.extend(key.filter(|key| !keys.contains(key)));
        all_effects.extend(effects);
    }
    all_effects.push(Effect::Listed(keys));
    Ok(all_effects)
}
