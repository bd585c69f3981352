//! The archive that many desks share: a PostgreSQL database that holds each one's audit trail.
//!
//! A desk copies its trail there. To read all desks' history, the trails are replayed into a local copy, on which
//! every query runs as it does on a desk's own database.

mod address;
mod tls;
mod upload;

use std::time::Duration;

use chrono::{DateTime, Utc};
use mcdata_problem::{Code, Problem};
use rusqlite::params;
use tokio::{task::JoinHandle, time::timeout};
use tokio_postgres::{Client, Row};

use crate::{
    Reader, Store, Writer,
    column::Time,
    trail::{Entry, Head, Origin, PAGE_OCTETS, Record},
};

pub use address::Address;
pub use upload::Upload;

const PATIENCE: Duration = Duration::from_secs(20);
/// A page gets as much longer as it needs at this many octets a second.
const SLOWEST_LINK: u64 = 500;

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

/// Every trail's name, with one look into the index for each.
const TRAILS: &str = "
    WITH RECURSIVE names (trail) AS (
        SELECT min(trail) FROM mcdata_trail
        UNION ALL SELECT (SELECT min(trail) FROM mcdata_trail WHERE trail > names.trail) FROM names WHERE trail IS NOT NULL)
    SELECT trail FROM names WHERE trail IS NOT NULL";

/// The last entry and the octets of a trail's next page.
const NEXT_PAGE: &str = "
    SELECT max(entry), sum(size)::bigint FROM (
        SELECT entry, size, sum(size) OVER (ORDER BY entry) - size AS earlier FROM (
            SELECT entry, octet_length(body) AS size FROM mcdata_trail WHERE trail = $1 AND entry > $2 ORDER BY entry LIMIT 500
        ) AS next
    ) AS running WHERE earlier < $3";

/// What the name of a trail starts with. Those of desks on labs are never read together with real ones.
pub(crate) fn prefix(is_practice: bool) -> &'static str {
    if is_practice { "practice-" } else { "" }
}

/// A connection to the archive.
pub struct SharedArchive {
    client: Client,
    pub is_encrypted: bool,
    encoding: String,
    connection: JoinHandle<()>,
}

impl Drop for SharedArchive {
    fn drop(&mut self) {
        self.connection.abort();
    }
}

type Answer<T> = Result<T, tokio_postgres::Error>;

async fn ask<T>(request: impl Future<Output = Answer<T>>) -> Result<T, Problem> {
    carry(0, request).await
}

/// For a request or an answer of so many octets.
async fn carry<T>(octets: u64, request: impl Future<Output = Answer<T>>) -> Result<T, Problem> {
    let cause = match timeout(PATIENCE + Duration::from_secs(octets / SLOWEST_LINK), request).await {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(error)) => match (error.as_db_error(), std::error::Error::source(&error)) {
            (Some(refusal), _) => refusal.message().to_owned(),
            (None, Some(source)) => format!("{error}: {source}"),
            (None, None) => error.to_string(),
        },
        Err(_) => "it does not answer".to_owned(),
    };
    let advice = "Check its address and its server. Nothing is lost meanwhile.";
    let sentence = format!("The shared archive cannot be used: {cause}. {advice}");
    Err(Problem::new(Code::ArchiveUnreachable, sentence))
}

fn head_in(row: &Row) -> Head {
    Head::of(row.get::<_, i64>("entry").unsigned_abs(), row.get("hash"))
}

impl SharedArchive {
    pub async fn connect(address: &Address) -> Result<Self, Problem> {
        let (client, connection) =
            ask(address.config.connect(tls::connector(address.trust.clone()).await?)).await?;
        let connection = tokio::spawn(async { _ = connection.await });
        let mut shared = Self { client, is_encrypted: false, encoding: String::new(), connection };
        let sql = "SELECT coalesce((SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()), false),
                          current_setting('server_encoding'), to_regclass('mcdata_heads') IS NOT NULL";
        let row = ask(shared.client.query_one(sql, &[])).await?;
        (shared.is_encrypted, shared.encoding) = (row.get(0), row.get(1));
        // Only if they are missing, so that a desk needs no right but to read and to insert.
        if !row.get::<_, bool>(2) {
            ask(shared.client.batch_execute(TABLES)).await?;
        }
        Ok(shared)
    }

    async fn trails(&self, is_practice: bool) -> Result<Vec<String>, Problem> {
        let names = ask(self.client.query(TRAILS, &[])).await?.into_iter().map(|row| row.get::<_, String>(0));
        Ok(names.filter(|name| name.starts_with(prefix(true)) == is_practice).collect())
    }

    /// Whether only desks on labs have copied to it.
    pub async fn is_of_practice(address: &Address) -> Result<bool, Problem> {
        let shared = Self::connect(address).await?;
        Ok(shared.trails(false).await?.is_empty() && !shared.trails(true).await?.is_empty())
    }

    /// Brings a local copy up to date with every real desk's trail, or with those of desks on labs.
    pub async fn copy_into(&self, copy: &Store, is_practice: bool) -> Result<(), Problem> {
        if is_practice && copy.read(|db| db.is_simulation()).await?.is_none() {
            copy.write(|db| db.set_simulation(true)).await?;
        }
        let mut first_fault = None;
        for trail in self.trails(is_practice).await? {
            // One desk's broken trail must not hide the others'.
            if let Err(problem) = self.copy_trail(&trail, copy).await {
                first_fault.get_or_insert(problem);
            }
        }
        first_fault.map_or(Ok(()), Err)
    }

    async fn copy_trail(&self, trail: &str, copy: &Store) -> Result<(), Problem> {
        let sql =
            "SELECT entry, round(extract(epoch FROM at) * 1000)::bigint AS at, body, hash FROM mcdata_trail
                   WHERE trail = $1 AND entry > $2 AND entry <= $3 ORDER BY entry";
        loop {
            let name = trail.to_owned();
            let after =
                copy.read(move |db| db.copied_head(&name)).await?.map_or(0, |head| head.entry.cast_signed());
            let page =
                ask(self.client.query_one(NEXT_PAGE, &[&trail, &after, &(PAGE_OCTETS as i64)])).await?;
            let Some(last) = page.get::<_, Option<i64>>(0) else { return Ok(()) };
            let read = |row: Row| {
                let at = DateTime::<Utc>::from_timestamp_millis(row.get("at")).unwrap_or_default();
                Record { head: head_in(&row), at, body: row.get("body") }
            };
            let octets = page.get::<_, i64>(1).unsigned_abs();
            let rows = carry(octets, self.client.query(sql, &[&trail, &after, &last])).await?;
            let batch = rows.into_iter().map(read).collect();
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
    pub fn take_copies(&self, trail: &str, batch: Vec<Record>) -> crate::Result<Result<(), Problem>> {
        let stop = |code, entry, why| {
            let sentence = format!("In the shared archive, entry {entry} of the trail {trail} {why}");
            Ok(Err(Problem::new(code, sentence)))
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
                (_, Ok(entry)) => {
                    let sql = "INSERT OR IGNORE INTO copied_entries VALUES (NULL, ?, ?, ?, ?, ?, ?)";
                    let Record { head, at, body } = &record;
                    let previous = last.map(|it| it.hash);
                    let is_new =
                        self.execute(sql, params![trail, head.entry, Time(*at), body, head.hash, previous])?;
                    // A restored desk says things twice. Its later entries still need to be told their items.
                    if is_new || matches!(entry, Entry::Item(_)) {
                        self.replay(Origin::Shared(trail), &record, entry)?;
                    }
                }
            }
            let sql = "REPLACE INTO copied_trails VALUES (?, ?, ?)";
            self.execute(sql, params![trail, record.head.entry, record.head.hash])?;
        }
        Ok(Ok(()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test(start_paused = true)]
    async fn a_page_is_small_and_gets_the_time_that_it_needs_on_a_slow_link() {
        let folder = tempfile::tempdir().unwrap();
        let desk = Store::open(folder.path()).unwrap();
        let long = |db: &Writer<'_>| {
            (0..50).try_for_each(|_| db.note_act("exported", None, Some("x".repeat(60_000))))
        };
        desk.write(long).await.unwrap();
        let page = desk.read_blocking(|db| db.trail_after(0)).unwrap();
        let octets = page.iter().map(|it| it.body.len() as u64).sum();
        let at_rate = async |rate: u64| {
            tokio::time::sleep(Duration::from_secs(octets / rate)).await;
            Ok(())
        };

        assert_eq!(page.len(), 2);
        assert_eq!(
            [carry(octets, at_rate(500)).await.is_ok(), carry(octets, at_rate(400)).await.is_ok()],
            [true, false]
        );
    }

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
