//! Stores an offered file, and decides what needs no asking.

use chrono::{DateTime, Utc};
use mcdata_client::file_http::{Offer, Source};
use mcdata_store::{
    Content, FileSource, Item, ItemKey, ItemState, NewFile, NewItem, OwedKind, Result, Via, Wanted, Writer,
};
use mcdata_wire::{Metadata, Priority};

use super::inbox::{News, Receipt, new_item};
use crate::{Event, ReceivingPolicy};

fn name_in(url: &str) -> String {
    url.split(['?', '#']).next().and_then(|path| path.rsplit('/').next()).unwrap_or_default().to_owned()
}

/// Gives the item too, whether it is new or not.
pub(super) fn store_offer(
    db: &Writer<'_>,
    receipt: &Receipt,
    offer: Offer,
    policy: &ReceivingPolicy,
) -> Result<(Option<ItemKey>, Vec<News>)> {
    let (Offer { origin, marks, reply_to, file }, now) = (offer, receipt.now);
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
    let (objection, is_wanted) =
        (policy.objection(origin.sender.as_ref(), &metadata), policy.accepts_unasked(&metadata));
    let content = Content::File(NewFile {
        name: metadata.name.unwrap_or_default(),
        size: metadata.size,
        media_type: metadata.media_type,
        hash: metadata.hash.map(|hash| hash.to_string()),
        mandatory: file.mandatory,
        available_until: metadata.available_until,
        source: FileSource { url: url.clone(), inline, ..FileSource::default() },
        via,
        path: None,
    });
    let wanted = file.report_completion.then_some(Wanted::Download);
    let item = NewItem { wanted, ..new_item(receipt, &origin, marks, reply_to, content) };
    let Some(key) = db.add_incoming(&item, origin.stated_at, origin.controller.as_ref())? else {
        let is_it = |known: &Item| known.sender == origin.sender && !known.outgoing && known.file.is_some();
        let Some(known) = db.items_with_id(origin.id)?.into_iter().find(is_it) else {
            return Ok((None, Vec::new()));
        };
        return Ok((Some(known.key), offered_again(db, &known, via, url, now)?.into_iter().collect()));
    };
    let mut failure = None;
    match objection {
        // No setting may lose an emergency's file, so that one is left to the dispatcher.
        Some(problem) if item.priority == Priority::Emergency => {
            db.set_state(key, ItemState::Offered, Some(&problem))?
        }
        Some(problem) => {
            db.set_state(key, ItemState::Rejected, Some(&problem))?;
            db.owe(key, OwedKind::Rejected, now)?;
            failure =
                Some(News::Changed(key, Some(Event::FileFailed { id: origin.id, reason: problem.message })));
        }
        None if file.mandatory || is_wanted => {
            db.set_state(key, ItemState::Downloading, None)?;
            db.owe(key, OwedKind::Accepted, now)?;
        }
        None => {}
    }
    Ok((Some(key), [News::Arrived(Box::new(db.item(key)?))].into_iter().chain(failure).collect()))
}

/// A file that this desk still lacks takes its new source. A transfer that was cut starts over by itself.
fn offered_again(
    db: &Writer<'_>,
    item: &Item,
    via: Via,
    url: Option<String>,
    now: DateTime<Utc>,
) -> Result<Option<News>> {
    let key = item.key;
    match (item.state, via) {
        (_, Via::Signalling | Via::Direct)
        | (ItemState::Saved | ItemState::Rejected | ItemState::Released, Via::Http) => {
            return Ok(None);
        }
        (ItemState::Saved, Via::Media) if item.wanted.is_some() => db.owe(key, OwedKind::Completed, now)?,
        (ItemState::Failed, Via::Media) => db.set_state(key, ItemState::Downloading, None)?,
        (ItemState::Expired, Via::Media) if item.file.as_ref().is_some_and(|file| file.mandatory) => {
            db.set_state(key, ItemState::Downloading, None)?;
        }
        (ItemState::Expired, _) => db.set_state(key, ItemState::Offered, None)?,
        _ => {}
    }
    db.set_url(key, url.as_deref())?;
    Ok(match via {
        Via::Media => Some(News::Reinvited(Box::new(db.item(key)?))),
        _ => (item.state == ItemState::Expired).then_some(News::Changed(key, None)),
    })
}

/// Each entry of a deferred list is an offer, most often of a file that is known.
pub(super) fn store_list(
    db: &Writer<'_>,
    receipt: &Receipt,
    offers: Vec<Offer>,
    policy: &ReceivingPolicy,
) -> Result<Vec<News>> {
    let (mut keys, mut all_news) = (Vec::new(), Vec::new());
    for offer in offers {
        let known = match &offer.file.source {
            Source::Url(url) if offer.origin.sender.is_none() => db.file_at(url)?,
            _ => None,
        };
        let (key, news) = match known {
            Some(key) => (Some(key), Vec::new()),
            None => store_offer(db, receipt, offer, policy)?,
        };
        keys.extend(key);
        all_news.extend(news);
    }
    all_news.push(News::Listed(keys));
    Ok(all_news)
}
