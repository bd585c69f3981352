//! How fast a desk takes texts in, each on disk before its 200, beside bare SQLite and beside Kamailio.

use std::{fs::File, path::Path, time::Instant};

use anyhow::{Result, ensure};
use rusqlite::{Connection, params};

use crate::{
    MOST_FOR_TENFOLD,
    bare_sip::{Text, WORDS},
    crowd::Crowd,
    link::{IN_FLIGHT, Link, parsed},
    median,
    servers::start_kamailio,
};

const TEXTS: u32 = 50_000;
const BARE_COMMITS: u32 = 5000;
const ROUNDS: u32 = 5;
const LEAST_OF_SQLITE: f64 = 3.0;
const LEAST_OF_KAMAILIO: f64 = 0.5;

/// The seconds that `mcdata listen` takes to answer so many texts, on a new data folder.
async fn desk_seconds(texts: u32) -> Result<f64> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (desk, mut link) =
        Link::to_desk(folder.path(), "listen", File::create(folder.path().join("events"))?.into()).await?;
    let text = Text::incoming(&link.profile("unit")?, &link.profile("desk")?, &link.socket)?;
    let seconds = link.exchange(&text, texts).await?;
    drop(desk);
    let database = Connection::open(folder.path().join(mcdata_store::FILE_NAME))?;
    let stored: u32 = database.query_one("SELECT count(*) FROM items", [], |row| row.get(0))?;
    ensure!(stored == texts, "of {texts} texts that were answered, {stored} are stored");
    Ok(seconds)
}

/// One table with no index, and a commit for each row.
fn bare_sqlite_rate(folder: &Path) -> Result<f64> {
    let folder = tempfile::tempdir_in(folder)?;
    let database = Connection::open(folder.path().join("bare.db"))?;
    database.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE texts (id, sender, text)",
    )?;
    let (mut insert, start) = (database.prepare("INSERT INTO texts VALUES (?, ?, ?)")?, Instant::now());
    for number in 0..BARE_COMMITS {
        insert.execute(params![number, "sip:unit@bench.example", WORDS])?;
    }
    Ok(f64::from(BARE_COMMITS) / start.elapsed().as_secs_f64())
}

pub(crate) async fn run() -> Result<bool> {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (_kamailio, address) = start_kamailio(folder.path())?;
    let pair = [parsed("unit", &address)?, parsed("desk", &address)?];
    let mut crowd = Crowd::sign_in(&address, &pair, TEXTS * ROUNDS, IN_FLIGHT).await?;
    let (mut desk, mut sqlite, mut kamailio, mut tenth) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        desk.push(desk_seconds(TEXTS).await?);
        tenth.push(desk_seconds(TEXTS / 10).await?);
        sqlite.push(bare_sqlite_rate(folder.path())?);
        kamailio.push(crowd.exchange(TEXTS).await?);
    }
    let [seconds, sqlite, kamailio, tenth] = [desk, sqlite, kamailio, tenth].map(median);
    let desk = f64::from(TEXTS) / seconds;
    println!("  texts a second: the desk {desk:.0}, bare SQLite {sqlite:.0}, Kamailio {kamailio:.0}");
    println!(
        "  the desk runs at {:.2} times bare SQLite (target: at least {LEAST_OF_SQLITE})",
        desk / sqlite
    );
    println!("  and at {:.2} times Kamailio (target: at least {LEAST_OF_KAMAILIO})", desk / kamailio);
    println!(
        "  ten times the texts take {:.1} times as long (target: at most {MOST_FOR_TENFOLD})",
        seconds / tenth
    );
    Ok(desk / sqlite >= LEAST_OF_SQLITE
        && desk / kamailio >= LEAST_OF_KAMAILIO
        && seconds / tenth <= MOST_FOR_TENFOLD)
}
