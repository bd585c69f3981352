//! Large databases. The rows are made by SQL, through the triggers that keep the totals, and have no audit trail.

use std::{fs, path::Path};

use anyhow::Result;
use mcdata_store::Store;
use rusqlite::Connection;

const MEMBERS: u64 = 50;
const MILLION: u64 = 1_000_000;

async fn write(folder: &Path, sql: &str) -> Result<()> {
    fs::create_dir_all(folder)?;
    Store::open(folder)?.close().await;
    let haste = "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -500000";
    let connection = Connection::open(folder.join(mcdata_store::FILE_NAME))?;
    Ok(connection.execute_batch(&format!("{haste}; BEGIN; {sql} COMMIT; PRAGMA journal_mode = WAL;"))?)
}

/// A year of files, each to one of 20 groups of 50 units. Of the reports, 3% are rejections and 2% never come.
/// One file in 500 is an emergency, one in 100 takes the media plane, and only the oldest is called `château`.
/// Every 1,001st has the same content, whose SHA-256 is all zeros.
pub(crate) async fn year_of_files(folder: &Path, rows: u64) -> Result<()> {
    let files = rows / MEMBERS;
    let sql = format!(
        "WITH RECURSIVE file (n, at) AS (
             SELECT 1, unixepoch('2026-01-01 12:00') * 1000 UNION ALL SELECT n + 1, at + 364 * 86400000 / {files} FROM file WHERE n < {files})
         INSERT INTO items (key, day, account, sender, party, conversation, id, outgoing, at, wanted, priority, state)
         SELECT n, date(at / 1000, 'unixepoch', 'localtime'), 'sip:desk@x', printf('sip:desk%d@x', n % 3), printf('group sip:g%d@x', n % 20),
                printf('00000000-0000-4000-8000-%012d', n), printf('00000000-0000-4000-9000-%012d', n), 1, at, 'download',
                iif(n % 500 = 0, 'emergency', 'normal'), 'sent' FROM file;
         UPDATE items SET sent_at = at;
         INSERT INTO files (item, name, folded_name, size, mandatory, via, sha256, hash)
         SELECT key, iif(key = 1, 'château.pdf', printf('site plan %d.pdf', key)), iif(key = 1, 'chateau pdf', printf('site plan %d pdf', key)),
                100000, 0, iif(key % 100 = 0, 'media', 'http'), printf('%064d', iif(key % 1001 = 1, 0, key)),
                printf('sha-1:%040d', iif(key % 1001 = 1, 0, key)) FROM items;
         INSERT INTO search (rowid, words) SELECT item, folded_name FROM files;
         WITH RECURSIVE member (m) AS (SELECT 0 UNION ALL SELECT m + 1 FROM member WHERE m + 1 < {MEMBERS}),
         draw AS (SELECT key, at, m, (key / 20 * 37 + m * 11) % 100 AS luck FROM items CROSS JOIN member)
         INSERT INTO recipients (item, user, expected, status, reported_at, had_at)
         SELECT key, printf('sip:u%d@x', key % 20 * {MEMBERS} + m), 1, iif(luck < 3, 'rejected', iif(luck < 5, 'no-report', 'downloaded')),
                iif(luck BETWEEN 3 AND 4, NULL, at + luck * 900), iif(luck < 5, NULL, at + luck * 900) FROM draw;
         INSERT INTO reports (item, user, status, arrived_at, aggregated)
         SELECT item, user, status, reported_at, 0 FROM recipients WHERE reported_at IS NOT NULL;
         UPDATE items SET last_report_at = (SELECT max(reported_at) FROM recipients WHERE item = items.key);"
    );
    write(folder, &sql).await
}

/// A thousand files of 40 days ago, each with the reports of the same thousand units. Only the trail's times are true.
pub(crate) async fn due_for_retention(folder: &Path) -> Result<()> {
    let sql = "WITH RECURSIVE file (n, at) AS (
             SELECT 1, (unixepoch() - 40 * 86400) * 1000 UNION ALL SELECT n + 1, at + 60000 FROM file WHERE n < 1000)
         INSERT INTO items (key, entry, day, account, sender, party, conversation, id, outgoing, at, wanted, state)
         SELECT n, n, date(at / 1000, 'unixepoch', 'localtime'), 'sip:desk@x', 'sip:desk@x', 'group sip:all@x',
                printf('00000000-0000-4000-8000-%012d', n), printf('00000000-0000-4000-9000-%012d', n), 1, at, 'download', 'sent' FROM file;
         UPDATE items SET sent_at = at;
         INSERT INTO trail SELECT entry, at, '{}', zeroblob(32) FROM items;
         INSERT INTO conversations SELECT party, conversation, 'Simulated', at FROM items;
         INSERT INTO files (item, name, mandatory) SELECT key, 'plan.pdf', 0 FROM items;
         INSERT INTO recipients (item, user, expected, status, reported_at, had_at)
         SELECT items.key, printf('sip:u%d@x', unit.key), 1, 'downloaded', items.at, items.at FROM items CROSS JOIN items AS unit;
         INSERT INTO reports (item, user, status, arrived_at, aggregated) SELECT item, user, status, had_at, 0 FROM recipients;";
    write(folder, sql).await
}

/// For the window's benchmarks: a million recipient rows, and a million texts. North has a conversation of 100,000 and
/// South one of 100. The rest are in conversations of ten, with Standby and with 50 units.
pub(crate) async fn full_desk(folder: &Path) -> Result<()> {
    year_of_files(folder, MILLION).await?;
    let sql = format!(
        "WITH RECURSIVE line (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM line WHERE n < {MILLION}),
         placed AS (SELECT n, (unixepoch() - ({MILLION} - n) * 30) * 1000 AS at,
                           CASE WHEN n % 10 = 0 THEN -1 WHEN n % 10000 = 1 THEN -2 ELSE n / 10 END AS thread FROM line)
         INSERT INTO items (day, account, party, conversation, id, outgoing, sender, at, stated_at, text, state)
         SELECT date(at / 1000, 'unixepoch', 'localtime'), 'sip:desk@mc.example',
                CASE WHEN thread = -1 THEN 'group sip:north@mc.example' WHEN thread = -2 THEN 'group sip:south@mc.example'
                     WHEN thread % 2 THEN 'group sip:standby@mc.example' ELSE printf('user sip:unit%d@mc.example', thread % 100) END,
                printf('00000000-0000-4000-a000-%012d', thread + 2), printf('00000000-0000-4000-b000-%012d', n), 0,
                printf('sip:unit%d@mc.example', abs(thread) % 100), at, at,
                printf('Simulated line %d.%s', n, iif(n % 3, '', ' It goes on for long enough to wrap, as some orders do, in a window of ordinary width.')),
                'received' FROM placed;
         INSERT INTO search (rowid, words) SELECT key, text FROM items WHERE text IS NOT NULL;
         INSERT INTO conversations SELECT party, conversation, 'Simulated', max(at) FROM items GROUP BY party, conversation;"
    );
    write(folder, &sql).await
}
