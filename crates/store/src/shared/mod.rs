//! The archive that many desks share: a PostgreSQL database that holds each one's audit trail.
//!
//! A desk copies its trail there. To read all desks' history, the trails are replayed into a local copy, on which
//! every query runs as it does on a desk's own database.

mod address;
mod tls;

use std::time::Duration;

use chrono::{DateTime, Utc};
use mcdata_problem::{Code, Problem};
use rusqlite::params;
use tokio::{task::JoinHandle, time::timeout};
use tokio_postgres::{Client, Row};

use crate::{
    Reader, Store, Writer,
    trail::{Head, Origin, Record},
};

pub use address::Address;

const PATIENCE: Duration = Duration::from_secs(20);

/// The lock is against two desks that make the tables at once.
const TABLES: &str = "
    BEGIN;
    SELECT pg_advisory_xact_lock(1296254019);
    CREATE TABLE IF NOT EXISTS mcdata_trail (
        trail text NOT NULL, entry bigint NOT NULL, at timestamptz NOT NULL, body text NOT NULL, hash bytea NOT NULL,
        PRIMARY KEY (trail, entry));
    CREATE TABLE IF NOT EXISTS mcdata_heads (
        trail text NOT NULL, entry bigint NOT NULL, head text NOT NULL, copied_at timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (trail, entry));
    COMMIT";

/// One statement, so that a batch and its head are there together or not at all. Nothing is ever updated.
const INSERT: &str = "
    WITH copied AS (
        INSERT INTO mcdata_trail
        SELECT $1, entry, timestamptz 'epoch' + at * interval '1 millisecond', body, hash
        FROM unnest($2::bigint[], $3::bigint[], $4::text[], $5::bytea[]) AS batch (entry, at, body, hash)
        ON CONFLICT DO NOTHING)
    INSERT INTO mcdata_heads (trail, entry, head) VALUES ($1, $6, $7) ON CONFLICT DO NOTHING";

/// A connection to the archive.
pub struct SharedArchive {
    client: Client,
    pub is_encrypted: bool,
    connection: JoinHandle<()>,
}

impl Drop for SharedArchive {
    fn drop(&mut self) {
        self.connection.abort();
    }
}

async fn ask<T>(request: impl Future<Output = Result<T, tokio_postgres::Error>>) -> Result<T, Problem> {
    let cause = match timeout(PATIENCE, request).await {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(error)) => match (error.as_db_error(), std::error::Error::source(&error)) {
            (Some(refusal), _) => refusal.message().to_owned(),
            (None, Some(source)) => format!("{error}: {source}"),
            (None, None) => error.to_string(),
        },
        Err(_) => "it does not answer".to_owned(),
    };
    Err(Problem::new(
        Code::ArchiveUnreachable,
        format!(
            "The shared archive cannot be used: {cause}. Check its address and its server. Nothing is lost meanwhile."
        ),
    ))
}

fn head_in(row: &Row) -> Head {
    Head::of(row.get::<_, i64>("entry").unsigned_abs(), row.get("hash"))
}

impl SharedArchive {
    pub async fn connect(address: &Address) -> Result<Self, Problem> {
        let (client, connection) =
            ask(address.config.connect(tls::connector(address.trust.clone()).await?)).await?;
        let mut shared =
            Self { client, is_encrypted: false, connection: tokio::spawn(async { _ = connection.await }) };
        let sql = "SELECT coalesce((SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()), false), to_regclass('mcdata_heads') IS NOT NULL";
        let row = ask(shared.client.query_one(sql, &[])).await?;
        shared.is_encrypted = row.get(0);
        // Only if they are missing, so that a desk needs no right but to read and to insert.
        if !row.get::<_, bool>(1) {
            ask(shared.client.batch_execute(TABLES)).await?;
        }
        Ok(shared)
    }

    /// Copies the entries that the archive lacks, and gives the last that it now has. The archive itself says
    /// where to go on from, so nothing is copied twice.
    pub async fn copy_from(&self, desk: &Store, copied: impl Fn(u64)) -> Result<u64, Problem> {
        let trail = desk.read(|db| db.trail_id()).await?;
        let sql = "SELECT entry, hash FROM mcdata_trail WHERE trail = $1 ORDER BY entry DESC LIMIT 1";
        let theirs =
            ask(self.client.query_opt(sql, &[&trail])).await?.as_ref().map(head_in).unwrap_or_default();
        let (ours, last) = desk.read(move |db| Ok((db.head_at(theirs.entry)?, db.head()?))).await?;
        if theirs.entry > last.entry || ours.is_some_and(|ours| ours != theirs) {
            let sentence = format!(
                "The shared archive has another trail for this desk, up to {theirs}, so nothing more is copied. The desk's \
                 database has been replaced or altered. Verify it against that head, or restore a backup."
            );
            return Err(Problem::new(Code::ArchiveDiffers, sentence));
        }
        let mut done = theirs.entry;
        loop {
            copied(done);
            let batch = desk.read(move |db| db.trail_after(done)).await?;
            let Some(head) = batch.last().map(|record| record.head) else { return Ok(done) };
            let entries: Vec<_> = batch.iter().map(|it| it.head.entry.cast_signed()).collect();
            let times: Vec<_> = batch.iter().map(|it| it.at.timestamp_millis()).collect();
            let (bodies, hashes): (Vec<_>, Vec<_>) =
                batch.iter().map(|it| (it.body.as_str(), it.head.hash.as_slice())).unzip();
            ask(self.client.execute(
                INSERT,
                &[&trail, &entries, &times, &bodies, &hashes, &head.entry.cast_signed(), &head.to_string()],
            ))
            .await?;
            done = head.entry;
        }
    }

    /// Brings a local copy up to date with every desk's trail.
    pub async fn copy_into(&self, copy: &Store) -> Result<(), Problem> {
        let mut first_fault = None;
        for row in ask(self.client.query("SELECT DISTINCT trail FROM mcdata_heads", &[])).await? {
            // One desk's broken trail must not hide the others'.
            if let Err(problem) = self.copy_trail(row.get(0), copy).await {
                first_fault.get_or_insert(problem);
            }
        }
        first_fault.map_or(Ok(()), Err)
    }

    async fn copy_trail(&self, trail: &str, copy: &Store) -> Result<(), Problem> {
        let sql =
            "SELECT entry, round(extract(epoch FROM at) * 1000)::bigint AS at, body, hash FROM mcdata_trail
                   WHERE trail = $1 AND entry > $2 ORDER BY entry LIMIT 500";
        loop {
            let name = trail.to_owned();
            let after =
                copy.read(move |db| db.copied_head(&name)).await?.map_or(0, |head| head.entry.cast_signed());
            let read = |row: &Row| {
                let at = DateTime::<Utc>::from_timestamp_millis(row.get("at")).unwrap_or_default();
                Record { head: head_in(row), at, body: row.get("body") }
            };
            let batch: Vec<_> =
                ask(self.client.query(sql, &[&trail, &after])).await?.iter().map(read).collect();
            if batch.is_empty() {
                return Ok(());
            }
            let name = trail.to_owned();
            copy.write(move |db| db.take_copies(&name, batch)).await??;
        }
    }
}

impl Reader<'_> {
    fn copied_head(&self, trail: &str) -> crate::Result<Option<Head>> {
        self.row("SELECT entry, hash FROM copied_trails WHERE trail = ?", [trail], Head::read)
    }
}

impl Writer<'_> {
    /// The inner error says where the copy stops. What came before that is kept. A trail may start late, after retention.
    fn take_copies(&self, trail: &str, batch: Vec<Record>) -> crate::Result<Result<(), Problem>> {
        let stop = |code, entry, why| {
            Ok(Err(Problem::new(
                code,
                format!("In the shared archive, entry {entry} of the trail {trail} {why}"),
            )))
        };
        for record in batch {
            let last = self.copied_head(trail)?.or((record.head.entry == 1).then(Head::default));
            match (last, serde_json::from_str(&record.body)) {
                // Another process has copied it meanwhile.
                (Some(last), _) if record.head.entry <= last.entry => continue,
                (Some(last), _) if record.head != last.then(record.at, &record.body) => {
                    let why = "is missing or altered, so its history stops there. Verify that desk.";
                    return stop(Code::ArchiveAltered, last.entry + 1, why);
                }
                (_, Err(_)) => {
                    let why =
                        "comes from a newer version, so its history stops there. Install that version here.";
                    return stop(Code::ArchiveNewer, record.head.entry, why);
                }
                (_, Ok(entry)) => self.replay(Origin::Shared(trail), record.head.entry, entry)?,
            }
            self.execute(
                "REPLACE INTO copied_trails VALUES (?, ?, ?)",
                params![trail, record.head.entry, record.head.hash],
            )?;
        }
        Ok(Ok(()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn an_entry_that_cannot_be_read_is_from_a_newer_version_only_if_its_hash_holds() {
        let folder = tempfile::tempdir().unwrap();
        let copy = Store::open_copy(folder.path()).unwrap();
        let (at, body) = (DateTime::UNIX_EPOCH, r#"{"entry": "names", "names": "a later form"}"#);
        for (hashed, code) in [(body, Code::ArchiveNewer), ("another", Code::ArchiveAltered)] {
            let record = Record { head: Head::default().then(at, hashed), at, body: body.to_owned() };
            let taken = copy.write(|db| db.take_copies("desk", vec![record])).await.unwrap();
            assert_eq!(taken.unwrap_err().code, code);
        }
    }
}
