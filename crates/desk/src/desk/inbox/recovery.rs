//! Fetches from the message store what this desk has missed (TS 24.282 21.2.17). All of it can be done twice.

use std::{collections::HashSet, sync::Arc, time::Duration};

use chrono::{DateTime, Utc};
use futures_util::{FutureExt, StreamExt, stream};
use mcdata_client::{
    Arrival, Client, Report, SendError,
    file_http::Offer,
    message_store::{Object, StoreError},
    short_data::Text,
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Heard, Reader};
use mcdata_wire::{MessageId, Priority, UserId};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use tokio::{
    sync::{Notify, watch},
    time::timeout,
};
use url::Url;

use crate::{
    Event,
    board::Missed,
    desk::{emergency::runner::BoardRunner, ledger::Ledger, outbox::recipients::status_of},
};

const BOOKMARK: &str = "message_store";
/// It keeps the next search after an absence short.
const SEARCH_EVERY: Duration = Duration::from_secs(600);
const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const FETCHES_AT_ONCE: usize = 8;
/// Of one search.
const MAX_PAGES: usize = 10_000;

/// How far a desk has got in one box.
#[derive(Clone, Serialize, Deserialize)]
struct Bookmark {
    store: Url,
    cursor: Option<String>,
    /// Set until its first search is whole. What is older was not missed by this desk, and so does not ring.
    began_at: Option<DateTime<Utc>>,
}

pub(crate) struct Recovery {
    ledger: Arc<Ledger>,
    client: Arc<Client>,
    board: Arc<BoardRunner>,
    signed_in: Notify,
    is_busy: watch::Sender<bool>,
    /// Why the latest search failed, and why the server keeps nothing.
    faults: Mutex<[Option<String>; 2]>,
}

fn is_held(
    db: &Reader<'_>,
    account: &UserId,
    sender: Option<&UserId>,
    id: MessageId,
) -> mcdata_store::Result<bool> {
    let mut known = db.items_with_id(id)?.into_iter().chain(db.offered_as(account, id)?);
    Ok(known.any(|it| !it.outgoing && it.account == *account && it.sender.as_ref() == sender))
}

/// It is about something that this desk sent, and has not come before.
fn is_news(db: &Reader<'_>, report: &Report) -> mcdata_store::Result<bool> {
    let Some((_, key)) = db.request(report.id)? else { return Ok(false) };
    let said = (status_of(report.disposition), Some(report.stated_at));
    Ok(db.reports(key, &report.from)?.iter().all(|it| (it.status, it.stated_at) != said))
}

impl Recovery {
    pub(crate) fn new(ledger: Arc<Ledger>, client: Arc<Client>, board: Arc<BoardRunner>) -> Self {
        let (signed_in, is_busy, faults) = Default::default();
        Self { ledger, client, board, signed_in, is_busy, faults }
    }

    fn store(&self) -> Option<Url> {
        let profile = self.client.profile();
        profile.message_store.clone().filter(|_| !profile.is_off_network && !profile.trial.keeps_to_itself)
    }

    pub(crate) fn note_sign_in(&self) {
        self.is_busy.send_replace(self.store().is_some());
        self.signed_in.notify_one();
    }

    /// Waits for the search that follows a sign-in.
    pub(crate) async fn until_idle(&self) {
        _ = self.is_busy.subscribe().wait_for(|it| !it).await;
    }

    pub(crate) async fn run(self: Arc<Self>) {
        let (mut pause, mut is_turned_on) = (Duration::MAX, false);
        loop {
            is_turned_on &= timeout(pause, self.signed_in.notified()).await.is_err();
            let Some(store) = self.store().filter(|_| self.client.is_up()) else {
                self.is_busy.send_replace(false);
                pause = SEARCH_EVERY;
                continue;
            };
            let outcome = self.catch_up(store, &mut is_turned_on).boxed().await;
            self.is_busy.send_replace(false);
            pause = match &outcome {
                Ok(()) => SEARCH_EVERY,
                Err(_) if pause > LONGEST_PAUSE => FIRST_PAUSE,
                Err(_) => LONGEST_PAUSE.min(pause * 2),
            };
            let fault = outcome.err().map(|error| {
                format!("What this desk missed while it was away may be lacking, since the message store has failed: {error}. It is tried again.")
            });
            self.note_fault(|[search, _]| *search = fault);
        }
    }

    fn note_fault(&self, change: impl FnOnce(&mut [Option<String>; 2])) {
        let before = self.notice();
        change(&mut self.faults.lock());
        if self.notice() != before {
            self.ledger.emit(Event::SessionChanged);
        }
    }

    pub(crate) fn notice(&self) -> Option<Problem> {
        let sentence = self.faults.lock().iter().flatten().next().cloned()?;
        Some(Problem::new(Code::StoreFailed, sentence))
    }

    /// The cursor moves only once all before it is on disk. One object that fails costs no other.
    async fn catch_up(&self, store: Url, is_turned_on: &mut bool) -> Result<(), StoreError> {
        let mut mark = self.bookmark(store).await.map_err(|_| StoreError::NotStored)?;
        if !*is_turned_on {
            let refusal = self.client.message_store.turn_on().await.err();
            *is_turned_on = refusal.is_none();
            let fault = refusal
                .filter(|it| matches!(it, SendError::Refused(_)))
                .map(|it| format!("The server may keep nothing for this desk while it is away. {it}"));
            self.note_fault(|[_, switch]| *switch = fault);
        }
        let (mut pages, mut next_page, mut cursor, mut outcome) = (HashSet::new(), None, None, Ok(()));
        loop {
            let page = self
                .client
                .message_store
                .search(&mark.store, mark.cursor.as_deref(), next_page.as_deref())
                .await?;
            let taken = self.take(&mark, page.objects).await;
            (outcome, cursor, next_page) = (outcome.and(taken), page.cursor.or(cursor), page.next_page);
            match &next_page {
                None => break,
                Some(page) if pages.insert(page.clone()) && pages.len() < MAX_PAGES => {}
                Some(_) => return Err(StoreError::Endless),
            }
        }
        outcome?;
        if mark.began_at.take().is_some() || cursor.is_some() && cursor != mark.cursor {
            mark.cursor = cursor.or(mark.cursor);
            self.keep(mark).await.map_err(|_| StoreError::NotStored)?;
        }
        Ok(())
    }

    async fn bookmark(&self, store: Url) -> mcdata_store::Result<Bookmark> {
        let account = self.ledger.user().clone();
        match self.ledger.store.read(move |db| db.kept::<Bookmark>(&account, BOOKMARK)).await? {
            Some(mark) if mark.store == store => Ok(mark),
            // A store that has moved is searched from its start, and what the desk missed there still rings.
            earlier => {
                let mark = Bookmark {
                    store,
                    cursor: None,
                    began_at: earlier.map_or(Some(Utc::now()), |it| it.began_at),
                };
                self.keep(mark.clone()).await.map(|()| mark)
            }
        }
    }

    async fn keep(&self, mark: Bookmark) -> mcdata_store::Result<()> {
        let account = self.ledger.user().clone();
        self.ledger.store.write(move |db| db.keep(&account, BOOKMARK, &mark)).await
    }

    async fn take(&self, mark: &Bookmark, objects: Vec<Object>) -> Result<(), StoreError> {
        let account = self.ledger.user().clone();
        let sifting = self.ledger.store.read(move |db| {
            let (removed_until, mut wanted) = (db.removed_until()?, Vec::new());
            // What retention has deleted must not come back.
            for it in objects.into_iter().filter(|it| it.date.is_none() || it.date > removed_until) {
                let is_held = it.id.map(|id| is_held(db, &account, it.sender.as_ref(), id)).transpose()?;
                wanted.extend((is_held != Some(true)).then_some(it));
            }
            Ok(wanted)
        });
        let fetch = |it: Object| {
            async move { (self.client.message_store.fetch(&mark.store, &it).await, it.date) }.boxed()
        };
        let mut fetched = stream::iter(sifting.await.map_err(|_| StoreError::NotStored)?)
            .map(fetch)
            .buffered(FETCHES_AT_ONCE)
            .boxed();
        let mut outcome = Ok(());
        while let Some((arrival, date)) = fetched.next().await {
            outcome = outcome.and(match arrival {
                Ok(Some(arrival)) => self.take_in(arrival, date, mark.began_at).await,
                other => other.map(drop),
            });
        }
        outcome
    }

    async fn take_in(
        &self,
        arrival: Arrival,
        date: Option<DateTime<Utc>>,
        began_at: Option<DateTime<Utc>>,
    ) -> Result<(), StoreError> {
        let account = self.ledger.user().clone();
        let sifting = self.ledger.store.read(move |db| {
            Ok(match arrival {
                Arrival::Text(Text { ref origin, .. }) | Arrival::Offer(Offer { ref origin, .. }) => {
                    (!is_held(db, &account, origin.sender.as_ref(), origin.id)?).then_some(arrival)
                }
                Arrival::Reports(all) => {
                    let news = all
                        .into_iter()
                        .filter_map(|it| is_news(db, &it).map(|is| is.then_some(it)).transpose());
                    Some(Arrival::Reports(news.collect::<Result<_, _>>()?))
                }
                _ => None,
            })
        });
        let Some(arrival) = sifting.await.map_err(|_| StoreError::NotStored)? else { return Ok(()) };
        if let Arrival::Text(Text { origin, marks, .. }) | Arrival::Offer(Offer { origin, marks, .. }) =
            &arrival
        {
            let at = Heard { at: Utc::now(), stated_at: date.or(Some(origin.stated_at)), off_network: false }
                .true_at();
            if marks.priority > Priority::Normal
                && began_at.is_none_or(|began| date.unwrap_or(origin.stated_at).min(at) > began)
            {
                let (from, group) = (origin.sender.clone(), origin.group.clone());
                let call = Missed {
                    from,
                    group,
                    alias: marks.alias.clone(),
                    id: origin.id,
                    priority: marks.priority,
                    at,
                };
                self.board.turn(|turn| turn.recovered(call));
            }
        }
        self.client.message_store.hand_over(arrival).await
    }
}
