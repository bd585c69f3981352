//! Reads a data folder, whether or not a desk is signed in from it.

mod backup;
mod copies;
mod export;
mod incident;
pub(crate) mod last_head;
mod names;
mod restore;
mod shared;
pub(crate) mod swap;
mod table;

use std::path::Path;

use chrono::{DateTime, Utc};
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use mcdata_problem::Problem;
pub use mcdata_store::history::*;
use mcdata_store::{
    Alarm, Item, ItemKey, LogEntry, Named, Purpose, Reader, Recipient, ReleaseStage, Status, Store, Via,
    trail::{Finding, Head, Record, Verification},
};
use mcdata_wire::{GroupId, MessageId, UserId};
use serde::Serialize;

use crate::{Event, Filter, files::lane::CHOSEN_PATHS, folder::Folder};

pub(crate) use self::restore::Staged;
pub use self::{
    backup::Backup,
    restore::{Restored, restore},
    shared::Archived,
    table::as_spreadsheet_text,
};

/// How many of the units that lack most an overview has.
const WORST_UNITS: u32 = 20;

/// Lists come a page at a time, so a long one neither fills memory nor holds up the desk.
#[derive(Clone)]
pub struct History(pub(crate) Store);

/// How far one recipient has got with one distribution.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct HistoryRow {
    pub sent_at: DateTime<Utc>,
    pub id: MessageId,
    pub sender: UserId,
    pub group: Option<GroupId>,
    pub file: String,
    pub size: Option<u64>,
    /// Absent only in the single row of a distribution whose recipients are not known.
    pub recipient: Option<UserId>,
    pub status: Status,
    pub reported_at: Option<DateTime<Utc>>,
    /// How it reached this recipient if they said, and otherwise how it was sent.
    pub via: Option<Via>,
    pub released_at: Option<DateTime<Utc>>,
    /// Absent too if the network itself released it.
    pub released_by: Option<UserId>,
    pub release_reason: Option<String>,
}

impl HistoryRow {
    fn new(item: &Item, recipient: Option<Recipient>) -> Self {
        let release = item.release.as_ref().filter(|release| release.stage == ReleaseStage::Released);
        Self {
            sent_at: item.sent_at.unwrap_or(item.at),
            id: item.id,
            sender: item.account.clone(),
            group: item.party.group().cloned(),
            file: item.file.as_ref().map(|file| file.name.clone()).unwrap_or_default(),
            size: item.file.as_ref().and_then(|file| file.size),
            status: recipient.as_ref().map_or(Status::NoReport, |it| it.status),
            reported_at: recipient.as_ref().and_then(Recipient::answered_at),
            via: recipient.as_ref().and_then(|it| it.via).or(item.via()),
            recipient: recipient.map(|it| it.user),
            released_at: release.map(|it| it.at),
            released_by: release.and_then(|it| it.by.clone()),
            release_reason: release.and_then(|it| it.reason.clone()),
        }
    }
}

/// The recipients of an item that a query asks about. One with none known still has a row.
fn concerned(db: &Reader<'_>, query: &Query, item: &Item) -> mcdata_store::Result<Vec<Option<Recipient>>> {
    let recipients = match &query.recipient {
        Some(user) => db.recipient(item.key, user)?.into_iter().collect(),
        None => db.recipients(item.key)?,
    };
    let unknown = recipients.is_empty().then_some(None);
    Ok(recipients.into_iter().filter(|it| query.concerns(it)).map(Some).chain(unknown).collect())
}

/// Visits all that a query finds, oldest first. Each page is a snapshot of its own, so that a long walk does not
/// keep the write-ahead log from being reused. It blocks.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn each_found(
    store: &Store,
    query: &Query,
    mut visit: impl FnMut(Item) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let mut cursor = store.read_blocking(|db| db.oldest_first(query))?;
    loop {
        let page = store.read_blocking(|db| db.find(query, &mut cursor, None))?;
        if page.is_empty() {
            return Ok(());
        }
        page.into_iter().try_for_each(|found| visit(found.item))?;
    }
}

/// All the episodes that a query finds, oldest first. It blocks.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn all_episodes(store: &Store, query: &Query) -> Result<Vec<Episode>, Problem> {
    let mut episodes: Vec<Episode> = Vec::new();
    loop {
        let page = store.read_blocking(|db| db.episodes(query, episodes.last().map(|it| it.key), None))?;
        if page.is_empty() {
            episodes.reverse();
            return Ok(episodes);
        }
        episodes.extend(page);
    }
}

impl History {
    /// Gives `None` if nothing has ever been stored in the folder.
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub fn open(folder: &Path) -> Result<Option<Self>, Problem> {
        if swap::is_unfinished(folder) {
            Folder::claim(folder).map_err(|it| it.of(folder))?;
        }
        match Store::open_to_read(folder)? {
            None => last_head::loss(folder, None).map_or(Ok(None), Err),
            store => Ok(store.map(Self)),
        }
    }

    /// Waits until the database's files are closed, without which Windows neither moves nor deletes them.
    pub async fn close(&self) {
        self.0.close().await;
    }

    /// The texts received and sent, oldest first, as `message` events.
    pub fn messages(&self) -> impl Stream<Item = Result<Event, Problem>> {
        self.walk(|db, after| db.texts_after(after), |item| item.key).map_ok(|item| Event::announcing(&item))
    }

    /// The files sent, oldest first, and within each the worst status first.
    pub fn history(
        &self,
        filter: &Filter,
    ) -> Result<impl Stream<Item = Result<HistoryRow, Problem>>, Problem> {
        let query = Query { kind: Some(Kind::File), direction: Some(Direction::Sent), ..filter.to_query()? };
        let pages = stream::try_unfold(None, move |cursor| {
            let query = query.clone();
            self.search(move |db| {
                let mut cursor = cursor.map_or_else(|| db.oldest_first(&query), Ok)?;
                let Some(Found { item, .. }) = db.find(&query, &mut cursor, Some(1))?.pop() else {
                    return Ok(None);
                };
                let recipients = concerned(db, &query, &item)?.into_iter();
                let rows = recipients.map(move |recipient| Ok(HistoryRow::new(&item, recipient)));
                Ok(Some((stream::iter(rows), Some(cursor))))
            })
        });
        Ok(pages.try_flatten())
    }

    /// Newest first.
    pub async fn find(
        &self,
        filter: &Filter,
        before: Option<ItemKey>,
        limit: Option<u32>,
    ) -> Result<Vec<Found>, Problem> {
        let query = filter.to_query()?;
        self.search(move |db| db.find(&query, &mut db.newest_first(&query, before)?, limit)).await
    }

    /// The text or file with this Message ID, with a sent one first.
    pub async fn item_with_id(&self, id: MessageId) -> Result<Option<Item>, Problem> {
        Ok(self.read(move |db| db.items_with_id(id)).await?.into_iter().max_by_key(|item| item.outgoing))
    }

    /// With its recipients, worst first.
    pub async fn spread(&self, key: ItemKey) -> Result<(Spread, Vec<Recipient>), Problem> {
        let (item, recipients) = self.read(move |db| Ok((db.item(key)?, db.recipients(key)?))).await?;
        Ok((Spread::of(&item, &recipients), recipients))
    }

    pub async fn unit_record(&self, user: UserId, filter: &Filter) -> Result<UnitRecord, Problem> {
        let query = filter.to_query()?;
        self.search(move |db| db.unit_record(&user, &query)).await
    }

    pub async fn overview(&self, filter: &Filter) -> Result<Overview, Problem> {
        self.overview_of(filter, false).await
    }

    pub(crate) async fn overview_of(&self, filter: &Filter, every_unit: bool) -> Result<Overview, Problem> {
        let query = filter.to_query()?;
        self.search(move |db| db.overview(&query, (!every_unit).then_some(WORST_UNITS))).await
    }

    /// Newest first.
    pub async fn episodes(
        &self,
        filter: &Filter,
        before: Option<i64>,
        limit: Option<u32>,
    ) -> Result<Vec<Episode>, Problem> {
        let query = filter.to_query()?;
        self.search(move |db| db.episodes(&query, before, limit)).await
    }

    pub async fn names(&self) -> Result<Vec<Named>, Problem> {
        self.read(|db| db.names()).await
    }

    /// The audit trail, oldest first.
    pub fn trail(&self) -> impl Stream<Item = Result<Record, Problem>> {
        self.walk(|db, after| db.trail_after(after.unwrap_or_default()), |record| record.head.entry)
    }

    /// `head` is one that was noted earlier, somewhere safe.
    pub async fn verify(&self, head: Option<Head>) -> Result<Verification, Problem> {
        let store = self.0.clone();
        CHOSEN_PATHS
            .run(may_block!(move || {
                let mut found = store.verify(head)?;
                found.findings.extend(
                    last_head::loss(store.folder(), Some(&store))
                        .map(|it| Finding { entry: None, what: it.message }),
                );
                Ok(found)
            }))
            .await
    }

    pub(crate) async fn read<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Reader<'_>) -> mcdata_store::Result<T> + Send + 'static,
    ) -> Result<T, Problem> {
        Ok(self.0.read_for(Purpose::List, query).await?)
    }

    async fn search<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Reader<'_>) -> mcdata_store::Result<T> + Send + 'static,
    ) -> Result<T, Problem> {
        Ok(self.0.read_for(Purpose::Search, query).await?)
    }

    /// The alarms that were open when the desk last stored them, oldest first.
    pub async fn alarms(&self) -> Result<Vec<Alarm>, Problem> {
        self.read(|db| db.alarms(None)).await
    }

    /// Oldest first.
    pub fn emergency_log(&self) -> impl Stream<Item = Result<LogEntry, Problem>> {
        self.walk(|db, after| db.emergency_log_after(after), |entry| entry.key)
    }

    fn walk<Row: Send + 'static, Key: Send + 'static>(
        &self,
        next_page: fn(&Reader<'_>, Option<Key>) -> mcdata_store::Result<Vec<Row>>,
        key: fn(&Row) -> Key,
    ) -> impl Stream<Item = Result<Row, Problem>> {
        let pages = stream::try_unfold(None, move |after| async move {
            let page = self.read(move |db| next_page(db, after)).await?;
            let last = page.last().map(key);
            Ok::<_, Problem>(last.is_some().then(|| (stream::iter(page).map(Ok), last)))
        });
        pages.try_flatten()
    }
}
