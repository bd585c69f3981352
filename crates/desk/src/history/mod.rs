//! Reads a data folder, whether or not a desk is signed in from it.

mod backup;
mod copies;
mod evidence;
mod export;
mod holds;
mod incident;
pub(crate) mod last_head;
mod names;
mod restore;
mod shared;
pub(crate) mod swap;
mod table;
mod wording;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use chrono::{DateTime, Local, Utc};
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use mcdata_problem::{Code, Problem};
pub use mcdata_store::history::*;
use mcdata_store::{
    Absence, Alarm, Item, ItemKey, LogEntry, Named, Protection, Purpose, Reader, Recipient, ReleaseStage,
    Status, Store, Via,
    trail::{Finding, Head, Record, Verification},
};
use mcdata_wire::{GroupId, MessageId, UserId};
use serde::Serialize;

use crate::{
    Event, Filter, InquiryAnswer,
    files::{fingerprint::Fingerprint, lane::CHOSEN_PATHS, source::unreadable},
    folder::Folder,
};

pub(crate) use self::restore::Staged;
pub use self::{
    backup::Backup,
    evidence::verify_evidence,
    restore::{Restored, restore},
    shared::Archived,
    table::as_spreadsheet_text,
    wording::{Told, duration, parties_in_words, step_in_words},
};

/// How many of the units that lack most an overview has.
const WORST_UNITS: usize = 20;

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
    /// If not, `no-report` says nothing.
    pub reports_asked: bool,
    pub protection: Protection,
}

impl HistoryRow {
    fn new(Delivery { item, recipient }: Delivery) -> Self {
        let release = item.release.as_ref().filter(|release| release.stage == ReleaseStage::Released);
        Self {
            sent_at: item.happened_at(),
            id: item.id,
            sender: item.account.clone(),
            group: item.group_of(recipient.as_ref()).cloned(),
            file: item.file.as_ref().map(|file| file.name.clone()).unwrap_or_default(),
            size: item.file.as_ref().and_then(|file| file.size),
            status: recipient.as_ref().map_or(Status::NoReport, |it| it.status),
            reported_at: recipient.as_ref().and_then(Recipient::answered_at),
            via: item.via_to(recipient.as_ref()),
            recipient: recipient.map(|it| it.user),
            released_at: release.map(|it| it.at),
            released_by: release.and_then(|it| it.by.clone()),
            release_reason: release.and_then(|it| it.reason.clone()),
            reports_asked: item.wanted.is_some(),
            protection: item.protection,
        }
    }
}

/// Gives a file's hashes, as a filter's `document` takes them.
pub async fn identify_document(path: PathBuf) -> Result<String, Problem> {
    let identify = may_block!(move || {
        if path.exists() && !path.is_file() {
            return Err(Problem::new(
                Code::NotAFile,
                format!("{} is not a file. Choose the document itself.", path.display()),
            ));
        }
        let it = Fingerprint::of(&path).map_err(|error| unreadable(&path, &error))?;
        Ok(Document::default().with(it.sha256).with(it.sha1).to_string())
    });
    CHOSEN_PATHS.run(identify).await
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
                let page = db.deliveries(&query, &mut cursor)?;
                let rows = |page| (stream::iter(page).map(HistoryRow::new).map(Ok), Some(cursor));
                Ok(Some(page).filter(|it| !it.is_empty()).map(rows))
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

    /// The text or file with this Message ID or a request of it, with a sent one first.
    pub async fn item_with_id(&self, id: MessageId) -> Result<Option<Item>, Problem> {
        self.read(move |db| match db.request(id)? {
            Some((_, key)) => db.item(key).map(Some),
            None => Ok(db.items_with_id(id)?.into_iter().max_by_key(|item| item.outgoing)),
        })
        .await
    }

    pub async fn item(&self, key: ItemKey, as_of: Option<DateTime<Utc>>) -> Result<Item, Problem> {
        self.read(move |db| db.item_as_of(key, as_of)).await
    }

    /// Of those who lack the item, the ones who were signed out when a desk last knew.
    pub async fn absences(
        &self,
        item: &Item,
        recipients: &[Recipient],
        as_of: Option<DateTime<Utc>>,
    ) -> Result<HashMap<UserId, Absence>, Problem> {
        let users =
            Vec::from_iter(recipients.iter().filter(|it| item.is_lacked_by(it)).map(|it| it.user.clone()));
        let moment = as_of.unwrap_or_else(Utc::now);
        self.read(move |db| {
            let of = |user| Ok(db.absence(&user, moment, &mut Default::default())?.map(|it| (user, it)));
            users.into_iter().map(of).filter_map(Result::transpose).collect()
        })
        .await
    }

    /// With its recipients, worst first.
    pub async fn spread(
        &self,
        key: ItemKey,
        as_of: Option<DateTime<Utc>>,
    ) -> Result<(Spread, Vec<Recipient>), Problem> {
        self.read(move |db| {
            let item = db.item_as_of(key, as_of)?;
            db.recipients_as_of(&item, None, as_of).map(|all| (Spread::of(&item, &all), all))
        })
        .await
    }

    /// On the filter's document or item, as of the end of its span.
    pub async fn inquiry(&self, filter: &Filter) -> Result<InquiryAnswer, Problem> {
        self.inquire(filter, |db, query, inquiry| {
            Ok(InquiryAnswer { watch: db.watch_of(&inquiry, query)?, inquiry })
        })
        .await
    }

    /// The same, for what befell the filter's recipient.
    pub async fn story(&self, filter: &Filter) -> Result<Vec<Happening>, Problem> {
        let nobody = || Problem::new(Code::BadCommand, "A story is one unit's. Give the recipient.");
        let user = filter.recipient.clone().ok_or_else(nobody)?;
        self.inquire(filter, move |db, query, inquiry| db.story(&inquiry, query, &user)).await
    }

    /// The answer, and from the same snapshot the stories of the units that were not in time.
    pub async fn inquiry_with_stories(
        &self,
        filter: &Filter,
    ) -> Result<(InquiryAnswer, Vec<(UserId, Vec<Happening>)>), Problem> {
        self.inquire(filter, |db, query, inquiry| {
            let users = inquiry.exceptions().map(|it| &it.recipient.user);
            let story = |user: &UserId| Ok((user.clone(), db.story(&inquiry, query, user)?));
            let stories = users.map(story).collect::<mcdata_store::Result<_>>()?;
            Ok((InquiryAnswer { watch: db.watch_of(&inquiry, query)?, inquiry }, stories))
        })
        .await
    }

    async fn inquire<T: Send + 'static>(
        &self,
        filter: &Filter,
        answer: impl FnOnce(&Reader<'_>, &Query, Inquiry) -> mcdata_store::Result<T> + Send + 'static,
    ) -> Result<T, Problem> {
        let mut query = filter.to_query()?;
        query.as_of = query.as_of.into_iter().chain(query.until.map(Query::just_before)).min();
        let sentence = match (&query.document, query.item) {
            (None, None) => {
                return Err(Problem::new(
                    Code::BadCommand,
                    "An inquiry is on a document or on one send. Give either.",
                ));
            }
            (Some(_), _) => {
                "The history has no send of that content. It may be outside the span, from another desk, refused by the server or deleted by retention. What an earlier version sent is found only by the file itself."
            }
            _ => {
                "The history has no such send, or it had not gone by then. Only its sender is told who has it."
            }
        };
        let unsent = || Problem::new(Code::UnknownItem, sentence);
        let sought = query.clone();
        let sends = self.search(move |db| db.sends(&sought)).await?;
        let by = filter.moment_in_question(&query, sends.first().ok_or_else(unsent)?.happened_at())?;
        let found =
            self.search(move |db| db.inquiry(&query, by)?.map(|it| answer(db, &query, it)).transpose());
        found.await?.ok_or_else(unsent)
    }

    /// A warning, if retention has deleted a part of the filter's span.
    pub async fn removal_within(&self, filter: &Filter) -> Result<Option<Problem>, Problem> {
        let from = filter.to_query()?.from;
        let removed =
            self.read(|db| db.removed_until()).await?.filter(|&it| from.is_some_and(|from| it >= from));
        Ok(removed.map(|it| {
            let time = it.with_timezone(&Local).format("%Y-%m-%d %H:%M");
            let advice = "Look for that in a backup or the shared archive.";
            Problem::new(
                Code::HistoryRemoved,
                format!("Retention has already deleted the history up to {time}. {advice}"),
            )
        }))
    }

    pub async fn compliance(&self, filter: &Filter) -> Result<Compliance, Problem> {
        let query = filter.to_query()?;
        let within = filter.target_seconds()?;
        self.search(move |db| db.compliance(&query, within)).await
    }

    pub async fn unit_record(&self, user: UserId, filter: &Filter) -> Result<UnitRecord, Problem> {
        let query = filter.to_query()?;
        self.search(move |db| db.unit_record(&user, &query)).await
    }

    pub async fn overview(&self, filter: &Filter, every_unit: bool) -> Result<Overview, Problem> {
        let query = filter.to_query()?;
        self.search(move |db| {
            if !every_unit {
                return db.overview(&query, WORST_UNITS);
            }
            let units = db.unit_totals(&query)?;
            Ok(Overview { units, ..db.overview(&Query { search: None, ..query }, 0)? })
        })
        .await
    }

    /// Newest first.
    pub async fn episodes(
        &self,
        filter: &Filter,
        before: Option<i64>,
        limit: Option<u32>,
    ) -> Result<Vec<Episode>, Problem> {
        let query = filter.to_query()?;
        self.search(move |db| db.page_of_episodes(&query, before, limit)).await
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
