//! The one thread that writes, and commits changes in batches.

use std::{path::Path, time::Duration};

use chrono::{DateTime, Utc};
use mcdata_wire::ClientId;
use rusqlite::{Connection, Params, TransactionBehavior};
use tokio::sync::mpsc;

use crate::{Error, ItemKey, Reader, Result};

pub(crate) const WRITE_QUEUE: usize = 1024;
/// How long a close waits for other programs' queries, which keep the log from being emptied.
const WAIT_FOR_READERS: Duration = Duration::from_secs(2);

/// Makes a change, given a transaction or the reason that there is none. What it returns is called with
/// the outcome of the commit.
pub(crate) type Change = Box<dyn FnOnce(Result<&Writer<'_>>) -> Box<dyn FnOnce(Result<()>)> + Send>;

/// Changes that are kept together or not at all.
#[derive(derive_more::Deref)]
pub struct Writer<'a> {
    #[deref]
    reader: Reader<'a>,
    pub(crate) role: Role,
    /// What its entries of the trail are dated, if not by the clock.
    pub(crate) time: Option<DateTime<Utc>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Desk,
    /// It is built from trails, and keeps none of its own.
    Copy,
}

/// Whatever queues up during one sync shares the next, so a flood costs few syncs. `None` ends the queue.
pub(crate) fn commit_in_batches(
    mut connection: Connection,
    folder: &Path,
    role: Role,
    mut queue: mpsc::Receiver<Option<Change>>,
) {
    let (mut batch, mut is_last) = (Vec::new(), false);
    while !is_last && queue.blocking_recv_many(&mut batch, WRITE_QUEUE) > 0 {
        is_last = batch.iter().any(Option::is_none);
        let (mut changes, mut waiting) = (batch.drain(..).flatten(), Vec::new());
        let committed = in_transaction(&mut connection, folder, role, |writer| {
            waiting.extend(changes.by_ref().map(|change| change(Ok(writer))));
        });
        // Any that are left had no transaction.
        if let Err(error) = &committed {
            waiting.extend(changes.map(|change| change(Err(error.clone()))));
        }
        waiting.into_iter().for_each(|tell| tell(committed.clone()));
    }
    if is_last {
        _ = connection.busy_timeout(WAIT_FOR_READERS);
        _ = connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)");
    }
    // Before the queue, whose end tells that it is closed.
    drop(connection);
}

fn in_transaction(
    connection: &mut Connection,
    folder: &Path,
    role: Role,
    change: impl FnOnce(&Writer<'_>),
) -> Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let writer = Writer::over(&transaction, folder, role);
    let first_new = writer.row("SELECT ifnull(max(key), 0) + 1 FROM items", [], |row| row.get(0))?;
    change(&writer);
    // Last, because FTS5 would write a segment of its own at each change's savepoint.
    if let (Role::Desk, Some(first_new)) = (role, first_new) {
        writer.index_words(first_new..=ItemKey(i64::MAX))?;
    }
    Ok(transaction.commit()?)
}

impl<'a> Writer<'a> {
    pub(crate) fn over(connection: &'a Connection, folder: &'a Path, role: Role) -> Self {
        Self { reader: Reader { connection, folder }, role, time: None }
    }

    /// The same, for a caller that keeps its own time.
    pub fn at(&self, time: DateTime<Utc>) -> Self {
        Self { time: Some(time), ..Self::over(self.connection, self.folder, self.role) }
    }

    /// Says whether any row changed.
    pub(crate) fn execute(&self, sql: &str, parameters: impl Params) -> Result<bool> {
        Ok(self.connection.prepare_cached(sql)?.execute(parameters)? > 0)
    }

    /// A change that fails leaves no trace, and the transaction goes on.
    pub fn all_or_nothing<T>(&self, change: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        // A full disk can roll back the whole batch. What follows must not then commit on its own.
        if self.connection.is_autocommit() {
            return Err(Error::Closed);
        }
        self.execute("SAVEPOINT change", [])?;
        let result = change(self);
        if result.is_err() && self.execute("ROLLBACK TO change", []).is_err() {
            return result;
        }
        self.execute("RELEASE change", [])?;
        result
    }

    pub(crate) fn set_value(&self, name: &str, value: &str) -> Result<()> {
        self.execute("REPLACE INTO desk (name, value) VALUES (?, ?)", [name, value]).map(drop)
    }

    pub fn set_simulation(&self, is_on_lab: bool) -> Result<()> {
        if self.is_unused()? {
            self.set_value("only_practice", &is_on_lab.to_string())?;
        }
        self.set_value("simulation", &is_on_lab.to_string())
    }

    /// The first that is given stays this desk's.
    pub fn keep_client_id(&self, id: &ClientId) -> Result<()> {
        self.execute("INSERT OR IGNORE INTO desk (name, value) VALUES ('client_id', ?)", [id.as_str()])
            .map(drop)
    }
}
