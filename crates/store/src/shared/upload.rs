//! Copies a desk's trail to the archive.
//!
//! The archive itself says where to go on from, so the desk need remember nothing. Data folders that were copied, put
//! back or restored share the start of their trails' name, and each goes on with whichever of those is its own. One that
//! finds none begins a *branch*: a trail under a new name, with all the entries that it has.

use mcdata_problem::{Code, Problem};
use mcdata_wire::MessageId;
use tokio_postgres::{error::SqlState, types::ToSql};

use super::{SharedArchive, ask, carry, head_in, prefix};
use crate::{Store, trail::Record};

/// One statement, so that a batch and its head are there together or not at all. It fails if another desk has taken
/// the first of these numbers. Nothing is ever updated.
const INSERT: &str = "
    WITH copied AS (
        INSERT INTO mcdata_trail
        SELECT $1, entry, timestamptz 'epoch' + at * interval '1 millisecond', body, hash
        FROM unnest($2::bigint[], $3::bigint[], $4::text[], $5::bytea[]) AS batch (entry, at, body, hash))
    INSERT INTO mcdata_heads (trail, entry, head) VALUES ($1, $6, $7) ON CONFLICT DO NOTHING";

/// The characters of a trail's ID that its branches share.
const SHARED_PART: usize = 32;

pub struct Upload<'a> {
    archive: &'a SharedArchive,
    desk: &'a Store,
    /// The trail that was last found to be the desk's.
    name: String,
    /// Why it has begun a branch, if the user should know.
    pub warning: Option<Problem>,
}

impl<'a> Upload<'a> {
    /// Refuses an archive that would sooner or later meet a character which it cannot hold.
    pub fn new(archive: &'a SharedArchive, desk: &'a Store) -> Result<Self, Problem> {
        if !matches!(archive.encoding.as_str(), "UTF8" | "SQL_ASCII") {
            let sentence = format!(
                "The shared archive's database is in {}, which cannot hold every text, so nothing is copied. Use one that was made with ENCODING 'UTF8'.",
                archive.encoding
            );
            return Err(Problem::new(Code::BadArchive, sentence));
        }
        Ok(Self { archive, desk, name: String::new(), warning: None })
    }

    /// Copies the entries that the archive lacks, and gives the last. `seen` is told of each entry up to which the
    /// archive has been seen to have them, which is less than before if it has been put back.
    pub async fn catch_up(&mut self, seen: impl Fn(u64)) -> Result<u64, Problem> {
        let mut sent = 0;
        loop {
            let done = match self.reach(&self.name).await? {
                Some(done) => done,
                None => self.choose_trail().await?,
            };
            seen(done);
            if done < sent {
                let sentence = "The shared archive has not kept what it was just given. Check its server.";
                return Err(Problem::new(Code::ArchiveUnreachable, sentence));
            }
            let (start, batch) =
                self.desk.read(move |db| Ok((db.checkpoint()?, db.trail_after(done)?))).await?;
            let Some(last) = batch.last() else { return Ok(done) };
            // Otherwise retention has just passed it, and the trail has to be chosen again.
            if start.entry <= done && self.insert(&batch, last).await? {
                sent = last.head.entry;
            }
        }
    }

    /// How far one of the archive's trails has the desk's entries, if the desk can go on with it.
    async fn reach(&self, name: &str) -> Result<Option<u64>, Problem> {
        let ours = self.desk.read(|db| db.head()).await?.entry.cast_signed();
        let sql = "SELECT entry, hash FROM mcdata_trail WHERE trail = $1 AND entry <= $2 ORDER BY entry DESC LIMIT 1";
        let Some(row) = ask(self.archive.client.query_opt(sql, &[&name, &ours])).await? else {
            return Ok(None);
        };
        let theirs = head_in(&row);
        Ok(self.desk.read(move |db| db.follows(theirs)).await?.then_some(theirs.entry))
    }

    /// Gives the entry to go on from.
    async fn choose_trail(&mut self) -> Result<u64, Problem> {
        let (id, is_practice, start) = self
            .desk
            .read(|db| Ok((db.trail_id()?, db.is_simulation()? == Some(true), db.checkpoint()?.entry)))
            .await?;
        let stem = [prefix(is_practice), id.get(..SHARED_PART).unwrap_or(&id)].concat();
        let mut related = self.archive.trails(is_practice).await?;
        related.retain(|name| name.starts_with(&stem));
        let mut furthest = None;
        for name in &related {
            furthest = furthest.max(self.reach(name).await?.map(|done| (done, name)));
        }
        if let Some((done, name)) = furthest {
            self.name.clone_from(name);
            return Ok(done);
        }

        self.name = [prefix(is_practice), &id].concat();
        if related.contains(&self.name) {
            self.name = format!("{stem}-{:.8}", MessageId::random().to_string());
            let sentence = "The shared archive has other entries under this desk's name, as when a data folder is copied or put back. This desk goes on there under a new name, and both histories are kept.";
            self.warning = Some(Problem::new(Code::ArchiveDiffers, sentence));
        }
        let sql = "SELECT coalesce(max((SELECT max(entry) FROM mcdata_trail WHERE trail = name)), 0) FROM unnest($1::text[]) AS name";
        let last =
            ask(self.archive.client.query_one(sql, &[&related])).await?.get::<_, i64>(0).unsigned_abs();
        if last < start {
            let sentence = format!(
                "The shared archive lacks entries {} to {start} of this desk's trail, which retention has removed here. If it was put back, look for a later dump. What the desk still has is being copied.",
                last + 1
            );
            self.warning = Some(Problem::new(Code::ArchiveGap, sentence));
        }
        Ok(start)
    }

    /// Gives false if another desk came first.
    async fn insert(&self, batch: &[Record], last: &Record) -> Result<bool, Problem> {
        let entries: Vec<_> = batch.iter().map(|it| it.head.entry.cast_signed()).collect();
        let times: Vec<_> = batch.iter().map(|it| it.at.timestamp_millis()).collect();
        let (bodies, hashes): (Vec<_>, Vec<_>) =
            batch.iter().map(|it| (it.body.as_str(), it.head.hash.as_slice())).unzip();
        let inserting = async {
            let entry = last.head.entry.cast_signed();
            let head = last.head.to_string();
            let values: [&(dyn ToSql + Sync); _] =
                [&self.name, &entries, &times, &bodies, &hashes, &entry, &head];
            match self.archive.client.execute(INSERT, &values).await {
                Err(error) if error.code() == Some(&SqlState::UNIQUE_VIOLATION) => Ok(false),
                inserted => inserted.map(|_| true),
            }
        };
        carry(bodies.iter().map(|it| it.len() as u64).sum(), inserting).await
    }
}
