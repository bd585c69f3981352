use std::path::Path;

use chrono::{DateTime, Utc};
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use mcdata_store::{Alarm, Item, LogEntry, Problem, Reader, Recipient, ReleaseStage, Status, Store, Via};
use mcdata_wire::{GroupId, MessageId, UserId};
use serde::Serialize;

use crate::Event;

/// Reads a data folder, whether or not a desk is signed in from it. Lists come a page at a time, so a long
/// one neither fills memory nor holds up the desk.
pub struct Archive(Store);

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
            reported_at: recipient.as_ref().and_then(|it| it.reported_at),
            recipient: recipient.map(|it| it.user),
            via: item.via(),
            released_at: release.map(|it| it.at),
            released_by: release.and_then(|it| it.by.clone()),
            release_reason: release.and_then(|it| it.reason.clone()),
        }
    }
}

impl Archive {
    /// Gives `None` if nothing has been stored in the folder.
    pub fn open(folder: &Path) -> Result<Option<Self>, Problem> {
        Ok(Store::open_to_read(folder)?.map(Self))
    }

    /// The texts received and sent, oldest first, as `message` events.
    pub fn messages(&self) -> impl Stream<Item = Result<Event, Problem>> {
        self.walk(|db, after| db.texts_after(after), |item| item.key).map_ok(|item| Event::announcing(&item))
    }

    /// Oldest distribution first, and within each the worst status first.
    pub fn history(&self) -> impl Stream<Item = Result<HistoryRow, Problem>> {
        let rows_of = async |item: Item| {
            let key = item.key;
            let recipients = self.0.read(move |db| db.recipients(key)).await?;
            let unknown = recipients.is_empty().then_some(None);
            let recipients = recipients.into_iter().map(Some).chain(unknown);
            Ok(stream::iter(recipients).map(move |recipient| Ok(HistoryRow::new(&item, recipient))))
        };
        self.walk(|db, after| db.distributions_after(after), |item| item.key).and_then(rows_of).try_flatten()
    }

    /// The alarms that were open when the desk last stored them, oldest first.
    pub async fn alarms(&self) -> Result<Vec<Alarm>, Problem> {
        Ok(self.0.read(|db| db.alarms(None)).await?)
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
            let page = self.0.read(move |db| next_page(db, after)).await?;
            let last = page.last().map(key);
            Ok::<_, Problem>(last.is_some().then(|| (stream::iter(page).map(Ok), last)))
        });
        pages.try_flatten()
    }
}
