//! Commits what arrives. Only then is it answered, announced and reported.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use futures_util::{FutureExt, StreamExt, stream};
use mcdata_client::{
    Answer, Arrival, Arrivals, Locked, Origin, PriorityAndAlias, application::ForApplication,
    file_http::Offer, short_data::Text,
};
use mcdata_store::{
    Content, Contents, Heard, Item, ItemKey, ItemState, NewItem, OwedKind, Particulars, Party, Protection,
    Result, Wanted, Writer,
};
use mcdata_wire::{AlarmId, MessageId, Priority, UserId, binary::DispositionRequest};
use tokio::sync::{Semaphore, mpsc, watch};

use super::invitations::Invitations;
use crate::{
    Event, Settings,
    desk::{
        emergency::runner::BoardRunner,
        expiry,
        inbox::{
            locked::{closed_as, stored_as},
            offers,
        },
        ledger::{Effect, Ledger},
        outbox::recipients,
        release::incoming,
    },
    problems::keys,
    protocol::ReceivingPolicy,
};

/// Arrivals that may wait for their commit at once, and so share a sync.
const IN_FLIGHT: usize = 256;
/// Their octets, which are few, since an alarm's commit may be next.
const OCTETS_IN_FLIGHT: usize = 1 << 20;

/// Who takes an arrival in, in which mode, and when.
pub(crate) struct ArrivalContext {
    pub(crate) account: UserId,
    pub(crate) off_network: bool,
    pub(crate) has_key_server: bool,
    pub(crate) now: DateTime<Utc>,
}

pub(crate) struct Inbox {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) board: Arc<BoardRunner>,
    pub(crate) invitations: Arc<Invitations>,
    pub(crate) payloads: mpsc::Sender<(ForApplication, Answer)>,
    pub(crate) settings: watch::Receiver<Settings>,
}

impl Inbox {
    pub(crate) async fn receive(self, arrivals: Arrivals) {
        let inbox = &self;
        let room = &Semaphore::new(OCTETS_IN_FLIGHT);
        let commits = stream::unfold(arrivals, |mut arrivals| async move {
            let (arrival, answer) = arrivals.recv().await?;
            let share = room.acquire_many(answer.octets().min(OCTETS_IN_FLIGHT) as u32).await;
            let commit = async move {
                let _share = share;
                inbox.take_in(*arrival, answer).await
            };
            Some((commit.boxed(), arrivals))
        });
        let mut commits = commits.boxed().buffered(IN_FLIGHT);
        while let Some(committed) = commits.next().await {
            if let Some((effects, answer)) = committed {
                let invited = effects.iter().find_map(|effect| match effect {
                    Effect::Arrived(item) | Effect::Reinvited(item) => Some(item),
                    _ => None,
                });
                if let Some((invitation, item)) = answer.taken().await.zip(invited) {
                    self.invitations.hold(item, invitation).await;
                }
                self.ledger.take_effect(effects);
            }
        }
    }

    /// Gives `None` if the arrival has been answered, or will be, elsewhere. One with a priority has rung already, and
    /// is never stored without its alarm.
    async fn take_in(&self, arrival: Arrival, answer: Answer) -> Option<(Vec<Effect>, Answer)> {
        let call = match arrival {
            Arrival::ForApplication(payload) => {
                if let Err(full) = self.payloads.try_send((payload, answer)) {
                    full.into_inner().1.cannot_take().await;
                }
                return None;
            }
            Arrival::Text(Text { ref origin, ref marks, .. })
            | Arrival::Offer(Offer { ref origin, ref marks, .. })
                if marks.priority > Priority::Normal =>
            {
                let alarm = self.board.lock().alarm_for(origin.sender.clone(), origin.id);
                Some((self.board.recorder.clone(), alarm))
            }
            _ => None,
        };
        let context = self.ledger.arrival_context();
        let policy = self.settings.borrow().receiving.clone();
        let storing = self.ledger.store.write(move |db| {
            let recorded = call.as_ref().map(|(recorder, _)| recorder.record(db, u64::MAX)).transpose()?;
            let effects = store(db, &context, arrival, &policy)?;
            let link = link_to_alarm(db, call.and_then(|(_, alarm)| alarm), &effects)?;
            Ok((recorded, link, effects))
        });
        match storing.await {
            Ok((recorded, link, effects)) => {
                recorded.into_iter().for_each(|it| self.board.recorder.confirm(it));
                link.into_iter()
                    .for_each(|(alarm, key)| _ = self.board.turn(|turn| turn.item_stored(alarm, key)));
                return Some((effects, answer));
            }
            Err(error) => self.ledger.complain(error.into(), None),
        }
        answer.cannot_take().await;
        None
    }
}

fn link_to_alarm(
    db: &Writer<'_>,
    alarm: Option<AlarmId>,
    effects: &[Effect],
) -> Result<Option<(AlarmId, ItemKey)>> {
    let (alarm, key) = match (alarm, effects.first()) {
        (Some(alarm), Some(Effect::Arrived(item))) => (alarm, item.key),
        (Some(alarm), Some(&Effect::Changed(key, Some(Event::Unreadable { .. })))) => (alarm, key),
        _ => return Ok(None),
    };
    db.set_alarm_item(alarm, key).map(|()| Some((alarm, key)))
}

pub(crate) fn store(
    db: &Writer<'_>,
    context: &ArrivalContext,
    arrival: Arrival,
    policy: &ReceivingPolicy,
) -> Result<Vec<Effect>> {
    match arrival {
        Arrival::Text(text) => {
            let is_about_unit = text.status.is_some() || text.position.is_some();
            let mut effects = Vec::new();
            if let Some(key) = store_text(db, context, text)? {
                let item = db.item(key)?;
                let is_reported = item.wanted.is_some();
                let answered = recipients::note_reply(db, &item)?;
                let unreadable = Event::unreadable(&item).map(|it| Effect::Changed(key, Some(it)));
                // With no key server, scripts have always been told of it as of any text.
                if unreadable.is_none() || !context.has_key_server {
                    effects.push(Effect::Arrived(Box::new(item)));
                }
                effects.extend(
                    unreadable.into_iter().chain(answered).chain(is_reported.then_some(Effect::ReportOwed)),
                );
            }
            effects.extend(is_about_unit.then_some(Effect::UnitsChanged));
            Ok(effects)
        }
        Arrival::ForApplication(_) => Ok(Vec::new()),
        Arrival::Offer(offer) => offers::store_offer(db, context, offer, policy).map(|(_, effects)| effects),
        Arrival::Deferred(offers) => offers::store_list(db, context, offers, policy),
        Arrival::Reports(reports) => reports
            .into_iter()
            .filter_map(|it| recipients::store_report(db, context, it).transpose())
            .collect(),
        Arrival::Expired { conversation, id } => {
            expiry::store_file_gone(db, &context.account, conversation, id, context.now)
        }
        Arrival::Release(signal) => incoming::store_signal(db, &context.account, signal, context.now),
    }
}

pub(crate) fn new_item(
    context: &ArrivalContext,
    origin: &Origin,
    marks: PriorityAndAlias,
    reply_to: Option<MessageId>,
    content: Content,
) -> NewItem {
    let party = origin.group.clone().map(Party::Group).or(origin.sender.clone().map(Party::User));
    NewItem {
        account: context.account.clone(),
        off_network: context.off_network,
        party: party.unwrap_or(Party::Unknown),
        conversation: origin.conversation,
        id: origin.id,
        sender: origin.sender.clone(),
        at: context.now,
        reply_to,
        wanted: None,
        protection: if context.has_key_server { Protection::Unknown } else { Protection::Clear },
        priority: marks.priority,
        alias: marks.alias,
        content,
        particulars: Particulars { recovered: marks.is_recovered, ..Particulars::default() },
    }
}

fn store_text(db: &Writer<'_>, context: &ArrivalContext, text: Text) -> Result<Option<ItemKey>> {
    let Text {
        origin,
        marks,
        reply_to,
        wanted: request,
        delivered_after,
        text,
        octets,
        status,
        position,
        is_position,
        protection,
        locked,
    } = text;
    let now = context.now;
    let wanted = request.map(|request| match request {
        DispositionRequest::Delivery => Wanted::Delivery,
        DispositionRequest::Read => Wanted::Read,
        DispositionRequest::DeliveryAndRead => Wanted::Both,
    });
    let (protection, octets, reason) = match locked.map(|it| *it) {
        Some(Locked { reason, kept, .. }) => (closed_as(&reason), kept, Some(keys::unreadable(&reason))),
        None => (stored_as(protection), octets, None),
    };
    let headline = status.map(|status| (status, text.lines().next().unwrap_or_default().to_owned()));
    let content = Content::Text { text, octets: Some(octets), status };
    let mut item = NewItem { wanted, protection, ..new_item(context, &origin, marks, reply_to, content) };
    item.particulars.is_position = is_position;
    let added = db.add_incoming(&item, origin.stated_at, origin.controller.as_ref())?;
    let Some(key) = added.map_or_else(|| replace_closed(db, item), |key| Ok(Some(key)))? else {
        return Ok(None);
    };
    if reason.is_some() {
        db.set_protection(key, protection, reason.as_ref())?;
    }
    if let Some(sender) = &origin.sender {
        let heard = Heard { at: now, stated_at: Some(origin.stated_at), off_network: context.off_network };
        if let Some((status, text)) = headline {
            db.note_status(sender, status, &text, heard)?;
        }
        if let Some(position) = position {
            db.note_position(sender, position, heard)?;
        }
    }
    if let Some(hold) = delivered_after {
        db.owe(key, OwedKind::Delivered, now + hold)?;
    }
    Ok(Some(key))
}

/// What could not be read gives way to a copy that can, and a wait for a key to a verdict. Gives `None` for any other repeat.
fn replace_closed(db: &Writer<'_>, copy: NewItem) -> Result<Option<ItemKey>> {
    let is_it = |it: &Item| {
        (&it.account, &it.sender, &it.party) == (&copy.account, &copy.sender, &copy.party)
            && it.state == ItemState::Received
    };
    let Some(known) = db.items_with_id(copy.id)?.into_iter().find(is_it) else { return Ok(None) };
    match copy.content {
        Content::Text { text, octets, status }
            if known.protection.is_closed() && !copy.protection.is_closed() =>
        {
            db.open(known.key, Contents::Text { text, status, wanted: copy.wanted }, octets.as_deref())?;
            db.set_protection(known.key, copy.protection, None).map(|()| Some(known.key))
        }
        _ => {
            let is_verdict =
                (known.protection, copy.protection) == (Protection::Locked, Protection::Unreadable);
            Ok(is_verdict.then_some(known.key))
        }
    }
}
