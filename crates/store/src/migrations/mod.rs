//! The schema's history. A released step is never edited: a change is a new file at the end of the list.

use std::path::Path;

use rusqlite::{Connection, TransactionBehavior};

use crate::{Error, FILE_NAME, Result, Writer, backup::snapshot, writer::Role};

const STEPS: &[&str] = &[
    include_str!("001_first.sql"),
    include_str!("002_emergencies.sql"),
    include_str!("003_media_and_release.sql"),
    include_str!("004_history.sql"),
    include_str!("005_affiliations.sql"),
    include_str!("006_broadcast_and_off_network.sql"),
    include_str!("007_unit_marks_and_sent_texts.sql"),
    include_str!("008_ad_hoc_alerts.sql"),
    include_str!("009_offers_and_accounts.sql"),
    include_str!("010_upkeep.sql"),
    include_str!("011_inquiries.sql"),
    include_str!("012_protection.sql"),
    include_str!("013_audiences_and_incidents.sql"),
    include_str!("014_units.sql"),
];
/// The version that brought the audit trail, which then takes in what was stored before it.
const WITH_TRAIL: usize = 4;
/// The version that brought the table of acts, and last changed how words are folded.
const WITH_ACTS: usize = 11;
const LATEST: usize = STEPS.len();
/// "MCDC", which marks a SQLite file as this program's.
const APPLICATION_ID: i32 = 0x4D43_4443;

/// The file's schema version, if it is one that this program may touch.
pub(crate) fn version(connection: &Connection) -> Result<usize> {
    let version: usize = connection.pragma_query_value(None, "user_version", |row| row.get(0))?;
    let owner: i32 = connection.pragma_query_value(None, "application_id", |row| row.get(0))?;
    let is_empty =
        || connection.query_one("SELECT count(*) = 0 FROM sqlite_schema", [], |row| row.get::<_, bool>(0));
    if owner != APPLICATION_ID && !is_empty()? {
        return Err(Error::Foreign);
    }
    if version > LATEST { Err(Error::Newer) } else { Ok(version) }
}

pub(crate) fn is_current(connection: &Connection) -> Result<bool> {
    Ok(version(connection)? == LATEST)
}

pub(crate) fn is_older(connection: &Connection) -> Result<bool> {
    Ok((1..LATEST).contains(&version(connection)?))
}

/// Applies every missing step, or none. Given the database's folder, it first leaves a copy there, which the
/// older program can still open.
pub(crate) fn apply(connection: &mut Connection, folder: Option<&Path>) -> Result<()> {
    // With nothing to do, it must not wait for another program's lock.
    if is_current(connection)? {
        return Ok(());
    }
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let before = version(&transaction)?;
    if let Some(folder) = folder.filter(|_| (1..LATEST).contains(&before)) {
        snapshot(folder, &folder.join(format!("{FILE_NAME}.version-{before}")))?;
    }
    for (done, step) in STEPS.iter().enumerate().skip(before) {
        transaction.execute_batch(step)?;
        transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        transaction.pragma_update(None, "user_version", done + 1)?;
    }
    let db = Writer::over(&transaction, Path::new(""), Role::Desk);
    if before < WITH_ACTS {
        db.index_all_words()?;
        db.index_all_acts()?;
    }
    if before < WITH_TRAIL {
        db.adopt_history()?;
    }
    Ok(transaction.commit()?)
}
